//! From an obligation to its leaves.
//!
//! An obligation can be read in several ways, each of which implies it. One reading is expected
//! to work and gives the primary leaf; the others are derived only if that one is not known to
//! be proved.

mod rewrite;

use rustc_hash::FxHashSet;
use tlapm_logic::{Elimination, Expander, Leaf, Level, Logic, Modal, Refusal};
use tlapm_logic::{Symbol, Term, first_order, hidden_primes, specialize, temporal_leaf};

use self::rewrite::{is_select_seq, select_seq_laws, under_enabled, with_modalities_inside};
use crate::proof::{Claim, Fact};
use crate::{Bodies, Db, Unit};

/// Something that a proof leaves to the provers.
#[salsa::tracked]
pub struct Obligation<'db> {
    #[returns(copy)]
    pub unit: Unit<'db>,
    /// With the next field and the order of creation, this finds it again after an edit.
    step_key: u64,
    is_cited: bool,
    #[tracked]
    claim: Claim,
}

impl std::fmt::Debug for Obligation<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Obligation({:?})", salsa::plumbing::AsId::as_id(self))
    }
}

/// A way to turn an obligation into a leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    FirstOrder,
    Temporal,
    /// First-order, with what the paper's rules make usable as well: the assumptions of named
    /// steps, and for a cited fact the negated goals. TLAPS needs those cited.
    Paper,
    /// First-order: `ENABLED A => ENABLED B` because `A => B`, whichever state comes next.
    EnabledMonotone,
    /// First-order, with `ENABLED` and `\cdot` replaced by quantifiers.
    EnabledEliminated,
    /// First-order, with `[]` and `<>` moved into the connectives and quantifiers that allow it.
    ModalitiesInside,
    /// First-order, with the laws of `SelectSeq` as further facts.
    SelectSeqLaws,
}

/// Another leaf that would prove the obligation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alternative {
    pub reading: Reading,
    pub leaf: Leaf,
}

/// What a leaf is made from, in terms as the source has them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sources {
    pub facts: Vec<Term>,
    pub goal: Term,
    /// The definitions that are expanded in those.
    pub expanded: Vec<Symbol>,
}

impl<'db> Obligation<'db> {
    pub fn leaf(self, db: &'db dyn Db) -> Result<&'db Leaf, Refusal> {
        primary_leaf(db, self).as_ref().map(|printed| &printed.leaf).map_err(|refusal| *refusal)
    }

    /// The reading that gives [`Obligation::leaf`].
    pub fn reading(self, db: &'db dyn Db) -> Reading {
        primary_leaf(db, self).as_ref().map_or(Reading::FirstOrder, |primary| primary.reading)
    }

    /// The other leaves, the most promising first. None equals the primary one.
    pub fn alternatives(self, db: &'db dyn Db) -> &'db [Alternative] {
        alternative_leaves(db, self)
    }

    /// The facts and the goal of a first-order reading, before expansion. The leaf has one fact
    /// for each, in order, except that it drops `TRUE` and repetitions, and adds instances of
    /// facts about non-constant names.
    pub fn sources(self, db: &'db dyn Db, reading: Reading) -> Result<Sources, Refusal> {
        let claim = self.claim(db);
        let facts: Vec<Term> =
            facts(claim, reading).iter().map(|fact| fact.term().clone()).collect();
        let (bodies, usable) = (Bodies(db), |symbol: &Symbol| claim.expands(symbol));
        let mut expander = Expander::new(&bodies, &usable);
        facts.iter().chain([&claim.goal.0]).try_for_each(|term| expander.expand(term).map(drop))?;
        Ok(Sources { facts, goal: claim.goal.0.clone(), expanded: expander.expanded().to_vec() })
    }
}

#[salsa::tracked(no_eq)]
fn primary_leaf<'db>(db: &'db dyn Db, obligation: Obligation<'db>) -> Result<Alternative, Refusal> {
    let claim = obligation.claim(db);
    let preferred = match () {
        _ if claim.temporal_first => Reading::Temporal,
        _ if claim.rewrites.enabled_axioms => Reading::EnabledMonotone,
        _ => Reading::FirstOrder,
    };
    match read(db, claim, preferred)? {
        Some(leaf) => Ok(Alternative { reading: preferred, leaf }),
        None => {
            let reading = Reading::EnabledEliminated;
            read(db, claim, reading)?
                .map(|leaf| Alternative { reading, leaf })
                .ok_or(Refusal::TooLarge)
        }
    }
}

#[salsa::tracked(returns(deref), no_eq)]
fn alternative_leaves<'db>(db: &'db dyn Db, obligation: Obligation<'db>) -> Vec<Alternative> {
    let (claim, Ok(primary)) = (obligation.claim(db), primary_leaf(db, obligation)) else {
        return Vec::new();
    };
    let has_temporal_fact =
        || claim.usable.newest_first().any(|it| it.term().level() == Level::Temporal);
    let is_temporal =
        claim.asks_temporal || claim.goal.0.level() == Level::Temporal || has_temporal_fact();
    let offered = [
        (Reading::Temporal, is_temporal),
        (Reading::FirstOrder, true),
        (
            Reading::EnabledEliminated,
            claim.rewrites.enabled_axioms || claim.rewrites.compare_enabled,
        ),
        (Reading::ModalitiesInside, is_temporal),
        (Reading::SelectSeqLaws, primary.leaf.symbols().iter().any(|it| is_select_seq(db, it))),
        (Reading::Paper, !claim.withheld.is_empty() || !claim.goals.is_empty()),
    ];
    let mut alternatives: Vec<Alternative> = Vec::new();
    for (reading, _) in
        offered.into_iter().filter(|&(it, is_offered)| is_offered && it != primary.reading)
    {
        if let Ok(Some(leaf)) = read(db, claim, reading)
            && alternatives
                .iter()
                .chain([primary])
                .all(|it| it.leaf.fingerprint() != leaf.fingerprint())
        {
            alternatives.push(Alternative { reading, leaf });
        }
    }
    alternatives
}

