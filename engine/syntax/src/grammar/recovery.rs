//! Where a statement ends, and where reading goes on after an error.

use super::lookahead::{starts_proof, starts_unit};
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

/// Reads a unit, a step's statement or a leaf proof. `rule` says which kind it was.
pub(super) fn statement(
    p: &mut Parser,
    rule: impl FnOnce(&mut Parser) -> SyntaxKind,
) -> SyntaxKind {
    let mark = p.start();
    let kind = rule(p);
    end_statement(p, takes_proof(kind));
    p.finish(mark, kind);
    kind
}

pub(super) fn takes_proof(kind: SyntaxKind) -> bool {
    matches!(kind, ASSERT | SUFFICES | CASE_STEP | PICK | QED)
}

/// Takes whatever stands between the statement and the next into the statement, as an error:
/// what was read of it may be only a part of what its author meant.
pub(super) fn end_statement(p: &mut Parser, proof_may_follow: bool) {
    let at_proof = |p: &Parser| proof_may_follow && starts_proof(p.nth(0));
    if !p.failed() {
        let at_next = p.at(STEP_NAME) || p.open_proofs == 0 && starts_unit(p);
        if at_next || at_proof(p) || at_safe_point(p) {
            return;
        }
        unexpected(p);
    }
    skip_until(p, |p| at_proof(p) || at_safe_point(p));
}

pub(super) fn unexpected(p: &mut Parser) {
    let spelling = p.spelling();
    match p.nth(0) {
        UNKNOWN => p.bad_token(),
        kind if starts_proof(kind) => {
            p.error("misplaced-proof", format!("there is nothing here for `{spelling}` to prove"));
        }
        _ => {
            let shown = &spelling[..spelling.floor_char_boundary(40)];
            p.error("syntax", format!("unexpected `{shown}` after a complete statement"));
        }
    }
}

/// Skips tokens into an `ERROR` node, and resumes.
pub(super) fn skip_until(p: &mut Parser, stop: impl Fn(&Parser) -> bool) {
    let goes_on = |p: &Parser| p.nth(0) != EOF && (p.abandoned() || !stop(p));
    if goes_on(p) {
        let mark = p.start();
        while goes_on(p) {
            if p.nth(0) == UNKNOWN && p.spelling().starts_with("(*") {
                p.bad_token();
            }
            p.bump();
        }
        p.finish(mark, ERROR);
    }
    p.resume();
}

/// Whether a step or a unit starts here, to judge by the layout. An indented definition may be
/// part of a `LET`, and an indented `ASSUME` part of a theorem.
pub(super) fn at_safe_point(p: &Parser) -> bool {
    let token = p.peek(0);
    if token.is_barrier() || !token.starts_line {
        return token.is_barrier();
    }
    match token.kind {
        STEP_NAME => {
            !matches!(p.previous().kind, COMMA | BY_KW | ONLY_KW | USE_KW | HIDE_KW)
                && !matches!(p.nth(1), COMMA | DEF_KW | BANG)
        }
        _ => token.column.wide <= p.unit_column && starts_unit(p),
    }
}
