//! What is selected, and how statuses roll up.

use tlapm_check::report::Status::{self, Conditional, Failed, Omitted, Proved, Unchecked};
use tlapm_check::{Dependencies, EMPTY_SELECTION, Mode, Report, Selection};

use crate::support::{Bench, request, statuses};

const TREE: &str = "CONSTANT c
THEOREM T == c = c
<1>1. c \\in {c}
  <2>1. c \\in {c, 1}
    OBVIOUS
  <2> c \\in {c, 2}
    OBVIOUS
  <2> QED OBVIOUS
<1>2. QED
  OBVIOUS
THEOREM c \\in {c, 3} OBVIOUS";

fn steps(report: &Report) -> Vec<(&str, Status)> {
    report.modules[0].theorems[0].steps.iter().map(|step| (&*step.id, step.status)).collect()
}

fn rests_on(report: &Report, theorem: &str) -> Vec<String> {
    let (_, theorem) = report.theorems().find(|(_, it)| it.id() == theorem).unwrap();
    theorem.rests_on.iter().map(|id| report.name_from(0, *id)).collect()
}

/// The lines of the obligations that a check of this part proves.
fn proved_lines(selection: Selection) -> Vec<u32> {
    let mut request = request(Mode::Check);
    request.selection = selection;
    let report = Bench::new(TREE).run(&request);
    let proved = report.obligations().filter(|(_, it)| it.status == Proved);
    let lines: Vec<u32> = proved.map(|(_, it)| it.keyword.start.line).collect();
    assert_eq!(report.summary().obligations, lines.len());
    assert_eq!(report.diagnostics.iter().any(|it| it.code == EMPTY_SELECTION), lines.is_empty());
    lines
}

#[test]
fn a_selection_covers_its_part_and_no_more() {
    assert_eq!(proved_lines(Selection::All), [6, 8, 9, 11, 12]);
    assert_eq!(proved_lines(Selection::Line(3)), [6, 8, 9, 11]);
    assert_eq!(proved_lines(Selection::Line(4)), [6, 8, 9]);
    assert_eq!(proved_lines(Selection::Line(5)), [6]);
    assert_eq!(proved_lines(Selection::Line(6)), [6]);
    assert_eq!(proved_lines(Selection::Lines(4..=7)), [6, 8]);
    assert_eq!(proved_lines(Selection::Within(4..=7)), [6]);
    assert_eq!(proved_lines(Selection::Step("T/<1>1".into())), [6, 8, 9]);
    assert_eq!(proved_lines(Selection::Step("<2>#1".into())), [8]);
    assert_eq!(proved_lines(Selection::Step("THEOREM#1".into())), [12]);
}

#[test]
fn a_selection_with_no_proof_is_an_error() {
    for part in [Selection::Line(2), Selection::Line(99), Selection::Step("1>1".into())] {
        assert_eq!(proved_lines(part), [0; 0]);
    }
}

#[test]
fn a_theorem_is_proved_once_all_its_parts_have_been() {
    let (bench, mut request) = (Bench::new(TREE), request(Mode::Check));
    request.selection = Selection::Line(4);
    let report = bench.run(&request);
    assert_eq!((statuses(&report), report.is_complete()), (vec![Unchecked], true));
    request.selection = Selection::Line(10);
    assert_eq!(statuses(&bench.run(&request)), [Proved]);
}

#[test]
fn a_step_takes_the_worst_status_below_it() {
    let units = "THEOREM T == TRUE\n<1>1. TRUE\n<2>1. FALSE OBVIOUS\n<2> QED OMITTED\n<1>2. TRUE\n<1>3. QED OBVIOUS";
    let bench = Bench::new(units);
    let before: Vec<Status> = steps(&bench.status()).into_iter().map(|it| it.1).collect();
    assert_eq!(before, [Omitted, Omitted, Unchecked, Omitted, Omitted, Unchecked]);
    let after = [
        ("T", Failed),
        ("T/<1>1", Failed),
        ("T/<1>1/<2>1", Failed),
        ("T/<1>1/<2>#QED", Omitted),
        ("T/<1>2", Omitted),
        ("T/<1>3", Proved),
    ];
    assert_eq!(steps(&bench.check()), after);
    assert_eq!(steps(&bench.status()), after);
}

