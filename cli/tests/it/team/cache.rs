//! The `cache` commands.

use std::fs;

use super::{author, clone_of};

#[test]
fn a_bundle_carries_results_across_an_air_gap() {
    let author = author();
    author.run_bare("check M.tla").exiting(0);
    let exported = author.run_bare("cache export bundle --sign-key ci").exiting(0);
    assert_eq!(exported.stdout, "exported 7 results to bundle\n");
    let (teammate, bundle) = (clone_of(&author), fs::read(author.path("bundle")).unwrap());

    teammate.write("bundle", &bundle[..bundle.len() - 1]);
    assert!(teammate.run_bare("cache import bundle").exiting(1).stderr.contains("cut short"));
    teammate.run_bare("cache import absent").exiting(2);
    assert_eq!(teammate.known("").0, 0);

    teammate.write("bundle", bundle);
    let imported = teammate.run_bare("cache import bundle --trust ci.pub").exiting(0);
    assert_eq!(
        imported.stdout,
        "imported 7 results (6 replayed, 1 signed); 0 already known, 0 ignored\n"
    );
    assert_eq!(teammate.known("--trust ci.pub").0, 7);
    let verified = teammate.run_bare("cache verify").exiting(0);
    assert_eq!(
        verified.stdout,
        "7 proofs: 6 certificates hashed, 6 replayed, 1 signature checked; 0 faults\n"
    );
}

#[test]
fn paths_limit_what_is_pushed_and_pulled() {
    let author = author();
    author.module("Private", "THEOREM \\A x : x = x OBVIOUS");
    author.run_bare("check M.tla Private.tla").exiting(0);
    let remote = format!("--remote {} --format json", author.path("remote").display());
    assert_eq!(author.run_bare(&format!("cache push M.tla {remote}")).exiting(0).json()["sent"], 6);
    assert_eq!(author.run_bare(&format!("cache push {remote}")).exiting(0).json()["sent"], 1);

    let teammate = clone_of(&author);
    assert_eq!(
        teammate.run_bare(&format!("cache pull M.tla {remote}")).exiting(0).json()["replayed"],
        6
    );
    assert_eq!(teammate.run_bare(&format!("cache pull {remote}")).exiting(0).json()["replayed"], 1);
    teammate.run_bare("cache pull --remote absent").exiting(1);
    teammate.run_bare("cache pull").exiting(2);
    teammate.run_bare("cache export M.tla bundle").exiting(2);
}

#[test]
fn stats_and_gc_agree() {
    let project = author();
    project.run_bare("check M.tla").exiting(0);
    let stats = || project.run_bare("cache stats --format json").exiting(0).json();
    assert_eq!(stats()["provers"], serde_json::json!({"ptl": 1, "tableau": 6}));
    assert!(project.run_bare("cache gc").exiting(0).stdout.starts_with("removed 0 proofs"));
    assert!(
        project
            .run_bare("cache gc --max-size 1K")
            .exiting(0)
            .stdout
            .starts_with("removed 7 proofs")
    );
    assert_eq!(stats()["proofs"], 0);
}

#[test]
fn verify_fails_on_a_corrupt_store() {
    let project = author();
    project.write(".store/store.sqlite", [7; 5000]);
    assert!(project.run_bare("cache verify").exiting(1).stdout.contains("is corrupt"));
    project.run_bare("cache verify").exiting(0);
}
