//! The walk over a term.

use std::cell::Cell;
use std::rc::Rc;

use tlapm_logic::{Head, Op, Symbol, Term};

use crate::compare::{all, any, not};
use crate::{Evaluator, Meaning, Value};

/// Keeps a definition that recurses for ever within the stack of a test thread.
const MAX_DEPTH: u32 = 400;

/// What the enclosing lambdas bind, innermost first.
#[derive(Clone, Default)]
pub(crate) struct Env(Option<Rc<(Slot, Env)>>);

pub(crate) enum Slot {
    Value(Value),
    Operator(Term, Env),
}

impl Env {
    pub(crate) fn with(&self, slot: Slot) -> Env {
        Env(Some(Rc::new((slot, self.clone()))))
    }

    fn get(&self, index: u32) -> Option<&Slot> {
        let (slot, outer) = self.0.as_deref()?;
        if index == 0 { Some(slot) } else { outer.get(index - 1) }
    }
}

pub(crate) struct Run<'a> {
    pub(crate) options: &'a Evaluator,
    fuel: Cell<u64>,
    depth: Cell<u32>,
}

impl Run<'_> {
    pub(crate) fn new(options: &Evaluator) -> Run<'_> {
        Run { options, fuel: Cell::new(options.fuel), depth: Cell::new(0) }
    }

    /// The result of an operation that is certainly outside its specified cases.
    pub(crate) fn unspecified(&self) -> Value {
        self.options.completion.as_ref().map_or(Value::Unknown, |model| model.unspecified.clone())
    }

    pub(crate) fn truth(&self, formula: &Term, env: &Env) -> Option<bool> {
        self.equal(&self.value(formula, env), &Value::Bool(true))
    }

    pub(crate) fn value(&self, term: &Term, env: &Env) -> Value {
        if self.fuel.get() == 0 || self.depth.get() == MAX_DEPTH {
            return Value::Unknown;
        }
        self.fuel.set(self.fuel.get() - 1);
        self.depth.set(self.depth.get() + 1);
        let args = term.args();
        let value = match term.head() {
            Head::Op(op) => self.operation(*op, args, env),
            Head::Int(value) => i128::try_from(&**value).map_or(Value::Unknown, Value::Int),
            Head::Str(text) => Value::Str(text.clone()),
            Head::Symbol(symbol) => self.symbol(symbol, args, env),
            Head::Bound { index, .. } => match env.get(*index) {
                Some(Slot::Value(value)) => value.clone(),
                Some(Slot::Operator(operator, home)) => self.call(operator, home, args, env),
                None => Value::Unknown,
            },
            Head::Lambda(_) | Head::Modal(_) | Head::Sugar(_) => Value::Unknown,
        };
        self.depth.set(self.depth.get() - 1);
        value
    }

    fn values(&self, terms: &[Term], env: &Env) -> Vec<Value> {
        terms.iter().map(|term| self.value(term, env)).collect()
    }

    fn symbol(&self, symbol: &Symbol, args: &[Term], env: &Env) -> Value {
        match self.options.meanings.get(symbol) {
            Some(Meaning::Term(operator)) => self.call(operator, &Env::default(), args, env),
            Some(Meaning::Native(meaning)) => {
                let args = self.values(args, env);
                if args.contains(&Value::Unknown) { Value::Unknown } else { meaning(&args) }
            }
            None => Value::Unknown,
        }
    }

    /// Applies an operator that was written in `home` to arguments written in `env`.
    fn call(&self, operator: &Term, home: &Env, args: &[Term], env: &Env) -> Value {
        let (mut body, mut inner) = (operator, home.clone());
        for arg in args {
            let Some((_, rest)) = body.as_lambda() else { return Value::Unknown };
            body = rest;
            inner = inner.with(match arg.as_lambda() {
                Some(_) => Slot::Operator(arg.clone(), env.clone()),
                None => Slot::Value(self.value(arg, env)),
            });
        }
        self.value(body, &inner)
    }

    fn operation(&self, op: Op, args: &[Term], env: &Env) -> Value {
        let truth = |formula: &Term| self.truth(formula, env);
        match (op, args) {
            (Op::True | Op::And, _) => all(args.iter().map(truth)).into(),
            (Op::False | Op::Or, _) => any(args.iter().map(truth)).into(),
            (Op::Not, [body]) => not(truth(body)).into(),
            (Op::Implies, [premise, conclusion]) => match truth(premise) {
                Some(false) => Value::Bool(true),
                premise => any([not(premise), truth(conclusion)]).into(),
            },
            (Op::Equiv, [left, right]) => truth(left).zip(truth(right)).map(|(l, r)| l == r).into(),
            (Op::If, [condition, then, otherwise]) => match truth(condition) {
                Some(holds) => self.value(if holds { then } else { otherwise }, env),
                None => Value::Unknown,
            },
            (Op::Case, _) => self.case(args, env).unwrap_or(Value::Unknown),
            (Op::In, [member, set]) => self.belongs(&self.value(member, env), set, env).into(),
            _ if op.binds(args.len()) > 0 => self.binder(op, args, env).unwrap_or(Value::Unknown),
            _ => self.strict(op, &self.values(args, env)).unwrap_or(Value::Unknown),
        }
    }

    /// An operator that needs only the values of its arguments.
    fn strict(&self, op: Op, args: &[Value]) -> Option<Value> {
        use Op::*;
        match (op, args) {
            (Eq, [left, right]) => Some(self.equal(left, right).into()),
            (Subseteq, [small, large]) => Some(self.is_subset(small, large).into()),
            (Plus | Minus | Times | Negate | Div | Mod | Power | Slash, _)
            | (Less | LessEq | Range, _) => self.arithmetic(op, args),
            (Apply | Domain | Except | Tuple | Record, _) => self.function_operation(op, args),
            (Len | Concat | Append | Head | Tail | SubSeq, _) => self.sequence_operation(op, args),
            _ => self.set_operation(op, args),
        }
    }

    fn case(&self, args: &[Term], env: &Env) -> Option<Value> {
        let arms = args.chunks_exact(2);
        let other = arms.remainder().first();
        let mut candidates = Vec::new();
        for arm in arms {
            if self.truth(&arm[0], env)? {
                candidates.push(self.value(&arm[1], env));
            }
        }
        Some(match other {
            Some(other) if candidates.is_empty() => self.value(other, env),
            _ => self.choice(candidates),
        })
    }
}
