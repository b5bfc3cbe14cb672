//! One attempt by one prover, and its record in the store.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tlapm_logic::Leaf;
use tlapm_provers::{Certificate, CertificateKind, Proof, Prover, Verdict};
use tlapm_store::{Failure, FailureKind, Store};

use super::agenda::Entry;
use crate::lookup::stored_attempt;
use crate::report::{Attempt, Outcome};

/// A proof that took longer is not found a second time for its core.
const MAX_CORE_TIME: Duration = Duration::from_millis(100);

pub(super) struct Call {
    pub(super) prover: Arc<dyn Prover>,
    pub(super) leaf: Leaf,
    pub(super) entry: Entry,
    /// The stored failures that cover this attempt, by any version of the prover.
    pub(super) refusals: Vec<Failure>,
    pub(super) store: Store,
}

pub(super) enum Answer {
    /// The store has been told. `core` is the leaf with only the facts that were used, if that has
    /// been proved and stored too.
    Proved {
        time: Duration,
        core: Option<Leaf>,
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
        let (verdict, record) = self.attempt(&self.leaf, &version).await;
        let time = record.time;
        // A crash is no verdict, so it is stored like a time-out, to be tried again.
        let (outcome, kind, detail) = match verdict {
            Verdict::Proved(Proof { certificate, used_facts }) => {
                self.record(&self.leaf, record, certificate);
                let core = match used_facts.filter(|_| time <= MAX_CORE_TIME) {
                    Some(used) => self.prove_core(used, &version).await,
                    None => None,
                };
                return Answer::Proved { time, core };
            }
            Verdict::GaveUp(why) => (Outcome::GaveUp(why.clone()), FailureKind::GaveUp, why),
            Verdict::TimedOut => (Outcome::TimedOut, FailureKind::TimedOut, None),
            Verdict::Broken(why) => {
                (Outcome::Crashed(why.clone()), FailureKind::TimedOut, Some(why))
            }
        };
        let record = Some(Failure { attempt: record, kind, detail: detail.unwrap_or_default() });
        let attempt = Attempt { time, ..Miss::new(&self.entry, outcome).attempt };
        Answer::Failed(Miss { attempt, record })
    }

    /// With a proof of the core in the store, an edit to a fact that was not used costs nothing.
    /// The prover's list is only a hint, so the core needs a proof of its own.
    async fn prove_core(&self, used: Vec<usize>, version: &str) -> Option<Leaf> {
        let core = self.leaf.restricted(used);
        if core.facts().len() == self.leaf.facts().len() {
            return None;
        }
        let (Verdict::Proved(proof), record) = self.attempt(&core, version).await else {
            return None;
        };
        self.record(&core, record, proof.certificate);
        Some(core)
    }

    async fn attempt(&self, leaf: &Leaf, version: &str) -> (Verdict, tlapm_store::Attempt) {
        let (Entry { prover, attempt, .. }, start) = (&self.entry, Instant::now());
        let verdict = self.prover.prove(leaf, attempt).await;
        let time = start.elapsed();
        tracing::debug!(
            "{prover} {} {:?} on {:.8}: {} after {time:.1?}",
            attempt.strategy,
            attempt.effort,
            leaf.fingerprint().to_string(),
            if matches!(verdict, Verdict::Proved(_)) { "proved" } else { "no proof" },
        );
        let record = tlapm_store::Attempt {
            prover: prover.name().to_owned(),
            prover_version: version.to_owned(),
            encoder_version: prover.encoder_version(),
            strategy: self.entry.strategy(),
            budget: attempt.effort,
            time,
        };
        (verdict, record)
    }

    fn record(&self, leaf: &Leaf, attempt: tlapm_store::Attempt, certificate: Option<Certificate>) {
        let certificate = certificate.map(|certificate| stored_certificate(certificate, leaf));
        self.store.record_proof(leaf.fingerprint().0, attempt, certificate);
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
pub(crate) fn stored_certificate(
    certificate: Certificate,
    leaf: &Leaf,
) -> tlapm_store::Certificate {
    let (kind, leaf) = match certificate.kind {
        CertificateKind::Trace => ("trace", Some(leaf.to_bytes())),
        CertificateKind::Isar => ("isar", None),
    };
    tlapm_store::Certificate { kind: kind.to_owned(), bytes: certificate.bytes, leaf }
}
