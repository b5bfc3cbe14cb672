//! The JSON report. Programs rely on it: fields may be added, but none changed or taken away.

use std::borrow::Cow;
use std::collections::BTreeSet;

use serde::Serialize;
use tlapm_check::report::{self as model, Outcome, Report, Severity, Status, TheoremId};
use tlapm_provers::Unavailable;

use super::assumptions::{self, Assumption};
use super::certification::{Details, Work};
use super::changes;
use crate::since::Comparison;

pub(crate) const VERSION: u32 = 1;

type Printer<'a> = &'a dyn Fn(&model::Obligation) -> Option<String>;

/// What to add to the fields that are always there.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extras<'a> {
    pub(crate) assumptions: bool,
    pub(crate) since: Option<&'a Comparison>,
    /// Gives the `text` of an obligation.
    pub(crate) text: Option<Printer<'a>>,
}

pub(crate) fn render(report: &Report, extras: Extras) -> String {
    serde_json::to_string(&Document::of(report, extras)).expect("all keys are strings") + "\n"
}

#[derive(Serialize)]
pub(crate) struct Document<'a> {
    version: u32,
    modules: Vec<Module<'a>>,
    /// The imported modules of which `--deps` has selected a part.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    dependencies: Vec<Module<'a>>,
    diagnostics: Vec<Diagnostic<'a>>,
    summary: Summary,
    #[serde(skip_serializing_if = "Option::is_none")]
    since: Option<changes::Json<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    isabelle: Option<Work>,
}

#[derive(Serialize)]
struct Module<'a> {
    name: &'a str,
    path: Cow<'a, str>,
    theorems: Vec<Theorem<'a>>,
    steps: Vec<Step<'a>>,
    obligations: Vec<Obligation<'a>>,
}

#[derive(Serialize)]
struct Theorem<'a> {
    id: &'a str,
    name: Option<&'a str>,
    line: u32,
    end_line: u32,
    status: &'static str,
    rests_on: Vec<String>,
    certified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    certification: Option<Details<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    assumptions: Option<BTreeSet<Assumption<'a>>>,
}

#[derive(Serialize)]
struct Step<'a> {
    id: &'a str,
    line: u32,
    end_line: u32,
    status: &'static str,
    certified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    certification: Option<Details<'a>>,
}

#[derive(Serialize)]
struct Obligation<'a> {
    step: &'a str,
    line: u32,
    fingerprint: Option<String>,
    status: &'static str,
    prover: Option<&'static str>,
    cached: bool,
    certified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    fact: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    problem: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    attempts: Vec<Attempt>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
}

#[derive(Serialize)]
struct Attempt {
    prover: &'static str,
    outcome: &'static str,
    seconds: f64,
    message: String,
}

#[derive(Serialize)]
pub(crate) struct Diagnostic<'a> {
    severity: &'static str,
    code: &'static str,
    path: Cow<'a, str>,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
    message: &'a str,
}

#[derive(Serialize)]
struct Summary {
    obligations: usize,
    proved: usize,
    failed: usize,
    unchecked: usize,
    omitted: usize,
    cached: usize,
    prover_calls: usize,
}

impl<'a> Document<'a> {
    pub(crate) fn of(report: &'a Report, extras: Extras<'a>) -> Document<'a> {
        let model::Summary { obligations, proved, failed, unchecked, omitted, cached, .. } =
            report.summary();
        let prover_calls = report.prover_calls;
        let modules = |is_meant: fn(&model::Module) -> bool| {
            let places = (0..report.modules.len()).filter(|&it| is_meant(&report.modules[it]));
            places.map(|place| Module::of(report, place, extras)).collect()
        };
        Document {
            version: VERSION,
            since: extras.since.map(|since| changes::Json::of(report, since)),
            modules: modules(|it| it.is_named),
            dependencies: modules(|it| {
                !it.is_named && it.theorems.iter().any(|it| it.is_selected())
            }),
            diagnostics: report.diagnostics.iter().map(Diagnostic::of).collect(),
            isabelle: report.certifying.as_ref().map(Work::of),
            summary: Summary {
                obligations,
                proved,
                failed,
                unchecked,
                omitted,
                cached,
                prover_calls,
            },
        }
    }
}

