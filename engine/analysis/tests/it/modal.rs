//! Priming, coalescing, and which facts temporal reasoning may use in every state.

use expect_test::expect;
use tlapm_analysis::testing::leaves;
use tlapm_logic::Origin;

use crate::{check, report_of, same_formula};

const MODULE: &str = r"EXTENDS Integers, TLAPS
    CONSTANTS c, S, K(_)
    VARIABLES x, y
    State(a) == x + a
    Later(a) == a'
    Pass(a) == Later(a)
    Apply(F(_), a) == F(a)
    Gives(F, G) == F => G
    Boxed == [](x = 0)";

#[test]
fn primes_go_down_to_variables_and_hidden_state_functions() {
    check(
        &format!(
            r"{MODULE}
              THEOREM (\A n \in y : K(n + c + x) = State(y))' OBVIOUS
              THEOREM [x' = 1]_<<x, <<y, c>>>> /\ <<x' = 1>>_State(c) OBVIOUS
              THEOREM Later(x + c) BY DEF Later"
        ),
        expect![[r#"
            theorem: |- \A n \in y' : K((n + c) + x') = State'(y')
            theorem: |- (x' = 1 \/ (x' = x /\ y' = y /\ c = c)) /\ (x' = 1 /\ State'(c) # State(c))
            theorem: |- x' + c
        "#]],
    );
}

/// The arguments through which equality can act on the hidden part of a formula.
fn open_arguments(formula: &str) -> Vec<String> {
    let leaf = leaves(&format!("{MODULE} THEOREM {formula} OBVIOUS")).remove(0);
    let is_coalesced =
        matches!(leaf.goal().as_symbol().map(|it| it.origin()), Some(Origin::Coalesced(_)));
    assert!(is_coalesced, "{formula}");
    leaf.goal().args().iter().map(ToString::to_string).collect()
}

#[test]
fn only_rigid_parts_are_arguments_of_a_modal_term() {
    assert_eq!(open_arguments("[](x = c + 1)"), ["c + 1"]);
    assert_eq!(open_arguments(r"<>(\E n \in S : x = n)"), ["S"]);
    assert_eq!(open_arguments("ENABLED (x' = K(y))"), [""; 0]);
    for hidden in ["Later(x)", "Pass(x)", "Apply(LAMBDA a : a', x)", "Apply(Later, x)"] {
        assert_eq!(open_arguments(hidden), [""; 0]);
    }
}

#[test]
fn a_modal_term_under_a_binder_depends_on_the_bound_name() {
    let leaves = leaves(&format!(r"{MODULE} THEOREM \A n : ENABLED (x' = n) BY ENABLED (x' = c)"));
    let (instance, general) = (leaves[0].goal(), &leaves[1].goal().args()[0]);
    assert_eq!(general.apply(instance.args()), *instance);
    assert!(!general.args()[0].is_closed());
}

#[test]
fn modal_terms_are_one_atom_only_if_they_are_alike() {
    let same = |left, right| same_formula(MODULE, left, right, "");
    assert!(same(r"[](\A a : a = x)", r"[](\A b : b = x)"));
    assert!(same("[][(x = 0)']_x", "[][x' = 0]_<<x>>"));
    assert!(!same("[](x = 0)", "[](y = 0)"));
    assert!(!same("[](x = 0)", "<>(x = 0)"));
    assert!(!same(r"[](x \in x \X x \X x)", r"[](x \in x \X (x \X x))"));
    assert!(!same(r"[](\A a : a = x)", r"[](\A a : c = x)"));
    assert!(!same("WF_x(x' = 1)", "SF_x(x' = 1)"));
}

/// Whether a step proved after this one may be used under `[]`.
fn leaves_always(step: &str) -> bool {
    let units = format!("{MODULE} THEOREM TRUE <1> {step}\n<1>1. y = 1 <1>2. QED BY <1>1, PTL");
    let report = report_of(&units, &[]);
    let leaf = report.lines().last().expect("a leaf");
    assert!(leaf.contains("y = 1"), "{report}");
    leaf.contains("[](y = 1)")
}

#[test]
fn always_is_earned() {
    let assuming = |assumption| leaves_always(&format!("SUFFICES ASSUME {assumption} PROVE TRUE"));
    for stable in [
        "c = 1",
        r"NEW n \in S",
        "Boxed",
        r"Boxed \/ <>[](x = 1)",
        "(x = 0) ~> (x = 1)",
        r"\A n \in S : WF_x(x' = n) /\ SF_x(x' = n)",
        "c = 1 => Boxed",
    ] {
        assert!(assuming(stable), "{stable}");
    }
    for fleeting in [
        "x = 0",
        "State(1)",
        r"NEW n \in x",
        "~Boxed",
        "<>(x = 0)",
        "Boxed => [](x = 1)",
        "Gives(Boxed, Boxed)",
        r"\E n \in y : [](x = n)",
        r"x = 0 /\ Boxed",
        "ASSUME Boxed PROVE [](x = 1)",
    ] {
        assert!(!assuming(fleeting), "{fleeting}");
    }
    assert!(leaves_always("PICK n : n = c"));
    assert!(!leaves_always("PICK n : n = x"));
    assert!(!leaves_always("HAVE x = 0"));
}

#[test]
fn an_assumption_holds_now_and_what_it_proves_does_too() {
    check(
        &format!(
            "{MODULE}
             THEOREM Valid == x = x
             THEOREM x' = 1
             <1>1. CASE x = 0
               <2>1. y = 0
               <2>2. QED BY <1>1, <2>1, Valid, PTL
             <1>2. QED BY <1>1, PTL"
        ),
        expect![[r#"
            <2>2: x = 0, y = 0, [](x = x) |- (x = 1)'
            <1>2: [](x = 0 => (x = 1)') |- (x = 1)'
        "#]],
    );
}

#[test]
fn the_temporal_skeleton() {
    check(
        &format!(
            "{MODULE}
             THEOREM WF_x(State(1)') /\\ c = 1 => ((x = 0) ~> (y = 0)) BY PTL"
        ),
        expect![[r#"
            theorem: [](c = 1 <=> (c = 1)') |- ([]<>(~(ENABLED (State'(1) /\ x' # x))) \/ []<>(State(1)' /\ ~x' = x)) /\ c = 1 => [](x = 0 => <>(y = 0))
        "#]],
    );
}

#[test]
fn a_fact_about_every_state_function_is_matched_with_the_goal() {
    check(
        "VARIABLE x
         THEOREM Rule == ASSUME NEW STATE s, s' = s PROVE UNCHANGED {s}
         THEOREM UNCHANGED {x} BY Rule
         THEOREM Rigid == ASSUME NEW k PROVE k' = k
         THEOREM x' = x BY Rigid
         THEOREM Low == ASSUME NEW STATE s PROVE s => [](s \\/ TRUE)
         THEOREM []x => []([]x \\/ TRUE) BY Low",
        expect![[r#"
            theorem: \A s : s' = s => UNCHANGED {s}, x' = x => {x'} = {x}, \A s : s = s => {s} = {s} |- {x'} = {x}
            theorem: \A k : k = k |- x' = x
            theorem: \A s : s => [](s \/ TRUE), \A s : s => [](s \/ TRUE) |- []x => []([]x \/ TRUE)
        "#]],
    );
}

#[test]
fn a_new_variable_under_enabled_stands_for_another_variable_only() {
    let gets_instance = |value: &str| {
        let units = format!(
            "VARIABLES x, y
             THEOREM Free == ASSUME NEW VARIABLE v PROVE ENABLED (v' = 1 /\\ x' = 2)
             THEOREM ENABLED ({value}' = 1 /\\ x' = 2) BY Free"
        );
        let leaf = leaves(&units).remove(0);
        assert!(leaf.facts().len() <= 2, "{leaf}");
        leaf.facts().contains(leaf.goal())
    };
    assert!(gets_instance("y"));
    assert!(!gets_instance("x"));
    assert!(!gets_instance("{y}"));
}

#[test]
fn modalities_move_only_into_what_they_commute_with() {
    let commutes = |left: &str, right: &str| {
        let units = format!("{MODULE} THEOREM ({left}) <=> ({right}) OBVIOUS");
        let report = report_of(&units, &[tlapm_analysis::Reading::ModalitiesInside]);
        let goal = report.split_once("ModalitiesInside: |- ").map(|(_, goal)| goal.trim());
        goal.and_then(|goal| goal.split_once(" <=> ")).is_some_and(|(left, right)| left == right)
    };
    assert!(commutes(r"[](\A a \in S : x = a /\ y)", r"\A a \in S : [](x = a) /\ []y"));
    assert!(commutes(r"<>(\E a : x = a \/ y)", r"\E a : <>(x = a) \/ <>y"));
    assert!(!commutes(r"[](\A a \in y : x = a /\ y)", r"\A a \in y : [](x = a /\ y)"));
    assert!(!commutes(r"[](\E a : x = a /\ y)", r"\E a : [](x = a /\ y)"));
    assert!(!commutes(r"<>(\A a : x = a \/ y)", r"\A a : <>(x = a \/ y)"));
}
