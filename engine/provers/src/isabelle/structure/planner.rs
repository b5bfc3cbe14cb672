//! Writes the Isar proof of a structure lemma, following the goal and the facts in force.

use rustc_hash::{FxHashMap, FxHashSet};
use tlapm_logic::{Leaf, Op, Symbol, Term};

use super::{Misfit, Move, PREFIX, instance, tuples};
use crate::isabelle::lemma::{self, fact_name};
use crate::isabelle::writer::Writer;
use crate::isabelle::{congruence, notation};

fn instantiated(formula: &Term, leaf: &Leaf, values: &[Term]) -> Term {
    let symbols = leaf.symbols();
    let value = |symbol: &Symbol| values.get(symbols.iter().position(|s| s == symbol)?).cloned();
    formula.replace_symbols(&value)
}

/// The negations that might be wanted as facts. Assuming every negated goal would be wasteful.
fn negations_used(moves: &[Move], negations: &mut FxHashSet<Term>) {
    for step in moves {
        match step {
            Move::Have { proof, .. } | Move::Suffices { proof, .. } => {
                negations_used(proof, negations);
            }
            Move::Leaf { leaf, values } => {
                let negated = leaf.facts().iter().filter(|fact| fact.is(Op::Not));
                negations.extend(negated.map(|fact| instantiated(fact, leaf, values)));
            }
            _ => {}
        }
    }
}

pub(super) struct Planner<'a> {
    pub(super) writer: Writer,
    /// The name of each fact in force, with the number of blocks that were open when it came.
    facts: FxHashMap<Term, (String, usize)>,
    available: &'a [Term],
    /// The positions of the available facts that are used.
    pub(super) given: Vec<usize>,
    pub(super) leaves: Vec<Leaf>,
    negations: FxHashSet<Term>,
}

