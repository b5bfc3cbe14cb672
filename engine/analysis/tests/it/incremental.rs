//! What an edit re-runs, and that the result is that of a fresh start.

use proptest::prelude::*;
use proptest::test_runner::{TestRng, TestRunner};
use tlapm_analysis::testing::{QueryLog, on_large_stack, set_module};
use tlapm_analysis::{Reading, Workspace};

use crate::report;

const MODULE: &str = r"EXTENDS Naturals, TLAPS
VARIABLES x, y
Up == x' = x + 1 /\ y' = y
Down == y' = y - 1 /\ x' = x
Next == Up \/ Down
Inv == x \in Nat
THEOREM Safe == Inv /\ Next => Inv'
<1> SUFFICES ASSUME Inv, Next PROVE Inv'
  OBVIOUS
<1>1. CASE Up
  BY <1>1 DEF Up, Inv
<1>2. CASE Down
  BY <1>2 DEF Down, Inv
<1>3. QED
  BY <1>1, <1>2 DEF Next
---- MODULE Inner ----
VARIABLE z
Can == ENABLED (z' = 1)
====
I == INSTANCE Inner WITH z <- x
THEOREM Other == Inv => \E n \in Nat : n = x /\ I!Can
  BY DEF Inv, I!Can
USE Safe
THEOREM Last == [][Next]_x => TRUE
  BY PTL";

/// How often each query ran after an edit, all results having been asked for before and after.
fn runs_after(old: &str, new: &str) -> impl Fn(&str) -> usize + use<> {
    assert!(MODULE.contains(old));
    let runs = on_large_stack(|| {
        let log = QueryLog::default();
        let mut workspace = log.workspace();
        let file = set_module(&mut workspace, MODULE);
        report(&workspace, file, &[]);
        assert!(log.take(&workspace).iter().any(|query| query == "primary_leaf"));
        set_module(&mut workspace, &MODULE.replacen(old, new, 1));
        report(&workspace, file, &[]);
        log.take(&workspace)
    });
    move |query| runs.iter().filter(|run| *run == query).count()
}

#[test]
fn a_comment_between_units_lowers_nothing() {
    let runs = runs_after("Next ==", "(* Either. *)\n\nNext ==");
    assert_eq!(["module_scope", "lower_unit", "derive_proof", "primary_leaf"].map(runs), [0; 4]);
}

#[test]
fn a_comment_in_a_unit_re_runs_nothing_past_its_lowering() {
    let runs = runs_after("x + 1", "x (* one more *) + 1");
    assert_eq!(
        ["lower_unit", "definition_body", "derive_proof", "primary_leaf"].map(runs),
        [1, 0, 0, 0]
    );
    let runs = runs_after("<1>2. CASE", "\\* The other action.\n<1>2. CASE");
    assert_eq!(["module_scope", "derive_proof", "primary_leaf"].map(runs), [0, 1, 0]);
}

#[test]
fn an_edit_of_one_step_derives_one_leaf() {
    let runs = runs_after("DEF Down, Inv", "DEF Down");
    assert_eq!(["module_scope", "derive_proof", "primary_leaf"].map(runs), [0, 1, 1]);
    assert_eq!(runs_after("<1>2. CASE", "<1>9. TRUE OBVIOUS\n<1>2. CASE")("primary_leaf"), 1);
}

#[test]
fn an_edit_of_a_proof_reads_no_unit_again() {
    let proof_edits = [
        ("DEF Down, Inv", "DEF Down"),
        ("CASE Up", "CASE Up /\\ TRUE"),
        ("<1>2. CASE", "<1>9. TRUE OBVIOUS\n<1>2. CASE"),
        ("BY <1>1 DEF", "BY (<1>1 DEF"),
        ("\n  BY PTL", ""),
        ("Next ==", "(* Either. *)\nNext =="),
    ];
    for (old, new) in proof_edits {
        assert_eq!(["file_modules", "lower_unit"].map(runs_after(old, new)), [0, 0], "{new}");
    }
    let near_misses = [
        ("Next => Inv'", "Next => Inv"),
        ("THEOREM Safe", "THEOREM Sound"),
        ("USE Safe", "HIDE Safe"),
        ("(z' = 1)", "(z' = 2)"),
        ("MODULE Inner", "MODULE Other"),
        ("Naturals, TLAPS", "Integers, TLAPS"),
        ("Next ==", "(*{ by (prover: \"zenon\") }*)\nNext =="),
        ("<1>2. CASE", "<1> INSTANCE FiniteSets\n<1>2. CASE"),
        ("<1>2 DEF", "LET J == INSTANCE FiniteSets IN TRUE DEF"),
    ];
    for (old, new) in near_misses {
        assert_ne!(runs_after(old, new)("file_modules"), 0, "{new}");
    }
}

/// Salsa's own check of a result is no run of a query, but there is one for each unit.
#[test]
fn the_work_for_an_edited_step_does_not_grow_with_the_module() {
    let work = |theorems: usize| {
        let others: String =
            (0..theorems).map(|n| format!("THEOREM {n} = {n} OBVIOUS\n")).collect();
        on_large_stack(|| {
            let log = QueryLog::with_checks();
            let mut workspace = log.workspace();
            let text = |by: &str| format!("{others}THEOREM TRUE\nBY {by}");
            let file = set_module(&mut workspace, &text("TRUE = TRUE"));
            report(&workspace, file, &[]);
            log.take(&workspace);
            set_module(&mut workspace, &text("TRUE = (TRUE"));
            set_module(&mut workspace, &text("TRUE # FALSE"));
            let unit = file.modules(&workspace)[0].units(&workspace)[theorems];
            assert_eq!(unit.proof_near_edit(&workspace).obligations.len(), 2);
            log.take(&workspace).len()
        })
    };
    assert_eq!(work(3), work(30));
}

#[test]
fn an_edit_of_a_definition_derives_the_leaves_that_expand_it() {
    let runs = runs_after("y - 1", "y - 2");
    assert_eq!(["lower_unit", "derive_proof", "primary_leaf"].map(runs), [1, 0, 1]);
}

#[test]
fn a_new_unit_derives_no_leaf_of_another() {
    assert_eq!(runs_after("Next ==", "Unused == 1\nTHEOREM Unused\nNext ==")("primary_leaf"), 0);
}

#[test]
fn incremental_equals_from_scratch() {
    const PIECES: &[&str] = &[
        "",
        " ",
        "\n",
        "x",
        "y",
        "n",
        "m",
        "Up",
        "Inv",
        "'",
        "1",
        "(* c *)",
        "(",
        "<1>2",
        "Next",
        "~",
        "\nExtra == x\n",
        "\nHIDE Safe\n",
        "\n<1> USE DEF Inv\n",
        "\nCONSTANT n\n",
        "Inner",
        "\n<1> J == INSTANCE FiniteSets\n",
        "\nTHEOREM x = y\n",
        "OBVIOUS",
        "(*{ by (prover: \"zenon\") }*)",
        "====",
    ];
    let words =
        |text: &str| text.split_inclusive([' ', '\n']).map(String::from).collect::<Vec<_>>();
    let edit = (any::<prop::sample::Index>(), prop::sample::select(PIECES), 0..3u8);
    let config = ProptestConfig {
        cases: ProptestConfig::default().cases / 4,
        failure_persistence: None,
        ..Default::default()
    };
    let seed = TestRng::deterministic_rng(config.rng_algorithm);
    let readings = [Reading::Paper, Reading::Temporal, Reading::FirstOrder];
    let outcome = on_large_stack(|| {
        TestRunner::new_with_rng(config, seed)
            .run(&prop::collection::vec(edit, 1..8), |edits| {
                let (mut live, mut text) = (Workspace::default(), words(MODULE));
                for (at, piece, how) in edits {
                    let file = set_module(&mut live, &text.concat());
                    report(&live, file, &readings);
                    let at = at.index(text.len());
                    match how {
                        0 => text = words(MODULE),
                        1 => text[at] = format!("{piece} "),
                        _ => text.insert(at, format!("{piece} ")),
                    }
                    set_module(&mut live, &text.concat());
                    let mut fresh = Workspace::default();
                    let fresh_file = set_module(&mut fresh, &text.concat());
                    prop_assert_eq!(
                        report(&live, file, &readings),
                        report(&fresh, fresh_file, &readings)
                    );
                }
                Ok(())
            })
            .map_err(|error| error.to_string())
    });
    outcome.unwrap();
}

#[test]
fn renaming_a_bound_name_reaches_the_printed_leaf() {
    on_large_stack(|| {
        let mut workspace = Workspace::default();
        for name in ["a", "b"] {
            let file =
                set_module(&mut workspace, &format!("D == \\E {name} : {name} THEOREM D BY DEF D"));
            assert_eq!(report(&workspace, file, &[]), format!("theorem: |- \\E {name} : {name}\n"));
        }
    });
}
