//! Deciding which results leave the store, and with what evidence.

use std::collections::HashSet;

use super::Exchange;
use crate::keys::Signature;
use crate::local::Stored;
use crate::pack::{Claim, Entry, FULL_PACK_BYTES, Tag};
use crate::{Key, Origin};

/// What became of the proofs that an export or a push had to offer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Output {
    pub sent: usize,
    /// Already on the remote.
    pub known: usize,
    /// Left out because they have no certificate and there was no key to sign with: nobody could accept them.
    pub unsigned: usize,
}

impl Output {
    pub fn add(&mut self, other: Output) {
        self.sent += other.sent;
        self.known += other.known;
        self.unsigned += other.unsigned;
    }
}

impl Exchange {
    /// The proofs and hints under `keys`, less those that the receiver has.
    pub(crate) fn offer(&self, keys: &[Key], known: &HashSet<Tag>) -> (Vec<Entry>, Output) {
        self.store.flush();
        let mut keys = keys.to_vec();
        keys.sort_unstable();
        keys.dedup();
        let (mut entries, mut output) = (Vec::new(), Output::default());
        for (fingerprint, proofs) in keys.iter().zip(self.store.stored_proofs(&keys)) {
            let offers: Vec<Offer> = proofs
                .into_iter()
                .filter(|stored| self.policy.counts(&stored.proof))
                .map(|stored| self.offer_proof(fingerprint, stored, known))
                .collect();
            let is_stranded =
                !offers.is_empty() && offers.iter().all(|offer| matches!(offer, Offer::NoEvidence));
            output.unsigned += usize::from(is_stranded);
            for offer in offers {
                match offer {
                    Offer::New(claim) => entries.push(Entry::Proof(claim)),
                    Offer::Known => output.known += 1,
                    Offer::NoEvidence => {}
                }
            }
        }
        output.sent = entries.len();
        entries.extend(
            self.store.hint_entries(&keys).into_iter().filter(|hint| !known.contains(&hint.tag())),
        );
        (entries, output)
    }

    fn offer_proof(&self, fingerprint: &Key, stored: Stored, known: &HashSet<Tag>) -> Offer {
        let attempt = &stored.proof.attempt;
        let is_known =
            |evidence: &Key| known.contains(&Tag::of_proof(fingerprint, attempt, evidence));
        let replayable = stored.certificate.filter(|_| stored.leaf.is_some());
        if replayable.as_ref().is_some_and(is_known) {
            return Offer::Known;
        }
        let certificate =
            replayable.and_then(|_| self.store.load_certificate(&stored)).filter(|it| {
                it.leaf.as_ref().is_some_and(|leaf| leaf.len() + it.bytes.len() <= FULL_PACK_BYTES)
            });

        let signature = match (&stored.proof.origin, &self.signing_key) {
            // What we took on another's word goes on under their signature. Ours would outlive their key's withdrawal.
            (Origin::Signed { key, .. }, _) if is_known(&key.0) => return Offer::Known,
            (Origin::Signed { key, .. }, _) => {
                stored.signature.map(|bytes| Signature { key: *key, bytes })
            }
            (_, Some(ours)) if certificate.is_none() && is_known(&ours.public_key().0) => {
                return Offer::Known;
            }
            (Origin::Local | Origin::Replayed { .. }, ours) => {
                ours.as_ref().map(|key| key.sign(fingerprint, attempt))
            }
        };
        if certificate.is_none() && signature.is_none() {
            return Offer::NoEvidence;
        }
        Offer::New(Box::new(Claim {
            fingerprint: *fingerprint,
            attempt: stored.proof.attempt,
            certificate,
            signature,
        }))
    }
}

enum Offer {
    New(Box<Claim>),
    Known,
    NoEvidence,
}
