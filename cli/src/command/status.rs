//! `tlapm status`

use clap::{Args, ValueEnum};
use tlapm_check::report::Status;
use tlapm_check::{Mode, Report};

use crate::args::{Inputs, ProverArgs, SelectionArgs};
use crate::exit::{Exit, Fault};
use crate::report::{self, Style, assumptions, changes, html, json, junit, markdown, text, tree};
use crate::session::Session;
use crate::since::{Baseline, Comparison};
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
    /// List the steps whose status differs from that at this git revision
    #[arg(long, value_name = "REV", conflicts_with = "assumptions")]
    since: Option<String>,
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
    /// One self-contained page
    Html,
    /// JUnit XML, with a test case for each theorem
    Junit,
    /// A summary for a pull request
    Markdown,
}

pub(crate) fn run(args: &Arguments) -> Result<Exit, Fault> {
    if matches!(args.format, Format::Junit) && args.since.is_some() {
        return Err(Fault("JUnit has no place for --since; use another format".to_owned()));
    }
    let session = Session::open(&args.inputs, &ProverArgs::default())?
        .with_remote(&args.remote, Access::Read)?;
    let request = session.request(Mode::Status, &args.part);
    let baseline = args.since.as_ref().map(|it| Baseline::at(it, &session, &request));
    let baseline = baseline.transpose()?;
    let run = session.prepare(&request);
    let report = session.finish(run);
    let since = baseline.map(|baseline| baseline.compare(&report));
    let since = since.as_ref();
    report::print(&match args.format {
        Format::Text => as_text(&report, since, args),
        Format::Json => {
            json::render(&report, json::Extras { assumptions: args.assumptions, since, text: None })
        }
        Format::Html => html::render(&report, since),
        Format::Junit => junit::render(&report, args.strict),
        Format::Markdown => markdown::render(&report, since),
    })?;
    Ok(Exit::conclude(report, args.strict))
}

fn as_text(report: &Report, since: Option<&Comparison>, args: &Arguments) -> String {
    let style = Style::of_stdout();
    let mut text = text::diagnostics(report, style);
    for (id, obligation) in report.obligations() {
        if args.all && obligation.is_selected && obligation.status == Status::Failed {
            text += &text::failure(report, id, style);
        }
    }
    text += &match since {
        Some(since) => changes::as_text(report, since, style),
        None if args.assumptions => assumptions::render(report),
        None => tree::render(report, args.all, style),
    };
    text + &text::totals(report, style)
}
