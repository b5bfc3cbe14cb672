//! Edits that reach no prover, and their near misses.

use std::sync::atomic::{AtomicBool, Ordering};

use tlapm_check::report::Status;
use tlapm_check::{Mode, Report};
use tlapm_provers::{Proof, ProverId, Unavailable, Verdict};

use crate::support::{Bench, GAVE_UP, Script, request, statuses};

const SPEC: &str = r"
EXTENDS TLAPS
CONSTANTS Item, spare
ASSUME Spare == spare \in Item
VARIABLES held, free

Init == held = {} /\ free = Item
Take == \E i \in free : held' = held \cup {i} /\ free' = free \ {i}
Give == \E i \in held : held' = held \ {i} /\ free' = free \cup {i}
Next == Take \/ Give
Apart == held \cap free = {}

LEMMA Start == Init => Apart
  BY DEF Init, Apart

THEOREM Safe == Init /\ [][Next]_<<held, free>> => []Apart
<1>1. ASSUME Apart, Take PROVE Apart'
  BY <1>1 DEF Apart, Take
<1>2. ASSUME Apart, Give PROVE Apart'
  BY <1>2 DEF Apart, Give
<1>3. Apart /\ UNCHANGED <<held, free>> => Apart'
  BY DEF Apart
<1>4. Apart /\ [Next]_<<held, free>> => Apart'
  BY <1>1, <1>2, <1>3 DEF Next
<1>5. QED
  BY Start, <1>4, PTL
";

const WITH_A_FACT: (&str, &str) = ("LEMMA Start", "USE Spare\nLEMMA Start");

/// The steps that the check after these replacements has to prove, or fails to.
fn reproved_after(edits: &[(&str, &str)]) -> Vec<String> {
    let mut bench = Bench::new(SPEC);
    assert_eq!(statuses(&bench.check()), [Status::Proved; 2]);
    let edit = |text: String, (old, new): &(&str, &str)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    };
    bench.write("M", &edits.iter().fold(SPEC.to_owned(), edit));
    let before = uncached(&bench.status());
    let report = bench.check();
    assert!(!report.has_errors(), "{:?}", report.diagnostics);
    assert_eq!(uncached(&report), before, "`status` knows as much as `check`");
    assert_eq!(report.prover_calls == 0, before.is_empty());
    before
}

fn uncached(report: &Report) -> Vec<String> {
    let uncached = report.obligations().filter(|(_, obligation)| !obligation.is_cached());
    uncached.map(|(id, _)| report.step_of(id).id.clone()).collect()
}

#[track_caller]
fn reaches_no_prover(edits: &[(&str, &str)]) {
    assert_eq!(reproved_after(edits), [""; 0]);
}

#[test]
fn comments_and_layout() {
    reaches_no_prover(&[
        ("\n  BY", " (* since *)\n\n      BY"),
        ("Init ==", "\\* At first\nInit  =="),
    ]);
}

#[test]
fn renumbering_steps() {
    reaches_no_prover(&[("<1>2", "<1>b"), ("<1>1", "<1>2"), ("<1>", "<7>")]);
}

#[test]
fn renaming_a_variable_a_definition_or_a_bound_name() {
    reaches_no_prover(&[("held", "taken")]);
    reaches_no_prover(&[("Apart", "Disjoint"), ("Start", "Base")]);
    reaches_no_prover(&[("\\E i ", "\\E k "), ("{i}", "{k}")]);
}

#[test]
fn moving_a_theorem() {
    let lemma = "LEMMA Start == Init => Apart\n  BY DEF Init, Apart\n";
    let apart = "Apart == held \\cap free = {}\n";
    reaches_no_prover(&[(lemma, ""), (apart, ""), ("Take ==", &format!("{apart}{lemma}Take =="))]);
}

#[test]
fn adding_an_unused_definition() {
    reaches_no_prover(&[("Init ==", "Unused == {held}\nInit ==")]);
}

#[test]
fn adding_a_usable_fact() {
    reaches_no_prover(&[WITH_A_FACT]);
    reaches_no_prover(&[("BY <1>1, <1>2", "BY <1>1, Spare, Start, <1>2")]);
}

#[test]
fn citing_facts_in_another_order() {
    reaches_no_prover(&[("<1>1, <1>2, <1>3", "<1>3, <1>2, <1>1")]);
}

#[test]
fn adding_a_fact_while_renaming_and_renumbering() {
    reaches_no_prover(&[WITH_A_FACT, ("free", "idle"), ("Safe", "Safety"), ("<1>", "<2>")]);
}

#[test]
fn adding_a_fact_that_looks_like_those_that_are_there() {
    let theorem = |extra| {
        format!(
            "THEOREM ASSUME NEW A, NEW B, NEW C, NEW D, {extra} A, B, A => (B => C) PROVE C OBVIOUS"
        )
    };
    let mut bench = Bench::new(&theorem(""));
    bench.check();
    bench.write("M", &theorem("D, D => (A => C), B => (D => C),"));
    assert_eq!(statuses(&bench.status()), [Status::Proved]);
}

#[test]
fn changing_one_action_reproves_only_the_leaves_that_expand_it() {
    let edit = ("Give == \\E i \\in held :", "Give == \\E i \\in held : i # spare /\\");
    assert_eq!(reproved_after(&[edit]), ["Safe/<1>2"]);
    assert_eq!(reproved_after(&[edit, WITH_A_FACT]), ["Safe/<1>2"]);
}

