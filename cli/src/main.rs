//! The `tlapm` binary: commands and reports. It knows no proof rule.

mod args;
mod command;
mod exit;
mod modules;
mod progress;
mod report;
mod runtime;
mod session;

use std::process::ExitCode;

use clap::Parser;

use crate::args::{Cli, Command};
use crate::exit::{Exit, Fault};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    runtime::on_large_stacks(|| match run(Cli::parse()) {
        Ok(exit) => exit.into(),
        Err(fault) => {
            report::complain("error", &fault);
            Exit::Refused.into()
        }
    })
}

fn run(cli: Cli) -> Result<Exit, Fault> {
    runtime::start_log(cli.verbose);
    match cli.command {
        Command::Check(args) => command::check::run(&args),
        Command::Status(args) => command::status::run(&args),
        Command::Parse(args) => command::parse::run(&args),
        Command::Obligations(args) => command::obligations::run(&args),
        Command::Doctor(args) => command::doctor::run(&args),
        Command::Setup => command::setup::run(),
    }
}
