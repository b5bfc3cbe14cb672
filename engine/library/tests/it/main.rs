//! What can be told from the text alone. The command line's tests run the proofs.

mod module;
mod proofs;
mod sources;
