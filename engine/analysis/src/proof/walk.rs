//! The walk over a proof: scopes, the step tree, and the bookkeeping that all rules share.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};
use tlapm_logic::{Level, Name, Signature, Term, is_stable};
use tlapm_syntax::SyntaxKind::*;
use tlapm_syntax::{SyntaxNode, TextRange, ast};

use super::citing::context_before;
use super::context::{Claim, Context, Fact, Reach};
use super::focus::Focus;
use super::known::Known;
use super::{Fault, Given, Inference, Justification, Proof, Site, Step, StepKind};
use crate::list::List;
use crate::lower::{Local, Lowerer, NamedStep, has_damaged_statement, is_sequent, unlabeled};
use crate::{Bodies, Method, Obligation, Unit, UnitKind};

pub(super) struct Walker<'db> {
    pub(super) lowerer: Lowerer<'db>,
    pub(super) context: Context,
    /// `None` after a step that would have changed it had an error.
    pub(super) goal: Option<Term>,
    pub(super) known: Known,
    pub(super) at: Position,
    /// Whether any part of the proof reasons about time.
    pub(super) is_temporal: bool,
    pub(super) cites: Vec<Unit<'db>>,
    pub(super) given: Vec<Given<'db>>,
    cited: FxHashSet<Unit<'db>>,
    pub(super) pending: Vec<Pending>,
    /// If set, the walk ends there, and leaves out what does not bear on it.
    focus: Option<Focus>,
    proof: Proof<'db>,
}

/// The step at hand.
#[derive(Clone, Default)]
pub(super) struct Position {
    step: Option<usize>,
    level: Option<u32>,
    /// Its name, if it has one, and where that stands.
    pub(super) name: Option<Name>,
    pub(super) name_range: TextRange,
    /// Follows from the names on the way to the step, so that it survives edits elsewhere.
    key: u64,
}

pub(super) struct Pending {
    claim: Claim,
    at: Position,
    keyword: TextRange,
    fact: Option<TextRange>,
    methods: Arc<[Method]>,
}

