//! A replayed proof in ordinary terms, for export to another checker. No verdict rests on it.

use rustc_hash::FxHashMap;
use tlapm_logic::{Binder, Head, Leaf, Level, Op, Symbol, Term};

use crate::{Branch, Id, Kind, Literal, Rejected, Replayed, Rule, Step, Terms};

#[derive(Clone, Debug)]
pub struct Explanation {
    /// Each new symbol, with the quantified formula whose example or counterexample it is. That
    /// formula mentions only earlier ones.
    pub witnesses: Vec<(Symbol, Term)>,
    /// The last has the empty clause.
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug)]
pub struct Line {
    /// One at least of these formulas is true (`true`) or not true (`false`). A formula's
    /// leading negations are counted into its sign.
    pub clause: Vec<(bool, Term)>,
    pub justification: Justification,
}

#[derive(Clone, Debug)]
pub enum Justification {
    /// See [`Rule`] for the meaning of the index and the terms.
    Rule { rule: Rule, index: usize, terms: Vec<Term> },
    /// Deny the clause. Each of these earlier lines then has all its literals denied but the one
    /// given, which therefore holds; the last has all denied.
    Branch(Vec<(usize, Option<(bool, Term)>)>),
}

/// Replays `trace` and returns what each of its steps says.
pub fn explain(leaf: &Leaf, trace: &[u8]) -> Result<Explanation, Rejected> {
    let Replayed { mut terms, steps, clauses } = Replayed::new(leaf, trace)?;
    let (exported, witnesses) = export(&terms).ok_or(Rejected::Malformed)?;
    let term = |term: &Id| exported[term.index()].clone();
    let signed = |literal: Literal| (literal.is_positive(), term(&literal.atom()));
    let (mut lines, mut branch) = (Vec::new(), Branch::default());
    for (step, clause) in steps.iter().zip(&clauses) {
        let justification = match step {
            Step::Infer(inference) => Justification::Rule {
                rule: inference.rule,
                index: inference.index as usize,
                terms: inference.terms.iter().map(term).collect(),
            },
            Step::Close { using, .. } => {
                branch.close(clause, using, &clauses, &mut terms).ok_or(Rejected::TooLarge)?;
                let history = branch.history.iter();
                let used = history.map(|&(line, added)| (line as usize, added.map(signed)));
                Justification::Branch(used.collect())
            }
        };
        lines.push(Line { clause: clause.iter().copied().map(signed).collect(), justification });
    }
    Ok(Explanation { witnesses, lines })
}

type Witnesses = Vec<(Symbol, Term)>;

fn export(terms: &Terms) -> Option<(Vec<Term>, Witnesses)> {
    let (mut exported, mut witnesses): (Vec<Term>, Witnesses) = Default::default();
    let mut symbols: FxHashMap<Id, Symbol> = FxHashMap::default();
    for term in (0..terms.count() as u32).map(Id) {
        let args: Vec<Term> =
            terms.args(term).iter().map(|a| exported[a.index()].clone()).collect();
        let head = match terms.kind(term) {
            Kind::Op(op) => Head::Op(op),
            Kind::Symbol(place) => Head::Symbol(terms.symbols.get(place)?.clone()),
            Kind::Bound(index) => Head::Bound { index, level: Level::Constant },
            Kind::Lambda(arity) => Head::Lambda(Binder { arity, ..Binder::rigid("x") }),
            Kind::Int(_) => Head::Int(terms.as_int(term)?.clone().into()),
            Kind::Str(_) => Head::Str(terms.as_str(term)?.clone()),
            Kind::Witness(formula) => {
                let symbol = symbols.entry(formula).or_insert_with(|| {
                    let name = format!("w{}", witnesses.len());
                    let symbol = Symbol::fresh(&name, args.len(), Level::Constant);
                    witnesses.push((symbol.clone(), exported[formula.index()].clone()));
                    symbol
                });
                Head::Symbol(symbol.clone())
            }
            Kind::IsFunction => {
                exported.push(is_function(args.first()?));
                continue;
            }
        };
        exported.push(Term::new(head, args));
    }
    Some((exported, witnesses))
}

fn is_function(term: &Term) -> Term {
    let value = Term::lambda(Binder::rigid("x"), Op::Apply.of([term.shifted(1), Term::bound(0)]));
    Op::Eq.of([term.clone(), Op::Function.of([Op::Domain.of([term.clone()]), value])])
}
