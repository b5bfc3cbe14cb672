//! The provers, from the outside.

mod isabelle;
mod smt;
mod tableau;
