//! The server's state, its loop, and the life of documents.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender};
use std::time::Instant;

use gen_lsp_types::{DidChangeTextDocumentParams, DidOpenTextDocumentParams, Uri};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use serde::Deserialize;
use serde_json::{Value, from_value, json};
use tlapm_analysis::{Location, SearchPath, Workspace};
use tlapm_check::{Report, Selection};
use tlapm_syntax::MAX_FILE_BYTES;

use super::checks::{Check, Survey};
use super::client::{Answer, Client, Refusal};
use super::text::{Text, path_of};
use super::view::{Findings, View};
use super::{Arguments, commands, copies};
use crate::exit::{Exit, Fault};
use crate::live::{self, FileEvent, Files, JobId, Jobs, News};
use crate::project::Project;
use crate::session;

pub(super) enum Incoming {
    Client(Message),
    File(FileEvent),
    Job((JobId, News)),
    End(Exit),
}

pub(super) struct Server {
    pub(super) client: Client,
    pub(super) workspace: Workspace,
    /// The search path without what the editor adds to it.
    search: SearchPath,
    pub(super) files: Files,
    pub(super) jobs: Jobs,
    pub(super) documents: BTreeMap<PathBuf, Document>,
    pub(super) check: Option<Check>,
    pub(super) survey: Option<Survey>,
    /// When documents are next surveyed and published.
    pub(super) due: Option<Instant>,
    /// The document and the line that the current-step panel follows.
    pub(super) cursor: Option<(PathBuf, u32)>,
    pub(super) last_edited: Option<PathBuf>,
    pub(super) auto_check: AutoCheck,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Serving,
    ShutDown,
}

/// What is proved without being asked for.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum AutoCheck {
    Off,
    #[default]
    Step,
    Module,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Settings {
    module_search_paths: Vec<PathBuf>,
    auto_check: AutoCheck,
}

pub(super) struct Document {
    /// As the editor spells it.
    pub(super) uri: Uri,
    pub(super) version: i32,
    pub(super) text: Text,
    /// `None` from any edit, of any file, until the next survey.
    pub(super) report: Option<Report>,
    pub(super) findings: Findings,
    pub(super) needs_survey: bool,
    pub(super) needs_publishing: bool,
    /// Requests for code lenses, which wait for a report.
    pub(super) lens_requests: Vec<RequestId>,
}

impl Document {
    pub(super) fn view(&self) -> Option<View<'_>> {
        Some(View { text: &self.text, report: self.report.as_ref()?, findings: &self.findings })
    }
}

impl Server {
    pub(super) fn new(
        args: &Arguments,
        client: Client,
        sender: &Sender<Incoming>,
    ) -> Result<Server, Fault> {
        // Editors start a server in the root of what they have open.
        let project = Project::find(&[])?;
        let search = SearchPath::new(&project.search_path(&args.include)).map_err(Fault)?;
        let (checker, _) = session::checker(&args.store, &args.provers, &project)?;
        Ok(Server {
            client,
            workspace: Workspace::new(search.clone()),
            search,
            files: Files::new(&[], live::forward(sender, Incoming::File))?,
            jobs: Jobs::new(checker, live::forward(sender, Incoming::Job))?,
            documents: BTreeMap::new(),
            check: None,
            survey: None,
            due: None,
            cursor: None,
            last_edited: None,
            auto_check: AutoCheck::default(),

            stage: Stage::Starting,
        })
    }

    pub(super) fn serve(mut self, inbox: &Receiver<Incoming>) -> Exit {
        let exit = loop {
            match live::receive(inbox, self.due.into_iter().chain(self.files.due()).min()) {
                Some(Incoming::Client(Message::Notification(it))) if it.method == "exit" => {
                    break Exit::Failed;
                }
                Some(Incoming::Client(message)) => self.receive(message),
                Some(Incoming::File(event)) => self.files.note(event),
                Some(Incoming::Job((id, news))) => self.hear(id, news),
                Some(Incoming::End(exit)) => break exit,
                None => {}
            }
            if let Some(touched) = self.files.take_touched() {
                touched.iter().for_each(|path| self.reload(path));
            }
            if self.due.take_if(|due| *due <= Instant::now()).is_some() {
                self.catch_up();
            }
        };
        self.check = None;
        self.jobs.checker().store().flush();
        std::mem::forget(self.workspace);
        if self.stage == Stage::ShutDown { Exit::Success } else { exit }
    }

    fn receive(&mut self, message: Message) {
        self.client.log_message("received", &message);
        match message {
            Message::Request(request) => self.request(request),
            Message::Notification(Notification { method, params })
                if self.stage == Stage::Serving =>
            {
                if let Err(error) = self.notification(&method, params) {
                    self.client.log(&format!("error: bad parameters of {method}: {error}"));
                }
            }
            _ => {}
        }
    }

