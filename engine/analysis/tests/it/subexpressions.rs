//! Subexpression names, and the forms that lowering rewrites.

use expect_test::expect;

use crate::{check, same_formula};

const MODULE: &str = r"EXTENDS Integers
    CONSTANTS S, T, f, P(_, _)
    List == /\ 1 = 2
            /\ 3 < 4 + 5
    Bound(a) == \A x, y \in S, z \in T : inner(z, y, x) :: P(x, a) => P(y, z)
    Local == LET Twice(n) == n + n IN Twice(1)
    Arms == CASE S -> 1 [] OTHER -> 2
    Fields == [b |-> 1, a |-> 2]
    Update == [[f EXCEPT ![1] = 2] EXCEPT ![3] = 4, ![5] = 6]
    Apply(F(_, _, _)) == F(1, 2, 3)
    THEOREM Rule == ASSUME S, named :: T PROVE f";

#[track_caller]
fn assert_names(name: &str, meaning: &str, near_miss: &str) {
    assert!(same_formula(MODULE, name, meaning, "DEF Apply"), "{name} is not {meaning}");
    assert!(!same_formula(MODULE, name, near_miss, "DEF Apply"), "{name} is {near_miss}");
}

#[test]
fn selectors() {
    assert_names("List!2", "3 < 4 + 5", "1 = 2");
    assert_names("List!2!>>!<<", "4", "5");
    assert_names("Bound(0)!2", "T", "S");
    assert_names("Bound(0)!(1, 2, 3)!2", "P(2, 3)", "P(3, 2)");
    assert_names("Bound(0)!inner(1, 2, 3)", "P(3, 0) => P(2, 1)", "P(1, 0) => P(2, 3)");
    assert_names("Apply(Bound(0)!@!1)", "P(1, 0)", "P(3, 0)");
    assert_names("Local!Twice(3)", "3 + 3", "1 + 1");
    assert_names("Local!1", "1 + 1", "Local");
    assert_names("Arms!2!2", "2", "1");
    assert_names("Fields!1", "1", "2");
    assert_names("Update!1", "[f EXCEPT ![1] = 2]", "f");
    assert_names("Rule!3", "f", "T");
    assert_names("Rule!named", "T", "S");
}

#[test]
fn rewritten_forms() {
    assert_names(
        r"\A <<x, y>> \in S : P(x, y)",
        r"\A x, y : <<x, y>> \in S => P(x, y)",
        r"\A p \in S : P(p[1], p[2])",
    );
    assert_names(
        r"[x \in S, y \in T |-> P(x, y)]",
        r"[p \in S \X T |-> P(p[1], p[2])]",
        r"[p \in S \X T |-> P(p[2], p[1])]",
    );
    assert_names(r"{x : <<x, y>> \in S \X T}", r"{p[1] : p \in S \X T}", r"{p[2] : p \in S \X T}");
    assert_names(
        r"{x : <<x, y>> \in S}",
        r"{p[1] : p \in {q \in S : q = <<q[1], q[2]>>}}",
        r"{p[1] : p \in S}",
    );
    assert_names(
        "[f EXCEPT ![1].a = @]",
        "[f EXCEPT ![1] = [f[1] EXCEPT !.a = f[1].a]]",
        "[f EXCEPT ![1] = [f[1] EXCEPT !.a = f[1]]]",
    );
}

#[test]
fn a_later_clause_sees_an_earlier_one_unless_the_keys_must_differ() {
    check(
        r#"CONSTANTS f, a, b
           THEOREM [f EXCEPT ![a] = 1, ![b] = @] OBVIOUS
           THEOREM [f EXCEPT ![a] = 1, ![a] = {@}] OBVIOUS
           THEOREM [f EXCEPT !.p = 1, !.q = @] OBVIOUS
           THEOREM [f EXCEPT ![1] = 1, !["q"] = @] OBVIOUS"#,
        expect![[r#"
            theorem: |- [[f EXCEPT ![a] = 1] EXCEPT ![b] = [f EXCEPT ![a] = 1][b]]
            theorem: |- [f EXCEPT ![a] = {1}]
            theorem: |- [[f EXCEPT !.p = 1] EXCEPT !.q = f.q]
            theorem: |- [[f EXCEPT ![1] = 1] EXCEPT !.q = [f EXCEPT ![1] = 1].q]
        "#]],
    );
}

#[test]
fn function_definitions_and_decimals() {
    check(
        r"CONSTANT S
          plain[x \in S] == 1.25
          recursive[x \in S] == recursive[x]
          THEOREM plain = recursive BY DEF plain, recursive",
        expect![[r#"
            theorem: |- [x \in S |-> 125 / 100] = (CHOOSE recursive : recursive = [x \in S |-> recursive[x]])
        "#]],
    );
}

#[test]
fn steps_as_expressions_and_chains() {
    check(
        r"EXTENDS Naturals
          CONSTANTS a, b, c
          THEOREM TRUE
          <1>1. a = b + 1
          <1>2. @ < c OBVIOUS
          <1>3. <1>1 => <1>2!1 = <1>1!2 OBVIOUS
          <1>4. ASSUME NEW n, n = a PROVE n = b
            <2> QED BY <1>4!2
          <1>5. SUFFICES ASSUME a, b PROVE c
          <1>6. <1>5!2 /\ <1>5!1!1 OBVIOUS
          <1> QED",
        expect![[r#"
            <1>2: |- b + 1 < c
            <1>3: |- a = b + 1 => b + 1 = b + 1
            <2>: n = a |- n = b
            <1>6: |- b /\ a
        "#]],
    );
}
