//! Expressions that bind names, and `ASSUME ... PROVE`.

use tlapm_logic::{Binder, Head, Level, Modal, Op, Sugar, Term};
use tlapm_syntax::SyntaxKind::*;
use tlapm_syntax::{SyntaxNode, ast};

use super::Lowerer;

/// `x`, `x \in S` or `<<x, y>> \in S`.
pub(crate) struct Group {
    pub(crate) names: Vec<SyntaxNode>,
    pub(crate) is_tuple: bool,
    pub(crate) set: Option<Term>,
    /// Whether it shares its set with the group before, as the `y` of `x, y \in S` does.
    shares_set: bool,
}

impl Group {
    fn binders(&self) -> Vec<Binder> {
        self.names.iter().map(|name| Binder::rigid(ast::name(name))).collect()
    }

    /// Whether an element of the set may fail to have the shape of the pattern.
    fn may_mismatch(&self) -> bool {
        let is_product = |set: &Term| set.is(Op::Product) && set.args().len() == self.names.len();
        self.is_tuple && !self.set.as_ref().is_some_and(is_product)
    }

    fn components(&self, tuple: &Term) -> Vec<Term> {
        (1..=self.names.len()).map(|at| Op::Apply.of([tuple.clone(), Term::int(at)])).collect()
    }

    fn has_shape(&self, value: &Term) -> Term {
        Op::Eq.of([value.clone(), Op::Tuple.of(self.components(value))])
    }

    /// The elements of the set that fit the pattern.
    fn fitting(&self) -> Term {
        let set = self.set.clone().unwrap_or_else(|| Op::SetEnum.of([]));
        match self.may_mismatch() {
            true => {
                Op::Filter.of([set, Term::lambda(self.binder(), self.has_shape(&Term::bound(0)))])
            }
            false => set,
        }
    }

    /// The one variable that stands for the whole group.
    fn binder(&self) -> Binder {
        Binder::rigid(self.names.iter().map(ast::name).collect::<Vec<_>>().join("_"))
    }

    /// The values of the names, given that of the whole.
    fn values(&self, whole: Term) -> Vec<Term> {
        if self.is_tuple { self.components(&whole) } else { vec![whole] }
    }
}

/// A body that is under a lambda for each name, under `count` others that give the names values.
fn rebound(body: &Term, values: &[Term], count: u32) -> Term {
    let names = values.len() as u32;
    if names == count && values.iter().rev().zip(0..).all(|(value, at)| *value == Term::bound(at)) {
        return body.clone();
    }
    body.renumbered(|index| if index < names { index } else { index + count }).instantiate(values)
}

/// Keeps the sets as the source lists them, unless the term shows them anyway.
fn with_operands(groups: &[Group], term: Term) -> Term {
    let sets = groups.iter().filter(|group| !group.shares_set).flat_map(|group| group.set.clone());
    match groups {
        [Group { is_tuple: false, .. }] | [Group { set: None, .. }, ..] => term,
        _ => Sugar::Operands.of(sets.chain([term]).collect::<Vec<_>>()),
    }
}

impl<'db> Lowerer<'db> {
    /// The bindings of a node, one name or tuple each. No set sees the names.
    pub(crate) fn groups(&mut self, node: &SyntaxNode) -> Vec<Group> {
        let mut groups = Vec::new();
        for binder in ast::children(node, BINDER) {
            let set = ast::exprs(&binder).next().map(|set| self.expr(&set));
            let names = ast::children(&binder, NAME);
            if ast::has_token(&binder, L_ANGLE) {
                groups.push(Group {
                    names: names.collect(),
                    is_tuple: true,
                    set,
                    shares_set: false,
                });
            } else {
                groups.extend(names.enumerate().map(|(position, name)| Group {
                    names: vec![name],
                    is_tuple: false,
                    set: set.clone(),
                    shares_set: position > 0,
                }));
            }
        }
        groups
    }

    /// Reports the names that have a meaning already, or occur twice.
    pub(crate) fn check_distinct(&mut self, groups: &[Group]) {
        let mark = self.mark();
        for name in groups.iter().flat_map(|group| &group.names) {
            self.bind(name, Binder::rigid(ast::name(name)));
        }
        self.leave(mark);
    }

