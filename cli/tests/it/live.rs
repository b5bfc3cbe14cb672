//! What the tests of `watch` and `lsp` share: a process that stays, and a prover that never answers.

use std::io::{BufRead, BufReader};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crate::support::Project;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// A running binary, whose output is read as items of some kind.
pub(crate) struct Running<T> {
    pub(crate) child: Child,
    pub(crate) input: ChildStdin,
    items: Receiver<T>,
}

impl<T: Send + 'static> Running<T> {
    pub(crate) fn start(
        mut command: Command,
        read: fn(&mut BufReader<ChildStdout>) -> Option<T>,
    ) -> Self {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let (sender, items) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it))
        });
        Running { input: child.stdin.take().unwrap(), child, items }
    }

    #[track_caller]
    pub(crate) fn next(&self) -> T {
        self.items.recv_timeout(PATIENCE).expect("more output")
    }
}

impl<T> Drop for Running<T> {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub(crate) fn line(output: &mut BufReader<ChildStdout>) -> Option<String> {
    output.lines().next()?.ok()
}

#[track_caller]
pub(crate) fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        match attempt() {
            Some(value) => return value,
            None => assert!(start.elapsed() < PATIENCE, "it never happened"),
        }
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// A stand-in for Z3 that thinks for ever.
#[cfg(unix)]
pub(crate) struct StuckProver(std::path::PathBuf);

#[cfg(unix)]
impl StuckProver {
    /// Makes it the command's only prover.
    pub(crate) fn install(project: &Project, command: &mut Command) -> StuckProver {
        use std::os::unix::fs::PermissionsExt;
        let (script, ids) = (project.path(".stuck/z3"), project.path(".stuck/ids"));
        let body = "case $1 in *version) echo 'Z3 version 4.13.4 - 64 bit'; exit;; esac";
        let log = format!("echo $$ >> '{}'", ids.display());
        project
            .write(".stuck/z3", format!("#!/bin/sh\n{body}\n{log}\nwhile read -r _; do :; done\n"));
        std::fs::set_permissions(&script, PermissionsExt::from_mode(0o755)).unwrap();
        command.env("TLAPM_Z3", script).args([
            "--provers",
            "z3",
            "--stretch",
            "1000",
            "--jobs",
            "1",
        ]);
        StuckProver(ids)
    }

    /// Waits for its start with this number, from 0, and gives the process id.
    pub(crate) fn started(&self, number: usize) -> String {
        eventually(|| Some(std::fs::read_to_string(&self.0).ok()?.lines().nth(number)?.to_owned()))
    }

    pub(crate) fn wait_for_end(id: &str) {
        let mut probe = Command::new("/bin/sh");
        probe.args(["-c", &format!("kill -0 {id}")]).stderr(Stdio::null());
        eventually(|| (!probe.status().unwrap().success()).then_some(()));
    }
}
