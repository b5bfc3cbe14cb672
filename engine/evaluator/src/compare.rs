//! Equality and membership, in three-valued logic.

use std::collections::BTreeMap;

use crate::evaluate::Run;
use crate::{Described, Value};

pub(crate) fn not(truth: Option<bool>) -> Option<bool> {
    truth.map(|holds| !holds)
}

pub(crate) fn all(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(true);
    for truth in truths {
        match truth {
            Some(false) => return Some(false),
            None => result = None,
            Some(true) => {}
        }
    }
    result
}

pub(crate) fn any(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    not(all(truths.into_iter().map(not)))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Bool,
    Number,
    Str,
    Set,
    Function,
}

impl Run<'_> {
    /// Whether the value is of this kind. Only a completion tells kinds apart, and even there a
    /// string may be a sequence of characters.
    pub(crate) fn is_of_kind(&self, value: &Value, kind: Kind) -> Option<bool> {
        if let Value::Atom(_) = value {
            return Some(false);
        }
        match (kind_of(value)?, kind) {
            (own, _) if own == kind => Some(true),
            (Kind::Str, Kind::Function) | (Kind::Function, Kind::Str) => None,
            _ => self.options.completion.as_ref().map(|_| false),
        }
    }

    pub(crate) fn equal(&self, left: &Value, right: &Value) -> Option<bool> {
        use Value::*;
        match (left, right) {
            (Unknown, _) | (_, Unknown) => None,
            (Atom(_), _)
            | (_, Atom(_))
            | (Bool(_), Bool(_))
            | (Int(_), Int(_))
            | (Str(_), Str(_)) => Some(left == right),
            (Set(_) | Described(_), Set(_) | Described(_)) => {
                all([self.is_subset(left, right), self.is_subset(right, left)])
            }
            (Function(first), Function(second)) => all([
                self.equal(&keys(first), &keys(second)),
                all(first.iter().map(|(key, value)| self.equal(value, second.get(key)?))),
            ]),
            _ => self.is_of_kind(left, kind_of(right)?),
        }
    }

    pub(crate) fn is_subset(&self, small: &Value, large: &Value) -> Option<bool> {
        if small == large && is_certain_set(small) {
            return Some(true);
        }
        self.for_all(self.members(small)?, |member| self.is_member(member, large))
    }

    pub(crate) fn is_member(&self, value: &Value, set: &Value) -> Option<bool> {
        match set {
            Value::Set(members) if members.contains(value) => Some(true),
            Value::Set(members) => any(members.iter().map(|member| self.equal(value, member))),
            Value::Described(set) => self.fits(value, set),
            _ => None,
        }
    }

    fn fits(&self, value: &Value, set: &Described) -> Option<bool> {
        use Described::*;
        match (set, value) {
            (Nat, Value::Int(number)) => Some(*number >= 0),
            (Range(low, high), Value::Int(number)) => Some(low <= number && number <= high),
            (Nat | Int | Real | Range(..), _) => self.is_of_kind(value, Kind::Number),
            (Strings, _) => self.is_of_kind(value, Kind::Str),
            (Subsets(base), _) => self.is_subset(value, base),
            (Union(a, b), _) => any([self.is_member(value, a), self.is_member(value, b)]),
            (Intersection(a, b), _) => all([self.is_member(value, a), self.is_member(value, b)]),
            (Difference(a, b), _) => all([self.is_member(value, a), not(self.is_member(value, b))]),
            (Sequences(range), Value::Function(pairs)) => {
                all([self.is_sequence(value), self.maps_into(pairs, range)])
            }
            (Functions(domain, range), Value::Function(pairs)) => {
                all([self.equal(&keys(pairs), domain), self.maps_into(pairs, range)])
            }
            (Product(sets), Value::Function(pairs)) => all([
                self.equal(&keys(pairs), &keys(sets)),
                all(sets.iter().map(|(key, set)| self.is_member(pairs.get(key)?, set))),
            ]),
            (Sequences(_) | Functions(..) | Product(_), _) => {
                self.is_of_kind(value, Kind::Function)
            }
        }
    }

    fn maps_into(&self, pairs: &BTreeMap<Value, Value>, range: &Value) -> Option<bool> {
        all(pairs.values().map(|value| self.is_member(value, range)))
    }

    pub(crate) fn is_sequence(&self, value: &Value) -> Option<bool> {
        match value {
            Value::Function(_) if value.as_sequence().is_some() => Some(true),
            Value::Function(pairs) => {
                let interval = |length| Value::set((1..=length).map(Value::Int));
                any((0..=pairs.len() as i128).map(|n| self.equal(&keys(pairs), &interval(n))))
            }
            _ => self.is_of_kind(value, Kind::Function),
        }
    }
}

pub(crate) fn keys(pairs: &BTreeMap<Value, Value>) -> Value {
    Value::set(pairs.keys().cloned())
}

/// Whether it is a set whose description determines it.
pub(crate) fn is_certain_set(value: &Value) -> bool {
    // A description is built from such sets only.
    matches!(value, Value::Set(_) | Value::Described(_))
}

fn kind_of(value: &Value) -> Option<Kind> {
    match value {
        Value::Unknown | Value::Atom(_) => None,
        Value::Bool(_) => Some(Kind::Bool),
        Value::Int(_) => Some(Kind::Number),
        Value::Str(_) => Some(Kind::Str),
        Value::Set(_) | Value::Described(_) => Some(Kind::Set),
        Value::Function(_) => Some(Kind::Function),
    }
}
