//! Running a built-in prover beside the asynchronous ones.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::Verdict;

/// Runs a search on a thread that may block. Its flag is set once nobody waits for the verdict.
pub(crate) async fn run(
    time_limit: Duration,
    search: impl FnOnce(Arc<AtomicBool>) -> Verdict + Send + 'static,
) -> Verdict {
    let guard = StopOnDrop(Arc::default());
    let stop = guard.0.clone();
    let task = tokio::task::spawn_blocking(move || search(stop));
    match tokio::time::timeout(time_limit, task).await {
        Ok(Ok(verdict)) => verdict,
        Ok(Err(error)) => Verdict::Broken(error.to_string()),
        Err(_) => Verdict::TimedOut,
    }
}

struct StopOnDrop(Arc<AtomicBool>);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
