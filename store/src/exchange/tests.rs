//! Forgeries that no honest store would export, and so have to be built from the inside.

use super::*;
use crate::envelope::{self, MAX_OBJECT_BYTES};
use crate::pack::{Claim, Entry, Pack};
use crate::{Attempt, Damage, Error};

const LEAF: Key = [1; 32];

struct Receiver {
    folder: tempfile::TempDir,
    trusted: SigningKey,
    exchange: Exchange,
}

impl Receiver {
    fn new() -> Receiver {
        let folder = tempfile::tempdir().unwrap();
        let trusted = SigningKey::create(&folder.path().join("key")).unwrap();
        let policy = Policy::new([("z3", 2), ("cvc5", 2)]).trusting([trusted.public_key()]);
        let exchange =
            Exchange::new(Store::in_memory(), policy, |_, _, _| panic!("a checker that crashes"));
        Receiver { folder, trusted, exchange }
    }

    fn signed_claim(&self, encoder_version: u32) -> Claim {
        let attempt = Attempt { prover: "z3".into(), encoder_version, ..Attempt::default() };
        Claim {
            fingerprint: LEAF,
            signature: Some(self.trusted.sign(&LEAF, &attempt)),
            attempt,
            certificate: None,
        }
    }

    fn import(&self, packs: &[Vec<u8>]) -> Result<Intake, Error> {
        let path = self.folder.path().join("bundle");
        std::fs::write(&path, bundle::seal(packs)).unwrap();
        self.exchange.import(&path)
    }

    fn proofs(&self) -> usize {
        self.exchange.store.stats(&Policy::default()).unwrap().proofs
    }
}

fn pack(claim: Claim) -> Vec<u8> {
    Pack::build("M", vec![Entry::Proof(Box::new(claim))]).remove(0).1
}

#[track_caller]
fn check_rejected(encoder_version: u32, forge: impl FnOnce(&mut Claim), expected: Rejection) {
    let receiver = Receiver::new();
    let mut claim = receiver.signed_claim(encoder_version);
    forge(&mut claim);
    let intake = receiver.import(&[pack(claim)]).unwrap();
    assert_eq!(Vec::from_iter(intake.ignored), [(expected, 1)]);
    assert_eq!(receiver.proofs(), 0);
}

#[test]
fn the_claim_that_the_forgeries_start_from_is_accepted() {
    let receiver = Receiver::new();
    assert_eq!(receiver.import(&[pack(receiver.signed_claim(2))]).unwrap().signed, 1);
    assert_eq!(receiver.proofs(), 1);
}

#[test]
fn a_verdict_without_evidence_is_rejected() {
    check_rejected(2, |claim| claim.signature = None, Rejection::NoEvidence);
}

#[test]
fn a_signature_covers_the_fingerprint_the_prover_and_the_encoder() {
    check_rejected(2, |claim| claim.fingerprint[31] ^= 1, Rejection::BadSignature);
    check_rejected(2, |claim| claim.attempt.prover = "cvc5".into(), Rejection::BadSignature);
    check_rejected(1, |claim| claim.attempt.encoder_version = 2, Rejection::BadSignature);
    check_rejected(
        2,
        |claim| claim.signature.as_mut().unwrap().bytes[7] ^= 1,
        Rejection::BadSignature,
    );
}

#[test]
fn a_signature_cannot_be_passed_off_as_that_of_a_trusted_key() {
    let stranger = Receiver::new().signed_claim(2).signature.unwrap();
    check_rejected(
        2,
        |claim| claim.signature.as_mut().unwrap().bytes = stranger.bytes,
        Rejection::BadSignature,
    );
}

#[test]
fn a_signature_does_not_make_up_for_another_encoder() {
    check_rejected(1, |_| {}, Rejection::OtherEncoder);
    check_rejected(3, |_| {}, Rejection::OtherEncoder);
}

#[test]
fn a_certificate_that_crashes_the_checker_proves_nothing() {
    let certificate =
        Some(Certificate { kind: "isar".into(), bytes: b"ML".to_vec(), leaf: Some(Vec::new()) });
    let unsigned =
        |claim: &mut Claim| (claim.certificate, claim.signature) = (certificate.clone(), None);
    check_rejected(2, unsigned, Rejection::BadCertificate);

    // No signature covers a certificate, so one that was slipped in beside a good signature is not kept.
    let receiver = Receiver::new();
    assert_eq!(
        receiver.import(&[pack(Claim { certificate, ..receiver.signed_claim(2) })]).unwrap().signed,
        1
    );
    assert_eq!(receiver.exchange.store.certificate(&LEAF, "isar", &receiver.exchange.policy), None);
}

#[test]
fn a_copy_is_checked_once_and_a_forged_twin_hides_nothing() {
    let receiver = Receiver::new();
    let mut twin = receiver.signed_claim(2);
    twin.attempt.strategy = "forged".into();
    let claims = [twin, receiver.signed_claim(2), receiver.signed_claim(2)];
    let intake = receiver.exchange.admit(
        "M",
        "test",
        claims.map(|claim| Entry::Proof(Box::new(claim))).into(),
    );
    assert_eq!(
        (intake.signed, Vec::from_iter(intake.ignored)),
        (1, vec![(Rejection::BadSignature, 1)])
    );
}

#[test]
fn one_bad_pack_refuses_the_whole_bundle() {
    let sealed = |frame: &[u8]| envelope::seal("pack", frame).0;
    // Frames may follow each other, so these few kilobytes inflate to 4 GiB.
    let bomb = envelope::deflate(&vec![0; 1 << 20]).repeat(4096);
    let endless_list = envelope::deflate(b"\x01M\xff\xff\xff\xff\xff\xff\xff\x7f");
    for (bad, expected) in [
        (sealed(&bomb), Damage::Inflates),
        (vec![0; MAX_OBJECT_BYTES + 1], Damage::Oversized(64)),
        (sealed(&endless_list), Damage::Malformed),
        (sealed(b"not zstd"), Damage::Malformed),
        (b"tlapm pack 2\n".to_vec(), Damage::Newer(2)),
    ] {
        let receiver = Receiver::new();
        let outcome = receiver.import(&[pack(receiver.signed_claim(2)), bad]);
        assert!(
            matches!(&outcome, Err(Error::Refused { damage, .. }) if *damage == expected),
            "{outcome:?}"
        );
        assert_eq!(receiver.proofs(), 0);
    }
}
