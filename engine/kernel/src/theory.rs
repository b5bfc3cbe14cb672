//! The rules for sets, functions, tuples, records, `CHOOSE`, `IF` and `CASE`.

use tlapm_logic::Op;

use crate::{Id, Kind, Literal, Rule, Terms};

impl Terms {
    pub(crate) fn theory_clause(
        &mut self,
        rule: Rule,
        index: usize,
        terms: &[Id],
    ) -> Option<Vec<Literal>> {
        let term = match (rule, terms) {
            (Rule::Application, &[function, point]) => return self.application(function, point),
            (Rule::Integers, _) => return self.integer_law(index, terms),
            (Rule::Length, &[sequence, length]) => return Some(self.length(sequence, length)),
            (Rule::Sequence, &[term]) => return self.sequence_operator(term),
            (_, &[term]) => term,
            _ => return None,
        };
        let (premises, conclusion) = match rule {
            Rule::Conditional => (vec![], self.conditional(term)?),
            Rule::Choice => {
                let [lambda] = self.parts(Op::Choose, term)?;
                (vec![self.op(Op::Exists, &[lambda])], self.apply(lambda, &[term]))
            }
            Rule::Unfold => (vec![term], self.definition(term)?),
            Rule::Fold => (vec![self.definition(term)?], term),
            Rule::SetExtensionality => {
                let [a, b] = self.parts(Op::Eq, term)?;
                (vec![self.op(Op::Subseteq, &[a, b]), self.op(Op::Subseteq, &[b, a])], term)
            }
            Rule::FunctionExtensionality => (self.agreement(term)?, term),
            Rule::IsFunction => (vec![], self.domain(term, 0).map(|_| self.functional(term))?),
            Rule::Domain => (vec![], self.domain(term, index).map(|d| self.has_domain(term, d))?),
            Rule::Component => {
                let (key, value) = *self.components(term)?.get(index)?;
                let selected = self.op(Op::Apply, &[term, key]);
                (vec![], self.eq(selected, value))
            }
            Rule::Injectivity => (vec![term], self.componentwise(term)?),
            Rule::Evaluate => (vec![], self.evaluation(term)?),
            Rule::Closure => (self.closure_premises(term)?, term),
            _ => return None,
        };
        Some(self.implication(&premises, conclusion))
    }

    /// What `x \in S` says, if `S` is built by an operator, and what `S \subseteq T` says.
    /// The formula need not be closed.
    pub fn definition(&mut self, formula: Id) -> Option<Id> {
        if let Some([subset, set]) = self.parts(Op::Subseteq, formula) {
            let (variable, set) = (self.variable(), self.shift(set, 1));
            let body = self.member(variable, set);
            return Some(self.bounded(Op::ForallIn, subset, body));
        }
        let [x, set] = self.parts(Op::In, formula)?;
        let (op, args) = (self.operator(set)?, self.args(set).to_vec());
        let conjuncts = match (op, args.as_slice()) {
            (Op::SetEnum, _) => return Some(self.one_of(x, &args)),
            (Op::Booleans, _) => return Some(self.one_of(x, &[Id::TRUE, Id::FALSE])),
            (Op::PowerSet, &[base]) => return Some(self.op(Op::Subseteq, &[x, base])),
            (Op::SetMap, [sets @ .., lambda]) => return self.image(x, sets, *lambda),
            (Op::BigUnion, &[family]) => {
                let (x, variable) = (self.shift(x, 1), self.variable());
                let body = self.member(x, variable);
                return Some(self.bounded(Op::ExistsIn, family, body));
            }
            (Op::Cup, &[a, b]) => {
                let sides = [self.member(x, a), self.member(x, b)];
                return Some(self.op(Op::Or, &sides));
            }
            (Op::Cap, &[a, b]) => vec![self.member(x, a), self.member(x, b)],
            (Op::SetMinus, &[a, b]) => {
                let excluded = self.member(x, b);
                vec![self.member(x, a), self.op(Op::Not, &[excluded])]
            }
            (Op::Filter, &[base, lambda]) => vec![self.member(x, base), self.apply(lambda, &[x])],
            (Op::FunctionSet, &[domain, range]) => self.maps(x, domain, range),
            (Op::Product, _) => self.assembled(x, Op::Tuple, set)?,
            (Op::RecordSet, _) => self.assembled(x, Op::Record, set)?,
            (Op::Nat, _) => {
                let (int, zero) = (self.op(Op::Int, &[]), self.int(0));
                vec![self.member(x, int), self.op(Op::LessEq, &[zero, x])]
            }
            (Op::Range, &[low, high]) => {
                let int = self.op(Op::Int, &[]);
                let bounds = [self.op(Op::LessEq, &[low, x]), self.op(Op::LessEq, &[x, high])];
                vec![self.member(x, int), bounds[0], bounds[1]]
            }
            (Op::Seq, &[range]) => {
                let (length, nat) = (self.op(Op::Len, &[x]), self.op(Op::Nat, &[]));
                let domain = self.one_to(length);
                [vec![self.member(length, nat)], self.maps(x, domain, range)].concat()
            }
            _ => return None,
        };
        Some(self.all(&conjuncts))
    }

