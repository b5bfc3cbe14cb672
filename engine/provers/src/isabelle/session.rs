//! One long-lived Isabelle process, running `checker.ML`.
//!
//! `isabelle process` closes standard input and mixes warnings into its output, so requests and
//! replies go over two named pipes.

use std::ffi::CString;
use std::fs::{self, File};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::unix::pipe;
use tokio::process::Command;

use super::{Answer, Lemma, THEORIES};
use crate::process::{Child, Scratch};

const CHECKER: &str = include_str!("theories/checker.ML");

/// A JVM and our theories on a busy machine.
const START_LIMIT: Duration = Duration::from_secs(180);

/// How long Isabelle gets to keep a time limit by itself, which saves starting it again.
const GRACE: Duration = Duration::from_secs(3);

const MAX_REPLY: u64 = 16 << 10;

pub(super) struct Session {
    child: Child,
    // Before the pipes, so that a process that has yet to open them fails to, and does not wait.
    _folder: Scratch,
    requests: pipe::Sender,
    replies: BufReader<pipe::Receiver>,
}

/// The process is lost.
pub(super) enum Lost {
    Hung,
    Broken(String),
}

impl Session {
    pub(super) async fn start(launcher: &Path) -> Result<Session, String> {
        let mut session = Session::spawn(launcher).map_err(|error| error.to_string())?;
        match session.exchange(b"", START_LIMIT).await {
            Ok(reply) if reply == "ready" => Ok(session),
            Ok(reply) => Err(format!("it answered `{reply}`")),
            Err(Lost::Hung) => Err(format!("it was not ready after {START_LIMIT:?}")),
            Err(Lost::Broken(reason)) => Err(reason),
        }
    }

    fn spawn(launcher: &Path) -> io::Result<Session> {
        let folder = Scratch::new("tlapm-isabelle")?;
        for (name, text) in THEORIES {
            fs::write(folder.path().join(format!("{name}.thy")), text)?;
        }
        fs::write(folder.path().join("checker.ML"), CHECKER)?;
        let requests = pipe::Sender::from_file(named_pipe(&folder.path().join("requests"))?)?;
        let replies = pipe::Receiver::from_file(named_pipe(&folder.path().join("replies"))?)?;

        let mut command = Command::new(launcher);
        // The launcher is killed in the end, so it cannot remove its own temporary files.
        command.current_dir(folder.path()).env("TMPDIR", folder.path()).arg("process");
        if let Some(logic) = logic_folder(launcher) {
            command.arg("-d").arg(logic);
        }
        command.args(["-l", "TLA+", "-o", "threads=1", "-o", "parallel_proofs=0"]);
        command.args(["-o", "quick_and_dirty=false", "-T", "TLAPM_Rules", "-f", "checker.ML"]);
        let child = Child::spawn(&mut command)?;
        Ok(Session { child, _folder: folder, requests, replies: BufReader::new(replies) })
    }

    pub(super) fn is_running(&mut self) -> bool {
        self.child.is_running()
    }

    /// With `forget`, the lemmas accepted so far are dropped first. The proof must be screened.
    pub(super) async fn check(
        &mut self,
        forget: bool,
        lemma: &Lemma,
        proof: &str,
        limit: Duration,
    ) -> Result<Answer, Lost> {
        let statement = lemma.to_string();
        let variables: Vec<&str> = lemma.variables.iter().map(|(name, _)| &**name).collect();
        let request = format!(
            "{}{} {} {} {} {}\n{statement}{proof}",
            if forget { "forget\n" } else { "" },
            limit.as_millis().clamp(1, i32::MAX as u128),
            lemma.name,
            statement.len(),
            proof.len(),
            variables.join(" "),
        );
        let reply = self.exchange(request.as_bytes(), limit.saturating_add(GRACE)).await?;
        match reply.split_once(' ').unwrap_or((&reply, "")) {
            ("accepted", "") => Ok(Answer::Accepted),
            ("timeout", "") => Ok(Answer::TimedOut),
            ("rejected", reason) => Ok(Answer::Rejected(reason.to_owned())),
            ("ill-formed", reason) => {
                Ok(Answer::Broken(format!("it refused our statement: {reason}")))
            }
            _ => Err(Lost::Broken(format!("it answered `{reply}`"))),
        }
    }

    async fn exchange(&mut self, request: &[u8], limit: Duration) -> Result<String, Lost> {
        let Session { child, requests, replies, .. } = self;
        let talk = async {
            requests.write_all(request).await?;
            let mut reply = String::new();
            replies.take(MAX_REPLY).read_line(&mut reply).await?;
            let line = reply.strip_suffix('\n').map(str::to_owned);
            line.ok_or_else(|| io::Error::other("its answer does not end"))
        };
        tokio::select! {
            biased;
            reply = talk => reply.map_err(|error| Lost::Broken(error.to_string())),
            // No line is a line break, so this drains the output until it ends or floods.
            Err(fault) = child.exchange(b"", "\n") => Err(Lost::Broken(fault.to_string())),
            () = tokio::time::sleep(limit) => Err(Lost::Hung),
        }
    }
}

/// Opened both ways, so that opening does not wait for a child that may never come.
fn named_pipe(path: &Path) -> io::Result<File> {
    let name = CString::new(path.as_os_str().as_bytes())?;
    // SAFETY: `name` is a terminated string that outlives the call.
    if unsafe { libc::mkfifo(name.as_ptr(), 0o600) } != 0 {
        return Err(io::Error::last_os_error());
    }
    File::options().read(true).write(true).open(path)
}

/// Where the session `TLA+` is defined: in `TLAPM_ISABELLE_LOGIC`, or where TLAPS puts it.
/// Without either, Isabelle may still know it as a component.
pub(super) fn logic_folder(launcher: &Path) -> Option<PathBuf> {
    if let Some(chosen) = std::env::var_os("TLAPM_ISABELLE_LOGIC").filter(|path| !path.is_empty()) {
        return std::path::absolute(chosen).ok();
    }
    let folder = launcher.canonicalize().ok()?.parent()?.parent()?.join("src/TLA+");
    folder.join("ROOT").is_file().then_some(folder)
}
