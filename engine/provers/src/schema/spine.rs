//! A schema taken apart into variables, premises and conclusions.

use tlapm_logic::{Binder, Head, Level, Op, Symbol, Term};

/// In the parts, fresh symbols stand for the bound variables.
#[derive(Default)]
pub(super) struct Spine {
    /// One for each quantifier, outermost first.
    pub(super) variables: Vec<Symbol>,
    /// The conjuncts of what is assumed, with `x \in S` for `\A x \in S`.
    pub(super) premises: Vec<Term>,
    /// What remains after each link of the spine, once no schema does: the longest first.
    pub(super) conclusions: Vec<Conclusion>,
    /// The subterms that apply an operator variable.
    pub(super) applications: Vec<Term>,
    /// The subterms that give an operator variable away wherever they occur, such as
    /// `Fold(op, s)` and `{F(x) : x \in S}`.
    pub(super) anchors: Vec<Term>,
    /// The variables, and those bound around an application or an anchor.
    pub(super) holes: Vec<Symbol>,
}

pub(super) struct Conclusion {
    pub(super) formula: Term,
    /// How many of the premises come before it.
    pub(super) premises: usize,
}

/// The body of a lambda, and the fresh symbol that stands in it for the variable.
pub(super) fn open(binder: &Binder, body: &Term) -> (Symbol, Term) {
    let symbol = Symbol::fresh(&binder.name, binder.arity.into(), Level::Constant);
    let body = body.instantiate(&[symbol.as_operator()]);
    (symbol, body)
}

pub(super) fn push_conjuncts(formula: &Term, conjuncts: &mut Vec<Term>) {
    if formula.is(Op::And) {
        formula.args().iter().for_each(|conjunct| push_conjuncts(conjunct, conjuncts));
    } else {
        conjuncts.push(formula.clone());
    }
}

/// One step along a spine.
pub(super) struct Link {
    pub(super) variable: Option<Symbol>,
    pub(super) premise: Option<Term>,
    pub(super) rest: Term,
}

impl Link {
    pub(super) fn of(formula: &Term) -> Option<Link> {
        match (formula.op()?, formula.args()) {
            (Op::Implies, [premise, rest]) => {
                Some(Link { variable: None, premise: Some(premise.clone()), rest: rest.clone() })
            }
            (Op::Forall | Op::ForallIn | Op::Schema, [bound @ .., lambda]) => {
                let (binder, body) = lambda.as_lambda()?;
                let (variable, rest) = open(binder, body);
                let premise = bound.first().map(|set| Op::In.of([variable.of([]), set.clone()]));
                Some(Link { variable: Some(variable), premise, rest })
            }
            _ => None,
        }
    }
}

impl Spine {
    pub(super) fn of(fact: &Term) -> Spine {
        let mut spine = Spine::default();
        let mut rest = fact.clone();
        while let Some(link) = Link::of(&rest) {
            spine.variables.extend(link.variable);
            link.premise.iter().for_each(|premise| push_conjuncts(premise, &mut spine.premises));
            rest = link.rest;
            if !super::is_schema(&rest) {
                spine.add_conclusion(&rest);
            }
        }
        let mut conjuncts = Vec::new();
        push_conjuncts(&rest, &mut conjuncts);
        if conjuncts.len() > 1 {
            conjuncts.iter().for_each(|conjunct| spine.add_conclusion(conjunct));
        }
        spine.holes = spine.variables.clone();
        for part in spine.premises.clone().iter().chain([&rest]) {
            spine.survey(part);
        }
        spine.add_loose_anchors();
        spine
    }

    pub(super) fn operators(&self) -> impl Iterator<Item = &Symbol> {
        self.variables.iter().filter(|variable| variable.arity() > 0)
    }

    fn add_conclusion(&mut self, formula: &Term) {
        self.conclusions
            .push(Conclusion { formula: formula.clone(), premises: self.premises.len() });
    }

    /// `Fold(op, {})` may be wanted for `Fold(+, S)`, where only a prover can see that `S = {}`.
    fn add_loose_anchors(&mut self) {
        for anchor in self.anchors.clone().iter().filter(|anchor| anchor.as_symbol().is_some()) {
            let loose = anchor.map_args(|arg| match arg.as_lambda() {
                Some(_) => arg.clone(),
                None => {
                    let hole = Symbol::fresh("any", 0, Level::Constant);
                    self.holes.push(hole.clone());
                    hole.of([])
                }
            });
            self.anchors.push(loose);
        }
    }

    fn survey(&mut self, term: &Term) {
        let symbols = term.symbols();
        if !self.operators().any(|operator| symbols.contains(operator)) {
            return;
        }
        match term.head() {
            Head::Lambda(binder) => {
                let (variable, body) = open(binder, &term.args()[0]);
                self.holes.push(variable);
                return self.survey(&body);
            }
            Head::Symbol(symbol) if self.variables.contains(symbol) => {
                self.applications.push(term.clone());
            }
            _ if is_anchor(term) => self.anchors.push(term.clone()),
            _ => {}
        }
        term.args().iter().for_each(|arg| self.survey(arg));
    }
}

fn is_anchor(term: &Term) -> bool {
    match term.head() {
        Head::Symbol(symbol) => symbol.parameters().iter().any(|parameter| parameter.arity > 0),
        Head::Op(op) => matches!(op, Op::SetMap | Op::Filter | Op::Function | Op::Choose),
        _ => false,
    }
}
