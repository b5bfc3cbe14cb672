//! Quantifiers: skolem constants where they are denied, and triggers where they are assumed.

use rustc_hash::FxHashSet;
use tlapm_logic::{Level, Op, Symbol, Term};

use super::clause::{Clause, by_cases, is_universal, signed};
use super::{Encoder, Polarity};
use crate::smt::expr::{Expr, Node, Quantifier, Role, Sort};
use crate::smt::rules;
use crate::smt::trigger::{self, Reach};

/// The most quantifiers that are split into cases, which nesting would make exponentially many.
const MAX_SPLITS: u32 = 1_000;

impl Encoder {
    pub(super) fn quantified(&mut self, term: &Term, polarity: Polarity) -> Expr {
        let is_universal = is_universal(term, true);
        let inner = if is_universal { polarity } else { polarity.flipped() };
        let may_split = inner != Polarity::Denied && self.splits < MAX_SPLITS;
        if may_split && let Some(cases) = by_cases(term) {
            self.splits += 1;
            return self.formula(&cases, polarity);
        }
        let mut solved = Clause::of(term, is_universal, inner != Polarity::Denied);
        let solutions: Vec<Term> = std::iter::from_fn(|| solved.eliminate_variable()).collect();
        let mut formula = match may_split.then(|| solved.split()).flatten() {
            Some(cases) => {
                self.splits += cases.len() as u32;
                self.formula(&Term::all(cases), inner)
            }
            None => self.clause(&solved, inner),
        };
        // `\A x \in S : x # {}` says more to a solver than `{} \notin S`: it brings extensionality.
        if inner == Polarity::Assumed
            && solutions.iter().any(|value| value.op().is_some_and(rules::builds_set))
        {
            let unsolved = Clause::of(term, is_universal, true);
            let both = [formula, self.clause(&unsolved, inner)];
            formula = self.exprs.and(both);
        }
        if may_split && inner == Polarity::Assumed && self.options.is_eager() {
            let mut instances = solved.guessed_instances(self.options.reach == Reach::Exhaustive);
            instances.extend(rules::by_fields(term).map(|cases| signed(&cases, is_universal)));
            self.splits += instances.len() as u32;
            let both = [formula, self.formula(&Term::all(instances), inner)];
            formula = self.exprs.and(both);
        }
        if is_universal { formula } else { self.exprs.not(formula) }
    }

    /// "For every operator" can be denied, by a fresh one. Otherwise it is an opaque atom; its
    /// useful instances are facts of their own.
    pub(super) fn schema(&mut self, term: &Term, polarity: Polarity) -> Expr {
        match term.args()[0].as_lambda() {
            Some((binder, body)) if self.can_skolemise(polarity) => {
                let operator = Symbol::fresh("P", binder.arity.into(), Level::Constant);
                self.formula(&body.instantiate(&[operator.as_operator()]), polarity)
            }
            _ => self.application(term, Sort::Bool),
        }
    }

    /// Under another quantifier a counterexample depends on that variable, and is no constant.
    fn can_skolemise(&self, polarity: Polarity) -> bool {
        polarity == Polarity::Denied && self.scope_depth == 0
    }

    fn clause(&mut self, clause: &Clause, polarity: Polarity) -> Expr {
        let skolemise = self.can_skolemise(polarity);
        let mut variables = Vec::new();
        for symbol in &clause.variables {
            let is_integer = self.options.native_variables
                && clause.sets_of(symbol).any(rules::has_only_integers);
            let sort = if is_integer { Sort::Int } else { Sort::Value };
            let meaning = match skolemise {
                true => self.exprs.constant("sk", sort),
                false => self.exprs.variable(sort, polarity != Polarity::Assumed),
            };
            variables.extend((!skolemise).then_some(meaning));
            self.assign(symbol, meaning);
        }
        clause.literals.iter().for_each(|(literal, _)| _ = self.kinds.of(literal));
        let witnesses = self.witnesses;
        self.scope_depth += variables.len() as u32;
        let literals: Vec<Expr> = (clause.literals.iter())
            .map(|(term, truth)| match truth {
                true => self.formula(term, polarity),
                false => self.negation(term, polarity),
            })
            .collect();
        self.scope_depth -= variables.len() as u32;
        let body = self.exprs.or(literals);
        variables.retain(|variable| self.exprs.free(body).contains(variable));
        let makes_witnesses = self.witnesses > witnesses;
        self.witnesses += u32::from(polarity != Polarity::Assumed && !variables.is_empty());
        let choice = match polarity {
            Polarity::Denied => trigger::Choice::default(),
            _ => self.triggers(clause, &variables, body),
        };
        let role = match () {
            _ if choice.is_indiscriminate => Role::LastResort,
            _ if choice.loops || makes_witnesses => Role::Generator,
            _ => Role::Fact,
        };
        self.forall(Quantifier { variables, triggers: choice.triggers, role, body })
    }

