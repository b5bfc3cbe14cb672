//! The properties, and a test of each for each prover.

use std::collections::BTreeSet;
use std::time::Duration;

use tlapm_logic::{Leaf, Logic, Op, Term};
use tlapm_provers::{Attempt, Prover, Slice, Verdict};

use crate::claims::{GENERALISATIONS, LAWS, UNSPECIFIED, claims};
use crate::models::false_leaf;
use crate::mutation::{false_variant, opened};
use crate::random::{Random, seeds};

/// A faulty rule shows at once on leaves this small, and a sound prover uses all that it gets.
const EFFORT: Duration = Duration::from_millis(30);

/// Effort is counted, and a busy machine must not cut it short.
const TIME_LIMIT: Duration = Duration::from_secs(20);

/// Whether any of the prover's strategies proves the leaf.
async fn proves(prover: &dyn Prover, leaf: &Leaf) -> bool {
    let strategies: BTreeSet<&str> = prover.slices(leaf).iter().map(|it| it.strategy).collect();
    for strategy in strategies {
        let attempt = Attempt::new(Slice { strategy, effort: EFFORT });
        match prover.prove(leaf, &Attempt { time_limit: TIME_LIMIT, ..attempt }).await {
            Verdict::Proved(_) => return true,
            Verdict::Broken(problem) => {
                panic!("{} broke on\n{}\n{problem}", prover.id(), show(leaf))
            }
            Verdict::GaveUp(_) | Verdict::TimedOut => {}
        }
    }
    false
}

fn show(leaf: &Leaf) -> String {
    let facts: String = leaf.facts().iter().map(|fact| format!("ASSUME {fact}\n")).collect();
    format!("{facts}PROVE {}", leaf.goal())
}

/// The leaves that were proved though they must not be, each cut down to the facts needed.
struct Faults<'a> {
    prover: &'a dyn Prover,
    found: Vec<String>,
}

impl Faults<'_> {
    async fn unless_unproved(&mut self, label: &str, mut leaf: Leaf) {
        if !proves(self.prover, &leaf).await {
            return;
        }
        for dropped in (0..leaf.facts().len()).rev() {
            let smaller = leaf.restricted((0..leaf.facts().len()).filter(|&at| at != dropped));
            if proves(self.prover, &smaller).await {
                leaf = smaller;
            }
        }
        self.found.push(format!("{label}:\n{}", show(&leaf)));
    }

    fn assert_none(self) {
        assert!(
            self.found.is_empty(),
            "{} proved\n\n{}",
            self.prover.id(),
            self.found.join("\n\n")
        );
    }
}

async fn proves_no_false_leaf(prover: &dyn Prover) {
    let mut faults = Faults { prover, found: Vec::new() };
    for seed in seeds(60) {
        faults.unless_unproved(&format!("seed {seed}"), false_leaf(&Random::new(seed))).await;
    }
    faults.assert_none();
}

async fn proves_no_near_miss(prover: &dyn Prover) {
    let mut faults = Faults { prover, found: Vec::new() };
    for seed in seeds(60) {
        let random = Random::new(seed);
        let claim = false_variant(&random.pick(&LAWS), &random);
        let leaf = claim.map(|it| if random.percent(50) { opened(&it) } else { closed(it) });
        if let Some(leaf) = leaf {
            faults.unless_unproved(&format!("seed {seed}"), leaf).await;
        }
    }
    faults.assert_none();
}

async fn forgets_no_side_condition(prover: &dyn Prover) {
    let mut faults = Faults { prover, found: Vec::new() };
    for claim in GENERALISATIONS.iter() {
        faults.unless_unproved("generalisation", opened(claim)).await;
    }
    faults.assert_none();
}

async fn decides_nothing_unspecified(prover: &dyn Prover) {
    let mut faults = Faults { prover, found: Vec::new() };
    for claim in UNSPECIFIED.iter().flat_map(|claim| [claim.clone(), claim.negated()]) {
        faults.unless_unproved("unspecified", closed(claim)).await;
    }
    faults.assert_none();
}

/// Without this, the other properties would hold of a prover that had too little time.
async fn proves_many_laws(prover: &dyn Prover) {
    let mut open = Vec::new();
    for law in LAWS.iter() {
        if !proves(prover, &opened(law)).await {
            open.push(law.to_string());
        }
    }
    assert!(3 * open.len() < 2 * LAWS.len(), "{} left open\n{}", prover.id(), open.join("\n"));
}

fn closed(claim: Term) -> Leaf {
    Leaf::new(Logic::FirstOrder, [], claim)
}

macro_rules! tests_of {
    ($(#[$attribute:meta])* $name:ident, $prover:expr) => {
        mod $name {
            tests_of!(@each [$(#[$attribute])*] $prover, proves_no_false_leaf);
            tests_of!(@each [$(#[$attribute])*] $prover, proves_no_near_miss);
            tests_of!(@each [$(#[$attribute])*] $prover, forgets_no_side_condition);
            tests_of!(@each [$(#[$attribute])*] $prover, decides_nothing_unspecified);
            tests_of!(@each [$(#[$attribute])*] $prover, proves_many_laws);
        }
    };
    (@each [$(#[$attribute:meta])*] $prover:expr, $property:ident) => {
        #[tokio::test]
        $(#[$attribute])*
        async fn $property() {
            super::$property(&$prover).await;
        }
    };
}

tests_of!(tableau, tlapm_provers::tableau::Tableau);
tests_of!(z3, tlapm_provers::Smt::z3());
tests_of!(
    #[ignore = "needs cvc5"]
    cvc5,
    tlapm_provers::Smt::cvc5()
);

#[test]
fn the_false_leaves_use_every_operator() {
    let mut used = BTreeSet::new();
    for seed in 0..100 {
        for formula in false_leaf(&Random::new(seed)).formulas() {
            formula.walk(&mut |term| {
                used.extend(term.op());
                true
            });
        }
    }
    let all = (0..=u8::MAX).filter_map(Op::from_code);
    let missing: Vec<Op> = all.filter(|op| !used.contains(op)).collect();
    assert_eq!(missing, [Op::Schema, Op::Real, Op::Infinity]);
}

#[test]
fn the_usual_slips_are_among_the_false_claims() {
    let slips = r"
        \A x : x + 0 = x
        \A p : p # TRUE => p = FALSE
        \A s : Len(s) \in Nat
        \A s \in Seq(Nat) : Head(s) \in Nat
        \A A, x : [y \in A |-> y][x] = x
        \A A, f : f = [x \in DOMAIN f |-> f[x]]
        \A x \in Int, y \in Nat : x % y \in 0..(y - 1)
    ";
    for slip in claims(slips) {
        assert!(GENERALISATIONS.contains(&slip), "{slip}");
    }
}
