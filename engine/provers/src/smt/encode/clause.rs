//! A quantified formula in the form `\A variables : literal \/ ... \/ literal`, which shows where
//! the variables range and which of them an equation determines.

use tlapm_logic::{Op, Symbol, Term};

use crate::smt::{guess, notation, rules};

/// The most instances of one clause that are made up.
const MAX_GUESSES: usize = 3;

#[derive(Clone, Default)]
pub(super) struct Clause {
    pub(super) variables: Vec<Term>,
    /// Each formula, with the truth value that makes the clause true.
    pub(super) literals: Vec<(Term, bool)>,
}

impl Clause {
    /// The clause that says that the quantified formula `term` has the value `truth`.
    pub(super) fn of(term: &Term, truth: bool, is_instantiated: bool) -> Clause {
        let mut clause = Clause::default();
        clause.open(term, truth);
        while let Some(position) = clause.next_quantifier().filter(|_| is_instantiated) {
            let (term, truth) = clause.literals.remove(position);
            clause.open(&term, truth);
        }

        clause
    }

    fn open(&mut self, quantifier: &Term, truth: bool) {
        let variable = notation::unknown();
        let (predicate, sets) = quantifier.args().split_last().expect("a quantifier has a body");
        self.literals.extend(sets.iter().map(|set| (notation::member(&variable, set), false)));
        self.add(&notation::put(predicate, &variable), truth);
        self.variables.push(variable);
    }

    fn add(&mut self, term: &Term, truth: bool) {
        match (term.op(), term.args(), truth) {
            (Some(Op::Not), [inner], _) => self.add(inner, !truth),
            (Some(Op::Or), parts, true) | (Some(Op::And), parts, false) => {
                parts.iter().for_each(|part| self.add(part, truth));
            }
            (Some(Op::And | Op::Or), [only], _) => self.add(only, truth),
            (Some(Op::Implies), [premise, conclusion], true) => {
                self.add(premise, false);
                self.add(conclusion, true);
            }
            (Some(Op::Eq), [left, right], false) => match rules::equal_by_components(left, right) {
                Some(meaning) => self.add(&meaning, false),
                None => self.literals.push((term.clone(), false)),
            },
            _ => self.literals.push((term.clone(), truth)),
        }
    }

    /// An inner quantifier to merge with this one. It stays nested if it has a condition and the
    /// outer variables have triggers of their own, since it is then only set up where needed.
    fn next_quantifier(&self) -> Option<usize> {
        if let Some(position) = self.hiding_place(is_universal) {
            return Some(position);
        }
        let mut inner = (0..self.literals.len()).filter(|&position| {
            let (term, truth) = &self.literals[position];
            is_universal(term, *truth) && by_cases(term).is_none()
        });
        let position = inner.next().filter(|_| inner.next().is_none())?;
        let is_direct = self.literals.len() <= self.variables.len() + 1;
        let is_guarded = |variable| self.sets_of(variable).any(|s| !rules::has_only_integers(s));
        (is_direct || !self.variables.iter().all(is_guarded)).then_some(position)
    }

    /// Formulas whose conjunction is the clause, and which come nearer to showing the value of an
    /// unbounded variable. `ENABLED` gives such: `\E x : x = 1 \/ x = 2`.
    pub(super) fn split(&self) -> Option<Vec<Term>> {
        let position = self.hiding_place(|term, truth| conjuncts(term, truth).is_some())?;
        let mut rest = self.clone();
        let (term, truth) = rest.literals.remove(position);
        let with = |conjunct: Term| {
            let mut case = rest.clone();
            case.literals.push((conjunct, true));
            case.close()
        };
        Some(conjuncts(&term, truth)?.into_iter().map(with).collect())
    }

    /// Instances of the clause that no trigger finds, such as `(n - 1) \div 2` for `k` in
    /// `\E k \in Nat : 2 * k + 1 = n`. With `samples`, also the simplest members of a set.
    pub(super) fn guessed_instances(&self, samples: bool) -> Vec<Term> {
        let mut equations = Vec::new();
        self.literals
            .iter()
            .for_each(|(term, truth)| denied_equations(term, *truth, &mut equations));
        let mut guesses: Vec<(&Symbol, Term)> = Vec::new();
        for (left, right) in equations {
            guesses.extend(self.variables.iter().filter_map(Term::as_symbol).find_map(
                |variable| {
                    let value = guess::solution(left, right, variable);
                    Some((variable, value.or_else(|| guess::solution(right, left, variable))?))
                },
            ));
        }
        if let ([variable], true) = (&self.variables[..], samples) {
            let members = self.sets_of(variable).flat_map(guess::simple_members);
            guesses.extend(members.filter_map(|member| Some((variable.as_symbol()?, member))));
        }
        guesses.retain(|(variable, value)| !value.symbols().contains(variable));
        let instance = |(variable, value): &(&Symbol, Term)| {
            let mut instance = self.clone();
            instance.substitute(variable, value);
            instance.close()
        };
        guesses.iter().take(MAX_GUESSES).map(instance).collect()
    }

