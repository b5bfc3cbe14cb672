//! Rounds of instantiation. Each looks at the whole branch and takes the cheapest candidates.

use rustc_hash::FxHashMap;
use tlapm_kernel::{Id, Kind, Literal, Quantifier, Rule};

use super::clauses::{Key, Origin};
use super::elements::ElementCache;
use super::matching::Matcher;
use super::search::{Change, Outcome, Search};
use super::strategy::{Cost, GENERATION};
use super::triggers::{Source, Trigger, triggers};

#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Infer(Key),
    /// An inference that is never split on.
    Propagate(Key),
    Cut(Literal),
}

/// A way to extend the branch that is taken only when nothing cheaper closes it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) action: Action,
    pub(super) cost: Cost,
    /// It outlives backtracking while the first term is relevant and the second present.
    pub(super) support: Option<[Id; 2]>,
}

/// What is known of a quantified formula that can be instantiated.
pub(super) struct Universal {
    triggers: std::rc::Rc<[Trigger]>,
    /// Those that it has on this branch.
    pub(super) values: Vec<Id>,
}

/// The candidates of one round that can still turn out to be among the cheapest.
pub(super) struct Round {
    candidates: Vec<Candidate>,
    /// Nothing dearer will be taken.
    pub(super) limit: Cost,
    floor: Cost,
    batch: Cost,
    pub(super) elements: ElementCache,
}

impl Round {
    pub(super) fn offer(&mut self, candidate: Candidate) {
        if candidate.cost <= self.limit {
            self.limit = self.limit.min(self.floor.max(candidate.cost + self.batch));
            self.candidates.push(candidate);
        }
    }
}

/// What speaks for one value of a variable.
#[derive(Clone, Copy)]
struct Evidence {
    value: Id,
    /// The least cost of a membership in the bounding set, of a literal that the instance would
    /// contradict, and of a term that it would mention.
    costs: [Option<Cost>; 3],
}

const ELEMENT: usize = 0;
const LITERAL: usize = 1;
const TERM: usize = 2;

