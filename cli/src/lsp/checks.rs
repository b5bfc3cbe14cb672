//! The server's jobs. A *check* proves part of a document. A *survey* looks all of one up in the
//! store, and gives the report that is published.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tlapm_check::report::{ObligationId, Status};
use tlapm_check::{Dependencies, Mode, Report, Request, Selection};

use super::commands;
use super::server::{AutoCheck, Server};
use super::view::Key;
use crate::live::{self, Failures, Job, JobId, News};

/// How long typing must pause before a survey, and the least time between two publications.
/// A guess at what is too short to notice.
const PAUSE: Duration = Duration::from_millis(80);

pub(super) struct Check {
    job: Job,
    pub(super) path: PathBuf,
    occasion: Occasion,
    /// The obligations that are with the provers.
    pending: std::collections::HashMap<ObligationId, Key>,
    total: usize,
    /// The token of the editor's progress indicator.
    progress: Option<String>,
}

enum Occasion {
    /// Of this step.
    Edit(Selection),
    Other,
}

pub(super) struct Survey {
    job: Job,
    path: PathBuf,
}

impl Server {
    /// Drops all that was derived from the text as it was.
    pub(super) fn invalidate(&mut self) {
        self.end_check();
        self.survey = None;
        let mut stale = Vec::new();
        for document in self.documents.values_mut() {
            stale.push((document.report.take(), std::mem::take(&mut document.findings)));
            document.needs_survey = true;
        }
        live::drop_later(stale);
        self.due = Some(Instant::now() + PAUSE);
    }

    pub(super) fn check_last_edit(&mut self, path: PathBuf) {
        if let Some(request) = Request::for_last_edit(&self.workspace, &path) {
            let occasion = Occasion::Edit(request.selection.clone());
            self.start(path, request, occasion);
        }
    }

    pub(super) fn start_check(&mut self, path: PathBuf, selection: Selection) {
        // The survey has the diagnostics, and what theorems rest on.
        let mut request = Request::new(Mode::Check, vec![path.clone()]);
        (request.dependencies, request.with_diagnostics) = (Dependencies::Skip, false);
        request.selection = selection;
        self.start(path, request, Occasion::Other);
    }

    fn start(&mut self, path: PathBuf, request: Request, occasion: Occasion) {
        self.end_check();
        let job = self.jobs.start(&self.workspace, request, Failures::new());
        let shows_progress = !matches!(occasion, Occasion::Edit(_))
            && self.client.supports("/window/workDoneProgress");
        let progress = shows_progress.then(|| format!("tlapm/check/{}", job.id.0));
        if let Some(token) = &progress {
            self.client.request("window/workDoneProgress/create", json!({"token": token}));
        }
        self.check =
            Some(Check { job, path, occasion, pending: Default::default(), total: 0, progress });
        self.show_progress(json!({"kind": "begin", "title": "Checking proofs", "cancellable": true, "percentage": 0}));
    }

    /// Stops the provers, if any are running. What they settled is kept.
    pub(super) fn end_check(&mut self) {
        self.show_progress(json!({"kind": "end"}));
        let Some(check) = self.check.take() else { return };
        if let Some(document) = self.documents.get_mut(&check.path) {
            document.findings.drop_unsettled();
            document.needs_publishing = true;
        }
        // A proof may have made an equal leaf proved, or a theorem that cites it unconditional.
        if check.pending.len() < check.total {
            self.documents.values_mut().for_each(|document| document.needs_survey = true);
        }
        self.publish_soon();
    }

    pub(super) fn cancel_progress(&mut self, token: &Value) {
        if self.check.as_ref().is_some_and(|check| check.progress.as_deref() == token.as_str()) {
            self.end_check();
        }
    }

    fn show_progress(&mut self, value: Value) {
        if let Some(Check { progress: Some(token), .. }) = &self.check {
            self.client.notify("$/progress", json!({"token": token, "value": value}));
        }
    }

    fn publish_soon(&mut self) {
        self.due.get_or_insert(Instant::now() + PAUSE);
    }

