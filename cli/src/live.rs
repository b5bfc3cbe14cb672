//! What `watch` and `lsp` share: checks that run behind a loop which stays free for the next edit,
//! and notice of the files that change.

mod files;
mod job;

use std::sync::mpsc::{Receiver, Sender};
use std::time::Instant;

use tlapm_analysis::Workspace;
use tlapm_check::report::{Obligation, Status};

pub(crate) use self::files::{FileEvent, Files};
pub(crate) use self::job::{Failures, Job, JobId, Jobs, News};
use crate::exit::Fault;
use crate::{allocator, runtime};

/// The next message, or `None` once the deadline has passed.
pub(crate) fn receive<T>(inbox: &Receiver<T>, deadline: Option<Instant>) -> Option<T> {
    match deadline {
        Some(deadline) => {
            inbox.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok()
        }
        None => inbox.recv().ok(),
    }
}

/// A callback for another thread, which may outlive the loop that reads the channel.
pub(crate) fn forward<A, T>(sender: &Sender<T>, wrap: fn(A) -> T) -> impl Fn(A) + use<A, T> {
    let sender = sender.clone();
    move |value| drop(sender.send(wrap(value)))
}

/// Sends the message on Ctrl-C or a request to terminate.
pub(crate) fn on_interruption<T: Send + 'static>(
    sender: &Sender<T>,
    message: T,
) -> Result<(), Fault> {
    let sender = sender.clone();
    runtime::get()?.spawn(async move {
        runtime::interruption().await;
        drop(sender.send(message));
    });
    Ok(())
}

/// Does now what would otherwise delay the next edit. It cancels a job that is deriving leaves.
pub(crate) fn tidy_up(workspace: &mut Workspace) {
    workspace.free_outdated();
    allocator::release_freed();
}

/// Frees something large on another thread, once the check of an edit has had the cores.
pub(crate) fn drop_later(garbage: impl Send + 'static) {
    if let Ok(runtime) = runtime::get() {
        runtime.spawn_blocking(move || {
            std::thread::sleep(std::time::Duration::from_millis(30));
            drop(garbage);
        });
    }
}

/// Whether, after [`tlapm_check::Request::for_last_edit`], only a run on the whole proof can tell
/// that it fails.
pub(crate) fn needs_second_look(obligation: &Obligation) -> bool {
    obligation.status == Status::Failed && obligation.fact.is_some()
}
