//! The lines of TLAPS that scripts match.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;
use std::time::Duration;

use tlapm_analysis::{File, Workspace};
use tlapm_check::Report;
use tlapm_check::report::{Diagnostic, Gap, Module, Source, Span, Status, Step, Theorem};

use crate::report::{indented, text};

/// As in `line 7, characters 1-7`, with the end included.
fn place(Span { start, end }: Span) -> String {
    let (line, first, last) = (start.line, start.column, end.column.saturating_sub(1));
    if line != end.line {
        format!("line {line}, character {first} to line {}, character {last}", end.line)
    } else if last <= first {
        format!("line {line}, character {first}")
    } else {
        format!("line {line}, characters {first}-{last}")
    }
}

fn location(source: &Source, span: Span) -> String {
    format!("File \"{}\", {}", source.path().display(), place(span))
}

/// The text for a terminal, and that for the Toolbox.
pub(super) fn diagnostic(diagnostic: &Diagnostic, is_error: bool) -> (String, String) {
    let tag = if is_error { "Error" } else { "Warning" };
    let (location, message) = (location(&diagnostic.source, diagnostic.span), &diagnostic.message);
    (format!("{location}:\n{tag}: {message}\n"), format!("{location}\n{message}"))
}

/// Says which of the files have syntax errors.
pub(super) fn unparsed(workspace: &Workspace, file: &Path) -> String {
    let files = workspace.open(file).with_imports(workspace).into_iter();
    let has_errors = |file: &File| file.source(workspace).is_some_and(|it| it.parse().has_errors());
    let line = |file: File| {
        format!("Error: Could not parse \"{}\" successfully.\n", file.path(workspace).display())
    };
    files.filter(has_errors).map(line).collect()
}

fn named_modules(report: &Report) -> impl Iterator<Item = &Module> {
    report.modules.iter().filter(|module| module.is_named)
}

/// The failures of each module, and its verdict.
pub(super) fn verdicts(report: &Report) -> String {
    let mut text = String::new();
    for module in named_modules(report) {
        let obligations = module.theorems.iter().flat_map(|theorem| &theorem.obligations);
        for obligation in obligations.filter(|it| it.is_selected && it.status == Status::Failed) {
            let location = location(&module.source, obligation.span());
            let leaf = obligation.leaf.iter().map(ToString::to_string);
            let details: Vec<String> = leaf.chain(text::reasons(obligation)).collect();
            let details = indented(&details.join("\n"), 11);
            let _ = write!(text, "{location}:\n[ERROR]: Could not prove or check:\n{details}");
        }
        let (summary, name) = (module.summary(), &module.name);
        let (all, failed) = (summary.obligations, summary.failed);
        let noun = if all > 1 { "obligations" } else { "obligation" };
        let _ = writeln!(text, "{}:", location(&module.source, module.span));
        let _ = match failed {
            0 => writeln!(text, "[INFO]: All {all} {noun} proved."),
            _ => writeln!(
                text,
                "[ERROR]: {failed}/{all} {noun} failed.\n\
                 There were backend errors processing module `\"{name}\"`."
            ),
        };
    }
    text
}

/// Where proofs are left out.
#[derive(Default)]
struct Gaps {
    missing: Vec<Span>,
    omitted: Vec<Span>,
}

impl Gaps {
    fn of<'a>(theorems: impl IntoIterator<Item = &'a Theorem>) -> Gaps {
        let mut gaps = Gaps::default();
        let steps = theorems.into_iter().flat_map(|theorem| &theorem.steps);
        for Step { gap, span, parent, .. } in steps.filter(|step| step.is_selected) {
            match gap {
                Some(Gap::Missing) if parent.is_none() => {
                    gaps.missing.push(Span { start: span.end, ..*span })
                }
                Some(Gap::Missing) => gaps.missing.push(*span),
                Some(Gap::Omitted(keyword)) => gaps.omitted.push(*keyword),
                None => {}
            }
        }
        gaps
    }

    fn count(&self) -> usize {
        self.missing.len() + self.omitted.len()
    }

    fn by_kind(&self) -> impl Iterator<Item = (&'static str, &[Span])> {
        let kinds = [("missing", &self.missing[..]), ("omitted", &self.omitted[..])];
        kinds.into_iter().filter(|(_, spans)| !spans.is_empty())
    }
}

/// What `--strict` says of unfinished proofs.
pub(super) fn gaps(report: &Report, lists_each: bool) -> String {
    let mut text = String::new();
    for module in named_modules(report) {
        let gaps = Gaps::of(&module.theorems);
        for (kind, spans) in [("Missing", &gaps.missing), ("Omitted", &gaps.omitted)] {
            for &span in spans.iter().filter(|_| lists_each) {
                let _ = writeln!(text, "{kind} proof at {}", location(&module.source, span));
            }
        }
        if gaps.count() > 0 {
            let (name, missing, omitted) = (&module.name, gaps.missing.len(), gaps.omitted.len());
            let _ = writeln!(
                text,
                "{}:\n[ERROR]: Proof incomplete in module \"{name}\": \
                 {missing} missing, {omitted} omitted proof step(s).",
                location(&module.source, module.span),
            );
        }
    }
    text
}

pub(super) fn summary(report: &Report) -> String {
    let mut text = String::new();
    for module in named_modules(report) {
        let gaps = Gaps::of(&module.theorems);
        let _ = writeln!(text, "---- summary of module \"{}\" ----", module.name);
        let _ =
            writeln!(text, "  obligations_count = {}", module.summary().obligations + gaps.count());
        for (kind, spans) in gaps.by_kind() {
            let _ = writeln!(text, "  {kind}_proofs_count = {}", spans.len());
        }
        let mut listed = HashMap::new();
        module.theorems.iter().for_each(|it| summarise_theorem(&mut text, it, &mut listed));
        text += "====\n";
    }
    text
}

/// `listed` counts the gaps of each kind in the module so far.
fn summarise_theorem(text: &mut String, theorem: &Theorem, listed: &mut HashMap<&str, usize>) {
    let (gaps, start) = (Gaps::of([theorem]), theorem.span().start);
    if gaps.count() == 0 {
        return;
    }
    let (line, column) = (start.line, start.column);
    let _ = writeln!(
        text,
        "  ---- incomplete proof of theorem at line {line}, character {column} ----"
    );
    for (kind, spans) in gaps.by_kind() {
        let _ = writeln!(text, "    {kind}_proofs_count = {}", spans.len());
        let number = listed.entry(kind).or_default();
        for span in spans {
            *number += 1;
            let _ = writeln!(text, "    {kind}_proof_{number} at {}", place(*span));
        }
    }
    *text += "  ====\n";
}

pub(super) fn timing(analysis: Duration, proving: Duration) -> String {
    let rows = [("analysis", analysis), ("interaction", proving), ("total", analysis + proving)];
    let row = |(phase, time): (&str, Duration)| {
        format!("(* {phase:>12} | {:<14.6} *)\n", time.as_secs_f64())
    };
    format!("(* {:>12} | time (seconds) *)\n", "operation") + &rows.map(row).concat()
}
