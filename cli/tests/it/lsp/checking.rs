use serde_json::{Value, json};

use super::editor::{Editor, column};
use crate::support::Project;

const PROOF: &str = r"CONSTANTS a, b
THEOREM T == a ∈ {a, b}
<1>1. a ∈ {a} (* 𝔸 *) OBVIOUS
<1>2. b ∈ {a}
  (* 𝔸 ∧ *) BY <1>1
<1> QED BY <1>1";

#[test]
fn open_check_edit_and_a_syntax_error() {
    let mut editor = Editor::open(PROOF, json!({}));
    let markers = editor.markers("pending pending pending pending");
    assert_eq!(markers[2]["range"], editor.range("<1>2. b ∈ {a}"));

    editor.command("check-step", "<1>1.");
    editor.markers("pending proved pending pending");
    editor.command("check-step", "THEOREM");
    let failure = &editor.diagnostics("unproved")[0];
    assert_eq!((&failure["range"], &failure["source"]), (&editor.range("BY"), &json!("TLAPM")));
    assert!(failure["message"].as_str().unwrap().contains(r"b \in {a}"));
    editor.markers("failed proved failed proved");

    editor.replace("b ∈ {a}", "b ∈ {b, a}");
    editor.markers("proved proved proved proved");

    editor.replace("{b, a}", "{b, a) ∪ a");
    assert_eq!(editor.diagnostics("syntax")[0]["range"]["start"], editor.range(") ∪")["start"]);
    editor.markers("failed proved failed proved");
    editor.replace("a) ∪ a", "c}");
    assert_eq!(
        editor.diagnostics("unknown-name")[0]["range"]["start"],
        editor.range("c}")["start"]
    );

    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": editor.uri}}));
    editor.wait_for("textDocument/publishDiagnostics", |it| it["diagnostics"] == json!([]));
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    editor.notify("exit", Value::Null);
    assert!(editor.server.child.wait().unwrap().success());
}

#[cfg(unix)]
#[test]
fn each_way_to_cancel_stops_the_prover() {
    use crate::live::StuckProver;

    let project = Project::new();
    let mut command = project.bare_command("lsp");
    let prover = StuckProver::install(&project, &mut command);
    let mut editor = Editor::open_with(project, command, PROOF, json!({"autoCheck": "off"}));
    let ways: [fn(&mut Editor, Value); 3] = [
        |editor, token| editor.notify("window/workDoneProgress/cancel", json!({"token": token})),
        |editor, _| editor.execute("tlapm.cancel", json!([])),
        |editor, _| editor.replace("CONSTANTS", "CONSTANT"),
    ];
    for (number, cancel) in ways.into_iter().enumerate() {
        editor.command("check-step", "<1>2.");
        let begun = editor.wait_for("$/progress", |it| it["value"]["cancellable"] == true);
        editor.markers("pending pending progress pending");
        let process = prover.started(number);
        cancel(&mut editor, begun["token"].clone());
        editor.wait_for("$/progress", |it| it["value"]["kind"] == "end");
        editor.markers("pending pending pending pending");
        StuckProver::wait_for_end(&process);
    }
}

#[test]
fn the_current_step_panel() {
    let units = format!("{PROOF}\nLEMMA Gaps == a\n<1>1. b OMITTED\n<1> QED");
    let mut editor = Editor::open(&units, json!({"autoCheck": "module"}));
    editor.markers("failed proved failed proved missing omitted missing");
    let mut step_at = |needle| {
        editor.command("currentProofStep.set", needle);
        let line = editor.range(needle)["start"]["line"].clone();
        let is_there = |it: &Value| it[0]["location"]["range"]["start"]["line"] == line;
        editor.wait_for("tlaplus/tlaps/currentProofStep", is_there)[0].clone()
    };
    let (leaf, theorem, module) = (step_at("<1>2"), step_at("THEOREM"), step_at("MODULE"));
    let kinds = json!([leaf, theorem, step_at("<1>1. b"), module]);
    assert_eq!(column(&kinds, "kind"), "leaf struct omitted module");
    let counts =
        json!({"proved": 2, "failed": 1, "omitted": 0, "missing": 0, "pending": 0, "progress": 0});
    assert_eq!(theorem["sub_count"], counts);
    let obligation = &leaf["obligations"][0];
    assert_eq!((&obligation["role"], &obligation["range"]), (&json!("main"), &editor.range("BY")));
    assert!(obligation["normalized"].as_str().unwrap().contains(r"b \in {a}"));
    assert_eq!(column(&obligation["results"], "prover"), "tableau");
    assert_eq!(column(&obligation["results"], "status"), "failed");

    editor.execute(
        "tlaplus.tlaps.currentProofStep.set.lsp",
        json!([{"uri": "output:log"}, editor.range("a")]),
    );
    editor.wait_for("tlaplus/tlaps/currentProofStep", |it| *it == json!([null]));
    editor.execute("tlaplus.tlaps.proofStepMarkers.fetch.lsp", json!([{"uri": "output:log"}]));
    editor.command("proofStepMarkers.fetch", "a");
    editor.markers("failed proved failed proved missing omitted missing");
}

