//! Replacing usable definitions by their bodies, and abbreviations by what they abbreviate.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use crate::signature::argument_uses;
use crate::term::contents;
use crate::{Head, Level, MAX_DEPTH, MAX_SIZE, Op, Origin, Sugar, Symbol, Term};

/// Where the bodies of the definitions of modules come from.
pub trait Definitions {
    /// The closed operator that a [`Origin::Defined`] or [`Origin::Instantiated`] symbol stands
    /// for. `None` if it cannot be opened, as with a `RECURSIVE` one.
    fn module_body(&self, symbol: &Symbol) -> Result<Option<Term>, Refusal>;

    /// The same for any symbol.
    fn body(&self, symbol: &Symbol) -> Result<Option<Term>, Refusal> {
        match symbol.origin() {
            Origin::Local(body) => Ok(Some(body.clone())),
            Origin::Defined(_) | Origin::Instantiated(_) => self.module_body(symbol),
            _ => Ok(None),
        }
    }
}

/// Why a formula cannot be expanded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    TooLarge,
    TooDeep,
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Refusal::TooLarge => write!(f, "it expands to more than {MAX_SIZE} symbols"),
            Refusal::TooDeep => write!(f, "it expands to more than {MAX_DEPTH} levels of nesting"),
        }
    }
}

impl Term {
    /// The term, unless it is past the limits.
    pub fn limited(self) -> Result<Term, Refusal> {
        match () {
            _ if self.size() > MAX_SIZE => Err(Refusal::TooLarge),
            _ if self.depth() > MAX_DEPTH => Err(Refusal::TooDeep),
            _ => Ok(self),
        }
    }

    /// [`Term::apply`], refusing before it does work that is past the limits.
    pub fn apply_limited(&self, args: &[Term]) -> Result<Term, Refusal> {
        // Operator arguments nest: `F(F(...F(x)))` grows with each use. Value arguments are
        // shared, so the work stays small however large the result counts.
        if args.iter().any(|arg| arg.as_lambda().is_some()) {
            let sizes: Vec<u64> = args.iter().map(|arg| arg.size().into()).collect();
            let body = args.iter().try_fold(self, |term, _| Some(term.as_lambda()?.1));
            if body.is_some_and(|body| substitution_work(body, 0, &sizes) > MAX_SIZE.into()) {
                return Err(Refusal::TooLarge);
            }
        }
        self.apply(args).limited()
    }
}

/// An estimate of the nodes built when arguments of these sizes replace the loose variables.
fn substitution_work(term: &Term, depth: u32, sizes: &[u64]) -> u64 {
    if term.loose() <= depth {
        return 0;
    }
    let own = match *term.head() {
        Head::Bound { index, .. } if index >= depth && !term.args().is_empty() => {
            sizes.iter().rev().nth((index - depth) as usize).copied().unwrap_or(1)
        }
        _ => 1,
    };
    let depth = depth + u32::from(term.as_lambda().is_some());
    term.args()
        .iter()
        .fold(own, |sum, arg| sum.saturating_add(substitution_work(arg, depth, sizes)))
}

/// An application of a defined symbol with the body in place of the symbol, if it has one.
pub fn unfold(definitions: &dyn Definitions, term: &Term) -> Result<Option<Term>, Refusal> {
    let Some(symbol) = term.as_symbol() else { return Ok(None) };
    let captures_flexible = || {
        (term.args().iter().zip(argument_uses(term)))
            .any(|(arg, place)| place.captured && arg.level() > Level::Constant)
    };
    if symbol.may_capture() && captures_flexible() {
        return Ok(None);
    }
    definitions.body(symbol)?.map(|body| body.apply_limited(term.args())).transpose()
}

impl Symbol {
    /// Whether the body is right for constant arguments only. With `En(A) == ENABLED (A /\ x' = 1)`
    /// and `x <- z`, the body of `I!En` speaks of `z'`, but the `z'` of `I!En(z' = 2)` is another.
    pub fn may_capture(&self) -> bool {
        matches!(self.origin(), Origin::Instantiated(_))
            && self.parameters().iter().any(|parameter| parameter.captured)
    }
}

