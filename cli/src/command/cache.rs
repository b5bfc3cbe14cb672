//! `tlapm cache`

mod keys;
mod transfer;
mod upkeep;

use std::path::PathBuf;

use clap::{Args, Subcommand};
use serde_json::Value;
use tlapm_check::Checker;
use tlapm_store::Standing;

use self::transfer::Modules;
use crate::args::{Format, ProverArgs, StoreArgs};
use crate::exit::{Exit, Fault};
use crate::project::Project;
use crate::team::{Keys, RemoteArgs, SigningArgs};
use crate::{report, session};

#[derive(Args)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    action: Action,
    #[arg(long, value_enum, default_value_t, global = true)]
    format: Format,
    #[command(flatten)]
    store: StoreArgs,
    #[command(flatten)]
    remote: RemoteArgs,
    #[command(flatten)]
    signing: SigningArgs,
}

#[derive(Subcommand)]
enum Action {
    /// Count what the store holds
    Stats,
    /// Remove what has not been used lately [default: --max-age 90d]
    Gc(upkeep::Limits),
    /// Check hashes and signatures, and replay certificates
    Verify {
        /// Remove the proofs that fail
        #[arg(long)]
        repair: bool,
    },
    /// Write results to one bundle file
    Export {
        file: PathBuf,
        #[command(flatten)]
        modules: Modules,
    },
    /// Take in the results of bundles that replay or have a trusted signature
    Import {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Upload results to the remote
    Push(Modules),
    /// Take in the remote's results that replay or have a trusted signature
    Pull(Modules),
    /// Write a new secret key to FILE, and its public half to FILE.pub
    Keygen { file: PathBuf },
    /// List the keys that have been trusted, accepted or withdrawn, and those of tlapm.toml
    Keys,
    /// Accept the keys that tlapm.toml lists, for as long as it lists them
    Accept,
    /// Trust keys in every project
    Trust(keys::Named),
    /// Stop trusting keys, and all results that rest on them
    Withdraw(keys::Named),
}

/// What an action has to say, in both formats.
struct Outcome {
    text: String,
    json: Value,
    has_failed: bool,
}

/// The store, under the trust of this run.
struct Context {
    project: Project,
    keys: Keys,
    checker: Checker,
}

pub(crate) fn run(args: &Arguments) -> Result<Exit, Fault> {
    let Outcome { text, mut json, has_failed } = match &args.action {
        Action::Stats => args.on_store(upkeep::stats),
        Action::Gc(limits) => args.on_store(|context| upkeep::collect(context, limits)),
        Action::Verify { repair } => args.on_store(|context| upkeep::verify(context, *repair)),
        Action::Export { file, modules } => transfer::export(args, file, modules),
        Action::Import { files } => args.on_store(|context| transfer::import(context, files)),
        Action::Push(modules) => transfer::push(args, modules),
        Action::Pull(modules) => transfer::pull(args, modules),
        Action::Keygen { file } => keys::generate(file),
        Action::Keys => keys::list(&args.store),
        Action::Accept => keys::accept(&args.store),
        Action::Trust(named) => keys::decide(&args.store, named, Standing::Trusted),
        Action::Withdraw(named) => keys::decide(&args.store, named, Standing::Withdrawn),
    }?;
    json["version"] = 1.into();
    report::print(&match args.format {
        Format::Text => format!("{}\n", text.trim_end()),
        Format::Json => format!("{json:#}\n"),
    })?;
    Ok(if has_failed { Exit::Failed } else { Exit::Success })
}

impl Arguments {
    fn on_store(
        &self,
        action: impl FnOnce(&Context) -> Result<Outcome, Fault>,
    ) -> Result<Outcome, Fault> {
        self.in_project(Project::find(&[])?, action)
    }

    fn in_project(
        &self,
        project: Project,
        action: impl FnOnce(&Context) -> Result<Outcome, Fault>,
    ) -> Result<Outcome, Fault> {
        let (checker, keys) = session::checker(&self.store, &ProverArgs::default(), &project)?;
        let context = Context { project, keys, checker };
        let outcome = action(&context);
        session::warn_of_store(context.checker.store());
        outcome
    }
}
