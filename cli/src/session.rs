//! From the shared options to a workspace, a checker and a request.

use std::path::PathBuf;
use std::sync::Arc;

use tlapm_analysis::{SearchPath, Workspace};
use tlapm_check::{Checker, Dependencies, Mode, Options, Report, Request, Run, Team};
use tlapm_provers::{ProverId, discovery};
use tlapm_store::Store;

use crate::args::{Inputs, ProverArgs, SelectionArgs, StoreArgs};
use crate::exit::Fault;
use crate::progress::Progress;
use crate::project::Project;
use crate::team::{Access, Keys, RemoteArgs};
use crate::{modules, report, runtime};

/// What a command that reads proofs works with.
pub(crate) struct Session {
    /// The modules and folders of the command line, or else of the project.
    pub(crate) paths: Vec<PathBuf>,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) workspace: Workspace,
    pub(crate) checker: Checker,
    /// The search path of the command line and of the project.
    pub(crate) include: Vec<PathBuf>,
    pub(crate) project: Project,
    keys: Keys,
    team: Option<Arc<Team>>,
    pushes: bool,
}

impl Session {
    pub(crate) fn open(inputs: &Inputs, provers: &ProverArgs) -> Result<Session, Fault> {
        let project = Project::find(&inputs.paths)?;
        let paths = project.paths_or_modules(&inputs.paths).to_vec();
        let files = modules::expand(&paths)?;
        let (checker, keys) = checker(&inputs.store, provers, &project)?;
        let include = project.search_path(&inputs.include);
        let workspace = workspace(&include)?;
        Ok(Session {
            paths,
            files,
            workspace,
            checker,
            include,
            project,
            keys,
            team: None,
            pushes: false,
        })
    }

    /// Makes requests ask the remote, if there is one, and [`Session::finish`] push to it if `access` writes.
    pub(crate) fn with_remote(self, args: &RemoteArgs, access: Access) -> Result<Session, Fault> {
        let team = args.team(&self.project, &self.checker, access)?;
        Ok(Session { team, pushes: matches!(access, Access::Write(_)), ..self })
    }

    pub(crate) fn request(&self, mode: Mode, part: &SelectionArgs) -> Request {
        let mut request = Request::new(mode, self.files.clone());
        request.selection = part.selection();
        request.team.clone_from(&self.team);
        if part.deps {
            request.dependencies = Dependencies::Select;
        }
        request
    }

    pub(crate) fn prepare(&self, request: &Request) -> Run {
        let run = self.checker.prepare(&self.workspace, request);
        warn_of_store(self.checker.store());
        if let Some(team) = &self.team {
            self.keys.narrate(team);
        }
        run
    }

    /// Ends the command's only run, and the provers with it.
    pub(crate) fn finish(self, run: Run) -> Report {
        let outgoing =
            self.team.as_ref().filter(|_| self.pushes).map(|team| (team, run.keys_by_module()));
        let report = run.finish();
        // A remote that was given up has had its warning.
        if let Some((team, keys)) = outgoing.filter(|(team, _)| !team.remote().is_given_up()) {
            team.push(&keys);
            self.keys.narrate(team);
        }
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

/// A checker under the command line's options, else the project's, with the keys that it trusts.
pub(crate) fn checker(
    store: &StoreArgs,
    provers: &ProverArgs,
    project: &Project,
) -> Result<(Checker, Keys), Fault> {
    let keys = Keys::load(store, project)?;
    let mut options = options(provers, project)?;
    options.trusted_keys.clone_from(&keys.in_force);
    Ok((Checker::new(open_store(store), options), keys))
}

fn options(args: &ProverArgs, project: &Project) -> Result<Options, Fault> {
    let mut options = Options::default();
    options.jobs = args.jobs.or(project.jobs).unwrap_or(options.jobs);
    options.stretch = args.stretch.or(project.stretch).unwrap_or(options.stretch);
    // The project's provers may be absent: a teammate who has none can still use the team's results.
    args.provers.iter().flatten().copied().try_for_each(require)?;
    if let Some(named) = args.provers.as_ref().or(project.provers.as_ref()) {
        options.provers.clear();
        for &prover in named {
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
