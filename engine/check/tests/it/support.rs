//! A workspace and a store in memory, and provers that follow a script.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tlapm_analysis::Workspace;
use tlapm_check::report::Status;
use tlapm_check::{Checker, Mode, Options, Report, Request, Run};
use tlapm_logic::Leaf;
use tlapm_provers::tableau::Tableau;
use tlapm_provers::{Attempt, Proof, Prover, ProverId, Ptl, Slice, Unavailable, Verdict};
use tlapm_store::Store;

pub(crate) struct Bench {
    pub(crate) workspace: Workspace,
    pub(crate) store: Store,
    pub(crate) options: Options,
    pub(crate) provers: Vec<Arc<dyn Prover>>,
    log: Arc<Mutex<Vec<String>>>,
}

/// Gives the verdict on a goal, or `None` to work on it for ever.
pub(crate) type Script = fn(&str, &Attempt) -> Option<Verdict>;

struct Scripted {
    id: ProverId,
    version: Result<String, Unavailable>,
    script: Script,
    log: Arc<Mutex<Vec<String>>>,
}

pub(crate) const PROVED: Option<Verdict> =
    Some(Verdict::Proved(Proof { certificate: None, used_facts: None }));
pub(crate) const GAVE_UP: Option<Verdict> = Some(Verdict::GaveUp(None));

pub(crate) fn path(module: &str) -> PathBuf {
    format!("/in-memory/{module}.tla").into()
}

pub(crate) fn request(mode: Mode) -> Request {
    Request::new(mode, vec![path("M")])
}

impl Bench {
    /// Module `M`, whose `units` start at line 2, with the built-in provers.
    pub(crate) fn new(units: &str) -> Bench {
        let mut options = Options::default();
        options.jobs = NonZeroUsize::MIN;
        let provers: Vec<Arc<dyn Prover>> = vec![Arc::new(Tableau), Arc::new(Ptl::new())];
        let (workspace, store, log) = (Workspace::default(), Store::in_memory(), Arc::default());
        let mut bench = Bench { workspace, store, options, provers, log };
        bench.write("M", units);
        bench
    }

    /// The same with these provers, each of which has a slice of 100 ms and one of 2 s.
    pub(crate) fn scripted(units: &str, scripts: &[(ProverId, Script)]) -> Bench {
        let mut bench = Bench::new(units);
        bench.provers.clear();
        scripts.iter().for_each(|&(id, script)| bench.install(id, Ok("1".into()), script));
        bench
    }

    pub(crate) fn install(
        &mut self,
        id: ProverId,
        version: Result<String, Unavailable>,
        script: Script,
    ) {
        self.provers.retain(|prover| prover.id() != id);
        self.provers.push(Arc::new(Scripted { id, version, script, log: self.log.clone() }));
    }

    pub(crate) fn write(&mut self, module: &str, units: &str) {
        self.workspace.set_text(&path(module), format!("---- MODULE {module} ----\n{units}\n===="));
    }

    pub(crate) fn prepare(&self, request: &Request) -> Run {
        let (store, options) = (self.store.clone(), self.options.clone());
        Checker::with_provers(store, options, self.provers.clone())
            .prepare(&self.workspace, request)
    }

    pub(crate) fn run(&self, request: &Request) -> Report {
        let mut run = self.prepare(request);
        block_on(run.prove(|_, _| {}));
        run.finish()
    }

    pub(crate) fn check(&self) -> Report {
        self.run(&request(Mode::Check))
    }

    pub(crate) fn status(&self) -> Report {
        self.run(&request(Mode::Status))
    }

    /// The scripted provers' attempts since the last call, as `prover goal milliseconds`.
    pub(crate) fn calls(&self) -> Vec<String> {
        std::mem::take(&mut self.log.lock().unwrap())
    }
}

pub(crate) fn block_on<T>(future: impl Future<Output = T>) -> T {
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(future)
}

/// The statuses of the theorems that a report lists.
pub(crate) fn statuses(report: &Report) -> Vec<Status> {
    let theorems = report.modules.iter().flat_map(|module| module.selected_theorems());
    theorems.map(|theorem| theorem.status).collect()
}

#[async_trait::async_trait]
impl Prover for Scripted {
    fn id(&self) -> ProverId {
        self.id
    }

    async fn version(&self) -> Result<String, Unavailable> {
        self.version.clone()
    }

    fn slices(&self, _: &Leaf) -> Vec<Slice> {
        let slice = |effort| Slice { strategy: "only", effort: Duration::from_millis(effort) };
        vec![slice(100), slice(2000)]
    }

    async fn prove(&self, leaf: &Leaf, attempt: &Attempt) -> Verdict {
        let goal = leaf.goal().to_string().replace(' ', "");
        let budget = match attempt.resource_limit {
            Some(limit) => format!("r{limit}"),
            None => attempt.effort.as_millis().to_string(),
        };
        self.log.lock().unwrap().push(format!("{} {goal} {budget}", self.id));
        match (self.script)(&goal, attempt) {
            Some(verdict) => verdict,
            None => std::future::pending().await,
        }
    }
}
