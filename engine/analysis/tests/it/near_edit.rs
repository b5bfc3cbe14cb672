//! The walk to an edit gives the leaves that the whole walk gives there, and passes over the rest.

use tlapm_analysis::testing::{on_large_stack, set_module};
use tlapm_analysis::{Proof, Site, Workspace};

const MODULE: &str = r"EXTENDS Naturals, TLAPS
CONSTANTS a, b, c, P(_)
VARIABLE x
Goal == a < c
THEOREM T == ASSUME a < b PROVE Goal
<1>1. a \in Nat
  OMITTED
<1>2. b \in Nat
  OMITTED
<1>3. <1>2 => P(b)
  OMITTED
<1>4. CASE x = 0
  OMITTED
<1>5. Goal
  OMITTED
<1>6. [](x = 1)
  OMITTED
<1>a. a < b
  OBVIOUS
<1>b. @ < c
  OMITTED
<1>7. P(c)
  <2>x. P(a)
    OMITTED
  <2>y. P(0)
    OMITTED
  <2> QED
    BY TRUE
<1> P(1)
  OMITTED
<1>8. PICK d : P(d)
  OMITTED
<1>9. ASSUME x = 2 PROVE P(d)
  BY PTL
<1> QED
  BY DEF Goal";

/// The steps that the walk took after an edit, with a `!` on those that it gave obligations.
fn walked(old: &str, new: &str) -> String {
    assert!(MODULE.contains(old));
    on_large_stack(|| {
        let mut workspace = Workspace::default();
        let file = set_module(&mut workspace, MODULE);
        assert_eq!(file.diagnostics(&workspace), []);
        set_module(&mut workspace, &MODULE.replacen(old, new, 1));
        let db = &workspace;
        let unit = file.modules(db)[0].proof_units(db).next().expect("a theorem");
        let (near, whole) = (unit.proof_near_edit(db), unit.proof(db));
        let leaves = |proof: &Proof| -> Vec<_> {
            let is_near =
                |site: &&Site| near.obligations.iter().any(|it| it.keyword == site.keyword);
            let leaf = |site: &Site| site.obligation.leaf(db).map(|it| it.fingerprint());
            proof.obligations.iter().filter(is_near).map(|it| (it.fact, leaf(it))).collect()
        };
        assert_eq!(leaves(near), leaves(whole));
        assert_eq!((&near.problems, &whole.problems), (&vec![], &vec![]));
        let steps = near.steps.iter().enumerate().map(|(place, step)| {
            let has_leaves = near.obligations.iter().any(|site| site.step == Some(place));
            format!("{}{}", step.label, if has_leaves { "!" } else { "" })
        });
        steps.collect::<Vec<_>>().join(" ")
    })
}

#[test]
fn only_the_steps_that_change_the_context_are_always_taken() {
    assert_eq!(walked("BY TRUE", "OBVIOUS"), "<1>7 <2>!");
    assert_eq!(walked("BY DEF Goal", "OBVIOUS"), "<1> <1>8 <1>!");
}

#[test]
fn a_step_that_is_named_is_taken_with_those_that_it_names() {
    assert_eq!(walked("BY TRUE", "BY <1>4, <*>y"), "<1>4 <1>7 <2>y <2>!");
    assert_eq!(walked("BY TRUE", "BY <1>3"), "<1>2 <1>3 <1>7 <2>!");
    assert_eq!(walked("BY TRUE", "BY <1>3!2"), "<1>2 <1>3 <1>7 <2>!");
}

#[test]
fn a_step_that_is_continued_is_taken() {
    assert_eq!(walked("BY TRUE", "BY <1>b"), "<1>a <1>b <1>7 <2>!");
    assert_eq!(walked("< c\n  OMITTED", "< c\n  OBVIOUS"), "<1>a <1>b!");
}

#[test]
fn a_step_that_is_restated_is_taken() {
    assert_eq!(walked("BY TRUE", "BY b \\in Nat, P(a)"), "<1>2 <1>7 <2>x <2>!");
    assert_eq!(walked("BY TRUE", "BY c \\in Nat"), "<1>7 <2>!");
    assert_eq!(walked("BY TRUE", "BY a < c DEF Goal"), "<1>5 <1>7 <2>!");
    assert_eq!(walked("BY PTL", "BY [](x = 1), PTL"), "<1>6 <1> <1>8 <1>9!");
}

#[test]
fn an_edit_of_a_statement_takes_the_whole_of_its_proof() {
    assert_eq!(walked("<1>7. P(c)", "<1>7. P(b)"), "<1>7 <2>x <2>y <2>!");
    assert_eq!(walked("ASSUME a < b", "ASSUME a <= b").matches('!').count(), 4);
}

#[test]
fn an_edit_outside_the_theorem_takes_nothing() {
    assert_eq!(walked("Goal == a < c", "Goal == a <= c"), "");
}
