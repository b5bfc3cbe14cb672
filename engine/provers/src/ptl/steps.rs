//! One step of a behaviour, as a SAT problem.
//!
//! Each node has a variable for "holds now" and one for "is owed in the next state". `[]F` holds
//! if `F` does and it is owed again. `<>F` holds if `F` does, or else it is *postponed* and owed
//! again. A behaviour must not postpone an eventuality for ever.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, lbool};

use super::formula::{Id, Node, Problem};

/// What a conflict costs, in the unit of which a call costs one for each variable.
const CONFLICT_COST: u64 = 200;

/// Counted work, so that a verdict does not depend on the machine.
pub(super) struct Budget {
    left: u64,
    interrupt: Arc<AtomicBool>,
}

/// The budget ran out, or the caller no longer waits.
#[derive(Debug)]
pub(super) struct Stopped;

impl Budget {
    pub(super) fn new(work: u64, interrupt: Arc<AtomicBool>) -> Budget {
        Budget { left: work, interrupt }
    }

    fn spend(&mut self, work: u64) {
        self.left = self.left.saturating_sub(work);
    }
}

impl Callbacks for Budget {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.spend(if matches!(kind, ClauseKind::Learnt) { CONFLICT_COST } else { 1 });
    }

    fn stop(&self) -> bool {
        self.left == 0 || self.interrupt.load(Ordering::Relaxed)
    }
}

/// Obligations, in ascending order. The fewer there are, the easier they are to meet.
pub(super) type State = Vec<Id>;

pub(super) fn is_subset(small: &[Id], large: &[Id]) -> bool {
    small.iter().all(|id| large.binary_search(id).is_ok())
}

#[derive(Default)]
pub(super) struct Step {
    /// The atoms that matter in this state, with their values.
    pub(super) literals: Vec<(usize, bool)>,
    pub(super) postponed: Vec<Id>,
    pub(super) next: State,
}

pub(super) enum Answer {
    Step(Step),
    /// These obligations alone leave no step that meets the conditions.
    Blocked(State),
}

pub(super) struct Steps<'a> {
    problem: &'a Problem,
    solver: Solver<Budget>,
    now: Vec<Lit>,
    owed: Vec<Option<Lit>>,
    postponed: Vec<Option<Lit>>,
}

