//! The units of a module, apart from proofs.

use tlapm_logic::{Level, Name, Origin, Signature, Symbol, Term};
use tlapm_syntax::SyntaxKind::*;
use tlapm_syntax::{SyntaxNode, ast};

use super::Lowerer;
use super::definition::{defined_symbol, local_symbol};
use super::names::primitive;
use crate::UnitKind;
use crate::meaning::{Entity, Lowered, Spelled};

impl<'db> Lowerer<'db> {
    pub(crate) fn unit(mut self) -> Lowered<'db> {
        let (entities, body) = self.attempt(Self::meaning).flatten().unwrap_or_default();
        Lowered { entities, body: body.map(Spelled), problems: self.problems }
    }

    /// What the unit's names mean, and its body.
    pub(crate) fn meaning(&mut self) -> Option<(Vec<Entity<'db>>, Option<Term>)> {
        let (kind, node) = (self.unit.kind(self.db), self.unit.statement_syntax(self.db));
        if matches!(kind, UnitKind::Module | UnitKind::Use) || has_damaged_statement(&node) {
            return None;
        }
        self.check_names(&node);
        Some(match kind {
            UnitKind::Constants | UnitKind::Variables => {
                (ast::children(&node, OP_DECL).map(|it| self.declared(&it, kind)).collect(), None)
            }
            UnitKind::Recursive => (self.recursive_unit()?, None),
            UnitKind::Instance if node.kind() == INSTANCE => {
                (vec![Entity::Instance(self.instance(&node, Name::default())?)], None)
            }
            UnitKind::Instance => (vec![Entity::Instance(self.instance_definition(&node)?)], None),
            UnitKind::Definition => self.definition_unit(&node)?,
            _ => self.fact_unit(&node)?,
        })
    }

    /// The scope finds the clashes within a module. These are the ones with the core operators
    /// and with the modules around it.
    fn check_names(&mut self, node: &SyntaxNode) {
        let declarations = ast::children(node, OP_DECL).filter(|_| !node.kind().is_definition());
        let holders = declarations.chain((node.kind() != INSTANCE).then(|| node.clone()));
        let own = self.scopes.remove(0);
        for name in holders.filter_map(|holder| ast::child(&holder, NAME)) {
            self.check_unused(ast::name(&name), &name);
        }
        self.scopes.insert(0, own);
    }

    fn declared(&mut self, declaration: &SyntaxNode, kind: UnitKind) -> Entity<'db> {
        let name = crate::outline::name_of(declaration).unwrap_or_default();
        let (arity, scope) = (self.arity(declaration).into(), self.module.scope_id(self.db));
        let (origin, level) = match (kind, primitive(&name)) {
            (UnitKind::Variables, _) => (Origin::Variable(scope), Level::State),
            (_, Some((head, _))) if self.module.is_built_in(self.db) => {
                return Entity::Primitive(head, arity);
            }
            _ => (Origin::Declared(scope), Level::Constant),
        };
        let symbol = Symbol::new(name, origin, Signature::declared(arity, level));
        Entity::Operator { symbol, keys: None }
    }

    fn definition_unit(&mut self, node: &SyntaxNode) -> Option<(Vec<Entity<'db>>, Option<Term>)> {
        let (db, name) = (self.db, ast::child(node, NAME)?);
        let operator = self.definition(node);
        let earlier = self.module_entry(ast::name(&name));
        if earlier.is_some_and(|entry| entry.binding.unit.kind(db) == UnitKind::Recursive) {
            self.check_recursive(&name, &operator);
        }
        let binders: Vec<SyntaxNode> = ast::children(node, BINDER).collect();
        let is_plain = !binders.is_empty() && binders.iter().all(|it| !ast::has_token(it, L_ANGLE));
        let keys = is_plain.then(|| binders.iter().flat_map(|it| ast::children(it, NAME)).count());
        // These two are primitives to TLAPS, so proofs use them without `DEF`.
        let starts_usable = self.module.is_built_in(db) && matches!(ast::name(&name), ":>" | "@@");
        let symbol = match starts_usable {
            true => local_symbol(&name, operator.clone()),
            false => defined_symbol(ast::name(&name), self.module.scope_id(db), &operator),
        };
        Some((vec![Entity::Operator { symbol, keys }], Some(operator)))
    }

    fn fact_unit(&mut self, node: &SyntaxNode) -> Option<(Vec<Entity<'db>>, Option<Term>)> {
        let (db, unit) = (self.db, self.unit);
        let claim = node.children().find(|it| it.kind().is_expr() || it.kind() == ASSUME_PROVE)?;
        let statement = match unit.name(db) {
            Some(_) => self.claim(&claim),
            None => {
                self.without_labels("a theorem or assumption without a name", |it| it.claim(&claim))
            }
        };
        if ast::has_token(node, ASSUME_KW) {
            self.check_constant(&claim, "an assumption of a module", &statement);
        }
        let scope = self.module.scope_id(db);
        let entity =
            |name: &Name| Entity::Fact { symbol: defined_symbol(name, scope, &statement), unit };
        Some((unit.name(db).iter().map(entity).collect(), Some(statement)))
    }
}

/// Whether a unit or step has a syntax error outside its proof.
pub(crate) fn has_damaged_statement(node: &SyntaxNode) -> bool {
    node.children()
        .take_while(|child| !child.kind().is_proof())
        .any(|child| ast::is_damaged(&child))
}
