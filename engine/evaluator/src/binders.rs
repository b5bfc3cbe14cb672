//! Quantifiers, `CHOOSE`, and the other operators that bind variables.

use tlapm_logic::{Op, Term};

use crate::Value;
use crate::compare::{all, not};
use crate::evaluate::{Env, Run, Slot};
use crate::sets::{Members, choices, filtered};

impl Run<'_> {
    pub(crate) fn binder(&self, op: Op, args: &[Term], env: &Env) -> Option<Value> {
        let (lambda, sets) = args.split_last()?;
        let (binders, body) = lambda.strip_lambdas();
        let holds = |value: &Value| self.truth(body, &env.with(Slot::Value(value.clone())));
        let range = |set: &Term| self.members(&self.value(set, env));
        let whole = |set: &Term| self.all_members(&self.value(set, env));
        let quantified = || sets.first().map_or_else(|| Some(self.universe()), range);
        Some(match op {
            Op::Forall | Op::ForallIn => self.for_all(quantified()?, holds).into(),
            Op::Exists | Op::ExistsIn => not(self.for_all(quantified()?, |x| not(holds(x)))).into(),
            Op::Schema => self.schema(binders[0].arity.into(), body, env).into(),
            Op::Choose => self.choose(body, env)?,
            Op::Filter => Value::set(filtered(whole(&sets[0])?, holds)?),
            Op::Function => self.function(whole(&sets[0])?, body, env),
            Op::SetMap => {
                let ranges: Vec<_> = sets.iter().map(whole).collect::<Option<_>>()?;
                let bind = |env: Env, value: Value| env.with(Slot::Value(value));
                let image = |point: Vec<Value>| {
                    self.value(body, &point.into_iter().fold(env.clone(), bind))
                };
                Value::set(choices(&ranges)?.into_iter().map(image))
            }
            _ => return None,
        })
    }

    /// Membership, without listing the members of `{x \in Nat : P}`.
    pub(crate) fn belongs(&self, value: &Value, set: &Term, env: &Env) -> Option<bool> {
        match (set.op(), set.args()) {
            (Some(Op::Filter), [base, lambda]) => all([
                self.belongs(value, base, env),
                self.truth(&lambda.args()[0], &env.with(Slot::Value(value.clone()))),
            ]),
            _ => self.is_member(value, &self.value(set, env)),
        }
    }

    /// What `CHOOSE` gives when exactly these values satisfy it.
    pub(crate) fn choice(&self, mut candidates: Vec<Value>) -> Value {
        if candidates.iter().all(Value::is_plain) {
            candidates.sort();
            candidates.dedup();
        }
        match (&candidates[..], &self.options.completion) {
            ([], _) => self.unspecified(),
            ([only], _) => only.clone(),
            ([least, .., greatest], Some(model)) if candidates.iter().all(Value::is_plain) => {
                if model.chooses_greatest {
                    greatest.clone()
                } else {
                    least.clone()
                }
            }
            _ => Value::Unknown,
        }
    }

    fn universe(&self) -> Members {
        let stand_ins = &self.options.stand_ins;
        Members { values: stand_ins.values.clone(), are_all: stand_ins.exhaustive }
    }

    fn schema(&self, arity: usize, body: &Term, env: &Env) -> Option<bool> {
        let stand_ins = &self.options.stand_ins;
        let operators = stand_ins.operators.iter().filter(|it| it.strip_lambdas().0.len() == arity);
        let holds = |operator: &Term| {
            self.truth(body, &env.with(Slot::Operator(operator.clone(), Env::default())))
        };
        let is_tried = stand_ins.exhaustive && operators.clone().next().is_some();
        all(operators.map(holds).chain([is_tried.then_some(true)]))
    }

    fn function(&self, domain: Vec<Value>, body: &Term, env: &Env) -> Value {
        let pair = |key: Value| (key.clone(), self.value(body, &env.with(Slot::Value(key))));
        Value::function(domain.into_iter().map(pair))
    }

    fn choose(&self, body: &Term, env: &Env) -> Option<Value> {
        let mut first = body;
        while first.is(Op::And) {
            first = &first.args()[0];
        }
        let is_about_choice = first.args().first() == Some(&Term::bound(0));
        let given = || self.value(&first.args()[1], &env.with(Slot::Value(Value::Unknown)));
        let candidates = match first.op() {
            Some(Op::In) if is_about_choice => self.all_members(&given())?,
            Some(Op::Eq) if is_about_choice => vec![self.fixed_point(&first.args()[1], env)?],
            _ => Some(self.universe()).filter(|members| members.are_all)?.values,
        };
        let holds = |value: &Value| self.truth(body, &env.with(Slot::Value(value.clone())));
        Some(self.choice(filtered(candidates, holds)?))
    }

    /// The only value that can satisfy `x = e(x)`, as in a recursive function definition. Each
    /// round knows no more of `x` than the equation forces.
    fn fixed_point(&self, expression: &Term, env: &Env) -> Option<Value> {
        const MAX_ROUNDS: usize = 100;
        let mut known = Value::Unknown;
        for _ in 0..MAX_ROUNDS {
            let next = self.value(expression, &env.with(Slot::Value(known.clone())));
            if next == known || next.is_plain() {
                return Some(next);
            }
            known = next;
        }
        None
    }
}
