//! Replays a tableau proof against a leaf. The search may be clever and wrong: only [`replay`]
//! can say "proved".
//!
//! A proof is a list of [`Step`]s, each of which yields a clause: literals of which one at least
//! holds, given the facts and the negated goal. A step is an instance of a [`Rule`], or a closed
//! branch, which later branches use like a rule. The last step closes the empty branch.
//!
//! A trace may come from anywhere, so nothing here panics, and all work is counted.

mod arithmetic;
mod codec;
mod explain;
mod import;
mod order;
mod rules;
mod sequences;
mod subst;
mod terms;
mod theory;

use tlapm_logic::{Fingerprint, Leaf};

pub use codec::encode;
pub use explain::{Explanation, Justification, Line, explain};
pub use order::Law;
pub use rules::{Inference, Quantifier, Rule};
pub use terms::{Id, Kind, Literal, Terms};

/// The work that a replay may take, in nodes and literals visited. It bounds memory too.
const WORK_LIMIT: u64 = 20_000_000;

/// Evidence that the leaves with this fingerprint hold. [`replay`] is its only source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certified {
    fingerprint: Fingerprint,
    used_facts: Vec<usize>,
}

impl Certified {
    pub fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    /// The positions of the facts that the trace cites, in rising order.
    pub fn used_facts(&self) -> &[usize] {
        &self.used_facts
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejected {
    #[error("the leaf is not first-order, or is too large to replay")]
    Leaf,
    #[error("the trace is malformed, or of an unknown format")]
    Malformed,
    #[error("step {step} of the trace is not an instance of the rule {rule:?}")]
    Inference { step: usize, rule: Rule },
    #[error("step {step} of the trace does not close its branch")]
    OpenBranch { step: usize },
    #[error("the trace ends before the proof does")]
    Unfinished,
    #[error("the trace is too large to replay")]
    TooLarge,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Infer(Inference),
    /// The branch that denies each literal of `clause` is closed by the earlier steps `using`.
    /// Taken in order, each leaves one alternative, which joins the branch, until one leaves none.
    Close {
        clause: Vec<Literal>,
        using: Vec<u32>,
    },
}

/// Checks that `trace` proves `leaf`.
pub fn replay(leaf: &Leaf, trace: &[u8]) -> Result<Certified, Rejected> {
    let Replayed { steps, .. } = Replayed::new(leaf, trace)?;
    let cited = |step: &Step| match step {
        Step::Infer(Inference { rule: Rule::Fact, index, .. }) => Some(*index as usize),
        _ => None,
    };
    let mut used_facts: Vec<usize> = steps.iter().filter_map(cited).collect();
    used_facts.sort_unstable();
    used_facts.dedup();
    Ok(Certified { fingerprint: leaf.fingerprint(), used_facts })
}

struct Replayed {
    terms: Terms,
    steps: Vec<Step>,
    clauses: Vec<Vec<Literal>>,
}

impl Replayed {
    fn new(leaf: &Leaf, trace: &[u8]) -> Result<Replayed, Rejected> {
        let mut terms = Terms::of_leaf(leaf, WORK_LIMIT).ok_or(Rejected::Leaf)?;
        let steps = codec::decode(&mut terms, trace);
        let steps = unless_spent(&terms, steps.ok_or(Rejected::Malformed))?;
        let mut clauses: Vec<Vec<Literal>> = Vec::new();
        let mut branch = Branch::default();
        for (step, content) in steps.iter().enumerate() {
            let clause = match content {
                Step::Infer(inference) => (terms.clause(inference))
                    .ok_or(Rejected::Inference { step, rule: inference.rule }),
                Step::Close { clause, using } => (branch
                    .close(clause, using, &clauses, &mut terms))
                .map(|_| clause.clone())
                .ok_or(Rejected::OpenBranch { step }),
            };
            clauses.push(unless_spent(&terms, clause)?);
        }
        match clauses.last() {
            Some(clause) if clause.is_empty() => Ok(Replayed { terms, steps, clauses }),
            _ => Err(Rejected::Unfinished),
        }
    }
}

/// Once the work is spent, terms are placeholders, and nothing made of them counts.
fn unless_spent<T>(terms: &Terms, result: Result<T, Rejected>) -> Result<T, Rejected> {
    if terms.is_spent() { Err(Rejected::TooLarge) } else { result }
}

/// The literals assumed or derived on one branch.
#[derive(Default)]
struct Branch {
    /// For each literal, the number of the last branch that held it.
    held: Vec<u32>,
    number: u32,
    /// The steps that had an effect, each with the literal that it added, or none if it closed.
    history: Vec<(u32, Option<Literal>)>,
}

impl Branch {
    fn holds(&self, literal: Literal) -> bool {
        self.held[literal.index()] == self.number
    }

    fn close(
        &mut self,
        denied: &[Literal],
        using: &[u32],
        clauses: &[Vec<Literal>],
        terms: &mut Terms,
    ) -> Option<()> {
        self.number += 1;
        self.held.resize(2 * terms.count(), 0);
        self.history.clear();
        for &literal in denied {
            self.held[(!literal).index()] = self.number;
        }
        for &step in using {
            let clause = clauses.get(step as usize)?;
            terms.charge(clause.len() + 1)?;
            if clause.iter().any(|&literal| self.holds(literal)) {
                continue;
            }
            let mut alternatives = clause.iter().copied().filter(|&literal| !self.holds(!literal));
            let first = alternatives.next();
            if alternatives.any(|other| Some(other) != first) {
                return None;
            }
            self.history.push((step, first));
            match first {
                Some(literal) => self.held[literal.index()] = self.number,
                None => return Some(()),
            }
        }
        None
    }
}
