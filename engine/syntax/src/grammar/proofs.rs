//! Proofs, nested by the levels of their steps.

use super::expressions::expr;
use super::lookahead::{at_definition, starts_proof};
use super::name;
use super::operands::{Domains, binders};
use super::recovery::{at_safe_point, skip_until, statement, takes_proof};
use super::references::reference;
use super::units::{claim, definitions, instance, keyword_list};
use crate::SyntaxKind::{self, *};
use crate::TextRange;
use crate::ast::StepName;
use crate::builder::Mark;
use crate::parser::Parser;

/// Reads the proof, if there is one, of a step at level `enclosing`, or of a theorem.
pub(super) fn proof(p: &mut Parser, enclosing: Option<u32>) {
    if p.at(PROOF_KW) && p.nth(1) == STEP_NAME || at_deeper_step(p, enclosing) {
        let mark = p.start();
        p.eat(PROOF_KW);
        steps(p, mark, enclosing);
    } else if starts_proof(p.current()) {
        statement(p, leaf);
    }
}

fn written_level(p: &Parser) -> Option<u32> {
    StepName::new(p.spelling()).level
}

fn at_deeper_step(p: &Parser, enclosing: Option<u32>) -> bool {
    p.at(STEP_NAME)
        && (enclosing.is_none() || p.spelling().starts_with("<+") || written_level(p) > enclosing)
}

/// Reads steps up to their QED, and finishes the proof that starts at `mark`.
fn steps(p: &mut Parser, mark: Mark, enclosing: Option<u32>) {
    let level = written_level(p).unwrap_or(enclosing.map_or(0, |outer| outer.saturating_add(1)));
    if enclosing.is_some_and(|outer| level <= outer) {
        let message = "the steps of a proof need a higher level than the step that they prove";
        p.error("step-level", message);
        p.resume();
    } else if p.nested(|p| steps_at(p, level)).is_none() {
        skip_until(p, |_| false);
    }
    p.finish(mark, PROOF);
}

fn steps_at(p: &mut Parser, level: u32) {
    if let Err(last) = steps_to_qed(p, level) {
        let message = format!("this proof ends here with no QED step; add `<{level}> QED`");
        p.error_at(last, "missing-qed", message);
        p.resume();
    }
}

/// Reads the steps of one level. If they end with no QED, gives where the name of the last is.
pub(crate) fn steps_to_qed(p: &mut Parser, level: u32) -> Result<(), TextRange> {
    loop {
        let last = p.peek(0).range;
        if step(p, level) == QED {
            return Ok(());
        }
        if !p.at(STEP_NAME) || written_level(p).is_some_and(|next| next != level) {
            return Err(last);
        }
    }
}

/// Reads a step with its proof, and gives the kind of its statement.
fn step(p: &mut Parser, level: u32) -> SyntaxKind {
    let mark = p.start();
    p.bump();
    p.eat(DOT);
    let still_open = usize::from(!p.at(QED_KW));
    p.open_proofs += still_open;
    let kind = statement(p, step_statement);
    if takes_proof(kind) {
        proof(p, Some(level));
    }
    stray_steps(p, Some(level));
    p.open_proofs -= still_open;
    p.finish(mark, STEP);
    kind
}

/// Puts in an `ERROR` any steps that are too deep to continue the proof at level `enclosing`.
pub(super) fn stray_steps(p: &mut Parser, enclosing: Option<u32>) {
    if !at_deeper_step(p, enclosing) {
        return;
    }
    p.node(ERROR, |p| {
        let message = "this step belongs to no proof: what precedes it is already proved, \
            or takes no proof";
        p.error("step-level", message);
        let is_outside = |p: &Parser| {
            let continues = || written_level(p).is_some_and(|level| Some(level) <= enclosing);
            at_safe_point(p) && (p.nth(0) != STEP_NAME || continues())
        };
        p.bump();
        skip_until(p, is_outside);
    });
}

fn step_statement(p: &mut Parser) -> SyntaxKind {
    let (kind, rest): (_, fn(&mut Parser)) = match p.current() {
        USE_KW | HIDE_KW => return use_or_hide(p),
        INSTANCE_KW => return instance(p),
        WITNESS_KW => return keyword_list(p, expr, WITNESS),
        QED_KW => (QED, |_| {}),
        DEFINE_KW => (DEFINE, definitions),
        HAVE_KW => (HAVE, expr),
        TAKE_KW => (TAKE, |p| binders(p, Domains::AllOrNone)),
        SUFFICES_KW => (SUFFICES, claim),
        CASE_KW => (CASE_STEP, expr),
        PICK_KW => (PICK, pick),
        _ if at_definition(p) => {
            definitions(p);
            return DEFINE;
        }
        _ => {
            claim(p);
            return ASSERT;
        }
    };
    p.bump();
    rest(p);
    kind
}

fn pick(p: &mut Parser) {
    binders(p, Domains::AllOrNone);
    p.expect(COLON, "`:`");
    expr(p);
}

fn leaf(p: &mut Parser) -> SyntaxKind {
    p.eat(PROOF_KW);
    if p.eat(OBVIOUS_KW) {
        return OBVIOUS;
    }
    if p.eat(OMITTED_KW) {
        return OMITTED;
    }
    p.expect(BY_KW, "`BY`, `OBVIOUS`, `OMITTED` or a step");
    p.eat(ONLY_KW);
    citations(p);
    BY
}

pub(super) fn use_or_hide(p: &mut Parser) -> SyntaxKind {
    let kind = if p.at(USE_KW) { USE } else { HIDE };
    p.bump();
    if kind == USE {
        p.eat(ONLY_KW);
    }
    citations(p);
    kind
}

fn citations(p: &mut Parser) {
    if !p.at(DEF_KW) {
        p.node(FACTS, |p| p.list(|p| module_or(p, expr)));
    }
    if p.at(DEF_KW) {
        p.node(DEFS, |p| {
            p.bump();
            p.list(|p| module_or(p, reference));
        });
    }
}

fn module_or(p: &mut Parser, other: fn(&mut Parser)) {
    if !p.at(MODULE_KW) {
        return other(p);
    }
    p.node(MODULE_REF, |p| {
        p.bump();
        name(p);
    });
}
