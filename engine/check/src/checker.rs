//! What lasts from one run to the next.

use std::num::NonZeroUsize;
use std::sync::Arc;

use tlapm_provers::{Prover, ProverId};
use tlapm_store::{Policy, PublicKey, Store};

use crate::Pragma;

/// A store and a set of provers. Clones share both. The provers' child processes end when the
/// last clone and the last run are dropped.
#[derive(Clone)]
pub struct Checker(Arc<Shared>);

struct Shared {
    store: Store,
    policy: Policy,
    provers: Vec<Arc<dyn Prover>>,
    options: Options,
}

#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The provers to try, in this order. Stored proofs count whichever prover found them.
    pub provers: Vec<ProverId>,
    /// How many attempts run at once.
    pub jobs: NonZeroUsize,
    /// A factor on every budget.
    pub stretch: f64,
    /// The pragmas of a step that has none of its own.
    pub default_pragmas: Vec<Pragma>,
    /// Results that these keys signed count.
    pub trusted_keys: Vec<PublicKey>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            provers: ProverId::ALL.to_vec(),
            jobs: std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            stretch: 1.0,
            default_pragmas: Vec::new(),
            trusted_keys: Vec::new(),
        }
    }
}

impl Checker {
    pub fn new(store: Store, options: Options) -> Checker {
        Checker::with_provers(store, options, crate::all_provers())
    }

    /// A checker with these provers in place of [`all_provers`](crate::all_provers).
    pub fn with_provers(store: Store, options: Options, provers: Vec<Arc<dyn Prover>>) -> Checker {
        let encoders = ProverId::ALL.iter().map(|id| (id.name(), id.encoder_version()));
        let policy = Policy::new(encoders).trusting(options.trusted_keys.iter().copied());
        Checker(Arc::new(Shared { store, policy, provers, options }))
    }

    pub fn store(&self) -> &Store {
        &self.0.store
    }

    /// Which stored results count.
    pub fn policy(&self) -> &Policy {
        &self.0.policy
    }

    pub fn options(&self) -> &Options {
        &self.0.options
    }

    /// The prover, even if the options leave it out.
    pub fn prover(&self, id: ProverId) -> Option<&Arc<dyn Prover>> {
        self.0.provers.iter().find(|prover| prover.id() == id)
    }

    pub(crate) fn enabled_provers(&self) -> impl Iterator<Item = &Arc<dyn Prover>> {
        self.options().provers.iter().filter_map(|&id| self.prover(id))
    }
}
