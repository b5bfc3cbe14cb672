//! Matches patterns against the terms of the branch, modulo its equations.

use std::cell::Cell;

use tlapm_kernel::{Id, Kind, Terms};
use tlapm_logic::Op;

use super::classes::Classes;
use super::triggers::mentions;

/// The most nodes that one match may visit.
const MAX_VISITS: usize = 2_000;

pub(super) struct Matcher<'a> {
    terms: &'a Terms,
    classes: &'a Classes,
    /// The index of the variable whose values are sought. Other free ones match anything.
    variable: u32,
    visits: Cell<usize>,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(terms: &'a Terms, classes: &'a Classes, variable: u32) -> Matcher<'a> {
        Matcher { terms, classes, variable, visits: Cell::new(0) }
    }

    pub(super) fn visits(&self) -> usize {
        self.visits.get()
    }

    fn may_go_on(&self) -> bool {
        self.visits.set(self.visits.get() + 1);
        self.visits.get() < MAX_VISITS
    }

    /// Reports the values with which the pattern equals the term.
    pub(super) fn modulo_class(&self, pattern: Id, term: Id, found: &mut dyn FnMut(Id)) {
        self.propose(pattern, term, 0, &mut |value| {
            if self.fits(pattern, term, 0, Some(value)) {
                found(value);
            }
        });
    }

    /// The same for a term with the pattern's head, without trying the rest of its class.
    pub(super) fn at_head(&self, pattern: Id, term: Id, found: &mut dyn FnMut(Id)) {
        let (patterns, args) = (self.terms.args(pattern), self.terms.args(term));
        let mut attempt = |args: &[Id]| {
            self.propose_in(patterns, args, 0, &mut |value| {
                if self.all_fit(patterns, args, 0, Some(value)) {
                    found(value);
                }
            });
        };
        attempt(args);
        if let Some([left, right]) = self.terms.parts(Op::Eq, term) {
            attempt(&[right, left]);
        }
    }

    pub(super) fn is_instance(&self, pattern: Id, term: Id) -> bool {
        self.all_fit(self.terms.args(pattern), self.terms.args(term), 0, None)
    }

    /// The members of the term's class that have the pattern's head, with their arguments.
    fn alike(&self, pattern: Id, term: Id) -> impl Iterator<Item = &'a [Id]> {
        let members = self.classes.members(term).take_while(|_| self.may_go_on());
        let alike = members.filter(move |&m| self.terms.kind(m) == self.terms.kind(pattern));
        alike.map(|member| self.terms.args(member))
    }

    fn under(&self, pattern: Id, depth: u32) -> u32 {
        depth + u32::from(matches!(self.terms.kind(pattern), Kind::Lambda(_)))
    }

    /// Reports what stands at the first place of the variable. `depth` counts the lambdas passed.
    fn propose(&self, pattern: Id, term: Id, depth: u32, found: &mut dyn FnMut(Id)) {
        if self.terms.kind(pattern) == Kind::Bound(self.variable + depth) {
            if self.terms.is_value(term) {
                found(term);
            }
            return;
        }
        for args in self.alike(pattern, term) {
            self.propose_in(self.terms.args(pattern), args, self.under(pattern, depth), found);
        }
    }

    fn propose_in(&self, patterns: &[Id], args: &[Id], depth: u32, found: &mut dyn FnMut(Id)) {
        let holds_variable = |&pattern: &Id| mentions(self.terms, pattern, self.variable + depth);
        if let Some(place) = patterns.iter().position(holds_variable)
            && patterns.len() == args.len()
        {
            self.propose(patterns[place], args[place], depth, found);
        }
    }

    fn fits(&self, pattern: Id, term: Id, depth: u32, value: Option<Id>) -> bool {
        match self.terms.kind(pattern) {
            _ if self.terms.is_value(pattern) => self.classes.are_equal(pattern, term),
            Kind::Bound(index) if index == self.variable + depth => {
                value.is_none_or(|value| self.classes.are_equal(value, term))
            }
            Kind::Bound(index) if index >= depth => true,
            _ => {
                let inner = self.under(pattern, depth);
                let fit = |args: &[Id]| self.all_fit(self.terms.args(pattern), args, inner, value);
                let Some(users) = self.fewer_users(pattern, term, depth, value) else {
                    return self.alike(pattern, term).any(fit);
                };
                let is_alike = |&&user: &&Id| {
                    self.terms.kind(user) == self.terms.kind(pattern)
                        && self.classes.are_equal(user, term)
                };
                users
                    .iter()
                    .take_while(|_| self.may_go_on())
                    .filter(is_alike)
                    .any(|&user| fit(self.terms.args(user)))
            }
        }
    }

    /// The terms that use a known argument of the pattern, if they are fewer than the term's equals.
    fn fewer_users(&self, pattern: Id, term: Id, depth: u32, value: Option<Id>) -> Option<&[Id]> {
        let size = self
            .classes
            .contains(term)
            .then(|| self.classes.class(term).size as usize)
            .filter(|&size| size > 2)?;
        let known = |&arg: &Id| match self.terms.kind(arg) == Kind::Bound(self.variable + depth) {
            true => value,
            false => self.terms.is_value(arg).then_some(arg),
        };
        let users =
            self.terms.args(pattern).iter().filter_map(known).map(|arg| self.classes.parents(arg));
        users.min_by_key(|users| users.len()).filter(|users| users.len() < size)
    }

    fn all_fit(&self, patterns: &[Id], args: &[Id], depth: u32, value: Option<Id>) -> bool {
        patterns.len() == args.len()
            && patterns.iter().zip(args).all(|(&p, &arg)| self.fits(p, arg, depth, value))
    }
}
