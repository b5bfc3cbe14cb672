//! What a run tells, and can be told, while it proves.

use std::time::Duration;

use tlapm_provers::ProverId;
use tokio::sync::mpsc::UnboundedSender;

use crate::report::ObligationId;

/// Comes with the report as it stands, in which only the obligations' statuses are up to date:
/// see [`Report::roll_up`](crate::Report::roll_up).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// An attempt begins.
    Started { obligation: ObligationId, prover: ProverId, budget: Duration },
    /// The obligation is proved or has failed.
    Settled { obligation: ObligationId },
}

/// Steers a [`Run`](crate::Run) from another task or thread.
#[derive(Clone, Debug)]
pub struct Control(pub(crate) UnboundedSender<ObligationId>);

impl Control {
    /// Ends the work on one obligation, which then fails. The store keeps no record of it.
    pub fn stop(&self, obligation: ObligationId) {
        // A run that is over has nothing to stop.
        let _ = self.0.send(obligation);
    }
}
