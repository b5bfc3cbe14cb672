//! Temporal formulas in negation normal form, with equal subformulas shared.

use rustc_hash::FxHashMap;
use tlapm_logic::{Head, Leaf, Modal, Op, Term};

/// A longer junction is not copied into the one around it, lest a chain take quadratic space.
const MAX_FLATTENED: usize = 64;

/// The position of a node. A node comes after its operands.
pub(super) type Id = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Literal { atom: usize, positive: bool },
    And(Vec<Id>),
    Or(Vec<Id>),
    Next(Id),
    Always(Id),
    Eventually(Id),
}

/// What a behaviour must satisfy to refute a leaf.
#[derive(Default)]
pub(super) struct Problem {
    pub(super) nodes: Vec<Node>,
    pub(super) atoms: Vec<Term>,
    /// What holds in the first state.
    pub(super) initial: Vec<Id>,
    /// What holds in every state. Kept apart, these take no part in the states of the search.
    pub(super) invariants: Vec<Id>,
}

impl Problem {
    pub(super) fn refuting(leaf: &Leaf) -> Problem {
        let mut builder = Builder::default();
        let signed = leaf.facts().iter().map(|fact| (fact, true)).chain([(leaf.goal(), false)]);
        let mut pending: Vec<(Id, bool)> =
            signed.map(|(term, positive)| (builder.formula(term, positive), false)).collect();
        let mut problem = builder.problem;
        let mut seen = vec![[false; 2]; problem.nodes.len()];
        while let Some((id, always)) = pending.pop() {
            if std::mem::replace(&mut seen[id][usize::from(always)], true) {
                continue;
            }
            match &problem.nodes[id] {
                Node::And(parts) => pending.extend(parts.iter().map(|&part| (part, always))),
                Node::Always(body) => pending.push((*body, true)),
                _ if always => problem.invariants.push(id),
                _ => problem.initial.push(id),
            }
        }
        problem.initial.sort_unstable();
        problem
    }
}

#[derive(Default)]
struct Builder {
    problem: Problem,
    ids: FxHashMap<Node, Id>,
    atoms: FxHashMap<Term, usize>,
    done: FxHashMap<(Term, bool), Id>,
}

impl Builder {
    /// The term if `positive`, else its negation.
    fn formula(&mut self, term: &Term, positive: bool) -> Id {
        let key = (term.clone(), positive);
        if let Some(&id) = self.done.get(&key) {
            return id;
        }
        let id = self.translate(term, positive);
        self.done.insert(key, id);
        id
    }

    fn translate(&mut self, term: &Term, positive: bool) -> Id {
        match (term.head(), term.args()) {
            (Head::Op(Op::Not), [body]) => self.formula(body, !positive),
            (Head::Op(op @ (Op::And | Op::Or | Op::True | Op::False)), args) => {
                let parts = args.iter().map(|arg| self.formula(arg, positive)).collect();
                self.junction(matches!(op, Op::And | Op::True) == positive, parts)
            }
            (Head::Op(Op::Implies), [premise, conclusion]) => {
                let parts = [self.formula(premise, !positive), self.formula(conclusion, positive)];
                self.junction(!positive, parts.into())
            }
            (Head::Op(Op::Equiv), [left, right]) => {
                self.branch(left, (right, positive), (right, !positive))
            }
            (Head::Op(Op::If), [condition, then, otherwise]) => {
                self.branch(condition, (then, positive), (otherwise, positive))
            }
            (Head::Modal(Modal::Prime), [body]) => {
                let body = self.formula(body, positive);
                self.intern(Node::Next(body))
            }
            (Head::Modal(modal @ (Modal::Always | Modal::Eventually)), [body]) => {
                let body = self.formula(body, positive);
                let is_always = (*modal == Modal::Always) == positive;
                self.intern(if is_always { Node::Always(body) } else { Node::Eventually(body) })
            }
            _ => self.literal(term, positive),
        }
    }

    fn branch(&mut self, condition: &Term, then: (&Term, bool), otherwise: (&Term, bool)) -> Id {
        let arms = [(true, then), (false, otherwise)].map(|(holds, (arm, positive))| {
            let parts = vec![self.formula(condition, holds), self.formula(arm, positive)];
            self.junction(true, parts)
        });
        self.junction(false, arms.into())
    }

    fn junction(&mut self, is_conjunction: bool, parts: Vec<Id>) -> Id {
        // Flat clauses let the solver see that a false premise excuses the rest.
        let flattened = parts.iter().flat_map(|part| match &self.problem.nodes[*part] {
            Node::And(inner) if is_conjunction && inner.len() < MAX_FLATTENED => &inner[..],
            Node::Or(inner) if !is_conjunction && inner.len() < MAX_FLATTENED => &inner[..],
            _ => std::slice::from_ref(part),
        });
        let mut parts: Vec<Id> = flattened.copied().collect();
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [only] => only,
            _ if is_conjunction => self.intern(Node::And(parts)),
            _ => self.disjunction(parts),
        }
    }

    /// `[]<>F \/ []<>G` becomes `[]<>(F \/ G)`. Fairness conditions have this form, and were
    /// each split in the first state, a chain of `n` of them would be argued in `2^n` cases.
    fn disjunction(&mut self, parts: Vec<Id>) -> Id {
        let recurring: Option<Vec<Id>> = parts.iter().map(|&part| self.recurring(part)).collect();
        let Some(bodies) = recurring.filter(|bodies| !bodies.is_empty()) else {
            return self.intern(Node::Or(parts));
        };
        let any = self.junction(false, bodies);
        let eventually = self.intern(Node::Eventually(any));
        self.intern(Node::Always(eventually))
    }

    /// An `F` such that the node means `[]<>F`. For `<>[]G` that is `[]G`.
    fn recurring(&self, id: Id) -> Option<Id> {
        let nodes = &self.problem.nodes;
        match nodes[id] {
            Node::Always(body) if let Node::Eventually(inner) = nodes[body] => Some(inner),
            Node::Eventually(body) if let Node::Always(_) = nodes[body] => Some(body),
            _ => None,
        }
    }

    fn literal(&mut self, term: &Term, positive: bool) -> Id {
        let atom = *self.atoms.entry(term.clone()).or_insert_with(|| {
            self.problem.atoms.push(term.clone());
            self.problem.atoms.len() - 1
        });
        self.intern(Node::Literal { atom, positive })
    }

    fn intern(&mut self, node: Node) -> Id {
        *self.ids.entry(node).or_insert_with_key(|node| {
            self.problem.nodes.push(node.clone());
            self.problem.nodes.len() - 1
        })
    }
}
