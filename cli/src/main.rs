//! The `tlapm` binary: commands and reports. It knows no proof rule.

mod allocator;
mod args;
mod command;
mod dispatch;
mod exit;
mod library_folder;
mod live;
mod lsp;
mod modules;
mod progress;
mod project;
mod report;
mod runtime;
mod session;
mod since;
mod team;
mod tlaps;
mod watch;

use std::process::ExitCode;

use crate::args::{Cli, Command};
use crate::dispatch::Invocation;
use crate::exit::{Exit, Fault};

fn main() -> ExitCode {
    let invocation = Invocation::of(std::env::args_os().collect());
    if let Invocation::Command(cli) = &invocation
        && matches!(cli.command, Command::Watch(_) | Command::Lsp(_))
    {
        // SAFETY: this is the only thread so far.
        unsafe { allocator::hold_freed() };
    }
    runtime::on_large_stacks(|| {
        let ending = match invocation {
            Invocation::Command(cli) => run(*cli),
            Invocation::Help => dispatch::print_help(),
            Invocation::Tlaps(words) => return tlaps::main(words),
        };
        ending.inspect_err(|fault| report::complain("error", fault)).unwrap_or(Exit::Refused).into()
    })
}

fn run(cli: Cli) -> Result<Exit, Fault> {
    runtime::start_log(cli.verbose);
    match cli.command {
        Command::Check(args) => command::check::run(&args),
        Command::Status(args) => command::status::run(&args),
        Command::Parse(args) => command::parse::run(&args),
        Command::Obligations(args) => command::obligations::run(&args),
        Command::Certify(args) => command::certify::run(&args),
        Command::Cache(args) => command::cache::run(&args),
        Command::Watch(args) => watch::run(&args),
        Command::Lsp(args) => lsp::run(&args),
        Command::Doctor(args) => command::doctor::run(&args),
        Command::Completions(args) => command::completions::run(&args),
        Command::Setup => command::setup::run(),
    }
}
