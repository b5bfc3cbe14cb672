//! The reports and exit codes of the commands.

use expect_test::expect;
use serde_json::json;

use crate::support::Project;

const MIXED: &str = r"CONSTANT c
ASSUME Small == c \in {1}
LEMMA Open == c # 2
LEMMA Done == c \in {1, 2}
<1>1. c = 1 BY Small
<1>2. QED BY <1>1
THEOREM Rests == c # 2 /\ c \in {1, 2} BY Open, Done
THEOREM Wrong == c = 3
<1>1. c = 1
  <2>1. QED BY Small
<1>2. QED BY <1>1";

/// Times differ from run to run.
fn without_times(text: &str) -> String {
    let cut = |line: &str| line.split(" after ").next().unwrap_or(line).to_owned() + "\n";
    text.lines().map(cut).collect()
}

#[test]
fn a_failure_shows_the_line_the_leaf_and_each_prover() {
    let output = Project::with(MIXED).run_bare("check M.tla --jobs 1").exiting(1);
    let text = without_times(&output.stdout);
    let (failure, rest) = text.split_once("    z3 is absent").unwrap();
    expect![[r#"
        error: could not prove Wrong/<1>2
          --> M.tla:12:11
           |
        12 | <1>2. QED BY <1>1
           |           ^^

            ASSUME NEW c,
                   c = 1
            PROVE  c = 3

            tableau gave up
    "#]]
    .assert_eq(failure);
    assert!(rest.lines().next().unwrap().contains("tlapm setup"), "{rest}");
    assert!(rest.contains("M.tla:8: Rests is conditional: it rests on Open (omitted)"), "{rest}");
    assert!(rest.contains("4 theorems: 1 proved, 1 conditional, 1 omitted, 1 failed."), "{rest}");
}

#[test]
fn status_folds_what_is_proved() {
    let project = Project::with(MIXED);
    assert!(project.run_bare("status M.tla").exiting(0).stdout.contains("5 unchecked"));
    project.run_bare("check M.tla").exiting(1);
    expect![[r#"
        M (M.tla)
          omitted     Open  (line 4, no proof)
          proved      Done  (line 5, 2 steps)
          conditional Rests  (line 8, it rests on Open (omitted))
          failed      Wrong  (line 9)
          proved        <1>1  (line 10, 1 step)
          failed        <1>2  (line 12)
        4 theorems: 1 proved, 1 conditional, 1 omitted, 1 failed. 5 obligations: 4 proved, 1 failed; 4 cached, 0 prover calls.
    "#]].assert_eq(&project.run_bare("status M.tla").exiting(1).stdout);
    expect![[r#"
        M!Rests (conditional) assumes
          axiom    M!Small  (line 3)
          omitted  M!Open  (line 4)
        1 theorem: 1 conditional. 1 obligation: 1 proved; 1 cached, 0 prover calls.
    "#]]
    .assert_eq(&project.run_bare("status M --step Rests --assumptions").exiting(0).stdout);
}

#[test]
fn the_json_report_has_its_fixed_fields() {
    let project = Project::with("THEOREM\n  1 \\in {1}\n<1>1. QED\n  OBVIOUS");
    project.run_bare("check M.tla").exiting(0);
    let mut report = project.run_bare("check M.tla --format json").exiting(0).json();
    let obligation = report["modules"][0]["obligations"][0].as_object_mut().unwrap();
    assert_eq!(obligation.remove("fingerprint").unwrap().as_str().unwrap().len(), 64);
    obligation.remove("seconds");
    let expected = json!({
        "version": 1,
        "modules": [{
            "name": "M", "path": "M.tla",
            "theorems": [{"id": "THEOREM#1", "name": null, "line": 2, "end_line": 5,
                          "status": "proved", "rests_on": [], "certified": false}],
            "steps": [{"id": "THEOREM#1/<1>1", "line": 4, "end_line": 5, "status": "proved",
                       "certified": false}],
            "obligations": [{"step": "THEOREM#1/<1>1", "line": 5, "status": "proved",
                             "prover": "tableau", "cached": true, "certified": false}],
        }],
        "diagnostics": [],
        "summary": {"obligations": 1, "proved": 1, "failed": 0, "unchecked": 0, "omitted": 0,
                    "cached": 1, "prover_calls": 0},
    });
    assert_eq!(report, expected);
}

#[test]
fn strict_accepts_nothing_short_of_proved() {
    let project = Project::with(MIXED);
    for (arguments, lenient, strict) in [
        ("status M.tla --step Done", 0, 1),
        ("check M.tla --step Done", 0, 0),
        ("check M.tla --step Open", 0, 1),
        ("check M.tla --step Rests", 0, 1),
        ("check M.tla --line 10", 0, 0),
        ("check M.tla --lines 9-12", 1, 1),
    ] {
        project.run_bare(arguments).exiting(lenient);
        project.run_bare(&format!("{arguments} --strict")).exiting(strict);
    }
}

#[test]
fn bad_usage_exits_with_2_and_says_why() {
    let project = Project::with(MIXED);
    project.write("empty/notes.txt", "");
    for (arguments, message) in [
        ("check", "name a module"),
        ("chekc M.tla", "similar subcommand"),
        ("check Missing.tla", "Missing.tla"),
        ("check empty", "no .tla file"),
        ("check M.tla --line 2", "no proof at line 2"),
        ("check M.tla --step Nothing", "`Nothing`"),
        ("check M.tla --lines 9-3", "in order"),
        ("check M.tla --line 5 --step Done", "cannot be used with"),
        ("check M.tla --provers oracle", "no prover `oracle`"),
        ("check M.tla --provers tableau,z3", "tlapm setup"),
        ("check M.tla --jobs 0", "--jobs"),
        ("check M.tla --stretch NaN", "above 0"),
        ("check M.tla --shard 3/2", "I from 1 to N"),
        ("check M.tla -I none.jar", "none.jar"),
    ] {
        let output = project.run_bare(arguments).exiting(2);
        assert!((output.stdout + &output.stderr).contains(message), "{arguments}");
    }
}

#[test]
fn an_error_in_a_module_is_located_in_json_too() {
    let project = Project::with("CONSTANT count\nTHEOREM \"é\" = cuont OBVIOUS");
    let report = project.run_bare("check M.tla --format json").exiting(2).json();
    let diagnostic = &report["diagnostics"][0];
    let place = json!([
        diagnostic["severity"],
        diagnostic["path"],
        diagnostic["line"],
        diagnostic["column"]
    ]);
    assert_eq!(place, json!(["error", "M.tla", 3, 15]));
    assert_eq!(report["modules"][0]["theorems"][0]["status"], "failed");
}

#[test]
fn parse_reads_any_file_and_resolves_nothing() {
    let project = Project::new();
    project.write("any.txt", "---- MODULE A ----\nEXTENDS Nowhere\nB == c\n====");
    project.run_bare("parse any.txt").exiting(0);
    for broken in ["", "é", "---- MODULE A ----\nB == (", "---- MODULE A ----\r\nB == \r\n"] {
        project.write("any.txt", broken);
        assert!(project.run_bare("parse any.txt").exiting(2).stdout.contains("any.txt"));
    }
    let report = project.run_bare("parse any.txt --format json").exiting(2).json();
    assert_eq!(
        (&report["modules"], &report["diagnostics"][0]["severity"]),
        (&json!([]), &json!("error"))
    );
}

#[test]
fn a_folder_stands_for_its_modules_and_deps_for_what_they_import() {
    let project = Project::new();
    project.module("lib/Base", "THEOREM B == 1 \\in {1} OBVIOUS");
    project.module("specs/One", "EXTENDS Base\nTHEOREM 2 \\in {2} BY B");
    project.module("specs/deep/Two", "---- MODULE Inner ----\nTHEOREM TRUE OBVIOUS\n====");
    project.module("specs/One.toolbox/One", "broken");
    let report =
        project.run_bare("check specs specs/One.tla -I lib --format json").exiting(0).json();
    let names: Vec<_> =
        report["modules"].as_array().unwrap().iter().map(|it| &it["name"]).collect();
    assert_eq!(names, ["One", "Two", "Inner"]);
    assert_eq!(report["modules"][0]["theorems"][0]["rests_on"], json!(["Base!B"]));
    let report =
        project.run_bare("check specs -I lib --deps --strict --format json").exiting(0).json();
    assert_eq!(report["dependencies"][0]["theorems"][0]["status"], "proved");
}

#[test]
fn obligations_prints_leaves_as_tla_or_as_a_provers_input() {
    let project = Project::with(MIXED);
    let text = project.run_bare("obligations M.tla --line 7").exiting(0).stdout;
    assert!(text.ends_with("ASSUME NEW c,\n       c = 1\nPROVE  c \\in {1, 2}\n\n"), "{text}");
    let input = project.run_bare("obligations M.tla --line 7 --prover z3").exiting(0).stdout;
    assert!(input.starts_with("; M.tla:7: Done/<1>2") && input.contains("(check-sat"), "{input}");
}

#[test]
fn doctor_shows_provers_and_where_modules_come_from() {
    let project = Project::with("EXTENDS Naturals, Base");
    project.module("Base", "");
    project.module("lib/Base", "Other == 1");
    let text = project.run_bare("doctor M.tla -I lib").exiting(0).stdout;
    for line in [
        "tableau   ready",
        "z3        absent",
        "Naturals  built-in",
        "Base.tla, shadowing lib/Base.tla",
    ] {
        assert!(text.contains(line), "{line}\n{text}");
    }
}

#[test]
fn a_corrupt_store_is_reported_and_checking_goes_on() {
    let project = Project::with("THEOREM TRUE OBVIOUS");
    project.run_bare("check M.tla").exiting(0);
    for entry in project.path(".store").read_dir().unwrap() {
        std::fs::write(entry.unwrap().path(), [b'x'; 8192]).unwrap();
    }
    assert!(project.run_bare("check M.tla --strict").exiting(0).stderr.starts_with("warning: "));
    assert_eq!(project.run_bare("status M.tla --strict").exiting(0).stderr, "");
}

#[test]
fn a_term_at_the_limit_of_depth_overflows_no_stack() {
    let nested = |inner: String| format!("{}{inner}{}", "{".repeat(480), "}".repeat(480));
    let chain: String =
        (0..10).map(|n| format!("D{} == {}\n", n + 1, nested(format!("D{n}")))).collect();
    let names: Vec<String> = (1..=10).map(|n| format!("D{n}")).collect();
    let theorem = format!("THEOREM D10 = D0 BY DEF {}", names.join(", "));
    let project = Project::with(&format!("CONSTANT D0\n{chain}{theorem}"));
    project.run("check M.tla --stretch 0.01").exiting(1);
}
