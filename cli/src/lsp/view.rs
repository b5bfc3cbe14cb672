//! What is known of the proofs in one version of a document.

use std::collections::HashMap;

use gen_lsp_types::{Code, Diagnostic, DiagnosticSeverity, Message, Range};
use tlapm_check::Report;
use tlapm_check::report::{self as checked, Gap, Obligation, Severity, Status, TheoremId};

use tlapm_logic::{Fingerprint, Leaf};

use super::text::Text;
use crate::report::text as wording;

/// An obligation in any report on this version: where its keyword is, and its leaf.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key(u32, Option<Fingerprint>);

impl Key {
    pub(super) fn of(obligation: &Obligation) -> Key {
        Key(obligation.keyword.start.offset, obligation.leaf.as_ref().map(Leaf::fingerprint))
    }
}

/// What checks of this version have found. The store does not keep every kind of failure.
#[derive(Default)]
pub(super) struct Findings(HashMap<Key, Finding>);

enum Finding {
    InProgress,
    Settled(Box<Obligation>),
}

impl Findings {
    pub(super) fn start(&mut self, key: Key) {
        self.0.insert(key, Finding::InProgress);
    }

    pub(super) fn settle(&mut self, key: Key, obligation: Box<Obligation>) {
        self.0.insert(key, Finding::Settled(obligation));
    }

    pub(super) fn drop_unsettled(&mut self) {
        self.0.retain(|_, finding| matches!(finding, Finding::Settled(_)));
    }
}

/// The store's word on a whole document, with the findings laid over it.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) text: &'a Text,
    pub(super) report: &'a Report,
    pub(super) findings: &'a Findings,
}

impl<'a> View<'a> {
    pub(super) fn theorems(self) -> impl Iterator<Item = (TheoremId, &'a checked::Theorem)> {
        self.report.theorems().filter(move |(id, _)| self.report.modules[id.module].is_named)
    }

    /// The obligations of a theorem, each with whether provers are working on it.
    pub(super) fn obligations(
        self,
        theorem: TheoremId,
    ) -> impl Iterator<Item = (&'a Obligation, bool)> {
        self.report[theorem].obligations.iter().map(move |stored| {
            match self.findings.0.get(&Key::of(stored)) {
                _ if stored.status == Status::Proved => (stored, false),
                Some(Finding::Settled(found)) => (&**found, false),
                finding => (stored, finding.is_some()),
            }
        })
    }

    pub(super) fn diagnostics(self, is_own: impl Fn(&checked::Source) -> bool) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        for found in &self.report.diagnostics {
            let severity = match found.severity {
                Severity::Error => DiagnosticSeverity::Error,
                Severity::Warning => DiagnosticSeverity::Warning,
            };
            if is_own(&found.source) {
                all.push(diagnostic(
                    self.text.span(found.span),
                    severity,
                    found.code,
                    found.message.clone(),
                ));
            } else if found.severity == Severity::Error {
                let (path, line) = (found.source.path().display(), found.span.start.line);
                let message = format!("in {path}:{line}: {}", found.message);
                all.push(diagnostic(self.module_name(), severity, found.code, message));
            }
        }
        self.theorems().for_each(|(id, _)| self.add_theorem(id, &mut all));
        all
    }

    fn module_name(self) -> Range {
        let name = self.text.0.parse().module().and_then(|it| super::outline::name_range(&it));
        self.text.range(name.unwrap_or_default())
    }

    fn add_theorem(self, id: TheoremId, all: &mut Vec<Diagnostic>) {
        use DiagnosticSeverity::{Error, Hint, Information};
        let theorem = &self.report[id];
        for (obligation, _) in self.obligations(id).filter(|(_, is_running)| !is_running) {
            let range = || self.text.span(obligation.span());
            if obligation.status == Status::Failed {
                all.push(diagnostic(range(), Error, "unproved", failure(obligation)));
            } else if let Some(note) = obligation.proof.as_ref().and_then(|it| it.note.clone()) {
                all.push(diagnostic(range(), Information, "uncited-fact", note));
            }
        }
        for step in &theorem.steps {
            let (span, code, state) = match step.gap {
                Some(Gap::Omitted(keyword)) => (keyword, "omitted-proof", "is omitted"),
                Some(Gap::Missing) if step.parent.is_some() => {
                    (step.span, "missing-proof", "is missing")
                }
                _ => continue,
            };
            let message = format!("the proof of {} {state}", step.id);
            all.push(diagnostic(self.text.span(span), Hint, code, message));
        }
    }
}

fn failure(obligation: &Obligation) -> String {
    let what = if obligation.fact.is_some() { "this fact" } else { "this step" };
    let leaf = shown_leaf(obligation).map(|leaf| format!("\n\n{leaf}")).unwrap_or_default();
    format!("could not prove {what}\n{}{leaf}", wording::reasons(obligation).join("\n"))
}

pub(super) fn shown_leaf(obligation: &Obligation) -> Option<String> {
    obligation.leaf.as_ref().map(|leaf| wording::abridged(&leaf.to_string(), obligation))
}

fn diagnostic(
    range: Range,
    severity: DiagnosticSeverity,
    code: &str,
    message: String,
) -> Diagnostic {
    Diagnostic {
        range,
        severity: Some(severity),
        code: Some(Code::String(code.to_owned())),
        source: Some("TLAPM".to_owned()),
        message: Message::String(message),
        ..Diagnostic::default()
    }
}
