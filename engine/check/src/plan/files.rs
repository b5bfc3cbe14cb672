//! The files of a workspace, as a report holds them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use tlapm_analysis::{File, Workspace};

use crate::report::{Diagnostic, Source};

pub(super) struct Files<'db> {
    db: &'db Workspace,
    sources: FxHashMap<File, Arc<Source>>,
}

impl<'db> Files<'db> {
    pub(super) fn new(db: &'db Workspace) -> Files<'db> {
        Files { db, sources: FxHashMap::default() }
    }

    pub(super) fn source(&mut self, file: File) -> Arc<Source> {
        let create = || match file.source(self.db) {
            Some(source) => Source::analysed(file.path(self.db), source.clone()),
            None => Source::new(file.path(self.db), ""),
        };
        self.sources.entry(file).or_insert_with(create).clone()
    }

    /// Each once, although several of the files may import one.
    pub(super) fn diagnostics(&mut self, files: &[File]) -> Vec<Diagnostic> {
        let (db, mut seen) = (self.db, FxHashSet::default());
        (files.iter().flat_map(|file| file.diagnostics(db)))
            .filter(|it| seen.insert((it.file, it.range, it.message.clone())))
            .map(|it| {
                Diagnostic::new(it.severity, it.code, &self.source(it.file), it.range, it.message)
            })
            .collect()
    }
}
