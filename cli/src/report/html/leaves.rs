//! The leaves that failed, and those that took longest.

use std::cmp::Reverse;
use std::time::Duration;

use maud::{Markup, html};
use tlapm_check::report::{ObligationId, Status};

use super::{Page, mark, tree};
use crate::report::wording::{abridged, failures, leaf_text, place, prover_time, reasons};

const MAX_LEAF_BYTES: usize = 40_000;
const MAX_FACT_BYTES: usize = 200;
const SLOWEST: usize = 25;

impl Page<'_> {
    pub(super) fn failing_leaves(&self) -> Markup {
        html! {
            @if failures(self.report).next().is_none() { p.hint { "No leaf has failed." } }
            @for id in failures(self.report) {
                @let (source, span) = (&self.report.module_of(id).source, self.report[id].span());
                article data-line=[self.files.link(source, span.start.line)] {
                    div.heading {
                        (mark(Status::Failed))
                        (self.step_link(id))
                        span.count { (place(source, span)) }
                    }
                    (self.failure(id))
                }
            }
        }
    }

    /// What was to be proved, and what each prover made of it.
    pub(super) fn failure(&self, id: ObligationId) -> Markup {
        let obligation = &self.report[id];
        html! {
            div.failure.item.has-failed {
                @if let Some(fact) = obligation.fact {
                    @let text = self.report.module_of(id).source.slice(fact);
                    p { "The cited fact " code { (abridged(text, MAX_FACT_BYTES)) } }
                }
                @if let Some(leaf) = leaf_text(obligation, MAX_LEAF_BYTES) {
                    // The wrapper starts out scrolled to the end, where the goal is.
                    div.leaf { pre { (leaf) } }
                }
                ul { @for reason in reasons(obligation) { li { (reason) } } }
            }
        }
    }

    pub(super) fn slowest_leaves(&self) -> Markup {
        let selected = self.report.obligations().filter(|(_, it)| it.is_selected);
        let tried = selected.filter(|(_, it)| it.proof.is_some() || !it.attempts.is_empty());
        let mut times: Vec<_> = tried.map(|(id, it)| (id, prover_time(it))).collect();
        times.sort_by_key(|&(_, time)| Reverse(time));
        let Some(&(_, longest)) = times.first() else {
            return html! { p.hint { "No prover has run yet: start with " code { "tlapm check" } "." } };
        };
        let total: Duration = times.iter().map(|&(_, time)| time).sum();
        html! {
            p.hint { "The store records " (duration(total)) " of prover time for all leaves." }
            table {
                tr { th { "Step" } th.number { "Line" } th { "Prover" } th.number { "Time" } th {} }
                @for &(id, time) in times.iter().take(SLOWEST) { (self.slow_row(id, time, longest)) }
            }
        }
    }

    fn slow_row(&self, id: ObligationId, time: Duration, longest: Duration) -> Markup {
        let obligation = &self.report[id];
        let line = obligation.span().start.line;
        let percent = 100 * time.as_micros() / longest.as_micros().max(1);
        html! {
            tr.item.{ "has-" (obligation.status) }
                data-line=[self.files.link(&self.report.module_of(id).source, line)] {
                td { (mark(obligation.status)) (self.step_link(id)) }
                td.number { (line) }
                td { (obligation.proof.as_ref().map_or("none", |proof| proof.prover.name())) }
                td.number { (duration(time)) }
                td { span.bar { span class=(obligation.status) style={ "width:" (percent) "%" } {} } }
            }
        }
    }

    fn step_link(&self, id: ObligationId) -> Markup {
        let link = tree::link(id.theorem, self.report[id].step);
        html! { a.name href=(link) { (self.report.step_of(id).id) } }
    }
}

fn duration(time: Duration) -> String {
    match time.as_millis() {
        0 => "<1 ms".to_owned(),
        millis @ 1..1000 => format!("{millis} ms"),
        _ => format!("{:.1} s", time.as_secs_f64()),
    }
}
