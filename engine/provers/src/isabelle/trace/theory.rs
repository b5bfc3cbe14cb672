//! The counterparts of the kernel's rules for sets, functions, tuples, records and numbers.

use tlapm_kernel::Rule;
use tlapm_logic::{BigInt, Op, Term};

use super::Steps;
use super::logic::sides;

/// Isabelle computes by counting, so with larger numerals it would only time out.
const LARGEST_COUNTED: u32 = 2_000;

/// For each law of integers, the names that its lemma gives to the terms of the inference.
const LAW_VARIABLES: [&str; 16] = [
    "a b",
    "a b",
    "a b",
    "a b",
    "a b",
    "a b",
    "a b c j k m",
    "a k",
    "a b s t c k",
    "a b s t c k",
    "s a b",
    "s a b",
    "s a",
    "a",
    "s a k",
    "s a k m",
];

impl Steps<'_> {
    pub(super) fn theory_inference(
        &mut self,
        rule: Rule,
        index: usize,
        terms: &[Term],
    ) -> Option<()> {
        let term = terms.first()?;
        match rule {
            Rule::Conditional if term.is(Op::If) => self.conclude_by("if_value")?,
            Rule::Conditional => self.case(term)?,
            Rule::Choice => self.rule_at("chosen", &[("Q", term.args().first()?)]),
            Rule::Unfold => self.definition("by_unfolding", term, &self.conclusion()?)?,
            Rule::Fold => self.definition("by_folding", term, &self.line.clause.first()?.1)?,
            Rule::SetExtensionality => self.conclude_by("same_sets")?,
            Rule::FunctionExtensionality => self.conclude_by("same_functions")?,
            Rule::IsFunction => self.conclude_by("is_function")?,
            Rule::Domain => self.domain(term, index)?,
            Rule::Application if term.is(Op::Function) => self.conclude_by("fapply")?,
            Rule::Application => self.conclude_by("except_value")?,
            Rule::Component => {
                self.conclude_by("value_equal")?;
                self.component(term, index);
            }
            Rule::Injectivity => self.injectivity(term)?,
            Rule::Evaluate if term.is(Op::Len) => {
                self.conclude_by("length_value")?;
                self.length(term.args().first()?.args().len());
            }
            Rule::Evaluate => self.evaluate(term)?,
            Rule::Closure => self.closure(term)?,
            Rule::Integers => {
                let names = LAW_VARIABLES.get(index)?.split(' ');
                self.contradict(&self.conclusion()?);
                self.rule_at(&format!("law_{index}"), &names.zip(terms).collect::<Vec<_>>());
            }
            Rule::Length => self.conclude_by("sequence_length")?,
            Rule::Sequence => self.sequence_operator(term)?,
            _ => return None,
        }
        Some(())
    }

    fn definition(&mut self, direction: &str, formula: &Term, definition: &Term) -> Option<()> {
        self.rule_at(direction, &[("A", formula), ("B", definition)]);
        if formula.is(Op::Subseteq) {
            self.rule("unfold_subset");
            return Some(());
        }
        let set = formula.args().last()?;
        let count = if set.is(Op::Booleans) { 2 } else { set.args().len() };
        let rules: &[(&str, usize)] = match set.op()? {
            Op::SetEnum if count == 0 => &[("unfold_empty", 1)],
            Op::SetEnum | Op::Booleans => &[("unfold_element", count - 1), ("unfold_singleton", 1)],
            Op::SetMap => &[("unfold_maps", count - 2), ("unfold_map", 1)],
            Op::Product => &[("unfold_product", 1), ("product_more", count), ("product_empty", 1)],
            Op::RecordSet => {
                &[("unfold_records", 1), ("records_more", count / 2 - 1), ("records_only", 1)]
            }
            Op::PowerSet => &[("unfold_power_set", 1)],
            Op::BigUnion => &[("SetTheory.UNION", 1)],
            Op::Cup => &[("unfold_cup", 1)],
            Op::Cap => &[("unfold_cap", 1)],
            Op::SetMinus => &[("unfold_difference", 1)],
            Op::Filter => &[("SetTheory.subsetOf", 1)],
            Op::FunctionSet => &[("unfold_functions", 1)],
            Op::Nat => &[("unfold_nat", 1)],
            Op::Range => &[("unfold_range", 1)],
            Op::Seq => &[("unfold_sequences", 1)],
            _ => return None,
        };
        rules.iter().for_each(|&(name, times)| self.repeat(name, times));
        Some(())
    }

    fn case(&mut self, case: &Term) -> Option<()> {
        let conclusion = self.conclusion()?;
        let (arms, other) = case.args().as_chunks::<2>();
        let [guards, values] = [0, 1]
            .map(|side| Op::Tuple.of(arms.iter().map(|arm| arm[side].clone()).collect::<Vec<_>>()));
        let mut known =
            vec![("guards", &guards), ("vals", &values), ("N", conclusion.args().last()?)];
        known.extend(other.iter().map(|other| ("other", other)));
        self.contradict(&conclusion);
        self.rule_at(if other.is_empty() { "case_value" } else { "case_other_value" }, &known);
        self.repeat("some_arm_more", arms.len());
        self.rule("some_arm_empty");
        let ends_in_a_guard = usize::from(other.is_empty() && arms.len() > 1);
        self.repeat("no_arm_last", ends_in_a_guard);
        self.repeat("no_arm_more", arms.len() - ends_in_a_guard);
        self.rule("no_arm_empty");
        Some(())
    }

    fn length(&mut self, count: usize) {
        self.repeat("length_more", count);
        self.rule("length_empty");
    }

    fn domain(&mut self, function: &Term, index: usize) -> Option<()> {
        let count = function.args().len();
        match (function.op()?, index) {
            (Op::Function, _) => self.conclude_by("Functions.DOMAIN")?,
            (Op::Except, _) => self.conclude_by("except_domain")?,
            (Op::Tuple, 1) => {
                self.conclude_by("length_domain")?;
                self.length(count);
            }
            (Op::Tuple, _) => {
                self.contradict(&self.conclusion()?);
                self.rule_at("tuple_domain", &[("n", &Term::int(count))]);
                self.length(count);
                self.repeat("counts_more", count);
                self.rule("counts_none");
            }
            _ => {
                self.conclude_by("record_domain")?;
                self.repeat("fields_more", count / 2 - 1);
                self.rule("fields_only");
            }
        }
        Some(())
    }

    /// Shows that a tuple or record has its component number `index`.
    fn component(&mut self, whole: &Term, index: usize) {
        let later = keys(whole).len() - 1 - index;
        if whole.is(Op::Tuple) {
            self.rule("element_value");
            self.repeat("element_earlier", later);
            self.rule("element_last");
            return self.length(index);
        }
        self.repeat("field_earlier", later);
        if index == 0 {
            return self.rule("field_only");
        }
        self.rule("field_last");
        self.no_field_among(index);
    }

    fn no_field_among(&mut self, count: usize) {
        self.repeat("no_field_more", count - 1);
        self.rule("no_field_only");
    }

    fn injectivity(&mut self, equation: &Term) -> Option<()> {
        let (left, right) = sides(equation)?;
        let (left_keys, right_keys) = (keys(left), keys(right));
        if left_keys != right_keys {
            return self.different_shapes(left, right);
        }
        self.contradict(&self.conclusion()?);
        for (index, key) in left_keys.iter().enumerate() {
            self.repeat("conjI", usize::from(index + 1 < left_keys.len() || index == 0));
            // Components that are the same term need no proof, and get no goal.
            let position = if left.is(Op::Tuple) { index } else { 2 * index + 1 };
            if left.args()[position] != right.args()[position] {
                self.rule_at("values_agree", &[("f", left), ("g", right), ("k", key)]);
                self.component(left, index);
                self.component(right, index);
            }
        }
        Some(())
    }

    fn different_shapes(&mut self, left: &Term, right: &Term) -> Option<()> {
        if left.is(Op::Tuple) {
            let counts = [left, right].map(|tuple| tuple.args().len());
            let [m, n] = &counts.map(Term::int);
            self.rule_at("length_differs", &[("s", left), ("t", right), ("m", m), ("n", n)]);
            counts.into_iter().for_each(|count| self.length(count));
            return Some(());
        }
        let ways = [("field_lacking", left, right), ("field_extra", right, left)];
        ways.into_iter().find_map(|(name, with, without)| {
            let (fields, others) = (keys(with), keys(without));
            let index = fields.iter().position(|field| !others.contains(field))?;
            self.rule_at(name, &[("r", left), ("s", right), ("k", &fields[index])]);
            self.component(with, index);
            self.no_field_among(others.len());
            Some(())
        })
    }

    fn evaluate(&mut self, term: &Term) -> Option<()> {
        let conclusion = self.conclusion()?;
        let numerals: Vec<&BigInt> = term.args().iter().filter_map(Term::as_int).collect();
        let is_sign = term.is(Op::In) || (term.is(Op::LessEq) && *numerals[0] == BigInt::ZERO);
        let mut is_countable = true;
        conclusion.walk(&mut |part| {
            is_countable &=
                part.as_int().is_none_or(|it| *it.magnitude() <= LARGEST_COUNTED.into());
            true
        });
        match (term.op()?, &numerals[..]) {
            (_, []) => self.conclude_by("by_evaluation"),
            _ if !is_countable && !is_sign => None,
            (op @ (Op::Div | Op::Mod), &[dividend, divisor]) => {
                let remainder = (dividend % divisor + divisor) % divisor;
                let [q, r] = &[(dividend - &remainder) / divisor, remainder].map(Term::int);
                self.contradict(&conclusion);
                let name = if op == Op::Div { "division(1)" } else { "division(2)" };
                self.rule_at(name, &[("q", q), ("r", r)]);
                Some(())
            }
            _ => self.conclude_by("by_computation"),
        }
    }

    fn sequence_operator(&mut self, term: &Term) -> Option<()> {
        let (name, sequences) = match term.op()? {
            Op::Head => ("head_value", 0),
            Op::Tail => ("tail_value", 1),
            Op::Append => ("append_value", 1),
            Op::Concat => ("concat_value", 2),
            _ => ("subsequence_value", 1),
        };
        self.conclude_by(name)?;
        for sequence in term.args().get(..sequences)? {
            self.rule_at("sequence", &[("n", &Op::Len.of([sequence.clone()]))]);
        }
        Some(())
    }

    fn closure(&mut self, membership: &Term) -> Option<()> {
        let [element, set] = membership.args() else { return None };
        self.contradict(membership);
        let name = match (element.op()?, set.is(Op::Nat)) {
            (Op::Tuple, _) => {
                self.repeat("tuple_more_in", element.args().len());
                "tuple_empty_in"
            }
            (Op::Concat, _) => "concat_in",
            (Op::Append, _) => "append_in",
            (Op::Tail, _) => "tail_in",
            (Op::Head, _) => "head_in",
            (Op::Plus, true) => "sum_in_nat",
            (Op::Times, true) => "product_in_nat",
            (Op::Plus, false) => "sum_in_int",
            (Op::Times, false) => "product_in_int",
            (Op::Minus, _) => "difference_in_int",
            (Op::Negate, _) => "negation_in_int",
            _ => return None,
        };
        self.rule(name);
        Some(())
    }
}

fn keys(whole: &Term) -> Vec<Term> {
    match whole.is(Op::Tuple) {
        true => (1..=whole.args().len()).map(Term::int).collect(),
        false => whole.args().iter().step_by(2).cloned().collect(),
    }
}
