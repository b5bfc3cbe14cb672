//! The meaning of the operators, as rewritings of closed terms.
//!
//! Each holds for all values, whatever their kind: a result is equivalent to what it replaces,
//! unless its comment says otherwise. Arithmetic and sequences follow the standard modules of
//! *Specifying Systems*.

use tlapm_logic::{Name, Op, Term};

use super::notation::*;

/// The most members of a set that a quantifier over it is written out for.
const MAX_CASES: usize = 16;

/// The most nodes that writing out a quantifier may give.
const MAX_CASES_SIZE: usize = 4_000;

/// `element \in set`, for a set that is built by an operator.
pub(super) fn membership(element: &Term, set: &Term) -> Option<Term> {
    let x = element;
    let is_integer = || member(x, &Op::Int.of([]));
    Some(match (set.op()?, set.args()) {
        (Op::SetEnum, members) => Term::any(members.iter().map(|e| equal(x, e)).collect()),
        (Op::Booleans, _) => member(x, &booleans()),
        (Op::Filter, [base, test]) => Op::And.of([member(x, base), put(test, x)]),
        (Op::SetMap, [sets @ .., image]) => {
            over_all(Op::ExistsIn, sets, equal(x, image.strip_lambdas().1))
        }
        (Op::PowerSet, [base]) => binary(x, Op::Subseteq, base),
        (Op::BigUnion, [sets]) => bounded(Op::ExistsIn, sets, |set| member(x, set)),
        (Op::Cup, [a, b]) => Op::Or.of([member(x, a), member(x, b)]),
        (Op::Cap, [a, b]) => Op::And.of([member(x, a), member(x, b)]),
        (Op::SetMinus, [a, b]) => Op::And.of([member(x, a), member(x, b).negated()]),
        (Op::If, [test, a, b]) => Op::If.of([test.clone(), member(x, a), member(x, b)]),
        (Op::Nat, _) => Op::And.of([is_integer(), binary(&Term::int(0), Op::LessEq, x)]),
        (Op::Range, [low, high]) => {
            Op::And.of([is_integer(), binary(low, Op::LessEq, x), binary(x, Op::LessEq, high)])
        }
        (Op::FunctionSet, [domain, range]) => maps_into(x, domain, range),
        (Op::Seq, [range]) => {
            let length = unary(Op::Len, x);
            Op::And.of([member(&length, &Op::Nat.of([])), maps_into(x, &up_to(&length), range)])
        }
        (Op::Product | Op::RecordSet, _) => {
            let sets = keyed(set);
            let rebuilt = with_components(set, sets.iter().map(|(key, _)| at(x, key)));
            let typed = sets.iter().map(|(key, set)| member(&at(x, key), set));
            Term::all([equal(x, &rebuilt)].into_iter().chain(typed).collect())
        }
        _ => return None,
    })
}

fn maps_into(function: &Term, domain: &Term, range: &Term) -> Term {
    Op::And.of([
        is_function(function),
        equal(&unary(Op::Domain, function), domain),
        bounded(Op::ForallIn, domain, |x| member(&at(function, x), range)),
    ])
}

/// The tuple or the record that fits a product or a set of records.
fn with_components(set: &Term, values: impl Iterator<Item = Term>) -> Term {
    if set.is(Op::Product) {
        return Op::Tuple.of(values.collect::<Vec<_>>());
    }
    let fields = set.args().iter().step_by(2).cloned();
    Op::Record.of(fields.zip(values).flat_map(<[Term; 2]>::from).collect::<Vec<_>>())
}

/// Nested quantifiers over closed sets, around a body that refers to their variables by index.
pub(super) fn over_all(quantifier: Op, sets: &[Term], body: Term) -> Term {
    sets.iter().rev().fold(body, |body, set| quantifier.of([set.clone(), lambda(body)]))
}

fn booleans() -> Term {
    Op::SetEnum.of([Term::boolean(true), Term::boolean(false)])
}

/// `small \subseteq large`
pub(super) fn inclusion(small: &Term, large: &Term) -> Term {
    bounded(Op::ForallIn, small, |x| member(x, large))
}

/// Whether every member is an integer, whatever the operands are.
pub(super) fn has_only_integers(set: &Term) -> bool {
    match (set.op(), set.args()) {
        (Some(Op::Nat | Op::Int | Op::Range), _) => true,
        (Some(Op::Filter | Op::SetMinus), [base, _]) => has_only_integers(base),
        (Some(Op::Cap), sets) => sets.iter().any(has_only_integers),
        (Some(Op::Cup), sets) => sets.iter().all(has_only_integers),
        (Some(Op::SetEnum), members) => members.iter().all(|member| member.as_int().is_some()),
        _ => false,
    }
}

