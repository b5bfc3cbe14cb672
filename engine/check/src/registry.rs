//! The provers that this build has.

use std::sync::Arc;

use tlapm_provers::Prover;

/// Every prover, installed or not, in the default order. This starts and probes none of them.
pub fn all_provers() -> Vec<Arc<dyn Prover>> {
    vec![]
}
