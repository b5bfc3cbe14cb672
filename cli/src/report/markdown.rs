//! Markdown for a pull request or a job summary: the totals, then only what needs attention.
//!
//! Whatever comes from a module goes into a code span or a fenced block. Backslash escapes would
//! not do, as forges turn even an escaped `@name` or `#2` into a link.

use tlapm_check::Report;
use tlapm_check::report::{ObligationId, Status};

use super::wording::{
    failures, headline, leaf_text, listed, place, printable, reasons, severity_name, shortfall,
};
use crate::since::Comparison;

// Forges refuse long comments, so each list has a limit.
const MAX_ROWS: usize = 50;
const MAX_FAILURES: usize = 10;
const MAX_LEAF_BYTES: usize = 2000;

pub(crate) fn render(report: &Report, since: Option<&Comparison>) -> String {
    let sections = [
        Some(format!("## Proof status: {}\n", headline(report))),
        totals(report),
        diagnostics(report),
        since.map(changes),
        open_theorems(report),
        failing_leaves(report),
    ];
    sections.into_iter().flatten().collect::<Vec<_>>().join("\n")
}

fn totals(report: &Report) -> Option<String> {
    let rows = report.modules.iter().filter_map(|module| {
        let it = module.summary();
        let counts = [it.proved, it.failed, it.unchecked, it.omitted].map(|n| n.to_string());
        let is_shown = module.is_named || it.obligations + it.omitted > 0;
        is_shown.then(|| format!("| {} | {} |\n", cell(&module.name), counts.join(" | ")))
    });
    let head = "| Module | Leaves proved | Failed | Unchecked | Proofs omitted |\n\
                |---|--:|--:|--:|--:|\n";
    section(head, rows, MAX_ROWS)
}

fn diagnostics(report: &Report) -> Option<String> {
    let items = report.diagnostics.iter().map(|it| {
        let place = code(&place(&it.source, it.span));
        format!("- {place}: {}: {}\n", severity_name(it), code(&it.message))
    });
    section("### Problems in the text\n\n", items, MAX_ROWS)
}

fn changes(since: &Comparison) -> String {
    let title = format!("### Changes since {}\n\n", code(&since.revision));
    let rows = since.worst_first().into_iter().map(|change| {
        let (module, step) = (cell(&change.module), cell(&change.step));
        let line = change.now.as_ref().map(|now| now.line.to_string()).unwrap_or_default();
        let (before, now) = (change.before_name(), change.now_name());
        format!("| {module} | {step} | {line} | {before} | {now} |\n")
    });
    let head = "| Module | Step | Line | Before | Now |\n|---|---|--:|---|---|\n";
    title + &section(head, rows, MAX_ROWS).unwrap_or("No step has another status.\n".to_owned())
}

fn open_theorems(report: &Report) -> Option<String> {
    let mut open: Vec<_> = listed(report).filter(|(_, it)| it.status != Status::Proved).collect();
    open.sort_by_key(|(_, theorem)| std::cmp::Reverse(theorem.status));
    let rows = open.into_iter().map(|(id, theorem)| {
        let name = cell(&format!("{}!{}", report.modules[id.module].name, theorem.id()));
        let (line, why) = (theorem.span().start.line, cell(&shortfall(report, id)));
        format!("| {name} | {line} | {} | {why} |\n", theorem.status)
    });
    let head = "### Theorems not proved\n\n| Theorem | Line | Status | Why |\n|---|--:|---|---|\n";
    section(head, rows, MAX_ROWS)
}

fn failing_leaves(report: &Report) -> Option<String> {
    let failures: Vec<ObligationId> = failures(report).collect();
    let shown = failures.iter().take(MAX_FAILURES).map(|&id| failing_leaf(report, id));
    let text = section("### Failing leaves\n", shown, MAX_FAILURES)?;
    Some(text + &remainder(failures.len().saturating_sub(MAX_FAILURES)))
}

fn failing_leaf(report: &Report, id: ObligationId) -> String {
    let obligation = &report[id];
    let place = place(&report.module_of(id).source, obligation.span());
    let mut text = format!("\n{} at {}\n\n", code(&report.step_of(id).id), code(&place));
    if let Some(leaf) = leaf_text(obligation, MAX_LEAF_BYTES) {
        let fence = "`".repeat(longest_backtick_run(&leaf).max(2) + 1);
        text += &format!("{fence}tla\n{}\n{fence}\n\n", leaf.trim_end());
    }
    text.extend(reasons(obligation).iter().map(|reason| format!("- {}\n", code(reason))));
    text
}

/// The head and the first items, or nothing if there are none.
fn section(head: &str, mut items: impl Iterator<Item = String>, limit: usize) -> Option<String> {
    let shown: String = items.by_ref().take(limit).collect();
    (!shown.is_empty()).then(|| format!("{head}{shown}{}", remainder(items.count())))
}

fn remainder(count: usize) -> String {
    if count == 0 { String::new() } else { format!("\nAnd {count} more.\n") }
}

fn code(text: &str) -> String {
    let line = printable(text).replace('\n', " ");
    match longest_backtick_run(&line) {
        _ if line.is_empty() => line,
        0 => format!("`{line}`"),
        run => format!("{0} {line} {0}", "`".repeat(run + 1)),
    }
}

/// A table is split at its bars before code spans are found.
fn cell(text: &str) -> String {
    code(text).replace('|', "\\|")
}

fn longest_backtick_run(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_leave_its_code_span() {
        assert_eq!(code("<b>@all</b>"), "`<b>@all</b>`");
        assert_eq!(code("`a``\n\n# b"), "``` `a``  # b ```");
        assert_eq!(cell("a|b"), "`a\\|b`");
    }

    #[test]
    fn a_cut_list_says_how_much_is_left() {
        let items = (1..=5).map(|n| format!("- {n}\n"));
        assert_eq!(section("", items, 2).unwrap(), "- 1\n- 2\n\nAnd 3 more.\n");
    }
}
