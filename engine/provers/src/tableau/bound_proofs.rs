//! Derives a bound between integers from the kernel's laws, and makes a lemma of it.

use rustc_hash::FxHashSet;
use tlapm_kernel::{Id, Law, Literal, Rule, Step};
use tlapm_logic::Op;

use super::bounds::{Bound, Node, Sum, Why};
use super::clauses::Origin;
use super::integers::Integers;
use super::learn::Derivation;
use super::search::{Outcome, Search};

impl Search<'_> {
    /// Closes the branch with a bound `a <= a + k` whose `k` is negative.
    pub(super) fn refute(&mut self, integers: &Integers, absurd: usize) -> Outcome {
        let mut writer = Writer::new(self, integers);
        writer.bounds(&[absurd]);
        let Bound { low, offset, .. } = integers.bounds.all[absurd];
        let (zero, offset) = (writer.search.terms.int(0), writer.search.terms.int(offset));
        writer.law(Law::Cycle, &[integers.terms[low], offset]);
        writer.evaluate(Op::LessEq, zero, offset);
        writer.conclude(None)
    }

    /// Equates two integers of which each is at most the other.
    pub(super) fn identify(&mut self, integers: &Integers, a: Node, b: Node) -> Outcome {
        let sides = [integers.terms[a], integers.terms[b]];
        let equation = Literal::new(self.terms.op(Op::Eq, &sides), true);
        self.make_room();
        // The lemma of an earlier branch may have given it.
        if self.clauses.holds(equation) {
            return self.enter(equation.atom());
        }
        let both = [(a, b), (b, a)].map(|(low, high)| integers.bounds.best(low, high));
        let mut writer = Writer::new(self, integers);
        writer.bounds(&both.into_iter().flatten().map(|(_, bound)| bound).collect::<Vec<_>>());
        writer.law(Law::Antisymmetry, &sides);
        writer.conclude(Some(equation))
    }
}

struct Writer<'a, 'b> {
    search: &'a mut Search<'b>,
    integers: &'a Integers,
    derivation: Derivation,
    /// The terms whose membership in `Int` has been cited.
    typed: FxHashSet<Id>,
}

impl<'a, 'b> Writer<'a, 'b> {
    fn new(search: &'a mut Search<'b>, integers: &'a Integers) -> Self {
        Writer { search, integers, derivation: Derivation::default(), typed: FxHashSet::default() }
    }

    fn conclude(self, conclusion: Option<Literal>) -> Outcome {
        let Writer { search, derivation, .. } = self;
        let mut clause: Vec<Literal> =
            derivation.premises.iter().map(|&premise| !premise).collect();
        clause.sort_unstable();
        clause.dedup();
        clause.extend(conclusion);
        let step = search.record(Step::Close { clause: clause.clone(), using: derivation.steps });
        search.make_room();
        let clause = search.clauses.add(&clause, Origin::Step(step));
        search.clauses.examine(clause)?;
        conclusion.map_or(Ok(()), |equation| search.enter(equation.atom()))
    }

    fn cite(&mut self, rule: Rule, index: u32, terms: Vec<Id>) {
        self.search.cite(rule, index, terms, &mut self.derivation);
    }

    fn evaluate(&mut self, op: Op, a: Id, b: Id) {
        let term = self.search.terms.op(op, &[a, b]);
        self.cite(Rule::Evaluate, 0, vec![term]);
    }

    fn law(&mut self, law: Law, terms: &[Id]) {
        let int = self.search.terms.op(Op::Int, &[]);
        for &term in terms {
            match (self.typed.insert(term), self.search.terms.as_int(term)) {
                (false, _) => {}
                (true, Some(_)) => self.evaluate(Op::In, term, int),
                (true, None) => {
                    let membership = self.search.terms.member(term, int);
                    self.derivation.premises.push(Literal::new(membership, true));
                }
            }
        }
        self.cite(Rule::Integers, law as u32, terms.to_vec());
    }

    /// Derives these bounds, after those that they rest on.
    fn bounds(&mut self, wanted: &[usize]) {
        let (mut needed, mut pending) = (std::collections::BTreeSet::new(), wanted.to_vec());
        while let Some(number) = pending.pop() {
            match self.integers.bounds.all[number].why {
                _ if !needed.insert(number) => {}
                Why::Chain(first, second) => pending.extend([first, second]),
                Why::Add(earlier, ..) | Why::Cancel(earlier, ..) => pending.push(earlier),
                _ => {}
            }
        }
        needed.into_iter().for_each(|number| self.bound(self.integers.bounds.all[number]));
    }

