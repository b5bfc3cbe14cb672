//! Second-order matching that gives one answer or none.
//!
//! `F(a)` matches `t` once `a` is known, by making a parameter of every occurrence of `a` in `t`.
//! That is the only solution if `a` is a bound variable, and the likely one otherwise.

use std::cell::Cell;

use tlapm_logic::{Binder, Head, Symbol, Term};

/// The nodes that may be compared for one schema. After that nothing matches.
const MAX_STEPS: u32 = 1_000_000;

/// Closed values for some of the holes of a pattern.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Bindings(Vec<(Symbol, Term)>);

impl Bindings {
    pub(super) fn get(&self, hole: &Symbol) -> Option<&Term> {
        self.0.iter().find(|(bound, _)| bound == hole).map(|(_, value)| value)
    }

    pub(super) fn with(mut self, hole: &Symbol, value: Term) -> Bindings {
        self.0.push((hole.clone(), value));
        self
    }

    pub(super) fn only(&self, keep: impl Fn(&Symbol) -> bool) -> Bindings {
        Bindings(self.0.iter().filter(|(hole, _)| keep(hole)).cloned().collect())
    }

    pub(super) fn apply(&self, pattern: &Term) -> Term {
        pattern.replace_symbols(&|symbol| self.get(symbol).cloned())
    }
}

#[derive(Default)]
pub(super) struct Matcher {
    steps: Cell<u32>,
}

impl Matcher {
    /// Extends `known` so that the pattern becomes the target.
    pub(super) fn matches(
        &self,
        holes: &[Symbol],
        known: &Bindings,
        pattern: &Term,
        target: &Term,
    ) -> Option<Bindings> {
        let mut state = State { matcher: self, holes, bindings: known.clone(), open: Vec::new() };
        (state.compare(pattern, target) && state.solve_open()).then_some(state.bindings)
    }

    pub(super) fn is_spent(&self) -> bool {
        self.steps.get() > MAX_STEPS
    }

    /// Counts work, and tells whether it may be done.
    pub(super) fn spend(&self, steps: u32) -> bool {
        self.steps.set(self.steps.get().saturating_add(steps));
        !self.is_spent()
    }
}

struct State<'a> {
    matcher: &'a Matcher,
    holes: &'a [Symbol],
    bindings: Bindings,
    /// Applications of operators that have no value yet, each with its target.
    open: Vec<(Term, Term)>,
}

impl State<'_> {
    fn compare(&mut self, pattern: &Term, target: &Term) -> bool {
        if !self.matcher.spend(1) {
            return false;
        }
        let Some(hole) = pattern.as_symbol().filter(|symbol| self.holes.contains(symbol)) else {
            return pattern.head() == target.head()
                && pattern.args().len() == target.args().len()
                && pattern.args().iter().zip(target.args()).all(|(p, t)| self.compare(p, t));
        };
        match (self.bindings.get(hole), pattern.args()) {
            (Some(value), []) => value == target,
            (Some(operator), args) => {
                let body = operator.strip_lambdas().1;
                let may_fit = body.head() == target.head() || body.args().is_empty();
                may_fit && self.matcher.spend(body.size()) && {
                    let applied = operator.apply(args);
                    self.compare(&applied, target)
                }
            }
            (None, []) => {
                self.bindings.0.push((hole.clone(), target.clone()));
                target.is_closed() && target.as_lambda().is_none()
            }
            (None, _) => {
                self.open.push((pattern.clone(), target.clone()));
                true
            }
        }
    }

    fn solve_open(&mut self) -> bool {
        while !self.open.is_empty() {
            let ranks = self.open.iter().map(|(pattern, _)| self.uncertainty(pattern));
            let best = ranks.enumerate().filter_map(|(at, rank)| Some((rank?, at))).min();
            let Some((_, position)) = best else { return false };
            let (pattern, target) = self.open.remove(position);
            if !self.solve(&pattern, &target) {
                return false;
            }
        }
        true
    }

    /// How much of a guess it is to solve this application now, if that can be done.
    fn uncertainty(&self, application: &Term) -> Option<u8> {
        let is_unknown =
            |symbol: &Symbol| self.holes.contains(symbol) && self.bindings.get(symbol).is_none();
        let args = application.args();
        if !application.as_symbol().is_some_and(is_unknown) {
            Some(0)
        } else if args.iter().all(|arg| matches!(arg.head(), Head::Bound { .. })) {
            Some(1)
        } else {
            (!args.iter().any(|arg| arg.symbols().iter().any(is_unknown))).then_some(2)
        }
    }

    fn solve(&mut self, application: &Term, target: &Term) -> bool {
        let Some(hole) = application.as_symbol().filter(|hole| self.bindings.get(hole).is_none())
        else {
            return self.compare(application, target);
        };
        let args: Vec<Term> = application.args().iter().map(|a| self.bindings.apply(a)).collect();
        let operator = self.matcher.spend(target.size()).then(|| abstracted(target, &args));
        operator.flatten().map(|operator| self.bindings.0.push((hole.clone(), operator))).is_some()
    }
}

/// The closed operator that gives `term` on `args` and mentions none of them.
pub(super) fn abstracted(term: &Term, args: &[Term]) -> Option<Term> {
    fn go(term: &Term, args: &[Term], depth: u32) -> Result<Term, ()> {
        if let Some(from_last) = args.iter().rev().position(|arg| arg == term) {
            return Ok(Term::bound(depth + from_last as u32));
        }
        match term.head() {
            Head::Bound { index, .. } if *index >= depth => Err(()),
            Head::Lambda(_) => {
                let args: Vec<Term> = args.iter().map(|arg| arg.shifted(1)).collect();
                term.try_map_args(|body| go(body, &args, depth + 1))
            }
            _ => term.try_map_args(|arg| go(arg, args, depth)),
        }
    }
    let binders = vec![Binder::rigid("p"); args.len()];
    go(term, args, 0).ok().map(|body| Term::lambdas(&binders, body))
}
