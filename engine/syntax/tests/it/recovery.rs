use tlapm_syntax::SyntaxKind::*;
use tlapm_syntax::ast;

use crate::{parse_body, problems};

/// The first word of each step or unit whose own text is damaged, and the number of steps.
fn damage(body: &str) -> (Vec<String>, usize) {
    let root = parse_body(body).syntax();
    let mut owners: Vec<_> = root
        .descendants()
        .filter(|node| node.kind() == ERROR)
        .filter_map(|error| {
            error.ancestors().find(|it| it.kind() == STEP || it.parent().unwrap().kind() == MODULE)
        })
        .map(|owner| owner.first_token().unwrap().text().to_owned())
        .collect();
    owners.dedup();
    (owners, root.descendants().filter(|node| node.kind() == STEP).count())
}

#[test]
fn a_typo_stays_in_its_step() {
    for broken in [
        "x = (1 +",
        "x = 1) BY a",
        "x =",
        "",
        "x = 1 BY <1>1,",
        "x = 1 BY DEF",
        "x = 1 OBVIUS",
        "x ? 1",
        "x = \"open",
        "LET a == ( \n      b == 2 IN a",
        "/\\ [a\n      /\\ b",
        "x ASSUME y",
        "USE a BY b",
    ] {
        let body = format!(
            "THEOREM T == p\n<1>1. a OBVIOUS\n<1>2. {broken}\n<1>3 b BY <1>2\n<1> QED\nNext == 1"
        );
        assert_eq!(damage(&body), (vec!["<1>2".to_owned()], 4), "{broken}");
        assert_eq!(problems(&body).len(), 1, "{broken}");
    }
}

#[test]
fn a_broken_statement_keeps_its_proof() {
    let root = parse_body("THEOREM p\n<1>1. a + \n  <2>1. b\n  <2> QED\n<1> QED").syntax();
    let proofs: Vec<_> = root.descendants().filter(|node| node.kind() == PROOF).collect();
    assert_eq!(proofs.iter().map(ast::is_damaged).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn a_typo_stays_in_its_unit() {
    for broken in ["1 +", "(1", "1 2", "LET x == 1 IN", "IF a THEN\n  b", "{1,"] {
        let body = format!("A == 1\nB == {broken}\nC(x) == 2\nTHEOREM C");
        assert_eq!(damage(&body).0, ["B"], "{broken}");
        assert_eq!(parse_body(&body).module().unwrap().children().count(), 5, "{broken}");
    }
}

#[test]
fn faults_of_structure_are_located() {
    assert_eq!(problems("THEOREM p\n<1>1. a\n<1>2. b\nA == 1"), ["3:1 missing-qed"]);
    assert_eq!(problems("THEOREM p\n<1>1. a\n  <2>1. b\n<1> QED"), ["3:3 missing-qed"]);
    assert_eq!(
        problems("THEOREM p\n<1>1. a OBVIOUS\n <2>1. b\n <2> QED\n<1> QED"),
        ["3:2 step-level"]
    );
    assert_eq!(problems("THEOREM p\n<1> QED\n<1>2. b\nA == 1"), ["3:1 step-level"]);
    assert_eq!(problems("THEOREM p\n<1>1. a (* open\n<1> QED"), ["2:9 unclosed-comment"]);
    assert_eq!(problems("A == 1 +\nB == 2"), ["1:8 syntax"]);
    assert_eq!(problems("---- MODULE Inner ----"), ["0:1 missing-module-end"]);
    assert_eq!(tlapm_syntax::parse("A == 1").problems()[0].code, "missing-module");
}