#[test]
fn a_code_lens_checks_its_theorem() {
    let mut editor = Editor::open("LEMMA L == FALSE\nTHEOREM T == 1 = 2 BY L", json!({}));
    let command = editor.ask("codeLens", "T", json!({})).unwrap()[1]["command"].clone();
    assert_eq!(command["title"], "Check (not checked)");
    editor.execute(command["command"].as_str().unwrap(), command["arguments"].clone());
    let hover = "conditional: it rests on L (omitted)";
    editor.wait_for("tlaplus/tlaps/proofStepMarkers", |it| it[1][1]["hover"] == hover);
}

#[test]
fn search_paths_and_imports_on_disk() {
    let mut editor =
        Editor::open("EXTENDS Naturals, Base\nA == B + 1", json!({"moduleSearchPaths": []}));
    let capabilities = editor.initialized["capabilities"].clone();
    assert_eq!(editor.initialized["serverInfo"]["name"], "tlapm-lsp");
    let library = std::path::Path::new(
        capabilities["experimental"]["moduleSearchPaths"][0].as_str().unwrap(),
    );
    assert!(library.join("TLAPS.tla").is_file() && !library.join("Naturals.tla").exists());
    editor.diagnostics("unknown-module");

    editor.project.module("lib/Base", "B == 1");
    editor.project.module("lib/Naturals", "");
    editor.execute(
        "tlaplus.tlaps.moduleSearchPaths.updated.lsp",
        json!([editor.project.path("lib")]),
    );
    editor.diagnostics("");
    editor.project.module("lib/Base", "B == missing");
    let imported = &editor.diagnostics("unknown-name")[0];
    assert!(imported["message"].as_str().unwrap().contains("Base.tla:2: "));
    assert_eq!(imported["range"]["start"], editor.range("M ----")["start"]);
}

#[test]
fn bad_requests_are_refused_and_serving_goes_on() {
    let mut editor = Editor::open(PROOF, Value::Null);
    let document = json!({"uri": editor.uri});
    let far = json!({"line": u32::MAX, "character": u32::MAX});
    assert!(editor.request("textDocument/hover", json!({"textDocument": document})).is_err());
    assert!(editor.request("textDocument/unheardOf", json!({})).is_err());
    assert!(editor.request("workspace/executeCommand", json!({"command": "other"})).is_err());
    assert!(editor.request("initialize", json!({})).is_err());
    editor.notify("textDocument/didChange", json!({"textDocument": 3}));
    let hover =
        editor.request("textDocument/hover", json!({"textDocument": document, "position": far}));
    assert_eq!(hover, Ok(Value::Null));
    editor.execute("tlaplus.tlaps.check-step.lsp", json!([document, {"start": far, "end": far}]));
    editor.markers("failed proved failed proved");
}

#[test]
fn an_edited_step_may_cite_a_fact_that_needs_the_negated_goal() {
    let mut editor =
        Editor::open("CONSTANTS p, q\nTHEOREM p \\/ ~p\n<1> TRUE BY q\n<1> QED OBVIOUS", json!({}));
    editor.markers("pending pending pending");
    editor.replace("BY q", "BY p");
    editor.diagnostics("uncited-fact");
}

#[test]
fn the_flags_that_vs_code_passes() {
    let project = Project::new();
    let command = project.bare_command("lsp --log-io --log-to=lsp.log --stdio");
    let mut editor = Editor::open_with(project, command, PROOF, json!({}));
    editor.diagnostics("");
    let log = std::fs::read_to_string(editor.project.path("lsp.log")).unwrap();
    assert!(
        log.contains("textDocument/didOpen") && log.contains("textDocument/publishDiagnostics")
    );
}
