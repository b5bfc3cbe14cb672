//! What is written for Zenon and Isabelle. Neither is needed.

use expect_test::expect;
use tlapm_provers::isabelle::{Isabelle, Misfit, Structure, isar_of_trace};
use tlapm_provers::{Prover, Zenon};

use super::leaf;
use super::real::{chain, claims, trace};

#[test]
fn a_leaf_is_written_without_the_users_names_and_strings() {
    let leaf = leaf(r#"ASSUME NEW sorry \in S, \A x : P(x - 1) PROVE [qed |-> sorry] # "\"""#);
    expect![[r#"
        $hyp "h0" (TLA.in v_a v_b)
        $hyp "h1" (A. ((b0) (v_c (tla_minus b0 (TLA.fapply TLA.Succ 0)))))
        $goal (-. (= (TLA.record "s0" v_a) "s1"))
    "#]]
    .assert_eq(&Zenon::default().input(&leaf).unwrap());
    expect![[r#"
        lemma leaf_e9c96a2094a271b1aa3117dae3e21123d554705091db9077283d855cf9b949e8:
          fixes v_a :: "c"
          fixes v_b :: "c"
          fixes v_c :: "[c] \<Rightarrow> c"
          assumes h0: "(v_a \<in> v_b)"
              and h1: "All((\<lambda>(b0::c). v_c(tla_minus(b0, succ[0]))))"
          shows "(~ ((oneArg(tla_string(digit_7(digit_1(digit_6(digit_5(digit_6(digit_4(digit_end))))))), v_a)) = tla_string(digit_2(digit_2(digit_end)))))"
        using assms by auto
    "#]].assert_eq(&Isabelle::default().input(&leaf).unwrap());
}

#[test]
fn a_trace_becomes_isar() {
    let (right, other) = (leaf(r"(\E x : P(x)) => \E y : P(y) \/ q"), leaf("p => q"));
    let trace = trace(&right).unwrap();
    let proof = isar_of_trace(&right, &trace).unwrap();
    assert!(proof.contains("by (rule pick)") && proof.contains("some [where t = \"w_"), "{proof}");
    assert_eq!(isar_of_trace(&other, &trace), None);
}

#[test]
fn every_rule_has_a_counterpart() {
    for claim in claims() {
        let leaf = leaf(claim);
        assert!(trace(&leaf).and_then(|trace| isar_of_trace(&leaf, &trace)).is_some(), "{claim}");
    }
}

#[test]
fn a_structure_lemma_assumes_its_leaves_and_the_facts_that_they_use() {
    let modus_ponens = "ASSUME a, a => b PROVE b";
    let (given, claim, moves) = chain(modus_ponens, modus_ponens);
    let structure = Structure::new(&given, &claim, &moves).unwrap();
    let (lemma, proof) = structure.lemma("T");
    let fingerprint = structure.leaves()[0].fingerprint().to_string();
    expect![[r#"
        lemma structure_T:
          fixes c_a :: "c"
          fixes c_b :: "c"
          fixes c_c :: "c"
          assumes h0: "(c_a => c_c)"
              and h1: "(c_c => c_b)"
              and leaf_1: "\<And>(v_a::c). \<And>(v_b::c). v_a \<Longrightarrow> (v_a => v_b) \<Longrightarrow> v_b"
          shows "(c_a => c_b)"
        proof -
         show "(c_a => c_b)"
         proof (rule impI)
          assume f_b: "c_a"
          have f_c: "c_c"
          proof -
           show "c_c" by (fact leaf_1 [where v_a = "c_a" and v_b = "c_c", OF f_b h0])
          qed
          show "c_b" by (fact leaf_1 [where v_a = "c_c" and v_b = "c_b", OF f_c h1])
         qed
        qed
    "#]].assert_eq(&format!("{lemma}{proof}").replace(&fingerprint, "1"));
}

#[test]
fn leaves_that_do_not_fit_give_no_structure_lemma() {
    let misfit = |second| {
        let (given, claim, moves) = chain("ASSUME a, a => b PROVE b", second);
        Structure::new(&given, &claim, &moves).err()
    };
    assert!(matches!(misfit(r"ASSUME a /\ b PROVE b"), Some(Misfit::Fact(_))));
    assert!(matches!(misfit("ASSUME a, a => b PROVE a"), Some(Misfit::Goal(_))));
}
