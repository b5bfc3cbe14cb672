//! The parts of a leaf that a schema can be matched against. All are closed terms: a fresh
//! symbol, called a local, stands for each variable that is bound around one.

use rustc_hash::{FxHashMap, FxHashSet};
use tlapm_logic::{Head, Op, Symbol, Term};

use super::spine::{Link, open, push_conjuncts};

/// The work of opening and indexing, in nodes. What lies beyond is not looked at.
const MAX_NODES: usize = 400_000;

#[derive(Default)]
pub(super) struct Sites {
    /// The goal, and what remains of it under its quantifiers, assumptions and conjunctions.
    /// Then the universal claims that a fact denies.
    pub(super) goals: Vec<Term>,
    /// The conjuncts of the facts and of the goal's own assumptions.
    pub(super) facts: Vec<Term>,
    /// The subformulas, those of the goal first.
    pub(super) formulas: Vec<Term>,
    /// The symbols with parameters.
    pub(super) operators: Vec<Symbol>,
    by_head: FxHashMap<Head, Vec<Term>>,
    locals: FxHashSet<Symbol>,
    seen: FxHashSet<Term>,
    nodes: usize,
}

impl Sites {
    pub(super) fn new<'a>(goal: &Term, facts: impl Iterator<Item = &'a Term>) -> Sites {
        let mut sites = Sites::default();
        sites.add_goal(goal);
        facts.for_each(|fact| push_conjuncts(fact, &mut sites.facts));
        let denied = sites.facts.iter().filter(|fact| fact.is(Op::Not)).map(|fact| &fact.args()[0]);
        sites.goals.extend(denied.filter(|claim| claim.is(Op::ForallIn)).cloned());
        let mut facts = sites.facts.clone();
        // If the limit cuts the index short, it is the huge facts that should be missing.
        facts.sort_by_key(Term::size);
        for formula in sites.goals.clone().iter().chain(&facts) {
            sites.add(formula, true);
        }
        sites
    }

    pub(super) fn add_terms_of(&mut self, formula: &Term) {
        self.add(formula, false);
    }

    /// The subterms that a pattern with this head could match.
    pub(super) fn with_head(&self, head: &Head) -> &[Term] {
        self.by_head.get(head).map_or(&[], Vec::as_slice)
    }

    pub(super) fn locals_in(&self, term: &Term) -> Vec<Symbol> {
        term.symbols().into_iter().filter(|symbol| self.locals.contains(symbol)).collect()
    }

    fn add_goal(&mut self, goal: &Term) {
        self.goals.push(goal.clone());
        self.nodes += goal.size() as usize / 8;
        if self.nodes > MAX_NODES / 2 {
            return;
        }
        if goal.is(Op::And) {
            goal.args().iter().for_each(|conjunct| self.add_goal(conjunct));
        } else if goal.is(Op::Not) {
            push_conjuncts(&goal.args()[0], &mut self.facts);
        } else if let Some(link) = Link::of(goal) {
            self.locals.extend(link.variable);
            link.premise.iter().for_each(|premise| push_conjuncts(premise, &mut self.facts));
            self.add_goal(&link.rest);
        }
    }

    fn add(&mut self, term: &Term, is_formula: bool) {
        if self.nodes > MAX_NODES || !self.seen.insert(term.clone()) {
            return;
        }
        if let Some((binder, body)) = term.as_lambda() {
            self.nodes += body.size() as usize / 8;
            let (local, body) = open(binder, body);
            self.locals.insert(local);
            return self.add(&body, is_formula);
        }
        self.nodes += 1;
        let alike = self.by_head.entry(term.head().clone()).or_default();
        if alike.is_empty() {
            self.operators.extend(term.as_symbol().filter(|symbol| symbol.arity() > 0).cloned());
        }
        alike.push(term.clone());
        if is_formula {
            self.formulas.push(term.clone());
        }
        for (position, arg) in term.args().iter().enumerate() {
            self.add(arg, is_formula && takes_formula(term, position));
        }
    }
}

fn takes_formula(term: &Term, position: usize) -> bool {
    use Op::*;
    match term.op() {
        Some(Not | And | Or | Implies | Equiv | Forall | Exists) => true,
        Some(ForallIn | ExistsIn) => position == 1,
        _ => false,
    }
}
