//! The attempts to make on one obligation, and their order.

use std::time::Duration;

use tlapm_provers::{Attempt, ProverId, Slice};
use tlapm_store::{Failure, FailureKind};

use crate::hint::Winner;
use crate::task::{Candidate, Task, Variant};
use crate::{Checker, Limit, Pragma};

/// What the provers share on a step with no pragma. With the next, it lets a wrong step fail
/// within ten seconds.
const TOTAL_EFFORT: Duration = Duration::from_millis(8_500);

/// What they share on the leaf under the paper's visibility.
const PAPER_EFFORT: Duration = Duration::from_millis(800);

/// The longest efforts of the first and second rounds.
const ROUND_EFFORTS: [Duration; 2] = [Duration::from_millis(300), Duration::from_millis(1_500)];

/// Below this, a slice would be spent on reading the leaf.
const LEAST_EFFORT: Duration = Duration::from_millis(100);

/// Stands for no limit, and keeps sums of efforts from overflowing.
const MOST_EFFORT: Duration = Duration::from_secs(7 * 24 * 60 * 60);

#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// A place in [`Task::candidates`].
    pub(super) candidate: usize,
    pub(super) prover: ProverId,
    pub(super) attempt: Attempt,
    pub(super) round: Round,
}

/// No attempt of a round starts while one of an earlier round is waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Round {
    Short,
    Medium,
    Long,
    Paper,
    /// It timed out in an earlier run.
    Retry,
}

impl Entry {
    /// Tells apart in the store the attempts of one prover with one budget.
    pub(super) fn strategy(&self) -> String {
        let Attempt { strategy, resource_limit, tactic, .. } = &self.attempt;
        let limit = resource_limit.map(|limit| format!(" rlimit {limit}")).unwrap_or_default();
        let tactic = tactic.as_ref().map(|tactic| format!(" by {tactic}")).unwrap_or_default();
        format!("{strategy}{limit}{tactic}")
    }

    /// Whether the failure was of this attempt, or of the same with a larger budget.
    pub(super) fn is_covered_by(&self, failure: &Failure) -> bool {
        failure.attempt.prover == self.prover.name()
            && failure.attempt.budget.as_millis() >= self.attempt.effort.as_millis()
            && failure.attempt.strategy == self.strategy()
    }

    pub(super) fn as_winner(&self) -> Winner {
        let Attempt { strategy, effort, .. } = self.attempt;
        Winner { prover: self.prover, strategy: strategy.to_owned(), effort }
    }
}

/// It does not depend on which provers are installed: installing one takes no time from another.
pub(super) fn agenda(checker: &Checker, task: &Task, winner: Option<&Winner>) -> Vec<Entry> {
    let options = checker.options();
    let pragmas = if task.pragmas.is_empty() { &options.default_pragmas } else { &task.pragmas };
    let total_weight: u32 = checker.enabled_provers().map(|prover| weight(prover.id())).sum();
    let mut entries = Vec::new();
    for (place, candidate) in task.candidates.iter().enumerate() {
        let suits = |prover: ProverId| prover.logic() == candidate.leaf.logic();
        let is_rival = |it: &&Candidate| {
            it.variant != Variant::Paper && it.leaf.logic() == candidate.leaf.logic()
        };
        let rivals = task.candidates.iter().filter(is_rival).count().max(1) as u32;
        for prover in checker.enabled_provers().filter(|prover| suits(prover.id())) {
            let (id, slices) = (prover.id(), prover.slices(&candidate.leaf));
            let share = |total: Duration| total * weight(id) / total_weight;
            let attempts = match candidate.variant {
                Variant::Paper => within(&slices, share(PAPER_EFFORT)),
                _ => under_pragmas(id, &slices, share(TOTAL_EFFORT / rivals), pragmas),
            };
            entries.extend(stretched(attempts, options.stretch).map(|(round, attempt)| {
                let round = if candidate.variant == Variant::Paper { Round::Paper } else { round };
                Entry { candidate: place, prover: id, attempt, round }
            }));
        }
    }
    for entry in &mut entries {
        let mut failures = task.candidates[entry.candidate].failures.iter();
        if failures.any(|it| it.kind == FailureKind::TimedOut && entry.is_covered_by(it)) {
            entry.round = Round::Retry;
        }
    }
    entries.sort_by_key(|entry| (entry.round, rank(entry.prover, pragmas)));
    winner.inspect(|winner| promote(&mut entries, winner));
    entries
}

/// The prover's share of the effort.
fn weight(prover: ProverId) -> u32 {
    match prover {
        ProverId::Z3 => 10,
        ProverId::Tableau => 4,
        _ => 1,
    }
}

