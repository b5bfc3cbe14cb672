//! Instantiates the facts that hold for every operator.

use tlapm_kernel::{Id, Kind, Literal};
use tlapm_logic::{Leaf, Op, Term};

use super::instantiate::{Round, instance};
use super::search::Search;
use super::strategy::{Cost, GENERATION};

/// A value or an operator that is likely to suit a quantifier.
#[derive(Clone, Copy)]
pub(super) struct Hint {
    /// Unknown if the formula lies under a quantifier that the search is left to instantiate.
    formula: Option<Id>,
    value: Id,
    cost: Cost,
}

impl Search<'_> {
    /// Takes note of the instances that matching the leaf as a whole suggests.
    pub(super) fn collect_hints(&mut self, leaf: &Leaf) {
        let mut ranks = vec![0; leaf.facts().len()];
        // A trace cannot hold parameters, which are not symbols of the leaf.
        for found in crate::schema::instances(leaf).iter().filter(|i| i.parameters.is_empty()) {
            let fact = self.terms.facts()[found.fact];
            self.follow_spine(fact, &found.choices, ranks[found.fact]);
            ranks[found.fact] += GENERATION / 2;
        }
    }

    fn follow_spine(&mut self, fact: Id, choices: &[Option<Term>], cost: Cost) {
        let mut formula = Some(fact);
        for choice in choices {
            while let Some([_, rest]) = formula.and_then(|f| self.terms.parts(Op::Implies, f)) {
                formula = Some(rest);
            }
            let value = choice.as_ref().and_then(|choice| self.terms.import(choice));
            self.hints.extend(value.map(|value| Hint { formula, value, cost }));
            let lambda = formula.and_then(|f| self.terms.quantifier(f)).map(|q| q.lambda);
            formula = lambda.zip(value).map(|(lambda, value)| self.terms.apply(lambda, &[value]));
        }
    }

    pub(super) fn offer_schema_instances(&mut self, round: &mut Round) {
        self.terms.charge((1 + self.hints.len()) * self.universals.len() / 4);
        for position in 0..self.universals.len() {
            let formula = self.universals[position].atom();
            let is_schema = self.terms.operator(formula) == Some(Op::Schema);
            let own = self.cost(formula).unwrap_or(0);
            let suits = |hint: &&Hint| hint.formula.map_or(is_schema, |meant| meant == formula);
            let mut values: Vec<(Id, Cost)> =
                self.hints.iter().filter(suits).map(|hint| (hint.value, hint.cost)).collect();
            if is_schema {
                values.extend(self.predicates_on_branch(formula));
            }
            for (value, cost) in values {
                let candidate = instance(formula, value, own.max(cost));
                if !self.is_taken(candidate.action) {
                    round.offer(candidate);
                }
            }
        }
    }

    /// For a schema that concludes `\A x \in S : P(x)`, the bodies of the like formulas that the
    /// branch denies. Unlike hints, they can mention witnesses.
    fn predicates_on_branch(&mut self, schema: Id) -> Vec<(Id, Cost)> {
        let mut conclusion = self.terms.args(self.terms.args(schema)[0])[0];
        while let Some([_, rest]) = self.terms.parts(Op::Implies, conclusion) {
            conclusion = rest;
        }
        let (Some(op), Some(wanted)) =
            (self.terms.operator(conclusion), self.terms.quantifier(conclusion))
        else {
            return Vec::new();
        };
        if self.terms.kind(self.terms.args(wanted.lambda)[0]) != Kind::Bound(1) {
            return Vec::new();
        }
        let predicate = |(formula, cost): (Id, Cost)| {
            let found = self.terms.quantifier(formula)?;
            let is_same_set =
                found.set.zip(wanted.set).is_none_or(|(a, b)| self.classes.are_equal(a, b));
            let is_denied = self.is_active(Literal::new(formula, false));
            (is_same_set && is_denied).then_some((found.lambda, cost + 2 * GENERATION))
        };
        self.relevant_with(op).filter_map(predicate).collect()
    }
}
