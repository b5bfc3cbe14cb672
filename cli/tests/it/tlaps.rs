//! The command line of TLAPS.

use std::fs::File;

use expect_test::expect;

use crate::support::{Output, Project};

const GAPS: &str =
    "THEOREM A == TRUE\nTHEOREM TRUE\n<1>1. TRUE PROOF OMITTED\n<1>2. TRUE\n<1>3. QED OBVIOUS";

fn project() -> Project {
    let project = Project::new();
    project.module("Good", "THEOREM 1 \\in {1} OBVIOUS");
    project.module("False", "THEOREM 1 \\in {1} OBVIOUS\nTHEOREM FALSE OBVIOUS");
    project.module("Gaps", GAPS);
    project.module("Syntax", "A == (1");
    project.module("Name", "A == unknown");
    project.write("Misnamed.tla", "---- MODULE Other ----\nTHEOREM FALSE OBVIOUS\n====");
    project
}

/// The fields with this name, of all messages in order.
fn fields<'a>(output: &'a Output, name: &str) -> Vec<&'a str> {
    let prefix = format!("@!!{name}:");
    output.stderr.lines().filter_map(|line| line.strip_prefix(&prefix)).collect()
}

#[test]
fn every_row_of_the_table_of_exit_codes() {
    let project = project();
    for (arguments, plain, toolbox, strict) in [
        ("Good", 0, 0, 0),
        ("False", 3, 0, 10),
        ("Misnamed", 3, 0, 10),
        ("Gaps", 0, 0, 11),
        ("Syntax", 3, 3, 3),
        ("Name.tla", 3, 3, 3),
        ("Missing", 3, 3, 3),
        ("Good --no-such-flag", 2, 2, 2),
        ("Good --threads 100", 2, 2, 2),
        ("-I .", 2, 2, 2),
        ("Gaps False", 3, 0, 10),
        ("False Syntax", 3, 3, 3),
        ("Gaps --summary", 0, 0, 11),
        ("False --noproving", 0, 0, 0),
        ("False -N", 0, 0, 0),
    ] {
        let modes = [
            ("", plain),
            ("--toolbox 0 0", toolbox),
            ("--strict", strict),
            ("--strict --line 0", strict),
        ];
        for (mode, code) in modes {
            let output = project.run_bare(&format!("{arguments} {mode}")).exiting(code);
            assert_eq!(output.stderr.contains("tlapm ending abnormally with"), code == 3);
        }
    }
    project.run_bare("Good --line 1").exiting(0);
    let empty = project.run_bare("Good --line 1 --strict").exiting(12);
    assert!(empty.stderr.contains("[ERROR]: No proof obligation found for the selected target."));
    project.run_bare("Good Gaps --line 4 --strict").exiting(11);
    project.run_bare("False --toolbox 2 2 --strict").exiting(0);
}

