//! The operators on sequences as functions. Each law needs its arguments to be sequences.

use tlapm_logic::Op;

use crate::{Id, Literal, Terms};

impl Terms {
    pub(crate) fn length(&mut self, sequence: Id, length: Id) -> Vec<Literal> {
        let (premises, actual) = (self.has_length(sequence, length), self.len(sequence));
        self.equal_if(&premises, actual, length)
    }

    pub(crate) fn sequence_operator(&mut self, term: Id) -> Option<Vec<Literal>> {
        let (op, args) = (self.operator(term)?, self.args(term).to_vec());
        let &s = args.first()?;
        let (i, one, empty, n) =
            (self.variable(), self.int(1), self.op(Op::Tuple, &[]), self.len(s));
        let mut premises = self.has_length(s, n);
        let (length, element) = match (op, &args[1..]) {
            (Op::Head, []) => {
                premises.push(self.denial(Op::Eq, s, empty));
                let first = self.op(Op::Apply, &[s, one]);
                return Some(self.equal_if(&premises, term, first));
            }
            (Op::Tail, []) => {
                premises.push(self.denial(Op::Eq, s, empty));
                (self.op(Op::Minus, &[n, one]), self.at(s, Op::Plus, i, one))
            }
            (Op::Append, &[last]) => (self.op(Op::Plus, &[n, one]), self.within_or(s, last)),
            (Op::Concat, &[t]) => {
                let (m, later) = (self.len(t), self.at(t, Op::Minus, i, n));
                premises.extend(self.has_length(t, m));
                (self.op(Op::Plus, &[n, m]), self.within_or(s, later))
            }
            (Op::SubSeq, &[from, to]) => {
                let int = self.op(Op::Int, &[]);
                premises.extend([self.member(from, int), self.member(to, int)]);
                let (span, shifted) =
                    (self.op(Op::Minus, &[to, from]), self.op(Op::Plus, &[i, from]));
                (self.op(Op::Plus, &[span, one]), self.at(s, Op::Minus, shifted, one))
            }
            _ => return None,
        };
        let domain = self.one_to(length);
        let function = self.bounded(Op::Function, domain, element);
        Some(self.equal_if(&premises, term, function))
    }

    fn len(&mut self, sequence: Id) -> Id {
        self.op(Op::Len, &[sequence])
    }

    /// `s` is a function on `1 .. n`, and `n` is a natural number.
    fn has_length(&mut self, s: Id, n: Id) -> Vec<Id> {
        let (nat, domain) = (self.op(Op::Nat, &[]), self.one_to(n));
        vec![self.functional(s), self.has_domain(s, domain), self.member(n, nat)]
    }

    /// `s[a op b]`
    fn at(&mut self, s: Id, op: Op, a: Id, b: Id) -> Id {
        let index = self.op(op, &[a, b]);
        self.op(Op::Apply, &[s, index])
    }

    /// `IF i <= Len(s) THEN s[i] ELSE otherwise`, under a binder of `i`.
    fn within_or(&mut self, s: Id, otherwise: Id) -> Id {
        let bounds = [self.variable(), self.len(s)];
        let cases = [self.op(Op::LessEq, &bounds), self.at_variable(s), otherwise];
        self.op(Op::If, &cases)
    }
}
