//! Where the modules and units of a file are, and their subtrees with the proofs in them.
//!
//! This changes with every edit, so it is all that an edit of a proof computes for the whole file.

use rowan::{GreenNode, GreenNodeData, NodeOrToken};
use tlapm_syntax::{Subtree, SyntaxNode, TextRange, TextSize};

use crate::{Db, File, Module, Unit, UnitKind};

/// A module, with one entry for each of [`Module::units`]: the file has the same skeleton.
struct Layout {
    range: TextRange,
    units: Vec<(TextRange, GreenNode)>,
}

/// One for each of [`File::modules`].
#[salsa::tracked(returns(deref), no_eq)]
fn file_layout(db: &dyn Db, file: File) -> Vec<Layout> {
    let mut modules = Vec::new();
    if let Some(node) = file.source(db).and_then(|source| source.parse().module()) {
        add_module(node.green(), node.text_range().start(), &mut modules);
    }
    modules
}

fn add_module(node: &GreenNodeData, start: TextSize, modules: &mut Vec<Layout>) {
    let (ordinal, mut end) = (modules.len(), start);
    let units = Vec::with_capacity(node.children().len() / 2);
    modules.push(Layout { range: TextRange::at(start, node.text_len()), units });
    for child in node.children() {
        let range = TextRange::at(end, child.text_len());
        end = range.end();
        let NodeOrToken::Node(child) = child else { continue };
        let Some(kind) = UnitKind::of(child.kind().into()) else { continue };
        modules[ordinal].units.push((range, child.to_owned()));
        if kind == UnitKind::Module {
            add_module(child, range.start(), modules);
        }
    }
}

/// Stops an edit elsewhere in the file from reaching the queries on this unit.
#[salsa::tracked]
fn unit_subtree<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Subtree {
    Subtree(unit.placed(db).1.clone())
}

impl<'db> Module<'db> {
    fn layout(self, db: &'db dyn Db) -> &'db Layout {
        &file_layout(db, self.file(db))[self.ordinal(db) as usize]
    }

    pub fn range(self, db: &'db dyn Db) -> TextRange {
        self.layout(db).range
    }

    /// The units that overlap or touch a range of the file.
    pub fn units_at(self, db: &'db dyn Db, range: TextRange) -> &'db [Unit<'db>] {
        let placed = &self.layout(db).units;
        let first = placed.partition_point(|(unit, _)| unit.end() < range.start());
        let past = placed.partition_point(|(unit, _)| unit.start() <= range.end());
        &self.units(db)[first..past]
    }
}

impl<'db> Unit<'db> {
    fn placed(self, db: &'db dyn Db) -> &'db (TextRange, GreenNode) {
        let module = &file_layout(db, self.file(db))[self.module_ordinal(db) as usize];
        &module.units[self.rank(db) as usize]
    }

    pub fn range(self, db: &'db dyn Db) -> TextRange {
        self.placed(db).0
    }

    /// The range in the file of one that counts from the start of the unit.
    pub fn locate(self, db: &'db dyn Db, range: TextRange) -> TextRange {
        range + self.range(db).start()
    }

    /// The unit's subtree. Its ranges count from the start of the unit.
    pub fn syntax(self, db: &'db dyn Db) -> SyntaxNode {
        match self.kind(db) {
            UnitKind::Theorem | UnitKind::Module => {
                SyntaxNode::new_root(unit_subtree(db, self).0.clone())
            }
            _ => self.statement_syntax(db),
        }
    }
}
