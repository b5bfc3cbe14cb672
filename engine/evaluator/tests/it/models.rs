//! Random models, and leaves that are false in them.
//!
//! A false claim drawn blindly is seldom one that a faulty rule would prove. So a leaf here
//! gives the prover the *true* values of many terms. If a rule gives any of them another
//! value, the facts contradict each other, and the false goal is proved.

use tlapm_evaluator::{Completion, Evaluator, StandIns, Value};
use tlapm_logic::{
    Binder, Leaf, Level, Logic, Op, Origin, Parameter, ScopeId, Signature, Symbol, Term,
};

use crate::expressions::{Generator, Sort};
use crate::random::Random;

/// Small values of every kind.
pub(crate) fn small_values() -> Vec<Value> {
    let ints = |numbers: &[i128]| numbers.iter().copied().map(Value::Int).collect::<Vec<_>>();
    let mut values = ints(&[-2, -1, 0, 1, 2, 3]);
    values.extend([Value::Bool(false), Value::Bool(true), Value::string("a"), Value::string("b")]);
    for numbers in [&[][..], &[0], &[1], &[1, 2], &[2, 0, 1]] {
        values.extend([Value::set(ints(numbers)), Value::tuple(ints(numbers))]);
    }
    values.extend([
        Value::set([Value::set([]), Value::set(ints(&[1]))]),
        Value::function([(Value::Int(0), Value::Int(1))]),
        Value::function([(Value::Int(0), Value::Int(0)), (Value::Int(1), Value::Int(2))]),
        Value::function([(Value::string("a"), Value::Int(1))]),
        Value::function([(Value::string("a"), Value::Int(0)), (Value::string("b"), Value::Int(1))]),
    ]);
    values
}

/// An evaluator whose every known result holds in one model, chosen at random.
pub(crate) fn some_model(random: &Random) -> Evaluator {
    let mut model = Evaluator::default();
    model.fuel = 20_000;
    model.stand_ins = StandIns {
        values: small_values(),
        integers: (-2..=3).collect(),
        sequence_length: 2,
        ..StandIns::default()
    };
    let unspecified = random.pick(&small_values());
    model.completion = Some(Completion { unspecified, chooses_greatest: random.percent(50) });
    model
}

struct Diagram<'a> {
    generator: Generator<'a>,
    model: Evaluator,
    truths: Vec<Term>,
}

/// A leaf whose facts are true in some model, and whose goal is false in it.
pub(crate) fn false_leaf(random: &Random) -> Leaf {
    let ill_typed = random.pick(&[0, 0, 3, 10]);
    let generator = Generator { random, scope: Vec::new(), operators: Vec::new(), ill_typed };
    let mut diagram = Diagram { generator, model: some_model(random), truths: Vec::new() };
    diagram.declare_operators();
    (0..5).for_each(|number| diagram.declare_constant(number));
    for _ in 0..4 {
        let sort = if random.percent(40) { Sort::Bool } else { diagram.generator.sort(1) };
        let term = diagram.generator.term(&sort, 1 + random.below(3));
        diagram.describe(&term);
        diagram.state(Op::In.of([term, diagram.generator.type_of(&sort)]));
    }
    let mut truths: Vec<Term> = diagram.truths.iter().map(|it| unbounded(it, random)).collect();
    let goal = match truths.len() {
        0 => Term::boolean(false),
        count => negation(&truths.remove(random.below(count).max(random.below(count)))),
    };
    Leaf::new(Logic::FirstOrder, truths, goal)
}

impl Diagram<'_> {
    fn declare_operators(&mut self) {
        let simple = Symbol::constant("F", 1);
        self.model.define(&simple, self.generator.lambda(&[&Sort::Int], &Sort::Int, 1));
        let parameters = [Parameter::plain(1), Parameter::plain(0)].into();
        let signature = Signature { parameters, ..Signature::declared(0, Level::Constant) };
        let higher = Symbol::new("H".into(), Origin::Declared(ScopeId::PROOF), signature);
        let operator = Symbol::constant("op", 1);
        let twice = Term::lambda(Binder::rigid("x"), operator.of([operator.of([Term::bound(0)])]));
        self.model.define(&higher, twice.bind(&operator));
        self.generator.operators = vec![simple, higher];
    }

    fn declare_constant(&mut self, number: usize) {
        let sort = self.generator.sort(self.generator.random.pick(&[1, 1, 1, 2]));
        let value = self.model.value(&self.generator.term(&sort, 1));
        let Some(written) = value.to_term() else { return };
        let symbol = Symbol::constant(&format!("c{number}"), 0);
        self.model.assign(&symbol, value);
        let constant = symbol.of([]);
        let mut typing = self.generator.type_of(&sort);
        if let (Sort::Function(_, range), true) = (&sort, typing.is(Op::FunctionSet)) {
            let domain = self.model.value(&Op::Domain.of([constant.clone()])).to_term();
            let range = self.generator.type_of(range);
            typing = domain.map_or(typing, |domain| Op::FunctionSet.of([domain, range]));
        }
        self.state(Op::In.of([constant.clone(), typing]));
        if self.generator.random.percent(60) {
            self.state(Op::Eq.of([constant.clone(), written]));
        }
        self.generator.scope.push((constant, sort));
    }

    /// Records the formula or its negation, whichever is true.
    fn state(&mut self, formula: Term) {
        match self.model.truth(&formula) {
            Some(true) => self.truths.push(formula),
            Some(false) => self.truths.push(formula.negated()),
            None => {}
        }
    }

    /// Records the value of the term, and of some of its parts.
    fn describe(&mut self, term: &Term) {
        for part in term.args() {
            if part.size() > 2 && part.as_lambda().is_none() && self.generator.random.percent(50) {
                self.describe(part);
            }
        }
        if term.op().is_some_and(Op::is_boolean) {
            self.state(term.clone());
        } else if let Some(value) = self.model.value(term).to_term().filter(|it| it.size() < 60) {
            self.truths.push(Op::Eq.of([term.clone(), value]));
        }
    }
}

fn negation(formula: &Term) -> Term {
    if formula.is(Op::Not) { formula.args()[0].clone() } else { formula.negated() }
}

/// The same formula, with some bounds of quantifiers moved into their bodies.
fn unbounded(term: &Term, random: &Random) -> Term {
    let term = term.map_args(|arg| unbounded(arg, random));
    let (quantifier, connective) = match term.op() {
        Some(Op::ForallIn) if random.percent(25) => (Op::Forall, Op::Implies),
        Some(Op::ExistsIn) if random.percent(25) => (Op::Exists, Op::And),
        _ => return term,
    };
    let bound = Op::In.of([Term::bound(0), term.args()[0].shifted(1)]);
    quantifier.of([term.args()[1].map_args(|body| connective.of([bound.clone(), body.clone()]))])
}
