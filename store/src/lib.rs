//! Content-addressed results and certificates, local and shared.
//!
//! The store knows no TLA+: a leaf is a 32-byte fingerprint and a prover is a name.

mod keys;
mod local;
mod record;
mod trust;
mod wire;

pub use keys::PublicKey;
pub use local::Store;
pub use record::{Attempt, Certificate, Certification, Failure, FailureKind, Key, Origin, Proof};
pub use trust::Policy;
