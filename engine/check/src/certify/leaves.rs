//! Finds a proof of a leaf that Isabelle accepts: a stored certificate, or else a new one.

use std::time::{Duration, Instant};

use tlapm_logic::Leaf;
use tlapm_provers::isabelle::{Lemma, Theory, isar_of_trace};
use tlapm_provers::{Attempt, Prover, ProverId, Slice, Unavailable, Verdict};

use super::parts::Part;
use super::{CERTIFICATE_LIMIT, Certifier, key, leaf_key, stored};
use crate::report::RejectedCertificate;
use crate::schedule::stored_certificate;

const CERTIFYING: [ProverId; 3] = [ProverId::Tableau, ProverId::Zenon, ProverId::Isabelle];

/// Leaves that only an SMT solver proves are many, and seldom yield to the longest slices.
const MAX_EFFORT: Duration = Duration::from_secs(1);

impl Certifier<'_> {
    pub(super) async fn certify_leaf(
        &self,
        theory: &mut Theory<'_>,
        part: &Part,
        leaf: &Leaf,
        version: &str,
    ) -> Result<(), Unavailable> {
        let is_done = self.results.borrow().leaves.contains_key(&leaf.fingerprint());
        if is_done || self.is_known(&leaf_key(leaf)) {
            return Ok(());
        }
        let provers = self.certifying_provers().await;
        // Without this, each run would search again for every leaf that must stay a hypothesis.
        let names: Vec<_> =
            provers.iter().map(|(prover, version)| (prover.id(), version)).collect();
        let stretch = self.checker.options().stretch;
        let search = key(&format!("vain search by {names:?} at {stretch}"), [leaf.fingerprint()]);
        let was_vain = stored(self.checker, &[search])[0];

        let start = Instant::now();
        let mut proof = self.stored_proof(theory, part, leaf).await?;
        if proof.is_none() && !was_vain {
            let (found, is_conclusive) = self.new_proof(theory, leaf, &provers).await?;
            if found.is_none() && is_conclusive {
                self.record(search, version, start);
            }
            proof = found;
        }
        proof.iter().for_each(|_| self.record(leaf_key(leaf), version, start));
        let kept = proof.map(|text| if self.is_exporting { text } else { String::new() });
        // Another part may have had the same leaf accepted meanwhile.
        let mut results = self.results.borrow_mut();
        let known = results.leaves.entry(leaf.fingerprint()).or_default();
        *known = known.take().or(kept);
        Ok(())
    }

    async fn certifying_provers(&self) -> Vec<(&dyn Prover, String)> {
        let mut provers = Vec::new();
        for prover in self.checker.enabled_provers().filter(|it| CERTIFYING.contains(&it.id())) {
            let version = match prover.id() {
                ProverId::Isabelle => self.isabelle.release().await,
                _ => prover.version().await,
            };
            provers.extend(version.map(|version| (prover.as_ref(), version)));
        }
        provers
    }

    async fn stored_proof(
        &self,
        theory: &mut Theory<'_>,
        part: &Part,
        leaf: &Leaf,
    ) -> Result<Option<String>, Unavailable> {
        let (store, policy) = (self.checker.store(), self.checker.policy());
        for kind in ["trace", "isar"] {
            let Some(certificate) = store.certificate(&leaf.fingerprint().0, kind, policy) else {
                continue;
            };
            match self.accepted(theory, leaf, &certificate).await? {
                Ok(proof) => return Ok(Some(proof)),
                Err(reason) => {
                    let rejected =
                        RejectedCertificate { obligation: part.obligation_of(leaf), reason };
                    self.results.borrow_mut().work.rejected.push(rejected);
                }
            }
        }
        Ok(None)
    }

    /// Also tells whether every prover could be asked, none having crashed.
    async fn new_proof(
        &self,
        theory: &mut Theory<'_>,
        leaf: &Leaf,
        provers: &[(&dyn Prover, String)],
    ) -> Result<(Option<String>, bool), Unavailable> {
        let mut slices: Vec<(Slice, &dyn Prover, &str)> = Vec::new();
        for (prover, version) in provers {
            let short = prover.slices(leaf).into_iter().filter(|it| it.effort <= MAX_EFFORT);
            slices.extend(short.map(|slice| (slice, *prover, version.as_str())));
        }
        slices.sort_by_key(|(slice, ..)| slice.effort);
        let mut is_conclusive = true;
        for (slice, prover, version) in slices {
            let (start, id) = (Instant::now(), prover.id());
            let attempt = Attempt::new(Slice { effort: self.stretched(slice.effort), ..slice });
            self.results.borrow_mut().work.prover_calls += 1;
            let verdict = match id {
                ProverId::Isabelle => {
                    self.isabelle.start().await.map(|()| theory.prove(leaf, &attempt))?.await
                }
                _ => prover.prove(leaf, &attempt).await,
            };
            is_conclusive &= !matches!(verdict, Verdict::Broken(_));
            let Verdict::Proved(proof) = verdict else { continue };
            let Some(certificate) = proof.certificate.map(|it| stored_certificate(it, leaf)) else {
                continue;
            };
            let accepted = match id {
                ProverId::Isabelle => String::from_utf8(certificate.bytes.clone()).ok(),
                _ => self.accepted(theory, leaf, &certificate).await?.ok(),
            };
            if accepted.is_some() {
                let stored = tlapm_store::Attempt {
                    prover: id.name().to_owned(),
                    prover_version: version.to_owned(),
                    encoder_version: id.encoder_version(),
                    strategy: slice.strategy.to_owned(),
                    budget: attempt.effort,
                    time: start.elapsed(),
                };
                self.checker.store().record_proof(leaf.fingerprint().0, stored, Some(certificate));
                return Ok((accepted, true));
            }
        }
        Ok((None, is_conclusive))
    }

    /// The certificate as Isar if Isabelle accepts that, or else why it does not.
    async fn accepted(
        &self,
        theory: &mut Theory<'_>,
        leaf: &Leaf,
        certificate: &tlapm_store::Certificate,
    ) -> Result<Result<String, String>, Unavailable> {
        let proof = match certificate.kind.as_str() {
            "trace" => isar_of_trace(leaf, &certificate.bytes),
            _ => String::from_utf8(certificate.bytes.clone()).ok(),
        };
        let Some((proof, lemma)) = proof.zip(Lemma::of_leaf(leaf)) else {
            return Ok(Err("cannot be written in Isar".to_owned()));
        };
        self.isabelle.start().await?;
        self.results.borrow_mut().work.certificates += 1;
        Ok(self.check(theory, &lemma, &proof, CERTIFICATE_LIMIT).await.map(|()| proof))
    }
}
