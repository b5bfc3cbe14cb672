//! The one way in which a leaf's formula may differ from the source's.
//!
//! `UNCHANGED vars` is one equation where `vars` is hidden, and one for each variable where it
//! is expanded. The structure lemma expands everything.

use tlapm_logic::{Op, Term};

/// The pairs of closed subterms in which the formulas differ, if each pair says the same of tuples.
pub(super) fn differences<'t>(
    left: &'t Term,
    right: &'t Term,
) -> Option<Vec<(&'t Term, &'t Term)>> {
    if left == right {
        return Some(Vec::new());
    }
    let is_closed = left.is_closed() && right.is_closed();
    if is_closed && equations(left).is_some_and(|left| Some(left) == equations(right)) {
        return Some(vec![(left, right)]);
    }
    if left.head() != right.head() || left.args().len() != right.args().len() {
        return None;
    }
    let inner = left.args().iter().zip(right.args()).map(|(left, right)| differences(left, right));
    Some(inner.collect::<Option<Vec<_>>>()?.concat())
}

/// The equations between components that a conjunction of equations amounts to.
fn equations(formula: &Term) -> Option<Vec<(&Term, &Term)>> {
    match (formula.op()?, formula.args()) {
        (Op::Eq, [left, right]) => Some(components(left, right)),
        (Op::And | Op::True, parts) => {
            Some(parts.iter().map(equations).collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}

fn components<'t>(left: &'t Term, right: &'t Term) -> Vec<(&'t Term, &'t Term)> {
    if !(left.is(Op::Tuple) && right.is(Op::Tuple) && left.args().len() == right.args().len()) {
        return vec![(left, right)];
    }
    left.args().iter().zip(right.args()).flat_map(|(left, right)| components(left, right)).collect()
}
