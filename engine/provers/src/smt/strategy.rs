//! The ways to put a leaf to a solver. They fail on different leaves, so several short tries
//! prove more than one long one.

use std::time::Duration;

use super::encode::Options;
use super::print::Weights;
use crate::Slice;

#[derive(Clone, Copy)]
pub(super) struct Strategy {
    pub(super) slice: Slice,
    pub(super) encoding: Options,
    /// Whether the solver guesses instances once the triggers find no more.
    pub(super) guesses: bool,
    /// Z3 makes an instance at once if its weight and that of those that led to it are at most
    /// this, and otherwise only when it finds no conflict without.
    pub(super) eager_threshold: u32,
    pub(super) weights: Weights,
}

const TRIGGERS: Strategy = Strategy {
    slice: Slice { strategy: "triggers", effort: Duration::from_millis(300) },
    encoding: Options { eager: false, compare_arguments: false },
    guesses: false,
    eager_threshold: 10,
    weights: Weights { fact: 1, generator: 3 },
};

const EAGER: Strategy = Strategy {
    slice: Slice { strategy: "eager", effort: Duration::from_millis(500) },
    encoding: Options { eager: true, compare_arguments: false },
    guesses: true,
    ..TRIGGERS
};

const EXTENSIONAL: Strategy = Strategy {
    slice: Slice { strategy: "extensional", effort: Duration::from_millis(700) },
    encoding: Options { eager: false, compare_arguments: true },
    guesses: true,
    ..TRIGGERS
};

const LONG: Strategy = Strategy {
    slice: Slice { strategy: "long", effort: Duration::from_millis(3500) },
    eager_threshold: 6,
    ..TRIGGERS
};

pub(super) const FOR_Z3: &[Strategy] = &[TRIGGERS, EAGER, EXTENSIONAL, LONG];

pub(super) const FOR_CVC5: &[Strategy] = &[
    Strategy { slice: Slice { effort: Duration::from_millis(800), ..TRIGGERS.slice }, ..TRIGGERS },
    Strategy { slice: Slice { effort: Duration::from_millis(1200), ..EAGER.slice }, ..EAGER },
];
