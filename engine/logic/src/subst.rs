//! Substitution on de Bruijn terms. Unchanged subterms stay shared.

use std::convert::Infallible;

use rustc_hash::FxHashMap;

use crate::term::contents;
use crate::{Binder, Head, Origin, Symbol, Term};

impl Term {
    /// The same head with each argument replaced; the term itself if none changes.
    pub fn map_args(&self, mut map: impl FnMut(&Term) -> Term) -> Term {
        let Ok(term) = self.try_map_args(|arg| Ok::<_, Infallible>(map(arg)));
        term
    }

    pub fn try_map_args<E>(
        &self,
        mut map: impl FnMut(&Term) -> Result<Term, E>,
    ) -> Result<Term, E> {
        let mut changed: Vec<Term> = Vec::new();
        for (position, arg) in self.args().iter().enumerate() {
            let new = map(arg)?;
            if changed.is_empty() {
                if new.ptr_eq(arg) {
                    continue;
                }
                changed.reserve_exact(self.args().len());
                changed.extend_from_slice(&self.args()[..position]);
            }
            changed.push(new);
        }
        Ok(if changed.is_empty() { self.clone() } else { Term::new(self.head().clone(), changed) })
    }

    /// Rebuilds the term from the leaves up. Both functions get the number of lambdas passed.
    /// A subterm for which `concerns` is false is kept whole; `finish` gets each other one with
    /// its arguments already rebuilt.
    pub fn rebuild(
        &self,
        concerns: &impl Fn(&Term, u32) -> bool,
        finish: &mut impl FnMut(Term, u32) -> Term,
    ) -> Term {
        rebuild(self, 0, concerns, finish, &mut FxHashMap::default())
    }

    /// The term as seen from under `by` more lambdas.
    pub fn shifted(&self, by: u32) -> Term {
        if by == 0 { self.clone() } else { self.renumbered(|index| index + by) }
    }

    /// The term as seen from outside the `by` innermost lambdas, unless it uses one of them.
    pub fn unshifted(&self, by: u32) -> Option<Term> {
        match by {
            0 => Some(self.clone()),
            _ if self.mentions_bound(0..by) => None,
            _ => Some(self.renumbered(|index| index - by)),
        }
    }

    /// Maps the indices of the variables that are not bound within the term.
    pub fn renumbered(&self, map: impl Fn(u32) -> u32) -> Term {
        self.rebuild(&|term, depth| term.loose() > depth, &mut |term, depth| match *term.head() {
            Head::Bound { index, level } if index >= depth => {
                Term::new(Head::Bound { index: map(index - depth) + depth, level }, term.args())
            }
            _ => term,
        })
    }

    /// Whether the variable of one of these enclosing lambdas occurs.
    pub fn mentions_bound(&self, indices: std::ops::Range<u32>) -> bool {
        if self.loose() <= indices.start {
            return false;
        }
        // The outermost variable that the term needs does occur.
        if self.loose() <= indices.end {
            return true;
        }
        let inner = match self.head() {
            Head::Bound { index, .. } if indices.contains(index) => return true,
            Head::Lambda(_) => indices.start + 1..indices.end + 1,
            _ => indices,
        };
        self.args().iter().any(|arg| arg.mentions_bound(inner.clone()))
    }

    /// Applies an operator, which is at least `args.len()` nested lambdas, and reduces the
    /// applications of operator arguments that this exposes.
    ///
    /// # Panics
    /// If there are too few lambdas. Check first where the arguments are untrusted.
    pub fn apply(&self, args: &[Term]) -> Term {
        let body = args.iter().fold(self, |operator, _| match operator.as_lambda() {
            Some((_, body)) => body,
            None => panic!("{self} does not take {} arguments", args.len()),
        });
        body.instantiate(args)
    }

    /// Removes the `values.len()` innermost enclosing lambdas; the first value is for the
    /// outermost of them.
    pub fn instantiate(&self, values: &[Term]) -> Term {
        let count = values.len() as u32;
        if count == 0 {
            return self.clone();
        }
        self.rebuild(&|term, depth| term.loose() > depth, &mut |term, depth| match *term.head() {
            Head::Bound { index, level } if index >= depth + count => {
                Term::new(Head::Bound { index: index - count, level }, term.args())
            }
            Head::Bound { index, .. } if index >= depth => {
                values[(count - 1 - (index - depth)) as usize].shifted(depth).apply(term.args())
            }
            _ => term,
        })
    }

    /// Replaces symbols, all at once. The replacement of one with parameters is an operator.
    pub fn replace_symbols(&self, replacement: &impl Fn(&Symbol) -> Option<Term>) -> Term {
        self.rebuild(&|term, _| term.contains(contents::SYMBOL), &mut |term, depth| match term
            .as_symbol()
            .and_then(replacement)
        {
            Some(operator) => operator.shifted(depth).apply(term.args()),
            None => term,
        })
    }

    /// The lambda that binds `symbol` in this term: the inverse of [`Term::apply`].
    pub fn bind(&self, symbol: &Symbol) -> Term {
        let binder = Binder {
            name: symbol.name().clone(),
            arity: symbol.arity() as u8,
            level: symbol.level(),
            variable: matches!(symbol.origin(), Origin::Variable(_)),
        };
        self.bind_as(symbol, binder)
    }

    pub(crate) fn bind_as(&self, symbol: &Symbol, binder: Binder) -> Term {
        let level = binder.level;
        let body = self.shifted(1).rebuild(
            &|term, _| term.contains(contents::SYMBOL),
            &mut |term, index| match term.as_symbol() {
                Some(found) if found == symbol => {
                    Term::new(Head::Bound { index, level }, term.args())
                }
                _ => term,
            },
        );
        Term::lambda(binder, body)
    }

    /// The binders of the lambdas that the term starts with, and what is under them.
    pub fn strip_lambdas(&self) -> (Vec<Binder>, &Term) {
        let (mut binders, mut body) = (Vec::new(), self);
        while let Some((binder, inner)) = body.as_lambda() {
            binders.push(binder.clone());
            body = inner;
        }
        (binders, body)
    }
}

fn rebuild(
    term: &Term,
    depth: u32,
    concerns: &impl Fn(&Term, u32) -> bool,
    finish: &mut impl FnMut(Term, u32) -> Term,
    done: &mut FxHashMap<(usize, u32), Term>,
) -> Term {
    if !concerns(term, depth) {
        return term.clone();
    }
    let key = term.is_worth_sharing().then(|| (term.address(), depth));
    if let Some(result) = key.and_then(|key| done.get(&key)) {
        return result.clone();
    }
    let inner = depth + u32::from(matches!(term.head(), Head::Lambda(_)));
    let rebuilt = term.map_args(|arg| rebuild(arg, inner, concerns, finish, done));
    let result = finish(rebuilt, depth);
    if let Some(key) = key {
        done.insert(key, result.clone());
    }
    result
}
