//! Functions, records, tuples and sequences.

use tlapm_logic::Op;

use crate::Value;
use crate::compare::{Kind, keys};
use crate::evaluate::Run;
use crate::sets::filtered;

impl Run<'_> {
    pub(crate) fn function_operation(&self, op: Op, args: &[Value]) -> Option<Value> {
        match (op, args) {
            (Op::Tuple, _) => Some(Value::tuple(args.iter().cloned())),
            (Op::Record, _) => {
                Some(Value::function(args.chunks(2).map(|it| (it[0].clone(), it[1].clone()))))
            }
            (Op::Apply, [function, key]) => self.apply(function, key),
            (Op::Domain, [function]) => self.domain(function),
            (Op::Except, [function, changed, value]) => {
                let pair = |key: Value| {
                    let is_changed = self.equal(&key, changed);
                    let new = is_changed.and_then(|is_changed| {
                        if is_changed { Some(value.clone()) } else { self.apply(function, &key) }
                    });
                    (key, new.unwrap_or(Value::Unknown))
                };
                let domain = self.all_members(&self.domain(function)?)?;
                Some(Value::function(domain.into_iter().map(pair)))
            }
            _ => None,
        }
    }

    /// The result of an operation whose arguments are not seen to be of the right kind.
    pub(crate) fn unless(&self, is_specified: Option<bool>) -> Option<Value> {
        (is_specified == Some(false)).then(|| self.unspecified())
    }

    fn domain(&self, function: &Value) -> Option<Value> {
        match function {
            Value::Function(pairs) => Some(keys(pairs)),
            _ => self.unless(self.is_of_kind(function, Kind::Function)),
        }
    }

    fn apply(&self, function: &Value, key: &Value) -> Option<Value> {
        match function {
            Value::Function(pairs) => {
                pairs.get(key).cloned().or_else(|| self.unless(self.is_member(key, &keys(pairs))))
            }
            _ => self.unless(self.is_of_kind(function, Kind::Function)),
        }
    }

    /// The operators mean what the module `Sequences` defines, also on other values.
    pub(crate) fn sequence_operation(&self, op: Op, args: &[Value]) -> Option<Value> {
        let (one, first) = (&Value::Int(1), &args[0]);
        let compute =
            |left: &Value, op, right: &Value| self.arithmetic(op, &[left.clone(), right.clone()]);
        match (op, &args[1..]) {
            (Op::Len, []) => self.length(first),
            (Op::Head, []) => self.apply(first, one),
            (Op::Tail, []) if self.equal(first, &Value::tuple([]))? => Some(self.unspecified()),
            (Op::Tail, []) => self.sequence(compute(&self.length(first)?, Op::Minus, one)?, |at| {
                self.apply(first, &compute(at, Op::Plus, one)?)
            }),
            (Op::Append, [item]) => {
                self.sequence_operation(Op::Concat, &[first.clone(), Value::tuple([item.clone()])])
            }
            (Op::Concat, [second]) => {
                let split = self.length(first)?;
                self.sequence(compute(&split, Op::Plus, &self.length(second)?)?, |at| {
                    match self.equal(&compute(at, Op::LessEq, &split)?, &Value::Bool(true))? {
                        true => self.apply(first, at),
                        false => self.apply(second, &compute(at, Op::Minus, &split)?),
                    }
                })
            }
            (Op::SubSeq, [from, to]) => self
                .sequence(compute(&compute(one, Op::Plus, to)?, Op::Minus, from)?, |at| {
                    self.apply(first, &compute(&compute(at, Op::Plus, from)?, Op::Minus, one)?)
                }),
            _ => None,
        }
    }

    /// `CHOOSE n \in Nat : DOMAIN sequence = 1..n`
    fn length(&self, sequence: &Value) -> Option<Value> {
        if let Some(items) = sequence.as_sequence() {
            return Some(Value::Int(items.len() as i128));
        }
        let domain = self.domain(sequence)?;
        let Value::Set(indices) = &domain else {
            return self.unless(self.is_of_kind(&domain, Kind::Set));
        };
        let fits = |length: &Value| self.equal(&domain, &self.up_to(length.clone())?);
        let lengths = (0..=indices.len() as i128).map(Value::Int).collect();
        Some(self.choice(filtered(lengths, fits)?))
    }

    /// `[at \in 1..length |-> item(at)]`
    fn sequence(&self, length: Value, item: impl Fn(&Value) -> Option<Value>) -> Option<Value> {
        let pair = |at: Value| (at.clone(), item(&at).unwrap_or(Value::Unknown));
        Some(Value::function(self.all_members(&self.up_to(length)?)?.into_iter().map(pair)))
    }

    fn up_to(&self, last: Value) -> Option<Value> {
        self.arithmetic(Op::Range, &[Value::Int(1), last])
    }
}
