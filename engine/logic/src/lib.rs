//! Terms, leaves and fingerprints: what analysis produces and provers consume.
//!
//! This crate knows nothing of syntax, positions or I/O. A [`Term`] is a head applied to
//! arguments, and [`Head::Lambda`] is the only binder, with de Bruijn indices, so one traversal
//! serves every construct and substitution cannot capture.
//!
//! A formula becomes part of a first-order leaf by [`Expander::expand`] and then [`first_order`],
//! and part of a temporal one by [`temporal_leaf`].

mod build;
mod coalesce;
mod codec;
mod enabled;
mod expand;
mod fingerprint;
mod instance;
mod leaf;
mod op;
mod prime;
mod print;
mod signature;
mod specialize;
mod subst;
mod symbol;
mod temporal;
mod term;

pub use coalesce::first_order;
pub use enabled::{Elimination, hidden_primes};
pub use expand::{Definitions, Expander, Refusal, unfold};
pub use fingerprint::Fingerprint;
pub use instance::{Instance, Instantiation};
pub use leaf::{Leaf, Logic};
pub use num_bigint::BigInt;
pub use op::{Level, Modal, Op, Sugar};
pub use prime::distribute_primes;
pub use signature::{Parameter, Signature};
pub use specialize::specialize;
pub use symbol::{Origin, ScopeId, Symbol};
pub use temporal::{is_stable, temporal_leaf};
pub use term::{Binder, Head, MAX_DEPTH, MAX_SIZE, Name, Term};
