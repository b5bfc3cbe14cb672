//! Evaluates finite TLA+ expressions, as an oracle for tests. It is no part of the product, and
//! shares nothing with the provers but the terms.
//!
//! What TLA+ leaves unspecified is [`Value::Unknown`], and so is what would take too long. A
//! result that is known holds in every model. Two options trade that for more results:
//! a [`Completion`] picks one model, and [`StandIns`] may be declared exhaustive.

mod arithmetic;
mod binders;
mod compare;
mod evaluate;
mod functions;
mod sets;
mod value;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use tlapm_logic::{Symbol, Term};

use self::evaluate::{Env, Run};
pub use self::value::{Described, Value};

/// An interpretation of the free symbols, and how to evaluate under it.
#[derive(Clone)]
pub struct Evaluator {
    meanings: FxHashMap<Symbol, Meaning>,
    pub stand_ins: StandIns,
    pub completion: Option<Completion>,
    /// How many subterms one call may evaluate.
    pub fuel: u64,
}

type Native = dyn Fn(&[Value]) -> Value;

#[derive(Clone)]
enum Meaning {
    Native(Rc<Native>),
    Term(Term),
}

/// What a bound variable ranges over where its range is infinite. Membership stays exact.
#[derive(Clone, Debug, Default)]
pub struct StandIns {
    /// For `\A x`, `\E x` and `CHOOSE x`.
    pub values: Vec<Value>,
    /// For `Int`; those that are not negative for `Nat`.
    pub integers: Vec<i128>,
    /// The longest member of `Seq(S)`.
    pub sequence_length: usize,
    /// For a schema: closed operators, of which those with the right arity are tried.
    pub operators: Vec<Term>,
    /// If not set, stand-ins are only tried as witnesses and counterexamples, and a known result
    /// is still certain. If set, they count as the whole range, so that a theorem can come out
    /// `TRUE`; it can also come out `FALSE` for want of a witness.
    pub exhaustive: bool,
}

/// One of the models that TLA+ permits. A theorem is true in it, so a claim that is `FALSE` in it
/// must not be proved. Booleans, numbers, sets and functions all differ there.
#[derive(Clone, Debug)]
pub struct Completion {
    /// The value of whatever is unspecified, such as `1 + {}` and `<<>>[1]`.
    pub unspecified: Value,
    /// Whether `CHOOSE` and `CASE` take the greatest candidate, or else the least.
    pub chooses_greatest: bool,
}

impl Default for Evaluator {
    fn default() -> Evaluator {
        Evaluator {
            meanings: FxHashMap::default(),
            stand_ins: StandIns::default(),
            completion: None,
            fuel: 1_000_000,
        }
    }
}

impl Evaluator {
    pub fn assign(&mut self, symbol: &Symbol, value: Value) {
        self.define_native(symbol, move |_| value.clone());
    }

    /// Gives a meaning to an operator whose arguments are values. `meaning` never sees
    /// [`Value::Unknown`] as an argument, and must give equal results for equal values.
    pub fn define_native(
        &mut self,
        symbol: &Symbol,
        meaning: impl Fn(&[Value]) -> Value + 'static,
    ) {
        self.meanings.insert(symbol.clone(), Meaning::Native(Rc::new(meaning)));
    }

    /// Lets the symbol stand for a closed term with one lambda for each parameter. The term may
    /// mention the symbol.
    pub fn define(&mut self, symbol: &Symbol, operator: Term) {
        self.meanings.insert(symbol.clone(), Meaning::Term(operator));
    }

    /// The value of a closed term such as a first-order leaf has: definitions expanded or given
    /// a meaning here, and no modal operators.
    pub fn value(&self, term: &Term) -> Value {
        Run::new(self).value(term, &Env::default())
    }

    /// Whether the term equals `TRUE`, if that is known.
    pub fn truth(&self, formula: &Term) -> Option<bool> {
        Run::new(self).truth(formula, &Env::default())
    }
}