impl Search<'_> {
    /// Extends the branch by what is within its reach, or if `further`, by the cheapest that
    /// there is. `None` if there is nothing.
    pub(super) fn instantiate(&mut self, further: bool) -> Option<Outcome> {
        let started = self.terms.work();
        let integers = match (further || self.has_used_integers).then(|| self.check_integers()) {
            Some(Ok(outcome)) => return Some(outcome),
            Some(Err(integers)) => integers,
            None => None,
        };
        let mut round = Round {
            candidates: Vec::new(),
            limit: if further { Cost::MAX / 2 } else { self.strategy.eager },
            floor: if further { 0 } else { self.strategy.eager },
            batch: self.strategy.batch,
            elements: ElementCache::default(),
        };
        self.terms.charge(20 + 2 * self.deferred.len());
        self.deferred.iter().filter(|c| !self.is_taken(c.action)).for_each(|&c| round.offer(c));
        for position in 0..self.universals.len() {
            if !self.must_stop() {
                self.offer_instances(self.universals[position], &mut round);
            }
        }
        if let (true, Some(integers)) = (further, &integers) {
            self.offer_integer_splits(integers, &mut round);
        }
        self.offer_guesses(&mut round);
        let spent = self.terms.work() - started;
        self.next_round = self.terms.work() + self.strategy.patience * spent;

        let Round { mut candidates, limit, .. } = round;
        candidates.retain(|candidate| candidate.cost <= limit);
        candidates.sort_by_key(|candidate| candidate.cost);
        candidates.truncate(self.strategy.round_size);
        self.reach = self.reach.max(candidates.last()?.cost);
        if !further {
            self.next_round = 0;
        }
        Some(candidates.into_iter().try_for_each(|candidate| self.adopt(candidate)))
    }

    pub(super) fn adopt(&mut self, candidate: Candidate) -> Outcome {
        if self.is_taken(candidate.action) {
            return Ok(());
        }
        self.adopted.push(candidate);
        match candidate.action {
            Action::Cut(literal) => self.cut(literal, candidate.cost),
            Action::Propagate(key) => self.allow(key),
            Action::Infer(key) => {
                if let (Rule::Instance, [Some(formula), Some(value)]) = (key.rule, key.terms)
                    && let Some(universal) = self.quantifiers.get_mut(&formula)
                {
                    universal.values.push(value);
                    self.changes.push(Change::Instantiated(formula));
                }
                self.infer(key, candidate.cost)
            }
        }
    }

    /// Whether the action is on the branch already, or is known not to apply.
    pub(super) fn is_taken(&self, action: Action) -> bool {
        let clause = match action {
            Action::Infer(key) | Action::Propagate(key) => self.inferred.get(&key).copied(),
            Action::Cut(literal) => self.cuts.get(&literal).map(|&clause| Some(clause)),
        };
        clause.is_some_and(|clause| clause.is_none_or(|clause| self.clauses[clause].is_required))
    }

    pub(super) fn is_worth_keeping(&self, candidate: &Candidate) -> bool {
        let has_helped = |key| match self.inferred.get(key) {
            Some(&Some(clause)) => matches!(self.clauses[clause].origin, Origin::Step(_)),
            _ => false,
        };
        candidate.cost <= self.strategy.kept
            || matches!(&candidate.action, Action::Infer(key) if has_helped(key))
    }

    pub(super) fn is_supported(&self, candidate: &Candidate) -> bool {
        candidate.support.is_some_and(|[first, second]| {
            self.cost(first).is_some() && self.classes.contains(second)
        })
    }

    fn universal(&mut self, literal: Literal, quantifier: Quantifier) -> &Universal {
        self.quantifiers.entry(literal.atom()).or_insert_with(|| {
            let body = self.terms.literal(self.terms.args(quantifier.lambda)[0]);
            let triggers = match quantifier.arity {
                0 => triggers(&mut self.terms, &self.strategy, body.signed(literal.is_positive())),
                _ => Vec::new(),
            };
            Universal { triggers: triggers.into(), values: Vec::new() }
        })
    }

    fn offer_instances(&mut self, literal: Literal, round: &mut Round) {
        let formula = literal.atom();
        let (Some(quantifier), Some(own)) = (self.terms.quantifier(formula), self.cost(formula))
        else {
            return;
        };
        if own > round.limit {
            return;
        }
        self.terms.charge(10);
        let triggers = self.universal(literal, quantifier).triggers.clone();
        let mut found: Vec<(Id, usize, Cost)> = Vec::new();
        // Penalties add up over nested quantifiers; generations do not.
        let floor = own.saturating_sub(GENERATION);
        if let Some(set) = quantifier.set {
            let elements = self.elements(set, &mut round.elements);
            found.extend(elements.iter().map(|&(value, cost)| (value, ELEMENT, cost.max(floor))));
        }
        let limit = round.limit;
        for trigger in
            triggers.iter().filter(|trigger| floor + trigger.penalty + GENERATION <= limit)
        {
            self.find_matches(trigger, floor, round, &mut found);
        }
        let is_specific = triggers.iter().any(|trigger| match trigger.source {
            Source::Terms => trigger.penalty == 0,
            source => matches!(source, Source::Literals(_)),
        });
        for Evidence { value, costs } in self.weigh(formula, found) {
            let Some(cost) = self.cost_of(costs, quantifier.set.is_some(), is_specific) else {
                continue;
            };
            round.offer(instance(formula, value, own.max(cost + GENERATION)));
        }
    }

    fn cost_of(&self, costs: [Option<Cost>; 3], is_bounded: bool, specific: bool) -> Option<Cost> {
        let [element, literal, term] = costs;
        let strategy = &self.strategy;
        let unbounded = if is_bounded && element.is_none() { strategy.outsider } else { 0 };
        let unmatched = if specific { strategy.unmatched } else { 0 };
        let options = [
            element.map(|cost| cost + unmatched),
            literal.map(|cost| cost + unbounded / 2),
            term.map(|cost| cost + unbounded),
        ];
        options.into_iter().flatten().min()
    }

    /// Gathers what was found by class, leaving out the classes that the formula has had.
    fn weigh(&mut self, formula: Id, found: Vec<(Id, usize, Cost)>) -> Vec<Evidence> {
        if found.is_empty() {
            return Vec::new();
        }
        let mut places: FxHashMap<Id, Option<usize>> = self.classes_tried(formula);
        self.terms.charge(2 * (places.len() + found.len()));
        let mut evidence: Vec<Evidence> = Vec::new();
        for (value, kind, cost) in found {
            let place = places.entry(self.classes.root(value)).or_insert_with(|| {
                evidence.push(Evidence { value, costs: [None; 3] });
                Some(evidence.len() - 1)
            });
            if let Some(place) = *place {
                let least = &mut evidence[place].costs[kind];
                *least = Some(least.map_or(cost, |least| least.min(cost)));
            }
        }
        evidence
    }

    pub(super) fn classes_tried<T: Default>(&self, formula: Id) -> FxHashMap<Id, T> {
        let values = self.quantifiers.get(&formula).into_iter().flat_map(|known| &known.values);
        values.map(|&value| (self.classes.root(value), T::default())).collect()
    }

    fn find_matches(
        &mut self,
        trigger: &Trigger,
        floor: Cost,
        round: &mut Round,
        found: &mut Vec<(Id, usize, Cost)>,
    ) {
        let Trigger { pattern, variable, source, penalty } = *trigger;
        let mut work = 4;
        let targets = match source {
            Source::Elements(set) => Some(self.elements(set, &mut round.elements)),
            Source::Class(term) => Some([(term, self.age(term))].into()),
            _ => None,
        };
        let limit = round.limit;
        let priced =
            |cost: Cost| Some(cost.max(floor) + penalty).filter(|cost| cost + GENERATION <= limit);
        let matcher = || Matcher::new(&self.terms, &self.classes, variable);
        for &(target, cost) in targets.iter().flat_map(|targets| targets.iter()) {
            let Some(cost) = priced(cost) else { continue };
            let matcher = matcher();
            matcher.modulo_class(pattern, target, &mut |x| found.push((x, LITERAL, cost)));
            work += 2 + matcher.visits();
        }
        let terms = if targets.is_none() { self.possible_matches(pattern) } else { &[] };
        work += terms.len() / 2;
        for &term in terms.iter().filter(|&&term| self.terms.kind(term) == self.terms.kind(pattern))
        {
            let Some(cost) = self.cost(term).and_then(priced) else {
                continue;
            };
            let matcher = matcher();
            match source {
                Source::Literals(sign) if !self.is_active(Literal::new(term, sign)) => {}
                Source::Literals(_) => {
                    matcher.at_head(pattern, term, &mut |x| found.push((x, LITERAL, cost)));
                }
                Source::Values if matcher.is_instance(pattern, term) => {
                    found.push((term, TERM, cost));
                }
                Source::Values => {}
                _ => matcher.at_head(pattern, term, &mut |x| found.push((x, TERM, cost))),
            }
            work += 2 + matcher.visits();
        }
        self.terms.charge(work);
    }

    /// The shortest list at hand that holds every relevant match.
    fn possible_matches(&self, pattern: Id) -> &[Id] {
        let kind: Kind = self.terms.kind(pattern);
        let alike = self.relevant.get(&kind).map_or(&[][..], Vec::as_slice);
        let closed = self.terms.args(pattern).iter().filter(|&&arg| self.terms.is_value(arg));
        closed.map(|&arg| self.classes.parents(arg)).fold(alike, |a, b| match b.len() < a.len() {
            true => b,
            false => a,
        })
    }
}

pub(super) fn instance(formula: Id, value: Id, cost: Cost) -> Candidate {
    let action = Action::Infer(Key::of_two(Rule::Instance, formula, value));
    Candidate { action, cost, support: Some([formula, value]) }
}
