//! A decision procedure for propositional linear temporal logic.
//!
//! It looks for a behaviour on which the facts hold and the goal fails. A state of the search is
//! a set of obligations: subformulas that must hold from there on. A SAT solver finds the steps
//! between states, and its unsatisfiable cores rule out whole families of states at once, so the
//! facts that a proof does not need cost almost nothing.

mod formula;
mod search;
mod steps;
#[cfg(test)]
mod tests;
mod trace;

use std::time::Duration;

use tlapm_logic::Leaf;

use self::formula::Problem;
use self::steps::{Budget, Stopped};
use crate::{Attempt, Proof, Prover, ProverId, Slice, Unavailable, Verdict, blocking};

/// Raised when the same budget may give another verdict.
const VERSION: &str = "1";

/// The units of [`Budget`] that an idle machine gets through in a millisecond, roughly.
const WORK_PER_MILLISECOND: u64 = 20_000;

/// The built-in prover for temporal leaves.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Ptl;

impl Ptl {
    pub fn new() -> Ptl {
        Ptl
    }
}

#[async_trait::async_trait]
impl Prover for Ptl {
    fn id(&self) -> ProverId {
        ProverId::Ptl
    }

    async fn version(&self) -> Result<String, Unavailable> {
        Ok(VERSION.to_owned())
    }

    /// One slice: the procedure is complete, and no other prover waits for a temporal leaf.
    fn slices(&self, _leaf: &Leaf) -> Vec<Slice> {
        // Without a short slice, a temporal leaf would wait for the other provers to fail.
        let slice = |effort| Slice { strategy: "decide", effort: Duration::from_millis(effort) };
        vec![slice(200), slice(5_000)]
    }

    async fn prove(&self, leaf: &Leaf, attempt: &Attempt) -> Verdict {
        let milliseconds = u64::try_from(attempt.effort.as_millis()).unwrap_or(u64::MAX);
        let work = milliseconds.saturating_mul(WORK_PER_MILLISECOND);
        let leaf = leaf.clone();
        blocking::run(attempt.time_limit, move |stop| decide(&leaf, Budget::new(work, stop))).await
    }
}

fn decide(leaf: &Leaf, budget: Budget) -> Verdict {
    let problem = Problem::refuting(leaf);
    match search::behaviour(&problem, budget) {
        Ok(None) => Verdict::Proved(Proof::default()),
        Ok(Some(lasso)) => Verdict::GaveUp(Some(lasso.describe(&problem.atoms))),
        Err(Stopped) => Verdict::GaveUp(None),
    }
}
