//! The cursor that the grammar drives.
//!
//! Two things hide the next token, so that it reads as `EOF` and every rule unwinds: standing no
//! further right than the bullet of the list item being read, and an error. An error stays in
//! force until the statement around it resumes, so each statement reports one at most.

use crate::SyntaxKind::{self, *};
use crate::builder::{Builder, GreenElement, Mark};
use crate::lexer::{self, Column, Token};
use crate::{MAX_CHAIN, MAX_NESTING, Operator, Problem, Severity, TextRange};

pub(crate) struct Parser<'text> {
    text: &'text str,
    tokens: Vec<Token>,
    position: usize,
    /// How much of the text is in the tree.
    built: usize,
    builder: Builder<'text>,
    problems: Vec<Problem>,
    state: State,
    /// The bullets of the lists being read, the innermost last.
    bullets: Vec<Column>,
    pub(crate) nesting: usize,
    /// The column of the unit being read.
    pub(crate) unit_column: u32,
    /// How many of the proofs being read have yet to reach their QED.
    pub(crate) open_proofs: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Reading,
    Failed,
    /// Nothing more can be understood, so nothing more is reported.
    Abandoned,
}

impl<'text> Parser<'text> {
    pub(crate) fn new(text: &'text str, start: usize) -> Self {
        Self {
            text,
            tokens: lexer::lex(text, start),
            position: 0,
            built: start,
            builder: Builder::default(),
            problems: Vec::new(),
            state: State::Reading,
            bullets: Vec::new(),
            nesting: 0,
            unit_column: 0,
            open_proofs: 0,
        }
    }

    /// What was built, and the problems in the order of the text.
    pub(crate) fn into_parts(mut self) -> (Vec<GreenElement>, Vec<Problem>) {
        self.problems.sort_by_key(|problem| problem.range.start());
        (self.builder.finish(), self.problems)
    }

    /// The token `ahead` places on, hidden or not.
    pub(crate) fn peek(&self, ahead: usize) -> &Token {
        &self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    pub(crate) fn nth(&self, ahead: usize) -> SyntaxKind {
        self.peek(ahead).kind
    }

    pub(crate) fn previous(&self) -> &Token {
        &self.tokens[self.position.saturating_sub(1)]
    }

    pub(crate) fn spelling(&self) -> &'text str {
        &self.text[self.peek(0).range]
    }

    pub(crate) fn current(&self) -> SyntaxKind {
        if self.failed() || self.is_outdented() { EOF } else { self.nth(0) }
    }

    fn is_outdented(&self) -> bool {
        self.bullets.last().is_some_and(|bullet| self.peek(0).column.wide <= bullet.wide)
    }

    pub(crate) fn at(&self, kind: SyntaxKind) -> bool {
        self.current() == kind
    }

