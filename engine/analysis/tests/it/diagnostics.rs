//! Each rule of scoping, arity and level, beside the nearest thing that it allows.

use expect_test::expect;

use crate::{check, report_of};

#[track_caller]
fn assert_rule(code: &str, refused: &str, allowed: &str) {
    let report = |units| report_of(&format!("VARIABLE v CONSTANT c\n{units}"), &[]);
    let (refused, allowed) = (report(refused), report(allowed));
    assert!(refused.contains(&format!(" {code}: ")), "no {code} in: {refused}");
    let is_diagnostic = |line: &str| line.starts_with(|first: char| first.is_ascii_digit());
    assert!(!allowed.lines().any(is_diagnostic), "{allowed}");
}

#[test]
fn scoping() {
    assert_rule("unknown-name", "A == B B == 1", "B == 1 A == B");
    assert_rule("unknown-name", "f == [x \\in c |-> f[x]]", "f[x \\in c] == f[x]");
    assert_rule(
        "unknown-name",
        r"A == \A x \in c, y \in x : y",
        r"A == \A x \in c : \A y \in x : y",
    );
    assert_rule("redefined", r"A == \A v : v", r"A == (\A x : x) /\ (\A x : x)");
    assert_rule("redefined", "A == 1 A == 2", "A == 1 B == 2");
    assert_rule("redefined", "TRUE == 1", "True == 1");
    assert_rule(
        "redefined",
        "THEOREM c <1>1. c <1>1. c <1> QED",
        "THEOREM c <1>1. c <1>2. c <1> QED",
    );
    assert_rule(
        "unknown-step",
        "THEOREM c <1>1. c <2>1. QED <1> QED BY <2>1",
        "THEOREM c <1>1. c <1> QED BY <*>1",
    );
    assert_rule("named-implicit-level", "THEOREM c <*>a. QED", "THEOREM c <*> QED");
    assert_rule("repeated-field", "A == [a |-> 1, a |-> 2]", "A == [a |-> 1, b |-> 2]");
    assert_rule("misplaced-at", "A == [c EXCEPT ![@] = 1]", "A == [c EXCEPT ![1] = @]");
    assert_rule("not-a-definition", "USE DEF c", "A == 1 USE DEF A");
    assert_rule("not-a-fact", "A == 1 HIDE A", "A == 1 HIDE DEF A");
    assert_rule(
        "sequent-as-value",
        "THEOREM T == ASSUME c PROVE c A == T",
        "THEOREM T == c A == T",
    );
    assert_rule(
        "step-as-value",
        "THEOREM c <1>1. CASE c <1>2. {<1>1} <1> QED",
        "THEOREM c <1>1. c <1>2. {<1>1} <1> QED",
    );
}

#[test]
fn arity() {
    assert_rule("arity", "F(a) == a A == F", "F(a) == a A == F(1)");
    assert_rule(
        "arity",
        "F(G(_)) == 1 A == F(LAMBDA a, b : a)",
        "F(G(_)) == 1 A == F(LAMBDA a : a)",
    );
    assert_rule("arity", "F(G(_)) == 1 A == F(F)", "F(G(_)) == 1 A == F(SUBSET)");
    assert_rule("operator-as-value", "F(a) == a A == F(LAMBDA a : a)", "F(a) == a A == F(c)");
    assert_rule("function-arity", r"f[x \in c] == 1 A == f[1, 2]", r"f[x, y \in c] == 1 A == f[c]");
}

#[test]
fn levels() {
    assert_rule("level", "A == v''", "A == v'");
    assert_rule("level", "P(a) == a' A == P(v')", "P(a) == a' A == P(v)");
    assert_rule("level", "A == LET P(a) == a' IN P(v')", "A == LET P(a) == ENABLED a IN P(v')'");
    assert_rule("level", "P(F(_)) == F(v') A == P(')", "P(F(_)) == F(v) A == P(')");
    assert_rule("level", "A == [v]_(v')", "A == [v']_v");
    assert_rule("level", "A == ([]v) = c", "A == []v <=> c");
    assert_rule("level", "ASSUME v", "K(a) == 1 ASSUME K(v)");
    assert_rule("level", r"A == \E x \in v' : []v", r"A == \E x \in v : []v");
    assert_rule("level", "THEOREM []v <1> CASE v <1> QED", "THEOREM []v <1> CASE c <1> QED");
    assert_rule("level", r"A == \EE x : x''", r"A == \EE x : [][x']_x");
    assert_rule("stuttering", "A == [](v')", "A == [][v']_v");
    assert_rule("stuttering", "A == <>[v']_v", "A == <><<v'>>_v");
    assert_rule("stuttering", "A == v' ~> v", "A == v ~> v");
    assert_rule("stuttering", r"A == v' /\ []v", r"A == v /\ []v");
}

