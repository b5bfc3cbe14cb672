//! Values. Rust's `==` and `<` on them compare representations, and are not TLA+'s.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::rc::Rc;

use tlapm_logic::{Binder, Name, Op, Term};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    /// Any value at all. Two of them need not be equal.
    Unknown,
    Bool(bool),
    Int(i128),
    Str(Name),
    /// A value that differs from all others, for interpreting a constant.
    Atom(u32),
    /// Its members are [plain](Value::is_plain). Those of different kinds may yet be equal.
    Set(Rc<BTreeSet<Value>>),
    /// Also a tuple or a record. Its keys are plain.
    Function(Rc<BTreeMap<Value, Value>>),
    Described(Rc<Described>),
}

/// A set that is infinite, or too large to list.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Described {
    Nat,
    Int,
    Real,
    Strings,
    Range(i128, i128),
    Sequences(Value),
    Subsets(Value),
    Functions(Value, Value),
    /// The functions that map each of these keys into its set: a product or a set of records.
    Product(BTreeMap<Value, Value>),
    Union(Value, Value),
    Intersection(Value, Value),
    Difference(Value, Value),
}

impl Value {
    pub fn string(text: &str) -> Value {
        Value::Str(text.into())
    }

    pub fn set(members: impl IntoIterator<Item = Value>) -> Value {
        let members: BTreeSet<Value> = members.into_iter().collect();
        if members.iter().all(Value::is_plain) {
            Value::Set(members.into())
        } else {
            Value::Unknown
        }
    }

    pub fn function(pairs: impl IntoIterator<Item = (Value, Value)>) -> Value {
        let pairs: BTreeMap<Value, Value> = pairs.into_iter().collect();
        if pairs.keys().all(Value::is_plain) {
            Value::Function(pairs.into())
        } else {
            Value::Unknown
        }
    }

    pub fn tuple(items: impl IntoIterator<Item = Value>) -> Value {
        Value::function((1..).map(Value::Int).zip(items))
    }

    /// Whether it is known and listed in full.
    pub fn is_plain(&self) -> bool {
        match self {
            Value::Unknown | Value::Described(_) => false,
            Value::Function(pairs) => pairs.values().all(Value::is_plain),
            _ => true,
        }
    }

    /// The items of a function whose domain is `1..n`.
    pub fn as_sequence(&self) -> Option<Vec<Value>> {
        let Value::Function(pairs) = self else { return None };
        let is_sequence = pairs.keys().zip(1..).all(|(key, index)| *key == Value::Int(index));
        is_sequence.then(|| pairs.values().cloned().collect())
    }

    /// An expression for a plain value without atoms.
    pub fn to_term(&self) -> Option<Term> {
        fn terms<'a>(values: impl Iterator<Item = &'a Value>) -> Option<Vec<Term>> {
            values.map(Value::to_term).collect()
        }
        Some(match self {
            Value::Unknown | Value::Atom(_) | Value::Described(_) => return None,
            Value::Bool(value) => Term::boolean(*value),
            Value::Int(value) if *value < 0 => Op::Negate.of([Term::int(value.unsigned_abs())]),
            Value::Int(value) => Term::int(*value),
            Value::Str(text) => Term::string(text.clone()),
            Value::Set(members) => Op::SetEnum.of(terms(members.iter())?),
            Value::Function(pairs) if self.as_sequence().is_some() => {
                Op::Tuple.of(terms(pairs.values())?)
            }
            Value::Function(pairs) if pairs.keys().all(|key| matches!(key, Value::Str(_))) => {
                Op::Record.of(terms(pairs.iter().flat_map(|(key, value)| [key, value]))?)
            }
            Value::Function(pairs) => {
                let (keys, values) = (terms(pairs.keys())?, terms(pairs.values())?);
                let mut arms = keys.iter().cloned().zip(values);
                let (_, last) = arms.next_back()?;
                let body = arms.rfold(last, |rest, (key, value)| {
                    Op::If.of([Op::Eq.of([Term::bound(0), key]), value, rest])
                });
                Op::Function.of([Op::SetEnum.of(keys), Term::lambda(Binder::rigid("key"), body)])
            }
        })
    }
}

impl From<Option<bool>> for Value {
    fn from(truth: Option<bool>) -> Value {
        truth.map_or(Value::Unknown, Value::Bool)
    }
}

impl From<Described> for Value {
    fn from(set: Described) -> Value {
        Value::Described(set.into())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_term() {
            Some(term) => term.fmt(f),
            None => write!(f, "{self:?}"),
        }
    }
}
