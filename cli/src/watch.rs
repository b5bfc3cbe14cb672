//! `tlapm watch`: checks again on each change, in one live workspace.
//!
//! A round has two runs. The first derives and proves the edited step alone, so that its answer
//! does not wait for the leaves of a long module. The second covers everything.

mod changes;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc;

use tlapm_analysis::Workspace;
use tlapm_check::{Mode, Request, Selection};

use self::changes::Changes;
use crate::args::{Inputs, ProverArgs, SelectionArgs};
use crate::exit::{Exit, Fault};
use crate::live::{self, Failures, FileEvent, Files, Job, JobId, Jobs, News};
use crate::session::{self, Session};
use crate::team::{Access, RemoteArgs};
use crate::{modules, report};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    provers: ProverArgs,
    #[command(flatten)]
    part: SelectionArgs,
    #[command(flatten)]
    remote: RemoteArgs,
}

enum Message {
    File(FileEvent),
    Job((JobId, News)),
    Interrupted,
}

struct Watch {
    /// As the user named them, folders too.
    paths: Vec<PathBuf>,
    request: Request,
    workspace: Workspace,
    files: Files,
    jobs: Jobs,
    running: Option<(Job, Scope)>,
    changes: Changes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    EditedStep,
    Everything,
}

pub(crate) fn run(args: &Arguments) -> Result<Exit, Fault> {
    let session =
        Session::open(&args.inputs, &args.provers)?.with_remote(&args.remote, Access::Read)?;
    let (sender, inbox) = mpsc::channel();
    live::on_interruption(&sender, Message::Interrupted)?;
    let paths = session.project.paths_or_modules(&args.inputs.paths).to_vec();
    let folders: Vec<_> = paths.iter().filter(|path| path.is_dir()).cloned().collect();
    let mut watch = Watch {
        paths,
        request: session.request(Mode::Check, &args.part),
        files: Files::new(&folders, live::forward(&sender, Message::File))?,
        jobs: Jobs::new(session.checker, live::forward(&sender, Message::Job))?,
        workspace: session.workspace,
        running: None,
        changes: Changes::new(),
    };
    watch.check_everything();
    // No teammate has the leaves of an edit, and asking would delay every round.
    watch.request.team = None;
    loop {
        match live::receive(&inbox, watch.files.due()) {
            Some(Message::File(event)) => watch.files.note(event),
            Some(Message::Job((id, news))) => watch.hear(id, news)?,
            Some(Message::Interrupted) => break,
            None => {}
        }
        if let Some(touched) = watch.files.take_touched() {
            watch.reload(touched);
        }
    }
    watch.running = None;
    watch.jobs.checker().store().flush();
    std::mem::forget(watch.workspace);
    Ok(Exit::Interrupted)
}

impl Watch {
    fn reload(&mut self, mut touched: BTreeSet<PathBuf>) {
        touched.retain(|path| self.workspace.reload(path));
        let is_checked_whole = |path: &&PathBuf| {
            self.request.selection == Selection::All && self.request.files.contains(path)
        };
        let edited = touched.iter().find(is_checked_whole);
        match edited.and_then(|path| Request::for_last_edit(&self.workspace, path)) {
            Some(request) => self.start(request, Scope::EditedStep, Failures::new()),
            None if self.list_files() || !touched.is_empty() => self.check_everything(),
            None => {}
        }
    }

    /// Looks for modules that came or went in the named folders, and tells whether any did.
    fn list_files(&mut self) -> bool {
        let files = modules::expand(&self.paths).ok().filter(|it| *it != self.request.files);
        files.map(|files| self.request.files = files).is_some()
    }

    fn check_everything(&mut self) {
        self.list_files();
        self.start(self.request.clone(), Scope::Everything, self.changes.failures());
    }

    fn start(&mut self, request: Request, scope: Scope, failed: Failures) {
        self.running = None;
        self.running = Some((self.jobs.start(&self.workspace, request, failed), scope));
    }

    fn hear(&mut self, id: JobId, news: News) -> Result<(), Fault> {
        let Some(&(_, scope)) = self.running.as_ref().filter(|(job, _)| job.id == id) else {
            return Ok(());
        };
        self.files.follow(&self.workspace);
        session::warn_of_store(self.jobs.checker().store());
        let has_derived_all = scope == Scope::Everything && !matches!(news, News::Settled(..));
        let text = match news {
            News::Prepared(report, _) => self.changes.prepared(*report),
            News::Settled(_, it) if scope == Scope::EditedStep && live::needs_second_look(&it) => {
                String::new()
            }
            News::Settled(id, obligation) => self.changes.settled(id, *obligation),
            News::Finished(report) if scope == Scope::EditedStep => {
                let text = self.changes.finished_part(&report);
                self.check_everything();
                text
            }
            News::Finished(report) => self.changes.finished_round(*report),
            News::Crashed(message) => {
                report::complain("error", &message);
                String::new()
            }
        };
        report::print(&text)?;
        if has_derived_all {
            live::tidy_up(&mut self.workspace);
        }
        Ok(())
    }
}
