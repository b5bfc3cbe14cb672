//! `INSTANCE` in all its forms.

use expect_test::expect;

use crate::{check, same_formula};

const INNER: &str = r"EXTENDS Naturals, TLAPS
    VARIABLES z, w
    ---- MODULE Inner ----
    CONSTANTS N, F(_)
    VARIABLES x, y
    ASSUME Positive == N > 0
    Two == 2
    Size == F(N)
    Step == x' = N /\ y' = Two
    Can == ENABLED Step
    Fair == WF_x(Step)
    With(A) == ENABLED (A /\ x' = 1)
    Both == With(y' = 2)
    THEOREM Big == Size > 0
    ====
    Id(a) == a
    Apart == INSTANCE Inner WITH N <- 1, F <- Id, x <- z, y <- w
    Merged == INSTANCE Inner WITH N <- 1, F <- Id, x <- z, y <- z
    Other(n) == INSTANCE Inner WITH N <- n, F <- LAMBDA a : a + n, x <- z, y <- w";

#[test]
fn a_definition_is_known_by_the_part_of_the_substitution_that_touches_it() {
    let same = |left, right| same_formula(INNER, left, right, "");
    assert!(same("Apart!Two", "Other(5)!Two"));
    assert!(same("Apart!Size", "Merged!Size"));
    assert!(!same("Apart!Step", "Merged!Step"));
    assert!(!same("Other(1)!Size", "Other(2)!Size"));
}

#[test]
fn substitution_enters_enabled_only_if_it_renames() {
    let same = |left, right, definitions| same_formula(INNER, left, right, definitions);
    assert!(same("Apart!Can", "ENABLED Apart!Step", "DEF Apart!Can"));
    assert!(same("Apart!Fair", "WF_z(Apart!Step)", "DEF Apart!Fair"));
    assert!(!same("Merged!Can", "ENABLED Merged!Step", "DEF Merged!Can, Merged!Step"));
    assert!(!same("Merged!Fair", "WF_z(Merged!Step)", "DEF Merged!Fair, Merged!Step"));
}

#[test]
fn variables_are_bound_before_they_are_replaced() {
    check(
        &format!(
            "{INNER}
             THEOREM Merged!Can BY ExpandENABLED DEF Merged!Can
             THEOREM Merged!Both BY ExpandENABLED DEF Merged!Both
             THEOREM Apart!With(TRUE) BY DEF Apart!With
             Wrap(A) == Apart!With(A)
             THEOREM Wrap(z' = 2) BY DEF Wrap, Apart!With"
        ),
        expect![[r#"
            theorem: |- \E x_next : \E y_next : x_next = 1 /\ y_next = Two
            theorem: |- \E y_next : \E x_next : y_next = 2 /\ x_next = 1
            theorem: |- ENABLED (TRUE /\ z' = 1)
            theorem: |- Apart!With(z' = 2)
        "#]],
    );
}

#[test]
fn an_instantiated_theorem_owes_the_assumptions() {
    check(
        &format!(
            "{INNER}
             THEOREM FALSE BY Other(0)!Big DEF Other!Size
             THEOREM FALSE BY Other(0)!Positive"
        ),
        expect![[r#"
            theorem: 0 < 0 => 0 < 0 + 0 |- FALSE
            theorem: |- 0 < 0
            theorem: 0 < 0 |- FALSE
        "#]],
    );
}

#[test]
fn an_assumption_is_owed_even_by_a_module_without_parameters() {
    check(
        "---- MODULE Inner ----
         ASSUME FALSE
         THEOREM Wrong == 1 = 2
         ====
         INSTANCE Inner
         THEOREM 1 = 2 BY Wrong",
        expect![[r#"
            theorem: FALSE => 1 = 2 |- 1 = 2
        "#]],
    );
}

#[test]
fn instances_compose_and_stand_in_lets_and_proofs() {
    check(
        r"---- MODULE Base ----
          CONSTANT a
          Value == <<a>>
          ====
          ---- MODULE Middle ----
          CONSTANT b
          B(p) == INSTANCE Base WITH a <- {b, p}
          ====
          M(q) == INSTANCE Middle WITH b <- q
          THEOREM M(1)!B(2)!Value BY DEF M!B!Value
          THEOREM \A a : LET L == INSTANCE Base IN L!Value = L!Value!1 OBVIOUS
          THEOREM ASSUME NEW a PROVE TRUE
          <1> INSTANCE Base
          <1> P == INSTANCE Base WITH a <- {a}
          <1>1. Value = P!Value BY DEF Value, P!Value
          <1> QED",
        expect![[r#"
            theorem: |- <<{1, 2}>>
            theorem: |- \A a : <<a>> = a
            <1>1: |- <<a>> = <<{a}>>
        "#]],
    );
}

#[test]
fn a_constant_module_takes_any_level_and_another_does_not() {
    check(
        "VARIABLE v
         ---- MODULE Pure ----
         CONSTANT c
         Set == {c}
         ====
         ---- MODULE Primed ----
         CONSTANT c
         THEOREM Fixed == c' = c
         ====
         P == INSTANCE Pure WITH c <- v
         THEOREM P!Set' = P!Set BY DEF P!Set
         THEOREM P!Set' = P!Set OBVIOUS
         Bad == INSTANCE Primed WITH c <- v
         Later(p) == INSTANCE Primed WITH c <- p
         THEOREM v' = v BY Later(v)!Fixed",
        expect![[r#"
            13:43 level: the replacement for `c` must be constant, and this is an expression with variables
            15:28 level: argument 1 of `Later!Fixed` must be constant, and this is an expression with variables
            theorem: |- {v'} = {v}
            theorem: |- P!Set' = P!Set
            theorem is damaged
        "#]],
    );
}

#[test]
fn recursive_operators_are_opaque_but_keep_their_level_and_parameters() {
    check(
        r"VARIABLE v
          ---- MODULE Inner ----
          CONSTANT c
          RECURSIVE Even(_), Odd(_)
          Even(n) == Odd(n)
          Odd(n) == n = c \/ Even(n)
          ====
          I == INSTANCE Inner WITH c <- v
          J == INSTANCE Inner WITH c <- 0
          THEOREM I!Even(1)' = J!Even(1)' BY DEF I!Even, J!Even
          Count(k) == LET RECURSIVE Down(_) Down(n) == {k, Down(n)} IN Down(0)
          THEOREM Count(1) # Count(2) BY DEF Count",
        expect![[r#"
            theorem: |- I!Even'(1) = J!Even(1)
            theorem: |- RECURSIVE(0, LAMBDA Down(_), n : {1, Down(n)}, 0) # RECURSIVE(0, LAMBDA Down(_), n : {2, Down(n)}, 0)
        "#]],
    );
}

#[test]
fn a_parameter_is_not_captured_by_an_instance_that_is_opened_early() {
    let report = crate::report_of(
        &format!(
            "{INNER}
             InLet(A) == LET J == INSTANCE Inner WITH N <- 1, F <- Id, x <- z, y <- w IN J!With(A)
             Selected(A) == Apart!With(A)!:
             THEOREM InLet(z' = 2) BY DEF InLet"
        ),
        &[],
    );
    assert!(report.contains(" unsupported: "), "{report}");
    assert!(report.ends_with("theorem: |- J!With(z' = 2)\n"), "{report}");
}
