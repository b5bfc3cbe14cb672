//! The built-in TLA+ modules, as source text inside the binary.
//!
//! A module is only text here, so one that a run does not import costs it nothing.

macro_rules! modules {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../modules/", $name, ".tla")))),*]
    };
}

const MODULES: &[(&str, &str)] = modules![
    "Bags",
    "BagsTheorems",
    "FiniteSetTheorems",
    "FiniteSets",
    "Folds",
    "FunctionTheorems",
    "Functions",
    "Integers",
    "Json",
    "Naturals",
    "NaturalsInduction",
    "Randomization",
    "RealTime",
    "Reals",
    "SelectSeqTheorems",
    "SequenceTheorems",
    "Sequences",
    "TLAPS",
    "TLC",
    "TLCExt",
    "Toolbox",
    "WellFoundedInduction",
];

/// The text of the built-in module with exactly this name.
pub fn source(name: &str) -> Option<&'static str> {
    MODULES.iter().find_map(|&(module, text)| (module == name).then_some(text))
}

/// The names of the built-in modules, sorted.
pub fn names() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|&(name, _)| name)
}
