//! Bounds the time that one obligation takes in all.
//!
//! An attempt has a generous time limit, so that its counted budget decides. But a solver does not
//! count all its work, and on some wrong steps every attempt runs to that limit. So the attempts also
//! share a deadline. It is in the time of an idle machine, and runs slower on a busy one.

use std::num::NonZeroUsize;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use super::agenda::Entry;

/// For a step with no pragma.
const STEP_TIME: Duration = Duration::from_millis(9_500);

#[derive(Default)]
pub(super) struct Deadline {
    left: Duration,
    /// The start of the attempt that is running, and the slowdown then.
    running: Option<(Instant, f64)>,
}

impl Deadline {
    /// Pragmas and `--stretch` can ask for more than [`STEP_TIME`], and then get some slack too.
    pub(super) fn new<'a>(agenda: impl Iterator<Item = &'a Entry>) -> Deadline {
        let effort = total_effort(agenda);
        let left = if effort < STEP_TIME { STEP_TIME } else { effort * 3 / 2 };
        Deadline { left, running: None }
    }

    /// The time limit of an attempt that starts now. It leaves each later one half its effort.
    pub(super) fn start<'a>(
        &mut self,
        entry: &Entry,
        later: impl Iterator<Item = &'a Entry>,
        slowdown: f64,
    ) -> Duration {
        let attempt = &entry.attempt;
        if attempt.resource_limit.is_some() {
            return attempt.time_limit;
        }
        self.running = Some((Instant::now(), slowdown));
        let share = self.left.saturating_sub(total_effort(later) / 2).max(attempt.effort / 2);
        attempt.time_limit.min(share.mul_f64(slowdown))
    }

    pub(super) fn end(&mut self) {
        if let Some((start, slowdown)) = self.running.take() {
            self.spend(start.elapsed().div_f64(slowdown));
        }
    }

    fn spend(&mut self, time: Duration) {
        self.left = self.left.saturating_sub(time);
    }
}

fn total_effort<'a>(entries: impl Iterator<Item = &'a Entry>) -> Duration {
    entries.map(|entry| entry.attempt.effort).sum()
}

/// How many threads want each core, and at least 1. Only Linux tells of other programs' threads.
pub(super) fn slowdown(own_calls: usize) -> f64 {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| std::thread::available_parallelism().map_or(1, NonZeroUsize::get));
    let load = std::fs::read_to_string("/proc/loadavg").unwrap_or_default();
    let runnable = load.split([' ', '/']).nth(3).and_then(|count| count.parse().ok());
    (own_calls.max(runnable.unwrap_or(0)) as f64 / *CORES as f64).max(1.0)
}

#[cfg(test)]
mod tests {
    use tlapm_provers::{Attempt, ProverId, Slice};

    use super::super::agenda::Round;
    use super::*;

    /// The time limits in milliseconds, if each attempt takes all of its own.
    fn limits(efforts: &[u64], slowdown: f64) -> Vec<u128> {
        let entry = |&effort| {
            let attempt =
                Attempt::new(Slice { strategy: "", effort: Duration::from_millis(effort) });
            Entry { candidate: 0, prover: ProverId::Z3, attempt, round: Round::Short }
        };
        let agenda: Vec<Entry> = efforts.iter().map(entry).collect();
        let mut deadline = Deadline::new(agenda.iter());
        let limit = |place: usize| {
            let limit = deadline.start(&agenda[place], agenda[place + 1..].iter(), slowdown);
            deadline.spend(limit.div_f64(slowdown));
            limit.as_millis()
        };
        (0..agenda.len()).map(limit).collect()
    }

    #[test]
    fn attempts_that_all_overrun_still_end_within_ten_seconds() {
        assert_eq!(limits(&[500, 2000, 5000], 1.0), [3000, 4000, 2500]);
    }

    #[test]
    fn a_busy_machine_keeps_the_generous_limits() {
        assert_eq!(limits(&[500, 2000, 5000], 4.0), [3000, 9000, 21000]);
    }

    #[test]
    fn a_pragma_gets_its_time() {
        assert_eq!(limits(&[500, 59_500], 1.0), [3000, 87_000]);
    }
}
