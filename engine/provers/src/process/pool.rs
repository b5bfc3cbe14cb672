//! Idle children, kept for the next request.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A worker belongs to whoever took it, and comes back only after a clean answer. One whose
/// request was cancelled is thus dropped, and its late answer is never read as another's.
/// The pool holds no more workers than were ever busy at once.
pub(crate) struct Pool<Worker> {
    idle: Mutex<Vec<Worker>>,
}

impl<Worker> Pool<Worker> {
    pub(crate) fn take(&self) -> Option<Worker> {
        self.idle().pop()
    }

    pub(crate) fn put(&self, worker: Worker) {
        self.idle().push(worker);
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<Worker> Default for Pool<Worker> {
    fn default() -> Pool<Worker> {
        Pool { idle: Mutex::default() }
    }
}
