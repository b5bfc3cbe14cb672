//! From syntax to terms: names are resolved, and arities and levels checked.
//!
//! Lowering goes on after an error, with a stand-in for the faulty part, and counts the faults.
//! Whoever uses a term asks [`Lowerer::attempt`] whether it had any.

mod binders;
mod citation;
mod definition;
mod expr;
mod instance;
mod labels;
mod levels;
mod names;
mod path;
mod recursive;
mod reference;
mod select;
mod unit;

use std::ops::Range;

use rustc_hash::FxHashMap;
use tlapm_logic::{Binder, Name, Op, Term};
use tlapm_syntax::{Problem, Severity, SyntaxNode, TextRange};

pub(crate) use self::binders::Group;
pub(crate) use self::citation::Citation;
use self::labels::Labels;
pub(crate) use self::names::{Local, NamedStep};
pub use self::names::{Reference, Target};
pub(crate) use self::select::{is_sequent, unlabeled};
pub(crate) use self::unit::has_damaged_statement;
use crate::scope::Scope;
use crate::{Db, Module, Unit};

/// Lowers parts of one unit. Ranges count from the start of the unit.
pub(crate) struct Lowerer<'db> {
    pub(crate) db: &'db dyn Db,
    pub(crate) unit: Unit<'db>,
    pub(crate) module: Module<'db>,
    /// The module's scope, then those of the modules around it, each with the position before
    /// which its names are visible.
    pub(crate) scopes: Vec<(&'db Scope<'db>, u32)>,
    /// The names introduced within the unit. TLA+ has no shadowing.
    locals: FxHashMap<Name, (Local<'db>, TextRange)>,
    /// The same, in order, so that a scope can be left.
    introduced: Vec<Name>,
    /// The lambdas around the expression at hand, the outermost first.
    binders: Vec<Binder>,
    /// What `@` stands for, under that many lambdas.
    pub(crate) at: Option<(Term, usize)>,
    /// The level that `<*>` stands for.
    pub(crate) step_level: u32,
    labels: Labels,
    /// The positions of units that must not be asked for their meaning: see [`recursive`].
    probing: Range<u32>,
    faults: usize,
    pub(crate) problems: Vec<Problem>,
    /// Filled only for editors.
    pub(crate) references: Option<Vec<Reference<'db>>>,
}

impl<'db> Lowerer<'db> {
    pub(crate) fn new(db: &'db dyn Db, unit: Unit<'db>) -> Lowerer<'db> {
        let enclosing = std::iter::successors(Some(unit), |unit| unit.module(db).unit(db));
        let scopes = enclosing.map(|unit| {
            let scope = unit.module(db).scope(db);
            (scope, scope.position(unit))
        });
        Lowerer {
            db,
            unit,
            module: unit.module(db),
            scopes: scopes.collect(),
            locals: FxHashMap::default(),
            introduced: Vec::new(),
            binders: Vec::new(),
            at: None,
            step_level: 0,
            labels: Labels::default(),
            probing: 0..0,
            faults: 0,
            problems: Vec::new(),
            references: None,
        }
    }

    /// The same, keeping the references that it resolves.
    pub(crate) fn recording(self) -> Lowerer<'db> {
        Lowerer { references: Some(Vec::new()), ..self }
    }

    /// The result of `lower`, unless it met a fault.
    pub(crate) fn attempt<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let before = self.faults;
        let result = lower(self);
        (self.faults == before).then_some(result)
    }

    /// Reports an error, and gives a stand-in for the faulty expression.
    pub(crate) fn error(&mut self, code: &'static str, node: &SyntaxNode, message: String) -> Term {
        let range = node.text_range();
        self.problems.push(Problem { severity: Severity::Error, code, range, message });
        self.fault()
    }

    /// Notes a fault whose error is reported elsewhere.
    pub(crate) fn fault(&mut self) -> Term {
        self.faults += 1;
        Op::False.of([])
    }

    fn depth(&self) -> usize {
        self.binders.len()
    }

    /// A term that was lowered under `depth` lambdas, as seen from here.
    fn carried(&self, term: &Term, depth: usize) -> Term {
        term.shifted((self.depth() - depth) as u32)
    }
}

pub(crate) fn count(arguments: usize) -> String {
    match arguments {
        0 => "no arguments".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{arguments} arguments"),
    }
}
