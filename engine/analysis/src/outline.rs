//! The modules of a file and their units.
//!
//! A unit is identified by its kind and name, and holds its statement without a position. Editing
//! or moving one unit therefore changes no input of the queries on another. All this comes from
//! the file's [`skeleton`]; positions and proofs are in its [layout](crate::layout).

use tlapm_logic::{Name, ScopeId};
use tlapm_syntax::{Subtree, SyntaxKind, SyntaxNode, ast};

use crate::{Db, File, Place, skeleton};

#[salsa::tracked(debug)]
pub struct Module<'db> {
    #[returns(copy)]
    pub file: File,
    /// Its place among the modules of the file, in the order of their headers.
    #[returns(copy)]
    pub(crate) ordinal: u32,
    pub name: Name,
    #[tracked]
    pub(crate) extends: Vec<Name>,
    #[tracked]
    #[returns(deref)]
    pub units: Vec<Unit<'db>>,
    /// The unit of the enclosing module that this one is.
    #[tracked]
    #[returns(copy)]
    pub(crate) unit: Option<Unit<'db>>,
}

/// A declaration, definition, theorem or other part of a module.
#[salsa::tracked(debug)]
pub struct Unit<'db> {
    #[returns(copy)]
    pub file: File,
    #[returns(copy)]
    pub(crate) module_ordinal: u32,
    #[returns(copy)]
    pub kind: UnitKind,
    /// Of a definition, a submodule, or a named theorem or assumption.
    pub name: Option<Name>,
    #[tracked]
    statement: Subtree,
    /// A field and not a query: checking a query of each unit after each edit takes longer.
    #[tracked]
    pub(crate) header: Header,
    /// The text of the `(*{ ... }*)` comment after a definition.
    #[tracked]
    pub(crate) pragma_comment: Option<String>,
    /// Its place among the units of its module.
    #[tracked]
    #[returns(copy)]
    pub(crate) rank: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UnitKind {
    Constants,
    Variables,
    Recursive,
    Definition,
    /// Named or not.
    Instance,
    Assumption,
    Theorem,
    /// `USE` or `HIDE`.
    Use,
    Module,
}

impl UnitKind {
    /// Whether it is a theorem, or a `USE` or `HIDE`, whose facts may need proof too.
    pub fn has_proof(self) -> bool {
        matches!(self, UnitKind::Theorem | UnitKind::Use)
    }

    pub(crate) fn of(kind: SyntaxKind) -> Option<UnitKind> {
        Some(match kind {
            SyntaxKind::CONSTANTS => UnitKind::Constants,
            SyntaxKind::VARIABLES => UnitKind::Variables,
            SyntaxKind::RECURSIVE => UnitKind::Recursive,
            SyntaxKind::OPERATOR_DEF | SyntaxKind::FUNCTION_DEF => UnitKind::Definition,
            SyntaxKind::INSTANCE | SyntaxKind::INSTANCE_DEF => UnitKind::Instance,
            SyntaxKind::ASSUMPTION => UnitKind::Assumption,
            SyntaxKind::THEOREM => UnitKind::Theorem,
            SyntaxKind::USE | SyntaxKind::HIDE => UnitKind::Use,
            SyntaxKind::MODULE => UnitKind::Module,
            _ => return None,
        })
    }
}

impl File {
    /// The file's module, then its submodules.
    pub fn modules(self, db: &dyn Db) -> &[Module<'_>] {
        file_modules(db, self)
    }
}

#[salsa::tracked(returns(deref))]
fn file_modules<'db>(db: &'db dyn Db, file: File) -> Vec<Module<'db>> {
    let mut modules = Vec::new();
    if let Some(source) = file.skeleton(db)
        && let Some(node) = source.parse().module()
    {
        add_module(db, file, source.text(), &node, None, &mut modules);
    }
    modules.into_iter().flatten().collect()
}

