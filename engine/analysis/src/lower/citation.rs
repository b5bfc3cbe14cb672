//! The items of `BY`, `USE` and `HIDE`.

use tlapm_logic::{Level, Op, Signature, Sugar, Symbol, Term, unfold};
use tlapm_syntax::SyntaxKind::REF;
use tlapm_syntax::SyntaxNode;
use tlapm_syntax::ast::Selector;

use super::path::{Callee, Path, arguments_of};
use super::{Local, Lowerer};
use crate::meaning::{Entity, ModuleInstance};
use crate::proof::Fact;
use crate::{Bodies, Db, Module, Unit, UnitKind};

/// What an item of a `BY`, `USE` or `HIDE` is.
pub(crate) enum Citation<'db> {
    Step(Vec<Fact>),
    /// A theorem or assumption, under the assumptions that its instances owe.
    Fact {
        unit: Unit<'db>,
        statement: Term,
    },
    Pragma {
        comment: &'db str,
        args: Vec<Term>,
    },
    /// It needs proof unless it is known. `part_of` is the fact that it was selected from.
    Expression {
        term: Term,
        part_of: Option<Box<Citation<'db>>>,
    },
}

impl<'db> Lowerer<'db> {
    /// An item after `DEF`: the definition that it names, if it is one that can be hidden.
    pub(crate) fn definition_named(&mut self, node: &SyntaxNode) -> Option<Symbol> {
        let segments: Vec<SyntaxNode> = node.children().collect();
        let path = self.path(&segments, 0, false)?;
        let symbol = match &path.callee {
            Callee::Entity(Entity::Operator { symbol, .. }) if symbol.is_defined() => symbol,
            Callee::Entity(Entity::Operator { .. }) => {
                let message =
                    format!("`{}` is declared, so it has no definition to use", path.name);
                self.error("not-a-definition", node, message);
                return None;
            }
            Callee::Entity(Entity::Broken) => {
                self.fault();
                return None;
            }
            _ => return None,
        };
        let operator = self.through(&path.instances, node, symbol.as_operator())?;
        operator.strip_lambdas().1.as_symbol().cloned().filter(|_| path.selectors.is_empty())
    }

    /// An item of a list of facts.
    pub(crate) fn citation(&mut self, node: &SyntaxNode) -> Option<Citation<'db>> {
        if node.kind() != REF {
            return Some(Citation::Expression { term: self.expr(node), part_of: None });
        }
        let segments: Vec<SyntaxNode> = node.children().collect();
        let Some(path) = self.path(&segments, 0, true) else {
            self.fault();
            return None;
        };
        let is_whole = path.selectors.iter().all(|it| Selector::of(it) == Selector::Colon);
        let whole = match &path.callee {
            Callee::Local(Local::Step(step)) => Some(Citation::Step(step.facts.clone())),
            Callee::Entity(Entity::Fact { unit, .. }) => self.fact_citation(&path, *unit),
            _ => None,
        };
        if is_whole && whole.is_some() {
            return whole;
        }
        let term = self.selected(&path, 0);
        let term = self.expecting(node, path.name, term, 0);
        let comment = path.unit.and_then(|unit| unit.pragma_comment(self.db).as_deref());
        let is_true = |unit: Unit<'db>| {
            unit.body(self.db).is_some_and(|it| it.strip_lambdas().1.is(Op::True))
        };
        Some(match comment {
            Some(comment) if path.selectors.is_empty() && path.unit.is_some_and(is_true) => {
                let value = |arg: &Term| {
                    unfold(&Bodies(self.db), arg).ok().flatten().unwrap_or(arg.clone())
                };
                Citation::Pragma { comment, args: term.args().iter().map(value).collect() }
            }
            _ => Citation::Expression { term, part_of: whole.map(Box::new) },
        })
    }

    /// `None` for an assumption that an instance owes: that one is to be proved.
    fn fact_citation(&mut self, path: &Path<'db, '_>, unit: Unit<'db>) -> Option<Citation<'db>> {
        let db = self.db;
        if unit.kind(db) == UnitKind::Assumption && !path.instances.is_empty() {
            return None;
        }
        let mut statement = self.applied(path, arguments_of(path.node).as_deref(), 0);
        for (depth, (instance, _)) in path.instances.iter().enumerate().rev() {
            let outer = &path.instances[..=depth];
            let args: Vec<Term> = outer.iter().flat_map(|(_, args)| args).cloned().collect();
            for assumption in owed_assumptions(db, instance, unit).into_iter().rev() {
                let Some(formula) = assumption.body(db) else {
                    return Some(self.broken_citation());
                };
                // Such an axiom is taken to hold in every behaviour, which no hypothesis can say.
                if formula.level() > Level::Constant {
                    let message = "this theorem may rest on an AXIOM about variables, and so cannot be instantiated";
                    self.error("unsupported", path.node, message.to_owned());
                }
                let formula = self.through(outer, path.node, formula.clone())?;
                statement = Sugar::Assume.of([formula.apply(&args), statement]);
            }
        }
        Some(Citation::Fact { unit, statement })
    }

    fn broken_citation(&mut self) -> Citation<'db> {
        Citation::Expression { term: self.fault(), part_of: None }
    }
}

/// The assumptions that a theorem may rest on and that hold no longer under the instance.
fn owed_assumptions<'db>(
    db: &'db dyn Db,
    instance: &ModuleInstance<'db>,
    theorem: Unit<'db>,
) -> Vec<Unit<'db>> {
    let assumed_before = |module: Module<'db>, end: Option<Unit<'db>>| {
        let scope = module.scope(db);
        let end = end.map_or(u32::MAX, |unit| scope.position(unit));
        let earlier = scope.facts.iter().filter(move |(position, _)| *position < end);
        earlier.map(|&(_, unit)| unit).filter(move |unit| unit.kind(db) == UnitKind::Assumption)
    };
    let module = instance.module;
    let own = assumed_before(module, Some(theorem).filter(|it| it.module(db) == module));
    // A submodule can share constants with the modules around it, by extending what they extend.
    let is_touched = |assumption: &Unit<'db>| {
        let reached = Signature::reached_by(assumption.body(db)).depends_on;
        instance.instance.substitution.iter().any(|(replaced, _)| reached.contains(replaced))
    };
    let enclosing = std::iter::successors(module.unit(db), |unit| unit.module(db).unit(db));
    let around = enclosing.flat_map(|unit| assumed_before(unit.module(db), Some(unit)));
    around.filter(is_touched).chain(own).collect()
}
