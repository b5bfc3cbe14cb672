//! Lossless, error-tolerant parser for TLA+. It knows nothing of what names mean.
//!
//! [`SyntaxKind`] describes the tree, and [`ast`] reads it.

pub mod ast;
mod builder;
mod encoding;
mod grammar;
mod kind;
mod lexer;
mod line_index;
mod operator;
mod parser;
mod reparse;

pub use encoding::{DecodeError, MAX_FILE_BYTES, decode};
pub use kind::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken, Tla};
pub use line_index::{ColumnUnit, LineCol, LineIndex};
pub use operator::{Fixity, Operator};
pub use reparse::{Subtree, common_prefix};
pub use rowan::{GreenNode, NodeOrToken, TextRange, TextSize, WalkEvent};

/// How deeply expressions, proofs and modules may nest, taken together.
pub const MAX_NESTING: usize = 1000;

/// How tall a chain such as `a + b + c` may make an expression. No tree is deeper than this and
/// four times [`MAX_NESTING`].
pub const MAX_CHAIN: usize = 4000;

/// A stack on which the deepest tree can be built, compared and dropped, optimised or not.
pub const STACK_BYTES: usize = 16 << 20;

/// Parses the first module of a text, which [`decode`] keeps small enough for 32-bit offsets.
pub fn parse(text: &str) -> Parse {
    let outside = |text: &str| {
        (!text.is_empty()).then(|| rowan::GreenToken::new(SyntaxKind::TEXT.into(), text).into())
    };
    let start = lexer::module_start(text).unwrap_or(text.len());
    let mut parser = parser::Parser::new(text, start);
    if start < text.len() {
        grammar::module(&mut parser);
    } else {
        let message = "no module found; one starts with a line like `---- MODULE Name ----`";
        parser.error_at(TextRange::default(), "missing-module", message);
    }
    // Trivia before the end of a module that is cut short.
    parser.start();
    let (inside, problems) = parser.into_parts();
    let end = start + inside.iter().map(|it| usize::from(it.text_len())).sum::<usize>();
    let children: Vec<_> =
        outside(&text[..start]).into_iter().chain(inside).chain(outside(&text[end..])).collect();
    Parse { green: GreenNode::new(SyntaxKind::FILE.into(), children), problems }
}

/// A tree, whose text is exactly the input, and what is wrong with it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    green: GreenNode,
    problems: Vec<Problem>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub severity: Severity,
    /// A stable name for the kind of problem, such as `missing-qed`.
    pub code: &'static str,
    pub range: TextRange,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

impl Parse {
    pub fn green(&self) -> &GreenNode {
        &self.green
    }

    /// The `FILE` node.
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    /// The outermost `MODULE`.
    pub fn module(&self) -> Option<SyntaxNode> {
        ast::child(&self.syntax(), SyntaxKind::MODULE)
    }

    /// The errors and warnings, in the order of the text.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(|problem| problem.severity == Severity::Error)
    }
}
