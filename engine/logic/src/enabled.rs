//! `ENABLED` and `\cdot` as quantification over the values of variables.
//!
//! This is right only if every primed variable is in sight. Where one may hide, in a declared
//! action or a recursive operator, the term is left as it is.

use rustc_hash::FxHashSet;

use crate::distribute_primes;
use crate::prime::primed_symbol;
use crate::signature::{argument_uses, is_sealed};
use crate::term::contents;
use crate::{Definitions, Expander, Head, Level, Modal, Op, Origin, Refusal, Symbol, Term};

/// Which operators to eliminate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Elimination {
    pub enabled: bool,
    pub composition: bool,
}

impl Elimination {
    fn covers(self, term: &Term) -> bool {
        match term.head() {
            Head::Modal(Modal::Enabled) => self.enabled,
            Head::Modal(Modal::Compose) => self.composition,
            _ => false,
        }
    }

    /// An equivalent of an expanded formula. Definitions that hide primes are opened as needed,
    /// under the eliminated operators only.
    pub fn apply(self, definitions: &dyn Definitions, term: &Term) -> Result<Term, Refusal> {
        if !term.contains(contents::MODAL) {
            return Ok(term.clone());
        }
        if *term.head() == Head::Modal(Modal::Substituted) {
            return self.substituted(definitions, term);
        }
        if is_sealed(term) {
            return Ok(term.clone());
        }
        if !self.covers(term) {
            return term.try_map_args(|arg| self.apply(definitions, arg))?.limited();
        }
        let opened = self.open_definitions(definitions, term)?;
        let within = Elimination { composition: true, ..self };
        let opened = opened.try_map_args(|arg| within.apply(definitions, arg))?;
        let actions: Vec<Term> = opened.args().iter().map(distribute_primes).collect();
        let eliminated = match &actions[..] {
            [action] => enabled(action),
            [first, second] => composition(first, second),
            _ => None,
        };
        eliminated.unwrap_or_else(|| term.clone()).limited()
    }

    fn open_definitions(self, definitions: &dyn Definitions, term: &Term) -> Result<Term, Refusal> {
        let (mut term, mut usable) = (term.clone(), FxHashSet::default());
        loop {
            let known = usable.len();
            usable.extend(hidden_primes(self, &term));
            if usable.len() == known {
                return Ok(term);
            }
            term = Expander::new(definitions, &|symbol| usable.contains(symbol)).expand(&term)?;
        }
    }

    /// Once its variables are bound, the substitution that had to wait can be carried out.
    fn substituted(self, definitions: &dyn Definitions, term: &Term) -> Result<Term, Refusal> {
        let (operator, replacements) = (&term.args()[0], &term.args()[1..]);
        let variables: Vec<Symbol> =
            operator.strip_lambdas().0.iter().map(|b| Symbol::fresh_variable(&b.name)).collect();
        let opened = operator.apply(&variables.iter().map(|v| v.of([])).collect::<Vec<_>>());
        let all = Elimination { enabled: true, composition: true };
        if !self.covers(&opened) {
            return Ok(term.clone());
        }
        let eliminated = all.apply(definitions, &opened)?;
        if eliminated.has(|part| matches!(part.head(), Head::Modal(m) if m.binds_variables())) {
            return Ok(term.clone());
        }
        let primed: Vec<Symbol> = variables.iter().map(primed_symbol).collect();
        let substituted = eliminated.replace_symbols(&|symbol| {
            let now = variables.iter().position(|variable| variable == symbol);
            let next = primed.iter().position(|variable| variable == symbol);
            let later = next.map(|position| Modal::Prime.of([replacements[position].clone()]));
            now.map(|position| replacements[position].clone()).or(later)
        });
        substituted.limited()
    }
}

/// The defined symbols that hide variables which the elimination must see.
pub fn hidden_primes(elimination: Elimination, formula: &Term) -> Vec<Symbol> {
    /// Collects those whose applications reach this level.
    fn collect(term: &Term, level: Level, found: &mut Vec<Symbol>) {
        if term.level() < Level::State {
            return;
        }
        if let Some(symbol) = term.as_symbol().filter(|symbol| symbol.is_defined()) {
            let hides = symbol.level() >= level || (term.level() >= level && is_sealed(term));
            if hides && !found.contains(symbol) {
                found.push(symbol.clone());
            }
        }
        for (arg, place) in term.args().iter().zip(argument_uses(term)) {
            let inner = match term.head() {
                Head::Modal(Modal::Compose) => Level::State,
                Head::Modal(Modal::Enabled) => level,
                _ if place.max_level == Level::State => Level::State,
                _ => level,
            };
            collect(arg, inner, found);
        }
    }
    let mut found = Vec::new();
    formula.walk(&mut |term| {
        if elimination.covers(term) {
            collect(term, Level::Action, &mut found);
        }
        term.contains(contents::MODAL) && !elimination.covers(term)
    });
    found
}

/// Whether the term is one that the elimination does not look into.
fn is_opaque(term: &Term) -> bool {
    matches!(term.head(), Head::Modal(_)) || is_sealed(term)
}

/// The variables at `level` in an action: primed ones at `Action`, unprimed ones at `State`.
/// `None` if one may be hidden.
fn variables(action: &Term, level: Level) -> Option<Vec<Symbol>> {
    let (mut found, mut visible) = (Vec::new(), true);
    action.walk(&mut |term| {
        if term.level() < level {
            return false;
        }
        visible &= !is_opaque(term);
        match term.head() {
            Head::Symbol(symbol) if symbol.level() >= level => {
                let variable = match symbol.origin() {
                    Origin::Primed(base) => base,
                    _ => symbol,
                };
                visible &= variable.is_variable();
                if symbol.level() == level && !found.contains(variable) {
                    found.push(variable.clone());
                }
            }
            Head::Bound { level: own, .. } => visible &= *own < level,
            _ => {}
        }
        visible
    });
    visible.then_some(found)
}

/// Replaces symbols of `level` and above. Opaque parts below it keep the primes that they bind.
fn replace(action: &Term, level: Level, symbols: &[Symbol], values: &[Symbol]) -> Term {
    action.rebuild(&|term, _| term.level() >= level, &mut |term, _| {
        let position = term.as_symbol().and_then(|own| symbols.iter().position(|s| s == own));
        position.map_or(term, |position| values[position].of([]))
    })
}

fn values_for(variables: &[Symbol]) -> Vec<Symbol> {
    let value = |v: &Symbol| Symbol::fresh(&format!("{}_next", v.name()), 0, Level::Constant);
    variables.iter().map(value).collect()
}

fn exists(values: &[Symbol], body: Term) -> Term {
    values.iter().rev().fold(body, |body, value| Op::Exists.of([body.bind(value)]))
}

fn enabled(action: &Term) -> Option<Term> {
    let variables = variables(action, Level::Action)?;
    let values = values_for(&variables);
    let primed: Vec<Symbol> = variables.iter().map(primed_symbol).collect();
    let body = replace(action, Level::Action, &primed, &values);
    Some(if values.is_empty() { Op::And.of([body]) } else { exists(&values, body) })
}

fn composition(first: &Term, second: &Term) -> Option<Term> {
    let mut middle = variables(first, Level::Action)?;
    for variable in variables(second, Level::State)? {
        if !middle.contains(&variable) {
            middle.push(variable);
        }
    }
    let values = values_for(&middle);
    let primed: Vec<Symbol> = middle.iter().map(primed_symbol).collect();
    let first = replace(first, Level::Action, &primed, &values);
    Some(exists(&values, Op::And.of([first, replace(second, Level::State, &middle, &values)])))
}
