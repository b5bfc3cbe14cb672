//! The proofs as trees, with what is proved folded away.

use maud::{Markup, html};
use tlapm_check::report::{Gap, Obligation, ObligationId, Source, Status, Theorem, TheoremId};

use super::{Page, Statuses, mark};
use crate::report::wording::{abridged, gap_name, is_failure, printable};

const MAX_STATEMENT_BYTES: usize = 160;

pub(super) fn link(theorem: TheoremId, step: usize) -> String {
    format!("#{}", anchor(theorem, step))
}

fn anchor(id: TheoremId, step: usize) -> String {
    format!("s{}-{}-{step}", id.module, id.theorem)
}

impl Page<'_> {
    pub(super) fn trees(&self) -> Markup {
        let trees = self.by_module(|module, contents| {
            html! {
                @for theorem in 0..contents.theorems.len() {
                    (Tree::new(self, TheoremId { module, theorem }).step(0))
                }
            }
        });
        html! {
            div.tools { button #unfold { "Unfold all" } button #fold { "Fold all" } }
            (trees)
        }
    }
}

struct Tree<'a> {
    page: &'a Page<'a>,
    id: TheoremId,
    theorem: &'a Theorem,
    source: &'a Source,
    // By step.
    children: Vec<Vec<usize>>,
    obligations: Vec<Vec<usize>>,
    statuses: Vec<Statuses>,
}

impl<'a> Tree<'a> {
    fn new(page: &'a Page<'a>, id: TheoremId) -> Tree<'a> {
        let theorem = &page.report[id];
        let mut obligations = vec![Vec::new(); theorem.steps.len()];
        for (place, obligation) in theorem.obligations.iter().enumerate() {
            obligations[obligation.step].push(place);
        }
        let source = &page.report.modules[id.module].source;
        let (children, statuses) = (theorem.children(), Statuses::below_each_step(theorem));
        Tree { page, id, theorem, source, children, obligations, statuses }
    }

    fn step(&self, place: usize) -> Markup {
        let step = &self.theorem.steps[place];
        let failures: Vec<_> = self.obligations[place]
            .iter()
            .map(|&obligation| ObligationId { theorem: self.id, obligation })
            .filter(|&id| is_failure(&self.page.report[id]))
            .collect();
        // A module that was never checked would otherwise open on every one of its steps.
        let is_open = step.status >= Status::Omitted;
        html! {
            div id=(anchor(self.id, place)) class={ "step " (self.statuses[place].classes()) }
                data-line=[self.page.files.link(self.source, step.span.start.line)]
                data-end=(step.span.end.line) {
                @if self.children[place].is_empty() && failures.is_empty() {
                    div.row tabindex="0" { (self.row(place)) }
                } @else {
                    details open[is_open] {
                        summary.row { (self.row(place)) }
                        @for id in failures { (self.page.failure(id)) }
                        @for &child in &self.children[place] { (self.step(child)) }
                    }
                }
            }
        }
    }

    fn row(&self, place: usize) -> Markup {
        let step = &self.theorem.steps[place];
        let status = if place == 0 { self.theorem.status } else { step.status };
        let (label, statement) = self.wording(place);
        html! {
            (mark(status))
            span.label title=(step.id) { (label) }
            span.statement { (statement) }
            span.aside {
                @match step.gap {
                    Some(gap) => span.status.omitted { (gap_name(gap)) },
                    None => (self.provers(place)),
                }
            }
        }
    }

    /// The step's name, and its text up to its proof on one line.
    fn wording(&self, place: usize) -> (String, String) {
        let step = &self.theorem.steps[place];
        let first_child = self.children[place].first().map(|&it| self.theorem.steps[it].span);
        let keywords = self.own_obligations(place).map(|obligation| obligation.keyword);
        let omitted = if let Some(Gap::Omitted(keyword)) = step.gap { Some(keyword) } else { None };
        let starts = keywords.chain(first_child).chain(omitted).map(|span| span.start);
        let end = starts.filter(|&start| start > step.span.start).min().unwrap_or(step.span.end);
        let text = self.source.text().get(step.span.start.offset as usize..end.offset as usize);
        let mut words = text.unwrap_or_default().split_whitespace();
        let mut label = printable(words.next().unwrap_or_default()).into_owned();
        let mut statement = words.take(MAX_STATEMENT_BYTES).collect::<Vec<_>>().join(" ");
        if let (0, Some(name)) = (place, &self.theorem.name) {
            label.clone_from(name);
            statement = statement.split_once("==").map_or("", |(_, claim)| claim).to_owned();
        }
        (label, abridged(statement.trim(), MAX_STATEMENT_BYTES))
    }

    fn provers(&self, place: usize) -> String {
        let proofs = self.own_obligations(place).filter_map(|it| it.proof.as_ref());
        let mut provers: Vec<_> = proofs.map(|proof| proof.prover.name()).collect();
        provers.sort_unstable();
        provers.dedup();
        provers.join(", ")
    }

    fn own_obligations(&self, place: usize) -> impl Iterator<Item = &Obligation> {
        self.obligations[place].iter().map(|&it| &self.theorem.obligations[it])
    }
}
