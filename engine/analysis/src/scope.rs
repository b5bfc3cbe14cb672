//! The names that are visible in a module.
//!
//! A scope says which unit a name comes from, and nothing of what it means, so it changes only
//! when units are added, removed, renamed or moved.

use std::ops::Range;

use rustc_hash::FxHashMap;
use tlapm_logic::Name;

use crate::imports::resolve_module;
use crate::{Db, Module, Unit, UnitKind};

/// Positions count the units of a module from 1. What `EXTENDS` brings has position 0.
#[derive(Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Scope<'db> {
    pub(crate) entries: FxHashMap<Name, Entry<'db>>,
    positions: FxHashMap<Unit<'db>, u32>,
    /// The constants and variables, which an instance must replace.
    pub(crate) parameters: Vec<Name>,
    /// The assumptions and theorems, named or not, with their positions.
    pub(crate) facts: Vec<(u32, Unit<'db>)>,
    /// The `USE` and `HIDE` units. They do not reach the modules that extend this one.
    pub(crate) uses: Vec<(u32, Unit<'db>)>,
    /// Each runs from a `RECURSIVE` to where all that is declared has been defined.
    pub(crate) recursive_sections: Vec<Range<u32>>,
    /// Whether an import failed, so that any name may be missing for that reason.
    pub(crate) is_incomplete: bool,
    pub(crate) faults: Vec<ScopeFault<'db>>,
}

#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Entry<'db> {
    pub(crate) binding: Binding<'db>,
    pub(crate) position: u32,
    pub(crate) is_local: bool,
    /// Whether the user may give the name another meaning: see [`yields`].
    pub(crate) yields: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Binding<'db> {
    pub(crate) unit: Unit<'db>,
    /// Which of the unit's names it is.
    pub(crate) index: usize,
    /// The unnamed `INSTANCE` units that it came through, the outermost first.
    pub(crate) through: Vec<Unit<'db>>,
}

#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) enum ScopeFault<'db> {
    /// A unit introduces a name that is taken.
    Redefined {
        unit: Unit<'db>,
        name: Name,
        first: Unit<'db>,
    },
    /// Two meanings arrive for one name. `unit` is the `INSTANCE`, or `None` for `EXTENDS`.
    Clash {
        unit: Option<Unit<'db>>,
        module: Name,
        name: Name,
        first: Binding<'db>,
        second: Binding<'db>,
    },
    NeverDefined {
        unit: Unit<'db>,
        name: Name,
    },
    OtherArity {
        unit: Unit<'db>,
        name: Name,
        declared: usize,
    },
    InsideRecursiveSection {
        unit: Unit<'db>,
        name: Name,
    },
}

impl<'db> Module<'db> {
    pub(crate) fn scope(self, db: &'db dyn Db) -> &'db Scope<'db> {
        module_scope(db, self)
    }
}

impl<'db> Scope<'db> {
    pub(crate) fn position(&self, unit: Unit<'db>) -> u32 {
        self.positions.get(&unit).copied().unwrap_or_default()
    }

    /// The names that an instance of the module brings, in a fixed order.
    pub(crate) fn definitions(&self, db: &'db dyn Db) -> Vec<(&Name, &Entry<'db>)> {
        let mut entries = self.exports();
        entries.retain(|(_, entry)| !entry.binding.is_parameter(db));
        entries
    }

    fn exports(&self) -> Vec<(&Name, &Entry<'db>)> {
        let mut entries: Vec<_> =
            self.entries.iter().filter(|(_, entry)| !entry.is_local).collect();
        entries.sort_unstable_by_key(|&(name, _)| name);
        entries
    }
}

impl<'db> Binding<'db> {
    /// Whether it is a constant or a variable. The built-in modules declare the primitive
    /// operators as constants, but those count as defined.
    pub(crate) fn is_parameter(&self, db: &'db dyn Db) -> bool {
        match self.unit.kind(db) {
            UnitKind::Constants => !self.unit.module(db).is_built_in(db),
            kind => kind == UnitKind::Variables,
        }
    }

    pub(crate) fn arity(&self, db: &'db dyn Db) -> usize {
        self.unit.header(db).names[self.index].1
    }
}

/// The standard `Bags` and the one that proofs expect export different names. Ours exports both
/// sets, and a name that only one of them has gives way to any other meaning.
fn yields<'db>(db: &'db dyn Db, module: Module<'db>, name: &str, entry: &Entry<'db>) -> bool {
    let is_bags = **module.name(db) == *"Bags" && module.is_built_in(db);
    entry.yields || (is_bags && (entry.position == 0 || name == "CopiesIn"))
}

#[salsa::tracked]
fn module_scope<'db>(db: &'db dyn Db, module: Module<'db>) -> Scope<'db> {
    let mut builder = Builder { db, module, scope: Scope::default(), undefined: Vec::new() };
    for name in module.extends(db) {
        builder.extend(name);
    }
    for (position, &unit) in (1..).zip(module.units(db)) {
        builder.add(unit, position);
    }
    let Builder { mut scope, undefined, .. } = builder;
    let never = |(name, binding): (Name, Binding<'db>)| ScopeFault::NeverDefined {
        unit: binding.unit,
        name,
    };
    scope.faults.extend(undefined.into_iter().map(never));
    scope
}

struct Builder<'db> {
    db: &'db dyn Db,
    module: Module<'db>,
    scope: Scope<'db>,
    /// Declared `RECURSIVE`, and not yet defined.
    undefined: Vec<(Name, Binding<'db>)>,
}

