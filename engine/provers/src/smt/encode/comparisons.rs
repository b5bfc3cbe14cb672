//! Equalities that no formula mentions, but that a proof may need: to get from `P(S \cup {})` to
//! `P(S)`, a solver must be told to ask whether those two sets are equal.

use tlapm_logic::{Head, Op, Term};

use super::{Encoder, Polarity};
use crate::smt::expr::{Expr, Node, Quantifier, Role, Sort};
use crate::smt::notation::{self, IS_FUNCTION};
use crate::smt::{axioms, rules};

/// The most pairs of `CHOOSE`s, or of applications to operators, that are compared.
const MAX_CHOICE_PAIRS: usize = 24;

/// The most pairs of ground arguments that are compared.
const MAX_ARGUMENT_PAIRS: usize = 60;

/// The most ground arguments in one place that those of instances are compared with.
const MAX_GROUND_ARGUMENTS: usize = 4;

/// An argument position of a symbol or an operator.
type Place = (Head, usize);

impl Encoder {
    /// `CHOOSE` gives one value for equivalent predicates, however they are written.
    pub(super) fn compare_choices(&mut self, choices: &[Term]) {
        let pairs = (0..choices.len()).flat_map(|last| (0..=last).map(move |first| (first, last)));
        let pairs = pairs.map(|(first, last)| (&choices[first], &choices[last]));
        for (left, right) in pairs.filter(|(a, b)| a.head() == b.head()).take(MAX_CHOICE_PAIRS) {
            let (left, right) = (self.subject(left), self.subject(right));
            let is_ground = left.variables.is_empty() && right.variables.is_empty();
            if left.expr != right.expr && (is_ground || self.options.is_eager()) {
                let axiom = axioms::of_agreement(&left.term, &right.term);
                self.assume(axiom, &[&left, &right]);
            }
        }
    }

    /// Has the solver ask whether the sets or functions that stand in one place are equal.
    pub(super) fn compare_arguments(&mut self, applications: &[Expr]) {
        let mut ground: Vec<(Place, Term)> = Vec::new();
        let mut open: Vec<(Place, Expr, Term)> = Vec::new();
        for &application in applications {
            let term = self.sources[&application].clone();
            for (position, arg) in term.args().iter().enumerate() {
                if !self.is_compared(&term, position) {
                    continue;
                }
                let (place, value) = ((term.head().clone(), position), self.value(arg));
                if self.exprs.is_ground(value) {
                    let entry = (place, arg.clone());
                    ground.extend((!ground.contains(&entry)).then_some(entry));
                } else if term.as_symbol().is_some()
                    && arg.op().is_some()
                    && open.iter().all(|known| known.0 != place)
                {
                    open.push((place, application, arg.clone()));
                }
            }
        }
        for (place, application, sample) in open {
            self.compare_all_at(application, place.1, &sample, None);
            let others = ground.iter().rev().filter(|known| known.0 == place);
            for (_, other) in others.take(MAX_GROUND_ARGUMENTS) {
                self.compare_all_at(application, place.1, &sample, Some(other));
            }
        }
        ground.iter().for_each(|(_, set)| self.regroup(set));
        // The goal comes last, and its terms matter most.
        let pairs = (0..ground.len())
            .rev()
            .flat_map(|last| (0..last).rev().map(move |first| (first, last)));
        let pairs = pairs.map(|(first, last)| (&ground[first], &ground[last]));
        for (left, right) in pairs.filter(|(a, b)| a.0 == b.0).take(MAX_ARGUMENT_PAIRS) {
            let question = self.question(&left.1, &right.1);
            self.assert(question);
        }
    }

    fn regroup(&mut self, set: &Term) {
        if let Some(other) = rules::regrouped(set) {
            let values = [self.value(set), self.value(&other)];
            let same = self.exprs.equal(values[0], values[1]);
            self.assert(same);
            if other.is(Op::Cup) {
                other.args().iter().for_each(|part| self.regroup(part));
            }
        }
    }

    fn is_compared(&mut self, application: &Term, position: usize) -> bool {
        let arg = &application.args()[position];
        let is_opaque = match (application.head(), position) {
            _ if application.args().iter().any(|arg| arg.as_lambda().is_some()) => false,
            (Head::Symbol(symbol), _) => *symbol != *IS_FUNCTION,
            (Head::Op(Op::In), 0) | (Head::Op(Op::Apply), 1) => true,
            // Outside its domain, only its identity says anything of a function's values.
            (Head::Op(Op::Apply), 0) => arg.is(Op::Function),
            _ => false,
        };
        is_opaque && {
            let kind = self.kinds.of(arg);
            self.kinds.is_set(kind) || self.kinds.is_function(kind)
        }
    }

    /// Compares the terms that instances of quantifiers will put in the place of `sample` with
    /// `ground`, or else with each other.
    fn compare_all_at(
        &mut self,
        application: Expr,
        position: usize,
        sample: &Term,
        ground: Option<&Term>,
    ) {
        let Node::Apply(function, args) = self.exprs.node(application).clone() else { return };
        let symbols: Vec<Term> = args.iter().map(|_| notation::unknown()).collect();
        let mut variables: Vec<Expr> =
            symbols.iter().map(|x| self.variable(x, Sort::Value)).collect();
        let mut trigger = vec![self.exprs.apply(function, variables.clone())];
        let other = ground.cloned().unwrap_or_else(notation::unknown);
        if ground.is_none() {
            let mut operands = variables.clone();
            operands[position] = self.variable(&other, Sort::Value);
            variables.push(operands[position]);
            trigger.push(self.exprs.apply(function, operands));
        }
        self.kinds.of(&notation::equal(&symbols[position], sample));
        self.scope_depth += 1;
        let body = self.question(&symbols[position], &other);
        self.scope_depth -= 1;
        let role = if ground.is_some() { Role::Generator } else { Role::LastResort };
        let axiom = self.forall(Quantifier { variables, triggers: vec![trigger], role, body });
        self.assert(axiom);
    }

    /// A tautology, whose premise brings in extensionality.
    fn question(&mut self, left: &Term, right: &Term) -> Expr {
        let same = notation::equal(left, right);
        self.formula(&notation::implies(same.clone(), same), Polarity::Assumed)
    }
}
