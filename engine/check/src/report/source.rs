//! Files, places in them, and what is wrong there.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use tlapm_syntax::Severity;
use tlapm_syntax::{ColumnUnit, LineIndex, TextRange, TextSize};

/// The text of a file as it was checked.
#[derive(Debug)]
pub struct Source {
    path: PathBuf,
    text: Text,
}

#[derive(Debug)]
enum Text {
    Analysed(Arc<tlapm_analysis::Source>),
    Plain(String, LineIndex),
}

/// Lines and columns count from 1, columns in characters. The offset is in bytes, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub line: u32,
    pub column: u32,
    pub offset: u32,
}

/// The end is excluded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: Position,
    pub end: Position,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    pub severity: Severity,
    /// A stable name for the kind of problem.
    pub code: &'static str,
    /// Its text is empty if the file cannot be read.
    pub source: Arc<Source>,
    pub span: Span,
    pub message: String,
}

impl Source {
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Arc<Source> {
        let text = text.into();
        let lines = LineIndex::new(&text);
        Arc::new(Source { path: path.into(), text: Text::Plain(text, lines) })
    }

    pub(crate) fn analysed(path: &Path, source: Arc<tlapm_analysis::Source>) -> Arc<Source> {
        Arc::new(Source { path: path.to_owned(), text: Text::Analysed(source) })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn text(&self) -> &str {
        match &self.text {
            Text::Analysed(source) => source.text(),
            Text::Plain(text, _) => text,
        }
    }

    pub fn lines(&self) -> &LineIndex {
        match &self.text {
            Text::Analysed(source) => source.lines(),
            Text::Plain(_, lines) => lines,
        }
    }

    pub fn span(&self, range: TextRange) -> Span {
        Span { start: self.position(range.start()), end: self.position(range.end()) }
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text().get(span.bytes()).unwrap_or_default()
    }

    fn position(&self, offset: TextSize) -> Position {
        let place = self.lines().line_col(offset, ColumnUnit::Chars);
        Position { line: place.line + 1, column: place.column + 1, offset: offset.into() }
    }
}

impl Span {
    pub fn bytes(self) -> Range<usize> {
        self.start.offset as usize..self.end.offset as usize
    }

    pub fn has_line(self, line: u32) -> bool {
        (self.start.line..=self.end.line).contains(&line)
    }
}

impl Diagnostic {
    pub fn new(
        severity: Severity,
        code: &'static str,
        source: &Arc<Source>,
        range: TextRange,
        message: impl Into<String>,
    ) -> Diagnostic {
        let (span, message) = (source.span(range), message.into());
        Diagnostic { severity, code, source: source.clone(), span, message }
    }

    /// An error about a file or folder as a whole.
    pub fn about_file(code: &'static str, path: &Path, message: impl Into<String>) -> Diagnostic {
        let source = Source::new(path, "");
        Diagnostic::new(Severity::Error, code, &source, TextRange::default(), message)
    }
}