impl<'db> Walker<'db> {
    pub(super) fn walk(lowerer: Lowerer<'db>) -> Walker<'db> {
        Walker::walk_to(lowerer, None)
    }

    pub(super) fn walk_to(lowerer: Lowerer<'db>, focus: Option<Focus>) -> Walker<'db> {
        let (db, unit) = (lowerer.db, lowerer.unit);
        let inherited = context_before(&lowerer);
        let mut walker = Walker {
            context: inherited.map(|it| it.context.clone()).unwrap_or_default(),
            lowerer,
            goal: None,
            known: Known::default(),
            at: Position::default(),
            is_temporal: inherited.is_some_and(|it| it.is_temporal),
            cites: Vec::new(),
            given: inherited.map(|it| it.given.clone()).unwrap_or_default(),
            cited: FxHashSet::default(),
            pending: Vec::new(),
            focus,
            proof: Proof::default(),
        };
        inherited.iter().flat_map(|it| &it.cites).for_each(|&unit| walker.cite(unit));
        let node = unit.syntax(db);
        walker.at.name_range = node.first_token().map(|it| it.text_range()).unwrap_or_default();
        if unit.kind(db) == UnitKind::Theorem {
            walker.theorem(&node);
        } else if ast::is_damaged(&node) {
            walker.fail(Fault::Damaged);
        } else {
            walker.use_or_hide(&node);
        }
        walker
    }

    pub(super) fn finish(self) -> Proof<'db> {
        let (db, unit) = (self.lowerer.db, self.lowerer.unit);
        let site = |Pending { mut claim, at, keyword, fact, methods }| {
            // What follows from a negated goal holds in this state only, whatever its reach says.
            if self.is_temporal {
                claim.goals = List::default();
            }
            let obligation = Obligation::new(db, unit, at.key, fact.is_some(), claim);
            Site { obligation, step: at.step, keyword, fact, methods }
        };
        let obligations = self.pending.into_iter().map(site).collect();
        Proof {
            obligations,
            cites: self.cites,
            given: self.given,
            problems: self.lowerer.problems,
            ..self.proof
        }
    }

    fn theorem(&mut self, node: &SyntaxNode) {
        let (db, unit) = (self.lowerer.db, self.lowerer.unit);
        self.at.name = unit.name(db).clone();
        match unit.body(db) {
            Some(statement) => {
                let opened = self.open(statement, Some(node), true);
                self.name_step(opened.named_step(statement));
                self.proof.opening = opened.extension();
            }
            None => {
                self.break_names(node);
                self.break_name();
                self.fail(Fault::Damaged);
            }
        }
        self.justify(node);
    }

    /// Checks the proof of a theorem or step against the goal.
    pub(super) fn justify(&mut self, owner: &SyntaxNode) {
        let proof = owner.children().find(|child| child.kind().is_proof());
        let justification = match &proof {
            None => Justification::Missing,
            Some(proof) if proof.kind() == OMITTED => Justification::Omitted(proof.text_range()),
            Some(proof) if proof.kind() == PROOF => Justification::Steps,
            Some(proof) => Justification::Leaf(proof.text_range()),
        };
        match self.at.step {
            Some(step) => self.proof.steps[step].justification = justification,
            None => self.proof.justification = justification,
        }
        let is_in_focus = self.focus.as_ref().is_none_or(|focus| focus.touches(owner));
        let Some(proof) = proof.filter(|_| is_in_focus) else { return };
        if ast::has_child(owner, ERROR) || ast::has_child(&proof, ERROR) {
            self.fail(Fault::Damaged);
        }
        match proof.kind() {
            PROOF => match self.focus.as_mut().and_then(|focus| focus.steps_of(&proof)) {
                Some(chosen) => self.steps(&proof, chosen.into_iter()),
                None => {
                    let focus = self.focus.take();
                    self.steps(&proof, ast::children(&proof, STEP));
                    self.focus = focus;
                }
            },
            _ if ast::is_damaged(&proof) => self.fail(Fault::Damaged),
            OMITTED => {}
            _ => self.scoped(|this| this.by(&proof)),
        }
    }

    fn steps(&mut self, proof: &SyntaxNode, steps: impl Iterator<Item = SyntaxNode>) {
        let (owner, outer_at) = (self.at.clone(), self.lowerer.at.take());
        let level = ast::proof_level(proof, owner.level);
        let mut unnamed = 0u32;
        for node in steps {
            let suffix = ast::StepName::of(&node).map_or("", |name| name.label);
            let label: Name = format!("<{level}>{suffix}").into();
            unnamed += u32::from(suffix.is_empty());
            self.at = Position {
                step: Some(self.proof.steps.len()),
                level: Some(level),
                name: (!suffix.is_empty()).then(|| label.clone()),
                name_range: node.first_token().map(|it| it.text_range()).unwrap_or_default(),
                key: FxBuildHasher.hash_one((
                    owner.key,
                    suffix,
                    if suffix.is_empty() { unnamed } else { 0 },
                )),
            };
            let statement = node.first_child().unwrap_or_else(|| node.clone());
            self.proof.steps.push(Step {
                label,
                parent: owner.step,
                kind: step_kind(&statement),
                range: node.text_range(),
                statement: TextRange::new(node.text_range().start(), statement.text_range().end()),
                justification: Justification::NotNeeded,
                fault: None,
                inference: Inference::default(),
            });
            self.lowerer.step_level = level;
            self.step(&node, &statement);
        }
        (self.at, self.lowerer.at) = (owner, outer_at);
    }

    fn step(&mut self, node: &SyntaxNode, statement: &SyntaxNode) {
        if let Some(name) = self.at.name.take_if(|name| self.lowerer.is_local(name)) {
            self.lowerer.error(
                "redefined",
                statement,
                format!("there is already a step `{name}` here"),
            );
            self.fail(Fault::Damaged);
        }
        if ast::StepName::of(node)
            .is_some_and(|name| name.level.is_none() && !name.label.is_empty())
        {
            let message = "a step with a name needs a numbered level, as in `<1>a`".to_owned();
            self.lowerer.error("named-implicit-level", statement, message);
            self.fail(Fault::Damaged);
        }
        let kind = step_kind(statement);
        let is_whole = !has_damaged_statement(node) && kind != StepKind::Unknown;
        if !(is_whole && self.apply_rule(kind, node, statement).is_some()) {
            self.recover(kind, node);
        }
        // In `<1>2. @ < c`, the `@` is the right side of the step before.
        let assertion = self.inference().assertion.as_ref().filter(|_| kind == StepKind::Assert);
        let infix = ast::exprs(statement).next().filter(|claim| claim.kind() == INFIX);
        let right =
            assertion.filter(|_| infix.is_some()).and_then(|it| unlabeled(it).args().get(1));
        self.lowerer.at = right.cloned().map(|right| (right, 0));
    }

    /// Runs `walk` and then forgets all that it brought into scope.
    pub(super) fn scoped<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        let (mark, learned) = (self.lowerer.mark(), self.known.mark());
        let outer = (self.context.clone(), self.goal.clone());
        let result = walk(self);
        self.lowerer.leave(mark);
        self.known.leave(learned);
        (self.context, self.goal) = outer;
        result
    }

