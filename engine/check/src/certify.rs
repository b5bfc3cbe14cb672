//! Has Isabelle check the leaves of complete theorems, their structure lemmas, and the theorems.
//!
//! A [`Certifier`] works on the report of a finished run. It cuts each theorem into parts: the
//! theorem itself where Isabelle/TLA+ can state it, else its largest steps that it can. What
//! Isabelle accepts is stored under a hash of the statement, so an edit costs only what it changed.

mod derivation;
mod embedding;
mod export;
mod leaves;
mod parts;

use std::cell::RefCell;
use std::time::{Duration, Instant};

use futures_util::{StreamExt, stream};
use rustc_hash::{FxHashMap, FxHashSet};
use tlapm_analysis::Workspace;
use tlapm_logic::{Fingerprint, Leaf};
use tlapm_provers::Unavailable;
use tlapm_provers::isabelle::{Answer, EMBEDDING_VERSION, Isabelle, Lemma, Structure, Theory};
use tlapm_store::Key;

pub use self::export::Session;
use self::parts::Part;
use crate::report::{Certification, CertifyingWork, Status, TheoremId};
use crate::{Checker, Report};

/// The time that Isabelle gets for one certificate, and for a structure lemma for each leaf.
const CERTIFICATE_LIMIT: Duration = Duration::from_secs(60);
const STRUCTURE_LIMIT_PER_LEAF: Duration = Duration::from_secs(2);

pub struct Certifier<'a> {
    checker: &'a Checker,
    isabelle: &'a Isabelle,
    parts: Vec<Part>,
    /// Whether stored certifications are ignored, so that every accepted text is at hand.
    is_exporting: bool,
    results: RefCell<Results>,
}

#[derive(Default)]
struct Results {
    work: CertifyingWork,
    /// The keys that this run has put in the store.
    recorded: FxHashSet<Key>,
    /// The leaves that this run has dealt with, each with its proof if Isabelle accepted one.
    leaves: FxHashMap<Fingerprint, Option<String>>,
    /// By the place of the part. `Err` holds why Isabelle did not accept it.
    parts: FxHashMap<usize, Result<(), String>>,
}

impl<'a> Certifier<'a> {
    /// Derives the structure lemmas of the complete, selected theorems. Starts no prover.
    pub fn new(
        checker: &'a Checker,
        isabelle: &'a Isabelle,
        workspace: &Workspace,
        report: &mut Report,
    ) -> Certifier<'a> {
        let theorems: Vec<TheoremId> = report.theorems().map(|(id, _)| id).collect();
        let parts = parts::of_theorems(workspace, report, &theorems);
        Certifier { checker, isabelle, parts, is_exporting: false, results: RefCell::default() }
    }

    /// Makes [`Certifier::certify`] check everything anew, as [`Certifier::session`] needs.
    pub fn exporting(self) -> Certifier<'a> {
        Certifier { is_exporting: true, ..self }
    }

    /// Sends Isabelle what it has not yet accepted. Dropping the future stops it, and what was
    /// accepted until then is kept.
    pub async fn certify(&self) -> Result<(), Unavailable> {
        let version = self.isabelle.release().await?;
        let working =
            stream::iter(0..self.parts.len()).map(|place| self.certify_part(place, &version));
        let mut working = working.buffer_unordered(self.checker.options().jobs.get());
        while working.next().await.transpose()?.is_some() {}
        Ok(())
    }

    /// The files of an Isabelle session that holds all that was accepted.
    pub fn session(&self, report: &Report) -> Session {
        export::session(report, &self.parts, &self.results.borrow())
    }

    /// Commits the results to the store, and enters them in the report.
    pub fn finish(self, report: &mut Report) {
        self.checker.store().flush();
        let Results { work, recorded, parts: outcomes, .. } = self.results.into_inner();
        // An exported session assumes each leaf that was not accepted now, whatever the store says.
        let accepted = |keys: &[Key]| match self.is_exporting {
            true => keys.iter().map(|key| recorded.contains(key)).collect(),
            false => stored(self.checker, keys),
        };
        // The run has entered what the store said before.
        for part in &self.parts {
            let theorem = &mut report[part.theorem];
            (theorem.certified, theorem.steps[part.step].certification) = (false, None);
        }
        mark_leaves(report, accepted);
        mark_parts(report, &self.parts, accepted);
        for (place, outcome) in outcomes {
            if let (Err(reason), part) = (outcome, &self.parts[place]) {
                let theorem = &mut report[part.theorem];
                theorem.steps[part.step].certification = Some(Certification::Rejected(reason));
                theorem.certified &= part.step != 0;
            }
        }
        report.prover_calls += work.prover_calls;
        report.certifying = Some(work);
    }

    async fn certify_part(&self, place: usize, version: &str) -> Result<(), Unavailable> {
        let (part, mut theory) = (&self.parts[place], self.isabelle.theory());
        for leaf in part.structure.leaves() {
            self.certify_leaf(&mut theory, part, leaf, version).await?;
        }
        let key = structure_key(&part.structure);
        if !self.is_known(&key) {
            self.isabelle.start().await?;
            let start = Instant::now();
            let outcome = self.check_structure(&mut theory, part).await;
            outcome.iter().for_each(|()| self.record(key, version, start));
            let mut results = self.results.borrow_mut();
            results.work.structure_lemmas += 1;
            results.parts.insert(place, outcome);
        }
        Ok(())
    }

    /// Leaves that another process accepted cannot be cited here, so the theorem assumes them.
    async fn check_structure(&self, theory: &mut Theory<'_>, part: &Part) -> Result<(), String> {
        let (structure, name) = (&part.structure, part.name.as_str());
        let limit = CERTIFICATE_LIMIT + STRUCTURE_LIMIT_PER_LEAF * structure.leaves().len() as u32;
        let (lemma, proof) = structure.lemma(name);
        self.check(theory, &lemma, proof, limit)
            .await
            .map_err(|why| format!("its structure lemma {why}"))?;
        let is_held = |leaf: &&Leaf| Lemma::of_leaf(leaf).is_some_and(|lemma| theory.holds(&lemma));
        let assumed: Vec<Leaf> =
            structure.leaves().iter().filter(|it| !is_held(it)).cloned().collect();
        let (lemma, proof) = structure.theorem(name, &assumed);
        self.check(theory, &lemma, &proof, limit)
            .await
            .map_err(|why| format!("its last step {why}"))
    }

    async fn check(
        &self,
        theory: &mut Theory<'_>,
        lemma: &Lemma,
        proof: &str,
        limit: Duration,
    ) -> Result<(), String> {
        let start = Instant::now();
        let answer = theory.check(lemma, proof, self.stretched(limit)).await;
        tracing::debug!(
            "isabelle on {:.30}: {answer:?} after {:.1?}",
            lemma.name(),
            start.elapsed()
        );
        match answer {
            Answer::Accepted => return Ok(()),
            _ => tracing::trace!("{lemma}{proof}"),
        }
        Err(match answer {
            Answer::Rejected(why) => format!("was rejected: {why}"),
            Answer::Broken(why) => format!("got no verdict from Isabelle: {why}"),
            _ => "was not checked within the time limit".to_owned(),
        })
    }

    fn stretched(&self, limit: Duration) -> Duration {
        let seconds = limit.as_secs_f64() * self.checker.options().stretch;
        Duration::from_secs_f64(seconds.min(u32::MAX.into()))
    }

    fn is_known(&self, key: &Key) -> bool {
        !self.is_exporting && stored(self.checker, &[*key])[0]
    }

    fn record(&self, key: Key, version: &str, start: Instant) {
        let certification =
            tlapm_store::Certification { checker: version.to_owned(), time: start.elapsed() };
        self.checker.store().record_certification(key, certification);
        self.results.borrow_mut().recorded.insert(key);
    }
}

