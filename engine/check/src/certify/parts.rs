//! Cuts theorems into the parts that are certified, and writes the statement of each.
//!
//! A theorem's statement is the embedding of its source, under assumptions and earlier theorems
//! that it cites. Neither comes from an obligation, so no fault in a proof rule can change it.

use rustc_hash::{FxHashMap, FxHashSet};
use tlapm_analysis::{Given, StepKind, Unit, Workspace};
use tlapm_logic::{Fingerprint, Leaf, Level, Origin, Symbol, Term};
use tlapm_provers::isabelle::{Misfit, Move, Structure};

use super::derivation::{Derivation, Node, TEMPORAL};
use super::embedding::{Item, embed, open};
use super::export::identifier;
use crate::Report;
use crate::report::{Certification, Citation, ObligationId, Status, TheoremId};

/// A theorem or a step with its whole proof.
pub(super) struct Part {
    pub(super) theorem: TheoremId,
    /// A place in [`Theorem::steps`](crate::report::Theorem::steps).
    pub(super) step: usize,
    /// For Isabelle, and unique in the report.
    pub(super) name: String,
    pub(super) structure: Structure,
    pub(super) obligations: Vec<ObligationId>,
    fingerprints: Vec<Fingerprint>,
    /// The names of the assumptions and theorems that its statement assumes.
    pub(super) given: Vec<String>,
}

impl Part {
    pub(super) fn obligation_of(&self, leaf: &Leaf) -> ObligationId {
        let place = self.fingerprints.iter().position(|it| *it == leaf.fingerprint());
        self.obligations[place.expect("each leaf comes from an obligation")]
    }
}

/// The parts of those of the theorems that are complete and selected. Where a theorem cannot be
/// certified whole, the report is told why.
pub(super) fn of_theorems(
    db: &Workspace,
    report: &mut Report,
    theorems: &[TheoremId],
) -> Vec<Part> {
    let is_meant = |id: &&TheoremId| {
        let theorem = &report[**id];
        !theorem.is_use && theorem.status <= Status::Conditional && theorem.is_selected()
    };
    let theorems: Vec<TheoremId> = theorems.iter().filter(is_meant).copied().collect();
    let units = if theorems.is_empty() { FxHashMap::default() } else { units(db, report) };
    let mut parts = Vec::new();
    for id in theorems {
        let Some(cutter) = Cutter::new(db, report, &units, id) else { continue };
        if let Err(reason) = cutter.cut(&mut parts) {
            report[id].steps[0].certification = Some(Certification::InSteps(reason));
        }
    }
    parts
}

fn units<'db>(db: &'db Workspace, report: &Report) -> FxHashMap<TheoremId, Unit<'db>> {
    let mut units = FxHashMap::default();
    for (module, contents) in report.modules.iter().enumerate() {
        let all =
            db.open(contents.source.path()).modules(db).iter().flat_map(|it| it.proof_units(db));
        let by_offset: FxHashMap<u32, Unit> =
            all.map(|unit| (unit.range(db).start().into(), unit)).collect();
        for (theorem, it) in contents.theorems.iter().enumerate() {
            let unit = by_offset.get(&it.span().start.offset);
            units.extend(unit.map(|&unit| (TheoremId { module, theorem }, unit)));
        }
    }
    units
}

struct Cutter<'db> {
    db: &'db Workspace,
    report: &'db Report,
    statement: &'db Term,
    derivation: Derivation<'db>,
    /// The module's `USE` units that have obligations of their own.
    uses: Vec<Derivation<'db>>,
    /// Embedded. Those of the module come first, each with a name.
    facts: Vec<Term>,
    names: Vec<String>,
}

impl<'db> Cutter<'db> {
    fn new(
        db: &'db Workspace,
        report: &'db Report,
        units: &FxHashMap<TheoremId, Unit<'db>>,
        id: TheoremId,
    ) -> Option<Self> {
        let derivation = |id| Some(Derivation::new(db, report, id, units.get(&id)?.proof(db)));
        let used = |citation: &Citation| match *citation {
            Citation::Theorem(cited) if report[cited].is_use => derivation(cited),
            _ => None,
        };
        let (unit, uses) = (*units.get(&id)?, report[id].cites.iter().filter_map(used).collect());
        let (statement, derivation) = (unit.body(db)?, derivation(id)?);
        let mut cutter = Cutter {
            db,
            report,
            statement,
            derivation,
            uses,
            facts: Vec::new(),
            names: Vec::new(),
        };
        let proofs = cutter.uses.iter().chain([&cutter.derivation]).map(|it| it.proof);
        let is_earlier = |given: &&Given| {
            given.unit.file(db) != unit.file(db)
                || given.unit.range(db).end() <= unit.range(db).start()
        };
        for given in proofs.flat_map(|proof| &proof.given).filter(is_earlier) {
            if let Ok(fact) = embed(db, &given.statement) {
                let module = given.unit.module(db).name(db);
                cutter.facts.push(fact);
                cutter.names.push(
                    given
                        .unit
                        .name(db)
                        .as_ref()
                        .map_or(format!("an unnamed fact of {module}"), |it| it.to_string()),
                );
            }
        }
        Some(cutter)
    }

