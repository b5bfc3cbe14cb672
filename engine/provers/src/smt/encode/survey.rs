//! What the encoder wants to know of the whole sequent before it starts.

use rustc_hash::{FxHashMap, FxHashSet};
use tlapm_logic::{Op, Term};

use super::Polarity;
use crate::smt::rules;
use crate::smt::template::Template;

#[derive(Default)]
pub(super) struct Survey {
    /// The constants that some formula says outright to be integers.
    pub(super) integer_constants: Vec<Term>,
    /// Whether a quantified variable stands for a set that others are built from, as in
    /// `\A S : \A s \in Seq(S) : ...`. Any set may then be asked about its members.
    pub(super) is_generic: bool,
    quantifiers: FxHashMap<Template, Polarity>,
    seen: FxHashSet<(Term, Polarity)>,
}

impl Survey {
    pub(super) fn of(formulas: &[Term]) -> Survey {
        let mut survey = Survey::default();
        for formula in formulas {
            survey.find_integers(formula, true);
            survey.find_quantifiers(formula, Polarity::Assumed);
            formula.walk(&mut |term| {
                survey.is_generic |= builds_on_variable(term);
                !survey.is_generic
            });
        }
        survey
    }

    /// Whether a quantified formula of this form is assumed in one place and denied in another.
    pub(super) fn is_recurring(&self, quantifier: &Term) -> bool {
        self.quantifiers.get(&Template::of(quantifier).0) == Some(&Polarity::Both)
    }

    /// `formula` is known to have the truth value `truth`.
    fn find_integers(&mut self, formula: &Term, truth: bool) {
        match (formula.op(), formula.args(), truth) {
            (Some(Op::Not), [inner], _) => self.find_integers(inner, !truth),
            (Some(Op::And), parts, true) | (Some(Op::Or), parts, false) => {
                parts.iter().for_each(|part| self.find_integers(part, truth));
            }
            (Some(Op::Implies), [premise, conclusion], false) => {
                self.find_integers(premise, true);
                self.find_integers(conclusion, false);
            }
            (Some(Op::In), [element, set], true) if rules::has_only_integers(set) => {
                let is_constant = element.as_symbol().is_some() && element.args().is_empty();
                if is_constant && !self.integer_constants.contains(element) {
                    self.integer_constants.push(element.clone());
                }
            }
            _ => {}
        }
    }

    fn find_quantifiers(&mut self, formula: &Term, polarity: Polarity) {
        let Some(op) = formula.op().filter(|op| op.is_boolean() || *op == Op::If) else { return };
        if !self.seen.insert((formula.clone(), polarity)) {
            return;
        }
        for (position, arg) in formula.args().iter().enumerate() {
            let (same, flipped) = match (op, position) {
                (Op::Not | Op::Implies, 0) => (false, true),
                (Op::Equiv | Op::Eq, _) | (Op::If, 0) => (true, true),
                _ => (true, false),
            };
            let arg = arg.strip_lambdas().1;
            if same {
                self.find_quantifiers(arg, polarity);
            }
            if flipped {
                self.find_quantifiers(arg, polarity.flipped());
            }
        }
        if matches!(op, Op::Forall | Op::Exists | Op::ForallIn | Op::ExistsIn) {
            let known = self.quantifiers.entry(Template::of(formula).0).or_insert(polarity);
            if *known != polarity {
                *known = Polarity::Both;
            }
        }
    }
}

fn builds_on_variable(term: &Term) -> bool {
    use Op::*;
    matches!(term.op(), Some(Seq | FunctionSet | PowerSet | Product | RecordSet | Subseteq))
        && term.args().iter().any(|arg| matches!(arg.head(), tlapm_logic::Head::Bound { .. }))
}