/// Enters in the report what the store says is certified.
pub(crate) fn look_up(checker: &Checker, workspace: &Workspace, report: &mut Report) {
    let accepted = |keys: &[Key]| stored(checker, keys);
    mark_leaves(report, accepted);
    // Structure lemmas take time to derive, and most theorems were never certified.
    let begun = report.theorems().filter(|(_, it)| it.obligations.iter().any(|it| it.certified));
    let theorems: Vec<TheoremId> = begun.map(|(id, _)| id).collect();
    let parts = parts::of_theorems(workspace, report, &theorems);
    mark_parts(report, &parts, accepted);
}

/// Whether the store has each key.
fn stored(checker: &Checker, keys: &[Key]) -> Vec<bool> {
    checker.store().certifications(keys).iter().map(Option::is_some).collect()
}

fn mark_leaves(report: &mut Report, accepted: impl Fn(&[Key]) -> Vec<bool>) {
    let proved =
        report.obligations().filter_map(|(id, it)| Some((id, leaf_key(&it.proof.as_ref()?.leaf))));
    let (ids, keys): (Vec<_>, Vec<Key>) = proved.unzip();
    for (id, is_accepted) in ids.into_iter().zip(accepted(&keys)) {
        report[id].certified = is_accepted;
    }
}

fn mark_parts(report: &mut Report, parts: &[Part], accepted: impl Fn(&[Key]) -> Vec<bool>) {
    let keys: Vec<Key> = parts.iter().map(|part| structure_key(&part.structure)).collect();
    for (part, _) in parts.iter().zip(accepted(&keys)).filter(|&(_, is_accepted)| is_accepted) {
        let assumed: Vec<_> =
            part.obligations.iter().copied().filter(|&id| !report[id].certified).collect();
        let theorem = &mut report[part.theorem];
        // A theorem that rests on an unproved one may be false, whatever Isabelle said of it.
        theorem.certified |=
            part.step == 0 && assumed.is_empty() && theorem.status == Status::Proved;
        let given = part.given.clone();
        theorem.steps[part.step].certification = Some(Certification::Accepted { assumed, given });
    }
}

fn key(kind: &str, leaves: impl IntoIterator<Item = Fingerprint>) -> Key {
    let mut hasher = blake3::Hasher::new();
    hasher.update(format!("tlapm certification {EMBEDDING_VERSION} of a {kind}\n").as_bytes());
    for fingerprint in leaves {
        hasher.update(&fingerprint.0);
    }
    *hasher.finalize().as_bytes()
}

fn leaf_key(leaf: &Leaf) -> Key {
    key("leaf", [leaf.fingerprint()])
}

/// Covers the whole statement: what the theorem says, and the leaves.
fn structure_key(structure: &Structure) -> Key {
    let kind = format!("structure lemma for {}", structure.sequent().fingerprint());
    key(&kind, structure.leaves().iter().map(Leaf::fingerprint))
}
