//! Expressions in brackets of the four kinds.

use super::expressions::expr;
use super::lookahead::{directly_inside, past_brackets, starts_binding};
use super::name;
use super::operands::{Domains, binders, operand, single_binder};
use super::references::arguments;
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

pub(super) fn parentheses(p: &mut Parser) {
    p.bump();
    expr(p);
    p.expect(R_PAREN, "`)`");
}

/// What follows `]_`, `>>_` or `WF_`.
pub(super) fn subscript(p: &mut Parser) {
    if matches!(p.current(), IDENT | L_PAREN | L_ANGLE | L_BRACE | L_BRACK) {
        p.nested(operand);
    } else {
        p.expected("a subscript: a name, a tuple, or an expression in parentheses");
    }
}

pub(super) fn angles(p: &mut Parser) {
    let mark = p.start();
    p.bump();
    let mut items = 0;
    if !p.at(R_ANGLE) {
        p.list(|p| {
            items += 1;
            expr(p);
        });
    }
    if items == 1 && p.eat(R_ANGLE_SUB) {
        subscript(p);
        return p.finish(mark, ANGLE_ACTION);
    }
    p.expect(R_ANGLE, "`,` or `>>`");
    p.finish(mark, TUPLE);
}

pub(super) fn braces(p: &mut Parser) {
    let mark = p.start();
    let is_filter = at_set_filter(p);
    p.bump();
    let mut kind = SET;
    if is_filter {
        kind = SET_FILTER;
        single_binder(p);
        p.expect(COLON, "`:`");
        expr(p);
    } else if !p.at(R_BRACE) {
        expr(p);
        if p.eat(COLON) {
            kind = SET_MAP;
            binders(p, Domains::Required);
        } else if p.eat(COMMA) {
            p.list(expr);
        }
    }
    p.expect(R_BRACE, if is_filter { "`}`" } else { "`,` or `}`" });
    p.finish(mark, kind);
}

/// `{x \in S : P}` is a filter, whatever `P` is, while `{x \in S}` holds one formula.
fn at_set_filter(p: &Parser) -> bool {
    let is_names = |end| (2..end - 1).all(|place| matches!(p.nth(place), IDENT | COMMA));
    let past_names = match p.nth(1) {
        IDENT => Some(2),
        L_ANGLE => past_brackets(p, 1).filter(|&end| is_names(end)),
        _ => None,
    };
    let operator = past_names.and_then(|place| p.peek(place).operator);
    let mut owed_colons = 0;
    operator.is_some_and(|operator| operator.name == r"\in")
        && directly_inside(p, 0).any(|kind| {
            owed_colons += i32::from(starts_binding(kind)) - i32::from(kind == COLON);
            owed_colons < 0
        })
}

pub(super) fn square_brackets(p: &mut Parser) {
    let mark = p.start();
    let second = if p.nth(1) == IDENT { p.nth(2) } else { EOF };
    let is_function = second != MAPS_TO && directly_inside(p, 0).any(|kind| kind == MAPS_TO);
    p.bump();
    let kind = match second {
        MAPS_TO => fields(p, MAPS_TO, "`|->`", RECORD),
        COLON => fields(p, COLON, "`:`", RECORD_SET),
        _ if is_function => {
            binders(p, Domains::Required);
            p.expect(MAPS_TO, "`|->`");
            expr(p);
            FUNCTION
        }
        _ => after_first_expression(p),
    };
    if kind != BOX_ACTION {
        p.expect(R_BRACK, "`]`");
    }
    p.finish(mark, kind);
}

fn after_first_expression(p: &mut Parser) -> SyntaxKind {
    expr(p);
    if p.eat(ARROW) {
        expr(p);
        FUNCTION_SET
    } else if p.eat(EXCEPT_KW) {
        p.list(|p| p.node(UPDATE, update));
        EXCEPT
    } else {
        p.expect(R_BRACK_SUB, "`->`, `|->`, `EXCEPT` or `]_`");
        subscript(p);
        BOX_ACTION
    }
}

fn fields(p: &mut Parser, separator: SyntaxKind, shown: &str, kind: SyntaxKind) -> SyntaxKind {
    p.list(|p| {
        p.node(FIELD, |p| {
            name(p);
            p.expect(separator, shown);
            expr(p);
        });
    });
    kind
}

fn update(p: &mut Parser) {
    p.expect(BANG, "`!`");
    if !matches!(p.current(), DOT | L_BRACK) {
        p.expected("`.` or `[`");
    }
    loop {
        if p.eat(DOT) {
            name(p);
        } else if p.at(L_BRACK) {
            arguments(p, R_BRACK, expr);
        } else {
            break;
        }
    }
    if p.at_operator("=") {
        p.bump()
    } else {
        p.expected("`=`")
    }
    expr(p);
}
