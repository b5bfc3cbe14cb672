//! The SMT provers on claims written in TLA+. The tests of Z3 need it installed: `tlapm setup`.

use std::time::Duration;

use tlapm_analysis::testing;
use tlapm_logic::Leaf;
use tlapm_provers::{Attempt, Prover, Smt, Verdict};

const CLAIMS: &str = include_str!("smt_claims.txt");

/// Short enough to try every strategy on every false claim.
const BRIEF: Duration = Duration::from_millis(20);

const AMPLE: Duration = Duration::from_millis(500);

fn leaves(claims: &[&str]) -> Vec<Leaf> {
    let theorems: String =
        claims.iter().map(|claim| format!("THEOREM {claim} OBVIOUS\n")).collect();
    testing::leaves(&format!(
        "EXTENDS Integers, Sequences
        CONSTANTS a, b, c, f, g, r, S, T, U, P(_), Q(_), R(_, _), F(_)
        Sum(Op(_)) == 0\n{theorems}"
    ))
}

fn attempts(prover: &Smt, leaf: &Leaf, effort: Duration) -> Vec<Attempt> {
    let time_limit = Duration::from_secs(60);
    let slices = prover.slices(leaf).into_iter();
    slices.map(|slice| Attempt { effort, time_limit, ..Attempt::new(slice) }).collect()
}

async fn proves(prover: &Smt, leaf: &Leaf, effort: Duration) -> bool {
    for attempt in attempts(prover, leaf, effort) {
        match prover.prove(leaf, &attempt).await {
            Verdict::Proved(_) => return true,
            Verdict::GaveUp(_) => {}
            other => panic!("{other:?} from {attempt:?} on {}", leaf.goal()),
        }
    }
    false
}

/// The claims with this sign for which the prover's answer is `proved`.
async fn claims_where(prover: &Smt, sign: char, proved: bool) -> Vec<&'static str> {
    let claims: Vec<&str> = CLAIMS.lines().filter_map(|line| line.strip_prefix(sign)).collect();
    let mut found = Vec::new();
    for (claim, leaf) in claims.iter().zip(leaves(&claims)) {
        if proves(prover, &leaf, if proved { BRIEF } else { AMPLE }).await == proved {
            found.push(*claim);
        }
    }
    found
}

#[tokio::test]
async fn z3_proves_the_true_claims() {
    assert_eq!(claims_where(&Smt::z3(), '+', false).await, [""; 0]);
}

#[tokio::test]
async fn z3_proves_no_near_miss() {
    assert_eq!(claims_where(&Smt::z3(), '-', true).await, [""; 0]);
}

#[tokio::test]
#[ignore = "needs cvc5"]
async fn cvc5_proves_the_true_claims_and_no_near_miss() {
    assert_eq!(claims_where(&Smt::cvc5(), '+', false).await, [""; 0]);
    assert_eq!(claims_where(&Smt::cvc5(), '-', true).await, [""; 0]);
}

#[test]
fn a_query_holds_nothing_that_the_user_wrote() {
    let query = |name: &str, text: &str| {
        let claim =
            format!("ASSUME NEW {name}(_) PROVE \\E {name}2 : {name}({name}2) = \"{text}\"");
        Smt::z3().input(&testing::leaf(&claim)).unwrap()
    };
    assert_eq!(query("assert", ") (assert false) |"), query("harmless", "text"));
}

#[tokio::test]
async fn a_late_answer_is_not_taken_for_the_next_one() {
    let z3 = Smt::z3();
    let [valid, invalid] = &leaves(&["S \\subseteq S \\cup T", "S \\subseteq T"])[..] else {
        panic!()
    };
    assert!(proves(&z3, valid, BRIEF).await);
    for micros in [0, 200, 1_000, 3_000] {
        let time_limit = Duration::from_micros(micros);
        z3.prove(valid, &Attempt { time_limit, ..attempts(&z3, valid, BRIEF).remove(0) }).await;
        assert!(!proves(&z3, invalid, BRIEF).await);
    }
}

#[tokio::test]
async fn the_users_resource_limit_replaces_the_effort() {
    let (z3, leaf) = (Smt::z3(), testing::leaf("\\A S, T : S \\cup T = T \\cup S"));
    let limited =
        |limit| Attempt { resource_limit: Some(limit), ..attempts(&z3, &leaf, BRIEF).remove(0) };
    assert_eq!(z3.prove(&leaf, &limited(0)).await, Verdict::GaveUp(None));
    assert!(matches!(z3.prove(&leaf, &limited(100_000)).await, Verdict::Proved(_)));
}
