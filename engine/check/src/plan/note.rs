//! What to tell the user of a step that holds only under the paper's rules of visibility.

use std::iter::successors;

use tlapm_analysis::{Extension, Justification, Proof, Site, Step, StepKind};
use tlapm_logic::{Op, Term};

/// The nearest ones are the likeliest to be needed.
const MAX_NAMES: usize = 4;

/// The named steps whose assumptions are in force at each step of a proof.
pub(super) struct Uncited<'db> {
    steps: &'db [Step],
    /// For each step, the nearest other step with assumptions that are in force there.
    nearest: Vec<Option<usize>>,
}

impl<'db> Uncited<'db> {
    pub(super) fn of(proof: &'db Proof<'db>) -> Uncited<'db> {
        let steps = proof.steps.as_slice();
        let mut nearest: Vec<Option<usize>> = Vec::with_capacity(steps.len());
        let mut last_child = rustc_hash::FxHashMap::default();
        for (place, step) in steps.iter().enumerate() {
            let from = |step: usize, assumes: fn(&Step) -> bool| {
                if assumes(&steps[step]) { Some(step) } else { nearest[step] }
            };
            nearest.push(match last_child.insert(step.parent, place) {
                Some(previous) => from(previous, assumes_afterwards),
                None => step.parent.and_then(|parent| from(parent, assumes_within)),
            });
        }
        Uncited { steps, nearest }
    }

    /// `text` is that of the whole theorem.
    pub(super) fn note(&self, site: &Site, text: &str) -> String {
        let by = site.step.and_then(|step| match self.steps[step].justification {
            Justification::Leaf(range) => text.get(std::ops::Range::<usize>::from(range)),
            _ => None,
        });
        let cited = || by.unwrap_or_default().split(|it: char| it == ',' || it.is_whitespace());
        let own = site.step.filter(|&step| assumes_within(&self.steps[step]));
        let others = successors(site.step.and_then(|it| self.nearest[it]), |&it| self.nearest[it]);
        let labels = own.into_iter().chain(others).map(|step| &*self.steps[step].label);
        let names: Vec<&str> =
            labels.filter(|label| cited().all(|word| word != *label)).take(MAX_NAMES).collect();
        let advice = match (names.as_slice(), site.fact) {
            ([], _) => "the negation of the goal, which TLAPS does not assume here".to_owned(),
            (_, None) => {
                format!("assumptions that are not cited; TLAPS needs `BY {}`", names.join(", "))
            }
            (_, Some(_)) => format!(
                "the negation of the goal, or assumptions that are not cited; TLAPS needs `BY {}`",
                names.join(", ")
            ),
        };
        format!("this proof uses {advice}")
    }
}

fn is_named(step: &Step) -> bool {
    !step.label.ends_with('>')
}

/// The domain of a new name is usable without a citation.
fn withholds(extension: &Extension) -> bool {
    let is_new = |term: &Term| term.as_symbol().is_some_and(|it| extension.symbols.contains(it));
    extension.facts.iter().any(|fact| !(fact.is(Op::In) && is_new(&fact.args()[0])))
}

fn assumes_within(step: &Step) -> bool {
    let opens = matches!(step.kind, StepKind::Assert | StepKind::Case);
    is_named(step) && opens && withholds(&step.inference.within)
}

fn assumes_afterwards(step: &Step) -> bool {
    let assumes = matches!(step.kind, StepKind::Suffices | StepKind::Pick | StepKind::Have);
    is_named(step) && assumes && withholds(&step.inference.after)
}
