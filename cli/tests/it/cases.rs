//! The fixtures: each case is proved, unproved or refused as its `expect:` line says.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::{Output, Project, fixture};

fn check(project: &Project, module: &Path, options: &str) -> Output {
    Output::of(project.command(&format!("check --format json {options}")).arg(module))
}

fn fault(expected: &str, output: &Output) -> Option<String> {
    if (expected == "error") != (output.code == 2) {
        return Some(format!("exit {}", output.code));
    }
    let report = output.json();
    let modules = report["modules"].as_array().unwrap().iter();
    let mut theorems: Vec<&Value> =
        modules.flat_map(|it| it["theorems"].as_array().unwrap()).collect();
    theorems.sort_by_key(|theorem| theorem["line"].as_u64());
    let is_called =
        |it: &Value, prefix| it["name"].as_str().is_some_and(|it| it.starts_with(prefix));
    // Where no theorem is called invalid, the last one is.
    let has_invalid = theorems.iter().any(|theorem| is_called(theorem, "Invalid"));
    let is_wrong = |&(place, theorem): &(usize, &&Value)| {
        let is_invalid =
            is_called(theorem, "Invalid") || (!has_invalid && place + 1 == theorems.len());
        match (expected, theorem["status"] == "proved") {
            ("error", _) => false,
            ("proved", is_proved) => !is_proved,
            (_, true) => is_invalid,
            (_, false) => is_called(theorem, "Valid"),
        }
    };
    theorems.iter().enumerate().find(is_wrong).map(|(_, theorem)| theorem.to_string())
}

#[test]
fn every_case_is_as_labelled_also_from_the_store() {
    assert_as_labelled("cases");
}

#[test]
fn no_false_theorem_is_proved() {
    assert_as_labelled("soundness");
}

fn assert_as_labelled(folder: &str) {
    let (project, mut faults, mut count) = (Project::new(), Vec::new(), 0);
    for entry in fs::read_dir(fixture(folder)).unwrap() {
        let path = entry.unwrap().path();
        let text = fs::read_to_string(&path).unwrap();
        let expected = text.split_once("expect: ").unwrap().1.split_whitespace().next().unwrap();
        // One store serves all cases, so a collision of fingerprints would show.
        for _ in 0..2 {
            let output = check(&project, &path, "--provers tableau,ptl,z3 --stretch 0.1");
            assert!(!output.stdout.is_empty(), "{}", output.stderr);
            faults.extend(fault(expected, &output).map(|it| format!("{}: {it}", path.display())));
        }
        count += 1;
    }
    assert!(count > 0 && faults.is_empty(), "{faults:#?}");
}

#[test]
fn euclid_is_proved_and_then_cached() {
    let project = Project::new();
    let summary =
        || check(&project, &fixture("Euclid.tla"), "--strict").exiting(0).json()["summary"].take();
    assert_eq!(summary()["cached"], 0);
    let again = summary();
    assert_eq!((&again["cached"], &again["prover_calls"]), (&again["obligations"], &0.into()));
}

#[test]
#[cfg(target_os = "linux")]
fn a_limit_on_address_space_leaves_room_for_the_provers() {
    let project = Project::new();
    let mut shell = std::process::Command::new("sh");
    shell.args([
        "-c",
        "ulimit -v 4000000 && exec \"$@\"",
        "sh",
        env!("CARGO_BIN_EXE_tlapm"),
        "check",
    ]);
    shell.arg(fixture("Cantor.tla")).arg("--cache-dir").arg(project.path("store"));
    Output::of(&mut shell).exiting(0);
}

#[test]
fn cantor_needs_nothing_installed() {
    for module in ["Cantor.tla", "CantorSuffices.tla", "CantorTake.tla", "cases/PaperCantor.tla"] {
        Output::of(Project::new().bare_command("check --strict").arg(fixture(module))).exiting(0);
    }
}

#[test]
fn schemas_need_no_isabelle() {
    check(&Project::new(), &fixture("Schemas.tla"), "--strict --provers tableau,z3").exiting(0);
}
