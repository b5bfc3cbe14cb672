//! Each rule and axiom, on small operands of every kind, against the independent evaluator.

use tlapm_evaluator::{Completion, Evaluator, Value};
use tlapm_logic::{Op, Term};

use super::axioms::{self, Axiom};
use super::notation::*;
use super::rules;

fn values() -> Vec<Term> {
    let (int, text) = (|n: i32| Term::int(n), |text: &str| Term::string(text));
    vec![
        int(-1),
        int(0),
        int(1),
        int(2),
        int(3),
        text("a"),
        Term::boolean(true),
        Op::SetEnum.of([]),
        Op::SetEnum.of([int(1)]),
        Op::SetEnum.of([int(1), int(2)]),
        Op::SetEnum.of([Op::SetEnum.of([int(1)]), Op::SetEnum.of([int(2)])]),
        Op::Tuple.of([]),
        Op::Tuple.of([int(2)]),
        Op::Tuple.of([int(1), int(2)]),
        Op::Tuple.of([int(2), int(1), int(3)]),
        Op::Record.of([text("a"), int(1)]),
        Op::Record.of([text("a"), int(1), text("b"), int(2)]),
        bounded(Op::Function, &Op::SetEnum.of([int(0), int(1)]), |_| int(1)),
    ]
}

/// Every operator that has rules or axioms, applied to some of the values in all ways.
fn built_terms() -> Vec<Term> {
    use Op::*;
    let values = values();
    let mut terms = vec![Booleans.of([]), Nat.of([]), Int.of([])];
    let small = |x: &Term| member(x, &up_to(&Term::int(1)));
    for a in &values {
        terms.extend([PowerSet, BigUnion, Seq, Tail, Tuple, SetEnum].map(|op| unary(op, a)));
        terms.extend([Filter, SetMap, Function].map(|op| bounded(op, a, small)));
        terms.push(Choose.of([lambda(member(&Term::bound(0), a))]));
        terms.push(RecordSet.of([Term::string("a"), a.clone()]));
        terms.push(Record.of([Term::string("a"), a.clone()]));
        for b in &values {
            let ops = [Cup, Cap, SetMinus, Range, FunctionSet, Product, Append, Concat];
            terms.extend(ops.map(|op| binary(a, op, b)));
        }
        for (b, c) in [(1, 2), (2, 2), (0, 1), (3, 1), (2, 3)] {
            let operands = [a.clone(), Term::int(b), Term::int(c)];
            terms.extend([Except, SubSeq].map(|op| op.of(operands.clone())));
        }
        for guard in [true, false].map(Term::boolean) {
            terms.push(Case.of([guard.clone(), Term::int(1), a.clone(), Term::int(2)]));
            terms.push(Case.of([guard, Term::int(1), a.clone(), Term::int(2), Term::int(3)]));
        }
    }
    terms
}

/// Two of the models that TLA+ permits.
fn models() -> [Evaluator; 2] {
    [(Value::Atom(0), false), (Value::set([]), true)].map(|(unspecified, chooses_greatest)| {
        let mut model = Evaluator::default();
        model.stand_ins.values = values().iter().map(|value| model.value(value)).collect();
        model.stand_ins.integers = (-1..=4).collect();
        model.completion = Some(Completion { unspecified, chooses_greatest });
        model
            .define_native(&IS_FUNCTION, |args| Value::Bool(matches!(args[0], Value::Function(_))));
        let size = bounded(Op::Filter, &binary(&Term::int(0), Op::Range, &Term::int(9)), |n| {
            equal(&Term::bound(2), &up_to(n))
        });
        model.define(&EXTENT, lambda(Op::Choose.of([lambda(member(&Term::bound(0), &size))])));
        model
    })
}

fn bind(variable: &Term, body: &Term) -> Term {
    body.bind(variable.as_symbol().unwrap())
}

