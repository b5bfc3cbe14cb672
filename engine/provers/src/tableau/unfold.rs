//! Applies the rules of set theory where a relevant term has an operand that equals a constructor.
//!
//! The rule is applied to the constructor itself; congruence carries the result to the term.

use tlapm_kernel::{Id, Kind, Literal, Rule};
use tlapm_logic::Op;

use super::classes::Class;
use super::clauses::Key;
use super::instantiate::{Action, Candidate};
use super::search::{Change, Outcome, Search};
use super::strategy::{Cost, UNFOLDING_SLACK};

impl Search<'_> {
    pub(super) fn look_into(&mut self, term: Id) -> Outcome {
        let Some(cost) = self.cost(term) else { return Ok(()) };
        let is_denied = self.is_active(Literal::new(term, false));
        match (self.terms.kind(term), self.terms.args(term)) {
            (Kind::Op(Op::In), &[element, set]) => {
                self.unfold_membership(element, set, is_denied, cost)?;
                if is_denied { self.close_membership(element, set, cost) } else { Ok(()) }
            }
            (Kind::Op(Op::Apply), &[function, point]) => self.apply(function, point, cost),
            (Kind::Op(Op::Domain), &[function]) => self.describe(Rule::Domain, function, cost),
            (Kind::IsFunction, &[function]) if is_denied => {
                self.describe(Rule::IsFunction, function, cost)
            }
            (Kind::Op(Op::Eq), &[left, right]) if is_denied => self.tell_apart(left, right, cost),
            (Kind::Op(op), _) => self.evaluate(op, term, cost),
            _ => Ok(()),
        }
    }

    /// Unfolding through equations can go on for ever, as with a recursive function, so a long
    /// chain waits for its turn among the instances.
    pub(super) fn infer_in_turn(&mut self, key: Key, cost: Cost) -> Outcome {
        if cost <= self.reach + UNFOLDING_SLACK {
            return self.infer(key, cost);
        }
        self.deferred.push(Candidate { action: Action::Infer(key), cost, support: None });
        Ok(())
    }

    /// The members of the term's class for which `wanted` holds, each with what using it costs.
    fn equals(&mut self, term: Id, cost: Cost, wanted: fn(Class) -> bool) -> Vec<(Id, Cost)> {
        if !wanted(self.classes.class(term)) {
            return Vec::new();
        }
        self.terms.charge(4 + self.classes.members(term).count());
        let members = self.classes.members(term).filter(|&m| wanted(Class::of(&self.terms, m)));
        members.map(|member| (member, cost + Cost::from(member != term))).collect()
    }

    /// Whether the branch has yet to apply the rule to this constructor and this class.
    fn is_new(&mut self, rule: Rule, operand: Id, constructor: Id) -> bool {
        let unfolding = (rule, self.classes.root(operand), constructor);
        let is_new = self.unfolded.insert(unfolding);
        self.changes.extend(is_new.then_some(Change::Unfolded(unfolding)));
        is_new
    }

    fn unfold_membership(&mut self, element: Id, set: Id, is_denied: bool, cost: Cost) -> Outcome {
        let rule = if is_denied { Rule::Fold } else { Rule::Unfold };
        for (constructor, cost) in self.equals(set, cost, |class| class.has_set) {
            if let Some(Op::Int | Op::Strings) = self.terms.operator(constructor) {
                let value = self.classes.class(element).value.filter(|_| is_denied);
                let membership = self.terms.member(value.unwrap_or(element), constructor);
                self.make_room();
                self.enter(membership)?;
                if value.is_some() {
                    self.infer(Key::of(Rule::Evaluate, membership), cost)?;
                }
            } else if self.is_new(rule, element, constructor) {
                let membership = self.terms.member(element, constructor);
                self.infer_in_turn(Key::of(rule, membership), cost)?;
            }
        }
        Ok(())
    }

    fn close_membership(&mut self, element: Id, set: Id, cost: Cost) -> Outcome {
        let operations = self.equals(element, cost, |c| c.has_operation || c.assembly.is_some());
        if operations.is_empty() {
            return Ok(());
        }
        let is_closed =
            |&set: &Id| matches!(self.terms.operator(set), Some(Op::Nat | Op::Int | Op::Seq));
        let set = self.classes.members(set).find(is_closed).unwrap_or(set);
        for (operation, cost) in operations {
            if self.is_new(Rule::Closure, set, operation) {
                let membership = self.terms.member(operation, set);
                self.infer_in_turn(Key::of(Rule::Closure, membership), cost)?;
            }
        }
        Ok(())
    }

    fn apply(&mut self, function: Id, point: Id, cost: Cost) -> Outcome {
        for (constructor, cost) in self.equals(function, cost, |class| class.has_function) {
            if self.is_new(Rule::Application, point, constructor) {
                self.infer_in_turn(Key::of_two(Rule::Application, constructor, point), cost)?;
            }
        }
        if let (Some(assembly), Some(key)) =
            (self.classes.class(function).assembly, self.classes.class(point).value)
            && self.is_new(Rule::Component, key, assembly)
            && let Some(components) = self.terms.components(assembly)
            && let Some(index) = components.iter().position(|component| component.0 == key)
        {
            self.infer(Key::of(Rule::Component, assembly).at(index), cost)?;
        }
        Ok(())
    }

    fn describe(&mut self, rule: Rule, function: Id, cost: Cost) -> Outcome {
        let constructors = self.equals(function, cost, |c| c.has_function || c.assembly.is_some());
        for (constructor, cost) in constructors {
            self.infer(Key::of(rule, constructor), cost)?;
            if self.terms.operator(constructor) == Some(Op::Tuple) && rule == Rule::Domain {
                self.infer(Key::of(rule, constructor).at(1), cost)?;
            }
        }
        Ok(())
    }

    fn tell_apart(&mut self, left: Id, right: Id, cost: Cost) -> Outcome {
        match (self.classes.class(left).assembly, self.classes.class(right).assembly) {
            (Some(a), Some(b)) if self.have_one_shape(a, b) => {
                self.infer_in_turn(Key::of_two(Rule::Pointwise, a, b), cost + 1)
            }
            _ => Ok(()),
        }
    }

    pub(super) fn have_one_shape(&self, a: Id, b: Id) -> bool {
        let fields = |record: Id| self.terms.args(record).iter().step_by(2);
        match (self.terms.operator(a), self.terms.operator(b)) {
            (Some(Op::Record | Op::RecordSet), Some(Op::Record)) => fields(a).eq(fields(b)),
            (Some(Op::Tuple | Op::Product), Some(Op::Tuple)) => {
                self.terms.args(a).len() == self.terms.args(b).len()
            }
            _ => false,
        }
    }

    pub(super) fn equate_components(&mut self, a: Id, b: Id) -> Outcome {
        let mut pairs = self.terms.args(a).iter().zip(self.terms.args(b));
        if self.have_one_shape(a, b) && pairs.all(|(&x, &y)| self.classes.are_equal(x, y)) {
            return Ok(());
        }
        let cost = self.age(a).max(self.age(b));
        let equation = self.terms.eq(a, b);
        self.infer(Key::of(Rule::Injectivity, equation), cost)
    }

    fn evaluate(&mut self, op: Op, term: Id, cost: Cost) -> Outcome {
        use Op::*;
        let known = |&arg: &Id| match op {
            Len => self.classes.class(arg).assembly,
            _ => self.classes.class(arg).value,
        };
        if matches!(op, Plus | Minus | Times | Negate | Div | Mod | Less | LessEq | Len)
            && let Some(values) =
                self.terms.args(term).iter().map(known).collect::<Option<Vec<_>>>()
        {
            let ground = self.terms.op(op, &values);
            return self.infer_in_turn(Key::of(Rule::Evaluate, ground), cost + 1);
        }
        Ok(())
    }
}
