//! Native integers. They enter the sort of values by an injection, and an operator means what it
//! does in SMT only under a guard that says that its operands are in its domain.

use num_traits::Signed;
use tlapm_logic::{Op, Term};

use super::{Encoder, Polarity};
use crate::smt::expr::{Expr, Exprs, Function, Node, Quantifier, Role, Sort};
use crate::smt::notation;

/// The highest literal exponent that is written out as a product.
const MAX_EXPONENT: u32 = 8;

pub(super) struct Integers {
    boxed: Function,
    unboxed: Function,
    is_integer: Function,
    /// These three are named so that they can be matched, and can have lemmas.
    product: Function,
    remainder: Function,
    power: Function,
}

/// If `guard` holds, a term is the integer `value`.
#[derive(Clone, Copy)]
pub(super) struct Integer {
    pub(super) guard: Expr,
    value: Expr,
}

impl Integers {
    pub(super) fn declare(exprs: &mut Exprs) -> Integers {
        let mut common = |word, parameters: &[Sort], result| {
            let function = exprs.declare(word, parameters.to_vec(), result);
            exprs.mark_common(function);
            function
        };
        Integers {
            boxed: common("int", &[Sort::Int], Sort::Value),
            unboxed: common("val", &[Sort::Value], Sort::Int),
            is_integer: common("IsInt", &[Sort::Value], Sort::Bool),
            product: common("product", &[Sort::Int; 2], Sort::Int),
            remainder: common("remainder", &[Sort::Int; 2], Sort::Int),
            power: common("power", &[Sort::Int; 2], Sort::Int),
        }
    }
}

pub(super) fn is_arithmetic(op: Op) -> bool {
    matches!(op, Op::Plus | Op::Minus | Op::Times | Op::Negate | Op::Div | Op::Mod | Op::Power)
}

impl Encoder {
    pub(super) fn boxed(&mut self, number: Expr) -> Expr {
        self.exprs.apply(self.integers.boxed, [number])
    }

    pub(super) fn as_boxed(&self, value: Expr) -> Option<Expr> {
        match self.exprs.node(value) {
            Node::Apply(function, args) if *function == self.integers.boxed => Some(args[0]),
            _ => None,
        }
    }

    pub(super) fn arithmetic_value(&mut self, term: &Term) -> Expr {
        match self.integer(term) {
            Integer { guard: Expr::TRUE, value } => self.boxed(value),
            _ => self.application(term, Sort::Value),
        }
    }

    /// `term \in Int`. The guard is enough, but not needed: `x + 1` may be an integer by chance.
    pub(super) fn is_integer(&mut self, term: &Term) -> Expr {
        let value = self.value(term);
        let guards = [self.integer(term).guard, self.unbox(value).guard];
        self.exprs.or(guards)
    }

    pub(super) fn equal_as_integers(&mut self, left: &Term, right: &Term) -> Expr {
        let (left, right) = (self.integer(left), self.integer(right));
        let equal = self.exprs.equal(left.value, right.value);
        self.exprs.and([left.guard, right.guard, equal])
    }

    /// `a <= b` or `a < b`, correct wherever `assumed` holds.
    pub(super) fn comparison(&mut self, term: &Term, assumed: Expr) -> Expr {
        let (left, right) = (&term.args()[0], &term.args()[1]);
        let operands = [self.integer(left), self.integer(right)];
        let guard = self.exprs.and(operands.iter().map(|n| n.guard).filter(|&g| g != assumed));
        let relation = if term.is(Op::Less) { "<" } else { "<=" };
        let native = self.exprs.builtin(relation, operands.map(|n| n.value), Sort::Bool);
        if guard == Expr::TRUE {
            return native;
        }
        let mut otherwise =
            self.application(&notation::binary(left, Op::LessEq, right), Sort::Bool);
        if term.is(Op::Less) {
            // The standard module defines `a < b` as `a <= b /\ a # b`, for all values.
            let values = [self.value(left), self.value(right)];
            let same = self.exprs.equal(values[0], values[1]);
            let differ = self.exprs.not(same);
            otherwise = self.exprs.and([otherwise, differ]);
        }
        self.exprs.ite(guard, native, otherwise)
    }

