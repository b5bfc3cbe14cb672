//! Integer arithmetic. A result that overflows or is no integer is unknown.

use tlapm_logic::Op;

use crate::compare::{Kind, all, not};
use crate::evaluate::Run;
use crate::{Described, Value};

impl Run<'_> {
    pub(crate) fn arithmetic(&self, op: Op, args: &[Value]) -> Option<Value> {
        match *args {
            [Value::Int(operand)] => operand.checked_neg().map(Value::Int),
            [Value::Int(left), Value::Int(right)] => self.binary(op, left, right),
            _ => {
                let are_numbers = all(args.iter().map(|arg| self.is_of_kind(arg, Kind::Number)));
                let result = self.unless(are_numbers)?;
                let is_at_most = self.equal(&result, &Value::Bool(true));
                // `Naturals` defines these two from `<=`, whatever the operands are.
                match op {
                    Op::Less => Some(all([is_at_most, not(self.equal(&args[0], &args[1]))]).into()),
                    Op::Range => (!is_at_most?).then(|| Value::set([])),
                    _ => Some(result),
                }
            }
        }
    }

    fn binary(&self, op: Op, left: i128, right: i128) -> Option<Value> {
        let number = match op {
            Op::Less => return Some(Value::Bool(left < right)),
            Op::LessEq => return Some(Value::Bool(left <= right)),
            Op::Range => return Some(self.listed_if_small(Described::Range(left, right))),
            Op::Div | Op::Mod if right <= 0 => return Some(self.unspecified()),
            Op::Slash if right == 0 => return Some(self.unspecified()),
            Op::Power if left == 0 && right <= 0 => return Some(self.unspecified()),
            Op::Plus => left.checked_add(right),
            Op::Minus => left.checked_sub(right),
            Op::Times => left.checked_mul(right),
            Op::Div => left.checked_div_euclid(right),
            Op::Mod => left.checked_rem_euclid(right),
            Op::Power => left.checked_pow(right.try_into().ok()?),
            Op::Slash if left.checked_rem(right)? == 0 => left.checked_div(right),
            _ => None,
        };
        number.map(Value::Int)
    }
}
