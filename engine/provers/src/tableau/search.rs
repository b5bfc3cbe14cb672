//! The state of a search and its main loop: propagate, instantiate cheaply, split, instantiate more.
//!
//! A literal can be on the branch merely because it follows. It is *active* if the tableau put it
//! there, as the part of an active formula that makes that formula true. Only active literals are
//! taken apart, and only their terms are *relevant* to instantiation.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};
use tlapm_kernel::{Id, Kind, Literal, Rule, Step, Terms};

use super::classes::{Classes, Event};
use super::clauses::{ClauseId, Clauses, Conflict, Key, Reason};
use super::instantiate::{Candidate, Universal};
use super::schemas::Hint;
use super::strategy::{Cost, Strategy};

/// Bounds the memory of a search to some 150 MB.
const MAX_TERMS: usize = 500_000;

/// After this many conflicts with no decision between them, the levels are plainly of no use.
const MAX_SHORT_JUMPS: u32 = 4;

pub(super) type Outcome = Result<(), Conflict>;

#[derive(Clone, Default)]
pub(super) struct TermState {
    /// Whether its propositional structure takes part in propagation.
    pub(super) is_entered: bool,
    /// The cost of the inference that first made it.
    pub(super) birth: Cost,
    /// If it is relevant, the cost of the inferences that brought it in.
    pub(super) cost: Option<Cost>,
    /// By sign.
    pub(super) is_active: [bool; 2],
    /// By sign, the goals that the literal would meet.
    pub(super) awaited_by: [Vec<u32>; 2],
    /// For a connective, where its clauses for being false start, those for being true start,
    /// and these end.
    pub(super) clauses: Option<[ClauseId; 3]>,
    /// How much it has lately taken part in closing branches.
    pub(super) activity: f32,
}

/// A required clause that was not satisfied when it came.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub(super) clause: ClauseId,
    pub(super) cost: Cost,
    pub(super) is_met: bool,
}

/// A change to the branch that backtracking takes back.
pub(super) enum Change {
    Entered(Id),
    Relevant(Id),
    Active(Literal),
    Required(ClauseId),
    Awaited(Literal),
    Met(u32),
    Unfolded((Rule, Id, Id)),
    Instantiated(Id),
}

/// The state just before a decision.
struct Mark {
    trail: usize,
    classes: usize,
    changes: usize,
    goals: usize,
    first_unmet: usize,
    universals: usize,
    deferred: usize,
    adopted: usize,
    reach: Cost,
}

pub(super) struct Search<'a> {
    pub(super) terms: Terms,
    pub(super) strategy: Strategy,
    stop: &'a AtomicBool,
    pub(super) clauses: Clauses,
    pub(super) classes: Classes,
    pub(super) states: Vec<TermState>,
    pub(super) inferred: FxHashMap<Key, Option<ClauseId>>,
    pub(super) cuts: FxHashMap<Literal, ClauseId>,
    pub(super) changes: Vec<Change>,
    marks: Vec<Mark>,
    /// How much of the trail has been propagated.
    propagated: usize,
    /// Active literals that are yet to be taken apart.
    pub(super) agenda: VecDeque<(Literal, Cost)>,
    pub(super) goals: Vec<Goal>,
    first_unmet: usize,
    /// The relevant terms and active atoms, by head.
    pub(super) relevant: FxHashMap<Kind, Vec<Id>>,
    /// The rule, the class and the constructor of each unfolding on the branch.
    pub(super) unfolded: FxHashSet<(Rule, Id, Id)>,
    /// The active literals that can be instantiated.
    pub(super) universals: Vec<Literal>,
    pub(super) quantifiers: FxHashMap<Id, Universal>,
    pub(super) hints: Vec<Hint>,
    /// Inferences that were too costly when they came up.
    pub(super) deferred: Vec<Candidate>,
    /// The candidates taken on this branch, and those to take again after backtracking.
    pub(super) adopted: Vec<Candidate>,
    pub(super) readopt: VecDeque<Candidate>,
    /// The highest cost that this branch has had to accept.
    pub(super) reach: Cost,
    /// The work done by the time that another round of instantiation is worth its price.
    pub(super) next_round: u64,
    pub(super) steps: Vec<Step>,
    /// The step that proves each literal of level 0, once it has been needed.
    pub(super) units: FxHashMap<Literal, u32>,
    /// Lemmas, each with the level from which it has one alternative.
    pub(super) late_lemmas: Vec<(ClauseId, u32)>,
    /// What a conflict adds to the activity of its atoms.
    pub(super) bump: f32,
    conflicts: u32,
    conflicts_since_decision: u32,
    /// How many terms have their `birth`.
    pub(super) dated: usize,
    /// Whether the order of the integers has closed a branch.
    pub(super) has_used_integers: bool,
}

