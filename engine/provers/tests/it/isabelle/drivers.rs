//! How faults of the provers are handled, shown with shell scripts in their place.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use tempfile::TempDir;
use tlapm_provers::isabelle::{Answer, Isabelle, Lemma};
use tlapm_provers::{Attempt, Prover, Unavailable, Verdict, Zenon};

use super::{LIMIT, first_attempt, leaf};

const BRIEF: Duration = Duration::from_millis(100);

/// A program that tells a version, and otherwise runs `body`.
fn stand_in(folder: &TempDir, body: &str) -> Option<PathBuf> {
    let (text, path) = (folder.path().join("text"), folder.path().join("prover"));
    fs::write(&text, format!("#!/bin/sh\ncase $1 in -v|version) echo 1.0; exit;; esac\n{body}\n"))
        .unwrap();
    fs::set_permissions(&text, fs::Permissions::from_mode(0o755)).unwrap();
    // Another test's fork could hold a file that we wrote open, and then it cannot be run.
    assert!(std::process::Command::new("cp").args([&text, &path]).status().unwrap().success());
    Some(path)
}

/// The body of an Isabelle that meets each lemma with the shell command `reaction`.
fn checker(reaction: &str) -> String {
    format!(
        "exec 3>replies; echo ready >&3
         while read -r line; do case $line in shows*) {reaction};; esac; done <requests"
    )
}

async fn checked_verdict(body: &str, reaction: &str, time_limit: Duration) -> Verdict {
    let ([own, other], leaf) = ([(); 2].map(|()| TempDir::new().unwrap()), leaf("a = a"));
    let isabelle = Isabelle::new(stand_in(&other, &checker(reaction)));
    let zenon = Zenon::new(stand_in(&own, body), Arc::new(isabelle));
    zenon.prove(&leaf, &Attempt { time_limit, ..first_attempt(&zenon, &leaf) }).await
}

async fn zenon_verdict(body: &str, time_limit: Duration) -> Verdict {
    checked_verdict(body, "echo accepted >&3", time_limit).await
}

#[tokio::test]
async fn a_proof_from_zenon_counts_only_if_isabelle_accepts_it() {
    let verdict = async |step: &str, reaction| {
        let proof = format!(r"(* BEGIN-PROOF *)\nproof -\n{step}\nqed\n(* END-PROOF *)");
        checked_verdict(&format!(r"printf '(* PROOF-FOUND *)\n{proof}'"), reaction, LIMIT).await
    };
    assert!(matches!(verdict("", "echo accepted >&3").await, Verdict::Proved(_)));
    assert!(matches!(verdict("sorry", "echo accepted >&3").await, Verdict::GaveUp(Some(_))));
    assert!(matches!(verdict("", "echo rejected no >&3").await, Verdict::GaveUp(Some(_))));
    assert!(matches!(verdict("", "exit 1").await, Verdict::Broken(_)));
    assert_eq!(verdict("", "echo timeout >&3").await, Verdict::TimedOut);
}

#[tokio::test]
async fn only_a_whole_proof_from_zenon_counts() {
    let start = r"printf '(* PROOF-FOUND *)\n(* BEGIN-PROOF *)\nproof -\nqed\n'";
    let whole = format!("{start}; echo '(* END-PROOF *)'");
    assert!(matches!(zenon_verdict(&whole, LIMIT).await, Verdict::Proved(_)));
    for body in [
        start,
        &format!("{whole}; exit 1"),
        &format!("{whole}; echo error >&2"),
        "",
        "kill -SEGV $$",
        "cat /dev/zero",
    ] {
        assert!(matches!(zenon_verdict(body, LIMIT).await, Verdict::Broken(_)), "{body}");
    }
    assert_eq!(zenon_verdict("echo '(* NO-PROOF *)'; exit 12", LIMIT).await, Verdict::GaveUp(None));
    assert_eq!(zenon_verdict("sleep 600", BRIEF).await, Verdict::TimedOut);
}

#[tokio::test]
async fn a_prover_that_cannot_run_is_unavailable() {
    let missing = Zenon::new(Some("/nowhere/zenon".into()), Arc::default());
    assert!(matches!(missing.version().await, Err(Unavailable::Broken(_))));
    let folder = TempDir::new().unwrap();
    let no_checker = Arc::new(Isabelle::new(Some("/nowhere/isabelle".into())));
    let unchecked = Zenon::new(stand_in(&folder, ""), no_checker).version().await;
    assert!(unchecked.unwrap_err().to_string().starts_with("zenon needs Isabelle"));
    let without_logic =
        Isabelle::new(stand_in(&folder, "echo '*** Undefined session' >&2; exit 2"));
    let message = without_logic.start().await.unwrap_err().to_string();
    assert!(
        message.contains("did not load the TLA+ logic") && message.contains("Undefined session")
    );
}

/// The first process meets its first lemma with `fault`; later ones accept everything.
async fn answers_around(fault: &str, limit: Duration) -> [Answer; 2] {
    let folder = TempDir::new().unwrap();
    let mark = folder.path().join("faulted");
    let body = checker(&format!(
        "if [ -e '{0}' ]; then echo accepted >&3; else touch '{0}'; {fault}; fi",
        mark.display()
    ));
    let (isabelle, lemma) =
        (Isabelle::new(stand_in(&folder, &body)), Lemma::of_leaf(&leaf("a = a")).unwrap());
    let mut theory = isabelle.theory();
    [theory.check(&lemma, "by simp\n", limit).await, theory.check(&lemma, "by simp\n", LIMIT).await]
}

#[tokio::test]
async fn isabelle_is_restarted_after_a_fault() {
    for fault in ["exit 1", "cat /dev/zero", "echo accepted, I think >&3", "cat /dev/zero >&3"] {
        let answers = answers_around(fault, LIMIT).await;
        assert!(matches!(answers, [Answer::Broken(_), Answer::Accepted]), "{fault}: {answers:?}");
    }
    assert_eq!(answers_around("sleep 600", BRIEF).await, [Answer::TimedOut, Answer::Accepted]);
}

#[tokio::test]
async fn an_isabelle_that_is_stopped_leaves_no_files() {
    let folder = TempDir::new().unwrap();
    let list = folder.path().join("list");
    let fault =
        format!(r#"(pwd; mktemp "${{TMPDIR:-/tmp}}/XXXXXX") >'{}'; sleep 600"#, list.display());
    assert_eq!(answers_around(&fault, BRIEF).await[0], Answer::TimedOut);
    let list = fs::read_to_string(list).unwrap();
    let remaining: Vec<bool> = list.lines().map(|path| fs::exists(path).unwrap()).collect();
    assert_eq!(remaining, [false, false], "{list}");
}

#[tokio::test]
async fn a_tactic_that_is_more_than_a_tactic_never_reaches_isabelle() {
    let (isabelle, leaf) = (Isabelle::new(Some("/nowhere/isabelle".into())), leaf("a = b"));
    for tactic in ["auto sorry", "(tactic \"all_tac\")", "simp ML \"()\""] {
        let attempt =
            Attempt { tactic: Some(tactic.to_owned()), ..first_attempt(&isabelle, &leaf) };
        assert!(
            matches!(isabelle.prove(&leaf, &attempt).await, Verdict::GaveUp(Some(_))),
            "{tactic}"
        );
    }
}
