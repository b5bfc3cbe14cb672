//! The rules for `BY`, `OBVIOUS`, `USE` and `HIDE`.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tlapm_logic::{Origin, ScopeId, Symbol, Term, unfold};
use tlapm_syntax::SyntaxKind::*;
use tlapm_syntax::{SyntaxNode, TextRange, ast};

use super::context::{Context, Fact, Reach, is_usable};
use super::walk::Walker;
use super::{Fault, Given};
use crate::lower::{Citation, Lowerer, unlabeled};
use crate::meaning::Entity;
use crate::pragma::Directives;
use crate::{Bodies, Db, Module, Unit};

/// How far a cited name is unfolded to find it among the known facts.
const MAX_UNFOLDINGS: usize = 8;

/// What the `USE` and `HIDE` units so far leave in force.
#[derive(PartialEq, Eq, salsa::SalsaValue)]
pub(super) struct Inherited<'db> {
    pub(super) context: Context,
    pub(super) cites: Vec<Unit<'db>>,
    pub(super) given: Vec<Given<'db>>,
    pub(super) is_temporal: bool,
}

pub(super) fn context_before<'db>(lowerer: &Lowerer<'db>) -> Option<&'db Inherited<'db>> {
    let last_use = lowerer.scopes.iter().find_map(|(scope, before)| {
        let count = scope.uses.partition_point(|(position, _)| position < before);
        scope.uses[..count].last()
    });
    last_use.map(|&(_, unit)| context_after(lowerer.db, unit))
}

#[salsa::tracked]
fn context_after<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Inherited<'db> {
    let mut walker = Walker::walk(Lowerer::new(db, unit));
    if !walker.pending.is_empty() {
        walker.cite(unit);
    }
    let Walker { context, cites, given, is_temporal, .. } = walker;
    Inherited { context, cites, given, is_temporal }
}

/// The earliest assumption or theorem of each statement, with its position. The library's are
/// left out, as a search among them would lower them all.
#[salsa::tracked]
fn facts_by_statement<'db>(db: &'db dyn Db, module: Module<'db>) -> FactIndex<'db> {
    let own =
        module.scope(db).facts.iter().rev().filter(|(_, unit)| !unit.module(db).is_built_in(db));
    let mut index = FactIndex { statements: FxHashMap::default(), facts: own.copied().collect() };
    for (at, (_, unit)) in index.facts.iter().enumerate() {
        index.statements.extend(unit.body(db).map(|statement| (unlabeled(statement).clone(), at)));
    }
    index
}

#[derive(PartialEq, Eq, salsa::SalsaValue)]
struct FactIndex<'db> {
    statements: FxHashMap<Term, usize>,
    facts: Vec<(u32, Unit<'db>)>,
}

/// The items of a `BY`, `USE` or `HIDE`.
#[derive(Default)]
struct Items<'db> {
    facts: Vec<(TextRange, Citation<'db>)>,
    definitions: Vec<Symbol>,
    directives: Directives,
    is_damaged: bool,
}

impl<'db> Walker<'db> {
    /// `BY` is a `USE` that ends with the goal; `OBVIOUS` is a `BY` with no items.
    pub(super) fn by(&mut self, proof: &SyntaxNode) {
        let keyword = ast::token(proof, BY_KW).or_else(|| ast::token(proof, OBVIOUS_KW));
        let keyword = keyword.map_or(proof.text_range(), |token| token.text_range());
        let items = self.items(proof);
        match self.goal.clone().filter(|_| !items.is_damaged) {
            Some(goal) => {
                self.use_items(items, ast::has_token(proof, ONLY_KW), keyword);
                self.oblige(goal, keyword, None);
            }
            None => self.fail(Fault::Damaged),
        }
    }

    /// Gives the facts that have become usable.
    pub(super) fn use_or_hide(&mut self, node: &SyntaxNode) -> Vec<Fact> {
        let items = self.items(node);
        if items.is_damaged {
            self.fail(Fault::Damaged);
        }
        if node.kind() == USE {
            return self.use_items(items, ast::has_token(node, ONLY_KW), self.at.name_range);
        }
        self.set_usable(items.definitions, false);
        for (_, citation) in items.facts {
            let hidden = match citation {
                Citation::Step(facts) => facts.iter().map(|fact| fact.term().clone()).collect(),
                Citation::Fact { statement, .. } => vec![statement],
                _ => Vec::new(),
            };
            self.context.usable.retain(|fact| !hidden.contains(fact.term()));
        }
        Vec::new()
    }

