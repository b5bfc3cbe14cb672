//! The evaluator itself.

use tlapm_evaluator::{Completion, Evaluator, Value};

use crate::claims::{LAWS, UNSPECIFIED, claims};
use crate::models::some_model;
use crate::random::Random;

fn assert_truths(evaluator: &Evaluator, expected: Option<bool>, text: &str) {
    for claim in claims(text) {
        assert_eq!(evaluator.truth(&claim), expected, "{claim}");
        assert_eq!(evaluator.truth(&claim.negated()), expected.map(|it| !it), "~({claim})");
    }
}

#[test]
fn finite_expressions_have_their_values() {
    let truths = r#"
        (-7) \div 2 = -4 /\ (-7) % 2 = 1 /\ 2 ^ 10 = 1024
        SUBSET {1, 2} = {{}, {1}, {2}, {2, 1}}
        {x + y : x \in 1..2, y \in {10, 20}} = {11, 12, 21, 22}
        [1..2 -> {0, 1}] = {0, 1} \X {0, 1}
        [[a |-> <<1, 2>>] EXCEPT !.a[2] = @ + 1] = [a |-> <<1, 3>>]
        SubSeq(Append(<<1, 2>> \o <<3>>, 4), 2, 4) = Tail(<<0, 2, 3, 4>>)
        <<1, 2>> \in Seq(Nat) /\ <<1, -2>> \notin Seq(Nat) /\ [x \in {2} |-> 1] \notin Seq(Nat)
        4 \in {x \in Nat \ {0} : x % 2 = 0} /\ {1, 5} \subseteq Nat /\ Nat \cap {-1, 1} = {1}
        (CHOOSE x \in 1..9 : x * x = 49) = 7
        (CASE 1 > 2 -> 1 [] 1 < 2 -> 2 [] 2 < 3 -> 2 [] OTHER -> 3) = 2
        LET f[n \in 0..5] == IF n = 0 THEN 1 ELSE n * f[n - 1] IN f[5] = 120
        <<1 \div 0, 2>>[2] = 2 /\ (1 = "a" \/ TRUE) /\ 1 \in {"a", 1}
    "#;
    assert_truths(&Evaluator::default(), Some(true), truths);
}

#[test]
fn nothing_unspecified_is_guessed() {
    for claim in UNSPECIFIED.iter() {
        assert_eq!(Evaluator::default().truth(claim), None, "{claim}");
    }
    let unknown = r"
        LET f[n \in {0}] == 1 - f[n] IN f[0] = 1
        2 ^ 200 = 0
        \A n \in Nat : n >= 0
    ";
    assert_truths(&Evaluator::default(), None, unknown);
}

#[test]
fn stand_ins_refute_but_do_not_confirm() {
    let mut evaluator = Evaluator::default();
    evaluator.stand_ins.integers = (-1..=2).collect();
    assert_truths(&evaluator, Some(false), r"\A n \in Int : n >= 0");
    assert_truths(&evaluator, None, r"\A n \in Nat : n < 3");
    evaluator.stand_ins.exhaustive = true;
    assert_truths(&evaluator, Some(true), r"\A n \in Nat : n < 3 /\ n + 1 \in Nat");
}

#[test]
fn a_completion_settles_what_is_unspecified() {
    let mut evaluator = Evaluator::default();
    evaluator.completion = Some(Completion { unspecified: Value::Int(7), chooses_greatest: true });
    let truths = r#"
        1 # "a" /\ {} # <<>>
        <<>>[1] = 7 /\ 1 \div 0 = 7 /\ "a" + 1 = 7
        (CHOOSE x \in {1, 2} : TRUE) = 2 /\ (CASE TRUE -> 1 [] TRUE -> 2) = 2
    "#;
    assert_truths(&evaluator, Some(true), truths);
}

#[test]
fn no_law_is_false_in_any_model() {
    for (number, law) in (0..).zip(LAWS.iter()) {
        for seed in 3 * number..3 * (number + 1) {
            assert_ne!(some_model(&Random::new(seed)).truth(law), Some(false), "{law}");
        }
    }
}
