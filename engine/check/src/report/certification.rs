//! What Isabelle made of theorems and steps.

use super::{ObligationId, Report, Status, Theorem};

/// Of a theorem, or of a step of a theorem that is certified in steps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Certification {
    /// Isabelle has accepted its structure lemma.
    Accepted {
        /// The obligations whose leaves remain hypotheses.
        assumed: Vec<ObligationId>,
        /// The assumptions and theorems that it cites, which its statement assumes.
        given: Vec<String>,
    },
    /// Why Isabelle/TLA+ cannot have the theorem whole.
    InSteps(String),
    /// What went wrong in this run.
    Rejected(String),
}

/// What one run of `certify` sent to Isabelle.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CertifyingWork {
    pub certificates: usize,
    pub structure_lemmas: usize,
    /// The attempts to find a certificate for a leaf that had none.
    pub prover_calls: usize,
    pub rejected: Vec<RejectedCertificate>,
}

/// A stored certificate that Isabelle did not accept. Its leaf may have got another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RejectedCertificate {
    pub obligation: ObligationId,
    pub reason: String,
}

impl Certification {
    /// Whether Isabelle has accepted it with all of its leaves.
    pub fn is_whole(&self) -> bool {
        matches!(self, Certification::Accepted { assumed, .. } if assumed.is_empty())
    }
}

impl Theorem {
    /// Whether the step at this place, or one that it is part of, is certified with all its leaves.
    /// No step of a conditional theorem is: it may be false, whatever Isabelle said of it.
    pub fn is_certified_at(&self, place: usize) -> bool {
        let mut around = std::iter::successors(Some(place), |&it| self.steps[it].parent);
        self.status != Status::Conditional
            && around.any(|it| {
                self.steps[it].certification.as_ref().is_some_and(Certification::is_whole)
            })
    }

    /// The places of the theorem or its steps that have a certification, with that.
    pub fn certifications(&self) -> impl Iterator<Item = (usize, &Certification)> {
        self.steps
            .iter()
            .enumerate()
            .filter_map(|(place, it)| Some((place, it.certification.as_ref()?)))
    }
}

impl Report {
    /// Whether Isabelle refused a structure lemma in this run.
    pub fn has_rejections(&self) -> bool {
        let mut all = self.theorems().flat_map(|(_, theorem)| theorem.certifications());
        all.any(|(_, it)| matches!(it, Certification::Rejected(_)))
    }
}