    fn close(&self) -> Term {
        let body =
            Term::any(self.literals.iter().map(|(term, truth)| signed(term, *truth)).collect());
        let symbols = self.variables.iter().rev().filter_map(Term::as_symbol);
        symbols.fold(body, |body, symbol| Op::Forall.of([body.bind(symbol)]))
    }

    fn substitute(&mut self, symbol: &Symbol, value: &Term) {
        self.variables.retain(|variable| variable.as_symbol() != Some(symbol));
        for (term, truth) in std::mem::take(&mut self.literals) {
            self.add(&term.replace_symbols(&|s| (s == symbol).then(|| value.clone())), truth);
        }
    }

    /// A literal of the wanted form, deep in which is what an unbounded variable is or is in.
    fn hiding_place(&self, is_wanted: impl Fn(&Term, bool) -> bool) -> Option<usize> {
        let is_unbounded = |variable: &&Term| self.sets_of(variable).next().is_none();
        let unbounded: Vec<&Term> = self.variables.iter().filter(is_unbounded).collect();
        self.literals.iter().position(|(term, truth)| {
            !unbounded.is_empty() && is_wanted(term, *truth) && confines(term, *truth, &unbounded)
        })
    }

    /// The sets outside which the variable makes the clause true.
    pub(super) fn sets_of<'a>(&'a self, variable: &'a Term) -> impl Iterator<Item = &'a Term> {
        self.literals.iter().filter_map(move |(term, truth)| match term.args() {
            [element, set] if term.is(Op::In) && !truth && element == variable => Some(set),
            _ => None,
        })
    }

    /// `\A x : x = e => P(x)` is `P(e)`, if `e` does not mention `x`. Returns `e`.
    pub(super) fn eliminate_variable(&mut self) -> Option<Term> {
        let definition = self.literals.iter().enumerate().find_map(|(position, (term, truth))| {
            let ([left, right], true) = (term.args(), term.is(Op::Eq) && !truth) else {
                return None;
            };
            [(left, right), (right, left)].into_iter().find_map(|(variable, value)| {
                let symbol = variable.as_symbol().filter(|_| self.variables.contains(variable))?;
                let is_defined = !value.symbols().contains(symbol);
                is_defined.then(|| (position, symbol.clone(), value.clone()))
            })
        });
        let (position, symbol, value) = definition?;
        self.literals.remove(position);
        self.substitute(&symbol, &value);
        Some(value)
    }

    /// `f[x]`, if the clause is `\A x \in S : f[x] \in T`.
    pub(super) fn typed_application(&self) -> Option<&Term> {
        let ([variable], [_, (typing, true)]) = (&self.variables[..], &self.literals[..]) else {
            return None;
        };
        let application = typing.args().first().filter(|_| typing.is(Op::In))?;
        (application.is(Op::Apply) && application.args()[1] == *variable).then_some(application)
    }
}

/// Whether to say that `term` has the value `truth` is to say something of all values.
pub(super) fn is_universal(term: &Term, truth: bool) -> bool {
    match term.op() {
        Some(Op::Forall | Op::ForallIn) => truth,
        Some(Op::Exists | Op::ExistsIn) => !truth,
        _ => false,
    }
}

pub(super) fn by_cases(quantifier: &Term) -> Option<Term> {
    let [set, predicate] = quantifier.args() else { return None };
    rules::by_cases(quantifier.op()?, set, predicate)
}

pub(super) fn signed(term: &Term, truth: bool) -> Term {
    if truth { term.clone() } else { term.negated() }
}

/// Formulas that together say that `term` has the value `truth`, if there are several.
fn conjuncts(term: &Term, truth: bool) -> Option<Vec<Term>> {
    match (term.op()?, term.args(), truth) {
        (Op::And, parts, true) | (Op::Or, parts, false) => {
            Some(parts.iter().map(|part| signed(part, truth)).collect())
        }
        (Op::If, [test, then, otherwise], _) => Some(vec![
            notation::implies(test.clone(), signed(then, truth)),
            notation::implies(test.negated(), signed(otherwise, truth)),
        ]),
        _ => None,
    }
}

/// Whether the literal is made from one that denies `x = e` or `x \in S`, for one of `variables`.
fn confines(term: &Term, truth: bool, variables: &[&Term]) -> bool {
    match (term.op(), term.args()) {
        (Some(Op::Eq | Op::In), [left, _]) => !truth && variables.contains(&left),
        (Some(Op::Not), [inner]) => confines(inner, !truth, variables),
        (Some(Op::And | Op::Or), parts) | (Some(Op::If), [_, parts @ ..]) => {
            parts.iter().any(|part| confines(part, truth, variables))
        }
        (_, [.., lambda]) if is_universal(term, truth) => {
            confines(lambda.strip_lambdas().1, truth, variables)
        }
        _ => false,
    }
}

/// The sides of the equations whose truth could make the literal false.
fn denied_equations<'a>(term: &'a Term, truth: bool, found: &mut Vec<(&'a Term, &'a Term)>) {
    match (term.op(), term.args()) {
        (Some(Op::Eq), [left, right]) if !truth => found.push((left, right)),
        (Some(Op::Not), [inner]) => denied_equations(inner, !truth, found),
        (Some(Op::And | Op::Or), parts) => {
            parts.iter().for_each(|part| denied_equations(part, truth, found));
        }
        _ => {}
    }
}
