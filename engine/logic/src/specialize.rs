//! Using facts about every state function, action or temporal formula.
//!
//! A fact such as `ASSUME NEW STATE v PROVE ...` quantifies over more than values, so a
//! first-order prover sees it as one opaque atom. Its useful instances are chosen here.

use crate::term::contents;
use crate::{Binder, Head, Level, Op, Signature, Symbol, Term};

/// Instances of an expanded fact: the one whose conclusion is the goal, if there is one, and
/// the one for constants. None if the fact binds only rigid names.
pub fn specialize(fact: &Term, goal: &Term) -> Vec<Term> {
    if !fact.contains(contents::MODAL) || !spine(fact).any(|part| flexible_binder(part).is_some()) {
        return Vec::new();
    }
    let mut instances = Vec::new();
    let mut binders: Vec<Binder> = Vec::new();
    for part in spine(fact) {
        if let Some((binder, _)) = part.as_lambda() {
            binders.push(binder.clone());
            continue;
        }
        let mut values = vec![None; binders.len()];
        if matches(part, goal, 0, &binders, &mut values) && variables_apart(fact, &binders, &values)
        {
            instances.extend(instance(fact, &values));
        }
    }
    instances.extend(instance(fact, &[]));
    instances
}

/// The fact and its conclusions, under ever more of its assumptions.
fn spine(fact: &Term) -> impl Iterator<Item = &Term> {
    std::iter::successors(Some(fact), |term| match term.head() {
        Head::Op(Op::Forall | Op::ForallIn | Op::Schema | Op::Implies) | Head::Lambda(_) => {
            term.args().last()
        }
        _ => None,
    })
}

fn flexible_binder(term: &Term) -> Option<&Binder> {
    term.as_lambda().map(|(binder, _)| binder).filter(|binder| binder.level > Level::Constant)
}

/// Matches a pattern, under `depth` lambdas of its own, filling in the values of `binders`.
fn matches(
    pattern: &Term,
    term: &Term,
    depth: u32,
    binders: &[Binder],
    values: &mut [Option<Term>],
) -> bool {
    if let Head::Bound { index, .. } = *pattern.head()
        && index >= depth
    {
        let position = binders.len() - 1 - (index - depth) as usize;
        let binder = &binders[position];
        // Only `P(a)` against `Q(b)` is tried for an operator.
        let (value, args) = match term.as_symbol() {
            _ if binder.arity == 0 => (term.unshifted(depth), &[][..]),
            Some(symbol) if *symbol.parameters() == *plain_parameters(binder, symbol) => {
                (Some(symbol.as_operator()), term.args())
            }
            _ => return false,
        };
        let Some(value) = value.filter(|value| may_replace(binder, value)) else { return false };
        let inner = pattern.args().iter().zip(args);
        return *values[position].get_or_insert_with(|| value.clone()) == value
            && inner
                .into_iter()
                .all(|(pattern, term)| matches(pattern, term, depth, binders, values));
    }
    let depth = depth + u32::from(pattern.as_lambda().is_some());
    pattern.head() == term.head()
        && pattern.args().len() == term.args().len()
        && (pattern.args().iter().zip(term.args()))
            .all(|(pattern, term)| matches(pattern, term, depth, binders, values))
}

/// The symbol's parameters if there are as many as the binder has and all take values.
fn plain_parameters(binder: &Binder, symbol: &Symbol) -> Vec<crate::Parameter> {
    let values = symbol.parameters().iter().filter(|parameter| parameter.arity == 0);
    let mut parameters: Vec<_> = values.copied().collect();
    parameters.resize(binder.arity.into(), crate::Parameter::plain(0));
    parameters
}

/// Rigid binders stay quantified, so any value that matches will do for them.
fn may_replace(binder: &Binder, value: &Term) -> bool {
    binder.level == Level::Constant || value.level() <= binder.level
}

/// Whether `NEW VARIABLE v` may take these values. A proof about `ENABLED` can rely on `v` being
/// a variable that differs from all others, as in `ENABLED (v' = 1 /\ x' = 2)`.
fn variables_apart(fact: &Term, binders: &[Binder], values: &[Option<Term>]) -> bool {
    let reached = Signature::reached_by([fact]);
    let mut taken = reached.depends_on.to_vec();
    let variables = binders.iter().zip(values).filter(|(binder, _)| binder.variable);
    !reached.binds_variables
        || variables.into_iter().all(|(_, value)| {
            let symbol = value.as_ref().and_then(Term::as_symbol);
            let symbol = symbol.filter(|symbol| symbol.is_variable() && !taken.contains(symbol));
            taken.extend(symbol.cloned());
            symbol.is_some()
        })
}

/// The fact with each flexible binder given its value, or made rigid if it has none.
fn instance(fact: &Term, values: &[Option<Term>]) -> Option<Term> {
    let Head::Op(op @ (Op::Forall | Op::ForallIn | Op::Schema | Op::Implies)) = fact.head() else {
        return Some(fact.clone());
    };
    let (last, before) = fact.args().split_last()?;
    let Some((binder, body)) = last.as_lambda() else {
        return Some(op.of([before, &[instance(last, values)?]].concat()));
    };
    let (value, later) =
        values.split_first().map_or((&None, values), |(first, rest)| (first, rest));
    let rigid = Binder { level: Level::Constant, variable: false, ..binder.clone() };
    let body = match value {
        _ if binder.level == Level::Constant => body.clone(),
        Some(value) => {
            let rest = instance(&last.apply(std::slice::from_ref(value)), later)?;
            let member = before.first().map(|set| Op::In.of([value.clone(), set.clone()]));
            return Some(
                member.into_iter().fold(rest, |rest, member| Op::Implies.of([member, rest])),
            );
        }
        // A constant is a state function, but no variable.
        None if binder.variable && Signature::reached_by([fact]).binds_variables => return None,
        None => last.shifted(1).apply(&[Term::variable(&rigid, 0)]),
    };
    Some(op.of([before, &[Term::lambda(rigid, instance(&body, later)?)]].concat()))
}
