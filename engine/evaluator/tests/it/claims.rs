//! Claims written in TLA+, one a line.

use std::sync::LazyLock;

use tlapm_logic::Term;

use crate::mutation::{false_generalisations, separated};

pub(crate) static LAWS: LazyLock<Vec<Term>> =
    LazyLock::new(|| claims(include_str!("laws.txt")).iter().flat_map(separated).collect());

/// What a prover would prove if it forgot a side condition.
pub(crate) static GENERALISATIONS: LazyLock<Vec<Term>> =
    LazyLock::new(|| LAWS.iter().flat_map(false_generalisations).collect());

/// Each is true in one model of TLA+ and false in another.
pub(crate) static UNSPECIFIED: LazyLock<Vec<Term>> =
    LazyLock::new(|| claims(include_str!("unspecified.txt")));

pub(crate) fn claims(text: &str) -> Vec<Term> {
    let lines = text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with("\\*"));
    let theorems: Vec<String> = lines.map(|line| format!("THEOREM {line}\nOBVIOUS")).collect();
    let module = format!("EXTENDS Integers, Sequences\n{}", theorems.join("\n"));
    let leaves = tlapm_analysis::testing::leaves(&module);
    assert_eq!(leaves.len(), theorems.len());
    leaves.iter().map(|leaf| leaf.goal().clone()).collect()
}
