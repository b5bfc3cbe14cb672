//! Every format that was ever released must still open. `fixtures/formats/README.md` describes the samples.

use std::fs;
use std::path::{Path, PathBuf};

use tlapm_store::*;

use crate::remote::address;
use crate::support::*;

fn samples() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures/formats");
    let versions = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let versions: Vec<PathBuf> = versions.filter(|path| path.is_dir()).collect();
    assert!(!versions.is_empty());
    versions
}

fn machine_trusting(sample: &Path, store: Store) -> Machine {
    Machine {
        store,
        policy: policy().trusting([PublicKey::read(&sample.join("key.pub")).unwrap()]),
        key: None,
    }
}

#[track_caller]
fn assert_holds_the_shared_records(machine: &Machine) {
    let proofs = machine.store.proofs(&fingerprints(1..3), &machine.policy);
    assert_eq!(
        proofs.into_iter().map(|proof| proof.unwrap().attempt).collect::<Vec<_>>(),
        ["tableau", "z3"].map(attempt)
    );
    assert_eq!(
        machine.store.certificate(&fingerprint(1), "trace", &machine.policy),
        Some(certificate(1))
    );
    assert_eq!(machine.store.hints(&[fingerprint(3)]), [[b"hint"]]);
    let report = machine.exchange().verify(false).unwrap();
    assert_eq!((report.replayed, report.signatures, report.faults.len()), (1, 1, 0));
}

#[test]
fn sample_stores_open() {
    for sample in samples() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(
            folder.path().join("store.sqlite"),
            fs::read(sample.join("store.sqlite")).unwrap(),
        )
        .unwrap();
        let machine = machine_trusting(&sample, Store::open(folder.path()));
        assert_holds_the_shared_records(&machine);
        assert_eq!(machine.proved(0..1), 1);
        assert_eq!(
            machine.store.failures(&[fingerprint(4)], &policy()),
            [[failure(FailureKind::GaveUp)]]
        );
        assert_eq!(
            machine.store.certifications(&[fingerprint(0)])[0].as_ref().unwrap().checker,
            "Isabelle"
        );
        let key = PublicKey::read(&sample.join("key.pub")).unwrap();
        assert_eq!(Keyring::open(&sample).unwrap().standing(&key), Some(Standing::Trusted));
    }
}

#[test]
fn sample_bundles_import() {
    for sample in samples() {
        let machine = machine_trusting(&sample, Store::in_memory());
        machine.exchange().import(&sample.join("results.bundle")).unwrap();
        assert_holds_the_shared_records(&machine);
    }
}

#[test]
fn sample_remotes_are_read() {
    for sample in samples() {
        let remote = remote(&address(&sample.join("remote")));
        let [by_module, whole] = [(); 2].map(|()| machine_trusting(&sample, Store::in_memory()));
        assert!(by_module.pull(&remote, 1..4).faults.is_empty());
        assert!(remote.pull_everything(&whole.exchange()).faults.is_empty());
        assert_holds_the_shared_records(&by_module);
        assert_holds_the_shared_records(&whole);
    }
}

/// Writes a sample of today's formats to the folder in `NEW_FORMAT_SAMPLE`, or else to a temporary one.
#[test]
fn a_new_sample_holds_the_same_records() {
    let temporary = tempfile::tempdir().unwrap();
    let sample =
        std::env::var_os("NEW_FORMAT_SAMPLE").map_or(temporary.path().to_owned(), PathBuf::from);
    let key = new_key();
    let author = Machine::new().signing(&key).proving("tableau", 1..2).proving("z3", 2..3);
    author.store.record_hint(fingerprint(3), b"hint".to_vec());
    author.store.record_use("M", fingerprints(1..4));
    author
        .push(&remote_with(&address(&sample.join("remote")), |options| options.create = true), 1..4)
        .unwrap();
    author.export(&sample.join("results.bundle"));
    fs::write(sample.join("key.pub"), format!("{}\n", key.public_key())).unwrap();
    Keyring::open(&sample).unwrap().decide(key.public_key(), Standing::Trusted).unwrap();

    let machine = machine_trusting(&sample, Store::open(&sample)).proving("z3", 0..1);
    author.send_to(&machine);
    machine.store.record_failure(fingerprint(4), failure(FailureKind::GaveUp));
    let certification = Certification { checker: "Isabelle".into(), time: Default::default() };
    machine.store.record_certification(fingerprint(0), certification);
    assert_holds_the_shared_records(&machine);
}
