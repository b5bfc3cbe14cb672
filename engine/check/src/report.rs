//! What is known of each theorem, step and obligation. Every output format is drawn from this.

mod certification;
mod obligation;
mod rollup;
mod source;

use std::ops::{Index, IndexMut};
use std::sync::Arc;

pub use self::certification::{Certification, CertifyingWork, RejectedCertificate};
pub use self::obligation::{Attempt, Obligation, Outcome, Proof};
pub use self::source::{Diagnostic, Position, Severity, Source, Span};

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The modules that were named and their submodules, then those that they rest on.
    pub modules: Vec<Module>,
    pub diagnostics: Vec<Diagnostic>,
    /// The attempts of this run, by built-in provers too.
    pub prover_calls: usize,
    /// Only in the report of a [`Certifier`](crate::Certifier).
    pub certifying: Option<CertifyingWork>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Module {
    pub name: String,
    pub source: Arc<Source>,
    pub span: Span,
    /// False for a module that is here only because a theorem rests on it.
    pub is_named: bool,
    /// The theorems that are selected or that those rest on, in the order of the text.
    pub theorems: Vec<Theorem>,
}

/// A theorem, or a `USE` at the level of the module, which has obligations too.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Theorem {
    pub name: Option<String>,
    /// Whether this is a `USE`, which is not listed as a theorem.
    pub is_use: bool,
    /// The status of `steps[0]`, or `Conditional`.
    pub status: Status,
    /// The theorem itself, then the steps of its proof, parents first.
    pub steps: Vec<Step>,
    /// Those of [`tlapm_analysis::Proof`] in their order, then one for each rule that did not apply.
    pub obligations: Vec<Obligation>,
    /// What its proof uses directly.
    pub cites: Vec<Citation>,
    /// If it is conditional, the nearest theorems under it whose own proofs are not complete.
    pub rests_on: Vec<TheoremId>,
    pub certified: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The labels from the theorem down, as in `Cantor/<1>1/<2>2`. Unique in its module.
    pub id: String,
    /// A place in [`Theorem::steps`]. Only the theorem itself has none.
    pub parent: Option<usize>,
    /// The step with its proof.
    pub span: Span,
    pub gap: Option<Gap>,
    /// The worst status below it.
    pub status: Status,
    /// Whether an error in the text makes it fail.
    pub is_damaged: bool,
    /// Whether the request covers the step's own proof. It may cover only some steps below.
    pub is_selected: bool,
    pub certification: Option<Certification>,
}

/// A proof that was left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// The `OMITTED` keyword.
    Omitted(Span),
    Missing,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Citation {
    Theorem(TheoremId),
    /// A theorem, named with its module, that the request left out of the report.
    Unexamined(String),
    /// An `ASSUME` or `AXIOM`.
    Assumption {
        module: String,
        name: Option<String>,
        line: u32,
    },
    /// A theorem of the built-in library.
    Library {
        module: String,
        name: String,
    },
}

/// From best to worst. Only a theorem is `Conditional`, and no obligation is `Omitted`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Status {
    Proved,
    Conditional,
    Unchecked,
    Omitted,
    Failed,
}

/// Indexes a [`Report`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TheoremId {
    pub module: usize,
    pub theorem: usize,
}

/// Indexes a [`Report`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObligationId {
    pub theorem: TheoremId,
    pub obligation: usize,
}

/// Counts of what is selected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    pub obligations: usize,
    pub proved: usize,
    pub failed: usize,
    pub unchecked: usize,
    /// Steps and theorems whose proof is omitted or missing.
    pub omitted: usize,
    /// Obligations whose proof came from the store.
    pub cached: usize,
}

impl Report {
    /// A report on modules that were not read as far as their proofs.
    pub fn of_diagnostics(diagnostics: Vec<Diagnostic>) -> Report {
        Report { diagnostics, ..Report::default() }
    }

    pub fn theorems(&self) -> impl Iterator<Item = (TheoremId, &Theorem)> {
        self.modules.iter().enumerate().flat_map(|(module, contents)| {
            let with_id = move |(theorem, contents)| (TheoremId { module, theorem }, contents);
            contents.theorems.iter().enumerate().map(with_id)
        })
    }

