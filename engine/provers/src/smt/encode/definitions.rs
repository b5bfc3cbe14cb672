//! Adds the axioms of whatever the assertions mention, and of what those mention in turn.

use rustc_hash::FxHashSet;
use tlapm_logic::{Op, Term};

use super::arithmetic::is_arithmetic;
use super::{Encoder, Polarity};
use crate::smt::axioms::{self, Axiom};
use crate::smt::expr::{Expr, Function, Node, Quantifier, Role, Sort};
use crate::smt::notation::{self, EXTENT};
use crate::smt::template::Template;
use crate::smt::trigger::{self, Reach};

/// What the walk over the assertions has met, in order.
#[derive(Default)]
struct Reached {
    assertions: usize,
    exprs: FxHashSet<Expr>,
    functions: FxHashSet<Function>,
    /// Applications of `CHOOSE` and of symbols with operator arguments.
    choices: Vec<Term>,
    /// The applications that have arguments or bind variables.
    applications: Vec<Expr>,
}

/// A term with variables for those of its parts that its axioms do not depend on.
pub(super) struct Subject {
    pub(super) term: Term,
    pub(super) expr: Expr,
    pub(super) variables: Vec<Expr>,
}

impl Encoder {
    pub(super) fn add_definitions(&mut self) {
        let mut reached = Reached::default();
        self.reach_all(&mut reached);
        self.compare_choices(&reached.choices);
        if self.options.compare_arguments {
            self.compare_arguments(&reached.applications);
        }
        self.reach_all(&mut reached);
        self.define_literals();
    }

    fn reach_all(&mut self, reached: &mut Reached) {
        while let Some(&assertion) = self.assertions.get(reached.assertions) {
            reached.assertions += 1;
            self.reach(assertion, reached);
        }
    }

    fn reach(&mut self, expr: Expr, reached: &mut Reached) {
        if self.is_exhausted() || !reached.exprs.insert(expr) {
            return;
        }
        let node = self.exprs.node(expr).clone();
        match &node {
            Node::Marker(_) if self.options.is_eager() => {}
            Node::Marker(atom) => return self.reach_marked(*atom, reached),
            Node::Apply(function, _) => self.define(expr, *function, reached),
            _ => {}
        }
        node.children().iter().for_each(|&child| self.reach(child, reached));
    }

    /// A generic fact can take `S` from the marker `s \in Seq(S)` and ask what its members are.
    fn reach_marked(&mut self, atom: Expr, reached: &mut Reached) {
        let args = self.exprs.node(atom).children().to_vec();
        let sets = match self.sources[&atom].op().filter(|_| self.survey.is_generic) {
            Some(Op::In) => self.exprs.node(args[1]).children().to_vec(),
            Some(Op::Subseteq) => args,
            _ => Vec::new(),
        };
        sets.into_iter().for_each(|set| self.reach(set, reached));
    }

    fn define(&mut self, expr: Expr, function: Function, reached: &mut Reached) {
        let is_first = reached.functions.insert(function);
        let Some(term) = self.sources.get(&expr).cloned() else {
            if is_first {
                self.define_integer_function(function);
            }
            return;
        };
        reached.applications.extend((!term.args().is_empty()).then_some(expr));
        let is_formula = self.exprs.sort(expr) == Sort::Bool;
        let has_operator = term.args().iter().any(|arg| arg.as_lambda().is_some());
        match term.op() {
            Some(op) if is_arithmetic(op) || (op == Op::LessEq && is_formula) => {
                if is_first {
                    self.define_operator(op, function);
                }
            }
            Some(Op::Apply | Op::Domain) => {}
            Some(_) if is_formula => {}
            None if term.as_symbol() == Some(&EXTENT) => {
                if is_first {
                    axioms::of_extent().into_iter().for_each(|axiom| self.assume(axiom, &[]));
                }
            }
            None if !has_operator => {
                if is_first {
                    self.relate_to_value(&term, function, reached);
                }
            }
            op => {
                if self.define_term(&term, function) && matches!(op, None | Some(Op::Choose)) {
                    reached.choices.push(term);
                }
            }
        }
    }

    /// Gives a term its axioms, unless it has them through a term like it.
    fn define_term(&mut self, term: &Term, function: Function) -> bool {
        let (template, parts) = Template::of(term);
        let key = (function, self.fixed_parts(&template, &parts));
        if !self.defined.insert(key) {
            return false;
        }
        let subject = self.subject(term);
        let this = notation::unknown();
        self.kinds.of(&notation::equal(&this, &subject.term));
        self.assign(&this, subject.expr);
        let mut axioms = axioms::of(&subject.term, &this, self.options.is_eager());
        axioms.extend(axioms::of_subset(&subject.term, &this).filter(|_| self.survey.is_generic));
        for axiom in axioms {
            self.assume(axiom, &[&subject]);
        }
        true
    }

