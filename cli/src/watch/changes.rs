//! What has been printed so far, so that a round prints only what is new.
//!
//! Nothing here is keyed by a position: a line added at the top must not repeat every message.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;
use std::path::PathBuf;

use tlapm_check::Report;
use tlapm_check::report::{Diagnostic, Obligation, ObligationId, Severity, Status, Step};
use tlapm_logic::Fingerprint;

use crate::live::{Failures, needs_second_look};
use crate::report::{Style, counted, text};

/// A module's name, and the id of a step or theorem in it.
type StepKey = (String, String);

/// A file, a message and the line of text that it is about.
type DiagnosticKey = (PathBuf, String, String);

/// A failure is its leaf, whatever the step is called. One with no leaf is its step and reason.
#[derive(PartialEq, Eq, Hash)]
enum FailureKey {
    Leaf(Fingerprint),
    Problem(StepKey, String),
}

pub(super) struct Changes {
    style: Style,
    /// The report of the run in progress.
    current: Report,
    diagnostics: HashSet<DiagnosticKey>,
    shown_failures: HashSet<FailureKey>,
    failures: Failures,
    failed_steps: HashSet<StepKey>,
    /// `None` until the first round ends.
    theorems: Option<HashMap<StepKey, Status>>,
    /// What provers did since the last round ended.
    proved: HashSet<Fingerprint>,
    earlier_calls: usize,
}

impl Changes {
    pub(super) fn new() -> Changes {
        let (current, diagnostics, shown_failures, failures, failed_steps, proved) =
            Default::default();
        Changes {
            style: Style::of_stdout(),
            current,
            diagnostics,
            shown_failures,
            failures,
            failed_steps,
            theorems: None,
            proved,
            earlier_calls: 0,
        }
    }

    /// The leaves that have failed. Trying their time-outs again would delay every round.
    pub(super) fn failures(&self) -> Failures {
        self.failures.clone()
    }

    pub(super) fn prepared(&mut self, report: Report) -> String {
        let text = self.new_diagnostics(&report);
        self.current = report;
        text
    }

    pub(super) fn settled(&mut self, id: ObligationId, obligation: Obligation) -> String {
        let mut report = std::mem::take(&mut self.current);
        report[id] = obligation;
        let text = self.news_of(&report, id);
        self.current = report;
        text
    }

    /// After the run on the edited step.
    pub(super) fn finished_part(&mut self, report: &Report) -> String {
        self.earlier_calls += report.prover_calls;
        self.news_of_all(report, |obligation| !needs_second_look(obligation))
    }

    pub(super) fn finished_round(&mut self, mut report: Report) -> String {
        let mut text = self.new_diagnostics(&report) + &self.news_of_all(&report, |_| true);
        text += &self.theorem_changes(&report);
        self.forget_all_but(&report);
        self.count_whole_round(&mut report);
        let errors = report.diagnostics.iter().filter(|it| it.severity == Severity::Error).count();
        if errors > 0 {
            let _ = writeln!(text, "{} in the text.", counted(errors, "error"));
        }
        text + &text::totals(&report, self.style)
    }

    fn new_diagnostics(&mut self, report: &Report) -> String {
        let new =
            report.diagnostics.iter().filter(|it| self.diagnostics.insert(diagnostic_key(it)));
        new.map(|diagnostic| text::diagnostic(diagnostic, self.style)).collect()
    }

    fn news_of_all(&mut self, report: &Report, is_final: fn(&Obligation) -> bool) -> String {
        let selected = report.obligations().filter(|(_, it)| it.is_selected && is_final(it));
        selected.map(|(id, _)| self.news_of(report, id)).collect()
    }

    fn news_of(&mut self, report: &Report, id: ObligationId) -> String {
        let obligation = &report[id];
        let fingerprint = obligation.leaf.as_ref().map(|leaf| leaf.fingerprint());
        if obligation.status == Status::Failed {
            self.failures.extend(fingerprint.map(|it| (it, obligation.attempts.clone())));
            self.failed_steps.insert(step_key(report, id));
            let is_new = self.shown_failures.insert(failure_key(report, id));
            return if is_new { text::failure(report, id, self.style) } else { String::new() };
        }
        let is_fresh = obligation.status == Status::Proved
            && !obligation.is_cached()
            && fingerprint.is_some_and(|it| self.proved.insert(it));
        let may_be_mended =
            !self.failed_steps.is_empty() && self.failed_steps.contains(&step_key(report, id));
        if !(is_fresh || may_be_mended) || !is_step_proved(report, id) {
            return String::new();
        }
        self.failed_steps.remove(&step_key(report, id));
        let step = report.step_of(id);
        let is_listed_as_theorem = step.parent.is_none() && may_be_mended;
        if self.theorems.is_none() || is_listed_as_theorem {
            return String::new();
        }
        self.status_line(report, id.theorem.module, step, Status::Proved) + "\n"
    }

