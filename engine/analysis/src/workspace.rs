//! The salsa database, and the table of the files that it has read.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use salsa::{Durability, Setter};

use crate::proof::LastWalks;
use crate::source::Contents;
use crate::{File, Location, Place, SearchPath, Source};

/// What queries run on. A `&Workspace` is one.
#[salsa::db]
pub trait Db: salsa::Database {
    #[doc(hidden)]
    fn workspace(&self) -> &Workspace;
}

/// A set of files and all that has been derived from them.
///
/// A clone is a handle for another thread. An edit cancels the queries of all clones (see
/// [`salsa::Cancelled`]) and waits for them to be dropped.
#[salsa::db]
#[derive(Clone)]
pub struct Workspace {
    storage: salsa::Storage<Self>,
    search: Arc<SearchPath>,
    table: Arc<Mutex<FileTable>>,
    pub(crate) last_walks: Arc<LastWalks>,
}

#[derive(Default)]
struct FileTable {
    by_identity: FxHashMap<PathBuf, File>,
    files: Vec<File>,
    /// The modules that were looked for at the end of a file.
    appended: Vec<(File, String)>,
}

#[salsa::db]
impl salsa::Database for Workspace {}

#[salsa::db]
impl Db for Workspace {
    fn workspace(&self) -> &Workspace {
        self
    }
}

impl Default for Workspace {
    fn default() -> Workspace {
        Workspace::new(SearchPath::default())
    }
}

impl Workspace {
    pub fn new(search: SearchPath) -> Workspace {
        Workspace::with_storage(search, salsa::Storage::new(None))
    }

    pub(crate) fn with_storage(search: SearchPath, storage: salsa::Storage<Self>) -> Workspace {
        let (table, last_walks) = Default::default();
        Workspace { storage, search: Arc::new(search), table, last_walks }
    }

    /// The file at this path, read when first asked for. Two spellings of a path give one file.
    pub fn open(&self, path: &Path) -> File {
        self.file(identity(path), path, Place::Disk, || Contents::read(path))
    }

    /// The file of a built-in module.
    pub fn built_in(&self, module: &str) -> Option<File> {
        let text = tlapm_library::source(module)?;
        let path = PathBuf::from(format!("<built-in>/{module}.tla"));
        Some(self.file(path.clone(), &path, Place::BuiltIn, || Contents::text(text.to_owned())))
    }

    /// Replaces the text of a file, which need not exist on disk. Says whether that is a change.
    pub fn set_text(&mut self, path: &Path, text: String) -> bool {
        let contents = Contents::text(text);
        let mut is_new = false;
        let file = self.file(identity(path), path, Place::Disk, || {
            is_new = true;
            contents.clone()
        });
        self.set_contents(file, contents) || is_new
    }

    /// Reads a file again, if it is one of [`Workspace::files`]. Says whether it changed.
    pub fn reload(&mut self, path: &Path) -> bool {
        let known = self.table().by_identity.get(&identity(path)).copied();
        known.is_some_and(|file| self.set_contents(file, Contents::read(path)))
    }

    /// Every file that has been read or looked for. A change to any of them may matter.
    pub fn files(&self) -> Vec<File> {
        self.table().files.clone()
    }

    /// Frees the results that newer ones have replaced. Otherwise the next edit does that first,
    /// just when the user waits. Like an edit, it cancels the queries of all clones.
    pub fn free_outdated(&mut self) {
        salsa::Database::trigger_lru_eviction(self);
    }

    fn set_contents(&mut self, file: File, contents: Contents) -> bool {
        if contents.same_as(file.contents(self)) {
            return false;
        }
        if let Some((new, old)) = contents.source().zip(file.source(self)) {
            new.follow(old);
        }
        let skeleton = contents.source().map(Source::skeleton);
        if skeleton.as_ref().map(Arc::as_ptr) != file.skeleton(self).as_ref().map(Arc::as_ptr) {
            file.set_skeleton(self).to(skeleton);
        }
        if contents.exists() != file.exists(self) {
            file.set_exists(self).to(contents.exists());
        }
        let appended = self.table().appended.clone();
        for (part, module) in appended {
            if part.place(self) == Place::Appended(file) {
                self.set_contents(part, contents.appended(&module));
            }
        }
        file.set_contents(self).to(contents);
        true
    }

