//! One attempt by one prover, and its record in the store.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tlapm_logic::Leaf;
use tlapm_provers::{Certificate, CertificateKind, Prover, Verdict};
use tlapm_store::{Failure, FailureKind, Store};

use super::agenda::Entry;
use crate::lookup::stored_attempt;
use crate::report::{Attempt, Outcome};

pub(super) struct Call {
    pub(super) prover: Arc<dyn Prover>,
    pub(super) leaf: Leaf,
    pub(super) entry: Entry,
    /// The stored failures that cover this attempt, by any version of the prover.
    pub(super) refusals: Vec<Failure>,
    pub(super) store: Store,
}

pub(super) enum Answer {
    /// The store has been told.
    Proved {
        time: Duration,
    },
    Failed(Miss),
}

/// An attempt that proved nothing.
#[derive(Clone)]
pub(super) struct Miss {
    pub(super) attempt: Attempt,
    /// What to store if the obligation fails in the end. `None` if no prover ran.
    pub(super) record: Option<Failure>,
}

impl Call {
    pub(super) async fn make(self) -> Answer {
        let version = match self.prover.version().await {
            Ok(version) => version,
            Err(why) => return Answer::Failed(Miss::new(&self.entry, Outcome::Unavailable(why))),
        };
        let refusal = self.refusals.iter().find(|it| it.attempt.prover_version == version);
        if let Some(attempt) = refusal.and_then(stored_attempt) {
            return Answer::Failed(Miss { attempt, record: None });
        }
        let start = Instant::now();
        let verdict = self.prover.prove(&self.leaf, &self.entry.attempt).await;
        self.answer(verdict, version, start.elapsed())
    }

    fn answer(self, verdict: Verdict, prover_version: String, time: Duration) -> Answer {
        let Entry { prover, attempt, .. } = &self.entry;
        tracing::debug!(
            "{prover} {} {:?} on {:.8}: {} after {time:.1?}",
            attempt.strategy,
            attempt.effort,
            self.leaf.fingerprint().to_string(),
            if matches!(verdict, Verdict::Proved(_)) { "proved" } else { "no proof" },
        );
        let stored = tlapm_store::Attempt {
            prover: prover.name().to_owned(),
            prover_version,
            encoder_version: prover.encoder_version(),
            strategy: self.entry.strategy(),
            budget: attempt.effort,
            time,
        };
        // A crash is no verdict, so it is stored like a time-out, to be tried again.
        let (outcome, kind, detail) = match verdict {
            Verdict::Proved(proof) => {
                let certificate = proof.certificate.map(|it| stored_certificate(it, &self.leaf));
                self.store.record_proof(self.leaf.fingerprint().0, stored, certificate);
                return Answer::Proved { time };
            }
            Verdict::GaveUp(why) => (Outcome::GaveUp(why.clone()), FailureKind::GaveUp, why),
            Verdict::TimedOut => (Outcome::TimedOut, FailureKind::TimedOut, None),
            Verdict::Broken(why) => {
                (Outcome::Crashed(why.clone()), FailureKind::TimedOut, Some(why))
            }
        };
        let record = Some(Failure { attempt: stored, kind, detail: detail.unwrap_or_default() });
        let attempt = Attempt { time, ..Miss::new(&self.entry, outcome).attempt };
        Answer::Failed(Miss { attempt, record })
    }
}

impl Miss {
    pub(super) fn new(entry: &Entry, outcome: Outcome) -> Miss {
        let (prover, budget) = (entry.prover, entry.attempt.effort);
        let attempt = Attempt { prover, outcome, budget, time: Duration::ZERO, is_cached: false };
        Miss { attempt, record: None }
    }
}

/// A trace goes with its leaf, so that it can be replayed, and so shared, without the module.
fn stored_certificate(certificate: Certificate, leaf: &Leaf) -> tlapm_store::Certificate {
    let (kind, leaf) = match certificate.kind {
        CertificateKind::Trace => ("trace", Some(leaf.to_bytes())),
        CertificateKind::Isar => ("isar", None),
    };
    tlapm_store::Certificate { kind: kind.to_owned(), bytes: certificate.bytes, leaf }
}
