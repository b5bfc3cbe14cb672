//! Which module a name in `EXTENDS` or `INSTANCE` means.
//!
//! Cycles are found first, on files, by queries that do not call themselves. An import that
//! closes a cycle then resolves to nothing, so the queries on scopes never meet one.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use tlapm_logic::Name;

use crate::suggest::did_you_mean;
use crate::{Db, File, Module, Unit, UnitKind};

/// Where an imported module was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Import {
    pub name: Name,
    pub file: File,
}

impl File {
    /// The other files that the modules of this one name and that exist.
    pub fn imports(self, db: &dyn Db) -> &[Import] {
        file_imports(db, self)
    }

    /// This file, then all that it imports, directly or not.
    pub fn with_imports(self, db: &dyn Db) -> Vec<File> {
        let imported = reachable(db, self).iter().map(|&(file, _)| file);
        std::iter::once(self).chain(imported.filter(|&file| file != self)).collect()
    }

    /// The files, later in the search path, that an import of this file hides.
    pub fn shadowed_by(self, db: &dyn Db, import: &Import) -> Vec<File> {
        let mut hidden: Vec<File> = db.workspace().candidates(self, &import.name).collect();
        hidden.retain(|&file| file != import.file);
        hidden.dedup();
        hidden
    }
}

#[salsa::tracked(returns(deref))]
fn file_imports(db: &dyn Db, file: File) -> Vec<Import> {
    let modules = file.modules(db);
    let mut imports: Vec<Import> = Vec::new();
    for module in modules {
        let instances = module.units(db).iter().flat_map(|unit| &unit.header(db).instances);
        for name in module.extends(db).iter().chain(instances) {
            let is_submodule = modules[1..].iter().any(|module| module.name(db) == name)
                && !modules[0].extends(db).contains(name);
            if !is_submodule && imports.iter().all(|import| import.name != *name) {
                let workspace = db.workspace();
                let found = workspace
                    .candidates(file, name)
                    .next()
                    .or_else(|| workspace.appended(file, name));
                imports.extend(found.map(|file| Import { name: name.clone(), file }));
            }
        }
    }
    imports
}

/// The files that this one leads to, nearest first, each with the file that imports it.
#[salsa::tracked(returns(deref))]
fn reachable(db: &dyn Db, start: File) -> Vec<(File, File)> {
    let (mut found, mut queue) = (Vec::new(), VecDeque::from([start]));
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some(importer) = queue.pop_front() {
        for import in importer.imports(db).iter().filter(|import| seen.insert(import.file)) {
            found.push((import.file, importer));
            queue.push_back(import.file);
        }
    }
    found
}

/// Why a name does not lead to a module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Unresolved {
    Unknown,
    /// The names along the cycle.
    Cycle(String),
    /// The file is unreadable or holds no such module. Its own diagnostics say so.
    Unusable,
}

impl Unresolved {
    /// The code and the message, unless another file has the diagnostic.
    pub(crate) fn describe(
        &self,
        db: &dyn Db,
        from: File,
        name: &str,
    ) -> Option<(&'static str, String)> {
        match self {
            Unresolved::Unknown => {
                let mut hint = did_you_mean(name, db.workspace().module_names(from));
                if hint.is_empty() {
                    hint = format!("; put {name}.tla beside this file, or pass its folder with -I");
                }
                Some(("unknown-module", format!("there is no module `{name}`{hint}")))
            }
            Unresolved::Cycle(names) => {
                Some(("import-cycle", format!("modules import each other: {names}")))
            }
            Unresolved::Unusable => None,
        }
    }
}

/// The module that `name` means in `module`, before the unit `before` or else in its `EXTENDS`.
pub(crate) fn resolve_module<'db>(
    db: &'db dyn Db,
    module: Module<'db>,
    before: Option<Unit<'db>>,
    name: &str,
) -> Result<Module<'db>, Unresolved> {
    match before.and_then(|before| submodule(db, module, Some(before), name)) {
        Some(found) => Ok(found),
        None => match module.unit(db) {
            Some(unit) => resolve_module(db, unit.module(db), Some(unit), name),
            None => resolve_file(db, module.file(db), name),
        },
    }
}

/// A submodule of `module` or of a module that it extends.
fn submodule<'db>(
    db: &'db dyn Db,
    module: Module<'db>,
    before: Option<Unit<'db>>,
    name: &str,
) -> Option<Module<'db>> {
    let is_named = |candidate: &&Module| **candidate.name(db) == *name;
    let found = *submodules(db, module).iter().find(is_named)?;
    let unit = found.unit(db)?;
    let earlier = module.units(db).iter().take_while(|&&earlier| Some(earlier) != before);
    (unit.module(db) != module || earlier.into_iter().any(|&earlier| earlier == unit))
        .then_some(found)
}

#[salsa::tracked(returns(deref))]
fn submodules<'db>(db: &'db dyn Db, module: Module<'db>) -> Vec<Module<'db>> {
    let is_own = |inner: &Module| inner.unit(db).is_some_and(|unit| unit.module(db) == module);
    let mut found: Vec<Module> = Vec::new();
    if module.units(db).iter().any(|unit| unit.kind(db) == UnitKind::Module) {
        found.extend(module.file(db).modules(db).iter().copied().filter(is_own));
    }
    for name in module.extends(db) {
        let extended = resolve_module(db, module, None, name).into_iter();
        for &inherited in extended.flat_map(|extended| submodules(db, extended)) {
            if !found.contains(&inherited) {
                found.push(inherited);
            }
        }
    }
    found
}

fn resolve_file<'db>(db: &'db dyn Db, from: File, name: &str) -> Result<Module<'db>, Unresolved> {
    let import = from.imports(db).iter().find(|import| *import.name == *name);
    let file = import.ok_or(Unresolved::Unknown)?.file;
    let onward = reachable(db, file);
    if onward.iter().any(|&(reached, _)| reached == from) {
        let importers: FxHashMap<File, File> = onward.iter().copied().collect();
        let back = |at: &File| importers.get(at).copied().filter(|_| *at != file);
        let mut cycle: Vec<File> = std::iter::successors(Some(from), back).chain([from]).collect();
        cycle.reverse();
        let stem = |file: &File| file.path(db).file_stem().unwrap_or_default().to_string_lossy();
        return Err(Unresolved::Cycle(cycle.iter().map(stem).collect::<Vec<_>>().join(" -> ")));
    }
    let module = file.modules(db).first().filter(|module| **module.name(db) == *name);
    module.copied().ok_or(Unresolved::Unusable)
}
