//! Subexpression names: `Op!2`, `Op!(x)`, `Op!label(x)`, `Op!LetName`.
//!
//! Selection works on terms, which keep the shape of the source until they are expanded. It
//! therefore serves instances and steps as it does definitions.

use tlapm_logic::{Binder, Head, Modal, Op, Sugar, Term};
use tlapm_syntax::ast::Selector;
use tlapm_syntax::{SyntaxNode, ast};

use super::path::arguments_of;
use super::{Lowerer, NamedStep};

/// The expression under its labels and `LET`s.
pub(crate) fn unlabeled(mut term: &Term) -> &Term {
    while let (Head::Sugar(sugar), [.., inner]) = (term.head(), term.args())
        && sugar.is_transparent()
    {
        term = inner;
    }
    term
}

pub(crate) fn is_sequent(term: &Term) -> bool {
    matches!(unlabeled(term).head(), Head::Sugar(Sugar::New | Sugar::NewIn | Sugar::Assume))
}

fn without_labels(mut term: &Term) -> &Term {
    while let (Head::Sugar(Sugar::Label), [.., inner]) = (term.head(), term.args()) {
        term = inner;
    }
    term
}

/// The operands by position. One that needs a name bound within the term is `None`.
fn operands(term: &Term) -> Vec<Option<Term>> {
    let all = |terms: &[Term]| terms.iter().cloned().map(Some).collect();
    match (term.head(), term.args()) {
        (Head::Sugar(Sugar::Let), _) => {
            let mut body = term;
            while *body.head() == Head::Sugar(Sugar::Let) {
                body = &body.args()[2];
            }
            vec![Some(body.clone())]
        }
        (Head::Sugar(Sugar::New | Sugar::NewIn | Sugar::Assume), _) => sequent_parts(term),
        (Head::Op(Op::Record | Op::RecordSet), args) => {
            args.chunks(2).map(|it| it.get(1).cloned()).collect()
        }
        (Head::Op(Op::Case), args) => {
            let arm = |arm: &[Term]| Op::Tuple.of([arm[0].clone(), arm[arm.len() - 1].clone()]);
            args.chunks(2).map(arm).map(Some).collect()
        }
        // The new values cannot be named, as they may have an `@`.
        (Head::Op(Op::Except), [function, ..]) if function.is(Op::Except) => operands(function),
        (Head::Op(Op::Except), [function, ..]) => vec![Some(function.clone())],
        (Head::Sugar(Sugar::Operands), [operands @ .., _]) => all(operands),
        (_, [sets @ .., _]) if binds(term) => all(sets),
        (_, args) => all(args),
    }
}

fn binds(term: &Term) -> bool {
    match term.head() {
        Head::Op(op) => op.binds(term.args().len()) > 0,
        Head::Modal(modal) => matches!(modal, Modal::TemporalForall | Modal::TemporalExists),
        head => *head == Head::Sugar(Sugar::ChooseIn),
    }
}

fn sequent_parts(mut term: &Term) -> Vec<Option<Term>> {
    let (mut parts, mut depth) = (Vec::new(), 0);
    while let (Head::Sugar(kind @ (Sugar::New | Sugar::NewIn | Sugar::Assume)), [.., rest]) =
        (term.head(), term.args())
    {
        if *kind == Sugar::Assume {
            parts.push(term.args()[0].unshifted(depth));
            term = rest;
        } else {
            parts.push(None);
            (term, depth) = (&rest.args()[0], depth + 1);
        }
    }
    parts.push(term.unshifted(depth));
    parts
}

/// The body of a binding form as an operator of `count` of its names, or of all if that is `None`.
fn body_operator(term: &Term, count: Option<usize>) -> Option<Term> {
    let operator = term.args().last().filter(|_| binds(term))?;
    let (binders, inner) = operator.strip_lambdas();
    let count = count.unwrap_or(binders.len());
    if count == binders.len() {
        return Some(operator.clone());
    }
    if term.is(Op::Function) {
        return Some(Term::operator(&vec![0; count], |keys| {
            operator.shifted(count as u32).apply(&[Op::Tuple.of(keys)])
        }));
    }
    let more = count.checked_sub(binders.len()).filter(|_| inner.head() == term.head())?;
    Some(Term::lambdas(&binders, body_operator(inner, Some(more))?))
}

/// The labelled expression or `LET` definition of this name, as an operator of its parameters.
fn find_named(term: &Term, name: &str, depth: u32) -> Option<Term> {
    let is_named = |own: &Term| own.as_str().is_some_and(|own| **own == *name);
    match (term.head(), term.args()) {
        (Head::Sugar(Sugar::Label), [own, parameters @ .., body]) => {
            let count = parameters.len() as u32;
            let index_of =
                |index: u32| parameters.iter().rev().position(|it| *it == Term::bound(index));
            let is_closed =
                (0..depth).all(|at| index_of(at).is_some() || !body.mentions_bound(at..at + 1));
            let renumber =
                |index: u32| index_of(index).map_or_else(|| index - depth + count, |at| at as u32);
            let binders = vec![Binder::rigid("x"); parameters.len()];
            (is_named(own) && is_closed).then(|| Term::lambdas(&binders, body.renumbered(renumber)))
        }
        (Head::Sugar(Sugar::Let), [own, definition, body]) => match is_named(own) {
            true => definition.unshifted(depth),
            false => find_named(body, name, depth),
        },
        (Head::Sugar(Sugar::Operands), [.., inner]) => find_named(inner, name, depth),
        (head, args) => {
            let depth = depth + u32::from(matches!(head, Head::Lambda(_)));
            args.iter().find_map(|arg| find_named(arg, name, depth))
        }
    }
}