/// The ways in which a term has been expanded, kept on the term.
pub(crate) struct Expansions {
    /// The defined symbols that occur in it.
    mentions: Box<[Symbol]>,
    /// What each of those was replaced by, and the result; the latest last.
    results: Mutex<Vec<(Replacements, Term)>>,
}

type Replacements = Box<[Option<Term>]>;

impl Expansions {
    /// A guess. It bounds the memory of a process that lives through many edits.
    const KEPT: usize = 12;

    fn of(term: &Term) -> &Expansions {
        term.memo().expansions.get_or_init(|| {
            let mentions = term.symbols().into_iter().filter(Symbol::is_defined).collect();
            Box::new(Expansions { mentions, results: Mutex::default() })
        })
    }

    fn find(&self, replacements: &Replacements) -> Option<Term> {
        let same = |pair: (&Option<Term>, &Option<Term>)| match pair {
            (Some(old), Some(new)) => old.ptr_eq(new),
            (old, new) => old.is_none() && new.is_none(),
        };
        let results = self.results.lock().ok()?;
        let found = results.iter().rfind(|(old, _)| old.iter().zip(replacements).all(same));
        found.map(|(_, result)| result.clone())
    }

    fn keep(&self, replacements: Replacements, result: &Term) {
        if let Ok(mut results) = self.results.lock() {
            if results.len() == Self::KEPT {
                results.remove(0);
            }
            results.push((replacements, result.clone()));
        }
    }
}

/// Expands formulas under one choice of usable definitions.
pub struct Expander<'a> {
    definitions: &'a dyn Definitions,
    usable: &'a dyn Fn(&Symbol) -> bool,
    /// The expanded body of each symbol met; `None` if it stays.
    bodies: FxHashMap<Symbol, Option<Term>>,
    expanded: Vec<Symbol>,
    /// Whether a usable symbol was passed over because it [`Symbol::may_capture`].
    deferred: bool,
    nesting: u32,
}

impl<'a> Expander<'a> {
    pub fn new(definitions: &'a dyn Definitions, usable: &'a dyn Fn(&Symbol) -> bool) -> Self {
        let bodies = FxHashMap::default();
        Expander { definitions, usable, bodies, expanded: Vec::new(), deferred: false, nesting: 0 }
    }

    /// The formula with no usable definition and no [`Sugar`] left in it.
    pub fn expand(&mut self, formula: &Term) -> Result<Term, Refusal> {
        let expanded = self.operator(formula)?;
        if self.deferred { self.expand_deferred(&expanded) } else { Ok(expanded) }
    }

    /// The symbols that have been expanded so far, each after those that its body needed.
    pub fn expanded(&self) -> &[Symbol] {
        &self.expanded
    }

    fn operator(&mut self, term: &Term) -> Result<Term, Refusal> {
        match term.size() {
            ..8 => self.replace(term, &mut FxHashMap::default()),
            _ => self.shared_operator(term),
        }
    }

    /// Gives the very same node each time. A body needs that even if it is small, so that the
    /// expansions of the terms that mention it are found again.
    fn shared_operator(&mut self, term: &Term) -> Result<Term, Refusal> {
        if !term.contains(contents::DEFINED | contents::SUGAR) {
            return Ok(term.clone());
        }
        let expansions = Expansions::of(term);
        let replacements: Replacements =
            expansions.mentions.iter().map(|symbol| self.body(symbol)).collect::<Result<_, _>>()?;
        if !term.contains(contents::SUGAR) && replacements.iter().all(Option::is_none) {
            return Ok(term.clone());
        }
        if let Some(result) = expansions.find(&replacements) {
            return Ok(result);
        }
        let result = self.replace(term, &mut FxHashMap::default())?;
        expansions.keep(replacements, &result);
        Ok(result)
    }

    fn body(&mut self, symbol: &Symbol) -> Result<Option<Term>, Refusal> {
        if let Some(known) = self.bodies.get(symbol) {
            return Ok(known.clone());
        }
        let mut expanded = None;
        if (self.usable)(symbol) {
            if symbol.may_capture() {
                self.deferred = true;
            } else if let Some(body) = self.definitions.body(symbol)? {
                expanded = Some(self.nested(|expander| expander.shared_operator(&body))?);
                self.expanded.push(symbol.clone());
            }
        }
        self.bodies.insert(symbol.clone(), expanded.clone());
        Ok(expanded)
    }

