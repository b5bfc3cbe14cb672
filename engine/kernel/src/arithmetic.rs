//! Evaluation, and the sets that operators stay in. None says anything of an operator whose
//! arguments may be of the wrong kind: `x + 0` need not be `x`.

use num_traits::Signed;
use tlapm_logic::{BigInt, Op};

use crate::{Id, Kind, Terms};

/// Longer numerals are left alone, so that repeated squaring cannot exhaust memory.
const MAX_BITS: u64 = 512;

impl Terms {
    /// A true formula that gives the value of `term`.
    pub(crate) fn evaluation(&mut self, term: Id) -> Option<Id> {
        self.charge(MAX_BITS as usize / 16)?;
        if let Some(holds) = self.truth_value(term) {
            return Some(if holds { term } else { self.op(Op::Not, &[term]) });
        }
        let value = self.numeric_value(term)?;
        let value = self.int(value);
        Some(self.eq(term, value))
    }

    fn numeral(&self, term: Id) -> Option<&BigInt> {
        self.as_int(term).filter(|value| value.bits() <= MAX_BITS)
    }

    fn truth_value(&self, formula: Id) -> Option<bool> {
        let &[a, b] = self.args(formula) else { return None };
        match (self.operator(formula)?, self.kind(a), self.kind(b)) {
            // Values of different kinds are not known to differ.
            (Op::Eq, Kind::Int(_), Kind::Int(_)) | (Op::Eq, Kind::Str(_), Kind::Str(_)) => {
                Some(a == b)
            }
            (Op::In, Kind::Int(_), Kind::Op(Op::Int)) => Some(true),
            (Op::In, Kind::Str(_), Kind::Op(Op::Strings)) => Some(true),
            (Op::Less, ..) => Some(self.numeral(a)? < self.numeral(b)?),
            (Op::LessEq, ..) => Some(self.numeral(a)? <= self.numeral(b)?),
            _ => None,
        }
    }

    fn numeric_value(&self, term: Id) -> Option<BigInt> {
        let (op, a, b) = match (self.operator(term)?, self.args(term)) {
            (Op::Len, &[tuple]) if self.operator(tuple) == Some(Op::Tuple) => {
                return Some(self.args(tuple).len().into());
            }
            (Op::Negate, &[a]) => return Some(-self.numeral(a)?.clone()),
            (op, &[a, b]) => (op, self.numeral(a)?, self.numeral(b)?),
            _ => return None,
        };
        // `\div` rounds down, and like `%` is specified for positive divisors only.
        let remainder = || b.is_positive().then(|| (a % b + b) % b);
        match op {
            Op::Plus => Some(a + b),
            Op::Minus => Some(a - b),
            Op::Times => Some(a * b),
            Op::Mod => remainder(),
            Op::Div => Some((a - remainder()?) / b),
            _ => None,
        }
    }

    /// Formulas that together imply this membership.
    pub(crate) fn closure_premises(&mut self, membership: Id) -> Option<Vec<Id>> {
        let [term, set] = self.parts(Op::In, membership)?;
        let (op, args) = (self.operator(term)?, self.args(term).to_vec());
        let range = self.parts(Op::Seq, set).map(|[range]| range);
        let mut all_in = |set: Id| args.iter().map(|&arg| self.member(arg, set)).collect();
        Some(match (op, args.as_slice(), range) {
            (Op::Tuple, _, Some(range)) => all_in(range),
            (Op::Concat, _, Some(_)) => all_in(set),
            (Op::Append, &[front, last], Some(range)) => {
                vec![self.member(front, set), self.member(last, range)]
            }
            (Op::Tail, &[sequence], Some(_)) => self.is_nonempty_in(sequence, set),
            (Op::Head, &[sequence], _) => {
                let sequences = self.op(Op::Seq, &[set]);
                self.is_nonempty_in(sequence, sequences)
            }
            _ => match (op, self.operator(set)?) {
                (Op::Plus | Op::Times, Op::Nat | Op::Int) | (Op::Minus | Op::Negate, Op::Int) => {
                    args.iter().map(|&arg| self.member(arg, set)).collect()
                }
                _ => return None,
            },
        })
    }

    fn is_nonempty_in(&mut self, sequence: Id, sequences: Id) -> Vec<Id> {
        let empty = self.op(Op::Tuple, &[]);
        vec![self.member(sequence, sequences), self.denial(Op::Eq, sequence, empty)]
    }
}
