//! The proof rules, and what is usable where.

use expect_test::expect;
use tlapm_analysis::Reading;

use crate::{check, check_with, report_of};

#[test]
fn the_leaf_that_the_paper_prints_for_cantor() {
    let report = report_of(
        r"THEOREM \A S : \A f \in [S -> SUBSET S] : \E A \in SUBSET S : \A x \in S : f[x] # A
          <1>1. ASSUME NEW S, NEW f \in [S -> SUBSET S] PROVE \E A \in SUBSET S : \A x \in S : f[x] # A
            <2>1. DEFINE T == {z \in S : z \notin f[z]}
            <2>2. \A x \in S : f[x] # T
              <3>1. ASSUME NEW x \in S PROVE f[x] # T
                <4>1. CASE x \in T OBVIOUS
                <4>3. QED
              <3>2. QED
            <2>3. QED
          <1>2. QED",
        &[Reading::Paper],
    );
    let diagonal = r"{z \in S : z \notin f[z]}";
    let domains = r"f \in [S -> SUBSET S], x \in S";
    assert_eq!(
        report,
        format!(
            "<4>1: {domains} |- f[x] # {diagonal}\n  \
             Paper: {domains}, x \\in {diagonal} |- f[x] # {diagonal}\n"
        )
    );
}

#[test]
fn units_of_a_module_are_hidden_until_cited() {
    check(
        "CONSTANTS P, Q, R
         ASSUME P
         ASSUME Named == Q
         D == R
         THEOREM First == D OBVIOUS
         THEOREM D BY Named, P, First DEF D
         USE Named DEF D
         THEOREM D OBVIOUS
         HIDE Named DEF D
         THEOREM D OBVIOUS",
        expect![[r#"
            theorem: |- D
            theorem: Q, P, R |- R
            theorem: Q |- R
            theorem: |- D
        "#]],
    );
}

#[test]
fn a_step_name_means_its_assumptions_inside_and_its_assertion_after() {
    check(
        r"CONSTANTS P(_), S, Q
          THEOREM T == ASSUME Q PROVE FALSE
          <1>1. ASSUME NEW x \in S, P(x) PROVE FALSE
            <2>1. TRUE OBVIOUS
            <2>2. QED BY <1>1, T
          <1> P(0) OBVIOUS
          <1>2. QED BY <1>1",
        expect![[r#"
            <2>1: Q, x \in S |- TRUE
            <2>2: Q, x \in S, P(x) |- FALSE
            <1>: Q |- P(0)
            <1>2: Q, P(0), \A x \in S : P(x) => FALSE |- FALSE
        "#]],
    );
}

#[test]
fn a_cited_expression_needs_proof_unless_it_is_known() {
    check(
        r"CONSTANTS P(_), S, Q
          THEOREM Q
          <1>1. \A a \in S : P(a)
          <1>2. QED BY \A b \in S : P(b), \E b \in S : P(b)",
        expect![[r#"
            <1>2: \A b \in S : P(b) |- \E b \in S : P(b)
            <1>2: \A b \in S : P(b), \E b \in S : P(b) |- Q
        "#]],
    );
}

#[test]
fn a_theorem_does_not_know_itself_or_later_ones() {
    check(
        "CONSTANT P THEOREM P BY P THEOREM P",
        expect![[r#"
        theorem: |- P
        theorem: P |- P
    "#]],
    );
}

#[test]
fn only_keeps_the_domains() {
    check(
        r"CONSTANTS P, Q, R, S
          THEOREM ASSUME NEW x \in S, P, Q PROVE R
          <1>1. R BY ONLY Q
          <1> USE ONLY P
          <1> QED OBVIOUS",
        expect![[r#"
            <1>1: x \in S, Q |- R
            <1>: x \in S, P |- R
        "#]],
    );
}

#[test]
fn local_definitions_are_usable_until_hidden() {
    check(
        "CONSTANTS P, Q
         THEOREM TRUE
         <1> DEFINE D == LET E == P IN E /\\ Q
         <1>1. D OBVIOUS
         <1> HIDE DEF D
         <1>2. D OBVIOUS
         <1>3. D BY DEF D
         <1> QED",
        expect![[r#"
            <1>1: |- P /\ Q
            <1>2: |- D
            <1>3: |- P /\ Q
        "#]],
    );
}

#[test]
fn suffices_case_and_pick() {
    check_with(
        Reading::Paper,
        r"CONSTANTS P(_), Q, S
          THEOREM Q
          <1>1. SUFFICES ASSUME NEW x \in S, P(x) PROVE FALSE OBVIOUS
          <1>2. CASE x = 0 BY <1>2
          <1>3. PICK y \in S, <<a, b>> \in x : P(y) BY <1>1
          <1>4. QED BY <1>2, <1>3",
        expect![[r#"
            <1>1: \A x \in S : P(x) => FALSE |- Q
            <1>2: x \in S, x = 0 |- FALSE
              Paper: x \in S, x = 0, P(x) |- FALSE
            <1>3: x \in S, P(x) |- \E y \in S : \E a : \E b : <<a, b>> \in x /\ P(y)
            <1>4: x \in S, y \in S, <<a, b>> \in x, x = 0 => FALSE, P(y) |- FALSE
              Paper: x \in S, y \in S, <<a, b>> \in x, x = 0 => FALSE, P(y), P(x) |- FALSE
        "#]],
    );
}

#[test]
fn take_have_and_witness_with_their_side_conditions() {
    check(
        r"CONSTANTS P(_), Q(_, _), S, T, w
          Goal == \A x \in S : \A y : P(x) => \E z \in S : Q(y, z)
          THEOREM Goal
          <1> USE DEF Goal
          <1> TAKE u \in T
          <1> TAKE v
          <1> HAVE P(v)
          <1> WITNESS w \in T
          <1> QED OBVIOUS
          THEOREM \A <<x, y>> \in S : \E z \in T : Q(x, z)
          <1> TAKE <<a, b>> \in S
          <1> WITNESS b
          <1> QED OBVIOUS",
        expect![[r#"
            <1>: |- S \subseteq T
            <1>: u \in T, P(u) |- P(v)
            <1>: u \in T, P(v) |- T \subseteq S
            <1>: u \in T, P(v) |- w \in T
            <1>: u \in T, P(v), w \in T |- Q(v, w)
            <1>: <<a, b>> \in S |- b \in T /\ Q(a, b)
        "#]],
    );
}

#[test]
fn a_goal_of_another_shape_fails_that_step_only() {
    check(
        r"CONSTANTS P, S
          Hidden == P /\ \A x : P
          THEOREM Hidden
          <1>1. TAKE x
          <1>2. HAVE P
          <1>3. WITNESS x
          <1>4. x = x OBVIOUS
          <1> QED",
        expect![[r#"
            <1>1 fails: TAKE needs a goal `\A x : P`, but the goal is
            Hidden
            <1>2 fails: HAVE needs a goal `A => B`, but the goal is
            Hidden
            <1>3 fails: WITNESS needs a goal `\E x : P` or `\E x \in S : P`, but the goal is
            Hidden
            <1>4: |- x = x
        "#]],
    );
}

#[test]
fn a_witness_that_changes_stays_out_of_primes() {
    check(
        r"VARIABLE x
          THEOREM \E c : c = x /\ c' = x'
          <1> WITNESS x
          <1> QED OBVIOUS
          THEOREM (\E c : c = x)'
          <1> WITNESS x'
          <1> QED OBVIOUS
          THEOREM \E c : c = x'
          <1> WITNESS x'
          <1> QED OBVIOUS",
        expect![[r#"
            <1>: |- \E value : value = x /\ (value = x /\ value = x')
            <1>: |- \E value : value = x' /\ value = x'
            <1>: |- x' = x'
        "#]],
    );
}

#[test]
fn the_negated_goal_serves_cited_facts_unless_the_proof_is_about_time() {
    let proof = |qed| format!("EXTENDS TLAPS CONSTANT Q THEOREM Q <1>1. ~Q BY ~Q <1>2. QED {qed}");
    assert!(report_of(&proof("OMITTED"), &[Reading::Paper]).contains("Paper: ~Q |- ~Q"));
    for qed in ["BY PTL", "BY []TRUE", "BY ENABLED (Q')", "BY ENABLEDaxioms", "BY Lambdify"] {
        assert!(!report_of(&proof(qed), &[Reading::Paper]).contains("Paper"), "{qed}");
    }
}

#[test]
fn a_pragma_comment_removes_no_obligation() {
    check(
        r#"Fast == TRUE (*{ by (prover:"zenon") }*)
           Cheat == FALSE (*{ by (prover:"zenon") }*)
           THEOREM FALSE BY Fast, Cheat"#,
        expect![[r#"
            theorem: |- Cheat
            theorem: Cheat |- FALSE
        "#]],
    );
}

#[test]
fn an_error_in_one_step_leaves_the_others_checkable() {
    check(
        r"CONSTANTS P, Q
          THEOREM P
          <1>1. P /\ OBVIOUS
          <1>2. Q OBVIOUS
          <1>3. Typo
            <2>1. Q => Q OBVIOUS
            <2>2. QED OBVIOUS
          <1>4. Q BY <1>1
          <1>5. QED BY <1>2",
        expect![[r#"
            3:22 syntax: expected an expression, found `OBVIOUS`
            5:17 unknown-name: `Typo` is not defined
            <1>1 is damaged
            <1>3 is damaged
            <2>2 is damaged
            <1>4 is damaged
            <1>2: |- Q
            <2>1: |- Q => Q
            <1>5: Q |- P
        "#]],
    );
}

#[test]
fn module_names_cite_all_facts_and_definitions() {
    check(
        "CONSTANTS P, Q
         D == Q
         ASSUME P
         THEOREM D
         THEOREM FALSE BY MODULE Test DEF MODULE Test",
        expect![[r#"
            theorem: P, Q |- FALSE
        "#]],
    );
}

#[test]
fn the_names_of_a_nested_sequent_stay_in_it() {
    check(
        "THEOREM ASSUME ASSUME NEW a PROVE a = a, NEW a, NEW b PROVE a = b BY b = b",
        expect![[r#"
            theorem: \A a : a = a |- b = b
            theorem: \A a : a = a, b = b |- a = b
        "#]],
    );
}

#[test]
fn the_function_operators_of_tlc_need_no_def() {
    let of = |units: &str| report_of(&format!("{units} THEOREM 1 :> 2 OBVIOUS"), &[]);
    assert!(of("EXTENDS TLC").contains("|-> 2]"));
    assert_eq!(of("a :> b == [x \\in {a} |-> b]"), "theorem: |- 1 :> 2\n");
}

#[test]
fn a_hidden_definition_is_opened_to_take_from_it() {
    let units =
        r"CONSTANTS S, P(_) All == \A a \in S : P(a) THEOREM All <1> TAKE b \in S <1> QED OBVIOUS";
    assert_eq!(report_of(units, &[]), "<1>: b \\in S |- P(b)\n");
}

#[test]
fn a_fact_is_known_under_a_usable_name() {
    let needs_proof = |step, by| {
        let units = format!(
            "CONSTANTS P, Q D == P /\\ Q E == P /\\ Q THEOREM P <1>1. {step} <1> QED BY {by}"
        );
        report_of(&units, &[]).lines().count() > 1
    };
    assert!(!needs_proof(r"P /\ Q", "D DEF D"));
    assert!(!needs_proof("D", r"P /\ Q DEF D"));
    assert!(!needs_proof("D", "E DEF D, E"));
    assert!(needs_proof("D", "E DEF E"));
    assert!(needs_proof(r"P \/ Q", "D DEF D"));
}

#[test]
fn the_laws_of_select_seq_come_with_the_built_in_operator_only() {
    let has_laws =
        |units: &str| report_of(units, &[Reading::SelectSeqLaws]).contains("SelectSeqLaws");
    let theorem = "CONSTANT P(_) THEOREM SelectSeq(<<>>, P) = <<>>";
    assert!(has_laws(&format!("EXTENDS Sequences {theorem} OBVIOUS")));
    assert!(!has_laws(&format!("EXTENDS Sequences {theorem} BY DEF SelectSeq")));
    assert!(!has_laws(&format!("SelectSeq(s, T(_)) == 1 {theorem} OBVIOUS")));
}
