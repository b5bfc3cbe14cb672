use std::sync::Arc;

use expect_test::expect;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tlapm_logic::{Head, Level, Logic, Modal, Op, Symbol, Term};

use super::trace::Lasso;
use super::*;

fn atom(name: &str) -> Term {
    Symbol::constant(name, 0).of([])
}

fn next(formula: &Term) -> Term {
    Modal::Prime.of([formula.clone()])
}

fn always(formula: &Term) -> Term {
    Modal::Always.of([formula.clone()])
}

fn eventually(formula: &Term) -> Term {
    Modal::Eventually.of([formula.clone()])
}

fn often(formula: &Term) -> Term {
    always(&eventually(formula))
}

fn implies(premises: &[&Term], conclusion: &Term) -> Term {
    Op::Implies.of([Term::all(premises.iter().copied().cloned().collect()), conclusion.clone()])
}

fn leads_to(from: &Term, to: &Term) -> Term {
    always(&implies(&[from], &eventually(to)))
}

fn budget(milliseconds: u64) -> Budget {
    Budget::new(milliseconds * WORK_PER_MILLISECOND, Arc::default())
}

/// The counter-trace, if there is one. It is checked against the meaning of the leaf.
fn refute(leaf: &Leaf) -> Option<Lasso> {
    let problem = Problem::refuting(leaf);
    let mut lasso = search::behaviour(&problem, budget(1000)).expect("within the budget")?;
    lasso.shorten();
    for default in [false, true] {
        let value = |term: &Term, at: usize| {
            let literal = lasso.states[at].iter().find(|(atom, _)| problem.atoms[*atom] == *term);
            literal.map_or(default, |(_, value)| *value)
        };
        let word = Word { length: lasso.states.len(), loop_start: lasso.loop_start, value: &value };
        assert!(word.refutes(leaf), "{lasso:?} does not refute {leaf:?}");
    }
    Some(lasso)
}

fn follows(facts: &[Term], goal: &Term) -> bool {
    refute(&Leaf::new(Logic::Temporal, facts.to_vec(), goal.clone())).is_none()
}

/// The goal follows, and not if any one fact is missing.
fn assert_needs_all(facts: &[Term], goal: &Term) {
    assert!(follows(facts, goal));
    for missing in 0..facts.len() {
        let fewer = [&facts[..missing], &facts[missing + 1..]].concat();
        assert!(!follows(&fewer, goal), "proved without {}", facts[missing]);
    }
}

struct Word<'a> {
    length: usize,
    loop_start: usize,
    value: &'a dyn Fn(&Term, usize) -> bool,
}

impl Word<'_> {
    fn refutes(&self, leaf: &Leaf) -> bool {
        !self.holds(leaf.goal(), 0) && leaf.facts().iter().all(|fact| self.holds(fact, 0))
    }

    fn holds(&self, formula: &Term, at: usize) -> bool {
        let args = formula.args();
        let now = |position: usize| self.holds(&args[position], at);
        let mut future = at.min(self.loop_start)..self.length;
        match formula.head() {
            Head::Op(Op::True | Op::And) => (0..args.len()).all(now),
            Head::Op(Op::False | Op::Or) => (0..args.len()).any(now),
            Head::Op(Op::Not) => !now(0),
            Head::Op(Op::Implies) => !now(0) || now(1),
            Head::Op(Op::Equiv) => now(0) == now(1),
            Head::Op(Op::If) => now(if now(0) { 1 } else { 2 }),
            Head::Modal(Modal::Prime) if at + 1 < self.length => self.holds(&args[0], at + 1),
            Head::Modal(Modal::Prime) => self.holds(&args[0], self.loop_start),
            Head::Modal(Modal::Always) => future.all(|later| self.holds(&args[0], later)),
            Head::Modal(Modal::Eventually) => future.any(|later| self.holds(&args[0], later)),
            _ => (self.value)(formula, at),
        }
    }
}

/// Whether some behaviour over `p` and `q` with at most four states refutes the leaf.
fn has_short_counter_trace(leaf: &Leaf) -> bool {
    let p = atom("p");
    (1..=4).any(|length| {
        (0..1u32 << (2 * length)).any(|bits| {
            let value =
                |term: &Term, at: usize| bits >> (2 * at + usize::from(*term == p)) & 1 == 1;
            (0..length).any(|loop_start| Word { length, loop_start, value: &value }.refutes(leaf))
        })
    })
}

fn formulas() -> impl Strategy<Value = Term> {
    let leaves = prop_oneof![
        8 => Just(atom("p")),
        8 => Just(atom("q")),
        1 => any::<bool>().prop_map(Term::boolean)
    ];
    leaves.prop_recursive(4, 16, 2, |inner| {
        (0..14, inner.clone(), inner.clone(), inner).prop_map(|(kind, a, b, c)| match kind {
            0 | 1 => a.negated(),
            2 => next(&a),
            3 => always(&a),
            4 => eventually(&a),
            5 => Op::And.of([a, b]),
            6 => Op::Or.of([a, b]),
            7 => Op::Implies.of([a, b]),
            8 => Op::Equiv.of([a, b]),
            9 => Op::If.of([a, b, c]),
            10 => always(&implies(&[&a], &next(&b))),
            11 => Op::Or.of([often(&a), often(&b)]),
            12 => Op::Implies.of([often(&a), often(&b)]),
            _ => leads_to(&a, &b),
        })
    })
}