    pub fn member(&mut self, element: Id, set: Id) -> Id {
        self.op(Op::In, &[element, set])
    }

    pub(crate) fn variable(&mut self) -> Id {
        self.make(Kind::Bound(0), &[])
    }

    pub(crate) fn bounded(&mut self, quantifier: Op, set: Id, body: Id) -> Id {
        let lambda = self.make(Kind::Lambda(0), &[body]);
        self.op(quantifier, &[set, lambda])
    }

    fn all(&mut self, formulas: &[Id]) -> Id {
        if formulas.is_empty() { Id::TRUE } else { self.op(Op::And, formulas) }
    }

    fn one_of(&mut self, x: Id, values: &[Id]) -> Id {
        match *values.iter().map(|&value| self.eq(x, value)).collect::<Vec<Id>>() {
            [] => Id::FALSE,
            [only] => only,
            ref equations => self.op(Op::Or, equations),
        }
    }

    pub(crate) fn one_to(&mut self, last: Id) -> Id {
        let one = self.int(1);
        self.op(Op::Range, &[one, last])
    }

    pub(crate) fn functional(&mut self, term: Id) -> Id {
        self.make(Kind::IsFunction, &[term])
    }

    pub(crate) fn has_domain(&mut self, function: Id, domain: Id) -> Id {
        let actual = self.op(Op::Domain, &[function]);
        self.eq(actual, domain)
    }

    /// `f[x]` under a new binder of `x`.
    pub(crate) fn at_variable(&mut self, function: Id) -> Id {
        let args = [self.shift(function, 1), self.variable()];
        self.op(Op::Apply, &args)
    }

    fn image(&mut self, x: Id, sets: &[Id], lambda: Id) -> Option<Id> {
        let value = sets.iter().try_fold(lambda, |term, _| self.args(term).first().copied())?;
        let x = self.shift(x, sets.len() as u32);
        let equation = self.eq(x, value);
        Some(sets.iter().enumerate().rfold(equation, |body, (outer, &set)| {
            let set = self.shift(set, outer as u32);
            self.bounded(Op::ExistsIn, set, body)
        }))
    }

    fn maps(&mut self, function: Id, domain: Id, range: Id) -> Vec<Id> {
        let (value, range) = (self.at_variable(function), self.shift(range, 1));
        let body = self.member(value, range);
        let values = self.bounded(Op::ForallIn, domain, body);
        vec![self.functional(function), self.has_domain(function, domain), values]
    }

    /// `x` is the tuple or record of its own components, and each is in its set.
    fn assembled(&mut self, x: Id, constructor: Op, set: Id) -> Option<Vec<Id>> {
        let (mut args, mut conjuncts) = (Vec::new(), Vec::new());
        for (key, range) in self.keyed_args(set, constructor == Op::Record)? {
            let component = self.op(Op::Apply, &[x, key]);
            args.extend((constructor == Op::Record).then_some(key));
            args.push(component);
            conjuncts.push(self.member(component, range));
        }
        let whole = self.op(constructor, &args);
        conjuncts.push(self.eq(x, whole));
        Some(conjuncts)
    }

