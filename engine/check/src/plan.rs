//! From a workspace to a run. Only this module and those below it know of analysis.

mod files;
mod note;
mod outline;
mod tasks;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use tlapm_analysis::{File, Module, Unit, UnitKind, Workspace};

use self::files::Files;
use self::outline::{leave_unchecked, outline, theorem_ids};
use crate::report::{self, Citation, Theorem, TheoremId};
use crate::{Checker, Dependencies, Report, Request, Run, Selection};

/// The code of the error that a selection holds no proof.
pub const EMPTY_SELECTION: &str = "empty-selection";

impl Checker {
    /// Derives the leaves that the request needs, and looks them up.
    ///
    /// An edit of the workspace through another handle unwinds this with `salsa::Cancelled`.
    pub fn prepare(&self, workspace: &Workspace, request: &Request) -> Run {
        let mut planner = Planner::new(workspace, request);
        planner.add_selected();
        planner.add_cited();
        let (mut report, units) = planner.into_report();
        let (tasks, sites) = tasks::derive(workspace, request, &mut report, &units);
        let mut run = Run::new(self.clone(), request.mode, report, tasks);
        let look_up = |run: &mut Run| {
            run.look_up(|report, tasks| {
                tasks::alternatives(workspace, request, report, &sites, tasks)
            });
        };
        look_up(&mut run);
        if let Some(team) = &request.team {
            run.pull(team, look_up);
        }
        if request.with_diagnostics {
            crate::certify::look_up(self, workspace, &mut run.report);
        }
        run
    }
}

impl Report {
    /// The diagnostics of these files and of their imports, with no module.
    pub fn of_files(workspace: &Workspace, files: &[File]) -> Report {
        Report::of_diagnostics(Files::new(workspace).diagnostics(files))
    }
}

struct Planner<'db> {
    db: &'db Workspace,
    request: &'db Request,
    named: Vec<File>,
    files: Files<'db>,
    ids: FxHashMap<Module<'db>, FxHashMap<Unit<'db>, usize>>,
    /// The theorems of the report, in the order in which they were met.
    theorems: Vec<(Unit<'db>, Theorem)>,
    places: FxHashMap<Unit<'db>, usize>,
}

