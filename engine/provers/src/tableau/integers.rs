//! Looks for a contradiction or an equation among the comparisons of integers on the branch.
//!
//! This covers differences of two terms, which is what ranges and indices need. The rest of
//! arithmetic is left to an SMT solver.

use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use tlapm_kernel::{Id, Law, Literal, Rule};
use tlapm_logic::Op;

use super::bounds::{Absurd, Bound, Bounds, MAX_OFFSET, Node, Sum, Why};
use super::clauses::Key;
use super::instantiate::{Action, Candidate, Round};
use super::search::{Outcome, Search};
use super::strategy::GENERATION;

/// The most integers that are compared at once.
const MAX_NODES: usize = 160;

/// An integer with at most this many possible values next to another is split on being equal.
const FEW_VALUES: i64 = 4;

const ZERO: Node = 0;

const OPERATORS: [Op; 5] = [Op::Less, Op::LessEq, Op::Plus, Op::Minus, Op::Negate];

/// The classes of the branch that are known to hold integers, and the bounds between them.
pub(super) struct Integers {
    /// For each node, a numeral or a term whose membership in `Int` is on the branch.
    pub(super) terms: Vec<Id>,
    nodes: FxHashMap<Id, Node>,
    pub(super) bounds: Bounds,
}

impl Search<'_> {
    /// Draws a conclusion if there is one. Otherwise it leaves the bounds for the next round.
    pub(super) fn check_integers(&mut self) -> Result<Outcome, Option<Integers>> {
        if OPERATORS.iter().all(|&op| self.relevant_with(op).next().is_none()) {
            return Err(None);
        }
        if let Some(outcome) = self.type_operations() {
            return Ok(outcome);
        }
        let mut integers = self.integers();
        let outcome = self.collect_bounds(&mut integers);
        self.terms.charge(integers.bounds.work);
        if let Err(Absurd(bound)) = outcome {
            self.has_used_integers = true;
            return Ok(self.refute(&integers, bound));
        }
        let (bounds, count) = (&integers.bounds, integers.terms.len());
        let are_equal = |a, b| bounds.offset(a, b) == Some(0) && bounds.offset(b, a) == Some(0);
        let equal: Vec<(Node, Node)> =
            (0..count).filter_map(|a| Some((a, (0..a).find(|&b| are_equal(a, b))?))).collect();
        self.terms.charge(count * count / 8);
        if equal.is_empty() {
            return Err(Some(integers));
        }
        Ok(equal.into_iter().try_for_each(|(a, b)| self.identify(&integers, a, b)))
    }

    /// Lets it propagate that operations on integers give integers. `None` if it does already.
    fn type_operations(&mut self) -> Option<Outcome> {
        let ops = [Op::Plus, Op::Minus, Op::Times, Op::Negate];
        let operations: Vec<Id> =
            ops.iter().flat_map(|&op| self.relevant_with(op)).map(|(term, _)| term).collect();
        let (int, known) = (self.terms.op(Op::Int, &[]), self.changes.len());
        let outcome = operations.into_iter().try_for_each(|operation| {
            for position in 0..self.terms.args(operation).len() {
                if let Some(value) = self.classes.class(self.terms.args(operation)[position]).value
                {
                    let membership = self.terms.member(value, int);
                    self.let_propagate(Key::of(Rule::Evaluate, membership), operation)?;
                }
            }
            let membership = self.terms.member(operation, int);
            self.let_propagate(Key::of(Rule::Closure, membership), operation)
        });
        (outcome.is_err() || self.changes.len() > known).then_some(outcome)
    }

    fn let_propagate(&mut self, key: Key, operation: Id) -> Outcome {
        self.adopt(Candidate {
            action: Action::Propagate(key),
            cost: 0,
            support: Some([operation; 2]),
        })
    }

    fn integers(&mut self) -> Integers {
        let (int, zero) = (self.terms.op(Op::Int, &[]), self.terms.int(0));
        let mut typed: FxHashMap<Id, Id> = FxHashMap::default();
        for &parent in self.classes.parents(int) {
            if let Some([term, set]) = self.terms.parts(Op::In, parent)
                && set == int
                && self.clauses.holds(Literal::new(parent, true))
            {
                typed.entry(self.classes.root(term)).or_insert(term);
            }
        }
        let operations = OPERATORS.into_iter().flat_map(|op| self.relevant_with(op));
        let mut involved = vec![zero];
        for (term, _) in operations {
            involved.extend(self.terms.args(term).iter().chain([&term]));
        }
        // In `x \in 1 .. 3 /\ x # 2`, only the denied equation mentions 2.
        for (equation, _) in self.relevant_with(Op::Eq) {
            let sides = self.terms.args(equation);
            if self.is_active(Literal::new(equation, false))
                && sides.iter().any(|&side| typed.contains_key(&self.classes.root(side)))
            {
                involved.extend(sides);
            }
        }
        let (mut terms, mut nodes) = (Vec::new(), FxHashMap::default());
        for &term in &involved {
            let value = if term == zero { Some(zero) } else { self.classes.class(term).value };
            let numeral = value.filter(|&n| self.small(n).is_some());
            let root = self.classes.root(term);
            if let Some(term) = numeral.or_else(|| typed.get(&root).copied())
                && terms.len() < MAX_NODES
                && *nodes.entry(root).or_insert(terms.len()) == terms.len()
            {
                terms.push(term);
            }
        }
        let work = self.classes.parents(int).len() + 2 * involved.len();
        self.terms.charge(work);
        Integers { bounds: Bounds::new(terms.len()), terms, nodes }
    }

    fn small(&self, numeral: Id) -> Option<i64> {
        self.terms
            .as_int(numeral)?
            .to_i64()
            .filter(|value| (-MAX_OFFSET..MAX_OFFSET).contains(value))
    }

    fn node(&self, integers: &Integers, term: Id) -> Option<Node> {
        integers.nodes.get(&self.classes.root(term)).copied()
    }

    fn collect_bounds(&self, integers: &mut Integers) -> Result<(), Absurd> {
        let mut sums = self.sums(integers);
        for &sum in &sums {
            if let Some(value) = self.small(integers.terms[sum.addend]) {
                let (total, base) = (sum.total, sum.base);
                let add = |low, high, offset, why| Bound { low, high, offset, why };
                integers.bounds.add(add(total, base, value, Why::Upper(sum)))?;
                integers.bounds.add(add(base, total, -value, Why::Lower(sum)))?;
            }
        }
        for (atom, _) in self.relevant_with(Op::Less).chain(self.relevant_with(Op::LessEq)) {
            if let Some(bound) = self.comparison(integers, atom) {
                integers.bounds.add(bound)?;
            }
        }
        sums.retain(|sum| self.small(integers.terms[sum.addend]).is_none());
        sums.sort_by_key(|sum| sum.addend);
        integers.bounds.transfer(&sums)
    }

    fn comparison(&self, integers: &Integers, atom: Id) -> Option<Bound> {
        let literal = self.clauses.value(atom)?;
        let &[a, b] = self.terms.args(atom) else { return None };
        let (a, b) = (self.node(integers, a)?, self.node(integers, b)?);
        let (low, high) = if literal.is_positive() { (a, b) } else { (b, a) };
        let is_strict = (self.terms.operator(atom) == Some(Op::Less)) == literal.is_positive();
        Some(Bound { low, high, offset: -i64::from(is_strict), why: Why::Comparison(literal) })
    }

    fn sums(&self, integers: &Integers) -> Vec<Sum> {
        let mut sums = Vec::new();
        for op in [Op::Plus, Op::Minus, Op::Negate] {
            for (term, _) in self.relevant_with(op) {
                let involved = [term].into_iter().chain(self.terms.args(term).iter().copied());
                let nodes: Option<Vec<Node>> = involved.map(|t| self.node(integers, t)).collect();
                let (total, base, addend) = match (op, nodes.as_deref()) {
                    (Op::Plus, Some(&[sum, a, b])) => (sum, a, b),
                    (Op::Minus, Some(&[difference, a, b])) => (a, difference, b),
                    (Op::Negate, Some(&[negation, a])) => (ZERO, negation, a),
                    _ => continue,
                };
                let sum = Sum { total, base, addend, term: Some(term), is_commuted: false };
                sums.push(sum);
                if self.small(integers.terms[addend]).is_none() {
                    sums.push(Sum { base: addend, addend: base, is_commuted: true, ..sum });
                }
            }
        }
        let from_zero =
            |node| Sum { total: node, base: ZERO, addend: node, term: None, is_commuted: false };
        (1..integers.terms.len()).map(from_zero).chain(sums).collect()
    }

    /// Splits where bounds alone do not settle whether two integers are equal.
    pub(super) fn offer_integer_splits(&mut self, integers: &Integers, round: &mut Round) {
        let bounds = &integers.bounds;
        let may_be_equal = |a, b| {
            a != b
                && [(a, b), (b, a)].iter().all(|&(a, b)| bounds.offset(a, b).is_none_or(|k| k >= 0))
        };
        for (equation, cost) in self.relevant_with(Op::Eq) {
            if let Some([left, right]) = self.terms.parts(Op::Eq, equation)
                && self.is_active(Literal::new(equation, false))
                && let (Some(a), Some(b)) = (self.node(integers, left), self.node(integers, right))
                && may_be_equal(a, b)
            {
                let is_tight = bounds.offset(a, b) == Some(0) || bounds.offset(b, a) == Some(0);
                let key = Key::of_two(Rule::Integers, integers.terms[a], integers.terms[b]);
                let action = Action::Infer(key.at(Law::Trichotomy as usize));
                let cost = cost + if is_tight { 1 } else { 2 * GENERATION };
                self.offer(action, cost, [equation, integers.terms[a]], round);
            }
        }
        let count = integers.terms.len();
        self.terms.charge(count * count / 4);
        for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if let (Some(up), Some(down)) = (bounds.offset(a, b), bounds.offset(b, a))
                && may_be_equal(a, b)
                && up + down < FEW_VALUES
            {
                let [a, b] = [a, b].map(|node| integers.terms[node]);
                let own = self.cost(a).max(self.cost(b)).unwrap_or(0);
                let action = Action::Cut(Literal::new(self.terms.eq(a, b), false));
                self.offer(action, own + self.strategy.comparison, [a, b], round);
            }
        }
    }
}