impl<'a> Search<'a> {
    pub(super) fn new(terms: Terms, strategy: Strategy, stop: &'a AtomicBool) -> Search<'a> {
        Search {
            reach: strategy.eager,
            dated: terms.count(),
            terms,
            strategy,
            stop,
            clauses: Clauses::default(),
            classes: Classes::default(),
            states: Vec::new(),
            inferred: FxHashMap::default(),
            cuts: FxHashMap::default(),
            changes: Vec::new(),
            marks: Vec::new(),
            propagated: 0,
            agenda: VecDeque::new(),
            goals: Vec::new(),
            first_unmet: 0,
            relevant: FxHashMap::default(),
            unfolded: FxHashSet::default(),
            universals: Vec::new(),
            quantifiers: FxHashMap::default(),
            hints: Vec::new(),
            deferred: Vec::new(),
            adopted: Vec::new(),
            readopt: VecDeque::new(),
            next_round: 0,
            steps: Vec::new(),
            units: FxHashMap::default(),
            late_lemmas: Vec::new(),
            bump: 1.0,
            conflicts: 0,
            conflicts_since_decision: 0,
            has_used_integers: false,
        }
    }

    pub(super) fn state(&mut self, term: Id) -> &mut TermState {
        &mut self.states[term.index()]
    }

    /// Extends the tables to the terms made since the last call.
    pub(super) fn make_room(&mut self) {
        if self.states.len() < self.terms.count() {
            let room = self.terms.count() + 64;
            self.states.resize_with(room, TermState::default);
            self.clauses.make_room(room);
            self.classes.make_room(room);
        }
    }

    pub(super) fn must_stop(&self) -> bool {
        self.terms.is_spent() || self.terms.count() > MAX_TERMS || self.stop.load(Ordering::Relaxed)
    }

    /// Whether every branch closes. If so, the last of `steps` says so.
    pub(super) fn run(&mut self) -> bool {
        let mut outcome = self.start();
        while !self.must_stop() {
            outcome = match outcome.and_then(|()| self.propagate()) {
                Err(conflict) => match self.learn(conflict) {
                    Some(outcome) => outcome,
                    None => return true,
                },
                Ok(()) => match self.advance() {
                    Some(outcome) => outcome,
                    None => return false,
                },
            };
        }
        false
    }

    fn start(&mut self) -> Outcome {
        let zero = self.terms.int(0);
        self.make_room();
        self.classes.add(&mut self.terms, zero);
        for (rule, constant) in [(Rule::Fails, Id::TRUE), (Rule::Holds, Id::FALSE)] {
            self.classes.add_atom(&mut self.terms, constant);
            self.infer(Key::of(rule, constant), 0)?;
        }
        self.infer(Key { rule: Rule::Goal, index: 0, terms: [None; 2] }, 0)?;
        // Facts are added last to first, since the later ones are nearer to the goal.
        (0..self.terms.facts().len() as u32)
            .rev()
            .try_for_each(|index| self.infer(Key { rule: Rule::Fact, index, terms: [None; 2] }, 0))
    }

    /// Extends a branch on which nothing is left to propagate. `None` if nothing is left to try.
    fn advance(&mut self) -> Option<Outcome> {
        while let Some(candidate) = self.readopt.pop_front() {
            if self.is_supported(&candidate) {
                return Some(self.adopt(candidate));
            }
        }
        if self.terms.work() >= self.next_round
            && let Some(outcome) = self.instantiate(false)
        {
            return Some(outcome);
        }
        self.split().or_else(|| self.instantiate(true))
    }

    fn propagate(&mut self) -> Outcome {
        while self.terms.charge(1).is_some() {
            if let Some(event) = self.classes.events.pop() {
                match event {
                    Event::Implied(literal, reason) => self.clauses.imply(literal, reason)?,
                    Event::Changed(term) => self.look_into(term)?,
                    Event::Assembled(a, b) => self.equate_components(a, b)?,
                }
            } else if let Some(&literal) = self.clauses.trail.get(self.propagated) {
                self.propagated += 1;
                let visited = self.clauses.propagate(literal)?;
                self.terms.charge(2 + visited);
                self.tell_classes(literal)?;
                self.meet_goals(literal);
            } else if !self.classes.merge_next(&mut self.terms) {
                let Some((literal, cost)) = self.agenda.pop_front() else { break };
                self.expand(literal, cost)?;
            }
        }
        Ok(())
    }

    /// Assumes an alternative of the most promising goal.
    fn split(&mut self) -> Option<Outcome> {
        while self.goals.get(self.first_unmet)?.is_met {
            self.first_unmet += 1;
        }
        let (mut best, mut best_activity, mut work) = (self.goals[self.first_unmet], 0.0, 0);
        for goal in self.goals[self.first_unmet..].iter().filter(|goal| !goal.is_met) {
            for literal in self.clauses.alternatives(goal.clause) {
                let activity = self.states[literal.atom().index()].activity;
                let is_tied = activity == best_activity && self.strategy.newest_first;
                if activity > best_activity || is_tied {
                    (best, best_activity) = (*goal, activity);
                }
                work += 1;
            }
        }
        self.terms.charge(work / 2 + (self.goals.len() - self.first_unmet) / 8);
        let length = self.clauses.trail.len();
        let outcome = self.clauses.examine(best.clause);
        if outcome.is_err() || self.clauses.trail.len() > length {
            return Some(outcome);
        }
        let literal = self.clauses.alternatives(best.clause).next()?;
        self.marks.push(Mark {
            trail: length,
            classes: self.classes.mark(),
            changes: self.changes.len(),
            goals: self.goals.len(),
            first_unmet: self.first_unmet,
            universals: self.universals.len(),
            deferred: self.deferred.len(),
            adopted: self.adopted.len(),
            reach: self.reach,
        });
        self.clauses.level += 1;
        self.conflicts_since_decision = 0;
        Some(self.clauses.imply(literal, Reason::Decision))
    }

    /// Where to go on after a conflict whose lemma has one alternative from level `earliest`.
    /// Going back that far would throw away rounds of instantiation, so it is the exception.
    pub(super) fn level_to_resume(&mut self, earliest: u32, conflict: u32) -> u32 {
        self.conflicts += 1;
        self.conflicts_since_decision += 1;
        let is_due = self.conflicts.is_multiple_of(self.strategy.jump_interval);
        if is_due || self.conflicts_since_decision > MAX_SHORT_JUMPS {
            earliest
        } else {
            conflict - 1
        }
    }

    /// Returns to the branch as it was with `level` decisions.
    pub(super) fn backtrack(&mut self, level: u32) {
        let Some(mark) = self.marks.drain(level as usize..).next() else { return };
        self.clauses.undo(mark.trail, level);
        self.propagated = mark.trail;
        self.classes.undo(mark.classes);
        self.agenda.clear();
        while self.changes.len() > mark.changes
            && let Some(change) = self.changes.pop()
        {
            self.take_back(change);
        }
        self.goals.truncate(mark.goals);
        self.first_unmet = mark.first_unmet;
        self.universals.truncate(mark.universals);
        self.deferred.truncate(mark.deferred);
        self.reach = mark.reach;
        for candidate in self.adopted.split_off(mark.adopted).into_iter().rev() {
            if self.is_worth_keeping(&candidate) {
                self.readopt.push_front(candidate);
            }
        }
    }

    fn take_back(&mut self, change: Change) {
        let sign = |literal: Literal| usize::from(literal.is_positive());
        match change {
            Change::Entered(formula) => self.state(formula).is_entered = false,
            Change::Relevant(term) => {
                self.state(term).cost = None;
                self.relevant.get_mut(&self.terms.kind(term)).and_then(Vec::pop);
            }
            Change::Active(literal) => self.state(literal.atom()).is_active[sign(literal)] = false,
            Change::Required(clause) => self.clauses[clause].is_required = false,
            Change::Awaited(literal) => {
                self.state(literal.atom()).awaited_by[sign(literal)].pop();
            }
            Change::Met(goal) => self.goals[goal as usize].is_met = false,
            Change::Unfolded(unfolding) => drop(self.unfolded.remove(&unfolding)),
            Change::Instantiated(formula) => {
                self.quantifiers.get_mut(&formula).and_then(|universal| universal.values.pop());
            }
        }
    }
}
