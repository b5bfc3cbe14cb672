//! Uses of names: `x`, `a + b`, `F(a, G)`, `I(p)!J!Op(a)!2`, `<1>3`.

use tlapm_logic::{Binder, Expander, Head, Op, Origin, Symbol, Term, unfold};
use tlapm_syntax::SyntaxKind::*;
use tlapm_syntax::{SyntaxNode, ast};

use super::path::{Callee, Path, arguments_of};
use super::{Local, Lowerer, count, is_sequent};
use crate::Bodies;
use crate::meaning::Entity;

impl<'db> Lowerer<'db> {
    /// A `REF` where a value (arity 0) or an operator of this arity is expected.
    pub(super) fn reference(&mut self, node: &SyntaxNode, arity: u8) -> Term {
        let segments: Vec<SyntaxNode> = node.children().collect();
        let Some(path) = self.path(&segments, arity, true) else {
            return stand_in(self.fault(), arity);
        };
        let term = self.selected(&path, arity);
        if is_sequent(&term) {
            let message = "an ASSUME/PROVE can be cited, but is not an expression".to_owned();
            return stand_in(self.error("sequent-as-value", node, message), arity);
        }
        self.expecting(node, path.name, term, arity)
    }

    /// A prefix, infix or postfix operator with its operands.
    pub(super) fn operation(&mut self, node: &SyntaxNode) -> Term {
        let Some(operator) = ast::operator(node) else { return self.fault() };
        let Some(mut path) = self.start(operator.name, node) else { return self.fault() };
        let operands: Vec<SyntaxNode> = ast::exprs(node).collect();
        if let Callee::Entity(Entity::Primitive(Head::Op(Op::Product), arity)) = &mut path.callee {
            *arity = operands.len();
        }
        self.applied(&path, Some(&operands), 0)
    }

    /// A name without arguments, where a value or an operator of this arity is expected.
    pub(super) fn named(&mut self, name: &str, node: &SyntaxNode, arity: u8) -> Term {
        let Some(path) = self.start(name, node) else { return stand_in(self.fault(), arity) };
        let term = self.applied(&path, None, arity);
        self.expecting(node, name, term, arity)
    }

    /// An argument for a parameter of this arity.
    pub(super) fn argument(&mut self, node: &SyntaxNode, arity: u8) -> Term {
        let term = match node.kind() {
            _ if arity == 0 => return self.expr(node),
            REF => return self.reference(node, arity),
            PAREN => match ast::exprs(node).next() {
                Some(inner) => return self.argument(&inner, arity),
                None => self.fault(),
            },
            LAMBDA => {
                let mark = self.mark();
                for name in ast::children(node, NAME) {
                    self.bind(&name, Binder::rigid(ast::name(&name)));
                }
                let body = self.nth(node, 0);
                Term::lambdas(&self.leave(mark), body)
            }
            _ => self.expr(node),
        };
        self.expecting(node, "", term, arity)
    }

    /// The term if it is an operator of this arity on values; else an error and a stand-in that is.
    pub(super) fn expecting(
        &mut self,
        node: &SyntaxNode,
        name: &str,
        term: Term,
        arity: u8,
    ) -> Term {
        let (binders, _) = term.strip_lambdas();
        if binders.len() == usize::from(arity) && binders.iter().all(|binder| binder.arity == 0) {
            return term;
        }
        let subject = if name.is_empty() { "this".to_owned() } else { format!("`{name}`") };
        let message = match binders.len() {
            _ if term.is(Op::False) && self.faults > 0 => None,
            found if arity == 0 => Some(format!("{subject} needs {}", count(found))),
            found if found == usize::from(arity) => {
                Some(format!("{subject} takes an operator, so it cannot be an argument itself"))
            }
            found => Some(format!(
                "an operator of {} is needed here, and {subject} takes {}",
                count(arity.into()),
                count(found)
            )),
        };
        let value = match message {
            Some(message) => self.error("arity", node, message),
            None => self.fault(),
        };
        stand_in(value, arity)
    }

    pub(super) fn arguments(
        &mut self,
        path: &Path,
        nodes: &[SyntaxNode],
        arities: &[u8],
    ) -> Option<Vec<Term>> {
        if nodes.len() != arities.len() {
            let (needed, given) = (count(arities.len()), nodes.len());
            let message = format!("`{}` takes {needed}, and is given {given}", path.name);
            self.error("arity", path.node, message);
            return None;
        }
        Some(nodes.iter().zip(arities).map(|(node, &arity)| self.argument(node, arity)).collect())
    }

    /// The callee applied to the arguments, or as an operator if there are none and one is expected.
    pub(super) fn applied(
        &mut self,
        path: &Path<'db, '_>,
        nodes: Option<&[SyntaxNode]>,
        expected: u8,
    ) -> Term {
        let arities: Vec<u8> = match &path.callee {
            Callee::Entity(Entity::Primitive(_, arity)) => vec![0; *arity],
            Callee::Entity(Entity::Operator { symbol, .. } | Entity::Fact { symbol, .. }) => {
                symbol.parameters().iter().map(|parameter| parameter.arity).collect()
            }
            Callee::Local(Local::Bound { depth }) => vec![0; self.binders[*depth].arity.into()],
            Callee::Local(Local::Let { parameters, .. }) => {
                parameters.iter().map(|it| it.arity).collect()
            }
            Callee::Local(Local::Step(_)) => Vec::new(),
            _ => return self.fault(),
        };
        if nodes.is_some() || expected == 0 {
            let args = self.arguments(path, nodes.unwrap_or_default(), &arities);
            return match args {
                Some(args) => self.call(path, args),
                None => self.fault(),
            };
        }
        let binders: Vec<Binder> =
            arities.iter().map(|&arity| Binder { arity, ..Binder::rigid("p") }).collect();
        let mark = self.mark();
        self.binders.extend_from_slice(&binders);
        let body = self.call_shifted(path, Term::variables(&binders), binders.len() as u32);
        Term::lambdas(&self.leave(mark), body)
    }