    fn triggers(&mut self, clause: &Clause, variables: &[Expr], body: Expr) -> trigger::Choice {
        let integers = variables.iter().filter(|&&variable| self.exprs.sort(variable) == Sort::Int);
        let integers: Vec<Expr> = integers.copied().collect();
        let boxes: Vec<Expr> = integers.into_iter().map(|variable| self.boxed(variable)).collect();
        let guards = clause.literals.iter().filter(|(term, truth)| term.is(Op::In) && !truth);
        let guards: Vec<Expr> =
            guards.map(|(term, _)| self.application(term, Sort::Bool)).collect();
        let mut choice =
            trigger::choose(&self.exprs, variables, body, &boxes, &guards, self.options.reach);
        if choice.is_indiscriminate && choice.triggers.is_empty() {
            // With no trigger at all, the solver would choose those that were just rejected.
            let sorts = variables.iter().map(|&variable| self.exprs.sort(variable)).collect();
            let never = self.exprs.declare("never", sorts, Sort::Bool);
            choice.triggers.push(vec![self.exprs.apply(never, variables)]);
        }
        if self.options.is_eager() {
            self.expose_ground_terms(body);
        }
        // The type of a function is wanted where it is applied, not for all of its domain.
        if let Some(application) = clause.typed_application().filter(|_| !self.options.is_eager()) {
            let only = vec![self.value(application)];
            if choice.triggers.contains(&only) {
                choice.triggers = vec![only];
            }
        }
        choice
    }

    /// A solver sees the ground terms of a body only in an instance, which they could trigger.
    fn expose_ground_terms(&mut self, body: Expr) {
        let (mut pending, mut seen) = (vec![body], FxHashSet::default());
        while let Some(expr) = pending.pop() {
            let is_term = self.exprs.sort(expr) == Sort::Value && self.exprs.is_ground(expr);
            let children = self.exprs.node(expr).children();
            match is_term {
                _ if children.is_empty() || !seen.insert(expr) => {}
                true => _ = self.name(expr),
                false => pending.extend(children),
            }
        }
    }

    fn name(&mut self, ground: Expr) -> Expr {
        if let Some(&name) = self.ground_names.get(&ground) {
            return name;
        }
        let name = self.exprs.constant("t", self.exprs.sort(ground));
        self.ground_names.insert(ground, name);
        let definition = self.exprs.equal(name, ground);
        self.assert(definition);
        name
    }

    pub(super) fn forall(&mut self, mut quantifier: Quantifier) -> Expr {
        for term in quantifier.triggers.iter_mut().flatten() {
            *term = self.with_ground_parts_named(*term);
        }
        self.exprs.forall(quantifier)
    }

    fn with_ground_parts_named(&mut self, expr: Expr) -> Expr {
        if trigger::is_plain(&self.exprs, expr) {
            return expr;
        }
        if self.exprs.is_ground(expr) {
            return self.name(expr);
        }
        let node = self.exprs.node(expr).clone();
        let args: Vec<Expr> =
            node.children().iter().map(|&arg| self.with_ground_parts_named(arg)).collect();
        match node {
            Node::Apply(function, _) => self.exprs.apply(function, args),
            Node::Builtin(name, _) => self.exprs.builtin(name, args, self.exprs.sort(expr)),
            _ => expr,
        }
    }
}
