//! The flags of TLAPS.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, CommandFactory, Parser, value_parser};
use tlapm_check::{Dependencies, Limit, Mode, Options, Pragma, Request, Selection};

use crate::args::{StoreArgs, positive_number};

pub(super) const METHODS: &[&str] = &[
    "zenon", "auto", "blast", "force", "smt", "z3", "cvc4", "yices", "verit", "zipper", "spass",
    "tptp", "ls4", "fail",
];

const ALL_LINES: RangeInclusive<u32> = 0..=u32::MAX;

/// With no command, the flags and exit codes are those of TLAPS
#[derive(Parser)]
#[command(name = "tlapm", version, args_override_self = true, disable_help_flag = true)]
pub(super) struct Arguments {
    /// Modules; .tla may be left off
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// Also search this folder or archive for modules
    #[arg(short = 'I', value_name = "DIR")]
    pub(super) include: Vec<String>,
    /// Prefer built-in modules to files of the same name
    #[arg(long)]
    pub(super) prefer_stdlib: bool,
    /// Read the text of the one module from standard input
    #[arg(long)]
    pub(super) stdin: bool,
    /// Exit with 10 for a failure, 11 for a gap in a proof, 12 for an empty selection
    #[arg(long)]
    pub(super) strict: bool,
    /// Count the obligations, and list the missing and omitted proofs
    #[arg(long)]
    pub(super) summary: bool,
    /// Show the seconds spent on analysis and on proving
    #[arg(long)]
    pub(super) timing: bool,
    /// Only derive the obligations
    #[arg(short = 'N')]
    only_derive: bool,
    /// Only report what the store holds
    #[arg(long)]
    noproving: bool,
    /// Afterwards have Isabelle check the proofs
    #[arg(short = 'C')]
    certify: bool,
    /// How many provers run at once
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(..100))]
    threads: Option<u8>,
    /// Multiply every time limit by this
    #[arg(long, value_name = "F", value_parser = positive_number)]
    stretch: Option<f64>,
    /// The provers that go first where no pragma names any; `help` lists them
    #[arg(long, value_name = "M[:SECS],...", value_parser = methods)]
    method: Option<Methods>,
    /// Speak the Toolbox's protocol, about lines A to B; 0 for B is the end
    #[arg(long, num_args = 2, value_names = ["A", "B"], action = clap::ArgAction::Set)]
    toolbox: Option<Vec<u32>>,
    /// The same as --toolbox N N
    #[arg(long, value_name = "N", overrides_with = "toolbox")]
    line: Option<u32>,
    /// The version of that protocol
    #[arg(long, value_name = "1|2", value_parser = value_parser!(u8).range(1..=2))]
    pub(super) toolbox_vsn: Option<u8>,
    /// Seconds before an obligation is reported as being proved
    #[arg(long, value_name = "SECS", default_value = "3", value_parser = seconds)]
    pub(super) wait: Duration,
    /// Put the obligation's text into every message
    #[arg(long)]
    pub(super) printallobs: bool,
    /// Put the fingerprint into messages
    #[arg(long)]
    pub(super) fpp: bool,
    #[command(flatten)]
    pub(super) store: StoreArgs,
    /// Prove again what the store holds
    #[arg(long, visible_alias = "cleanfp")]
    nofp: bool,
    /// The same for lines A to B
    #[arg(long, num_args = 2, value_names = ["A", "B"], action = clap::ArgAction::Set)]
    nofpl: Option<Vec<u32>>,
    /// Print a folder that holds the library's modules
    #[arg(long = "where")]
    pub(super) library_place: bool,
    /// Print the settings and the provers' versions
    #[arg(long)]
    pub(super) config: bool,
    /// Print the settings, and log each attempt
    #[arg(short, long)]
    pub(super) verbose: bool,
    #[command(flatten)]
    pub(super) ignored: Ignored,
}

/// Flags that mean nothing here.
#[derive(Args)]
pub(super) struct Ignored {
    #[arg(short = 'k', hide = true)]
    keep_going: bool,
    #[arg(long, hide = true)]
    solver: Option<String>,
    #[arg(long, hide = true)]
    smt_logic: Option<String>,
    #[arg(long, hide = true)]
    safefp: bool,
    #[arg(long, hide = true)]
    usefp: Option<PathBuf>,
    #[arg(long, hide = true)]
    printfp: Option<PathBuf>,
    #[arg(long, hide = true, num_args = 2)]
    erasefp: Option<Vec<PathBuf>>,
    #[arg(long, hide = true)]
    noflatten: bool,
    #[arg(long, hide = true)]
    nonormal: bool,
    #[arg(long, hide = true, allow_hyphen_values = true)]
    debug: Option<String>,
    #[arg(long, hide = true)]
    fast_isabelle: bool,
    #[arg(long, hide = true)]
    paranoid: bool,
    #[arg(long, hide = true)]
    isaprove: bool,
    #[arg(short = 'd', hide = true)]
    output_folder: Option<PathBuf>,
    #[arg(long, hide = true)]
    fpdir: Option<PathBuf>,
}