    fn call(&mut self, path: &Path<'db, '_>, args: Vec<Term>) -> Term {
        self.call_shifted(path, args, 0)
    }

    /// `shift` lambdas have been entered since the arguments of the instances were lowered.
    fn call_shifted(&mut self, path: &Path<'db, '_>, args: Vec<Term>, shift: u32) -> Term {
        let node =
            &path.node.ancestors().find(|it| it.kind().is_expr()).unwrap_or(path.node.clone());
        match &path.callee {
            Callee::Entity(Entity::Primitive(head, _)) => {
                self.checked(node, Term::new(head.clone(), args))
            }
            Callee::Entity(Entity::Operator { symbol, .. }) if path.instances.is_empty() => {
                self.checked(node, symbol.of(args))
            }
            Callee::Entity(
                entity @ (Entity::Operator { symbol, .. } | Entity::Fact { symbol, .. }),
            ) => {
                let Some(operator) = self.through(&path.instances, node, symbol.as_operator())
                else {
                    return self.fault();
                };
                let outer =
                    path.instances.iter().flat_map(|(_, args)| args).map(|it| it.shifted(shift));
                let term =
                    self.checked(node, operator.apply(&outer.chain(args).collect::<Vec<_>>()));
                match entity {
                    Entity::Fact { .. } => self.opened(node, &term),
                    _ if path.is_in_let && path.selectors.is_empty() => {
                        self.let_member(node, path, term)
                    }
                    _ => term,
                }
            }
            Callee::Local(Local::Bound { depth }) => {
                let index = (self.depth() - 1 - depth) as u32;
                Term::new(Head::Bound { index, level: self.binders[*depth].level }, args)
            }
            Callee::Local(Local::Let { depth, operator, parameters }) => {
                let body = self.limited(node, self.carried(operator, *depth).apply_limited(&args));
                self.check_let(node, parameters, &args, &body);
                body
            }
            Callee::Local(Local::Step(step)) => match &step.statement {
                Some(statement) if step.is_expression || !path.selectors.is_empty() => {
                    statement.clone()
                }
                _ => {
                    self.error("step-as-value", node, "this step asserts no expression".to_owned())
                }
            },
            _ => self.fault(),
        }
    }

    /// No `DEF` can name what an instance in a `LET` defines, so all of that is expanded.
    fn let_member(&mut self, node: &SyntaxNode, path: &Path<'db, '_>, term: Term) -> Term {
        let (bodies, scope) = (Bodies(self.db), path.instances[0].0.module.scope_id(self.db));
        let is_member = |symbol: &Symbol| match symbol.origin() {
            Origin::Instantiated(inner) => {
                *inner.definition().origin() == Origin::Defined(scope) && !symbol.may_capture()
            }
            origin => *origin == Origin::Defined(scope),
        };
        let body = unfold(&bodies, &term).ok().flatten().filter(|_| !may_capture_parameter(&term));
        self.limited(node, Expander::new(&bodies, &is_member).expand(&body.unwrap_or(term)))
    }

    /// The body of a defined symbol's application.
    fn opened(&mut self, node: &SyntaxNode, term: &Term) -> Term {
        if may_capture_parameter(term) {
            return self.cannot_open(node);
        }
        match unfold(&Bodies(self.db), term) {
            Ok(Some(body)) => body,
            Ok(None) if term.is(Op::False) => self.fault(),
            Ok(None) if term.as_symbol().is_some_and(Symbol::is_defined) => self.cannot_open(node),
            Ok(None) => self.error("bad-selector", node, "only a definition has parts".to_owned()),
            Err(refusal) => self.limited(node, Err(refusal)),
        }
    }

    pub(super) fn selected(&mut self, path: &Path<'db, '_>, expected: u8) -> Term {
        let nodes = arguments_of(path.node);
        if path.selectors.is_empty() {
            return self.applied(path, nodes.as_deref(), expected);
        }
        if let Callee::Local(Local::Step(step)) = &path.callee
            && let Some((part, selectors)) = step.part(path.selectors)
        {
            return self.select(part.clone(), selectors, expected);
        }
        let Some(whole) = self.attempt(|this| this.applied(path, nodes.as_deref(), 0)) else {
            return self.fault();
        };
        let body = match &path.callee {
            Callee::Entity(Entity::Fact { .. })
            | Callee::Local(Local::Step(_) | Local::Let { .. }) => Some(whole),
            _ => self.attempt(|this| this.opened(path.node, &whole)),
        };
        body.map_or_else(|| Op::False.of([]), |body| self.select(body, path.selectors, expected))
    }

    /// How many arguments the function has, if the term names one defined as `f[x \in S] == e`.
    pub(super) fn keys_of(&mut self, function: &Term) -> Option<usize> {
        let symbol = function.as_symbol().filter(|it| matches!(it.origin(), Origin::Defined(_)))?;
        let binding = &self.module_entry(symbol.name())?.binding;
        match self.entity(binding.unit, binding.index) {
            Entity::Operator { symbol: own, keys } if own == *symbol => keys,
            _ => None,
        }
    }
}

/// A parameter of the definition at hand looks constant, and may later stand for an action.
fn may_capture_parameter(term: &Term) -> bool {
    term.as_symbol().is_some_and(Symbol::may_capture) && !term.is_closed()
}

/// An operator of this arity in the place of a faulty one, since it may still be applied.
fn stand_in(value: Term, arity: u8) -> Term {
    Term::operator(&vec![0; arity.into()], |_| value)
}
