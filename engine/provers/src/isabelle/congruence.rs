//! Proofs that two terms are equal because some of their subterms are.

use tlapm_logic::{Binder, Term};

use super::writer::Writer;

/// The rules that prove `start = end` from these equations, each of which is used either way round.
pub(super) fn rules(
    writer: &mut Writer,
    start: &Term,
    end: &Term,
    given: &[(&Term, &Term)],
) -> Vec<String> {
    let (mut rules, mut at) = (Vec::new(), start.clone());
    for &(left, right) in given {
        for (name, from, to) in [("replace", left, right), ("replace_back", right, left)] {
            let context = with_holes(&at, end, (from, to), given, 0);
            if !context.is_closed() {
                let context = Term::lambda(Binder::rigid("x"), context);
                rules.push(writer.rule_at(name, &[("P", &context), ("a", from), ("b", to)]));
                at = context.apply(std::slice::from_ref(to));
            }
        }
    }
    rules
}

/// `at` with a new outermost variable wherever the comparison with `end` uses `link`.
fn with_holes(
    at: &Term,
    end: &Term,
    link: (&Term, &Term),
    given: &[(&Term, &Term)],
    depth: u32,
) -> Term {
    if at != end && (at, end) == link {
        return Term::bound(depth);
    }
    if at == end || given.contains(&(at, end)) || given.contains(&(end, at)) {
        return at.clone();
    }
    let inner = depth + u32::from(at.as_lambda().is_some());
    let pairs = at.args().iter().zip(end.args());
    let args: Vec<Term> = pairs.map(|(at, end)| with_holes(at, end, link, given, inner)).collect();
    Term::new(at.head().clone(), args)
}
