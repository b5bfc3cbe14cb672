//! Modules and what stands directly in them.

use super::expressions::expr;
use super::lookahead::{at_definition, at_label, fixity, starts_unit};
use super::operands::{Domains, binders};
use super::recovery::{at_safe_point, end_statement, skip_until, statement, unexpected};
use super::references::argument;
use super::{name, proofs};
use crate::Fixity;
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

/// Reads a module, from the dashes before `MODULE`.
pub(crate) fn module(p: &mut Parser) {
    p.node(MODULE, |p| {
        let header = p.peek(0).range.cover(p.peek(1).range);
        p.bump();
        p.bump();
        name(p);
        p.expect(DASHES, "`----` after the module's name");
        p.unit_column = p.peek(0).column.wide;
        if p.failed() {
            skip_until(p, at_safe_point);
        }
        if p.at(EXTENDS_KW) {
            statement(p, |p| keyword_list(p, name, EXTENDS));
        }
        p.nested(units);
        if !p.eat(MODULE_END) {
            p.error_at(header, "missing-module-end", "this module has no closing line of `====`");
            skip_until(p, |_| false);
        }
    });
}

/// Reads up to the end of a module.
pub(crate) fn units(p: &mut Parser) {
    loop {
        match p.current() {
            EOF | MODULE_END => return,
            DASHES if p.nth(1) == MODULE_KW => module(p),
            DASHES => p.bump(),
            _ => unit(p),
        }
    }
}

/// Reads one unit other than a module, and at least one token.
fn unit(p: &mut Parser) {
    p.unit_column = p.peek(0).column.wide;
    match p.current() {
        THEOREM_KW => p.node(THEOREM, theorem),
        STEP_NAME => proofs::stray_steps(p, None),
        _ => {
            statement(p, plain_unit);
        }
    }
}

fn plain_unit(p: &mut Parser) -> SyntaxKind {
    match p.current() {
        CONSTANT_KW => keyword_list(p, declaration, CONSTANTS),
        VARIABLE_KW => keyword_list(p, plain_declaration, VARIABLES),
        RECURSIVE_KW => keyword_list(p, declaration, RECURSIVE),
        INSTANCE_KW => instance(p),
        USE_KW | HIDE_KW => proofs::use_or_hide(p),
        ASSUME_KW | AXIOM_KW => {
            keyword_and_name(p);
            expr(p);
            ASSUMPTION
        }
        LOCAL_KW => {
            p.bump();
            if p.at(INSTANCE_KW) { instance(p) } else { definition(p) }
        }
        kind => {
            match kind {
                EXTENDS_KW => p.error("syntax", "EXTENDS must come first in a module, and once"),
                IDENT => return definition(p),
                UNKNOWN => unexpected(p),
                _ if starts_unit(p) => return definition(p),
                _ => {
                    p.error("syntax", "expected a declaration, a definition or a theorem");
                }
            }
            p.bump();
            ERROR
        }
    }
}

pub(super) fn keyword_list(p: &mut Parser, item: fn(&mut Parser), kind: SyntaxKind) -> SyntaxKind {
    p.bump();
    p.list(item);
    kind
}

fn keyword_and_name(p: &mut Parser) {
    p.bump();
    if p.at(IDENT) && p.nth(1) == DEFINED_AS {
        name(p);
        p.bump();
    }
}

fn theorem(p: &mut Parser) {
    keyword_and_name(p);
    claim(p);
    end_statement(p, true);
    proofs::proof(p, None);
    proofs::stray_steps(p, None);
}

pub(super) fn claim(p: &mut Parser) {
    if !p.at(ASSUME_KW) {
        return expr(p);
    }
    p.node(ASSUME_PROVE, |p| {
        p.bump();
        p.nested(|p| p.list(assumption));
        p.expect(PROVE_KW, "`,` or `PROVE`");
        expr(p);
    });
}

