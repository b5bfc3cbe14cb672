//! From the paths that the user names to the files of modules.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use crate::exit::Fault;

/// Each file once. A folder stands for the `.tla` files in it and below it, and `Spec` for `Spec.tla`.
/// A file that does not exist is kept, to be reported with the other unreadable ones.
pub(crate) fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Fault> {
    if paths.is_empty() {
        return Err(Fault("name a module, or a folder of modules".to_owned()));
    }
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(with_suffix(path));
            continue;
        }
        let before = files.len();
        let unreadable = |error| Fault(format!("cannot read {}: {error}", path.display()));
        collect(path, &mut files).map_err(unreadable)?;
        if files.len() == before {
            return Err(Fault(format!("there is no .tla file in {}", path.display())));
        }
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
    Ok(files)
}

pub(crate) fn with_suffix(path: &Path) -> PathBuf {
    let longer = path.with_added_extension("tla");
    if !path.is_file() && longer.is_file() { longer } else { path.to_owned() }
}

/// Leaves out hidden entries, links to folders, which can form a cycle, and the folders in which
/// the Toolbox keeps copies of modules.
fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    let mut entries = folder.read_dir()?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(std::fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        let has_extension = |extension| path.extension().is_some_and(|it| it == extension);
        if entry.file_name().as_encoded_bytes().starts_with(b".") || has_extension("toolbox") {
            continue;
        }
        if entry.file_type()?.is_dir() {
            collect(&path, files)?;
        } else if has_extension("tla") {
            files.push(path);
        }
    }
    Ok(())
}