    fn table(&self) -> MutexGuard<'_, FileTable> {
        self.table.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn file(
        &self,
        identity: PathBuf,
        path: &Path,
        place: Place,
        read: impl FnOnce() -> Contents,
    ) -> File {
        let mut table = self.table();
        if let Some(&file) = table.by_identity.get(&identity) {
            return file;
        }
        let (contents, index) = (read(), table.files.len() as u32);
        let (skeleton, exists) = (contents.source().cloned(), contents.exists());
        let is_fixed = matches!(place, Place::BuiltIn | Place::Archive(_));
        let unless_fixed = |durability| if is_fixed { Durability::HIGH } else { durability };
        let file = File::builder(index, path.to_owned(), place, contents, skeleton, exists)
            .durability(Durability::HIGH)
            .contents_durability(unless_fixed(Durability::LOW))
            .skeleton_durability(unless_fixed(Durability::MEDIUM))
            .exists_durability(unless_fixed(Durability::MEDIUM))
            .new(self);
        table.by_identity.insert(identity, file);
        table.files.push(file);
        file
    }

    pub(crate) fn file_at(&self, index: u32) -> Option<File> {
        self.table().files.get(index as usize).copied()
    }

    /// Whether the file is in an archive, or in a folder that the search path names.
    pub(crate) fn is_in_library(&self, file: File) -> bool {
        let folder = file.path(self).parent();
        file.place(self) != Place::Disk
            || (self.search.0.iter())
                .any(|it| matches!(it, Location::Folder(f) if Some(&**f) == folder))
    }

    /// The places where `importer` looks for a module, each with its position in the search path.
    fn locations(&self, importer: File) -> impl Iterator<Item = (usize, Location)> {
        // The library's theorems are trusted, so no file of the user's may change their meaning.
        let sealed = importer.place(self) == Place::BuiltIn;
        self.search.0.iter().enumerate().filter_map(move |(position, location)| {
            Some(match (location, importer.place(self)) {
                (Location::BuiltIn, _) => (position, Location::BuiltIn),
                _ if sealed => return None,
                (Location::Beside, Place::Archive(own)) => (own, self.search.0[own].clone()),
                (Location::Beside, _) => {
                    (position, Location::Folder(importer.path(self).parent()?.to_owned()))
                }
                _ => (position, location.clone()),
            })
        })
    }

    /// The files that could be the module, in the order of the search path.
    pub(crate) fn candidates(&self, importer: File, module: &str) -> impl Iterator<Item = File> {
        let candidate = move |(position, location)| match location {
            Location::Folder(folder) => Some(self.open(&folder.join(format!("{module}.tla")))),
            Location::Archive(archive) => {
                let path = archive.path_of(module)?;
                let place = Place::Archive(position);
                Some(self.file(path.clone(), &path, place, || archive.read(module)))
            }
            _ => self.built_in(module),
        };
        self.locations(importer).filter_map(candidate).filter(|file| file.exists(self))
    }

    /// The module, if it follows the end of the first module of the importer's file. Tools that
    /// pass a specification as one file put its imports there.
    pub(crate) fn appended(&self, importer: File, module: &str) -> Option<File> {
        let whole =
            if let Place::Appended(whole) = importer.place(self) { whole } else { importer };
        let (path, contents) = (whole.path(self), whole.contents(self));
        let (identity, place) = (identity(path).join(module), Place::Appended(whole));
        let part = self.file(identity, path, place, || contents.appended(module));
        let entry = (part, module.to_owned());
        let appended = &mut self.table().appended;
        if !appended.contains(&entry) {
            appended.push(entry);
        }
        part.exists(self).then_some(part)
    }

    /// The modules that `importer` could name, for suggestions.
    pub(crate) fn module_names(&self, importer: File) -> Vec<String> {
        let mut names = Vec::new();
        for (_, location) in self.locations(importer) {
            match location {
                Location::Folder(folder) => {
                    let entries =
                        std::fs::read_dir(folder.join(".")).into_iter().flatten().flatten();
                    let files = entries.filter_map(|entry| entry.file_name().into_string().ok());
                    names.extend(files.filter_map(|f| Some(f.strip_suffix(".tla")?.to_owned())));
                }
                Location::Archive(archive) => names.extend(archive.modules().map(String::from)),
                _ => names.extend(tlapm_library::names().map(String::from)),
            }
        }
        names
    }
}

/// The same for all spellings of a path, whether or not the file exists.
fn identity(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let folder = absolute.parent().and_then(|folder| folder.canonicalize().ok());
    match (folder, absolute.file_name()) {
        (Some(folder), Some(name)) => folder.join(name),
        _ => absolute,
    }
}
