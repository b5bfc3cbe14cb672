//! An Isabelle session that holds what was certified, and builds on Isabelle/TLA+ alone.

use std::collections::BTreeMap;
use std::fmt::Write;

use rustc_hash::FxHashSet;
use tlapm_logic::{Fingerprint, Leaf, Origin};
use tlapm_provers::isabelle::{Lemma, THEORIES};

use super::Results;
use super::parts::Part;
use crate::Report;

/// The name and the text of each file.
pub type Session = Vec<(String, String)>;

pub(super) fn session(report: &Report, parts: &[Part], results: &Results) -> Session {
    let mut bodies: BTreeMap<usize, (String, FxHashSet<Fingerprint>)> = BTreeMap::new();
    for (place, part) in parts.iter().enumerate() {
        if results.parts.get(&place).is_some_and(Result::is_ok) {
            let (body, written) = bodies.entry(part.theorem.module).or_default();
            write_part(body, written, part, results);
        }
    }
    let mut theories: Vec<(String, String)> =
        THEORIES.iter().map(|&(name, text)| (name.to_owned(), text.to_owned())).collect();
    let base = theories[THEORIES.len() - 1].0.clone();
    for (module, (body, _)) in bodies {
        let mut name = format!("Module_{}", identifier(&report.modules[module].name));
        // Modules of different folders can share a name, and some file systems ignore case.
        while theories.iter().any(|(taken, _)| taken.eq_ignore_ascii_case(&name)) {
            let _ = write!(name, "_{module}");
        }
        let text = format!("theory {name}\n  imports {base}\nbegin\n\n{body}end\n");
        theories.push((name, text));
    }
    let listed: String = theories.iter().map(|(name, _)| format!("    {name}\n")).collect();
    let root = format!(
        "session Certified = \"TLA+\" +\n  options [document = false]\n  theories\n{listed}"
    );
    let files = theories.into_iter().map(|(name, text)| (format!("{name}.thy"), text));
    files.chain([("ROOT".to_owned(), root)]).collect()
}

fn write_part(
    body: &mut String,
    written: &mut FxHashSet<Fingerprint>,
    part: &Part,
    results: &Results,
) {
    let (structure, mut assumed) = (&part.structure, Vec::<Leaf>::new());
    for leaf in structure.leaves() {
        let proof = results.leaves.get(&leaf.fingerprint()).and_then(Option::as_ref);
        match proof.zip(Lemma::of_leaf(leaf)) {
            Some((proof, lemma)) if written.insert(leaf.fingerprint()) => {
                write_lemma(body, &lemma, proof)
            }
            Some(_) => {}
            None => assumed.push(leaf.clone()),
        }
    }
    let (lemma, proof) = structure.lemma(&part.name);
    write_lemma(body, &lemma, proof);
    for (variable, symbol) in structure.variables() {
        let prime = if matches!(symbol.origin(), Origin::Primed(_)) { "'" } else { "" };
        let _ = writeln!(body, "(* {variable} is {}{prime} *)", identifier(symbol.name()));
    }
    let (lemma, proof) = structure.theorem(&part.name, &assumed);
    write_lemma(body, &lemma, &proof);
}

fn write_lemma(body: &mut String, lemma: &Lemma, proof: &str) {
    let _ = writeln!(body, "{lemma}{}\n", proof.trim_end());
}

/// The letters and digits of a name, in groups joined by `_`.
pub(super) fn identifier(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let identifier = words.collect::<Vec<_>>().join("_");
    if identifier.is_empty() { "unnamed".to_owned() } else { identifier }
}
