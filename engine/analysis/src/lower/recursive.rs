//! `RECURSIVE` operators. They are opaque: `Liar(n) == ~Liar(n)` is legal, so the defining
//! equation cannot be taken as a fact.

use tlapm_logic::{Binder, Level, Modal, Origin, Parameter, Signature, Symbol, Term};
use tlapm_syntax::SyntaxKind::{NAME, OP_DECL, RECURSIVE};
use tlapm_syntax::{SyntaxNode, ast};

use super::Lowerer;
use crate::meaning::Entity;
use crate::{Unit, UnitKind};

/// The recursive operators of a `LET`. While it is lowered, lambdas bind their names.
pub(super) struct LocalRecursion {
    /// The `NAME` of each declaration, its binder, and its definition once that is known.
    declared: Vec<(SyntaxNode, Binder, Option<Term>)>,
}

impl LocalRecursion {
    pub(super) fn names(&self) -> impl Iterator<Item = SyntaxNode> {
        self.declared.iter().map(|(name, ..)| name.clone())
    }

    /// What each name stands for outside those lambdas.
    pub(super) fn operators(&self) -> Vec<Term> {
        let binders: Vec<Binder> =
            self.declared.iter().map(|(_, binder, _)| binder.clone()).collect();
        let body = |(.., definition): &(_, _, Option<Term>)| {
            Term::lambdas(&binders, definition.clone().unwrap_or_else(|| Term::boolean(false)))
        };
        let bodies: Vec<Term> = self.declared.iter().map(body).collect();
        let operator = |(index, binder): (usize, &Binder)| {
            Term::operator(&vec![0; binder.arity.into()], |args| {
                let bodies = bodies.iter().map(|body| body.shifted(binder.arity.into()));
                Modal::Recursive.of([Term::int(index)]
                    .into_iter()
                    .chain(bodies)
                    .chain(args)
                    .collect::<Vec<_>>())
            })
        };
        binders.iter().enumerate().map(operator).collect()
    }
}

impl<'db> Lowerer<'db> {
    pub(super) fn declare_recursive(&mut self, node: &SyntaxNode) -> LocalRecursion {
        let mut declared = Vec::new();
        for declaration in ast::children(node, RECURSIVE).flat_map(|it| ast::children(&it, OP_DECL))
        {
            let Some(name) = ast::child(&declaration, NAME) else { continue };
            let binder =
                Binder { arity: self.arity(&declaration), ..Binder::rigid(ast::name(&name)) };
            self.bind(&name, binder.clone());
            declared.push((name, binder, None));
        }
        LocalRecursion { declared }
    }

    /// Whether the definition is that of one of the recursive operators.
    pub(super) fn define_recursive(
        &mut self,
        recursion: &mut LocalRecursion,
        name: &SyntaxNode,
        operator: &Term,
    ) -> bool {
        let is_awaited = |(_, binder, definition): &&mut (_, Binder, Option<Term>)| {
            *binder.name == *ast::name(name) && definition.is_none()
        };
        let Some((_, binder, definition)) = recursion.declared.iter_mut().find(is_awaited) else {
            return false;
        };
        *definition = Some(operator.clone());
        if operator.strip_lambdas().0.len() != usize::from(binder.arity) {
            let message = format!(
                "`{}` was declared RECURSIVE with {}",
                binder.name,
                super::count(binder.arity.into())
            );
            self.error("recursive-arity", name, message);
        }
        self.check_recursive(name, operator);
        true
    }

    pub(super) fn check_all_defined(&mut self, recursion: &LocalRecursion) {
        for (name, binder, _) in recursion.declared.iter().filter(|(.., it)| it.is_none()) {
            let message = format!(
                "`{}` is declared RECURSIVE but not defined at the same level",
                binder.name
            );
            self.error("recursive-undefined", name, message);
        }
    }

    pub(super) fn check_recursive(&mut self, name: &SyntaxNode, operator: &Term) {
        let parameters = Parameter::of_operator(operator);
        if parameters.iter().any(|parameter| parameter.max_level < Level::Action) {
            let message = "a recursive operator cannot prime its arguments".to_owned();
            self.error("level", name, message);
        } else if parameters.iter().any(|parameter| parameter.arity > 0) {
            let message = "a recursive operator cannot take an operator".to_owned();
            self.error("recursive-arity", name, message);
        }
    }

    /// The meaning of a name that a unit of a module introduces.
    pub(super) fn entity(&mut self, unit: Unit<'db>, index: usize) -> Entity<'db> {
        let db = self.db;
        if self.probing.is_empty() || !self.probing.contains(&self.scopes[0].0.position(unit)) {
            return unit.entity(db, index).clone();
        }
        if matches!(unit.kind(db), UnitKind::Instance | UnitKind::Assumption) {
            let lowered =
                Lowerer { probing: self.probing.clone(), ..Lowerer::new(db, unit) }.unit();
            return lowered.entities.into_iter().next().unwrap_or(Entity::Broken);
        }
        let node = unit.statement_syntax(db);
        let parameters: Vec<Parameter> = match unit.kind(db) {
            UnitKind::Definition => {
                ast::children(&node, OP_DECL).map(|it| Parameter::plain(self.arity(&it))).collect()
            }
            _ => vec![Parameter::plain(0); unit.header(db).names[index].1],
        };
        // Depending on nothing, it adds nothing to what the section reaches.
        let signature = Signature { parameters: parameters.into(), ..Signature::default() };
        let origin = Origin::Defined(tlapm_logic::ScopeId::PROOF);
        Entity::Operator { symbol: Symbol::new("recursive".into(), origin, signature), keys: None }
    }

    /// The operators that a module's `RECURSIVE` unit declares.
    ///
    /// Their levels depend on their definitions, which mention them. So the definitions of the
    /// whole section are first lowered with constants standing in for its names, and each
    /// operator is taken to reach all that any of them reaches.
    pub(super) fn recursive_unit(&mut self) -> Option<Vec<Entity<'db>>> {
        let (db, (scope, position)) = (self.db, self.scopes[0]);
        let section =
            scope.recursive_sections.iter().find(|section| section.contains(&position))?;
        let mut bodies = Vec::new();
        for &unit in &self.module.units(db)[section.start as usize - 1..section.end as usize - 1] {
            if unit.kind(db) == UnitKind::Definition {
                bodies.push(
                    Lowerer { probing: section.clone(), ..Lowerer::new(db, unit) }.unit().body?.0,
                );
            }
        }
        let reached = Signature::reached_by(&bodies);
        let parameter = Parameter {
            leibniz: !reached.modal,
            captured: reached.binds_variables,
            ..Parameter::plain(0)
        };
        let entity = |(name, arity): &(tlapm_logic::Name, usize)| {
            let signature =
                Signature { parameters: vec![parameter; *arity].into(), ..reached.clone() };
            let symbol =
                Symbol::new(name.clone(), Origin::Defined(self.module.scope_id(db)), signature);
            Entity::Operator { symbol, keys: None }
        };
        Some(self.unit.header(db).names.iter().map(entity).collect())
    }
}
