//! Shorthands for writing rules and axioms as terms, and the two notions that they add to TLA+.

use std::sync::LazyLock;

use tlapm_logic::{Binder, Level, Op, Symbol, Term};

/// `IsFunction(f) == f = [x \in DOMAIN f |-> f[x]]`
pub(super) static IS_FUNCTION: LazyLock<Symbol> =
    LazyLock::new(|| Symbol::fresh("IsFunction", 1, Level::Constant));

/// `Extent(S) == CHOOSE n \in Nat : S = 1..n`, so that `Len(s) = Extent(DOMAIN s)`.
pub(super) static EXTENT: LazyLock<Symbol> =
    LazyLock::new(|| Symbol::fresh("Extent", 1, Level::Constant));

/// A value about which nothing is known.
pub(super) fn unknown() -> Term {
    Symbol::fresh("x", 0, Level::Constant).of([])
}

pub(super) fn is_function(value: &Term) -> Term {
    IS_FUNCTION.of([value.clone()])
}

pub(super) fn unary(op: Op, operand: &Term) -> Term {
    op.of([operand.clone()])
}

pub(super) fn binary(left: &Term, op: Op, right: &Term) -> Term {
    op.of([left.clone(), right.clone()])
}

pub(super) fn equal(left: &Term, right: &Term) -> Term {
    binary(left, Op::Eq, right)
}

pub(super) fn member(element: &Term, set: &Term) -> Term {
    binary(element, Op::In, set)
}

pub(super) fn implies(premise: Term, conclusion: Term) -> Term {
    Op::Implies.of([premise, conclusion])
}

/// `f[key]`, or the component itself if `f` is written out and has it.
pub(super) fn at(function: &Term, key: &Term) -> Term {
    component(function, key).unwrap_or_else(|| binary(function, Op::Apply, key))
}

/// The component of a tuple or a record, if both it and the key are written out.
pub(super) fn component(function: &Term, key: &Term) -> Option<Term> {
    components(function)?.into_iter().find(|(known, _)| known == key).map(|(_, value)| value)
}

/// The keys and the values of a tuple, a record, a product or a set of records.
pub(super) fn keyed(term: &Term) -> Vec<(Term, Term)> {
    if matches!(term.op(), Some(Op::Record | Op::RecordSet)) {
        term.args().chunks(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect()
    } else {
        (1usize..).map(Term::int).zip(term.args().iter().cloned()).collect()
    }
}

pub(super) fn components(function: &Term) -> Option<Vec<(Term, Term)>> {
    matches!(function.op(), Some(Op::Tuple | Op::Record)).then(|| keyed(function))
}

/// `1..last`
pub(super) fn up_to(last: &Term) -> Term {
    binary(&Term::int(1), Op::Range, last)
}

/// `op` applied to a closed `set` and a lambda, whose body `body` makes from the variable.
pub(super) fn bounded(op: Op, set: &Term, body: impl FnOnce(&Term) -> Term) -> Term {
    op.of([set.clone(), lambda(body(&Term::bound(0)))])
}

pub(super) fn lambda(body: Term) -> Term {
    Term::lambda(Binder::rigid("x"), body)
}

/// The body of a lambda, with `value` for its variable.
pub(super) fn put(lambda: &Term, value: &Term) -> Term {
    lambda.apply(std::slice::from_ref(value))
}
