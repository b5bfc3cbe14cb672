//! What a formula of the source means in Isabelle/TLA+.
//!
//! Every definition is expanded, whether or not a proof uses it. So the result depends on no
//! proof rule, and two readings of one formula by different leaves come out the same.

use tlapm_analysis::{Bodies, Workspace};
use tlapm_logic::{Expander, Head, Modal, Op, Origin, Sugar, Symbol, Term, first_order};

/// The formula in first-order terms, or why there is none.
pub(super) fn embed(db: &Workspace, formula: &Term) -> Result<Term, String> {
    let expanded = Expander::new(&Bodies(db), &|_| true).expand(formula);
    expanded.and_then(|it| first_order(&it).limited()).map_err(|refusal| refusal.to_string())
}

/// The operator of the source that a symbol of a leaf stands for.
pub(super) fn source_of(symbol: &Symbol) -> Term {
    match symbol.origin() {
        Origin::Primed(base) => {
            let operator = source_of(base);
            let (binders, body) = operator.strip_lambdas();
            Term::lambdas(&binders, Modal::Prime.of([body.clone()]))
        }
        Origin::Coalesced(operator) => operator.replace_symbols(&|inner| Some(source_of(inner))),
        _ => symbol.as_operator(),
    }
}

/// One item between `ASSUME` and `PROVE`.
pub(super) enum Item {
    /// With its `x \in S`, if it has one.
    New(Symbol, Option<Term>),
    Assumption(Term),
}

/// The items and the conclusion of a sequent, given a symbol for each name that it declares.
pub(super) fn open(sequent: &Term, symbols: &[Symbol]) -> Result<(Vec<Item>, Term), String> {
    let (mut items, mut rest, mut symbols) = (Vec::new(), sequent.clone(), symbols.iter());
    loop {
        rest = match (rest.head(), rest.args()) {
            (Head::Sugar(sugar), [.., inner]) if sugar.is_transparent() => inner.clone(),
            (Head::Sugar(Sugar::Assume), [assumption, inner]) => {
                items.push(Item::Assumption(assumption.clone()));
                inner.clone()
            }
            (Head::Sugar(Sugar::New | Sugar::NewIn), [set @ .., lambda]) => {
                let fits = |symbol: &&Symbol| {
                    lambda.as_lambda().is_some_and(|(binder, _)| {
                        symbol.arity() == usize::from(binder.arity)
                            && symbol.level() == binder.level
                    })
                };
                let symbol = symbols.next().filter(fits).ok_or("a declared name has no symbol")?;
                let value = symbol.as_operator();
                let bound = set.first().map(|set| Op::In.of([value.clone(), set.clone()]));
                items.push(Item::New(symbol.clone(), bound));
                lambda.apply(&[value])
            }
            _ => return Ok((items, rest)),
        };
    }
}
