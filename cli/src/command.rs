//! One module for each command, with its arguments.

pub(crate) mod cache;
pub(crate) mod certify;
pub(crate) mod check;
pub(crate) mod completions;
pub(crate) mod doctor;
pub(crate) mod obligations;
pub(crate) mod parse;
pub(crate) mod setup;
pub(crate) mod status;
