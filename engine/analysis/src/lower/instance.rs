//! `INSTANCE M WITH ...`: the substitution, and the rules that make it safe.

use std::sync::Arc;

use tlapm_logic::{Instance, Level, Name, Parameter, Symbol, Term};
use tlapm_syntax::SyntaxKind::{INSTANCE, NAME, SUBSTITUTION};
use tlapm_syntax::{SyntaxNode, ast};

use super::levels::too_high;
use super::{Local, Lowerer};
use crate::Module;
use crate::imports::resolve_module;
use crate::meaning::{Entity, ModuleInstance, is_constant_module};
use crate::outline::name_of;
use crate::suggest::did_you_mean;

impl<'db> Lowerer<'db> {
    /// `I(p) == INSTANCE ...`. The lambdas around it count as parameters too.
    pub(super) fn instance_definition(&mut self, node: &SyntaxNode) -> Option<ModuleInstance<'db>> {
        let prefix = format!("{}!", name_of(node)?).into();
        let mark = self.mark();
        self.bind_parameters(node);
        let instance =
            ast::child(node, INSTANCE).and_then(|instance| self.instance(&instance, prefix));
        self.leave(mark);
        instance
    }

    pub(super) fn let_instance(&mut self, node: &SyntaxNode) -> Local<'db> {
        match self.instance_definition(node) {
            Some(instance) => Local::LetInstance { instance, captured: self.depth() },
            None => Local::Entity(Entity::Broken),
        }
    }

    /// An `INSTANCE` step: brings the module's definitions into scope.
    pub(crate) fn instance_step(&mut self, node: &SyntaxNode) {
        let Some(instance) = self.instance(node, Name::default()) else { return };
        for (name, entry) in instance.module.scope(self.db).definitions(self.db) {
            if !self.is_local(name) && self.module_entry(name).is_none() {
                let local =
                    Local::Imported { instance: instance.clone(), binding: entry.binding.clone() };
                self.set_local(name.clone(), node.text_range(), local);
            }
        }
    }

    pub(crate) fn module_named(&mut self, name: &SyntaxNode) -> Option<Module<'db>> {
        let module = resolve_module(self.db, self.module, Some(self.unit), ast::name(name));
        if let Err(why) = &module {
            match why.describe(self.db, self.module.file(self.db), ast::name(name)) {
                Some((code, message)) => self.error(code, name, message),
                None => self.fault(),
            };
        }
        module.ok()
    }

    pub(super) fn instance(
        &mut self,
        node: &SyntaxNode,
        prefix: Name,
    ) -> Option<ModuleInstance<'db>> {
        let name = ast::child(node, NAME)?;
        let module = self.module_named(&name)?;
        let substitution = self.attempt(|this| this.substitution(node, &name, module))?;
        let instance = Arc::new(Instance { parameters: self.binders.clone(), substitution });
        Some(ModuleInstance { module, prefix, instance })
    }

    fn substitution(
        &mut self,
        node: &SyntaxNode,
        name: &SyntaxNode,
        module: Module<'db>,
    ) -> Vec<(Symbol, Term)> {
        let (db, scope) = (self.db, module.scope(self.db));
        let mut given: Vec<(Name, SyntaxNode)> = Vec::new();
        for clause in ast::children(node, SUBSTITUTION) {
            let mut replaced = name_of(&clause).unwrap_or_default();
            if *replaced == *"-" && !scope.parameters.contains(&replaced) {
                replaced = "-.".into();
            }
            if given.iter().any(|(earlier, _)| *earlier == replaced) {
                self.error("bad-substitution", &clause, format!("`{replaced}` is replaced twice"));
            } else if !scope.parameters.contains(&replaced) {
                let (module, hint) = (module.name(db), did_you_mean(&replaced, &scope.parameters));
                let message =
                    format!("`{replaced}` is not a constant or variable of `{module}`{hint}");
                self.error("bad-substitution", &clause, message);
            }
            given.extend(ast::exprs(&clause).next().map(|replacement| (replaced, replacement)));
        }
        let mut substitution = Vec::new();
        for parameter in &scope.parameters {
            let Some(entry) = scope.entries.get(parameter) else { continue };
            let Entity::Operator { symbol, .. } = entry.binding.entity(db) else {
                self.fault();
                continue;
            };
            let arity = symbol.arity() as u8;
            let explicit =
                given.iter().find(|(replaced, _)| replaced == parameter).map(|(_, it)| it);
            let replacement = match explicit {
                Some(node) => {
                    self.without_labels("a substitution", |this| this.argument(node, arity))
                }
                None if self.is_local(parameter) || self.module_entry(parameter).is_some() => {
                    self.named(parameter, name, arity)
                }
                None => {
                    let message = format!(
                        "nothing replaces `{parameter}` of `{}`; add `WITH {parameter} <- ...`, or declare `{parameter}` here",
                        module.name(db)
                    );
                    self.error("missing-substitution", name, message)
                }
            };
            self.check_replacement(explicit.unwrap_or(name), module, symbol, &replacement);
            if replacement != symbol.as_operator() {
                substitution.push((symbol.clone(), replacement));
            }
        }
        substitution
    }

    /// A module may prove `x = y => F(x) = F(y)` of its constant `F`.
    pub(super) fn check_leibniz(&mut self, node: &SyntaxNode, what: &str, operator: &Term) {
        if Parameter::of_operator(operator).iter().any(|parameter| !parameter.leibniz) {
            let message =
                format!("{what} cannot prime its arguments or put them under a temporal operator");
            self.error("level", node, message);
        }
    }

    /// A module that has `limit' = limit` as a theorem must not get a variable for `limit`.
    fn check_replacement(
        &mut self,
        node: &SyntaxNode,
        module: Module<'db>,
        symbol: &Symbol,
        replacement: &Term,
    ) {
        let what = format!("the replacement for `{}`", symbol.name());
        self.check_leibniz(node, &what, replacement);
        if replacement.level() > symbol.level()
            && (symbol.level() > Level::Constant || !is_constant_module(self.db, module))
        {
            self.error("level", node, too_high(&what, replacement.level(), symbol.level()));
        }
    }
}
