//! Whole traces: what they must contain, and that no bytes make replay panic or run on.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tlapm_kernel::{Id, Inference, Justification, Kind, Rejected, Rule, Step, Terms};
use tlapm_kernel::{encode, explain, replay};
use tlapm_logic::{Leaf, Logic, Op};

use crate::leaf;

const CLAIM: &str = r"ASSUME q, \A x : P(x) PROVE \A y \in S : P(y)";

fn infer(rule: Rule, index: u32, terms: &[Id]) -> Step {
    Step::Infer(Inference { rule, index, terms: terms.to_vec() })
}

fn close(using: &[u32]) -> Step {
    Step::Close { clause: Vec::new(), using: using.to_vec() }
}

/// The inferences that prove [`CLAIM`], without the step that closes the branch.
fn inferences() -> (Terms, Vec<Step>) {
    let mut terms = Terms::of_leaf(&leaf(CLAIM), 10_000).unwrap();
    let (fact, goal) = (terms.facts()[1], terms.goal());
    let witness = terms.make(Kind::Witness(goal), &[]);
    let steps = vec![
        infer(Rule::Fact, 1, &[]),
        infer(Rule::Goal, 0, &[]),
        infer(Rule::Witness, 0, &[goal]),
        infer(Rule::Instance, 0, &[fact, witness]),
    ];
    (terms, steps)
}

fn trace(ending: &[Step]) -> Vec<u8> {
    let (terms, steps) = inferences();
    encode(&terms, &[&steps, ending].concat())
}

fn proof() -> Vec<u8> {
    trace(&[close(&[0, 1, 2, 3])])
}

#[test]
fn a_proof_fits_every_leaf_with_its_fingerprint_and_no_other() {
    let certified = replay(&leaf(CLAIM), &proof()).unwrap();
    assert_eq!(certified.fingerprint(), leaf(CLAIM).fingerprint());
    assert_eq!(certified.used_facts(), [1]);
    assert!(replay(&leaf(r"ASSUME a, \A z : P(z) PROVE \A z \in T : P(z)"), &proof()).is_ok());
    assert!(replay(&Leaf::from_bytes(&leaf(CLAIM).to_bytes()).unwrap(), &proof()).is_ok());
    assert!(replay(&leaf(r"ASSUME q, \E x : P(x) PROVE \A y \in S : P(y)"), &proof()).is_err());
    assert!(replay(&leaf(r"ASSUME q, \A x : P(x) PROVE \E y \in S : P(y)"), &proof()).is_err());
}

#[test]
fn the_first_format_still_replays() {
    let stored = b"\x01\x01\x7d\x08\x00\x05\x01\x01\x00\x02\x00\x00\x06\x00\x01\x08\x05\x00\x02\x06\x09\x00\x00\x04\x04\x03\x02\x01";
    assert!(replay(&leaf(CLAIM), stored).is_ok());
}

#[test]
fn a_branch_must_close_by_earlier_steps() {
    let rejection = |ending: &[Step]| replay(&leaf(CLAIM), &trace(ending)).unwrap_err();
    assert_eq!(rejection(&[]), Rejected::Unfinished);
    assert_eq!(rejection(&[close(&[0, 1, 2])]), Rejected::OpenBranch { step: 4 });
    assert_eq!(rejection(&[close(&[4])]), Rejected::OpenBranch { step: 4 });
    // Step 3 has two alternatives until step 0 has been used.
    assert_eq!(rejection(&[close(&[3, 0, 1, 2])]), Rejected::OpenBranch { step: 4 });
    let missing = Rejected::Inference { step: 4, rule: Rule::Fact };
    assert_eq!(rejection(&[infer(Rule::Fact, 2, &[])]), missing);
}

#[test]
fn the_assumptions_of_one_branch_do_not_reach_the_next() {
    let (terms, _) = inferences();
    let lemma = Step::Close { clause: vec![terms.literal(terms.facts()[1])], using: vec![0] };
    let rejection = replay(&leaf(CLAIM), &trace(&[lemma, close(&[0])])).unwrap_err();
    assert_eq!(rejection, Rejected::OpenBranch { step: 5 });
}

