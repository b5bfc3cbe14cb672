//! The properties, and a test of each for each prover.

use std::collections::BTreeSet;
use std::time::Duration;

use tlapm_logic::{Leaf, Op};
use tlapm_provers::{Attempt, Prover, Slice, Verdict};

use crate::models::false_leaf;
use crate::random::{Random, seeds};

/// A faulty rule shows at once on leaves this small, and a sound prover uses all that it gets.
const EFFORT: Duration = Duration::from_millis(30);

/// Whether any of the prover's strategies proves the leaf.
async fn proves(prover: &dyn Prover, leaf: &Leaf) -> bool {
    let strategies: BTreeSet<&str> = prover.slices(leaf).iter().map(|it| it.strategy).collect();
    for strategy in strategies {
        match prover.prove(leaf, &Attempt::new(Slice { strategy, effort: EFFORT })).await {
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
    for seed in seeds(100) {
        faults.unless_unproved(&format!("seed {seed}"), false_leaf(&Random::new(seed))).await;
    }
    faults.assert_none();
}

macro_rules! tests_of {
    ($(#[$attribute:meta])* $name:ident, $prover:expr) => {
        mod $name {
            #[tokio::test]
            $(#[$attribute])*
            async fn proves_no_false_leaf() {
                super::proves_no_false_leaf(&$prover).await;
            }
        }
    };
}

tests_of!(tableau, tlapm_provers::tableau::Tableau);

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
