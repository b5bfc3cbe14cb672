//! The rules, and those among them that belong to logic with equality.

use std::collections::BTreeSet;

use tlapm_logic::Op;

use crate::{Id, Kind, Literal, Terms};

macro_rules! rules {
    ($($(#[$doc:meta])* $name:ident = $code:literal,)*) => {
        /// A family of valid clauses. Each entry lists the terms of an [`Inference`]; `i` is its
        /// index. The numbers are part of the trace format.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Rule { $($(#[$doc])* $name = $code,)* }

        impl Rule {
            pub(crate) fn from_code(code: u32) -> Option<Rule> {
                match code { $($code => Some(Rule::$name),)* _ => None }
            }
        }
    };
}

rules! {
    /// `[]`: fact `i` of the leaf.
    Fact = 1,
    /// `[]`: the negated goal.
    Goal = 2,
    /// `[F]`: consequence `i` of a connective, `IF` or `FALSE` being true.
    Holds = 3,
    /// `[F]`: consequence `i` of a connective, `IF` or `TRUE` not being true.
    Fails = 4,
    /// `[Q, t]`: a true universal or false existential formula, at the value or operator `t`.
    Instance = 5,
    /// `[Q]`: a true existential or false universal formula, at its witness. With `i` = 1, the
    /// witness is in the bounding set.
    Witness = 6,
    /// `[a = z, a = b, ..., y = z]`: the others, each either way round, imply the first.
    Chain = 7,
    /// `[s = t, a = b, ...]`: the others imply the first, where `t` is `s` with some sides of
    /// them replaced by their other sides, even under binders.
    Congruence = 8,
    /// `[a = b]`: it and `a` imply `b`; with `i` = 1, it and `b` imply `a`.
    Transport = 9,
    /// `[F]`: `F => F = TRUE`
    Truth = 10,
    /// `[F]`: `~F => F = FALSE`, if `F` is Boolean by its form.
    Falsity = 11,
    /// `[s, t]`: terms with one head are equal if their arguments are, for all values of the
    /// variables that these bind. The conditions of `CHOOSE` need only be equivalent.
    Pointwise = 12,
    /// `[t]`: an `IF` or a `CASE` equals an arm whose guard holds, if there is one.
    Conditional = 13,
    /// `[CHOOSE x : P(x)]`: it satisfies `P` if anything does.
    Choice = 14,
    /// `[F]`: `x \in S` or `S \subseteq T` implies its [definition](Terms::definition).
    Unfold = 15,
    /// `[F]`: the converse of [`Rule::Unfold`].
    Fold = 16,
    /// `[S = T]`: it follows from `S \subseteq T` and `T \subseteq S`.
    SetExtensionality = 17,
    /// `[f = g]`: it holds of functions that have one domain and agree on it.
    FunctionExtensionality = 18,
    /// `[f]`: a function constructor, `EXCEPT`, tuple or record is a function.
    IsFunction = 19,
    /// `[f]`: the domain of one of those. A tuple's is `{1, ..., n}`, or with `i` = 1, `1 .. n`.
    Domain = 20,
    /// `[f, x]`: the value of a function constructor or `EXCEPT`, if `x` is in its domain.
    Application = 21,
    /// `[t]`: component `i`, from 0, of a tuple or record.
    Component = 22,
    /// `[s = t]`: equal tuples, or equal records, have one shape and equal components.
    Injectivity = 23,
    /// `[t]`: the value of an operator on numerals or strings, or of `Len` on a tuple.
    Evaluate = 24,
    /// `[t \in S]`: it follows from the like memberships of the arguments of `t`.
    Closure = 25,
    /// The terms of [`Law`](crate::Law) `i` of order and addition.
    Integers = 26,
    /// `[s, n]`: a function on `1 .. n` has the length `n`, if that is a natural number.
    Length = 27,
    /// `[t]`: what `Head`, `Tail`, `Append`, `\o` or `SubSeq` is, on functions on `1 .. Len(s)`.
    Sequence = 28,
}

/// An instance of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Inference {
    pub rule: Rule,
    pub index: u32,
    pub terms: Vec<Id>,
}

/// The parts of a quantified formula.
#[derive(Clone, Copy)]
pub struct Quantifier {
    pub is_universal: bool,
    pub set: Option<Id>,
    pub lambda: Id,
    /// Above 0, the variable is an operator.
    pub arity: usize,
}

impl Terms {
    pub fn quantifier(&self, formula: Id) -> Option<Quantifier> {
        let op = self.operator(formula)?;
        let (set, lambda) = match (op, self.args(formula)) {
            (Op::Forall | Op::Exists | Op::Schema, &[lambda]) => (None, lambda),
            (Op::ForallIn | Op::ExistsIn, &[set, lambda]) => (Some(set), lambda),
            _ => return None,
        };
        let Kind::Lambda(arity) = self.kind(lambda) else { return None };
        let is_universal = !matches!(op, Op::Exists | Op::ExistsIn);
        Some(Quantifier { is_universal, set, lambda, arity: arity.into() })
    }

    /// The clause that an inference yields, or `None` if the rule does not apply to its terms.
    pub fn clause(&mut self, inference: &Inference) -> Option<Vec<Literal>> {
        let (rule, index) = (inference.rule, inference.index as usize);
        let terms = inference.terms.as_slice();
        let clause = match (rule, terms) {
            (Rule::Instance, &[formula, value]) => self.instance(formula, value)?,
            _ if !terms.iter().all(|&term| self.is_value(term)) => return None,
            (Rule::Fact, []) => vec![self.literal(*self.facts.get(index)?)],
            (Rule::Goal, []) => vec![!self.literal(self.goal)],
            (Rule::Holds, &[formula]) => self.connective(formula, true, index)?,
            (Rule::Fails, &[formula]) => self.connective(formula, false, index)?,
            (Rule::Witness, &[formula]) => self.witness(formula, index)?,
            (Rule::Chain, [conclusion, links @ ..]) => self.chain(*conclusion, links)?,
            (Rule::Congruence, [conclusion, links @ ..]) => self.congruence(*conclusion, links)?,
            (Rule::Transport, &[equation]) => {
                let [left, right] = self.parts(Op::Eq, equation)?;
                let (from, to) = if index == 0 { (left, right) } else { (right, left) };
                self.implication(&[equation, from], to)
            }
            (Rule::Truth, &[formula]) => self.equal_if(&[formula], formula, Id::TRUE),
            // Only for a Boolean: `~3` does not make 3 equal to FALSE.
            (Rule::Falsity, &[formula]) if self.is_boolean(formula) => {
                let equation = self.eq(formula, Id::FALSE);
                vec![self.literal(formula), self.literal(equation)]
            }
            (Rule::Pointwise, &[left, right]) => self.pointwise(left, right)?,
            _ => self.theory_clause(rule, index, terms)?,
        };
        self.charge(clause.len() + 1).map(|()| clause)
    }

    pub fn eq(&mut self, left: Id, right: Id) -> Id {
        self.op(Op::Eq, &[left, right])
    }

    pub(crate) fn implication(&self, premises: &[Id], conclusion: Id) -> Vec<Literal> {
        let denied = premises.iter().map(|&premise| !self.literal(premise));
        denied.chain([self.literal(conclusion)]).collect()
    }

    pub(crate) fn equal_if(&mut self, premises: &[Id], left: Id, right: Id) -> Vec<Literal> {
        let equation = self.eq(left, right);
        self.implication(premises, equation)
    }

    fn connective(&self, formula: Id, holds: bool, index: usize) -> Option<Vec<Literal>> {
        let is = |formula: Id| self.literal(formula);
        let alike = |formula: Id| is(formula).signed(holds);
        let mut clause = Vec::with_capacity(3);
        clause.push(!alike(formula));
        match (self.operator(formula)?, holds, index, self.args(formula)) {
            (Op::True, false, 0, _) | (Op::False, true, 0, _) => {}
            (Op::And, true, _, args) | (Op::Or, false, _, args) => {
                clause.push(alike(*args.get(index)?));
            }
            (Op::And, false, 0, args) | (Op::Or, true, 0, args) => {
                clause.extend(args.iter().map(|&arg| alike(arg)));
            }
            (Op::Implies, true, 0, &[a, b]) => clause.extend([!is(a), is(b)]),
            (Op::Implies, false, 0, &[a, _]) => clause.push(is(a)),
            (Op::Implies, false, 1, &[_, b]) => clause.push(!is(b)),
            (Op::Equiv, _, 0, &[a, b]) | (Op::If, _, 0, &[a, b, _]) => {
                clause.extend([!is(a), alike(b)]);
            }
            (Op::Equiv, _, 1, &[a, b]) => clause.extend([is(a), !alike(b)]),
            (Op::If, _, 1, &[a, _, c]) => clause.extend([is(a), alike(c)]),
            _ => return None,
        }
        Some(clause)
    }

    fn instance(&mut self, formula: Id, value: Id) -> Option<Vec<Literal>> {
        let Quantifier { is_universal, set, lambda, arity } = self.quantifier(formula)?;
        if !self.is_value(formula) || self.loose(value) > 0 || !self.takes(value, arity) {
            return None;
        }
        let guard = set.map(|set| self.op(Op::In, &[value, set]));
        let body = self.apply(lambda, &[value]);
        let mut clause = Vec::with_capacity(3);
        clause.push(self.literal(formula).signed(!is_universal));
        clause.extend(guard.map(|guard| !self.literal(guard)));
        clause.push(self.literal(body).signed(is_universal));
        Some(clause)
    }

    fn witness(&mut self, formula: Id, index: usize) -> Option<Vec<Literal>> {
        let Quantifier { is_universal, set, lambda, arity } = self.quantifier(formula)?;
        let parameters: Vec<Id> =
            (0..arity as u32).rev().map(|index| self.make(Kind::Bound(index), &[])).collect();
        let applied = self.make(Kind::Witness(formula), &parameters);
        let witness = (0..arity).fold(applied, |body, _| self.make(Kind::Lambda(0), &[body]));
        let (conclusion, sign) = match index {
            0 => (self.apply(lambda, &[witness]), !is_universal),
            1 => (self.op(Op::In, &[witness, set?]), true),
            _ => return None,
        };
        let unless = self.literal(formula).signed(is_universal);
        Some(vec![unless, self.literal(conclusion).signed(sign)])
    }

    fn chain(&self, conclusion: Id, links: &[Id]) -> Option<Vec<Literal>> {
        let [start, end] = self.parts(Op::Eq, conclusion)?;
        let reached =
            links.iter().try_fold(start, |at, &link| match self.parts(Op::Eq, link)? {
                [from, to] | [to, from] if from == at => Some(to),
                _ => None,
            })?;
        (reached == end).then(|| self.implication(links, conclusion))
    }

    fn congruence(&mut self, conclusion: Id, links: &[Id]) -> Option<Vec<Literal>> {
        let sides = |equation: &Id| self.parts::<2>(Op::Eq, *equation);
        let mut pending = vec![sides(&conclusion)?];
        let given: BTreeSet<[Id; 2]> = links.iter().map(sides).collect::<Option<_>>()?;
        while let Some([a, b]) = pending.pop() {
            if a != b && !given.contains(&[a, b]) && !given.contains(&[b, a]) {
                pending.extend(self.paired_args(a, b)?);
            }
        }
        Some(self.implication(links, conclusion))
    }

    /// The corresponding arguments of terms that have one head and equally many.
    pub(crate) fn paired_args(&mut self, left: Id, right: Id) -> Option<Vec<[Id; 2]>> {
        self.charge(self.args(left).len() + 1)?;
        let (lefts, rights) = (self.args(left), self.args(right));
        let is_alike = self.kind(left) == self.kind(right) && lefts.len() == rights.len();
        is_alike.then(|| lefts.iter().zip(rights).map(|(&a, &b)| [a, b]).collect())
    }

    fn pointwise(&mut self, left: Id, right: Id) -> Option<Vec<Literal>> {
        let relation = if self.operator(left) == Some(Op::Choose) { Op::Equiv } else { Op::Eq };
        let mut premises = Vec::new();
        for [a, b] in self.paired_args(left, right)? {
            if a != b {
                premises.push(self.everywhere(relation, a, b)?);
            }
        }
        Some(self.equal_if(&premises, left, right))
    }

    /// The claim that two operators are related at all arguments.
    fn everywhere(&mut self, relation: Op, left: Id, right: Id) -> Option<Id> {
        match (self.kind(left), self.kind(right)) {
            (Kind::Lambda(0), Kind::Lambda(0)) => {
                let body = self.everywhere(relation, self.args(left)[0], self.args(right)[0])?;
                let lambda = self.make(Kind::Lambda(0), &[body]);
                Some(self.op(Op::Forall, &[lambda]))
            }
            (Kind::Lambda(_), _) | (_, Kind::Lambda(_)) => None,
            _ => Some(self.op(relation, &[left, right])),
        }
    }
}
