//! Tells our own command line from that of TLAPS.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;

use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser};

use crate::args::Cli;
use crate::exit::{Exit, Fault};
use crate::{modules, report, tlaps};

pub(crate) enum Invocation {
    Command(Box<Cli>),
    Help,
    Tlaps(Vec<OsString>),
}

impl Invocation {
    /// Ends the process on bad usage of a command.
    pub(crate) fn of(words: Vec<OsString>) -> Invocation {
        let error = match Cli::try_parse_from(&words) {
            Ok(cli) => return Invocation::Command(Box::new(cli)),
            Err(error) => error,
        };
        let is_verbosity =
            |word: &&OsString| matches!(word.to_str(), Some("-v" | "-vv" | "--verbose"));
        let Some(first) = words.iter().skip(1).find(|word| !is_verbosity(word)) else {
            error.exit()
        };
        let is_misspelt = error.kind() == ErrorKind::InvalidSubcommand
            && error.get(ContextKind::SuggestedSubcommand).is_some()
            && first.as_encoded_bytes().iter().all(u8::is_ascii_lowercase)
            && !modules::with_suffix(Path::new(first)).is_file();
        if is_misspelt || first == "help" || Cli::command().find_subcommand(first).is_some() {
            error.exit()
        } else if words.iter().any(|word| matches!(word.to_str(), Some("--help" | "-help" | "-h")))
        {
            Invocation::Help
        } else {
            Invocation::Tlaps(words)
        }
    }
}

/// People pipe help from standard output, and callers of TLAPS read it from standard error.
pub(crate) fn print_help() -> Result<Exit, Fault> {
    let text = format!("{}\n{}", Cli::command().render_help(), tlaps::usage());
    report::print(&text)?;
    if !io::stderr().is_terminal() && !streams_are_merged() {
        report::print_aside(&text);
    }
    Ok(Exit::Success)
}

#[cfg(unix)]
fn streams_are_merged() -> bool {
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::MetadataExt;
    let identity = |stream: BorrowedFd| {
        let file = std::fs::File::from(stream.try_clone_to_owned().ok()?);
        file.metadata().ok().map(|metadata| (metadata.dev(), metadata.ino()))
    };
    identity(io::stdout().as_fd()) == identity(io::stderr().as_fd())
}

#[cfg(not(unix))]
fn streams_are_merged() -> bool {
    false
}
