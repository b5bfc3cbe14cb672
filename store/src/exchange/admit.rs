//! Deciding which results from outside enter the store.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};
use std::fmt;

use super::{Exchange, map_in_parallel};
use crate::local::Write;
use crate::pack::{Claim, Entry};
use crate::{Error, Key, Origin, PublicKey};

/// What became of the results that a bundle or a remote offered.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Intake {
    /// Accepted because their certificates replayed.
    pub replayed: usize,
    /// Accepted on the word of a trusted key.
    pub signed: usize,
    /// For leaves that the store already had a proof of.
    pub known: usize,
    pub hints: usize,
    pub ignored: BTreeMap<Rejection, usize>,
    /// The files that were refused whole, and the fault that cut a pull short.
    pub faults: Vec<Error>,
}

impl Intake {
    pub fn accepted(&self) -> usize {
        self.replayed + self.signed
    }

    pub fn add(&mut self, other: Intake) {
        self.replayed += other.replayed;
        self.signed += other.signed;
        self.known += other.known;
        self.hints += other.hints;
        for (rejection, count) in other.ignored {
            *self.ignored.entry(rejection).or_default() += count;
        }
        self.faults.extend(other.faults);
    }
}

/// Why a result is not believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Rejection {
    BadCertificate,
    BadSignature,
    NoEvidence,
    UntrustedKey(PublicKey),
    OtherEncoder,
}

impl fmt::Display for Rejection {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Rejection::BadCertificate => {
                write!(formatter, "the certificate does not prove the leaf")
            }
            Rejection::BadSignature => write!(formatter, "the signature does not match"),
            Rejection::NoEvidence => write!(formatter, "neither signed nor with a certificate"),
            Rejection::UntrustedKey(key) => {
                write!(formatter, "signed by {key}, which is not trusted")
            }
            Rejection::OtherEncoder => {
                write!(formatter, "from a version of tlapm that encodes leaves differently")
            }
        }
    }
}

impl Exchange {
    /// Stores the hints among `entries`, and the proofs that hold up, as belonging to `module`.
    pub(crate) fn admit(&self, module: &str, source: &str, entries: Vec<Entry>) -> Intake {
        let (mut claims, mut hints) = (Vec::new(), Vec::new());
        for entry in entries {
            match entry {
                Entry::Proof(claim) => claims.push(*claim),
                Entry::Hint { key, value, recorded_at } => {
                    hints.push((key, Reverse(recorded_at), value))
                }
            }
        }
        // Packs overlap after concurrent merges. Only exact copies go: a forged twin must not hide a sound claim.
        claims.sort_by_key(|claim| claim.fingerprint);
        claims.dedup();
        let mut intake = Intake::default();
        let mut used = self.admit_proofs(source, claims, &mut intake);
        used.extend(self.admit_hints(hints, &mut intake));
        self.store.record_use(module, used);
        self.store.flush();
        intake
    }

    /// Gives the fingerprints that now have a proof.
    fn admit_proofs(&self, source: &str, claims: Vec<Claim>, intake: &mut Intake) -> Vec<Key> {
        let fingerprints: Vec<Key> = claims.iter().map(|claim| claim.fingerprint).collect();
        let (mut proved, mut fresh) = (Vec::new(), Vec::new());
        for (claim, known) in claims.into_iter().zip(self.store.proofs(&fingerprints, &self.policy))
        {
            match known {
                Some(_) => proved.push(claim.fingerprint),
                None => fresh.push(claim),
            }
        }
        intake.known += proved.len();

        let verdicts = map_in_parallel(&fresh, |claim| self.judge(claim, source));
        for (Claim { fingerprint, attempt, certificate, signature }, verdict) in
            fresh.into_iter().zip(verdicts)
        {
            // Only the evidence that was checked is kept.
            let (origin, certificate, signature) = match verdict {
                Ok(origin @ Origin::Signed { .. }) => {
                    intake.signed += 1;
                    (origin, None, signature.map(|signature| signature.bytes))
                }
                Ok(origin) => {
                    intake.replayed += 1;
                    (origin, certificate, None)
                }
                Err(rejection) => {
                    *intake.ignored.entry(rejection).or_default() += 1;
                    continue;
                }
            };
            self.store.enqueue(Write::Proof {
                fingerprint,
                attempt,
                certificate,
                origin,
                signature,
            });
            proved.push(fingerprint);
        }
        proved
    }

    /// Replay comes first, because a replayed result depends on nobody's key.
    fn judge(&self, claim: &Claim, source: &str) -> Result<Origin, Rejection> {
        let Claim { fingerprint, attempt, certificate, signature } = claim;
        if !self.policy.is_current(attempt) {
            return Err(Rejection::OtherEncoder);
        }
        if certificate
            .as_ref()
            .is_some_and(|certificate| self.replays(fingerprint, &attempt.prover, certificate))
        {
            return Ok(Origin::Replayed { source: source.to_owned() });
        }
        let rejection = match signature {
            None => Rejection::NoEvidence,
            Some(signature) if !self.policy.trusts(&signature.key) => {
                Rejection::UntrustedKey(signature.key)
            }
            Some(signature) if !signature.holds_for(fingerprint, attempt) => {
                Rejection::BadSignature
            }
            Some(signature) => {
                return Ok(Origin::Signed { source: source.to_owned(), key: signature.key });
            }
        };
        Err(if certificate.is_some() { Rejection::BadCertificate } else { rejection })
    }

    fn admit_hints(
        &self,
        mut hints: Vec<(Key, Reverse<u64>, Vec<u8>)>,
        intake: &mut Intake,
    ) -> Vec<Key> {
        hints.sort();
        let groups = hints.chunk_by(|one, other| one.0 == other.0);
        let keys: Vec<Key> = groups.clone().map(|group| group[0].0).collect();
        for (group, known) in groups.zip(self.store.hints(&keys)) {
            let mut seen: HashSet<&Vec<u8>> = known.iter().collect();
            let values = group.iter().map(|(_, _, value)| value);
            let fresh: Vec<Vec<u8>> = values.filter(|value| seen.insert(value)).cloned().collect();
            intake.hints += fresh.len();
            self.store.record_hints(group[0].0, fresh);
        }
        keys
    }
}