#[test]
fn recursion() {
    assert_rule("recursive-undefined", "RECURSIVE F(_)", "RECURSIVE F(_) F(n) == F(n)");
    assert_rule(
        "recursive-arity",
        "A == LET RECURSIVE F(_) F == 1 IN 1",
        "A == LET RECURSIVE F F == F IN F",
    );
    assert_rule("recursive-section", "RECURSIVE F CONSTANT d F == 1", "RECURSIVE F G == F F == G");
    assert_rule("level", "RECURSIVE F(_) F(n) == n'", "RECURSIVE F(_) F(n) == n = v'");
    assert_rule("level", "RECURSIVE F F == F = v ASSUME F", "RECURSIVE F F == F = c ASSUME F");
}

#[test]
fn labels() {
    assert_rule("label-parameters", r"A == \A x : l :: x", r"A == \A x : l(x) :: x");
    assert_rule("label-parameters", "A(x) == l(x) :: x", "A(x) == l :: x");
    assert_rule("repeated-label", "A == {l :: 1, l :: 2}", "A == l :: l :: 1");
    assert_rule("misplaced-label", "THEOREM l :: c", "THEOREM T == l :: c");
    assert_rule("bad-selector", "A == {1} B == A!2", "A == {1} B == A!1");
}

#[test]
fn instances() {
    let with = |clause: &str| {
        format!(
            "---- MODULE M ----\nCONSTANTS k, F(_) D == k\n====\nId(a) == a\nI == INSTANCE M {clause}"
        )
    };
    let right = with("WITH k <- 1, F <- Id A == I!D");
    assert_rule("missing-substitution", &with("WITH k <- 1"), &right);
    assert_rule("bad-substitution", &with("WITH k <- 1, k <- 2, F <- Id"), &right);
    assert_rule("bad-substitution", &with("WITH k <- 1, D <- 2, F <- Id"), &right);
    assert_rule("level", &with("WITH k <- 1, F <- LAMBDA a : a'"), &right);
    let passing = |operator| {
        with(&format!(
            "WITH k <- 1, F <- Id J(G(_)) == INSTANCE M WITH k <- 1, F <- G A == J({operator})!D"
        ))
    };
    assert_rule("level", &passing("LAMBDA a : a'"), &passing("LAMBDA a : a = v"));
    assert_rule("instance-as-value", &with("WITH k <- 1, F <- Id A == I"), &right);
    assert_rule("unknown-name", &with("WITH k <- 1, F <- Id A == I!k"), &right);
}

#[test]
fn messages_say_what_to_do() {
    check(
        "CONSTANT Procs
         A == Porcs
         B == 1 + 1
         C == Cardinality(Procs)
         D == E
         E == 1
         F == F
         G == A
         I == INSTANCE Sequnces",
        expect![[r#"
            2:15 unknown-name: `Porcs` is not defined; did you mean `Procs`?
            3:15 unknown-name: `+` is not defined; add `Naturals` to EXTENDS
            4:15 unknown-name: `Cardinality` is not defined; add `FiniteSets` to EXTENDS
            5:15 unknown-name: `E` is not defined yet; move its definition before this use
            7:15 unknown-name: `F` is not defined; a definition cannot use itself, unless it is declared RECURSIVE
            9:24 unknown-module: there is no module `Sequnces`; did you mean `Sequences`?
        "#]],
    );
}

#[test]
fn a_missing_module_is_not_followed_by_its_missing_names() {
    check(
        "EXTENDS Nowhere THEOREM FromThere OBVIOUS",
        expect![[r#"
        1:9 unknown-module: there is no module `Nowhere`; put Nowhere.tla beside this file, or pass its folder with -I
        theorem is damaged
    "#]],
    );
}

#[test]
fn budgets() {
    let with = |budget| format!("INSTANCE TLAPS THEOREM c BY SMTT({budget})");
    for (refused, allowed) in [(r#""bad""#, "30"), (r#""r0""#, r#""r0.5""#)] {
        assert_rule("bad-budget", &with(refused), &with(allowed));
    }
}

#[test]
fn a_faulty_operator_argument_can_still_be_applied() {
    let passing = |name| {
        format!("THEOREM T == ASSUME c PROVE c G(x) == x A == LET H(O(_)) == O(1) IN H({name})")
    };
    assert_rule("unknown-name", &passing("Missing"), &passing("G"));
    assert_rule("sequent-as-value", &passing("T"), &passing("G"));
}
