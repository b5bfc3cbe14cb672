//! The markers and the current-step panel of the TLA+ extension for VS Code.

use std::collections::HashMap;

use gen_lsp_types::{Range, Uri};
use serde::Serialize;
use serde_json::{Value, json};
use tlapm_check::report::{Gap, Obligation, Outcome, Status, TheoremId};
use tlapm_syntax::SyntaxKind::{FILE, MODULE, PROOF, STEP, THEOREM};
use tlapm_syntax::{SyntaxNode, TextRange, TextSize};

use super::outline;
use super::view::{View, shown_leaf};
use crate::report::text as wording;

/// From worst to best, as the extension orders them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum State {
    Pending,
    Failed,
    Missing,
    Omitted,
    Progress,
    Proved,
}

impl State {
    fn of((obligation, is_running): (&Obligation, bool)) -> State {
        match obligation.status {
            _ if is_running => State::Progress,
            Status::Proved => State::Proved,
            Status::Failed => State::Failed,
            _ => State::Pending,
        }
    }

    fn wording(self) -> &'static str {
        match self {
            State::Pending => "not checked",
            State::Failed => "failed",
            State::Missing => "proof missing",
            State::Omitted => "proof omitted",
            State::Progress => "being checked",
            State::Proved => "proved",
        }
    }
}

#[derive(Serialize)]
pub(super) struct Marker {
    status: State,
    pub(super) range: Range,
    pub(super) hover: String,
    #[serde(skip)]
    pub(super) is_theorem: bool,
}

