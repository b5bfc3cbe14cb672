//! Runs over modules in memory, with the built-in provers or scripted ones.

mod reuse;
mod scheduling;
mod statuses;
mod support;
