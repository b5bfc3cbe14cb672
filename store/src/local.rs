//! The store on this machine.
//!
//! A cache must never stop a check, so nothing here fails: a fault becomes a warning and a miss.

mod database;
mod open;
mod read;
mod upkeep;
mod write;

use std::path::Path;
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, SystemTime};

use self::database::Database;
pub(crate) use self::read::Stored;
pub use self::upkeep::{Collected, Stats};
pub(crate) use self::write::Write;
use crate::pack::Entry;
use crate::{Attempt, Certificate, Certification, Failure, Key, Origin, Policy, Proof};

/// How long the writer lets results gather before it commits them.
const BATCH_DELAY: Duration = Duration::from_millis(50);

/// A handle on the store. Clones share one connection and one writer thread.
///
/// The `record_*` methods only queue. What they queue is committed, and visible to look-ups, a moment later,
/// or once [`Store::flush`] returns, or when the last handle is dropped.
#[derive(Clone)]
pub struct Store(Arc<Handle>);

struct Handle {
    shared: Arc<Shared>,
    /// Started by the first write. If it cannot be, results are still committed by a flush and on drop.
    writer: OnceLock<Option<Writer>>,
}

/// The thread that commits the queue. It ends when `wake` is dropped.
struct Writer {
    wake: SyncSender<()>,
    thread: JoinHandle<()>,
}

struct Shared {
    database: Mutex<Database>,
    queue: Mutex<Vec<Write>>,
}

impl Store {
    /// Opens the store in `folder`, creating both if need be.
    ///
    /// A corrupt store is set aside. One that is newer, read-only or out of reach is left alone, and new results
    /// are then kept in memory. [`Store::take_warnings`] tells which happened.
    pub fn open(folder: &Path) -> Store {
        Store::new(Database::open(folder))
    }

    /// A store that lasts as long as its handles.
    pub fn in_memory() -> Store {
        Store::new(Database::in_memory())
    }

    fn new(database: Database) -> Store {
        let shared = Shared { database: Mutex::new(database), queue: Mutex::default() };
        Store(Arc::new(Handle { shared: Arc::new(shared), writer: OnceLock::new() }))
    }

    /// Messages for the user that have arisen since the last call.
    pub fn take_warnings(&self) -> Vec<String> {
        self.database().take_warnings()
    }

    /// Whether the file could not be used for writing, so that new results are only kept in memory.
    pub fn is_unsaved(&self) -> bool {
        self.database().has_given_up
    }

    /// For each fingerprint, a proof that counts under `policy`; by preference one that rests on no key.
    pub fn proofs(&self, fingerprints: &[Key], policy: &Policy) -> Vec<Option<Proof>> {
        self.database().look_up(fingerprints, read::PROOFS, |row, best: &mut Option<Proof>| {
            if best.as_ref().is_none_or(|best| matches!(best.origin, Origin::Signed { .. })) {
                let proof = read::proof(row)?;
                if policy.counts(&proof) {
                    *best = Some(proof);
                }
            }
            Ok(())
        })
    }

    /// A certificate of this kind for the leaf, from a proof that counts under `policy`.
    pub fn certificate(
        &self,
        fingerprint: &Key,
        kind: &str,
        policy: &Policy,
    ) -> Option<Certificate> {
        let proofs = self.stored_proofs(&[*fingerprint]).into_iter().flatten();
        proofs
            .filter(|stored| {
                policy.counts(&stored.proof)
                    && stored.proof.certificate_kind.as_deref() == Some(kind)
            })
            .find_map(|stored| self.load_certificate(&stored))
    }

    /// For each fingerprint, the latest failure of each prover, version, strategy and budget, oldest first.
    /// Those of outdated encoders are left out.
    pub fn failures(&self, fingerprints: &[Key], policy: &Policy) -> Vec<Vec<Failure>> {
        self.database().look_up(fingerprints, read::FAILURES, |row, failures: &mut Vec<Failure>| {
            failures.extend(Some(read::failure(row)?).filter(|it| policy.is_current(&it.attempt)));
            Ok(())
        })
    }

    pub fn certifications(&self, keys: &[Key]) -> Vec<Option<Certification>> {
        self.database().look_up(keys, read::CERTIFICATIONS, |row, found| {
            *found = Some(read::certification(row)?);
            Ok(())
        })
    }

    /// For each key, its hints, newest first.
    ///
    /// Hints travel with shared results and nobody vouches for them: they may be any bytes at all.
    pub fn hints(&self, keys: &[Key]) -> Vec<Vec<Vec<u8>>> {
        self.database().look_up(keys, read::HINTS, |row, hints: &mut Vec<Vec<u8>>| {
            hints.extend(read::hints(row)?);
            Ok(())
        })
    }

    /// Records that a prover on this machine proved the leaf.
    pub fn record_proof(
        &self,
        fingerprint: Key,
        attempt: Attempt,
        certificate: Option<Certificate>,
    ) {
        self.enqueue(Write::Proof {
            fingerprint,
            attempt,
            certificate,
            origin: Origin::Local,
            signature: None,
        });
    }

