//! The attempt that last proved a step, which goes first when the step changes.

use std::time::Duration;

use tlapm_provers::ProverId;
use tlapm_store::Key;

use crate::Report;
use crate::report::ObligationId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Winner {
    pub(crate) prover: ProverId,
    pub(crate) strategy: String,
    pub(crate) effort: Duration,
}

pub(crate) fn step_key(report: &Report, id: ObligationId) -> Key {
    let module = report.module_of(id);
    let fact = report[id].fact.map_or("", |fact| module.source.slice(fact));
    let step = &report.step_of(id).id;
    super::key(&[b"winner", module.name.as_bytes(), step.as_bytes(), fact.as_bytes()])
}

impl Winner {
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        format!("{} {} {}", self.prover, self.effort.as_millis(), self.strategy).into_bytes()
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Option<Winner> {
        let mut words = str::from_utf8(bytes).ok()?.splitn(3, ' ');
        let prover = words.next()?.parse().ok()?;
        let effort = Duration::from_millis(words.next()?.parse().ok()?);
        Some(Winner { prover, effort, strategy: words.next()?.to_owned() })
    }
}