    /// The node's expression, under a lambda for each name.
    pub(crate) fn body_under(&mut self, node: &SyntaxNode, groups: &[Group], level: Level) -> Term {
        let mark = self.mark();
        for group in groups {
            for (name, binder) in group.names.iter().zip(group.binders()) {
                self.labels.quantified.push(binder.name.clone());
                self.bind(name, Binder { level, variable: level == Level::State, ..binder });
            }
        }
        let body = self.nth(node, 0);
        let count = self.leave(mark).len();
        self.labels.quantified.truncate(self.labels.quantified.len() - count);
        body
    }

    pub(super) fn quantifier(&mut self, node: &SyntaxNode) -> Term {
        let groups = self.groups(node);
        let temporal = match () {
            _ if ast::has_token(node, TEMPORAL_FORALL) => Modal::TemporalForall,
            _ if ast::has_token(node, TEMPORAL_EXISTS) => Modal::TemporalExists,
            _ => {
                let body = self.body_under(node, &groups, Level::Constant);
                return self.quantify(node, ast::has_token(node, FORALL), &groups, body);
            }
        };
        let body = self.body_under(node, &groups, Level::State);
        groups.iter().flat_map(Group::binders).rev().fold(body, |body, binder| {
            temporal
                .of([Term::lambda(Binder { level: Level::State, variable: true, ..binder }, body)])
        })
    }

    /// `\A <<x, y>> \in S : P` is `\A x, y : <<x, y>> \in S => P`.
    pub(crate) fn quantify(
        &mut self,
        node: &SyntaxNode,
        all: bool,
        groups: &[Group],
        body: Term,
    ) -> Term {
        let (plain, bounded, link) = match all {
            true => (Op::Forall, Op::ForallIn, Op::Implies),
            false => (Op::Exists, Op::ExistsIn, Op::And),
        };
        let mut depth = groups.iter().map(|group| group.names.len() as u32).sum::<u32>();
        let quantified = groups.iter().rev().fold(body, |mut body, group| {
            let binders = group.binders();
            if let Some(set) = &group.set {
                self.check_bound(node, set, &body);
                if group.is_tuple {
                    let tuple = Op::Tuple.of(Term::variables(&binders));
                    body = link.of([Op::In.of([tuple, set.shifted(depth)]), body]);
                }
            }
            depth -= binders.len() as u32;
            binders.into_iter().rev().fold(body, |body, binder| match &group.set {
                Some(set) if !group.is_tuple => {
                    bounded.of([set.shifted(depth), Term::lambda(binder, body)])
                }
                _ => plain.of([Term::lambda(binder, body)]),
            })
        });
        with_operands(groups, quantified)
    }

    /// The lambdas of a form that has one variable for each group.
    fn operator_over(&mut self, node: &SyntaxNode, groups: &[Group]) -> Term {
        let body = self.body_under(node, groups, Level::Constant);
        let binders: Vec<Binder> = groups.iter().map(Group::binder).collect();
        let wholes = groups.iter().zip(Term::variables(&binders));
        let values: Vec<Term> = wholes.flat_map(|(group, whole)| group.values(whole)).collect();
        Term::lambdas(&binders, rebound(&body, &values, binders.len() as u32))
    }

    fn over_sets(&mut self, node: &SyntaxNode, groups: &[Group], head: Head) -> Term {
        let mut args: Vec<Term> = groups.iter().map(Group::fitting).collect();
        args.push(self.operator_over(node, groups));
        with_operands(groups, self.checked(node, Term::new(head, args)))
    }

    pub(super) fn choose(&mut self, node: &SyntaxNode) -> Term {
        let groups = self.groups(node);
        let [group @ Group { set: None, .. }] = &groups[..] else {
            return self.over_sets(node, &groups, Head::Sugar(Sugar::ChooseIn));
        };
        let mut predicate = self.operator_over(node, &groups);
        if group.is_tuple {
            let shape = group.has_shape(&Term::bound(0));
            predicate = predicate.map_args(|body| Op::And.of([shape.clone(), body.clone()]));
        }
        self.checked(node, Op::Choose.of([predicate]))
    }

    pub(super) fn filter(&mut self, node: &SyntaxNode) -> Term {
        let groups = self.groups(node);
        self.over_sets(node, &groups, Head::Op(Op::Filter))
    }

    pub(super) fn set_map(&mut self, node: &SyntaxNode) -> Term {
        let groups = self.groups(node);
        self.over_sets(node, &groups, Head::Op(Op::SetMap))
    }

