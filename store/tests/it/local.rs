use std::time::Duration;

use tlapm_store::*;

use crate::support::*;

#[test]
fn records_survive_reopening() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("made/on demand");
    let certification =
        Certification { checker: "Isabelle2025".into(), time: Duration::from_secs(2) };
    let store = Store::open(&path);
    store.record_proof(fingerprint(0), attempt("tableau"), Some(certificate(0)));
    store.record_failure(fingerprint(1), failure(FailureKind::GaveUp));
    store.record_certification(fingerprint(1), certification.clone());
    drop(store);

    let store = Store::open(&path);
    let keys = fingerprints(0..2);
    let [Some(proof), None] = &store.proofs(&keys, &policy())[..] else {
        panic!("only leaf 0 is proved")
    };
    assert_eq!((&proof.attempt, &proof.origin), (&attempt("tableau"), &Origin::Local));
    assert_eq!(store.certificate(&keys[0], "trace", &policy()), Some(certificate(0)));
    assert_eq!(store.certificate(&keys[0], "isar", &policy()), None);
    assert_eq!(store.failures(&keys, &policy()), [vec![], vec![failure(FailureKind::GaveUp)]]);
    assert_eq!(store.certifications(&keys), [None, Some(certification)]);
    assert_eq!(store.take_warnings(), [""; 0]);
}

#[test]
fn answers_come_in_the_order_asked() {
    let machine = Machine::new().proving("z3", 0..50);
    let leaves = [70, 3, 3, 99, 49, 50];
    let found = machine.store.proofs(&leaves.map(fingerprint), &policy());
    assert_eq!(found.iter().map(Option::is_some).collect::<Vec<_>>(), leaves.map(|leaf| leaf < 50));
}

#[test]
fn raising_an_encoder_version_distrusts_its_results_and_deletes_nothing() {
    let machine = Machine::new().proving("z3", 0..2).proving("tableau", 1..3);
    machine.store.record_failure(fingerprint(9), failure(FailureKind::GaveUp));
    machine.store.flush();
    let raised = Policy::new([("tableau", 1), ("z3", 2)]);
    assert_eq!(count_proved(&machine.store, 0..1, &raised), 0);
    assert_eq!(count_proved(&machine.store, 1..3, &raised), 2);
    assert_eq!(machine.store.failures(&[fingerprint(9)], &raised), [[]]);
    assert_eq!(count_proved(&machine.store, 0..3, &Policy::default()), 0);
    assert_eq!(machine.proved(0..3), 3);
}

#[test]
fn a_failure_replaces_only_that_of_the_same_attempt() {
    let store = Store::in_memory();
    let mut longer = failure(FailureKind::TimedOut);
    longer.attempt.budget *= 2;
    for failure in [failure(FailureKind::TimedOut), longer.clone(), failure(FailureKind::GaveUp)] {
        store.record_failure(fingerprint(0), failure);
    }
    store.flush();
    assert_eq!(
        store.failures(&[fingerprint(0)], &policy()),
        [[longer, failure(FailureKind::GaveUp)]]
    );
}

#[test]
fn a_proof_without_a_certificate_keeps_the_one_that_is_there() {
    let machine = Machine::new().proving("tableau", 0..1);
    machine.store.record_proof(fingerprint(0), attempt("tableau"), None);
    machine.store.flush();
    assert_eq!(
        machine.store.certificate(&fingerprint(0), "trace", &policy()),
        Some(certificate(0))
    );
}

#[test]
fn distinct_hints_are_kept_newest_first_while_they_fit() {
    let store = Store::in_memory();
    store.record_hint(fingerprint(0), vec![0; 40_000]);
    store.record_hints(fingerprint(0), vec![vec![2], vec![1]]);
    store.record_hint(fingerprint(0), vec![3; 40_000]);
    store.record_hint(fingerprint(0), vec![4; 70_000]);
    store.record_hint(fingerprint(0), vec![1]);
    store.flush();
    assert_eq!(store.hints(&[fingerprint(0)]), [[vec![1], vec![3; 40_000], vec![2]]]);
}

#[test]
fn results_become_durable_without_a_flush() {
    let folder = tempfile::tempdir().unwrap();
    let (writer, reader) = (Store::open(folder.path()), Store::open(folder.path()));
    writer.record_proof(fingerprint(0), attempt("z3"), None);
    let has_arrived = |_| {
        std::thread::sleep(Duration::from_millis(20));
        count_proved(&reader, 0..1, &policy()) == 1
    };
    assert!((0..3000).any(has_arrived));
}

#[test]
fn a_fully_cached_run_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    Machine::with(Store::open(folder.path()))
        .proving("z3", 0..9)
        .store
        .record_use("M", fingerprints(0..9));
    let store = Store::open(folder.path());
    assert_eq!(count_proved(&store, 0..9, &policy()), 9);
    store.record_use("M", fingerprints(0..9).into_iter().rev().collect());
    store.flush();
    let log_size = || std::fs::metadata(folder.path().join("store.sqlite-wal")).unwrap().len();
    assert_eq!(log_size(), 0);

    store.record_use("N", fingerprints(0..9));
    store.flush();
    assert_ne!(log_size(), 0);
}
