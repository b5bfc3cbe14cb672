//! Substitution. With de Bruijn indices it cannot capture.

use crate::{Id, Kind, Terms};

impl Terms {
    /// Applies an operator to values, or to an operator if its variable has an arity.
    pub fn apply(&mut self, operator: Id, values: &[Id]) -> Id {
        let mut body = operator;
        for _ in values {
            match (self.kind(body), self.args(body)) {
                (Kind::Lambda(_), &[inner]) => body = inner,
                _ => return self.give_up(),
            }
        }
        if !self.takes(body, 0) {
            return self.give_up();
        }
        if values.is_empty() {
            return body;
        }
        self.rebind(body, 0, &mut Vec::new(), &|terms, index, depth, args| match values
            .iter()
            .rev()
            .nth((index - depth) as usize)
        {
            Some(&value) => {
                let value = terms.shift(value, depth);
                terms.apply(value, args)
            }
            None => terms.make(Kind::Bound(index - values.len() as u32), args),
        })
    }

    /// The term as seen from under `by` more lambdas.
    pub(crate) fn shift(&mut self, term: Id, by: u32) -> Id {
        if by == 0 {
            return term;
        }
        self.rebind(term, 0, &mut Vec::new(), &|terms, index, _, args| {
            terms.make(Kind::Bound(index + by), args)
        })
    }

    /// Replaces each variable that is bound outside the term. `replace` gets its index, the
    /// number of lambdas passed, and its arguments.
    fn rebind(
        &mut self,
        term: Id,
        depth: u32,
        stack: &mut Vec<Id>,
        replace: &impl Fn(&mut Terms, u32, u32, &[Id]) -> Id,
    ) -> Id {
        if self.loose(term) <= depth || self.is_spent() {
            return term;
        }
        let (kind, base) = (self.kind(term), stack.len());
        let inner = depth + u32::from(matches!(kind, Kind::Lambda(_)));
        for position in 0..self.args(term).len() {
            let arg = self.rebind(self.args(term)[position], inner, stack, replace);
            stack.push(arg);
        }
        self.charge(1);
        let result = match kind {
            Kind::Bound(index) if index >= depth => replace(self, index, depth, &stack[base..]),
            _ => self.make(kind, &stack[base..]),
        };
        stack.truncate(base);
        result
    }
}