fn closed(axiom: Axiom) -> Term {
    let body = (axiom.integers.iter())
        .fold(axiom.body, |body, n| Op::ForallIn.of([Op::Int.of([]), bind(n, &body)]));
    axiom.variables.iter().fold(body, |body, x| Op::Forall.of([bind(x, &body)]))
}

fn refuted(claims: &[Term]) -> Option<&Term> {
    let models = models();
    claims.iter().find(|claim| models.iter().any(|model| model.truth(claim) == Some(false)))
}

/// The axioms of `described`, said of `actual`.
fn axioms_said_of(described: &Term, actual: &Term) -> Vec<Term> {
    let this = unknown();
    let axioms =
        axioms::of(described, &this, true).into_iter().chain(axioms::of_subset(described, &this));
    axioms.map(|axiom| put(&bind(&this, &closed(axiom)), actual)).collect()
}

#[test]
fn every_axiom_holds() {
    let mut claims: Vec<Term> = built_terms().iter().flat_map(|t| axioms_said_of(t, t)).collect();
    claims.extend(axioms::of_extent().map(closed));
    assert_eq!(refuted(&claims), None);
}

#[test]
fn the_axioms_of_an_operator_fail_for_its_other_results() {
    let terms = built_terms();
    for group in terms.iter().filter_map(Term::op).collect::<std::collections::BTreeSet<_>>() {
        let alike: Vec<&Term> = terms.iter().filter(|term| term.is(group)).collect();
        let is_caught = alike.iter().rev().any(|term| {
            let mut others = alike.iter().copied().take(18).chain(&terms[..3]);
            others.any(|other| refuted(&axioms_said_of(term, other)).is_some())
        });
        assert!(is_caught, "{group:?}");
    }
}

#[test]
fn quantifiers_by_cases_keep_their_meaning() {
    let mut claims = Vec::new();
    let predicate = lambda(member(&Term::bound(0), &Op::SetEnum.of(&values()[2..16])));
    for set in built_terms() {
        for quantifier in [Op::ForallIn, Op::ExistsIn] {
            let original = quantifier.of([set.clone(), predicate.clone()]);
            let cases = rules::by_cases(quantifier, &set, &predicate)
                .or_else(|| rules::by_fields(&original));
            claims.extend(cases.map(|cases| Op::Equiv.of([original, cases])));
        }
        if rules::has_only_integers(&set) {
            claims.push(rules::inclusion(&set, &Op::Int.of([])));
        }
    }
    assert!(claims.len() > 1_000);
    assert_eq!(refuted(&claims), None);
}

#[test]
fn reasons_for_equality_imply_it() {
    let mut claims = Vec::new();
    for left in &values() {
        for right in &values() {
            let same = equal(left, right);
            claims
                .push(implies(rules::equal_as_functions(left, right, &["a".into()]), same.clone()));
            if left.is(Op::SetEnum) && right.is(Op::SetEnum) {
                claims.push(Op::Equiv.of([rules::equal_as_sets(left, right), same.clone()]));
            }
            let by_components = rules::equal_by_components(left, right);
            claims.extend(by_components.map(|meaning| Op::Equiv.of([meaning, same])));
        }
    }
    assert_eq!(refuted(&claims), None);
}

#[test]
fn regrouped_sets_are_equal() {
    let sets = &values()[7..11];
    let mut terms = vec![Op::SetEnum.of(&values()[1..4])];
    for (a, b) in sets.iter().flat_map(|a| sets.iter().map(move |b| (a, b))) {
        let [one, other] = [a, b].map(|set| unary(Op::SetEnum, set));
        terms.push(binary(a, Op::Cup, &binary(b, Op::Cup, &sets[1])));
        terms.extend([&one, &binary(&one, Op::Cup, &other)].map(|sets| unary(Op::BigUnion, sets)));
    }
    for term in terms {
        let same = equal(&term, &rules::regrouped(&term).unwrap());
        assert_eq!(models()[0].truth(&same), Some(true), "{same}");
    }
}
