//! Derives leaves, in parallel.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use tlapm_analysis::{Backend, Method, Reading, Site, Unit, Workspace};
use tlapm_logic::Refusal;
use tlapm_provers::ProverId;

use super::note::Uncited;
use crate::report::{Diagnostic, ObligationId, Severity, Status, TheoremId};
use crate::task::{Candidate, Task, Variant};
use crate::{Dependencies, Limit, Mode, Pragma, Report, Request, Selection, hint};

/// For each task, where its obligation arises.
pub(super) type Sites<'db> = Vec<(Unit<'db>, &'db Site<'db>)>;

pub(super) fn derive<'db>(
    db: &'db Workspace,
    request: &Request,
    report: &mut Report,
    units: &[(TheoremId, Unit<'db>)],
) -> (Vec<Task>, Sites<'db>) {
    let mut needed = Vec::new();
    for &(theorem, unit) in units {
        let urgent = urgent_steps(db, request, unit, report, theorem);
        for (obligation, site) in request.proof(db, unit).obligations.iter().enumerate() {
            let id = ObligationId { theorem, obligation };
            if report[id].is_selected || request.dependencies != Dependencies::Skip {
                needed.push((id, unit, site, urgent.get(report[id].step) == Some(&true)));
            }
        }
    }
    let derive = |db: &mut Workspace, &(id, _, site, is_urgent): &_| {
        task(db, request, report, id, site).map(|task| Task { is_urgent, ..task })
    };
    let derived: Vec<_> = needed.par_iter().map_with(db.clone(), derive).collect();
    let (mut tasks, mut sites) = (Vec::with_capacity(derived.len()), Vec::new());
    for ((id, unit, site, _), task) in needed.into_iter().zip(derived) {
        match task {
            Ok(task) => {
                report[id].leaf = Some(task.primary().leaf.clone());
                tasks.push(task);
                sites.push((unit, site));
            }
            Err(refusal) => refuse(report, id, refusal),
        }
    }
    (tasks, sites)
}

fn urgent_steps(
    db: &Workspace,
    request: &Request,
    unit: Unit,
    report: &Report,
    id: TheoremId,
) -> Vec<bool> {
    match &request.first {
        Some((path, line))
            if report[id].span().has_line(*line) && db.open(path) == unit.file(db) =>
        {
            Selection::Line(*line).covered_steps(&report[id].steps)
        }
        _ => Vec::new(),
    }
}

fn task(
    db: &Workspace,
    request: &Request,
    report: &Report,
    id: ObligationId,
    site: &Site,
) -> Result<Task, Refusal> {
    let (leaf, obligation) = (site.obligation.leaf(db)?.clone(), &report[id]);
    let is_ours = request.shard.is_none_or(|shard| shard.holds(leaf.fingerprint()));
    let is_stale = |lines| std::ops::RangeInclusive::contains(lines, &obligation.span().start.line);
    Ok(Task {
        id,
        pragmas: site.methods.iter().map(pragma).collect(),
        is_wanted: request.mode == Mode::Check && obligation.is_selected && is_ours,
        is_urgent: false,
        ignores_store: obligation.is_selected
            && request.ignore_store.as_ref().is_some_and(is_stale),
        goal_key: hint::goal_key(&report.module_of(id).name, &leaf),
        candidates: vec![Candidate::new(leaf, Variant::Primary, site.obligation.reading(db))],
    })
}

fn pragma(method: &Method) -> Pragma {
    let prover = match method.backend {
        Backend::Cvc => ProverId::Cvc5,
        Backend::Zenon => ProverId::Zenon,
        Backend::Isabelle => ProverId::Isabelle,
        Backend::Temporal => ProverId::Ptl,
        _ => ProverId::Z3,
    };
    let limit = method.resource_limit.map(Limit::Resources).or(method.time_limit.map(Limit::Time));
    Pragma { prover, limit, tactic: method.tactic.clone() }
}

fn refuse(report: &mut Report, id: ObligationId, refusal: Refusal) {
    let message = format!("this obligation is refused: {refusal}; expand fewer definitions");
    if report[id].is_selected {
        report.diagnostics.push(Diagnostic {
            severity: Severity::Error,
            code: "expansion-limit",
            source: report.module_of(id).source.clone(),
            span: report[id].span(),
            message: message.clone(),
        });
    }
    report[id].status = Status::Failed;
    report[id].problem = Some(message);
}

/// The other candidates of these tasks, each given by its place and its id.
pub(super) fn alternatives<'db>(
    db: &'db Workspace,
    request: &Request,
    report: &Report,
    sites: &Sites<'db>,
    tasks: &[(usize, ObligationId)],
) -> Vec<Vec<Candidate>> {
    let derive = |db: &mut Workspace, &(place, _): &(usize, _)| {
        let candidate = |it: &tlapm_analysis::Alternative| {
            let variant =
                if it.reading == Reading::Paper { Variant::Paper } else { Variant::Other };
            Candidate::new(it.leaf.clone(), variant, it.reading)
        };
        sites[place].1.obligation.alternatives(db).iter().map(candidate).collect()
    };
    let mut derived: Vec<Vec<Candidate>> = tasks.par_iter().map_with(db.clone(), derive).collect();
    let mut uncited = FxHashMap::default();
    for (candidates, &(place, id)) in derived.iter_mut().zip(tasks) {
        for candidate in candidates.iter_mut().filter(|it| it.variant == Variant::Paper) {
            let (unit, site) = sites[place];
            let uncited =
                uncited.entry(unit).or_insert_with(|| Uncited::of(request.proof(db, unit)));
            let text = report.module_of(id).source.slice(report[id.theorem].span());
            candidate.note = Some(uncited.note(site, text));
        }
    }
    derived
}
