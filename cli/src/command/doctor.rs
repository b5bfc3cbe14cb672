//! `tlapm doctor`

use std::collections::HashSet;
use std::fmt::Write;

use clap::Args;
use serde::Serialize;
use tlapm_analysis::{File, Place, Workspace};
use tlapm_check::Report;
use tlapm_provers::{Prover, Unavailable, discovery};

use crate::args::{Format, Inputs};
use crate::exit::{Exit, Fault};
use crate::project::Project;
use crate::report::{self, Style, json, text};
use crate::{modules, runtime, session};

#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Serialize)]
struct Findings<'a> {
    version: u32,
    tlapm: &'static str,
    store: Option<String>,
    provers: Vec<ProverFinding>,
    files: Vec<FileFinding>,
    diagnostics: Vec<json::Diagnostic<'a>>,
}

#[derive(Serialize)]
pub(crate) struct ProverFinding {
    pub(crate) name: &'static str,
    /// `ready`, `absent` or `broken`.
    status: &'static str,
    pub(crate) version: Option<String>,
    path: Option<String>,
    /// How it was found, or what to do about it.
    remark: String,
}

#[derive(Serialize)]
struct FileFinding {
    path: String,
    imports: Vec<ImportFinding>,
}

#[derive(Serialize)]
struct ImportFinding {
    module: String,
    /// A file, an archive's entry, or `built-in`.
    origin: String,
    /// The modules of the same name that come later in the search path.
    shadows: Vec<String>,
}

pub(crate) fn run(args: &Arguments) -> Result<Exit, Fault> {
    let (files, report) = examine_modules(&args.inputs)?;
    let folder = args.inputs.store.folder();
    session::warn_of_store(&session::open_store(&args.inputs.store));
    let findings = Findings {
        version: json::VERSION,
        tlapm: env!("CARGO_PKG_VERSION"),
        store: folder.map(|folder| folder.display().to_string()),
        provers: examine_provers()?,
        files,
        diagnostics: report.diagnostics.iter().map(json::Diagnostic::of).collect(),
    };
    report::print(&match args.format {
        Format::Text => text::diagnostics(&report, Style::of_stdout()) + &as_text(&findings),
        Format::Json => serde_json::to_string(&findings)? + "\n",
    })?;
    Ok(Exit::of(&report, false))
}

fn examine_modules(inputs: &Inputs) -> Result<(Vec<FileFinding>, Report), Fault> {
    let workspace =
        session::workspace(&Project::find(&inputs.paths)?.search_path(&inputs.include))?;
    let paths = if inputs.paths.is_empty() { Vec::new() } else { modules::expand(&inputs.paths)? };
    let files: Vec<File> = paths.iter().map(|path| workspace.open(path)).collect();
    let findings = files.iter().map(|&file| examine_file(&workspace, file)).collect();
    Ok((findings, Report::of_files(&workspace, &files)))
}

fn examine_file(db: &Workspace, file: File) -> FileFinding {
    let origin = |file: File| match file.place(db) {
        Place::BuiltIn => "built-in".to_owned(),
        _ => file.path(db).display().to_string(),
    };
    let (mut imports, mut seen) = (Vec::new(), HashSet::new());
    for importer in file.with_imports(db) {
        for import in importer.imports(db).iter().filter(|import| seen.insert(import.file)) {
            let shadows = importer.shadowed_by(db, import).into_iter().map(origin).collect();
            let module = import.name.to_string();
            imports.push(ImportFinding { module, origin: origin(import.file), shadows });
        }
    }
    FileFinding { path: origin(file), imports }
}

pub(crate) fn examine_provers() -> Result<Vec<ProverFinding>, Fault> {
    runtime::block_on(async {
        let mut findings = Vec::new();
        for prover in tlapm_check::all_provers() {
            findings.push(examine(prover.as_ref()).await);
        }
        findings
    })
}

async fn examine(prover: &dyn Prover) -> ProverFinding {
    let id = prover.id();
    let found = if session::is_built_in(id) { None } else { discovery::find(id).ok() };
    let source = found.as_ref().map_or("built in".to_owned(), |found| found.source.to_string());
    let (status, version, remark) = match prover.version().await {
        Ok(version) => match tlapm_provers::try_out(prover).await {
            Ok(()) => ("ready", Some(version), source),
            Err(why) => ("broken", Some(version), why),
        },
        Err(Unavailable::Absent(how)) => ("absent", None, how),
        Err(why) => ("broken", None, why.to_string()),
    };
    let path = found.map(|found| found.path.display().to_string());
    ProverFinding { name: id.name(), status, version, path, remark }
}

fn as_text(findings: &Findings) -> String {
    let store = findings.store.as_deref().unwrap_or("none");
    let mut text = format!("tlapm {}\n\nStore: {store}\n\nProvers:\n", findings.tlapm);
    for ProverFinding { name, status, version, path, remark } in &findings.provers {
        let details: Vec<&str> = [version, path].into_iter().flatten().map(|it| &**it).collect();
        let _ = match details.is_empty() {
            true => writeln!(text, "  {name:9} {status:7} {remark}"),
            false => writeln!(text, "  {name:9} {status:7} {} ({remark})", details.join(", ")),
        };
    }
    for FileFinding { path, imports } in &findings.files {
        let _ = writeln!(text, "\nModules of {path}:");
        let width = imports.iter().map(|import| import.module.len()).max().unwrap_or(0);
        for ImportFinding { module, origin, shadows } in imports {
            let hidden: String = shadows.iter().map(|it| format!(", shadowing {it}")).collect();
            let _ = writeln!(text, "  {module:width$}  {origin}{hidden}");
        }
    }
    text
}
