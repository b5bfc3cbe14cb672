mod rules;
mod traces;

use tlapm_logic::Leaf;

/// The leaf of `THEOREM statement OBVIOUS`.
fn leaf(statement: &str) -> Leaf {
    let text = format!(
        "EXTENDS Integers, Sequences\n\
         CONSTANTS a, b, c, f, g, p, q, S, T, P(_), R(_, _)\n\
         THEOREM {statement}\nOBVIOUS"
    );
    tlapm_analysis::testing::leaves(&text).pop().expect("the theorem has a leaf")
}
