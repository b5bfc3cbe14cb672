//! `ENABLED`, `\cdot` and their pragmas.

use expect_test::expect;
use tlapm_analysis::Reading;

use crate::{check, check_with};

#[test]
fn expansion_binds_the_primes_that_definitions_hide() {
    check(
        r"EXTENDS TLAPS
          VARIABLES x, y
          Now == x = 0
          Step == Now /\ y' = x /\ Now'
          THEOREM ENABLED Step BY ExpandENABLED
          THEOREM Step => ENABLED Step BY ExpandENABLED, AutoUSE
          THEOREM (ENABLED (x' = y))' BY ExpandENABLED
          THEOREM ENABLED (x' = 1 /\ ENABLED (x' = 2)) BY ExpandENABLED
          THEOREM (x' = y) \cdot (Now /\ y' = y) BY ExpandCdot",
        expect![[r#"
            theorem: |- \E y_next : \E x_next : (x = 0 /\ y_next = x) /\ x_next = 0
            theorem: |- (x = 0 /\ y' = x) /\ x' = 0 => (\E y_next : \E x_next : (x = 0 /\ y_next = x) /\ x_next = 0)
            theorem: |- \E x_next : x_next = y'
            theorem: |- \E x_next : x_next = 1 /\ (\E x_next_1 : x_next_1 = 2)
            theorem: |- \E x_next : \E y_next : x_next = y /\ (x_next = 0 /\ y' = y_next)
        "#]],
    );
}

#[test]
fn expansion_leaves_alone_what_may_hide_a_prime() {
    check(
        r"EXTENDS TLAPS
          VARIABLE x
          RECURSIVE R(_)
          R(n) == x = n \/ R(n)
          THEOREM ASSUME NEW ACTION A PROVE ENABLED (A /\ x' = 1) BY ExpandENABLED
          THEOREM ASSUME NEW STATE s PROVE ENABLED (s' = 1) BY ExpandENABLED
          THEOREM ENABLED (R(1)' /\ x' = 1) BY ExpandENABLED
          THEOREM ENABLED (R(1) /\ x' = 1) BY ExpandENABLED",
        expect![[r#"
            theorem: |- ENABLED (A /\ x' = 1)
            theorem: |- ENABLED (s' = 1)
            theorem: |- ENABLED (R'(1) /\ x' = 1)
            theorem: |- \E x_next : R(1) /\ x_next = 1
        "#]],
    );
}

#[test]
fn the_axioms_use_an_action_fact_only_if_it_holds_for_every_next_state() {
    check_with(
        Reading::EnabledEliminated,
        r"EXTENDS TLAPS
          VARIABLE x
          A == x' = 1
          B == x' # 2
          THEOREM ASSUME x = 0 PROVE ENABLED A => ENABLED B
          <1>1. A => B
          <1>2. QED BY <1>1, ENABLEDaxioms
          THEOREM ASSUME x' = 0 PROVE ENABLED A => ENABLED B
          <1>1. A => B
          <1>2. QED BY <1>1, ENABLEDaxioms
          THEOREM ASSUME [][FALSE]_x PROVE ENABLED A => ENABLED B
          <1>1. A => B
          <1>2. QED BY <1>1, ENABLEDaxioms",
        expect![[r#"
            <1>2: x = 0, A => B |- A => B
              EnabledEliminated: x = 0, A => B, ~(\E x_next : ~(x_next = 1 => x_next # 2)) |- (\E x_next : x_next = 1) => (\E x_next : x_next # 2)
            <1>2: |- A => B
              EnabledEliminated: x' = 0, A => B |- (\E x_next : x_next = 1) => (\E x_next : x_next # 2)
            <1>2: |- A => B
              EnabledEliminated: [](FALSE \/ x' = x), A => B |- (\E x_next : x_next = 1) => (\E x_next : x_next # 2)
        "#]],
    );
}

/// Around the comparison `x'` is the actual next value, and within `ENABLED` it is any.
#[test]
fn the_axioms_compare_actions_only_under_what_speaks_of_this_state() {
    let compares_actions = |around: &str| {
        let units = format!(
            "EXTENDS TLAPS VARIABLE x A == x' = 1 B == x' = 2
             THEOREM {around} (ENABLED A => ENABLED B) BY ENABLEDaxioms"
        );
        crate::report_of(&units, &[]).contains("A => B")
    };
    assert!(compares_actions("x = 3 =>"));
    assert!(!compares_actions("x' = 3 =>"));
    assert!(compares_actions(r"\A a \in x :"));
    assert!(!compares_actions(r"\A a \in x' :"));
}
