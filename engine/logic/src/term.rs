//! Immutable, shared terms. Each node caches what the passes ask of it most often, so that
//! they can skip the subterms that do not concern them.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use rustc_hash::{FxHashSet, FxHasher};

use crate::expand::Expansions;
use crate::fingerprint::Shape;
use crate::{Level, Modal, Op, Sugar, Symbol};

pub type Name = Arc<str>;

/// The most nodes that a term may have once definitions are expanded, counting a shared
/// subterm each time it occurs.
pub const MAX_SIZE: u32 = 5_000_000;

/// The deepest nesting of a term once definitions are expanded.
pub const MAX_DEPTH: u32 = 5_000;

/// A head applied to arguments. Equality and hashing ignore the names of bound variables.
#[derive(Clone)]
pub struct Term(Arc<Node>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Op(Op),
    /// The arguments follow the symbol's parameters: an operator argument is a lambda.
    Symbol(Symbol),
    /// The variable of the `index`-th enclosing lambda, from 0. It has arguments if that binder
    /// has an arity, and repeats the binder's level. In a leaf the level is `Constant`.
    Bound {
        index: u32,
        level: Level,
    },
    /// Binds one variable in its only argument.
    Lambda(Binder),
    Int(Arc<BigInt>),
    Str(Name),
    Modal(Modal),
    /// Never in a leaf.
    Sugar(Sugar),
}

#[derive(Clone, Debug)]
pub struct Binder {
    /// For printing only.
    pub name: Name,
    pub arity: u8,
    pub level: Level,
    /// Whether it is a state variable, as in `NEW VARIABLE v` and `\EE v`.
    pub variable: bool,
}

impl Binder {
    /// The binder of an ordinary quantifier.
    pub fn rigid(name: impl Into<Name>) -> Binder {
        Binder { name: name.into(), arity: 0, level: Level::Constant, variable: false }
    }

    fn meaning(&self) -> (u8, Level, bool) {
        (self.arity, self.level, self.variable)
    }
}

impl PartialEq for Binder {
    fn eq(&self, other: &Binder) -> bool {
        self.meaning() == other.meaning()
    }
}

impl Eq for Binder {}

impl Hash for Binder {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.meaning().hash(state);
    }
}

struct Node {
    head: Head,
    args: Box<[Term]>,
    hash: u64,
    spelling: u32,
    size: u32,
    loose: u32,
    depth: u16,
    level: Level,
    contents: u8,
    memo: OnceLock<Box<Memo>>,
}

/// Results of the passes that depend on nothing but the term. They must not contain the term
/// itself, which would then never be freed.
#[derive(Default)]
pub(crate) struct Memo {
    pub(crate) shape: OnceLock<Shape>,
    pub(crate) expansions: OnceLock<Box<Expansions>>,
    /// `None` in these three stands for the term itself.
    pub(crate) distributed: OnceLock<Option<Term>>,
    pub(crate) primed: OnceLock<Option<Term>>,
    pub(crate) coalesced: OnceLock<Option<Term>>,
}

/// Bits that say what occurs somewhere in a term.
pub(crate) mod contents {
    pub(crate) const SYMBOL: u8 = 1;
    pub(crate) const DEFINED: u8 = 2;
    /// A modal operator, a non-rigid binder, or a symbol that does not respect equality.
    pub(crate) const MODAL: u8 = 4;
    /// A [`Sugar`](crate::Sugar) form, or a record whose fields are out of order.
    pub(crate) const SUGAR: u8 = 8;
}