#[test]
fn a_temporal_leaf_is_refused() {
    let leaf = leaf(CLAIM);
    let temporal = Leaf::new(Logic::Temporal, leaf.facts().to_vec(), leaf.goal().clone());
    assert_eq!(replay(&temporal, &proof()), Err(Rejected::Leaf));
}

#[test]
fn ill_formed_terms_are_refused() {
    let leaf = leaf(r#"P(1) = P("k")"#);
    let builders: [fn(&mut Terms, Id, Id) -> Id; 7] = [
        |terms, one, _| terms.op(Op::In, &[one]),
        |terms, one, _| terms.op(Op::Forall, &[one]),
        |terms, one, _| terms.op(Op::Record, &[one, one]),
        |terms, one, key| terms.op(Op::Record, &[key, one, key, key]),
        |terms, one, _| terms.make(Kind::Symbol(0), &[one, one]),
        |terms, _, _| terms.make(Kind::Symbol(1), &[]),
        |terms, one, _| terms.make(Kind::Witness(one), &[]),
    ];
    for build in builders {
        let mut terms = Terms::of_leaf(&leaf, 10_000).unwrap();
        let [one, key] = terms.parts(Op::Eq, terms.goal()).unwrap().map(|t| terms.args(t)[0]);
        let term = build(&mut terms, one, key);
        let trace = encode(&terms, &[infer(Rule::Truth, 0, &[term])]);
        assert_eq!(replay(&leaf, &trace), Err(Rejected::Malformed));
    }
}

#[test]
fn a_variable_applied_to_itself_is_refused() {
    let mut terms = Terms::of_leaf(&leaf(CLAIM), 10_000).unwrap();
    let variable = terms.make(Kind::Bound(0), &[]);
    let body = terms.make(Kind::Bound(0), &[variable]);
    let operator = terms.make(Kind::Lambda(0), &[body]);
    let lambda = terms.make(Kind::Lambda(1), &[body]);
    let schema = terms.op(Op::Schema, &[lambda]);
    let trace = encode(&terms, &[infer(Rule::Instance, 0, &[schema, operator])]);
    assert_eq!(replay(&leaf(CLAIM), &trace), Err(Rejected::TooLarge));
}

#[test]
fn a_term_that_doubles_sixty_times_is_refused() {
    let mut terms = Terms::of_leaf(&leaf(CLAIM), 10_000).unwrap();
    let variable = terms.make(Kind::Bound(0), &[]);
    let body = (0..60).fold(variable, |half, _| terms.op(Op::And, &[half, half]));
    let lambda = terms.make(Kind::Lambda(0), &[body]);
    let formula = terms.op(Op::Forall, &[lambda]);
    let trace = encode(&terms, &[infer(Rule::Instance, 0, &[formula, Id::TRUE])]);
    assert_eq!(replay(&leaf(CLAIM), &trace), Err(Rejected::TooLarge));
}

#[test]
fn an_explanation_names_witnesses_and_gives_each_clause() {
    let explanation = explain(&leaf(CLAIM), &proof()).unwrap();
    let [(witness, formula)] = &explanation.witnesses[..] else { panic!("one witness") };
    assert_eq!(formula, leaf(CLAIM).goal());
    let (sign, instance) = &explanation.lines[3].clause[1];
    assert!(sign);
    assert_eq!(instance.to_string(), format!("P({})", witness.name()));
    let Justification::Branch(used) = &explanation.lines[4].justification else { panic!() };
    assert_eq!(used.last(), Some(&(3, None)));
}

proptest! {
    #![proptest_config(Config {
        cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn no_damaged_trace_proves_a_false_leaf(
        edits in prop::collection::vec((0..28usize, 0..130u8), 100),
    ) {
        static GIVEN: LazyLock<(Leaf, Vec<u8>)> =
            LazyLock::new(|| (leaf(r"ASSUME q, \E x : P(x) PROVE \A y \in S : P(y)"), proof()));
        let (false_leaf, proof) = &*GIVEN;
        for edits in edits.chunks(2) {
            let mut bytes = proof.clone();
            edits.iter().for_each(|&(position, byte)| bytes[position] = byte);
            prop_assert!(replay(false_leaf, &bytes).is_err());
            prop_assert!(replay(false_leaf, &bytes[..edits[0].0]).is_err());
        }
    }
}