impl<'db> Planner<'db> {
    fn new(db: &'db Workspace, request: &'db Request) -> Planner<'db> {
        let mut seen = FxHashSet::default();
        let files = request.files.iter().map(|path| db.open(path));
        let named = files.filter(|file| seen.insert(*file)).collect();
        let (ids, theorems, places) = Default::default();
        Planner { db, request, named, files: Files::new(db), ids, theorems, places }
    }

    fn named_modules(&self) -> Vec<Module<'db>> {
        self.named.iter().flat_map(|file| file.modules(self.db)).copied().collect()
    }

    fn add_selected(&mut self) {
        let (db, selection) = (self.db, &self.request.selection);
        let mut units: Vec<Unit> = Vec::new();
        for module in self.named_modules() {
            let range = selection.bytes(&self.files.source(module.file(db)));
            units.extend(module.units_at(db, range).iter().filter(|it| it.kind(db).has_proof()));
        }
        if units.len() > 1 {
            let request = self.request;
            units.par_iter().for_each_with(db.clone(), |db, &unit| _ = request.proof(db, unit));
        }
        for unit in units {
            let mut theorem = self.outline(unit);
            selection.mark(&mut theorem);
            if self.request.is_near_edit {
                leave_unchecked(&mut theorem);
            }
            if theorem.is_selected() {
                self.insert(unit, theorem);
            }
        }
    }

    fn add_cited(&mut self) {
        let (db, dependencies) = (self.db, self.request.dependencies);
        let (mut next, mut seen) = (0, FxHashSet::default());
        while dependencies != Dependencies::Skip && next < self.theorems.len() {
            for &cited in &self.theorems[next].0.proof(db).cites {
                if !seen.insert(cited) || !needs_proof(db, cited) {
                    continue;
                }
                if !self.places.contains_key(&cited) {
                    let theorem = self.outline(cited);
                    self.insert(cited, theorem);
                }
                if dependencies == Dependencies::Select {
                    Selection::All.mark(&mut self.theorems[self.places[&cited]].1);
                }
            }
            next += 1;
        }
    }

    fn insert(&mut self, unit: Unit<'db>, theorem: Theorem) {
        self.places.insert(unit, self.theorems.len());
        self.theorems.push((unit, theorem));
    }

    fn outline(&mut self, unit: Unit<'db>) -> Theorem {
        outline(
            self.db,
            unit,
            self.request.proof(self.db, unit),
            self.id(unit),
            &self.files.source(unit.file(self.db)),
        )
    }

    fn id(&mut self, unit: Unit<'db>) -> String {
        if let Some(name) = unit.name(self.db) {
            return name.to_string();
        }
        let module = unit.module(self.db);
        let numbers = self.ids.entry(module).or_insert_with(|| theorem_ids(self.db, module));
        let keyword = if unit.kind(self.db) == UnitKind::Use { "USE" } else { "THEOREM" };
        format!("{keyword}#{}", numbers[&unit])
    }

    /// Also gives the unit of each theorem.
    fn into_report(mut self) -> (Report, Vec<(TheoremId, Unit<'db>)>) {
        let db = self.db;
        let mut report = Report::of_diagnostics(self.diagnostics());
        let mut modules = FxHashMap::default();
        for module in self.named_modules() {
            modules.insert(module, self.add_module(&mut report, module));
        }
        let mut theorems = std::mem::take(&mut self.theorems);
        theorems.sort_by_key(|(_, theorem)| theorem.span().start.offset);
        let mut units = Vec::new();
        for (unit, theorem) in theorems {
            let place = modules.entry(unit.module(db));
            let module = *place.or_insert_with_key(|it| self.add_module(&mut report, *it));
            let listed = &mut report.modules[module].theorems;
            units.push((TheoremId { module, theorem: listed.len() }, unit));
            listed.push(theorem);
        }
        units.sort_by_key(|(id, _)| *id);
        let ids: FxHashMap<Unit, TheoremId> = units.iter().map(|&(id, unit)| (unit, id)).collect();
        for &(id, unit) in &units {
            let cites = self.request.proof(db, unit).cites.iter();
            report[id].cites = cites.filter_map(|&cited| self.citation(cited, &ids)).collect();
        }
        self.refuse_empty_selection(&mut report);
        (report, units)
    }

    /// With `--deps`, errors in the proofs of imported modules count too.
    fn diagnostics(&mut self) -> Vec<report::Diagnostic> {
        if !self.request.with_diagnostics {
            return Vec::new();
        }
        let selected = self.theorems.iter().filter(|(_, theorem)| theorem.is_selected());
        let imported = selected.map(|(unit, _)| unit.file(self.db));
        let mut seen = FxHashSet::default();
        let files = self.named.iter().copied().chain(imported).filter(|file| seen.insert(*file));
        self.files.diagnostics(&files.collect::<Vec<_>>())
    }

    fn add_module(&mut self, report: &mut Report, module: Module<'db>) -> usize {
        let (db, file) = (self.db, module.file(self.db));
        let source = self.files.source(file);
        report.modules.push(report::Module {
            name: module.name(db).to_string(),
            span: source.span(module.range(db)),
            source,
            is_named: self.named.contains(&file),
            theorems: Vec::new(),
        });
        report.modules.len() - 1
    }

    fn citation(
        &mut self,
        cited: Unit<'db>,
        ids: &FxHashMap<Unit<'db>, TheoremId>,
    ) -> Option<Citation> {
        if let Some(&id) = ids.get(&cited) {
            return Some(Citation::Theorem(id));
        }
        let (db, module) = (self.db, cited.module(self.db).name(self.db).to_string());
        let name = cited.name(db).as_deref().map(str::to_owned);
        if needs_proof(db, cited) {
            Some(Citation::Unexamined(format!("{module}!{}", self.id(cited))))
        } else if cited.module(db).is_built_in(db) {
            Some(Citation::Library { module, name: name? })
        } else {
            let line = self.files.source(cited.file(db)).span(cited.range(db)).start.line;
            Some(Citation::Assumption { module, name, line })
        }
    }

    fn refuse_empty_selection(&mut self, report: &mut Report) {
        let summary = report.summary();
        if let Some(part) = self.request.selection.describe()
            && let Some(path) = self.request.files.first()
            && summary.obligations + summary.omitted == 0
            && !report.has_errors()
        {
            let message = format!("there is no proof {part}");
            report.diagnostics.push(report::Diagnostic::about_file(EMPTY_SELECTION, path, message));
        }
    }
}

/// Declared assumptions and the built-in library are taken on trust, and nothing else.
fn needs_proof<'db>(db: &'db Workspace, unit: Unit<'db>) -> bool {
    unit.kind(db) != UnitKind::Assumption && !unit.module(db).is_built_in(db)
}
