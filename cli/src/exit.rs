//! How a command ends.

use std::fmt;
use std::process::ExitCode;

use tlapm_check::Report;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Success = 0,
    Failed = 1,
    /// Bad usage, a module that is ill-formed or unreadable, or a selection that holds no proof.
    Refused = 2,
    Interrupted = 130,
}

impl Exit {
    pub(crate) fn of(report: &Report, strict: bool) -> Exit {
        if report.has_errors() {
            Exit::Refused
        } else if report.summary().failed > 0 || (strict && !report.is_complete()) {
            Exit::Failed
        } else {
            Exit::Success
        }
    }

    /// For the end of the process, which need not wait for every leaf to be freed.
    pub(crate) fn conclude(report: Report, strict: bool) -> Exit {
        Exit::of(&std::mem::ManuallyDrop::new(report), strict)
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> ExitCode {
        ExitCode::from(exit as u8)
    }
}

/// Why a command cannot go on, in words for the user. It ends with [`Exit::Refused`].
#[derive(Debug)]
pub(crate) struct Fault(pub(crate) String);

impl<E: std::error::Error> From<E> for Fault {
    fn from(error: E) -> Fault {
        Fault(error.to_string())
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