    fn request(&mut self, Request { id, method, params }: Request) {
        let answer = match (self.stage, method.as_str()) {
            (Stage::Starting, "initialize") => self.initialize(params),
            (Stage::Starting, _) => {
                Err(Refusal(ErrorCode::ServerNotInitialized, "`initialize` comes first".to_owned()))
            }
            (Stage::ShutDown, _) | (_, "initialize") => {
                Err(Refusal(ErrorCode::InvalidRequest, format!("it is too late for `{method}`")))
            }
            (_, "shutdown") => {
                self.end_check();
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (_, "textDocument/codeLens") => return self.code_lenses(id, &params),
            (_, "workspace/executeCommand") => self.execute(params),
            _ => self.query(&method, params),
        };
        self.client.answer(id, answer);
    }

    fn initialize(&mut self, mut params: Value) -> Answer {
        // Lua has one empty table, which Neovim may send as a list.
        let options = params.get_mut("initializationOptions").filter(|it| it.is_object());
        let settings: Settings =
            options.map(|it| from_value(it.take())).transpose()?.unwrap_or_default();
        self.client.capabilities = params["capabilities"].clone();
        self.auto_check = settings.auto_check;
        self.set_search_paths(&settings.module_search_paths);
        self.stage = Stage::Serving;
        Ok(json!({
            "serverInfo": {"name": "tlapm-lsp", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": {"openClose": true, "change": 2},
                "definitionProvider": true,
                "hoverProvider": true,
                "documentSymbolProvider": true,
                "codeActionProvider": true,
                "codeLensProvider": {},
                "renameProvider": {"prepareProvider": true},
                "executeCommandProvider": {"commands": commands::ALL},
                "experimental": {"moduleSearchPaths": Vec::from_iter(copies::proof_library())},
            },
        }))
    }

    /// The editor's paths come after the built-in modules: VS Code sends those of SANY, whose
    /// `Naturals` is a stub that no proof can use.
    pub(super) fn set_search_paths(&mut self, paths: &[PathBuf]) {
        let mut search = self.search.clone();
        for path in paths {
            match Location::parse(path) {
                Ok(location) => search.0.push(location),
                Err(reason) => self.client.warn(&reason),
            }
        }
        self.invalidate();
        self.workspace = Workspace::new(search);
        self.files.start_over();
        for (path, document) in &self.documents {
            self.workspace.set_text(path, document.text.0.text().to_owned());
        }
    }

    fn notification(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        match method {
            "textDocument/didOpen" => self.open(from_value(params)?),
            "textDocument/didChange" => self.change(from_value(params)?),
            "textDocument/didClose" => self.close(&params["textDocument"]),
            "window/workDoneProgress/cancel" => self.cancel_progress(&params["token"]),
            _ => {}
        }
        Ok(())
    }

    /// The open document that a `{"uri": ...}` names.
    pub(super) fn document(&self, identifier: &Value) -> Option<(PathBuf, &Document)> {
        let path = path_of(&Uri(identifier["uri"].as_str()?.to_owned()))?;
        self.documents.get(&path).map(|document| (path, document))
    }

    fn open(
        &mut self,
        DidOpenTextDocumentParams { text_document: item }: DidOpenTextDocumentParams,
    ) {
        let Some(path) = path_of(&item.uri) else { return };
        let Some(text) = self.set_text(&path, item.text) else { return };
        let document = Document {
            uri: item.uri,
            version: item.version,
            text,
            report: None,
            findings: Findings::default(),
            needs_survey: true,
            needs_publishing: false,
            lens_requests: Vec::new(),
        };
        self.documents.insert(path.clone(), document);
        self.due = Some(Instant::now());
        if self.auto_check == AutoCheck::Module {
            self.start_check(path, Selection::All);
        }
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) {
        let Some(path) = path_of(&params.text_document.text_document_identifier.uri) else {
            return;
        };
        let Some(old) = self.documents.get(&path).map(|document| document.text.clone()) else {
            return;
        };
        let Some(text) = self.set_text(&path, old.changed(params.content_changes)) else {
            return self.forget(&path);
        };
        if self.auto_check != AutoCheck::Off && !std::sync::Arc::ptr_eq(&old.0, &text.0) {
            self.check_last_edit(path.clone());
        }
        self.last_edited = Some(path.clone());
        self.documents.entry(path).and_modify(|document| {
            (document.version, document.text) = (params.text_document.version, text);
        });
    }

    fn set_text(&mut self, path: &Path, text: String) -> Option<Text> {
        if text.len() > MAX_FILE_BYTES {
            self.client.warn(&format!(
                "{}: {}",
                path.display(),
                tlapm_syntax::DecodeError::TooLarge
            ));
            return None;
        }
        // Read from disk first, so that opening an unchanged file is no edit and cancels nothing.
        let file = self.workspace.open(path);
        if self.workspace.set_text(path, text) {
            self.invalidate();
        }
        file.source(&self.workspace).cloned().map(Text)
    }

    fn close(&mut self, identifier: &Value) {
        if let Some((path, _)) = self.document(identifier) {
            self.forget(&path);
        }
    }

    /// Goes back to what is on disk.
    fn forget(&mut self, path: &Path) {
        let Some(Document { uri, lens_requests, .. }) = self.documents.remove(path) else { return };
        if self.check.as_ref().is_some_and(|check| check.path == path) {
            self.end_check();
        }
        lens_requests.into_iter().for_each(|id| self.client.answer(id, Ok(Value::Null)));
        self.client
            .notify("textDocument/publishDiagnostics", json!({"uri": uri, "diagnostics": []}));
        self.reload(path);
    }

    fn reload(&mut self, path: &Path) {
        let file = self.workspace.open(path);
        let is_open = self.documents.keys().any(|open| self.workspace.open(open) == file);
        if !is_open && self.workspace.reload(path) {
            self.invalidate();
        }
    }
}
