//! Definitions, wherever they stand: in a module, a `LET` or a proof.

use tlapm_logic::{Binder, Level, Op, Origin, Parameter, ScopeId, Signature, Sugar, Symbol, Term};
use tlapm_syntax::SyntaxKind::*;
use tlapm_syntax::{SyntaxNode, ast};

use super::recursive::LocalRecursion;
use super::{Local, Lowerer};
use crate::meaning::Entity;

impl<'db> Lowerer<'db> {
    /// The operator that an `OPERATOR_DEF` or a `FUNCTION_DEF` defines.
    pub(super) fn definition(&mut self, node: &SyntaxNode) -> Term {
        self.label_scope(|this| match node.kind() {
            FUNCTION_DEF => this.function_definition(node),
            _ => {
                let mark = this.mark();
                this.bind_parameters(node);
                let body = this.nth(node, 0);
                Term::lambdas(&this.leave(mark), body)
            }
        })
    }

    pub(super) fn bind_parameters(&mut self, node: &SyntaxNode) {
        for parameter in ast::children(node, OP_DECL) {
            self.bind_declared(&parameter, Level::Constant, false);
        }
    }

    /// `f[x \in S] == e` is `f == CHOOSE f : f = [x \in S |-> e]`. If `e` does not mention `f`,
    /// that is the function itself; if it does, the equation need not have a solution.
    fn function_definition(&mut self, node: &SyntaxNode) -> Term {
        let Some(name) = ast::child(node, NAME) else { return self.fault() };
        // The name has a meaning already if it was declared RECURSIVE.
        if self.is_local(ast::name(&name)) || self.module_entry(ast::name(&name)).is_some() {
            return self.function(node);
        }
        let (mark, binder) = (self.mark(), Binder::rigid(ast::name(&name)));
        self.bind(&name, binder.clone());
        let function = self.function(node);
        self.leave(mark);
        function.unshifted(1).unwrap_or_else(|| {
            Op::Choose.of([Term::lambda(binder, Op::Eq.of([Term::bound(0), function]))])
        })
    }

    pub(super) fn let_in(&mut self, node: &SyntaxNode) -> Term {
        let mark = self.mark();
        let recursion = self.declare_recursive(node);
        let (recursion, definitions) = self.local_definitions(node, recursion);
        let body =
            definitions.into_iter().rev().fold(self.nth(node, 0), |body, (name, operator)| {
                Sugar::Let.of([Term::string(ast::name(&name)), operator, body])
            });
        self.leave(mark);
        self.limited(node, body.instantiate(&recursion.operators()).limited())
    }

    /// Lowers the definitions of a `LET`, and brings them into scope.
    fn local_definitions(
        &mut self,
        node: &SyntaxNode,
        mut recursion: LocalRecursion,
    ) -> (LocalRecursion, Vec<(SyntaxNode, Term)>) {
        let mut definitions = Vec::new();
        for child in node.children().filter(|child| child.kind().is_definition()) {
            let Some(name) = ast::child(&child, NAME) else { continue };
            if child.kind() == INSTANCE_DEF {
                let local = self.let_instance(&child);
                self.introduce(&name, local);
                continue;
            }
            let operator = self.definition(&child);
            if !self.define_recursive(&mut recursion, &name, &operator) {
                let parameters = Parameter::of_operator(&operator).into();
                let local =
                    Local::Let { depth: self.depth(), operator: operator.clone(), parameters };
                self.introduce(&name, local);
                definitions.push((name, operator));
            }
        }
        self.check_all_defined(&recursion);
        (recursion, definitions)
    }

    /// Brings the definitions of a `DEFINE` step into scope, and gives their symbols.
    pub(crate) fn define_step(&mut self, node: &SyntaxNode) -> Vec<Symbol> {
        if ast::child(node, RECURSIVE).is_some() {
            return self.recursive_define_step(node);
        }
        let mut symbols = Vec::new();
        for child in node.children() {
            let Some(name) = ast::child(&child, NAME) else { continue };
            let entity = self.attempt(|this| match child.kind() {
                INSTANCE_DEF => {
                    this.instance_definition(&child).map_or(Entity::Broken, Entity::Instance)
                }
                _ => {
                    let symbol = local_symbol(&name, this.definition(&child));
                    symbols.push(symbol.clone());
                    Entity::Operator { symbol, keys: None }
                }
            });
            self.introduce(&name, Local::Entity(entity.unwrap_or(Entity::Broken)));
        }
        symbols
    }

    /// Such a step is lowered like a `LET`, whose definitions are then closed.
    fn recursive_define_step(&mut self, node: &SyntaxNode) -> Vec<Symbol> {
        let (mark, faults) = (self.mark(), self.faults);
        let recursion = self.declare_recursive(node);
        let (recursion, definitions) = self.local_definitions(node, recursion);
        self.leave(mark);
        let operators = recursion.operators();
        let plain =
            definitions.into_iter().map(|(name, body)| (name, body.instantiate(&operators)));
        let mut symbols = Vec::new();
        for (name, operator) in recursion.names().zip(operators.iter().cloned()).chain(plain) {
            let symbol = local_symbol(&name, operator);
            symbols.push(symbol.clone());
            let is_sound = self.faults == faults;
            let entity =
                if is_sound { Entity::Operator { symbol, keys: None } } else { Entity::Broken };
            self.introduce(&name, Local::Entity(entity));
        }
        symbols
    }
}

/// The symbol of a definition that is usable until hidden.
pub(super) fn local_symbol(name: &SyntaxNode, operator: Term) -> Symbol {
    let signature = Signature::of_operator(&operator);
    Symbol::new(ast::name(name).into(), Origin::Local(operator), signature)
}

/// The symbol of a module's definition or named fact.
pub(super) fn defined_symbol(name: &str, scope: ScopeId, operator: &Term) -> Symbol {
    Symbol::new(name.into(), Origin::Defined(scope), Signature::of_operator(operator))
}