    fn items(&mut self, node: &SyntaxNode) -> Items<'db> {
        let mut items = Items::default();
        for item in ast::children(node, FACTS).flat_map(|list| list.children()) {
            let citations = self.lower(|lowerer| match item.kind() {
                MODULE_REF => facts_of_module(lowerer, &item),
                _ => {
                    let citation = lowerer.citation(&item);
                    if node.kind() == HIDE && matches!(citation, Some(Citation::Expression { .. }))
                    {
                        let message = "HIDE takes the names of steps, theorems and assumptions; \
                                       to hide a definition, write `HIDE DEF`";
                        lowerer.error("not-a-fact", &item, message.to_owned());
                    }
                    Vec::from_iter(citation)
                }
            });
            items.is_damaged |= citations.is_none();
            for citation in citations.into_iter().flatten() {
                match citation {
                    Citation::Pragma { comment, args } => {
                        if let Err(message) = items.directives.read(comment, &args) {
                            self.lowerer.error("bad-budget", &item, message);
                            items.is_damaged = true;
                        }
                    }
                    _ => items.facts.push((item.text_range(), citation)),
                }
            }
        }
        for item in ast::children(node, DEFS).flat_map(|list| list.children()) {
            let symbols = self.lower(|lowerer| match item.kind() {
                MODULE_REF => definitions_of_module(lowerer, &item),
                _ => Vec::from_iter(lowerer.definition_named(&item)),
            });
            items.is_damaged |= symbols.is_none();
            items.definitions.extend(symbols.into_iter().flatten());
        }
        items
    }

    fn set_usable(&mut self, symbols: Vec<Symbol>, is_usable: bool) {
        if symbols.iter().any(|symbol| self.context.definitions.get(symbol) != Some(&is_usable)) {
            let changes = symbols.into_iter().map(|symbol| (symbol, is_usable));
            Arc::make_mut(&mut self.context.definitions).extend(changes);
        }
    }

    /// Each cited fact is proved from the context and the facts before it.
    fn use_items(&mut self, items: Items<'db>, only: bool, keyword: TextRange) -> Vec<Fact> {
        self.set_usable(items.definitions, true);
        if items.directives != Directives::default() {
            self.context.methods = items.directives.methods.into();
            self.context.rewrites = items.directives.rewrites;
        }
        let mut used = Vec::new();
        for (range, citation) in items.facts {
            for fact in self.established(citation, keyword, range) {
                self.learn(&fact);
                self.context.usable.push(fact.clone());
                used.push(fact);
            }
        }
        if only {
            self.context.usable.retain(|fact| fact.is_domain);
            self.context.withheld = Default::default();
            used.iter().for_each(|fact| self.context.usable.push(fact.clone()));
        }
        used
    }

    fn established(
        &mut self,
        citation: Citation<'db>,
        keyword: TextRange,
        range: TextRange,
    ) -> Vec<Fact> {
        let (term, part_of) = match citation {
            Citation::Step(facts) => return facts,
            Citation::Pragma { .. } => return Vec::new(),
            Citation::Fact { unit, statement } => return vec![self.rely_on(unit, statement)],
            Citation::Expression { term, part_of } => (term, part_of),
        };
        if let Some(reach) = self.other_names(&term).iter().find_map(|it| self.reach_if_known(it)) {
            return vec![Fact::new(term, reach)];
        }
        self.scoped(|this| {
            for fact in part_of
                .into_iter()
                .flat_map(|it| this.established(*it, keyword, range))
                .collect::<Vec<_>>()
            {
                this.note_time(fact.term());
                this.context.usable.push(fact);
            }
            this.oblige(term.clone(), keyword, Some(range));
        });
        vec![Fact::new(term, self.context.reach)]
    }

    /// The formula, what it unfolds to at the top, and the known names that unfold to one of those,
    /// all by usable definitions.
    fn other_names(&mut self, term: &Term) -> Vec<Term> {
        if self.known.reach_of(unlabeled(term)).is_some() {
            return vec![unlabeled(term).clone()];
        }
        let (bodies, definitions) = (Bodies(self.lowerer.db), &self.context.definitions);
        let unfoldings = |term: &Term| {
            let next = |term: &Term| {
                term.as_symbol().filter(|symbol| is_usable(definitions, symbol))?;
                Some(unlabeled(&unfold(&bodies, term).ok()??).clone())
            };
            std::iter::successors(Some(unlabeled(term).clone()), next).take(MAX_UNFOLDINGS)
        };
        let mut names: Vec<Term> = unfoldings(term).collect();
        let usable = definitions.keys().filter(|symbol| symbol.arity() == 0).map(|it| it.of([]));
        let mut known = usable.filter(|name| self.known.reach_of(name).is_some());
        names.extend(known.find(|name| unfoldings(name).any(|form| names.contains(&form))));
        names
    }

    fn reach_if_known(&mut self, term: &Term) -> Option<Reach> {
        if let Some(reach) = self.known.reach_of(term) {
            return Some(reach);
        }
        // The search below makes the proof depend on every statement of the module.
        let is_of_proof = |part: &Term| {
            let origin = part.as_symbol().map(Symbol::origin);
            matches!(
                origin,
                Some(Origin::Declared(ScopeId::PROOF) | Origin::Variable(ScopeId::PROOF))
            )
        };
        if term.has(is_of_proof) {
            return None;
        }
        let db = self.lowerer.db;
        let mut enclosing =
            std::iter::successors(Some(self.lowerer.unit), |it| it.module(db).unit(db));
        let unit = enclosing.find_map(|here| {
            let index = facts_by_statement(db, here.module(db));
            let (position, unit) = index.facts[*index.statements.get(term)?];
            (position < here.module(db).scope(db).position(here)).then_some(unit)
        })?;
        Some(self.rely_on(unit, term.clone()).reach)
    }
}

