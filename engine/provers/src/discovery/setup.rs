//! Installs Z3 from the `z3-solver` wheel, of which only the executable is kept.

use std::path::{Path, PathBuf};
use std::{fs, io};

use tokio::process::Command;

use super::{data_folder, executable_in, is_executable};
use crate::ProverId;
use crate::process::{self, Fault};

/// The version of Z3 that the encoding is tuned for.
pub const PINNED_Z3: &str = "4.13.4";

/// The ways to start pip, in the order tried.
const PIPS: &[&[&str]] = &[&["python3", "-m", "pip"], &["pip3"], &["pip"], &["py", "-m", "pip"]];

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Installed {
    pub path: PathBuf,
    /// Whether it was there and working, so that nothing was downloaded.
    pub was_present: bool,
}

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SetupError {
    #[error("there is no data folder for this user; set TLAPM_DATA_DIR")]
    NoDataFolder,
    #[error("cannot write to {}: {source}", folder.display())]
    Folder { folder: PathBuf, source: io::Error },
    #[error("pip was not found; install it, or install Z3 another way and put it on PATH")]
    NoPip,
    #[error("pip could not install z3-solver {PINNED_Z3}:\n{0}")]
    Pip(String),
    #[error(
        "the Z3 that pip installed does not run here; install it another way and put it on PATH"
    )]
    DoesNotRun,
}

/// Puts the pinned Z3 into the user's data folder, unless it is there already.
pub async fn install_z3() -> Result<Installed, SetupError> {
    let folder = folder(&data_folder().ok_or(SetupError::NoDataFolder)?);
    let path = executable_in(&folder, ProverId::Z3);
    if runs(&path).await {
        return Ok(Installed { path, was_present: true });
    }
    let unwritable = |source| SetupError::Folder { folder: folder.clone(), source };
    fs::create_dir_all(&folder).map_err(unwritable)?;
    // Unpacked beside its place and then renamed: an interrupted run leaves no half a Z3.
    let staging = tempfile::tempdir_in(&folder).map_err(unwritable)?;
    download(staging.path()).await?;
    let unpacked = executable_in(&staging.path().join("bin"), ProverId::Z3);
    if !runs(&unpacked).await {
        return Err(SetupError::DoesNotRun);
    }
    fs::rename(unpacked, &path).map_err(unwritable)?;
    Ok(Installed { path, was_present: false })
}

pub(super) fn folder(data: &Path) -> PathBuf {
    data.join(format!("z3-{PINNED_Z3}"))
}

async fn runs(z3: &Path) -> bool {
    is_executable(z3)
        && (process::run(Command::new(z3).arg("--version"), b"").await)
            .is_ok_and(|finished| finished.output.contains(PINNED_Z3))
}

async fn download(target: &Path) -> Result<(), SetupError> {
    let target = std::path::absolute(target).unwrap_or_else(|_| target.to_owned());
    for words in PIPS {
        let mut pip = Command::new(words[0]);
        // `python3 -m` would prefer a `pip.py` in the folder that the user happens to be in.
        pip.current_dir(&target).args(&words[1..]);
        pip.args(["install", "--quiet", "--no-input", "--no-deps", "--no-compile"]);
        pip.args(["--disable-pip-version-check", "--only-binary", ":all:", "--target"]);
        pip.arg(&target).arg(format!("z3-solver=={PINNED_Z3}"));
        match process::run(&mut pip, b"").await {
            Ok(finished) if finished.status.success() => return Ok(()),
            Ok(finished) if finished.errors.contains("No module named pip") => {}
            Ok(finished) => return Err(SetupError::Pip(finished.errors.trim().to_owned())),
            Err(Fault::Io(error)) if error.kind() == io::ErrorKind::NotFound => {}
            Err(fault) => return Err(SetupError::Pip(fault.to_string())),
        }
    }
    Err(SetupError::NoPip)
}
