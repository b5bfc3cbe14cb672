//! The provers, from the outside.

mod smt;
mod tableau;
