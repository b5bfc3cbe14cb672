//! What a prover sees.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::{Fingerprint, Op, Symbol, Term, fingerprint, term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Logic {
    /// Set theory over [`Op`]s and uninterpreted symbols. Levels mean nothing here. A symbol
    /// may take operator arguments, and then gives equal results for pointwise equal ones.
    FirstOrder,
    /// Propositional linear temporal logic: `TRUE`, `FALSE`, the connectives, `Prime` (next),
    /// `Always`, `Eventually`, and symbols without arguments as atoms. The facts and the goal
    /// speak of the first state; a fact that holds in every state has its own `Always`.
    Temporal,
}

/// A closed, prover-neutral sequent: whatever the symbols mean, the facts imply the goal.
///
/// Leaves that differ only in the choice of symbols and bound names have one fingerprint, so
/// whatever is stored for a leaf must refer to a symbol by its place in [`Leaf::symbols`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Leaf(Arc<LeafData>);

#[derive(Debug, PartialEq, Eq)]
struct LeafData {
    fingerprint: Fingerprint,
    logic: Logic,
    facts: Box<[Term]>,
    goal: Term,
}

impl Leaf {
    /// Repeated facts and the fact `TRUE` are dropped.
    pub fn new(logic: Logic, facts: impl IntoIterator<Item = Term>, goal: Term) -> Leaf {
        let mut seen = FxHashSet::default();
        let facts: Box<[Term]> =
            facts.into_iter().filter(|f| !f.is(Op::True) && seen.insert(f.clone())).collect();
        let fingerprint = fingerprint::of_sequent(logic, &facts, &goal);
        Leaf(Arc::new(LeafData { fingerprint, logic, facts, goal }))
    }

    pub fn logic(&self) -> Logic {
        self.0.logic
    }

    pub fn facts(&self) -> &[Term] {
        &self.0.facts
    }

    pub fn goal(&self) -> &Term {
        &self.0.goal
    }

    pub fn fingerprint(&self) -> Fingerprint {
        self.0.fingerprint
    }

    /// The facts, then the goal.
    pub fn formulas(&self) -> impl Iterator<Item = &Term> {
        self.facts().iter().chain([self.goal()])
    }

    /// The symbols in order of first occurrence, in the facts and then in the goal.
    pub fn symbols(&self) -> Vec<Symbol> {
        term::symbols_of(self.formulas())
    }

    /// The leaf with only the facts at these positions, in this order. It implies `self`.
    pub fn restricted(&self, positions: impl IntoIterator<Item = usize>) -> Leaf {
        let facts = positions.into_iter().filter_map(|position| self.facts().get(position));
        Leaf::new(self.logic(), facts.cloned(), self.goal().clone())
    }
}
