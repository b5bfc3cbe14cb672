//! Finds, in the body of a quantifier, the patterns whose matches suggest a value for its variable.
//!
//! Nested quantifiers are instantiated one at a time: the variables of the inner ones match
//! anything, and get patterns of their own once the outer one has a value.

use tlapm_kernel::{Id, Kind, Literal, Terms};
use tlapm_logic::Op;

use super::strategy::{Cost, Strategy};

/// What a pattern is matched against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    /// The likely elements of this set.
    Elements(Id),
    /// This term.
    Class(Id),
    /// The active literals of this sign.
    Literals(bool),
    /// The relevant terms.
    Terms,
    /// The relevant terms, where the match itself is the value: `x = f[y]`.
    Values,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Trigger {
    pub(super) pattern: Id,
    /// The index of the quantifier's variable in the pattern.
    pub(super) variable: u32,
    pub(super) source: Source,
    /// Higher where a match says less.
    pub(super) penalty: Cost,
}

/// More patterns than this seldom suggest anything new.
const MAX_TRIGGERS: usize = 24;

pub(super) fn triggers(terms: &mut Terms, strategy: &Strategy, body: Literal) -> Vec<Trigger> {
    let mut finder = Finder { terms, weak: strategy.weak, found: Vec::new() };
    finder.formula(body, 0);
    finder.found.sort_by_key(|trigger| trigger.penalty);
    finder.found.truncate(MAX_TRIGGERS);
    if finder.found.first().is_some_and(|best| best.penalty == 0) {
        finder
            .found
            .iter_mut()
            .filter(|trigger| trigger.penalty >= strategy.weak)
            .for_each(|trigger| trigger.penalty += strategy.rival);
    }
    finder.found
}

pub(super) fn mentions(terms: &Terms, term: Id, variable: u32) -> bool {
    let loose = terms.loose(term);
    if loose <= variable + 1 {
        return loose == variable + 1;
    }
    let inner = variable + u32::from(matches!(terms.kind(term), Kind::Lambda(_)));
    terms.kind(term) == Kind::Bound(variable)
        || terms.args(term).iter().any(|&arg| mentions(terms, arg, inner))
}

struct Finder<'a> {
    terms: &'a mut Terms,
    weak: Cost,

    found: Vec<Trigger>,
}

