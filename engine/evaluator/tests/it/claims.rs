//! Claims written in TLA+, one a line.

use std::sync::LazyLock;

use tlapm_logic::Term;

/// Each is true, and needs all its hypotheses.
pub(crate) static LAWS: LazyLock<Vec<Term>> = LazyLock::new(|| claims(include_str!("laws.txt")));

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
