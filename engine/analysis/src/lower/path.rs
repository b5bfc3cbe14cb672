//! Following a reference such as `I(p)!J!Op` through its instances.

use tlapm_logic::Term;
use tlapm_syntax::SyntaxKind::ARGS;
use tlapm_syntax::ast::Selector;
use tlapm_syntax::{SyntaxNode, ast};

use super::names::{Found, Target};
use super::{Local, Lowerer};
use crate::meaning::{Entity, ModuleInstance};
use crate::scope::Binding;
use crate::suggest::did_you_mean;
use crate::{Bodies, Module, Unit};

/// A reference, read up to the name that is not an instance's.
pub(super) struct Path<'db, 'n> {
    /// The instances passed through, the outermost first, with their arguments.
    pub(super) instances: Vec<(ModuleInstance<'db>, Vec<Term>)>,
    /// Whether the first of them is in a `LET`, so that no `DEF` can name the callee.
    pub(super) is_in_let: bool,
    pub(super) callee: Callee<'db>,
    /// The unit that introduces the callee.
    pub(super) unit: Option<Unit<'db>>,
    pub(super) name: &'n str,
    /// The callee's segment.
    pub(super) node: &'n SyntaxNode,
    pub(super) selectors: &'n [SyntaxNode],
}

pub(super) enum Callee<'db> {
    Entity(Entity<'db>),
    Local(Local<'db>),
}

pub(super) fn arguments_of(segment: &SyntaxNode) -> Option<Vec<SyntaxNode>> {
    ast::child(segment, ARGS).map(|args| ast::exprs(&args).collect())
}

impl<'db> Lowerer<'db> {
    /// The path that starts with a name of the scope at hand.
    pub(super) fn start<'n>(
        &mut self,
        name: &'n str,
        node: &'n SyntaxNode,
    ) -> Option<Path<'db, 'n>> {
        let Some(found) = self.find(name, node) else {
            self.unknown(name, node);
            return None;
        };
        let broken = Callee::Entity(Entity::Broken);
        let mut path = Path {
            instances: Vec::new(),
            is_in_let: false,
            callee: broken,
            unit: None,
            name,
            node,
            selectors: &[],
        };
        match found {
            Found::Core(head, arity) => {
                path.callee = Callee::Entity(Entity::Primitive(head, arity))
            }
            Found::Module(binding) => self.enter(&mut path, binding)?,
            Found::Local(Local::Entity(entity)) => path.callee = Callee::Entity(entity),
            Found::Local(Local::Imported { instance, binding }) => {
                path.instances.push((instance, Vec::new()));
                self.enter(&mut path, &binding)?;
            }
            Found::Local(local) => path.callee = Callee::Local(local),
        }
        Some(path)
    }

    fn enter(&mut self, path: &mut Path<'db, '_>, binding: &Binding<'db>) -> Option<()> {
        for &unit in &binding.through {
            let Entity::Instance(instance) = self.entity(unit, 0) else { return None };
            path.instances.push((instance, Vec::new()));
        }
        path.callee = Callee::Entity(self.entity(binding.unit, binding.index));
        path.unit = Some(binding.unit);
        Some(())
    }

    /// Follows the instances at the start of a reference. `DEF` needs none of their arguments.
    pub(super) fn path<'n>(
        &mut self,
        segments: &'n [SyntaxNode],
        arity: u8,
        with_arguments: bool,
    ) -> Option<Path<'db, 'n>> {
        let (first, selectors) = segments.split_first()?;
        let is_unary = || arguments_of(first).map_or(arity == 1, |args| args.len() == 1);
        let mut path = match Selector::of(first) {
            Selector::Name("-") if selectors.is_empty() && is_unary() => self.start("-.", first)?,
            Selector::Name(name) => self.start(name, first)?,
            Selector::Step(step) => self.step_path(first, step)?,
            _ => return None,
        };
        path.selectors = selectors;
        loop {
            let (instance, captured) = match &path.callee {
                Callee::Entity(Entity::Instance(instance)) => (instance.clone(), 0),
                Callee::Local(Local::LetInstance { instance, captured }) => {
                    (instance.clone(), *captured)
                }
                _ => return Some(path),
            };
            path.is_in_let |= matches!(path.callee, Callee::Local(_));
            let enclosing = Term::variables(&self.binders[..captured]);
            let mut args: Vec<Term> =
                enclosing.iter().map(|it| self.carried(it, captured)).collect();
            if with_arguments {
                let own = instance.instance.parameters[captured..].iter();
                let arities: Vec<u8> = own.map(|parameter| parameter.arity).collect();
                args.extend(self.arguments(
                    &path,
                    &arguments_of(path.node).unwrap_or_default(),
                    &arities,
                )?);
            }
            for operator in &args[captured..] {
                self.check_leibniz(path.node, "an operator that is given to an instance", operator);
            }
            let Some((member, selectors)) = path.selectors.split_first() else {
                let message = format!(
                    "`{0}` is an instance; name a definition of it, as in `{0}!Name`",
                    path.name
                );
                if with_arguments {
                    self.error("instance-as-value", path.node, message);
                }
                return None;
            };
            let binding = self.member(instance.module, member)?;
            path.instances.push((instance, args));
            (path.name, path.node, path.selectors) = (ast::name(member), member, selectors);
            self.enter(&mut path, binding)?;
        }
    }

