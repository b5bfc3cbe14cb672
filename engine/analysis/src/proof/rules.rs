//! The rules for steps that assert something, one function each, after Appendix A of
//! "A TLA+ Proof System" (Chaudhuri, Doligez, Lamport, Merz).
//!
//! A rule gives `None`, having changed nothing, if its statement has an error.

use tlapm_logic::{Binder, Head, Level, Op, Origin, ScopeId, Signature, Sugar, Symbol, Term};
use tlapm_syntax::SyntaxKind::*;
use tlapm_syntax::{SyntaxNode, ast};

use super::context::Fact;
use super::walk::Walker;
use super::{Extension, Fault, StepKind};
use crate::lower::{Local, Lowerer, NamedStep, is_sequent, unlabeled};
use crate::meaning::{Entity, Spelled};

/// A sequent whose names and assumptions have been added to the context.
pub(super) struct Opened {
    symbols: Vec<Symbol>,
    facts: Vec<Fact>,
    /// One for each assumption, then the goal.
    parts: Vec<Term>,
    pub(super) goal: Term,
}

impl Opened {
    pub(super) fn extension(&self) -> Extension {
        let facts = self.facts.iter().map(|fact| fact.term().clone()).collect();
        Extension { symbols: self.symbols.as_slice().into(), facts, goal: Some(self.goal.clone()) }
    }

    /// Where a step's assumptions are in force, citing it gives those and not its conclusion.
    pub(super) fn named_step(&self, statement: &Term) -> NamedStep {
        let parts = if is_sequent(statement) { self.parts.clone() } else { Vec::new() };
        let statement = Some(statement.clone());
        NamedStep {
            statement,
            is_expression: true,
            is_suffices: false,
            parts,
            facts: self.facts.clone(),
        }
    }
}

impl NamedStep {
    /// The name of a step that is no expression.
    pub(super) fn of_facts(facts: Vec<Fact>) -> NamedStep {
        NamedStep { facts, ..NamedStep::default() }
    }
}

impl<'db> Walker<'db> {
    pub(super) fn apply_rule(
        &mut self,
        kind: StepKind,
        step: &SyntaxNode,
        statement: &SyntaxNode,
    ) -> Option<()> {
        match kind {
            StepKind::Assert => self.assertion(step, statement),
            StepKind::Case => self.case(step, statement),
            StepKind::Suffices => self.suffices(step, statement),
            StepKind::Pick => self.pick(step, statement),
            StepKind::Qed => self.qed(step),
            StepKind::Have => self.have(statement),
            StepKind::Take => self.take(statement),
            StepKind::Witness => self.witness(statement),
            StepKind::Define => self.define(statement),
            StepKind::Use | StepKind::Hide => {
                let facts = self.use_or_hide(statement);
                self.inference().after.facts = facts.iter().map(|it| it.term().clone()).collect();
                self.name_step(NamedStep::of_facts(facts));
                Some(())
            }
            StepKind::Unknown => None,
        }
    }

