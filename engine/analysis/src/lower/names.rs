//! Introducing names and looking them up.

use std::sync::Arc;

use tlapm_logic::{Binder, Head, Modal, Name, Op, Parameter, Sugar, Term};
use tlapm_syntax::{SyntaxNode, TextRange, ast};

use super::Lowerer;
use crate::Unit;
use crate::meaning::{Entity, ModuleInstance};
use crate::proof::Fact;
use crate::scope::{Binding, Entry};
use crate::suggest::did_you_mean;

/// A name introduced within a unit. `depth` is the number of lambdas around its introduction.
#[derive(Clone)]
pub(crate) enum Local<'db> {
    Bound {
        depth: usize,
    },
    /// A `LET` definition, which is substituted where it is used.
    Let {
        depth: usize,
        operator: Term,
        parameters: Arc<[Parameter]>,
    },
    /// An instance in a `LET`. Its first `captured` parameters are the lambdas around it.
    LetInstance {
        instance: ModuleInstance<'db>,
        captured: usize,
    },
    /// Declared or defined by a proof.
    Entity(Entity<'db>),
    /// Brought by an `INSTANCE` step.
    Imported {
        instance: ModuleInstance<'db>,
        binding: Binding<'db>,
    },
    /// A step, or a theorem within its own proof.
    Step(Arc<NamedStep>),
}

#[derive(Default)]
pub(crate) struct NamedStep {
    /// What the name means in an expression or before `!`.
    pub(crate) statement: Option<Term>,
    /// Whether the name alone may stand in an expression.
    pub(crate) is_expression: bool,
    /// Whether `SUFFICES` precedes the statement, which `!1` then selects.
    pub(crate) is_suffices: bool,
    /// What `!1`, `!2` ... select where the names that the step declares are in scope.
    pub(crate) parts: Vec<Term>,
    /// What citing the name makes usable.
    pub(crate) facts: Vec<Fact>,
}

/// A use of a name, for editors. The range counts from the start of the unit that has the use.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference<'db> {
    pub range: TextRange,
    pub target: Target<'db>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target<'db> {
    /// The name of this spelling that the unit introduces.
    Unit(Unit<'db>, Name),
    /// A name introduced within the same unit, at this range.
    Local(TextRange),
}

pub(super) enum Found<'db> {
    Local(Local<'db>),
    Module(&'db Binding<'db>),
    Core(Head, usize),
}

/// The operators that need no module, with their arities.
fn core_operator(name: &str) -> Option<(Head, usize)> {
    let (op, modal, sugar) = (Head::Op, Head::Modal, Head::Sugar);
    Some(match name {
        "TRUE" => (op(Op::True), 0),
        "FALSE" => (op(Op::False), 0),
        "BOOLEAN" => (op(Op::Booleans), 0),
        "STRING" => (op(Op::Strings), 0),
        "~" => (op(Op::Not), 1),
        "/\\" => (op(Op::And), 2),
        "\\/" => (op(Op::Or), 2),
        "=>" => (op(Op::Implies), 2),
        "<=>" => (op(Op::Equiv), 2),
        "=" => (op(Op::Eq), 2),
        "#" => (sugar(Sugar::NotEq), 2),
        "\\in" => (op(Op::In), 2),
        "\\notin" => (sugar(Sugar::NotIn), 2),
        "\\subseteq" => (op(Op::Subseteq), 2),
        "\\cup" => (op(Op::Cup), 2),
        "\\cap" => (op(Op::Cap), 2),
        "\\" => (op(Op::SetMinus), 2),
        "\\X" => (op(Op::Product), 2),
        "SUBSET" => (op(Op::PowerSet), 1),
        "UNION" => (op(Op::BigUnion), 1),
        "DOMAIN" => (op(Op::Domain), 1),
        "'" => (modal(Modal::Prime), 1),
        "[]" => (modal(Modal::Always), 1),
        "<>" => (modal(Modal::Eventually), 1),
        "ENABLED" => (modal(Modal::Enabled), 1),
        "UNCHANGED" => (modal(Modal::Unchanged), 1),
        "\\cdot" => (modal(Modal::Compose), 2),
        "~>" => (modal(Modal::LeadsTo), 2),
        "-+->" => (modal(Modal::Guarantees), 2),
        _ => return None,
    })
}

/// The operators that the built-in modules declare, each with the module that has it.
pub(super) fn primitive(name: &str) -> Option<(Head, &'static str)> {
    let naturals = |op| (Head::Op(op), "Naturals");
    let sequences = |op| (Head::Op(op), "Sequences");
    Some(match name {
        "Nat" => naturals(Op::Nat),
        "+" => naturals(Op::Plus),
        "-" => naturals(Op::Minus),
        "*" => naturals(Op::Times),
        "^" => naturals(Op::Power),
        "<" => naturals(Op::Less),
        "<=" => naturals(Op::LessEq),
        "%" => naturals(Op::Mod),
        "\\div" => naturals(Op::Div),
        ".." => naturals(Op::Range),
        ">" => (Head::Sugar(Sugar::Greater), "Naturals"),
        ">=" => (Head::Sugar(Sugar::GreaterEq), "Naturals"),
        "Int" => (Head::Op(Op::Int), "Integers"),
        "-." => (Head::Op(Op::Negate), "Integers"),
        "Real" => (Head::Op(Op::Real), "Reals"),
        "/" => (Head::Op(Op::Slash), "Reals"),
        "Infinity" => (Head::Op(Op::Infinity), "Reals"),
        "Seq" => sequences(Op::Seq),
        "Len" => sequences(Op::Len),
        "\\o" => sequences(Op::Concat),
        "Append" => sequences(Op::Append),
        "Head" => sequences(Op::Head),
        "Tail" => sequences(Op::Tail),
        "SubSeq" => sequences(Op::SubSeq),
        _ => return None,
    })
}

/// A point to which the local names and lambdas can be taken back.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    names: usize,
    binders: usize,
}