impl View<'_> {
    /// The state of each step of a theorem: the worst of its obligations and of the steps below it.
    fn states(self, id: TheoremId) -> Vec<State> {
        let theorem = &self.report[id];
        let mut states: Vec<State> = (theorem.steps.iter())
            .map(|step| match step.gap {
                Some(Gap::Missing) => State::Missing,
                Some(Gap::Omitted(_)) => State::Omitted,
                None => State::Proved,
            })
            .collect();
        for (obligation, is_running) in self.obligations(id) {
            states[obligation.step] =
                states[obligation.step].min(State::of((obligation, is_running)));
        }
        // A step with an error has no obligation to fail, and must not pass for proved.
        for (place, step) in theorem.steps.iter().enumerate().rev() {
            if step.is_damaged {
                states[place] = states[place].min(State::Failed);
            }
            step.parent.inspect(|&parent| states[parent] = states[parent].min(states[place]));
        }

        states
    }

    fn describe(self, id: TheoremId, step: usize, state: State) -> String {
        match self.report[id].status {
            Status::Conditional if step == 0 && state == State::Proved => {
                format!("conditional: {}", wording::condition(self.report, id))
            }
            _ => state.wording().to_owned(),
        }
    }

    pub(super) fn markers(self) -> Vec<Marker> {
        let mut heads = HashMap::new();
        collect_heads(&self.text.root(), &mut heads);
        let mut markers = Vec::new();
        for (id, theorem) in self.theorems() {
            for (place, (step, status)) in theorem.steps.iter().zip(self.states(id)).enumerate() {
                let head = heads.get(&step.span.start.offset.into());
                markers.push(Marker {
                    status,
                    range: head
                        .map_or_else(|| self.text.span(step.span), |&it| self.text.range(it)),
                    hover: self.describe(id, place, status),
                    is_theorem: place == 0 && !theorem.is_use,
                });
            }
        }
        markers
    }

    /// The innermost step on a line, which counts from 0.
    pub(super) fn step_at(self, line: u32) -> Option<(TheoremId, usize)> {
        let line = line.saturating_add(1);
        let (id, theorem) = self.theorems().find(|(_, theorem)| theorem.span().has_line(line))?;
        let starting = theorem.steps.iter().position(|step| step.span.start.line == line);
        Some((
            id,
            starting.or_else(|| theorem.steps.iter().rposition(|step| step.span.has_line(line)))?,
        ))
    }

    /// The status of a step and its own obligations, in Markdown.
    pub(super) fn explain(self, id: TheoremId, place: usize) -> String {
        let state = self.describe(id, place, self.states(id)[place]);
        let mut text = format!("`{}`: {state}", self.report[id].steps[place].id);
        for (obligation, _) in self.obligations(id).filter(|(it, _)| it.step == place) {
            text.extend(shown_leaf(obligation).map(|it| format!("\n\n```tlaplus\n{it}\n```")));
            match &obligation.proof {
                Some(proof) => text += &format!("\n\nproved by {}", proof.prover),
                None if obligation.status == Status::Failed => {
                    text.extend(wording::reasons(obligation).iter().map(|it| format!("\n\n{it}")));
                }
                None => {}
            }
        }
        text
    }

    /// What the panel shows for the cursor on this line: a step, or else the module.
    pub(super) fn details(self, uri: &Uri, line: u32) -> Value {
        let Some((id, place)) = self.step_at(line) else { return self.module_details(uri) };
        let (step, states) = (&self.report[id].steps[place], self.states(id));
        let below: Vec<State> = (self.report[id].steps.iter().zip(&states))
            .filter_map(|(other, &state)| (other.parent == Some(place)).then_some(state))
            .collect();
        let kind = match step.gap {
            Some(_) => "omitted",
            None if below.is_empty() => "leaf",
            None => "struct",
        };
        let own = self.obligations(id).filter(|(obligation, _)| obligation.step == place);
        json!({
            "kind": kind,
            "status": states[place],
            "location": {"uri": uri, "range": self.text.span(step.span)},
            "obligations": own.map(|it| self.obligation_details(it)).collect::<Vec<_>>(),
            "sub_count": tally(&below),
        })
    }

    fn module_details(self, uri: &Uri) -> Value {
        let Some(module) = self.report.modules.first() else { return Value::Null };
        let states: Vec<State> = self.theorems().map(|(id, _)| self.states(id)[0]).collect();
        let own = if self.report.has_errors() { State::Failed } else { State::Proved };
        json!({
            "kind": "module",
            "status": states.iter().copied().fold(own, State::min),
            "location": {"uri": uri, "range": self.text.span(module.span)},
            "obligations": [],
            "sub_count": tally(&states),
        })
    }

    fn obligation_details(self, (obligation, is_running): (&Obligation, bool)) -> Value {
        let result = |prover: &str, seconds: f64, status: State, reason: Option<String>| {
            let meth = format!("time-used: {seconds:.1}");
            json!({"prover": prover, "meth": meth, "status": status, "reason": reason, "obligation": null})
        };
        let failures = obligation.attempts_by_prover().into_iter().map(|attempt| {
            let reason = match attempt.outcome {
                Outcome::GaveUp(None) => "false".to_owned(),
                Outcome::TimedOut => "timeout".to_owned(),
                _ => attempt.to_string(),
            };
            result(attempt.prover.name(), attempt.time.as_secs_f64(), State::Failed, Some(reason))
        });
        let proof = obligation.proof.as_ref();
        let success =
            proof.map(|it| result(it.prover.name(), it.time.as_secs_f64(), State::Proved, None));
        let notes = [
            ("error", obligation.problem.as_ref()),
            ("info", proof.and_then(|it| it.note.as_ref())),
        ];
        let notes = notes
            .iter()
            .filter_map(|(level, text)| Some(json!({"level": level, "text": (*text)?})));
        json!({
            "role": if obligation.fact.is_some() { "aux" } else { "main" },
            "range": self.text.span(obligation.span()),
            "status": State::of((obligation, is_running)),
            "normalized": obligation.leaf.as_ref().map(ToString::to_string),
            "results": failures.chain(success).collect::<Vec<_>>(),
            "notes": notes.collect::<Vec<_>>(),
        })
    }
}

fn tally(states: &[State]) -> Value {
    let count = |state| states.iter().filter(|&&other| other == state).count();
    json!({
        "proved": count(State::Proved),
        "failed": count(State::Failed),
        "omitted": count(State::Omitted),
        "missing": count(State::Missing),
        "pending": count(State::Pending),
        "progress": count(State::Progress),
    })
}

/// For the start of each theorem and step, its range without its proof.
fn collect_heads(node: &SyntaxNode, heads: &mut HashMap<TextSize, TextRange>) {
    if matches!(node.kind(), THEOREM | STEP) {
        heads.insert(node.text_range().start(), outline::head(node));
    }
    if matches!(node.kind(), FILE | MODULE | THEOREM | PROOF | STEP) {
        node.children().for_each(|child| collect_heads(&child, heads));
    }
}
