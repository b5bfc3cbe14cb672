//! `tlapm.toml`, a project's defaults for the command line.
//!
//! It comes with a repository, so it is not the user's word: it has no way to name a program or a
//! secret, its keys count only once accepted, and its limits are bounded.

use std::num::NonZeroUsize;
use std::ops::{Range, RangeInclusive};
use std::path::{Component, Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;
use tlapm_provers::ProverId;
use tlapm_store::PublicKey;
use toml::Spanned;

use crate::exit::Fault;

const FILE_NAME: &str = "tlapm.toml";
const MAX_FILE_BYTES: u64 = 1 << 20;

/// The settings, with paths that are ready to use. Without a file, all are empty.
#[derive(Default)]
pub(crate) struct Project {
    pub(crate) file: Option<PathBuf>,
    modules: Vec<PathBuf>,
    include: Vec<PathBuf>,
    pub(crate) provers: Option<Vec<ProverId>>,
    pub(crate) jobs: Option<NonZeroUsize>,
    pub(crate) stretch: Option<f64>,
    pub(crate) remote: Option<String>,
    pub(crate) remote_timeout: Option<Duration>,
    pub(crate) listed_keys: Vec<PublicKey>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Settings {
    modules: Vec<PathBuf>,
    include: Vec<PathBuf>,
    provers: Option<Vec<Spanned<String>>>,
    jobs: Option<NonZeroUsize>,
    stretch: Option<Spanned<f64>>,
    remote: Option<String>,
    remote_timeout: Option<Spanned<f64>>,
    trusted_keys: Vec<Spanned<String>>,
}

/// What is wrong, and at which bytes of the file.
type Problem = (Range<usize>, String);

impl Project {
    /// The project of the first of `paths`, or of the working folder if there is none.
    pub(crate) fn find(paths: &[PathBuf]) -> Result<Project, Fault> {
        let start = paths.first().map_or(Path::new("."), PathBuf::as_path);
        let Some(file) = nearest_file(start) else { return Ok(Project::default()) };
        let text = read(&file)
            .map_err(|error| Fault(format!("cannot read {}: {error}", file.display())))?;
        Project::parse(&file, &text).map_err(|(span, problem)| {
            let before = text.get(..span.start).unwrap_or_default();
            let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
            Fault(format!(
                "{}:{}:{column}: {problem}",
                file.display(),
                before.matches('\n').count() + 1
            ))
        })
    }

    pub(crate) fn paths_or_modules<'a>(&'a self, paths: &'a [PathBuf]) -> &'a [PathBuf] {
        if paths.is_empty() { &self.modules } else { paths }
    }

    /// The folders of the command line, and then the project's.
    pub(crate) fn search_path(&self, include: &[PathBuf]) -> Vec<PathBuf> {
        [include, &self.include].concat()
    }

    fn parse(file: &Path, text: &str) -> Result<Project, Problem> {
        let settings: Settings = toml::from_str(text)
            .map_err(|error| (error.span().unwrap_or_default(), error.message().to_owned()))?;
        let folder = file.parent().unwrap_or(file);
        let resolve = |paths: Vec<PathBuf>| paths.iter().map(|path| folder.join(path)).collect();
        let prover = |name: &Spanned<String>| {
            name.get_ref().parse().map_err(|problem| (name.span(), problem))
        };
        let key = |name: &Spanned<String>| {
            PublicKey::resolve(name.get_ref(), folder)
                .map_err(|error| (name.span(), error.to_string()))
        };
        let cores = || std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        Ok(Project {
            file: Some(file.to_owned()),
            modules: resolve(settings.modules),
            include: resolve(settings.include),
            provers: settings
                .provers
                .map(|names| names.iter().map(prover).collect())
                .transpose()?,
            jobs: settings.jobs.map(|jobs| jobs.min(cores())),
            stretch: bounded(settings.stretch, 0.001..=1000.0)?,
            remote: settings.remote.map(|address| resolve_remote(&address, folder)),
            remote_timeout: bounded(settings.remote_timeout, 0.1..=600.0)?
                .map(Duration::from_secs_f64),
            listed_keys: settings.trusted_keys.iter().map(key).collect::<Result<_, _>>()?,
        })
    }
}

/// Looks in each folder from `start` up to the root of its repository. The result is relative to the
/// working folder if it lies at or above that, so that reports show short paths.
fn nearest_file(start: &Path) -> Option<PathBuf> {
    let start = std::path::absolute(start).ok()?;
    let start = start.ancestors().find(|path| path.is_dir())?.canonicalize().ok()?;
    let is_last = |folder: &&Path| folder.join(FILE_NAME).is_file() || folder.join(".git").exists();
    let file =
        Some(start.ancestors().find(is_last)?.join(FILE_NAME)).filter(|file| file.is_file())?;
    let working =
        std::env::current_dir().and_then(|folder| folder.canonicalize()).unwrap_or_default();
    let relative = match working.strip_prefix(file.parent()?) {
        Ok(below) => {
            Some(below.iter().map(|_| Component::ParentDir).collect::<PathBuf>().join(FILE_NAME))
        }
        Err(_) => file.strip_prefix(&working).ok().map(Path::to_owned),
    };
    Some(relative.unwrap_or(file))
}

fn read(file: &Path) -> Result<String, Box<dyn std::error::Error>> {
    if file.metadata()?.len() > MAX_FILE_BYTES {
        return Err("it is larger than 1 MiB".into());
    }
    Ok(tlapm_syntax::decode(std::fs::read(file)?)?)
}

fn bounded(
    number: Option<Spanned<f64>>,
    range: RangeInclusive<f64>,
) -> Result<Option<f64>, Problem> {
    match number {
        Some(number) if !range.contains(number.get_ref()) => Err((
            number.span(),
            format!("expected a number from {} to {}", range.start(), range.end()),
        )),
        number => Ok(number.map(Spanned::into_inner)),
    }
}

/// A relative folder is relative to the project, like every other path in the file.
fn resolve_remote(address: &str, folder: &Path) -> String {
    match address.strip_prefix("file://").unwrap_or(address) {
        path if path.contains("://") || Path::new(path).has_root() => address.to_owned(),
        path => folder.join(path).display().to_string(),
    }
}
