//! A proof's steps as the moves of a structure lemma. Nothing here needs to be trusted.

use rustc_hash::FxHashMap;
use tlapm_analysis::{Proof, Reading, Step, StepKind, Workspace};
use tlapm_logic::{Op, Symbol, Term};
use tlapm_provers::isabelle::Move;

use super::embedding::{Item, embed, open, source_of};
use crate::Report;
use crate::report::{ObligationId, TheoremId};

pub(super) const TEMPORAL: &str = "it reasons about time";

/// A step, by its place in [`Proof::steps`], or else the theorem.
pub(super) type Node = Option<usize>;

/// The proof of one theorem, indexed by step.
pub(super) struct Derivation<'db> {
    db: &'db Workspace,
    report: &'db Report,
    pub(super) id: TheoremId,
    pub(super) proof: &'db Proof<'db>,
    children: FxHashMap<Node, Vec<usize>>,
    sites: FxHashMap<Node, Vec<usize>>,
}

/// The obligations whose leaves some moves use.
type Used = Vec<ObligationId>;

impl<'db> Derivation<'db> {
    pub(super) fn new(
        db: &'db Workspace,
        report: &'db Report,
        id: TheoremId,
        proof: &'db Proof<'db>,
    ) -> Self {
        let (mut children, mut sites) = <(FxHashMap<_, Vec<_>>, FxHashMap<_, Vec<_>>)>::default();
        for (place, step) in proof.steps.iter().enumerate() {
            children.entry(step.parent).or_default().push(place);
        }
        for (place, site) in proof.obligations.iter().enumerate() {
            sites.entry(site.step).or_default().push(place);
        }
        Derivation { db, report, id, proof, children, sites }
    }

    pub(super) fn children(&self, node: Node) -> &[usize] {
        self.children.get(&node).map_or(&[], Vec::as_slice)
    }

    pub(super) fn sites(&self, node: Node) -> &[usize] {
        self.sites.get(&node).map_or(&[], Vec::as_slice)
    }

    /// The goal of an obligation, as the source has it.
    pub(super) fn goal_of(&self, site: usize) -> Result<Term, String> {
        let sources = self.proof.obligations[site].obligation.sources(self.db, Reading::FirstOrder);
        sources.map(|sources| sources.goal).map_err(|refusal| refusal.to_string())
    }

    /// The node's own obligations, then its steps.
    pub(super) fn moves(&self, node: Node, used: &mut Used) -> Result<Vec<Move>, String> {
        let mut moves = Vec::new();
        for &site in self.sites(node) {
            let proof = self.leaf(site, used)?;
            moves.push(match self.proof.obligations[site].fact {
                Some(_) => {
                    Move::Have { claim: embed(self.db, &self.goal_of(site)?)?, proof: vec![proof] }
                }
                None => proof,
            });
        }
        for &child in self.children(node) {
            moves.extend(self.step(child, used)?);
        }
        Ok(moves)
    }

    fn leaf(&self, site: usize, used: &mut Used) -> Result<Move, String> {
        let id = ObligationId { theorem: self.id, obligation: site };
        let proof = self.report[id].proof.as_ref().ok_or("it uses a fact that is not proved")?;
        match proof.reading {
            Reading::FirstOrder | Reading::Paper => used.push(id),
            Reading::Temporal | Reading::ModalitiesInside => return Err(TEMPORAL.to_owned()),
            Reading::SelectSeqLaws => return Err("it uses the laws of SelectSeq".to_owned()),
            _ => return Err("it reasons about ENABLED".to_owned()),
        }
        let symbols = proof.leaf.symbols();
        let values = symbols.iter().map(|symbol| embed(self.db, &source_of(symbol)));
        Ok(Move::Leaf { leaf: proof.leaf.clone(), values: values.collect::<Result<_, _>>()? })
    }

    fn step(&self, place: usize, used: &mut Used) -> Result<Vec<Move>, String> {
        let Step { kind, inference, .. } = &self.proof.steps[place];
        let (own, after) = (self.moves(Some(place), used)?, &inference.after);
        let Some(assertion) = &inference.assertion else {
            return Ok(match kind {
                StepKind::Have => [vec![Move::Assume], own].concat(),
                StepKind::Take => [take(&after.symbols, &after.facts), own].concat(),
                StepKind::Witness => {
                    [own, self.witness(&inference.witnesses, &after.facts)?].concat()
                }
                _ => own,
            });
        };
        let claim = embed(self.db, assertion)?;
        Ok(match kind {
            StepKind::Suffices => {
                [vec![Move::Suffices { claim, proof: own }], opening(assertion, &after.symbols)?]
                    .concat()
            }
            StepKind::Pick => {
                let obtain = Move::Obtain { fact: claim.clone(), symbols: after.symbols.to_vec() };
                vec![Move::Have { claim, proof: own }, obtain]
            }
            _ => {
                let mut proof = opening(assertion, &inference.within.symbols)?;
                proof.extend(own);
                vec![Move::Have { claim, proof }]
            }
        })
    }

    fn witness(&self, values: &[Term], facts: &[Term]) -> Result<Vec<Move>, String> {
        let witness = |value| {
            Ok(Move::Witness {
                value: embed(self.db, value)?,
                is_bounded: elements(facts).any(|it| it == value),
            })
        };
        values.iter().map(witness).collect()
    }
}

fn opening(sequent: &Term, symbols: &[Symbol]) -> Result<Vec<Move>, String> {
    let as_move = |item| match item {
        Item::New(symbol, _) => Move::Fix(symbol),
        Item::Assumption(_) => Move::Assume,
    };
    Ok(open(sequent, symbols)?.0.into_iter().map(as_move).collect())
}

/// `\A <<x, y>> \in S : P` is `\A x, y : <<x, y>> \in S => P`.
fn take(symbols: &[Symbol], facts: &[Term]) -> Vec<Move> {
    let mut moves = Vec::new();
    for symbol in symbols {
        let ends_with_it =
            |it: &Term| it.is(Op::Tuple) && it.args().last() == Some(&symbol.as_operator());
        moves.push(Move::Fix(symbol.clone()));
        moves.extend(elements(facts).any(ends_with_it).then_some(Move::Assume));
    }
    moves
}

fn elements(facts: &[Term]) -> impl Iterator<Item = &Term> {
    facts.iter().filter(|fact| fact.is(Op::In)).map(|fact| &fact.args()[0])
}
