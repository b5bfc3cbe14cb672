//! A folder of modules with a store of its own, and the binary to run in it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub(crate) struct Project {
    folder: TempDir,
}

/// How a run of the binary ended.
#[derive(Debug)]
pub(crate) struct Output {
    pub(crate) code: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

pub(crate) fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures").join(name)
}

impl Project {
    pub(crate) fn new() -> Project {
        Project { folder: TempDir::new().unwrap() }
    }

    /// A project with the one module `M.tla`, whose `units` start at line 2.
    pub(crate) fn with(units: &str) -> Project {
        let project = Project::new();
        project.module("M", units);
        project
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// Writes `PATH.tla`, with a header line before the units.
    pub(crate) fn module(&self, path: &str, units: &str) {
        let name = path.rsplit('/').next().unwrap();
        self.write(&format!("{path}.tla"), format!("---- MODULE {name} ----\n{units}\n====\n"));
    }

    /// The binary with these arguments, which are split at white space.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tlapm"));
        command.args(arguments.split_whitespace()).current_dir(self.folder.path());
        command.env("TLAPM_CACHE_DIR", self.path(".store")).stdin(Stdio::null());
        command
    }

    /// The same, where no external prover can be found.
    pub(crate) fn bare_command(&self, arguments: &str) -> Command {
        let mut command = self.command(arguments);
        command.env_clear().env("TLAPM_CACHE_DIR", self.path(".store"));
        command.env("TLAPM_DATA_DIR", self.path(".data")).env("PATH", self.path(".bin"));
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Output {
        Output::of(&mut self.command(arguments))
    }

    /// Runs with the built-in provers only.
    pub(crate) fn run_bare(&self, arguments: &str) -> Output {
        Output::of(&mut self.bare_command(arguments))
    }
}

impl Output {
    pub(crate) fn of(command: &mut Command) -> Output {
        command.output().unwrap().into()
    }

    #[track_caller]
    pub(crate) fn exiting(self, code: i32) -> Output {
        assert_eq!(self.code, code, "\n{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

impl From<std::process::Output> for Output {
    fn from(output: std::process::Output) -> Output {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let code = output.status.code().expect("it was not killed by a signal");
        Output { code, stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}
