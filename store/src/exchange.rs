//! The one gate between the store and the outside. `docs/trust.md` states its rules.

mod admit;
mod bundle;
mod offer;
#[cfg(test)]
mod tests;
mod verify;

pub use self::admit::{Intake, Rejection};
pub use self::offer::Output;
pub use self::verify::Verification;
use crate::{Certificate, Key, Policy, SigningKey, Store};

/// Whether a certificate, said to be by the named prover, proves the leaf with this fingerprint.
///
/// All three arguments may be forged. In particular the function must check that the certificate's leaf has the
/// fingerprint.
pub type Replay = fn(fingerprint: &Key, prover: &str, certificate: &Certificate) -> bool;

/// Replay recurses over terms and traces. Untouched stack costs only address space.
const REPLAY_STACK_BYTES: usize = 256 << 20;

/// A store, with what decides which results may enter and leave it.
#[derive(Clone)]
pub struct Exchange {
    store: Store,
    policy: Policy,
    replay: Replay,
    signing_key: Option<SigningKey>,
}

impl Exchange {
    pub fn new(store: Store, policy: Policy, replay: Replay) -> Exchange {
        Exchange { store, policy, replay, signing_key: None }
    }

    /// Signs the outgoing results that were proved or replayed here.
    pub fn signing_with(self, signing_key: Option<SigningKey>) -> Exchange {
        Exchange { signing_key, ..self }
    }

    pub(crate) fn store(&self) -> &Store {
        &self.store
    }

    fn replays(&self, fingerprint: &Key, prover: &str, certificate: &Certificate) -> bool {
        // A certificate that crashes the checker has proved nothing, and must not stop the run either.
        let replay = self.replay;
        std::panic::catch_unwind(|| replay(fingerprint, prover, certificate)).unwrap_or(false)
    }
}

/// Maps `items` on every core, with stacks that suit replay.
fn map_in_parallel<T: Sync, U: Send>(items: &[T], map: impl Fn(&T) -> U + Sync) -> Vec<U> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let map = &map;
    std::thread::scope(|scope| {
        let spawn = |chunk| {
            let work = move || <[T]>::iter(chunk).map(map).collect::<Vec<U>>();
            std::thread::Builder::new()
                .stack_size(REPLAY_STACK_BYTES)
                .spawn_scoped(scope, work)
                .map_err(|_| chunk)
        };
        let workers: Vec<_> =
            items.chunks(items.len().div_ceil(cores).max(16)).map(spawn).collect();
        let finish = |worker: Result<std::thread::ScopedJoinHandle<Vec<U>>, &[T]>| match worker {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(chunk) => chunk.iter().map(map).collect(),
        };
        workers.into_iter().flat_map(finish).collect()
    })
}