impl<'db> Lowerer<'db> {
    pub(super) fn module_entry(&self, name: &str) -> Option<&'db Entry<'db>> {
        let visible = |&(scope, before): &(&'db crate::scope::Scope<'db>, u32)| {
            scope.entries.get(name).filter(|entry| entry.position < before)
        };
        self.scopes.iter().find_map(visible)
    }

    /// Looks a name up. `node` is where it is used.
    pub(super) fn find(&mut self, name: &str, node: &SyntaxNode) -> Option<Found<'db>> {
        if let Some((local, range)) = self.locals.get(name) {
            let (local, range) = (local.clone(), *range);
            self.record(node, || match &local {
                Local::Imported { binding, .. } => Target::Unit(binding.unit, name.into()),
                _ => Target::Local(range),
            });
            return Some(Found::Local(local));
        }
        let Some(entry) = self.module_entry(name) else {
            return core_operator(name).map(|(head, arity)| Found::Core(head, arity));
        };
        self.record(node, || Target::Unit(entry.binding.unit, name.into()));
        Some(Found::Module(&entry.binding))
    }

    pub(super) fn record(&mut self, node: &SyntaxNode, target: impl FnOnce() -> Target<'db>) {
        if let Some(references) = &mut self.references {
            let is_name = |token: &tlapm_syntax::SyntaxToken| !token.kind().is_trivia();
            let token = node.children_with_tokens().filter_map(|it| it.into_token()).find(is_name);
            references
                .extend(token.map(|it| Reference { range: it.text_range(), target: target() }));
        }
    }

    pub(super) fn unknown(&mut self, name: &str, node: &SyntaxNode) -> Term {
        if self.scopes.iter().any(|(scope, _)| scope.is_incomplete) {
            return self.fault();
        }
        let later = self.scopes[0].0.entries.get(name).map(|entry| entry.binding.unit);
        let hint = match later {
            Some(unit) if unit == self.unit => {
                "; a definition cannot use itself, unless it is declared RECURSIVE".to_owned()
            }
            Some(_) => " yet; move its definition before this use".to_owned(),
            None => match self.exporting_module(name) {
                Some(module) => format!("; add `{module}` to EXTENDS"),
                None => {
                    let outer = self.scopes.iter().flat_map(|(scope, _)| scope.entries.keys());
                    let core = ["TRUE", "FALSE", "BOOLEAN", "STRING"];
                    did_you_mean(name, self.locals.keys().chain(outer).map(|it| &**it).chain(core))
                }
            },
        };
        self.error("unknown-name", node, format!("`{name}` is not defined{hint}"))
    }

    /// The built-in module that a user most likely forgot.
    fn exporting_module(&self, name: &str) -> Option<&'static str> {
        let defines = |module: &&str| {
            let text = tlapm_library::source(module).unwrap_or_default();
            let rests = text.lines().filter_map(|line| {
                line.strip_prefix("THEOREM ").unwrap_or(line).strip_prefix(name)
            });
            rests.into_iter().any(|rest| rest.starts_with(" ==") || rest.starts_with('('))
        };
        let is_distinctive = name.len() > 2;
        (primitive(name).map(|(_, module)| module))
            .or_else(|| tlapm_library::names().find(defines).filter(|_| is_distinctive))
    }

    /// Reports an error if a name that is being introduced already has a meaning.
    pub(super) fn check_unused(&mut self, name: &str, node: &SyntaxNode) {
        let place = match self.module_entry(name).filter(|entry| !entry.yields) {
            _ if self.locals.contains_key(name) => "here".to_owned(),
            Some(entry) => entry.binding.unit.whereabouts(self.db, self.unit),
            None if name != "\\X" && core_operator(name).is_some() => "by TLA+ itself".to_owned(),
            None => return,
        };
        let message = format!("`{name}` is already defined {place}; choose another name");
        self.error("redefined", node, message);
    }

    pub(crate) fn is_local(&self, name: &str) -> bool {
        self.locals.contains_key(name)
    }

    /// Introduces the name of a `NAME` node.
    pub(crate) fn introduce(&mut self, node: &SyntaxNode, local: Local<'db>) {
        let name = ast::name(node);
        self.check_unused(name, node);
        // After a clash the first meaning stays, because the scope of the second ends earlier.
        if !self.is_local(name) {
            self.set_local(name.into(), node.text_range(), local);
        }
    }

    /// Gives a name a meaning until the current scope ends, whatever meaning it had.
    pub(crate) fn set_local(&mut self, name: Name, range: TextRange, local: Local<'db>) {
        if self.locals.insert(name.clone(), (local, range)).is_none() {
            self.introduced.push(name);
        }
    }

    /// Enters a lambda that binds the name of a `NAME` node.
    pub(super) fn bind(&mut self, node: &SyntaxNode, binder: Binder) {
        self.introduce(node, Local::Bound { depth: self.depth() });
        self.binders.push(binder);
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark { names: self.introduced.len(), binders: self.binders.len() }
    }

    /// Leaves the scope that began at the mark, and gives the binders of its lambdas.
    pub(crate) fn leave(&mut self, mark: Mark) -> Vec<Binder> {
        for name in self.introduced.drain(mark.names..) {
            self.locals.remove(&name);
        }
        self.binders.split_off(mark.binders)
    }
}
