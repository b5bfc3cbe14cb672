//! Random expressions over every operator. Most are well typed, so that the provers can say
//! much about them; a few operands are not, so that a missing side condition shows.

use tlapm_logic::{Binder, Op, Symbol, Term};

use crate::random::Random;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Sort {
    Bool,
    Int,
    Str,
    Set(Box<Sort>),
    Seq(Box<Sort>),
    Function(Box<Sort>, Box<Sort>),
    Pair(Box<Sort>, Box<Sort>),
    /// With the fields `a` and `b`.
    Record(Box<Sort>, Box<Sort>),
}

fn set_of(sort: &Sort) -> Sort {
    Sort::Set(sort.clone().into())
}

fn seq_of(sort: &Sort) -> Sort {
    Sort::Seq(sort.clone().into())
}

fn fields(a: Term, b: Term) -> [Term; 4] {
    [Term::string("a"), a, Term::string("b"), b]
}

#[derive(Clone)]
pub(crate) struct Generator<'a> {
    pub(crate) random: &'a Random,
    /// The free constants and the bound variables.
    pub(crate) scope: Vec<(Term, Sort)>,
    /// Operators from integers to integers, some with such an operator as a first parameter.
    pub(crate) operators: Vec<Symbol>,
    /// The chance, in percent, that an operand has another sort than it should.
    pub(crate) ill_typed: usize,
}

