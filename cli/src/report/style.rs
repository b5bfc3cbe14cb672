//! Colour, and excerpts of the source.

use std::io::{self, IsTerminal};

use annotate_snippets::{AnnotationKind, Renderer, Snippet, Title};
use tlapm_check::report::{Source, Span, Status};
use tlapm_syntax::{ColumnUnit, LineCol};

#[derive(Clone, Copy)]
pub(crate) struct Style {
    has_colour: bool,
}

impl Style {
    pub(crate) const PLAIN: Style = Style { has_colour: false };

    pub(crate) fn of_stdout() -> Style {
        let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Style { has_colour: io::stdout().is_terminal() && !is_refused }
    }

    /// The text in the colour of the status.
    pub(crate) fn paint(self, status: Status, text: &str) -> String {
        let colour = match status {
            _ if !self.has_colour => return text.to_owned(),
            Status::Proved => 32,
            Status::Conditional | Status::Omitted => 33,
            Status::Unchecked => 36,
            Status::Failed => 31,
        };
        format!("\x1b[{colour}m{text}\x1b[0m")
    }

    /// A heading, the place, and its lines with the span underlined.
    pub(crate) fn excerpt(self, title: Title, source: &Source, span: Span) -> String {
        // Only the lines concerned are handed over: the renderer reads all that it is given.
        let offset = |line: u32, column| {
            usize::from(
                source.lines().offset(LineCol { line: line - 1, column }, ColumnUnit::Bytes),
            )
        };
        let (start, bytes) = (offset(span.start.line, 0), span.bytes());
        let end = offset(span.end.line, u32::MAX).max(bytes.end);
        let snippet = Snippet::source(source.text().get(start..end).unwrap_or_default())
            .line_start(span.start.line as usize)
            .path(source.path().to_string_lossy())
            .annotation(AnnotationKind::Primary.span(bytes.start - start..bytes.end - start));
        let renderer = if self.has_colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[title.element(snippet)]) + "\n"
    }
}
