//! Against the real provers, which discovery must find.

use std::time::Duration;

use tlapm_logic::{Leaf, Op, Symbol, Term};
use tlapm_provers::isabelle::{Answer, Isabelle, Lemma, Move, Structure, isar_of_trace};
use tlapm_provers::{Attempt, Proof, Prover, Verdict, Zenon, tableau};

use super::{LIMIT, first_attempt, leaf};

/// Between them, their proofs use every rule of the kernel.
pub(super) fn claims() -> impl Iterator<Item = &'static str> {
    include_str!("claims.txt").lines()
}

pub(super) fn trace(leaf: &Leaf) -> Option<Vec<u8>> {
    match tableau::prove(leaf, Duration::from_millis(200)) {
        Verdict::Proved(Proof { certificate, .. }) => Some(certificate?.bytes),
        _ => None,
    }
}

async fn answer(isabelle: &Isabelle, leaf: &Leaf, proof: &str) -> Answer {
    isabelle.theory().check(&Lemma::of_leaf(leaf).unwrap(), proof, LIMIT).await
}

#[tokio::test]
#[ignore = "needs Zenon and Isabelle"]
async fn isabelle_accepts_the_tableaus_proofs() {
    let (isabelle, mut wrong) = (Isabelle::default(), Vec::new());
    for claim in claims() {
        let leaf = leaf(claim);
        let answer = match trace(&leaf).and_then(|trace| isar_of_trace(&leaf, &trace)) {
            Some(proof) => answer(&isabelle, &leaf, &proof).await,
            None => Answer::Rejected("there is no proof".to_owned()),
        };
        wrong.extend((answer != Answer::Accepted).then(|| format!("{claim}\n  {answer:?}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[tokio::test]
#[ignore = "needs Zenon and Isabelle"]
async fn isabelle_accepts_zenons_proofs() {
    let (zenon, mut accepted, mut wrong) = (Zenon::default(), 0, Vec::new());
    for claim in claims() {
        let leaf = leaf(claim);
        match zenon.prove(&leaf, &Attempt::new(zenon.slices(&leaf)[0])).await {
            Verdict::Proved(_) => accepted += 1,
            Verdict::GaveUp(Some(reason)) if reason.contains("gap") => {}
            Verdict::GaveUp(Some(reason)) | Verdict::Broken(reason) => {
                wrong.push(format!("{claim}\n  {reason}"))
            }
            _ => {}
        }
    }
    assert!(wrong.is_empty() && accepted >= 30, "{accepted} accepted\n{}", wrong.join("\n"));
}

#[tokio::test]
#[ignore = "needs Zenon and Isabelle"]
async fn bad_certificates_are_rejected() {
    let (isabelle, falsehood) = (Isabelle::default(), leaf("a = b"));
    let other = leaf("a = b => b = a");
    let of_another = isar_of_trace(&other, &trace(&other).unwrap()).unwrap();
    for proof in [
        "sorry",
        "oops",
        "",
        "proof -",
        "by (tactic \"Skip_Proof.cheat_tac @{context} 1\")",
        "ML_prf \"()\" by simp",
        "using [[quick_and_dirty]] sorry",
        "proof - assume \"FALSE\" then show ?thesis by blast qed",
        "proof - presume \"FALSE\" then show ?thesis by blast qed",
        "proof - show \"v_a = v_a\" by (rule refl) qed",
        "by (sleep 1)",
        &of_another,
    ] {
        let answer = answer(&isabelle, &falsehood, proof).await;
        assert!(matches!(answer, Answer::Rejected(_)), "{proof}: {answer:?}");
    }
    let truth = leaf("a = a");
    for proof in ["by simp corollary \"TRUE\" by simp", "by simp thm refl", "by simp by simp"] {
        let answer = answer(&isabelle, &truth, proof).await;
        assert!(matches!(answer, Answer::Rejected(_)), "{proof}: {answer:?}");
    }
    assert_eq!(answer(&isabelle, &truth, "by simp").await, Answer::Accepted);
}

async fn verdict(isabelle: &Isabelle, claim: &str, tactic: &str, limit: Duration) -> Verdict {
    let leaf = leaf(claim);
    let tactic = Some(tactic.to_owned());
    let attempt = Attempt { tactic, time_limit: limit, ..first_attempt(isabelle, &leaf) };
    isabelle.prove(&leaf, &attempt).await
}

#[tokio::test]
#[ignore = "needs Zenon and Isabelle"]
async fn methods_prove_and_time_out() {
    let isabelle = Isabelle::default();
    let endless = verdict(&isabelle, "a = b", "(rule sym)+", Duration::from_millis(200)).await;
    assert_eq!(endless, Verdict::TimedOut);
    let induction = r"ASSUME P(0), \A n \in Nat : P(n) => P(n + 1) PROVE \A n \in Nat : P(n)";
    for (claim, tactic) in [
        (r"a \in Nat => a - a = 0", "auto"),
        (r"S \cup T = T \cup S", "auto intro: setEqualI"),
        (r"a \in {a}", "clarsimp auto?"),
        (r"a \in {a}", "force"),
        (induction, "(intro natInduct, auto)"),
    ] {
        let verdict = verdict(&isabelle, claim, tactic, LIMIT).await;
        assert!(matches!(verdict, Verdict::Proved(_)), "{claim}: {verdict:?}");
    }
}

/// Isabelle/TLA+ proves each of these for its own operators.
#[tokio::test]
#[ignore = "needs Zenon and Isabelle"]
async fn what_tla_leaves_open_stays_open() {
    let isabelle = Isabelle::default();
    for (claim, tactic) in [
        ("a - b = a + (-b)", "(simp add: tla_minus_def tla_negate_def)"),
        (r"a % b = a - b * (a \div b)", "(simp add: tla_mod_def mod_def)"),
        (r#""a"[1] = <<6, 1>>"#, "(simp add: char_def)"),
        ("DOMAIN Append(a, b) = DOMAIN Append(a, c)", "(simp add: tla_append_def)"),
    ] {
        let verdict = verdict(&isabelle, claim, tactic, LIMIT).await;
        assert!(matches!(verdict, Verdict::GaveUp(_)), "{claim}: {verdict:?}");
    }
}

/// `p => q` and `q => r` give `p => r`, by a leaf for `q` and one for `r`.
pub(super) fn chain(first: &str, second: &str) -> (Vec<Term>, Term, Vec<Move>) {
    let [p, q, r] = ["p", "q", "r"].map(|name| Symbol::constant(name, 0).of([]));
    let implies = |a: &Term, b: &Term| Op::Implies.of([a.clone(), b.clone()]);
    let by = |text, values: [&Term; 2]| Move::Leaf {
        leaf: leaf(text),
        values: values.map(Term::clone).into(),
    };
    let step = Move::Have { claim: q.clone(), proof: vec![by(first, [&p, &q])] };
    (
        vec![implies(&p, &q), implies(&q, &r)],
        implies(&p, &r),
        vec![Move::Assume, step, by(second, [&q, &r])],
    )
}

#[tokio::test]
#[ignore = "needs Zenon and Isabelle"]
async fn a_structure_lemma_needs_the_right_leaves() {
    let (one, another) = ("ASSUME a, a => b PROVE b", "ASSUME a => b, a PROVE b");
    let structure = |(given, claim, moves): (Vec<Term>, Term, Vec<Move>)| {
        Structure::new(&given, &claim, &moves).unwrap()
    };
    let (right, lacking) = (structure(chain(one, another)), structure(chain(one, one)));
    let (isabelle, (lemma, proof)) = (Isabelle::default(), right.lemma("T"));
    let mut theory = isabelle.theory();
    assert!(matches!(theory.check(&lacking.lemma("T").0, proof, LIMIT).await, Answer::Rejected(_)));
    assert_eq!(theory.check(&lemma, proof, LIMIT).await, Answer::Accepted);

    let [proved, assumed] = right.leaves() else { panic!("there are two leaves") };
    assert_eq!(
        theory.check(&Lemma::of_leaf(proved).unwrap(), "using assms by blast", LIMIT).await,
        Answer::Accepted
    );
    let (unconditional, proof) = right.theorem("T", &[]);
    assert!(matches!(theory.check(&unconditional, &proof, LIMIT).await, Answer::Rejected(_)));
    let (conditional, proof) = right.theorem("T", std::slice::from_ref(assumed));
    assert_eq!(theory.check(&conditional, &proof, LIMIT).await, Answer::Accepted);
}