    pub(super) fn fail(&mut self, fault: Fault) {
        match self.at.step {
            Some(step) => self.proof.steps[step].fault.get_or_insert(fault),
            None => self.proof.fault.get_or_insert(fault),
        };
    }

    /// What the step at hand does.
    pub(super) fn inference(&mut self) -> &mut Inference {
        &mut self.proof.steps[self.at.step.unwrap_or_default()].inference
    }

    pub(super) fn name_step(&mut self, step: NamedStep) {
        if let Some(name) = self.at.name.clone() {
            self.lowerer.set_local(name, self.at.name_range, Local::Step(Arc::new(step)));
        }
    }

    pub(super) fn cite(&mut self, unit: Unit<'db>) {
        if self.cited.insert(unit) {
            self.cites.push(unit);
        }
    }

    /// Takes a theorem or an assumption of a module as a fact.
    pub(super) fn rely_on(&mut self, unit: Unit<'db>, statement: Term) -> Fact {
        let given = Given { unit, statement: statement.clone() };
        if !self.cited.contains(&unit) || !self.given.contains(&given) {
            self.given.push(given);
        }
        self.cite(unit);
        Fact::new(statement, Reach::VALID)
    }

    pub(super) fn note_time(&mut self, term: &Term) {
        self.is_temporal = self.is_temporal
            || term.level() == Level::Temporal
            || (term.level() > Level::Constant && Signature::reached_by([term]).binds_variables);
    }

    pub(super) fn learn(&mut self, fact: &Fact) {
        self.note_time(fact.term());
        self.known.learn(unlabeled(fact.term()), fact.reach);
    }

    /// Adds a fact that the context proves.
    pub(super) fn conclude(&mut self, term: Term, is_usable: bool) -> Fact {
        let fact = Fact::new(term, self.context.reach);
        self.learn(&fact);
        if is_usable {
            self.context.usable.push(fact.clone());
        }
        fact
    }

    /// Adds an assumption, and so limits the reach of all that is proved from here on.
    pub(super) fn assume(&mut self, term: Term, is_domain: bool, is_usable: bool) -> Fact {
        let reach = &mut self.context.reach;
        reach.always = reach.always && is_stable(&Bodies(self.lowerer.db), &term);
        reach.any_next &= term.level() <= Level::State;
        let fact = Fact { is_domain, ..Fact::here(term) };
        self.learn(&fact);
        let context = &mut self.context;
        let facts =
            if is_usable || is_domain { &mut context.usable } else { &mut context.withheld };
        facts.push(fact.clone());
        fact
    }

    /// Records that the context must prove a formula or sequent. `fact` is where it is cited.
    pub(super) fn oblige(&mut self, claim: Term, keyword: TextRange, fact: Option<TextRange>) {
        if is_sequent(&claim) {
            return self.scoped(|this| {
                let goal = this.open(&claim, None, true).goal;
                this.oblige(goal, keyword, fact);
            });
        }
        self.note_time(&claim);
        let claim = Claim::new(&self.context, claim, fact.is_some());
        self.is_temporal |= claim.asks_temporal || claim.rewrites != Default::default();
        let (at, methods) = (self.at.clone(), self.context.methods.clone());
        self.pending.push(Pending { claim, at, keyword, fact, methods });
    }
}

fn step_kind(statement: &SyntaxNode) -> StepKind {
    match statement.kind() {
        ASSERT => StepKind::Assert,
        CASE_STEP => StepKind::Case,
        SUFFICES => StepKind::Suffices,
        PICK => StepKind::Pick,
        QED => StepKind::Qed,
        HAVE => StepKind::Have,
        TAKE => StepKind::Take,
        WITNESS => StepKind::Witness,
        USE => StepKind::Use,
        HIDE => StepKind::Hide,
        DEFINE | INSTANCE => StepKind::Define,
        _ => StepKind::Unknown,
    }
}
