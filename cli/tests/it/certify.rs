//! `tlapm certify`, and what `status` and `doctor` say of it.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tlapm_provers::{ProverId, discovery};
use tlapm_store::{Attempt, Certificate, Store};

use crate::support::{Output, Project, fixture};

const TWO_THEOREMS: &str = r"CONSTANTS S, T
THEOREM First == S \cap T \subseteq S \cup T
<1>1. S \cap T \subseteq S OBVIOUS
<1>2. QED BY <1>1
THEOREM Second == S \ T \subseteq S OBVIOUS";

fn certify(project: &Project, arguments: &str) -> Value {
    project.run(&format!("certify --format json {arguments}")).exiting(0).json()
}

/// The field `certified` of each theorem, step or obligation.
fn certified(report: &Value, kind: &str) -> Vec<bool> {
    let items = report["modules"][0][kind].as_array().unwrap();
    items.iter().map(|item| item["certified"].as_bool().unwrap()).collect()
}

fn work(certificates: usize, structure_lemmas: usize) -> Value {
    json!({"certificates": certificates, "rejected_certificates": 0, "structure_lemmas": structure_lemmas})
}

#[test]
fn a_missing_or_broken_isabelle_is_no_failed_proof() {
    let project = Project::with(TWO_THEOREMS);
    let absent = project.run_bare("certify M.tla").exiting(2);
    assert!(absent.stderr.contains("certify needs Isabelle: isabelle was not found"), "{absent:?}");
    let broken =
        |arguments| Output::of(project.bare_command(arguments).env("TLAPM_ISABELLE", "/bin/echo"));
    assert!(broken("certify M.tla").exiting(2).stderr.contains("did not load the TLA+ logic"));
    project.module("N", "THEOREM \\A a : a \\in {a} OBVIOUS");
    let unchecked = broken("check --provers isabelle --format json N.tla").exiting(2).json();
    assert_eq!(unchecked["summary"]["unchecked"], 1);
    assert_eq!(unchecked["diagnostics"][0]["code"], "broken-prover");
    let doctor = broken("doctor --format json").json();
    let isabelle = doctor["provers"].as_array().unwrap().iter().find(|it| it["name"] == "isabelle");
    assert_eq!(isabelle.unwrap()["status"], "broken");
}

/// Certifies `M.tla` with a script for Isabelle, which gives this reply to the proof of each leaf.
fn certify_replying(project: &Project, reply: &str, arguments: &str) -> Output {
    let script = format!(
        "#!/bin/sh
         case $1 in version) echo 1.0; exit;; esac
         exec 3>replies; echo ready >&3
         while read -r line; do case $line in
           'lemma leaf_'*) reply='{reply}';;
           lemma*) reply=accepted;;
           shows*) echo $reply >&3;;
         esac; done <requests"
    );
    project.write("script", script);
    // Another test's fork could hold a file that we wrote open, and then it cannot be run.
    let [script, isabelle] = ["script", "isabelle"].map(|name| project.path(name));
    Output::of(Command::new("install").args([&script, &isabelle])).exiting(0);
    let arguments = format!("certify --strict --provers tableau --format json {arguments} M.tla");
    Output::of(project.command(&arguments).env("TLAPM_ISABELLE", isabelle))
}

#[test]
fn no_step_is_certified_from_an_unproved_theorem() {
    let steps = |gap_proof: &str| {
        let project = Project::with(&format!(
            "CONSTANT S\nTHEOREM Gap == S = S {gap_proof}\nTHEOREM S = S\n<1> QED BY Gap"
        ));
        certified(&certify_replying(&project, "accepted", "").json(), "steps")
    };
    assert_eq!([steps("OBVIOUS"), steps("OMITTED")], [[true], [false]]);
}

#[test]
fn an_export_counts_only_what_isabelle_accepts_now() {
    let project = Project::with(TWO_THEOREMS);
    certify_replying(&project, "accepted", "--out session").exiting(0);
    certify_replying(&project, "rejected now", "").exiting(0);
    let report = certify_replying(&project, "rejected now", "--out session").exiting(1).json();
    assert_eq!(certified(&report, "theorems"), [false; 2]);
    assert_eq!(certified(&report, "obligations"), [false; 3]);
}

#[test]
#[ignore = "needs Zenon and Isabelle"]
fn every_kind_of_step_is_certified_from_either_prover() {
    for provers in ["zenon,isabelle", "tableau,isabelle"] {
        let project = Project::new();
        for name in ["certify/StepKinds.tla", "cases/PaperCantor.tla"] {
            project.write(name, fs::read(fixture(name)).unwrap());
        }
        let report = certify(&project, &format!("--strict --provers {provers} certify cases"));
        assert_eq!(report["isabelle"]["rejected_certificates"], 0, "{provers}");
    }
}

