//! An obligation, and what the provers made of it.

use std::time::Duration;

use tlapm_analysis::Reading;
use tlapm_logic::Leaf;
use tlapm_provers::{ProverId, Unavailable};

use super::{Diagnostic, ObligationId, Report, Span, Status};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Obligation {
    /// A place in [`Theorem::steps`](super::Theorem::steps).
    pub step: usize,
    /// Its `BY` or `OBVIOUS` keyword, or else the start of its step.
    pub keyword: Span,
    /// The cited fact that it stands for, if any.
    pub fact: Option<Span>,
    /// `None` if there is a `problem`, or if the request did not need it.
    pub leaf: Option<Leaf>,
    pub status: Status,
    pub proof: Option<Proof>,
    /// The attempts that did not prove it.
    pub attempts: Vec<Attempt>,
    /// Why it fails without a prover, as when `TAKE` does not fit the goal.
    pub problem: Option<String>,
    pub is_selected: bool,
    pub certified: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proof {
    /// What the prover proved, and the store holds: the obligation's leaf, another leaf that
    /// establishes the obligation, or one of those with fewer facts.
    pub leaf: Leaf,
    pub reading: Reading,
    pub prover: ProverId,
    pub budget: Duration,
    pub time: Duration,
    /// Whether it came from the store.
    pub is_cached: bool,
    /// What TLAPS would need, if only the paper's rules of visibility make this a proof.
    pub note: Option<String>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attempt {
    pub prover: ProverId,
    pub outcome: Outcome,
    pub budget: Duration,
    pub time: Duration,
    /// Whether the outcome came from the store.
    pub is_cached: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The text may explain, as with a counter-trace.
    GaveUp(Option<String>),
    TimedOut,
    Crashed(String),
    Unavailable(Unavailable),
    /// By [`Control::stop`](crate::Control::stop).
    Stopped,
}

impl Obligation {
    pub(crate) fn new(step: usize, keyword: Span, fact: Option<Span>) -> Obligation {
        Obligation {
            step,
            keyword,
            fact,
            leaf: None,
            status: Status::Unchecked,
            proof: None,
            attempts: Vec::new(),
            problem: None,
            is_selected: false,
            certified: false,
        }
    }

    /// What to underline.
    pub fn span(&self) -> Span {
        self.fact.unwrap_or(self.keyword)
    }

    pub fn is_cached(&self) -> bool {
        self.proof.as_ref().is_some_and(|proof| proof.is_cached)
    }

    /// For each prover, its most telling outcome, with the time of all its attempts.
    pub fn attempts_by_prover(&self) -> Vec<Attempt> {
        let mut merged: Vec<Attempt> = Vec::new();
        for attempt in &self.attempts {
            match merged.iter_mut().find(|it| it.prover == attempt.prover) {
                None => merged.push(attempt.clone()),
                Some(all) => {
                    all.time += attempt.time;
                    all.budget += attempt.budget;
                    all.is_cached &= attempt.is_cached;
                    if attempt.outcome.interest() > all.outcome.interest() {
                        all.outcome = attempt.outcome.clone();
                    }
                }
            }
        }
        merged
    }

    pub(crate) fn set_proof(&mut self, proof: Proof) {
        self.status = Status::Proved;
        self.proof = Some(proof);
    }
}

impl Report {
    /// Marks the obligation as failed. If all of its provers are broken, nothing has been learnt
    /// of it: it stays unchecked, and the provers are reported.
    pub(crate) fn give_up(&mut self, id: ObligationId) {
        let is_broken =
            |it: &Attempt| matches!(it.outcome, Outcome::Unavailable(Unavailable::Broken(_)));
        let attempts = &self[id].attempts;
        if attempts.is_empty() || !attempts.iter().all(is_broken) {
            self[id].status = Status::Failed;
            return;
        }
        for message in attempts.iter().map(Attempt::to_string).collect::<Vec<_>>() {
            if !self.diagnostics.iter().any(|known| known.message == message) {
                let path = self.module_of(id).source.path();
                self.diagnostics.push(Diagnostic::about_file("broken-prover", path, message));
            }
        }
    }
}

impl Outcome {
    fn interest(&self) -> u8 {
        match self {
            Outcome::GaveUp(None) => 0,
            Outcome::TimedOut => 1,
            Outcome::GaveUp(Some(_)) => 2,
            Outcome::Stopped => 3,
            Outcome::Crashed(_) | Outcome::Unavailable(_) => 4,
        }
    }
}

/// A sentence such as `z3 timed out after 5.0 s`, with any explanation after it.
impl std::fmt::Display for Attempt {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (prover, seconds) = (self.prover, self.time.as_secs_f64());
        let when = if self.is_cached { " in an earlier run" } else { "" };
        match &self.outcome {
            Outcome::GaveUp(why) => {
                write!(f, "{prover} gave up after {seconds:.1} s{when}")?;
                why.iter().try_for_each(|why| write!(f, ": {why}"))
            }
            Outcome::TimedOut => write!(f, "{prover} timed out after {seconds:.1} s{when}"),
            Outcome::Crashed(why) => write!(f, "{prover} gave no verdict{when}: {why}"),
            Outcome::Unavailable(Unavailable::Absent(how)) => {
                write!(f, "{prover} is absent: {how}")
            }
            Outcome::Unavailable(why) => write!(f, "{prover} does not work: {why}"),
            Outcome::Stopped => write!(f, "{prover} was stopped"),
        }
    }
}
