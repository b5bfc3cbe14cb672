//! The way in for terms from outside, which must be well formed.

use rustc_hash::FxHashMap;
use tlapm_logic::{Head, Leaf, Logic, Op, Term};

use crate::{Id, Kind, Terms};

/// Below this size, importing a subterm again is quicker than looking it up.
const REMEMBERED_SIZE: u32 = 12;

impl Terms {
    /// The terms of a first-order leaf, unless they take more than `limit` units of work.
    pub fn of_leaf(leaf: &Leaf, limit: u64) -> Option<Terms> {
        if leaf.logic() != Logic::FirstOrder {
            return None;
        }
        let (mut terms, mut known) = (Terms::new(limit), FxHashMap::default());
        for formula in leaf.formulas() {
            let formula = terms.import_formula(formula, &mut known)?;
            terms.is_value(formula).then(|| terms.facts.push(formula))?;
        }
        terms.goal = terms.facts.pop()?;
        terms.leaf_count = terms.count();
        Some(terms)
    }

    /// Adds a term or an operator. A trace can hold it only if its symbols are the leaf's.
    pub fn import(&mut self, term: &Term) -> Option<Id> {
        self.import_formula(term, &mut FxHashMap::default())
    }

    fn import_formula<'a>(
        &mut self,
        term: &'a Term,
        known: &mut FxHashMap<&'a Term, Id>,
    ) -> Option<Id> {
        let is_shallow = term.depth() <= crate::terms::MAX_DEPTH.into();
        is_shallow.then(|| self.import_subterm(term, known, &mut Vec::new()))?
    }

    fn import_subterm<'a>(
        &mut self,
        term: &'a Term,
        known: &mut FxHashMap<&'a Term, Id>,
        stack: &mut Vec<Id>,
    ) -> Option<Id> {
        let is_large = term.size() >= REMEMBERED_SIZE;
        if is_large && let Some(&id) = known.get(term) {
            return Some(id);
        }
        let kind = match term.head() {
            Head::Op(op) => Kind::Op(*op),
            Head::Symbol(symbol) => Kind::Symbol(self.symbols.number(symbol)),
            Head::Bound { index, .. } => Kind::Bound(*index),
            Head::Lambda(binder) => Kind::Lambda(binder.arity),
            Head::Int(value) => Kind::Int(self.ints.number(value)),
            Head::Str(text) => Kind::Str(self.strings.number(text)),
            Head::Modal(_) | Head::Sugar(_) => return None,
        };
        let base = stack.len();
        for arg in term.args() {
            let arg = self.import_subterm(arg, known, stack)?;
            stack.push(arg);
        }
        let id = self.make_checked(kind, &stack[base..])?;
        stack.truncate(base);
        if is_large {
            known.insert(term, id);
        }
        Some(id)
    }

    pub(crate) fn make_checked(&mut self, kind: Kind, args: &[Id]) -> Option<Id> {
        if matches!(kind, Kind::Op(Op::Record | Op::RecordSet)) {
            self.charge(
                args.iter().filter_map(|&arg| self.as_str(arg)).map(|s| s.len() / 16).sum(),
            )?;
        }
        self.fits(kind, args).then(|| self.make(kind, args)).filter(|_| !self.is_spent())
    }

    /// The arity of a bound variable is checked when it is replaced, where its binder is known.
    fn fits(&self, kind: Kind, args: &[Id]) -> bool {
        let plain = |args: &[Id]| args.iter().all(|&arg| self.takes(arg, 0));
        match kind {
            Kind::Op(op) if !op.takes(args.len()) => false,
            Kind::Op(Op::Schema) => {
                matches!(self.kind(args[0]), Kind::Lambda(1..)) && plain(self.args(args[0]))
            }
            // With a repeated field, `[a |-> 1, a |-> 2].a` would be both 1 and 2.
            Kind::Op(Op::Record | Op::RecordSet) => {
                let fields = args.iter().step_by(2).map(|&field| self.as_str(field));
                self.as_str(args[0]).is_some() && fields.is_sorted_by(|a, b| a < b) && plain(args)
            }
            Kind::Op(op) => args.split_last().is_none_or(|(&last, others)| {
                plain(others) && self.takes(last, op.binds(args.len()))
            }),
            Kind::Symbol(number) => self.symbols.get(number).is_some_and(|symbol| {
                let mut pairs = symbol.parameters().iter().zip(args);
                symbol.arity() == args.len() && pairs.all(|(p, &a)| self.takes(a, p.arity.into()))
            }),
            Kind::Bound(_) => plain(args),
            Kind::Lambda(_) => args.len() == 1,
            Kind::Int(_) | Kind::Str(_) => args.is_empty(),
            Kind::Witness(formula) => {
                let arity = self.quantifier(formula).map(|quantifier| quantifier.arity);
                self.is_value(formula) && arity == Some(args.len()) && plain(args)
            }
            Kind::IsFunction => args.len() == 1 && plain(args),
        }
    }

    /// Whether the term is an operator of exactly `count` ordinary parameters.
    pub(crate) fn takes(&self, mut term: Id, count: usize) -> bool {
        for _ in 0..count {
            match (self.kind(term), self.args(term)) {
                (Kind::Lambda(0), &[body]) => term = body,
                _ => return false,
            }
        }
        !matches!(self.kind(term), Kind::Lambda(_))
    }
}
