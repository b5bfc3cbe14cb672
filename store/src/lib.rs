//! Content-addressed results and certificates, local and shared.
//!
//! The store knows no TLA+: a leaf is a 32-byte fingerprint and a prover is a name. [`Store`] is the database on
//! this machine, and a [`Policy`] says which of its results count. Whatever enters or leaves it, by a bundle or a
//! [`Remote`], passes through an [`Exchange`].

mod envelope;
mod error;
mod exchange;
mod keyring;
mod keys;
mod local;
mod pack;
mod record;
mod remote;
mod trust;
mod wire;

pub use envelope::Damage;
pub use error::Error;
pub use exchange::{Exchange, Intake, Output, Rejection, Replay, Verification};
pub use keyring::{Keyring, Standing};
pub use keys::{PublicKey, SigningKey};
pub use local::{Collected, Stats, Store};
pub use record::{Attempt, Certificate, Certification, Failure, FailureKind, Key, Origin, Proof};
pub use remote::{Pull, Remote, RemoteOptions, Traffic};
pub use trust::Policy;
