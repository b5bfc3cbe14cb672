//! Statements, which we always write ourselves: the embedding of the paper's Appendix A.1.

use std::fmt;

use tlapm_logic::{Leaf, Logic, Symbol, Term};

use super::notation::{self, Names};

/// A statement for Isabelle: for all values of the variables, the assumptions imply the conclusion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lemma {
    pub(super) name: String,
    /// Each with its type.
    pub(super) variables: Vec<(String, String)>,
    /// Each with its name.
    pub(super) assumptions: Vec<(String, String)>,
    pub(super) conclusion: String,
}

/// The first letter of a leaf's variables.
const LEAF_PREFIX: &str = "v";

impl Lemma {
    /// The statement of a leaf, which depends on its fingerprint only. There is none for a
    /// temporal or a huge leaf.
    pub fn of_leaf(leaf: &Leaf) -> Option<Lemma> {
        is_expressible(leaf).then(|| {
            Lemma::new(leaf_name(leaf), LEAF_PREFIX, &leaf.symbols(), leaf.facts(), leaf.goal())
        })
    }

    pub(super) fn new(
        name: String,
        prefix: &str,
        symbols: &[Symbol],
        facts: &[Term],
        goal: &Term,
    ) -> Lemma {
        let names = Names::numbering(prefix, symbols);
        let variable = |symbol| (names.symbols[symbol].clone(), notation::type_of_symbol(symbol));
        let assumption = |(place, fact)| (fact_name(place), names.text(fact));
        Lemma {
            name,
            variables: symbols.iter().map(variable).collect(),
            assumptions: facts.iter().enumerate().map(assumption).collect(),
            conclusion: names.text(goal),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The statement as one closed proposition, for another lemma to assume.
    pub(super) fn proposition(&self) -> String {
        let binders =
            self.variables.iter().map(|(name, sort)| format!("\\<And>({name}::{sort}). "));
        let premises =
            self.assumptions.iter().map(|(_, text)| format!("{text} \\<Longrightarrow> "));
        binders.chain(premises).chain([self.conclusion.clone()]).collect()
    }

    /// A proof that hands the assumptions to an Isabelle method.
    pub(super) fn proof_by(&self, method: &str) -> String {
        let using = if self.assumptions.is_empty() { "" } else { "using assms " };
        format!("{using}by {method}")
    }
}

impl fmt::Display for Lemma {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "lemma {}:", self.name)?;
        for (name, sort) in &self.variables {
            writeln!(f, "  fixes {name} :: \"{sort}\"")?;
        }
        for (place, (name, text)) in self.assumptions.iter().enumerate() {
            writeln!(f, "  {} {name}: \"{text}\"", if place == 0 { "assumes" } else { "    and" })?;
        }
        writeln!(f, "  shows \"{}\"", self.conclusion)
    }
}

pub(crate) fn is_expressible(leaf: &Leaf) -> bool {
    leaf.logic() == Logic::FirstOrder && leaf.formulas().all(notation::is_expressible)
}

pub(super) fn leaf_name(leaf: &Leaf) -> String {
    format!("leaf_{}", leaf.fingerprint())
}

/// The names that a leaf's statement gives to its symbols, and that its certificates use.
pub(crate) fn leaf_names(leaf: &Leaf) -> Names {
    Names::numbering(LEAF_PREFIX, &leaf.symbols())
}

/// The name of a statement's assumption.
pub(crate) fn fact_name(place: usize) -> String {
    format!("h{place}")
}
