//! From the shared options to a workspace, a checker and a request.

use std::path::PathBuf;

use tlapm_analysis::{SearchPath, Workspace};
use tlapm_check::{Checker, Dependencies, Mode, Options, Report, Request, Run};
use tlapm_provers::{ProverId, discovery};
use tlapm_store::Store;

use crate::args::{Inputs, ProverArgs, SelectionArgs, StoreArgs};
use crate::exit::Fault;
use crate::progress::Progress;
use crate::{modules, report, runtime};

/// What a command that reads proofs works with.
pub(crate) struct Session {
    pub(crate) files: Vec<PathBuf>,
    pub(crate) workspace: Workspace,
    pub(crate) checker: Checker,
}

impl Session {
    pub(crate) fn open(inputs: &Inputs, provers: &ProverArgs) -> Result<Session, Fault> {
        let files = modules::expand(&inputs.paths)?;
        let options = options(provers)?;
        let checker = Checker::new(open_store(&inputs.store), options);
        Ok(Session { files, workspace: workspace(&inputs.include)?, checker })
    }

    pub(crate) fn request(&self, mode: Mode, part: &SelectionArgs) -> Request {
        let mut request = Request::new(mode, self.files.clone());
        request.selection = part.selection();
        if part.deps {
            request.dependencies = Dependencies::Select;
        }
        request
    }

    pub(crate) fn prepare(&self, request: &Request) -> Run {
        let run = self.checker.prepare(&self.workspace, request);
        warn_of_store(self.checker.store());
        run
    }

    /// Ends the command's only run, and the provers with it.
    pub(crate) fn finish(self, run: Run) -> Report {
        let report = run.finish();
        warn_of_store(self.checker.store());
        // The process is about to end, and freeing every term would take longer than a cached check.
        std::mem::forget(self.workspace);
        report
    }
}

/// Proves what is pending, with a progress bar on a terminal. Tells whether it got to the end.
pub(crate) fn prove(run: &mut Run) -> Result<bool, Fault> {
    let pending = run.pending().count();
    if pending == 0 {
        return Ok(true);
    }
    let mut progress = Progress::start(pending);
    let proving = run.prove(|report, event| progress.show(report, &event));
    Ok(runtime::block_on(runtime::unless_interrupted(proving))?.is_some())
}

pub(crate) fn workspace(include: &[PathBuf]) -> Result<Workspace, Fault> {
    Ok(Workspace::new(SearchPath::new(include).map_err(Fault)?))
}

pub(crate) fn options(args: &ProverArgs) -> Result<Options, Fault> {
    let mut options = Options::default();
    options.jobs = args.jobs.unwrap_or(options.jobs);
    options.stretch = args.stretch.unwrap_or(options.stretch);
    if let Some(named) = &args.provers {
        options.provers.clear();
        for &prover in named {
            require(prover)?;
            if !options.provers.contains(&prover) {
                options.provers.push(prover);
            }
        }
    }
    Ok(options)
}

pub(crate) fn is_built_in(prover: ProverId) -> bool {
    matches!(prover, ProverId::Tableau | ProverId::Ptl)
}

/// Looks for the executable without starting it, so that a cached run still starts no process.
fn require(prover: ProverId) -> Result<(), Fault> {
    if !is_built_in(prover) {
        let absent = |why| Fault(format!("the prover {prover} was named, but is absent: {why}"));
        discovery::find(prover).map_err(absent)?;
    }
    Ok(())
}

pub(crate) fn open_store(args: &StoreArgs) -> Store {
    let Some(folder) = args.folder() else {
        let advice = "there is no cache folder, so no result is kept; name one with --cache-dir";
        report::complain("warning", &advice);
        return Store::in_memory();
    };
    Store::open(&folder)
}

pub(crate) fn warn_of_store(store: &Store) {
    store.take_warnings().iter().for_each(|warning| report::complain("warning", warning));
}
