//! The numbers that steer a search.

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
    /// For a pattern that matches nearly anything.
    pub(super) weak: Cost,
    /// For a value that is not known to be in the bounding set.
    pub(super) outsider: Cost,
    /// For an element of the bounding set with which the body mentions no relevant term.
    pub(super) unmatched: Cost,
    pub(super) comparison: Cost,
    pub(super) sequence: Cost,
    pub(super) enumeration: Cost,
}

impl Strategy {
    pub(super) fn standard() -> Strategy {
        let p = |name: &str, default: u32| {
            std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
        };
        Strategy {
            eager: p("T_EAGER", 12),
            kept: p("T_KEPT", 14),
            batch: p("T_BATCH", 4),
            round_size: p("T_SIZE", 200) as usize,
            patience: p("T_PAT", 2).into(),
            weak: p("T_WEAK", 8),
            outsider: p("T_OUT", 6),
            unmatched: p("T_UNM", 6),
            sequence: p("T_SEQ", 14),
            comparison: p("T_CMP", 22),
            enumeration: p("T_ENUM", 40),
        }
    }
}
