//! The formats of a report, and the way to the terminal.

pub(crate) mod assumptions;
pub(crate) mod certification;
pub(crate) mod changes;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod junit;
pub(crate) mod markdown;
mod style;
pub(crate) mod text;
pub(crate) mod tree;
mod wording;

use std::fmt::Display;
use std::io::{self, Write};

pub(crate) use self::style::Style;
use crate::exit::Fault;

/// Writes to standard output. A reader that has gone, as `head` does, is no fault.
pub(crate) fn print(text: &str) -> Result<(), Fault> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Fault(format!("cannot write the report: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error in one piece, as a client may be reading both streams from one pipe.
pub(crate) fn print_aside(text: &str) {
    // There is nowhere to report a failure of this.
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Writes a line such as `warning: ...` to standard error.
pub(crate) fn complain(level: &str, message: &impl Display) {
    print_aside(&format!("{level}: {message}\n"));
}

/// `1 step`, `2 steps`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Indents every line that is not empty, and ends the last.
pub(crate) fn indented(text: &str, width: usize) -> String {
    let indent = |line: &str| if line.is_empty() { 0 } else { width };
    text.lines().map(|line| format!("{:1$}{line}\n", "", indent(line))).collect()
}
