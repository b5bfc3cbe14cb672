//! `tlapm parse`

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;
use tlapm_check::Report;
use tlapm_check::report::{Diagnostic, Source};
use tlapm_syntax::MAX_FILE_BYTES;

use crate::args::Format;
use crate::exit::{Exit, Fault};
use crate::modules;
use crate::report::{self, Style, json, text};

#[derive(Args)]
pub(crate) struct Arguments {
    /// Files of any name, or folders of modules
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(crate) fn run(args: &Arguments) -> Result<Exit, Fault> {
    let files = modules::expand(&args.paths)?;
    let report = Report::of_diagnostics(files.iter().flat_map(|file| problems(file)).collect());
    report::print(&match args.format {
        Format::Text => text::diagnostics(&report, Style::of_stdout()),
        Format::Json => json::render(&report, json::Extras::default()),
    })?;
    Ok(Exit::of(&report, false))
}

fn problems(path: &Path) -> Vec<Diagnostic> {
    let text = match File::open(path).map_err(Fault::from).and_then(read_text) {
        Ok(text) => text,
        Err(why) => {
            let message = format!("cannot read {}: {why}", path.display());
            return vec![Diagnostic::about_file("unreadable-file", path, message)];
        }
    };
    let parse = tlapm_syntax::parse(&text);
    let source = Source::new(path, text);
    (parse.problems().iter())
        .map(|it| Diagnostic::new(it.severity, it.code, &source, it.range, &it.message))
        .collect()
}

/// Reads no more than it takes to find the input too large.
pub(crate) fn read_text(input: impl Read) -> Result<String, Fault> {
    let mut bytes = Vec::new();
    input.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(tlapm_syntax::decode(bytes)?)
}