    pub fn obligations(&self) -> impl Iterator<Item = (ObligationId, &Obligation)> {
        self.theorems().flat_map(|(theorem, contents)| {
            let with_id = move |(obligation, it)| (ObligationId { theorem, obligation }, it);
            contents.obligations.iter().enumerate().map(with_id)
        })
    }

    pub fn module_of(&self, id: ObligationId) -> &Module {
        &self.modules[id.theorem.module]
    }

    pub fn step_of(&self, id: ObligationId) -> &Step {
        &self[id.theorem].steps[self[id].step]
    }

    /// How a theorem is called in the module at this place: `Lemma`, or `Other!Lemma`.
    pub fn name_from(&self, module: usize, id: TheoremId) -> String {
        match id.module == module {
            true => self[id].id().to_owned(),
            false => format!("{}!{}", self.modules[id.module].name, self[id].id()),
        }
    }

    pub fn summary(&self) -> Summary {
        Summary::of(self.modules.iter().flat_map(|module| &module.theorems))
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// Whether all that is selected is proved: whole theorems with what they rest on, and of
    /// other theorems the selected steps.
    pub fn is_complete(&self) -> bool {
        let Summary { obligations, proved, omitted, .. } = self.summary();
        let is_open = |it: &Theorem| it.is_wholly_selected() && it.status != Status::Proved;
        proved == obligations && omitted == 0 && !self.theorems().any(|(_, it)| is_open(it))
    }
}

impl Module {
    pub fn summary(&self) -> Summary {
        Summary::of(&self.theorems)
    }

    /// The theorems to list: no `USE`, and none that is only there for another's status.
    pub fn selected_theorems(&self) -> impl Iterator<Item = &Theorem> {
        self.theorems.iter().filter(|theorem| !theorem.is_use && theorem.is_selected())
    }
}

impl Theorem {
    /// Its name, or one like `THEOREM#2` for the module's second unnamed theorem.
    pub fn id(&self) -> &str {
        &self.steps[0].id
    }

    pub fn span(&self) -> Span {
        self.steps[0].span
    }

    /// Whether the request covers any part of it.
    pub fn is_selected(&self) -> bool {
        self.steps.iter().any(|step| step.is_selected)
    }

    pub fn is_wholly_selected(&self) -> bool {
        self.steps.iter().all(|step| step.is_selected)
            && self.obligations.iter().all(|obligation| obligation.is_selected)
    }

    /// For each step, the places of the steps directly below it.
    pub fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.steps.len()];
        for (place, step) in self.steps.iter().enumerate() {
            step.parent.inspect(|&parent| children[parent].push(place));
        }
        children
    }
}

impl Step {
    /// The last part of its id.
    pub fn label(&self) -> &str {
        self.id.rsplit('/').next().unwrap_or(&self.id)
    }
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Status::Proved => "proved",
            Status::Conditional => "conditional",
            Status::Unchecked => "unchecked",
            Status::Omitted => "omitted",
            Status::Failed => "failed",
        }
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}

impl Summary {
    fn of<'a>(theorems: impl IntoIterator<Item = &'a Theorem>) -> Summary {
        let mut summary = Summary::default();
        for theorem in theorems {
            let is_gap = |step: &&Step| step.is_selected && step.gap.is_some();
            summary.omitted += theorem.steps.iter().filter(is_gap).count();
            for obligation in theorem.obligations.iter().filter(|it| it.is_selected) {
                summary.obligations += 1;
                summary.cached += usize::from(obligation.is_cached());
                match obligation.status {
                    Status::Proved => summary.proved += 1,
                    Status::Failed => summary.failed += 1,
                    _ => summary.unchecked += 1,
                }
            }
        }
        summary
    }
}

impl Index<TheoremId> for Report {
    type Output = Theorem;

    fn index(&self, id: TheoremId) -> &Theorem {
        &self.modules[id.module].theorems[id.theorem]
    }
}

impl IndexMut<TheoremId> for Report {
    fn index_mut(&mut self, id: TheoremId) -> &mut Theorem {
        &mut self.modules[id.module].theorems[id.theorem]
    }
}

impl Index<ObligationId> for Report {
    type Output = Obligation;

    fn index(&self, id: ObligationId) -> &Obligation {
        &self[id.theorem].obligations[id.obligation]
    }
}

impl IndexMut<ObligationId> for Report {
    fn index_mut(&mut self, id: ObligationId) -> &mut Obligation {
        &mut self[id.theorem].obligations[id.obligation]
    }
}
