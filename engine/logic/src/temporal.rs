//! The propositional temporal skeleton of formulas, and which formulas hold for good once true.

use rustc_hash::FxHashMap;

use crate::prime::unprimed;
use crate::{Definitions, Head, Leaf, Level, Logic, Modal, Op, Origin, Signature, Sugar, Symbol};
use crate::{Term, distribute_primes, unfold};

/// Whether the formula implies its own `[]`, as its form shows, looking into all definitions.
pub fn is_stable(definitions: &dyn Definitions, formula: &Term) -> bool {
    Stability { definitions, fuel: 10_000 }.holds(formula)
}

struct Stability<'a> {
    definitions: &'a dyn Definitions,
    /// Definitions can unfold to exponential size; running out only means "not shown".
    fuel: u32,
}

impl Stability<'_> {
    fn holds(&mut self, term: &Term) -> bool {
        let rigid = |term: &Term| term.level() == Level::Constant;
        if term.level() != Level::Temporal || self.fuel == 0 {
            return rigid(term);
        }
        self.fuel -= 1;
        match (term.head(), term.args()) {
            (Head::Modal(Modal::Always | Modal::LeadsTo), _)
            | (Head::Modal(Modal::WeakFair | Modal::StrongFair), _) => true,
            (Head::Modal(Modal::Eventually | Modal::Substituted), [inner, ..])
            | (Head::Op(Op::Forall | Op::Exists | Op::Schema), [inner])
            | (
                Head::Sugar(Sugar::Label | Sugar::Let | Sugar::Operands | Sugar::New),
                [.., inner],
            )
            | (Head::Lambda(_), [inner]) => self.holds(inner),
            (Head::Op(Op::And | Op::Or), args) => args.iter().all(|arg| self.holds(arg)),
            // The left side is in a negative position: `[]P => []Q` can be true just once.
            (Head::Op(Op::Implies | Op::ForallIn | Op::ExistsIn), [left, right])
            | (Head::Sugar(Sugar::Assume | Sugar::NewIn), [left, right]) => {
                rigid(left) && self.holds(right)
            }
            (Head::Symbol(_), _) => {
                matches!(unfold(self.definitions, term), Ok(Some(body)) if self.holds(&body))
            }
            _ => false,
        }
    }
}

/// The temporal leaf of expanded formulas. Each fact comes with whether it holds in every state.
pub fn temporal_leaf(definitions: &dyn Definitions, facts: &[(Term, bool)], goal: &Term) -> Leaf {
    let mut skeleton = Skeleton { definitions, atoms: FxHashMap::default(), laws: Vec::new() };
    let mut formulas = Vec::new();
    for (fact, holds_always) in facts {
        let formula = skeleton.formula(fact);
        let is_boxed = formula.is(Op::True) || *formula.head() == Head::Modal(Modal::Always);
        formulas.push(if *holds_always && !is_boxed { always(formula) } else { formula });
    }
    let goal = skeleton.formula(goal);
    formulas.append(&mut skeleton.laws);
    Leaf::new(Logic::Temporal, formulas, goal)
}

fn always(formula: Term) -> Term {
    Modal::Always.of([formula])
}

fn eventually(formula: Term) -> Term {
    Modal::Eventually.of([formula])
}

fn next(formula: Term) -> Term {
    Modal::Prime.of([formula])
}

/// `WF_v(A)` or `SF_v(A)` by its definition, given `ENABLED <<A>>_v` and `<<A>>_v`.
pub(crate) fn fairness(kind: Modal, enabled: Term, step: Term) -> Term {
    let disabled = match kind {
        Modal::WeakFair => always(eventually(enabled.negated())),
        _ => eventually(always(enabled.negated())),
    };
    Op::Or.of([disabled, always(eventually(step))])
}

struct Skeleton<'a> {
    definitions: &'a dyn Definitions,
    atoms: FxHashMap<Term, Term>,
    /// What the forms of the atoms say about them.
    laws: Vec<Term>,
}

impl Skeleton<'_> {
    fn formula(&mut self, term: &Term) -> Term {
        match (term.head(), term.args()) {
            (Head::Op(Op::True | Op::False | Op::Not | Op::And | Op::Or), _)
            | (Head::Op(Op::Implies | Op::Equiv), _)
            | (Head::Modal(Modal::Prime | Modal::Always | Modal::Eventually), _) => {
                term.map_args(|arg| self.formula(arg))
            }
            (Head::Op(Op::If), [condition, yes, no]) => {
                let condition = self.formula(condition);
                let otherwise = Op::And.of([condition.negated(), self.formula(no)]);
                Op::Or.of([Op::And.of([condition, self.formula(yes)]), otherwise])
            }
            (Head::Modal(Modal::LeadsTo), [cause, effect]) => {
                always(Op::Implies.of([self.formula(cause), eventually(self.formula(effect))]))
            }
            (Head::Modal(kind @ (Modal::WeakFair | Modal::StrongFair)), [subscript, action]) => {
                let step = Modal::AngleAction.of([action.clone(), subscript.clone()]);
                self.formula(&fairness(*kind, Modal::Enabled.of([step.clone()]), step))
            }
            (Head::Modal(Modal::BoxAction), [action, subscript]) => {
                Op::Or.of([self.formula(action), self.unchanged(subscript)])
            }
            (Head::Modal(Modal::AngleAction), [action, subscript]) => {
                Op::And.of([self.formula(action), self.unchanged(subscript).negated()])
            }
            _ => match distribute_primes(term) {
                spelled if matches!(spelled.op(), Some(Op::And | Op::True)) => {
                    self.formula(&spelled)
                }
                spelled => match unprimed(&spelled) {
                    Some(now) => next(self.atom(now)),
                    None => self.atom(spelled),
                },
            },
        }
    }

    fn unchanged(&mut self, subscript: &Term) -> Term {
        self.formula(&Modal::Unchanged.of([subscript.clone()]))
    }

    fn atom(&mut self, term: Term) -> Term {
        if let Some(atom) = self.atoms.get(&term) {
            return atom.clone();
        }
        let signature = Signature::declared(0, term.level());
        let atom = Symbol::new("atom".into(), Origin::Coalesced(term.clone()), signature).of([]);
        if is_stable(self.definitions, &term) {
            let law = if term.level() == Level::Constant { Op::Equiv } else { Op::Implies };
            self.laws.push(always(law.of([atom.clone(), next(atom.clone())])));
        }
        self.atoms.insert(term, atom.clone());
        atom
    }
}
