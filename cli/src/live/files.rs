//! Notices changes to the files of a workspace.
//!
//! Folders are watched, not files: many editors save by renaming a new file over the old one.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use notify::event::{AccessKind, AccessMode, ModifyKind, RenameMode};
use notify::{Config, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};
use tlapm_analysis::{Place, Workspace};

use crate::exit::Fault;
use crate::report;

/// How long a file must be left alone, unless the system says that its writer is done. Reading it
/// sooner would report the errors of half a file.
const QUIET: Duration = Duration::from_millis(50);

pub(crate) type FileEvent = notify::Result<notify::Event>;

pub(crate) struct Files {
    watcher: RecommendedWatcher,
    /// Folders in which, at any depth, a new module is of interest.
    roots: Vec<PathBuf>,
    folders: HashSet<PathBuf>,
    /// From the paths that events have to those that the workspace has.
    known: HashMap<PathBuf, BTreeSet<PathBuf>>,
    /// How many of the workspace's files are in `known`.
    followed: usize,
    touched: BTreeSet<PathBuf>,
    due: Option<Instant>,
}

impl Files {
    pub(crate) fn new(
        roots: &[PathBuf],
        tell: impl Fn(FileEvent) + Send + 'static,
    ) -> Result<Files, Fault> {
        let kinds = EventKindMask::CORE | EventKindMask::ACCESS_CLOSE;
        let mut watcher = RecommendedWatcher::new(tell, Config::default().with_event_kinds(kinds))?;
        let roots: Vec<_> = roots.iter().map(|root| real(root)).collect();
        for root in &roots {
            watcher.watch(root, RecursiveMode::Recursive)?;
        }
        let (folders, known, touched) = Default::default();
        Ok(Files { watcher, roots, folders, known, followed: 0, touched, due: None })
    }

    /// Starts on the files that the workspace has read, or looked for, since the last call.
    pub(crate) fn follow(&mut self, workspace: &Workspace) {
        let files = workspace.files();
        let on_disk =
            files.iter().skip(self.followed).filter(|it| it.place(workspace) == Place::Disk);
        for path in on_disk.map(|file| file.path(workspace)) {
            self.follow_path(path);
        }
        self.followed = files.len();
    }

    /// Prepares for [`Files::follow`] on another workspace.
    pub(crate) fn start_over(&mut self) {
        self.followed = 0;
    }

    fn follow_path(&mut self, path: &Path) {
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let link = absolute.parent().zip(path.file_name()).map(|(it, name)| real(it).join(name));
        for spelling in link.into_iter().chain([real(&absolute)]) {
            // A folder that does not exist yet will appear in one that does.
            if let Some(folder) = spelling.ancestors().skip(1).find(|it| it.is_dir()) {
                self.watch(folder);
            }
            self.known.entry(spelling).or_default().insert(path.to_owned());
        }
        // It may have changed between its reading and now.
        self.touched.insert(path.to_owned());
        self.due.get_or_insert(Instant::now() + QUIET);
    }

    fn watch(&mut self, folder: &Path) {
        if !self.is_under_root(folder)
            && self.folders.insert(folder.to_owned())
            && let Err(error) = self.watcher.watch(folder, RecursiveMode::NonRecursive)
        {
            report::complain("warning", &format!("cannot watch {}: {error}", folder.display()));
        }
    }

    fn is_under_root(&self, path: &Path) -> bool {
        self.roots.iter().any(|root| path.starts_with(root))
    }

    pub(crate) fn note(&mut self, event: FileEvent) {
        let Some(event) = event.ok().filter(|it| !it.need_rescan()) else { return self.rescan() };
        for path in &event.paths {
            let is_module = path.extension().is_some_and(|extension| extension == "tla");
            if let Some(paths) = self.known.get(path) {
                self.touched.extend(paths.iter().cloned());
            } else if !is_module && self.concerns_folder(event.kind, path) {
                return self.rescan();
            } else if !is_module || !self.is_under_root(path) {
                continue;
            }
            let wait =
                if is_complete(event.kind) && path.is_file() { Duration::ZERO } else { QUIET };
            self.due = Some(Instant::now() + wait);
        }
    }

    fn concerns_folder(&self, kind: EventKind, path: &Path) -> bool {
        let comes_or_goes = kind.is_create()
            || kind.is_remove()
            || matches!(kind, EventKind::Modify(ModifyKind::Name(_)));
        comes_or_goes
            && (self.known.keys().any(|file| file.starts_with(path))
                || self.is_under_root(path) && path.is_dir())
    }

    /// Events were lost, or a folder came or went and its watch with it.
    fn rescan(&mut self) {
        self.folders.clear();
        let paths: BTreeSet<_> = self.known.drain().flat_map(|(_, paths)| paths).collect();
        paths.iter().for_each(|path| self.follow_path(path));
        self.due = Some(Instant::now() + QUIET);
    }

    /// When [`Files::take_touched`] will next have something.
    pub(crate) fn due(&self) -> Option<Instant> {
        self.due
    }

    /// The files that may have changed, once they are ready to be read. There are none if the only
    /// news is of a module that the workspace does not have.
    pub(crate) fn take_touched(&mut self) -> Option<BTreeSet<PathBuf>> {
        self.due.take_if(|due| *due <= Instant::now())?;
        Some(std::mem::take(&mut self.touched))
    }
}

fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn is_complete(kind: EventKind) -> bool {
    matches!(
        kind,
        EventKind::Access(AccessKind::Close(AccessMode::Write))
            | EventKind::Modify(ModifyKind::Name(RenameMode::To | RenameMode::Both))
    )
}
