//! Diagnostics, failures and totals, for people.

use std::fmt::Write;

use annotate_snippets::Level;
use tlapm_check::Report;
use tlapm_check::report::{
    Attempt, Diagnostic, Gap, Obligation, ObligationId, Outcome, Severity, Status, Theorem,
    TheoremId,
};
use tlapm_provers::{ProverId, Unavailable};

use super::{Style, counted, indented};

/// A longer leaf is shown by its start and its end.
const MAX_LEAF_LINES: usize = 80;

/// What `check` prints.
pub(crate) fn render(report: &Report, style: Style) -> String {
    let mut text = diagnostics(report, style);
    for (id, obligation) in report.obligations().filter(|(_, it)| it.is_selected) {
        if obligation.status == Status::Failed {
            text += &failure(report, id, style);
        } else if let Some(note) = obligation.proof.as_ref().and_then(|it| it.note.as_deref()) {
            let source = &report.module_of(id).source;
            text += &style.excerpt(Level::NOTE.primary_title(note), source, obligation.span());
            text.push('\n');
        }
    }
    for (id, theorem) in report.theorems().filter(|(_, theorem)| theorem.is_selected()) {
        if let Some(reason) = shortfall(report, id) {
            let path = report.modules[id.module].source.path().display();
            let (line, name) = (theorem.span().start.line, theorem.id());
            let status = style.paint(theorem.status, theorem.status.name());
            let _ = writeln!(text, "{path}:{line}: {name} is {status}: {reason}");
        }
    }
    text + &totals(report, style)
}

pub(crate) fn diagnostics(report: &Report, style: Style) -> String {
    report.diagnostics.iter().map(|it| diagnostic(it, style)).collect()
}

pub(crate) fn diagnostic(diagnostic: &Diagnostic, style: Style) -> String {
    let Diagnostic { code, source, span, message, .. } = diagnostic;
    let (level, word) = match diagnostic.severity {
        Severity::Error => (Level::ERROR, "error"),
        Severity::Warning => (Level::WARNING, "warning"),
    };
    if source.text().is_empty() {
        return format!("{word}[{code}]: {message}\n --> {}\n\n", source.path().display());
    }
    style.excerpt(level.primary_title(message).id(*code), source, *span) + "\n"
}

/// The source line, the leaf, and what each prover made of it.
pub(crate) fn failure(report: &Report, id: ObligationId, style: Style) -> String {
    let (obligation, step) = (&report[id], &report.step_of(id).id);
    let title = match obligation.fact {
        Some(_) => format!("could not prove a fact that {step} cites"),
        None => format!("could not prove {step}"),
    };
    let source = &report.module_of(id).source;
    let excerpt = style.excerpt(Level::ERROR.primary_title(title), source, obligation.span());
    let leaf = obligation.leaf.as_ref().map(|leaf| abridged(&leaf.to_string(), obligation));
    let parts = leaf.into_iter().chain([reasons(obligation).join("\n")]);
    parts.fold(excerpt, |text, part| text + "\n" + &indented(&part, 4)) + "\n"
}

/// Why the obligation failed, one prover to an item.
pub(crate) fn reasons(obligation: &Obligation) -> Vec<String> {
    if let Some(problem) = &obligation.problem {
        return vec![problem.clone()];
    }
    // Only Z3's absence comes with advice: the others are optional.
    let is_optional_and_absent = |attempt: &Attempt| {
        let is_absent = matches!(attempt.outcome, Outcome::Unavailable(Unavailable::Absent(_)));
        is_absent && attempt.prover != ProverId::Z3
    };
    let (absent, tried): (Vec<_>, Vec<_>) =
        obligation.attempts_by_prover().into_iter().partition(is_optional_and_absent);
    let mut reasons: Vec<String> = tried.iter().map(Attempt::to_string).collect();
    let names: Vec<&str> = absent.iter().map(|attempt| attempt.prover.name()).collect();
    match names.as_slice() {
        [] if reasons.is_empty() => reasons.push("no chosen prover takes such a leaf".to_owned()),
        [] => {}
        [one] => reasons.push(format!("{one} is absent")),
        [most @ .., last] => reasons.push(format!("{} and {last} are absent", most.join(", "))),
    }
    reasons
}

