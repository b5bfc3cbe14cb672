//! A theorem as the report shows it before any leaf is derived.

use rustc_hash::FxHashMap;
use tlapm_analysis::{
    Fault, Justification, Module, Proof, StepKind, TextRange, Unit, UnitKind, Workspace,
};
use tlapm_syntax::TextSize;

use crate::report::{Gap, Obligation, Source, Span, Status, Step, Theorem};

/// The numbers of the unnamed theorems, and apart from them of the `USE` units, from 1.
pub(super) fn theorem_ids<'db>(
    db: &'db Workspace,
    module: Module<'db>,
) -> FxHashMap<Unit<'db>, usize> {
    let unnamed = module.proof_units(db).filter(|unit| unit.name(db).is_none());
    let (uses, theorems): (Vec<_>, Vec<_>) = unnamed.partition(|it| it.kind(db) == UnitKind::Use);
    uses.into_iter().zip(1..).chain(theorems.into_iter().zip(1..)).collect()
}

pub(super) fn outline<'db>(
    db: &'db Workspace,
    unit: Unit<'db>,
    proof: &Proof,
    id: String,
    source: &Source,
) -> Theorem {
    let whole = unit.range(db);
    let locate = |range: TextRange| source.span(range + whole.start());
    let step = |id, parent, span, justification, fault: &Option<Fault>| Step {
        id,
        parent,
        span,
        gap: match justification {
            Justification::Missing => Some(Gap::Missing),
            Justification::Omitted(proof) => Some(Gap::Omitted(locate(omitted_keyword(proof)))),
            _ => None,
        },
        status: Status::Unchecked,
        certification: None,
        is_damaged: *fault == Some(Fault::Damaged),
        is_selected: false,
    };
    let mut steps = Vec::with_capacity(1 + proof.steps.len());
    steps.push(step(id, None, source.span(whole), proof.justification, &proof.fault));
    let mut unnamed = vec![0; 1 + proof.steps.len()];
    for it in &proof.steps {
        let parent = place(it.parent);
        let id = step_id(&steps[parent].id, it, &mut unnamed[parent]);
        steps.push(step(id, Some(parent), locate(it.range), it.justification, &it.fault));
    }
    let mut obligations: Vec<Obligation> = (proof.obligations.iter())
        .map(|site| Obligation::new(place(site.step), locate(site.keyword), site.fact.map(locate)))
        .collect();
    let faults = proof.steps.iter().map(|step| (&step.fault, step.statement));
    for (place, (fault, range)) in
        [(&proof.fault, TextRange::default())].into_iter().chain(faults).enumerate()
    {
        if let Some(Fault::Mismatch(why)) = fault {
            obligations.push(mismatch(place, locate(range), why));
        }
    }
    Theorem {
        name: unit.name(db).as_deref().map(str::to_owned),
        is_use: unit.kind(db) == UnitKind::Use,
        status: Status::Unchecked,
        steps,
        obligations,
        cites: Vec::new(),
        rests_on: Vec::new(),
        certified: false,
    }
}

/// Keeps each step of a proof that was derived only in part from passing for proved.
pub(super) fn leave_unchecked(theorem: &mut Theorem) {
    let steps = theorem.steps.iter().enumerate();
    theorem.obligations.extend(steps.map(|(place, step)| Obligation::new(place, step.span, None)));
}

/// Leaves out any `PROOF` before it.
fn omitted_keyword(proof: TextRange) -> TextRange {
    let length = proof.len().min(TextSize::of("OMITTED"));
    TextRange::new(proof.end() - length, proof.end())
}

/// The report has the theorem itself before its steps.
fn place(step: Option<usize>) -> usize {
    step.map_or(0, |step| step + 1)
}

fn step_id(parent: &str, step: &tlapm_analysis::Step, unnamed_before: &mut usize) -> String {
    let label = &step.label;
    if !label.ends_with('>') {
        [parent, "/", label].concat()
    } else if step.kind == StepKind::Qed {
        format!("{parent}/{label}#QED")
    } else {
        *unnamed_before += 1;
        format!("{parent}/{label}#{unnamed_before}")
    }
}

fn mismatch(step: usize, statement: Span, why: &str) -> Obligation {
    let problem = Some(why.to_owned());
    Obligation { status: Status::Failed, problem, ..Obligation::new(step, statement, None) }
}
