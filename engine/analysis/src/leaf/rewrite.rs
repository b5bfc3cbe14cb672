//! What the less common readings do to expanded formulas.

use tlapm_logic::{Head, Level, Modal, Op, Parameter, Symbol, Term, distribute_primes};

use crate::meaning::Entity;
use crate::{Db, Unit};

/// For a goal that compares `ENABLED A` with `ENABLED B`, the same comparison of `A` and `B`.
pub(super) fn under_enabled(goal: &Term) -> Option<Term> {
    let action =
        |term: &Term| (*term.head() == Head::Modal(Modal::Enabled)).then(|| term.args()[0].clone());
    let is_state = |term: &Term| term.level() <= Level::State;
    match (goal.op()?, goal.args()) {
        (op @ (Op::Implies | Op::Equiv | Op::Eq), [left, right]) => {
            match action(left).zip(action(right)) {
                Some((left, right)) => {
                    Some(if op == Op::Eq { Op::Equiv } else { op }.of([left, right]))
                }
                None if op == Op::Implies && is_state(left) => {
                    Some(op.of([left.clone(), under_enabled(right)?]))
                }
                None => None,
            }
        }
        (op @ (Op::Forall | Op::ForallIn), [sets @ .., operator]) if sets.iter().all(is_state) => {
            let (binder, body) =
                operator.as_lambda().filter(|(it, _)| it.level == Level::Constant)?;
            Some(op.of([sets, &[Term::lambda(binder.clone(), under_enabled(body)?)]].concat()))
        }
        _ => None,
    }
}

/// An equivalent in which `[]` has moved into `/\` and `\A`, and `<>` into `\/` and `\E`, so
/// that less is hidden from a first-order prover.
pub(super) fn with_modalities_inside(term: &Term) -> Term {
    match (term.head(), term.args()) {
        _ if term.level() < Level::Temporal => term.clone(),
        (Head::Modal(modal @ (Modal::Always | Modal::Eventually)), [inner]) => {
            moved_into(*modal, &with_modalities_inside(inner))
        }
        (Head::Op(_) | Head::Lambda(_), _) => term.map_args(with_modalities_inside),
        _ => term.clone(),
    }
}

fn moved_into(modal: Modal, term: &Term) -> Term {
    let (junction, quantifiers) = match modal {
        Modal::Always => (Op::And, [Op::Forall, Op::ForallIn]),
        _ => (Op::Or, [Op::Exists, Op::ExistsIn]),
    };
    let is_rigid = |term: &Term| term.level() == Level::Constant;
    match (term.op(), term.args()) {
        _ if is_rigid(term) => Op::And.of([term.clone()]),
        (Some(op), _) if op == junction => term.map_args(|part| moved_into(modal, part)),
        // Over a set that changes, `[](\A a \in v : P)` speaks of the later members too.
        (Some(op), [sets @ .., body]) if quantifiers.contains(&op) && sets.iter().all(is_rigid) => {
            op.of([sets, &[body.map_args(|body| moved_into(modal, body))]].concat())
        }
        _ => modal.of([term.clone()]),
    }
}

fn library_unit<'db>(db: &'db dyn Db, module: &str, name: &str) -> Option<Unit<'db>> {
    let module = *db.workspace().built_in(module)?.modules(db).first()?;
    Some(module.scope(db).entries.get(name)?.binding.unit)
}

/// Whether the symbol is the `SelectSeq` of the built-in `Sequences`.
pub(super) fn is_select_seq(db: &dyn Db, symbol: &Symbol) -> bool {
    let is_it = |unit: Unit| matches!(unit.entity(db, 0), Entity::Operator { symbol: it, .. } if it == symbol);
    **symbol.name() == *"SelectSeq" && library_unit(db, "Sequences", "SelectSeq").is_some_and(is_it)
}

/// The library's theorem about `SelectSeq`, for each test that these formulas give it. TLAPS has
/// such laws built in, so proofs do not cite them.
pub(super) fn select_seq_laws<'a>(
    db: &dyn Db,
    formulas: impl Iterator<Item = &'a Term>,
) -> Vec<Term> {
    let theorem = library_unit(db, "SelectSeqTheorems", "SelectSeqLaws").and_then(|it| it.body(db));
    let Some(theorem) = theorem else { return Vec::new() };
    let mut laws = Vec::new();
    for formula in formulas {
        distribute_primes(formula).walk(&mut |term| {
            if term.as_symbol().is_some_and(|symbol| is_select_seq(db, symbol)) {
                // The theorem is about tests that respect equality, whatever the state.
                let test = &term.args()[1..];
                let is_plain = test[0].is_closed() && Parameter::of_operator(&test[0])[0].leibniz;
                laws.push(if is_plain { theorem.args()[0].apply(test) } else { theorem.clone() });
            }
            true
        });
    }
    laws
}
