//! A user's word on how to prove a step.

use std::time::Duration;

use tlapm_provers::ProverId;

/// Says which prover goes first, and for how long.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pragma {
    pub prover: ProverId,
    pub limit: Option<Limit>,
    /// An Isabelle method.
    pub tactic: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    Time(Duration),
    /// Z3's `rlimit`, in place of any time limit.
    Resources(u32),
}

impl Pragma {
    /// The pragma for a prover as TLAPS names it, in `TLAPS.tla` or after `--method`.
    /// The nearest of our provers stands in for one that we do not drive.
    pub fn for_method(method: &str, limit: Option<Limit>) -> Option<Pragma> {
        let is_tactic = matches!(method, "auto" | "blast" | "force");
        let prover = match method {
            "smt" | "smt3" | "z3" | "z33" | "yices" | "yices3" | "verit" => ProverId::Z3,
            "cvc3" | "cvc33" | "cvc4" | "cvc5" => ProverId::Cvc5,
            "zenon" => ProverId::Zenon,
            "spass" | "zipper" | "tptp" | "tableau" => ProverId::Tableau,
            "ls4" | "ptl" => ProverId::Ptl,
            _ if is_tactic || method == "isabelle" => ProverId::Isabelle,
            _ => return None,
        };
        Some(Pragma { prover, limit, tactic: is_tactic.then(|| method.to_owned()) })
    }

    /// The provers that also get this pragma's time, so that a proof that needs the time does
    /// not depend on an optional prover.
    pub(crate) fn stand_ins(&self) -> &'static [ProverId] {
        match self.prover {
            ProverId::Zenon => &[ProverId::Tableau],
            ProverId::Cvc5 => &[ProverId::Z3],
            ProverId::Isabelle => &[ProverId::Tableau, ProverId::Z3],
            _ => &[],
        }
    }
}