#[test]
fn a_fact_that_the_proof_did_not_use_may_change_or_go() {
    let theorem = |extra| format!("THEOREM ASSUME NEW A, NEW B, {extra} A PROVE B => A OBVIOUS");
    let mut bench = Bench::new(&theorem("B = 1,"));
    bench.check();
    for extra in ["B = 2,", ""] {
        bench.write("M", &theorem(extra));
        assert_eq!(statuses(&bench.status()), [Status::Proved]);
    }
}

#[test]
fn a_prover_that_is_wrong_about_the_facts_it_used_proves_nothing_more() {
    static IS_SPENT: AtomicBool = AtomicBool::new(false);
    let proves_once: Script = |_, _| match IS_SPENT.swap(true, Ordering::Relaxed) {
        false => Some(Verdict::Proved(Proof { certificate: None, used_facts: Some(vec![7]) })),
        true => GAVE_UP,
    };
    let theorem = |fact| format!("THEOREM ASSUME NEW A, {fact} PROVE A = 1 OBVIOUS");
    let mut bench = Bench::scripted(&theorem("1 = A"), &[(ProverId::Z3, proves_once)]);
    assert_eq!(statuses(&bench.check()), [Status::Proved]);
    bench.write("M", &theorem("2 = A"));
    assert_eq!(statuses(&bench.check()), [Status::Failed]);
}

#[test]
fn a_leaf_that_lost_or_swapped_a_fact_is_not_proved() {
    assert_eq!(reproved_after(&[("<1>1, <1>2, <1>3", "<1>1, <1>3")]), ["Safe/<1>4"]);
    assert_eq!(reproved_after(&[("<1>1, <1>2, <1>3", "<1>1, Start, <1>3")]), ["Safe/<1>4"]);
    let mut bench = Bench::new("THEOREM ASSUME NEW A, NEW B, A PROVE A \\/ A OBVIOUS");
    assert_eq!(statuses(&bench.check()), [Status::Proved]);
    bench.write("M", "THEOREM ASSUME NEW A, NEW B, B PROVE A \\/ A OBVIOUS");
    assert_eq!(statuses(&bench.check()), [Status::Failed]);
}

#[test]
fn a_proof_under_the_papers_rules_is_cached_with_its_note() {
    let theorem = "CONSTANT c\nTHEOREM c = 1 => c \\in {1}\n<1>1. ASSUME c = 1 PROVE c \\in {1} OBVIOUS\n<1> QED BY <1>1";
    let bench = Bench::new(theorem);
    for (report, is_cached) in
        [(bench.check(), false), (bench.status(), true), (bench.check(), true)]
    {
        let proof = report.obligations().next().unwrap().1.proof.clone().unwrap();
        assert_eq!(proof.is_cached, is_cached);
        assert!(proof.note.unwrap().contains("`BY <1>1`"));
    }
}

#[test]
fn the_note_names_the_steps_whose_assumptions_are_hidden() {
    let bench = Bench::new(
        "THEOREM TRUE\n<1>1. ASSUME NEW S, NEW x \\in S PROVE TRUE\n<2>1. SUFFICES ASSUME x = 1 PROVE TRUE\n\
         <2>2. CASE x = 2\n<2>3. 1 \\in S OBVIOUS\n<2> QED\n<1> QED",
    );
    let note = bench.check().obligations().find_map(|(_, it)| it.proof.clone()?.note);
    assert!(note.as_ref().unwrap().ends_with("TLAPS needs `BY <2>1`"), "{note:?}");
}

#[test]
fn a_proof_serves_whichever_provers_are_chosen_or_installed() {
    let mut bench = Bench::new(SPEC);
    bench.check();
    bench.options.provers = vec![ProverId::Z3];
    bench.install(ProverId::Z3, Err(Unavailable::Absent(String::new())), |_, _| GAVE_UP);
    assert_eq!(statuses(&bench.check()), [Status::Proved; 2]);
}

#[test]
fn stored_results_can_be_ignored_on_some_lines() {
    let (bench, mut request) = (Bench::new(SPEC), request(Mode::Check));
    bench.check();
    request.ignore_store = Some(1..=16);
    assert_eq!(uncached(&bench.run(&request)), ["Start"]);
}

#[test]
fn a_request_for_the_last_edit_derives_that_step_alone() {
    let proof = |last| {
        format!(
            "CONSTANTS p, q\nTHEOREM p\n<1>1. q BY p\n<1>2. CASE p\n<2> QED {last}\n<1> QED BY q"
        )
    };
    let (mut bench, log) = (Bench::new(""), tlapm_analysis::testing::QueryLog::default());
    bench.workspace = log.workspace();
    bench.write("M", &proof("OMITTED"));
    bench.check();
    bench.write("M", &proof("OBVIOUS"));
    log.take(&bench.workspace);

    let edit = tlapm_check::Request::for_last_edit(&bench.workspace, &crate::support::path("M"));
    let report = bench.run(&edit.unwrap());
    let queries = log.take(&bench.workspace);
    let runs = |name| queries.iter().filter(|query| *query == name).count();
    assert_eq!((runs("derive_proof"), runs("primary_leaf")), (0, 1));
    let (_, edited) = report.obligations().find(|(_, it)| it.is_selected).unwrap();
    assert!(edited.proof.as_ref().unwrap().note.as_ref().unwrap().contains("BY <1>2"));
    let steps = &report.modules[0].theorems[0].steps;
    assert!(steps.iter().all(|step| step.status != tlapm_check::report::Status::Proved));
}