impl<'db> Builder<'db> {
    fn imported(&mut self, before: Option<Unit<'db>>, name: &str) -> Option<Module<'db>> {
        let module = resolve_module(self.db, self.module, before, name).ok();
        self.scope.is_incomplete |= module.is_none_or(|module| module.scope(self.db).is_incomplete);
        module
    }

    fn extend(&mut self, name: &Name) {
        let Some(module) = self.imported(None, name) else { return };
        let other = module.scope(self.db);
        for (exported, entry) in other.exports() {
            let yields = yields(self.db, module, exported, entry);
            self.import(None, name, exported, Entry { position: 0, yields, ..entry.clone() });
        }
        for parameter in &other.parameters {
            if !self.scope.parameters.contains(parameter) {
                self.scope.parameters.push(parameter.clone());
            }
        }
        let known: rustc_hash::FxHashSet<Unit> =
            self.scope.facts.iter().map(|fact| fact.1).collect();
        let new = other.facts.iter().filter(|(_, unit)| !known.contains(unit));
        self.scope.facts.extend(new.map(|&(_, unit)| (0, unit)));
    }

    fn instantiate(&mut self, unit: Unit<'db>, position: u32) {
        let header = unit.header(self.db);
        let Some(name) = header.instances.first() else { return };
        let Some(module) = self.imported(Some(unit), name) else { return };
        let other = module.scope(self.db);
        for (exported, entry) in other.definitions(self.db) {
            let mut binding = entry.binding.clone();
            let origin = binding.through.first().unwrap_or(&binding.unit).module(self.db);
            if !is_self_contained(self.db, origin) {
                binding.through.insert(0, unit);
            }
            let yields = yields(self.db, module, exported, entry);
            let entry = Entry { binding, position, is_local: header.is_local, yields };
            self.import(Some(unit), name, exported, entry);
        }
    }

    fn import(&mut self, unit: Option<Unit<'db>>, module: &Name, name: &Name, entry: Entry<'db>) {
        match self.scope.entries.get_mut(name) {
            Some(first) if first.binding == entry.binding => {
                first.is_local &= entry.is_local;
                first.yields &= entry.yields;
            }
            Some(_) if entry.yields => {}
            Some(first) if !first.yields => self.scope.faults.push(ScopeFault::Clash {
                unit,
                module: module.clone(),
                name: name.clone(),
                first: first.binding.clone(),
                second: entry.binding,
            }),
            _ => drop(self.scope.entries.insert(name.clone(), entry)),
        }
    }

    fn add(&mut self, unit: Unit<'db>, position: u32) {
        let (kind, header) = (unit.kind(self.db), unit.header(self.db));
        self.scope.positions.insert(unit, position);
        match (kind, self.undefined.first()) {
            (UnitKind::Recursive, None) => self.scope.recursive_sections.push(position..position),
            (UnitKind::Recursive | UnitKind::Definition | UnitKind::Instance, _) | (_, None) => {}
            (UnitKind::Assumption, _) => {}
            (_, Some((name, _))) => self
                .scope
                .faults
                .push(ScopeFault::InsideRecursiveSection { unit, name: name.clone() }),
        }
        if (kind == UnitKind::Recursive || !self.undefined.is_empty())
            && let Some(section) = self.scope.recursive_sections.last_mut()
        {
            section.end = position + 1;
        }
        match kind {
            UnitKind::Assumption | UnitKind::Theorem => self.scope.facts.push((position, unit)),
            UnitKind::Use => self.scope.uses.push((position, unit)),
            UnitKind::Instance if header.names.is_empty() => self.instantiate(unit, position),
            _ => {}
        }
        for (index, (name, arity)) in header.names.iter().enumerate() {
            let binding = Binding { unit, index, through: Vec::new() };
            let entry = Entry { binding, position, is_local: header.is_local, yields: false };
            if kind != UnitKind::Definition || !self.complete_recursive(name, *arity, &entry) {
                self.declare(name, entry);
            }
        }
    }

    /// Whether the definition is that of an operator declared `RECURSIVE`.
    fn complete_recursive(&mut self, name: &Name, arity: usize, definition: &Entry<'db>) -> bool {
        let Some(at) = self.undefined.iter().position(|(declared, _)| declared == name) else {
            return false;
        };
        let declared = self.undefined.remove(at).1.arity(self.db);
        if declared != arity {
            let unit = definition.binding.unit;
            self.scope.faults.push(ScopeFault::OtherArity { unit, name: name.clone(), declared });
        }
        if let Some(entry) = self.scope.entries.get_mut(name) {
            entry.is_local = definition.is_local;
        }
        true
    }

    fn declare(&mut self, name: &Name, entry: Entry<'db>) {
        let unit = entry.binding.unit;
        if let Some(first) = self.scope.entries.get(name).filter(|first| !first.yields) {
            let first = first.binding.unit;
            self.scope.faults.push(ScopeFault::Redefined { unit, name: name.clone(), first });
            return;
        }
        if entry.binding.is_parameter(self.db) {
            self.scope.parameters.push(name.clone());
        } else if unit.kind(self.db) == UnitKind::Recursive {
            self.undefined.push((name.clone(), entry.binding.clone()));
        }
        self.scope.entries.insert(name.clone(), entry);
    }
}

/// Whether no substitution and no assumption can bear on what the module defines, so that its
/// definitions are the same through every instance.
#[salsa::tracked(returns(copy))]
fn is_self_contained<'db>(db: &'db dyn Db, module: Module<'db>) -> bool {
    let scope = module.scope(db);
    let assumes = scope.facts.iter().any(|(_, fact)| fact.kind(db) == UnitKind::Assumption);
    scope.parameters.is_empty() && !assumes && module.unit(db).is_none()
}