    pub(super) fn integer(&mut self, term: &Term) -> Integer {
        if let Some(&integer) = self.numbers.get(term) {
            return integer;
        }
        let integer = match (term.op(), term.args()) {
            (Some(Op::If), [condition, then, otherwise]) => {
                let condition = self.formula(condition, Polarity::Both);
                let (then, otherwise) = (self.integer(then), self.integer(otherwise));
                Integer {
                    guard: self.exprs.ite(condition, then.guard, otherwise.guard),
                    value: self.exprs.ite(condition, then.value, otherwise.value),
                }
            }
            (Some(op), operands) if is_arithmetic(op) => {
                let operands: Vec<Integer> = operands.iter().map(|n| self.integer(n)).collect();
                let Integer { guard, value } =
                    self.operation(op, operands[0].value, operands[operands.len() - 1].value);
                let guard = self.exprs.and(operands.iter().map(|n| n.guard).chain([guard]));
                Integer { guard, value }
            }
            _ => {
                let value = self.value(term);
                self.unbox(value)
            }
        };
        self.numbers.insert(term.clone(), integer);
        integer
    }

    fn unbox(&mut self, value: Expr) -> Integer {
        match self.as_boxed(value) {
            Some(value) => Integer { guard: Expr::TRUE, value },
            None => Integer {
                guard: self.exprs.apply(self.integers.is_integer, [value]),
                value: self.exprs.apply(self.integers.unboxed, [value]),
            },
        }
    }

    /// For a positive divisor, SMT's `div` and `mod` round down, as those of TLA+ do.
    fn operation(&mut self, op: Op, left: Expr, right: Expr) -> Integer {
        let literals = [left, right].map(|operand| self.exprs.as_numeral(operand).cloned());
        let value = match (op, literals) {
            (Op::Negate, [Some(number), _]) => self.exprs.numeral(-number),
            (Op::Negate, _) => self.exprs.builtin("-", [left], Sort::Int),
            (Op::Plus, _) => self.compute(left, "+", right),
            (Op::Minus, _) => self.compute(left, "-", right),
            (Op::Times, [None, None]) => self.exprs.apply(self.integers.product, [left, right]),
            (Op::Times, _) => self.compute(left, "*", right),
            (Op::Div, _) => self.compute(left, "div", right),
            (Op::Mod, [_, Some(_)]) => self.compute(left, "mod", right),
            (Op::Mod, _) => self.exprs.apply(self.integers.remainder, [left, right]),
            (_, [_, exponent]) => match exponent.and_then(|number| u32::try_from(number).ok()) {
                Some(count @ 1..=MAX_EXPONENT) => {
                    (1..count).fold(left, |power, _| self.operation(Op::Times, power, left).value)
                }
                _ => self.exprs.apply(self.integers.power, [left, right]),
            },
        };
        let guard = match op {
            Op::Div | Op::Mod => self.is_positive(right),
            Op::Power => self.has_power(left, right),
            _ => Expr::TRUE,
        };
        Integer { guard, value }
    }

    /// A negative exponent gives a fraction, and `0^0` is unspecified.
    fn has_power(&mut self, base: Expr, exponent: Expr) -> Expr {
        let zero = self.exprs.numeral(0);
        let base_is_zero = self.exprs.equal(base, zero);
        let is_trivial = [self.exprs.equal(exponent, zero), self.exprs.not(base_is_zero)];
        let cases = [self.is_positive(exponent), self.exprs.and(is_trivial)];
        self.exprs.or(cases)
    }

    fn is_positive(&mut self, number: Expr) -> Expr {
        match self.exprs.as_numeral(number) {
            Some(literal) if literal.is_positive() => Expr::TRUE,
            Some(_) => Expr::FALSE,
            None => {
                let zero = self.exprs.numeral(0);
                self.compare(zero, "<", number)
            }
        }
    }

    fn compute(&mut self, left: Expr, operator: &'static str, right: Expr) -> Expr {
        self.exprs.builtin(operator, [left, right], Sort::Int)
    }

    fn compare(&mut self, left: Expr, relation: &'static str, right: Expr) -> Expr {
        self.exprs.builtin(relation, [left, right], Sort::Bool)
    }

    /// What an arithmetic operator or `<=` gives, should its operands turn out to be integers.
    pub(super) fn define_operator(&mut self, op: Op, function: Function) {
        let arity = self.exprs.declaration(function).parameters.len();
        let variables: Vec<Expr> =
            (0..arity).map(|_| self.exprs.variable(Sort::Int, false)).collect();
        let operands: Vec<Expr> = variables.iter().map(|&variable| self.boxed(variable)).collect();
        let application = self.exprs.apply(function, operands);
        let (left, right) = (variables[0], variables[arity - 1]);
        let (guard, meaning) = if op == Op::LessEq {
            (Expr::TRUE, self.compare(left, "<=", right))
        } else {
            let Integer { guard, value } = self.operation(op, left, right);
            (guard, self.boxed(value))
        };
        let equation = self.exprs.equal(application, meaning);
        let body = self.exprs.implies(guard, equation);
        self.assert_axiom(variables, application, body);
    }

