//! Answers obligations from the store, in batches.

use rayon::prelude::*;
use tlapm_logic::Leaf;
use tlapm_store::{Failure, FailureKind, Key};

use crate::hint::FactList;
use crate::report::{Attempt, ObligationId, Outcome, Proof, Status};
use crate::task::{Candidate, Task, Variant};
use crate::{Mode, Report, Run};

/// How many restrictions of one leaf are looked up. The first nearly always has a proof.
const MAX_RESTRICTIONS: usize = 8;

/// A leaf whose proof would prove this candidate of this task.
struct Query {
    task: usize,
    candidate: usize,
    leaf: Leaf,
}

impl Run {
    /// Looks up every obligation that is still open. `alternatives` derives the other candidates
    /// of the tasks at these places; it is asked only where they may help.
    pub(crate) fn look_up(
        &mut self,
        alternatives: impl Fn(&Report, &[(usize, ObligationId)]) -> Vec<Vec<Candidate>>,
    ) {
        self.find_proofs(self.candidates(|variant| variant == Variant::Primary));
        self.read_fact_lists();
        self.read_failures(|variant| variant == Variant::Primary);
        let places: Vec<(usize, ObligationId)> = (self.open_tasks())
            .filter(|(_, task)| task.candidates.len() == 1 && self.needs_alternatives(task))
            .map(|(place, task)| (place, task.id))
            .collect();
        for (&(place, _), candidates) in places.iter().zip(alternatives(&self.report, &places)) {
            self.tasks[place].candidates.extend(candidates);
        }
        // A proof under today's rules goes before one that needs the paper's, and a note.
        self.find_proofs(self.restrictions(|variant| variant == Variant::Primary));
        self.find_proofs(self.candidates(|variant| variant != Variant::Primary));
        self.find_proofs(self.restrictions(|variant| variant != Variant::Primary));
        self.read_failures(|variant| variant != Variant::Primary);
        self.show_failures();
        self.report.roll_up();
    }

    /// Every leaf whose proof would settle an open obligation.
    pub(crate) fn sought_leaves(&self) -> impl Iterator<Item = (ObligationId, Key)> {
        let queries = self.candidates(|_| true).into_iter().chain(self.restrictions(|_| true));
        queries.map(|query| (self.tasks[query.task].id, query.leaf.fingerprint().0))
    }

    fn open_tasks(&self) -> impl Iterator<Item = (usize, &Task)> {
        self.tasks.iter().enumerate().filter(|(_, task)| self.is_open(task))
    }

    /// Most leaves that were never tried have no proof by an alternative either, and deriving
    /// those would multiply the time of a first `status`.
    fn needs_alternatives(&self, task: &Task) -> bool {
        task.is_wanted
            || !task.primary().failures.is_empty()
            || self.fact_lists_of(task).iter().any(|list| !list.is_for(Variant::Primary))
    }

    fn fact_lists_of(&self, task: &Task) -> &[FactList] {
        self.fact_lists.get(&task.goal_key).map_or(&[], Vec::as_slice)
    }

    fn candidates(&self, is_meant: fn(Variant) -> bool) -> Vec<Query> {
        let mut queries = Vec::new();
        for (task, contents) in self.open_tasks().filter(|(_, task)| !task.ignores_store) {
            let meant = contents.candidates.iter().zip(0..).filter(|(it, _)| is_meant(it.variant));
            let query =
                |(it, candidate): (&Candidate, _)| Query { task, candidate, leaf: it.leaf.clone() };
            queries.extend(meant.map(query));
        }
        queries
    }

    /// A leaf follows from any of its restrictions, whatever suggested them.
    fn restrictions(&self, is_meant: fn(Variant) -> bool) -> Vec<Query> {
        let mut queries = self.candidates(is_meant);
        queries.retain(|query| !self.fact_lists_of(&self.tasks[query.task]).is_empty());
        if queries.is_empty() {
            return queries;
        }
        let restrict = |query: &Query| {
            let task = &self.tasks[query.task];
            let variant = task.candidates[query.candidate].variant;
            let lists = self.fact_lists_of(task).iter().filter(|list| list.is_for(variant));
            let leaves = FactList::restrictions(lists, &query.leaf).take(MAX_RESTRICTIONS);
            leaves.map(|leaf| Query { leaf, ..*query }).collect::<Vec<_>>()
        };
        queries.par_iter().flat_map_iter(restrict).collect()
    }

    fn find_proofs(&mut self, queries: Vec<Query>) {
        let found = self.checker.store().proofs(&keys(&queries), self.checker.policy());
        for (Query { task, candidate, leaf }, stored) in queries.into_iter().zip(found) {
            let task = &self.tasks[task];
            let Some(stored) = stored.filter(|_| self.is_open(task)) else { continue };
            let Ok(prover) = stored.attempt.prover.parse() else { continue };
            let (budget, time) = (stored.attempt.budget, stored.attempt.time);
            let Candidate { reading, ref note, .. } = task.candidates[candidate];
            let note = note.clone();
            let obligation = &mut self.report[task.id];
            obligation.attempts.clear();
            obligation.set_proof(Proof {
                leaf,
                reading,
                prover,
                budget,
                time,
                is_cached: true,
                note,
            });
        }
    }

    fn read_fact_lists(&mut self) {
        let mut keys: Vec<Key> = self.open_tasks().map(|(_, task)| task.goal_key).collect();
        keys.sort_unstable();
        keys.dedup();
        let hints = self.checker.store().hints(&keys);
        let found = keys.into_iter().zip(hints).filter(|(_, hints)| !hints.is_empty());
        self.fact_lists.extend(found.map(|(key, hints)| (key, FactList::decode(&hints))));
    }

    fn read_failures(&mut self, is_meant: fn(Variant) -> bool) {
        let queries = self.candidates(is_meant);
        let found = self.checker.store().failures(&keys(&queries), self.checker.policy());
        for (query, failures) in queries.iter().zip(found) {
            self.tasks[query.task].candidates[query.candidate].failures = failures;
        }
    }

    /// A check reports, of what is selected, only the failures that it has seen for itself.
    fn show_failures(&mut self) {
        for task in &self.tasks {
            let obligation = &mut self.report[task.id];
            let is_shown = self.mode == Mode::Status || !obligation.is_selected;
            if is_shown && obligation.proof.is_none() && !task.primary().failures.is_empty() {
                let failures = task.candidates.iter().flat_map(|candidate| &candidate.failures);
                obligation.attempts = failures.filter_map(stored_attempt).collect();
                obligation.status = Status::Failed;
            }
        }
    }
}

fn keys(queries: &[Query]) -> Vec<Key> {
    queries.iter().map(|query| query.leaf.fingerprint().0).collect()
}

pub(crate) fn stored_attempt(failure: &Failure) -> Option<Attempt> {
    let detail = Some(failure.detail.clone()).filter(|detail| !detail.is_empty());
    let outcome = match failure.kind {
        FailureKind::GaveUp => Outcome::GaveUp(detail),
        FailureKind::TimedOut => detail.map_or(Outcome::TimedOut, Outcome::Crashed),
    };
    let tlapm_store::Attempt { prover, budget, time, .. } = &failure.attempt;
    let prover = prover.parse().ok()?;
    Some(Attempt { prover, outcome, budget: *budget, time: *time, is_cached: true })
}
