//! Which results count.

use crate::{Attempt, Origin, Proof, PublicKey};

/// The encoder versions and signing keys whose results count. The default trusts nothing.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    encoders: Vec<(String, u32)>,
    keys: Vec<PublicKey>,
}

impl Policy {
    /// Trusts results of these provers, installed or not, made with exactly these encoder versions.
    pub fn new<'a>(encoders: impl IntoIterator<Item = (&'a str, u32)>) -> Policy {
        let encoders = encoders.into_iter().map(|(prover, version)| (prover.to_owned(), version));
        Policy { encoders: encoders.collect(), keys: Vec::new() }
    }

    /// Also trusts results that these keys signed.
    pub fn trusting(mut self, keys: impl IntoIterator<Item = PublicKey>) -> Policy {
        self.keys.extend(keys);
        self
    }

    /// A later encoder is no better than an earlier one: we cannot know that it was not withdrawn in turn.
    pub(crate) fn is_current(&self, attempt: &Attempt) -> bool {
        self.encoders.iter().any(|(prover, version)| {
            *prover == attempt.prover && *version == attempt.encoder_version
        })
    }

    pub(crate) fn trusts(&self, key: &PublicKey) -> bool {
        self.keys.contains(key)
    }

    pub(crate) fn counts(&self, proof: &Proof) -> bool {
        self.is_current(&proof.attempt)
            && match &proof.origin {
                Origin::Local | Origin::Replayed { .. } => true,
                Origin::Signed { key, .. } => self.trusts(key),
            }
    }
}
