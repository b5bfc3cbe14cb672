//! Sharing results between checkouts, each with a store of its own.

mod cache;
mod project_file;
mod servers;
mod trust;

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Output, Project};

/// Six leaves that `tableau` proves with a certificate, and one that only a signature can vouch for.
const UNITS: &str = r"EXTENDS TLAPS
CONSTANTS A, B, C
VARIABLE v
THEOREM A \cap B \subseteq A OBVIOUS
THEOREM A \subseteq A \cup B OBVIOUS
THEOREM A \ B \subseteq A OBVIOUS
THEOREM A \cap (B \cup C) \subseteq B \cup C OBVIOUS
THEOREM A \in SUBSET A OBVIOUS
THEOREM \A x \in A : {x} \subseteq A OBVIOUS
THEOREM [](v = A) => <>(v = A) BY PTL";

/// A checkout of `M.tla` with the team's key pair, `ci` and `ci.pub`.
fn author() -> Project {
    let project = Project::with(UNITS);
    project.run_bare("cache keygen ci").exiting(0);
    project
}

/// Another checkout, with the public key only.
fn clone_of(author: &Project) -> Project {
    let project = Project::new();
    for name in ["M.tla", "ci.pub"] {
        project.write(name, fs::read(author.path(name)).unwrap());
    }
    project
}

/// An author who has pushed everything, and the option that names the remote.
fn published() -> (Project, String) {
    let author = author();
    let remote = format!("--remote file://{}", author.path("remote").display());
    author.run_bare(&format!("check M.tla {remote} --push --sign-key ci")).exiting(0);
    (author, remote)
}

fn packs(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { packs(&path) } else { vec![path] });
    files.filter(|file| file.extension().is_some_and(|extension| extension == "pack")).collect()
}

impl Project {
    /// How many obligations of `M.tla` are proved without a prover, and the warnings.
    #[track_caller]
    fn known(&self, options: &str) -> (u64, String) {
        let output = self.run_bare(&format!("status M.tla --format json {options}")).exiting(0);
        (output.count("proved"), output.warnings())
    }
}

impl Output {
    #[track_caller]
    fn count(&self, field: &str) -> u64 {
        self.json()["summary"][field].as_u64().unwrap()
    }

    fn warnings(&self) -> String {
        self.stderr
            .lines()
            .filter(|line| line.starts_with("warning"))
            .collect::<Vec<_>>()
            .join("\n")
    }
}

#[test]
fn a_teammate_finds_the_proof_of_a_leaf_that_has_since_gained_a_fact() {
    let (author, remote) = published();
    let teammate = clone_of(&author);
    teammate.module(
        "M",
        &UNITS
            .replace("SUBSET A OBVIOUS", "SUBSET A BY Extra")
            .replace("VARIABLE v", "VARIABLE v\nASSUME Extra == B # C"),
    );
    assert_eq!(teammate.known(&format!("{remote} --trust ci.pub")), (7, String::new()));
}

#[test]
fn check_writes_to_the_remote_only_with_push() {
    let author = author();
    fs::create_dir(author.path("remote")).unwrap();
    author.run_bare("check M.tla --remote remote --sign-key ci").exiting(0);
    assert_eq!(fs::read_dir(author.path("remote")).unwrap().count(), 0);

    let unsigned = author.run_bare("check M.tla --remote remote --push").exiting(0);
    assert!(
        unsigned.stderr.contains("left out 1 result")
            && unsigned.stderr.contains("pushed 6 results")
    );
    assert!(author.run_bare("check M.tla --push").exiting(2).stderr.contains("there is no remote"));
}

#[test]
fn a_remote_that_fails_costs_one_warning_and_shows_no_credential() {
    // It accepts connections, and never answers.
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let remotes = [
        format!("http://me:hunter2@{}/?key=hunter2", silent.local_addr().unwrap()),
        "M.tla/remote".to_owned(),
    ];
    for remote in remotes {
        let output = Project::with(UNITS).run_bare(&format!(
            "check M.tla --strict -vv --remote {remote} --push --remote-timeout 0.3"
        ));
        let output = output.exiting(0);
        assert_eq!(output.warnings().lines().count(), 1, "{}", output.stderr);
        assert!(!output.stderr.contains("hunter2"));
    }
}

#[test]
#[cfg(unix)]
fn the_slurm_script_of_the_guide_works() {
    let guide = include_str!("../../../docs/team.md");
    let script = guide.split("```sh\n").find(|block| block.contains("#SBATCH")).unwrap();
    let project = author();
    project.module("specs/M", UNITS);
    project.write("prove.sh", script.split("```").next().unwrap());
    let binaries = Path::new(env!("CARGO_BIN_EXE_tlapm")).parent().unwrap();
    for task in ["1", "2", "3"] {
        let mut shell = std::process::Command::new("sh");
        shell.arg("prove.sh").current_dir(project.path("")).env("HOME", project.path(""));
        shell.env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()));
        shell.envs([
            ("SLURM_ARRAY_TASK_ID", task),
            ("SLURM_ARRAY_TASK_COUNT", "3"),
            ("SLURM_CPUS_PER_TASK", "1"),
        ]);
        Output::of(&mut shell).exiting(0);
    }
    let verdict =
        project.run_bare("check specs --strict --remote tlapm-remote --trust ci.pub --format json");
    assert_eq!(verdict.exiting(0).count("prover_calls"), 0);
}
