use expect_test::{Expect, expect};

use super::*;

/// Shows, for each instance, its parameters and the choices along the spine.
fn check(theorem: &str, expected: Expect) {
    let units = format!(
        "EXTENDS Integers, Sequences, FiniteSets, FiniteSetTheorems, FunctionTheorems, \
         WellFoundedInduction\nCONSTANTS c, S, P(_), R(_, _)\n{theorem}"
    );
    let leaf = tlapm_analysis::testing::leaves(&units).pop().expect("an obligation");
    let describe = |instance: &Instance| {
        assert!(instance.formula.is_closed() && !is_schema(&instance.formula));
        let known = leaf.symbols();
        assert!(instance.formula.symbols().iter().all(|symbol| known.contains(symbol)));
        let show = |choice: &Option<Term>| choice.as_ref().map_or("_".to_owned(), Term::to_string);
        let choices: Vec<String> = instance.choices.iter().map(show).collect();
        let parameters: String = instance.parameters.iter().map(|it| format!("{it:?}. ")).collect();
        format!("{parameters}{}\n", choices.join("; "))
    };
    expected.assert_eq(&instances(&leaf).iter().map(describe).collect::<String>());
}

#[test]
fn the_goal_gives_the_property() {
    check(
        r"THEOREM \A n \in Nat : n + c >= c BY NatInduction",
        expect![[r#"
        LAMBDA p : c <= p + c; _
    "#]],
    );
    check(
        r"THEOREM ASSUME NEW n \in Nat PROVE R(n, c) BY NatInduction",
        expect![[r#"
        LAMBDA p : R(p, c); n
    "#]],
    );
    check(
        r"THEOREM \A x \in S : \A n \in Nat : R(x, n) BY NatInduction",
        expect![[r#"
        x. LAMBDA p : R(x, p); _
    "#]],
    );
}

#[test]
fn the_step_gives_the_property_where_the_goal_misleads() {
    let step = r"THEOREM ASSUME IsFiniteSet(S), R(S, {}),
                                \A T, x : R(S, T) /\ x \in S => R(S, T \cup {x})
                         PROVE  R(S, S)
                 BY FS_Induction";
    check(
        step,
        expect![[r#"
        S; LAMBDA p : R(S, p)
    "#]],
    );
}

#[test]
fn an_induction_may_be_only_a_lemma_for_the_goal() {
    let lemma = r"THEOREM ASSUME P(0), \A n \in Nat : P(n) => P(n + 1), \A n \in Nat : P(n) => c = 1
                          PROVE  c = 1
                  BY NatInduction";
    check(
        lemma,
        expect![[r#"
        LAMBDA p : P(p); _
    "#]],
    );
}

#[test]
fn a_schema_may_be_used_backwards() {
    let backwards = r"THEOREM ASSUME ~\A n \in Nat : P(n)
                              PROVE  ~\A n \in Nat : (\A m \in 0..(n - 1) : P(m)) => P(n)
                      BY GeneralNatInduction";
    check(
        backwards,
        expect![[r#"
        LAMBDA p : P(p); _
    "#]],
    );
}

#[test]
fn values_come_from_the_premises() {
    let induction = r"THEOREM ASSUME NEW Rel, IsWellFoundedOn(Rel, S) PROVE \A x \in S : P(x)
                      BY WFInduction";
    check(
        induction,
        expect![[r#"
        LAMBDA p : P(p); Rel; S; _
        LAMBDA p : P(p); _; S; _
    "#]],
    );
}

#[test]
fn an_operator_argument_gives_the_operator() {
    let fold = r"THEOREM FoldFunctionOnSet(+, 0, c, S) \in Nat BY FoldFunctionOnSetType";
    check(
        fold,
        expect![[r#"
        Nat; LAMBDA p, p_1 : p + p_1; 0; S; c
    "#]],
    );
    let image = r"THEOREM \A y : IsFiniteSet({R(x, y) : x \in S} \cup {c}) BY FS_Image";
    check(
        image,
        expect![[r#"
        y. S; LAMBDA p : R(p, y)
        y. _; LAMBDA p : R(p, y)
    "#]],
    );
}

#[test]
fn the_other_arguments_need_not_match() {
    let fold = r"THEOREM S = {} => FoldFunctionOnSet(R, 0, c, S) = 0 BY FoldFunctionOnSetEmpty";
    check(
        fold,
        expect![[r#"
        LAMBDA p, p_1 : R(p, p_1); _; _
    "#]],
    );
}

#[test]
fn a_recursive_definition_gives_its_body() {
    let definition = r"f[n \in Nat] == IF n = 0 THEN 1 ELSE n * f[n - 1]
                       THEOREM f[0] = 1 BY RecursiveFcnOfNat DEF f";
    check(
        definition,
        expect![[r#"
        LAMBDA p, p_1 : IF p_1 = 0 THEN 1 ELSE p_1 * p[p_1 - 1]
    "#]],
    );
}

#[test]
fn one_schema_may_conclude_what_another_assumes() {
    let chained = r"THEOREM ASSUME NatInductiveDefHypothesis(c, 1, R) PROVE c[0] \in S
                    BY NatInductiveDefType, NatInductiveDef";
    check(
        chained,
        expect![[r#"
        LAMBDA p, p_1 : R(p, p_1); c; 1
        LAMBDA p, p_1 : R(p, p_1); _; _
        LAMBDA p, p_1 : R(p, p_1); _; c; 1
        LAMBDA p, p_1 : R(p, p_1); _; _; _
    "#]],
    );
}

#[test]
fn every_operator_of_a_schema_gets_a_value() {
    let two = r"THEOREM T == ASSUME NEW F(_), NEW G(_), NEW Unused(_), \A x : F(x) => G(x), F(0)
                             PROVE  G(0)
                THEOREM ASSUME \A x : P(x) => R(x, 0), P(0) PROVE R(0, 0) BY T";
    check(
        two,
        expect![[r#"
        LAMBDA p : P(p); LAMBDA p : R(p, 0); LAMBDA p : FALSE
    "#]],
    );
}

#[test]
fn an_unrelated_schema_has_no_instance() {
    check(r"THEOREM ASSUME P(c) PROVE R(c, S) BY NatInduction, FS_Induction", expect![[""]]);
}

#[test]
fn a_value_for_a_bounded_variable_owes_its_bound() {
    let leaf = tlapm_analysis::testing::leaf(r"\A x \in Nat : x # 1 => \A y : x < y");
    let instance = specialise(leaf.goal(), &[Some(Term::string("a")), None]);
    expect![[r#""a" \in Nat => ("a" # 1 => (\A y : "a" < y))"#]].assert_eq(&instance.to_string());
}
