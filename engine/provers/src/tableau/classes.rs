//! Congruence closure over the terms of the branch, with undo, and a record of why terms are equal.
//!
//! A term with a binder counts as a function of its largest closed subterms, so equals are
//! replaced under binders too.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};
use tlapm_kernel::{Id, Kind, Literal, Terms};
use tlapm_logic::Op;

use super::clauses::Reason;

/// Why two terms were put into one class.
#[derive(Clone, Copy, Debug)]
pub(super) enum Link {
    Equation(Id),
    /// This formula holds, so it equals `TRUE`.
    Truth(Id),
    Congruence,
}

/// What the rest of the search must hear of.
pub(super) enum Event {
    Implied(Literal, Reason),
    /// An operand of this term now equals a term that some rule looks into.
    Changed(Id),
    /// Two tuples or records are equal.
    Assembled(Id, Id),
}

/// What a class has among its members.
#[derive(Clone, Copy, Default)]
pub(super) struct Class {
    pub(super) size: u32,
    truth: Option<Literal>,
    /// A numeral or a string.
    pub(super) value: Option<Id>,
    /// A tuple or a record.
    pub(super) assembly: Option<Id>,
    pub(super) has_set: bool,
    /// A function constructor or an `EXCEPT`.
    pub(super) has_function: bool,
    /// An operation on numbers or sequences.
    pub(super) has_operation: bool,
}

impl Class {
    pub(super) fn of(terms: &Terms, term: Id) -> Class {
        use Op::*;
        let mut class = Class { size: 1, ..Class::default() };
        match terms.kind(term) {
            Kind::Int(_) | Kind::Str(_) => class.value = Some(term),
            Kind::Op(Tuple | Record) => class.assembly = Some(term),
            Kind::Op(Function | Except) => class.has_function = true,
            Kind::Op(SetEnum | Filter | SetMap | PowerSet | BigUnion | Cup | Cap | SetMinus)
            | Kind::Op(Booleans | Strings | FunctionSet | Product | RecordSet)
            | Kind::Op(Nat | Int | Range | Seq) => class.has_set = true,
            Kind::Op(Plus | Minus | Times | Negate | Concat | Append | Head | Tail) => {
                class.has_operation = true;
            }
            _ => {}
        }
        class
    }

    pub(super) fn is_opaque(&self) -> bool {
        let is_built = self.has_set || self.has_function || self.has_operation;
        !is_built && self.value.is_none() && self.assembly.is_none()
    }

    fn joined(self, other: Class) -> Class {
        Class {
            size: self.size + other.size,
            truth: self.truth.or(other.truth),
            value: self.value.or(other.value),
            assembly: self.assembly.or(other.assembly),
            has_set: self.has_set || other.has_set,
            has_function: self.has_function || other.has_function,
            has_operation: self.has_operation || other.has_operation,
        }
    }
}

#[derive(Clone, Default)]
struct Node {
    is_present: bool,
    /// Whether it has stood as a formula, so that its truth is worth propagating.
    is_atom: bool,
    root: Id,
    /// The members of a class form a ring.
    next: Id,
    /// The links of a class form a tree.
    link: Option<(Id, Link)>,
    /// A hash of the term without its operands, or 0 until the term is first added.
    shape: u64,
    operands: (u32, u32),
    class: Class,
    /// At a root, the terms that have a member as an operand.
    parents: Vec<Id>,
}

enum Undo {
    Added,
    Signature(u64),
    Truth(Id),
    Merged { small: Id, ends: [Id; 2], large_class: Class },
}

#[derive(Default)]
pub(super) struct Classes {
    nodes: Vec<Node>,
    operands: Vec<Id>,
    /// A term for each hash of a shape with the roots of its operands.
    signatures: FxHashMap<u64, Id>,
    pending: Vec<(Id, Id, Link)>,
    undo: Vec<Undo>,
    /// The terms present, oldest first.
    pub(super) present: Vec<Id>,
    pub(super) events: Vec<Event>,
}

impl Classes {
    pub(super) fn make_room(&mut self, terms: usize) {
        self.nodes.resize_with(terms, Node::default);
    }

    fn node(&mut self, term: Id) -> &mut Node {
        &mut self.nodes[term.index()]
    }

    pub(super) fn contains(&self, term: Id) -> bool {
        self.nodes.get(term.index()).is_some_and(|node| node.is_present)
    }

    /// A term that is not present is its own root.
    pub(super) fn root(&self, term: Id) -> Id {
        self.nodes.get(term.index()).filter(|node| node.is_present).map_or(term, |node| node.root)
    }

    pub(super) fn are_equal(&self, a: Id, b: Id) -> bool {
        self.root(a) == self.root(b)
    }

    pub(super) fn class(&self, term: Id) -> Class {
        self.nodes[self.root(term).index()].class
    }

    pub(super) fn parents(&self, term: Id) -> &[Id] {
        self.nodes.get(self.root(term).index()).map_or(&[], |node| &node.parents)
    }

