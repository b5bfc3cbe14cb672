//! Functions, records, tuples and sequences.

use tlapm_logic::Op;

use crate::Value;
use crate::compare::{Kind, all, keys};
use crate::evaluate::Run;

/// The longest result of `SubSeq` that is built.
const MAX_LENGTH: i128 = 1_000;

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

    pub(crate) fn sequence_operation(&self, op: Op, args: &[Value]) -> Option<Value> {
        match (op, args) {
            (Op::Head, [sequence]) => return self.apply(sequence, &Value::Int(1)),
            (Op::SubSeq, [sequence, from, to]) => return self.subsequence(sequence, from, to),
            _ => {}
        }
        let operands = &args[..if op == Op::Concat { 2 } else { 1 }];
        let sequences: Option<Vec<_>> = operands.iter().map(Value::as_sequence).collect();
        let Some(mut items) = sequences.map(|sequences| sequences.concat()) else {
            return self.unless(all(operands.iter().map(|operand| self.is_sequence(operand))));
        };
        match op {
            Op::Len => return Some(Value::Int(items.len() as i128)),
            Op::Tail if items.is_empty() => return Some(self.unspecified()),
            Op::Tail => drop(items.remove(0)),
            Op::Append => items.push(args[1].clone()),
            _ => {}
        }
        Some(Value::tuple(items))
    }

    /// `[i \in 1..(1 + to - from) |-> sequence[i + from - 1]]`
    fn subsequence(&self, sequence: &Value, from: &Value, to: &Value) -> Option<Value> {
        let (&Value::Int(from), &Value::Int(to)) = (from, to) else {
            return self.unless(all([from, to].map(|end| self.is_of_kind(end, Kind::Number))));
        };
        let item = |index| self.apply(sequence, &Value::Int(index)).unwrap_or(Value::Unknown);
        (to.checked_sub(from)? < MAX_LENGTH).then(|| Value::tuple((from..=to).map(item)))
    }
}
