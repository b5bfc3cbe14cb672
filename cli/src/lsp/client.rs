//! The way to the editor.

use std::io::Write;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde::Serialize;
use serde_json::{Value, json};

pub(super) struct Client {
    output: Box<dyn Write>,
    log: Box<dyn Write>,
    logs_messages: bool,
    requests_sent: i32,
    /// What the editor said that it can do.
    pub(super) capabilities: Value,
}

/// Why a request gets no result.
pub(super) struct Refusal(pub(super) ErrorCode, pub(super) String);

pub(super) type Answer = Result<Value, Refusal>;

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Refusal {
        Refusal(ErrorCode::InvalidParams, error.to_string())
    }
}

impl From<String> for Refusal {
    fn from(reason: String) -> Refusal {
        Refusal(ErrorCode::RequestFailed, reason)
    }
}

impl Client {
    pub(super) fn new(output: Box<dyn Write>, log: Box<dyn Write>, logs_messages: bool) -> Client {
        Client { output, log, logs_messages, requests_sent: 0, capabilities: Value::Null }
    }

    /// Whether the capability at this JSON pointer is on.
    pub(super) fn supports(&self, capability: &str) -> bool {
        self.capabilities.pointer(capability) == Some(&Value::Bool(true))
    }

    pub(super) fn notify(&mut self, method: &str, params: impl Serialize) {
        self.send(Notification::new(method.to_owned(), params).into());
    }

    /// No request of ours has a result that we need.
    pub(super) fn request(&mut self, method: &str, params: impl Serialize) {
        self.requests_sent += 1;
        self.send(Request::new(self.requests_sent.into(), method.to_owned(), params).into());
    }

    pub(super) fn answer(&mut self, id: RequestId, answer: Answer) {
        self.send(Message::Response(match answer {
            Ok(result) => Response::new_ok(id, result),
            Err(Refusal(code, reason)) => Response::new_err(id, code as i32, reason),
        }));
    }

    pub(super) fn warn(&mut self, message: &str) {
        self.log(&format!("warning: {message}"));
        self.notify(
            "window/showMessage",
            json!({"type": 2, "message": format!("tlapm: {message}")}),
        );
    }

    pub(super) fn log(&mut self, line: &str) {
        // A log that cannot be written is no reason to stop serving.
        let _ = writeln!(self.log, "{line}");
    }

    pub(super) fn log_message(&mut self, direction: &str, message: &Message) {
        if self.logs_messages {
            self.log(&format!("{direction} {}", json!(message)));
        }
    }

    fn send(&mut self, message: Message) {
        self.log_message("sent", &message);
        // If the editor has gone, the end of its input is about to say so.
        let _ = message.write(&mut self.output);
    }
}
