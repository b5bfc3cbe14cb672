//! The laws of order and addition on the integers, from which chains of bounds are built.

use tlapm_logic::Op;

use crate::{Id, Literal, Terms};

/// The index of a [`Rule::Integers`](crate::Rule::Integers). Each entry lists the terms of the
/// inference, then the law, which holds if all of those terms are in `Int`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Law {
    /// `a, b`: `a <= b => a <= b + 0`
    AtMost = 0,
    /// `a, b`: `a < b => a <= b + -1`
    Below = 1,
    /// `a, b`: `~(b <= a) => a <= b + -1`
    NotAtMost = 2,
    /// `a, b`: `~(b < a) => a <= b + 0`
    NotBelow = 3,
    /// `a, b`: `a <= b + 0 /\ b <= a + 0 => a = b`
    Antisymmetry = 4,
    /// `a, b`: `a # b /\ ~(a < b) => b < a`
    Trichotomy = 5,
    /// `a, b, c, j, k, m`: `a <= b + j /\ b <= c + k /\ j + k = m => a <= c + m`
    Transitivity = 6,
    /// `a, k`: `a <= a + k => 0 <= k`
    Cycle = 7,
    /// `a, b, s, t, c, k`: `s = a + c /\ t = b + c /\ a <= b + k => s <= t + k`
    Add = 8,
    /// `a, b, s, t, c, k`: `s = a + c /\ t = b + c /\ s <= t + k => a <= b + k`
    Cancel = 9,
    /// `s, a, b`: `s = a + b => s = b + a`
    Commute = 10,
    /// `s, a, b`: `s = a - b => a = s + b`
    Subtract = 11,
    /// `s, a`: `s = -a => 0 = s + a`
    Negate = 12,
    /// `a`: `a = 0 + a`
    Zero = 13,
    /// `s, a, k`: `s = a + k => s <= a + k`
    Upper = 14,
    /// `s, a, k, m`: `s = a + k /\ k + m = 0 => a <= s + m`
    Lower = 15,
}

const LAWS: [Law; 16] = {
    use Law::*;
    [
        AtMost,
        Below,
        NotAtMost,
        NotBelow,
        Antisymmetry,
        Trichotomy,
        Transitivity,
        Cycle,
        Add,
        Cancel,
        Commute,
        Subtract,
        Negate,
        Zero,
        Upper,
        Lower,
    ]
};

impl Terms {
    pub(crate) fn integer_law(&mut self, index: usize, terms: &[Id]) -> Option<Vec<Literal>> {
        let (premises, conclusion) = self.law(*LAWS.get(index)?, terms)?;
        // Without these, `x <= x` would hold of every value.
        let int = self.op(Op::Int, &[]);
        let guards: Vec<Id> = terms.iter().map(|&term| self.member(term, int)).collect();
        Some(self.implication(&[guards, premises].concat(), conclusion))
    }

    fn law(&mut self, law: Law, terms: &[Id]) -> Option<(Vec<Id>, Id)> {
        let (zero, minus_one) = (self.int(0), self.int(-1));
        Some(match (law, terms) {
            (Law::AtMost, &[a, b]) => (vec![self.op(Op::LessEq, terms)], self.bound(a, b, zero)),
            (Law::Below, &[a, b]) => (vec![self.op(Op::Less, terms)], self.bound(a, b, minus_one)),
            (Law::NotAtMost, &[a, b]) => {
                (vec![self.denial(Op::LessEq, b, a)], self.bound(a, b, minus_one))
            }
            (Law::NotBelow, &[a, b]) => (vec![self.denial(Op::Less, b, a)], self.bound(a, b, zero)),
            (Law::Antisymmetry, &[a, b]) => {
                (vec![self.bound(a, b, zero), self.bound(b, a, zero)], self.eq(a, b))
            }
            (Law::Trichotomy, &[a, b]) => {
                let others = vec![self.denial(Op::Eq, a, b), self.denial(Op::Less, a, b)];
                (others, self.op(Op::Less, &[b, a]))
            }
            (Law::Transitivity, &[a, b, c, j, k, m]) => {
                let premises =
                    vec![self.bound(a, b, j), self.bound(b, c, k), self.adds_to(j, k, m)];
                (premises, self.bound(a, c, m))
            }
            (Law::Cycle, &[a, k]) => (vec![self.bound(a, a, k)], self.op(Op::LessEq, &[zero, k])),
            (Law::Add, &[a, b, s, t, c, k]) => (
                vec![self.sum(s, a, c), self.sum(t, b, c), self.bound(a, b, k)],
                self.bound(s, t, k),
            ),
            (Law::Cancel, &[a, b, s, t, c, k]) => (
                vec![self.sum(s, a, c), self.sum(t, b, c), self.bound(s, t, k)],
                self.bound(a, b, k),
            ),
            (Law::Commute, &[s, a, b]) => (vec![self.sum(s, a, b)], self.sum(s, b, a)),
            (Law::Subtract, &[s, a, b]) => {
                let difference = self.op(Op::Minus, &[a, b]);
                (vec![self.eq(s, difference)], self.sum(a, s, b))
            }
            (Law::Negate, &[s, a]) => {
                let negation = self.op(Op::Negate, &[a]);
                (vec![self.eq(s, negation)], self.sum(zero, s, a))
            }
            (Law::Zero, &[a]) => (vec![], self.sum(a, zero, a)),
            (Law::Upper, &[s, a, k]) => (vec![self.sum(s, a, k)], self.bound(s, a, k)),
            (Law::Lower, &[s, a, k, m]) => {
                (vec![self.sum(s, a, k), self.adds_to(k, m, zero)], self.bound(a, s, m))
            }
            _ => return None,
        })
    }

    /// `a <= b + k`
    fn bound(&mut self, a: Id, b: Id, k: Id) -> Id {
        let sum = self.op(Op::Plus, &[b, k]);
        self.op(Op::LessEq, &[a, sum])
    }

    /// `s = a + b`
    fn sum(&mut self, s: Id, a: Id, b: Id) -> Id {
        let sum = self.op(Op::Plus, &[a, b]);
        self.eq(s, sum)
    }

    /// `j + k = m`, the way round that evaluation gives it.
    fn adds_to(&mut self, j: Id, k: Id, m: Id) -> Id {
        let sum = self.op(Op::Plus, &[j, k]);
        self.eq(sum, m)
    }

    pub(crate) fn denial(&mut self, relation: Op, a: Id, b: Id) -> Id {
        let claim = self.op(relation, &[a, b]);
        self.op(Op::Not, &[claim])
    }
}