impl<'a> Steps<'a> {
    pub(super) fn new(problem: &'a Problem, budget: Budget) -> Steps<'a> {
        let nothing = vec![None; problem.nodes.len()];
        let solver = Solver::new(Default::default(), budget);
        let mut steps =
            Steps { problem, solver, now: Vec::new(), owed: nothing.clone(), postponed: nothing };
        let atoms: Vec<Lit> = problem.atoms.iter().map(|_| steps.variable()).collect();
        for (id, node) in problem.nodes.iter().enumerate() {
            let now = steps.define(id, node, &atoms);
            steps.now.push(now);
        }
        problem.invariants.iter().for_each(|&id| steps.require(vec![steps.now[id]]));
        steps
    }

    /// A variable that the solver tries false first, so that it owes and postpones little.
    pub(super) fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var(lbool::FALSE, true), true)
    }

    pub(super) fn require(&mut self, mut clause: Vec<Lit>) {
        self.solver.add_clause_reuse(&mut clause);
    }

    /// Forbids the steps that owe all of `state` while all the `conditions` hold.
    pub(super) fn forbid(&mut self, state: &[Id], conditions: &[Lit]) {
        // No step owes a node that lacks a variable for it.
        let owed: Option<Vec<Lit>> = state.iter().map(|&id| self.owed[id]).collect();
        if let Some(owed) = owed {
            self.require(owed.iter().chain(conditions).map(|&literal| !literal).collect());
        }
    }

    pub(super) fn postponed(&mut self, eventuality: Id) -> Lit {
        let literal = self.postponed[eventuality].unwrap_or_else(|| self.variable());
        *self.postponed[eventuality].insert(literal)
    }

    /// A step from `state` in which the `conditions` hold, or a minimal reason why there is none.
    pub(super) fn from(&mut self, state: &[Id], conditions: &[Lit]) -> Result<Answer, Stopped> {
        if self.exists(state, conditions)? {
            return Ok(Answer::Step(self.read_step(state)));
        }
        let mut core = self.core_of(state);
        for id in core.clone().into_iter().rev() {
            let smaller: State = core.iter().copied().filter(|&other| other != id).collect();
            if smaller.len() < core.len() && !self.exists(&smaller, conditions)? {
                core = self.core_of(&smaller);
            }
        }
        Ok(Answer::Blocked(core))
    }

    pub(super) fn exists(&mut self, state: &[Id], conditions: &[Lit]) -> Result<bool, Stopped> {
        let cost = self.solver.num_vars().into();
        self.solver.cb_mut().spend(cost);
        if self.solver.cb().stop() {
            return Err(Stopped);
        }
        let obligations = state.iter().map(|&id| self.now[id]);
        let assumptions: Vec<Lit> = conditions.iter().copied().chain(obligations).collect();
        match self.solver.solve_limited(&assumptions) {
            result if result == lbool::UNDEF => Err(Stopped),
            result => Ok(result == lbool::TRUE),
        }
    }

    fn core_of(&self, state: &[Id]) -> State {
        let is_needed = |id: &Id| self.solver.unsat_core_contains_lit(!self.now[*id]);
        state.iter().copied().filter(is_needed).collect()
    }

    fn owed(&mut self, id: Id) -> Lit {
        let literal = self.owed[id].unwrap_or_else(|| self.variable());
        *self.owed[id].insert(literal)
    }

    /// Nodes occur only positively, so a variable need only imply what its node means.
    fn define(&mut self, id: Id, node: &Node, atoms: &[Lit]) -> Lit {
        let clauses: Vec<Vec<Lit>> = match *node {
            Node::Literal { atom, positive } => return atoms[atom].apply_sign(positive),
            Node::Next(body) => return self.owed(body),
            Node::And(ref parts) => parts.iter().map(|&part| vec![self.now[part]]).collect(),
            Node::Or(ref parts) => vec![parts.iter().map(|&part| self.now[part]).collect()],
            Node::Always(body) => vec![vec![self.now[body]], vec![self.owed(id)]],
            Node::Eventually(body) => {
                let (postponed, owed) = (self.postponed(id), self.owed(id));
                self.require(vec![!postponed, owed]);
                vec![vec![self.now[body], postponed]]
            }
        };
        let now = self.variable();
        for mut clause in clauses {
            clause.push(!now);
            self.require(clause);
        }
        now
    }

    /// The part of the solver's model that the obligations need.
    fn read_step(&self, state: &[Id]) -> Step {
        let holds = |id: Id| self.solver.value_lit(self.now[id]) == lbool::TRUE;
        let mut step = Step::default();
        let mut needed = vec![false; self.now.len()];
        state.iter().chain(&self.problem.invariants).for_each(|&id| needed[id] = true);
        for (id, node) in self.problem.nodes.iter().enumerate().rev() {
            match *node {
                _ if !needed[id] => {}
                Node::Literal { atom, positive } => step.literals.push((atom, positive)),
                Node::And(ref parts) => parts.iter().for_each(|&part| needed[part] = true),
                Node::Or(ref parts) => {
                    let cost = |&part: &Id| {
                        (!needed[part], !matches!(self.problem.nodes[part], Node::Literal { .. }))
                    };
                    let cheapest = parts.iter().copied().filter(|&it| holds(it)).min_by_key(cost);
                    cheapest.into_iter().for_each(|part| needed[part] = true);
                }
                Node::Next(body) => step.next.push(body),
                Node::Always(body) => {
                    needed[body] = true;
                    step.next.push(id);
                }
                Node::Eventually(body) if holds(body) => needed[body] = true,
                Node::Eventually(_) => {
                    step.postponed.push(id);
                    step.next.push(id);
                }
            }
        }
        step.literals.sort_unstable();
        step.next.sort_unstable();
        step.next.dedup();
        step
    }
}