fn add_module<'db>(
    db: &'db dyn Db,
    file: File,
    text: &str,
    node: &SyntaxNode,
    own_unit: Option<Unit<'db>>,
    modules: &mut Vec<Option<Module<'db>>>,
) {
    let ordinal = modules.len() as u32;
    modules.push(None);
    let mut units = Vec::new();
    for child in node.children() {
        let Some(kind) = UnitKind::of(child.kind()) else { continue };
        let name = name_of(&child).filter(|_| child.kind() != SyntaxKind::INSTANCE);
        let pragma = (kind == UnitKind::Definition).then(|| ast::pragma_after(&child)).flatten();
        let (statement, rank) = (skeleton::statement(child.green()), units.len() as u32);
        let header = Header::of(&child, name.as_ref(), &text[child.text_range()]);
        let unit = Unit::new(db, file, ordinal, kind, name, statement, header, pragma, rank);
        units.push(unit);
        if kind == UnitKind::Module {
            add_module(db, file, text, &child, Some(unit), modules);
        }
    }
    let extends = extended_names(node).map(|name| ast::name(&name).into()).collect();
    let name = name_of(node).unwrap_or_default();
    let module = Module::new(db, file, ordinal, name, extends, units, own_unit);
    modules[ordinal as usize] = Some(module);
}

pub(crate) fn name_of(node: &SyntaxNode) -> Option<Name> {
    ast::name_within(node).map(Name::from)
}

pub(crate) fn extended_names(module: &SyntaxNode) -> impl Iterator<Item = SyntaxNode> + use<> {
    let extends = module.children().take(3).find(|child| child.kind() == SyntaxKind::EXTENDS);
    extends.into_iter().flat_map(|extends| ast::children(&extends, SyntaxKind::NAME))
}

impl<'db> Module<'db> {
    /// The units that [have a proof](UnitKind::has_proof).
    pub fn proof_units(self, db: &'db dyn Db) -> impl Iterator<Item = Unit<'db>> {
        self.units(db).iter().copied().filter(move |unit| unit.kind(db).has_proof())
    }

    pub fn is_built_in(self, db: &dyn Db) -> bool {
        self.file(db).place(db) == Place::BuiltIn
    }

    pub(crate) fn scope_id(self, db: &dyn Db) -> ScopeId {
        ScopeId(u64::from(self.file(db).index(db)) << 32 | u64::from(self.ordinal(db)))
    }

    pub(crate) fn from_scope_id(db: &'db dyn Db, id: ScopeId) -> Option<Module<'db>> {
        let file = db.workspace().file_at((id.0 >> 32) as u32)?;
        file.modules(db).get(id.0 as u32 as usize).copied()
    }
}

impl<'db> Unit<'db> {
    pub fn module(self, db: &'db dyn Db) -> Module<'db> {
        self.file(db).modules(db)[self.module_ordinal(db) as usize]
    }

    /// [`Unit::syntax`] without a theorem's proof or a submodule's contents.
    pub(crate) fn statement_syntax(self, db: &dyn Db) -> SyntaxNode {
        SyntaxNode::new_root(self.statement(db).0.clone())
    }
}

/// What a unit contributes to the scope of its module, as its syntax alone shows.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Header {
    /// The names that it introduces, with their arities.
    pub(crate) names: Vec<(Name, usize)>,
    pub(crate) is_local: bool,
    /// The modules that it instantiates, at any depth; its own first.
    pub(crate) instances: Vec<Name>,
}

impl Header {
    fn of(unit: &SyntaxNode, name: Option<&Name>, text: &str) -> Header {
        if unit.kind() == SyntaxKind::MODULE {
            return Header::default();
        }
        let is_declaration = |kind| kind == SyntaxKind::OP_DECL.into();
        let names = match name {
            Some(name) => {
                let parameters = unit.green().children().filter(|it| is_declaration(it.kind()));
                vec![(name.clone(), parameters.count())]
            }
            None => ast::children(unit, SyntaxKind::OP_DECL)
                .filter_map(|it| Some((name_of(&it)?, ast::arity(&it))))
                .collect(),
        };
        let instances =
            if text.contains("INSTANCE") { skeleton::instances(unit.green()) } else { Vec::new() };
        Header { names, is_local: ast::has_token(unit, SyntaxKind::LOCAL_KW), instances }
    }
}
