//! The modules as a git revision has them, copied to a temporary folder.
//!
//! Only git's plumbing is used, so the work tree and the index stay as they are, and no hook or
//! filter of the repository runs.

use std::io::{self, BufRead, Read, Seek, Write};
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub(super) struct Revision {
    repository: PathBuf,
    copy: TempDir,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("--since needs git, which did not start: {0}")]
    NoGit(io::Error),
    #[error("--since needs the modules to be in one git repository, but {0} is outside")]
    Outside(PathBuf),
    #[error("git knows no revision `{0}` here; a shallow clone may have to fetch it first")]
    Unknown(String),
    #[error("--since: git says: {0}")]
    Git(String),
    #[error("--since: cannot copy the revision: {0}")]
    Io(#[from] io::Error),
}

impl Revision {
    /// Copies the modules in and below `folders`, the first of which decides the repository.
    pub(super) fn copy(name: &str, folders: &[PathBuf]) -> Result<Revision, Error> {
        let start = folders.first().map_or(Path::new("."), PathBuf::as_path);
        let repository = PathBuf::from(git_line(start, &["rev-parse", "--show-toplevel"])?);
        let repository = repository.canonicalize()?;
        let wanted = format!("{name}^{{commit}}");
        let commit = git_line(&repository, &["rev-parse", "--verify", "--end-of-options", &wanted])
            .map_err(|_| Error::Unknown(name.to_owned()))?;

        let revision = Revision { repository, copy: TempDir::new()? };
        let folders: Vec<_> = folders.iter().filter_map(|it| revision.relative(it)).collect();
        let listing = ["ls-tree", "-r", "-z", "--name-only", &commit];
        let listing = git(&revision.repository, &listing, Stdio::null())?;
        let files: Vec<&str> = listing
            .split(|&byte| byte == 0)
            .filter_map(|name| str::from_utf8(name).ok())
            .filter(|name| is_module(name))
            .filter(|name| folders.iter().any(|folder| Path::new(name).starts_with(folder)))
            .collect();
        revision.write(&commit, &files)?;
        Ok(revision)
    }

    /// Where today's file or folder is in the copy, if the revision has it.
    pub(super) fn counterpart(&self, path: &Path) -> Result<Option<PathBuf>, Error> {
        let relative = self.relative(path).ok_or_else(|| Error::Outside(path.to_owned()))?;
        Ok(Some(self.copy.path().join(relative)).filter(|copy| copy.exists()))
    }

    /// The place in the repository of a file of the work tree or of the copy.
    pub(super) fn relative(&self, path: &Path) -> Option<PathBuf> {
        if let Ok(relative) = path.strip_prefix(self.copy.path()) {
            return Some(relative.to_owned());
        }
        // A module that is a link keeps its own place: its imports are looked for beside it.
        let resolved = match path.file_name() {
            Some(name) if !path.is_dir() => folder_of(path).canonicalize().ok()?.join(name),
            _ => path.canonicalize().ok()?,
        };
        Some(resolved.strip_prefix(&self.repository).ok()?.to_owned())
    }

    fn write(&self, commit: &str, files: &[&str]) -> Result<(), Error> {
        let mut requests = tempfile::tempfile()?;
        files.iter().try_for_each(|file| writeln!(requests, "{commit}:{file}"))?;
        requests.rewind()?;
        let batch = ["cat-file", "--batch=%(objecttype) %(objectsize)", "--follow-symlinks"];
        let answers = git(&self.repository, &batch, requests.into())?;
        let mut answers = answers.as_slice();
        for file in files {
            if let Some(content) = read_blob(&mut answers)? {
                let path = self.copy.path().join(file);
                std::fs::create_dir_all(folder_of(&path))?;
                std::fs::write(path, content)?;
            }
        }
        Ok(())
    }
}

/// The folder itself, or the one that holds the file.
pub(super) fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        _ if path.is_dir() => path,
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    }
}

/// A tree can name `..`, which would lead out of the copy.
fn is_module(name: &str) -> bool {
    let stays_inside = Path::new(name).components().all(|it| matches!(it, Component::Normal(_)));
    name.ends_with(".tla") && !name.contains('\n') && stays_inside
}

/// One answer of `git cat-file --batch`; nothing for a link that leads to no file.
fn read_blob(answers: &mut &[u8]) -> io::Result<Option<Vec<u8>>> {
    let mut header = String::new();
    answers.read_line(&mut header)?;
    let Some((kind, Ok(size))) =
        header.trim_end().rsplit_once(' ').map(|(kind, size)| (kind, size.parse::<usize>()))
    else {
        return Ok(None);
    };
    let mut content = vec![0; size + 1];
    answers.read_exact(&mut content)?;
    content.truncate(size);
    Ok((kind == "blob").then_some(content))
}

fn git(folder: &Path, arguments: &[&str], input: Stdio) -> Result<Vec<u8>, Error> {
    let mut command = Command::new("git");
    let output = command.arg("-C").arg(folder).args(arguments).stdin(input).output();
    match output.map_err(Error::NoGit)? {
        output if output.status.success() => Ok(output.stdout),
        output => Err(Error::Git(String::from_utf8_lossy(&output.stderr).trim().to_owned())),
    }
}

fn git_line(folder: &Path, arguments: &[&str]) -> Result<String, Error> {
    let output = git(folder, arguments, Stdio::null())?;
    Ok(String::from_utf8_lossy(&output).trim_end_matches(['\r', '\n']).to_owned())
}
