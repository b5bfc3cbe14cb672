//! Where modules are looked for.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use crate::source::Contents;

/// The places to look for a module, in order.
#[derive(Clone, Debug)]
pub struct SearchPath(pub Vec<Location>);

#[derive(Clone, Debug)]
pub enum Location {
    /// The folder or archive of the importing file.
    Beside,
    Folder(PathBuf),
    Archive(Arc<Archive>),
    BuiltIn,
}

impl Default for SearchPath {
    fn default() -> SearchPath {
        SearchPath(vec![Location::Beside, Location::BuiltIn])
    }
}

impl SearchPath {
    /// Beside the importing file, then in each of `includes`, then in the built-in library.
    pub fn new(includes: &[PathBuf]) -> Result<SearchPath, String> {
        let mut search = SearchPath::default();
        for include in includes {
            search.0.insert(search.0.len() - 1, Location::parse(include)?);
        }
        Ok(search)
    }
}

impl Location {
    /// A folder, a `.jar` or `.zip` file, or `jar:file:ARCHIVE!/FOLDER` as Java tools write it.
    pub fn parse(include: &Path) -> Result<Location, String> {
        let text = include.to_str().unwrap_or_default();
        if let Some(rest) = text.strip_prefix("jar:").or(text.strip_prefix("zip:")) {
            let rest = rest.strip_prefix("file:").unwrap_or(rest);
            let (path, folder) = rest.split_once('!').unwrap_or((rest, ""));
            return Archive::open(Path::new(path), folder.trim_matches('/'));
        }
        let extension = include.extension().unwrap_or_default().to_ascii_lowercase();
        if (extension == "jar" || extension == "zip") && !include.is_dir() {
            return Archive::open(include, "");
        }
        Ok(Location::Folder(include.to_owned()))
    }
}

/// The modules in a `.jar` or `.zip` file.
#[derive(Debug)]
pub struct Archive {
    path: PathBuf,
    zip: Mutex<zip::ZipArchive<std::io::BufReader<std::fs::File>>>,
    /// The entry of each module: the least deep one of that name.
    entries: FxHashMap<String, String>,
}

impl Archive {
    fn open(path: &Path, folder: &str) -> Result<Location, String> {
        let failure = |error: &dyn std::fmt::Display| {
            format!("cannot read the archive {}: {error}", path.display())
        };
        let file = std::fs::File::open(path).map_err(|error| failure(&error))?;
        let zip = zip::ZipArchive::new(std::io::BufReader::new(file)).map_err(|e| failure(&e))?;
        let mut names: Vec<&str> =
            zip.file_names().filter(|name| Path::new(name).starts_with(folder)).collect();
        names.sort_by_key(|name| std::cmp::Reverse((name.matches('/').count(), *name)));
        let entry = |name: &str| {
            let module = name.rsplit('/').next()?.strip_suffix(".tla")?;
            Some((module.to_owned(), name.to_owned()))
        };
        let entries = names.into_iter().filter_map(entry).collect();
        Ok(Location::Archive(Arc::new(Archive { path: path.to_owned(), zip: zip.into(), entries })))
    }

    pub(crate) fn modules(&self) -> impl Iterator<Item = &str> {
        self.entries.keys().map(String::as_str)
    }

    /// What to call the module's file, if the archive has it.
    pub(crate) fn path_of(&self, module: &str) -> Option<PathBuf> {
        Some(format!("{}!/{}", self.path.display(), self.entries.get(module)?).into())
    }

    pub(crate) fn read(&self, module: &str) -> Contents {
        let (Some(entry), Ok(mut zip)) = (self.entries.get(module), self.zip.lock()) else {
            return Contents::Missing;
        };
        match zip.by_name(entry) {
            Ok(reader) => {
                let size = reader.size();
                Contents::decode(reader, size)
            }
            Err(error) => Contents::Unreadable(error.to_string()),
        }
    }
}