fn assumption(p: &mut Parser) {
    match p.current() {
        NEW_KW | CONSTANT_KW | VARIABLE_KW | STATE_KW | ACTION_KW | TEMPORAL_KW => p.node(NEW, new),
        _ if at_label(p) && p.nth(2) == ASSUME_KW => p.node(LABELED, |p| {
            name(p);
            p.expect(COLON_COLON, "`::`");
            claim(p);
        }),
        _ => claim(p),
    }
}

fn new(p: &mut Parser) {
    p.eat(NEW_KW);
    if p.eat(VARIABLE_KW) {
        return plain_declaration(p);
    }
    let is_constant =
        p.eat(CONSTANT_KW) || !(p.eat(STATE_KW) || p.eat(ACTION_KW) || p.eat(TEMPORAL_KW));
    let takes_domain = is_constant && p.at(IDENT) && p.nth(1) != L_PAREN;
    declaration(p);
    if takes_domain && p.at_operator(r"\in") {
        p.bump();
        expr(p);
    }
}

fn plain_declaration(p: &mut Parser) {
    if p.at(IDENT) { p.node(OP_DECL, name) } else { p.expected("a name") }
}

fn declaration(p: &mut Parser) {
    let underscore = |p: &mut Parser| p.expect(UNDERSCORE, "`_`");
    match p.current() {
        IDENT => p.node(OP_DECL, |p| {
            name(p);
            if p.eat(L_PAREN) {
                p.list(underscore);
                p.expect(R_PAREN, "`,` or `)`");
            }
        }),
        OPERATOR | UNDERSCORE => p.node(OP_DECL, |p| symbol_pattern(p, underscore)),
        _ => p.expected("a name"),
    }
}

/// Reads `op a`, `a op b` or `a op`.
fn symbol_pattern(p: &mut Parser, operand: fn(&mut Parser)) {
    let is_prefix = fixity(p, 0) == Some(Fixity::Prefix);
    if !is_prefix {
        operand(p);
    }
    match p.operator() {
        Some(operator) if is_prefix == (operator.fixity == Fixity::Prefix) => {
            p.node(NAME, Parser::bump);
            if operator.fixity != Fixity::Postfix {
                operand(p);
            }
        }
        _ => p.expected("an infix or postfix operator"),
    }
}

/// Reads the definitions of a `LET` or a `DEFINE`.
pub(super) fn definitions(p: &mut Parser) {
    loop {
        let mark = p.start();
        let kind = if p.at(RECURSIVE_KW) {
            keyword_list(p, declaration, RECURSIVE)
        } else {
            definition(p)
        };
        p.finish(mark, kind);
        if !p.at(RECURSIVE_KW) && !at_definition(p) {
            return;
        }
    }
}

fn definition(p: &mut Parser) -> SyntaxKind {
    let mut kind = OPERATOR_DEF;
    let is_symbol = at_definition(p) && (p.at(OPERATOR) || p.nth(1) == OPERATOR);
    if is_symbol {
        symbol_pattern(p, plain_declaration);
    } else if p.at(IDENT) {
        name(p);
        if p.eat(L_PAREN) {
            p.list(declaration);
            p.expect(R_PAREN, "`,` or `)`");
        } else if p.eat(L_BRACK) {
            kind = FUNCTION_DEF;
            binders(p, Domains::Required);
            p.expect(R_BRACK, "`,` or `]`");
        }
    } else {
        p.expected("a definition");
        return ERROR;
    }
    p.expect(DEFINED_AS, "`==`");
    if kind == OPERATOR_DEF && p.at(INSTANCE_KW) {
        let mark = p.start();
        instance(p);
        p.finish(mark, INSTANCE);
        return INSTANCE_DEF;
    }
    expr(p);
    kind
}

pub(super) fn instance(p: &mut Parser) -> SyntaxKind {
    p.bump();
    name(p);
    if p.eat(WITH_KW) {
        p.list(substitution);
    }
    INSTANCE
}

fn substitution(p: &mut Parser) {
    if !matches!(p.current(), IDENT | OPERATOR) {
        return p.expected("the name of a constant or a variable");
    }
    p.node(SUBSTITUTION, |p| {
        p.node(NAME, Parser::bump);
        p.expect(LEFT_ARROW, "`<-`");
        argument(p);
    });
}
