//! Turns a construct that binds variables into a first-order function of its closed parts.
//!
//! `{m \in msgs[r] : m.v = v}` is the template `{m \in _ : m.v = _}` applied to `msgs[r]` and `v`.
//! Equal parts then give equal values by congruence, also when a part comes from instantiating
//! a quantifier.

use std::sync::LazyLock;

use tlapm_logic::{Head, Level, Op, Symbol, Term};

static HOLE: LazyLock<Term> = LazyLock::new(|| Symbol::fresh("_", 0, Level::Constant).of([]));

/// A term with holes. Its value depends on nothing but the values put into them.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Template(Term);

impl Template {
    /// The template of a term, and its largest parts that use none of the term's own variables.
    pub(super) fn of(term: &Term) -> (Template, Vec<Term>) {
        let mut parts = Vec::new();
        let template = if binds(term) {
            punch_inside(term, 0, &mut parts)
        } else {
            parts.extend_from_slice(term.args());
            if matches!(term.op(), Some(Op::Record | Op::RecordSet)) {
                parts = parts.into_iter().skip(1).step_by(2).collect();
            }
            map_values(term, |_| HOLE.clone())
        };
        (Template(template), parts)
    }

    /// The inverse of [`Template::of`], for closed parts.
    pub(super) fn fill(&self, parts: &[Term]) -> Term {
        fn go(term: &Term, parts: &mut std::slice::Iter<'_, Term>) -> Term {
            if *term == *HOLE {
                return parts.next().expect("there is a part for each hole").clone();
            }
            term.map_args(|arg| go(arg, parts))
        }
        go(&self.0, &mut parts.iter())
    }

    pub(super) fn head(&self) -> &Head {
        self.0.head()
    }

    pub(super) fn binds(&self) -> bool {
        binds(&self.0)
    }
}

fn binds(term: &Term) -> bool {
    term.args().iter().any(|arg| arg.as_lambda().is_some())
}

fn punch(term: &Term, depth: u32, parts: &mut Vec<Term>) -> Term {
    // Formulas stay in the template, where the encoding knows their polarity.
    let is_formula = !term.args().is_empty()
        && term.op().is_some_and(|op| op.is_boolean() || matches!(op, Op::Less | Op::LessEq));
    if is_formula || term.as_lambda().is_some() || term.mentions_bound(0..depth) {
        return punch_inside(term, depth, parts);
    }
    parts.push(term.clone());
    HOLE.clone()
}

fn punch_inside(term: &Term, depth: u32, parts: &mut Vec<Term>) -> Term {
    let depth = depth + u32::from(term.as_lambda().is_some());
    match term.args() {
        [record, field] if term.is(Op::Apply) && field.as_str().is_some() => {
            Op::Apply.of([punch(record, depth, parts), field.clone()])
        }
        _ => map_values(term, |arg| punch(arg, depth, parts)),
    }
}

/// Maps the arguments, other than the field names of a record or a set of records.
fn map_values(term: &Term, mut map: impl FnMut(&Term) -> Term) -> Term {
    let has_fields = matches!(term.op(), Some(Op::Record | Op::RecordSet));
    let mut is_field = false;
    term.map_args(|arg| {
        is_field = has_fields && !is_field;
        if is_field { arg.clone() } else { map(arg) }
    })
}