    pub(crate) fn operator(&self) -> Option<&'static Operator> {
        self.peek(0).operator.filter(|_| self.at(OPERATOR))
    }

    pub(crate) fn at_operator(&self, name: &str) -> bool {
        self.operator().is_some_and(|operator| operator.name == name)
    }

    /// Adds the next token to the tree, hidden or not.
    pub(crate) fn bump(&mut self) {
        let token = *self.peek(0);
        assert!(token.kind != EOF, "the grammar looks at a token before it takes it");
        self.add_trivia();
        self.builder.token(token.kind, &self.text[token.range]);
        self.built = token.range.end().into();
        self.position += 1;
        if self.nth(0) == OPERATOR && self.depends_on_tabs() {
            let message = "which bulleted list this belongs to depends on the width of a tab, \
                taken here as 8 columns; indent with spaces";
            self.report(Severity::Warning, "ambiguous-tabs", self.peek(0).range, message.into());
        }
    }

    fn depends_on_tabs(&self) -> bool {
        let Token { column, starts_line, .. } = *self.peek(0);
        starts_line && self.bullets.iter().any(|&bullet| column.order_depends_on_tabs(bullet))
    }

    fn add_trivia(&mut self) {
        let end = usize::from(self.peek(0).range.start());
        while let Some((kind, len)) = lexer::trivia(&self.text[self.built..end]) {
            self.builder.token(kind, &self.text[self.built..self.built + len]);
            self.built += len;
        }
    }

    pub(crate) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub(crate) fn expect(&mut self, kind: SyntaxKind, what: &str) {
        if !self.eat(kind) {
            self.expected(what);
        }
    }

    /// Starts a node at the next token.
    pub(crate) fn start(&mut self) -> Mark {
        if !self.failed() {
            self.add_trivia();
        }
        self.builder.mark()
    }

    pub(crate) fn finish(&mut self, mark: Mark, kind: SyntaxKind) {
        self.builder.node(mark, kind);
    }

    pub(crate) fn node(&mut self, kind: SyntaxKind, contents: impl FnOnce(&mut Self)) {
        let mark = self.start();
        contents(self);
        self.finish(mark, kind);
    }

    /// One or more items with commas between them.
    pub(crate) fn list(&mut self, mut item: impl FnMut(&mut Self)) {
        item(self);
        while self.eat(COMMA) {
            item(self);
        }
    }

    /// Reads the item that follows the bullet at the cursor.
    pub(crate) fn under_bullet(&mut self, item: impl FnOnce(&mut Self)) {
        self.bullets.push(self.peek(0).column);
        self.bump();
        item(self);
        self.bullets.pop();
    }

    /// Every recursive rule goes through here, which bounds the stack.
    pub(crate) fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.nesting >= MAX_NESTING {
            self.error("too-deep", format!("the nesting here passes the limit of {MAX_NESTING}"));
            self.state = State::Abandoned;
            return None;
        }
        self.nesting += 1;
        let result = rule(self);
        self.nesting -= 1;
        Some(result)
    }

    /// A chain of operators deepens the tree with no recursion here, but with some in its readers.
    pub(crate) fn limit_chain(&mut self) {
        if self.builder.last_height() > MAX_CHAIN {
            let message = format!("this chain of operators passes the limit of {MAX_CHAIN}");
            self.error("too-deep", message);
        }
    }

    pub(crate) fn failed(&self) -> bool {
        self.state != State::Reading
    }

    pub(crate) fn abandoned(&self) -> bool {
        self.state == State::Abandoned
    }

    pub(crate) fn resume(&mut self) {
        if self.state == State::Failed {
            self.state = State::Reading;
        }
    }

    pub(crate) fn error(&mut self, code: &'static str, message: impl Into<String>) {
        self.error_at(self.peek(0).range, code, message);
    }

    /// Leaves an empty `ERROR` node, and reports the error unless one is in force.
    pub(crate) fn error_at(
        &mut self,
        range: TextRange,
        code: &'static str,
        message: impl Into<String>,
    ) {
        self.finish(self.builder.mark(), ERROR);
        if !self.failed() {
            self.report(Severity::Error, code, range, message.into());
            self.state = State::Failed;
        }
    }

    fn report(&mut self, severity: Severity, code: &'static str, range: TextRange, text: String) {
        self.problems.push(Problem { severity, code, range, message: text });
    }

    /// Fails because the next token is not `what`.
    pub(crate) fn expected(&mut self, what: &str) {
        if self.failed() {
            return;
        }
        let token = *self.peek(0);
        let found = match token.kind {
            EOF => "the end of the file".to_owned(),
            _ => format!("`{}`", &self.spelling()[..self.spelling().floor_char_boundary(40)]),
        };
        let message = format!("expected {what}, found {found}");
        let in_next_statement = token.is_barrier() || token.column.wide <= self.unit_column;
        if token.kind == UNKNOWN {
            self.bad_token();
        } else if in_next_statement && (token.starts_line || token.kind == EOF) {
            // What is missing belongs to the line before, not to the innocent one that follows.
            self.error_at(self.previous().range, "syntax", message);
        } else if self.is_outdented() {
            let tabs = if self.depends_on_tabs() { " (a tab counts as 8 columns)" } else { "" };
            let reason = "which ends the list item as it is not to the right of its bullet";
            self.error("bullet-indentation", format!("{message}, {reason}{tabs}"));
        } else {
            self.error("syntax", message);
        }
    }

    /// Fails at an `UNKNOWN` token.
    pub(crate) fn bad_token(&mut self) {
        let spelling = self.spelling();
        if spelling.starts_with("(*") {
            let opening = TextRange::at(self.peek(0).range.start(), 2.into());
            self.resume();
            self.error_at(opening, "unclosed-comment", "this comment has no closing `*)`");
            self.state = State::Abandoned;
        } else if spelling.starts_with('"') {
            self.error("unclosed-string", "this string has no closing `\"` on its line");
        } else {
            let shown = spelling.escape_debug();
            self.error("bad-character", format!("the character `{shown}` is not part of TLA+"));
        }
    }
}
