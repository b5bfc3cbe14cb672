//! The terms of one proof, each stored once, so that equal terms have equal numbers.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;
use tlapm_logic::{BigInt, Name, Op, Symbol};

/// Recursion over a term of this depth fits in a thread's default stack.
pub(crate) const MAX_DEPTH: u16 = 600;

/// What storing a node costs beyond visiting it, so that the work limit bounds memory.
const NODE_COST: usize = 4;

/// A term's number in its [`Terms`]. Arguments have lower numbers than the term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub(crate) u32);

impl Id {
    pub const TRUE: Id = Id(0);
    pub const FALSE: Id = Id(1);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The claim that a closed term is `TRUE`, or that it is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    #[inline]
    pub fn new(atom: Id, positive: bool) -> Literal {
        Literal(atom.0 << 1 | u32::from(positive))
    }

    #[inline]
    pub fn atom(self) -> Id {
        Id(self.0 >> 1)
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 1
    }

    /// Below twice the number of terms.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal if `keep`, else its negation.
    #[inline]
    pub fn signed(self, keep: bool) -> Literal {
        Literal(self.0 ^ u32::from(!keep))
    }
}

impl std::ops::Not for Literal {
    type Output = Literal;

    #[inline]
    fn not(self) -> Literal {
        self.signed(false)
    }
}

/// The head of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Op(Op),
    /// By its place in `Leaf::symbols`.
    Symbol(u32),
    Bound(u32),
    /// With the arity of its variable.
    Lambda(u8),
    Int(u32),
    Str(u32),
    /// An example for this closed existential formula, or a counterexample to this universal
    /// one, if there is any. It is named by its formula, so it needs no test of freshness.
    Witness(Id),
    /// `f = [x \in DOMAIN f |-> f[x]]`
    IsFunction,
}

#[derive(Clone, Copy)]
struct Node {
    kind: Kind,
    start: u32,
    count: u32,
    hash: u32,
    literal: Literal,
    loose: u32,
    depth: u16,
}

/// The subterms of a leaf, numbered in the order in which they end, and the terms made since.
pub struct Terms {
    nodes: Vec<Node>,
    args: Vec<Id>,
    /// An open-addressed table of node numbers, at most half full.
    slots: Vec<u32>,
    pub(crate) ints: Numbered<BigInt>,
    pub(crate) strings: Numbered<Name>,
    pub(crate) symbols: Numbered<Symbol>,
    pub(crate) facts: Vec<Id>,
    pub(crate) goal: Id,
    pub(crate) leaf_count: usize,
    work: u64,
    limit: u64,
}

const VACANT: u32 = u32::MAX;

impl Terms {
    pub(crate) fn new(limit: u64) -> Terms {
        let mut terms = Terms {
            nodes: Vec::with_capacity(256),
            args: Vec::with_capacity(512),
            slots: vec![VACANT; 512],
            ints: Numbered::new(),
            strings: Numbered::new(),
            symbols: Numbered::new(),
            facts: Vec::new(),
            goal: Id::FALSE,
            leaf_count: 0,
            work: 0,
            limit: u64::MAX,
        };
        terms.op(Op::True, &[]);
        terms.op(Op::False, &[]);
        // Numbers then stay below 2^31, as literals need.
        terms.limit = limit.min(1 << 32);
        terms
    }