    fn step_path<'n>(
        &mut self,
        node: &'n SyntaxNode,
        step: ast::StepName,
    ) -> Option<Path<'db, 'n>> {
        let name = format!("<{}>{}", step.level.unwrap_or(self.step_level), step.label);
        let callee = match self.find(&name, node) {
            Some(Found::Local(Local::Entity(entity))) => Callee::Entity(entity),
            Some(Found::Local(local)) => Callee::Local(local),
            _ => {
                let message = format!(
                    "no step `{name}` is in scope; a step can cite the earlier \
                                       steps of its own proof and of the proofs around it"
                );
                self.error("unknown-step", node, message);
                return None;
            }
        };
        Some(Path {
            instances: Vec::new(),
            is_in_let: false,
            callee,
            unit: None,
            name: "",
            node,
            selectors: &[],
        })
    }

    fn member(&mut self, module: Module<'db>, segment: &SyntaxNode) -> Option<&'db Binding<'db>> {
        let (db, name, scope) = (self.db, ast::name(segment), module.scope(self.db));
        let entry = scope.entries.get(name);
        if let Some(entry) = entry.filter(|it| !it.is_local && !it.binding.is_parameter(db)) {
            self.record(segment, || Target::Unit(entry.binding.unit, name.into()));
            return Some(&entry.binding);
        }
        let hint = match entry {
            Some(entry) if entry.is_local => "; it is LOCAL there".to_owned(),
            Some(_) => "; it is a parameter there, which the instance replaces".to_owned(),
            None => did_you_mean(name, scope.definitions(db).iter().map(|(name, _)| name)),
        };
        let message = format!("module `{}` exports no definition `{name}`{hint}", module.name(db));
        self.error("unknown-name", segment, message);
        None
    }

    /// A closed term of the innermost module, as an operator of the instances' parameters.
    pub(super) fn through(
        &mut self,
        instances: &[(ModuleInstance, Vec<Term>)],
        node: &SyntaxNode,
        term: Term,
    ) -> Option<Term> {
        instances.iter().rev().try_fold(
            term,
            |term, (ModuleInstance { prefix, instance, .. }, _)| {
                match instance.apply(&Bodies(self.db), prefix, &term) {
                    Ok(Some(term)) => return Some(Term::lambdas(&instance.parameters, term)),
                    Ok(None) => self.cannot_open(node),
                    Err(refusal) => self.limited(node, Err(refusal)),
                };
                None
            },
        )
    }

    pub(super) fn cannot_open(&mut self, node: &SyntaxNode) -> Term {
        let message = "this cannot be opened: it is RECURSIVE, or its instance would have to bind \
                       variables that a recursive operator or an argument hides";
        self.error("unsupported", node, message.to_owned())
    }
}