    /// Adds the theorem, or else its largest steps, and then tells why not the theorem.
    fn cut(mut self, parts: &mut Vec<Part>) -> Result<(), String> {
        let opening = &self.derivation.proof.opening;
        let whole = self.part(None, self.statement, &opening.symbols).map(|part| parts.push(part));
        if whole.is_err() {
            let goals = self
                .uses
                .iter()
                .flat_map(|it| it.sites(None).iter().flat_map(|&site| it.goal_of(site)));
            self.learn(&goals.chain(opening.facts.iter().cloned()).collect::<Vec<_>>());
            self.cut_steps(None, opening.goal.as_ref(), parts);
        }
        whole
    }

    fn learn(&mut self, facts: &[Term]) {
        self.facts.extend(facts.iter().flat_map(|fact| embed(self.db, fact)));
    }

    fn cut_steps(&mut self, node: Node, mut goal: Option<&'db Term>, parts: &mut Vec<Part>) {
        let proof = self.derivation.proof;
        for place in self.derivation.children(node).to_vec() {
            let (kind, inference) = (proof.steps[place].kind, &proof.steps[place].inference);
            let (within, is_assertion) =
                (&inference.within, matches!(kind, StepKind::Assert | StepKind::Case));
            self.learn(&Vec::from_iter(goal.map(Term::negated)));
            let known = self.facts.len();
            let claim = match is_assertion {
                true => inference.assertion.as_ref(),
                false => within.goal.as_ref().inspect(|_| self.learn(&within.facts)),
            };
            match claim.map(|claim| self.part(Some(place), claim, &within.symbols)) {
                Some(Ok(part)) => parts.push(part),
                Some(Err(_)) => {
                    self.learn(&within.facts);
                    self.cut_steps(Some(place), within.goal.as_ref(), parts);
                }
                None => {}
            }
            self.facts.truncate(known);
            self.learn(&Vec::from_iter(inference.assertion.clone().filter(|_| is_assertion)));
            self.learn(&inference.after.facts);
            goal = inference.after.goal.as_ref().or(goal);
        }
    }

    fn part(&self, node: Node, claim: &Term, symbols: &[Symbol]) -> Result<Part, String> {
        let (id, step) = (self.derivation.id, node.map_or(0, |place| place + 1));
        if claim.level() == Level::Temporal {
            return Err(TEMPORAL.to_owned());
        }
        let (mut moves, mut obligations): (Vec<Move>, _) = Default::default();
        for unit in self.uses.iter().filter(|_| node.is_none()) {
            moves.extend(unit.moves(None, &mut obligations)?);
        }
        moves.extend(self.derivation.moves(node, &mut obligations)?);
        let is_selected = |it: &ObligationId| it.theorem != id || self.report[*it].is_selected;
        if !obligations.iter().all(is_selected) {
            return Err("only a part of it is selected".to_owned());
        }
        let (facts, goal) = self.sequent(claim, symbols)?;
        let structure = Structure::new(&facts, &goal, &moves).map_err(explain)?;
        let proofs = obligations.iter().filter_map(|&it| self.report[it].proof.as_ref());
        let label = identifier(&self.report[id].steps[step].id);
        Ok(Part {
            theorem: id,
            step,
            name: format!("{label}_{}_{}_{step}", id.module, id.theorem),
            given: structure.given().iter().filter_map(|&at| self.names.get(at)).cloned().collect(),
            fingerprints: proofs.map(|proof| proof.leaf.fingerprint()).collect(),
            structure,
            obligations,
        })
    }

    /// The facts in force with the claim's assumptions, and its conclusion. Opened like this, a
    /// `NEW VARIABLE` has a value in each of the two states.
    fn sequent(&self, claim: &Term, symbols: &[Symbol]) -> Result<(Vec<Term>, Term), String> {
        // A symbol that occurred already would make the statement a mere instance of the claim.
        let mut taken: FxHashSet<Symbol> = FxHashSet::default();
        if !symbols.is_empty() {
            let claim = embed(self.db, claim)?;
            self.facts.iter().chain([&claim]).for_each(|formula| mentioned(formula, &mut taken));
        }
        if !symbols.iter().all(|symbol| !symbol.is_defined() && taken.insert(symbol.clone())) {
            return Err("a name that it declares is not new".to_owned());
        }
        let (items, goal) = open(claim, symbols)?;
        let mut facts = self.facts.clone();
        for item in items {
            if let Item::New(_, Some(fact)) | Item::Assumption(fact) = item {
                facts.push(embed(self.db, &fact)?);
            }
        }
        Ok((facts, embed(self.db, &goal)?))
    }
}

fn explain(misfit: Misfit) -> String {
    let is_modal = |symbol: &Symbol| matches!(symbol.origin(), Origin::Coalesced(_));
    match &misfit {
        Misfit::Fact(formula) | Misfit::Goal(formula) if formula.symbols().iter().any(is_modal) => {
            "it looks inside a modal operator, such as ENABLED".to_owned()
        }
        _ => misfit.to_string(),
    }
}

fn mentioned(formula: &Term, symbols: &mut FxHashSet<Symbol>) {
    for symbol in formula.symbols() {
        match symbol.origin() {
            Origin::Primed(base) => _ = symbols.insert(base.clone()),
            Origin::Coalesced(inner) => mentioned(inner, symbols),
            _ => _ = symbols.insert(symbol),
        }
    }
}