    /// Counts work. `None` once the limit is passed.
    #[inline]
    pub fn charge(&mut self, work: usize) -> Option<()> {
        self.work += work as u64;
        (!self.is_spent()).then_some(())
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    /// Whether a limit was passed. From then on, the terms returned are mere placeholders.
    #[inline]
    pub fn is_spent(&self) -> bool {
        self.work > self.limit
    }

    /// Spends all the work that is left, and returns a placeholder.
    pub fn give_up(&mut self) -> Id {
        self.limit = 0;
        Id::TRUE
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn facts(&self) -> &[Id] {
        &self.facts
    }

    pub fn goal(&self) -> Id {
        self.goal
    }

    #[inline]
    pub fn kind(&self, term: Id) -> Kind {
        self.nodes[term.index()].kind
    }

    #[inline]
    pub fn args(&self, term: Id) -> &[Id] {
        let node = &self.nodes[term.index()];
        &self.args[node.start as usize..][..node.count as usize]
    }

    #[inline]
    pub fn operator(&self, term: Id) -> Option<Op> {
        if let Kind::Op(op) = self.kind(term) { Some(op) } else { None }
    }

    /// The arguments, if the term applies `op` to that many.
    #[inline]
    pub fn parts<const N: usize>(&self, op: Op, term: Id) -> Option<[Id; N]> {
        (self.kind(term) == Kind::Op(op)).then(|| self.args(term).try_into().ok())?
    }

    /// How many enclosing lambdas the term needs.
    #[inline]
    pub fn loose(&self, term: Id) -> u32 {
        self.nodes[term.index()].loose
    }

    /// Whether the term is closed and not an operator.
    #[inline]
    pub fn is_value(&self, term: Id) -> bool {
        self.loose(term) == 0 && !matches!(self.kind(term), Kind::Lambda(_))
    }

    /// Whether the term is `TRUE` or `FALSE` by its form.
    #[inline]
    pub fn is_boolean(&self, term: Id) -> bool {
        self.kind(term) == Kind::IsFunction || self.operator(term).is_some_and(Op::is_boolean)
    }

    pub fn as_int(&self, term: Id) -> Option<&BigInt> {
        if let Kind::Int(number) = self.kind(term) { self.ints.get(number) } else { None }
    }

    pub(crate) fn as_str(&self, term: Id) -> Option<&Name> {
        if let Kind::Str(number) = self.kind(term) { self.strings.get(number) } else { None }
    }

    /// The formula as a literal, with its leading negations in the sign.
    #[inline]
    pub fn literal(&self, formula: Id) -> Literal {
        self.nodes[formula.index()].literal
    }

    pub fn op(&mut self, op: Op, args: &[Id]) -> Id {
        self.make(Kind::Op(op), args)
    }

    pub fn int(&mut self, value: impl Into<BigInt>) -> Id {
        let number = self.ints.number(&value.into());
        self.make(Kind::Int(number), &[])
    }

    /// The term with this head and these arguments. The caller sees to it that they fit.
    pub fn make(&mut self, kind: Kind, args: &[Id]) -> Id {
        let hash = FxBuildHasher.hash_one((kind, args)) as u32;
        let mut slot = hash as usize;
        loop {
            slot &= self.slots.len() - 1;
            if self.charge(1 + args.len()).is_none() {
                return Id::TRUE;
            }
            let term = Id(self.slots[slot]);
            match self.nodes.get(term.index()) {
                None => return self.insert(slot, hash, kind, args),
                Some(n) if n.hash == hash && n.kind == kind && self.args(term) == args => {
                    return term;
                }
                Some(_) => slot += 1,
            }
        }
    }

    fn insert(&mut self, slot: usize, hash: u32, kind: Kind, args: &[Id]) -> Id {
        let (mut loose, mut depth) = (0, 0);
        for node in args.iter().map(|arg| &self.nodes[arg.index()]) {
            loose = node.loose.max(loose);
            depth = node.depth.max(depth);
        }
        match kind {
            Kind::Bound(index) => loose = loose.max(index.saturating_add(1)),
            Kind::Lambda(_) => loose = loose.saturating_sub(1),
            _ => {}
        }
        if depth >= MAX_DEPTH || loose > u32::from(MAX_DEPTH) {
            return self.give_up();
        }
        self.charge(NODE_COST);
        let term = Id(self.nodes.len() as u32);
        let (start, count) = (self.args.len() as u32, args.len() as u32);
        let literal = match (kind, args) {
            (Kind::Op(Op::Not), &[negated]) => !self.literal(negated),
            _ => Literal::new(term, true),
        };
        self.nodes.push(Node { kind, start, count, hash, literal, loose, depth: depth + 1 });
        self.args.extend_from_slice(args);
        self.slots[slot] = term.0;
        if 2 * self.nodes.len() > self.slots.len() {
            self.grow();
        }
        term
    }

    fn grow(&mut self) {
        self.slots = vec![VACANT; 4 * self.slots.len()];
        let mask = self.slots.len() - 1;
        for (number, node) in self.nodes.iter().enumerate() {
            let mut slot = node.hash as usize & mask;
            while self.slots[slot] != VACANT {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = number as u32;
        }
    }
}

/// Values numbered in order of first occurrence.
pub(crate) struct Numbered<T> {
    values: Vec<T>,
    /// With the keyed default hasher, since a trace chooses numerals and strings.
    numbers: HashMap<T, u32>,
}

impl<T: Clone + Eq + Hash> Numbered<T> {
    fn new() -> Numbered<T> {
        Numbered { values: Vec::new(), numbers: HashMap::new() }
    }

    pub(crate) fn get(&self, number: u32) -> Option<&T> {
        self.values.get(number as usize)
    }

    pub(crate) fn number(&mut self, value: &T) -> u32 {
        self.numbers.get(value).copied().unwrap_or_else(|| {
            self.numbers.insert(value.clone(), self.values.len() as u32);
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }
}