/// The provers that pragmas name come first, then those that stand in for them.
fn rank(prover: ProverId, pragmas: &[Pragma]) -> (bool, usize) {
    match pragmas.iter().position(|pragma| pragma.prover == prover) {
        Some(place) => (false, place),
        None => (true, usize::from(!pragmas.iter().any(|it| it.stand_ins().contains(&prover)))),
    }
}

fn under_pragmas(
    prover: ProverId,
    slices: &[Slice],
    share: Duration,
    pragmas: &[Pragma],
) -> Vec<Attempt> {
    let mut attempts = Vec::new();
    for pragma in pragmas {
        let asked = match pragma.limit {
            _ if pragma.prover == prover => as_asked(slices, pragma),
            _ if !pragma.stand_ins().contains(&prover) => continue,
            Some(Limit::Time(time)) if time > share => filling(slices, time),
            _ => within(slices, MOST_EFFORT),
        };
        for attempt in asked {
            if !attempts.contains(&attempt) {
                attempts.push(attempt);
            }
        }
    }
    if attempts.is_empty() { within(slices, share) } else { attempts }
}

fn as_asked(slices: &[Slice], pragma: &Pragma) -> Vec<Attempt> {
    let mut attempts = match pragma.limit {
        Some(Limit::Time(time)) => filling(slices, time),
        _ => within(slices, MOST_EFFORT),
    };
    if let (Some(Limit::Resources(limit)), Some(last)) = (pragma.limit, attempts.last()) {
        let (strategy, resource_limit) = (slices[0].strategy, Some(limit));
        attempts.push(Attempt {
            strategy,
            resource_limit,
            time_limit: MOST_EFFORT,
            ..last.clone()
        });
    }
    attempts.iter_mut().for_each(|attempt| attempt.tactic.clone_from(&pragma.tactic));
    attempts
}

/// The first slices, the last of them cut so that together they take no more than `allowance`.
fn within(slices: &[Slice], allowance: Duration) -> Vec<Attempt> {
    let mut left = allowance.max(LEAST_EFFORT);
    let cut = |slice: &Slice| {
        let effort = slice.effort.min(left);
        left -= effort;
        (effort >= slice.effort.min(LEAST_EFFORT)).then(|| Attempt::new(Slice { effort, ..*slice }))
    };
    slices.iter().map_while(cut).collect()
}

/// The slices that fit into `time`, the longest of them lengthened to use it up.
fn filling(slices: &[Slice], time: Duration) -> Vec<Attempt> {
    let time = time.min(MOST_EFFORT);
    let mut attempts = within(slices, time);
    let left = time.saturating_sub(attempts.iter().map(|attempt| attempt.effort).sum());
    if let Some(longest) = attempts.iter_mut().max_by_key(|attempt| attempt.effort) {
        *longest =
            Attempt::new(Slice { strategy: longest.strategy, effort: longest.effort + left });
    }
    attempts
}

/// More time goes only to the last attempt of each strategy, so that easy leaves stay quick.
fn stretched(attempts: Vec<Attempt>, stretch: f64) -> impl Iterator<Item = (Round, Attempt)> {
    let scale = move |time: Duration| {
        let scaled = Duration::try_from_secs_f64(time.as_secs_f64() * stretch);
        scaled.unwrap_or(MOST_EFFORT).clamp(time.min(LEAST_EFFORT), time.max(MOST_EFFORT))
    };
    (0..attempts.len()).map(move |place| {
        let mut attempt = attempts[place].clone();
        let is_last = attempts[place + 1..].iter().all(|it| it.strategy != attempt.strategy);
        let round = match ROUND_EFFORTS.iter().position(|most| attempt.effort <= *most) {
            Some(0) => Round::Short,
            Some(_) => Round::Medium,
            None => Round::Long,
        };
        if attempt.resource_limit.is_none() && (is_last || stretch < 1.0) {
            let slice = Slice { strategy: attempt.strategy, effort: scale(attempt.effort) };
            attempt = Attempt { tactic: attempt.tactic, ..Attempt::new(slice) };
        }
        (round, attempt)
    })
}

/// Moves to the front the least attempt that does as much as the winner did.
fn promote(entries: &mut [Entry], winner: &Winner) {
    let repeats_it = |entry: &Entry| {
        entry.round < Round::Paper
            && entry.prover == winner.prover
            && entry.attempt.strategy == winner.strategy
            && entry.attempt.effort >= winner.effort
    };
    if let Some(place) = entries.iter().position(repeats_it) {
        entries[..=place].rotate_right(1);
    }
}
