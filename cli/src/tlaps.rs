//! The command line of TLAPS, for the editors and scripts that call it: its flags, its messages and
//! its exit codes. As there, only the named files are checked, and what they cite is taken on trust.

mod args;
mod messages;
mod proving;
mod search;
mod toolbox;

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use tlapm_analysis::Workspace;
use tlapm_check::report::Severity;
use tlapm_check::{Checker, EMPTY_SELECTION, Report};

use self::args::Arguments;
pub(crate) use self::args::usage;
use self::toolbox::Toolbox;
use crate::command::{certify, doctor, parse};
use crate::exit::Fault;
use crate::project::Project;
use crate::team::Keys;
use crate::{library_folder, report, runtime, session};

/// From best to worst. When several apply, the worst one counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Success,
    NothingSelected,
    Incomplete,
    Failed,
    Abnormal,
}

pub(crate) fn main(words: Vec<OsString>) -> ExitCode {
    let args = Arguments::parse_from(&words);
    runtime::start_log(args.verbose.into());
    args.ignored.remarks().iter().for_each(|remark| say(&format!("{remark}\n")));
    if let Some(code) = answer_question(&args) {
        return code;
    }
    if args.is_toolbox() {
        let _ = report::print(&toolbox::greeting(&words));
    }
    let outcome = match std::panic::catch_unwind(|| check_files(&args)) {
        Ok(ending) => ending.unwrap_or_else(|fault| end_abnormally(&fault.0)),
        Err(_) => end_abnormally("an internal error"),
    };
    ExitCode::from(match outcome {
        Outcome::Success => 0,
        Outcome::NothingSelected => 12,
        Outcome::Incomplete => 11,
        Outcome::Failed => 10,
        Outcome::Abnormal => 3,
    })
}

/// Handles the flags after which no module is read.
fn answer_question(args: &Arguments) -> Option<ExitCode> {
    let answer = if args.library_place {
        library_folder::path().map(|folder| format!("{}\n", folder.display()))
    } else if args.config {
        configuration(args)
    } else if args.asks_for_methods() {
        Ok(format!("Methods: {}\n", args::METHODS.join(" ")))
    } else if args.ignored.ends_the_run() {
        Ok(String::new())
    } else if args.files.is_empty() {
        say(&format!("Need at least one module file.\n\n{}", usage()));
        return Some(ExitCode::from(2));
    } else {
        return None;
    };
    let _ = report::print(answer.as_deref().unwrap_or("N/A\n"));
    Some(if answer.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn configuration(args: &Arguments) -> Result<String, Fault> {
    let options = args.options();
    let store = args.store.folder().unwrap_or_default();
    let mut text = format!(
        "version == \"{}\"\nmax_threads == {}\ntimeout_stretch == {}\ncache_dir == {store:?}\n",
        env!("CARGO_PKG_VERSION"),
        options.jobs,
        options.stretch,
    );
    text += &format!("search_path == {:?}\n", args.include);
    for prover in doctor::examine_provers()? {
        let version = prover.version.map_or("N/A".to_owned(), |version| format!("{version:?}"));
        text += &format!("{} version == {version}\n", prover.name);
    }
    Ok(text)
}

fn check_files(args: &Arguments) -> Result<Outcome, Fault> {
    if args.verbose {
        report::print(&configuration(args)?)?;
    }
    let (mut workspace, files) = search::workspace(args)?;
    if args.stdin {
        let [file] = files.as_slice() else {
            return Err(Fault("--stdin takes exactly one module".to_owned()));
        };
        workspace.set_text(file, parse::read_text(io::stdin())?);
    }
    let mut options = args.options();
    options.trusted_keys = Keys::load(&args.store, &Project::default())?.in_force;
    let checker = Checker::new(session::open_store(&args.store), options);
    let mut driver = Driver { args, checker, workspace, toolbox: Toolbox::new(args) };
    let mut worst = Outcome::Success;
    for file in &files {
        let (outcome, goes_on) = driver.check(file)?;
        worst = worst.max(outcome);
        if !goes_on {
            break;
        }
    }
    // Freeing every term would take longer than a cached check.
    std::mem::forget(driver.workspace);
    Ok(worst)
}

struct Driver<'a> {
    args: &'a Arguments,
    checker: Checker,
    workspace: Workspace,
    toolbox: Toolbox,
}

impl Driver<'_> {
    /// Also tells whether later files are to be checked.
    fn check(&mut self, file: &Path) -> Result<(Outcome, bool), Fault> {
        let start = Instant::now();
        let mut run = self.checker.prepare(&self.workspace, &self.args.request(file));
        let analysis = start.elapsed();
        if self.show_diagnostics(run.report()) {
            say(&messages::unparsed(&self.workspace, file));
            let why = format!("an error in {}", file.display());
            return Ok((end_abnormally(&why), false));
        }
        self.toolbox.announce(run.report(), self.args.shows_results());
        let mut is_done = proving::prove(&mut run, &mut self.toolbox)?;
        let mut report = run.finish();
        if is_done && self.args.is_certifying() {
            is_done = certify::certify(&self.checker, &self.workspace, &mut report, None)?;
            say(&report::certification::render(&report));
        }
        session::warn_of_store(self.checker.store());
        if self.args.summary {
            report::print(&messages::summary(&report))?;
        }
        if self.args.timing {
            report::print(&messages::timing(analysis, start.elapsed() - analysis))?;
        }
        let outcome = self.conclude(&report, is_done);
        Ok((outcome, is_done && outcome != Outcome::Abnormal))
    }

    /// Tells whether there was an error.
    fn show_diagnostics(&self, report: &Report) -> bool {
        let mut has_errors = false;
        for diagnostic in report.diagnostics.iter().filter(|it| it.code != EMPTY_SELECTION) {
            // TLAPS checks a module whatever its file is called.
            let is_misnamed = diagnostic.code == "module-name"
                && report
                    .modules
                    .first()
                    .is_some_and(|it| it.source.path() == diagnostic.source.path());
            let is_error = diagnostic.severity == Severity::Error && !is_misnamed;
            let (text, warning) = messages::diagnostic(diagnostic, is_error);
            say(&text);
            if is_error {
                self.toolbox.warn(warning);
            }
            has_errors |= is_error;
        }
        has_errors
    }

    fn conclude(&self, report: &Report, is_done: bool) -> Outcome {
        let (args, summary) = (self.args, report.summary());
        let is_empty = args.lines().is_some() && summary.obligations == 0;
        if args.strict {
            say(&messages::gaps(report, !args.summary));
        }
        if args.strict && is_empty {
            say("[ERROR]: No proof obligation found for the selected target.\n");
        }
        if args.is_proving() && is_done {
            say(&messages::verdicts(report));
        }
        // An interrupted run must not pass for a successful one.
        let has_failed = args.is_proving() && summary.proved < summary.obligations;
        match args.strict {
            _ if report.has_rejections() => end_abnormally("a proof that Isabelle rejects"),
            false if has_failed && !args.is_toolbox() => end_abnormally("unproved obligations"),
            false => Outcome::Success,
            true if has_failed => Outcome::Failed,
            true if summary.omitted > 0 => Outcome::Incomplete,
            true if is_empty => Outcome::NothingSelected,
            true => Outcome::Success,
        }
    }
}

fn end_abnormally(why: &str) -> Outcome {
    say(&format!("tlapm ending abnormally with {why}\n"));
    Outcome::Abnormal
}

fn say(text: &str) {
    report::print_aside(&toolbox::defused(text));
}