proptest! {
    #![proptest_config(Config {
        cases: 600,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn agrees_with_brute_force(facts in prop::collection::vec(formulas(), 0..4), goal in formulas()) {
        let leaf = Leaf::new(Logic::Temporal, facts, goal);
        prop_assert!(refute(&leaf).is_some() || !has_short_counter_trace(&leaf));
    }
}

#[test]
fn an_invariant_needs_its_base_and_its_step() {
    let [init, step, inv] = ["Init", "Next", "Inv"].map(atom);
    let preserved = implies(&[&inv, &step], &next(&inv));
    let facts = [init.clone(), always(&step), implies(&[&init], &inv), always(&preserved)];
    assert_needs_all(&facts, &always(&inv));
    assert!(!follows(&[init, always(&step), inv.clone(), preserved], &always(&inv)));
}

/// The premises of the rule WF1 for the stage from `P{stage}` to the next.
fn weakly_fair_stage(stage: usize) -> Vec<Term> {
    let [from, action, enabled] = ["P", "A", "E"].map(|name| atom(&format!("{name}{stage}")));
    let to = atom(&format!("P{}", stage + 1));
    vec![
        always(&implies(&[&from], &Op::Or.of([next(&from), next(&to)]))),
        always(&implies(&[&from, &action], &next(&to))),
        always(&implies(&[&from], &enabled)),
        Op::Or.of([often(&enabled.negated()), often(&action)]),
    ]
}

#[test]
fn a_chain_of_weakly_fair_stages_needs_every_premise() {
    let facts: Vec<Term> = (0..4).flat_map(weakly_fair_stage).collect();
    assert_needs_all(&facts, &leads_to(&atom("P0"), &atom("P4")));
}

#[test]
fn dozens_of_fairness_conditions_stay_within_a_short_budget() {
    let facts: Vec<Term> = (0..30).flat_map(weakly_fair_stage).collect();
    assert!(follows(&facts, &leads_to(&atom("P0"), &atom("P30"))));
    assert!(follows(&facts, &leads_to(&atom("P14"), &atom("P15"))));
    assert!(!follows(&facts, &leads_to(&atom("P1"), &atom("P0"))));
    let goal = implies(&facts.iter().collect::<Vec<_>>(), &leads_to(&atom("P0"), &atom("P31")));
    assert!(!follows(&[], &goal));
}

#[test]
fn a_long_chain_of_strongly_fair_stages_stays_within_a_short_budget() {
    let strongly_fair_stage = |stage: usize| {
        let [action, enabled] = ["A", "E"].map(|name| atom(&format!("{name}{stage}")));
        let mut facts = weakly_fair_stage(stage);
        facts[3] = Op::Or.of([eventually(&always(&enabled.negated())), often(&action)]);
        facts
    };
    let facts: Vec<Term> = (0..20).flat_map(strongly_fair_stage).collect();
    assert!(follows(&facts, &leads_to(&atom("P0"), &atom("P20"))));
    assert!(!follows(&facts, &leads_to(&atom("P0"), &atom("P21"))));
}

#[test]
fn strong_fairness_is_not_weak_fairness() {
    let [enabled, action] = ["E", "A"].map(atom);
    let strong = Op::Or.of([eventually(&always(&enabled.negated())), often(&action)]);
    let weak = Op::Or.of([often(&enabled.negated()), often(&action)]);
    assert_needs_all(&[strong, often(&enabled)], &often(&action));
    assert!(!follows(&[weak, often(&enabled)], &often(&action)));
}

/// A counter of `width` bits that starts at 0, and the formula that all its bits are set.
fn counter(width: usize) -> (Vec<Term>, Term) {
    let bits: Vec<Term> = (0..width).map(|at| atom(&format!("b{at}"))).collect();
    let mut facts: Vec<Term> = bits.iter().map(Term::negated).collect();
    for (at, bit) in bits.iter().enumerate() {
        let flips = Op::Equiv.of([next(bit), bit.negated()]);
        facts.push(always(&Op::Equiv.of([flips, Term::all(bits[..at].to_vec())])));
    }
    (facts, Term::all(bits))
}

#[test]
fn long_loops_are_found() {
    let (facts, full) = counter(4);
    assert!(follows(&facts, &often(&full)));
    let leaf = Leaf::new(Logic::Temporal, facts, eventually(&always(&full.negated())));
    assert!(refute(&leaf).is_some_and(|lasso| lasso.states.len() >= 16));
}

#[test]
fn a_spent_budget_is_no_proof_and_no_counter_trace() {
    let (facts, full) = counter(20);
    let leaf = Leaf::new(Logic::Temporal, facts, often(&full));
    assert_eq!(decide(&leaf, budget(5)), Verdict::GaveUp(None));
}

#[tokio::test]
async fn a_failure_shows_the_behaviour() {
    let [p, q] = ["P", "Q"].map(|name| Symbol::fresh(name, 0, Level::State).of([]));
    let facts = [p.clone(), q.negated(), leads_to(&p, &q)];
    let leaf = Leaf::new(Logic::Temporal, facts, often(&q));
    let verdict = Ptl.prove(&leaf, &Attempt::new(Ptl.slices(&leaf)[0])).await;
    let Verdict::GaveUp(Some(text)) = verdict else { panic!("{verdict:?}") };
    expect![[r#"
        the facts hold and the goal does not in this behaviour:
          state 1
            true   P
            false  Q
          state 2
            true   Q
          state 3
            false  P
            false  Q
          back to state 3, for ever"#]]
    .assert_eq(&text);
}