fn facts(claim: &Claim, reading: Reading) -> Vec<Fact> {
    let mut facts: Vec<Fact> = claim.usable.oldest_first().cloned().collect();
    if reading == Reading::Paper {
        facts.extend(claim.withheld.oldest_first().cloned());
        facts.extend(claim.goals.oldest_first().map(|goal| Fact::here(goal.0.negated())));
    }
    facts
}

/// The leaf of one reading, unless the claim does not have the form for it.
fn read(db: &dyn Db, claim: &Claim, reading: Reading) -> Result<Option<Leaf>, Refusal> {
    let bodies = Bodies(db);
    let elimination = match reading {
        Reading::EnabledEliminated => Elimination { enabled: true, composition: true },
        Reading::EnabledMonotone => Elimination::default(),
        _ => claim.rewrites.elimination,
    };
    let (mut facts, mut goal) = expanded(&bodies, claim, facts(claim, reading), elimination)?;
    let mut instances = Vec::new();
    for fact in &facts {
        instances
            .extend(specialize(fact.term(), &goal).into_iter().map(|it| Fact::new(it, fact.reach)));
    }
    facts.append(&mut instances);
    match reading {
        Reading::EnabledMonotone => {
            let Some(between_actions) = under_enabled(&goal) else { return Ok(None) };
            goal = between_actions;
            facts.retain(|fact| fact.reach.any_next || fact.term().level() <= Level::State);
        }
        Reading::EnabledEliminated => {
            let is_law = |fact: &&Fact| fact.reach.any_next && fact.term().level() == Level::Action;
            let never_false = |fact: &Fact| Modal::Enabled.of([fact.term().negated()]).negated();
            let laws: Vec<Fact> =
                facts.iter().filter(is_law).map(never_false).map(Fact::here).collect();
            facts.extend(laws);
        }
        Reading::ModalitiesInside => {
            goal = with_modalities_inside(&goal);
            facts.iter_mut().for_each(|fact| fact.formula.0 = with_modalities_inside(fact.term()));
        }
        Reading::SelectSeqLaws => {
            for law in select_seq_laws(db, facts.iter().map(Fact::term).chain([&goal])) {
                facts.push(Fact::here(Expander::new(&bodies, &|_| false).expand(&law)?));
            }
        }
        _ => {}
    }
    let eliminate = |term: &Term| match elimination == Elimination::default() {
        true => term.clone().limited(),
        false => elimination.apply(&bodies, term),
    };
    let goal = eliminate(&goal)?;
    if reading == Reading::Temporal {
        let always = |fact: &Fact| Ok((eliminate(fact.term())?, fact.reach.always));
        let facts: Vec<(Term, bool)> = facts.iter().map(always).collect::<Result<_, _>>()?;
        return Ok(Some(temporal_leaf(&bodies, &facts, &goal)));
    }
    let formula = |fact: &Fact| first_order(&eliminate(fact.term())?).limited();
    let facts: Vec<Term> = facts.iter().map(formula).collect::<Result<_, _>>()?;
    Ok(Some(Leaf::new(Logic::FirstOrder, facts, first_order(&goal).limited()?)))
}

/// The facts and the goal with the usable definitions expanded.
fn expanded(
    bodies: &Bodies,
    claim: &Claim,
    mut facts: Vec<Fact>,
    elimination: Elimination,
) -> Result<(Vec<Fact>, Term), Refusal> {
    let (mut goal, mut auto_used) = (claim.goal.0.clone(), FxHashSet::default());
    loop {
        let usable = |symbol: &Symbol| claim.expands(symbol) || auto_used.contains(symbol);
        let mut expander = Expander::new(bodies, &usable);
        goal = expander.expand(&goal)?;
        for fact in &mut facts {
            fact.formula.0 = expander.expand(fact.term())?;
        }
        let known = auto_used.len();
        if claim.rewrites.auto_use {
            let formulas = facts.iter().map(Fact::term).chain([&goal]);
            auto_used.extend(formulas.flat_map(|formula| hidden_primes(elimination, formula)));
        }
        if auto_used.len() == known {
            return Ok((facts, goal));
        }
    }
}