    pub(super) fn hear(&mut self, id: JobId, news: News) {
        if let News::Crashed(message) = &news {
            self.client.warn(message);
        }
        if self.check.as_ref().is_some_and(|check| check.job.id == id) {
            self.hear_of_check(news);
        } else if let Some(survey) = self.survey.take_if(|survey| survey.job.id == id) {
            self.files.follow(&self.workspace);
            if let Some(document) = self.documents.get_mut(&survey.path) {
                let report =
                    if let News::Finished(report) = news { *report } else { Report::default() };
                (document.report, document.needs_publishing) = (Some(report), true);
            }
            self.catch_up();
            let is_deriving = self.check.as_ref().is_some_and(|check| check.total == 0);
            if self.survey.is_none() && !is_deriving {
                live::tidy_up(&mut self.workspace);
            }
        }
    }

    fn hear_of_check(&mut self, news: News) {
        let Some(check) = &mut self.check else { return };
        let Some(document) = self.documents.get_mut(&check.path) else { return };
        match news {
            News::Prepared(report, pending) => {
                check.pending = pending.into_iter().map(|id| (id, Key::of(&report[id]))).collect();
                check.total = check.pending.len();
                check.pending.values().for_each(|&key| document.findings.start(key));
            }
            News::Settled(_, it)
                if matches!(check.occasion, Occasion::Edit(_)) && live::needs_second_look(&it) => {}
            News::Settled(id, obligation) => {
                check.pending.remove(&id).inspect(|&key| document.findings.settle(key, obligation));
            }
            News::Finished(report) => {
                // Another process may have proved these since the survey.
                for (_, found) in report.obligations().filter(|(_, it)| it.status == Status::Proved)
                {
                    document.findings.settle(Key::of(found), Box::new(found.clone()));
                }
                let next = match &check.occasion {
                    Occasion::Other => None,
                    _ if self.auto_check == AutoCheck::Module => Some(Selection::All),
                    Occasion::Edit(step) => (!check.pending.is_empty()).then(|| step.clone()),
                };
                let path = check.path.clone();
                match next {
                    Some(selection) => self.start_check(path, selection),
                    None => self.end_check(),
                }
                return;
            }
            News::Crashed(_) => return self.end_check(),
        }
        document.needs_publishing = true;
        self.publish_soon();
    }

    /// Tells the editor what has changed, and starts the next survey that is needed.
    pub(super) fn catch_up(&mut self) {
        for warning in self.jobs.checker().store().take_warnings() {
            self.client.warn(&warning.to_string());
        }
        if let Some(Check { pending, total: total @ 1.., .. }) = &self.check {
            let done = total - pending.len();
            let message = format!("{done} of {total}");
            self.show_progress(
                json!({"kind": "report", "message": message, "percentage": 100 * done / total}),
            );
        }
        let changed =
            self.documents.iter().filter(|(_, it)| it.needs_publishing && it.report.is_some());
        let changed: Vec<PathBuf> = changed.map(|(path, _)| path.clone()).collect();
        changed.iter().for_each(|path| self.publish(path));
        if !changed.is_empty() && self.client.supports("/workspace/codeLens/refreshSupport") {
            self.client.request("workspace/codeLens/refresh", Value::Null);
        }
        if self.survey.is_none() {
            self.start_survey();
        }
    }

    /// The document that is being worked on goes first.
    fn start_survey(&mut self) {
        let is_active = |path: &PathBuf| self.last_edited.as_ref() == Some(path);
        let waiting = self.documents.iter_mut().filter(|(_, document)| document.needs_survey);
        let Some((path, document)) = waiting.max_by_key(|(path, _)| is_active(path)) else {
            return;
        };
        document.needs_survey = false;
        let request = Request::new(Mode::Status, vec![path.clone()]);
        let job = self.jobs.start(&self.workspace, request, Failures::new());
        self.survey = Some(Survey { job, path: path.clone() });
    }

    fn publish(&mut self, path: &PathBuf) {
        let Some(document) = self.documents.get_mut(path) else { return };
        document.needs_publishing = false;
        let lens_requests = std::mem::take(&mut document.lens_requests);
        let Some(view) = document.view() else { return };
        let file = self.workspace.open(path);
        let diagnostics = view.diagnostics(|source| source.path() == file.path(&self.workspace));
        let params =
            json!({"uri": document.uri, "version": document.version, "diagnostics": diagnostics});
        self.client.notify("textDocument/publishDiagnostics", params);
        for id in lens_requests {
            self.client.answer(id, Ok(commands::lenses(document, view)));
        }
        self.send_markers(path);
        if self.cursor.as_ref().is_some_and(|(followed, _)| followed == path) {
            self.send_current_step();
        }
    }
}
