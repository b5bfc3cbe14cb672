//! From TLA+ modules to leaf obligations, as salsa queries.
//!
//! ```text
//! File -> Module -> Unit -> Proof -> Obligation -> Leaf
//! ```
//!
//! Units and obligations are identified by name, and positions stay in a query of their own, so
//! an edit re-runs the queries whose input changed in meaning and no others. Queries read files
//! and nothing else: this crate knows nothing of provers or the store.
//!
//! Terms and definitions nest deeply: call from a thread with [`STACK_BYTES`] of stack.

mod diagnostics;
mod imports;
mod layout;
mod leaf;
mod list;
mod lower;
mod meaning;
mod outline;
mod pragma;
mod proof;
mod scope;
mod search;
mod skeleton;
mod source;
mod suggest;
pub mod testing;
mod workspace;

pub use diagnostics::Diagnostic;
pub use imports::Import;
pub use leaf::{Alternative, Obligation, Reading, Sources};
pub use lower::{Reference, Target};
pub use meaning::Bodies;
pub use outline::{Module, Unit, UnitKind};
pub use pragma::{Backend, Method};
pub use proof::{Extension, Fault, Given, Inference, Justification, Proof, Site, Step, StepKind};
pub use search::{Archive, Location, SearchPath};
pub use source::{File, Place, Source};
pub use tlapm_syntax::{Severity, TextRange};
pub use workspace::{Db, Workspace};

/// The stack that a thread needs to analyse any input within the stated limits. Only the part
/// that is used takes memory.
pub const STACK_BYTES: usize = 512 << 20;
