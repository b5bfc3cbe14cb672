//! The built-in library as files, for tools that need a folder, such as SANY and TLC.

use std::fs;
use std::path::PathBuf;

use tlapm_provers::discovery;

use crate::exit::Fault;

/// A folder in the user's data folder, written or brought up to date by this call.
pub(crate) fn path() -> Result<PathBuf, Fault> {
    let absent = || Fault("there is no data folder for this user; set TLAPM_DATA_DIR".to_owned());
    let name = format!("library-{}", env!("CARGO_PKG_VERSION"));
    let folder = discovery::data_folder().ok_or_else(absent)?.join(name);
    fs::create_dir_all(&folder)?;
    for name in tlapm_library::names() {
        let (file, text) = (folder.join(format!("{name}.tla")), tlapm_library::source(name));
        if fs::read_to_string(&file).ok().as_deref() != text {
            // Another process may be reading the file, so it is replaced in one step.
            let draft = file.with_extension(std::process::id().to_string());
            fs::write(&draft, text.unwrap_or_default())?;
            fs::rename(draft, file)?;
        }
    }
    Ok(folder)
}
