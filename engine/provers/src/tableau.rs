//! The built-in prover for first-order logic with equality, sets and functions.
//!
//! It searches a ground tableau, with congruence closure, unit propagation before splitting,
//! closed branches kept as lemmas, and instantiation in order of rising cost. Every clause comes
//! from a rule of the kernel, and the kernel replays each proof before it is reported.

mod bound_proofs;
mod bounds;
mod classes;
mod clauses;
mod elements;
mod expand;
mod guess;
mod instantiate;
mod integers;
mod learn;
mod matching;
mod schemas;
mod search;
mod strategy;
mod triggers;
mod unfold;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tlapm_kernel::Terms;
use tlapm_logic::Leaf;

use crate::{
    Attempt, Certificate, CertificateKind, Proof, Prover, ProverId, Slice, Unavailable, Verdict,
};
use search::Search;
use strategy::Strategy;

/// Raise it when the search changes, so that the leaves on which it gave up are tried again.
const VERSION: &str = "1";

/// The counted steps that an optimised build takes in about a microsecond.
const STEPS_PER_MICROSECOND: u64 = 60;

const SLICES: [Slice; 2] = [
    Slice { strategy: "quick", effort: Duration::from_millis(10) },
    Slice { strategy: "deep", effort: Duration::from_millis(1000) },
];

#[derive(Clone, Copy, Debug, Default)]
pub struct Tableau;

#[async_trait::async_trait]
impl Prover for Tableau {
    fn id(&self) -> ProverId {
        ProverId::Tableau
    }

    async fn version(&self) -> Result<String, Unavailable> {
        Ok(VERSION.to_owned())
    }

    fn slices(&self, _leaf: &Leaf) -> Vec<Slice> {
        SLICES.to_vec()
    }

    async fn prove(&self, leaf: &Leaf, attempt: &Attempt) -> Verdict {
        let guard = StopOnDrop(Arc::default());
        let (leaf, stop) = (leaf.clone(), guard.0.clone());
        let slice = Slice { strategy: attempt.strategy, effort: attempt.effort };
        let task = tokio::task::spawn_blocking(move || search(&leaf, slice, &stop));
        match tokio::time::timeout(attempt.time_limit, task).await {
            Ok(Ok(verdict)) => verdict,
            Ok(Err(error)) => Verdict::Broken(error.to_string()),
            Err(_) => Verdict::TimedOut,
        }
    }
}

struct StopOnDrop(Arc<AtomicBool>);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Searches on this thread, with the budget that `effort` stands for.
pub fn prove(leaf: &Leaf, effort: Duration) -> Verdict {
    search(leaf, Slice { effort, ..SLICES[0] }, &AtomicBool::new(false))
}

pub static STATS: std::sync::Mutex<[u64; 5]> = std::sync::Mutex::new([0; 5]);

fn search(leaf: &Leaf, slice: Slice, stop: &AtomicBool) -> Verdict {
    let budget = (slice.effort.as_micros() as u64).saturating_mul(STEPS_PER_MICROSECOND);
    let Some(terms) = Terms::of_leaf(leaf, budget) else { return Verdict::GaveUp(None) };
    let mut search = Search::new(terms, Strategy::standard(), stop);
    search.collect_hints(leaf);
    let closed = search.run();
    let [a, b, c, d] = search.stats;
    *STATS.lock().unwrap() = [search.terms.work(), a, b, c, d];
    if !closed || search.terms.is_spent() {
        return Verdict::GaveUp(None);
    }
    let bytes = tlapm_kernel::encode(&search.terms, &learn::pruned(search.steps));
    match tlapm_kernel::replay(leaf, &bytes) {
        Ok(certified) => Verdict::Proved(Proof {
            used_facts: Some(certified.used_facts().to_vec()),
            certificate: Some(Certificate { kind: CertificateKind::Trace, bytes }),
        }),
        Err(rejected @ tlapm_kernel::Rejected::TooLarge) => {
            Verdict::GaveUp(Some(rejected.to_string()))
        }
        Err(rejected) => Verdict::Broken(format!("the kernel refused the proof: {rejected}")),
    }
}
