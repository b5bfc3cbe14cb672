//! Pushing primes down to variables and opaque operators.

use crate::signature::is_sealed;
use crate::term::contents;
use crate::{Head, Level, Modal, Op, Origin, Signature, Symbol, Term};

/// Rewrites an expanded formula so that `UNCHANGED`, `[A]_v` and `<<A>>_v` are spelled out and
/// a prime remains only on what it cannot enter. `x'` becomes an [`Origin::Primed`] symbol.
pub fn distribute_primes(term: &Term) -> Term {
    if !term.contains(contents::MODAL) || is_sealed(term) {
        return term.clone();
    }
    term.memoized(
        |memo| &memo.distributed,
        || {
            let term = term.map_args(distribute_primes);
            match (term.head(), term.args()) {
                (Head::Modal(Modal::Prime), [inner]) => primed(inner),
                (Head::Modal(Modal::Unchanged), [inner]) => unchanged(inner),
                (Head::Modal(Modal::BoxAction), [action, subscript]) => {
                    Op::Or.of([action.clone(), unchanged(subscript)])
                }
                (Head::Modal(Modal::AngleAction), [action, subscript]) => {
                    Op::And.of([action.clone(), unchanged(subscript).negated()])
                }
                (Head::Modal(Modal::Enabled), [inner]) if inner.level() <= Level::State => {
                    Op::And.of([inner.clone()])
                }
                _ => term,
            }
        },
    )
}

/// `UNCHANGED <<a, b>>` is `a' = a /\ b' = b`: tuples of one length are equal by components.
fn unchanged(term: &Term) -> Term {
    fn collect(term: &Term, equalities: &mut Vec<Term>) {
        match term.op() {
            Some(Op::Tuple) => term.args().iter().for_each(|arg| collect(arg, equalities)),
            _ => equalities.push(Op::Eq.of([primed(term), term.clone()])),
        }
    }
    let mut equalities = Vec::new();
    collect(term, &mut equalities);
    Term::all(equalities)
}

/// The value in the next state of a term whose own primes are distributed.
fn primed(term: &Term) -> Term {
    let stuck = || Modal::Prime.of([term.clone()]);
    match term.head() {
        _ if term.level() == Level::Constant => term.clone(),
        Head::Lambda(_) => term.map_args(primed),
        _ if term.level() > Level::State || is_sealed(term) => stuck(),
        Head::Op(_) => term.memoized(|memo| &memo.primed, || term.map_args(primed)),
        Head::Bound { level: Level::Constant, .. } => term.map_args(primed),
        Head::Symbol(symbol) if symbol.level() == Level::Constant => term.map_args(primed),
        Head::Symbol(symbol) => {
            primed_symbol(symbol).of(term.args().iter().map(primed).collect::<Vec<_>>())
        }
        _ => stuck(),
    }
}

pub(crate) fn primed_symbol(symbol: &Symbol) -> Symbol {
    let signature = Signature {
        level: Level::Action,
        parameters: symbol.parameters().into(),
        modal: true,
        binds_variables: symbol.signature().binds_variables,
        ..Signature::default()
    };
    Symbol::new(symbol.name().clone(), Origin::Primed(symbol.clone()), signature)
}

/// The term whose primed form this is, if it looks at the next state only.
pub(crate) fn unprimed(term: &Term) -> Option<Term> {
    if term.level() != Level::Action || term.contains(contents::MODAL) {
        return None;
    }
    let base = |symbol: &Symbol| match symbol.origin() {
        Origin::Primed(base) => Some(base.as_operator()),
        _ => None,
    };
    let is_next_or_rigid =
        |symbol: &Symbol| symbol.level() == Level::Constant || base(symbol).is_some();
    term.symbols().iter().all(is_next_or_rigid).then(|| term.replace_symbols(&base))
}
