//! Named operators, declared or defined.
//!
//! A symbol carries what must be known of a definition without opening it, and not its body:
//! an edit to the body then leaves the terms that only mention the symbol unchanged.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxBuildHasher;

use crate::{Level, Name, Term};

/// A free name of a term. Symbols are equal if they agree in name, origin and signature.
#[derive(Clone)]
pub struct Symbol(Arc<SymbolData>);

#[derive(PartialEq, Eq)]
struct SymbolData {
    hash: u64,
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
    Defined(ScopeId),
    /// The value of a state-level symbol in the next state.
    Primed(Symbol),
    /// Stands for this closed operator, whose structure a prover may not see.
    Coalesced(Term),
    Fresh(u64),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    /// The level of an application to constant arguments.
    pub level: Level,
    pub parameters: Box<[Parameter]>,
    /// For a definition, the declared constants and variables that it reaches.
    pub depends_on: Box<[Symbol]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// Above 0, the argument is an operator: that many nested lambdas.
    pub arity: u8,
    /// Whether the argument's level counts towards that of the application.
    pub raises_level: bool,
    /// Whether equal arguments give equal results. Not so under a modal operator.
    pub leibniz: bool,
    /// Whether it stands under an operator that binds primed variables, such as `ENABLED`.
    pub captured: bool,
    pub max_level: Level,
}

impl Parameter {
    /// A parameter of an ordinary mathematical operator.
    pub const fn plain(arity: u8) -> Parameter {
        Parameter {
            arity,
            raises_level: true,
            leibniz: true,
            captured: false,
            max_level: Level::Temporal,
        }
    }
}

impl Signature {
    /// The signature of an operator of which only the arity and level are known.
    pub fn declared(arity: usize, level: Level) -> Signature {
        // `NEW ACTION A(_)` may stand for `LAMBDA a : a'`.
        let parameter = Parameter { leibniz: level == Level::Constant, ..Parameter::plain(0) };
        Signature { level, parameters: vec![parameter; arity].into(), ..Signature::default() }
    }
}

impl Symbol {
    pub fn new(name: Name, origin: Origin, signature: Signature) -> Symbol {
        // Scope numbers depend on the order of loading; left out, hashes are the same in every run.
        let hash = match &origin {
            Origin::Declared(_) | Origin::Variable(_) | Origin::Defined(_) => {
                FxBuildHasher.hash_one(&name)
            }
            other => FxBuildHasher.hash_one((&name, other)),
        };
        Symbol(Arc::new(SymbolData { hash, name, origin, signature }))
    }

    /// A declared constant operator. Two calls with the same arguments give equal symbols.
    pub fn constant(name: &str, arity: usize) -> Symbol {
        let signature = Signature::declared(arity, Level::Constant);
        Symbol::new(name.into(), Origin::Declared(ScopeId::PROOF), signature)
    }

    /// A symbol that differs from every other. `name` is for printing.
    pub fn fresh(name: &str, arity: usize, level: Level) -> Symbol {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let origin = Origin::Fresh(NEXT.fetch_add(1, Ordering::Relaxed));
        Symbol::new(name.into(), origin, Signature::declared(arity, level))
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
        matches!(self.origin(), Origin::Defined(_))
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Symbol) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || *self.0 == *other.0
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
