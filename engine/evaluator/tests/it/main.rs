//! The provers against the evaluator: none may prove what is false in some model.

mod expressions;
mod models;
mod random;
mod soundness;
