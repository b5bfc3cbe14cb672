//! `status --since`: the steps whose status is not what it is at a git revision.
//!
//! The store knows leaves, not commits. So the revision's modules are analysed afresh and looked
//! up in the same store, and their status is the one that a checkout of it would show today.

mod revision;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use tlapm_check::report::{Module, Status, Theorem, TheoremId};
use tlapm_check::{Report, Request, Selection};

use self::revision::{Revision, folder_of};
use crate::exit::Fault;
use crate::session::{self, Session};
use crate::{modules, report};

/// The report at the revision.
pub(crate) struct Baseline {
    name: String,
    revision: Revision,
    report: Report,
    /// Whether a step that today's report lacks is gone, and not merely outside the selection.
    sees_removals: bool,
}

pub(crate) struct Comparison {
    pub(crate) revision: String,
    /// In the order of the text, then the steps that were removed.
    pub(crate) changes: Vec<Change>,
}

pub(crate) struct Change {
    pub(crate) module: String,
    pub(crate) step: String,
    pub(crate) before: Option<Status>,
    pub(crate) now: Option<Now>,
}

/// A step of today's report.
pub(crate) struct Now {
    pub(crate) status: Status,
    pub(crate) line: u32,
    pub(crate) theorem: TheoremId,
    pub(crate) step: usize,
}

impl Baseline {
    /// Runs today's request on the revision's modules.
    pub(crate) fn at(name: &str, session: &Session, today: &Request) -> Result<Baseline, Fault> {
        let paths: Vec<_> = session.paths.iter().map(|it| modules::with_suffix(it)).collect();
        let folders = paths.iter().chain(&session.include).map(|it| folder_of(it).to_owned());
        let revision = Revision::copy(name, &folders.collect::<Vec<_>>())?;

        let mut request = today.clone();
        // Lines have moved since then.
        request.selection = Selection::All;
        request.files = files_at(&revision, &paths)?;
        // A library that git does not track here, such as an archive, is today's.
        let then = |it: &PathBuf| revision.counterpart(it).ok().flatten().unwrap_or(it.clone());
        let workspace = session::workspace(&session.include.iter().map(then).collect::<Vec<_>>())?;
        let report = match request.files.is_empty() {
            true => Report::default(),
            false => session.checker.prepare(&workspace, &request).finish(),
        };
        if report.has_errors() {
            let warning = format!("the modules have errors at {name}, so steps may seem new");
            report::complain("warning", &warning);
        }
        let sees_removals = matches!(today.selection, Selection::All);
        Ok(Baseline { name: name.to_owned(), revision, report, sees_removals })
    }

    pub(crate) fn compare(&self, today: &Report) -> Comparison {
        let mut earlier = BTreeMap::new();
        for (id, theorem) in self.report.theorems() {
            let module = &self.report.modules[id.module];
            let file = self.file_of(module);
            for (step, status) in statuses(theorem) {
                let key = (file.clone(), &module.name, &theorem.steps[step].id);
                earlier.insert(key, (status, module.is_named));
            }
        }
        let mut changes = Vec::new();
        for (id, theorem) in today.theorems() {
            let module = &today.modules[id.module];
            let file = self.file_of(module);
            for (step, status) in statuses(theorem) {
                let (name, span) = (&theorem.steps[step].id, theorem.steps[step].span);
                let before = earlier.remove(&(file.clone(), &module.name, name)).map(|it| it.0);
                if before != Some(status) {
                    let now = Some(Now { status, line: span.start.line, theorem: id, step });
                    let (module, step) = (module.name.clone(), name.clone());
                    changes.push(Change { module, step, before, now });
                }
            }
        }
        for ((_, module, step), (status, is_named)) in earlier {
            if is_named && self.sees_removals {
                let (module, step) = (module.clone(), step.clone());
                changes.push(Change { module, step, before: Some(status), now: None });
            }
        }
        Comparison { revision: self.name.clone(), changes }
    }

    /// The same for a file and for its copy. Two folders may have modules of one name.
    fn file_of(&self, module: &Module) -> PathBuf {
        let path: &Path = module.source.path();
        self.revision.relative(path).unwrap_or_else(|| path.to_owned())
    }
}

/// A folder is expanded anew, to find the modules that have since been deleted.
fn files_at(revision: &Revision, paths: &[PathBuf]) -> Result<Vec<PathBuf>, Fault> {
    let mut files = Vec::new();
    for path in paths {
        if let Some(copy) = revision.counterpart(path)? {
            files.extend(modules::expand(&[copy]).unwrap_or_default());
        }
    }
    Ok(files)
}

/// The selected steps by their places. The first stands for the theorem, which can be conditional.
fn statuses(theorem: &Theorem) -> impl Iterator<Item = (usize, Status)> {
    let selected = theorem.steps.iter().enumerate().filter(|(_, step)| step.is_selected);
    selected.map(|(place, step)| (place, if place == 0 { theorem.status } else { step.status }))
}

impl Comparison {
    pub(crate) fn worst_first(&self) -> Vec<&Change> {
        let mut changes: Vec<_> = self.changes.iter().collect();
        changes.sort_by_key(|change| std::cmp::Reverse(change.now.as_ref().map(|it| it.status)));
        changes
    }
}

impl Change {
    pub(crate) fn before_name(&self) -> &'static str {
        self.before.map_or("absent", Status::name)
    }

    pub(crate) fn now_name(&self) -> &'static str {
        self.now.as_ref().map_or("absent", |now| now.status.name())
    }
}
