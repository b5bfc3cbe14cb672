//! Terms in the place of a formula, where a value counts as true exactly if it is `TRUE`.

use tlapm_logic::{Head, Op, Term};

use super::{Encoder, Polarity};
use crate::smt::expr::{Expr, Sort};
use crate::smt::notation;
use crate::smt::rules::{self, builds_function, builds_set};

/// How far into sets of functions of sets, and so on, an equality is pursued.
const MAX_EXTENSIONALITY_DEPTH: u32 = 3;

impl Encoder {
    pub(super) fn formula(&mut self, term: &Term, polarity: Polarity) -> Expr {
        let key = (term.clone(), polarity);
        if let Some(&formula) = self.formulas.get(&key) {
            return formula;
        }
        if self.is_exhausted() {
            return Expr::TRUE;
        }
        let formula = match term.head() {
            Head::Op(op) => self.operator_formula(*op, term, polarity),
            Head::Symbol(symbol)
                if symbol.arity() > 0 && symbol.parameters().iter().all(|p| p.arity == 0) =>
            {
                self.application(term, Sort::Bool)
            }
            _ => self.is_true(term),
        };
        self.formulas.insert(key, formula);
        formula
    }

    fn operator_formula(&mut self, op: Op, term: &Term, polarity: Polarity) -> Expr {
        match (op, term.args()) {
            (Op::True, _) => Expr::TRUE,
            (Op::False, _) => Expr::FALSE,
            (Op::Not, [inner]) => self.negation(inner, polarity),
            (Op::And, parts) => self.conjunction(parts, polarity),
            (Op::Or, parts) => {
                let parts: Vec<Expr> = parts.iter().map(|p| self.formula(p, polarity)).collect();
                self.exprs.or(parts)
            }
            (Op::Implies, [premise, conclusion]) => {
                let parts = [self.negation(premise, polarity), self.formula(conclusion, polarity)];
                self.exprs.or(parts)
            }
            (Op::Equiv, [left, right]) => self.branch(left, right, &right.negated(), polarity),
            (Op::If, [test, then, otherwise]) => self.branch(test, then, otherwise, polarity),
            (Op::Eq, [left, right]) => self.equality(left, right, polarity),
            (Op::In, [element, set]) => self.membership(term, element, set, polarity),
            (Op::Subseteq, [small, large]) => {
                let meaning = self.formula(&rules::inclusion(small, large), polarity);
                self.marked(term, meaning, polarity)
            }
            (Op::Less | Op::LessEq, _) => self.comparison(term, Expr::TRUE),
            (Op::Forall | Op::Exists | Op::ForallIn | Op::ExistsIn, _) => {
                let meaning = self.quantified(term, polarity);
                match self.survey.is_recurring(term) {
                    true => self.marked(term, meaning, polarity),
                    false => meaning,
                }
            }
            (Op::Schema, _) => self.schema(term, polarity),
            (Op::Apply, [function, key]) => match notation::component(function, key) {
                Some(component) => self.formula(&component, polarity),
                None => self.is_true(term),
            },
            _ => self.is_true(term),
        }
    }

    fn is_true(&mut self, term: &Term) -> Expr {
        let value = self.value(term);
        self.exprs.equal(value, self.truths[0])
    }

    pub(super) fn negation(&mut self, term: &Term, polarity: Polarity) -> Expr {
        let formula = self.formula(term, polarity.flipped());
        self.exprs.not(formula)
    }

    /// In `x \in Int /\ 0 <= x`, the comparison need not ask again whether `x` is an integer.
    fn conjunction(&mut self, parts: &[Term], polarity: Polarity) -> Expr {
        let mut conjuncts = vec![self.formula(&parts[0], polarity)];
        for part in &parts[1..] {
            conjuncts.push(match part.op() {
                Some(Op::LessEq) => self.comparison(part, conjuncts[0]),
                _ => self.formula(part, polarity),
            });
        }
        self.exprs.and(conjuncts)
    }

    /// `IF test THEN then ELSE otherwise`, with a copy of `test` for each of its polarities.
    fn branch(&mut self, test: &Term, then: &Term, otherwise: &Term, polarity: Polarity) -> Expr {
        let (holds, fails) = (self.formula(test, polarity), self.negation(test, polarity));
        let (then, otherwise) = (self.formula(then, polarity), self.formula(otherwise, polarity));
        if self.exprs.not(holds) == fails {
            return self.exprs.ite(holds, then, otherwise);
        }
        if polarity == Polarity::Assumed {
            let cases = [self.exprs.or([fails, then]), self.exprs.or([holds, otherwise])];
            return self.exprs.and(cases);
        }
        let cases = [self.exprs.and([holds, then]), self.exprs.and([fails, otherwise])];
        self.exprs.or(cases)
    }

