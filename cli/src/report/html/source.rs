//! The text of the modules, coloured, with the status of each leaf in the margin.

use std::collections::HashMap;
use std::path::Path;

use maud::{Markup, html};
use tlapm_check::Report;
use tlapm_check::report::{Gap, Severity, Source, Status};
use tlapm_syntax::{SyntaxKind, SyntaxToken};

use crate::report::wording::{path_of, printable};

/// The files that the page shows. A module shares its file with its submodules.
pub(super) struct Files<'a> {
    sources: Vec<&'a Source>,
    places: HashMap<&'a Path, usize>,
}

/// A stretch of one line in one colour.
struct Run {
    class: Option<&'static str>,
    text: String,
}

impl<'a> Files<'a> {
    pub(super) fn of(report: &'a Report) -> Files<'a> {
        let modules = report.modules.iter().filter(|it| it.is_named || !it.theorems.is_empty());
        let of_diagnostics = report.diagnostics.iter().map(|diagnostic| &diagnostic.source);
        let mut files = Files { sources: Vec::new(), places: HashMap::new() };
        for source in modules.map(|module| &module.source).chain(of_diagnostics) {
            if !source.text().is_empty() && !files.places.contains_key(source.path()) {
                files.places.insert(source.path(), files.sources.len());
                files.sources.push(source);
            }
        }
        files
    }

    pub(super) fn link(&self, source: &Source, line: u32) -> Option<String> {
        Some(format!("#f{}-{line}", self.places.get(source.path())?))
    }

    pub(super) fn render(&self, report: &Report) -> Markup {
        let margins = margins(report);
        html! {
            @for (file, source) in self.sources.iter().enumerate() {
                div.file {
                    h2 { (path_of(source)) }
                    div.lines {
                        @for (runs, line) in coloured_lines(source.text()).iter().zip(1..) {
                            div id={ "f" (file) "-" (line) }
                                class=[margins.get(&(source.path(), line))] {
                                @for Run { class, text } in runs {
                                    @match class {
                                        Some(class) => span class=(class) { (printable(text)) },
                                        None => (printable(text)),
                                    }
                                }
                            }
                        }
                    }
                }
            }
        }
    }
}

/// The worst status on each line that has a leaf, a gap or an error.
fn margins(report: &Report) -> HashMap<(&Path, u32), Status> {
    let mut margins = HashMap::new();
    let mut note = |place, status: Status| {
        let worst = margins.entry(place).or_insert(status);
        *worst = status.max(*worst);
    };
    for (id, theorem) in report.theorems() {
        let path = report.modules[id.module].source.path();
        for obligation in &theorem.obligations {
            note((path, obligation.span().start.line), obligation.status);
        }
        for step in &theorem.steps {
            match step.gap {
                Some(Gap::Omitted(keyword)) => note((path, keyword.start.line), Status::Omitted),
                Some(Gap::Missing) => note((path, step.span.start.line), Status::Omitted),
                None => {}
            }
        }
    }
    for error in report.diagnostics.iter().filter(|it| it.severity == Severity::Error) {
        note((error.source.path(), error.span.start.line), Status::Failed);
    }
    margins
}

fn coloured_lines(text: &str) -> Vec<Vec<Run>> {
    let elements = tlapm_syntax::parse(text).syntax().descendants_with_tokens();
    let mut lines = Vec::new();
    let mut line: Vec<Run> = Vec::new();
    let mut is_after_return = false;
    for token in elements.filter_map(|element| element.into_token()) {
        let class = class_of(&token);
        for c in token.text().chars() {
            match (c, line.last_mut()) {
                ('\n', _) if is_after_return => {}
                ('\n' | '\r', _) => lines.push(std::mem::take(&mut line)),
                (_, Some(run)) if run.class == class => run.text.push(c),
                _ => line.push(Run { class, text: c.into() }),
            }
            is_after_return = c == '\r';
        }
    }
    lines.extend((!line.is_empty()).then_some(line));
    lines
}

fn class_of(token: &SyntaxToken) -> Option<&'static str> {
    use SyntaxKind::*;
    let is_word = || token.text().bytes().all(|byte| byte.is_ascii_uppercase());
    match token.kind() {
        LINE_COMMENT | BLOCK_COMMENT | TEXT | DASHES | MODULE_END => Some("comment"),
        STEP_NAME => Some("label"),
        STRING_LITERAL => Some("string"),
        IDENT => None,
        _ => is_word().then_some("keyword"),
    }
}
