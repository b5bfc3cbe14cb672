//! When provers are started and ended, seen through a Z3 that never answers.
#![cfg(unix)]

use std::fs;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::support::{Output, Project};

/// Tableau proves the first theorem, and the second keeps Z3 busy.
const UNITS: &str = "EXTENDS TLAPS\nTHEOREM 1 \\in {1} OBVIOUS\nTHEOREM 1 = 2 BY SMTT(600)";

const SILENT_Z3: &str = r#"#!/bin/sh
echo "$*" >> started
[ "$1" = --version ] && echo "Z3 version 4.13.4 - 64 bit" && exit
echo $$ > pid.new && /bin/mv pid.new pid
exec /bin/sleep 600
"#;

fn project() -> Project {
    let project = Project::with(UNITS);
    project.write(".bin/z3", SILENT_Z3);
    fs::set_permissions(project.path(".bin/z3"), fs::Permissions::from_mode(0o755)).unwrap();
    project
}

#[track_caller]
fn wait_for<T>(mut found: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(value) = found() {
            return value;
        }
        assert!(start.elapsed() < Duration::from_secs(60), "it did not happen");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// The binary, once it has started Z3, and Z3's process id.
fn start(project: &Project, arguments: &str) -> (Child, String) {
    let mut command = project.bare_command(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let child = command.spawn().unwrap();
    (child, wait_for(|| fs::read_to_string(project.path("pid")).ok()).trim().to_owned())
}

fn signal(name: &str, process: &str) -> bool {
    let script = format!("kill -{name} {process}");
    Command::new("sh").args(["-c", &script]).output().unwrap().status.success()
}

/// Waits for the binary to end, and for Z3 with it.
fn finish(child: Child, z3: &str) -> Output {
    let output = child.wait_with_output().unwrap().into();
    // A process that has ended stays in the table until its new parent collects it.
    let is_zombie =
        || fs::read_to_string(format!("/proc/{z3}/stat")).is_ok_and(|it| it.contains(") Z"));
    wait_for(|| (!signal("0", z3) || is_zombie()).then_some(()));
    output
}

#[test]
fn ctrl_c_ends_the_provers_and_keeps_what_was_proved() {
    for name in ["INT", "TERM"] {
        let project = project();
        let (child, z3) = start(&project, "check M.tla --jobs 1 --format json");
        assert!(signal(name, &child.id().to_string()));
        let output = finish(child, &z3).exiting(130);
        assert!(output.stderr.starts_with("interrupted"));
        for report in [output.json(), project.run_bare("status M.tla --format json").json()] {
            assert_eq!([&report["summary"]["proved"], &report["summary"]["unchecked"]], [1, 1]);
        }
    }
}

#[test]
fn status_and_a_cached_check_start_no_process() {
    let project = project();
    project.run_bare("check M.tla --line 3 --provers tableau").exiting(0);
    project.run_bare("check M.tla --line 3 --provers z3").exiting(0);
    project.run_bare("status M.tla").exiting(0);
    assert!(!project.path("started").exists());
}

#[test]
fn the_toolbox_can_stop_an_obligation_or_kill_the_run() {
    for (command, has_verdict) in [("stop 2\n", true), ("kill\n", false)] {
        let project = project();
        let (mut child, z3) = start(&project, "--toolbox 0 0 --threads 1 --wait 0 M");
        child.stdin.take().unwrap().write_all(command.as_bytes()).unwrap();
        let messages = finish(child, &z3).exiting(0).stderr;
        for status in ["being proved", "interrupted"] {
            assert!(
                messages.contains(&format!("id:2\n@!!loc:4:15:4:17\n@!!status:{status}\n")),
                "{messages}"
            );
        }
        assert_eq!(messages.contains("1/2 obligations failed"), has_verdict, "{messages}");
    }
}

#[test]
fn an_interrupted_tlaps_run_has_no_verdict_and_does_not_succeed() {
    let project = project();
    let (child, z3) = start(&project, "M.tla");
    assert!(signal("INT", &child.id().to_string()));
    assert!(!finish(child, &z3).exiting(3).stderr.contains("[INFO]"));
}
