//! The structure lemma: the leaves of a proof imply its claim.
//!
//! Only the statement matters for soundness, and it is made of the claim, the given facts and
//! the leaves. The moves merely guide the Isar proof: a wrong one is refused here or by Isabelle.

mod planner;
mod tuples;

use tlapm_logic::{Leaf, Logic, Symbol, Term};

use super::lemma::{self, Lemma, fact_name};
use super::notation::Names;
use planner::Planner;

/// One move of a proof in first-order natural deduction. Each acts on the current goal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Move {
    /// Proves the claim, which is then a fact.
    Have { claim: Term, proof: Vec<Move> },
    /// Proves the goal from the claim, which is then the goal.
    Suffices { claim: Term, proof: Vec<Move> },
    /// Opens a universal goal. A bound on the variable is then a fact.
    Fix(Symbol),
    /// Opens an implication.
    Assume,
    /// Opens an existential fact, with one symbol for each quantifier.
    Obtain { fact: Term, symbols: Vec<Symbol> },
    /// Opens an existential goal. That the value is within a bound joins the goal, unless it
    /// `is_bounded` by the facts.
    Witness { value: Term, is_bounded: bool },
    /// Ends the proof with a leaf, given a value or operator for each of its symbols.
    Leaf { leaf: Leaf, values: Vec<Term> },
}

/// Why the moves do not prove the claim.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Misfit {
    #[error("a leaf uses a fact that is not in force: {0}")]
    Fact(Term),
    #[error("a leaf or a step does not fit its goal: {0}")]
    Goal(Term),
    #[error("it is too large for Isabelle once its definitions are expanded")]
    TooLarge,
}

/// A structure lemma with its proof, and the theorem that follows from it.
pub struct Structure {
    /// The claim under the given facts that the proof uses.
    sequent: Leaf,
    given: Vec<usize>,
    leaves: Vec<Leaf>,
    symbols: Vec<Symbol>,
    proof: String,
}

/// The first letter of a theorem's variables, which differs from that of a leaf's.
const PREFIX: &str = "c";

impl Structure {
    /// Of the facts in `given`, those that the moves use become assumptions.
    pub fn new(given: &[Term], claim: &Term, moves: &[Move]) -> Result<Structure, Misfit> {
        let mut planner = Planner::new(given, moves);
        planner.block(claim, moves)?;
        let Planner { writer, given: used, leaves, .. } = planner;
        let sequent =
            Leaf::new(Logic::FirstOrder, used.iter().map(|&at| given[at].clone()), claim.clone());
        let symbols = writer.seen().to_vec();
        Ok(Structure { sequent, given: used, leaves, symbols, proof: writer.finish() })
    }

    /// What the theorem states.
    pub fn sequent(&self) -> &Leaf {
        &self.sequent
    }

    /// The positions of the given facts that it assumes.
    pub fn given(&self) -> &[usize] {
        &self.given
    }

    /// The distinct leaves that the structure lemma assumes.
    pub fn leaves(&self) -> &[Leaf] {
        &self.leaves
    }

    /// The name that each symbol has in the statements.
    pub fn variables(&self) -> Vec<(String, Symbol)> {
        let names = Names::numbering(PREFIX, &self.symbols);
        let named = |symbol: Symbol| (names.symbols[&symbol].clone(), symbol);
        self.sequent.symbols().into_iter().map(named).collect()
    }

    /// The structure lemma and its proof. `name` is the theorem's, and must suit Isabelle.
    pub fn lemma(&self, name: &str) -> (Lemma, &str) {
        (self.assuming(format!("structure_{name}"), &self.leaves), &self.proof)
    }

    /// The theorem and its proof, which cites the structure lemma and the lemmas of the leaves.
    /// The leaves in `assumed` are named hypotheses instead.
    pub fn theorem(&self, name: &str, assumed: &[Leaf]) -> (Lemma, String) {
        let same = self.variables().into_iter().map(|(name, _)| format!("{name} = {name}"));
        let structure = instance(&format!("structure_{name}"), same.collect(), Vec::new());
        let facts = (0..self.sequent.facts().len()).map(fact_name);
        let premises: Vec<String> = facts.chain(self.leaves.iter().map(lemma::leaf_name)).collect();
        let proof = format!("by (rule {structure}) (exactly {})\n", premises.join(" "));
        (self.assuming(format!("theorem_{name}"), assumed), proof)
    }

    fn assuming(&self, name: String, leaves: &[Leaf]) -> Lemma {
        let mut lemma =
            Lemma::new(name, PREFIX, &self.symbols, self.sequent.facts(), self.sequent.goal());
        let leaves = leaves.iter().filter_map(Lemma::of_leaf);
        lemma.assumptions.extend(leaves.map(|leaf| (leaf.name.clone(), leaf.proposition())));
        lemma
    }
}

fn instance(lemma: &str, values: Vec<String>, premises: Vec<String>) -> String {
    let values = (!values.is_empty()).then(|| format!("where {}", values.join(" and ")));
    let premises = (!premises.is_empty()).then(|| format!("OF {}", premises.join(" ")));
    let attributes: Vec<String> = values.into_iter().chain(premises).collect();
    if attributes.is_empty() {
        lemma.to_owned()
    } else {
        format!("{lemma} [{}]", attributes.join(", "))
    }
}
