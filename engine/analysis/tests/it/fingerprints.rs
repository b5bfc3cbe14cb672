//! What the fingerprint ignores, each beside the nearest thing that it must not.

use proptest::prelude::*;
use tlapm_analysis::testing::{leaf, leaves};
use tlapm_logic::Leaf;

use crate::fingerprint;

#[track_caller]
fn assert_twin(claim: &str, twin: &str, near_miss: &str) {
    // Padding makes the claim large enough to be hashed apart, which must change nothing.
    let padding = r"/\ {1, 2, 3, 4, 5, 6, 7, 8} = {}".repeat(6);
    for padding in ["", &padding] {
        let of = |claim: &str| {
            fingerprint(&format!(
                "EXTENDS Integers CONSTANTS a, b, S, T, R(_, _), Q(_, _)\n\
                 THEOREM ASSUME a \\in S PROVE ({claim}) {padding} OBVIOUS"
            ))
        };
        assert_eq!(of(claim), of(twin), "{claim} and {twin}");
        assert_ne!(of(claim), of(near_miss), "{claim} and {near_miss}");
    }
}

#[test]
fn names_do_not_matter_but_their_pattern_does() {
    assert_twin(r"\A x, y : R(x, y)", r"\A y, x : R(y, x)", r"\A x, y : R(y, x)");
    assert_twin(r"\A x : \E y : y = {x}", r"\A u : \E v : v = {u}", r"\A y : \E x : y = {x}");
    assert_twin("R(b, b)", "Q(T, T)", "R(b, T)");
    assert_twin("R(a, b)", "Q(a, T)", "R(S, b)");
    assert_twin("R(b, Q(b, b))", "Q(b, R(b, b))", "R(b, R(b, b))");
}

#[test]
fn notation_does_not_matter_but_meaning_does() {
    assert_twin("a # b", "~(a = b)", "a = b");
    assert_twin("a > b", "b < a", "a < b");
    assert_twin("a >= b", "b =< a", "b < a");
    assert_twin("16 = a", r"\h10 = a", "10 = a");
    assert_twin("[p |-> a, q |-> b]", "[q |-> b, p |-> a]", "[p |-> b, q |-> a]");
    assert_twin("LET c == a IN c", "(* note *) a", "b");
    assert_twin(r"S \X T \X T", r"S \times T \times T", r"(S \X T) \X T");
    assert_twin(r#"<<"ab", "c">>"#, r#"<< "ab" , "c" >>"#, r#"<<"a", "bc">>"#);
    assert_twin("{a, {b}}", "{a, {(b)}}", "{{a, b}}");
    assert_twin("1 = a", "01 = a", r#""1" = a"#);
}

#[test]
fn levels_matter_through_their_effect() {
    let of = |level| leaf(&format!("ASSUME NEW {level} v PROVE v' = v")).fingerprint();
    assert_eq!(of("VARIABLE"), of("STATE"));
    assert_ne!(of("VARIABLE"), of("CONSTANT"));
}

#[test]
fn an_unused_name_goes_but_its_domain_stays() {
    let of = |claim| leaf(claim).fingerprint();
    let bare = of("ASSUME NEW S PROVE S # {}");
    assert_eq!(bare, of("ASSUME NEW S, NEW x PROVE S # {}"));
    assert_ne!(bare, of(r"ASSUME NEW S, NEW x \in S PROVE S # {}"));
}

#[test]
fn a_body_counts_only_if_it_is_expanded() {
    let of = |body, by| fingerprint(&format!("D == {body} THEOREM D {by}"));
    assert_eq!(of("TRUE", "OBVIOUS"), of("FALSE", "OBVIOUS"));
    assert_ne!(of("TRUE", "BY DEF D"), of("FALSE", "BY DEF D"));
}

#[test]
fn the_logic_is_part_of_the_fingerprint() {
    let of = |by| fingerprint(&format!("EXTENDS TLAPS VARIABLE p THEOREM p => p {by}"));
    assert_eq!(of("OBVIOUS"), of("BY Zenon"));
    assert_ne!(of("OBVIOUS"), of("BY PTL"));
}

/// Stored results are filed under these. If one changes, the format needs a new version.
#[test]
fn fingerprints_are_stable() {
    let fingerprints =
        samples().iter().map(|it| format!("{}\n", it.fingerprint())).collect::<String>();
    expect_test::expect![[r#"
        4a3b1b379ccc2f0d582631986d1a1259c3d002a49e79e8abb08b764eb2491e01
        63176a892be2ad10cc06b7bdca8b0189e2e7d7851be98a4d7003e11b0ca13308
    "#]]
    .assert_eq(&fingerprints);
}

fn samples() -> Vec<Leaf> {
    leaves(
        r#"EXTENDS Integers, Sequences, TLAPS
           VARIABLE v
           Hidden(F(_), x) == F(x)
           THEOREM ASSUME ASSUME NEW P(_) PROVE P(1) => Hidden(P, -300), NEW s \in Seq(STRING)
                   PROVE  \E r \in [a : Nat, b : {"x"}] : /\ v' = [r EXCEPT !.a = @ + Len(s)]
                                                        /\ {x * y : x \in r.b, y \in 1..3} = {}
                                                        /\ CASE v = 1 -> ENABLED (v' = r) [] OTHER -> v
           OBVIOUS
           THEOREM [][v' = 1]_v /\ WF_v(v' = 1) => <>(v = 1) BY PTL"#,
    )
}

#[test]
fn bytes_keep_the_fingerprint() {
    for leaf in samples() {
        let decoded = Leaf::from_bytes(&leaf.to_bytes()).expect("well-formed");
        assert_eq!(decoded.fingerprint(), leaf.fingerprint());
    }
}

#[test]
fn damaged_bytes_are_refused_or_give_a_well_formed_leaf() {
    let bytes = samples()[0].to_bytes();
    let config = ProptestConfig { cases: 3000, failure_persistence: None, ..Default::default() };
    let seed = proptest::test_runner::TestRng::deterministic_rng(config.rng_algorithm);
    let damage = (0..bytes.len(), any::<u8>(), any::<bool>());
    let outcome = proptest::test_runner::TestRunner::new_with_rng(config, seed).run(
        &damage,
        |(at, byte, cut)| {
            let mut damaged = bytes.clone();
            damaged[at] = byte;
            if cut {
                prop_assert!(Leaf::from_bytes(&bytes[..at]).is_none());
            } else if let Some(leaf) = Leaf::from_bytes(&damaged) {
                prop_assert!(leaf.formulas().all(|formula| formula.is_closed()));
                prop_assert!(!leaf.to_string().is_empty());
            }
            Ok(())
        },
    );
    outcome.unwrap();
}