impl<'a> Module<'a> {
    fn of(report: &'a Report, place: usize, extras: Extras) -> Module<'a> {
        let module = &report.modules[place];
        let (mut theorems, mut steps, mut obligations) = (Vec::new(), Vec::new(), Vec::new());
        for (index, theorem) in module.theorems.iter().enumerate() {
            if theorem.is_selected() && !theorem.is_use {
                let id = TheoremId { module: place, theorem: index };
                theorems.push(Theorem::of(report, id, extras));
            }
            let places = (1..theorem.steps.len()).filter(|&it| theorem.steps[it].is_selected);
            steps.extend(places.map(|place| Step::of(report, theorem, place)));
            let selected = theorem.obligations.iter().filter(|it| it.is_selected);
            obligations.extend(selected.map(|it| Obligation::of(module, theorem, it, extras)));
        }
        let path = module.source.path().to_string_lossy();
        Module { name: &module.name, path, theorems, steps, obligations }
    }
}

impl<'a> Theorem<'a> {
    fn of(report: &'a Report, id: TheoremId, extras: Extras) -> Theorem<'a> {
        let theorem = &report[id];
        Theorem {
            id: theorem.id(),
            name: theorem.name.as_deref(),
            line: theorem.span().start.line,
            end_line: theorem.span().end.line,
            status: theorem.status.name(),
            rests_on: theorem.rests_on.iter().map(|it| report.name_from(id.module, *it)).collect(),
            certified: theorem.certified,
            certification: theorem.steps[0]
                .certification
                .as_ref()
                .map(|it| Details::of(report, it)),
            assumptions: extras.assumptions.then(|| assumptions::under(report, id)),
        }
    }
}

impl<'a> Step<'a> {
    fn of(report: &'a Report, theorem: &'a model::Theorem, place: usize) -> Step<'a> {
        let step = &theorem.steps[place];
        let (line, end_line) = (step.span.start.line, step.span.end.line);
        let certification = step.certification.as_ref().map(|it| Details::of(report, it));
        let certified = theorem.is_certified_at(place);
        Step { id: &step.id, line, end_line, status: step.status.name(), certified, certification }
    }
}

impl<'a> Obligation<'a> {
    fn of(
        module: &'a model::Module,
        theorem: &'a model::Theorem,
        obligation: &'a model::Obligation,
        extras: Extras,
    ) -> Obligation<'a> {
        let proof = obligation.proof.as_ref();
        let attempts = match obligation.status {
            Status::Failed => obligation.attempts_by_prover().iter().map(Attempt::of).collect(),
            _ => Vec::new(),
        };
        Obligation {
            step: &theorem.steps[obligation.step].id,
            line: obligation.keyword.start.line,
            fingerprint: obligation.leaf.as_ref().map(|leaf| leaf.fingerprint().to_string()),
            status: obligation.status.name(),
            prover: proof.map(|proof| proof.prover.name()),
            cached: obligation.is_cached(),
            certified: obligation.certified,
            fact: obligation.fact.map(|fact| module.source.slice(fact)),
            seconds: proof.map(|proof| seconds(proof.time)),
            note: proof.and_then(|proof| proof.note.as_deref()),
            problem: obligation.problem.as_deref(),
            attempts,
            text: extras.text.and_then(|text| text(obligation)),
        }
    }
}

impl Attempt {
    fn of(attempt: &model::Attempt) -> Attempt {
        let outcome = match attempt.outcome {
            Outcome::GaveUp(_) => "gave-up",
            Outcome::TimedOut => "timed-out",
            Outcome::Unavailable(Unavailable::Absent(_)) => "absent",
            _ => "no-verdict",
        };
        let (prover, message) = (attempt.prover.name(), attempt.to_string());
        Attempt { prover, outcome, seconds: seconds(attempt.time), message }
    }
}

impl<'a> Diagnostic<'a> {
    pub(crate) fn of(diagnostic: &'a model::Diagnostic) -> Diagnostic<'a> {
        let model::Span { start, end } = diagnostic.span;
        Diagnostic {
            severity: if diagnostic.severity == Severity::Error { "error" } else { "warning" },
            code: diagnostic.code,
            path: diagnostic.source.path().to_string_lossy(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            message: &diagnostic.message,
        }
    }
}

/// To the microsecond, as the store keeps it.
fn seconds(time: std::time::Duration) -> f64 {
    time.as_micros() as f64 / 1e6
}
