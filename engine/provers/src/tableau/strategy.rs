//! The numbers that steer a search. They come from trials on public proofs, in which moderate
//! changes to any one of them made little difference.

/// How far from the leaf's own formulas something is. Cheaper inferences are tried first.
pub(super) type Cost = u32;

/// What an instance costs beyond the term that suggested it.
pub(super) const GENERATION: Cost = 10;

/// How far beyond the branch's reach unfolding goes without waiting for its turn.
pub(super) const UNFOLDING_SLACK: Cost = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Strategy {
    /// Instances up to this cost are made before splitting.
    pub(super) eager: Cost,
    /// Instances up to this cost outlive backtracking. Dearer ones do if they have helped.
    pub(super) kept: Cost,
    /// A round takes what costs at most this much more than its cheapest candidate.
    pub(super) batch: Cost,
    pub(super) round_size: usize,
    /// How many times the work of a round passes before one is tried between splits.
    pub(super) patience: u64,
    /// Every so many conflicts, the search goes back as far as the lemma allows.
    pub(super) jump_interval: u32,
    /// Whether the newest of equally active goals is split first, and not the oldest.
    pub(super) newest_first: bool,
    /// For a pattern that matches nearly anything.
    pub(super) weak: Cost,
    /// On top of that, where the quantifier has a better pattern.
    pub(super) rival: Cost,
    /// For a value that is not known to be in the bounding set.
    pub(super) outsider: Cost,
    /// For an element of the bounding set that no pattern of the body suggests.
    pub(super) unmatched: Cost,
    /// For the definition of an operator on sequences.
    pub(super) sequence: Cost,
    /// For a split on whether two terms are equal.
    pub(super) comparison: Cost,
    /// For a value that nothing suggests.
    pub(super) enumeration: Cost,
}

impl Strategy {
    pub(super) const STANDARD: Strategy = Strategy {
        eager: 12,
        kept: 14,
        batch: 6,
        round_size: 200,
        patience: 16,
        jump_interval: u32::MAX,
        newest_first: false,
        weak: 8,
        rival: 8,
        outsider: 6,
        unmatched: 6,
        sequence: 14,
        comparison: 22,
        enumeration: 40,
    };

    /// Trusts patterns less, and guesses sooner.
    pub(super) const BROAD: Strategy = Strategy {
        weak: 4,
        rival: 0,
        outsider: 2,
        unmatched: 0,
        sequence: 8,
        comparison: 12,
        enumeration: 20,
        ..Strategy::STANDARD
    };

    /// Keeps few instances, and follows good patterns further.
    pub(super) const NARROW: Strategy = Strategy {
        eager: 0,
        kept: 0,
        batch: 2,
        round_size: 40,
        jump_interval: 30,
        newest_first: true,
        outsider: 10,
        unmatched: 14,
        ..Strategy::STANDARD
    };
}
