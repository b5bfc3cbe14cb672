//! Puts clauses on the branch, and takes the active literals apart.

use tlapm_kernel::{Id, Kind, Literal, Rule};
use tlapm_logic::Op;

use super::clauses::{ClauseId, Key, Origin, Reason};
use super::search::{Change, Goal, Outcome, Search};
use super::strategy::Cost;

impl Search<'_> {
    /// Applies a rule on this branch, if it fits its terms.
    pub(super) fn infer(&mut self, key: Key, cost: Cost) -> Outcome {
        let Some(clause) = self.clause_of(key) else { return Ok(()) };
        self.make_room();
        self.states[self.dated..self.terms.count()].iter_mut().for_each(|state| state.birth = cost);
        self.dated = self.terms.count();
        self.require(clause, cost)
    }

    /// Lets a rule propagate, without splitting on it.
    pub(super) fn allow(&mut self, key: Key) -> Outcome {
        let Some(clause) = self.clause_of(key) else { return Ok(()) };
        self.clauses[clause].is_required = true;
        self.changes.push(Change::Required(clause));
        for position in 0..self.clauses.literals(clause).len() {
            self.enter(self.clauses.literals(clause)[position].atom())?;
        }
        self.clauses.examine(clause)
    }

    fn clause_of(&mut self, key: Key) -> Option<ClauseId> {
        self.terms.charge(2);
        self.inferred.get(&key).copied().unwrap_or_else(|| {
            let clause = self.new_clause(key);
            self.inferred.insert(key, clause);
            clause
        })
    }

    /// Splits on a literal, trying it before its negation.
    pub(super) fn cut(&mut self, literal: Literal, cost: Cost) -> Outcome {
        self.make_room();
        let new = || self.clauses.add(&[literal, !literal], Origin::Cut);
        let clause = *self.cuts.entry(literal).or_insert_with(new);
        self.require(clause, cost)
    }

    fn new_clause(&mut self, key: Key) -> Option<ClauseId> {
        let literals = self.terms.clause(&key.inference());
        self.terms.charge(12);
        self.make_room();
        Some(self.clauses.add(&literals?, Origin::Rule(key)))
    }

    fn require(&mut self, clause: ClauseId, cost: Cost) -> Outcome {
        if std::mem::replace(&mut self.clauses[clause].is_required, true) {
            return Ok(());
        }
        self.changes.push(Change::Required(clause));
        let count = self.clauses.literals(clause).len();
        self.terms.charge(2 + count);
        if self.clauses.literals(clause).iter().any(|&literal| self.is_active(literal)) {
            return Ok(());
        }
        for position in 0..count {
            self.enter(self.clauses.literals(clause)[position].atom())?;
        }
        self.clauses.examine(clause)?;
        let satisfier = self.clauses.alternatives(clause).find(|&l| self.clauses.holds(l));
        if let Some(literal) = satisfier {
            self.activate(literal, cost);
            return Ok(());
        }
        for literal in self.clauses.alternatives(clause) {
            let state = &mut self.states[literal.atom().index()];
            state.awaited_by[usize::from(literal.is_positive())].push(self.goals.len() as u32);
            self.changes.push(Change::Awaited(literal));
        }
        self.goals.push(Goal { clause, cost, is_met: false });
        Ok(())
    }

    pub(super) fn meet_goals(&mut self, literal: Literal) {
        let sign = usize::from(literal.is_positive());
        for position in 0..self.state(literal.atom()).awaited_by[sign].len() {
            let goal = self.state(literal.atom()).awaited_by[sign][position];
            if !std::mem::replace(&mut self.goals[goal as usize].is_met, true) {
                self.changes.push(Change::Met(goal));
                self.activate(literal, self.goals[goal as usize].cost);
            }
        }
    }

    pub(super) fn is_active(&self, literal: Literal) -> bool {
        let state = self.states.get(literal.atom().index());
        state.is_some_and(|state| state.is_active[usize::from(literal.is_positive())])
    }

    pub(super) fn cost(&self, term: Id) -> Option<Cost> {
        self.states.get(term.index())?.cost
    }

    /// The cost of any term, relevant or not.
    pub(super) fn age(&self, term: Id) -> Cost {
        self.states.get(term.index()).map_or(self.reach, |state| state.cost.unwrap_or(state.birth))
    }

    fn activate(&mut self, literal: Literal, cost: Cost) {
        if !self.is_active(literal) {
            self.state(literal.atom()).is_active[usize::from(literal.is_positive())] = true;
            self.changes.push(Change::Active(literal));
            self.agenda.push_back((literal, cost));
        }
    }

    /// Lets truth flow between a formula and its parts, and between its atoms and the classes.
    pub(super) fn enter(&mut self, formula: Id) -> Outcome {
        if std::mem::replace(&mut self.state(formula).is_entered, true) {
            return Ok(());
        }
        self.changes.push(Change::Entered(formula));
        let Some([first, _, end]) = self.connective_clauses(formula) else {
            self.classes.add_atom(&mut self.terms, formula);
            return self
                .clauses
                .value(formula)
                .map_or(Ok(()), |literal| self.tell_classes(literal));
        };
        self.terms.charge(2 * (end - first) as usize);
        for position in 0..self.terms.args(formula).len() {
            self.enter(self.terms.literal(self.terms.args(formula)[position]).atom())?;
        }
        (first..end).try_for_each(|clause| self.clauses.examine(clause))
    }

    fn connective_clauses(&mut self, formula: Id) -> Option<[ClauseId; 3]> {
        let op = self.terms.operator(formula)?;
        let is_connective = matches!(op, Op::And | Op::Or | Op::Implies | Op::Equiv | Op::If);
        if is_connective && self.state(formula).clauses.is_none() {
            let first = self.clauses.count();
            let [middle, end] = [Rule::Fails, Rule::Holds].map(|rule| {
                let mut index = 0;
                while self.new_clause(Key::of(rule, formula).at(index)).is_some() {
                    index += 1;
                }
                self.clauses.count()
            });
            self.state(formula).clauses = Some([first, middle, end]);
        }
        self.state(formula).clauses
    }

    pub(super) fn tell_classes(&mut self, literal: Literal) -> Outcome {
        let atom = literal.atom();
        if !self.classes.contains(atom) {
            return Ok(());
        }
        self.classes.assert(&self.terms, literal);
        // Congruence does not turn equations round, so a denied one is denied both ways.
        if let (false, Some([left, right])) =
            (literal.is_positive(), self.terms.parts(Op::Eq, atom))
            && self.classes.class(right).value.is_none()
            && !matches!(self.clauses.assignment(literal).reason, Reason::Mirror(_))
        {
            let mirror = self.terms.eq(right, left);
            self.make_room();
            if !self.terms.is_spent() {
                self.enter(mirror)?;
                self.clauses.imply(Literal::new(mirror, false), Reason::Mirror(atom))?;
            }
        }
        Ok(())
    }

    pub(super) fn expand(&mut self, literal: Literal, cost: Cost) -> Outcome {
        let (formula, sign) = (literal.atom(), usize::from(literal.is_positive()));
        if let Some(bounds) = self.state(formula).clauses {
            return (bounds[sign]..bounds[sign + 1]).try_for_each(|c| self.require(c, cost));
        }
        self.make_relevant(formula, cost)?;
        match self.terms.quantifier(formula) {
            Some(quantifier) if quantifier.is_universal == literal.is_positive() => {
                self.universals.push(literal);
            }
            Some(_) => {
                self.infer(Key::of(Rule::Witness, formula).at(1), cost)?;
                self.infer(Key::of(Rule::Witness, formula), cost)?;
            }
            None if self.terms.operator(formula) == Some(Op::Subseteq) => {
                self.infer(Key::of([Rule::Fold, Rule::Unfold][sign], formula), cost)?;
            }
            None => {}
        }
        Ok(())
    }

    fn make_relevant(&mut self, term: Id, cost: Cost) -> Outcome {
        if self.cost(term).is_some() {
            return Ok(());
        }
        let kind = self.terms.kind(term);
        self.terms.charge(6);
        self.state(term).cost = Some(cost);
        self.relevant.entry(kind).or_default().push(term);
        self.changes.push(Change::Relevant(term));
        match kind {
            // An arm matters only once its guard holds.
            Kind::Op(Op::If | Op::Case) => {
                return self.infer(Key::of(Rule::Conditional, term), cost);
            }
            Kind::Op(Op::Choose) => {
                return self.infer_in_turn(Key::of(Rule::Choice, term), cost + 1);
            }
            _ => {}
        }
        for position in 0..self.terms.args(term).len() {
            let arg = self.terms.args(term)[position];
            if self.terms.is_value(arg) {
                self.use_as_value(arg, cost)?;
            }
        }
        self.look_into(term)
    }

    fn use_as_value(&mut self, term: Id, cost: Cost) -> Outcome {
        if !self.terms.is_boolean(term) || term == Id::TRUE || term == Id::FALSE {
            return self.make_relevant(term, cost);
        }
        self.infer(Key::of(Rule::Truth, term), cost)?;
        self.infer(Key::of(Rule::Falsity, term), cost)
    }
}
