//! Named operators, declared or defined.
//!
//! A symbol carries what must be known of a definition without opening it, and not its body:
//! an edit to the body then leaves the terms that only mention the symbol unchanged.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxBuildHasher;

use crate::{Instantiation, Level, Name, Parameter, Signature, Term};

/// A free name of a term. Symbols are equal if they agree in name, origin and signature.
#[derive(Clone)]
pub struct Symbol(Arc<SymbolData>);

struct SymbolData {
    hash: u64,
    /// Shared by symbols that were found equal. Origins hold terms that hold symbols, so
    /// without this memory a comparison could take exponential time.
    class: AtomicU64,
    name: Name,
    origin: Origin,
    signature: Signature,
}

/// Tells apart equal names of different modules. TLA+ has no shadowing, so one scope serves
/// for all the names that proofs introduce.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ScopeId(pub u64);

impl ScopeId {
    pub const PROOF: ScopeId = ScopeId(u64::MAX);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// `CONSTANT`, or `NEW` with any level.
    Declared(ScopeId),
    Variable(ScopeId),
    /// Defined by a unit of a module.
    Defined(ScopeId),
    /// Defined in a proof, as this operator.
    Local(Term),
    /// A module's definition under a substitution. Its name is no part of its identity.
    Instantiated(Instantiation),
    /// The value of a state-level symbol in the next state.
    Primed(Symbol),
    /// Stands for this closed operator, whose structure a prover may not see.
    Coalesced(Term),
    Fresh(u64),
}

impl Symbol {
    pub fn new(name: Name, origin: Origin, signature: Signature) -> Symbol {
        // Scope numbers depend on the order of loading; left out, hashes are the same in every run.
        let hash = match &origin {
            Origin::Declared(_) | Origin::Variable(_) | Origin::Defined(_) => {
                FxBuildHasher.hash_one(&name)
            }
            Origin::Instantiated(instantiation) => FxBuildHasher.hash_one(instantiation),
            other => FxBuildHasher.hash_one((&name, other)),
        };
        Symbol(Arc::new(SymbolData { hash, class: unique().into(), name, origin, signature }))
    }

    /// A declared constant operator. Two calls with the same arguments give equal symbols.
    pub fn constant(name: &str, arity: usize) -> Symbol {
        let signature = Signature::declared(arity, Level::Constant);
        Symbol::new(name.into(), Origin::Declared(ScopeId::PROOF), signature)
    }

    /// A symbol that differs from every other. `name` is for printing.
    pub fn fresh(name: &str, arity: usize, level: Level) -> Symbol {
        Symbol::new(name.into(), Origin::Fresh(unique()), Signature::declared(arity, level))
    }

    /// A state variable that differs from every other.
    pub(crate) fn fresh_variable(name: &Name) -> Symbol {
        let origin = Origin::Variable(ScopeId(ScopeId::PROOF.0 - 1 - unique()));
        Symbol::new(name.clone(), origin, Signature::declared(0, Level::State))
    }

    /// For people only: different symbols can have the same name, and it can hold any character.
    pub fn name(&self) -> &Name {
        &self.0.name
    }

    pub fn origin(&self) -> &Origin {
        &self.0.origin
    }

    pub fn signature(&self) -> &Signature {
        &self.0.signature
    }

    pub fn parameters(&self) -> &[Parameter] {
        &self.0.signature.parameters
    }

    pub fn arity(&self) -> usize {
        self.parameters().len()
    }

    pub fn level(&self) -> Level {
        self.0.signature.level
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.origin(), Origin::Variable(_))
    }

    pub fn is_defined(&self) -> bool {
        matches!(self.origin(), Origin::Defined(_) | Origin::Local(_) | Origin::Instantiated(_))
    }

    /// The declared constants and variables that the symbol's meaning depends on.
    pub fn depends_on(&self) -> &[Symbol] {
        match self.origin() {
            Origin::Primed(base) => base.depends_on(),
            _ if self.is_defined() => &self.signature().depends_on,
            _ => std::slice::from_ref(self),
        }
    }
}

fn unique() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Symbol) -> bool {
        let (left, right) = (&*self.0, &*other.0);
        if left.hash != right.hash {
            return false;
        }
        let classes = [left, right].map(|symbol| symbol.class.load(Ordering::Relaxed));
        if classes[0] == classes[1] {
            return true;
        }
        let equal = left.origin == right.origin
            && (matches!(left.origin, Origin::Instantiated(_))
                || (left.name == right.name && left.signature == right.signature));
        if equal {
            let class = classes[0].min(classes[1]);
            [left, right].iter().for_each(|symbol| symbol.class.store(class, Ordering::Relaxed));
        }
        equal
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl std::fmt::Debug for Symbol {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}
