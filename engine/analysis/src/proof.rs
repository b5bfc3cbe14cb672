//! From a hierarchical proof to obligations.
//!
//! One query walks a whole theorem, because each step depends on those before it. That is cheap:
//! it only lowers. The costly part, the leaf, is a query of each obligation, which re-runs only
//! if that obligation's own claim came out different.

mod citing;
mod context;
mod focus;
mod goal;
mod known;
mod recovery;
mod rules;
mod walk;

use rustc_hash::FxHashSet;
use tlapm_logic::{Name, Symbol, Term};
use tlapm_syntax::{Problem, TextRange};

pub(crate) use self::context::{Claim, Fact};
use self::focus::Focus;
pub(crate) use self::focus::LastWalks;
use self::walk::Walker;
use crate::lower::Lowerer;
use crate::{Db, Method, Obligation, Reference, Unit};

/// The proof of a theorem, or the obligations of a module's `USE`. Ranges count from the start
/// of the unit: see [`Unit::locate`].
#[derive(Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
#[non_exhaustive]
pub struct Proof<'db> {
    /// The theorem's statement, opened.
    pub opening: Extension,
    pub justification: Justification,
    /// Of the statement, or of the proof as a whole. A theorem with one is not proved.
    pub fault: Option<Fault>,
    /// In the order of the text, so parents come first.
    pub steps: Vec<Step>,
    /// In the order of the text. A `BY` has one for each cited fact that is not known, then its own.
    pub obligations: Vec<Site<'db>>,
    /// The theorems, assumptions and `USE` units, of any module, that the proof relies on.
    pub cites: Vec<Unit<'db>>,
    /// The theorems and assumptions among those, each with its statement as cited: through an
    /// instance, that is the instantiated one, under the assumptions that it owes.
    pub given: Vec<Given<'db>>,
    pub problems: Vec<Problem>,
}

#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
#[non_exhaustive]
pub struct Given<'db> {
    pub unit: Unit<'db>,
    pub statement: Term,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// `<2>3`, or `<2>` if it has no name.
    pub label: Name,
    /// A position in [`Proof::steps`].
    pub parent: Option<usize>,
    pub kind: StepKind,
    /// With its proof.
    pub range: TextRange,
    /// Without its proof.
    pub statement: TextRange,
    pub justification: Justification,
    /// A step with one is not proved.
    pub fault: Option<Fault>,
    pub inference: Inference,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepKind {
    Assert,
    Case,
    Suffices,
    Pick,
    Qed,
    Have,
    Take,
    Witness,
    Use,
    Hide,
    /// `DEFINE` or `INSTANCE`.
    Define,
    /// It could not be parsed.
    Unknown,
}

/// What follows a theorem or a step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Justification {
    /// It is of a kind that takes no proof.
    #[default]
    NotNeeded,
    Missing,
    Omitted(TextRange),
    /// `BY` or `OBVIOUS`.
    Leaf(TextRange),
    Steps,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// It has an error, or uses something that has. That error is among the diagnostics.
    Damaged,
    /// The goal does not have the shape that the step needs. The text says so, and shows the goal.
    Mismatch(String),
}

/// What a step does, in terms as the source has them. It lets another checker redo the step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inference {
    /// The closed formula or sequent that is asserted, that suffices, or that `PICK` picks from.
    pub assertion: Option<Term>,
    /// The values that `WITNESS` gives.
    pub witnesses: Box<[Term]>,
    /// For the step's own proof.
    pub within: Extension,
    /// For the steps that follow.
    pub after: Extension,
}

/// What is added to a context.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extension {
    /// Declared or defined.
    pub symbols: Box<[Symbol]>,
    /// Usable or hidden.
    pub facts: Box<[Term]>,
    /// The goal from there on.
    pub goal: Option<Term>,
}

/// An obligation and where it arises.
#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
#[non_exhaustive]
pub struct Site<'db> {
    pub obligation: Obligation<'db>,
    /// A position in [`Proof::steps`]; `None` for the unit itself.
    pub step: Option<usize>,
    /// The `BY` or `OBVIOUS`, or else the step's name or the unit's `USE`.
    pub keyword: TextRange,
    /// The cited fact or the side condition that it stands for; `None` for a goal.
    pub fact: Option<TextRange>,
    /// The provers that pragmas ask for, in order.
    pub methods: std::sync::Arc<[Method]>,
}

impl<'db> Unit<'db> {
    /// Empty unless the unit is a theorem, a `USE` or a `HIDE`.
    pub fn proof(self, db: &'db dyn Db) -> &'db Proof<'db> {
        derive_proof(db, self)
    }

    /// The same as far as the line of the file's last edit, with only the steps that bear on it,
    /// and without their proofs. It has the obligations of that line at a fraction of the cost, and
    /// says nothing of any other. A cited fact may fail here and hold in [`Unit::proof`]: this
    /// assumes that the rest reasons about time, and may miss a step that has only just been typed.
    pub fn proof_near_edit(self, db: &'db dyn Db) -> &'db Proof<'db> {
        derive_near_edit(db, self)
    }

    /// The uses of names in the unit. Computed anew on each call.
    pub fn references(self, db: &'db dyn Db) -> Vec<Reference<'db>> {
        let recording = || Lowerer::new(db, self).recording();
        let mut statement = recording();
        statement.meaning();
        let mut references = statement.references.unwrap_or_default();
        if self.kind(db).has_proof() {
            references.extend(Walker::walk(recording()).lowerer.references.unwrap_or_default());
        }
        references
    }
}

#[salsa::tracked]
fn derive_proof<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Proof<'db> {
    if !unit.kind(db).has_proof() {
        return Proof::default();
    }
    let proof = Walker::walk(Lowerer::new(db, unit)).finish();
    db.workspace().last_walks.record(unit, &proof.steps);
    proof
}

#[salsa::tracked(no_eq)]
fn derive_near_edit<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Proof<'db> {
    let edited = unit.file(db).source(db).and_then(|source| {
        let line = source.lines().range(source.edited_line()?)?;
        line.intersect(unit.range(db))?.checked_sub(unit.range(db).start())
    });
    let Some(edited) = edited.filter(|_| unit.kind(db).has_proof()) else {
        return Proof::default();
    };
    let assertions = db.workspace().last_walks.of(unit);
    let mut restated = FxHashSet::default();
    loop {
        let wanted = assertions.is_some().then(|| restated.clone());
        let focus = Focus::new(&unit.syntax(db), edited, wanted);
        let mut walker = Walker::walk_to(Lowerer::new(db, unit), Some(focus));
        let before = restated.len();
        restated.extend(assertions.iter().flat_map(|it| it.labels_of(&walker.known.sought)));
        if restated.len() == before {
            walker.is_temporal = true;
            return walker.finish();
        }
    }
}