    /// Lowers part of the step's statement.
    pub(super) fn lower<T>(&mut self, lower: impl FnOnce(&mut Lowerer<'db>) -> T) -> Option<T> {
        self.lowerer.attempt(|lowerer| lowerer.label_scope(lower))
    }

    /// An assumption that speaks of one state has no place in the proof of a temporal formula.
    pub(super) fn check_constant(
        &mut self,
        node: &SyntaxNode,
        keyword: &str,
        term: &Term,
    ) -> Option<()> {
        if self.goal.as_ref().is_none_or(|goal| goal.level() < Level::Temporal) {
            return Some(());
        }
        let what = format!("under a temporal goal, the expression of a {keyword} step");
        self.lower(|lowerer| lowerer.check_constant(node, &what, term))
    }

    fn claim_of(&mut self, statement: &SyntaxNode) -> Option<Term> {
        let claim =
            statement.children().find(|it| it.kind().is_expr() || it.kind() == ASSUME_PROVE)?;
        self.lower(|lowerer| lowerer.claim(&claim))
    }

    /// Declares the name of a binder. Without a place in the text, it gets a symbol of its own.
    pub(super) fn declare(&mut self, binder: &Binder, name: Option<&SyntaxNode>) -> Symbol {
        let arity = binder.arity.into();
        let Some(name) = name else { return Symbol::fresh(&binder.name, arity, binder.level) };
        let origin =
            if binder.variable { Origin::Variable } else { Origin::Declared }(ScopeId::PROOF);
        let symbol =
            Symbol::new(binder.name.clone(), origin, Signature::declared(arity, binder.level));
        let entity = Entity::Operator { symbol: symbol.clone(), keys: None };
        self.lowerer.set_local(symbol.name().clone(), name.text_range(), Local::Entity(entity));
        symbol
    }

    /// Makes the sequent's conclusion the goal. `owner` is the theorem or step that states it.
    pub(super) fn open(
        &mut self,
        sequent: &Term,
        owner: Option<&SyntaxNode>,
        is_usable: bool,
    ) -> Opened {
        let names = owner.map(introduced_names).unwrap_or_default();
        let (mut symbols, mut values, mut facts, mut parts) = (vec![], vec![], vec![], vec![]);
        let mut rest = sequent;
        while is_sequent(rest) {
            let (head, args) = (unlabeled(rest).head(), unlabeled(rest).args());
            rest = &args[args.len() - 1];
            let first = (*head != Head::Sugar(Sugar::New)).then(|| args[0].instantiate(&values));
            let (fact, is_domain) = match rest.as_lambda() {
                Some((binder, body)) => {
                    let symbol = self.declare(binder, names.get(symbols.len()));
                    values.push(symbol.as_operator());
                    rest = body;
                    let domain = first.map(|set| Op::In.of([symbol.as_operator(), set]));
                    symbols.push(symbol);
                    (domain, true)
                }
                None => (first, false),
            };
            parts.push(fact.clone().unwrap_or_else(|| Term::boolean(true)));
            facts.extend(fact.map(|fact| self.assume(fact, is_domain, is_usable)));
        }
        let goal = rest.instantiate(&values);
        parts.push(goal.clone());
        self.note_time(&goal);
        self.goal = Some(goal.clone());
        Opened { symbols, facts, parts, goal }
    }

    /// The proof of a step may assume that the goal around it is false.
    fn remember_goal(&mut self) {
        if let Some(goal) = &self.goal {
            self.context.goals.push(Spelled(goal.clone()));
        }
    }

    fn assertion(&mut self, step: &SyntaxNode, statement: &SyntaxNode) -> Option<()> {
        let assertion = self.claim_of(statement)?;
        self.assert(step, assertion, true);
        Some(())
    }

    /// `CASE g` asserts `ASSUME g PROVE` the goal.
    fn case(&mut self, step: &SyntaxNode, statement: &SyntaxNode) -> Option<()> {
        let condition = self.claim_of(statement)?;
        self.check_constant(statement, "CASE", &condition)?;
        self.assert(step, Sugar::Assume.of([condition, self.goal.clone()?]), false);
        Some(())
    }

    fn assert(&mut self, step: &SyntaxNode, assertion: Term, is_expression: bool) {
        let is_unnamed = self.at.name.is_none();
        let within = self.scoped(|this| {
            this.remember_goal();
            let opened = this.open(&assertion, Some(step), is_unnamed);
            this.name_step(NamedStep { is_expression, ..opened.named_step(&assertion) });
            this.justify(step);
            opened.extension()
        });
        let facts = vec![self.conclude(assertion.clone(), is_unnamed)];
        let statement = Some(assertion.clone());
        self.name_step(NamedStep { statement, is_expression, ..NamedStep::of_facts(facts) });
        let inference = self.inference();
        (inference.assertion, inference.within) = (Some(assertion), within);
    }

    /// The rest of the proof proves the assertion, so the step's own proof has it as a fact with
    /// the reach of any other, and not as an assumption.
    fn suffices(&mut self, step: &SyntaxNode, statement: &SyntaxNode) -> Option<()> {
        let assertion = self.claim_of(statement)?;
        let within = Extension {
            symbols: [].into(),
            facts: [assertion.clone()].into(),
            goal: self.goal.clone(),
        };
        self.scoped(|this| {
            let facts = vec![this.conclude(assertion.clone(), true)];
            let statement = Some(assertion.clone());
            this.name_step(NamedStep {
                statement,
                is_expression: true,
                is_suffices: true,
                ..NamedStep::of_facts(facts)
            });
            this.justify(step);
        });
        self.remember_goal();
        let opened = self.open(&assertion, Some(step), self.at.name.is_none());
        self.name_step(NamedStep { is_suffices: true, ..opened.named_step(&assertion) });
        let inference = self.inference();
        (inference.assertion, inference.within, inference.after) =
            (Some(assertion), within, opened.extension());
        Some(())
    }

    fn pick(&mut self, step: &SyntaxNode, statement: &SyntaxNode) -> Option<()> {
        let (groups, predicate, existence) = self.lower(|lowerer| {
            let groups = lowerer.groups(statement);
            let predicate = lowerer.body_under(statement, &groups, Level::Constant);
            for set in groups
                .iter()
                .flat_map(|it| &it.set)
                .filter(|_| predicate.level() == Level::Temporal)
            {
                lowerer.check_constant(
                    statement,
                    "with a temporal formula, the set of a PICK",
                    set,
                );
            }
            let existence = lowerer.quantify(statement, false, &groups, predicate.clone());
            (groups, predicate, existence)
        })?;
        let named =
            |facts| NamedStep { statement: Some(existence.clone()), ..NamedStep::of_facts(facts) };
        self.scoped(|this| {
            this.goal = Some(existence.clone());
            this.name_step(named(Vec::new()));
            this.justify(step);
        });
        let (mut symbols, mut facts) = (Vec::new(), Vec::new());
        for group in &groups {
            let (declared, element) = self.declare_group(group);
            symbols.extend(declared);
            facts.extend(
                group.set.clone().map(|set| self.assume(Op::In.of([element, set]), true, true)),
            );
        }
        let values: Vec<Term> = symbols.iter().map(Symbol::as_operator).collect();
        facts.push(self.assume(predicate.instantiate(&values), false, self.at.name.is_none()));
        let terms = facts.iter().map(|fact| fact.term().clone()).collect();
        self.name_step(named(facts));
        let after = Extension { symbols: symbols.into(), facts: terms, goal: self.goal.clone() };
        let inference = self.inference();
        inference.within.goal = Some(existence.clone());
        (inference.assertion, inference.after) = (Some(existence), after);
        Some(())
    }

    /// Declares the names of `x \in S` or `<<x, y>> \in S`, and gives the term before the `\in`.
    pub(super) fn declare_group(&mut self, group: &crate::lower::Group) -> (Vec<Symbol>, Term) {
        let declare = |name| self.declare(&Binder::rigid(ast::name(name)), Some(name));
        let symbols: Vec<Symbol> = group.names.iter().map(declare).collect();
        let values: Vec<Term> = symbols.iter().map(Symbol::as_operator).collect();
        let element = if group.is_tuple { Op::Tuple.of(values) } else { Term::all(values) };
        (symbols, element)
    }

    fn qed(&mut self, step: &SyntaxNode) -> Option<()> {
        self.inference().within.goal = self.goal.clone();
        self.scoped(|this| {
            this.name_step(NamedStep::of_facts(Vec::new()));
            this.justify(step);
        });
        Some(())
    }

    fn define(&mut self, statement: &SyntaxNode) -> Option<()> {
        let symbols = self.lower(|lowerer| match statement.kind() {
            INSTANCE => {
                lowerer.instance_step(statement);
                Vec::new()
            }
            _ => lowerer.define_step(statement),
        });
        match symbols {
            Some(symbols) => self.inference().after.symbols = symbols.into(),
            None => self.fail(Fault::Damaged),
        }
        self.name_step(NamedStep::of_facts(Vec::new()));
        Some(())
    }
}

/// The `NAME`s that a theorem or step introduces for a proof, in order.
pub(super) fn introduced_names(owner: &SyntaxNode) -> Vec<SyntaxNode> {
    let mut names = Vec::new();
    for child in owner.children() {
        match child.kind() {
            // The names of a nested ASSUME end with it.
            ASSUME_PROVE if owner.kind() == ASSUME_PROVE => {}
            ASSERT | SUFFICES | ASSUME_PROVE | PICK | TAKE | DEFINE | RECURSIVE => {
                names.extend(introduced_names(&child));
            }
            NEW => {
                names.extend(ast::children(&child, OP_DECL).filter_map(|it| ast::child(&it, NAME)))
            }
            kind if matches!(kind, BINDER | OP_DECL) || kind.is_definition() => {
                names.extend(ast::children(&child, NAME));
            }
            _ => {}
        }
    }
    names
}
