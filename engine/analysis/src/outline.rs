//! The modules of a file and their units.
//!
//! A unit is identified by its kind and name, and holds its subtree without a position. Editing
//! or moving one unit therefore changes no input of the queries on another.

use tlapm_logic::{Name, ScopeId};
use tlapm_syntax::{Subtree, SyntaxKind, SyntaxNode, TextRange, ast};

use crate::{Db, File, Place};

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
    #[tracked]
    #[returns(copy)]
    pub range: TextRange,
}

/// A declaration, definition, theorem or other part of a module.
#[salsa::tracked(debug)]
pub struct Unit<'db> {
    #[returns(copy)]
    pub file: File,
    #[returns(copy)]
    module_ordinal: u32,
    #[returns(copy)]
    pub kind: UnitKind,
    /// Of a definition, a submodule, or a named theorem or assumption.
    pub name: Option<Name>,
    #[tracked]
    green: Subtree,
    /// A field and not a query: checking a query of each unit after each edit takes longer.
    #[tracked]
    pub(crate) header: Header,
    /// The text of the `(*{ ... }*)` comment after a definition.
    #[tracked]
    pub(crate) pragma_comment: Option<String>,
    #[tracked]
    #[returns(copy)]
    pub range: TextRange,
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
    fn of(kind: SyntaxKind) -> Option<UnitKind> {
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
    if let Some(node) = file.source(db).and_then(|source| source.parse().module()) {
        add_module(db, file, &node, None, &mut modules);
    }
    modules.into_iter().flatten().collect()
}

fn add_module<'db>(
    db: &'db dyn Db,
    file: File,
    node: &SyntaxNode,
    own_unit: Option<Unit<'db>>,
    modules: &mut Vec<Option<Module<'db>>>,
) {
    let ordinal = modules.len() as u32;
    modules.push(None);
    let (mut units, text) = (Vec::new(), file.source(db).map_or("", |source| source.text()));
    for child in node.children() {
        let Some(kind) = UnitKind::of(child.kind()) else { continue };
        let name = name_of(&child).filter(|_| child.kind() != SyntaxKind::INSTANCE);
        let pragma = (kind == UnitKind::Definition).then(|| ast::pragma_after(&child)).flatten();
        let green = Subtree(child.green().to_owned());
        let range = child.text_range();
        let header = Header::of(&child, name.as_ref(), &text[range]);
        let unit = Unit::new(db, file, ordinal, kind, name, green, header, pragma, range);
        units.push(unit);
        if kind == UnitKind::Module {
            add_module(db, file, &child, Some(unit), modules);
        }
    }
    let extends = extended_names(node).map(|name| ast::name(&name).into()).collect();
    let name = name_of(node).unwrap_or_default();
    let module = Module::new(db, file, ordinal, name, extends, units, own_unit, node.text_range());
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
    /// Its theorems, and its `USE` and `HIDE` units, whose facts may need proof too.
    pub fn proof_units(self, db: &'db dyn Db) -> impl Iterator<Item = Unit<'db>> {
        let has_proof =
            move |unit: &Unit| matches!(unit.kind(db), UnitKind::Theorem | UnitKind::Use);
        self.units(db).iter().copied().filter(has_proof)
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

    /// The unit's subtree. Its ranges count from the start of the unit.
    pub fn syntax(self, db: &dyn Db) -> SyntaxNode {
        SyntaxNode::new_root(self.green(db).0.clone())
    }

    /// The range in the file of one that counts from the start of the unit.
    pub fn locate(self, db: &dyn Db, range: TextRange) -> TextRange {
        range + self.range(db).start()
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
        let mut instances = Vec::new();
        if text.contains("INSTANCE") {
            collect_instances(unit.green(), &mut instances);
        }
        Header { names, is_local: ast::has_token(unit, SyntaxKind::LOCAL_KW), instances }
    }
}

/// Reads the green tree, which is much quicker over a long proof.
fn collect_instances(node: &rowan::GreenNodeData, modules: &mut Vec<Name>) {
    if node.kind() == SyntaxKind::INSTANCE.into() {
        modules.extend(name_of(&SyntaxNode::new_root(node.to_owned())));
    }
    let children = node.children().filter_map(|child| child.into_node());
    children.for_each(|child| collect_instances(child, modules));
}
