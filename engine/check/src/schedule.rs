//! Decides which attempt runs next.
//!
//! Each obligation has an agenda, and makes one attempt at a time. The obligation whose next
//! attempt belongs to the earliest round goes first, so an easy leaf never waits behind a hard one.
//! What is learnt of a leaf serves every obligation that has it.

mod agenda;
mod call;
mod deadline;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashMap;
use tlapm_logic::{Fingerprint, Leaf};
use tlapm_provers::{ProverId, Unavailable};
use tlapm_store::{FailureKind, Key};
use tokio::task::{self, AbortHandle, JoinError, JoinSet};

use self::agenda::{Entry, Round};
pub(crate) use self::call::stored_certificate;
use self::call::{Answer, Call, Miss};
use self::deadline::Deadline;
use crate::hint::{self, FactList, Winner};
use crate::report::{ObligationId, Outcome, Proof, Status};
use crate::task::{Candidate, Variant};
use crate::{Event, Report, Run};

pub(crate) struct Scheduler<'a> {
    run: &'a mut Run,
    observer: &'a mut (dyn FnMut(&Report, Event) + Send),
    jobs: Vec<Job>,
    ready: BinaryHeap<Reverse<Turn>>,
    leaves: FxHashMap<Fingerprint, LeafState>,
    unavailable: FxHashMap<ProverId, Unavailable>,
    calls: JoinSet<Answer>,
    callers: FxHashMap<task::Id, (usize, AbortHandle)>,
}

/// A pending obligation.
struct Job {
    /// A place in [`Run::tasks`].
    task: usize,
    /// Made at the job's first turn, so that the first prover need not wait for all agendas.
    agenda: Option<VecDeque<Entry>>,
    deadline: Deadline,
    winner: Option<Winner>,
    is_settled: bool,
}

/// The least goes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    can_wait: bool,
    round: Round,
    job: usize,
}

#[derive(Default)]
struct LeafState {
    proof: Option<Proof>,
    core: Option<Leaf>,
    misses: Vec<(Entry, Miss)>,
    /// While an attempt on the leaf runs, the other jobs that want to make one.
    waiting: Option<Vec<usize>>,
}

