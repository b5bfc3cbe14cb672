//! The interface between the scheduler and a prover.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use tlapm_logic::{Leaf, Logic};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ProverId {
    Tableau,
    Ptl,
    Z3,
    Cvc5,
    Zenon,
    Isabelle,
}

impl ProverId {
    pub const ALL: &[ProverId] =
        &[Self::Tableau, Self::Ptl, Self::Z3, Self::Cvc5, Self::Zenon, Self::Isabelle];

    /// The name on the command line, in reports and in the store.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tableau => "tableau",
            Self::Ptl => "ptl",
            Self::Z3 => "z3",
            Self::Cvc5 => "cvc5",
            Self::Zenon => "zenon",
            Self::Isabelle => "isabelle",
        }
    }

    /// The leaves that the prover can be given.
    pub fn logic(self) -> Logic {
        if self == Self::Ptl { Logic::Temporal } else { Logic::FirstOrder }
    }

    /// The version of our own code between a leaf and this prover's verdict. Raise it after a
    /// soundness fix there: stored results of any other version are distrusted.
    pub fn encoder_version(self) -> u32 {
        match self {
            Self::Tableau | Self::Ptl | Self::Z3 | Self::Cvc5 | Self::Isabelle => 1,
            Self::Zenon => 2,
        }
    }
}

impl fmt::Display for ProverId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for ProverId {
    type Err = String;

    fn from_str(name: &str) -> Result<ProverId, String> {
        Self::ALL.iter().copied().find(|id| id.name() == name).ok_or_else(|| {
            let known: Vec<&str> = Self::ALL.iter().map(|id| id.name()).collect();
            format!("there is no prover `{name}`; the provers are {}", known.join(", "))
        })
    }
}

/// A prover serves any number of calls at once, keeping a pool of children if it needs them.
/// Creating one costs nothing: no process is looked for or started before the first call.
#[async_trait::async_trait]
pub trait Prover: Send + Sync {
    fn id(&self) -> ProverId;

    /// Finds the prover and asks for its version, once.
    async fn version(&self) -> Result<String, Unavailable>;

    /// The attempts worth making on this leaf, in order of rising effort.
    fn slices(&self, leaf: &Leaf) -> Vec<Slice>;

    /// Dropping the future stops the work, and ends the child that was doing it.
    async fn prove(&self, leaf: &Leaf, attempt: &Attempt) -> Verdict;

    /// The text that the prover would be given, if it takes text.
    fn input(&self, _leaf: &Leaf) -> Option<String> {
        None
    }
}

/// One way to try a leaf, and how hard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slice {
    pub strategy: &'static str,
    /// About how long it takes to give up on an idle machine.
    pub effort: Duration,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attempt {
    /// One of those that [`Prover::slices`] names.
    pub strategy: &'static str,
    /// A prover that can count its work turns this into a number of steps, so that the verdict
    /// does not depend on the machine's load.
    pub effort: Duration,
    /// The wall time after which the attempt is stopped regardless.
    pub time_limit: Duration,
    /// Z3's `rlimit` as the user gave it, in place of `effort`.
    pub resource_limit: Option<u32>,
    /// The Isabelle method that the user asked for. Untrusted text.
    pub tactic: Option<String>,
}

impl Attempt {
    /// The slice as it stands, with a time limit that leaves room for a busy machine.
    pub fn new(slice: Slice) -> Attempt {
        Attempt {
            strategy: slice.strategy,
            effort: slice.effort,
            time_limit: slice.effort * 4 + Duration::from_secs(1),
            resource_limit: None,
            tactic: None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Proved(Proof),
    /// The search ended or used up its counted budget; the same attempt would do so again.
    /// The text may explain, as with a counter-trace.
    GaveUp(Option<String>),
    /// No verdict: the time limit came first.
    TimedOut,
    /// No verdict: the prover crashed or answered something else than expected.
    Broken(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Proof {
    pub certificate: Option<Certificate>,
    /// The positions of the facts that the proof needs, if the prover knows. Only a hint.
    pub used_facts: Option<Vec<usize>>,
}

/// Evidence that fits every leaf with the same fingerprint, so it holds none of the user's names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub kind: CertificateKind,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CertificateKind {
    /// A tableau trace that the kernel replays.
    Trace,
    Isar,
}

/// Why a prover cannot be used. Never a failed proof.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unavailable {
    /// Not found. The text says how to get it.
    #[error("{0}")]
    Absent(String),
    /// Found, but it does not work.
    #[error("{0}")]
    Broken(String),
}
