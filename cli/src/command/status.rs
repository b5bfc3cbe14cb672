//! `tlapm status`

use clap::{Args, ValueEnum};
use tlapm_check::report::Status;
use tlapm_check::{Mode, Report};

use crate::args::{Inputs, ProverArgs, SelectionArgs};
use crate::exit::{Exit, Fault};
use crate::report::{self, Style, assumptions, json, text, tree};
use crate::session::Session;
use crate::team::{Access, RemoteArgs};

#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Fail unless every theorem is proved
    #[arg(long)]
    strict: bool,
    /// Show the steps of proved subtrees too, and the leaf of each failure
    #[arg(long)]
    all: bool,
    /// List the axioms, omitted steps and library theorems under each theorem
    #[arg(long)]
    assumptions: bool,
    #[command(flatten)]
    part: SelectionArgs,
    #[command(flatten)]
    remote: RemoteArgs,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

pub(crate) fn run(args: &Arguments) -> Result<Exit, Fault> {
    let session = Session::open(&args.inputs, &ProverArgs::default())?
        .with_remote(&args.remote, Access::Read)?;
    let run = session.prepare(&session.request(Mode::Status, &args.part));
    let report = session.finish(run);
    report::print(&match args.format {
        Format::Text => as_text(&report, args),
        Format::Json => {
            json::render(&report, json::Extras { assumptions: args.assumptions, text: None })
        }
    })?;
    Ok(Exit::conclude(report, args.strict))
}

fn as_text(report: &Report, args: &Arguments) -> String {
    let style = Style::of_stdout();
    let mut text = text::diagnostics(report, style);
    for (id, obligation) in report.obligations() {
        if args.all && obligation.is_selected && obligation.status == Status::Failed {
            text += &text::failure(report, id, style);
        }
    }
    text += &match args.assumptions {
        true => assumptions::render(report),
        false => tree::render(report, args.all, style),
    };
    text + &text::totals(report, style)
}