    /// `[x \in S, y \in T |-> e]` is a function on `S \X T`.
    pub(super) fn function(&mut self, node: &SyntaxNode) -> Term {
        let groups = self.groups(node);
        let body = self.body_under(node, &groups, Level::Constant);
        let Some(mut sets) = groups.iter().map(|it| it.set.clone()).collect::<Option<Vec<Term>>>()
        else {
            return self.fault();
        };
        let mut values = Vec::new();
        for (position, group) in (1..).zip(&groups) {
            let whole = match groups.len() {
                1 => Term::bound(0),
                _ => Op::Apply.of([Term::bound(0), Term::int(position)]),
            };
            // For an element that is no such tuple, TLA+ chooses the names to satisfy FALSE.
            let nothing =
                || Op::Choose.of([Term::lambda(Binder::rigid("x"), Term::boolean(false))]);
            values.extend(group.values(whole.clone()).into_iter().map(|value| {
                match group.may_mismatch() {
                    true => Op::If.of([group.has_shape(&whole), value, nothing()]),
                    false => value,
                }
            }));
        }
        let domain = if sets.len() == 1 { sets.swap_remove(0) } else { Op::Product.of(sets) };
        let name = groups.iter().map(|group| group.binder().name).collect::<Vec<_>>().join("_");
        let operator = Term::lambda(Binder::rigid(name), rebound(&body, &values, 1));
        with_operands(&groups, Op::Function.of([domain, operator]))
    }

    /// An expression or an `ASSUME ... PROVE`.
    pub(crate) fn claim(&mut self, node: &SyntaxNode) -> Term {
        if node.kind() != ASSUME_PROVE {
            return self.expr(node);
        }
        let (mark, is_nested) = (self.mark(), std::mem::replace(&mut self.labels.in_sequent, true));
        let barred = self.labels.barred;
        // For each assumption, its fact or set, and whether it declares a name.
        let mut assumptions: Vec<(Option<Term>, bool)> = Vec::new();
        for child in node.children() {
            if child.kind() == NEW {
                assumptions.push((self.declaration(&child), true));
                if is_nested {
                    self.labels.barred = Some("the scope of a NEW in a nested ASSUME");
                }
            } else {
                assumptions.push((Some(self.claim(&child)), false));
            }
        }
        (self.labels.in_sequent, self.labels.barred) = (is_nested, barred);
        let mut binders = self.leave(mark);
        let Some((Some(goal), false)) = assumptions.pop() else { return self.fault() };
        let sequent = assumptions.into_iter().rev().fold(goal, |rest, (term, declares)| {
            match (term, declares.then(|| binders.pop()).flatten()) {
                (Some(set), Some(binder)) => Sugar::NewIn.of([set, Term::lambda(binder, rest)]),
                (None, Some(binder)) => Sugar::New.of([Term::lambda(binder, rest)]),
                (Some(fact), None) => Sugar::Assume.of([fact, rest]),
                (None, None) => rest,
            }
        });
        self.limited(node, sequent.limited())
    }

    /// Enters the lambda of a `NEW`, and gives its set.
    fn declaration(&mut self, node: &SyntaxNode) -> Option<Term> {
        let set = ast::exprs(node).next().map(|set| self.expr(&set));
        if set.as_ref().is_some_and(|set| set.level() == Level::Temporal) {
            self.error("level", node, "the set of a NEW cannot be a temporal formula".to_owned());
        }
        let variable = ast::has_token(node, VARIABLE_KW);
        let level = match () {
            _ if variable || ast::has_token(node, STATE_KW) => Level::State,
            _ if ast::has_token(node, ACTION_KW) => Level::Action,
            _ if ast::has_token(node, TEMPORAL_KW) => Level::Temporal,
            _ => Level::Constant,
        };
        for declaration in ast::children(node, OP_DECL) {
            self.bind_declared(&declaration, level, variable);
        }
        set
    }

    /// Enters the lambda of an `OP_DECL`.
    pub(super) fn bind_declared(&mut self, declaration: &SyntaxNode, level: Level, variable: bool) {
        let arity = self.arity(declaration);
        for name in ast::children(declaration, NAME) {
            self.bind(&name, Binder { name: ast::name(&name).into(), arity, level, variable });
        }
    }

    pub(super) fn arity(&mut self, declaration: &SyntaxNode) -> u8 {
        u8::try_from(ast::arity(declaration)).unwrap_or_else(|_| {
            let message = format!("a declared operator has at most {} parameters", u8::MAX);
            self.error("too-large", declaration, message);
            0
        })
    }
}
