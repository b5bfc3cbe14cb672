//! The provers, one module each, behind the [`Prover`] trait: leaf in, verdict and certificate out.
//!
//! A prover sees the leaf and nothing else. It knows nothing of syntax, queries or the store.

mod blocking;
pub mod discovery;
pub mod isabelle;
mod process;
mod program;
mod prover;
mod ptl;
pub mod schema;
mod smt;
pub mod tableau;
mod trial;
mod zenon;

pub use prover::{
    Attempt, Certificate, CertificateKind, Proof, Prover, ProverId, Slice, Unavailable, Verdict,
};
pub use ptl::Ptl;
pub use smt::Smt;
pub use trial::try_out;
pub use zenon::Zenon;
