//! Decisions that need more than the next token.

use crate::Fixity;
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

/// The place of the token that follows the brackets opened at `ahead`, if they close.
pub(super) fn past_brackets(p: &Parser, ahead: usize) -> Option<usize> {
    let length = p.peek(ahead).closes_after as usize;
    (length > 0).then_some(ahead + length + 1)
}

pub(super) fn kind_past_brackets(p: &Parser, ahead: usize) -> SyntaxKind {
    past_brackets(p, ahead).map_or(EOF, |place| p.nth(place))
}

/// The tokens inside the bracket opened at `ahead` and outside any other. Jumping over the
/// inner brackets keeps the parser linear.
pub(super) fn directly_inside(p: &Parser, ahead: usize) -> impl Iterator<Item = SyntaxKind> {
    let mut place = ahead + 1;
    std::iter::from_fn(move || {
        let token = p.peek(place);
        place = match token.kind {
            BANG if matches!(p.nth(place + 1), COLON | L_ANGLE | R_ANGLE) => place + 2,
            L_PAREN | L_BRACK | L_BRACE | L_ANGLE => past_brackets(p, place)?,
            R_PAREN | R_BRACK | R_BRACK_SUB | R_BRACE | R_ANGLE | R_ANGLE_SUB => return None,
            _ if token.is_barrier() => return None,
            _ => place + 1,
        };
        Some(token.kind)
    })
}

pub(super) fn fixity(p: &Parser, ahead: usize) -> Option<Fixity> {
    p.peek(ahead).operator.map(|operator| operator.fixity)
}

/// Whether the left side of a definition, and its `==`, start at `ahead`.
pub(super) fn starts_definition(p: &Parser, ahead: usize) -> bool {
    let is_last_name = |place| p.nth(place) == IDENT && p.nth(place + 1) == DEFINED_AS;
    match (p.nth(ahead), p.nth(ahead + 1)) {
        (IDENT, DEFINED_AS) => true,
        (IDENT, L_PAREN | L_BRACK) => kind_past_brackets(p, ahead + 1) == DEFINED_AS,
        (IDENT, OPERATOR) => match fixity(p, ahead + 1) {
            Some(Fixity::Infix) => is_last_name(ahead + 2),
            Some(Fixity::Postfix) => p.nth(ahead + 2) == DEFINED_AS,
            _ => false,
        },
        (OPERATOR, _) => fixity(p, ahead) == Some(Fixity::Prefix) && is_last_name(ahead + 1),
        _ => false,
    }
}

pub(super) fn at_definition(p: &Parser) -> bool {
    !p.at(EOF) && starts_definition(p, 0)
}

pub(super) fn starts_unit(p: &Parser) -> bool {
    matches!(p.nth(0), CONSTANT_KW | VARIABLE_KW | RECURSIVE_KW | LOCAL_KW | INSTANCE_KW)
        || matches!(p.nth(0), ASSUME_KW | AXIOM_KW | THEOREM_KW | USE_KW | HIDE_KW | EXTENDS_KW)
        || starts_definition(p, 0)
}

pub(super) fn starts_proof(kind: SyntaxKind) -> bool {
    matches!(kind, PROOF_KW | BY_KW | OBVIOUS_KW | OMITTED_KW)
}

pub(super) fn starts_expression(kind: SyntaxKind) -> bool {
    matches!(kind, IDENT | NUMERAL | STRING_LITERAL | OPERATOR | AT | WEAK_FAIR | STRONG_FAIR)
        || matches!(kind, L_PAREN | L_BRACK | L_BRACE | L_ANGLE | IF_KW | CASE_KW | LET_KW)
        || starts_binding(kind)
}

/// Whether the token starts a form that owns the next free `:`.
pub(super) fn starts_binding(kind: SyntaxKind) -> bool {
    matches!(kind, FORALL | EXISTS | TEMPORAL_FORALL | TEMPORAL_EXISTS | CHOOSE_KW | LAMBDA_KW)
}

pub(super) fn at_label(p: &Parser) -> bool {
    let after = if p.nth(1) == L_PAREN { kind_past_brackets(p, 1) } else { p.nth(1) };
    p.at(IDENT) && after == COLON_COLON
}
