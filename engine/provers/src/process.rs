//! Child processes that never outlive their use.
//!
//! A [`Child`] is ended, with whatever it started, when it is dropped. So a time-out or a
//! cancellation needs no code of its own: dropping the future that owns the child is enough.

mod group;
mod pool;
mod scratch;

use std::io;
use std::process::{ExitStatus, Stdio};
use std::time::Duration;

use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::process::{ChildStdin, ChildStdout, Command};
use tokio::task::JoinHandle;

use group::Group;
pub(crate) use pool::Pool;
pub(crate) use scratch::Scratch;

/// The most that a child may print in answer to one request.
const MAX_OUTPUT: u64 = 64 << 20;

/// How much of a child's standard error is kept, to explain a fault.
const MAX_ERRORS: u64 = 4 << 10;

/// How long a child that closed its output gets to finish dying, so that we can say why it did.
const LAST_WORDS: Duration = Duration::from_millis(200);

#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("it printed more than {} MiB", MAX_OUTPUT >> 20)]
    Flood,
    #[error("it ended unexpectedly ({0})")]
    Ended(String),
}

/// A running program with piped input and output.
pub(crate) struct Child {
    // First, so that the whole group is killed before its pipes close.
    _group: Group,
    process: tokio::process::Child,
    input: Option<ChildStdin>,
    output: BufReader<ChildStdout>,
    errors: JoinHandle<String>,
}

/// What a program that ran to its end left behind.
#[derive(Debug)]
pub(crate) struct Finished {
    pub(crate) status: ExitStatus,
    pub(crate) output: String,
    /// The start of its standard error.
    pub(crate) errors: String,
}

impl Child {
    pub(crate) fn spawn(command: &mut Command) -> io::Result<Child> {
        let group = Group::new()?;
        group.admit(command);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = command.kill_on_drop(true).spawn()?;
        let input = process.stdin.take();
        let output = BufReader::new(process.stdout.take().expect("the output is piped"));
        let errors = tokio::spawn(drain(process.stderr.take().expect("the errors are piped")));
        Ok(Child { _group: group, process, input, output, errors })
    }

    /// Sends `request`, and returns the output before the first line that equals `end`.
    /// After a fault, or if the future is dropped, the child is out of step and must be dropped.
    pub(crate) async fn exchange(&mut self, request: &[u8], end: &str) -> Result<String, Fault> {
        let input = self.input.as_mut().ok_or(io::Error::from(io::ErrorKind::BrokenPipe))?;
        let reading = read_until_line(&mut self.output, end);
        match while_writing(input.write_all(request), reading).await? {
            Ok(answer) => Ok(answer),
            Err(partial) => Err(self.explain_end(&partial).await),
        }
    }

    /// Sends `input`, closes the pipe, and waits for the program to end.
    pub(crate) async fn finish(mut self, input: &[u8]) -> Result<Finished, Fault> {
        let mut pipe = self.input.take().ok_or(io::Error::from(io::ErrorKind::BrokenPipe))?;
        let mut output = Vec::new();
        let mut limited = (&mut self.output).take(MAX_OUTPUT);
        let writing = async move { pipe.write_all(input).await };
        while_writing(writing, limited.read_to_end(&mut output)).await?;
        if limited.limit() == 0 {
            return Err(Fault::Flood);
        }
        let status = self.process.wait().await?;
        let output = String::from_utf8_lossy(&output).into_owned();
        Ok(Finished { status, output, errors: self.errors().await })
    }

    pub(crate) fn is_running(&mut self) -> bool {
        matches!(self.process.try_wait(), Ok(None))
    }

    async fn errors(&mut self) -> String {
        let errors = tokio::time::timeout(LAST_WORDS, &mut self.errors).await;
        errors.ok().and_then(Result::ok).unwrap_or_default()
    }

