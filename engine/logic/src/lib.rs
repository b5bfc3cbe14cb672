//! Terms, leaves and fingerprints: what analysis produces and provers consume.
//!
//! This crate knows nothing of syntax, positions or I/O. A [`Term`] is a head applied to
//! arguments, and [`Head::Lambda`] is the only binder, with de Bruijn indices, so one traversal
//! serves every construct and substitution cannot capture.

mod build;
mod codec;
mod fingerprint;
mod leaf;
mod op;
mod print;
mod subst;
mod symbol;
mod term;

pub use fingerprint::Fingerprint;
pub use leaf::{Leaf, Logic};
pub use num_bigint::BigInt;
pub use op::{Level, Modal, Op, Sugar};
pub use symbol::{Origin, Parameter, ScopeId, Signature, Symbol};
pub use term::{Binder, Head, MAX_DEPTH, MAX_SIZE, Name, Term};