    fn status_line(&self, report: &Report, module: usize, step: &Step, status: Status) -> String {
        let path = report.modules[module].source.path().display();
        let status = self.style.paint(status, status.name());
        format!("{path}:{}: {} is {status}", step.span.start.line, step.id)
    }

    fn theorem_changes(&mut self, report: &Report) -> String {
        let (mut text, mut statuses) = (String::new(), HashMap::new());
        for (id, theorem) in report.theorems().filter(|(_, it)| it.is_selected() && !it.is_use) {
            let key = (report.modules[id.module].name.clone(), theorem.id().to_owned());
            let reason = text::shortfall(report, id);
            let is_news = match &self.theorems {
                Some(before) => before.get(&key) != Some(&theorem.status),
                None => reason.is_some(),
            };
            if is_news {
                let line = self.status_line(report, id.module, &theorem.steps[0], theorem.status);
                let _ = writeln!(
                    text,
                    "{line}{}",
                    reason.map_or(String::new(), |it| format!(": {it}"))
                );
            }
            statuses.insert(key, theorem.status);
        }
        // A module that cannot be read for a moment has not lost its theorems.
        match &mut self.theorems {
            Some(before) if report.has_errors() => before.extend(statuses),
            theorems => *theorems = Some(statuses),
        }
        text
    }

    /// What is gone is news again if it comes back.
    fn forget_all_but(&mut self, report: &Report) {
        let failed = || report.obligations().filter(|(_, it)| it.status == Status::Failed);
        self.diagnostics = report.diagnostics.iter().map(diagnostic_key).collect();
        self.shown_failures = failed().map(|(id, _)| failure_key(report, id)).collect();
        self.failed_steps = failed().map(|(id, _)| step_key(report, id)).collect();
        self.failures.retain(|&leaf, _| self.shown_failures.contains(&FailureKey::Leaf(leaf)));
        self.current = Report::default();
    }

    /// The last run found in the store what the runs before it had proved.
    fn count_whole_round(&mut self, report: &mut Report) {
        report.prover_calls += std::mem::take(&mut self.earlier_calls);
        let proved = std::mem::take(&mut self.proved);
        let theorems = report.modules.iter_mut().flat_map(|module| &mut module.theorems);
        for obligation in theorems.flat_map(|theorem| &mut theorem.obligations) {
            if let (Some(leaf), Some(proof)) = (&obligation.leaf, &mut obligation.proof) {
                proof.is_cached &= !proved.contains(&leaf.fingerprint());
            }
        }
    }
}

/// Whether all the obligations of this one's step, which stand together, are proved.
fn is_step_proved(report: &Report, id: ObligationId) -> bool {
    let (before, after) = report[id.theorem].obligations.split_at(id.obligation);
    let is_sibling = |other: &&Obligation| other.step == report[id].step && other.is_selected;
    let mut siblings =
        before.iter().rev().take_while(is_sibling).chain(after.iter().take_while(is_sibling));
    siblings.all(|sibling| sibling.status == Status::Proved)
}

fn step_key(report: &Report, id: ObligationId) -> StepKey {
    (report.module_of(id).name.clone(), report.step_of(id).id.clone())
}

fn failure_key(report: &Report, id: ObligationId) -> FailureKey {
    match &report[id].leaf {
        Some(leaf) => FailureKey::Leaf(leaf.fingerprint()),
        None => FailureKey::Problem(
            step_key(report, id),
            report[id].problem.clone().unwrap_or_default(),
        ),
    }
}

fn diagnostic_key(diagnostic: &Diagnostic) -> DiagnosticKey {
    let Diagnostic { source, span, message, .. } = diagnostic;
    let (before, after) = source.text().split_at(span.bytes().start);
    let line = [before.rsplit('\n').next(), after.lines().next()].into_iter().flatten().collect();
    (source.path().to_owned(), message.clone(), line)
}