/// The units of the module that `MODULE M` names and that are in scope, as far as they come
/// before the unit at hand.
fn units_of_module<'db>(lowerer: &mut Lowerer<'db>, item: &SyntaxNode) -> Vec<Unit<'db>> {
    let (db, own) = (lowerer.db, lowerer.module);
    let Some(name) = ast::child(item, NAME) else { return Vec::new() };
    let is_named = |unit: &Unit| **unit.module(db).name(db) == *ast::name(&name);
    let mut units = Vec::new();
    for &(scope, before) in &lowerer.scopes {
        let direct = scope.entries.values().filter(|entry| entry.binding.through.is_empty());
        let named = direct.map(|entry| (entry.position, entry.binding.unit));
        let visible = named.chain(scope.facts.iter().copied()).filter(|&(at, _)| at < before);
        units.extend(visible.map(|(_, unit)| unit).filter(is_named));
    }
    if units.is_empty() && **own.name(db) != *ast::name(&name) {
        lowerer.module_named(&name);
    }
    units.sort_by_key(|&unit| unit.module(db).scope(db).position(unit));
    units.dedup();
    units
}

fn facts_of_module<'db>(lowerer: &mut Lowerer<'db>, item: &SyntaxNode) -> Vec<Citation<'db>> {
    use crate::UnitKind::{Assumption, Theorem};
    let db = lowerer.db;
    let facts = units_of_module(lowerer, item)
        .into_iter()
        .filter(|it| matches!(it.kind(db), Assumption | Theorem));
    facts
        .filter_map(|unit| Some(Citation::Fact { unit, statement: unit.body(db)?.clone() }))
        .collect()
}

fn definitions_of_module(lowerer: &mut Lowerer, item: &SyntaxNode) -> Vec<Symbol> {
    let db = lowerer.db;
    let symbol = |unit: Unit<'_>| match unit.entity(db, 0) {
        Entity::Operator { symbol, .. } if symbol.is_defined() => Some(symbol.clone()),
        _ => None,
    };
    units_of_module(lowerer, item).into_iter().filter_map(symbol).collect()
}