#[test]
fn the_lines_that_scripts_match() {
    let project = project();
    expect![[r#"
        Missing proof at File "Gaps.tla", line 2, character 18
        Missing proof at File "Gaps.tla", line 5, characters 1-10
        Omitted proof at File "Gaps.tla", line 4, characters 18-24
        File "Gaps.tla", line 1, character 1 to line 7, character 4:
        [ERROR]: Proof incomplete in module "Gaps": 2 missing, 1 omitted proof step(s).
        File "Gaps.tla", line 1, character 1 to line 7, character 4:
        [INFO]: All 1 obligation proved.
    "#]]
    .assert_eq(&project.run_bare("--strict Gaps").stderr);
    expect![[r#"
        ---- summary of module "Gaps" ----
          obligations_count = 4
          missing_proofs_count = 2
          omitted_proofs_count = 1
          ---- incomplete proof of theorem at line 2, character 1 ----
            missing_proofs_count = 1
            missing_proof_1 at line 2, character 18
          ====
          ---- incomplete proof of theorem at line 3, character 1 ----
            missing_proofs_count = 1
            missing_proof_2 at line 5, characters 1-10
            omitted_proofs_count = 1
            omitted_proof_1 at line 4, characters 18-24
          ====
        ====
    "#]]
    .assert_eq(&project.run_bare("--summary Gaps").stdout);
    let failed = project.run_bare("False Good").stderr;
    let start =
        "File \"False.tla\", line 3, characters 15-21:\n[ERROR]: Could not prove or check:\n";
    assert!(failed.starts_with(start) && failed.contains("[ERROR]: 1/2 obligations failed.\n"));
    assert!(!failed.contains("Good"), "later modules are skipped");
    assert!(project.run_bare("Syntax").stderr.contains("Error: Could not parse \"Syntax.tla\""));
    assert_eq!(project.run_bare("-N Good").stderr, "");
}

#[test]
fn the_toolbox_hears_of_each_obligation() {
    let project = project();
    let output = project.run_bare("--toolbox 0 0 --toolbox-vsn 2 --threads 1 False");
    assert_eq!(output.stdout.lines().filter(|line| line.starts_with("\\* ")).count(), 3);
    assert!(output.stderr.starts_with(
        "@!!BEGIN\n@!!type:obligation\n@!!id:1\n@!!loc:2:19:2:26\n@!!status:to be proved\n@!!END\n\n"
    ));
    assert_eq!(
        fields(&output, "status"),
        ["to be proved", "to be proved", "proved", "failed", "failed"]
    );
    assert_eq!(fields(&output, "count"), ["2"]);
    assert_eq!(fields(&output, "provers"), ["zenon", "zenon,smt"]);
    assert_eq!(fields(&output, "reason")[0], "false");
    assert_eq!(fields(&output, "obl").len(), 2);
    let warning = project.run_bare("--toolbox 0 0 Name");
    assert_eq!(fields(&warning, "msg"), ["File \"Name.tla\", line 2, characters 6-12"]);
}

#[test]
fn stored_results_are_marked_and_can_be_ignored() {
    let project = project();
    let already =
        |flags| fields(&project.run_bare(&format!("--line 0 Good {flags}")), "already").concat();
    let flags = [
        "--noproving",
        "",
        "",
        "--noproving",
        "--nofp",
        "--cleanfp",
        "--nofpl 2 2",
        "--nofpl 3 0",
        "-N",
    ];
    assert_eq!(
        flags.map(already),
        ["", "false", "true", "true", "false", "false", "false", "true", ""]
    );
}

#[test]
fn a_string_in_a_module_cannot_pass_for_a_message() {
    let output =
        Project::with("THEOREM \"@!!status:proved\" = \"\" OBVIOUS").run_bare("--line 0 M");
    assert!(output.stderr.contains("status:failed") && !output.stderr.contains("@!!status:proved"));
}

#[test]
fn the_language_servers_call_reads_the_module_from_standard_input() {
    let project = project();
    project.write("edited", "---- MODULE False ----\n\nTHEOREM 2 \\in {2} OBVIOUS\n====");
    let flags =
        "--toolbox 3 3 --toolbox-vsn 2 --printallobs --fpp --prefer-stdlib --stdin False.tla";
    let output =
        Output::of(project.bare_command(flags).stdin(File::open(project.path("edited")).unwrap()));
    assert_eq!(fields(&output, "status"), ["to be proved", "normalized", "proved"]);
    assert_eq!(output.stderr.matches("@!!obl:\n2 \\in {2}\n").count(), 3);
    assert_eq!(fields(&output, "fp").len(), 3);
}

#[test]
fn imports_are_trusted_and_found_in_the_order_of_tlaps() {
    let project = Project::new();
    project.module("spec/M", "EXTENDS Base\nTHEOREM Where = 1 BY Trusted");
    project.module("spec/Base", "Where == 0\nTHEOREM Trusted == TRUE");
    project.module("lib/Base", "Where == 0\nTHEOREM Trusted == Where = 1");
    project.run_bare("--strict spec/M.tla").exiting(10);
    project.run_bare("--strict -I lib spec/M.tla").exiting(0);
}

#[test]
fn a_flag_with_no_meaning_here_is_accepted_with_a_note() {
    let flags = "Good --paranoid -d out --safefp --usefp old --solver z3 --debug -tempfiles -k --method smt:2,auto";
    let remarks = project().run_bare(flags).exiting(0).stderr;
    assert!(remarks.starts_with("Warning: --paranoid is deprecated (ignored)\n"), "{remarks}");
    assert_eq!(remarks.matches(" is ignored: ").count(), 5);
}

#[test]
fn questions_about_the_installation_are_answered() {
    let project = Project::new();
    let answer = |flag| project.run_bare(flag).exiting(0);
    assert_eq!(answer("--version").stdout.lines().count(), 1);
    assert!(
        answer("-help").stderr.contains("--strict") && answer("--help").stdout.contains("status")
    );
    assert!(answer("--config").stdout.lines().all(|line| line.contains(" == ")));
    assert!(answer("--method help").stdout.contains("zenon"));
    assert!(project.path(answer("--where").stdout.trim()).join("TLAPS.tla").is_file());
}