    fn bound(&mut self, bound: Bound) {
        let term = |node: Node| self.integers.terms[node];
        let (low, high, offset) =
            (term(bound.low), term(bound.high), self.search.terms.int(bound.offset));
        match bound.why {
            Why::Comparison(literal) => self.comparison(literal, low, high),
            Why::Same => {
                self.law(Law::Zero, &[low]);
                self.law(Law::Commute, &[low, offset, low]);
                self.law(Law::Upper, &[low, low, offset]);
            }
            Why::Upper(sum) => {
                self.sum(sum);
                self.law(Law::Upper, &[low, high, offset]);
            }
            Why::Lower(sum) => {
                self.sum(sum);
                self.evaluate(Op::Plus, term(sum.addend), offset);
                self.law(Law::Lower, &[high, low, term(sum.addend), offset]);
            }
            Why::Chain(first, second) => {
                let [first, second] =
                    [first, second].map(|number| self.integers.bounds.all[number]);
                let [j, k] = [first, second].map(|bound| self.search.terms.int(bound.offset));
                self.evaluate(Op::Plus, j, k);
                self.law(Law::Transitivity, &[low, term(first.high), high, j, k, offset]);
            }
            Why::Add(_, s, t) | Why::Cancel(_, s, t) => {
                self.sum(s);
                self.sum(t);
                let law = if matches!(bound.why, Why::Add(..)) { Law::Add } else { Law::Cancel };
                let [a, b, s, t, c] = [s.base, t.base, s.total, t.total, s.addend].map(term);
                self.law(law, &[a, b, s, t, c, offset]);
            }
        }
    }

    fn comparison(&mut self, literal: Literal, low: Id, high: Id) {
        let (atom, holds) = (literal.atom(), literal.is_positive());
        self.derivation.premises.push(literal);
        if let Some(equation) = self.restate(atom, &if holds { [low, high] } else { [high, low] }) {
            self.cite(Rule::Transport, u32::from(!holds), vec![equation]);
        }
        let law = match (self.search.terms.operator(atom), holds) {
            (Some(Op::LessEq), true) => Law::AtMost,
            (Some(Op::LessEq), false) => Law::NotAtMost,
            (_, true) => Law::Below,
            (_, false) => Law::NotBelow,
        };
        self.law(law, &[low, high]);
    }

    /// Derives that the term equals its like with these equal arguments, unless it has them.
    fn restate(&mut self, term: Id, args: &[Id]) -> Option<Id> {
        let restated = self.search.terms.make(self.search.terms.kind(term), args);
        let equation = (restated != term).then(|| self.search.terms.eq(term, restated))?;
        let mut equations = vec![equation];
        for (position, &new) in args.iter().enumerate() {
            let old = self.search.terms.args(term)[position];
            equations
                .extend((old != new).then(|| self.search.equate(old, new, &mut self.derivation)));
        }
        self.cite(Rule::Congruence, 0, equations);
        Some(equation)
    }

    /// Derives `total = base + addend`.
    fn sum(&mut self, sum: Sum) {
        let [total, mut base, mut addend] =
            [sum.total, sum.base, sum.addend].map(|node| self.integers.terms[node]);
        let Some(term) = sum.term else { return self.law(Law::Zero, &[total]) };
        if sum.is_commuted {
            (base, addend) = (addend, base);
        }
        let (value, args, law) = match self.search.terms.operator(term) {
            Some(Op::Minus) => (base, vec![total, addend], Some(Law::Subtract)),
            Some(Op::Negate) => (base, vec![addend], Some(Law::Negate)),
            _ => (total, vec![base, addend], None),
        };
        let first = self.search.equate(value, term, &mut self.derivation);
        if let Some(second) = self.restate(term, &args) {
            let restated = self.search.terms.make(self.search.terms.kind(term), &args);
            let conclusion = self.search.terms.eq(value, restated);
            self.cite(Rule::Chain, 0, vec![conclusion, first, second]);
        }
        if let Some(law) = law {
            self.law(law, &[vec![value], args].concat());
        }
        if sum.is_commuted {
            self.law(Law::Commute, &[total, base, addend]);
        }
    }
}
