//! The table of theorems, with what each one uses and what uses it.

use std::collections::{BTreeMap, BTreeSet};

use maud::{Markup, html};
use tlapm_check::report::{Citation, Status, Theorem, TheoremId};

use super::{Page, Statuses, mark, tree};

impl Page<'_> {
    pub(super) fn overview(&self) -> Markup {
        let mut users: BTreeMap<TheoremId, BTreeSet<TheoremId>> = BTreeMap::new();
        for (id, theorem) in self.report.theorems().filter(|(_, theorem)| !theorem.is_use) {
            for citation in &theorem.cites {
                if let Citation::Theorem(cited) = citation {
                    users.entry(*cited).or_default().insert(id);
                }
            }
        }
        self.by_module(|module, contents| {
            html! {
                @for (theorem, it) in contents.theorems.iter().enumerate() {
                    @let id = TheoremId { module, theorem };
                    @if !it.is_use { (self.theorem_row(id, users.get(&id))) }
                }
            }
        })
    }

    fn theorem_row(&self, id: TheoremId, users: Option<&BTreeSet<TheoremId>>) -> Markup {
        let theorem = &self.report[id];
        let classes = Statuses::below_each_step(theorem)[0].classes();
        let line =
            self.files.link(&self.report.modules[id.module].source, theorem.span().start.line);
        html! {
            article id=(anchor(id)) class={ "theorem " (classes) } data-line=[line] {
                div.heading {
                    (mark(theorem.status))
                    a.name href=(tree::link(id, 0)) title="Open its proof" { (theorem.id()) }
                    span.status.(theorem.status) { (theorem.status) }
                    @if theorem.certified { span.status.proved { "certified" } }
                    (progress(theorem))
                }
                dl {
                    @if !theorem.rests_on.is_empty() {
                        dt { "waits for" }
                        dd { @for &it in &theorem.rests_on { (self.theorem_chip(id, it)) } }
                    }
                    @if !theorem.cites.is_empty() {
                        dt { "rests on" }
                        dd { @for it in &theorem.cites { (self.citation_chip(id, it)) } }
                    }
                    @if let Some(users) = users {
                        dt { "used by" }
                        dd { @for &it in users { (self.theorem_chip(id, it)) } }
                    }
                }
            }
        }
    }

    fn theorem_chip(&self, from: TheoremId, to: TheoremId) -> Markup {
        html! {
            a.chip href={ "#" (anchor(to)) } {
                (mark(self.report[to].status)) (self.report.name_from(from.module, to))
            }
        }
    }

    fn citation_chip(&self, from: TheoremId, citation: &Citation) -> Markup {
        let (kind, name, module) = match citation {
            Citation::Theorem(id) => return self.theorem_chip(from, *id),
            Citation::Unexamined(name) => ("not examined", name.clone(), None),
            Citation::Library { module, name } => ("library", name.clone(), Some(module)),
            Citation::Assumption { module, name, line } => {
                ("assumed", name.clone().unwrap_or(format!("{module}:{line}")), Some(module))
            }
            _ => return html! {},
        };
        html! { span.chip.given title=[module] { small { (kind) } " " (name) } }
    }
}

fn anchor(id: TheoremId) -> String {
    format!("t{}-{}", id.module, id.theorem)
}

/// A bar of the theorem's leaves and gaps, by status.
fn progress(theorem: &Theorem) -> Markup {
    let leaves = |status| theorem.obligations.iter().filter(|it| it.status == status).count();
    let gaps = theorem.steps.iter().filter(|step| step.gap.is_some()).count();
    let shares = [
        (Status::Proved, leaves(Status::Proved)),
        (Status::Unchecked, leaves(Status::Unchecked)),
        (Status::Omitted, gaps),
        (Status::Failed, leaves(Status::Failed)),
    ];
    html! {
        span.count title="Leaves proved" { (leaves(Status::Proved)) "/" (theorem.obligations.len()) }
        span.bar {
            @for (status, count) in shares {
                @if count > 0 { span class=(status) style={ "flex:" (count) } {} }
            }
        }
    }
}
