//! The provers against the evaluator: none may prove what is false in some model.

mod claims;
mod evaluation;
mod expressions;
mod models;
mod mutation;
mod random;
mod soundness;
