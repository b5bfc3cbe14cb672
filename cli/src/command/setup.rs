//! `tlapm setup`

use tlapm_provers::ProverId;
use tlapm_provers::discovery::{self, PINNED_Z3};

use crate::exit::{Exit, Fault};
use crate::{report, runtime};

pub(crate) fn run() -> Result<Exit, Fault> {
    let installing = runtime::unless_interrupted(discovery::install_z3());
    let installed = match runtime::block_on(installing)? {
        None => return Ok(Exit::Interrupted),
        Some(Ok(installed)) => installed,
        Some(Err(error)) => {
            report::complain("error", &error);
            return Ok(Exit::Failed);
        }
    };
    let state = if installed.was_present { "was already" } else { "is now" };
    report::print(&format!("Z3 {PINNED_Z3} {state} installed at {}\n", installed.path.display()))?;
    if let Ok(found) = discovery::find(ProverId::Z3)
        && found.path != installed.path
    {
        let (path, source, setting) =
            (found.path.display(), found.source, discovery::setting(ProverId::Z3));
        report::print(&format!("{path} ({source}) goes before it; set {setting} to choose\n"))?;
    }
    Ok(Exit::Success)
}