pub(crate) fn abridged(leaf: &str, obligation: &Obligation) -> String {
    let lines: Vec<&str> = leaf.lines().collect();
    if lines.len() <= MAX_LEAF_LINES + 1 {
        return leaf.to_owned();
    }
    let (half, line) = (MAX_LEAF_LINES / 2, obligation.keyword.start.line);
    let (start, end) = (lines[..half].join("\n"), lines[lines.len() - half..].join("\n"));
    let hidden = lines.len() - MAX_LEAF_LINES;
    format!("{start}\n\\* ... {hidden} lines that `tlapm obligations --line {line}` shows\n{end}")
}

/// What keeps a theorem in which nothing failed from being proved.
pub(crate) fn shortfall(report: &Report, id: TheoremId) -> Option<String> {
    let theorem = &report[id];
    match theorem.status {
        Status::Conditional => Some(condition(report, id)),
        Status::Omitted => gaps(theorem),
        _ => None,
    }
}

pub(crate) fn condition(report: &Report, id: TheoremId) -> String {
    let describe = |&cited: &TheoremId| {
        format!("{} ({})", report.name_from(id.module, cited), report[cited].status)
    };
    let names: Vec<String> = report[id].rests_on.iter().map(describe).collect();
    match names.is_empty() {
        true => "it rests on theorems that were not examined".to_owned(),
        false => format!("it rests on {}", names.join(", ")),
    }
}

fn gaps(theorem: &Theorem) -> Option<String> {
    match theorem.steps[0].gap {
        Some(Gap::Missing) => return Some("it has no proof".to_owned()),
        Some(Gap::Omitted(_)) => return Some("its proof is OMITTED".to_owned()),
        None => {}
    }
    let gaps = theorem.steps.iter().filter(|step| step.is_selected && step.gap.is_some());
    let lines: Vec<String> = gaps.map(|step| step.span.start.line.to_string()).collect();
    let noun = if lines.len() == 1 { "line" } else { "lines" };
    (!lines.is_empty()).then(|| format!("no proof at {noun} {}", lines.join(", ")))
}

/// A line for each module that has proofs, if there are several, and one for all.
pub(crate) fn totals(report: &Report, style: Style) -> String {
    let mut text = String::new();
    let listed = || report.modules.iter().filter(|it| it.selected_theorems().next().is_some());
    if report.modules.is_empty() {
        return text;
    }
    if listed().count() > 1 {
        for module in listed() {
            let _ = writeln!(text, "{}: {}", module.name, tally(module.selected_theorems(), style));
        }
    }
    let summary = report.summary();
    let theorems = tally(report.modules.iter().flat_map(|it| it.selected_theorems()), style);
    let counts = [
        (Status::Proved, summary.proved),
        (Status::Unchecked, summary.unchecked),
        (Status::Failed, summary.failed),
    ];
    let obligations = counts_of(summary.obligations, "obligation", &counts, style);
    let calls = counted(report.prover_calls, "prover call");
    let _ = writeln!(text, "{theorems}. {obligations}; {} cached, {calls}.", summary.cached);
    text
}

fn tally<'a>(theorems: impl Iterator<Item = &'a Theorem>, style: Style) -> String {
    use Status::*;
    let mut counts = [Proved, Conditional, Unchecked, Omitted, Failed].map(|status| (status, 0));
    for theorem in theorems {
        counts.iter_mut().filter(|it| it.0 == theorem.status).for_each(|it| it.1 += 1);
    }
    counts_of(counts.iter().map(|it| it.1).sum(), "theorem", &counts, style)
}

/// As in `3 theorems: 2 proved, 1 failed`.
fn counts_of(total: usize, noun: &str, counts: &[(Status, usize)], style: Style) -> String {
    let parts: Vec<String> = (counts.iter().filter(|(_, count)| *count > 0))
        .map(|(status, count)| style.paint(*status, &format!("{count} {status}")))
        .collect();
    let colon = if parts.is_empty() { "" } else { ": " };
    format!("{}{colon}{}", counted(total, noun), parts.join(", "))
}
