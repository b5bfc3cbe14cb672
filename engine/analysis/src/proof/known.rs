//! The facts of a proof that are in scope, hidden or not. Citing one needs no prover.

use rustc_hash::FxHashMap;
use tlapm_logic::Term;

use super::context::Reach;

#[derive(Default)]
pub(super) struct Known {
    facts: FxHashMap<Term, Reach>,
    /// The same in order, so that a scope can be left.
    learned: Vec<Term>,
    /// All that has been looked for, found or not.
    pub(super) sought: Vec<Term>,
}

impl Known {
    /// A fact that is known already keeps its reach.
    pub(super) fn learn(&mut self, term: &Term, reach: Reach) {
        if !self.facts.contains_key(term) {
            self.facts.insert(term.clone(), reach);
            self.learned.push(term.clone());
        }
    }

    pub(super) fn reach_of(&mut self, term: &Term) -> Option<Reach> {
        self.sought.push(term.clone());
        self.facts.get(term).copied()
    }

    pub(super) fn mark(&self) -> usize {
        self.learned.len()
    }

    /// Forgets what was learned since the mark.
    pub(super) fn leave(&mut self, mark: usize) {
        for term in self.learned.drain(mark..) {
            self.facts.remove(&term);
        }
    }
}
