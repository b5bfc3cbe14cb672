//! Choosing values for the variables of a schema.
//!
//! Users seldom state a premise exactly as the schema does: they leave out an assumption, or
//! write `A /\ B => C` for `A => (B => C)`. So operators are proposed freely, and ranked by how
//! much of the instance they would give can be seen in the leaf.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;
use tlapm_logic::{Op, Symbol, Term};

use super::matching::{Bindings, Matcher, abstracted};
use super::sites::Sites;
use super::spine::{Conclusion, Spine};

/// Choices of operators that are kept for one schema. These limits are guesses, not tuned.
const MAX_CERTAIN: usize = 8;
const MAX_DOUBTFUL: usize = 2;

/// Each answer has a value for every operator variable.
pub(super) fn bindings(spine: &Spine, sites: &Sites, matcher: &Matcher) -> Vec<Bindings> {
    let search = Search { spine, sites, matcher };
    let mut candidates = search.candidates();
    candidates.sort_by_key(|candidate| (Reverse(candidate.evidence), candidate.parameters));
    let best = candidates.first().map_or(0, |candidate| candidate.evidence);
    let (certain, doubtful): (Vec<_>, Vec<_>) =
        candidates.into_iter().partition(|candidate| candidate.is_certain);
    let doubtful = doubtful.into_iter().filter(|candidate| candidate.evidence == best && best > 0);
    let mut kept: Vec<_> =
        certain.into_iter().take(MAX_CERTAIN).chain(doubtful.take(MAX_DOUBTFUL)).collect();
    kept.sort_by_key(|candidate| Reverse(candidate.evidence));
    // Values guessed from the premises may be wrong, so a more general instance follows.
    let specific = kept.iter().map(|candidate| candidate.specific.clone());
    specific.chain(kept.iter().map(|candidate| candidate.general.clone())).collect()
}

struct Candidate {
    /// The operators, and the values that make the conclusion the goal.
    general: Bindings,
    /// Also the values that make premises facts.
    specific: Bindings,
    evidence: usize,
    parameters: usize,
    /// Whether it is kept even if others have more evidence.
    is_certain: bool,
}

struct Search<'a> {
    spine: &'a Spine,
    sites: &'a Sites,
    matcher: &'a Matcher,
}

