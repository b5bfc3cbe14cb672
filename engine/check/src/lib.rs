//! Checks proofs: looks leaves up in the store, schedules provers for the rest, records their
//! results and rolls statuses up. It emits events and never prints.
//!
//! A [`Checker`] lives as long as its provers and its store. Each check is a [`Run`]:
//!
//! 1. [`Checker::prepare`] reads the workspace and the store. It starts no prover.
//! 2. [`Run::prove`] works on what is still open. It needs no workspace, so that may be edited
//!    meanwhile, and dropping the future cancels it.
//! 3. [`Run::finish`] gives the [`Report`], whether the second stage ran, was cancelled or not.
//!
//! Terms nest deeply: give [`tlapm_analysis::STACK_BYTES`] to the calling thread, to rayon's and to
//! tokio's.

mod certify;
mod checker;
mod event;
mod hint;
mod lookup;
mod plan;
mod pragma;
mod registry;
pub mod report;
mod request;
mod run;
mod schedule;
mod selection;
mod sharing;
mod task;

pub use certify::{Certifier, Session as IsabelleSession};
pub use checker::{Checker, Options};
pub use event::{Control, Event};
pub use plan::EMPTY_SELECTION;
pub use pragma::{Limit, Pragma};
pub use registry::all_provers;
pub use report::Report;
pub use request::{Dependencies, Mode, Request, Shard};
pub use run::Run;
pub use selection::Selection;
pub use sharing::{Account, Team};