#[test]
fn a_rule_that_does_not_apply_fails_its_step() {
    let report = Bench::new("THEOREM T == 1 = 1\n<1>1. TAKE x\n<1>2. QED OBVIOUS").check();
    assert_eq!(steps(&report)[..2], [("T", Failed), ("T/<1>1", Failed)]);
    assert_eq!((report.summary().failed, report.has_errors()), (1, false));
}

#[test]
fn an_error_in_a_step_leaves_the_others_checked_and_the_theorem_not_proved() {
    let report = Bench::new("THEOREM T == TRUE\n<1>1. Unknown OBVIOUS\n<1>2. QED OBVIOUS").check();
    assert_eq!(steps(&report), [("T", Failed), ("T/<1>1", Failed), ("T/<1>2", Proved)]);
    assert!(report.has_errors());
}

#[test]
fn a_theorem_rests_on_the_unproved_ones_under_it() {
    let report = Bench::new(
        "EXTENDS TLAPS\nASSUME Axiom == 1 = 2\nTHEOREM A == FALSE\nTHEOREM B == 1 = 3 BY A\n\
         THEOREM C == 1 = 3 BY B\nTHEOREM D == 1 = 2 BY Axiom, NoSetContainsEverything",
    )
    .check();
    assert_eq!(statuses(&report), [Omitted, Conditional, Conditional, Proved]);
    assert_eq!([rests_on(&report, "B"), rests_on(&report, "C")], [["A"], ["A"]]);
    assert!(!report.is_complete());
}

#[test]
fn a_theorem_rests_on_a_use_that_failed() {
    let report = Bench::new("USE FALSE\nTHEOREM T == FALSE OBVIOUS").check();
    assert_eq!(
        (statuses(&report), rests_on(&report, "T")),
        (vec![Conditional], vec!["USE#1".into()])
    );
    assert_eq!(report.summary().failed, 1);
}

#[test]
fn imported_theorems_are_looked_up_and_proved_only_on_request() {
    let base = "CONSTANT c\nTHEOREM Used == c \\in {c} OBVIOUS\nTHEOREM Unused == FALSE OBVIOUS";
    for importer in [
        "EXTENDS Base\nTHEOREM T == TRUE BY Used",
        "I == INSTANCE Base WITH c <- 1\nTHEOREM T == TRUE BY I!Used",
    ] {
        let (mut bench, mut request) = (Bench::new(importer), request(Mode::Check));
        bench.write("Base", base);
        let report = bench.check();
        assert_eq!(
            (statuses(&report), rests_on(&report, "T")),
            (vec![Conditional], vec!["Base!Used".into()])
        );
        request.dependencies = Dependencies::Select;
        assert_eq!(statuses(&bench.run(&request)), [Proved, Proved]);
        assert_eq!(statuses(&bench.status()), [Proved]);
        request.dependencies = Dependencies::Skip;
        assert_eq!(statuses(&bench.run(&request)), [Conditional]);
    }
}

#[test]
fn an_error_in_an_imported_proof_keeps_what_cites_it_from_being_proved() {
    let mut bench = Bench::new("EXTENDS Base\nTHEOREM FALSE BY Bad");
    bench.write("Base", "THEOREM Bad == FALSE BY Unknown");
    assert_eq!(statuses(&bench.check()), [Conditional]);
    let mut request = request(Mode::Check);
    request.dependencies = Dependencies::Select;
    assert!(bench.run(&request).has_errors());
}

#[test]
fn a_leaf_past_the_limits_is_an_error() {
    let doubling: String = (0..60).map(|n| format!("D{} == <<D{n}, D{n}>>\n", n + 1)).collect();
    let names: Vec<String> = (0..=60).map(|n| format!("D{n}")).collect();
    let units = format!("D0 == 0\n{doubling}THEOREM D60 = 0 BY DEF {}", names.join(", "));
    let report = Bench::new(&units).check();
    assert_eq!(
        report.diagnostics.iter().map(|it| it.code).collect::<Vec<_>>(),
        ["expansion-limit"]
    );
    assert_eq!((statuses(&report), report.prover_calls), (vec![Failed], 0));
}
