//! Leaves from text in one call, for the tests of this crate and of those that consume leaves.

use std::path::Path;
use std::sync::{Arc, Mutex};

use salsa::EventKind;
use tlapm_logic::Leaf;

use crate::{File, STACK_BYTES, SearchPath, Severity, Workspace};

/// Runs a function on a stack that is large enough for any analysis.
pub fn on_large_stack<T: Send>(run: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, run);
        thread
            .expect("a thread can be started")
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Makes `units` the body of a module `Test` that exists in memory only.
pub fn set_module(workspace: &mut Workspace, units: &str) -> File {
    let path = Path::new("/nowhere/Test.tla");
    workspace.set_text(path, format!("---- MODULE Test ----\n{units}\n====\n"));
    workspace.open(path)
}

/// The primary leaf of each obligation of a module with these units, `EXTENDS` included.
///
/// # Panics
/// If the module has an error.
pub fn leaves(units: &str) -> Vec<Leaf> {
    on_large_stack(|| {
        let mut workspace = Workspace::default();
        let (file, db) = (set_module(&mut workspace, units), &workspace);
        let mut errors = file.diagnostics(db);
        errors.retain(|diagnostic| diagnostic.severity == Severity::Error);
        assert!(
            errors.is_empty(),
            "{:?} in\n{units}",
            errors.iter().map(|it| &it.message).collect::<Vec<_>>()
        );
        let units = file.modules(db).iter().flat_map(|module| module.proof_units(db));
        let sites = units.flat_map(|unit| &unit.proof(db).obligations);
        sites.map(|site| site.obligation.leaf(db).expect("within the limits").clone()).collect()
    })
}

/// The leaf of `THEOREM claim OBVIOUS` in a module that extends the usual standard modules.
pub fn leaf(claim: &str) -> Leaf {
    let units =
        format!("EXTENDS Integers, Sequences, FiniteSets, TLAPS\nTHEOREM\n{claim}\nOBVIOUS");
    leaves(&units).pop().expect("one obligation")
}

/// The names of the queries that a workspace has run.
#[derive(Clone, Default)]
pub struct QueryLog {
    keys: Arc<Mutex<Vec<salsa::DatabaseKeyIndex>>>,
    has_checks: bool,
}

impl QueryLog {
    /// A log that also has the queries whose results were found to be still valid.
    pub fn with_checks() -> QueryLog {
        QueryLog { has_checks: true, ..QueryLog::default() }
    }

    pub fn workspace(&self) -> Workspace {
        let QueryLog { keys, has_checks } = self.clone();
        let record = move |event: salsa::Event| {
            let key = match event.kind {
                EventKind::WillExecute { database_key } => database_key,
                EventKind::DidValidateMemoizedValue { database_key } if has_checks => database_key,
                _ => return,
            };
            _ = keys.lock().map(|mut keys| keys.push(key));
        };
        Workspace::with_storage(SearchPath::default(), salsa::Storage::new(Some(Box::new(record))))
    }

    /// The queries run since the last call, one entry for each run.
    pub fn take(&self, workspace: &Workspace) -> Vec<String> {
        use salsa::Database;
        let keys = self.keys.lock().map(|mut log| std::mem::take(&mut *log)).unwrap_or_default();
        keys.iter()
            .map(|key| workspace.ingredient_debug_name(key.ingredient_index()).into_owned())
            .collect()
    }
}
