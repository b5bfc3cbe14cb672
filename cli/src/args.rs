//! The command line, and the groups of options that commands share.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use tlapm_check::Selection;
use tlapm_provers::ProverId;

use crate::command::{cache, certify, check, completions, doctor, obligations, parse, status};

/// Checks TLA+ proofs
#[derive(Parser)]
#[command(name = "tlapm", version)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Log each attempt of a prover to standard error; twice for more
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    pub(crate) verbose: u8,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Prove what the store does not already hold
    Check(check::Arguments),
    /// Report which steps are proved, omitted, failing or unchecked, and start no prover
    Status(status::Arguments),
    /// Check the syntax only
    Parse(parse::Arguments),
    /// Print the leaves, as TLA+ or as a prover's input
    Obligations(obligations::Arguments),
    /// Have Isabelle check the leaves, the structure lemmas and the theorems
    Certify(certify::Arguments),
    /// Share results with a team, and look after the store
    Cache(cache::Arguments),
    /// Check again on each change, and print what changed
    Watch(crate::watch::Arguments),
    /// Serve an editor by the Language Server Protocol
    Lsp(crate::lsp::Arguments),
    /// Show the provers and the store that are found, and where a module's imports come from
    Doctor(doctor::Arguments),
    /// Install the pinned Z3 into the user's data folder
    Setup,
    /// Print the completion script for a shell
    Completions(completions::Arguments),
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
}

/// Where modules and results are.
#[derive(Args, Clone, Default)]
pub(crate) struct Inputs {
    /// Modules, or folders of them [default: the modules of tlapm.toml]
    #[arg(value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// Also search this folder, .jar or .zip for modules
    #[arg(short = 'I', long, value_name = "DIR")]
    pub(crate) include: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) store: StoreArgs,
}

#[derive(Args, Clone, Default)]
pub(crate) struct StoreArgs {
    /// Where the store is [default: TLAPM_CACHE_DIR, else the user's cache folder]
    #[arg(long, value_name = "DIR", global = true)]
    pub(crate) cache_dir: Option<PathBuf>,
    /// Accept results signed by this key, in this run
    #[arg(long, value_name = "FILE.pub", global = true)]
    pub(crate) trust: Vec<String>,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Provers")]
pub(crate) struct ProverArgs {
    /// Only these, in this order: tableau, ptl, z3, cvc5, zenon, isabelle
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub(crate) provers: Option<Vec<ProverId>>,
    /// How many provers run at once [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    pub(crate) jobs: Option<NonZeroUsize>,
    /// Multiply every time limit by this
    #[arg(long, value_name = "F", value_parser = positive_number)]
    pub(crate) stretch: Option<f64>,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Selection")]
pub(crate) struct SelectionArgs {
    /// Only the step or theorem at this line, with its proof
    #[arg(long, value_name = "N", group = "part")]
    line: Option<u32>,
    /// Only the steps on these lines
    #[arg(long, value_name = "A-B", group = "part", value_parser = line_range)]
    lines: Option<RangeInclusive<u32>>,
    /// Only this theorem or step, such as Safety or 'Safety/<1>2'
    #[arg(long, value_name = "ID", group = "part")]
    step: Option<String>,
    /// Also the theorems that this part rests on, in imported modules too
    #[arg(long)]
    pub(crate) deps: bool,
}

impl StoreArgs {
    /// `None` if the user has no cache folder and names none.
    pub(crate) fn folder(&self) -> Option<PathBuf> {
        let variable = || std::env::var_os("TLAPM_CACHE_DIR").filter(|value| !value.is_empty());
        let chosen = self.cache_dir.clone().or_else(|| variable().map(PathBuf::from));
        chosen.or_else(|| Some(dirs::cache_dir()?.join("tlapm")))
    }
}

impl SelectionArgs {
    pub(crate) fn selection(&self) -> Selection {
        (self.line.map(Selection::Line))
            .or_else(|| self.lines.clone().map(Selection::Lines))
            .or_else(|| self.step.clone().map(Selection::Step))
            .unwrap_or(Selection::All)
    }
}

pub(crate) fn positive_number(text: &str) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0);
    number.ok_or_else(|| "expected a number above 0".to_owned())
}

fn line_range(text: &str) -> Result<RangeInclusive<u32>, String> {
    match text.split_once('-').map(|(first, last)| (first.parse(), last.parse())) {
        Some((Ok(first), Ok(last))) if first <= last => Ok(first..=last),
        _ => Err("expected two line numbers in order, as in 10-25".to_owned()),
    }
}
