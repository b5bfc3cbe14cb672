//! First-order instances of theorem schemas: the facts that hold "for every operator".
//!
//! Finding the operators is guesswork, and nothing rests on it. Whatever the submodules choose,
//! [`specialise`] only substitutes it for universally quantified variables of a fact.

mod guess;
mod matching;
mod sites;
mod spine;
#[cfg(test)]
mod tests;

use tlapm_logic::{Leaf, Op, Symbol, Term};

use self::matching::{Bindings, Matcher};
use self::sites::Sites;
use self::spine::Spine;

/// A consequence of one fact of a leaf.
#[derive(Clone, Debug)]
pub struct Instance {
    /// The position of the fact in the leaf.
    pub fact: usize,
    /// What [`specialise`] makes of the fact and the choices, for all values of the parameters.
    pub formula: Term,
    /// One entry for each quantifier on the spine of the fact, outermost first. The spine runs
    /// through `\A`, [`Op::Schema`] and the right side of `=>`. A schema always has an operator;
    /// a variable without a value stays quantified.
    pub choices: Vec<Option<Term>>,
    /// Constants in the choices that stand for variables which the leaf binds.
    pub parameters: Vec<Symbol>,
}

/// The instances that may help to prove the leaf: for each schema, the most promising first.
pub fn instances(leaf: &Leaf) -> Vec<Instance> {
    let (schemas, plain): (Vec<_>, Vec<_>) =
        leaf.facts().iter().enumerate().partition(|(_, fact)| is_schema(fact));
    if schemas.is_empty() {
        return Vec::new();
    }
    let mut sites = Sites::new(leaf.goal(), plain.into_iter().map(|(_, fact)| fact));
    let mut waiting: Vec<_> =
        schemas.into_iter().map(|(position, fact)| (position, fact, Spine::of(fact))).collect();
    let mut found: Vec<Instance> = Vec::new();
    // One schema may conclude what another assumes, so those without an instance look again.
    while !waiting.is_empty() {
        let known = found.len();
        waiting.retain(|(position, fact, spine)| {
            let new = instances_of(*position, fact, spine, &sites);
            let is_waiting = new.is_empty();
            found.extend(new);
            is_waiting
        });
        if found.len() == known {
            break;
        }
        found[known..].iter().for_each(|instance| sites.add_terms_of(&instance.formula));
    }
    found
}

/// Whether the fact quantifies over operators on its spine.
pub fn is_schema(fact: &Term) -> bool {
    match (fact.op(), fact.args()) {
        (Some(Op::Schema), _) => true,
        (Some(Op::Implies), [_, rest]) => is_schema(rest),
        (Some(Op::Forall | Op::ForallIn), [.., lambda]) => {
            lambda.as_lambda().is_some_and(|(_, body)| is_schema(body))
        }
        _ => false,
    }
}

/// The fact with closed terms put for the quantified variables of its spine, which it implies.
pub fn specialise(fact: &Term, choices: &[Option<Term>]) -> Term {
    let Some((choice, later)) = choices.split_first() else { return fact.clone() };
    match (fact.op(), fact.args(), choice) {
        (Some(Op::Implies), [premise, rest], _) => {
            Op::Implies.of([premise.clone(), specialise(rest, choices)])
        }
        (Some(Op::Forall | Op::Schema), [lambda], Some(value)) => {
            specialise(&lambda.apply(std::slice::from_ref(value)), later)
        }
        (Some(Op::ForallIn), [set, lambda], Some(value)) => Op::Implies.of([
            Op::In.of([value.clone(), set.clone()]),
            specialise(&lambda.apply(std::slice::from_ref(value)), later),
        ]),
        (Some(op @ (Op::Forall | Op::ForallIn)), [bound @ .., lambda], None) => {
            let lambda = lambda.map_args(|body| specialise(body, later));
            op.of([bound, &[lambda]].concat())
        }
        _ => fact.clone(),
    }
}

fn instances_of(position: usize, fact: &Term, spine: &Spine, sites: &Sites) -> Vec<Instance> {
    let mut found: Vec<Instance> = Vec::new();
    for bindings in guess::bindings(spine, sites, &Matcher::default()) {
        let instance = Instance::new(position, fact, spine, &bindings, sites);
        let is_new = found.iter().all(|other| other.formula != instance.formula);
        // A parameter that is an operator would make the instance a schema again.
        let is_first_order = instance.parameters.iter().all(|parameter| parameter.arity() == 0);
        if is_new && is_first_order && instance.formula.clone().limited().is_ok() {
            found.push(instance);
        }
    }
    found
}

impl Instance {
    fn new(position: usize, fact: &Term, spine: &Spine, chosen: &Bindings, sites: &Sites) -> Self {
        let choices: Vec<Option<Term>> =
            spine.variables.iter().map(|variable| chosen.get(variable).cloned()).collect();
        let body = specialise(fact, &choices);
        let parameters = sites.locals_in(&body);
        let formula =
            parameters.iter().rfold(body, |body, parameter| Op::Forall.of([body.bind(parameter)]));
        Instance { fact: position, formula, choices, parameters }
    }
}
