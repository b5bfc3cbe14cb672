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

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use tlapm_kernel::{Rejected, Terms};
use tlapm_logic::Leaf;

use crate::{
    Attempt, Certificate, CertificateKind, Proof, Prover, ProverId, Slice, Unavailable, Verdict,
};
use search::Search;
use strategy::Strategy;

/// Raise it when the search changes, so that the leaves on which it gave up are tried again.
const VERSION: &str = "1";

/// The counted steps that an optimised build takes in about a microsecond.
const STEPS_PER_MICROSECOND: u128 = 50;

/// The name of each attempt, its effort in milliseconds, and its strategy.
const SLICES: [(&str, u64, Strategy); 4] = [
    ("quick", 10, Strategy::STANDARD),
    ("broad", 150, Strategy::BROAD),
    ("narrow", 400, Strategy::NARROW),
    ("standard", 1300, Strategy::STANDARD),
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
        SLICES.map(|(strategy, ms, _)| Slice { strategy, effort: Duration::from_millis(ms) }).into()
    }

    async fn prove(&self, leaf: &Leaf, attempt: &Attempt) -> Verdict {
        let named = SLICES.iter().find(|slice| slice.0 == attempt.strategy);
        let strategy = named.map_or(Strategy::STANDARD, |slice| slice.2);
        let (leaf, effort) = (leaf.clone(), attempt.effort);
        crate::blocking::run(attempt.time_limit, move |stop| search(&leaf, strategy, effort, &stop))
            .await
    }
}

/// Searches on this thread, with the budget that `effort` stands for.
pub fn prove(leaf: &Leaf, effort: Duration) -> Verdict {
    search(leaf, Strategy::STANDARD, effort, &AtomicBool::new(false))
}

fn search(leaf: &Leaf, strategy: Strategy, effort: Duration, stop: &AtomicBool) -> Verdict {
    let budget = u64::try_from(effort.as_micros() * STEPS_PER_MICROSECOND).unwrap_or(u64::MAX);
    let Some(terms) = Terms::of_leaf(leaf, budget) else { return Verdict::GaveUp(None) };
    let mut search = Search::new(terms, strategy, stop);
    search.collect_hints(leaf);
    if !search.run() || search.terms.is_spent() {
        return Verdict::GaveUp(None);
    }
    let bytes = tlapm_kernel::encode(&search.terms, &learn::pruned(search.steps));
    match tlapm_kernel::replay(leaf, &bytes) {
        Ok(certified) => Verdict::Proved(Proof {
            used_facts: Some(certified.used_facts().to_vec()),
            certificate: Some(Certificate { kind: CertificateKind::Trace, bytes }),
        }),
        Err(rejected @ (Rejected::TooLarge | Rejected::Leaf)) => {
            Verdict::GaveUp(Some(rejected.to_string()))
        }
        Err(rejected) => Verdict::Broken(format!("the kernel refused the proof: {rejected}")),
    }
}
