//! The terms that are, or may well be, elements of a set on the current branch.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use tlapm_kernel::{Id, Kind, Literal};
use tlapm_logic::Op;

use super::classes::Class;
use super::search::Search;
use super::strategy::{Cost, GENERATION};

/// Terms, each with the cost of what suggests it.
pub(super) type Elements = Rc<[(Id, Cost)]>;

/// The elements found during one round, by the root of the set.
#[derive(Default)]
pub(super) struct ElementCache(FxHashMap<Id, Elements>);

/// How far to look through sets that are built from sets.
const MAX_NESTING: usize = 8;

const MAX_ASSEMBLED: usize = 16;

impl Search<'_> {
    pub(super) fn elements(&mut self, set: Id, cache: &mut ElementCache) -> Elements {
        self.nested_elements(set, MAX_NESTING, cache)
    }

    fn nested_elements(&mut self, set: Id, nesting: usize, cache: &mut ElementCache) -> Elements {
        let root = self.classes.root(set);
        if let Some(known) = cache.0.get(&root) {
            return known.clone();
        }
        let mut found = self.related(Op::In, set);
        // A set may be built from itself.
        cache.0.insert(root, found.as_slice().into());
        if nesting > 0 {
            for constructor in self.set_constructors(set) {
                let mut inner =
                    |search: &mut Self, set| search.nested_elements(set, nesting - 1, cache);
                self.built_from(constructor, &mut inner, &mut found);
            }
        }
        self.terms.charge(8 + 2 * found.len());
        found.sort_by_key(|&(element, cost)| (self.classes.root(element), cost));
        found.dedup_by_key(|&mut (element, _)| self.classes.root(element));
        let found: Elements = found.into();
        cache.0.insert(root, found.clone());
        found
    }

    pub(super) fn set_constructors(&self, set: Id) -> Vec<Id> {
        self.classes.members(set).filter(|&m| Class::of(&self.terms, m).has_set).collect()
    }

    /// The left sides of the active literals that relate something to `set`.
    fn related(&mut self, relation: Op, set: Id) -> Vec<(Id, Cost)> {
        self.terms.charge(self.classes.parents(set).len() / 2);
        let left_side = |&parent: &Id| {
            let [left, right] = self.terms.parts(relation, parent)?;
            let holds = self.is_active(Literal::new(parent, true));
            (holds && self.classes.are_equal(right, set)).then_some((left, self.cost(parent)?))
        };
        self.classes.parents(set).iter().filter_map(left_side).collect()
    }

    pub(super) fn relevant_with(&self, op: Op) -> impl Iterator<Item = (Id, Cost)> {
        let terms = self.relevant.get(&Kind::Op(op)).into_iter().flatten();
        terms.filter_map(|&term| Some((term, self.cost(term)?)))
    }

    fn built_from(
        &mut self,
        constructor: Id,
        inner: &mut impl FnMut(&mut Self, Id) -> Elements,
        found: &mut Vec<(Id, Cost)>,
    ) {
        let (args, weak) = (self.terms.args(constructor).to_vec(), self.strategy.weak);
        let own = self.age(constructor);
        let dearer = |by: Cost| move |(element, cost): (Id, Cost)| (element, cost + by);
        match (self.terms.operator(constructor), args.as_slice()) {
            (Some(Op::SetEnum), _) => found.extend(args.iter().map(|&element| (element, own))),
            (Some(Op::Booleans), _) => found.extend([(Id::TRUE, own), (Id::FALSE, own)]),
            (Some(Op::Range), _) => found.extend(args.iter().map(|&end| (end, own + 2 * weak))),
            (Some(Op::Cup | Op::Cap), _) => {
                args.iter().for_each(|&s| found.extend(&*inner(self, s)))
            }
            (Some(Op::SetMinus | Op::Filter), &[base, _]) => found.extend(&*inner(self, base)),
            (Some(Op::BigUnion), &[family]) => {
                for &(set, cost) in &*inner(self, family) {
                    found.extend(inner(self, set).iter().map(|&(x, own)| (x, own.max(cost))));
                }
            }
            (Some(Op::SetMap), &[base, lambda]) => {
                for &(element, cost) in &*inner(self, base) {
                    found.push((self.terms.apply(lambda, &[element]), cost + weak));
                }
            }
            (Some(Op::PowerSet), &[base]) => {
                found.extend(self.related(Op::Subseteq, base));
                found.push((base, own + weak));
                let ops = [
                    Op::SetEnum,
                    Op::Filter,
                    Op::SetMap,
                    Op::Cup,
                    Op::Cap,
                    Op::SetMinus,
                    Op::Domain,
                ];
                let sets =
                    ops.into_iter().flat_map(|op| self.relevant_with(op).take(MAX_ASSEMBLED / 2));
                found.extend(sets.map(dearer(3 * GENERATION)));
            }
            (Some(Op::FunctionSet), _) => {
                let functions =
                    self.relevant_with(Op::Function).chain(self.relevant_with(Op::Except));
                found.extend(functions.map(dearer(weak)));
            }
            (Some(op @ (Op::Product | Op::RecordSet)), _) => {
                let all =
                    self.relevant_with(if op == Op::Product { Op::Tuple } else { Op::Record });
                let fitting = all.filter(|&(term, _)| self.have_one_shape(constructor, term));
                found.extend(fitting.map(dearer(weak)));
                self.assemble(constructor, inner, found);
            }
            _ => {}
        }
    }

    /// The tuples or records that can be made from known elements, if they are few.
    fn assemble(
        &mut self,
        set: Id,
        inner: &mut impl FnMut(&mut Self, Id) -> Elements,
        found: &mut Vec<(Id, Cost)>,
    ) {
        let is_record = self.terms.operator(set) == Some(Op::RecordSet);
        let mut partial: Vec<(Vec<Id>, Cost)> = vec![(Vec::new(), 0)];
        for (position, arg) in self.terms.args(set).to_vec().into_iter().enumerate() {
            let choices =
                if is_record && position % 2 == 0 { [(arg, 0)].into() } else { inner(self, arg) };
            if partial.len() * choices.len() > MAX_ASSEMBLED {
                return;
            }
            let extend = |(args, cost): &(Vec<Id>, Cost), &(next, own): &(Id, Cost)| {
                ([args.as_slice(), &[next]].concat(), own.max(*cost))
            };
            partial =
                partial.iter().flat_map(|p| choices.iter().map(move |c| extend(p, c))).collect();
            self.terms.charge(4 * partial.len());
        }
        for (args, cost) in partial {
            let whole = self.terms.op(if is_record { Op::Record } else { Op::Tuple }, &args);
            found.push((whole, cost + 3 * GENERATION));
        }
    }
}
