//! Lossless, error-tolerant parser for TLA+. It knows nothing of what names mean.
//!
//! [`SyntaxKind`] describes the tree, and [`ast`] reads it.

pub mod ast;
mod encoding;
mod kind;
mod line_index;
mod operator;

pub use encoding::{DecodeError, MAX_FILE_BYTES, decode};
pub use kind::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken, Tla};
pub use line_index::{ColumnUnit, LineCol, LineIndex};
pub use operator::{Fixity, Operator};
pub use rowan::{GreenNode, NodeOrToken, TextRange, TextSize, WalkEvent};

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
