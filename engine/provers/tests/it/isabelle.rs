//! Zenon, Isabelle, and the certificates that pass between them.

mod drivers;
mod real;
mod translations;

use std::time::Duration;

use tlapm_logic::Leaf;
use tlapm_provers::{Attempt, Prover};

const LIMIT: Duration = Duration::from_secs(120);

fn leaf(statement: &str) -> Leaf {
    let text = format!(
        "EXTENDS Integers, Sequences\n\
         CONSTANTS a, b, c, f, g, p, q, S, T, P(_), Q(_), R(_, _)\n\
         Hidden(F(_)) == F(a)\n\
         THEOREM {statement}\nOBVIOUS"
    );
    tlapm_analysis::testing::leaves(&text).pop().expect("the theorem has a leaf")
}

fn first_attempt(prover: &dyn Prover, leaf: &Leaf) -> Attempt {
    Attempt { time_limit: LIMIT, ..Attempt::new(prover.slices(leaf)[0]) }
}