    async fn explain_end(&mut self, output: &str) -> Fault {
        // With no input left, no later exchange gets here and waits for `errors` a second time.
        self.input = None;
        let status = match tokio::time::timeout(LAST_WORDS, self.process.wait()).await {
            Ok(Ok(status)) => status.to_string(),
            _ => "it closed its output".to_owned(),
        };
        let errors = self.errors().await;
        let last_line = errors.lines().chain(output.lines()).rfind(|line| !line.trim().is_empty());
        Fault::Ended(match last_line {
            Some(line) => format!("{status}: {}", line.chars().take(300).collect::<String>()),
            None => status,
        })
    }
}

/// Runs a program to its end.
pub(crate) async fn run(command: &mut Command, input: &[u8]) -> Result<Finished, Fault> {
    Child::spawn(command)?.finish(input).await
}

/// Reads while it writes, since a child whose output is full stops reading. A failed write
/// means that the child has gone, which the reader then reports better.
async fn while_writing<T>(writing: impl Future, reading: impl Future<Output = T>) -> T {
    let writing = async {
        writing.await;
        std::future::pending().await
    };
    tokio::select! {
        biased;
        never = writing => never,
        read = reading => read,
    }
}

/// The text before the line `end`, or, as the inner error, all of it if that line never comes.
async fn read_until_line(
    output: &mut BufReader<ChildStdout>,
    end: &str,
) -> Result<Result<String, String>, Fault> {
    let mut limited = output.take(MAX_OUTPUT);
    let mut text = Vec::new();
    loop {
        let start = text.len();
        if limited.read_until(b'\n', &mut text).await? == 0 {
            return match limited.limit() {
                0 => Err(Fault::Flood),
                _ => Ok(Err(String::from_utf8_lossy(&text).into_owned())),
            };
        }
        if text[start..].trim_ascii_end() == end.as_bytes() {
            return Ok(Ok(String::from_utf8_lossy(&text[..start]).into_owned()));
        }
    }
}

/// Keeps the start of a stream and discards the rest, so that its writer never blocks.
async fn drain(mut stream: impl AsyncRead + Unpin) -> String {
    let mut start = Vec::new();
    if (&mut stream).take(MAX_ERRORS).read_to_end(&mut start).await.is_ok() {
        let _ = tokio::io::copy(&mut stream, &mut tokio::io::sink()).await;
    }
    String::from_utf8_lossy(&start).into_owned()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn shell(script: &str) -> Command {
        let mut command = Command::new("/bin/sh");
        command.args(["-c", script]);
        command
    }

    #[tokio::test]
    async fn one_child_answers_many_requests_of_any_size() {
        let mut child = Child::spawn(&mut shell("cat")).unwrap();
        assert_eq!(child.exchange(b"a\nend\n", "end").await.unwrap(), "a\n");
        let long = "line\n".repeat(100_000);
        assert_eq!(child.exchange(format!("{long}end\n").as_bytes(), "end").await.unwrap(), long);
    }

    #[tokio::test]
    async fn a_crash_is_explained() {
        let mut child = Child::spawn(&mut shell("echo oops >&2; exit 3")).unwrap();
        let fault = child.exchange(b"a\n", "end").await.unwrap_err().to_string();
        assert_eq!(fault, "it ended unexpectedly (exit status: 3: oops)");
    }

    #[tokio::test]
    async fn endless_output_is_cut_off() {
        assert!(matches!(run(&mut shell("cat /dev/zero"), b"").await, Err(Fault::Flood)));
    }

    #[tokio::test]
    async fn dropping_a_child_ends_its_descendants() {
        let mut child = Child::spawn(&mut shell("sleep 600 & echo end; wait")).unwrap();
        child.exchange(b"", "end").await.unwrap();
        let Child { _group: group, mut output, .. } = child;
        drop(group);
        // The pipe closes only once `sleep` is gone too.
        let closed = tokio::time::timeout(Duration::from_secs(60), output.fill_buf()).await;
        assert!(closed.unwrap().unwrap().is_empty());
    }
}
