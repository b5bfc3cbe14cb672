//! Names, with their arguments and `!` selectors.

use super::expressions::{at_bullet, expr};
use super::lookahead::{kind_past_brackets, starts_definition, starts_expression};
use super::name;
use crate::Fixity;
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

pub(super) fn reference(p: &mut Parser) {
    segments(p, |_| true);
}

/// The `v` of `WF_v(A)`, which must leave the last parentheses for the action.
pub(super) fn fairness_subscript(p: &mut Parser) {
    segments(p, |p| matches!(kind_past_brackets(p, 0), BANG | L_PAREN));
}

fn segments(p: &mut Parser, owns_parentheses: fn(&Parser) -> bool) {
    if !matches!(p.current(), IDENT | OPERATOR | STEP_NAME) || p.peek(0).starts_step {
        return p.expected("a name");
    }
    let segment = |p: &mut Parser| {
        let first = p.current();
        if first != L_PAREN {
            p.bump();
        }
        let is_applied = matches!(first, IDENT | OPERATOR) && p.at(L_PAREN) && owns_parentheses(p);
        if first == L_PAREN || is_applied {
            arguments(p, R_PAREN, argument);
        }
    };
    p.node(REF, |p| {
        p.node(SEGMENT, segment);
        while p.eat(BANG) {
            match p.current() {
                NUMERAL if !p.spelling().bytes().all(|byte| byte.is_ascii_digit()) => {
                    p.expected("the position of an operand");
                }
                IDENT | OPERATOR | NUMERAL | L_ANGLE | R_ANGLE | COLON | AT | L_PAREN => {
                    p.node(SEGMENT, segment);
                }
                _ => p.expected("a name or a selector after `!`"),
            }
        }
    });
}

/// Reads a list from its opening bracket to `closer`.
pub(super) fn arguments(p: &mut Parser, closer: SyntaxKind, item: fn(&mut Parser)) {
    p.node(ARGS, |p| {
        p.bump();
        p.list(item);
        p.expect(closer, if closer == R_PAREN { "`,` or `)`" } else { "`,` or `]`" });
    });
}

/// An expression, or an operator: a `LAMBDA`, or a symbol on its own.
pub(super) fn argument(p: &mut Parser) {
    if p.at(LAMBDA_KW) {
        p.node(LAMBDA, |p| {
            p.bump();
            p.list(name);
            p.expect(COLON, "`,` or `:`");
            expr(p);
        });
    } else if at_bare_symbol(p) {
        reference(p);
    } else {
        expr(p);
    }
}

fn at_bare_symbol(p: &Parser) -> bool {
    let Some(operator) = p.operator() else { return false };
    if operator.fixity == Fixity::Prefix || operator.name == "-" || at_bullet(p) {
        !starts_expression(p.nth(1)) || starts_definition(p, 1)
    } else {
        !matches!(p.nth(1), L_PAREN | BANG)
    }
}