    /// The axioms of one of the functions in [`Integers`].
    pub(super) fn define_integer_function(&mut self, function: Function) {
        let Integers { boxed, is_integer, product, remainder, power, .. } = self.integers;
        if function == boxed {
            self.define_boxing();
        } else if function == is_integer {
            self.define_unboxing();
        } else if [product, remainder, power].contains(&function) {
            let [a, b] = [(); 2].map(|()| self.exprs.variable(Sort::Int, false));
            let application = self.exprs.apply(function, [a, b]);
            let body = if function == product {
                let native = self.compute(a, "*", b);
                self.exprs.equal(application, native)
            } else if function == remainder {
                self.remainder_lemmas(a, b, application)
            } else {
                self.power_lemmas(a, b, application)
            };
            self.assert_axiom(vec![a, b], application, body);
        }
    }

    fn define_boxing(&mut self) {
        let number = self.exprs.variable(Sort::Int, false);
        let value = self.boxed(number);
        let unboxed = self.exprs.apply(self.integers.unboxed, [value]);
        let parts = [
            self.exprs.apply(self.integers.is_integer, [value]),
            self.exprs.equal(unboxed, number),
        ];
        let body = self.exprs.and(parts);
        self.assert_axiom(vec![number], value, body);
    }

    fn define_unboxing(&mut self) {
        let variable = self.exprs.variable(Sort::Value, false);
        let Integer { guard, value } = self.unbox(variable);
        let boxed = self.boxed(value);
        let is_boxed = self.exprs.equal(variable, boxed);
        let body = self.exprs.implies(guard, is_boxed);
        self.assert_axiom(vec![variable], guard, body);
    }

    /// Solvers are weak on a divisor that is not a literal, so the linear cases are spelled out.
    fn remainder_lemmas(&mut self, a: Expr, b: Expr, remainder: Expr) -> Expr {
        let (zero, native) = (self.exprs.numeral(0), self.compute(a, "mod", b));
        let mut lemmas =
            vec![self.exprs.equal(remainder, native), self.is_below(remainder, b, zero)];
        for near in [a, self.compute(a, "-", b), self.compute(a, "+", b)] {
            let (fits, is_it) = (self.is_below(near, b, zero), self.exprs.equal(remainder, near));
            lemmas.push(self.exprs.implies(fits, is_it));
        }
        let (is_defined, lemmas) = (self.is_positive(b), self.exprs.and(lemmas));
        self.exprs.implies(is_defined, lemmas)
    }

    /// `low <= number < limit`
    fn is_below(&mut self, number: Expr, limit: Expr, low: Expr) -> Expr {
        let bounds = [self.compare(low, "<=", number), self.compare(number, "<", limit)];
        self.exprs.and(bounds)
    }

    /// The SMT function is the usual power of a natural exponent, with 1 for `0^0`.
    fn power_lemmas(&mut self, base: Expr, exponent: Expr, power: Expr) -> Expr {
        let (zero, one) = (self.exprs.numeral(0), self.exprs.numeral(1));
        let fewer = self.compute(exponent, "-", one);
        let lower = self.exprs.apply(self.integers.power, [base, fewer]);
        let step = self.compute(base, "*", lower);
        let is_natural = [self.is_positive(base), self.compare(zero, "<=", exponent)];
        let lemmas = [
            (self.exprs.equal(exponent, zero), self.exprs.equal(power, one)),
            (self.is_positive(exponent), self.exprs.equal(power, step)),
            (self.exprs.and(is_natural), self.is_positive(power)),
        ];
        let lemmas = lemmas.map(|(condition, lemma)| self.exprs.implies(condition, lemma));
        self.exprs.and(lemmas)
    }

    pub(super) fn assert_axiom(&mut self, variables: Vec<Expr>, trigger: Expr, body: Expr) {
        let triggers = vec![vec![trigger]];
        let axiom = self.forall(Quantifier { variables, triggers, role: Role::Axiom, body });
        self.assert(axiom);
    }
}
