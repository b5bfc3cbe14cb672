//! Finds where a name is introduced.

use tlapm_analysis::{File, Target, Unit, UnitKind, Workspace};
use tlapm_syntax::SyntaxKind::*;
use tlapm_syntax::{SyntaxNode, SyntaxToken, TextRange, ast};

use super::labels;

/// A `NAME` node, or a `STEP`, and the file that it is in.
pub(super) struct Definition {
    pub(super) file: File,
    pub(super) node: SyntaxNode,
}

pub(super) fn find(db: &Workspace, file: File, token: &SyntaxToken) -> Option<Definition> {
    let parent = token.parent()?;
    match (token.kind(), parent.kind()) {
        (STEP_NAME, _) => Some(Definition { file, node: labels::step_named(token)? }),
        (IDENT | OPERATOR, NAME) => match parent.parent()?.kind() {
            EXTENDS | INSTANCE | MODULE_REF => module(db, file, ast::name(&parent)),
            SUBSTITUTION | FIELD | FIELD_ACCESS | UPDATE => None,
            _ => Some(Definition { file, node: parent }),
        },
        (IDENT | OPERATOR, _) => used_name(db, file, token.text_range()),
        _ => None,
    }
}

fn module(db: &Workspace, importer: File, name: &str) -> Option<Definition> {
    let imported = importer.imports(db).iter().flat_map(|import| import.file.modules(db));
    let module = importer.modules(db).iter().chain(imported).find(|it| **it.name(db) == *name)?;
    name_in(db, module.file(db), module.range(db), Some(name))
}

fn used_name(db: &Workspace, file: File, token: TextRange) -> Option<Definition> {
    let holds_token =
        |unit: &&Unit| unit.kind(db) != UnitKind::Module && unit.range(db).contains_range(token);
    let unit = *file.modules(db).iter().flat_map(|module| module.units(db)).find(holds_token)?;
    let mut references = unit.references(db).into_iter();
    match references.find(|reference| unit.locate(db, reference.range) == token)?.target {
        Target::Unit(home, name) => name_in(db, home.file(db), home.range(db), Some(&name)),
        Target::Local(range) => name_in(db, file, unit.locate(db, range), None),
    }
}

/// The first `NAME` in a range, with this spelling if there is one.
fn name_in(db: &Workspace, file: File, range: TextRange, name: Option<&str>) -> Option<Definition> {
    let covering = file.source(db)?.parse().syntax().covering_element(range);
    let owner = covering.ancestors().next()?;
    let names = || owner.descendants().filter(|node| node.kind() == NAME);
    let node = names().find(|node| Some(ast::name(node)) == name).or_else(|| names().next())?;
    Some(Definition { file, node })
}
