//! What the units of a module mean.
//!
//! Lowering a unit gives its meaning together with located problems. Two thin queries split
//! that up: those that only mention a definition depend on its symbol, and only those that
//! expand it depend on its body.

use std::sync::Arc;

use tlapm_logic::{
    Definitions, Expander, Head, Instance, Level, Name, Origin, Refusal, Signature, Symbol, Term,
};
use tlapm_syntax::Problem;

use crate::lower::Lowerer;
use crate::scope::Binding;
use crate::{Db, Module, Unit, UnitKind};

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) enum Entity<'db> {
    /// A built-in operator of this arity.
    Primitive(Head, usize),
    /// `keys` is the number of arguments of a function defined as `f[x \in S, ...] == e`.
    Operator {
        symbol: Symbol,
        keys: Option<usize>,
    },
    /// A named theorem or assumption. The symbol's body is the statement.
    Fact {
        symbol: Symbol,
        unit: Unit<'db>,
    },
    Instance(ModuleInstance<'db>),
    /// Its unit has an error, which has been reported.
    Broken,
}

#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct ModuleInstance<'db> {
    pub(crate) module: Module<'db>,
    /// `I!`, or empty for an unnamed instance.
    pub(crate) prefix: Name,
    pub(crate) instance: Arc<Instance>,
}

/// A term that also compares the names of its bound variables, so that a renaming reaches what
/// is printed.
#[derive(Clone, Debug, Eq)]
pub(crate) struct Spelled(pub(crate) Term);

impl PartialEq for Spelled {
    fn eq(&self, other: &Spelled) -> bool {
        self.0.spelling() == other.0.spelling() && self.0 == other.0
    }
}

#[derive(Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Lowered<'db> {
    /// One for each name of the unit's header; one for an unnamed instance.
    pub(crate) entities: Vec<Entity<'db>>,
    /// The operator of a definition, or the statement of a fact.
    pub(crate) body: Option<Spelled>,
    pub(crate) problems: Vec<Problem>,
}

#[salsa::tracked]
pub(crate) fn lower_unit<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Lowered<'db> {
    let mut lowered = Lowerer::new(db, unit).unit();
    if let Some(twin) = built_in_twin(db, unit, &lowered) {
        lowered.entities = vec![twin];
    }
    lowered
}

/// A copy of a built-in module often comes with a library or a project. Its definitions and
/// theorems are the built-in ones wherever they say the same, so the two can be used together.
fn built_in_twin<'db>(db: &'db dyn Db, unit: Unit<'db>, own: &Lowered<'db>) -> Option<Entity<'db>> {
    let module = unit.module(db);
    let file = db.workspace().built_in(module.name(db)).filter(|_| !module.is_built_in(db))?;
    let twin = &file.modules(db).first()?.scope(db).entries.get(unit.name(db).as_ref()?)?.binding;
    let plain = |term: &Term| Expander::new(&Bodies(db), &|_| false).expand(term).ok();
    let same = twin.unit.kind(db) == unit.kind(db)
        && plain(twin.unit.body(db)?)? == plain(&own.body.as_ref()?.0)?;
    (same && twin.through.is_empty()).then(|| twin.entity(db).clone())
}

#[salsa::tracked(returns(deref))]
fn entities<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Vec<Entity<'db>> {
    lower_unit(db, unit).entities.clone()
}

#[salsa::tracked]
fn unit_body<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Option<Spelled> {
    lower_unit(db, unit).body.clone()
}

impl<'db> Unit<'db> {
    /// The statement of a theorem or assumption, or the operator of a definition, as the source
    /// has it. `None` if it has an error.
    pub fn body(self, db: &'db dyn Db) -> Option<&'db Term> {
        unit_body(db, self).as_ref().map(|body| &body.0)
    }

    pub(crate) fn entity(self, db: &'db dyn Db, index: usize) -> &'db Entity<'db> {
        entities(db, self).get(index).unwrap_or(&Entity::Broken)
    }
}

impl<'db> Binding<'db> {
    /// What the name means in its own module, before any instance is applied.
    pub(crate) fn entity(&self, db: &'db dyn Db) -> &'db Entity<'db> {
        self.unit.entity(db, self.index)
    }
}

/// The bodies of the definitions of a workspace.
#[derive(Clone, Copy)]
pub struct Bodies<'db>(pub &'db dyn Db);

impl Definitions for Bodies<'_> {
    fn module_body(&self, symbol: &Symbol) -> Result<Option<Term>, Refusal> {
        let body = definition_body(self.0, DefinitionId::new(self.0, symbol));
        body.clone().map(|body| body.map(|body| body.0))
    }
}

#[salsa::interned]
struct DefinitionId<'db> {
    symbol: Symbol,
}

#[salsa::tracked]
fn definition_body<'db>(
    db: &'db dyn Db,
    id: DefinitionId<'db>,
) -> Result<Option<Spelled>, Refusal> {
    let symbol = id.symbol(db);
    let body = match symbol.origin() {
        Origin::Instantiated(instantiation) => instantiation.body(&Bodies(db), symbol.name())?,
        Origin::Defined(scope) => {
            let module = Module::from_scope_id(db, *scope);
            let entry = module.and_then(|module| module.scope(db).entries.get(symbol.name()));
            entry.and_then(|entry| entry.binding.unit.body(db)).cloned()
        }
        _ => None,
    };
    Ok(body.map(Spelled))
}

/// Whether the module has no variable and defines nothing above constant level. Only then may
/// an instance replace its constants by expressions of any level.
#[salsa::tracked(returns(copy))]
pub(crate) fn is_constant_module<'db>(db: &'db dyn Db, module: Module<'db>) -> bool {
    let is_constant = |entity: &Entity<'db>| match entity {
        Entity::Operator { symbol, .. } | Entity::Fact { symbol, .. } => {
            symbol.level() == Level::Constant
        }
        Entity::Instance(inner) => {
            let replacements = inner.instance.substitution.iter().map(|(_, term)| term);
            Signature::reached_by(replacements).level == Level::Constant
                && is_constant_module(db, inner.module)
        }
        Entity::Primitive(..) | Entity::Broken => true,
    };
    let scope = module.scope(db);
    let mut theorems = scope.facts.iter().filter(|(_, unit)| unit.kind(db) == UnitKind::Theorem);
    scope.entries.values().all(|entry| {
        is_constant(entry.binding.entity(db))
            && entry.binding.through.iter().all(|unit| is_constant(unit.entity(db, 0)))
    }) && theorems.all(|(_, unit)| unit.body(db).is_none_or(|it| it.level() == Level::Constant))
}
