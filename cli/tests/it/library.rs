//! Runs the proofs of the library's theorems. The library's own tests make sure that those are
//! proofs of the right statements.

use std::fs;

use crate::support::{Output, Project, fixture};

#[test]
fn every_theorem_is_proved() {
    let project = Project::new();
    let mut command =
        project.command("check --strict --provers tableau,z3 --stretch 3 --format json");
    let report = Output::of(command.arg(fixture("library"))).exiting(0).json();
    let modules = report["modules"].as_array().unwrap();
    let theorems = modules.iter().flat_map(|module| module["theorems"].as_array().unwrap());
    let restated = theorems.filter(|theorem| theorem["name"].as_str().unwrap().ends_with('_'));
    let sources = tlapm_library::names().map(|name| tlapm_library::source(name).unwrap());
    let stated: usize = sources.map(|source| source.matches("\nTHEOREM ").count()).sum();
    assert_eq!(restated.count(), stated - 1, "all but NatInduction");
}

#[test]
fn a_wrong_theorem_fails_with_the_proof_of_the_right_one() {
    let mistakes = [
        ("FiniteSetProofs", "FS_MajoritiesIntersect_", "> Cardinality(All)", ">= Cardinality(All)"),
        ("SequenceProofs", "TailIsSubSeq_", "SubSeq(u, 2,", "SubSeq(u, 1,"),
        ("WellFoundedProofs", "WFInductiveDefType_", " B # {},", ""),
    ];
    let project = Project::new();
    for (module, theorem, right, wrong) in mistakes {
        let text = fs::read_to_string(fixture(&format!("library/{module}.tla"))).unwrap();
        let (before, rest) = text.split_at(text.find(&format!("THEOREM {theorem}")).unwrap());
        let mistaken = before.to_owned() + &rest.replacen(right, wrong, 1);
        for (text, code) in [(&text, 0), (&mistaken, 1)] {
            project.write(&format!("{module}.tla"), text);
            let mut command = project
                .command(&format!("check {module}.tla --provers z3,tableau --step {theorem} -I"));
            Output::of(command.arg(fixture("library"))).exiting(code);
        }
    }
}

#[test]
fn the_induction_axiom_holds_on_initial_segments() {
    let source = tlapm_library::source("NaturalsInduction").unwrap();
    let (_, rest) = source.split_once("THEOREM NatInduction ==").unwrap();
    let (statement, _) = rest.split_once("\n\n").unwrap();
    let instance = |statement: &str, top: usize| {
        let members: Vec<_> = (0..=top).map(|k| k.to_string()).collect();
        let segment = format!("{{{}}}", members.join(", "));
        format!("THEOREM {} OBVIOUS\n", statement.replace("Nat", &segment))
    };
    let check = |theorems: String| {
        Project::with(&format!("EXTENDS Integers\n{theorems}"))
            .run("check M.tla --strict --provers z3")
    };
    check((0..=4).map(|top| instance(statement, top)).collect()).exiting(0);
    check(instance(&statement.replace("k + 1", "k + 2"), 4)).exiting(1);
}

#[test]
fn each_module_loads_without_a_warning() {
    let project = Project::new();
    for name in tlapm_library::names() {
        project.module(&format!("Uses{name}"), &format!("EXTENDS {name}\nTHEOREM TRUE OBVIOUS"));
    }
    let report = project.run_bare("status . --format json").exiting(0).json();
    assert_eq!(report["diagnostics"], serde_json::json!([]));
}

#[test]
fn what_only_tlc_evaluates_is_known_by_its_kind_alone() {
    let project = Project::with(
        r#"EXTENDS Naturals, TLC, TLCExt, Json, Randomization
        USE DEF TLCGet, Any, Trace, CounterExample, JsonDeserialize, ToString, JavaTime,
                RandomElement, RandomSubset
        THEOREM Kinds == /\ JavaTime \in Nat /\ ToString(1) \in STRING
                         /\ RandomElement({1, 2}) \in {1, 2}
                         /\ RandomSubset(1, {1, 2}) \subseteq {1, 2}
        OBVIOUS
        THEOREM Values == \/ TLCGet(1) = TLCGet(2) \/ Any = TLCGet(1) \/ Trace = CounterExample
                          \/ JsonDeserialize("a") = JsonDeserialize("b")
                          \/ ToString(1) = ToString(2)
                          \/ RandomElement({1, 2}) = CHOOSE x \in {1, 2} : TRUE
        OBVIOUS"#,
    );
    project.run("check M.tla --provers z3 --step Kinds").exiting(0);
    project.run("check M.tla --provers z3 --step Values").exiting(1);
}
