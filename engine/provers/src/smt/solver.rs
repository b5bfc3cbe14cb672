//! What differs between the solvers: how they are started, budgeted and understood.

use std::path::Path;

use tokio::process::Command;

use super::print::FACT_ID;
use super::strategy::{self, Strategy};
use crate::{Attempt, Proof, ProverId, Verdict};

/// How many of its own units of work a solver does in a millisecond, on an idle machine.
const Z3_WORK_RATE: u128 = 2_000;
const Z3_GUESSING_WORK_RATE: u128 = 1_200;
const CVC5_WORK_RATE: u128 = 100;

/// The effort for each round of guesses. Their cost grows, and Z3 counts little of it.
const Z3_GUESS_MILLISECONDS: u128 = 10;

/// The most memory that Z3 may take, in megabytes.
const Z3_MEMORY: u32 = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Solver {
    Z3,
    Cvc5,
}

impl Solver {
    pub(super) fn id(self) -> ProverId {
        match self {
            Solver::Z3 => ProverId::Z3,
            Solver::Cvc5 => ProverId::Cvc5,
        }
    }

    pub(super) fn strategies(self) -> &'static [Strategy] {
        match self {
            Solver::Z3 => strategy::FOR_Z3,
            Solver::Cvc5 => strategy::FOR_CVC5,
        }
    }

    pub(super) fn command(self, path: &Path) -> Command {
        let mut command = Command::new(path);
        match self {
            Solver::Z3 => command.args(["-smt2", "-in", &format!("-memory:{Z3_MEMORY}")]),
            Solver::Cvc5 => command.args(["--lang=smt2", "--quiet"]),
        };
        command
    }

    /// A whole query, as a solver that has just started takes it.
    pub(super) fn query(self, strategy: &Strategy, attempt: &Attempt, assertions: &str) -> String {
        let budget = |rate: u128| (attempt.effort.as_millis() * rate).clamp(1, u32::MAX.into());
        let z3_rate = if strategy.guesses { Z3_GUESSING_WORK_RATE } else { Z3_WORK_RATE };
        let options = match self {
            Solver::Z3 => vec![
                // To Z3, a limit of 0 is no limit.
                format!(
                    ":rlimit {}",
                    attempt.resource_limit.map_or(budget(z3_rate), u128::from).max(1)
                ),
                ":auto_config false".to_owned(),
                format!(":smt.mbqi {}", strategy.guesses),
                format!(":smt.mbqi.id {FACT_ID}"),
                format!(
                    ":smt.mbqi.max_iterations {}",
                    attempt.effort.as_millis().clamp(100, 60_000) / Z3_GUESS_MILLISECONDS
                ),
                format!(":smt.qi.eager_threshold {}", strategy.eager_threshold),
                format!(":smt.qi.lazy_threshold {}", strategy.lazy_threshold),
            ],
            Solver::Cvc5 => vec![
                format!(":rlimit-per {}", budget(CVC5_WORK_RATE)),
                format!(":full-saturate-quant {}", strategy.guesses),
            ],
        };
        let options: String =
            options.iter().map(|option| format!("(set-option {option})\n")).collect();
        match self {
            Solver::Z3 => format!("{options}{assertions}(check-sat-using smt)\n"),
            Solver::Cvc5 => format!("{options}(set-logic UFNIA)\n{assertions}(check-sat)\n"),
        }
    }

    /// The line that `(echo "word")` prints.
    pub(super) fn echoed(self, word: &str) -> String {
        match self {
            Solver::Z3 => word.to_owned(),
            Solver::Cvc5 => format!("\"{word}\""),
        }
    }
}

/// Only `unsat`, alone, is a proof: after an error the solver goes on with what it understood.
pub(super) fn verdict(answer: &str) -> Verdict {
    let is_out_of_budget = |line: &str| {
        matches!(line, "sat" | "unknown")
            || line.starts_with("(error")
                && ["canceled", "resource limit"].iter().any(|words| line.contains(words))
    };
    match answer.trim() {
        "unsat" => Verdict::Proved(Proof::default()),
        "" => Verdict::Broken("it gave no answer".to_owned()),
        text if text.lines().all(is_out_of_budget) => Verdict::GaveUp(None),
        text => {
            Verdict::Broken(format!("it answered: {}", text.chars().take(300).collect::<String>()))
        }
    }
}

/// The number in what `--version` prints.
pub(super) fn version_in(banner: &str) -> Option<&str> {
    banner.split_whitespace().skip_while(|word| *word != "version").nth(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_lone_unsat_is_a_proof() {
        assert_eq!(verdict("unsat\n"), Verdict::Proved(Proof::default()));
        for answer in ["sat\n", "unknown\n", "(error \"line 9: canceled\")\nunknown\n"] {
            assert_eq!(verdict(answer), Verdict::GaveUp(None));
        }
        for answer in ["", "(error \"unknown constant\")\nunsat\n", "unsat\nunsat\n", "unsatisfied"]
        {
            assert!(matches!(verdict(answer), Verdict::Broken(_)), "{answer}");
        }
    }
}
