use std::fs;

use tlapm_store::*;

use crate::support::*;

fn origin(machine: &Machine, leaf: u32) -> Origin {
    machine.store.proofs(&[fingerprint(leaf)], &machine.policy).remove(0).unwrap().origin
}

#[test]
fn a_certificate_needs_no_key() {
    let receiver = Machine::new();
    let intake = Machine::new().signing(&new_key()).proving("tableau", 0..2).send_to(&receiver);
    assert_eq!((intake.replayed, intake.ignored.len()), (2, 0));
    assert!(
        matches!(origin(&receiver, 0), Origin::Replayed { source } if source.ends_with("bundle"))
    );
    assert_eq!(
        receiver.store.certificate(&fingerprint(1), "trace", &policy()),
        Some(certificate(1))
    );
}

#[test]
fn a_valid_certificate_under_another_fingerprint_or_prover_is_rejected() {
    let (forger, receiver) = (Machine::new(), Machine::new());
    forger.store.record_proof(fingerprint(0), attempt("tableau"), Some(certificate(7)));
    forger.store.record_proof(
        fingerprint(1),
        attempt("tableau"),
        Some(Certificate { leaf: certificate(1).leaf, ..certificate(7) }),
    );
    forger.store.record_proof(fingerprint(2), attempt("z3"), Some(certificate(2)));
    assert_eq!(Vec::from_iter(forger.send_to(&receiver).ignored), [(Rejection::BadCertificate, 3)]);
    assert_eq!(receiver.proved(0..8), 0);
}

#[test]
fn a_signature_counts_only_while_its_key_is_trusted() {
    let key = new_key();
    let sender = Machine::new().signing(&key).proving("z3", 0..2);
    let wary = Machine::new().trusting(&new_key());
    assert_eq!(
        Vec::from_iter(sender.send_to(&wary).ignored),
        [(Rejection::UntrustedKey(key.public_key()), 2)]
    );
    assert_eq!(wary.trusting(&key).proved(0..2), 0);

    let receiver = Machine::new().trusting(&key);
    assert_eq!(sender.send_to(&receiver).signed, 2);
    assert!(
        matches!(origin(&receiver, 0), Origin::Signed { key: signer, .. } if signer == key.public_key())
    );
    let receiver = receiver.proving("z3", 1..2);
    assert_eq!(origin(&receiver, 1), Origin::Local);
    assert_eq!(count_proved(&receiver.store, 0..2, &policy()), 1);
}

#[test]
fn what_was_taken_on_trust_is_passed_on_under_its_own_signature() {
    let (first, second) = (new_key(), new_key());
    let relay = Machine::new().trusting(&first).signing(&second).proving("z3", 1..2);
    Machine::new().signing(&first).proving("z3", 0..1).send_to(&relay);

    let (trusts_first, trusts_second) =
        (Machine::new().trusting(&first), Machine::new().trusting(&second));
    relay.send_to(&trusts_first);
    relay.send_to(&trusts_second);
    assert_eq!((trusts_first.proved(0..1), trusts_first.proved(1..2)), (1, 0));
    assert_eq!((trusts_second.proved(0..1), trusts_second.proved(1..2)), (0, 1));

    let after_withdrawal = Machine { policy: policy(), ..relay };
    assert_eq!(after_withdrawal.send_to(&Machine::new().trusting(&first)).signed, 0);
}