/// A bounded quantifier whose set shows how its members are made, as one over their makings.
/// The solver then need not guess `e` to use `\A x \in {e} : P(x)`.
pub(super) fn by_cases(quantifier: Op, set: &Term, predicate: &Term) -> Option<Term> {
    let is_universal = quantifier == Op::ForallIn;
    let join = if is_universal { Term::all } else { Term::any };
    let holds = |value: &Term| put(predicate, value);
    let over = |set: &Term| quantifier.of([set.clone(), predicate.clone()]);
    let provided = |test: Term, x: &Term| match is_universal {
        true => implies(test, holds(x)),
        false => Op::And.of([test, holds(x)]),
    };
    if !shows_members(set) {
        return None;
    }
    Some(match (set.op()?, set.args()) {
        (Op::Booleans, _) => over(&booleans()),
        (Op::SetEnum, members) if members.len() * predicate.size() as usize <= MAX_CASES_SIZE => {
            join(members.iter().map(holds).collect())
        }
        (Op::Range, _) => over(&Op::SetEnum.of(few_integers(set)?)),
        (Op::Cup, sets) => join(sets.iter().map(over).collect()),
        (Op::SetMap, [sets @ .., image]) => {
            over_all(quantifier, sets, holds(image.strip_lambdas().1))
        }
        (Op::Product, _) => over_components(quantifier, set, predicate),
        (Op::BigUnion, [sets]) => bounded(quantifier, sets, over),
        (Op::Filter, [base, test]) => bounded(quantifier, base, |x| provided(put(test, x), x)),
        (Op::SetMinus, [a, b]) => bounded(quantifier, a, |x| provided(member(x, b).negated(), x)),
        _ => return None,
    })
}

/// A quantifier over a set of records, as one over the values of their fields.
pub(super) fn by_fields(formula: &Term) -> Option<Term> {
    let (quantifier, [set, predicate]) = (formula.op()?, formula.args()) else { return None };
    set.is(Op::RecordSet).then(|| over_components(quantifier, set, predicate))
}

fn over_components(quantifier: Op, set: &Term, predicate: &Term) -> Term {
    let sets: Vec<Term> = keyed(set).into_iter().map(|(_, set)| set).collect();
    let variables = (0..sets.len() as u32).rev().map(Term::bound);
    over_all(quantifier, &sets, put(predicate, &with_components(set, variables)))
}

fn shows_members(set: &Term) -> bool {
    match (set.op(), set.args()) {
        (Some(Op::Booleans | Op::SetMap | Op::Product | Op::BigUnion), _) => true,
        (Some(Op::SetEnum), members) => members.len() <= MAX_CASES,
        (Some(Op::Range), _) => few_integers(set).is_some(),
        (Some(Op::Cup), sets) => sets.iter().any(shows_members),
        (Some(Op::Filter | Op::SetMinus), [base, _]) => shows_members(base),
        _ => false,
    }
}

fn few_integers(range: &Term) -> Option<Vec<Term>> {
    let bound = |term: &Term| i32::try_from(term.as_int()?).ok();
    let members = bound(&range.args()[0])?..=bound(&range.args()[1])?;
    members.clone().nth(MAX_CASES / 2).is_none().then(|| members.map(Term::int).collect())
}

/// An equal set that is a union of other parts, for facts about unions to match.
pub(super) fn regrouped(set: &Term) -> Option<Term> {
    let cup = |left: Term, right: Term| Op::Cup.of([left, right]);
    Some(match (set.op()?, set.args()) {
        (Op::SetEnum, [rest @ .., last]) if (1..MAX_CASES / 4).contains(&rest.len()) => {
            cup(Op::SetEnum.of(rest), unary(Op::SetEnum, last))
        }
        (Op::Cup, [first, rest]) if rest.is(Op::Cup) => {
            cup(binary(first, Op::Cup, &rest.args()[0]), rest.args()[1].clone())
        }
        (Op::BigUnion, [sets]) => match (sets.op()?, sets.args()) {
            (Op::Cup, [a, b]) => cup(unary(Op::BigUnion, a), unary(Op::BigUnion, b)),
            (Op::SetEnum, [only]) => only.clone(),
            _ => return None,
        },
        _ => return None,
    })
}

/// `\A n \in Nat : P(n)`, as the claim that there is no least counterexample.
pub(super) fn by_induction(formula: &Term) -> Option<Term> {
    let [set, predicate] = formula.args() else { return None };
    (formula.is(Op::ForallIn) && set.is(Op::Nat)).then(|| {
        bounded(Op::ForallIn, set, |n| {
            let before = put(predicate, &binary(n, Op::Minus, &Term::int(1)));
            implies(Op::Or.of([equal(n, &Term::int(0)), before]), put(predicate, n))
        })
    })
}