impl Term {
    pub fn new(head: Head, args: impl Into<Box<[Term]>>) -> Term {
        let args: Box<[Term]> = args.into();
        let mut hasher = FxHasher::default();
        head.hash(&mut hasher);
        let (mut size, mut depth, mut loose, mut spelling) = (1u32, 0u16, 0u32, 0u32);
        let mut contents = own_contents(&head, &args);
        for Term(arg) in &args {
            hasher.write_u64(arg.hash);
            size = size.saturating_add(arg.size);
            depth = depth.max(arg.depth);
            loose = loose.max(arg.loose);
            spelling = spelling.wrapping_mul(0x9e37_79b1).wrapping_add(arg.spelling);
            contents |= arg.contents;
        }
        match &head {
            Head::Bound { index, .. } => loose = loose.max(index.saturating_add(1)),
            Head::Lambda(binder) => {
                loose = loose.saturating_sub(1);
                let mix = |sum: u32, byte: u8| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193);
                spelling = binder.name.bytes().fold(spelling.wrapping_add(1), mix);
            }
            _ => {}
        }
        Term(Arc::new(Node {
            level: level_of(&head, &args),
            hash: hasher.finish(),
            depth: depth.saturating_add(1),
            memo: OnceLock::new(),
            head,
            args,
            spelling,
            size,
            loose,
            contents,
        }))
    }

    pub fn head(&self) -> &Head {
        &self.0.head
    }

    pub fn args(&self) -> &[Term] {
        &self.0.args
    }

    pub fn level(&self) -> Level {
        self.0.level
    }

    /// The number of nodes, a shared subterm counting each time it occurs.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    pub fn depth(&self) -> u32 {
        self.0.depth.into()
    }

    /// How many enclosing lambdas the term needs.
    pub fn loose(&self) -> u32 {
        self.0.loose
    }

    pub fn is_closed(&self) -> bool {
        self.0.loose == 0
    }

    /// A digest of the bound names, which equality ignores. It tells whether printing changed.
    pub fn spelling(&self) -> u32 {
        self.0.spelling
    }

    /// Whether both are the very same node.
    pub fn ptr_eq(&self, other: &Term) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub fn op(&self) -> Option<Op> {
        if let Head::Op(op) = self.head() { Some(*op) } else { None }
    }

    pub fn is(&self, op: Op) -> bool {
        self.op() == Some(op)
    }

    pub fn as_symbol(&self) -> Option<&Symbol> {
        if let Head::Symbol(symbol) = self.head() { Some(symbol) } else { None }
    }

    pub fn as_int(&self) -> Option<&BigInt> {
        if let Head::Int(value) = self.head() { Some(value) } else { None }
    }

    pub fn as_str(&self) -> Option<&Name> {
        if let Head::Str(text) = self.head() { Some(text) } else { None }
    }

    /// The binder and the body of a lambda.
    pub fn as_lambda(&self) -> Option<(&Binder, &Term)> {
        if let Head::Lambda(binder) = self.head() { Some((binder, &self.args()[0])) } else { None }
    }

    /// Calls `visit` on the term and its subterms, parents first, and enters a subterm only if
    /// `visit` returns true. A large shared subterm is visited once.
    pub fn walk(&self, visit: &mut impl FnMut(&Term) -> bool) {
        fn go(term: &Term, seen: &mut FxHashSet<usize>, visit: &mut impl FnMut(&Term) -> bool) {
            if (!term.is_worth_sharing() || seen.insert(term.address())) && visit(term) {
                term.args().iter().for_each(|arg| go(arg, seen, visit));
            }
        }
        go(self, &mut FxHashSet::default(), visit);
    }

    /// Whether the term or a subterm passes the test.
    pub fn has(&self, test: impl Fn(&Term) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |term| {
            found = found || test(term);
            !found
        });
        found
    }

    /// The free symbols, in order of first occurrence.
    pub fn symbols(&self) -> Vec<Symbol> {
        symbols_of([self])
    }

    pub(crate) fn contains(&self, bits: u8) -> bool {
        self.0.contents & bits != 0
    }

    pub(crate) fn memo(&self) -> &Memo {
        self.0.memo.get_or_init(Box::default)
    }

    /// The result of a pass that keeps the head of a large term, computed once. For any other
    /// term it is not worth keeping, or might contain the term.
    pub(crate) fn memoized(
        &self,
        slot: impl Fn(&Memo) -> &OnceLock<Option<Term>>,
        pass: impl Fn() -> Term,
    ) -> Term {
        if self.op().is_none() || !self.is_worth_sharing() {
            return pass();
        }
        let result = slot(self.memo()).get_or_init(|| Some(pass()).filter(|new| !new.ptr_eq(self)));
        result.as_ref().unwrap_or(self).clone()
    }

    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// Whether a traversal may meet this node again, and would gain by remembering it.
    pub(crate) fn is_worth_sharing(&self) -> bool {
        self.0.size > 32 && Arc::strong_count(&self.0) > 1
    }
}

pub(crate) fn symbols_of<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<Symbol> {
    let (mut symbols, mut seen) = (Vec::new(), FxHashSet::default());
    for term in terms {
        term.walk(&mut |term| {
            if let Some(symbol) = term.as_symbol().filter(|symbol| !seen.contains(*symbol)) {
                seen.insert(symbol.clone());
                symbols.push(symbol.clone());
            }
            term.contains(contents::SYMBOL)
        });
    }
    symbols
}

fn own_contents(head: &Head, args: &[Term]) -> u8 {
    use contents::*;
    let bit = |condition: bool, bit: u8| if condition { bit } else { 0 };
    match head {
        Head::Symbol(symbol) => {
            let leibniz = symbol.parameters().iter().all(|parameter| parameter.leibniz);
            SYMBOL | bit(symbol.is_defined(), DEFINED) | bit(!leibniz, MODAL)
        }
        Head::Op(Op::Record | Op::RecordSet) => {
            bit(!args.iter().step_by(2).map(Term::as_str).is_sorted(), SUGAR)
        }
        Head::Lambda(binder) => bit(binder.level > Level::Constant, MODAL),
        Head::Modal(_) => MODAL,
        Head::Sugar(_) => SUGAR,
        _ => 0,
    }
}

fn level_of(head: &Head, args: &[Term]) -> Level {
    let highest = || args.iter().map(Term::level).max().unwrap_or_default();
    match head {
        Head::Symbol(symbol) => (symbol.parameters().iter().zip(args))
            .filter(|(parameter, _)| parameter.raises_level)
            .fold(symbol.level(), |level, (_, arg)| level.max(arg.level())),
        Head::Bound { level, .. } => highest().max(*level),
        Head::Modal(Modal::Enabled) => Level::State,
        Head::Modal(Modal::Prime | Modal::Unchanged | Modal::Compose)
        | Head::Modal(Modal::BoxAction | Modal::AngleAction) => highest().max(Level::Action),
        Head::Modal(Modal::Recursive | Modal::Substituted) => highest(),
        Head::Modal(_) => Level::Temporal,
        Head::Sugar(Sugar::Let) => args[2].level(),
        _ => highest(),
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        let (left, right) = (&*self.0, &*other.0);
        self.ptr_eq(other)
            || (left.hash == right.hash && left.head == right.head && left.args == right.args)
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl std::fmt::Debug for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}
