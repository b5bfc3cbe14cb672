use std::time::Duration;

use tlapm_store::*;

use crate::support::*;

const DAY: Duration = Duration::from_secs(24 * 60 * 60);

/// A store whose proofs of these leaves, and whose one failure, are forty days old.
fn aged_store(leaves: std::ops::Range<u32>) -> (tempfile::TempDir, Machine) {
    let folder = tempfile::tempdir().unwrap();
    let machine = Machine::with(Store::open(folder.path()));
    machine.store.record_failure(fingerprint(1 << 20), failure(FailureKind::GaveUp));
    let machine = machine.proving("tableau", leaves);
    for table in ["proofs", "failures"] {
        sql(folder.path(), &format!("UPDATE {table} SET recorded_at = recorded_at - 40 * 86400"));
    }
    (folder, machine)
}

#[test]
fn collection_by_age_spares_what_is_still_used() {
    let (_folder, machine) = aged_store(0..10);
    machine.store.record_use("M", fingerprints(0..4));
    assert_eq!(machine.store.collect_garbage(Some(41 * DAY), None).unwrap().proofs, 0);
    let collected = machine.store.collect_garbage(Some(30 * DAY), None).unwrap();
    assert_eq!((collected.proofs, collected.failures), (6, 1));
    assert_eq!((machine.proved(0..4), machine.proved(4..10)), (4, 0));
    assert_eq!(machine.exchange().verify(false).unwrap().replayed, 4);
}

#[test]
fn collection_by_size_drops_the_oldest_until_the_file_fits() {
    let (folder, machine) = aged_store(0..2000);
    let machine = machine.proving("tableau", 2000..2100);
    let limit = machine.store.stats(&policy()).unwrap().bytes / 2;
    machine.store.collect_garbage(None, Some(limit)).unwrap();
    assert!(std::fs::metadata(folder.path().join("store.sqlite")).unwrap().len() <= limit);
    assert_eq!(machine.proved(2000..2100), 100);
    assert!((500..1100).contains(&machine.proved(0..2000)));

    machine.store.collect_garbage(None, Some(0)).unwrap();
    assert_eq!(machine.proved(0..2100), 0);
}

#[test]
fn stats_count_by_prover_and_origin() {
    let key = new_key();
    let machine = Machine::new().trusting(&key).proving("z3", 0..1);
    Machine::new().signing(&key).proving("z3", 1..3).proving("tableau", 3..7).send_to(&machine);
    let stats = machine.store.stats(&Policy::new([("tableau", 1), ("z3", 2)])).unwrap();
    assert_eq!(
        (stats.proofs, stats.proved_here, stats.replayed, stats.by_signer[&key.public_key()]),
        (7, 1, 4, 2)
    );
    assert_eq!((stats.by_prover["z3"], stats.outdated, stats.certificates), (3, 3, 4));
}

#[test]
fn verification_finds_and_removes_tampered_proofs() {
    let key = new_key();
    for (tampering, expected) in [
        ("UPDATE blobs SET data = x'00' WHERE rowid = 1", "missing or damaged"),
        ("DELETE FROM blobs WHERE rowid = 2", "missing or damaged"),
        (
            "UPDATE proofs SET fingerprint = zeroblob(32) WHERE prover = 'tableau'",
            "does not prove the leaf",
        ),
        (
            "UPDATE proofs SET fingerprint = zeroblob(32) WHERE prover = 'z3'",
            "signature does not match",
        ),
        ("UPDATE proofs SET signer = x'' WHERE prover = 'z3'", "neither signed nor"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let machine =
            Machine::with(Store::open(folder.path())).trusting(&key).proving("tableau", 1..2);
        Machine::new().signing(&key).proving("z3", 2..3).send_to(&machine);
        let sound = machine.exchange().verify(false).unwrap();
        assert_eq!(
            (sound.proofs, sound.hashed, sound.replayed, sound.signatures, sound.faults.len()),
            (2, 1, 1, 1, 0)
        );

        sql(folder.path(), tampering);
        let report = machine.exchange().verify(false).unwrap();
        assert!(
            matches!(&report.faults[..], [fault] if fault.contains(expected)),
            "{tampering}: {report:?}"
        );
        assert_eq!(machine.exchange().verify(true).unwrap().removed, 1);
        let repaired = machine.exchange().verify(false).unwrap();
        assert_eq!((repaired.proofs, repaired.faults.len()), (1, 0));
    }
}
