//! What the store holds.

use std::time::Duration;

use crate::PublicKey;

/// A leaf's fingerprint, or the hash that names a hint or a certification.
pub type Key = [u8; 32];

/// One run of one prover on one leaf.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Attempt {
    pub prover: String,
    pub prover_version: String,
    /// The version of our translation for this prover. Raising it distrusts earlier results.
    pub encoder_version: u32,
    /// Which of the prover's configurations ran. Empty if it has only one.
    pub strategy: String,
    /// Kept to the millisecond.
    pub budget: Duration,
    /// Kept to the microsecond.
    pub time: Duration,
}

/// A successful attempt.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    pub attempt: Attempt,
    pub origin: Origin,
    /// The kind of the certificate that [`Store::certificate`](crate::Store::certificate) holds.
    pub certificate_kind: Option<String>,
}

/// Why a proof is believed. `source` names the remote or bundle that it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// A prover found it here.
    Local,
    /// Its certificate was replayed here.
    Replayed { source: String },
    /// It counts for as long as `key` is trusted.
    Signed { source: String, key: PublicKey },
}

impl Origin {
    pub fn source(&self) -> Option<&str> {
        match self {
            Origin::Local => None,
            Origin::Replayed { source } | Origin::Signed { source, .. } => Some(source),
        }
    }

    /// The key that the proof rests on, or no bytes.
    pub(crate) fn signer(&self) -> &[u8] {
        match self {
            Origin::Local | Origin::Replayed { .. } => &[],
            Origin::Signed { key, .. } => &key.0,
        }
    }
}

/// A prover's evidence for a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    /// The format of `bytes`, such as `trace` or `isar`.
    pub kind: String,
    pub bytes: Vec<u8>,
    /// The encoded leaf, which lets the certificate be replayed without its module.
    /// Only a certificate that has one is shared.
    pub leaf: Option<Vec<u8>>,
}

/// An attempt that proved nothing. Failures never leave the machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub attempt: Attempt,
    pub kind: FailureKind,
    pub detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailureKind {
    GaveUp,
    TimedOut,
}

/// A proof assistant's acceptance of the text whose hash is the record's key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certification {
    /// The name and version of what accepted it.
    pub checker: String,
    pub time: Duration,
}
