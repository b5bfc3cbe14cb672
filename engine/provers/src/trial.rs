//! Whether a prover that was found also works.

use std::time::Duration;

use tlapm_logic::{Leaf, Op, Symbol};

use crate::{Attempt, Prover, Verdict};

/// Long enough for a busy machine.
const LIMIT: Duration = Duration::from_secs(30);

/// Has the prover prove a tiny lemma, or tells what it did instead.
pub async fn try_out(prover: &dyn Prover) -> Result<(), String> {
    let [p, q] = ["p", "q"].map(|name| Symbol::constant(name, 0).of([]));
    let leaf = Leaf::new(prover.id().logic(), [Op::And.of([p, q.clone()])], q);
    let slice = *prover.slices(&leaf).first().ok_or("it takes no leaf")?;
    let failure =
        match prover.prove(&leaf, &Attempt { time_limit: LIMIT, ..Attempt::new(slice) }).await {
            Verdict::Proved(_) => return Ok(()),
            Verdict::GaveUp(why) => why.unwrap_or_else(|| "it gave up".to_owned()),
            Verdict::TimedOut => "it timed out".to_owned(),
            Verdict::Broken(why) => why,
        };
    Err(format!("it did not prove a tiny lemma: {failure}"))
}
