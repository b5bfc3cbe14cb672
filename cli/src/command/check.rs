//! `tlapm check`

use clap::Args;
use tlapm_check::{Mode, Shard};

use crate::args::{Format, Inputs, ProverArgs, SelectionArgs};
use crate::exit::{Exit, Fault};
use crate::report::{self, Style, json, text};
use crate::session::{self, Session};
use crate::team::{Access, RemoteArgs, SigningArgs};

#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Fail unless every theorem is proved
    #[arg(long)]
    strict: bool,
    /// Prove only share I of N, split by fingerprint
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    part: SelectionArgs,
    #[command(flatten)]
    provers: ProverArgs,
    #[command(flatten)]
    remote: RemoteArgs,
    /// Upload the results that the remote lacks
    #[arg(long, help_heading = "Team cache")]
    push: bool,
    #[command(flatten)]
    signing: SigningArgs,
}

pub(crate) fn run(args: &Arguments) -> Result<Exit, Fault> {
    let access = if args.push { Access::Write(&args.signing) } else { Access::Read };
    let session = Session::open(&args.inputs, &args.provers)?.with_remote(&args.remote, access)?;
    let mut request = session.request(Mode::Check, &args.part);
    request.shard = args.shard;
    let mut run = session.prepare(&request);
    let is_done = session::prove(&mut run)?;
    let report = session.finish(run);
    report::print(&match args.format {
        Format::Text => text::render(&report, Style::of_stdout()),
        Format::Json => json::render(&report, json::Extras::default()),
    })?;
    if !is_done {
        report::complain("interrupted", &"what was proved is kept; check again to go on");
        return Ok(Exit::Interrupted);
    }
    Ok(Exit::conclude(report, args.strict))
}
