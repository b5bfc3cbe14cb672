//! The provers that this build has.

use std::sync::Arc;

use tlapm_provers::isabelle::Isabelle;
use tlapm_provers::tableau::Tableau;
use tlapm_provers::{Prover, Ptl, Smt, Zenon};

/// Every prover, installed or not, in the default order. This starts and probes none of them.
pub fn all_provers() -> Vec<Arc<dyn Prover>> {
    let isabelle = Arc::new(Isabelle::default());
    vec![
        Arc::new(Tableau),
        Arc::new(Ptl::new()),
        Arc::new(Smt::z3()),
        Arc::new(Smt::cvc5()),
        Arc::new(Zenon::new(None, isabelle.clone())),
        isabelle,
    ]
}
