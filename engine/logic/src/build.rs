//! Shorthands for building terms. None of them simplifies.

use std::sync::Arc;

use num_bigint::BigInt;

use crate::{Binder, Head, Level, Modal, Name, Op, Sugar, Symbol, Term};

impl Op {
    /// The operator applied: `Op::In.of([x, set])`.
    pub fn of(self, args: impl Into<Box<[Term]>>) -> Term {
        Term::new(Head::Op(self), args)
    }
}

impl Modal {
    pub fn of(self, args: impl Into<Box<[Term]>>) -> Term {
        Term::new(Head::Modal(self), args)
    }
}

impl Sugar {
    pub fn of(self, args: impl Into<Box<[Term]>>) -> Term {
        Term::new(Head::Sugar(self), args)
    }
}

impl Symbol {
    pub fn of(&self, args: impl Into<Box<[Term]>>) -> Term {
        Term::new(Head::Symbol(self.clone()), args)
    }

    /// The symbol as an operator argument: `LAMBDA a, b : F(a, b)`, or just `F` if it has no
    /// parameters.
    pub fn as_operator(&self) -> Term {
        let arities: Vec<u8> = self.parameters().iter().map(|parameter| parameter.arity).collect();
        Term::operator(&arities, |args| self.of(args))
    }
}

impl Term {
    pub fn boolean(value: bool) -> Term {
        if value { Op::True.of([]) } else { Op::False.of([]) }
    }

    pub fn int(value: impl Into<BigInt>) -> Term {
        Term::new(Head::Int(Arc::new(value.into())), [])
    }

    pub fn string(text: impl Into<Name>) -> Term {
        Term::new(Head::Str(text.into()), [])
    }

    /// The rigid variable of the `index`-th enclosing lambda.
    pub fn bound(index: u32) -> Term {
        Term::new(Head::Bound { index, level: Level::Constant }, [])
    }

    /// A lambda around a body that already refers to it by index.
    pub fn lambda(binder: Binder, body: Term) -> Term {
        Term::new(Head::Lambda(binder), [body])
    }

    /// One lambda for each binder, the first outermost.
    pub fn lambdas(binders: &[Binder], body: Term) -> Term {
        binders.iter().rev().fold(body, |body, binder| Term::lambda(binder.clone(), body))
    }

    /// The operator with parameters of these arities whose body `apply` builds from them.
    /// Terms that `apply` brings along must be shifted past the new lambdas.
    pub fn operator(arities: &[u8], apply: impl FnOnce(Vec<Term>) -> Term) -> Term {
        let binders: Vec<Binder> =
            arities.iter().map(|&arity| Binder { arity, ..Binder::rigid("p") }).collect();
        Term::lambdas(&binders, apply(Term::variables(&binders)))
    }

    /// The variables of the innermost lambdas, which have these binders, as arguments.
    pub fn variables(binders: &[Binder]) -> Vec<Term> {
        let indices = (0..binders.len() as u32).rev();
        binders.iter().zip(indices).map(|(binder, index)| Term::variable(binder, index)).collect()
    }

    /// The variable of the `index`-th enclosing lambda, as an argument.
    pub fn variable(binder: &Binder, index: u32) -> Term {
        let head = Head::Bound { index: index + u32::from(binder.arity), level: binder.level };
        Term::operator(&vec![0; binder.arity.into()], |args| Term::new(head, args))
    }

    pub fn negated(&self) -> Term {
        Op::Not.of([self.clone()])
    }

    /// The conjunction of any number of formulas. A single one is returned as it is, so use the
    /// result as a formula only.
    pub fn all(mut formulas: Vec<Term>) -> Term {
        match formulas.len() {
            0 => Term::boolean(true),
            1 => formulas.swap_remove(0),
            _ => Op::And.of(formulas),
        }
    }

    /// The disjunction of any number of formulas, like [`Term::all`].
    pub fn any(mut formulas: Vec<Term>) -> Term {
        match formulas.len() {
            0 => Term::boolean(false),
            1 => formulas.swap_remove(0),
            _ => Op::Or.of(formulas),
        }
    }
}
