//! Turns a closed branch into a clause of the few literals that closed it, and keeps the proof.

use rustc_hash::{FxHashMap, FxHashSet};
use tlapm_kernel::{Id, Inference, Literal, Rule, Step};
use tlapm_logic::Op;

use super::classes::Link;
use super::clauses::{ClauseId, Conflict, Origin, Reason};
use super::search::{Outcome, Search};

/// How much more a conflict counts than the one before it.
const ACTIVITY_GROWTH: f32 = 1.05;

/// Deeper justifications would not fit in a thread's default stack.
const MAX_NESTING: usize = 500;

/// How a literal follows: from these literals, by these steps in this order.
#[derive(Default)]
pub(super) struct Derivation {
    pub(super) premises: Vec<Literal>,
    pub(super) steps: Vec<u32>,
    equations: FxHashMap<(Id, Id), Id>,
    /// How many congruences are being justified, one within the other.
    nesting: usize,
}

impl Search<'_> {
    /// Goes back past the last decision that the conflict depends on, with a lemma against it.
    /// `None` if it depends on none: the proof is then complete.
    pub(super) fn learn(&mut self, Conflict(literal, reason): Conflict) -> Option<Outcome> {
        let mut last = self.derive(literal, reason);
        last.premises.push(!literal);
        let level_of = |search: &Self, literal| search.clauses.assignment(literal).level;
        let level = last.premises.iter().map(|&premise| level_of(self, premise)).max()?;
        let (mut clause, mut using, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        // The steps come last first. `open` counts the literals of `level` yet to be explained.
        let (mut reversed, mut open, mut position) =
            (Vec::<u32>::new(), 0, self.clauses.trail.len());
        loop {
            reversed.extend(last.steps.iter().rev());
            for premise in last.premises.into_iter().filter(|&premise| seen.insert(premise)) {
                self.state(premise.atom()).activity += self.bump;
                match level_of(self, premise) {
                    0 => using.push(self.unit(premise)),
                    earlier if earlier < level => clause.push(!premise),
                    _ => open += 1,
                }
            }
            if open == 0 {
                break;
            }
            position = self.clauses.trail[..position].iter().rposition(|l| seen.contains(l))?;
            let literal = self.clauses.trail[position];
            open -= 1;
            if open == 0 {
                clause.push(!literal);
                break;
            }
            last = self.derive(literal, self.clauses.assignment(literal).reason);
        }
        using.extend(reversed.into_iter().rev());
        self.terms.charge(self.clauses.trail.len() - position + 4 * seen.len());
        let step = self.record(Step::Close { clause: clause.clone(), using });
        let (&asserted, others) = clause.split_last()?;
        let earliest = others.iter().map(|&other| level_of(self, other)).max().unwrap_or(0);
        let target = self.level_to_resume(earliest, level);
        self.backtrack(target);
        self.age_activities();
        let clause = self.clauses.add(&clause, Origin::Step(step));
        let outcome = self.clauses.imply(asserted, Reason::Clause(clause));
        let outcome = outcome.and_then(|()| self.repeat_lemmas());
        if target > earliest {
            self.late_lemmas.push((clause, earliest));
        }
        Some(outcome)
    }

    /// Draws again the conclusions that were drawn deeper in the tableau than they had to be.
    fn repeat_lemmas(&mut self) -> Outcome {
        self.late_lemmas.retain(|&(_, earliest)| earliest <= self.clauses.level);
        self.terms.charge(2 * self.late_lemmas.len());
        self.late_lemmas.iter().try_for_each(|&(clause, _)| self.clauses.examine(clause))?;
        self.late_lemmas.retain(|&(_, earliest)| earliest < self.clauses.level);
        Ok(())
    }

    fn age_activities(&mut self) {
        self.bump *= ACTIVITY_GROWTH;
        if self.bump > 1e30 {
            self.states.iter_mut().for_each(|state| state.activity /= self.bump);
            self.bump = 1.0;
        }
    }

    pub(super) fn record(&mut self, step: Step) -> u32 {
        self.terms.charge(12);
        self.steps.push(step);
        self.steps.len() as u32 - 1
    }

    /// The step that proves a literal which depends on no decision.
    fn unit(&mut self, literal: Literal) -> u32 {
        let mut pending: Vec<(Literal, Option<Derivation>)> = vec![(literal, None)];
        while let Some((next, derivation)) = pending.pop() {
            if self.units.contains_key(&next) {
                continue;
            }
            let Some(Derivation { premises, steps, .. }) = derivation else {
                let derivation = self.derive(next, self.clauses.assignment(next).reason);
                let premises = derivation.premises.clone();
                pending.push((next, Some(derivation)));
                pending.extend(premises.into_iter().map(|premise| (premise, None)));
                continue;
            };
            let using: Vec<u32> = premises.iter().map(|p| self.units[p]).chain(steps).collect();
            let step = match using[..] {
                [only] if premises.is_empty() => only,
                _ => self.record(Step::Close { clause: vec![next], using }),
            };
            self.units.insert(next, step);
        }
        self.units[&literal]
    }

    fn derive(&mut self, literal: Literal, reason: Reason) -> Derivation {
        let (mut derivation, atom) = (Derivation::default(), literal.atom());
        let into = &mut derivation;
        let [left, right] = self.terms.parts(Op::Eq, atom).unwrap_or_default();
        match reason {
            Reason::Decision => {}
            Reason::Clause(clause) => {
                let others = self.clauses.literals(clause).iter().filter(|&&l| l != literal);
                into.premises.extend(others.map(|&other| !other));
                into.steps.extend(self.step_of(clause));
            }
            Reason::Equal => drop(self.equate(left, right, into)),
            Reason::Like(other) => {
                let equation = self.equate(other.atom(), atom, into);
                into.premises.push(other);
                self.cite(Rule::Transport, u32::from(!other.is_positive()), vec![equation], into);
            }
            Reason::Distinct(a, b) => {
                let mut chain = vec![self.terms.eq(a, b)];
                self.cite(Rule::Evaluate, 0, chain.clone(), into);
                chain.extend(self.links(a, left, into));
                chain.push(atom);
                chain.extend(self.links(right, b, into));
                self.cite(Rule::Chain, 0, chain, into);
            }
            Reason::Clash(a, b) => {
                let equation = self.equate(a, b, into);
                self.cite(Rule::Evaluate, 0, vec![equation], into);
            }
            Reason::Mirror(equation) => {
                into.premises.push(Literal::new(equation, false));
                self.cite(Rule::Chain, 0, vec![equation, atom], into);
            }
        }
        derivation
    }

    fn step_of(&mut self, clause: ClauseId) -> Option<u32> {
        let step = match self.clauses[clause].origin {
            Origin::Rule(key) => self.record(Step::Infer(key.inference())),
            Origin::Step(step) => step,
            Origin::Cut => return None,
        };
        self.clauses[clause].origin = Origin::Step(step);
        Some(step)
    }

    pub(super) fn cite(&mut self, rule: Rule, index: u32, terms: Vec<Id>, into: &mut Derivation) {
        into.steps.push(self.record(Step::Infer(Inference { rule, index, terms })));
    }

    /// Derives `a = b`, and returns that equation.
    pub(super) fn equate(&mut self, a: Id, b: Id, into: &mut Derivation) -> Id {
        if let Some(&equation) = into.equations.get(&(a, b)) {
            return equation;
        }
        let (equation, links) = (self.terms.eq(a, b), self.links(a, b, into));
        if links != [equation] {
            self.cite(Rule::Chain, 0, [vec![equation], links].concat(), into);
        }
        into.equations.insert((a, b), equation);
        equation
    }

    /// Derives the equations that lead from `a` to `b`.
    fn links(&mut self, a: Id, b: Id, into: &mut Derivation) -> Vec<Id> {
        let ascent = |term: Id| {
            let step = |from: Id| self.classes.link(from).map(|(to, link)| (from, to, link));
            std::iter::successors(step(term), |&(_, to, _)| step(to)).collect::<Vec<_>>()
        };
        let (mut up, mut down) = (ascent(a), ascent(b));
        self.terms.charge(8 + up.len() + down.len());
        while up.last().zip(down.last()).is_some_and(|(x, y)| x.0 == y.0) {
            up.pop();
            down.pop();
        }
        up.extend(down.into_iter().rev().map(|(from, to, link)| (to, from, link)));
        up.into_iter().map(|(from, to, link)| self.justify(from, to, link, into)).collect()
    }

    fn justify(&mut self, from: Id, to: Id, link: Link, into: &mut Derivation) -> Id {
        match link {
            Link::Equation(equation) => {
                into.premises.push(Literal::new(equation, true));
                equation
            }
            Link::Truth(formula) => {
                into.premises.push(Literal::new(formula, true));
                self.cite(Rule::Truth, 0, vec![formula], into);
                self.terms.eq(formula, Id::TRUE)
            }
            Link::Congruence => {
                let mut equations = vec![self.terms.eq(from, to)];
                into.nesting += 1;
                if into.nesting > MAX_NESTING {
                    self.terms.give_up();
                }
                for position in 0..self.classes.operands(from).len() {
                    let [a, b] = [from, to].map(|term| self.classes.operands(term)[position]);
                    if a != b && !self.terms.is_spent() {
                        let equation = self.equate(a, b, into);
                        equations.extend((!equations.contains(&equation)).then_some(equation));
                    }
                }
                into.nesting -= 1;
                let conclusion = equations[0];
                self.cite(Rule::Congruence, 0, equations, into);
                conclusion
            }
        }
    }
}

/// The steps that the last one rests on, renumbered, each inference once.
pub(super) fn pruned(mut steps: Vec<Step>) -> Vec<Step> {
    let mut is_needed = vec![false; steps.len()];
    is_needed.last_mut().into_iter().for_each(|last| *last = true);
    for (position, step) in steps.iter().enumerate().rev() {
        if let (true, Step::Close { using, .. }) = (is_needed[position], step) {
            using.iter().for_each(|&earlier| is_needed[earlier as usize] = true);
        }
    }
    let (mut kept, mut numbers, mut known) = (Vec::new(), Vec::new(), FxHashMap::default());
    for (mut step, is_needed) in steps.drain(..).zip(is_needed) {
        let next = kept.len() as u32;
        let number = match &mut step {
            _ if !is_needed => u32::MAX,
            Step::Infer(inference) => *known.entry(inference.clone()).or_insert(next),
            Step::Close { using, .. } => {
                using.iter_mut().for_each(|earlier| *earlier = numbers[*earlier as usize]);
                next
            }
        };
        kept.extend((number == next).then_some(step));
        numbers.push(number);
    }
    kept
}
