//! The working state of an obligation, beside what the report shows of it.

use tlapm_analysis::Reading;
use tlapm_logic::Leaf;
use tlapm_store::{Failure, Key};

use crate::Pragma;
use crate::report::ObligationId;

/// An obligation that has a leaf.
pub(crate) struct Task {
    pub(crate) id: ObligationId,
    /// Any one of them proves the obligation. The primary one is first; the others are derived
    /// only if that is not in the store.
    pub(crate) candidates: Vec<Candidate>,
    pub(crate) pragmas: Vec<Pragma>,
    /// Whether it goes to the provers if the store has no proof.
    pub(crate) is_wanted: bool,
    pub(crate) is_urgent: bool,
    pub(crate) ignores_store: bool,
    /// Where the store remembers the facts of proofs with this goal.
    pub(crate) goal_key: Key,
}

pub(crate) struct Candidate {
    pub(crate) leaf: Leaf,
    pub(crate) variant: Variant,
    pub(crate) reading: Reading,
    /// What a proof of this leaf should say to the user.
    pub(crate) note: Option<String>,
    pub(crate) failures: Vec<Failure>,
}

/// The numbers are stored in hints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Variant {
    Primary = 0,
    /// Another reading under today's rules, such as the temporal one.
    Other = 1,
    /// With the facts that the paper makes usable.
    Paper = 2,
}

impl Task {
    pub(crate) fn primary(&self) -> &Candidate {
        &self.candidates[0]
    }
}

impl Candidate {
    pub(crate) fn new(leaf: Leaf, variant: Variant, reading: Reading) -> Candidate {
        Candidate { leaf, variant, reading, note: None, failures: Vec::new() }
    }

    pub(crate) fn key(&self) -> Key {
        self.leaf.fingerprint().0
    }
}