    /// The meaning of a formula together with the formula as an atom. Where it is assumed in one
    /// place and denied in another the atoms clash at once, and they can serve as triggers.
    fn marked(&mut self, term: &Term, meaning: Expr, polarity: Polarity) -> Expr {
        if polarity == Polarity::Both || meaning == Expr::TRUE || meaning == Expr::FALSE {
            return meaning;
        }
        let atom = self.application(term, Sort::Bool);
        let marker = self.exprs.marker(atom);
        match polarity {
            Polarity::Assumed => self.exprs.and([marker, meaning]),
            _ => self.exprs.or([marker, meaning]),
        }
    }

    fn membership(&mut self, term: &Term, element: &Term, set: &Term, polarity: Polarity) -> Expr {
        if set.is(Op::Int) {
            return self.is_integer(element);
        }
        let Some(meaning) = rules::membership(element, set) else {
            return self.application(term, Sort::Bool);
        };
        let meaning = self.formula(&meaning, polarity);
        match set.op() {
            Some(Op::FunctionSet | Op::Seq | Op::Product | Op::RecordSet) => {
                self.marked(term, meaning, polarity)
            }
            _ => meaning,
        }
    }

    fn equality(&mut self, left: &Term, right: &Term, polarity: Polarity) -> Expr {
        let is_boolean = |term: &Term| term.op().is_some_and(Op::is_boolean);
        if left == right {
            return Expr::TRUE;
        }
        if is_boolean(left) && is_boolean(right) {
            return self.branch(left, right, &right.negated(), polarity);
        }
        if left.is(Op::True) || right.is(Op::True) {
            return self.formula(if left.is(Op::True) { right } else { left }, polarity);
        }
        for (value, formula) in [(left, right), (right, left)] {
            if is_boolean(formula) && !formula.args().is_empty() {
                let [yes, no] =
                    [true, false].map(|truth| notation::equal(value, &Term::boolean(truth)));
                return self.branch(formula, &yes, &no, polarity);
            }
        }
        if let Some(meaning) = rules::equal_by_components(left, right) {
            return self.formula(&meaning, polarity);
        }
        let values = [self.value(left), self.value(right)];
        if let [Some(left), Some(right)] = values.map(|value| self.as_boxed(value)) {
            return self.exprs.equal(left, right);
        }
        let identical = self.exprs.equal(values[0], values[1]);
        if self.extensionality_depth >= MAX_EXTENSIONALITY_DEPTH {
            return identical;
        }
        self.extensionality_depth += 1;
        let formula = if polarity == Polarity::Assumed {
            let consequences = self.consequences_of_equality(left, right);
            self.exprs.and([identical].into_iter().chain(consequences))
        } else {
            let reasons = self.reasons_for_equality(left, right, polarity);
            self.exprs.or([identical].into_iter().chain(reasons))
        };
        self.extensionality_depth -= 1;
        formula
    }

    /// The axioms of a set wait to be asked about a member, and of `S = {}` nobody asks.
    fn consequences_of_equality(&mut self, left: &Term, right: &Term) -> Vec<Expr> {
        let is_empty = |set: &Term| set.is(Op::SetEnum) && set.args().is_empty();
        let is_built = |set: &Term| set.op().is_some_and(|op| builds_set(op) && op != Op::Domain);
        let eager = self.options.is_eager();
        [(left, right), (right, left)]
            .into_iter()
            .filter(|(set, other)| {
                is_built(set) && (is_empty(other) || eager && !other.is(Op::Domain))
            })
            .map(|(set, other)| self.formula(&rules::inclusion(set, other), Polarity::Assumed))
            .collect()
    }

    /// Conditions that each imply `left = right`. To deny the equality is to deny them all, which
    /// is how extensionality is applied only where an equality has to be proved.
    fn reasons_for_equality(&mut self, left: &Term, right: &Term, polarity: Polarity) -> Vec<Expr> {
        if left.as_str().is_some() || right.as_str().is_some() {
            return Vec::new();
        }
        self.kinds.of(&notation::equal(left, right));
        let kind = self.kinds.of(left);
        let allows = |is_fitting: fn(Op) -> bool| {
            let is_other = |op: Op| !is_fitting(op) && (builds_set(op) || builds_function(op));
            [left, right].iter().all(|t| t.as_int().is_none() && !t.op().is_some_and(is_other))
        };
        let mut reasons = Vec::new();
        if self.kinds.is_number(kind) && allows(|_| false)
            || left.as_int().or(right.as_int()).is_some()
        {
            reasons.push(self.equal_as_integers(left, right));
        }
        if self.kinds.is_set(kind) && allows(builds_set) {
            reasons.push(self.formula(&rules::equal_as_sets(left, right), polarity));
        }
        if self.kinds.is_function(kind) && allows(builds_function) {
            let fields = self.kinds.compound_fields(kind);
            reasons.push(self.formula(&rules::equal_as_functions(left, right, &fields), polarity));
        }
        reasons
    }
}
