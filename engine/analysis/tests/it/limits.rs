//! Input past the limits is refused with a message, and input just short of them is not.

use crate::report_of;

fn doubling(definition: impl Fn(usize) -> String, count: usize) -> (String, String) {
    let names: Vec<String> = (0..=count).map(|n| format!("D{n}")).collect();
    ((1..=count).map(definition).collect::<Vec<_>>().join("\n"), names.join(", "))
}

#[track_caller]
fn assert_refused(units: &str) {
    let report = report_of(units, &[]);
    assert!(report.contains("expands to more than"), "{}", &report[..report.len().min(300)]);
}

#[test]
fn definitions_that_double() {
    let (definitions, names) = doubling(|n| format!("D{n} == <<D{0}, D{0}>>", n - 1), 60);
    assert_refused(&format!("VARIABLE v D0 == v {definitions} THEOREM D60' BY DEF {names}"));
    assert_refused(&format!("THEOREM LET D0 == 1 {definitions} IN D60 OBVIOUS"));
    assert_refused(&format!(
        "THEOREM TRUE <1> DEFINE D0 == 1 {definitions} <1>1. D60 OBVIOUS <1> QED"
    ));
    assert_eq!(
        report_of(&format!("D0 == 1 {definitions} THEOREM D60 BY DEF D60"), &[]),
        "theorem: |- <<D59, D59>>\n"
    );
}

#[test]
fn parameters_that_double() {
    let (definitions, names) = doubling(|n| format!("D{n}(x) == D{0}(D{0}(x))", n - 1), 60);
    assert_refused(&format!("D0(x) == <<x, x>> {definitions} THEOREM D60(1) BY DEF {names}"));
    assert_refused(&format!("D0(x) == {{x}} {definitions} THEOREM D60(1) BY DEF {names}"));
    let higher = |n| format!("D{n}(F(_), x) == D{0}(LAMBDA y : F(F(y)), x)", n - 1);
    let (definitions, names) = doubling(higher, 60);
    assert_refused(&format!(
        "D0(F(_), x) == F(x) {definitions} THEOREM D60(SUBSET, 1) BY DEF {names}"
    ));
}

#[test]
fn updates_that_double() {
    let clauses: Vec<String> = (0..60).map(|n| format!("![k[{n}]] = {{@}}")).collect();
    assert_refused(&format!("CONSTANTS f, k A == [f EXCEPT {}]", clauses.join(", ")));
    let fields: Vec<String> = (0..60).map(|n| format!("!.a{n} = {{@}}")).collect();
    assert_eq!(report_of(&format!("CONSTANT f A == [f EXCEPT {}]", fields.join(", ")), &[]), "");
}

#[test]
fn a_long_chain_of_definitions() {
    let chain = |count| {
        let (definitions, names) = doubling(|n| format!("D{n} == {{D{}}}", n - 1), count);
        format!("D0 == 1 {definitions} THEOREM D{count} BY DEF {names}")
    };
    assert_refused(&chain(6000));
    assert!(report_of(&chain(2000), &[]).starts_with("theorem: |- {{{"));
}

#[test]
fn temporal_definitions_that_double_are_not_searched_for_ever() {
    let (definitions, _) = doubling(|n| format!("D{n} == D{0} /\\ D{0}", n - 1), 60);
    let report = report_of(
        &format!("VARIABLE v D0 == []v {definitions} THEOREM ASSUME D60 PROVE v OBVIOUS"),
        &[],
    );
    assert_eq!(report, "theorem: D60 |- v\n");
}
