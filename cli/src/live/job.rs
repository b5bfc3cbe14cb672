//! One run of the checker, in the background.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use tlapm_analysis::Workspace;
use tlapm_check::report::{Attempt, Obligation, ObligationId};
use tlapm_check::{Checker, Event, Report, Request, Run};
use tlapm_logic::Fingerprint;
use tokio::runtime::Runtime;
use tokio::sync::oneshot;

use crate::exit::Fault;
use crate::runtime;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct JobId(pub(crate) u64);

/// Dropping a job stops its provers. Some of its news may still be on the way.
pub(crate) struct Job {
    pub(crate) id: JobId,
    _cancel_on_drop: oneshot::Sender<()>,
}

pub(crate) enum News {
    /// What the store knows, and the obligations that now go to the provers.
    Prepared(Box<Report>, Vec<ObligationId>),
    /// It follows `Prepared`, whose report the id indexes.
    Settled(ObligationId, Box<Obligation>),
    Finished(Box<Report>),
    Crashed(String),
}

/// Leaves that failed before and are not to be tried again, with the attempts that they had.
pub(crate) type Failures = HashMap<Fingerprint, Vec<Attempt>>;

pub(crate) struct Jobs {
    checker: Checker,
    runtime: &'static Runtime,
    tell: Arc<dyn Fn((JobId, News)) + Send + Sync>,
    started: u64,
}

impl Jobs {
    pub(crate) fn new(
        checker: Checker,
        tell: impl Fn((JobId, News)) + Send + Sync + 'static,
    ) -> Result<Jobs, Fault> {
        Ok(Jobs { checker, runtime: runtime::get()?, tell: Arc::new(tell), started: 0 })
    }

    pub(crate) fn checker(&self) -> &Checker {
        &self.checker
    }

    /// An edit of the workspace ends a job that is still deriving leaves, with no news.
    pub(crate) fn start(
        &mut self,
        workspace: &Workspace,
        request: Request,
        failed: Failures,
    ) -> Job {
        self.started += 1;
        let id = JobId(self.started);
        let (cancel, cancelled) = oneshot::channel();
        let (checker, tell, runtime) = (self.checker.clone(), self.tell.clone(), self.runtime);
        let workspace = workspace.clone();
        self.runtime.spawn_blocking(move || {
            let tell = |news| tell((id, news));
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                let mut run = checker.prepare(&workspace, &request);
                // The next edit waits for every clone of the workspace.
                drop(workspace);
                keep_failures(&mut run, &failed);
                if runtime.block_on(prove(&mut run, cancelled, &tell)) {
                    tell(News::Finished(Box::new(run.finish())));
                }
            }));
            if let Err(panic) = outcome
                && !panic.is::<salsa::Cancelled>()
            {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no reason");
                tell(News::Crashed(format!("internal error: {text}")));
            }
        });
        Job { id, _cancel_on_drop: cancel }
    }
}

fn keep_failures(run: &mut Run, failed: &Failures) {
    for id in run.pending().collect::<Vec<_>>() {
        let leaf = run.report()[id].leaf.as_ref();
        if let Some(attempts) = leaf.and_then(|leaf| failed.get(&leaf.fingerprint())) {
            run.keep_failure(id, attempts.clone());
        }
    }
}

/// Tells whether the run got to its end.
async fn prove(
    run: &mut Run,
    cancelled: oneshot::Receiver<()>,
    tell: &(impl Fn(News) + Sync),
) -> bool {
    let pending: Vec<_> = run.pending().collect();
    if pending.is_empty() {
        return true;
    }
    tell(News::Prepared(Box::new(run.report().clone()), pending));
    let proving = run.prove(|report, event| match event {
        Event::Started { obligation, prover, .. } => {
            tracing::debug!("{} goes to {prover}", report.step_of(obligation).id);
        }
        Event::Settled { obligation } => {
            tell(News::Settled(obligation, Box::new(report[obligation].clone())));
        }
        _ => {}
    });
    tokio::select! {
        biased;
        _ = cancelled => false,
        () = proving => true,
    }
}
