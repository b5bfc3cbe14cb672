//! Quantifiers. Each is brought to the form `\A variables : literal \/ ... \/ literal`, which shows
//! the variables that are integers and those that an equation determines.

use tlapm_logic::{Level, Op, Symbol, Term};

use super::{Encoder, Polarity};
use crate::smt::expr::{Expr, Node, Quantifier, Role, Sort};
use crate::smt::{notation, rules, trigger};

#[derive(Default)]
struct Clause {
    variables: Vec<Term>,
    /// Each formula, with the truth value that makes the clause true.
    literals: Vec<(Term, bool)>,
}

impl Encoder {
    pub(super) fn quantified(&mut self, term: &Term, polarity: Polarity) -> Expr {
        let is_universal = is_universal(term, true);
        let inner = if is_universal { polarity } else { polarity.flipped() };
        if inner != Polarity::Denied
            && let Some(cases) = by_cases(term)
        {
            return self.formula(&cases, polarity);
        }
        let clause = Clause::of(term, is_universal, inner != Polarity::Denied);
        let formula = self.clause(&clause, inner);
        if is_universal { formula } else { self.exprs.not(formula) }
    }

    /// "For every operator" can be denied, by a fresh one. Otherwise it is an opaque atom; its
    /// useful instances are facts of their own.
    pub(super) fn schema(&mut self, term: &Term, polarity: Polarity) -> Expr {
        match term.args()[0].as_lambda() {
            Some((binder, body)) if self.can_skolemise(polarity) => {
                let operator = Symbol::fresh("P", binder.arity.into(), Level::Constant);
                self.formula(&body.instantiate(&[operator.as_operator()]), polarity)
            }
            _ => self.application(term, Sort::Bool),
        }
    }

    /// Under another quantifier a counterexample depends on that variable, and is no constant.
    fn can_skolemise(&self, polarity: Polarity) -> bool {
        polarity == Polarity::Denied && self.scope_depth == 0
    }

    fn clause(&mut self, clause: &Clause, polarity: Polarity) -> Expr {
        let skolemise = self.can_skolemise(polarity);
        let mut variables = Vec::new();
        for symbol in &clause.variables {
            let is_integer = clause.sets_of(symbol).any(rules::has_only_integers);
            let sort = if is_integer { Sort::Int } else { Sort::Value };
            let meaning = match skolemise {
                true => self.exprs.constant("sk", sort),
                false => self.exprs.variable(sort, polarity != Polarity::Assumed),
            };
            variables.extend((!skolemise).then_some(meaning));
            self.assign(symbol, meaning);
        }
        clause.literals.iter().for_each(|(literal, _)| _ = self.kinds.of(literal));
        let witnesses = self.witnesses;
        self.scope_depth += variables.len() as u32;
        let literals: Vec<Expr> = (clause.literals.iter())
            .map(|(term, truth)| match truth {
                true => self.formula(term, polarity),
                false => self.negation(term, polarity),
            })
            .collect();
        self.scope_depth -= variables.len() as u32;
        let body = self.exprs.or(literals);
        variables.retain(|variable| self.exprs.free(body).contains(variable));
        let makes_witnesses = self.witnesses > witnesses;
        self.witnesses += u32::from(polarity != Polarity::Assumed && !variables.is_empty());
        let choice = match polarity {
            Polarity::Denied => trigger::Choice { triggers: Vec::new(), loops: false },
            _ => self.triggers(clause, &variables, body),
        };
        let role = if choice.loops || makes_witnesses { Role::Generator } else { Role::Fact };
        self.forall(Quantifier { variables, triggers: choice.triggers, role, body })
    }

    fn triggers(&mut self, clause: &Clause, variables: &[Expr], body: Expr) -> trigger::Choice {
        let integers = variables.iter().filter(|&&variable| self.exprs.sort(variable) == Sort::Int);
        let integers: Vec<Expr> = integers.copied().collect();
        let boxes: Vec<Expr> = integers.into_iter().map(|variable| self.boxed(variable)).collect();
        let mut choice = trigger::choose(&self.exprs, variables, body, &boxes, self.options.eager);
        // The type of a function is wanted where it is applied, not for all of its domain.
        if let Some(application) = clause.typed_application().filter(|_| !self.options.eager) {
            let only = vec![self.value(application)];
            if choice.triggers.contains(&only) {
                choice.triggers = vec![only];
            }
        }
        choice
    }

    pub(super) fn forall(&mut self, mut quantifier: Quantifier) -> Expr {
        for term in quantifier.triggers.iter_mut().flatten() {
            *term = self.with_ground_parts_named(*term);
        }
        self.exprs.forall(quantifier)
    }

    fn with_ground_parts_named(&mut self, expr: Expr) -> Expr {
        if trigger::is_plain(&self.exprs, expr) {
            return expr;
        }
        if self.exprs.is_ground(expr) {
            if let Some(&name) = self.ground_names.get(&expr) {
                return name;
            }
            let name = self.exprs.constant("t", self.exprs.sort(expr));
            self.ground_names.insert(expr, name);
            let definition = self.exprs.equal(name, expr);
            self.assert(definition);
            return name;
        }
        let node = self.exprs.node(expr).clone();
        let args: Vec<Expr> =
            node.children().iter().map(|&arg| self.with_ground_parts_named(arg)).collect();
        match node {
            Node::Apply(function, _) => self.exprs.apply(function, args),
            Node::Builtin(name, _) => self.exprs.builtin(name, args, self.exprs.sort(expr)),
            _ => expr,
        }
    }
}

