//! What `watch` and `lsp` share: checks that run behind a loop which stays free for the next edit,
//! and notice of the files that change.

mod files;
mod job;

use std::path::Path;
use std::sync::mpsc::{Receiver, Sender};
use std::time::Instant;

use tlapm_check::{Dependencies, Mode, Request, Selection};

pub(crate) use self::files::{FileEvent, Files};
pub(crate) use self::job::{Failures, Job, JobId, Jobs, News};
use crate::exit::Fault;
use crate::runtime;

/// The line, from 1, of the first difference between two texts, in the second.
pub(crate) fn first_changed_line(old: &str, new: &tlapm_analysis::Source) -> u32 {
    let offset = tlapm_syntax::common_prefix(old, new.text());
    new.lines().line_col(offset, tlapm_syntax::ColumnUnit::Bytes).line + 1
}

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

/// A request that reads nothing outside the selection, which is quick to prepare.
pub(crate) fn request_for(path: &Path, selection: Selection) -> Request {
    let mut request = Request::new(Mode::Check, vec![path.to_owned()]);
    request.selection = selection;
    request.dependencies = Dependencies::Skip;
    request.with_diagnostics = false;
    request
}

/// Frees something large on another thread, so that the next check need not wait for it.
pub(crate) fn drop_later(garbage: impl Send + 'static) {
    if let Ok(runtime) = runtime::get() {
        runtime.spawn_blocking(move || drop(garbage));
    }
}
