//! Threads, signals and the log.

use std::io::{self, IsTerminal};
use std::process::ExitCode;
use std::sync::LazyLock;

use tlapm_analysis::STACK_BYTES;
use tokio::runtime::{Builder, Runtime};
use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use crate::exit::Fault;

/// The stack of the first thread is too small for deep terms, and cannot be changed from within.
pub(crate) fn on_large_stacks(main: impl FnOnce() -> ExitCode + Send + 'static) -> ExitCode {
    // This fails only if no thread can be started, which the next statement reports.
    let _ = rayon::ThreadPoolBuilder::new().stack_size(stack_bytes()).build_global();
    match std::thread::Builder::new().name("tlapm".into()).stack_size(stack_bytes()).spawn(main) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => {
            crate::report::complain("error", &format!("cannot start a thread: {error}"));
            crate::exit::Exit::Refused.into()
        }
    }
}

/// A stack takes address space even where it is not used. Under `ulimit -v`, as on many clusters,
/// the stacks of rayon's, tokio's and the provers' threads share a quarter of the limit.
fn stack_bytes() -> usize {
    const LEAST: usize = 16 << 20;
    let threads = || 1 + 3 * std::thread::available_parallelism().map_or(1, usize::from);
    address_limit().map_or(STACK_BYTES, |limit| (limit / 4 / threads()).clamp(LEAST, STACK_BYTES))
}

#[cfg(unix)]
fn address_limit() -> Option<usize> {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the call only writes to `limit`.
    let is_known = unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) } == 0;
    (is_known && limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as usize)
}

#[cfg(not(unix))]
fn address_limit() -> Option<usize> {
    None
}

pub(crate) fn start_log(verbosity: u8) {
    let level = match verbosity {
        0 => return,
        1 => Level::DEBUG,
        _ => Level::TRACE,
    };
    tracing_subscriber::fmt()
        .with_max_level(level)
        .with_writer(io::stderr)
        .with_ansi(io::stderr().is_terminal())
        .with_timer(tracing_subscriber::fmt::time::uptime())
        .finish()
        // The libraries under a remote log requests, which hold credentials.
        .with(Targets::new().with_target("tlapm", level))
        .init();
}

/// The runtime, started at the first call: a cached run needs none. There is only one, as a
/// prover's child processes work only on the runtime that started them.
pub(crate) fn get() -> Result<&'static Runtime, Fault> {
    static RUNTIME: LazyLock<io::Result<Runtime>> = LazyLock::new(|| {
        Builder::new_multi_thread().thread_stack_size(stack_bytes()).enable_all().build()
    });
    Ok(RUNTIME.as_ref()?)
}

pub(crate) fn block_on<T>(future: impl Future<Output = T>) -> Result<T, Fault> {
    Ok(get()?.block_on(future))
}

/// The future's output, or `None` if Ctrl-C or a request to terminate comes first.
pub(crate) async fn unless_interrupted<T>(future: impl Future<Output = T>) -> Option<T> {
    tokio::select! {
        biased;
        () = interruption() => None,
        output = future => Some(output),
    }
}

/// Waits for Ctrl-C or a request to terminate. From its first poll on, neither ends the process.
pub(crate) async fn interruption() {
    tokio::select! {
        Ok(()) = tokio::signal::ctrl_c() => {}
        Some(()) = termination() => {}
        else => std::future::pending().await,
    }
}

#[cfg(unix)]
async fn termination() -> Option<()> {
    use tokio::signal::unix::{SignalKind, signal};
    signal(SignalKind::terminate()).ok()?.recv().await
}

#[cfg(not(unix))]
async fn termination() -> Option<()> {
    None
}