    /// The parts that a term's axioms are specific to. Where a part is a set or a formula that
    /// the axioms look into, it is unfolded there once, and not by the solver each time.
    fn fixed_parts(&mut self, template: &Template, parts: &[Term]) -> Vec<Option<Expr>> {
        use Op::*;
        let is_specific = template.binds()
            || matches!(
                template.head(),
                tlapm_logic::Head::Op(FunctionSet | Seq | Product | RecordSet | PowerSet)
            );
        let values: Vec<Expr> = parts.iter().map(|part| self.value(part)).collect();
        values.into_iter().map(|v| (is_specific && self.exprs.is_ground(v)).then_some(v)).collect()
    }

    pub(super) fn subject(&mut self, term: &Term) -> Subject {
        let (template, mut parts) = Template::of(term);
        let mut variables = Vec::new();
        for (position, fixed) in self.fixed_parts(&template, &parts).into_iter().enumerate() {
            if fixed.is_none() {
                let general = notation::unknown();
                if template.binds() {
                    self.kinds.of(&notation::equal(&general, &parts[position]));
                }
                variables.push(self.variable(&general, Sort::Value));
                parts[position] = general;
            }
        }
        let term = template.fill(&parts);
        Subject { expr: self.application(&term, Sort::Value), term, variables }
    }

    pub(super) fn variable(&mut self, symbol: &Term, sort: Sort) -> Expr {
        let variable = self.exprs.variable(sort, false);
        self.assign(symbol, variable);
        variable
    }

    pub(super) fn assume(&mut self, axiom: Axiom, subjects: &[&Subject]) {
        let values = axiom.variables.iter().map(|symbol| (symbol, Sort::Value));
        let own = values.chain(axiom.integers.iter().map(|symbol| (symbol, Sort::Int)));
        let own: Vec<Expr> = own.map(|(symbol, sort)| self.variable(symbol, sort)).collect();
        let shared = subjects.iter().flat_map(|subject| &subject.variables);
        let variables: Vec<Expr> = shared.chain(&own).copied().collect();
        self.kinds.of(&axiom.body);
        self.scope_depth += variables.len() as u32;
        let body = self.formula(&axiom.body, Polarity::Assumed);
        let mut triggers: Vec<Vec<Expr>> = (axiom.triggers.iter())
            .map(|terms| terms.iter().map(|term| self.pattern(term)).collect())
            .collect();
        self.scope_depth -= variables.len() as u32;
        if triggers.is_empty() {
            triggers = trigger::choose(&self.exprs, &own, body, &[], &[], Reach::Precise).triggers;
        }
        for trigger in &mut triggers {
            for subject in subjects {
                let has = |v: &Expr| trigger.iter().any(|&term| self.exprs.free(term).contains(v));
                if !subject.variables.iter().all(has) {
                    trigger.push(subject.expr);
                }
            }
        }
        triggers
            .retain(|trigger| trigger.iter().all(|&term| trigger::can_match(&self.exprs, term)));
        let axiom = self.forall(Quantifier { variables, triggers, role: Role::Axiom, body });
        self.assert(axiom);
    }

    fn pattern(&mut self, term: &Term) -> Expr {
        if term.is(Op::In) { self.application(term, Sort::Bool) } else { self.value(term) }
    }

    /// Ties the predicate of a symbol to its function, once both are in use.
    fn relate_to_value(&mut self, term: &Term, function: Function, reached: &Reached) {
        let (template, parts) = Template::of(term);
        let find = |sort| {
            let found = *self.functions.get(&(template.clone(), sort))?;
            (found == function || reached.functions.contains(&found)).then_some(found)
        };
        let (Some(predicate), Some(function)) = (find(Sort::Bool), find(Sort::Value)) else {
            return;
        };
        let variables: Vec<Expr> =
            parts.iter().map(|_| self.exprs.variable(Sort::Value, false)).collect();
        let [holds, value] = [predicate, function].map(|f| self.exprs.apply(f, variables.clone()));
        let is_true = self.exprs.equal(value, self.truths[0]);
        let body = self.exprs.equal(holds, is_true);
        let triggers = vec![vec![holds], vec![value]];
        let axiom = self.forall(Quantifier { variables, triggers, role: Role::Axiom, body });
        self.assert(axiom);
    }

    /// Only values of one kind are known to differ.
    fn define_literals(&mut self) {
        let strings = self.strings.clone();
        for literals in [self.truths.to_vec(), strings.clone()] {
            if literals.len() > 1 {
                let distinct = self.exprs.builtin("distinct", literals, Sort::Bool);
                self.assert(distinct);
            }
        }
        let all_strings = Op::Strings.of([]);
        if self.values.contains_key(&all_strings) {
            for string in strings {
                let symbol = notation::unknown();
                self.assign(&symbol, string);
                let fact =
                    self.formula(&notation::member(&symbol, &all_strings), Polarity::Assumed);
                self.assert(fact);
            }
        }
    }
}
