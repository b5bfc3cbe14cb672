//! What the HTML, JUnit and Markdown reports have in common.
//!
//! Names, paths, leaves and provers' answers all come from files that anyone may have written.
//! Each format escapes them in its own way, after [`printable`].

use std::borrow::Cow;
use std::fmt::{self, Write as _};
use std::time::Duration;

use tlapm_check::Report;
use tlapm_check::report::{
    Diagnostic, Gap, Obligation, ObligationId, Severity, Source, Span, Status, Theorem, TheoremId,
};

use super::counted;

/// Replaces what XML forbids, what a terminal obeys, and what reorders the text around it.
pub(super) fn printable(text: &str) -> Cow<'_, str> {
    let is_unfit = |c: char| {
        (c.is_control() && c != '\n' && c != '\t')
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    if text.contains(is_unfit) { text.replace(is_unfit, "\u{fffd}").into() } else { text.into() }
}

/// Stops writing at the limit: a shared term can be far longer in print than in memory.
pub(super) fn abridged(value: impl fmt::Display, max_bytes: usize) -> String {
    struct Bounded {
        text: String,
        max_bytes: usize,
    }
    impl fmt::Write for Bounded {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            let fits = piece.floor_char_boundary(self.max_bytes - self.text.len());
            self.text.push_str(&piece[..fits]);
            if fits == piece.len() { Ok(()) } else { Err(fmt::Error) }
        }
    }
    let mut bounded = Bounded { text: String::new(), max_bytes };
    if write!(bounded, "{value}").is_err() {
        bounded.text.push('…');
    }
    printable(&bounded.text).into_owned()
}

/// The leaf as TLA+, or nothing if it failed before it had one.
pub(super) fn leaf_text(obligation: &Obligation, max_bytes: usize) -> Option<String> {
    let text = abridged(obligation.leaf.as_ref()?, max_bytes);
    let is_cut = text.ends_with('…');
    Some(if is_cut { text + "\n(cut short; `tlapm obligations` prints it all)" } else { text })
}

/// Why the obligation failed, a sentence for each prover.
pub(super) fn reasons(obligation: &Obligation) -> Vec<String> {
    const MAX_BYTES: usize = 2000;
    let problem = obligation.problem.iter().map(|problem| abridged(problem, MAX_BYTES));
    let attempts = obligation.attempts_by_prover();
    problem.chain(attempts.iter().map(|attempt| abridged(attempt, MAX_BYTES))).collect()
}

pub(super) fn is_failure(obligation: &Obligation) -> bool {
    obligation.is_selected && obligation.status == Status::Failed
}

pub(super) fn failures(report: &Report) -> impl Iterator<Item = ObligationId> {
    report.obligations().filter(|(_, obligation)| is_failure(obligation)).map(|(id, _)| id)
}

/// The time of all its recorded attempts, whether one succeeded or not.
pub(super) fn prover_time(obligation: &Obligation) -> Duration {
    let failed: Duration = obligation.attempts.iter().map(|attempt| attempt.time).sum();
    failed + obligation.proof.as_ref().map_or(Duration::ZERO, |proof| proof.time)
}

pub(super) fn path_of(source: &Source) -> String {
    printable(&source.path().to_string_lossy()).into_owned()
}

pub(super) fn place(source: &Source, span: Span) -> String {
    format!("{}:{}", path_of(source), span.start.line)
}

pub(super) fn severity_name(diagnostic: &Diagnostic) -> &'static str {
    match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    }
}

pub(super) fn gap_name(gap: Gap) -> &'static str {
    match gap {
        Gap::Omitted(_) => "omitted",
        Gap::Missing => "no proof",
    }
}

/// The theorems that a report lists: no `USE`, and none that is only there for another's status.
pub(super) fn listed(report: &Report) -> impl Iterator<Item = (TheoremId, &Theorem)> {
    report.theorems().filter(|(_, theorem)| !theorem.is_use && theorem.is_selected())
}

/// The verdict on the whole report in a few words.
pub(super) fn headline(report: &Report) -> String {
    let all = listed(report).count();
    let proved = listed(report).filter(|(_, theorem)| theorem.status == Status::Proved).count();
    let verdict = format!("{proved} of {} proved", counted(all, "theorem"));
    if report.has_errors() { verdict + ", with errors in the text" } else { verdict }
}

/// What keeps a theorem from being proved.
pub(super) fn shortfall(report: &Report, id: TheoremId) -> String {
    let theorem = &report[id];
    let leaves = |status| theorem.obligations.iter().filter(|it| it.status == status).count();
    let gaps = theorem.steps.iter().filter(|step| step.gap.is_some()).count();
    let counts = [
        (leaves(Status::Failed), "leaf failed", "leaves failed"),
        (gaps, "proof omitted", "proofs omitted"),
        (leaves(Status::Unchecked), "leaf unchecked", "leaves unchecked"),
    ];
    let mut parts: Vec<String> = counts
        .into_iter()
        .filter(|&(count, ..)| count > 0)
        .map(|(count, one, many)| format!("{count} {}", if count == 1 { one } else { many }))
        .collect();
    if theorem.steps.iter().any(|step| step.is_damaged) {
        parts.push("an error in its text".to_owned());
    }
    if !theorem.rests_on.is_empty() {
        let names = theorem.rests_on.iter().map(|&other| report.name_from(id.module, other));
        parts.push(format!("rests on {}", names.collect::<Vec<_>>().join(", ")));
    }
    parts.join("; ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn abridging_keeps_whole_characters() {
        assert_eq!(abridged("a∈b", 5), "a∈b");
        assert_eq!(abridged("a∈b", 3), "a…");
    }

    #[test]
    fn only_layout_survives_of_the_control_characters() {
        assert_eq!(printable("a\0\u{1b}[1m\u{202e}\u{ffff}\tb\n"), "a��[1m��\tb\n");
    }
}