impl NamedStep {
    /// Where a selection from the step starts, and the selectors that are left.
    pub(super) fn part<'a>(
        &self,
        mut selectors: &'a [SyntaxNode],
    ) -> Option<(&Term, &'a [SyntaxNode])> {
        let position = |selectors: &[SyntaxNode]| match Selector::of(selectors.first()?) {
            Selector::Position(at) => Some(at),
            _ => None,
        };
        let statement = self.statement.as_ref()?;
        // After `SUFFICES ASSUME`, both `!2` and `!1!2` are in use for the second assumption.
        let names_sequent = !is_sequent(statement) || position(selectors.get(1..)?).is_some();
        if self.is_suffices && position(selectors) == Some(1) && names_sequent {
            selectors = &selectors[1..];
        }
        Some(match position(selectors).and_then(|at| self.parts.get(at.wrapping_sub(1))) {
            Some(part) => (part, &selectors[1..]),
            None => (statement, selectors),
        })
    }
}

impl<'db> Lowerer<'db> {
    /// The part of `term` that the selectors name. After `!@` it is an operator.
    pub(super) fn select(
        &mut self,
        mut term: Term,
        selectors: &[SyntaxNode],
        expected: u8,
    ) -> Term {
        let (mark, outside) = (self.mark(), self.depth());
        for (position, segment) in selectors.iter().enumerate() {
            let (nodes, whole) = (arguments_of(segment), without_labels(&term));
            let selector = Selector::of(segment);
            let operand = |at: fn(usize) -> Option<usize>| {
                let mut operands = operands(whole);
                at(operands.len())
                    .filter(|&at| at < operands.len())
                    .and_then(|at| operands.swap_remove(at))
            };
            let part = match selector {
                Selector::Colon => Some(term.clone()),
                Selector::Left => operand(|_| Some(0)),
                Selector::Right => operand(|count| (count <= 2).then(|| count.wrapping_sub(1))),
                Selector::Position(at) => {
                    operands(whole).get(at.wrapping_sub(1)).cloned().flatten()
                }
                Selector::Name(name) => {
                    find_named(&term, name, 0).or_else(|| find_named(whole, name, 0))
                }
                Selector::Arguments => {
                    body_operator(unlabeled(whole), nodes.as_ref().map(Vec::len))
                }
                Selector::At => {
                    let missing = usize::from(expected).saturating_sub(self.depth() - outside);
                    let all_names = body_operator(unlabeled(whole), Some(missing));
                    all_names.or_else(|| body_operator(unlabeled(whole), None))
                }
                Selector::Step(_) => None,
            };
            let is_last = position + 1 == selectors.len();
            let part = part.and_then(|part| match &nodes {
                Some(nodes) => self.applied_part(&part, nodes),
                None if selector == Selector::At || (is_last && expected > 0) => {
                    let (binders, body) = part.strip_lambdas();
                    self.binders.extend(binders);
                    Some(body.clone())
                }
                None => Some(part),
            });
            let Some(part) = part else {
                self.leave(mark);
                return self.error("bad-selector", segment, no_such_part(segment, whole));
            };
            term = part;
        }
        Term::lambdas(&self.leave(mark), term)
    }

    fn applied_part(&mut self, part: &Term, nodes: &[SyntaxNode]) -> Option<Term> {
        let (binders, _) = part.strip_lambdas();
        // `Op!2(x)` is also written for `Op!2!(x)`.
        if binders.is_empty() {
            return self.applied_part(&body_operator(unlabeled(part), Some(nodes.len()))?, nodes);
        }
        if binders.len() != nodes.len() {
            return None;
        }
        let args: Vec<Term> =
            nodes.iter().zip(&binders).map(|(it, by)| self.argument(it, by.arity)).collect();
        Some(self.limited(&nodes[0], part.apply_limited(&args)))
    }
}

fn no_such_part(segment: &SyntaxNode, whole: &Term) -> String {
    let mut shown: String = format!("{whole:#}").chars().take(61).collect();
    if shown.chars().count() > 60 {
        shown.push_str("...");
    }
    let why = match Selector::of(segment) {
        Selector::Name(_) => {
            format!("label or LET definition `{}` with these arguments", ast::name(segment))
        }
        _ => format!("part `!{}`", segment.text()),
    };
    format!("`{shown}` has no {why}")
}