    /// The keys and values of a tuple or record.
    pub fn components(&mut self, term: Id) -> Option<Vec<(Id, Id)>> {
        match self.operator(term)? {
            op @ (Op::Tuple | Op::Record) => self.keyed_args(term, op == Op::Record),
            _ => None,
        }
    }

    fn keyed_args(&mut self, term: Id, has_fields: bool) -> Option<Vec<(Id, Id)>> {
        self.charge(self.args(term).len())?;
        let args = self.args(term).to_vec();
        Some(match has_fields {
            true => args.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect(),
            false => (1..).zip(args).map(|(key, value)| (self.int(key), value)).collect(),
        })
    }

    fn domain(&mut self, function: Id, index: usize) -> Option<Id> {
        match (self.operator(function)?, self.args(function)) {
            (Op::Function, &[domain, _]) => Some(domain),
            (Op::Except, &[base, _, _]) => Some(self.op(Op::Domain, &[base])),
            (Op::Tuple, values) if index == 1 => {
                let length = self.int(values.len());
                Some(self.one_to(length))
            }
            _ => {
                let keys: Vec<Id> = self.components(function)?.iter().map(|pair| pair.0).collect();
                Some(self.op(Op::SetEnum, &keys))
            }
        }
    }

    /// Outside its domain a function is unspecified: `[x \in {1} |-> 0][2]` need not be 0.
    fn application(&mut self, function: Id, point: Id) -> Option<Vec<Literal>> {
        let domain = self.domain(function, 0)?;
        let (guard, applied) = (self.member(point, domain), self.op(Op::Apply, &[function, point]));
        if let Some([_, lambda]) = self.parts(Op::Function, function) {
            let value = self.apply(lambda, &[point]);
            return Some(self.equal_if(&[guard], applied, value));
        }
        let [base, key, value] = self.parts(Op::Except, function)?;
        let old = self.op(Op::Apply, &[base, point]);
        let cases = [self.eq(point, key), self.eq(applied, value), self.eq(applied, old)];
        let conclusion = self.op(Op::If, &cases);
        Some(self.implication(&[guard], conclusion))
    }

    /// Not every value is a function, and those that are not may agree and yet differ.
    fn agreement(&mut self, equation: Id) -> Option<Vec<Id>> {
        let [f, g] = self.parts(Op::Eq, equation)?;
        let domain = self.op(Op::Domain, &[f]);
        let (left, right) = (self.at_variable(f), self.at_variable(g));
        let body = self.eq(left, right);
        let values = self.bounded(Op::ForallIn, domain, body);
        Some(vec![self.functional(f), self.functional(g), self.has_domain(g, domain), values])
    }

    /// A tuple is not compared with a record: nothing says that 1 differs from `"a"`.
    fn componentwise(&mut self, equation: Id) -> Option<Id> {
        let [left, right] = self.parts(Op::Eq, equation)?;
        let (lefts, rights) = (self.components(left)?, self.components(right)?);
        if self.kind(left) != self.kind(right) {
            return None;
        }
        if !lefts.iter().map(|pair| pair.0).eq(rights.iter().map(|pair| pair.0)) {
            return Some(Id::FALSE);
        }
        let equations: Vec<Id> = lefts.iter().zip(rights).map(|(a, b)| self.eq(a.1, b.1)).collect();
        Some(self.all(&equations))
    }

    /// Where several guards of a `CASE` hold, it is open which of their arms gives the value.
    fn conditional(&mut self, term: Id) -> Option<Id> {
        if let Some([condition, then, otherwise]) = self.parts(Op::If, term) {
            let cases = [condition, self.eq(term, then), self.eq(term, otherwise)];
            return Some(self.op(Op::If, &cases));
        }
        let args = (self.operator(term)? == Op::Case).then(|| self.args(term).to_vec())?;
        let (arms, other) = args.as_chunks();
        let (mut cases, mut no_arm) = (Vec::new(), Vec::new());
        for &[guard, value] in arms {
            let taken = [guard, self.eq(term, value)];
            cases.push(self.all(&taken));
            no_arm.push(self.op(Op::Not, &[guard]));
        }
        no_arm.extend(other.iter().map(|&value| self.eq(term, value)));
        cases.push(self.all(&no_arm));
        Some(self.op(Op::Or, &cases))
    }
}
