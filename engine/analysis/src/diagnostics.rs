//! All that is wrong with a file, with positions.

use tlapm_syntax::{Problem, Severity, SyntaxKind, SyntaxNode, TextRange, ast};

use crate::imports::resolve_module;
use crate::meaning::{Entity, lower_unit};
use crate::outline::extended_names;
use crate::scope::{Binding, ScopeFault};
use crate::source::Contents;
use crate::{Db, File, Module, Place, Unit, UnitKind};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub severity: Severity,
    /// A stable name for the kind of problem, such as `unknown-name`.
    pub code: &'static str,
    pub file: File,
    /// Empty, at the start, if the problem concerns the whole file.
    pub range: TextRange,
    pub message: String,
}

impl File {
    /// The problems of this file and of the files that it imports, those first. The proofs of
    /// imported files are not looked at.
    pub fn diagnostics(self, db: &dyn Db) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for file in self.with_imports(db).into_iter().rev() {
            if file == self || file.place(db) != Place::BuiltIn {
                let mut report = Report { db, file, diagnostics: Vec::new() };
                report.file(file == self);
                report.diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
                report.diagnostics.dedup();
                diagnostics.append(&mut report.diagnostics);
            }
        }
        diagnostics
    }
}

struct Report<'db> {
    db: &'db dyn Db,
    file: File,
    diagnostics: Vec<Diagnostic>,
}

impl<'db> Report<'db> {
    fn add(&mut self, severity: Severity, code: &'static str, range: TextRange, message: String) {
        self.diagnostics.push(Diagnostic { severity, code, file: self.file, range, message });
    }

    fn error(&mut self, code: &'static str, range: TextRange, message: String) {
        self.add(Severity::Error, code, range, message);
    }

    fn problems(&mut self, problems: &[Problem], locate: impl Fn(TextRange) -> TextRange) {
        for problem in problems {
            self.add(
                problem.severity,
                problem.code,
                locate(problem.range),
                problem.message.clone(),
            );
        }
    }

    fn file(&mut self, with_proofs: bool) {
        let db = self.db;
        let parse = match self.file.contents(db) {
            Contents::Text(source) => source.parse(),
            Contents::Missing => return self.unreadable("there is no such file"),
            Contents::Unreadable(why) => return self.unreadable(why),
        };
        self.problems(parse.problems(), |range| range);
        if let Some(root) = parse.module() {
            self.file_name(&root);
        }
        for &module in self.file.modules(db) {
            let unit = module.unit(db);
            let Some(node) = unit.map(|unit| unit.syntax(db)).or(parse.module()) else { continue };
            let start = unit.map(|unit| unit.range(db).start()).unwrap_or_default();
            let extends: Vec<(String, TextRange)> = extended_names(&node)
                .map(|name| (ast::name(&name).to_owned(), name.text_range() + start))
                .collect();
            self.module(module, &extends, with_proofs);
        }
    }

    fn unreadable(&mut self, why: &str) {
        let message = format!("cannot read {}: {why}", self.file.path(self.db).display());
        self.error("unreadable-file", TextRange::default(), message);
    }

    fn file_name(&mut self, root: &SyntaxNode) {
        let Some(node) = ast::child(root, SyntaxKind::NAME) else { return };
        let stem = self.file.path(self.db).file_stem().unwrap_or_default().to_string_lossy();
        let name = ast::name(&node);
        if stem != name && !matches!(self.file.place(self.db), Place::Appended(_)) {
            let message = format!(
                "the module `{name}` must be in a file called {name}.tla; rename one of the two"
            );
            self.error("module-name", node.text_range(), message);
        }
    }

    fn module(&mut self, module: Module<'db>, extends: &[(String, TextRange)], with_proofs: bool) {
        let db = self.db;
        for (name, range) in extends {
            let why = resolve_module(db, module, None, name).err();
            if let Some((code, message)) = why.and_then(|why| why.describe(db, self.file, name)) {
                self.error(code, *range, message);
            }
            self.shadowing(name, *range);
        }
        for fault in &module.scope(db).faults {
            self.scope_fault(fault, extends);
        }
        for &unit in module.units(db) {
            let locate = |range| unit.locate(db, range);
            self.problems(&lower_unit(db, unit).problems, locate);
            match unit.kind(db) {
                kind if kind.has_proof() && with_proofs => {
                    self.problems(&unit.proof(db).problems, locate);
                }
                UnitKind::Module => self.submodule_name(module, unit),
                UnitKind::Instance => {
                    for name in unit.header(db).instances.iter().take(1) {
                        self.shadowing(name, self.name_in(unit, name));
                    }
                }
                _ => {}
            }
        }
    }