/// `left = right`, for two strings, or two tuples or records that are written out.
pub(super) fn equal_by_components(left: &Term, right: &Term) -> Option<Term> {
    if let (Some(left), Some(right)) = (left.as_str(), right.as_str()) {
        return Some(Term::boolean(left == right));
    }
    // A tuple and a record stay as they are: `1` is not known to differ from `"a"`.
    if left.op() != right.op() {
        return None;
    }
    let count = components(left)?.len();
    let equalities: Vec<Term> = (keyed(left).iter())
        .filter_map(|(key, value)| Some(equal(value, &component(right, key)?)))
        .collect();
    let same_keys = equalities.len() == count && left.args().len() == right.args().len();
    Some(if same_keys { Term::all(equalities) } else { Term::boolean(false) })
}

/// `left = right`. Every value of TLA+ is a set.
pub(super) fn equal_as_sets(left: &Term, right: &Term) -> Term {
    Op::And.of([inclusion(left, right), inclusion(right, left)])
}

/// A condition that implies `left = right`. The values of `fields` are compared on their own.
pub(super) fn equal_as_functions(left: &Term, right: &Term, fields: &[Name]) -> Term {
    let (left, right) = if components(left).is_some() { (right, left) } else { (left, right) };
    let agree_at = |key: &Term| equal(&at(left, key), &at(right, key));
    let (domain, agree) = match components(right) {
        Some(parts) => {
            (literal_domain(right), Term::all(parts.iter().map(|(key, _)| agree_at(key)).collect()))
        }
        None => {
            let domain = unary(Op::Domain, right);
            let agree = bounded(Op::ForallIn, &domain, |x| {
                let fields = fields.iter().map(|field| Term::string(field.clone()));
                let by_field = fields.map(|field| Op::And.of([equal(x, &field), agree_at(&field)]));
                Term::any(by_field.chain([agree_at(x)]).collect())
            });
            (domain, agree)
        }
    };
    let same_domain = equal(&unary(Op::Domain, left), &domain);
    Op::And.of([is_function(left), is_function(right), same_domain, agree])
}

/// The domain of a tuple or a record that is written out.
pub(super) fn literal_domain(function: &Term) -> Term {
    match function.op() {
        Some(Op::Tuple) => up_to(&Term::int(function.args().len())),
        _ => Op::SetEnum.of(keyed(function).into_iter().map(|(key, _)| key).collect::<Vec<_>>()),
    }
}

/// If `condition` holds, a term equals `[x \in domain |-> value]`.
pub(super) struct Graph {
    pub(super) condition: Term,
    pub(super) domain: Term,
    pub(super) value: Term,
}

/// The graph of a function that is built by an operator, with its value at `x`.
pub(super) fn graph(function: &Term, x: &Term) -> Option<Graph> {
    let length = |sequence: &Term| unary(Op::Len, sequence);
    let has_length = |sequence: &Term| member(&length(sequence), &Op::Nat.of([]));
    let plus = |left: &Term, right: &Term| binary(left, Op::Plus, right);
    let minus = |left: &Term, right: &Term| binary(left, Op::Minus, right);
    let joined = |first: &Term, rest: Term| {
        Op::If.of([binary(x, Op::LessEq, &length(first)), at(first, x), rest])
    };
    let one = &Term::int(1);
    let (condition, domain, value) = match (function.op()?, function.args()) {
        (Op::Function, [domain, value]) => (Term::boolean(true), domain.clone(), put(value, x)),
        (Op::Except, [f, key, value]) => {
            let value = Op::If.of([equal(x, key), value.clone(), at(f, x)]);
            (Term::boolean(true), unary(Op::Domain, f), value)
        }
        (Op::Append, [s, item]) => {
            (has_length(s), up_to(&plus(&length(s), one)), joined(s, item.clone()))
        }
        (Op::Concat, [s, t]) => (
            Op::And.of([has_length(s), has_length(t)]),
            up_to(&plus(&length(s), &length(t))),
            joined(s, at(t, &minus(x, &length(s)))),
        ),
        (Op::Tail, [s]) => (
            Op::And.of([has_length(s), binary(one, Op::LessEq, &length(s))]),
            up_to(&minus(&length(s), one)),
            at(s, &plus(x, one)),
        ),
        (Op::SubSeq, [s, first, last]) => (
            Op::And.of([member(first, &Op::Int.of([])), member(last, &Op::Int.of([]))]),
            up_to(&minus(&plus(one, last), first)),
            at(s, &minus(&plus(x, first), one)),
        ),
        _ => return None,
    };
    Some(Graph { condition, domain, value })
}

pub(super) fn builds_set(op: Op) -> bool {
    use Op::*;
    matches!(op, SetEnum | Filter | SetMap | PowerSet | BigUnion | Cup | Cap | SetMinus | Domain)
        || matches!(op, Booleans | Strings | FunctionSet | Product | RecordSet | Nat | Int)
        || matches!(op, Range | Seq)
}

pub(super) fn builds_function(op: Op) -> bool {
    use Op::*;
    matches!(op, Function | Except | Tuple | Record | Concat | Append | Tail | SubSeq)
}
