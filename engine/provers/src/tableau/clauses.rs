//! The literals on the current branch, and the clauses that propagate them.

use tlapm_kernel::{Id, Inference, Literal, Rule};

pub(super) type ClauseId = u32;

/// An inference with at most two terms, which is all that the search asks for by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub(super) rule: Rule,
    pub(super) index: u32,
    pub(super) terms: [Option<Id>; 2],
}

impl Key {
    pub(super) fn of(rule: Rule, term: Id) -> Key {
        Key { rule, index: 0, terms: [Some(term), None] }
    }

    pub(super) fn of_two(rule: Rule, first: Id, second: Id) -> Key {
        Key { rule, index: 0, terms: [Some(first), Some(second)] }
    }

    pub(super) fn at(self, index: usize) -> Key {
        Key { index: index as u32, ..self }
    }

    pub(super) fn inference(self) -> Inference {
        let terms = self.terms.into_iter().flatten().collect();
        Inference { rule: self.rule, index: self.index, terms }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    Rule(Key),
    /// It has taken part in closing a branch, and is this step of the proof.
    Step(u32),
    /// `F \/ ~F`, which never propagates.
    Cut,
}

/// Why a literal is on the branch.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    Decision,
    Clause(ClauseId),
    /// It is an equation whose sides are in one class.
    Equal,
    /// Its atom is in the class of this literal's.
    Like(Literal),
    /// It denies an equation whose sides equal these different numerals or strings.
    Distinct(Id, Id),
    /// It is `FALSE`, since these different numerals or strings are in one class.
    Clash(Id, Id),
    /// It denies this denied equation the other way round.
    Mirror(Id),
}

/// A literal that follows for this reason, while its negation is on the branch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conflict(pub(super) Literal, pub(super) Reason);

pub(super) struct Clause {
    start: u32,
    end: u32,
    watched: [Literal; 2],
    pub(super) origin: Origin,
    /// Whether the branch has to satisfy it. Other clauses only propagate.
    pub(super) is_required: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Assignment {
    pub(super) level: u32,
    pub(super) reason: Reason,
}

#[derive(Default)]
pub(super) struct Clauses {
    clauses: Vec<Clause>,
    literals: Vec<Literal>,
    /// By literal, the clauses to visit when it is denied.
    watchers: Vec<Vec<ClauseId>>,
    holds: Vec<bool>,
    assignments: Vec<Assignment>,
    pub(super) trail: Vec<Literal>,
    /// The number of decisions on the branch.
    pub(super) level: u32,
}

impl std::ops::Index<ClauseId> for Clauses {
    type Output = Clause;

    fn index(&self, clause: ClauseId) -> &Clause {
        &self.clauses[clause as usize]
    }
}

impl std::ops::IndexMut<ClauseId> for Clauses {
    fn index_mut(&mut self, clause: ClauseId) -> &mut Clause {
        &mut self.clauses[clause as usize]
    }
}

impl Clauses {
    pub(super) fn make_room(&mut self, terms: usize) {
        self.watchers.resize_with(2 * terms, Vec::new);
        self.holds.resize(2 * terms, false);
        self.assignments.resize(terms, Assignment { level: 0, reason: Reason::Decision });
    }

    pub(super) fn count(&self) -> ClauseId {
        self.clauses.len() as ClauseId
    }

    pub(super) fn holds(&self, literal: Literal) -> bool {
        self.holds[literal.index()]
    }

    /// The literal of this atom that is on the branch.
    pub(super) fn value(&self, atom: Id) -> Option<Literal> {
        let positive = Literal::new(atom, true);
        [positive, !positive].into_iter().find(|&literal| self.holds(literal))
    }

    pub(super) fn assignment(&self, literal: Literal) -> Assignment {
        self.assignments[literal.atom().index()]
    }

    pub(super) fn literals(&self, clause: ClauseId) -> &[Literal] {
        &self.literals[self[clause].start as usize..self[clause].end as usize]
    }

    /// The literals that the branch does not deny.
    pub(super) fn alternatives(&self, clause: ClauseId) -> impl Iterator<Item = Literal> {
        self.literals(clause).iter().copied().filter(|&literal| !self.holds(!literal))
    }

    pub(super) fn add(&mut self, literals: &[Literal], origin: Origin) -> ClauseId {
        let (clause, start) = (self.count(), self.literals.len() as u32);
        self.literals.extend_from_slice(literals);
        // The literals that will be free soonest as the branch is undone.
        let freedom = |&literal: &Literal| match self.holds(!literal) {
            true => self.assignment(literal).level,
            false => u32::MAX,
        };
        let all = literals.iter().copied();
        let first = all.clone().max_by_key(freedom).unwrap_or(Literal::new(Id::FALSE, true));
        let second = all.filter(|&literal| literal != first).max_by_key(freedom);
        for literal in [Some(first), second].into_iter().flatten() {
            self.watchers[literal.index()].push(clause);
        }
        let (end, watched) = (self.literals.len() as u32, [first, second.unwrap_or(first)]);
        self.clauses.push(Clause { start, end, watched, origin, is_required: false });
        clause
    }

    pub(super) fn imply(&mut self, literal: Literal, reason: Reason) -> Result<(), Conflict> {
        if self.holds(!literal) {
            return Err(Conflict(literal, reason));
        }
        if !self.holds(literal) {
            self.holds[literal.index()] = true;
            self.assignments[literal.atom().index()] = Assignment { level: self.level, reason };
            self.trail.push(literal);
        }
        Ok(())
    }

    /// Draws the consequence of a clause that is down to one alternative. Watching misses this
    /// where the other literals were denied before the clause was made.
    pub(super) fn examine(&mut self, clause: ClauseId) -> Result<(), Conflict> {
        let first = self.alternatives(clause).next();
        if self.alternatives(clause).any(|other| Some(other) != first) {
            return Ok(());
        }
        self.imply(first.unwrap_or(self[clause].watched[0]), Reason::Clause(clause))
    }

    /// Visits the clauses that watch the negation of a new literal. Returns how many there were.
    pub(super) fn propagate(&mut self, literal: Literal) -> Result<usize, Conflict> {
        let denied = !literal;
        let mut watchers = std::mem::take(&mut self.watchers[denied.index()]);
        let mut outcome = Ok(watchers.len());
        watchers.retain(|&clause| {
            let [a, b] = self[clause].watched;
            let other = if a == denied { b } else { a };
            if outcome.is_err() || self.holds(other) {
                return true;
            }
            let Some(next) = self.alternatives(clause).find(|&next| next != other) else {
                outcome = self.imply(other, Reason::Clause(clause)).and(outcome);
                return true;
            };
            self[clause].watched = [other, next];
            self.watchers[next.index()].push(clause);
            false
        });
        self.watchers[denied.index()] = watchers;
        outcome
    }

    pub(super) fn undo(&mut self, length: usize, level: u32) {
        for literal in self.trail.drain(length..) {
            self.holds[literal.index()] = false;
        }
        self.level = level;
    }
}