impl Generator<'_> {
    pub(crate) fn sort(&self, depth: usize) -> Sort {
        let inner = || Box::new(self.sort(depth - 1));
        match self.random.below(if depth == 0 { 6 } else { 14 }) {
            0..4 => Sort::Int,
            4 => Sort::Bool,
            5 => Sort::Str,
            6..9 => Sort::Set(inner()),
            9 | 10 => Sort::Seq(inner()),
            11 => Sort::Function(inner(), inner()),
            12 => Sort::Pair(inner(), inner()),
            _ => Sort::Record(inner(), inner()),
        }
    }

    /// A set such as a typing hypothesis has. It holds many values of the sort, if not all.
    pub(crate) fn type_of(&self, sort: &Sort) -> Term {
        match sort {
            _ if self.random.percent(15) => self.term(&set_of(sort), 1),
            Sort::Bool => Op::Booleans.of([]),
            Sort::Int => match self.random.below(6) {
                0 => Op::Range.of([Term::int(0), self.term(sort, 0)]),
                1 => Op::SetMinus.of([Op::Nat.of([]), Op::SetEnum.of([Term::int(0)])]),
                2 | 3 => Op::Nat.of([]),
                _ => Op::Int.of([]),
            },
            Sort::Str => Op::Strings.of([]),
            Sort::Set(member) => Op::PowerSet.of([self.type_of(member)]),
            Sort::Seq(item) => Op::Seq.of([self.type_of(item)]),
            Sort::Function(key, value) => {
                Op::FunctionSet.of([self.term(&set_of(key), 0), self.type_of(value)])
            }
            Sort::Pair(a, b) => Op::Product.of([self.type_of(a), self.type_of(b)]),
            Sort::Record(a, b) => Op::RecordSet.of(fields(self.type_of(a), self.type_of(b))),
        }
    }

    pub(crate) fn term(&self, sort: &Sort, depth: usize) -> Term {
        if self.random.percent(self.ill_typed) {
            return self.term(&self.sort(1), depth.saturating_sub(1));
        }
        let names: Vec<_> = self.scope.iter().filter(|(_, other)| other == sort).collect();
        if !names.is_empty() && self.random.percent(if depth == 0 { 75 } else { 15 }) {
            // The later of two picks, since bound variables come last.
            let position = self.random.below(names.len()).max(self.random.below(names.len()));
            return names[position].0.clone();
        }
        let Some(depth) = depth.checked_sub(1) else { return self.literal(sort, 0) };
        if self.random.percent(25) {
            return self.selection(sort, depth);
        }
        match sort {
            Sort::Bool => self.formula(depth),
            Sort::Int => self.number(depth),
            Sort::Set(member) => self.set(member, depth),
            Sort::Seq(item) => self.sequence(item, depth),
            _ if self.random.percent(50) => self.update(sort, depth),
            _ => self.literal(sort, depth),
        }
    }

    /// A lambda over variables of these sorts.
    pub(crate) fn lambda(&self, variables: &[&Sort], result: &Sort, depth: usize) -> Term {
        self.under(variables, |inner| inner.term(result, depth))
    }

    fn under(&self, variables: &[&Sort], body: impl FnOnce(&Generator) -> Term) -> Term {
        let mut inner = self.clone();
        for &sort in variables {
            inner.scope.iter_mut().for_each(|(name, _)| *name = name.shifted(1));
            inner.scope.push((Term::bound(0), sort.clone()));
        }
        Term::lambdas(&vec![Binder::rigid("x"); variables.len()], body(&inner))
    }

    fn some(&self, sort: &Sort, depth: usize) -> Vec<Term> {
        (0..self.random.below(4)).map(|_| self.term(sort, depth)).collect()
    }

    fn literal(&self, sort: &Sort, depth: usize) -> Term {
        match sort {
            Sort::Bool => Term::boolean(self.random.percent(50)),
            Sort::Int if self.random.percent(15) => {
                Op::Negate.of([Term::int(1 + self.random.below(3))])
            }
            Sort::Int => Term::int(self.random.below(4)),
            Sort::Str => Term::string(self.random.pick(&["a", "b", "c"])),
            Sort::Set(member) => Op::SetEnum.of(self.some(member, depth)),
            Sort::Seq(item) => Op::Tuple.of(self.some(item, depth)),
            Sort::Function(key, value) => {
                Op::Function.of([self.term(&set_of(key), depth), self.lambda(&[key], value, depth)])
            }
            Sort::Pair(a, b) => Op::Tuple.of([self.term(a, depth), self.term(b, depth)]),
            Sort::Record(a, b) => Op::Record.of(fields(self.term(a, depth), self.term(b, depth))),
        }
    }

    /// The forms that can have any sort.
    fn selection(&self, sort: &Sort, depth: usize) -> Term {
        let (value, guard) = (|| self.term(sort, depth), || self.term(&Sort::Bool, depth));
        let (own, other) = (Box::new(sort.clone()), Box::new(self.sort(0)));
        let apply = |function: Sort, key: Term| Op::Apply.of([self.term(&function, depth), key]);
        match self.random.below(10) {
            0 | 1 => Op::If.of([guard(), value(), value()]),
            2 => Op::Case
                .of(&[guard(), value(), guard(), value(), value()]
                    [..self.random.pick(&[2, 3, 4, 5])]),
            3 => Op::Choose.of([self.under(&[sort], |inner| {
                let set = self.term(&set_of(sort), depth).shifted(1);
                Op::And.of([Op::In.of([Term::bound(0), set]), inner.term(&Sort::Bool, depth)])
            })]),
            4 => Op::Head.of([self.term(&seq_of(sort), depth)]),
            5 => apply(seq_of(sort), self.term(&Sort::Int, 0)),
            6 => apply(Sort::Record(own, other), Term::string(self.random.pick(&["a", "a", "c"]))),
            7 => apply(Sort::Pair(other, own), Term::int(self.random.pick(&[2, 2, 3]))),
            _ => apply(Sort::Function(other.clone(), own), self.term(&other, depth)),
        }
    }

    fn update(&self, sort: &Sort, depth: usize) -> Term {
        let (key, value) = match sort {
            Sort::Function(key, value) => (self.term(key, depth), value),
            Sort::Seq(value) | Sort::Pair(value, _) => (self.term(&Sort::Int, 0), value),
            Sort::Record(value, _) => (self.term(&Sort::Str, 0), value),
            _ => return self.literal(sort, depth),
        };
        Op::Except.of([self.term(sort, depth), key, self.term(value, depth)])
    }

    fn two(&self, ops: &[Op], sort: &Sort, depth: usize) -> Term {
        self.random.pick(ops).of([self.term(sort, depth), self.term(sort, depth)])
    }

    fn formula(&self, depth: usize) -> Term {
        let sort = self.sort(1);
        let quantified = |set: Term| {
            let quantifier = self.random.pick(&[Op::ForallIn, Op::ExistsIn]);
            quantifier.of([set, self.lambda(&[&sort], &Sort::Bool, depth.max(1))])
        };
        match self.random.below(16) {
            0 => self.term(&Sort::Bool, depth).negated(),
            1..4 => self.two(&[Op::And, Op::Or, Op::Implies, Op::Equiv], &Sort::Bool, depth),
            4..7 => self.two(&[Op::Eq], &sort, depth),
            7 => self.two(&[Op::Less, Op::LessEq], &Sort::Int, depth),
            8 => self.two(&[Op::Subseteq], &set_of(&sort), depth),
            9 => Op::In.of([self.term(&sort, depth), self.term(&set_of(&sort), depth)]),
            10 | 11 => Op::In.of([self.term(&sort, depth), self.type_of(&sort)]),
            12 | 13 => quantified(self.term(&set_of(&sort), depth)),
            14 => quantified(self.type_of(&sort)),
            _ => (self.random.pick(&[Op::Forall, Op::Exists])).of([self.lambda(
                &[&sort],
                &Sort::Bool,
                depth.max(1),
            )]),
        }
    }

    fn number(&self, depth: usize) -> Term {
        let number = || self.term(&Sort::Int, depth);
        match self.random.below(10) {
            0 => Op::Negate.of([number()]),
            1 | 2 => Op::Len.of([self.term(&seq_of(&self.sort(0)), depth)]),
            3 | 4 => self.two(
                &[Op::Div, Op::Mod, Op::Div, Op::Mod, Op::Power, Op::Slash],
                &Sort::Int,
                depth,
            ),
            5 if !self.operators.is_empty() => match self.random.pick(&self.operators) {
                simple if simple.arity() == 1 => simple.of([number()]),
                higher => higher.of([self.lambda(&[&Sort::Int], &Sort::Int, depth), number()]),
            },
            _ => self.two(&[Op::Plus, Op::Minus, Op::Times], &Sort::Int, depth),
        }
    }

    fn set(&self, member: &Sort, depth: usize) -> Term {
        let set = |sort: &Sort| self.term(&set_of(sort), depth);
        let other = self.sort(0);
        match (self.random.below(12), member) {
            (0..3, _) => self.two(&[Op::Cup, Op::Cap, Op::SetMinus], &set_of(member), depth),
            (3, _) => Op::Filter.of([set(member), self.lambda(&[member], &Sort::Bool, depth)]),
            (4, _) => Op::SetMap.of([set(&other), self.lambda(&[&other], member, depth)]),
            (5, _) => {
                let image = self.lambda(&[&other, member], member, depth);
                Op::SetMap.of([set(&other), set(member), image])
            }
            (6, _) => Op::BigUnion.of([set(&set_of(member))]),
            (7, _) => Op::Domain
                .of([self.term(&Sort::Function(member.clone().into(), other.into()), depth)]),
            (8, Sort::Int) => Op::Domain.of([self.term(&seq_of(&other), depth)]),
            (9.., Sort::Int) => self.two(&[Op::Range], member, depth),
            (9.., Sort::Set(inner)) => Op::PowerSet.of([set(inner)]),
            (9.., Sort::Seq(item)) => {
                let domain = Op::Range.of([Term::int(1), self.term(&Sort::Int, 0)]);
                Op::FunctionSet.of([domain, set(item)])
            }
            (9.., Sort::Function(key, value)) => Op::FunctionSet.of([set(key), set(value)]),
            (9.., Sort::Pair(a, b)) => Op::Product.of([set(a), set(b)]),
            (9.., Sort::Record(a, b)) => Op::RecordSet.of(fields(set(a), set(b))),
            _ => self.literal(&set_of(member), depth),
        }
    }

    fn sequence(&self, item: &Sort, depth: usize) -> Term {
        let sort = seq_of(item);
        let (sequence, index) = (|| self.term(&sort, depth), || self.term(&Sort::Int, 0));
        match self.random.below(7) {
            0 => Op::Append.of([sequence(), self.term(item, depth)]),
            1 => Op::Concat.of([sequence(), sequence()]),
            2 => Op::Tail.of([sequence()]),
            3 => Op::SubSeq.of([sequence(), index(), index()]),
            4 => {
                let domain = Op::Range.of([Term::int(self.random.pick(&[1, 1, 0])), index()]);
                Op::Function.of([domain, self.lambda(&[&Sort::Int], item, depth)])
            }
            5 => self.update(&sort, depth),
            _ => self.literal(&sort, depth),
        }
    }
}
