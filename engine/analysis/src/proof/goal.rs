//! The rules for steps that take the goal apart: `HAVE`, `TAKE` and `WITNESS`.

use tlapm_logic::{Binder, Head, Level, Modal, Op, Parameter, Symbol, Term, unfold};
use tlapm_syntax::{SyntaxNode, ast};

use super::context::Fact;
use super::walk::Walker;
use super::{Extension, Fault};
use crate::Bodies;
use crate::lower::{Group, NamedStep, unlabeled};

/// More unfoldings than this at the top of one goal mean a definition that is too deep to expand.
const MAX_UNFOLDINGS: u32 = tlapm_logic::MAX_DEPTH;

impl<'db> Walker<'db> {
    /// The goal with definitions opened, and a prime moved in, until its form shows. Hidden ones
    /// are opened too, as existing proofs expect.
    fn exposed_goal(&self) -> Option<Term> {
        let (mut goal, mut is_primed) = (self.goal.clone()?, false);
        for _ in 0..MAX_UNFOLDINGS {
            goal = match (unlabeled(&goal).head(), unlabeled(&goal).args()) {
                (Head::Symbol(_), _) => {
                    unfold(&Bodies(self.lowerer.db), unlabeled(&goal)).ok()??
                }
                (Head::Modal(Modal::Prime), [inner]) if !is_primed => {
                    is_primed = true;
                    inner.clone()
                }
                (Head::Op(Op::And | Op::Or), [only]) => only.clone(),
                (Head::Op(_), _) if is_primed => return Some(unlabeled(&goal).map_args(primed)),
                _ => return (!is_primed).then(|| unlabeled(&goal).clone()),
            };
        }
        None
    }

    /// The operator and operands of the goal, if it is one of these. Else the step fails.
    fn goal_as(&mut self, ops: &[Op], needs: &str) -> Option<(Op, Vec<Term>)> {
        let found = self.exposed_goal().and_then(|goal| Some((goal.op()?, goal.args().to_vec())));
        let found = found.filter(|(op, _)| ops.contains(op));
        if found.is_none() {
            self.fail(match &self.goal {
                Some(goal) => Fault::Mismatch(format!("{needs}, but the goal is\n{goal}")),
                None => Fault::Damaged,
            });
        }
        found
    }

    fn side_condition(&mut self, node: &SyntaxNode, condition: Term) {
        let is_evident = (condition.is(Op::Subseteq) && condition.args()[0] == condition.args()[1])
            || self.context.usable.newest_first().any(|fact| *fact.term() == condition);
        if !is_evident {
            self.oblige(condition, self.at.name_range, Some(node.text_range()));
        }
    }

    fn finish_step(&mut self, symbols: Vec<Symbol>, facts: Vec<Fact>) {
        let terms = facts.iter().map(|fact| fact.term().clone()).collect();
        self.inference().after =
            Extension { symbols: symbols.into(), facts: terms, goal: self.goal.clone() };
        self.name_step(NamedStep::of_facts(facts));
    }

    /// `HAVE g` turns the goal `e => f` into `f` under `g`, if `e` implies `g`.
    pub(super) fn have(&mut self, statement: &SyntaxNode) -> Option<()> {
        let assumption = self.lower(|lowerer| lowerer.nth(statement, 0))?;
        self.check_constant(statement, "HAVE", &assumption)?;
        if let Some((_, operands)) = self.goal_as(&[Op::Implies], "HAVE needs a goal `A => B`") {
            self.scoped(|this| {
                this.assume(operands[0].clone(), false, true);
                this.side_condition(statement, assumption.clone());
            });
            self.goal = Some(operands[1].clone());
        }
        let fact = self.assume(assumption, false, self.at.name.is_none());
        self.finish_step(Vec::new(), vec![fact]);
        Some(())
    }

    /// `TAKE u \in T` turns the goal `\A x \in S : P(x)` into `P(u)`, if `S \subseteq T`.
    pub(super) fn take(&mut self, statement: &SyntaxNode) -> Option<()> {
        let groups = self.lower(|lowerer| {
            let groups = lowerer.groups(statement);
            lowerer.check_distinct(&groups);
            groups
        })?;
        for set in groups.iter().flat_map(|group| &group.set) {
            self.check_constant(statement, "TAKE", set)?;
        }
        let (mut symbols, mut facts) = (Vec::new(), Vec::new());
        for group in &groups {
            let (declared, element) = self.declare_group(group);
            let range = self.take_group(group, &declared, &element);
            if let (Some(range), Some(set)) = (&range, &group.set) {
                self.side_condition(statement, Op::Subseteq.of([range.clone(), set.clone()]));
            }
            let set = group.set.clone().or(range);
            facts.extend(set.map(|set| self.assume(Op::In.of([element, set]), true, true)));
            symbols.extend(declared);
        }
        self.finish_step(symbols, facts);
        Some(())
    }