impl Finder<'_> {
    fn add(&mut self, pattern: Id, variable: u32, source: Source, penalty: Cost) {
        let trigger = Trigger { pattern, variable, source, penalty };
        if self.found.len() < 4 * MAX_TRIGGERS && !self.found.contains(&trigger) {
            self.found.push(trigger);
        }
    }

    fn concerns(&mut self, term: Id, variable: u32) -> bool {
        self.terms.charge(4).is_some() && mentions(self.terms, term, variable)
    }

    fn is_variable(&self, term: Id) -> bool {
        matches!(self.terms.kind(term), Kind::Bound(_))
    }

    fn part(&mut self, formula: Id, sign: bool, variable: u32) {
        self.formula(self.terms.literal(formula).signed(sign), variable);
    }

    fn either_way(&mut self, formula: Id, variable: u32) {
        self.part(formula, true, variable);
        self.part(formula, false, variable);
    }

    /// An instance would assert `literal`, so it helps where the branch denies it.
    fn formula(&mut self, literal: Literal, variable: u32) {
        let (formula, sign) = (literal.atom(), literal.is_positive());
        if !self.concerns(formula, variable) {
            return;
        }
        let args = self.terms.args(formula).to_vec();
        if let Some(quantifier) = self.terms.quantifier(formula) {
            self.add(formula, variable, Source::Literals(!sign), 0);
            if let Some(set) = quantifier.set {
                self.elements_matter(set, variable);
            }
            return self.part(self.terms.args(quantifier.lambda)[0], sign, variable + 1);
        }
        match (self.terms.operator(formula), args.as_slice()) {
            (Some(Op::And | Op::Or), _) => args.iter().for_each(|&a| self.part(a, sign, variable)),
            (Some(Op::Implies), &[premise, conclusion]) => {
                self.part(premise, !sign, variable);
                self.part(conclusion, sign, variable);
            }
            (Some(Op::Equiv), _) => args.iter().for_each(|&arg| self.either_way(arg, variable)),
            (Some(Op::If), &[condition, then, otherwise]) => {
                self.either_way(condition, variable);
                self.part(then, sign, variable);
                self.part(otherwise, sign, variable);
            }
            (Some(Op::In), &[element, set]) => self.membership(literal, element, set, variable),
            (Some(Op::Eq), &[left, right]) => self.equation(literal, [left, right], variable),
            _ => {
                let is_vague = args.iter().all(|&arg| self.is_variable(arg)) && args.len() > 1;
                let is_builtin = self.terms.operator(formula).is_some();
                let penalty = if is_vague && is_builtin { self.weak / 4 } else { 0 };
                self.add(formula, variable, Source::Literals(!sign), penalty);
                self.term(formula, variable, None);
            }
        }
    }

    /// A set that is quantified over suggests the sets that have elements on the branch.
    fn elements_matter(&mut self, set: Id, variable: u32) {
        self.term(set, variable, None);
        if self.concerns(set, variable) {
            let anything = self.terms.make(Kind::Bound(variable + 1), &[]);
            let pattern = self.terms.member(anything, set);
            let penalty = if self.is_variable(set) { self.weak } else { 0 };
            self.add(pattern, variable, Source::Literals(true), penalty);
        }
    }

    fn membership(&mut self, literal: Literal, element: Id, set: Id, variable: u32) {
        if !literal.is_positive() && self.terms.is_value(set) {
            self.add(element, variable, Source::Elements(set), 0);
        } else {
            let is_vague = self.is_variable(element) && self.is_variable(set);
            let penalty = if is_vague { self.weak } else { 0 };
            self.add(literal.atom(), variable, Source::Literals(!literal.is_positive()), penalty);
            let is_plain = matches!(
                self.terms.operator(set),
                Some(Op::Cup | Op::Cap | Op::SetMinus | Op::Filter | Op::SetMap | Op::BigUnion)
            );
            let holds_variable = self.concerns(set, variable);
            if (is_plain || (holds_variable && self.terms.operator(set) == Some(Op::SetEnum)))
                && let Some(definition) = self.terms.definition(literal.atom())
            {
                self.part(definition, literal.is_positive(), variable);
            }
        }
        self.term(element, variable, None);
        self.term(set, variable, None);
    }

    fn equation(&mut self, literal: Literal, sides: [Id; 2], variable: u32) {
        let [left, right] = sides;
        if literal.is_positive() {
            let is_vague = sides.iter().all(|&s| self.is_variable(s) || self.terms.is_value(s));
            let penalty = if is_vague { self.weak } else { 0 };
            self.add(literal.atom(), variable, Source::Literals(false), penalty);
        } else {
            for (side, other) in [(left, right), (right, left)] {
                if self.terms.is_value(other) {
                    self.add(side, variable, Source::Class(other), 0);
                } else if self.terms.kind(side) == Kind::Bound(variable) && !self.is_variable(other)
                {
                    self.add(other, variable, Source::Values, 0);
                }
            }
        }
        sides.into_iter().for_each(|side| self.term(side, variable, None));
    }

    /// `within` is the nearest application around the term, with the variable's index there.
    fn term(&mut self, term: Id, variable: u32, within: Option<(Id, u32)>) {
        if self.is_variable(term) || !self.concerns(term, variable) {
            return;
        }
        let (kind, args) = (self.terms.kind(term), self.terms.args(term).to_vec());
        let is_application = match kind {
            Kind::Op(Op::Apply) => !self.is_variable(args[0]),
            Kind::Symbol(_) | Kind::Op(Op::Domain | Op::Len | Op::Choose) => true,
            _ => false,
        };
        let within = if is_application { Some((term, variable)) } else { within };
        let is_lambda = matches!(kind, Kind::Lambda(_));
        if !is_lambda && args.iter().any(|&arg| self.terms.kind(arg) == Kind::Bound(variable)) {
            if let Some((application, variable)) = within {
                self.add(application, variable, Source::Terms, 0);
            }
            if !is_application {
                self.add(term, variable, Source::Terms, self.weak);
            }
        }
        for arg in args {
            if self.terms.is_boolean(arg) && !is_lambda {
                self.either_way(arg, variable);
            } else {
                self.term(arg, variable + u32::from(is_lambda), within);
            }
        }
    }
}
