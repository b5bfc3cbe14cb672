use expect_test::expect;
use serde_json::{Value, json};

use super::editor::Editor;

const MODULE: &str = r"EXTENDS Naturals
CONSTANT S
I == INSTANCE Other
Inv ≜ ∧ S ≠ {}
      ∧ (* 𝔸 *) ∀ elem ∈ S : elem + 1 = I!One
THEOREM T == ASSUME NEW fresh PROVE Inv
<1>a. fresh = fresh
  <2> DEFINE Local == 1
  <2> QED BY DEF Local
<1> QED BY <1>a DEF Inv";

fn open() -> Editor {
    let project = crate::support::Project::new();
    project.module("Other", "One == 1");
    let command = project.bare_command("lsp");
    Editor::open_with(project, command, MODULE, json!({}))
}

#[test]
fn go_to_definition() {
    let mut editor = open();
    for (used, introduced) in [
        ("S ≠", "S\n"),
        ("elem +", "elem ∈"),
        ("I!", "I =="),
        ("Inv\n<1>a", "Inv ≜"),
        ("fresh =", "fresh PROVE"),
        ("Local\n", "Local =="),
        ("<1>a DEF", "<1>a."),
        ("Inv\n==", "Inv ≜"),
    ] {
        let found = editor.ask("definition", used, json!({})).unwrap();
        assert_eq!(found["uri"], editor.uri, "{used}");
        assert_eq!(found["range"]["start"], editor.range(introduced)["start"], "{used}");
    }
    for (used, file, name) in
        [("One", "Other", "One"), ("Other", "Other", "Other"), ("+", "Naturals", "+")]
    {
        let found = editor.ask("definition", used, json!({})).unwrap();
        let path = url::Url::parse(found["uri"].as_str().unwrap()).unwrap().to_file_path().unwrap();
        assert_eq!(path.file_stem().unwrap(), file);
        let at = |part: &str| found["range"]["start"][part].as_u64().unwrap() as usize;
        let text = std::fs::read_to_string(path).unwrap();
        assert!(text.lines().nth(at("line")).unwrap()[at("character")..].starts_with(name));
    }
    assert_eq!(editor.ask("definition", "𝔸", json!({})), Ok(Value::Null));
}

#[test]
fn hover() {
    let mut editor = open();
    editor.markers("pending pending proved pending pending");
    let shown = ["Inv\n<1>a", "<1>a DEF", "BY DEF Local"].map(|needle| {
        let hover = editor.ask("hover", needle, json!({})).unwrap();
        hover["contents"]["value"].as_str().unwrap().to_owned() + "\n"
    });
    expect![[r#"
        ```tlaplus
        Inv ≜ ∧ S ≠ {}
              ∧ (* 𝔸 *) ∀ elem ∈ S : elem + 1 = I!One
        ```
        ```tlaplus
        <1>a. fresh = fresh
        ```
        `T/<1>a/<2>#QED`: not checked

        ```tlaplus
        ASSUME NEW fresh
        PROVE  fresh = fresh
        ```
    "#]]
    .assert_eq(&shown.concat());
}

#[test]
fn outline() {
    fn names(symbols: &Value) -> String {
        let name =
            |it: &Value| format!("{}({})", it["name"].as_str().unwrap(), names(&it["children"]));
        symbols.as_array().unwrap().iter().map(name).collect::<Vec<_>>().join(" ").replace("()", "")
    }
    let symbols = open().ask("documentSymbol", "M", json!({})).unwrap();
    assert_eq!(names(&symbols), "M(S I Inv T(<1>a(<2> <2>) <1>))");
}

const LABELS: &str = r"THEOREM TRUE
<1>late. /\ TRUE
         /\ \/ TRUE
            \/ FALSE
  <2>late. QED BY <1>late!1, <2>late
<1> USE <1>late
<1>1. TRUE \* as <1>late says
<1>7. QED BY <1>1, <1>late
LEMMA TRUE
<1>late. QED BY <1>late";

#[test]
fn renumbering_keeps_references_and_alignment() {
    let mut editor = Editor::open(LABELS, json!({}));
    let actions =
        editor.ask("codeAction", "<1>1.", json!({"context": {"diagnostics": []}})).unwrap();
    assert_eq!(actions[0]["title"], "Check this step");
    expect![[r#"
        ---- MODULE M ----
        THEOREM TRUE
        <1>1. /\ TRUE
              /\ \/ TRUE
                 \/ FALSE
          <2>late. QED BY <1>1!1, <2>late
        <1> USE <1>1
        <1>2. TRUE \* as <1>late says
        <1>3. QED BY <1>2, <1>1
        LEMMA TRUE
        <1>late. QED BY <1>late
        ====
    "#]]
    .assert_eq(&editor.edited(&actions[1]["edit"]));
}

#[test]
fn renaming_a_label() {
    let mut editor = Editor::open(LABELS, json!({}));
    let mut rename = |needle, name: &str| editor.ask("rename", needle, json!({"newName": name}));
    assert_eq!(
        rename("<1>1,", "7"),
        Err("another step of this proof has the label `7`".to_owned())
    );
    assert!(
        rename("<1>1,", "a b").is_err()
            && rename("TRUE", "x").is_err()
            && rename("<1> USE", "x").is_err()
    );
    let edit = rename("<1>1,", "<1>first").unwrap();
    assert_eq!(editor.edited(&edit), editor.text.replace("<1>1", "<1>first"));

    editor.replace(
        "<1>7. QED BY",
        "<1>7. QED BY <1>gone, /\\ <1>1 = (/\\ TRUE\n                                 /\\ TRUE),",
    );
    let mut refusal =
        |name: &str| editor.ask("rename", "<1>1.", json!({"newName": name})).unwrap_err();
    assert!(refusal("gone").contains("names no step"));
    assert!(refusal("longer").contains("alignment"));
}