    fn nested(
        &mut self,
        expand: impl FnOnce(&mut Self) -> Result<Term, Refusal>,
    ) -> Result<Term, Refusal> {
        if self.nesting >= MAX_DEPTH {
            return Err(Refusal::TooDeep);
        }
        self.nesting += 1;
        let result = expand(self);
        self.nesting -= 1;
        result
    }

    fn replace(&mut self, term: &Term, done: &mut FxHashMap<usize, Term>) -> Result<Term, Refusal> {
        if !term.contains(contents::DEFINED | contents::SUGAR) {
            return Ok(term.clone());
        }
        if let (Head::Sugar(sugar), [.., body]) = (term.head(), term.args())
            && sugar.is_transparent()
        {
            return self.replace(body, done);
        }
        let key = term.is_worth_sharing().then(|| term.address());
        if let Some(result) = key.and_then(|key| done.get(&key)) {
            return Ok(result.clone());
        }
        let rebuilt = term.try_map_args(|arg| self.replace(arg, done))?;
        let result = match rebuilt.as_symbol().filter(|symbol| symbol.is_defined()) {
            Some(symbol) => match self.body(symbol)? {
                Some(body) => body.apply_limited(rebuilt.args())?,
                None => rebuilt,
            },
            None => desugared(rebuilt).limited()?,
        };
        done.extend(key.map(|key| (key, result.clone())));
        Ok(result)
    }

    /// Expands what [`Symbol::may_capture`], now that no parameter is left to hide a flexible argument.
    fn expand_deferred(&mut self, term: &Term) -> Result<Term, Refusal> {
        let Some(symbol) = term.as_symbol() else {
            return match term.contains(contents::DEFINED) {
                true => term.try_map_args(|arg| self.expand_deferred(arg))?.limited(),
                false => Ok(term.clone()),
            };
        };
        let usable = symbol.may_capture() && (self.usable)(symbol);
        match if usable { unfold(self.definitions, term)? } else { None } {
            Some(body) => {
                if !self.expanded.contains(symbol) {
                    self.expanded.push(symbol.clone());
                }
                self.nested(|expander| expander.expand(&body))
            }
            None => term.try_map_args(|arg| match arg.as_lambda() {
                Some(_) => Ok(arg.clone()),
                None => self.expand_deferred(arg),
            }),
        }
    }
}

/// Rewrites the top of a term whose arguments are free of sugar.
fn desugared(term: Term) -> Term {
    let args = term.args();
    let swapped = || [args[1].clone(), args[0].clone()];
    match term.head() {
        Head::Sugar(Sugar::NotEq) => Op::Eq.of(args).negated(),
        Head::Sugar(Sugar::NotIn) => Op::In.of(args).negated(),
        Head::Sugar(Sugar::Greater) => Op::Less.of(swapped()),
        Head::Sugar(Sugar::GreaterEq) => Op::LessEq.of(swapped()),
        Head::Sugar(Sugar::ChooseIn) => {
            let member = Op::In.of([Term::bound(0), args[0].shifted(1)]);
            Op::Choose.of([args[1].map_args(|body| Op::And.of([member.clone(), body.clone()]))])
        }
        Head::Sugar(Sugar::New) => match args[0].as_lambda() {
            Some((binder, _)) if binder.arity > 0 => Op::Schema.of(args),
            _ => Op::Forall.of(args),
        },
        Head::Sugar(Sugar::NewIn) => Op::ForallIn.of(args),
        Head::Sugar(Sugar::Assume) => Op::Implies.of(args),
        Head::Op(op @ (Op::Record | Op::RecordSet)) if term.contains(contents::SUGAR) => {
            let mut fields: Vec<&[Term]> = args.chunks(2).collect();
            fields.sort_by_key(|field| field[0].as_str());
            op.of(fields.concat())
        }
        _ => term,
    }
}
