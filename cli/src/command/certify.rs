//! `tlapm certify`

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use tlapm_analysis::Workspace;
use tlapm_check::{Certifier, Checker, IsabelleSession, Mode, Report};
use tlapm_provers::isabelle::Isabelle;
use tlapm_provers::{ProverId, Unavailable, discovery};

use crate::args::{Format, Inputs, ProverArgs, SelectionArgs};
use crate::exit::{Exit, Fault};
use crate::report::{self, Style, certification, json, text};
use crate::runtime;
use crate::session::{self, Session};
use crate::team::{Access, RemoteArgs};

#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Fail unless every theorem is certified whole
    #[arg(long)]
    strict: bool,
    /// Write an Isabelle session that builds without tlapm
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    part: SelectionArgs,
    #[command(flatten)]
    provers: ProverArgs,
    #[command(flatten)]
    remote: RemoteArgs,
}

pub(crate) fn run(args: &Arguments) -> Result<Exit, Fault> {
    discovery::find(ProverId::Isabelle).map_err(needed)?;
    if let Some(folder) = &args.out {
        fs::create_dir_all(folder).map_err(cannot_write(folder))?;
    }
    let session =
        Session::open(&args.inputs, &args.provers)?.with_remote(&args.remote, Access::Read)?;
    let mut run = session.prepare(&session.request(Mode::Check, &args.part));
    let mut is_done = session::prove(&mut run)?;
    let mut report = run.finish();

    if is_done && !report.has_errors() {
        is_done = certify(&session.checker, &session.workspace, &mut report, args.out.as_deref())?;
    }
    session::warn_of_store(session.checker.store());
    report::print(&match args.format {
        Format::Text => text::render(&report, Style::of_stdout()) + &certification::render(&report),
        Format::Json => json::render(&report, json::Extras::default()),
    })?;
    if !is_done {
        report::complain("interrupted", &"what was certified is kept; certify again to go on");
        return Ok(Exit::Interrupted);
    }
    let falls_short =
        report.modules.iter().flat_map(|it| it.selected_theorems()).any(|it| !it.certified);
    Ok(match Exit::of(&report, args.strict) {
        Exit::Success if report.has_rejections() || (args.strict && falls_short) => Exit::Failed,
        exit => exit,
    })
}

/// Certifies what the report has as proved. Tells whether it got to the end.
pub(crate) fn certify(
    checker: &Checker,
    workspace: &Workspace,
    report: &mut Report,
    out: Option<&Path>,
) -> Result<bool, Fault> {
    let isabelle = Isabelle::default();
    let certifier = Certifier::new(checker, &isabelle, workspace, report);
    let certifier = if out.is_some() { certifier.exporting() } else { certifier };
    let ending = runtime::block_on(runtime::unless_interrupted(certifier.certify()))?;
    let session = out.map(|folder| (folder, certifier.session(report)));
    certifier.finish(report);
    let is_done = ending.transpose().map_err(needed)?.is_some();
    if let Some((folder, files)) = session.filter(|_| is_done) {
        write_session(folder, &files)?;
    }
    Ok(is_done)
}

fn needed(why: Unavailable) -> Fault {
    Fault(format!("certify needs Isabelle: {why}"))
}

fn write_session(folder: &Path, files: &IsabelleSession) -> Result<(), Fault> {
    files.iter().try_for_each(|(name, text)| {
        fs::write(folder.join(name), text).map_err(cannot_write(folder))
    })
}

fn cannot_write(folder: &Path) -> impl Fn(std::io::Error) -> Fault {
    move |error| Fault(format!("cannot write to {}: {error}", folder.display()))
}
