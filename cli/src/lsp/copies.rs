//! Files for modules that have none, in the user's data folder.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use tlapm_analysis::{File, Place, Workspace};

use crate::library_folder;

/// TLC brings its own, tied to Java code, and ours must not hide them.
const TLC_MODULES: [&str; 9] = [
    "Naturals",
    "Integers",
    "Reals",
    "Sequences",
    "TLC",
    "TLCExt",
    "Json",
    "Randomization",
    "Toolbox",
];

/// Where the editor's other tools, SANY and TLC, find the modules that proofs import.
pub(super) fn proof_library() -> Option<PathBuf> {
    let folder = library_folder::path().ok()?.join("proofs-only");
    for name in tlapm_library::names().filter(|name| !TLC_MODULES.contains(name)) {
        keep(&folder.join(format!("{name}.tla")), tlapm_library::source(name)?).ok()?;
    }
    Some(folder)
}

/// A path at which the editor can open the file.
pub(super) fn on_disk(workspace: &Workspace, file: File) -> Option<PathBuf> {
    let path = file.path(workspace);
    match file.place(workspace) {
        Place::Disk | Place::Appended(_) => Some(path.to_owned()),
        Place::BuiltIn => Some(library_folder::path().ok()?.join(path.file_name()?)),
        Place::Archive(_) => {
            let copy = library_folder::path().ok()?.join("copies").join(path.file_name()?);
            keep(&copy, file.source(workspace)?.text()).ok().map(|()| copy)
        }
    }
}

fn keep(path: &Path, text: &str) -> io::Result<()> {
    if fs::read_to_string(path).is_ok_and(|present| present == text) {
        return Ok(());
    }
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::write(path, text)
}
