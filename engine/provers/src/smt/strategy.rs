//! The ways to put a leaf to a solver. They fail on different leaves, so several short tries
//! prove more than one long one.

use std::time::Duration;

use super::encode::Options;
use super::print::Weights;
use super::trigger::Reach;
use crate::Slice;

#[derive(Clone, Copy)]
pub(super) struct Strategy {
    pub(super) slice: Slice,
    pub(super) encoding: Options,
    /// Whether a goal about all natural numbers may assume its case for the number before.
    pub(super) induction: bool,
    /// Whether the solver guesses instances once the triggers find no more.
    pub(super) guesses: bool,
    /// Z3 makes an instance at once if its weight and that of those that led to it are at most
    /// this, and otherwise only when it finds no conflict without.
    pub(super) eager_threshold: u32,
    /// Beyond this, it makes no instance.
    pub(super) lazy_threshold: u32,
    pub(super) weights: Weights,
}

const fn slice(strategy: &'static str, milliseconds: u64) -> Slice {
    Slice { strategy, effort: Duration::from_millis(milliseconds) }
}

/// Proves nearly all leaves, and on most others soon runs out of instances.
const TRIGGERS: Strategy = Strategy {
    slice: slice("triggers", 300),
    encoding: Options { reach: Reach::Precise, compare_arguments: false, native_variables: true },
    induction: false,
    guesses: false,
    eager_threshold: 7,
    lazy_threshold: 20,
    weights: Weights { fact: 1, generator: 3, last_resort: 11 },
};

const EAGER: Strategy = Strategy {
    slice: slice("eager", 100),
    encoding: Options { reach: Reach::Eager, ..TRIGGERS.encoding },
    ..TRIGGERS
};

const EXTENSIONAL: Strategy = Strategy {
    slice: slice("extensional", 200),
    encoding: Options { compare_arguments: true, ..TRIGGERS.encoding },
    induction: true,
    guesses: true,
    ..TRIGGERS
};

const UNTYPED: Strategy = Strategy {
    slice: slice("untyped", 200),
    encoding: Options { native_variables: false, ..EAGER.encoding },
    guesses: true,
    eager_threshold: 4,
    ..TRIGGERS
};

const EXHAUSTIVE: Strategy = Strategy {
    slice: slice("exhaustive", 300),
    encoding: Options { reach: Reach::Exhaustive, compare_arguments: true, native_variables: true },
    guesses: true,
    eager_threshold: 3,
    ..TRIGGERS
};

const WIDE: Strategy = Strategy {
    slice: slice("wide", 200),
    encoding: Options { compare_arguments: false, ..EXHAUSTIVE.encoding },
    ..EXHAUSTIVE
};

const EAGER_LONG: Strategy =
    Strategy { slice: slice("eager-long", 1000), guesses: true, eager_threshold: 6, ..EAGER };

const TRIGGERS_LONG: Strategy = Strategy {
    slice: slice("triggers-long", 2200),
    eager_threshold: 10,
    lazy_threshold: 30,
    ..TRIGGERS
};

pub(super) const FOR_Z3: &[Strategy] =
    &[TRIGGERS, EAGER, EXTENSIONAL, UNTYPED, EXHAUSTIVE, WIDE, EAGER_LONG, TRIGGERS_LONG];

pub(super) const FOR_CVC5: &[Strategy] = &[
    Strategy { slice: slice("triggers", 300), ..TRIGGERS },
    Strategy {
        slice: slice("extensional", 500),
        encoding: Options { reach: Reach::Eager, ..EXTENSIONAL.encoding },
        ..EXTENSIONAL
    },
    Strategy { slice: slice("exhaustive", 500), ..EXHAUSTIVE },
    Strategy { slice: slice("eager-long", 2500), ..EAGER_LONG },
];