#[test]
#[ignore = "needs Zenon and Isabelle"]
fn a_wrong_proof_from_zenon_proves_nothing() {
    let project = Project::new();
    project.write("SubsetOfCap.tla", fs::read(fixture("soundness/SubsetOfCap.tla")).unwrap());
    let output = project.run("check --provers zenon --format json SubsetOfCap.tla").exiting(1);
    let report = output.json();
    let theorems = report["modules"][0]["theorems"].as_array().unwrap();
    let statuses: Vec<&Value> = theorems.iter().map(|it| &it["status"]).collect();
    assert_eq!(statuses, ["proved", "failed", "failed", "failed"]);
}

#[test]
#[ignore = "needs Zenon and Isabelle"]
fn an_edit_costs_one_leaf_and_one_structure_lemma() {
    let project = Project::with(TWO_THEOREMS);
    assert_eq!(certify(&project, "M.tla")["isabelle"], work(3, 2));
    assert_eq!(certify(&project, "M.tla")["isabelle"], work(0, 0));

    project.module("M", &TWO_THEOREMS.replace("QED BY <1>1", "QED OBVIOUS"));
    project.run("check M.tla").exiting(0);
    let status = project.run_bare("status --format json M.tla").json();
    assert_eq!(certified(&status, "theorems"), [false, true]);
    assert_eq!(certified(&status, "obligations"), [true, false, true]);
    assert_eq!(certify(&project, "M.tla")["isabelle"], work(1, 1));
    assert_eq!(project.run_bare("status M.tla").stdout.matches("certified").count(), 2);
}

#[test]
#[ignore = "needs Zenon and Isabelle"]
fn a_leaf_with_a_bad_certificate_stays_a_hypothesis() {
    let project = Project::with("CONSTANTS a, b\nTHEOREM False == a = b OBVIOUS");
    let leaf = tlapm_analysis::testing::leaf("ASSUME NEW a, NEW b PROVE a = b");
    let (prover, store) = (ProverId::Zenon, Store::open(&project.path(".store")));
    let attempt = Attempt {
        prover: prover.to_string(),
        encoder_version: prover.encoder_version(),
        ..Attempt::default()
    };
    let certificate = Certificate { kind: "isar".to_owned(), bytes: b"sorry".into(), leaf: None };
    store.record_proof(leaf.fingerprint().0, attempt, Some(certificate));
    store.flush();

    let text = project.run("certify --strict --provers tableau M.tla").exiting(1).stdout;
    assert!(text.contains("the stored certificate was rejected"), "{text}");
    assert!(text.contains("False is certified, assuming this 1 leaf"), "{text}");
    let again = certify(&project, "--provers tableau M.tla");
    assert_eq!(
        [certified(&again, "theorems"), certified(&again, "obligations")],
        [[false], [false]]
    );
    assert_eq!(again["summary"]["prover_calls"], 0);
}

#[test]
#[ignore = "needs Zenon and Isabelle"]
fn only_what_is_proved_and_not_temporal_is_certified() {
    let project = Project::with(
        r"EXTENDS TLAPS
VARIABLE x
THEOREM Safe == x = 0 /\ [][x' = x]_x => [](x = 0)
<1>1. x = 0 /\ [x' = x]_x => (x = 0)'
  <2>1. [x' = x]_x => x' = x OBVIOUS
  <2>2. QED BY <2>1
<1>2. QED BY <1>1, PTL
THEOREM Gap == FALSE OMITTED
THEOREM Resting == 1 = 2 BY Gap",
    );
    let report = certify(&project, "M.tla");
    assert_eq!(certified(&report, "theorems"), [false, false, false]);
    assert_eq!(certified(&report, "steps"), [true, true, true, false]);
}

#[test]
#[ignore = "needs Zenon and Isabelle"]
fn the_exported_session_builds() {
    let project = Project::with(TWO_THEOREMS);
    certify(&project, "M.tla");
    certify(&project, "--out session M.tla");
    let theory = fs::read_to_string(project.path("session/Module_M.thy")).unwrap();
    assert_eq!(theory.matches("\nlemma ").count(), 3 + 2 + 2, "{theory}");

    let isabelle = discovery::find(ProverId::Isabelle).unwrap().path.canonicalize().unwrap();
    let logic = isabelle.ancestors().nth(2).unwrap().join("src/TLA+");
    let mut build = Command::new(&isabelle);
    build.args(["build", "-d"]).arg(logic).arg("-D").arg(project.path("session"));
    Output::of(&mut build).exiting(0);
}