impl Search<'_> {
    fn candidates(&self) -> Vec<Candidate> {
        let anchored = self.anchor_matches(&Bindings::default()).into_iter().map(|it| (it, true));
        let guessed = self.part_matches(&Bindings::default()).into_iter().chain(self.proposals());
        let mut seen = FxHashSet::default();
        let mut candidates = Vec::new();
        for (seed, is_anchored) in anchored.chain(guessed.map(|seed| (seed, false))) {
            if self.matcher.is_spent() {
                break;
            }
            let Some(seed) = self.completed(seed) else { continue };
            let operators = self.spine.operators().map(|operator| seed.get(operator).cloned());
            if seen.insert(operators.collect::<Vec<_>>()) {
                candidates.push(self.assess(&seed, is_anchored));
            }
        }
        candidates
    }

    fn matches(&self, known: &Bindings, pattern: &Term, target: &Term) -> Option<Bindings> {
        self.matcher.matches(&self.spine.holes, known, pattern, target)
    }

    fn missing_operators(&self, bindings: &Bindings) -> usize {
        self.spine.operators().filter(|operator| bindings.get(operator).is_none()).count()
    }

    /// The matches that give a value to one more operator.
    fn advances<'t>(
        &self,
        known: &Bindings,
        pairs: impl Iterator<Item = (&'t Term, &'t Term)>,
    ) -> Vec<Bindings> {
        (pairs.filter_map(|(pattern, target)| self.matches(known, pattern, target)))
            .filter(|found| self.missing_operators(found) < self.missing_operators(known))
            .collect()
    }

    fn anchor_matches(&self, known: &Bindings) -> Vec<Bindings> {
        let pairs = self.spine.anchors.iter().flat_map(|anchor| {
            self.sites.with_head(anchor.head()).iter().map(move |target| (anchor, target))
        });
        self.advances(known, pairs)
    }

    /// A conclusion against the goal, or a premise against a fact.
    fn part_matches(&self, known: &Bindings) -> Vec<Bindings> {
        let conclusions = (self.spine.conclusions.iter())
            .flat_map(|it| self.sites.goals.iter().map(move |goal| (&it.formula, goal)));
        // `Q(0)` matches every fact, which tells nothing.
        let premises = (self.spine.premises.iter().filter(|premise| !self.is_flexible(premise)))
            .flat_map(|premise| self.sites.facts.iter().map(move |fact| (premise, fact)));
        self.advances(known, conclusions.chain(premises))
    }

    /// The leaf's own operators, the goal as a property of a part, and the subformulas as
    /// properties of a bound variable.
    fn proposals(&self) -> impl Iterator<Item = Bindings> {
        let named = (self.sites.operators.iter())
            .filter(|symbol| symbol.parameters().iter().all(|parameter| parameter.arity == 0))
            .map(Symbol::as_operator);
        let of_goal = self.sites.goals.iter().flat_map(|goal| {
            let constants = goal.symbols().into_iter().filter(|symbol| symbol.arity() == 0);
            let args = goal.args().iter().filter(|arg| arg.as_lambda().is_none()).cloned();
            args.chain(constants.map(|symbol| symbol.of([]))).map(move |part| (goal, part))
        });
        let of_variable = self.sites.formulas.iter().flat_map(|formula| {
            let locals = self.sites.locals_in(formula).into_iter();
            locals.filter(|local| local.arity() == 0).map(move |local| (formula, local.of([])))
        });
        let properties = (of_goal.chain(of_variable))
            .take_while(|(formula, _)| self.matcher.spend(formula.size()))
            .filter_map(|(formula, part)| abstracted(formula, &[part]));
        named.chain(properties).flat_map(|value| {
            let arity = value.strip_lambdas().0.len();
            (self.spine.operators().filter(move |operator| operator.arity() == arity))
                .map(move |operator| Bindings::default().with(operator, value.clone()))
        })
    }

    /// The seed with values for the other operators too. One that the schema never applies
    /// may be anything.
    fn completed(&self, mut seed: Bindings) -> Option<Bindings> {
        for operator in self.spine.operators() {
            let is_applied = |term: &Term| term.as_symbol() == Some(operator);
            if seed.get(operator).is_none() && !self.spine.applications.iter().any(is_applied) {
                let anything = Term::operator(&vec![0; operator.arity()], |_| Op::False.of([]));
                seed = seed.with(operator, anything);
            }
        }
        while self.missing_operators(&seed) > 0 {
            seed = self.anchor_matches(&seed).into_iter().chain(self.part_matches(&seed)).next()?;
        }
        Some(seed)
    }

    fn assess(&self, seed: &Bindings, is_anchored: bool) -> Candidate {
        let operators = seed.only(|hole| hole.arity() > 0);
        let goal = self.goal_match(&operators);
        let (general, premises) = match &goal {
            Some((bindings, it)) => (bindings.clone(), &self.spine.premises[..it.premises]),
            None => (operators.clone(), &self.spine.premises[..]),
        };
        let start = if goal.is_none() && is_anchored { seed.clone() } else { general.clone() };
        let (specific, met) = self.match_premises(premises, start);
        let occurring = self.occurring_applications(&operators);
        let goal_evidence = goal.as_ref().map_or(0, |(_, conclusion)| {
            match self.is_flexible(&conclusion.formula) {
                false => 4,
                true if met + occurring > 0 || premises.is_empty() => 3,
                // Any goal is `Q(x)` for some `Q` and `x`, so that alone is no evidence.
                true => 0,
            }
        });
        let values = self.spine.operators().filter_map(|operator| operators.get(operator));
        Candidate {
            evidence: goal_evidence + met + occurring,
            parameters: values.map(|value| self.sites.locals_in(value).len()).sum(),
            is_certain: is_anchored || (met == premises.len() && met > 0),
            general,
            specific,
        }
    }

    /// A conclusion, with the values that make it the goal.
    fn goal_match(&self, operators: &Bindings) -> Option<(Bindings, &Conclusion)> {
        self.sites.goals.iter().find_map(|goal| {
            self.spine.conclusions.iter().find_map(|conclusion| {
                Some((self.matches(operators, &conclusion.formula, goal)?, conclusion))
            })
        })
    }

    /// Counts the premises that are facts, and adopts the values on which they leave no doubt.
    fn match_premises(&self, premises: &[Term], mut known: Bindings) -> (Bindings, usize) {
        let mut largest_first: Vec<&Term> = premises.iter().collect();
        largest_first.sort_by_key(|premise| Reverse(premise.size()));
        let mut met = 0;
        for premise in largest_first {
            if self.is_vague(premise, &known) {
                continue;
            }
            let facts = self.sites.facts.iter();
            let mut found = facts.filter_map(|fact| self.matches(&known, premise, fact));
            let Some(first) = found.next() else { continue };
            met += 1;
            if found.all(|other| other == first) {
                known = first;
            }
        }
        (known, met)
    }

    /// Counts the applications such as `Q(0)` and `Q(k + 1)` whose instance is in the leaf.
    fn occurring_applications(&self, operators: &Bindings) -> usize {
        let occurs = |application: &&Term| {
            let pattern = operators.apply(application);
            let holes = [&self.spine.holes[..], &self.sites.locals_in(&pattern)].concat();
            let nothing = Bindings::default();
            self.matcher.spend(pattern.size())
                && (self.sites.with_head(pattern.head()).iter()).any(|target| {
                    self.matcher.matches(&holes, &nothing, &pattern, target).is_some()
                })
        };
        let is_telling =
            |application: &&Term| !application.args().iter().all(|a| self.is_flexible(a));
        self.spine.applications.iter().filter(is_telling).filter(occurs).count()
    }

    fn is_flexible(&self, term: &Term) -> bool {
        term.as_symbol().is_some_and(|symbol| self.spine.holes.contains(symbol))
    }

    /// Whether the premise is `x \in S` for an unknown `x`, which too many facts would match.
    fn is_vague(&self, premise: &Term, known: &Bindings) -> bool {
        let is_unknown = |term: &Term| {
            self.is_flexible(term) && term.as_symbol().is_some_and(|it| known.get(it).is_none())
        };
        is_unknown(premise) || (premise.is(Op::In) && is_unknown(&premise.args()[0]))
    }
}
