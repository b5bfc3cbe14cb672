//! Between the protocol's URIs and UTF-16 positions, and paths and byte offsets.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{Position, Range, TextDocumentContentChangeEvent as Change, Uri};
use tlapm_analysis::Source;
use tlapm_check::report::Span;
use tlapm_syntax::{ColumnUnit, LineCol, LineIndex, SyntaxNode, SyntaxToken, TextRange, TextSize};
use url::Url;

/// One version of a file.
#[derive(Clone)]
pub(super) struct Text(pub(super) Arc<Source>);

impl Text {
    pub(super) fn root(&self) -> SyntaxNode {
        self.0.parse().syntax()
    }

    pub(super) fn slice(&self, range: TextRange) -> &str {
        &self.0.text()[range]
    }

    pub(super) fn offset(&self, position: Position) -> TextSize {
        offset(self.0.lines(), position)
    }

    pub(super) fn position(&self, offset: TextSize) -> Position {
        let LineCol { line, column } = self.0.lines().line_col(offset, ColumnUnit::Utf16);
        Position { line, character: column }
    }

    pub(super) fn range(&self, range: TextRange) -> Range {
        Range { start: self.position(range.start()), end: self.position(range.end()) }
    }

    pub(super) fn span(&self, span: Span) -> Range {
        self.range(TextRange::new(span.start.offset.into(), span.end.offset.into()))
    }

    /// The tokens at a position: the one that follows it, then the one that it ends.
    pub(super) fn tokens_at(&self, position: Position) -> impl Iterator<Item = SyntaxToken> {
        let (root, offset) = (self.root(), self.offset(position));
        let sides = [Some(offset), offset.checked_sub(1.into())];
        let bytes = sides.into_iter().flatten().map(|start| TextRange::at(start, 1.into()));
        bytes.filter_map(move |byte| token_holding(&root, byte))
    }

    /// The text after an editor's changes, each of which counts from the result of the last.
    pub(super) fn changed(&self, changes: Vec<Change>) -> String {
        let mut changed: Option<String> = None;
        for change in changes {
            changed = Some(match (change, &changed) {
                (Change::TextDocumentContentChangeWholeDocument(whole), _) => whole.text,
                (Change::TextDocumentContentChangePartial(part), None) => {
                    replaced(self.0.text(), self.0.lines(), part.range, &part.text)
                }
                (Change::TextDocumentContentChangePartial(part), Some(text)) => {
                    replaced(text, &LineIndex::new(text), part.range, &part.text)
                }
            });
        }
        changed.unwrap_or_else(|| self.0.text().to_owned())
    }
}

fn replaced(text: &str, lines: &LineIndex, range: Range, new: &str) -> String {
    let (start, end) = (offset(lines, range.start), offset(lines, range.end));
    [&text[..start.into()], new, &text[end.max(start).into()..]].concat()
}

/// Rowan's own search is led astray by the empty nodes that errors leave.
fn token_holding(node: &SyntaxNode, byte: TextRange) -> Option<SyntaxToken> {
    let mut element = tlapm_syntax::SyntaxElement::from(node.clone());
    while let Some(parent) = element.as_node() {
        element = parent.children_with_tokens().find(|it| it.text_range().contains_range(byte))?;
    }
    element.into_token()
}

fn offset(lines: &LineIndex, position: Position) -> TextSize {
    lines.offset(LineCol { line: position.line, column: position.character }, ColumnUnit::Utf16)
}

/// `None` for what is not a file, such as an editor's unsaved buffer.
pub(super) fn path_of(uri: &Uri) -> Option<PathBuf> {
    Url::parse(&uri.0).ok().filter(|url| url.scheme() == "file")?.to_file_path().ok()
}

pub(super) fn uri_of(path: &Path) -> Option<Uri> {
    Some(Uri(Url::from_file_path(std::path::absolute(path).ok()?).ok()?.into()))
}
