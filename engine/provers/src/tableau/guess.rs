//! The candidates that no pattern suggests: extensionality, splits, and plain enumeration.

use tlapm_kernel::{Id, Kind, Literal, Rule};
use tlapm_logic::Op;

use super::classes::Class;
use super::clauses::Key;
use super::instantiate::{Action, Candidate, Round, instance};
use super::search::Search;
use super::strategy::{Cost, GENERATION};

/// The most terms of one head that are compared with each other.
const MAX_COMPARED: usize = 24;

impl Search<'_> {
    pub(super) fn offer_guesses(&mut self, round: &mut Round) {
        self.offer_schema_instances(round);
        self.offer_extensionality(round);
        self.offer_shared_elements(round);
        self.offer_components(round);
        self.offer_function_laws(round);
        self.offer_sequence_laws(round);
        if round.limit >= self.strategy.comparison {
            self.offer_comparisons(round);
        }
        if round.limit >= self.strategy.enumeration {
            self.offer_enumeration(round);
        }
    }

    pub(super) fn offer(&self, action: Action, cost: Cost, support: [Id; 2], round: &mut Round) {
        if cost <= round.limit && !self.is_taken(action) {
            round.offer(Candidate { action, cost, support: Some(support) });
        }
    }

    fn is_used_as_set(&self, term: Id) -> bool {
        self.classes.parents(term).iter().any(|&parent| match self.terms.operator(parent) {
            Some(Op::In) => self.classes.are_equal(self.terms.args(parent)[1], term),
            Some(Op::ForallIn | Op::ExistsIn | Op::Filter | Op::SetMap) => {
                self.classes.are_equal(self.terms.args(parent)[0], term)
            }
            Some(Op::Subseteq | Op::Cup | Op::Cap | Op::SetMinus | Op::PowerSet) => true,
            _ => false,
        })
    }

    fn is_known_function(&self, term: Id) -> bool {
        let class = self.classes.class(term);
        let says_so = |&parent: &Id| {
            self.terms.kind(parent) == Kind::IsFunction
                && self.clauses.holds(Literal::new(parent, true))
        };
        class.has_function
            || class.assembly.is_some()
            || self.classes.parents(term).iter().any(says_so)
    }

    fn offer_extensionality(&mut self, round: &mut Round) {
        let mut work = 0;
        for (equation, cost) in self.relevant_with(Op::Eq) {
            work += 1;
            let Some(sides) = self.terms.parts::<2>(Op::Eq, equation) else { continue };
            if !self.is_active(Literal::new(equation, false)) || cost + GENERATION / 2 > round.limit
            {
                continue;
            }
            let classes = sides.map(|side| self.classes.class(side));
            let is_boolean =
                |&side: &Id| [Id::TRUE, Id::FALSE].iter().any(|&b| self.classes.are_equal(side, b));
            if classes.iter().any(|class| class.value.is_some()) || sides.iter().any(is_boolean) {
                continue;
            }
            work += sides.iter().map(|&side| self.classes.parents(side).len()).sum::<usize>();
            let mut offer = |rule, penalty| {
                let action = Action::Infer(Key::of(rule, equation));
                self.offer(action, cost + GENERATION / 2 + penalty, [equation; 2], round);
            };
            if classes.iter().any(|class| class.has_set) {
                offer(Rule::SetExtensionality, 0);
            } else if sides.iter().any(|&side| self.is_used_as_set(side)) {
                offer(Rule::SetExtensionality, self.strategy.weak);
            } else if classes.iter().all(Class::is_opaque) {
                offer(Rule::SetExtensionality, self.strategy.enumeration);
            }
            let known = sides.iter().filter(|&&side| self.is_known_function(side)).count();
            if known > 0 && classes.iter().any(|class| class.assembly.is_none()) {
                let penalty = if known == 2 { 0 } else { 2 * self.strategy.weak };
                offer(Rule::FunctionExtensionality, penalty);
            }
        }
        self.terms.charge(work);
    }

    /// Where two constructors are equal, as in `A \cap B = {}`, an element of one is in the other.
    fn offer_shared_elements(&mut self, round: &mut Round) {
        self.terms.charge(self.classes.present.len() / 4);
        for position in 0..self.classes.present.len() {
            let set = self.classes.present[position];
            let class = self.classes.class(set);
            if !class.has_set || self.classes.root(set) != set || class.size < 2 {
                continue;
            }
            let constructors = self.set_constructors(set);
            let Some(own) = constructors.iter().filter_map(|&set| self.cost(set)).min() else {
                continue;
            };
            // The Cantor set `{x \in S : x \notin f[x]}` can contradict its own equal.
            let penalty = match constructors[..] {
                [only] if self.terms.operator(only) == Some(Op::Filter) => GENERATION,
                [_] => continue,
                _ => 0,
            };
            for &(element, cost) in &*self.elements(set, &mut round.elements) {
                let membership = self.terms.member(element, constructors[0]);
                let cost = own.max(cost) + GENERATION + penalty;
                let action = Action::Cut(Literal::new(membership, false));
                self.offer(action, cost, [constructors[0], element], round);
            }
        }
    }

    /// A tuple or record that is applied to something unknown needs all its components.
    fn offer_components(&mut self, round: &mut Round) {
        let mut work = 0;
        for (application, cost) in self.relevant_with(Op::Apply) {
            work += 1;
            let Some([function, point]) = self.terms.parts(Op::Apply, application) else {
                continue;
            };
            if let (Some(assembly), None) =
                (self.classes.class(function).assembly, self.classes.class(point).value)
            {
                let is_record = self.terms.operator(assembly) == Some(Op::Record);
                for index in 0..self.terms.args(assembly).len() >> u8::from(is_record) {
                    let action = Action::Infer(Key::of(Rule::Component, assembly).at(index));
                    self.offer(action, cost + GENERATION, [application, assembly], round);
                }
            }
        }
        self.terms.charge(work);
    }

    /// An equation with a function constructor says something even if nothing is applied.
    fn offer_function_laws(&mut self, round: &mut Round) {
        let constructors: Vec<(Id, Cost)> =
            self.relevant_with(Op::Function).chain(self.relevant_with(Op::Except)).collect();
        for (function, cost) in constructors {
            let cost = cost + 2 * GENERATION;
            if cost > round.limit || self.classes.class(function).size < 2 {
                continue;
            }
            let mut points: Vec<(Id, Cost)> = Vec::new();
            points.extend(self.terms.parts(Op::Except, function).map(|[_, key, _]| (key, 0)));
            let is_rival = |m: Id| m != function && !Class::of(&self.terms, m).is_opaque();
            if self.classes.members(function).any(is_rival) {
                self.offer(
                    Action::Infer(Key::of(Rule::Domain, function)),
                    cost,
                    [function; 2],
                    round,
                );
                if let Some([domain, _]) = self.terms.parts(Op::Function, function) {
                    points.extend(&*self.elements(domain, &mut round.elements));
                }
            }
            self.terms.charge(8 + points.len());
            for (point, own) in points {
                let action = Action::Infer(Key::of_two(Rule::Application, function, point));
                self.offer(action, cost.max(own + 2 * GENERATION), [function, point], round);
            }
        }
    }

    fn offer_sequence_laws(&mut self, round: &mut Round) {
        for op in [Op::Head, Op::Tail, Op::Append, Op::Concat, Op::SubSeq] {
            for (term, cost) in self.relevant_with(op) {
                let action = Action::Infer(Key::of(Rule::Sequence, term));
                self.offer(action, cost + self.strategy.sequence, [term; 2], round);
            }
        }
        for (length, cost) in self.relevant_with(Op::Len).collect::<Vec<_>>() {
            let sequence = self.terms.args(length)[0];
            for candidate in self.possible_lengths(sequence) {
                if !self.classes.are_equal(candidate, length) {
                    let action = Action::Infer(Key::of_two(Rule::Length, sequence, candidate));
                    self.offer(action, cost + 2, [length, candidate], round);
                }
            }
        }
    }

    fn possible_lengths(&mut self, sequence: Id) -> Vec<Id> {
        let (mut domains, mut lengths) = (Vec::new(), Vec::new());
        for member in self.classes.members(sequence) {
            domains.extend(self.terms.parts(Op::Function, member).map(|[domain, _]| domain));
            if let Some([base, _, _]) = self.terms.parts(Op::Except, member) {
                lengths.push(self.terms.op(Op::Len, &[base]));
            }
        }
        let parents = self.classes.parents(sequence);
        self.terms.charge(8 + parents.len());
        domains.extend(
            parents.iter().find(|&&parent| self.terms.operator(parent) == Some(Op::Domain)),
        );
        for range in domains.into_iter().flat_map(|domain| self.classes.members(domain)) {
            lengths.extend(self.terms.parts(Op::Range, range).map(|[_, last]| last));
        }
        lengths
    }

    /// `F(A)` and `F(B)` are equal if `A` and `B` have the same elements or values, which only
    /// a denial of `A = B` would bring to light.
    fn offer_comparisons(&mut self, round: &mut Round) {
        let mut kinds: Vec<(Id, Kind)> = Vec::new();
        for (&kind, terms) in &self.relevant {
            if matches!(kind, Kind::Symbol(_) | Kind::Op(Op::Choose | Op::In | Op::Apply)) {
                kinds.extend(terms.get(1).map(|&second| (second, kind)));
            }
        }
        kinds.sort_unstable_by_key(|&(second, _)| second);
        for (_, kind) in kinds {
            let all = &self.relevant[&kind];
            let work = 4 * all.len();
            let alike: Vec<Id> = all
                .iter()
                .copied()
                .filter(|&t| self.is_worth_comparing(t))
                .take(MAX_COMPARED)
                .collect();
            self.terms.charge(work + 2 * alike.len() * alike.len());
            for (position, &a) in alike.iter().enumerate() {
                alike[..position].iter().for_each(|&b| self.compare(a, b, round));
            }
        }
    }

    fn is_extensional(&self, term: Id) -> bool {
        let class = self.classes.class(term);
        class.has_set
            || class.has_function
            || self.is_used_as_set(term)
            || self.is_known_function(term)
    }

    fn is_worth_comparing(&self, term: Id) -> bool {
        match (self.terms.operator(term), self.terms.args(term)) {
            (Some(Op::In), &[operand, _]) | (Some(Op::Apply), &[_, operand]) => {
                self.is_extensional(operand)
            }
            _ => true,
        }
    }

    fn compare(&mut self, a: Id, b: Id, round: &mut Round) {
        let signs = [a, b].map(|term| self.clauses.value(term).map(Literal::is_positive));
        if self.classes.are_equal(a, b) || (signs[0].is_some() && signs[0] == signs[1]) {
            return;
        }
        let pairs = self.terms.args(a).iter().copied().zip(self.terms.args(b).iter().copied());
        let differing: Vec<(Id, Id)> =
            pairs.filter(|&(x, y)| !self.classes.are_equal(x, y)).collect();
        let own = self.cost(a).max(self.cost(b)).unwrap_or(0) + self.strategy.comparison;
        if differing.iter().any(|&(x, _)| !self.terms.is_value(x)) {
            return self.offer(
                Action::Infer(Key::of_two(Rule::Pointwise, a, b)),
                own,
                [a, b],
                round,
            );
        }
        let is_open = |&(x, y): &(Id, Id)| {
            let is_built = [x, y].iter().any(|&term| !self.classes.class(term).is_opaque());
            let are_assembled = [x, y].iter().all(|&t| self.classes.class(t).assembly.is_some());
            let is_plain = self.terms.operator(a).is_some() && are_assembled;
            (is_built || signs[0].is_some())
                && !is_plain
                && self.is_extensional(x)
                && self.is_extensional(y)
        };
        let is_builtin = self.terms.operator(a).is_some();
        if differing.iter().all(is_open) && !(is_builtin && differing.len() > 1) {
            let cost = own + (differing.len() as Cost).saturating_sub(1) * GENERATION;
            for (x, y) in differing {
                let equation = self.terms.eq(x.min(y), x.max(y));
                self.offer(Action::Cut(Literal::new(equation, false)), cost, [a, b], round);
            }
        }
    }

    /// Tries the terms of the branch in turn, the oldest first.
    fn offer_enumeration(&mut self, round: &mut Round) {
        let is_plain = |&term: &Id| !self.terms.is_boolean(term) || term == Id::TRUE;
        let present = self.classes.present.iter().copied().filter(is_plain);
        let mut values: Vec<(Cost, Id)> = present
            .map(|term| (self.cost(term).unwrap_or(self.age(term) + GENERATION), term))
            .collect();
        values.sort_by_key(|&(cost, _)| cost);
        self.terms.charge(4 * values.len());
        for position in 0..self.universals.len() {
            let formula = self.universals[position].atom();
            let Some(quantifier) = self.terms.quantifier(formula) else { continue };
            let base = self.cost(formula).unwrap_or(0) + self.strategy.enumeration;
            let is_open = quantifier.set.is_none_or(|set| self.classes.class(set).has_set);
            if quantifier.arity > 0 || !is_open || base > round.limit {
                continue;
            }
            let mut tried = self.classes_tried::<()>(formula);
            for &(cost, value) in &values {
                let cost = base + cost + tried.len() as Cost;
                if cost > round.limit || self.terms.charge(2).is_none() {
                    break;
                }
                if tried.insert(self.classes.root(value), ()).is_none() {
                    round.offer(instance(formula, value, cost));
                }
            }
        }
    }
}
