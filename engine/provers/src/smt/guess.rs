//! Values worth trying for a quantified variable. Any instance of a fact is true, so nothing
//! rests on these being right.

use tlapm_logic::{Op, Symbol, Term};

use super::notation::*;

/// A value of `variable` that may make `term` equal to `target`.
pub(super) fn solution(term: &Term, target: &Term, variable: &Symbol) -> Option<Term> {
    if term.as_symbol() == Some(variable) {
        return Some(target.clone());
    }
    let [left, right] = term.args() else { return None };
    let (known, unknown) =
        if left.symbols().contains(variable) { (right, left) } else { (left, right) };
    let target = match term.op()? {
        Op::Apply if left.is(Op::Function) => {
            return solution(&put(&left.args()[1], right), target, variable);
        }
        Op::Plus => binary(target, Op::Minus, known),
        Op::Minus if known == right => binary(target, Op::Plus, known),
        Op::Minus => binary(known, Op::Minus, target),
        Op::Times if known.as_int().is_some() => binary(target, Op::Div, known),
        _ => return None,
    };
    solution(unknown, &target, variable)
}

/// Values that are likely to be in the set.
pub(super) fn simple_members(set: &Term) -> Vec<Term> {
    match (set.op(), set.args()) {
        (Some(Op::Nat | Op::Int), _) => vec![Term::int(0), Term::int(1)],
        (Some(Op::Range), ends) => ends.to_vec(),
        (Some(Op::Seq), _) => vec![Op::Tuple.of([])],
        (Some(Op::PowerSet), [base]) => vec![Op::SetEnum.of([]), base.clone()],
        (Some(Op::FunctionSet), [domain, range]) => {
            let some_value = Op::Choose.of([lambda(member(&Term::bound(0), range))]);
            vec![bounded(Op::Function, domain, |_| some_value)]
        }
        _ => Vec::new(),
    }
}