    /// Removes the goal's quantifiers for one group, and gives the set that they range over.
    fn take_group(&mut self, group: &Group, symbols: &[Symbol], element: &Term) -> Option<Term> {
        let (ops, needs): (&[Op], _) = match group.set {
            Some(_) if group.is_tuple => {
                (&[Op::Forall], "TAKE needs a goal `\\A <<x, y>> \\in S : P`")
            }
            Some(_) => (&[Op::ForallIn], "TAKE needs a goal `\\A x \\in S : P`"),
            None => (&[Op::Forall, Op::ForallIn], "TAKE needs a goal `\\A x : P`"),
        };
        let mut range = None;
        for symbol in symbols {
            let (_, mut operands) = self.goal_as(ops, needs)?;
            self.goal = operands.pop().map(|body| body.apply(&[symbol.as_operator()]));
            range = operands.pop();
        }
        if group.is_tuple {
            let (_, operands) = self.goal_as(&[Op::Implies], needs)?;
            let [member, set] = operands[0].args() else { return self.mismatch(needs) };
            if !operands[0].is(Op::In) || member != element {
                return self.mismatch(needs);
            }
            self.goal = Some(operands[1].clone());
            range = Some(set.clone());
        }
        range
    }

    fn mismatch<T>(&mut self, needs: &str) -> Option<T> {
        self.goal_as(&[], needs);
        None
    }

    /// `WITNESS w \in T` turns the goal `\E x \in S : P(x)` into `P(w)`, if `w \in T` and
    /// `T \subseteq S`.
    pub(super) fn witness(&mut self, statement: &SyntaxNode) -> Option<()> {
        let nodes: Vec<SyntaxNode> = ast::exprs(statement).collect();
        let items =
            self.lower(|lowerer| nodes.iter().map(|it| lowerer.expr(it)).collect::<Vec<_>>())?;
        for (node, item) in nodes.iter().zip(&items) {
            self.check_constant(node, "WITNESS", item)?;
        }
        let (mut witnesses, mut facts) = (Vec::new(), Vec::new());
        for (node, item) in nodes.iter().zip(items) {
            let needs = "WITNESS needs a goal `\\E x : P` or `\\E x \\in S : P`";
            let Some((_, mut operands)) = self.goal_as(&[Op::Exists, Op::ExistsIn], needs) else {
                break;
            };
            let (predicate, range) = (operands.pop()?, operands.pop());
            let (witness, mut conjuncts) = match item.args() {
                [witness, set] if item.is(Op::In) => {
                    range.inspect(|range| {
                        self.side_condition(node, Op::Subseteq.of([set.clone(), range.clone()]))
                    });
                    self.side_condition(node, item.clone());
                    facts.push(self.conclude(item.clone(), true));
                    (witness.clone(), Vec::new())
                }
                _ => (item.clone(), Vec::from_iter(range.map(|range| Op::In.of([item, range])))),
            };
            conjuncts.push(at_value(&predicate, &witness));
            self.goal = Some(self.lowerer.limited(node, Term::all(conjuncts).limited()));
            witnesses.push(witness);
        }
        self.inference().witnesses = witnesses.into();
        self.finish_step(Vec::new(), facts);
        Some(())
    }
}

/// The predicate of the value that `witness` has now. Putting the expression itself under a prime
/// would prove `\E c : c = x /\ c' = x'`, which says that `x` never changes.
fn at_value(predicate: &Term, witness: &Term) -> Term {
    let respects_equality = Parameter::of_operator(predicate).iter().all(|it| it.leibniz);
    if witness.level() == Level::Constant || respects_equality {
        return predicate.apply(std::slice::from_ref(witness));
    }
    let is_value = Op::Eq.of([Term::bound(0), witness.clone()]);
    Op::Exists.of([Term::lambda(
        Binder::rigid("value"),
        Op::And.of([is_value, predicate.args()[0].clone()]),
    )])
}

fn primed(operand: &Term) -> Term {
    match operand.as_lambda() {
        Some(_) => operand.map_args(primed),
        None if operand.level() == Level::Constant && operand.is_closed() => operand.clone(),
        None => Modal::Prime.of([operand.clone()]),
    }
}
