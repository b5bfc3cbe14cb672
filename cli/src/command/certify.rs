//! `tlapm certify`

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use tlapm_check::{Certifier, IsabelleSession, Mode};
use tlapm_provers::isabelle::Isabelle;
use tlapm_provers::{ProverId, discovery};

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
    let needed = |why| Fault(format!("certify needs Isabelle: {why}"));
    discovery::find(ProverId::Isabelle).map_err(needed)?;
    args.out.as_deref().map(|folder| fs::create_dir_all(folder).map_err(cannot_write(folder))).transpose()?;
    let session = Session::open(&args.inputs, &args.provers)?.with_remote(&args.remote, Access::Read)?;
    let mut run = session.prepare(&session.request(Mode::Check, &args.part));
    let mut is_done = session::prove(&mut run)?;
    let mut report = run.finish();

    if is_done && !report.has_errors() {
        let isabelle = Isabelle::default();
        let certifier = Certifier::new(&session.checker, &isabelle, &session.workspace, &mut report);
        let certifier = if args.out.is_some() { certifier.exporting() } else { certifier };
        let ending = runtime::block_on(runtime::unless_interrupted(certifier.certify()))?;
        let files = args.out.as_deref().map(|folder| (folder, certifier.session(&report)));
        certifier.finish(&mut report);
        is_done = ending.transpose().map_err(needed)?.is_some();
        files.filter(|_| is_done).map(|(folder, files)| write_session(folder, &files)).transpose()?;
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
    let falls_short = report.modules.iter().flat_map(|it| it.selected_theorems()).any(|it| !it.certified);
    Ok(match Exit::of(&report, args.strict) {
        Exit::Success if report.has_rejections() || (args.strict && falls_short) => Exit::Failed,
        exit => exit,
    })
}

fn write_session(folder: &Path, files: &IsabelleSession) -> Result<(), Fault> {
    files.iter().try_for_each(|(name, text)| fs::write(folder.join(name), text).map_err(cannot_write(folder)))
}

fn cannot_write(folder: &Path) -> impl Fn(std::io::Error) -> Fault {
    move |error| Fault(format!("cannot write to {}: {error}", folder.display()))
}