    /// The term, then the others of its class.
    pub(super) fn members(&self, term: Id) -> impl Iterator<Item = Id> {
        let is_present = self.contains(term);
        std::iter::successors(Some(term), move |member| {
            is_present.then(|| self.nodes[member.index()].next).filter(|&next| next != term)
        })
    }

    pub(super) fn operands(&self, term: Id) -> &[Id] {
        let (start, end) = self.nodes[term.index()].operands;
        &self.operands[start as usize..end as usize]
    }

    pub(super) fn link(&self, term: Id) -> Option<(Id, Link)> {
        self.nodes[term.index()].link
    }

    pub(super) fn add_atom(&mut self, terms: &mut Terms, atom: Id) {
        self.node(atom).is_atom = true;
        self.add(terms, atom);
        if let Some(truth) = self.class(atom).truth {
            let literal = Literal::new(atom, truth.is_positive());
            self.events.push(Event::Implied(literal, Reason::Like(truth)));
        }
    }

    pub(super) fn add(&mut self, terms: &mut Terms, term: Id) {
        if self.contains(term) {
            return;
        }
        if self.node(term).shape == 0 {
            let (mut hasher, start) = (FxHasher::default(), self.operands.len() as u32);
            self.dissect(terms, term, &mut hasher);
            self.node(term).operands = (start, self.operands.len() as u32);
            self.node(term).shape = hasher.finish() | 1;
        }
        let count = self.operands(term).len();
        terms.charge(4 + 2 * count);
        for position in 0..count {
            self.add(terms, self.operands(term)[position]);
        }
        let node = self.node(term);
        (node.is_present, node.root, node.next) = (true, term, term);
        node.class = Class::of(terms, term);
        for position in 0..count {
            let root = self.root(self.operands(term)[position]);
            self.node(root).parents.push(term);
        }
        self.present.push(term);
        self.undo.push(Undo::Added);
        if count > 0 {
            self.sign(term);
            self.compare_sides(terms, term);
        }
    }

    fn dissect(&mut self, terms: &mut Terms, term: Id, shape: &mut FxHasher) {
        (terms.kind(term), terms.args(term).len()).hash(shape);
        for position in 0..terms.args(term).len() {
            let arg = terms.args(term)[position];
            if terms.is_value(arg) {
                shape.write_u8(u8::MAX);
                self.operands.push(arg);
            } else if terms.charge(1).is_some() {
                self.dissect(terms, arg, shape);
            }
        }
    }

    /// Files the term under its present signature, or merges it with the term that is there.
    fn sign(&mut self, term: Id) {
        let (mut hasher, shape) = (FxHasher::default(), self.nodes[term.index()].shape);
        hasher.write_u64(shape);
        self.operands(term).iter().for_each(|&operand| self.root(operand).hash(&mut hasher));
        let signature = hasher.finish();
        let Some(&other) = self.signatures.get(&signature) else {
            self.signatures.insert(signature, term);
            return self.undo.push(Undo::Signature(signature));
        };
        let mut pairs = self.operands(term).iter().zip(self.operands(other));
        if self.nodes[other.index()].shape == shape && pairs.all(|(&a, &b)| self.are_equal(a, b)) {
            self.pending.push((term, other, Link::Congruence));
        }
    }

    fn compare_sides(&mut self, terms: &Terms, equation: Id) {
        let Some([left, right]) = terms.parts(Op::Eq, equation) else { return };
        if self.are_equal(left, right) {
            self.events.push(Event::Implied(Literal::new(equation, true), Reason::Equal));
        } else if let (Some(a), Some(b)) = (self.class(left).value, self.class(right).value)
            && are_comparable(terms, a, b)
        {
            self.events.push(Event::Implied(Literal::new(equation, false), Reason::Distinct(a, b)));
        }
    }

    /// Takes note of a literal whose atom is present.
    pub(super) fn assert(&mut self, terms: &Terms, literal: Literal) {
        let atom = literal.atom();
        if literal.is_positive() {
            if let Some([left, right]) = terms.parts(Op::Eq, atom) {
                self.pending.push((left, right, Link::Equation(atom)));
            } else if !terms.is_boolean(atom) {
                self.pending.push((atom, Id::TRUE, Link::Truth(atom)));
            }
        }
        let root = self.root(atom);
        self.spread(literal, root);
        if self.class(root).truth.is_none() {
            self.node(root).class.truth = Some(literal);
            self.undo.push(Undo::Truth(root));
        }
    }

    /// Gives the atoms of a class the sign of `truth`.
    fn spread(&mut self, truth: Literal, root: Id) {
        let like =
            |atom| Event::Implied(Literal::new(atom, truth.is_positive()), Reason::Like(truth));
        let mut events = std::mem::take(&mut self.events);
        match self.class(root).truth {
            Some(own) if own.is_positive() == truth.is_positive() => {}
            Some(own) => events.push(like(own.atom())),
            None => {
                let is_other_atom = |&t: &Id| t != truth.atom() && self.nodes[t.index()].is_atom;
                events.extend(self.members(root).filter(is_other_atom).map(like));
            }
        }
        self.events = events;
    }

