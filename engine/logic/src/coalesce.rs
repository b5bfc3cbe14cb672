//! Hiding from first-order provers what does not respect equality.
//!
//! A modal term becomes a symbol that is identified by the term's whole structure, applied to the
//! term's largest rigid subterms. Those have one value in every state, so equals may replace
//! them, and `\A n : [](x = n)` still yields `[](x = k + 1)`. Nothing flexible is ever an
//! argument: from `x = y` now, `[](x = 0) <=> [](y = 0)` must not follow.

use crate::signature::is_sealed;
use crate::term::contents;
use crate::{Binder, Head, Level, Origin, Parameter, Signature, Symbol, Term, distribute_primes};

/// After this many, literals stay part of the structure. They are arguments only so that a
/// quantified fact can be instantiated with one, and a large action has thousands.
const MAX_LITERAL_ARGUMENTS: usize = 48;

/// An expanded formula as it stands in a first-order leaf.
pub fn first_order(formula: &Term) -> Term {
    coalesce(&distribute_primes(formula))
}

fn coalesce(term: &Term) -> Term {
    if !term.contains(contents::MODAL) {
        return term.clone();
    }
    if matches!(term.head(), Head::Modal(_)) || is_sealed(term) {
        return abstracted(term);
    }
    term.memoized(|memo| &memo.coalesced, || term.map_args(coalesce))
}

fn abstracted(term: &Term) -> Term {
    let mut rigid = RigidParts::default();
    let body = rigid.inside(term, 0);
    // The first part found has the innermost lambda.
    let args: Vec<Term> = rigid.parts.iter().rev().map(first_order).collect();
    let arities = || args.iter().map(|arg| arg.strip_lambdas().0.len() as u8);
    let binders: Vec<Binder> =
        arities().map(|arity| Binder { arity, ..Binder::rigid("r") }).collect();
    let parameters = arities().map(Parameter::plain).collect();
    let signature = Signature { level: term.level(), parameters, ..Signature::default() };
    Symbol::new("modal".into(), Origin::Coalesced(Term::lambdas(&binders, body)), signature)
        .of(args)
}

#[derive(Default)]
struct RigidParts {
    /// As seen from outside the modal term.
    parts: Vec<Term>,
    literals: usize,
}

impl RigidParts {
    /// Replaces the rigid parts of a term that stands under `depth` lambdas of the modal term.
    fn replace(&mut self, term: &Term, depth: u32) -> Term {
        let is_rigid = term.level() == Level::Constant && term.as_lambda().is_none();
        let Some(part) = is_rigid.then(|| term.unshifted(depth)).flatten() else {
            return self.inside(term, depth);
        };
        if part.is_closed() && !part.contains(contents::SYMBOL) {
            self.literals += 1;
            if self.literals > MAX_LITERAL_ARGUMENTS {
                return part;
            }
        }
        Term::bound(self.parameter(part, depth))
    }

    fn inside(&mut self, term: &Term, depth: u32) -> Term {
        let inner = depth + u32::from(term.as_lambda().is_some());
        let rebuilt = term.map_args(|arg| self.replace(arg, inner));
        match *term.head() {
            // An operator that a schema binds, applied to something flexible.
            Head::Bound { index, level } if index >= depth => {
                let binder = Binder { arity: term.args().len() as u8, ..Binder::rigid("P") };
                let index = self.parameter(Term::variable(&binder, index - depth), depth);
                Term::new(Head::Bound { index, level }, rebuilt.args())
            }
            _ => rebuilt,
        }
    }

    fn parameter(&mut self, part: Term, depth: u32) -> u32 {
        self.parts.push(part);
        depth + self.parts.len() as u32 - 1
    }
}
