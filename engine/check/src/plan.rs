//! From a workspace to a run.

use std::path::{Path, PathBuf};

use crate::report::Diagnostic;
use crate::{Checker, Report, Request, Run};

pub struct Workspace;

impl Workspace {
    pub fn new(_include: &[PathBuf]) -> Workspace {
        Workspace
    }
}

/// Each module that the file imports and where it came from, and the file's diagnostics.
pub fn imports(_: &mut Workspace, file: &Path) -> (Vec<(String, String)>, Vec<Diagnostic>) {
    (Vec::new(), vec![Diagnostic::about_file("not-supported", file, "there is no analysis yet")])
}

impl Checker {
    /// Derives the leaves that the request needs, and looks them up.
    pub fn prepare(&self, workspace: &mut Workspace, request: &Request) -> Run {
        let diagnostics = request.files.iter().flat_map(|file| imports(workspace, file).1);
        let report = Report::of_diagnostics(diagnostics.collect());
        let mut run = Run::new(self.clone(), request.mode, report, Vec::new());
        run.look_up(|_| Vec::new());
        run
    }
}
