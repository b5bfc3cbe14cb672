//! Building sets, and listing their members.

use std::collections::BTreeMap;

use tlapm_logic::Op;

use crate::compare::{all, is_certain_set, not};
use crate::evaluate::Run;
use crate::{Described, Value};

/// A larger set is described and not listed.
const MAX_LISTED: usize = 5_000;

pub(crate) struct Members {
    pub(crate) values: Vec<Value>,
    /// Whether these count as all of them.
    pub(crate) are_all: bool,
}

impl Run<'_> {
    pub(crate) fn set_operation(&self, op: Op, args: &[Value]) -> Option<Value> {
        let sets = || args.iter().all(is_certain_set).then(|| args.to_vec());
        let set = |position: usize| sets().map(|mut sets| sets.swap_remove(position));
        let described = match op {
            Op::SetEnum => return Some(Value::set(args.iter().cloned())),
            Op::Booleans => return Some(Value::set([false, true].map(Value::Bool))),
            Op::BigUnion => return self.big_union(&args[0]),
            Op::Nat => Described::Nat,
            Op::Int => Described::Int,
            Op::Real => Described::Real,
            Op::Strings => Described::Strings,
            Op::Seq => Described::Sequences(set(0)?),
            Op::PowerSet => Described::Subsets(set(0)?),
            Op::FunctionSet => Described::Functions(set(0)?, set(1)?),
            Op::Cup => Described::Union(set(0)?, set(1)?),
            Op::Cap => Described::Intersection(set(0)?, set(1)?),
            Op::SetMinus => Described::Difference(set(0)?, set(1)?),
            Op::Product => Described::Product((1..).map(Value::Int).zip(sets()?).collect()),
            Op::RecordSet => {
                let field =
                    |it: &[Value]| is_certain_set(&it[1]).then(|| (it[0].clone(), it[1].clone()));
                Described::Product(args.chunks(2).map(field).collect::<Option<_>>()?)
            }
            _ => return None,
        };
        Some(self.listed_if_small(described))
    }

    pub(crate) fn listed_if_small(&self, set: Described) -> Value {
        match self.list(&set, false) {
            Some(members) if members.are_all => Value::set(members.values),
            _ => set.into(),
        }
    }

    fn big_union(&self, family: &Value) -> Option<Value> {
        let sets = self.all_members(family)?;
        let members: Option<Vec<_>> = sets.iter().map(|set| self.all_members(set)).collect();
        Some(Value::set(members?.concat()))
    }

    pub(crate) fn for_all(
        &self,
        members: Members,
        holds: impl FnMut(&Value) -> Option<bool>,
    ) -> Option<bool> {
        all(members.values.iter().map(holds).chain([members.are_all.then_some(true)]))
    }

    pub(crate) fn members(&self, set: &Value) -> Option<Members> {
        self.list_value(set, true)
    }

    pub(crate) fn all_members(&self, set: &Value) -> Option<Vec<Value>> {
        self.members(set).filter(|members| members.are_all).map(|members| members.values)
    }

    fn list_value(&self, set: &Value, may_stand_in: bool) -> Option<Members> {
        match set {
            Value::Set(members) => {
                Some(Members { values: members.iter().cloned().collect(), are_all: true })
            }
            Value::Described(set) => self.list(set, may_stand_in),
            _ => None,
        }
    }

    fn list(&self, set: &Described, may_stand_in: bool) -> Option<Members> {
        use Described::*;
        let stand_ins = &self.options.stand_ins;
        let mut are_all = true;
        let mut list = |set: &Value| {
            let members = self.list_value(set, may_stand_in)?;
            are_all &= members.are_all;
            Some(members.values)
        };
        let mut is_infinite = matches!(set, Nat | Int | Real | Strings);
        let values = match set {
            Nat | Int | Real => {
                let integers = stand_ins.integers.iter().filter(|&&n| n >= 0 || *set != Nat);
                integers.copied().map(Value::Int).collect()
            }
            Strings => ["a", "b"].map(Value::string).into(),
            Range(low, high) if high.checked_sub(*low)? >= MAX_LISTED as i128 => return None,
            Range(low, high) => (*low..=*high).map(Value::Int).collect(),
            Sequences(items) => {
                let items = list(items)?;
                is_infinite = !items.is_empty();
                let of_length = |length| choices(&vec![items.clone(); length]);
                let all: Option<Vec<_>> = (0..=stand_ins.sequence_length).map(of_length).collect();
                all?.concat().into_iter().map(Value::tuple).collect()
            }
            Subsets(base) => {
                let options: Vec<_> =
                    list(base)?.into_iter().map(|it| vec![None, Some(it)]).collect();
                choices(&options)?
                    .into_iter()
                    .map(|it| Value::set(it.into_iter().flatten()))
                    .collect()
            }
            Functions(domain, range) => {
                let keys = self.list_value(domain, may_stand_in).filter(|it| it.are_all)?.values;
                let range = list(range)?;
                self.functions(keys.into_iter().map(|key| (key, range.clone())).collect())?
            }
            Product(sets) => {
                let ranges = sets.iter().map(|(key, set)| Some((key.clone(), list(set)?)));
                self.functions(ranges.collect::<Option<_>>()?)?
            }
            Union(left, right) => [list(left)?, list(right)?].concat(),
            Intersection(left, right) => {
                let (left, right) = if left.is_plain() { (left, right) } else { (right, left) };
                filtered(list(left)?, |member| self.is_member(member, right))?
            }
            Difference(left, right) => filtered(list(left)?, |it| not(self.is_member(it, right)))?,
        };
        (may_stand_in || !is_infinite).then_some(Members {
            values,
            are_all: are_all && (!is_infinite || stand_ins.exhaustive),
        })
    }

    /// The functions that map each key to one of its values.
    fn functions(&self, ranges: BTreeMap<Value, Vec<Value>>) -> Option<Vec<Value>> {
        let (keys, ranges): (Vec<_>, Vec<_>) = ranges.into_iter().unzip();
        // Were `1 = "a"`, no function could map the two to different values.
        self.are_distinct(&keys).then_some(())?;
        let function = |values: Vec<Value>| Value::function(keys.iter().cloned().zip(values));
        Some(choices(&ranges)?.into_iter().map(function).collect())
    }

    pub(crate) fn are_distinct(&self, values: &[Value]) -> bool {
        (values.iter().enumerate())
            .all(|(at, value)| values[..at].iter().all(|it| self.equal(it, value) == Some(false)))
    }
}

pub(crate) fn filtered(
    values: Vec<Value>,
    mut holds: impl FnMut(&Value) -> Option<bool>,
) -> Option<Vec<Value>> {
    let mut kept = Vec::new();
    for value in values {
        if holds(&value)? {
            kept.push(value);
        }
    }
    Some(kept)
}

/// Every way to take one item from each list, unless there are too many.
pub(crate) fn choices<T: Clone>(lists: &[Vec<T>]) -> Option<Vec<Vec<T>>> {
    let count = lists.iter().fold(1usize, |count, list| count.saturating_mul(list.len()));
    match count {
        0 => Some(Vec::new()),
        _ if count > MAX_LISTED => None,
        _ => Some(lists.iter().fold(vec![Vec::new()], |prefixes, list| {
            let extend = |prefix: &Vec<T>, item: &T| [prefix, std::slice::from_ref(item)].concat();
            prefixes
                .iter()
                .flat_map(|prefix| list.iter().map(|item| extend(prefix, item)))
                .collect()
        })),
    }
}