    pub fn record_failure(&self, fingerprint: Key, failure: Failure) {
        self.enqueue(Write::Failure { fingerprint, failure });
    }

    pub fn record_certification(&self, key: Key, certification: Certification) {
        self.enqueue(Write::Certification { key, certification });
    }

    /// Makes `value` the newest hint of `key`. Distinct hints are kept, up to 64 KiB for each key.
    pub fn record_hint(&self, key: Key, value: Vec<u8>) {
        self.record_hints(key, vec![value]);
    }

    /// Records several hints, newest first. The hints of several machines merge as sets, so small ones merge best.
    pub fn record_hints(&self, key: Key, values: Vec<Vec<u8>>) {
        self.enqueue(Write::Hints { key, values });
    }

    /// Records that checking `module` used these fingerprints, hints and certifications, cached or new.
    ///
    /// This keeps them from garbage collection, and tells a push which module to file them under.
    /// It writes nothing if the same keys were recorded today.
    pub fn record_use(&self, module: &str, mut keys: Vec<Key>) {
        keys.sort_unstable();
        keys.dedup();
        let digest = *blake3::Hasher::new()
            .update(blake3::hash(module.as_bytes()).as_bytes())
            .update(keys.as_flattened())
            .finalize()
            .as_bytes();
        let is_recorded = |connection: &_| read::recent_use(connection, &digest);
        if !keys.is_empty() && self.database().find(is_recorded).is_none() {
            self.enqueue(Write::Use { module: module.to_owned(), keys, digest });
        }
    }

    /// Commits everything that has been recorded.
    pub fn flush(&self) {
        self.0.shared.flush();
    }

    /// Every proof of each fingerprint, whether it counts or not.
    pub(crate) fn stored_proofs(&self, fingerprints: &[Key]) -> Vec<Vec<Stored>> {
        self.database().look_up(
            fingerprints,
            read::STORED_PROOFS,
            |row, proofs: &mut Vec<Stored>| {
                proofs.push(read::stored(row)?);
                Ok(())
            },
        )
    }

    /// The proof's certificate, unless it or its leaf is missing or damaged.
    pub(crate) fn load_certificate(&self, stored: &Stored) -> Option<Certificate> {
        let blob = |hash: Key| {
            let frame = self.database().find(|connection| read::blob(connection, &hash))?;
            zstd::decode_all(&*frame).ok().filter(|content| blake3::hash(content) == hash)
        };
        let leaf = match stored.leaf {
            Some(hash) => Some(blob(hash)?),
            None => None,
        };
        Some(Certificate {
            kind: stored.proof.certificate_kind.clone()?,
            bytes: blob(stored.certificate?)?,
            leaf,
        })
    }

    /// The hints under `keys`, dated so that a receiver can put them back in order.
    pub(crate) fn hint_entries(&self, keys: &[Key]) -> Vec<Entry> {
        let entries =
            self.database().look_up(keys, read::HINTS, |row, entries: &mut Vec<Entry>| {
                let (key, newest) = (row.get(1)?, row.get::<_, i64>(2)?.unsigned_abs());
                let dated = |(age, value)| Entry::Hint {
                    key,
                    value,
                    recorded_at: newest.saturating_sub(age),
                };
                entries.extend((0..).zip(read::hints(row)?).map(dated));
                Ok(())
            });
        entries.into_iter().flatten().collect()
    }

    fn database(&self) -> MutexGuard<'_, Database> {
        lock(&self.0.shared.database)
    }

    pub(crate) fn enqueue(&self, write: Write) {
        lock(&self.0.shared.queue).push(write);
        if let Some(writer) = self.0.writer.get_or_init(|| Writer::start(self.0.shared.clone())) {
            // A full channel means that the writer is already due to wake.
            let _ = writer.wake.try_send(());
        }
    }
}

impl Writer {
    fn start(shared: Arc<Shared>) -> Option<Writer> {
        let (wake, wake_ups) = mpsc::sync_channel(1);
        let work = move || {
            while wake_ups.recv().is_ok() {
                thread::park_timeout(BATCH_DELAY);
                // This flush also serves whoever has asked in the meantime.
                let _ = wake_ups.try_recv();
                shared.flush();
            }
        };
        let thread = thread::Builder::new().name("store writer".into()).spawn(work).ok()?;
        Some(Writer { wake, thread })
    }

    fn stop(self) {
        drop(self.wake);
        self.thread.thread().unpark();
        let _ = self.thread.join();
    }
}

impl Shared {
    fn flush(&self) {
        // The database is locked first, so that a flush also waits for a batch that the writer has taken.
        let mut database = lock(&self.database);
        let batch = std::mem::take(&mut *lock(&self.queue));
        if !batch.is_empty() {
            database.commit(&batch);
        }
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // The writer has to end first, or the process might exit before it has let the file close.
        if let Some(writer) = self.writer.take().flatten() {
            writer.stop();
        }
        self.shared.flush();
    }
}

/// A panic elsewhere cannot leave a transaction half done, so poison is ignored.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Seconds since 1970.
fn now() -> i64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |elapsed| elapsed.as_secs() as i64)
}
