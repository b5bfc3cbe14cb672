//! `tlapm completions`

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::args::Cli;
use crate::exit::{Exit, Fault};
use crate::report;

#[derive(Args)]
pub(crate) struct Arguments {
    shell: Shell,
}

pub(crate) fn run(args: &Arguments) -> Result<Exit, Fault> {
    // Not straight to standard output: the generator panics if the reader has gone.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "tlapm", &mut script);
    report::print(&String::from_utf8_lossy(&script))?;
    Ok(Exit::Success)
}