#[test]
fn failures_certifications_and_unsigned_verdicts_stay_at_home() {
    let (sender, receiver) = (Machine::new().proving("z3", 0..1), Machine::new());
    sender.store.record_failure(fingerprint(1), failure(FailureKind::GaveUp));
    sender.store.record_certification(
        fingerprint(1),
        Certification { checker: "x".into(), time: Default::default() },
    );
    sender.store.record_hint(fingerprint(2), b"old".to_vec());
    sender.store.record_hint(fingerprint(2), b"new".to_vec());
    sender.store.record_use("M", fingerprints(0..3));
    let output = sender.export(&tempfile::tempdir().unwrap().path().join("bundle"));
    assert_eq!((output.sent, output.unsigned), (0, 1));

    sender.send_to(&receiver);
    let stats = receiver.store.stats(&policy()).unwrap();
    assert_eq!((stats.proofs, stats.failures, stats.certifications), (0, 0, 0));
    assert_eq!(receiver.store.hints(&[fingerprint(2)]), [[b"new", b"old"]]);
    assert_eq!(receiver.store.modules().unwrap(), [("M".to_owned(), fingerprints(2..3))]);
}

#[test]
fn every_flipped_bit_and_every_truncation_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("bundle");
    Machine::new().proving("tableau", 0..1).export(&path);
    let bundle = fs::read(&path).unwrap();
    let flipped = (0..8 * bundle.len()).map(|bit| {
        let mut copy = bundle.clone();
        copy[bit / 8] ^= 1 << (bit % 8);
        copy
    });
    let receiver = Machine::new();
    for damaged in flipped.chain((0..bundle.len()).map(|length| bundle[..length].to_vec())) {
        fs::write(&path, damaged).unwrap();
        assert!(matches!(receiver.exchange().import(&path), Err(Error::Refused { .. })));
    }
    fs::File::create(&path).unwrap().set_len(2 << 30).unwrap();
    assert!(matches!(
        receiver.exchange().import(&path),
        Err(Error::Refused { damage: Damage::Oversized(_), .. })
    ));
    assert_eq!(receiver.proved(0..1), 0);
}

#[test]
fn standings_decide_which_keys_are_in_force() {
    let folder = tempfile::tempdir().unwrap();
    let [trusted, accepted, withdrawn, unknown] = [(); 4].map(|()| new_key().public_key());
    let mut keyring = Keyring::open(folder.path()).unwrap();
    keyring.decide(trusted, Standing::Trusted).unwrap();
    keyring.decide(accepted, Standing::Accepted).unwrap();
    keyring.decide(withdrawn, Standing::Trusted).unwrap();
    keyring.decide(withdrawn, Standing::Withdrawn).unwrap();

    let keyring = Keyring::open(folder.path()).unwrap();
    assert_eq!(keyring.keys_in_force(&[], &[unknown, withdrawn]), [trusted]);
    assert_eq!(keyring.keys_in_force(&[unknown, withdrawn], &[]), [unknown, trusted]);
    assert!(keyring.keys_in_force(&[], &[accepted]).contains(&accepted));

    fs::write(folder.path().join("keys.txt"), format!("trusted {trusted}\nwithdrwan {trusted}\n"))
        .unwrap();
    assert!(Keyring::open(folder.path()).unwrap_err().to_string().contains("line 2"));
}

#[test]
fn key_files_are_told_apart_and_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let (secret, public) = (folder.path().join("ci.key"), folder.path().join("ci.key.pub"));
    let key = SigningKey::create(&secret).unwrap().public_key();
    assert!(SigningKey::create(&secret).unwrap_err().to_string().contains("already exists"));
    assert_eq!(SigningKey::read(&secret).unwrap().public_key(), key);
    assert_eq!(PublicKey::resolve("ci.key.pub", folder.path()).unwrap(), key);
    assert_eq!(PublicKey::resolve(&key.to_string(), folder.path()).unwrap(), key);
    assert!(PublicKey::read(&secret).unwrap_err().to_string().contains("this is a secret key"));
    assert!(SigningKey::read(&public).unwrap_err().to_string().contains("this is a public key"));
    #[cfg(unix)]
    assert_eq!(std::os::unix::fs::MetadataExt::mode(&fs::metadata(&secret).unwrap()) & 0o077, 0);

    let utf16: Vec<u8> =
        format!("\u{feff}{key} the CI\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    fs::write(&public, utf16).unwrap();
    assert_eq!(PublicKey::read(&public).unwrap(), key);
}
