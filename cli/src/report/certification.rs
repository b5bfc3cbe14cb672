//! What Isabelle has accepted, for people and in JSON.

use std::fmt::Write;

use serde::Serialize;
use tlapm_check::Report;
use tlapm_check::report::{
    Certification, CertifyingWork, ObligationId, Status, Theorem, TheoremId,
};

use super::{counted, text};

/// More of Isabelle's message than this is a dump of the goal.
const MAX_REASON: usize = 300;

/// What `certify` prints after the result of the check.
pub(crate) fn render(report: &Report) -> String {
    let Some(work) = &report.certifying else { return String::new() };
    let mut text = String::from("\n");
    for rejected in &work.rejected {
        let (id, reason) = (rejected.obligation, brief(&rejected.reason));
        let path = report.module_of(id).source.path().display();
        let _ = writeln!(
            text,
            "{path}:{}: warning: the stored certificate {reason}",
            report[id].keyword.start.line
        );
    }
    let theorems: Vec<_> =
        report.theorems().filter(|(_, it)| it.is_selected() && !it.is_use).collect();
    theorems.iter().for_each(|&(id, _)| write_theorem(&mut text, report, id));
    let whole = theorems.iter().filter(|(_, theorem)| theorem.certified).count();
    let _ = writeln!(
        text,
        "{whole} of {} certified whole. Isabelle checked {} and {}.",
        counted(theorems.len(), "theorem"),
        counted(work.certificates, "certificate"),
        counted(work.structure_lemmas, "structure lemma"),
    );
    text
}

fn write_theorem(text: &mut String, report: &Report, id: TheoremId) {
    let (theorem, path) = (&report[id], report.modules[id.module].source.path().display());
    if theorem.status > Status::Conditional {
        let (line, name) = (theorem.span().start.line, theorem.id());
        let _ = writeln!(text, "{path}:{line}: {name} is not certified: it is {}", theorem.status);
    }
    for (place, certification) in theorem.certifications() {
        let step = &theorem.steps[place];
        let mut verdict = verdict(report, certification);
        if place == 0 && theorem.status == Status::Conditional && certification.is_whole() {
            verdict = format!("checked, but not certified: {}", text::condition(report, id));
        }
        let _ = writeln!(text, "{path}:{}: {} is {verdict}", step.span.start.line, step.id);
    }
}

fn verdict(report: &Report, certification: &Certification) -> String {
    match certification {
        Certification::Accepted { assumed, given } => {
            let mut text = "certified".to_owned();
            if !assumed.is_empty() {
                let _ = write!(text, ", assuming {}:", these_leaves(assumed.len()));
            }
            for &id in assumed {
                let (step, line) = (&report.step_of(id).id, report[id].keyword.start.line);
                let prover = report[id].proof.as_ref().map_or("", |proof| proof.prover.name());
                let _ = write!(text, "\n    {step}, line {line}, proved by {prover}");
            }
            if !given.is_empty() {
                let gap = if assumed.is_empty() { ", " } else { "\n    and " };
                let _ = write!(text, "{gap}given {}", given.join(", "));
            }
            text
        }
        Certification::InSteps(why) => format!("not certified whole: {}", brief(why)),
        Certification::Rejected(why) => format!("not certified: {}", brief(why)),
        _ => "not certified".to_owned(),
    }
}

fn these_leaves(count: usize) -> String {
    if count == 1 { "this 1 leaf".to_owned() } else { format!("these {count} leaves") }
}

fn brief(reason: &str) -> String {
    let reason = reason.split_whitespace().collect::<Vec<_>>().join(" ");
    match reason.char_indices().nth(MAX_REASON) {
        Some((end, _)) => format!("{}...", &reason[..end]),
        None => reason,
    }
}

/// The remark on a step, or with 0 the theorem, in the tree that `status` prints.
pub(crate) fn remark(theorem: &Theorem, place: usize) -> Option<String> {
    match theorem.steps[place].certification.as_ref()? {
        _ if place == 0 && theorem.status != Status::Proved => None,
        Certification::Accepted { assumed, .. } => Some(match assumed.len() {
            0 => "certified".to_owned(),
            1 => "certified assuming 1 leaf".to_owned(),
            count => format!("certified assuming {count} leaves"),
        }),
        _ => {
            let steps = theorem.certifications().filter(|(_, it)| it.is_whole()).count();
            (steps > 0).then(|| format!("{} certified", counted(steps, "step")))
        }
    }
}

#[derive(Serialize)]
pub(super) struct Details<'a> {
    /// `accepted`, `in steps` or `rejected`.
    outcome: &'static str,
    assumed: Vec<Assumed<'a>>,
    given: &'a [String],
    reason: Option<&'a str>,
}

#[derive(Serialize)]
struct Assumed<'a> {
    step: &'a str,
    line: u32,
    /// Its hypothesis is `leaf_` and this.
    fingerprint: Option<String>,
}

impl<'a> Details<'a> {
    pub(super) fn of(report: &'a Report, certification: &'a Certification) -> Details<'a> {
        let assume = |&id: &ObligationId| Assumed {
            step: &report.step_of(id).id,
            line: report[id].keyword.start.line,
            fingerprint: report[id].proof.as_ref().map(|it| it.leaf.fingerprint().to_string()),
        };
        let refused =
            |outcome, reason| Details { outcome, assumed: Vec::new(), given: &[], reason };
        match certification {
            Certification::Accepted { assumed, given } => Details {
                assumed: assumed.iter().map(assume).collect(),
                given,
                ..refused("accepted", None)
            },
            Certification::InSteps(why) => refused("in steps", Some(why)),
            Certification::Rejected(why) => refused("rejected", Some(why)),
            _ => refused("rejected", None),
        }
    }
}

/// What this run sent to Isabelle.
#[derive(Serialize)]
pub(super) struct Work {
    certificates: usize,
    rejected_certificates: usize,
    structure_lemmas: usize,
}

impl Work {
    pub(super) fn of(work: &CertifyingWork) -> Work {
        let CertifyingWork { certificates, structure_lemmas, .. } = *work;
        Work { certificates, rejected_certificates: work.rejected.len(), structure_lemmas }
    }
}
