//! Checking again all the evidence that the store holds.

use super::{Exchange, Rejection, map_in_parallel};
use crate::keys::Signature;
use crate::local::Stored;
use crate::wire::to_hex;
use crate::{Error, Key, Origin};

/// How many fingerprints are in memory at a time.
const PAGE: usize = 4096;

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Verification {
    pub proofs: usize,
    /// The certificates whose hashes match.
    pub hashed: usize,
    pub replayed: usize,
    pub signatures: usize,
    /// One line for each faulty proof, and for each fault of the database itself.
    pub faults: Vec<String>,
    pub removed: usize,
}

/// The checks that one proof has passed.
#[derive(Default)]
struct Passed {
    hash: bool,
    replay: bool,
    signature: bool,
}

impl Exchange {
    /// Checks the database, every hash and every signature, and replays every certificate of a current encoder.
    /// With `repair`, removes the proofs that fail, so that their leaves are proved again.
    pub fn verify(&self, repair: bool) -> Result<Verification, Error> {
        let mut report =
            Verification { faults: self.store.structural_faults()?, ..Verification::default() };
        if !report.faults.is_empty() {
            if repair {
                self.store.start_afresh();
            }
            return Ok(report);
        }
        let mut last = None;
        loop {
            let page = self.store.fingerprints_after(last, PAGE)?;
            last = page.last().copied();
            if last.is_none() {
                return Ok(report);
            }
            self.verify_page(&page, repair, &mut report)?;
        }
    }

    fn verify_page(
        &self,
        page: &[Key],
        repair: bool,
        report: &mut Verification,
    ) -> Result<(), Error> {
        let proofs: Vec<(&Key, Stored)> = std::iter::zip(page, self.store.stored_proofs(page))
            .flat_map(|(fingerprint, proofs)| {
                proofs.into_iter().map(move |stored| (fingerprint, stored))
            })
            .collect();
        let outcomes = map_in_parallel(&proofs, |(fingerprint, stored)| {
            self.verify_proof(fingerprint, stored)
        });
        report.proofs += proofs.len();
        for ((fingerprint, stored), outcome) in proofs.iter().zip(outcomes) {
            match outcome {
                Ok(passed) => {
                    report.hashed += usize::from(passed.hash);
                    report.replayed += usize::from(passed.replay);
                    report.signatures += usize::from(passed.signature);
                }
                Err(fault) => {
                    let prover = stored.proof.attempt.prover.escape_debug();
                    report
                        .faults
                        .push(format!("the proof of {} by {prover}: {fault}", to_hex(fingerprint)));
                    if repair {
                        report.removed += self.store.remove_proof(fingerprint, &stored.proof)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn verify_proof(&self, fingerprint: &Key, stored: &Stored) -> Result<Passed, String> {
        let attempt = &stored.proof.attempt;
        let mut passed = Passed::default();
        if stored.certificate.is_some() {
            let certificate = self
                .store
                .load_certificate(stored)
                .ok_or("the certificate is missing or damaged")?;
            passed.hash = true;
            passed.replay = certificate.leaf.is_some() && self.policy.is_current(attempt);
            if passed.replay && !self.replays(fingerprint, &attempt.prover, &certificate) {
                return Err(Rejection::BadCertificate.to_string());
            }
        }
        match stored.proof.origin {
            Origin::Replayed { .. } if stored.leaf.is_none() => {
                return Err(Rejection::NoEvidence.to_string());
            }
            Origin::Signed { key, .. } => {
                passed.signature = stored
                    .signature
                    .is_some_and(|bytes| Signature { key, bytes }.holds_for(fingerprint, attempt));
                if !passed.signature {
                    return Err(Rejection::BadSignature.to_string());
                }
            }
            Origin::Local | Origin::Replayed { .. } => {}
        }
        Ok(passed)
    }
}