impl<'a> Scheduler<'a> {
    pub(crate) fn new(
        run: &'a mut Run,
        observer: &'a mut (dyn FnMut(&Report, Event) + Send),
    ) -> Scheduler<'a> {
        let pending: Vec<usize> =
            (0..run.tasks.len()).filter(|&task| run.is_pending(&run.tasks[task])).collect();
        let keys: Vec<Key> =
            pending.iter().map(|&task| hint::step_key(&run.report, run.tasks[task].id)).collect();
        let job = |(task, hints): (usize, Vec<Vec<u8>>)| {
            let winner = hints.first().and_then(|bytes| Winner::from_bytes(bytes));
            Job { task, agenda: None, deadline: Deadline::default(), winner, is_settled: false }
        };
        let jobs = pending.into_iter().zip(run.checker.store().hints(&keys)).map(job).collect();
        let (ready, leaves, unavailable, calls, callers) = Default::default();
        Scheduler { run, observer, jobs, ready, leaves, unavailable, calls, callers }
    }

    pub(crate) async fn run(mut self) {
        (0..self.jobs.len()).for_each(|job| self.enqueue(job));
        loop {
            while self.calls.len() < self.run.checker.options().jobs.get()
                && let Some(Reverse(Turn { job, .. })) = self.ready.pop()
            {
                self.take_turn(job);
            }
            tokio::select! {
                ended = self.calls.join_next_with_id() => match ended {
                    Some(Ok((call, answer))) => self.end_call(call, Ok(answer)),
                    Some(Err(error)) => self.end_call(error.id(), Err(error)),
                    None => break,
                },
                Some(obligation) = self.run.stops.recv() => self.stop(obligation),
            }
        }
    }

    fn id(&self, job: usize) -> ObligationId {
        self.run.tasks[self.jobs[job].task].id
    }

    fn next_entry(&self, job: usize) -> Option<&Entry> {
        self.jobs[job].agenda.as_ref()?.front()
    }

    fn candidate(&self, job: usize, place: usize) -> &Candidate {
        &self.run.tasks[self.jobs[job].task].candidates[place]
    }

    fn emit(&mut self, event: Event) {
        (self.observer)(&self.run.report, event);
    }

    fn enqueue(&mut self, job: usize) {
        let can_wait = !self.run.tasks[self.jobs[job].task].is_urgent;
        let round = self.next_entry(job).map_or(Round::Short, |entry| entry.round);
        self.ready.push(Reverse(Turn { can_wait, round, job }));
    }

    fn take_turn(&mut self, job: usize) {
        if self.jobs[job].is_settled || self.settle_if_proved(job) {
            return;
        }
        if self.jobs[job].agenda.is_none() {
            return self.plan(job);
        }
        let Some(entry) = self.next_entry(job).cloned() else { return self.fail(job) };
        if let Some(why) = self.unavailable.get(&entry.prover) {
            return self.note_miss(job, Miss::new(&entry, Outcome::Unavailable(why.clone())));
        }
        let fingerprint = self.candidate(job, entry.candidate).leaf.fingerprint();
        let state = self.leaves.entry(fingerprint).or_default();
        let is_same =
            |other: &Entry| other.prover == entry.prover && other.attempt == entry.attempt;
        if let Some((_, miss)) = state.misses.iter().find(|(other, _)| is_same(other)) {
            let miss = miss.clone();
            self.note_miss(job, miss);
        } else if let Some(waiting) = &mut state.waiting {
            waiting.push(job);
        } else {
            state.waiting = Some(Vec::new());
            self.start_call(job, entry);
        }
    }

    fn plan(&mut self, job: usize) {
        let Job { task, winner, .. } = &self.jobs[job];
        let agenda = agenda::agenda(&self.run.checker, &self.run.tasks[*task], winner.as_ref());
        self.jobs[job].deadline = Deadline::new(agenda.iter());
        self.jobs[job].agenda = Some(agenda.into());
        self.enqueue(job);
    }

    fn start_call(&mut self, job: usize, mut entry: Entry) {
        let Job { agenda, deadline, .. } = &mut self.jobs[job];
        let later = agenda.iter().flatten().skip(1);
        let later = later.filter(|entry| !self.unavailable.contains_key(&entry.prover));
        let slowdown = deadline::slowdown(self.calls.len() + 1);
        entry.attempt.time_limit = deadline.start(&entry, later, slowdown);
        let Candidate { leaf, failures, .. } = self.candidate(job, entry.candidate);
        let refusals = (failures.iter())
            .filter(|failure| failure.kind == FailureKind::GaveUp && entry.is_covered_by(failure));
        let (prover, budget) = (entry.prover, entry.attempt.effort);
        let call = Call {
            prover: self.run.checker.prover(prover).expect("it is on the agenda").clone(),
            leaf: leaf.clone(),
            refusals: refusals.cloned().collect(),
            store: self.run.checker.store().clone(),
            entry,
        };
        let handle = self.calls.spawn(call.make());
        self.callers.insert(handle.id(), (job, handle));
        self.emit(Event::Started { obligation: self.id(job), prover, budget });
    }

    fn end_call(&mut self, call: task::Id, answer: Result<Answer, JoinError>) {
        let (job, _) = self.callers.remove(&call).expect("every call has a caller");
        self.jobs[job].deadline.end();
        let entry = self.next_entry(job).expect("an entry stays until it is answered").clone();
        let candidate = self.candidate(job, entry.candidate);
        let (leaf, reading) = (candidate.leaf.clone(), candidate.reading);
        let state = self.leaves.entry(leaf.fingerprint()).or_default();
        let waiting = state.waiting.take().unwrap_or_default();
        match answer {
            Ok(Answer::Proved { time, core }) => {
                let (prover, budget) = (entry.prover, entry.attempt.effort);
                let proof =
                    Proof { leaf, reading, prover, budget, time, is_cached: false, note: None };
                *state = LeafState { proof: Some(proof), core, ..LeafState::default() };
                self.run.report.prover_calls += 1;
                self.remember_winner(job, &entry);
                self.settle_if_proved(job);
            }
            Ok(Answer::Failed(miss)) => {
                self.run.report.prover_calls += usize::from(miss.record.is_some());
                if let Outcome::Unavailable(why) = &miss.attempt.outcome {
                    self.unavailable.insert(entry.prover, why.clone());
                }
                state.misses.push((entry, miss.clone()));
                self.note_miss(job, miss);
            }
            Err(error) if error.is_cancelled() => {}
            Err(panic) => {
                self.run.report.prover_calls += 1;
                self.note_miss(job, Miss::new(&entry, Outcome::Crashed(panic.to_string())));
            }
        }
        waiting.into_iter().for_each(|job| self.enqueue(job));
    }

    /// Moves the job past its next entry.
    fn note_miss(&mut self, job: usize, miss: Miss) {
        let (obligation, prover) = (self.id(job), miss.attempt.prover);
        let Job { agenda: Some(agenda), is_settled: false, .. } = &mut self.jobs[job] else {
            return;
        };
        agenda.pop_front();
        if matches!(miss.attempt.outcome, Outcome::Unavailable(_)) {
            agenda.retain(|entry| entry.prover != prover);
        }
        self.run.report[obligation].attempts.push(miss.attempt);
        self.enqueue(job);
    }

    fn remember_winner(&self, job: usize, entry: &Entry) {
        let was_first = self.run.report[self.id(job)].attempts.is_empty();
        if !was_first && entry.round != Round::Paper {
            let key = hint::step_key(&self.run.report, self.id(job));
            self.run.checker.store().record_hint(key, entry.as_winner().to_bytes());
        }
    }

    fn settle_if_proved(&mut self, job: usize) -> bool {
        let task = &self.run.tasks[self.jobs[job].task];
        // The paper's leaf waits its turn even if it is proved: its note may not be needed.
        let next = self.next_entry(job).map(|entry| entry.candidate);
        let is_due = |place, it: &Candidate| it.variant != Variant::Paper || next == Some(place);
        let proved = task.candidates.iter().enumerate().find_map(|(place, candidate)| {
            let proof = self.leaves.get(&candidate.leaf.fingerprint())?.proof.as_ref()?;
            is_due(place, candidate).then_some((candidate, proof))
        });
        let Some((Candidate { leaf, variant, reading, note, .. }, proof)) = proved else {
            return false;
        };
        let proof = Proof { leaf: leaf.clone(), reading: *reading, note: note.clone(), ..*proof };
        let lists = self.run.new_fact_lists.entry(task.goal_key).or_default();
        let core = self.leaves[&leaf.fingerprint()].core.iter();
        lists.extend([leaf].into_iter().chain(core).filter_map(|it| FactList::of(it, *variant)));
        self.run.report[task.id].set_proof(proof);
        self.settle(job);
        true
    }

    /// Failures are stored only now, or `status` would show a step whose check was merely
    /// interrupted as failed.
    fn fail(&mut self, job: usize) {
        let task = &self.run.tasks[self.jobs[job].task];
        for candidate in &task.candidates {
            let Some(state) = self.leaves.get_mut(&candidate.leaf.fingerprint()) else { continue };
            for failure in state.misses.iter_mut().filter_map(|(_, miss)| miss.record.take()) {
                self.run.checker.store().record_failure(candidate.key(), failure);
            }
        }
        self.run.report.give_up(task.id);
        self.settle(job);
    }

    fn stop(&mut self, obligation: ObligationId) {
        let is_meant = |&job: &usize| self.id(job) == obligation && !self.jobs[job].is_settled;
        let Some(job) = (0..self.jobs.len()).find(is_meant) else { return };
        self.callers.values().filter(|it| it.0 == job).for_each(|(_, call)| call.abort());
        let stopped = self.next_entry(job).map(|entry| Miss::new(entry, Outcome::Stopped).attempt);
        self.run.report[obligation].attempts.extend(stopped);
        self.run.report[obligation].status = Status::Failed;
        self.settle(job);
    }

    fn settle(&mut self, job: usize) {
        self.jobs[job].is_settled = true;
        if self.callers.values().all(|(caller, _)| *caller != job) {
            self.jobs[job].agenda = None;
        }
        self.emit(Event::Settled { obligation: self.id(job) });
    }
}
