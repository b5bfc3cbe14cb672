use expect_test::{Expect, expect};
use tlapm_syntax::SyntaxKind::{self, *};
use tlapm_syntax::SyntaxNode;
use tlapm_syntax::ast::{self, Numeral, Selector, StepName};

use crate::{parse_body, problems, shape};

#[track_caller]
fn sound(body: &str) -> SyntaxNode {
    let parse = parse_body(body);
    assert_eq!(parse.problems(), [], "in {body}");
    parse.module().unwrap()
}

#[track_caller]
fn expression(text: &str) -> SyntaxNode {
    sound(&format!("E ==\n{text}")).last_child().unwrap().last_child().unwrap()
}

#[track_caller]
fn check(texts: &[&str], expected: Expect) {
    expected
        .assert_eq(&texts.iter().map(|text| shape(&expression(text)) + "\n").collect::<String>());
}

#[track_caller]
fn check_units(body: &str, expected: Expect) {
    expected
        .assert_eq(&sound(body).children().skip(1).map(|it| shape(&it) + "\n").collect::<String>());
}

fn all(body: &str, kind: SyntaxKind) -> Vec<SyntaxNode> {
    sound(body).descendants().filter(|node| node.kind() == kind).collect()
}

#[test]
fn precedence_ranges() {
    check(
        &[
            "a - b - c + d * e",
            "-a * b + c",
            "a * -b + c",
            r"~a = b /\ c => d",
            r"SUBSET A \cap B",
            r"[]P /\ <>Q",
            r"A \X B \X C",
            r"(A \X B) \X C",
            "DOMAIN f'[x].a'",
            r"a \cup b ∪ c \union d",
            r"a + IF p THEN b ELSE c + d",
        ],
        expect![[r#"
            INFIX(INFIX(INFIX(a - b) - c) + INFIX(d * e))
            INFIX(PREFIX(- INFIX(a * b)) + c)
            INFIX(INFIX(a * PREFIX(- b)) + c)
            INFIX(INFIX(PREFIX(~ INFIX(a = b)) /\ c) => d)
            INFIX(PREFIX(SUBSET A) \cap B)
            INFIX(PREFIX([] P) /\ PREFIX(<> Q))
            PRODUCT(A \X B \X C)
            PRODUCT(PAREN(( PRODUCT(A \X B) )) \X C)
            PREFIX(DOMAIN POSTFIX(FIELD_ACCESS(APPLY(POSTFIX(f ') ARGS([ x ])) . a) '))
            INFIX(INFIX(INFIX(a \cup b) ∪ c) \union d)
            INFIX(a + IF(IF p THEN b ELSE INFIX(c + d)))
        "#]],
    );
}

#[test]
fn overlapping_ranges_need_parentheses() {
    for text in [r"a /\ b \/ c", "a = b = c", "a % b % c", "a => b => c", "a + b % c", "[]a = b"] {
        let found = problems(&format!("E == {text}"));
        assert!(matches!(&found[..], [one] if one.ends_with("precedence-conflict")), "{text}");
    }
    assert_eq!(problems("E == a * l :: b + c"), ["1:10 label-precedence"]);
}

#[test]
fn bulleted_lists_follow_columns() {
    check(
        &[
            "/\\ a\n/\\ \\/ b\n   \\/ c\n/\\ d",
            "/\\ a\n/\\ b\n=> c",
            "/\\ a\n/\\ b\n => c",
            "/\\ \\A x : p\n/\\ q",
            "/\\ \\A x : p\n /\\ q",
            "∧ ∨ a\n  ∨ b\n/\\ c",
            "(* é *) /\\ a\n        /\\ b",
            "/\\ a\n\\/ b",
        ],
        expect![[r#"
            JUNCTION(/\ a /\ JUNCTION(\/ b \/ c) /\ d)
            INFIX(JUNCTION(/\ a /\ b) => c)
            JUNCTION(/\ a /\ INFIX(b => c))
            JUNCTION(/\ QUANTIFIER(\A x : p) /\ q)
            JUNCTION(/\ QUANTIFIER(\A x : INFIX(p /\ q)))
            JUNCTION(∧ JUNCTION(∨ a ∨ b) /\ c)
            JUNCTION(/\ a /\ b)
            INFIX(JUNCTION(/\ a) \/ b)
        "#]],
    );
    assert_eq!(problems("E == /\\ (a\n     ) /\\ b"), ["2:6 bullet-indentation"]);
}

#[test]
fn brackets_are_told_apart() {
    check(
        &[
            r"{x \in S}",
            r"{x \in S /\ \A y : y}",
            r"{x \in S : x \in T}",
            r"{<<x, y>> \in S : p}",
            r"{<<x, 1>> \in S : x \in T}",
            r"{CHOOSE y : p : x, z \in S}",
            r"[x \in S]_v",
            r"[x \in S |-> [a |-> x]]",
            r"[[a : S] -> T]",
            r"[f EXCEPT ![i, j].a = @, !.STATE = 1]",
            "<<A>>_<<x, y>>",
            "WF_I(x)!v(A)",
            "SF_v(A(x))",
        ],
        expect![[r#"
            SET({ INFIX(x \in S) })
            SET({ INFIX(INFIX(x \in S) /\ QUANTIFIER(\A y : y)) })
            SET_FILTER({ BINDER(x \in S) : INFIX(x \in T) })
            SET_FILTER({ BINDER(<< x , y >> \in S) : p })
            SET_MAP({ INFIX(TUPLE(<< x , 1 >>) \in S) : BINDER(x \in T) })
            SET_MAP({ CHOOSE(CHOOSE y : p) : BINDER(x , z \in S) })
            BOX_ACTION([ INFIX(x \in S) ]_ v)
            FUNCTION([ BINDER(x \in S) |-> RECORD([ FIELD(a |-> x) ]) ])
            FUNCTION_SET([ RECORD_SET([ FIELD(a : S) ]) -> T ])
            EXCEPT([ f EXCEPT UPDATE(! ARGS([ i , j ]) . a = @) , UPDATE(! . STATE = 1) ])
            ANGLE_ACTION(<< A >>_ TUPLE(<< x , y >>))
            FAIRNESS(WF_ REF(SEGMENT(I ARGS(( x ))) ! v) ( A ))
            FAIRNESS(SF_ v ( SEGMENT(A ARGS(( x ))) ))
        "#]],
    );
}

#[test]
fn operators_as_names() {
    check(
        &[r"F(+, -, -., /\, LAMBDA x : x, -x)", "-(1, 2)", r"-(CHOOSE x : \E a, b : p)"],
        expect![[r#"
        SEGMENT(F ARGS(( + , - , -. , /\ , LAMBDA(LAMBDA x : x) , PREFIX(- x) )))
        SEGMENT(- ARGS(( 1 , 2 )))
        PREFIX(- PAREN(( CHOOSE(CHOOSE x : QUANTIFIER(\E BINDER(a , b) : p)) )))
    "#]],
    );
    let segments = all("E == I(x)!∪(a, b)!2!<<!>>!(c)!:!@ + <1>a", SEGMENT);
    let selectors = segments.iter().filter(|it| !it.ancestors().any(|up| up.kind() == ARGS));
    expect![[r#"[Name("I"), Name("\\cup"), Position(2), Left, Right, Arguments, Colon, At, Step(StepName { level: Some(1), label: "a" })]"#]].assert_eq(&format!("{:?}", selectors.map(Selector::of).collect::<Vec<_>>()));
    assert_eq!(ast::operator(&expression("-x")).unwrap().name, "-.");
    assert_eq!(ast::operator(&expression("x =< y")).unwrap().name, "<=");
}

#[test]
fn literals() {
    let numeral = |text| format!("{:?}", Numeral::of(&expression(text)));
    assert_eq!(numeral(r"\hfF"), r#"Numeral { radix: 16, digits: "fF", fraction: None }"#);
    assert_eq!(numeral(".50"), r#"Numeral { radix: 10, digits: "0", fraction: Some("50") }"#);
    assert_eq!(ast::string_value(&expression(r#""a\"\\\n\*(*""#)), "a\"\\\n\\*(*");
    check(
        &["1..2", r"a \o b", "r.2nd", "<<x<1>>"],
        expect![[r#"
        INFIX(1 .. 2)
        INFIX(a \o b)
        FIELD_ACCESS(r . 2nd)
        TUPLE(<< INFIX(x < 1) >>)
    "#]],
    );
}

#[test]
fn units() {
    check_units(
        r"EXTENDS A, B
CONSTANTS c, F(_, _), _ + _, -. _
LOCAL a ++ b == 1
f[x \in S] == 1
I(x) == INSTANCE N WITH c <- x, + <- -
ASSUME Named == c
---- MODULE Inner ----
VARIABLE v
====
THEOREM ASSUME NEW x \in S, ACTION P(_), l :: ASSUME p PROVE q PROVE r
  BY ONLY x, MODULE N DEF +, I!J",
        expect![[r#"
            EXTENDS(EXTENDS A , B)
            CONSTANTS(CONSTANTS c , OP_DECL(F ( _ , _ )) , OP_DECL(_ + _) , OP_DECL(-. _))
            OPERATOR_DEF(LOCAL a ++ b == 1)
            FUNCTION_DEF(f [ BINDER(x \in S) ] == 1)
            INSTANCE_DEF(I ( x ) == INSTANCE(INSTANCE N WITH SUBSTITUTION(c <- x) , SUBSTITUTION(+ <- -)))
            ASSUMPTION(ASSUME Named == c)
            MODULE(---- MODULE Inner ---- VARIABLES(VARIABLE v) ====)
            THEOREM(THEOREM ASSUME_PROVE(ASSUME NEW(NEW x \in S) , NEW(ACTION OP_DECL(P ( _ ))) , LABELED(l :: ASSUME_PROVE(ASSUME p PROVE q)) PROVE r) BY(BY ONLY FACTS(x , MODULE_REF(MODULE N)) DEFS(DEF + , REF(I ! J))))
        "#]],
    );
}

#[test]
fn steps_nest_by_level() {
    let body = "THEOREM p
<*>1. a
  <+>- TAKE x
  <*> QED
    PROOF <*> QED
<0>2 F(x) == x  G == 1
<0>.. QED BY <0>1";
    check_units(
        body,
        expect![[r#"
        THEOREM(THEOREM p PROOF(STEP(<*>1 . a PROOF(STEP(<+> - TAKE(TAKE x)) STEP(<*> QED PROOF(PROOF STEP(<*> QED))))) STEP(<0>2 DEFINE(OPERATOR_DEF(F ( x ) == x) OPERATOR_DEF(G == 1))) STEP(<0> .. QED BY(BY <0>1))))
    "#]],
    );
    let steps = all(body, STEP);
    assert_eq!(StepName::of(&steps[4]), Some(StepName { level: Some(0), label: "2" }));
    let proofs = all(body, PROOF);
    assert_eq!((ast::proof_level(&proofs[0], None), ast::proof_level(&proofs[1], Some(0))), (0, 1));
}

#[test]
fn comments_stay_outside_units() {
    let units = all("(* a (* b *) *) P == TRUE \\* c\n (*{ by (x) }*)\nQ == 1", OPERATOR_DEF);
    assert_eq!(units[0].to_string(), "P == TRUE");
    assert_eq!(ast::pragma_after(&units[0]).as_deref(), Some(" by (x) "));
    assert_eq!(ast::pragma_after(&units[1]), None);
}

#[test]
fn near_misses_are_refused() {
    for body in [
        r"E == \A x \in S, y : p",
        r"E == \A <<x, y>> : p",
        r"E == \AA x \in S : p",
        r"E == CHOOSE x, y : p",
        r"E == [x |-> 1, y \in S]",
        r"E == {x \in S, y \in T : p}",
        "E == <<a, b>>_v",
        "E == LAMBDA x : x",
        "E == CASE OTHER -> 1",
        "E == 1 EXTENDS A",
        "LOCAL CONSTANT c",
        "VARIABLE v(_)",
        r"THEOREM ASSUME NEW VARIABLE v \in S PROVE p",
        "THEOREM p BY",
        "THEOREM p <1> USE p OBVIOUS <1> QED",
        "THEOREM p <1> q PROOF <1> QED",
    ] {
        assert!(parse_body(body).has_errors(), "{body}");
    }
}
