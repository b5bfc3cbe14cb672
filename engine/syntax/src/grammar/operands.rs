//! Expressions that start with a name, a literal or a keyword.

use super::brackets::{angles, braces, parentheses, square_brackets, subscript};
use super::expressions::expr;
use super::lookahead::at_definition;
use super::name;
use super::references::{fairness_subscript, reference};
use super::units::definitions;
use crate::SyntaxKind::*;
use crate::parser::Parser;

pub(super) fn operand(p: &mut Parser) {
    // An operand that is missing must not take the start of the next definition or step.
    if p.peek(0).starts_step || p.peek(0).starts_line && at_definition(p) {
        return p.expected("an expression");
    }
    match p.current() {
        IDENT | STEP_NAME => reference(p),
        NUMERAL => p.node(NUMBER, Parser::bump),
        STRING_LITERAL => p.node(STRING, Parser::bump),
        AT => p.node(AT_EXPR, Parser::bump),
        L_PAREN => p.node(PAREN, parentheses),
        L_BRACE => braces(p),
        L_BRACK => square_brackets(p),
        L_ANGLE => angles(p),
        FORALL | EXISTS => p.node(QUANTIFIER, |p| binding(p, |p| binders(p, Domains::AllOrNone))),
        TEMPORAL_FORALL | TEMPORAL_EXISTS => {
            p.node(QUANTIFIER, |p| binding(p, |p| p.node(BINDER, |p| p.list(name))));
        }
        CHOOSE_KW => p.node(CHOOSE, |p| binding(p, single_binder)),
        IF_KW => p.node(IF, if_then_else),
        CASE_KW => p.node(CASE, case),
        LET_KW => p.node(LET, let_in),
        WEAK_FAIR | STRONG_FAIR => p.node(FAIRNESS, fairness),
        LAMBDA_KW => p.error("syntax", "a LAMBDA may stand only as an argument or after `<-`"),
        _ => p.expected("an expression"),
    }
}

fn binding(p: &mut Parser, bound: fn(&mut Parser)) {
    p.bump();
    bound(p);
    p.expect(COLON, "`:`");
    expr(p);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Domains {
    Required,
    AllOrNone,
}

pub(super) fn binders(p: &mut Parser, mut domains: Domains) {
    p.list(|p| {
        p.node(BINDER, |p| {
            let is_tuple = tuple_of_names(p);
            if !is_tuple {
                p.list(name);
            }
            if !domain(p) && (is_tuple || domains == Domains::Required) {
                p.expected(r"`\in`");
            }
        });
        domains = Domains::Required;
    });
}

/// One name or one tuple, with or without a domain.
pub(super) fn single_binder(p: &mut Parser) {
    p.node(BINDER, |p| {
        if !tuple_of_names(p) {
            name(p);
        }
        domain(p);
    });
}

fn tuple_of_names(p: &mut Parser) -> bool {
    let found = p.eat(L_ANGLE);
    if found {
        p.list(name);
        p.expect(R_ANGLE, "`,` or `>>`");
    }
    found
}

fn domain(p: &mut Parser) -> bool {
    let found = p.at_operator(r"\in");
    if found {
        p.bump();
        expr(p);
    }
    found
}

fn if_then_else(p: &mut Parser) {
    p.bump();
    expr(p);
    p.expect(THEN_KW, "`THEN`");
    expr(p);
    p.expect(ELSE_KW, "`ELSE`");
    expr(p);
}

fn case(p: &mut Parser) {
    let mut is_first = true;
    while is_first || p.at_operator("[]") {
        p.bump();
        let is_other = !is_first && p.at(OTHER_KW);
        p.node(CASE_ARM, |p| {
            if is_other {
                p.bump()
            } else {
                expr(p)
            }
            p.expect(ARROW, "`->`");
            expr(p);
        });
        if is_other {
            return;
        }
        is_first = false;
    }
}

fn let_in(p: &mut Parser) {
    p.bump();
    definitions(p);
    p.expect(IN_KW, "`IN`");
    expr(p);
}

fn fairness(p: &mut Parser) {
    p.bump();
    if p.at(IDENT) {
        fairness_subscript(p)
    } else {
        subscript(p)
    }
    if p.at(L_PAREN) { parentheses(p) } else { p.expected("`(` and an action") }
}
