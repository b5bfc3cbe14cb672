//! Where the external provers are, and the installation of Z3.

mod setup;

use std::env;
use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};

pub use setup::{Installed, PINNED_Z3, SetupError, install_z3};

use crate::{ProverId, Unavailable};

/// Where TLAPS keeps its provers, below the folder that it is installed in.
const TLAPS_FOLDERS: &[&str] = &[
    "lib/tlapm/backends/bin",
    "lib/tlapm/backends/Isabelle/bin",
    "lib/tlaps/bin",
    "lib/tlaps/Isabelle/bin",
];

/// An executable, not yet known to work.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    pub path: PathBuf,
    pub source: Source,
}

/// The places that are searched, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// The environment variable that [`setting`] names.
    Setting,
    Path,
    /// Where `tlapm setup` puts Z3.
    Setup,
    /// The TLAPS in `TLAPM_TLAPS`, one whose `tlapm` is on `PATH`, or one in a usual place.
    Tlaps,
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Source::Setting => "set in the environment",
            Source::Setup => "installed by `tlapm setup`",
            Source::Path => "on PATH",
            Source::Tlaps => "part of TLAPS",
        })
    }
}

/// The environment variable that holds a prover's executable, such as `TLAPM_Z3`.
pub fn setting(prover: ProverId) -> String {
    format!("TLAPM_{}", prover.name().to_uppercase())
}

/// `TLAPM_DATA_DIR`, else `tlapm` in the user's data folder.
pub fn data_folder() -> Option<PathBuf> {
    let chosen = variable("TLAPM_DATA_DIR").map(PathBuf::from);
    chosen.or_else(|| Some(dirs::data_local_dir()?.join("tlapm")))
}

/// Finds an external prover. Starts no process.
pub fn find(prover: ProverId) -> Result<Found, Unavailable> {
    Places::from_environment(prover).find(prover)
}

struct Places {
    setting: Option<PathBuf>,
    data: Option<PathBuf>,
    path: Vec<PathBuf>,
    tlaps: Vec<PathBuf>,
}

impl Places {
    fn from_environment(prover: ProverId) -> Places {
        // A relative entry would let the folder being checked bring its own "prover".
        let path = env::split_paths(&variable("PATH").unwrap_or_default())
            .filter(|folder| folder.is_absolute())
            .collect::<Vec<_>>();
        let tlaps = tlaps_homes(&path);
        Places {
            setting: variable(&setting(prover)).map(Into::into),
            data: data_folder(),
            path,
            tlaps,
        }
    }

    fn find(&self, prover: ProverId) -> Result<Found, Unavailable> {
        if let Some(chosen) = &self.setting {
            return self.chosen(prover, chosen);
        }
        let installed = self.data.iter().map(|data| (setup::folder(data), Source::Setup));
        let on_path = self.path.iter().map(|folder| (folder.clone(), Source::Path));
        let in_tlaps = (self.tlaps.iter())
            .flat_map(|home| TLAPS_FOLDERS.iter().map(|folder| (home.join(folder), Source::Tlaps)));
        (on_path.chain(installed).chain(in_tlaps))
            .map(|(folder, source)| Found { path: executable_in(&folder, prover), source })
            .find(|found| is_executable(&found.path))
            .ok_or_else(|| Unavailable::Absent(advice(prover)))
    }

    /// A wrong setting is reported; using some other copy instead would hide the mistake.
    fn chosen(&self, prover: ProverId, chosen: &Path) -> Result<Found, Unavailable> {
        let folders = if chosen.components().count() == 1 { &self.path[..] } else { &[] };
        (folders.iter().map(|folder| folder.join(chosen)))
            .chain(std::path::absolute(chosen))
            .find(|path| is_executable(path))
            .map(|path| Found { path, source: Source::Setting })
            .ok_or_else(|| {
                let (setting, chosen) = (setting(prover), chosen.display());
                Unavailable::Absent(format!("{setting} is `{chosen}`, which is not an executable"))
            })
    }
}

fn tlaps_homes(path: &[PathBuf]) -> Vec<PathBuf> {
    let on_path = path.iter().filter_map(|folder| {
        Some(folder.join("tlapm").canonicalize().ok()?.parent()?.parent()?.to_owned())
    });
    let usual = ["/usr/local", "/opt/tlapm"].map(PathBuf::from);
    variable("TLAPM_TLAPS").map(PathBuf::from).into_iter().chain(on_path).chain(usual).collect()
}

fn advice(prover: ProverId) -> String {
    let remedy = match prover {
        ProverId::Z3 => "run `tlapm setup`",
        ProverId::Cvc5 => "install the cvc5 package",
        _ => "set TLAPM_TLAPS to the folder of an installed TLAPS",
    };
    format!("{prover} was not found: {remedy}, or set {} to its executable", setting(prover))
}

fn variable(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

fn executable_in(folder: &Path, prover: ProverId) -> PathBuf {
    folder.join(format!("{prover}{}", env::consts::EXE_SUFFIX))
}

fn is_executable(path: &Path) -> bool {
    let Ok(metadata) = path.metadata() else { return false };
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::mode(&metadata) & 0o111 == 0 {
        return false;
    }
    metadata.is_file()
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    fn put_z3(folder: &Path) -> PathBuf {
        fs::create_dir_all(folder).unwrap();
        let path = folder.join("z3");
        fs::write(&path, "").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
        path
    }

    #[test]
    fn each_place_wins_over_the_later_ones() {
        let root = tempfile::tempdir().unwrap();
        let at = |folder: &str| root.path().join(folder);
        let mut places = Places {
            setting: None,
            data: Some(at("data")),
            path: vec![at("bin")],
            tlaps: vec![at("tlaps")],
        };
        assert!(places.find(ProverId::Z3).unwrap_err().to_string().contains("tlapm setup"));
        for (folder, source) in [
            (at("tlaps/lib/tlapm/backends/bin"), Source::Tlaps),
            (setup::folder(&at("data")), Source::Setup),
            (at("bin"), Source::Path),
        ] {
            let path = put_z3(&folder);
            assert_eq!(places.find(ProverId::Z3), Ok(Found { path, source }));
        }
        places.setting = Some(at("mine/z3"));
        assert!(places.find(ProverId::Z3).unwrap_err().to_string().starts_with("TLAPM_Z3 is"));
        let path = put_z3(&at("mine"));
        assert_eq!(places.find(ProverId::Z3), Ok(Found { path, source: Source::Setting }));
    }
}
