//! Operators, grouped by their precedence ranges, and bulleted lists.

use super::lookahead::{at_label, directly_inside};
use super::name;
use super::operands::operand;
use super::references::{arguments, reference};
use crate::SyntaxKind::*;
use crate::parser::Parser;
use crate::{Fixity, Operator};

type Op = &'static Operator;

pub(super) fn expr(p: &mut Parser) {
    expr_after(p, None);
}

/// Reads as much as binds more tightly than `left`, and gives the infix or postfix operator at
/// the top of it, if there is one.
fn expr_after(p: &mut Parser, left: Option<Op>) -> Option<Op> {
    p.nested(|p| operators(p, left))?
}

fn operators(p: &mut Parser, left: Option<Op>) -> Option<Op> {
    let mark = p.start();
    first_operand(p, left);
    let mut top = None;
    loop {
        let kind = match (p.current(), p.operator()) {
            (L_BRACK, _) => {
                arguments(p, R_BRACK, expr);
                APPLY
            }
            (DOT, _) => {
                p.bump();
                name(p);
                FIELD_ACCESS
            }
            (_, Some(right)) if right.fixity != Fixity::Prefix && takes_operand(p, left, right) => {
                top = Some(right);
                right_side(p, right)
            }
            _ => return top,
        };
        p.finish(mark, kind);
        p.limit_chain();
    }
}

/// Whether the operand between two operators belongs to the right one.
fn takes_operand(p: &mut Parser, left: Option<Op>, right: Op) -> bool {
    let Some(left) = left.filter(|left| left.high >= right.low) else { return true };
    if left.low <= right.high && !(left.chains && left == right) {
        let (first, second) = (left.name, right.name);
        let message =
            format!("neither `{first}` nor `{second}` binds more tightly; add parentheses");
        p.error("precedence-conflict", message);
    }
    false
}

fn right_side(p: &mut Parser, operator: Op) -> crate::SyntaxKind {
    p.bump();
    if operator.fixity == Fixity::Postfix {
        return POSTFIX;
    }
    expr_after(p, Some(operator));
    if operator.name != r"\X" {
        return INFIX;
    }
    while p.operator() == Some(operator) {
        p.bump();
        expr_after(p, Some(operator));
    }
    PRODUCT
}

fn first_operand(p: &mut Parser, left: Option<Op>) {
    let Some(operator) = p.operator() else {
        return if at_label(p) { labeled(p, left) } else { operand(p) };
    };
    let is_applied = p.nth(1) == L_PAREN;
    match operator.name {
        _ if at_bullet(p) => junction(p, operator),
        "-" if is_applied && has_two_arguments(p) => reference(p),
        "-" => prefix(p, Operator::find("-.")),
        "-." if is_applied => reference(p),
        _ if operator.fixity == Fixity::Prefix => prefix(p, Some(operator)),
        _ if is_applied || p.nth(1) == BANG => reference(p),
        _ => p.expected("an expression"),
    }
}

/// Tells `-(a, b)` from `-(a)`, whose only free commas follow a quantifier or a `LET`.
fn has_two_arguments(p: &Parser) -> bool {
    let owns_commas = |kind| super::lookahead::starts_binding(kind) || kind == LET_KW;
    directly_inside(p, 1).take_while(|&kind| !owns_commas(kind)).any(|kind| kind == COMMA)
}

fn prefix(p: &mut Parser, operator: Option<Op>) {
    p.node(PREFIX, |p| {
        p.bump();
        expr_after(p, operator);
    });
}

/// Whether the next token, hidden or not, can be a bullet. `\land` and `\lor` cannot.
pub(super) fn at_bullet(p: &Parser) -> bool {
    matches!(p.spelling(), r"/\" | r"\/" | "∧" | "∨")
}

fn junction(p: &mut Parser, bullet: Op) {
    let column = p.peek(0).column.wide;
    p.node(JUNCTION, |p| {
        while p.operator() == Some(bullet) && at_bullet(p) && p.peek(0).column.wide == column {
            p.under_bullet(expr);
        }
    });
}

/// A label takes all that follows it, and must not change the grouping by doing so.
fn labeled(p: &mut Parser, left: Option<Op>) {
    let label = p.peek(0).range;
    p.node(LABELED, |p| {
        name(p);
        if p.eat(L_PAREN) {
            p.list(name);
            p.expect(R_PAREN, "`,` or `)`");
        }
        p.expect(COLON_COLON, "`::`");
        let top = expr_after(p, None);
        if left.zip(top).is_some_and(|(left, top)| left.high >= top.low) {
            let message = "the expression would be grouped differently without this label; \
                add parentheses";
            p.error_at(label, "label-precedence", message);
        }
    });
}
