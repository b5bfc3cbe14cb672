//! Which steps a walk to an edit cannot do without.
//!
//! An earlier step that has a name and only asserts something changes no context. It matters to
//! the edited step only if that names it, continues it with `@`, or cites what it says. Passing
//! over the others keeps the walk short in a proof of any length.
//!
//! What a step says is known only once it is lowered, so that is remembered from the last whole
//! walk. It may be out of date, which at worst gives a known fact an obligation of its own.

use std::hash::BuildHasher;
use std::sync::{Arc, Mutex, PoisonError};

use rowan::{GreenNodeData, NodeOrToken};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use salsa::plumbing::AsId;
use tlapm_logic::Term;
use tlapm_syntax::SyntaxKind::{ASSERT, AT, CASE_STEP, PROOF, STEP, STEP_NAME};
use tlapm_syntax::{SyntaxNode, TextRange, TextSize, ast};

use super::{Step, StepKind};
use crate::Unit;
use crate::lower::unlabeled;

/// A step's name without its level, hashed. Two names that share one only make the walk longer.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Label(u64);

impl Label {
    fn of(step_name: &str) -> Option<Label> {
        let label = step_name.split_once('>').map_or("", |(_, label)| label);
        (!label.is_empty()).then(|| Label(FxBuildHasher.hash_one(label)))
    }
}

pub(super) struct Focus {
    range: TextRange,
    /// By the start of each `PROOF` around the range, the steps of it that are walked.
    steps: FxHashMap<TextSize, Vec<SyntaxNode>>,
    /// The named assertions that are walked. `None` for all.
    wanted: Option<FxHashSet<Label>>,
}

impl Focus {
    pub(super) fn new(
        unit: &SyntaxNode,
        range: TextRange,
        wanted: Option<FxHashSet<Label>>,
    ) -> Focus {
        let mut focus = Focus { range, steps: FxHashMap::default(), wanted };
        focus.add(unit);
        focus
    }

    /// Whether the proof of this theorem or step is walked.
    pub(super) fn touches(&self, owner: &SyntaxNode) -> bool {
        self.range.intersect(owner.text_range()).is_some()
    }

    /// The steps to walk, of a proof that is touched. `None` for all, with all their proofs.
    pub(super) fn steps_of(&mut self, proof: &SyntaxNode) -> Option<Vec<SyntaxNode>> {
        self.steps.remove(&proof.text_range().start())
    }

    /// Chooses among the steps below a theorem or step, the last first, because each needs only
    /// earlier ones. Tells whether the owner has an `@` in what is walked of it.
    fn add(&mut self, owner: &SyntaxNode) -> bool {
        let (range, is_touched) = (self.range, self.touches(owner));
        // An edit of the statement bears on the whole of its proof.
        let is_inside = |proof: &SyntaxNode| {
            proof.text_range().start() <= range.end() && !range.contains(owner.text_range().start())
        };
        match ast::child(owner, PROOF).filter(|proof| is_touched && is_inside(proof)) {
            Some(proof) => self.choose_steps(&proof),
            None if is_touched => return self.want_mentioned(owner.green()),
            None => {}
        }
        let statement = owner.children().take_while(|child| !child.kind().is_proof());
        let own_name = ast::token(owner, STEP_NAME).and_then(|name| Label::of(name.text()));
        self.want(own_name);
        statement.fold(false, |has_at, part| has_at | self.want_mentioned(part.green()))
    }

    fn choose_steps(&mut self, proof: &SyntaxNode) {
        let is_reached = |step: &SyntaxNode| step.text_range().start() <= self.range.end();
        let mut steps: Vec<SyntaxNode> =
            ast::children(proof, STEP).take_while(is_reached).collect();
        let mut is_continued = false;
        steps.reverse();
        steps.retain(|step| {
            let is_needed = is_continued || self.touches(step) || !self.can_pass_over(step);
            is_continued = is_needed && self.add(step);
            is_needed
        });
        steps.reverse();
        self.steps.insert(proof.text_range().start(), steps);
    }

    fn can_pass_over(&self, step: &SyntaxNode) -> bool {
        let name = step.green().children().next().and_then(NodeOrToken::into_token);
        let statement = step.green().children().find_map(NodeOrToken::into_node);
        let label = name.and_then(|name| Label::of(name.text()));
        statement.is_some_and(|it| matches!(it.kind().into(), ASSERT | CASE_STEP))
            && self.wanted.as_ref().zip(label).is_some_and(|(wanted, it)| !wanted.contains(&it))
    }

    fn want(&mut self, label: Option<Label>) {
        self.wanted.iter_mut().for_each(|wanted| wanted.extend(label));
    }

    /// Tells whether the node has an `@`.
    fn want_mentioned(&mut self, node: &GreenNodeData) -> bool {
        node.children().fold(false, |has_at, child| match child {
            NodeOrToken::Node(node) => has_at | self.want_mentioned(node),
            NodeOrToken::Token(token) => {
                if token.kind() == STEP_NAME.into() {
                    self.want(Label::of(token.text()));
                }
                has_at || token.kind() == AT.into()
            }
        })
    }
}

/// What the named steps of one proof assert, hashed.
pub(super) struct Assertions(Vec<(u64, Label)>);

impl Assertions {
    /// The steps that assert one of these.
    pub(super) fn labels_of(&self, terms: &[Term]) -> Vec<Label> {
        let hashes: FxHashSet<u64> = terms.iter().map(|it| FxBuildHasher.hash_one(it)).collect();
        let all = if hashes.is_empty() { &[] } else { &self.0[..] };
        all.iter().filter(|(hash, _)| hashes.contains(hash)).map(|&(_, label)| label).collect()
    }
}

/// The assertions of each proof, when it was last walked whole. Salsa gives a new unit the slot of
/// one that is gone, so a key of the slot keeps this from growing.
#[derive(Default)]
pub(crate) struct LastWalks(Mutex<FxHashMap<u32, (salsa::Id, Arc<Assertions>)>>);

impl LastWalks {
    pub(super) fn record(&self, unit: Unit, steps: &[Step]) {
        let asserted = |step: &Step| {
            let assertion = unlabeled(step.inference.assertion.as_ref()?);
            Some((FxBuildHasher.hash_one(assertion), Label::of(&step.label)?))
        };
        let steps = steps.iter().filter(|it| matches!(it.kind, StepKind::Assert | StepKind::Case));
        let (id, assertions) = (unit.as_id(), Assertions(steps.filter_map(asserted).collect()));
        let mut walks = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        walks.insert(id.index(), (id, Arc::new(assertions)));
    }

    pub(super) fn of(&self, unit: Unit) -> Option<Arc<Assertions>> {
        let walks = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (id, assertions) = walks.get(&unit.as_id().index())?;
        (*id == unit.as_id()).then(|| assertions.clone())
    }
}
