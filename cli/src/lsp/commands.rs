//! The commands of the TLA+ extension for VS Code, and the code lenses that bring them to others.

use std::path::{Path, PathBuf};

use gen_lsp_types::{CodeLens, Command, ExecuteCommandParams, Range};
use lsp_server::{ErrorCode, RequestId};
use serde_json::{Value, from_value, json};
use tlapm_check::Selection;
use tlapm_syntax::SyntaxKind::{HIDE, STEP, THEOREM, USE};
use tlapm_syntax::SyntaxNode;

use super::client::{Answer, Refusal};
use super::server::{Document, Server};
use super::text::Text;
use super::view::View;

const CHECK_STEP: &str = "tlaplus.tlaps.check-step.lsp";
const FETCH_MARKERS: &str = "tlaplus.tlaps.proofStepMarkers.fetch.lsp";
const SET_CURRENT_STEP: &str = "tlaplus.tlaps.currentProofStep.set.lsp";
const SET_SEARCH_PATHS: &str = "tlaplus.tlaps.moduleSearchPaths.updated.lsp";
/// For editors whose progress indicator has no button.
const CANCEL: &str = "tlapm.cancel";

pub(super) const ALL: [&str; 5] =
    [CHECK_STEP, FETCH_MARKERS, SET_CURRENT_STEP, SET_SEARCH_PATHS, CANCEL];

impl Server {
    /// The extension sends its commands for every editor, so a document that is not open is no fault.
    pub(super) fn execute(&mut self, params: Value) -> Answer {
        let ExecuteCommandParams { command, arguments, .. } = from_value(params)?;
        let arguments = Value::Array(arguments.unwrap_or_default());
        let document = self.document(&arguments[0]);
        let range = || from_value::<Range>(arguments[1].clone());
        match (command.as_str(), document) {
            (CHECK_STEP, Some((path, document))) => {
                let whole = arguments[1].is_null();
                let part = if whole { Selection::All } else { selection(&document.text, range()?) };
                self.start_check(path, part);
            }
            (FETCH_MARKERS, Some((path, _))) => self.send_markers(&path),
            (SET_CURRENT_STEP, document) => {
                self.cursor = document.map(|(path, _)| path).zip(Some(range()?.start.line));
                self.send_current_step();
            }
            (SET_SEARCH_PATHS, _) => self.set_search_paths(&from_value::<Vec<PathBuf>>(arguments)?),
            (CANCEL, _) => self.end_check(),
            (CHECK_STEP | FETCH_MARKERS, None) => {}
            _ => {
                return Err(Refusal(
                    ErrorCode::InvalidParams,
                    format!("there is no command `{command}`"),
                ));
            }
        }
        Ok(Value::Null)
    }

    /// With no report yet, they follow when there is one.
    pub(super) fn send_markers(&mut self, path: &Path) {
        if let Some(document) = self.documents.get(path)
            && let Some(view) = document.view()
        {
            self.client.notify("tlaplus/tlaps/proofStepMarkers", (&document.uri, view.markers()));
        }
    }

    pub(super) fn send_current_step(&mut self) {
        let followed =
            self.cursor.as_ref().and_then(|(path, line)| Some((self.documents.get(path)?, *line)));
        let step = match followed {
            Some((document, line)) => document.view().map(|view| view.details(&document.uri, line)),
            None => Some(Value::Null),
        };
        step.inspect(|step| self.client.notify("tlaplus/tlaps/currentProofStep", [step]));
    }

    pub(super) fn code_lenses(&mut self, id: RequestId, params: &Value) {
        let path = self.document(&params["textDocument"]).map(|(path, _)| path);
        match path.and_then(|path| self.documents.get_mut(&path)) {
            None => self.client.answer(id, Ok(Value::Null)),
            Some(document) => match document.view() {
                Some(view) => self.client.answer(id, Ok(lenses(document, view))),
                None => document.lens_requests.push(id),
            },
        }
    }
}

/// One on each theorem, which gives its status and checks it.
pub(super) fn lenses(document: &Document, view: View) -> Value {
    let lens = |range: Range, title| {
        let start = Range { start: range.start, end: range.start };
        CodeLens { range, command: Some(check_command(document, start, title)), data: None }
    };
    let theorems = view.markers().into_iter().filter(|marker| marker.is_theorem);
    json!(theorems.map(|it| lens(it.range, format!("Check ({})", it.hover))).collect::<Vec<_>>())
}

pub(super) fn check_command(document: &Document, range: Range, title: String) -> Command {
    let arguments = vec![json!({"uri": document.uri, "version": document.version}), json!(range)];
    Command { title, command: CHECK_STEP.to_owned(), arguments: Some(arguments), tooltip: None }
}

/// The steps that the editor's selection touches, with their proofs. A cursor that is in no
/// theorem stands for the whole module.
fn selection(text: &Text, range: Range) -> Selection {
    // A selection of whole lines ends at the start of the next.
    let last = range.end.line.saturating_sub(u32::from(range.end.character == 0));
    let (first, last) = (range.start.line, last.max(range.start.line));
    match innermost_on_line(text, last) {
        None if first == last => Selection::All,
        Some(_) if first == last => Selection::Line(first + 1),
        step => {
            let end = step.map_or(last, |step| text.position(step.text_range().end()).line);
            Selection::Lines(first.saturating_add(1)..=end.saturating_add(1))
        }
    }
}

/// The step or theorem that starts on the line, or else the innermost that spans it.
pub(super) fn innermost_on_line(text: &Text, line: u32) -> Option<SyntaxNode> {
    let spans_line = |node: &SyntaxNode| {
        let range = text.range(node.text_range());
        (range.start.line..=range.end.line).contains(&line)
    };
    let mut found = None;
    for node in std::iter::successors(Some(text.root()), |node| node.children().find(spans_line)) {
        if matches!(node.kind(), STEP | THEOREM)
            || found.is_none() && matches!(node.kind(), USE | HIDE)
        {
            let starts_here = text.position(node.text_range().start()).line == line;
            found = Some(node);
            if starts_here {
                break;
            }
        }
    }
    found
}