impl<'a> Planner<'a> {
    pub(super) fn new(available: &'a [Term], moves: &[Move]) -> Planner<'a> {
        let (facts, given, leaves, mut negations) = Default::default();
        negations_used(moves, &mut negations);
        let writer = Writer::naming_on_sight(PREFIX);
        Planner { writer, facts, available, given, leaves, negations }
    }

    /// The proof of a goal that has just been stated.
    pub(super) fn block(&mut self, goal: &Term, moves: &[Move]) -> Result<(), Misfit> {
        let depth = self.writer.depth();
        self.writer.open("-");
        self.show(goal.clone(), moves)?;
        while self.writer.depth() > depth {
            self.writer.close();
        }
        self.facts.retain(|_, (_, blocks)| *blocks <= depth);
        Ok(())
    }

    fn show(&mut self, mut goal: Term, moves: &[Move]) -> Result<(), Misfit> {
        for (place, step) in moves.iter().enumerate() {
            self.offer_negation(&goal)?;
            match step {
                Move::Have { claim, proof } => self.have(claim, proof)?,
                Move::Suffices { claim, proof } => {
                    self.have(claim, &moves[place + 1..])?;
                    return self.show(goal, proof);
                }
                Move::Fix(symbol) => goal = self.fix(&goal, symbol)?,
                Move::Assume => goal = self.assume(&goal)?,
                Move::Obtain { fact, symbols } => {
                    symbols
                        .iter()
                        .try_fold(fact.clone(), |fact, symbol| self.obtain(&fact, symbol))?;
                }
                Move::Witness { value, is_bounded } => {
                    goal = self.witness(&goal, value, *is_bounded)?
                }
                Move::Leaf { leaf, values } => return self.leaf(&goal, leaf, values),
            }
        }
        Err(Misfit::Goal(goal))
    }

    fn quoted(&mut self, term: &Term) -> Result<String, Misfit> {
        let fits = self.writer.knows(term) || notation::is_expressible(term);
        fits.then(|| self.writer.quoted(term)).ok_or(Misfit::TooLarge)
    }

    /// The name for a fact that the next command establishes.
    fn new_fact(&mut self, formula: &Term) -> String {
        let name = self.writer.fresh_name("f");
        self.remember(formula, &name);
        name
    }

    fn remember(&mut self, formula: &Term, name: &str) {
        self.facts.entry(formula.clone()).or_insert((name.to_owned(), self.writer.depth()));
    }

    /// The name of a formula that is a fact, or follows from facts in a way that the rules of the
    /// proof language take for granted.
    fn fact(&mut self, formula: &Term) -> Result<String, Misfit> {
        if let Some((name, _)) = self.facts.get(formula) {
            return Ok(name.clone());
        }
        if formula.is(Op::True) {
            return Ok("trueI".to_owned());
        }
        if let Some(position) = self.available.iter().position(|given| given == formula) {
            return self.take_given(position);
        }
        let known: Vec<Term> = self.facts.keys().chain(self.available).cloned().collect();
        if let Some([inclusion, membership]) = through_subset(formula, &known) {
            let premises = vec![self.fact(inclusion)?, self.fact(membership)?];
            return Ok(instance("in_superset", Vec::new(), premises));
        }
        let similar = known.iter().find(|known| tuples::differences(formula, known).is_some());
        let similar = similar.ok_or_else(|| Misfit::Fact(formula.clone()))?;
        let premises = vec![self.equation(formula, similar)?, self.fact(similar)?];
        Ok(instance("from_equal", Vec::new(), premises))
    }

    fn take_given(&mut self, position: usize) -> Result<String, Misfit> {
        let (formula, name) = (&self.available[position], fact_name(self.given.len()));
        if !notation::is_expressible(formula) {
            return Err(Misfit::TooLarge);
        }
        self.given.push(position);
        self.writer.see(formula);
        self.facts.insert(formula.clone(), (name.clone(), 0));
        Ok(name)
    }

    /// Proves that a leaf's formula equals the source's, which spells out more of `UNCHANGED`.
    fn equation(&mut self, leaf: &Term, source: &Term) -> Result<String, Misfit> {
        let equation = Op::Eq.of([leaf.clone(), source.clone()]);
        let links =
            tuples::differences(leaf, source).ok_or_else(|| Misfit::Goal(source.clone()))?;
        let mut premises = Vec::new();
        for &(left, right) in &links {
            let link = Op::Eq.of([left.clone(), right.clone()]);
            if !self.facts.contains_key(&link) {
                let (text, name) = (self.quoted(&link)?, self.new_fact(&link));
                self.writer.line(format!("have {name}: {text} by (rule boolEqual) auto"));
            }
            premises.push(self.fact(&link)?);
        }
        if !self.facts.contains_key(&equation) {
            let rules = congruence::rules(&mut self.writer, leaf, source, &links).join(" ");
            let (text, name) = (self.quoted(&equation)?, self.new_fact(&equation));
            let premises = premises.join(" ");
            self.writer.line(format!("have {name}: {text} using {premises} by (steps {rules})"));
        }
        self.fact(&equation)
    }

    fn refine(&mut self, goal: &Term, rule: &str) -> Result<(), Misfit> {
        let goal = self.quoted(goal)?;
        self.writer.line(format!("show {goal}"));
        self.writer.open(&format!("(rule {rule})"));
        Ok(())
    }

    fn suppose(&mut self, formula: &Term) -> Result<(), Misfit> {
        let (text, name) = (self.quoted(formula)?, self.new_fact(formula));
        self.writer.line(format!("assume {name}: {text}"));
        Ok(())
    }

    /// The goal without the bullet lists of one item that surround it.
    fn exposed(&mut self, mut goal: &Term) -> Result<Term, Misfit> {
        while let (Some(op @ (Op::And | Op::Or)), [only]) = (goal.op(), goal.args()) {
            self.refine(goal, if op == Op::And { "conjI [OF _ trueI]" } else { "disjI1" })?;
            goal = only;
        }
        Ok(goal.clone())
    }

    fn offer_negation(&mut self, goal: &Term) -> Result<(), Misfit> {
        let negation = goal.negated();
        if self.negations.contains(&negation) && !self.facts.contains_key(&negation) {
            self.refine(goal, "by_negated_goal")?;
            self.suppose(&negation)?;
        }
        Ok(())
    }

    fn have(&mut self, claim: &Term, proof: &[Move]) -> Result<(), Misfit> {
        let (text, name) = (self.quoted(claim)?, self.writer.fresh_name("f"));
        self.writer.line(format!("have {name}: {text}"));
        self.block(claim, proof)?;
        self.remember(claim, &name);
        Ok(())
    }

    fn fix(&mut self, goal: &Term, symbol: &Symbol) -> Result<Term, Misfit> {
        let (goal, value) = (&self.exposed(goal)?, symbol.as_operator());
        let (bound, body) = opened(goal, &[Op::Forall, Op::ForallIn, Op::Schema], &value)?;
        self.refine(goal, if bound.is_some() { "bAllI" } else { "allI" })?;
        let declaration = self.writer.declare(symbol);
        self.writer.line(format!("fix {declaration}"));
        bound.iter().try_for_each(|bound| self.suppose(bound))?;
        Ok(body)
    }

    fn assume(&mut self, goal: &Term) -> Result<Term, Misfit> {
        let goal = &self.exposed(goal)?;
        let (Some(Op::Implies), [assumption, rest]) = (goal.op(), goal.args()) else {
            return Err(Misfit::Goal(goal.clone()));
        };
        self.refine(goal, "impI")?;
        self.suppose(assumption)?;
        Ok(rest.clone())
    }

    fn obtain(&mut self, existential: &Term, symbol: &Symbol) -> Result<Term, Misfit> {
        let (bound, body) =
            opened(existential, &[Op::Exists, Op::ExistsIn], &symbol.as_operator())?;
        let rule = if bound.is_some() { "bExE" } else { "exE" };
        let (fact, declaration) = (self.fact(existential)?, self.writer.declare(symbol));
        let mut properties = Vec::new();
        for property in bound.iter().chain([&body]) {
            // No `let` can mention the symbol yet.
            let text = self.writer.as_it_stands(property);
            properties.push(format!("{}: \"{text}\"", self.new_fact(property)));
        }
        let properties = properties.join(" and ");
        self.writer
            .line(format!("obtain {declaration} where {properties} by (rule {rule} [OF {fact}])"));
        self.after_tuple_bound(body)
    }

    /// `\E <<x, y>> \in S : P` is `\E x, y : <<x, y>> \in S /\ P`.
    fn after_tuple_bound(&mut self, body: Term) -> Result<Term, Misfit> {
        let is_bound = |term: &Term| term.is(Op::In) && term.args()[0].is(Op::Tuple);
        let (Some(Op::And), [bound, rest]) = (body.op(), body.args()) else { return Ok(body) };
        if !is_bound(bound) {
            return Ok(body);
        }
        let both = self.fact(&body)?;
        self.remember(bound, &format!("conjD1 [OF {both}]"));
        self.remember(rest, &format!("conjD2 [OF {both}]"));
        Ok(rest.clone())
    }

    fn witness(&mut self, goal: &Term, value: &Term, is_bounded: bool) -> Result<Term, Misfit> {
        let goal = &self.exposed(goal)?;
        let (rule, body) = match opened(goal, &[Op::Exists, Op::ExistsIn], value)? {
            (None, body) => (format!("some [where t = {}]", self.quoted(value)?), body),
            (Some(bound), body) if is_bounded => {
                (format!("some_in [OF {}]", self.fact(&bound)?), body)
            }
            (Some(bound), body) => (
                format!("some_within [where u = {}]", self.quoted(value)?),
                Op::And.of([bound, body]),
            ),
        };
        self.refine(goal, &rule)?;
        Ok(body)
    }

    fn leaf(&mut self, goal: &Term, leaf: &Leaf, values: &[Term]) -> Result<(), Misfit> {
        if !lemma::is_expressible(leaf) {
            return Err(Misfit::TooLarge);
        }
        let premises = leaf.facts().iter().map(|fact| self.fact(&instantiated(fact, leaf, values)));
        let premises: Vec<String> = premises.collect::<Result<_, _>>()?;
        let names = lemma::leaf_names(leaf);
        let mut assignments = Vec::new();
        for (symbol, value) in leaf.symbols().iter().zip(values) {
            assignments.push(format!("{} = {}", names.symbols[symbol], self.quoted(value)?));
        }
        if !self.leaves.iter().any(|known| known.fingerprint() == leaf.fingerprint()) {
            self.leaves.push(leaf.clone());
        }
        let mut proved = instance(&lemma::leaf_name(leaf), assignments, premises);
        let conclusion = instantiated(leaf.goal(), leaf, values);
        if conclusion != *goal {
            proved =
                instance("to_equal", Vec::new(), vec![self.equation(&conclusion, goal)?, proved]);
        }
        let goal = self.quoted(goal)?;
        self.writer.line(format!("show {goal} by (fact {proved})"));
        Ok(())
    }
}

/// For `x \in T`, known facts `S \subseteq T` and `x \in S`.
fn through_subset<'k>(formula: &Term, known: &'k [Term]) -> Option<[&'k Term; 2]> {
    let (Some(Op::In), [element, set]) = (formula.op(), formula.args()) else { return None };
    let mut inclusions = known.iter().filter(|it| it.is(Op::Subseteq) && it.args()[1] == *set);
    inclusions.find_map(|inclusion| {
        let membership = Op::In.of([element.clone(), inclusion.args()[0].clone()]);
        Some([inclusion, known.iter().find(|it| **it == membership)?])
    })
}

/// The bound on a quantifier's variable, if it has one, and its body, both at this value.
fn opened(formula: &Term, kinds: &[Op], value: &Term) -> Result<(Option<Term>, Term), Misfit> {
    let arity = value.strip_lambdas().0.len();
    match formula.args().split_last() {
        Some((lambda, set))
            if kinds.iter().any(|&kind| formula.is(kind))
                && lambda
                    .as_lambda()
                    .is_some_and(|(binder, _)| usize::from(binder.arity) == arity) =>
        {
            let bound = set.first().map(|set| Op::In.of([value.clone(), set.clone()]));
            Ok((bound, lambda.apply(std::slice::from_ref(value))))
        }
        _ => Err(Misfit::Goal(formula.clone())),
    }
}
