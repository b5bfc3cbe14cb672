//! What a theorem takes on trust, through all the theorems that it cites.

use std::collections::BTreeSet;
use std::fmt::Write;

use serde::Serialize;
use tlapm_check::Report;
use tlapm_check::report::{Citation, TheoremId};

#[derive(Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Assumption<'a> {
    kind: Kind,
    module: &'a str,
    line: Option<u32>,
    /// Of an omitted step, its id.
    name: Option<&'a str>,
}

#[derive(Clone, Copy, Serialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Axiom,
    Omitted,
    Library,
}

pub(crate) fn under(report: &Report, id: TheoremId) -> BTreeSet<Assumption<'_>> {
    let mut assumptions = BTreeSet::new();
    for id in report.foundations(id) {
        let module = &report.modules[id.module].name;
        let gaps = report[id].steps.iter().filter(|step| step.gap.is_some());
        assumptions.extend(gaps.map(|step| {
            let line = Some(step.span.start.line);
            Assumption { kind: Kind::Omitted, module, line, name: Some(&step.id) }
        }));
        assumptions.extend(report[id].cites.iter().filter_map(|citation| match citation {
            Citation::Assumption { module, name, line } => {
                let (line, name) = (Some(*line), name.as_deref());
                Some(Assumption { kind: Kind::Axiom, module, line, name })
            }
            Citation::Library { module, name } => {
                Some(Assumption { kind: Kind::Library, module, line: None, name: Some(name) })
            }
            _ => None,
        }));
    }
    assumptions
}

pub(crate) fn render(report: &Report) -> String {
    let mut text = String::new();
    for (id, theorem) in report.theorems().filter(|(_, it)| it.is_selected() && !it.is_use) {
        let assumptions = under(report, id);
        let verb = if assumptions.is_empty() { "assumes nothing" } else { "assumes" };
        let (module, status) = (&report.modules[id.module].name, theorem.status);
        let _ = writeln!(text, "{module}!{} ({status}) {verb}", theorem.id());
        for Assumption { kind, module, line, name } in assumptions {
            let kind = match kind {
                Kind::Axiom => "axiom",
                Kind::Omitted => "omitted",
                Kind::Library => "library",
            };
            let line = line.map(|line| format!("  (line {line})")).unwrap_or_default();
            let _ = writeln!(text, "  {kind:8} {module}!{}{line}", name.unwrap_or("ASSUME"));
        }
    }
    text
}