    fn shadowing(&mut self, name: &str, range: TextRange) {
        let db = self.db;
        let Some(import) = self.file.imports(db).iter().find(|it| *it.name == *name) else {
            return;
        };
        // A library that uses its own modules gives its user nothing to act on, and a built-in
        // module hides another only where the search path was made to prefer it.
        if db.workspace().is_in_library(self.file) || import.file.place(db) == Place::BuiltIn {
            return;
        }
        let text = |file: File| file.source(db).map(|source| source.text());
        let hidden = self.file.shadowed_by(db, import);
        if let Some(hidden) = hidden.into_iter().find(|&file| text(file) != text(import.file)) {
            let [found, hidden] = [import.file, hidden].map(|file| file.path(db).display());
            let message = format!("`{name}` is read from {found}, which shadows {hidden}");
            self.add(Severity::Warning, "shadowed-module", range, message);
        }
    }

    fn submodule_name(&mut self, parent: Module<'db>, unit: Unit<'db>) {
        let db = self.db;
        let Some(name) = unit.name(db) else { return };
        let earlier = resolve_module(db, parent, Some(unit), name);
        if earlier.is_ok() || parent.extends(db).contains(name) || parent.name(db) == name {
            let message = format!("another module called `{name}` is in use here; rename this one");
            self.error("duplicate-module", self.name_in(unit, name), message);
        }
    }

    /// Where the unit first has this name, or else its first token.
    fn name_in(&self, unit: Unit<'db>, name: &str) -> TextRange {
        let node = unit.syntax(self.db);
        let found =
            node.descendants().find(|it| it.kind() == SyntaxKind::NAME && ast::name(it) == name);
        let first = || node.first_token().map(|token| token.text_range()).unwrap_or_default();
        unit.locate(self.db, found.map_or_else(first, |found| found.text_range()))
    }

    fn scope_fault(&mut self, fault: &ScopeFault<'db>, extends: &[(String, TextRange)]) {
        let db = self.db;
        let (code, unit, name, message) = match fault {
            ScopeFault::Redefined { unit, name, first } => {
                let message =
                    format!("`{name}` is already defined {}", first.whereabouts(db, *unit));
                let declares = |unit: &Unit| unit.kind(db) == UnitKind::Constants;
                // SANY files a declared prefix minus under another name than a defined one.
                if **name == *"-." && declares(first) && !declares(unit) {
                    let range = self.name_in(*unit, name);
                    return self.add(Severity::Warning, "redefined", range, message);
                }
                ("redefined", unit, name, message)
            }
            ScopeFault::Clash { unit, module, name, first, second } => {
                let extended = extends.iter().find(|(extended, _)| **extended == **module);
                let range = unit.map(|unit| self.name_in(unit, module));
                let range = range.or(extended.map(|&(_, range)| range)).unwrap_or_default();
                return self.clash(range, module, name, first, second);
            }
            ScopeFault::NeverDefined { unit, name } => {
                let message = format!("`{name}` is declared RECURSIVE but never defined");
                ("recursive-undefined", unit, name, message)
            }
            ScopeFault::OtherArity { unit, name, declared } => {
                let message = format!(
                    "`{name}` was declared RECURSIVE with {}",
                    crate::lower::count(*declared)
                );
                ("recursive-arity", unit, name, message)
            }
            ScopeFault::InsideRecursiveSection { unit, name } => {
                let message = format!(
                    "only definitions may stand between `RECURSIVE {name}` and the definition of `{name}`"
                );
                ("recursive-section", unit, name, message)
            }
        };
        self.error(code, self.name_in(*unit, name), message);
    }

    fn clash(
        &mut self,
        range: TextRange,
        module: &str,
        name: &str,
        first: &Binding<'db>,
        second: &Binding<'db>,
    ) {
        let db = self.db;
        if self.meaning(first) == self.meaning(second) {
            return;
        }
        let origin = first.unit.module(db).name(db);
        let alike = first.is_parameter(db) == second.is_parameter(db)
            && first.arity(db) == second.arity(db);
        let message = format!("`{module}` brings another `{name}` than that of `{origin}`");
        match alike {
            true => {
                self.add(Severity::Warning, "import-clash", range, message + "; the first is used")
            }
            false => self.error("import-clash", range, message + ", of another kind or arity"),
        }
    }

    /// The entity, and the substitutions that bear on it.
    fn meaning(&self, binding: &Binding<'db>) -> (&'db Entity<'db>, Vec<&'db Entity<'db>>) {
        let substitutes = |entity: &&Entity| !matches!(entity, Entity::Instance(it) if it.instance.substitution.is_empty());
        let through = binding.through.iter().map(|unit| unit.entity(self.db, 0));
        (binding.entity(self.db), through.filter(substitutes).collect())
    }
}

impl<'db> Unit<'db> {
    /// Where this unit is, told to a reader of `other`. It names no line, so that it stays true.
    pub(crate) fn whereabouts(self, db: &'db dyn Db, other: Unit<'db>) -> String {
        match self.module(db) {
            module if module == other.module(db) => "earlier in this module".to_owned(),
            module => format!("in module `{}`", module.name(db)),
        }
    }
}