impl Clause {
    /// The clause that says that the quantified formula `term` has the value `truth`.
    fn of(term: &Term, truth: bool, is_instantiated: bool) -> Clause {
        let mut clause = Clause::default();
        clause.open(term, truth);
        while let Some(position) = clause.next_quantifier().filter(|_| is_instantiated) {
            let (term, truth) = clause.literals.remove(position);
            clause.open(&term, truth);
        }
        while clause.eliminate_variable() {}
        clause
    }

    fn open(&mut self, quantifier: &Term, truth: bool) {
        let variable = notation::unknown();
        let (predicate, sets) = quantifier.args().split_last().expect("a quantifier has a body");
        self.literals.extend(sets.iter().map(|set| (notation::member(&variable, set), false)));
        self.add(&notation::put(predicate, &variable), truth);
        self.variables.push(variable);
    }

    fn add(&mut self, term: &Term, truth: bool) {
        match (term.op(), term.args(), truth) {
            (Some(Op::Not), [inner], _) => self.add(inner, !truth),
            (Some(Op::Or), parts, true) | (Some(Op::And), parts, false) => {
                parts.iter().for_each(|part| self.add(part, truth));
            }
            (Some(Op::And | Op::Or), [only], _) => self.add(only, truth),
            (Some(Op::Implies), [premise, conclusion], true) => {
                self.add(premise, false);
                self.add(conclusion, true);
            }
            (Some(Op::Eq), [left, right], false) => match rules::equal_by_components(left, right) {
                Some(meaning) => self.add(&meaning, false),
                None => self.literals.push((term.clone(), false)),
            },
            _ => self.literals.push((term.clone(), truth)),
        }
    }

    /// An inner quantifier to merge with this one. It stays nested if it has a condition and the
    /// outer variables have triggers of their own, since it is then only set up where needed.
    fn next_quantifier(&self) -> Option<usize> {
        let mut inner = (0..self.literals.len()).filter(|&position| {
            let (term, truth) = &self.literals[position];
            is_universal(term, *truth) && by_cases(term).is_none()
        });
        let position = inner.next().filter(|_| inner.next().is_none())?;
        let is_direct = self.literals.len() <= self.variables.len() + 1;
        let is_guarded = |variable| self.sets_of(variable).any(|s| !rules::has_only_integers(s));
        (is_direct || !self.variables.iter().all(is_guarded)).then_some(position)
    }

    /// The sets outside which the variable makes the clause true.
    fn sets_of<'a>(&'a self, variable: &'a Term) -> impl Iterator<Item = &'a Term> {
        self.literals.iter().filter_map(move |(term, truth)| match term.args() {
            [element, set] if term.is(Op::In) && !truth && element == variable => Some(set),
            _ => None,
        })
    }

    /// `\A x : x = e => P(x)` is `P(e)`, if `e` does not mention `x`.
    fn eliminate_variable(&mut self) -> bool {
        let definition = self.literals.iter().enumerate().find_map(|(position, (term, truth))| {
            let ([left, right], true) = (term.args(), term.is(Op::Eq) && !truth) else {
                return None;
            };
            [(left, right), (right, left)].into_iter().find_map(|(variable, value)| {
                let symbol = variable.as_symbol().filter(|_| self.variables.contains(variable))?;
                let is_defined = !value.symbols().contains(symbol);
                is_defined.then(|| (position, symbol.clone(), value.clone()))
            })
        });
        let Some((position, symbol, value)) = definition else { return false };
        self.literals.remove(position);
        self.variables.retain(|variable| variable.as_symbol() != Some(&symbol));
        for (term, truth) in std::mem::take(&mut self.literals) {
            self.add(&term.replace_symbols(&|s| (*s == symbol).then(|| value.clone())), truth);
        }
        true
    }

    /// `f[x]`, if the clause is `\A x \in S : f[x] \in T`.
    fn typed_application(&self) -> Option<&Term> {
        let ([variable], [_, (typing, true)]) = (&self.variables[..], &self.literals[..]) else {
            return None;
        };
        let application = typing.args().first().filter(|_| typing.is(Op::In))?;
        (application.is(Op::Apply) && application.args()[1] == *variable).then_some(application)
    }
}

/// Whether to say that `term` has the value `truth` is to say something of all values.
fn is_universal(term: &Term, truth: bool) -> bool {
    match term.op() {
        Some(Op::Forall | Op::ForallIn) => truth,
        Some(Op::Exists | Op::ExistsIn) => !truth,
        _ => false,
    }
}

fn by_cases(quantifier: &Term) -> Option<Term> {
    let [set, predicate] = quantifier.args() else { return None };
    rules::by_cases(quantifier.op()?, set, predicate)
}