    /// Carries out one pending merge, if there is one.
    pub(super) fn merge_next(&mut self, terms: &mut Terms) -> bool {
        let Some((mut a, mut b, link)) = self.pending.pop() else { return false };
        if self.are_equal(a, b) {
            return true;
        }
        let weight = |term| self.class(term).size as usize + self.parents(term).len();
        if weight(a) > weight(b) {
            (a, b) = (b, a);
        }
        let (small, large) = (self.root(a), self.root(b));
        let (small_class, large_class) = (self.class(small), self.class(large));
        self.announce(terms, small, large);
        self.reverse_links(a);
        self.node(a).link = Some((b, link));
        self.set_root(small, large);
        self.swap_next(small, large);
        self.node(large).class = large_class.joined(small_class);
        self.undo.push(Undo::Merged { small, ends: [a, b], large_class });

        let (earlier, moved) = (self.node(large).parents.len(), self.node(small).parents.len());
        terms.charge(8 + small_class.size as usize + 4 * moved);
        for position in 0..moved {
            let parent = self.node(small).parents[position];
            self.node(large).parents.push(parent);
            self.sign(parent);
            self.compare_sides(terms, parent);
        }
        if large_class.value.is_none() && small_class.value.is_some() {
            for position in 0..earlier {
                self.compare_sides(terms, self.parents(large)[position]);
            }
        }
        true
    }

    /// Reports what follows for each of two classes from the members of the other.
    fn announce(&mut self, terms: &mut Terms, small: Id, large: Id) {
        for (giver, taker) in [(small, large), (large, small)] {
            if let Some(truth) = self.class(giver).truth {
                self.spread(truth, taker);
            }
            if !self.class(giver).is_opaque() {
                let parents = &self.nodes[taker.index()].parents;
                terms.charge(parents.len());
                self.events.extend(parents.iter().map(|&parent| Event::Changed(parent)));
            }
        }
        let (small, large) = (self.class(small), self.class(large));
        if let (Some(a), Some(b)) = (small.assembly, large.assembly) {
            self.events.push(Event::Assembled(a, b));
        }
        if let (Some(a), Some(b)) = (small.value, large.value)
            && are_comparable(terms, a, b)
        {
            self.events.push(Event::Implied(Literal::new(Id::FALSE, true), Reason::Clash(a, b)));
        }
    }

    /// Makes the term the top of its tree of links.
    fn reverse_links(&mut self, mut term: Id) {
        let mut back = None;
        while let Some((next, link)) = std::mem::replace(&mut self.node(term).link, back) {
            back = Some((term, link));
            term = next;
        }
    }

    fn set_root(&mut self, first: Id, root: Id) {
        let mut member = first;
        loop {
            self.node(member).root = root;
            member = self.node(member).next;
            if member == first {
                return;
            }
        }
    }

    /// Joins two rings, or parts them again.
    fn swap_next(&mut self, a: Id, b: Id) {
        let after_a = self.node(a).next;
        self.node(a).next = std::mem::replace(&mut self.node(b).next, after_a);
    }

    pub(super) fn mark(&self) -> usize {
        self.undo.len()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        self.pending.clear();
        self.events.clear();
        while self.undo.len() > mark {
            match self.undo.pop() {
                Some(Undo::Signature(signature)) => drop(self.signatures.remove(&signature)),
                Some(Undo::Truth(root)) => self.node(root).class.truth = None,
                Some(Undo::Merged { small, ends, large_class }) => {
                    self.part(small, ends, large_class);
                }
                Some(Undo::Added) | None => self.remove_newest(),
            }
        }
    }

    fn part(&mut self, small: Id, [a, b]: [Id; 2], large_class: Class) {
        let large = self.root(small);
        let kept = self.node(large).parents.len() - self.node(small).parents.len();
        self.node(large).parents.truncate(kept);
        self.node(large).class = large_class;
        self.swap_next(small, large);
        self.set_root(small, small);
        // A later merge may have turned the link round.
        let from = if self.link(a).is_some_and(|(to, _)| to == b) { a } else { b };
        self.node(from).link = None;
    }

    fn remove_newest(&mut self) {
        let Some(term) = self.present.pop() else { return };
        for position in 0..self.operands(term).len() {
            let root = self.root(self.operands(term)[position]);
            self.node(root).parents.pop();
        }
        self.node(term).is_present = false;
    }
}

/// Whether both are numerals or both strings. Only then is it known that they differ.
fn are_comparable(terms: &Terms, a: Id, b: Id) -> bool {
    std::mem::discriminant(&terms.kind(a)) == std::mem::discriminant(&terms.kind(b))
}
