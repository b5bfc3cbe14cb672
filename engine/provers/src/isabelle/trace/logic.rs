//! The counterparts of the kernel's rules for logic with equality.

use tlapm_kernel::Rule;
use tlapm_logic::{Binder, Op, Term};

use super::Steps;
use crate::isabelle::congruence;
use crate::isabelle::lemma::fact_name;

impl Steps<'_> {
    pub(super) fn inference(&mut self, rule: Rule, index: usize, terms: &[Term]) -> Option<()> {
        match (rule, terms) {
            (Rule::Fact, _) => self.rule(&format!("clash [OF {}]", fact_name(index))),
            (Rule::Goal, _) => self.rule("clash [OF negated_goal]"),
            (Rule::Holds, [formula]) => self.refute(formula, index)?,
            (Rule::Fails, [formula]) => self.establish(formula, index)?,
            (Rule::Instance, [formula, value]) => self.instance(formula, value)?,
            (Rule::Witness, [formula]) => self.witness(formula, index)?,
            (Rule::Chain, [conclusion, links @ ..]) => self.chain(conclusion, links)?,
            (Rule::Congruence, [conclusion, links @ ..]) => self.congruence(conclusion, links)?,
            (Rule::Transport, [equation]) => {
                let (left, right) = sides(equation)?;
                let name = if index == 0 { "transport" } else { "transport_back" };
                self.rule_at(name, &[("a", left), ("b", right)]);
            }
            (Rule::Truth, _) => self.conclude_by("eqTrueI")?,
            (Rule::Falsity, _) => self.conclude_by("falsity")?,
            (Rule::Pointwise, [left, right]) => self.pointwise(left, right)?,
            _ => self.theory_inference(rule, index, terms)?,
        }
        Some(())
    }

    pub(super) fn conclude_by(&mut self, name: &str) -> Option<()> {
        self.contradict(&self.conclusion()?);
        self.rule(name);
        Some(())
    }

    /// The formula is assumed, and its consequence number `index` is denied.
    fn refute(&mut self, formula: &Term, index: usize) -> Option<()> {
        let count = formula.args().len();
        self.contradict(formula);
        match (formula.op()?, index) {
            (Op::False, _) => {}
            (Op::And, _) => self.select("not_and_rest", "not_and_first", index, count),
            (Op::Or, _) => self.repeat("not_or", (count - 1).max(1)),
            (Op::Implies, _) => self.rule("not_implies"),
            (Op::Equiv, 0) => self.rule("not_equiv_first"),
            (Op::Equiv, _) => self.rule("not_equiv_second"),
            (Op::If, 0) => self.rule("not_if_then"),
            (Op::If, _) => self.rule("not_if_else"),
            _ => return None,
        }
        Some(())
    }

    /// The formula is denied, and so is consequence number `index` of that.
    fn establish(&mut self, formula: &Term, index: usize) -> Option<()> {
        let count = formula.args().len();
        self.contradict(formula);
        match (formula.op()?, index) {
            (Op::True, _) => {}
            (Op::And, _) => self.repeat("conjI", (count - 1).max(1)),
            (Op::Or, _) => self.select("disjI2", "disjI1", index, count),
            (Op::Implies, 0) => self.rule("implies_vacuous"),
            (Op::Implies, _) => self.rule("implies_true"),
            (Op::Equiv, 0) => self.rule("equiv_both"),
            (Op::Equiv, _) => self.rule("equiv_neither"),
            (Op::If, 0) => self.rule("if_then"),
            (Op::If, _) => self.rule("if_else"),
            _ => return None,
        }
        Some(())
    }

    /// Walks to one member of a list that nests to the right. On the last, `take` is not reached.
    fn select(&mut self, skip: &str, take: &str, index: usize, count: usize) {
        self.repeat(skip, index);
        self.repeat(take, usize::from(index + 1 < count || count == 1));
    }

    fn instance(&mut self, formula: &Term, value: &Term) -> Option<()> {
        let (name, variable) = match formula.op()? {
            Op::Forall | Op::Schema => ("not_all", "t"),
            Op::ForallIn => ("not_all_in", "u"),
            Op::Exists => ("some", "t"),
            _ => ("some_in", "u"),
        };
        self.contradict(formula);
        self.rule_at(name, &[(variable, value)]);
        Some(())
    }

    fn witness(&mut self, formula: &Term, index: usize) -> Option<()> {
        let place = self.witnesses.iter().position(|(_, witnessed)| witnessed == formula)?;
        let name = match formula.op()? {
            Op::Exists => "example",
            Op::ExistsIn => "example_in",
            Op::ForallIn => "counterexample_in",
            _ => "counterexample",
        };
        self.rule(&format!("{name}{} [OF w{place}]", if index == 1 { "_set" } else { "" }));
        Some(())
    }

    fn chain(&mut self, conclusion: &Term, links: &[Term]) -> Option<()> {
        self.contradict(conclusion);
        links.iter().try_fold(sides(conclusion)?.0, |at, link| {
            let (left, right) = sides(link)?;
            let (name, next) = if left == at { ("link", right) } else { ("link_back", left) };
            self.rule_at(name, &[("b", next)]);
            Some(next)
        })?;
        Some(())
    }

    fn congruence(&mut self, conclusion: &Term, links: &[Term]) -> Option<()> {
        let (start, end) = sides(conclusion)?;
        let given: Vec<(&Term, &Term)> = links.iter().map(sides).collect::<Option<_>>()?;
        self.contradict(conclusion);
        self.rules.extend(congruence::rules(self.writer, start, end, &given));
        Some(())
    }

    fn pointwise(&mut self, left: &Term, right: &Term) -> Option<()> {
        if left.is(Op::Choose) {
            return self.conclude_by("same_choice");
        }
        self.contradict(&self.conclusion()?);
        let mut args = left.args().to_vec();
        for (place, to) in right.args().iter().enumerate() {
            let from = args[place].clone();
            let arity = u8::try_from(from.strip_lambdas().0.len()).ok()?;
            let binder = Binder { arity, ..Binder::rigid("x") };
            args[place] = Term::variable(&binder, 0);
            let context = Term::lambda(binder, Term::new(left.head().clone(), &args[..]));
            match arity {
                _ if from == *to => {}
                0 => self.rule_at("replace", &[("P", &context), ("a", &from), ("b", to)]),
                _ => {
                    let values = [("P", &context), ("f", &from), ("g", to)];
                    self.rule_at(&format!("replace_{arity}"), &values);
                }
            }
            args[place] = to.clone();
        }
        Some(())
    }
}

pub(super) fn sides(equation: &Term) -> Option<(&Term, &Term)> {
    match (equation.op()?, equation.args()) {
        (Op::Eq, [left, right]) => Some((left, right)),
        _ => None,
    }
}
