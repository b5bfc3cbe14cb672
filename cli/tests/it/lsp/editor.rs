//! A scripted editor with one document, `M.tla`.

use std::collections::VecDeque;
use std::process::Command;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::live::Running;
use crate::support::Project;

pub(super) struct Editor {
    pub(super) project: Project,
    pub(super) server: Running<Message>,
    pub(super) initialized: Value,
    pub(super) uri: String,
    pub(super) text: String,
    version: i32,
    requests: i32,
    /// Notifications that came before an answer.
    unread: VecDeque<Notification>,
}

impl Editor {
    /// Opens a module with these units, which start at line 1 as the protocol counts.
    pub(super) fn open(units: &str, options: Value) -> Editor {
        let project = Project::new();
        let command = project.bare_command("lsp --stdio --provers tableau");
        Editor::open_with(project, command, units, options)
    }

    pub(super) fn open_with(
        project: Project,
        command: Command,
        units: &str,
        options: Value,
    ) -> Editor {
        let folder = url::Url::from_directory_path(project.path("")).unwrap();
        let mut editor = Editor {
            server: Running::start(command, |output| Message::read(output).ok()?),
            project,
            initialized: Value::Null,
            // Not the spelling that the server would choose, and the one that it must keep.
            uri: format!("{folder}%4D.tla"),
            text: format!("---- MODULE M ----\n{units}\n====\n"),
            version: 1,
            requests: 0,
            unread: VecDeque::new(),
        };
        let capabilities = json!({"window": {"workDoneProgress": true}});
        let params = json!({"capabilities": capabilities, "initializationOptions": options});
        editor.initialized = editor.request("initialize", params).unwrap();
        editor.notify("initialized", json!({}));
        let item =
            json!({"uri": editor.uri, "languageId": "tlaplus", "version": 1, "text": editor.text});
        editor.notify("textDocument/didOpen", json!({"textDocument": item}));
        editor
    }

    pub(super) fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.to_owned(), params))
            .write(&mut self.server.input)
            .unwrap();
    }

    pub(super) fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.requests += 1;
        let request = Request::new(self.requests.into(), method.to_owned(), params);
        Message::from(request).write(&mut self.server.input).unwrap();
        loop {
            match self.server.next() {
                Message::Response(it) => return it.response_result.map_err(|error| error.message),
                Message::Notification(notification) => self.unread.push_back(notification),
                Message::Request(_) => {}
            }
        }
    }

    /// A request about the start of the first `needle` in the text.
    pub(super) fn ask(
        &mut self,
        method: &str,
        needle: &str,
        mut params: Value,
    ) -> Result<Value, String> {
        params["textDocument"] = json!({"uri": self.uri});
        params["position"] = self.range(needle)["start"].clone();
        params["range"] = self.range(needle);
        self.request(&format!("textDocument/{method}"), params)
    }

    /// Runs a command of the VS Code extension on the first `needle`.
    pub(super) fn command(&mut self, name: &str, needle: &str) {
        let arguments = json!([{"uri": self.uri, "version": self.version}, self.range(needle)]);
        self.execute(&format!("tlaplus.tlaps.{name}.lsp"), arguments);
    }

    pub(super) fn execute(&mut self, command: &str, arguments: Value) {
        let params = json!({"command": command, "arguments": arguments});
        assert_eq!(self.request("workspace/executeCommand", params), Ok(Value::Null));
    }

    pub(super) fn replace(&mut self, needle: &str, replacement: &str) {
        self.version += 1;
        let change = json!({"range": self.range(needle), "text": replacement});
        let document = json!({"uri": self.uri, "version": self.version});
        self.text = self.text.replacen(needle, replacement, 1);
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [change]}),
        );
    }

    /// The range of the first `needle`, in UTF-16.
    pub(super) fn range(&self, needle: &str) -> Value {
        let start = self.text.find(needle).unwrap_or_else(|| panic!("no {needle}"));
        json!({"start": self.position(start), "end": self.position(start + needle.len())})
    }

    fn position(&self, offset: usize) -> Value {
        let before = &self.text[..offset];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        json!({"line": before.matches('\n').count(), "character": column})
    }

    /// The text after a `WorkspaceEdit`.
    pub(super) fn edited(&self, edit: &Value) -> String {
        let offset = |position: &Value| {
            self.text
                .char_indices()
                .map(|(at, _)| at)
                .find(|&at| self.position(at) == *position)
                .unwrap()
        };
        let mut text = self.text.clone();
        for edit in edit["changes"][&self.uri].as_array().unwrap().iter().rev() {
            let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        text
    }

    /// The parameters of the next notification of this method that are as wanted.
    #[track_caller]
    pub(super) fn wait_for(&mut self, method: &str, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let next = self.unread.pop_front().map_or_else(|| self.server.next(), Message::from);
            if let Message::Notification(it) = next
                && it.method == method
            {
                println!("{method} {}", it.params);
                if is_wanted(&it.params) {
                    return it.params;
                }
            }
        }
    }

    /// Waits until the markers have these statuses, and gives them.
    #[track_caller]
    pub(super) fn markers(&mut self, statuses: &str) -> Value {
        let is_wanted = |params: &Value| column(&params[1], "status") == statuses;
        let params = self.wait_for("tlaplus/tlaps/proofStepMarkers", is_wanted);
        assert_eq!(params[0], self.uri);
        params[1].clone()
    }

    /// Waits until the diagnostics of the present version have these codes, and gives them.
    #[track_caller]
    pub(super) fn diagnostics(&mut self, codes: &str) -> Value {
        let version = self.version;
        let is_wanted =
            |it: &Value| it["version"] == version && column(&it["diagnostics"], "code") == codes;
        self.wait_for("textDocument/publishDiagnostics", is_wanted)["diagnostics"].clone()
    }
}

/// One field of each item, with spaces between.
pub(super) fn column(items: &Value, field: &str) -> String {
    let values = items.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap());
    values.collect::<Vec<_>>().join(" ")
}
