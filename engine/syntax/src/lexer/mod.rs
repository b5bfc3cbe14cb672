//! Cuts a module into its meaningful tokens, each with what the grammar must know of its
//! surroundings, so that the parser never backtracks. Trivia is what lies between them.

mod scan;

pub(crate) use scan::trivia;

use crate::SyntaxKind::{self, *};
use crate::{Operator, TextRange};

#[derive(Clone, Copy)]
pub(crate) struct Token {
    pub(crate) kind: SyntaxKind,
    pub(crate) operator: Option<&'static Operator>,
    pub(crate) range: TextRange,
    pub(crate) column: Column,
    pub(crate) starts_line: bool,
    /// Set on a step name that cannot be a reference to a step.
    pub(crate) starts_step: bool,
    /// For an opening bracket, how many tokens later it closes; 0 if it does not.
    pub(crate) closes_after: u32,
}

/// A column in characters, under two readings of a tab.
#[derive(Clone, Copy, Default)]
pub(crate) struct Column {
    /// With a tab stop every 8 columns, as in SANY. This one decides.
    pub(crate) wide: u32,
    /// With a tab stop every 2 columns. It only shows where the width matters.
    pub(crate) narrow: u32,
}

impl Column {
    /// Moves over the text, and says whether it holds a line break.
    fn advance(&mut self, text: &str) -> bool {
        let line_break = text.bytes().rposition(|byte| byte == b'\n' || byte == b'\r');
        if line_break.is_some() {
            *self = Self::default();
        }
        for &byte in &text.as_bytes()[line_break.map_or(0, |at| at + 1)..] {
            *self = match byte {
                b'\t' => Self { wide: (self.wide | 7) + 1, narrow: (self.narrow | 1) + 1 },
                0x80..0xC0 => continue,
                _ => Self { wide: self.wide + 1, narrow: self.narrow + 1 },
            };
        }
        line_break.is_some()
    }

    pub(crate) fn order_depends_on_tabs(self, other: Self) -> bool {
        self.wide.cmp(&other.wide) != self.narrow.cmp(&other.narrow)
    }
}

/// The offset of the first `---- MODULE`.
pub(crate) fn module_start(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let start = from + text[from..].find("----")?;
        let rest = text[start..].trim_start_matches('-').trim_ascii_start();
        if !rest.is_empty() && scan::token(rest).kind == MODULE_KW {
            return Some(start);
        }
        from = text.len() - rest.len();
    }
}

/// The tokens from `start` to the end of the outermost module or of the text, and then `EOF`.
pub(crate) fn lex(text: &str, start: usize) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::with_capacity((text.len() - start) / 8);
    let mut column = Column::default();
    let mut measured = text[..start].rfind(['\n', '\r']).unwrap_or(0);
    let (mut offset, mut open_modules) = (start, 0);
    loop {
        let previous = tokens.last().copied();
        let after = |kind| previous.filter(|token| token.kind == kind);
        let suffix =
            after(STEP_NAME).and_then(|name| scan::step_suffix(&text[name.range], &text[offset..]));
        let ended = open_modules <= 0 && after(MODULE_END).is_some();
        while !ended && let Some((_, len)) = trivia(&text[offset..]) {
            offset += len;
        }
        let lexeme = match suffix {
            _ if ended || offset == text.len() => {
                scan::Lexeme { kind: EOF, len: 0, operator: None }
            }
            Some(suffix) => suffix,
            None => scan::token(&text[offset..]),
        };
        let starts_line = column.advance(&text[measured..offset]);
        tokens.push(Token {
            kind: lexeme.kind,
            operator: lexeme.operator,
            range: TextRange::at((offset as u32).into(), (lexeme.len as u32).into()),
            column,
            starts_line,
            starts_step: false,
            closes_after: 0,
        });
        (measured, offset) = (offset, offset + lexeme.len);
        match lexeme.kind {
            MODULE_KW if after(DASHES).is_some() => open_modules += 1,
            MODULE_END => open_modules -= 1,
            EOF => break,
            _ => {}
        }
    }
    classify_in_context(text, &mut tokens);
    match_brackets(&mut tokens);
    tokens
}

fn classify_in_context(text: &str, tokens: &mut [Token]) {
    for index in 0..tokens.len() - 1 {
        let (token, next) = (tokens[index], tokens[index + 1]);
        if token.kind == STEP_NAME {
            tokens[index].starts_step = text[token.range].ends_with('>')
                || next.kind == DOT
                || token.starts_line && !next.starts_line && cannot_follow_reference(next.kind);
        } else if text[token.range].starts_with(|first: char| first.is_ascii_uppercase())
            && (token.kind.is_keyword() || token.kind == OPERATOR)
            && is_field_name(&tokens[..index], token, next)
        {
            tokens[index] = Token { kind: IDENT, operator: None, ..token };
        }
    }
}

fn cannot_follow_reference(kind: SyntaxKind) -> bool {
    matches!(kind, IDENT | NUMERAL | FORALL | EXISTS | ASSUME_KW | SUFFICES_KW | CASE_KW | QED_KW)
        || matches!(kind, PICK_KW | TAKE_KW | HAVE_KW | WITNESS_KW | DEFINE_KW | USE_KW | HIDE_KW)
}

/// A reserved word may name a field: `[STATE |-> 1].STATE`.
fn is_field_name(before: &[Token], word: Token, next: Token) -> bool {
    match before {
        [.., record, dot] if dot.kind == DOT => {
            record.kind != STEP_NAME && dot.range.end() == word.range.start()
        }
        [.., last] => matches!((last.kind, next.kind), (L_BRACK | COMMA, MAPS_TO | COLON)),
        [] => false,
    }
}

impl Token {
    /// Whether the token ends any expression, however broken.
    pub(crate) fn is_barrier(&self) -> bool {
        self.starts_step || matches!(self.kind, THEOREM_KW | AXIOM_KW | DASHES | MODULE_END | EOF)
    }
}

fn match_brackets(tokens: &mut [Token]) {
    let mut open: Vec<usize> = Vec::new();
    for index in 0..tokens.len() {
        let opener = match tokens[index].kind {
            // `A!<<` and `A!>>` select an operand.
            L_ANGLE | R_ANGLE if index > 0 && tokens[index - 1].kind == BANG => continue,
            L_PAREN | L_BRACK | L_BRACE | L_ANGLE => {
                open.push(index);
                continue;
            }
            R_PAREN => L_PAREN,
            R_BRACK | R_BRACK_SUB => L_BRACK,
            R_BRACE => L_BRACE,
            R_ANGLE | R_ANGLE_SUB => L_ANGLE,
            _ => {
                if tokens[index].is_barrier() {
                    open.clear();
                }
                continue;
            }
        };
        if let Some(start) = open.pop_if(|start| tokens[*start].kind == opener) {
            tokens[start].closes_after = (index - start) as u32;
        }
    }
}