#[derive(Clone)]
enum Methods {
    Help,
    /// Only `fail`.
    None,
    First(Vec<Pragma>),
}

pub(crate) fn usage() -> String {
    Arguments::command().render_help().to_string()
}

impl Arguments {
    pub(super) fn is_toolbox(&self) -> bool {
        self.toolbox.is_some() || self.line.is_some() || self.toolbox_vsn.is_some()
    }

    /// The lines that are selected, unless all are.
    pub(super) fn lines(&self) -> Option<RangeInclusive<u32>> {
        let range = self.line.map(|line| vec![line, line]).or_else(|| self.toolbox.clone())?;
        Some(line_range(&range)).filter(|lines| *lines != ALL_LINES)
    }

    pub(super) fn shows_results(&self) -> bool {
        !self.only_derive && !self.summary
    }

    pub(super) fn is_proving(&self) -> bool {
        self.shows_results() && !self.noproving
    }

    pub(super) fn is_certifying(&self) -> bool {
        self.certify && self.is_proving()
    }

    pub(super) fn asks_for_methods(&self) -> bool {
        matches!(self.method, Some(Methods::Help))
    }

    pub(super) fn options(&self) -> Options {
        let mut options = Options::default();
        let threads = self.threads.and_then(|threads| NonZeroUsize::new(threads.into()));
        options.jobs = threads.unwrap_or(options.jobs);
        options.stretch = self.stretch.unwrap_or(options.stretch);
        match &self.method {
            Some(Methods::First(pragmas)) => options.default_pragmas.clone_from(pragmas),
            Some(Methods::None) => options.provers.clear(),
            Some(Methods::Help) | None => {}
        }
        options
    }

    pub(super) fn request(&self, file: &Path) -> Request {
        let mode = if self.is_proving() { Mode::Check } else { Mode::Status };
        let mut request = Request::new(mode, vec![file.to_owned()]);
        request.selection = self.lines().map_or(Selection::All, Selection::Within);
        request.dependencies = Dependencies::Skip;
        let some_lines = || self.nofpl.as_deref().map(line_range);
        request.ignore_store = self.nofp.then_some(ALL_LINES).or_else(some_lines);
        request
    }
}

impl Ignored {
    pub(super) fn ends_the_run(&self) -> bool {
        self.printfp.is_some() || self.erasefp.is_some()
    }

    /// A line for each of these flags that was given.
    pub(super) fn remarks(&self) -> Vec<String> {
        const NOT_READ: &str = "TLAPS's fingerprint files can hold false results, and are not read";
        const ONE_FORM: &str = "obligations have one form";
        let deprecated = [
            ("--paranoid", self.paranoid),
            ("--isaprove", self.isaprove),
            ("-d", self.output_folder.is_some()),
            ("--fpdir", self.fpdir.is_some()),
        ];
        let meaningless = [
            ("-k", self.keep_going, "a failure never stops the check of a module"),
            ("--solver", self.solver.is_some(), "TLAPM_Z3 and TLAPM_CVC5 name the solvers"),
            ("--smt-logic", self.smt_logic.is_some(), "the encoding chooses the logic"),
            ("--safefp", self.safefp, "a proof by any version of a prover counts"),
            ("--usefp", self.usefp.is_some(), NOT_READ),
            ("--printfp", self.printfp.is_some(), NOT_READ),
            ("--erasefp", self.erasefp.is_some(), NOT_READ),
            ("--noflatten", self.noflatten, ONE_FORM),
            ("--nonormal", self.nonormal, ONE_FORM),
            ("--debug", self.debug.is_some(), "`tlapm obligations` prints what a prover is given"),
            ("--fast-isabelle", self.fast_isabelle, "Isabelle is always kept running"),
        ];
        let warnings = (deprecated.iter().filter(|it| it.1))
            .map(|(flag, _)| format!("Warning: {flag} is deprecated (ignored)"));
        let notes = (meaningless.iter().filter(|it| it.1))
            .map(|(flag, _, why)| format!("Note: {flag} is ignored: {why}"));
        warnings.chain(notes).collect()
    }
}

fn line_range(numbers: &[u32]) -> RangeInclusive<u32> {
    numbers[0]..=if numbers[1] == 0 { u32::MAX } else { numbers[1] }
}

fn seconds(text: &str) -> Result<Duration, String> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or_else(|| format!("`{text}` is not a number of seconds"))
}

fn methods(text: &str) -> Result<Methods, String> {
    let pragma = |item: &str| {
        let (name, limit) = match item.split_once(':') {
            Some((name, time)) => (name, Some(Limit::Time(seconds(time)?))),
            None => (item, None),
        };
        let unknown = || format!("`{name}` is none of {}", METHODS.join(", "));
        Pragma::for_method(name, limit).ok_or_else(unknown)
    };
    match text {
        "help" => Ok(Methods::Help),
        "fail" => Ok(Methods::None),
        _ => {
            let items = text.split(',').filter(|item| *item != "fail");
            items.map(pragma).collect::<Result<_, _>>().map(Methods::First)
        }
    }
}
