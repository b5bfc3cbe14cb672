//! Where TLAPS looks for modules.

use std::path::{Path, PathBuf};

use tlapm_analysis::{Location, SearchPath, Workspace};

use super::args::Arguments;
use super::say;
use crate::exit::Fault;

/// The order is: the working folder, each `-I` folder, the library, the folders of the named
/// files, archives. Also gives those files.
pub(super) fn workspace(args: &Arguments) -> Result<(Workspace, Vec<PathBuf>), Fault> {
    let (mut folders, mut archives) = (vec![PathBuf::new()], Vec::new());
    for include in &args.include {
        if include.starts_with('+') {
            say(&format!("Note: -I {include} is ignored: the library is built in\n"));
            continue;
        }
        match Location::parse(Path::new(include)).map_err(Fault)? {
            Location::Folder(folder) => folders.push(folder),
            archive => archives.push(archive),
        }
    }
    let files: Vec<PathBuf> = args.files.iter().map(|file| find(file, &folders)).collect();
    let mut order: Vec<Location> = folders.into_iter().map(Location::Folder).collect();
    order.insert(if args.prefer_stdlib { 0 } else { order.len() }, Location::BuiltIn);
    order.extend(
        files.iter().filter_map(|file| file.parent()).map(|it| Location::Folder(it.into())),
    );
    order.extend(archives);
    Ok((Workspace::new(SearchPath(order)), files))
}

/// A bare name is searched for, as an import is.
fn find(file: &Path, folders: &[PathBuf]) -> PathBuf {
    let has_suffix = file.extension().is_some_and(|suffix| suffix == "tla");
    let file = if has_suffix { file.to_owned() } else { file.with_added_extension("tla") };
    let is_bare = file.parent() == Some(Path::new(""));
    let places = folders.iter().map(|folder| folder.join(&file));
    places.filter(|_| is_bare).find(|place| place.is_file()).unwrap_or(file)
}
