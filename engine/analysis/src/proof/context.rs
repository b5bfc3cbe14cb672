//! What is in force at a point of a proof. A copy costs a few words.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tlapm_logic::{Origin, Symbol, Term};

use crate::Method;
use crate::list::List;
use crate::meaning::Spelled;
use crate::pragma::Rewrites;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fact {
    pub(crate) formula: Spelled,
    pub(crate) reach: Reach,
    /// Whether it is the `x \in S` of a declaration, which `ONLY` keeps.
    pub(crate) is_domain: bool,
}

/// Where a fact holds, besides here and now. That is decided by the assumptions in force where it
/// was proved, hidden ones too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reach {
    /// In every later state. With `x = 0` assumed, `x >= 0` is provable, and `[](x >= 0)` is not.
    pub(crate) always: bool,
    /// Whichever state comes next, as reasoning under `ENABLED` needs. With `[][Next]_v` assumed,
    /// `[Next]_v` is always true, and yet other steps are enabled.
    pub(crate) any_next: bool,
}

impl Reach {
    pub(crate) const VALID: Reach = Reach { always: true, any_next: true };
    pub(crate) const HERE: Reach = Reach { always: false, any_next: false };
}

impl Fact {
    pub(crate) fn new(term: Term, reach: Reach) -> Fact {
        Fact { formula: Spelled(term), reach, is_domain: false }
    }

    /// A fact that is known of the current step only.
    pub(crate) fn here(term: Term) -> Fact {
        Fact::new(term, Reach::HERE)
    }

    pub(crate) fn term(&self) -> &Term {
        &self.formula.0
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Context {
    pub(crate) usable: List<Fact>,
    /// The assumptions of the named steps in force, which the paper's rules make usable.
    pub(crate) withheld: List<Fact>,
    /// The goals of the enclosing steps. The paper lets a cited fact assume them false.
    pub(crate) goals: List<Spelled>,
    /// The definitions that `USE` or `HIDE` has named, and whether each is usable.
    pub(crate) definitions: Arc<FxHashMap<Symbol, bool>>,
    pub(crate) methods: Arc<[Method]>,
    pub(crate) rewrites: Rewrites,
    /// The reach of what is proved here.
    pub(crate) reach: Reach,
}

impl Default for Context {
    fn default() -> Context {
        Context {
            usable: List::default(),
            withheld: List::default(),
            goals: List::default(),
            definitions: Arc::default(),
            methods: Arc::default(),
            rewrites: Rewrites::default(),
            reach: Reach::VALID,
        }
    }
}

/// All that an obligation's leaves depend on, apart from the bodies of definitions.
#[derive(Clone, PartialEq, Eq)]
pub struct Claim {
    pub(crate) usable: List<Fact>,
    pub(crate) withheld: List<Fact>,
    /// Empty unless the claim is a cited fact in a proof that does not reason about time.
    pub(crate) goals: List<Spelled>,
    pub(crate) goal: Spelled,
    definitions: Arc<FxHashMap<Symbol, bool>>,
    pub(crate) rewrites: Rewrites,
    /// Whether a pragma asks for temporal reasoning, and whether before any other.
    pub(crate) asks_temporal: bool,
    pub(crate) temporal_first: bool,
}

impl Claim {
    pub(crate) fn new(context: &Context, goal: Term, is_cited: bool) -> Claim {
        let is_temporal = |method: &Method| method.backend == crate::Backend::Temporal;
        Claim {
            usable: context.usable.clone(),
            withheld: context.withheld.clone(),
            goals: if is_cited { context.goals.clone() } else { List::default() },
            goal: Spelled(goal),
            definitions: context.definitions.clone(),
            rewrites: context.rewrites,
            asks_temporal: context.methods.iter().any(is_temporal),
            temporal_first: context.methods.first().is_some_and(is_temporal),
        }
    }

    pub(crate) fn expands(&self, symbol: &Symbol) -> bool {
        is_usable(&self.definitions, symbol)
    }
}

/// A module's definitions start hidden, and a proof's own start usable.
pub(crate) fn is_usable(definitions: &FxHashMap<Symbol, bool>, symbol: &Symbol) -> bool {
    definitions.get(symbol).copied().unwrap_or(matches!(symbol.origin(), Origin::Local(_)))
}
