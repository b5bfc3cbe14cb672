//! Isar from the tableau kernel's traces.
//!
//! Each line of a trace is a clause, stated here as "its denied literals imply `FALSE`". Its proof
//! names each rule of `TLAPM_Rules` to apply, so Isabelle does not search.

mod logic;
mod theory;

use rustc_hash::FxHashSet;
use tlapm_kernel::{Explanation, Justification, Line};
use tlapm_logic::{Leaf, Op, Symbol, Term};

use super::lemma::{is_expressible, leaf_names};
use super::writer::Writer;

/// A proof of [`Lemma::of_leaf`](super::Lemma::of_leaf), if the trace proves the leaf.
pub fn isar_of_trace(leaf: &Leaf, trace: &[u8]) -> Option<String> {
    let explanation = is_expressible(leaf).then(|| tlapm_kernel::explain(leaf, trace).ok())??;
    let Explanation { witnesses, lines } = &explanation;
    let mut writer = Writer::new(leaf_names(leaf));
    writer.open("(rule by_contradiction)");
    let denial = writer.quoted(&leaf.goal().negated());
    writer.line(format!("assume negated_goal: {denial}"));
    for (place, (symbol, formula)) in witnesses.iter().enumerate() {
        obtain(&mut writer, place, symbol, formula)?;
    }
    for (number, line) in lines.iter().enumerate() {
        let mut steps = Steps { writer: &mut writer, witnesses, line, rules: Vec::new() };
        steps.justify()?;
        let rules = steps.rules.join(" ");
        let statement = statement(&mut writer, line);
        writer.line(format!("have l{number}: \"{statement}\" by (steps {rules})"));
    }
    writer.line(format!("show FALSE by (fact l{})", lines.len().checked_sub(1)?));
    writer.close();
    Some(writer.finish())
}

/// Declares an example for an existential formula, or a counterexample to a universal one.
fn obtain(writer: &mut Writer, place: usize, symbol: &Symbol, formula: &Term) -> Option<()> {
    let (lambda, set) = formula.args().split_last()?;
    let (binder, body) = lambda.as_lambda()?;
    let is_example = formula.is(Op::Exists) || formula.is(Op::ExistsIn);
    let wanted = if is_example { body.clone() } else { body.negated() };
    let membership = set.iter().map(|set| Op::In.of([Term::bound(0), set.clone()]));
    let wanted = Term::all(membership.chain([wanted]).collect());
    let wanted = writer.unquoted(&Term::lambda(binder.clone(), wanted));
    let declaration = writer.declare(symbol);
    let (name, _) = declaration.split_once(' ')?;
    let property = format!("w{place}: \"picks({wanted}, {name})\"");
    writer.line(format!("obtain {declaration} where {property} by (rule pick)"));
    Some(())
}

fn statement(writer: &mut Writer, line: &Line) -> String {
    let mut seen = FxHashSet::default();
    let denials = line.clause.iter().filter(|literal| seen.insert(*literal)).map(|(sign, atom)| {
        let atom = writer.unquoted(atom);
        format!("{}{atom} ==> ", if *sign { "~ " } else { "" })
    });
    denials.chain(["FALSE".to_owned()]).collect()
}

/// The rules that prove one line.
struct Steps<'a> {
    writer: &'a mut Writer,
    witnesses: &'a [(Symbol, Term)],
    line: &'a Line,
    rules: Vec<String>,
}

impl Steps<'_> {
    fn justify(&mut self) -> Option<()> {
        match &self.line.justification {
            Justification::Rule { rule, index, terms } => self.inference(*rule, *index, terms)?,
            Justification::Branch(propagations) => {
                for (earlier, yielded) in propagations {
                    self.rule(&format!("l{earlier}"));
                    match yielded {
                        Some((true, _)) => self.rule("by_refutation"),
                        Some((false, _)) => self.rule("by_contradiction"),
                        None => {}
                    }
                }
            }
        }
        Some(())
    }

    fn rule(&mut self, name: &str) {
        self.rules.push(name.to_owned());
    }

    fn repeat(&mut self, name: &str, count: usize) {
        (0..count).for_each(|_| self.rule(name));
    }

    fn rule_at(&mut self, name: &str, values: &[(&str, &Term)]) {
        self.rules.push(self.writer.rule_at(name, values));
    }

    /// Makes the goal this formula, which the line denies, or its negation if the line asserts it.
    fn contradict(&mut self, formula: &Term) {
        self.rule_at("clash", &[("A", formula)]);
    }

    /// The formula of the line's last literal, which is what most rules conclude.
    fn conclusion(&self) -> Option<Term> {
        let (sign, atom) = self.line.clause.last()?;
        Some(if *sign { atom.clone() } else { atom.negated() })
    }
}
