//! The status page: one file that loads nothing else.
//!
//! The markup holds all of the report and reads well alone. The script only switches tabs,
//! filters, and ties the tree to the source, and no text from a module ever passes through it.

mod leaves;
mod overview;
mod source;
mod tree;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use tlapm_check::Report;
use tlapm_check::report::{Module, Status, Theorem};

use self::source::Files;
use super::wording::{failures, headline, listed, place, printable, severity_name};
use crate::since::Comparison;

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

struct Page<'a> {
    report: &'a Report,
    files: Files<'a>,
}

struct Tab {
    id: &'static str,
    title: String,
    content: Markup,
}

pub(crate) fn render(report: &Report, since: Option<&Comparison>) -> String {
    let page = Page { report, files: Files::of(report) };
    let tabs = page.tabs(since);
    let markup = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (page.title()) ": proof status" }
                style { (PreEscaped(include_str!("html/page.css"))) }
            }
            body {
                (page.header())
                main {
                    div #report {
                        nav { @for tab in &tabs { a href={ "#" (tab.id) } { (tab.title) } } }
                        div #panels {
                            div #diagnostics { (page.diagnostics()) }
                            @for tab in &tabs {
                                section id=(tab.id) { h2 { (tab.title) } (tab.content) }
                            }
                        }
                    }
                    div #source { (page.files.render(report)) }
                }
                script { (PreEscaped(include_str!("html/page.js"))) }
            }
        }
    };
    markup.into_string() + "\n"
}

impl Page<'_> {
    fn title(&self) -> String {
        let named = self.report.modules.iter().filter(|module| module.is_named);
        match named.map(|module| module.name.as_str()).collect::<Vec<_>>()[..] {
            [] => "No module".to_owned(),
            ref few @ ([_] | [_, _] | [_, _, _]) => few.join(", "),
            ref many => format!("{} modules", many.len()),
        }
    }

    fn tabs(&self, since: Option<&Comparison>) -> Vec<Tab> {
        let tab = |id, title: &str, content| Tab { id, title: title.to_owned(), content };
        let failing = format!("Failing leaves ({})", failures(self.report).count());
        let mut tabs = vec![
            tab("theorems", "Theorems", self.overview()),
            tab("proofs", "Proof tree", self.trees()),
            tab("failures", &failing, self.failing_leaves()),
            tab("slowest", "Slowest leaves", self.slowest_leaves()),
        ];
        if let Some(since) = since {
            let title = format!("Changes ({})", since.changes.len());
            tabs.push(tab("changes", &title, self.changes(since)));
        }
        tabs
    }

    fn header(&self) -> Markup {
        let summary = self.report.summary();
        let conditional = listed(self.report).filter(|(_, it)| it.status == Status::Conditional);
        let counts = [
            (Status::Failed, summary.failed, "leaf", "leaves"),
            (Status::Omitted, summary.omitted, "proof", "proofs"),
            (Status::Unchecked, summary.unchecked, "leaf", "leaves"),
            (Status::Conditional, conditional.count(), "theorem", "theorems"),
            (Status::Proved, summary.proved, "leaf", "leaves"),
        ];
        html! {
            header {
                div { h1 { (self.title()) } p #headline { (headline(self.report)) } }
                div #filter role="group" aria-label="Filter by status" {
                    button data-status="" aria-pressed="true" { "all" }
                    @for (status, count, one, many) in counts.into_iter().filter(|it| it.1 > 0) {
                        button data-status=(status) aria-pressed="false" {
                            (mark(status))
                            (count) " " (if count == 1 { one } else { many }) " " (status)
                        }
                    }
                }
            }
        }
    }

    fn diagnostics(&self) -> Markup {
        html! {
            @for it in &self.report.diagnostics {
                p.diagnostic.(severity_name(it)) {
                    a href=[self.files.link(&it.source, it.span.start.line)] {
                        (place(&it.source, it.span))
                    }
                    " " b { (severity_name(it)) } ": " (printable(&it.message))
                }
            }
        }
    }

    fn changes(&self, since: &Comparison) -> Markup {
        html! {
            p.hint {
                @if since.changes.is_empty() { "No step has another status than at " }
                @else { "Steps that had another status at " }
                code { (printable(&since.revision)) } "."
            }
            @if !since.changes.is_empty() {
                table {
                    tr { th { "Module" } th { "Step" } th { "Before" } th { "Now" } }
                    @for change in since.worst_first() {
                        @let link = change.now.as_ref().map(|it| tree::link(it.theorem, it.step));
                        tr.item.{ "has-" (change.now_name()) } {
                            td { (change.module) }
                            td { a href=[link] { code { (change.step) } } }
                            td.status.(change.before_name()) { (change.before_name()) }
                            td.status.(change.now_name()) { (change.now_name()) }
                        }
                    }
                }
            }
        }
    }

    /// One part for each module with theorems, under its name if there are several.
    fn by_module(&self, part: impl Fn(usize, &Module) -> Markup) -> Markup {
        let modules = self.report.modules.iter().enumerate();
        let modules: Vec<_> = modules.filter(|(_, module)| !module.theorems.is_empty()).collect();
        html! {
            @if modules.is_empty() { p.hint { "There are no theorems." } }
            @for &(place, module) in &modules {
                @if modules.len() > 1 {
                    h3 { (module.name) @if !module.is_named { " " small { "imported" } } }
                }
                (part(place, module))
            }
        }
    }
}

/// A shape for each status, so that colour is never the only sign.
fn mark(status: Status) -> Markup {
    html! { i.mark.(status) role="img" aria-label=(status) {} }
}

/// The statuses that occur at or below a step, for the filter: a failed theorem may also hold
/// an omitted step, and must stay in sight when those are asked for.
#[derive(Clone, Copy, Default)]
struct Statuses(u8);

impl Statuses {
    const ALL: [Status; 5] =
        [Status::Proved, Status::Conditional, Status::Unchecked, Status::Omitted, Status::Failed];

    fn below_each_step(theorem: &Theorem) -> Vec<Statuses> {
        let bit = |status| 1 << status as u8;
        let mut below: Vec<_> = theorem.steps.iter().map(|it| Statuses(bit(it.status))).collect();
        below[0].0 |= bit(theorem.status);
        for obligation in &theorem.obligations {
            below[obligation.step].0 |= bit(obligation.status);
        }
        for (place, step) in theorem.steps.iter().enumerate().rev() {
            if let Some(parent) = step.parent {
                below[parent].0 |= below[place].0;
            }
        }
        below
    }

    fn classes(self) -> String {
        let present = Self::ALL.into_iter().filter(|&status| self.0 & (1 << status as u8) != 0);
        present.fold("item".to_owned(), |classes, status| classes + " has-" + status.name())
    }
}
