//! `INSTANCE`, applied lazily: to a symbol when it is named, to a body when it is opened.
//!
//! An instantiated symbol is its module's definition together with the part of the substitution
//! that the definition depends on. So it is the definition itself if that part is empty, and
//! a chain of instances composes into one substitution.

use rustc_hash::FxHashMap;

use crate::signature::argument_uses;
use crate::temporal::fairness;
use crate::term::contents;
use crate::{Binder, Definitions, Head, Level, Modal, Name, Origin, Parameter, Refusal, Signature};
use crate::{Symbol, Term, unfold};

/// A substitution for the constants and variables of a module.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Instance {
    /// The `p` of `I(p) == INSTANCE ...`.
    pub parameters: Vec<Binder>,
    /// Each replacement stands under a lambda for each parameter.
    pub substitution: Vec<(Symbol, Term)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instantiation {
    instance: Instance,
    definition: Symbol,
}

impl Instantiation {
    /// The definition as its module has it.
    pub fn definition(&self) -> &Symbol {
        &self.definition
    }

    /// The operator that the instantiated symbol stands for.
    pub fn body(&self, definitions: &dyn Definitions, name: &str) -> Result<Option<Term>, Refusal> {
        let Some(body) = definitions.body(&self.definition)? else { return Ok(None) };
        let prefix = name.strip_suffix(&**self.definition.name()).unwrap_or_default();
        let body = self.instance.apply(definitions, prefix, &body)?;
        Ok(body.map(|body| Term::lambdas(&self.instance.parameters, body)))
    }
}

impl Instance {
    fn replacement(&self, symbol: &Symbol) -> Option<&Term> {
        self.substitution.iter().find(|(replaced, _)| replaced == symbol).map(|(_, term)| term)
    }

    fn touches(&self, symbol: &Symbol) -> bool {
        symbol.depends_on().iter().any(|declared| self.replacement(declared).is_some())
    }

    /// Substitutes in a closed term of the module. The result stands under a lambda for each
    /// parameter, and the names of its definitions start with `prefix`. `None` if a recursive
    /// operator hides variables that `ENABLED` or its like binds.
    pub fn apply(
        &self,
        definitions: &dyn Definitions,
        prefix: &str,
        term: &Term,
    ) -> Result<Option<Term>, Refusal> {
        let mut pass = Pass::new(self, definitions, prefix);
        let result = pass.term(term, 0)?;
        Ok((!pass.failed).then_some(result))
    }
}

struct Pass<'a> {
    instance: &'a Instance,
    definitions: &'a dyn Definitions,
    prefix: &'a str,
    symbols: FxHashMap<Symbol, Option<Renamed>>,
    /// With the term that was substituted in, so that its address is not used again.
    done: FxHashMap<(usize, u32), (Term, Term)>,
    failed: bool,
}

/// A defined symbol's counterpart, and whether it takes the instance's parameters first.
#[derive(Clone)]
struct Renamed {
    symbol: Symbol,
    takes_parameters: bool,
}

impl<'a> Pass<'a> {
    fn new(instance: &'a Instance, definitions: &'a dyn Definitions, prefix: &'a str) -> Self {
        let (symbols, done) = Default::default();
        Pass { instance, definitions, prefix, symbols, done, failed: false }
    }

    /// `depth` counts the lambdas between the term and those of the instance's parameters.
    fn term(&mut self, term: &Term, depth: u32) -> Result<Term, Refusal> {
        if !term.contains(contents::SYMBOL) {
            return Ok(term.clone());
        }
        let key = term.is_worth_sharing().then(|| (term.address(), depth));
        if let Some((_, result)) = key.and_then(|key| self.done.get(&key)) {
            return Ok(result.clone());
        }
        let result = match term.head() {
            Head::Symbol(symbol) => self.application(term, symbol, depth)?,
            Head::Modal(Modal::Substituted) if self.only_renames(&term.args()[0]) => {
                self.arguments(term, depth)?
            }
            Head::Modal(modal) if modal.binds_variables() && !self.only_renames(term) => {
                self.binding_variables(*modal, term, depth)?
            }
            _ => self.arguments(term, depth)?,
        };
        self.done.extend(key.map(|key| (key, (term.clone(), result.clone()))));
        result.limited()
    }

    fn arguments(&mut self, term: &Term, depth: u32) -> Result<Term, Refusal> {
        let depth = depth + u32::from(term.as_lambda().is_some());
        term.try_map_args(|arg| self.term(arg, depth))
    }

    fn application(&mut self, term: &Term, symbol: &Symbol, depth: u32) -> Result<Term, Refusal> {
        // The variables of this argument and those of the body must be bound together.
        if (term.args().iter().zip(argument_uses(term)))
            .any(|(arg, place)| place.captured && arg.level() > Level::Constant)
        {
            match unfold(self.definitions, term)? {
                Some(body) => return self.term(&body, depth),
                None => self.failed |= !self.only_renames(term),
            }
        }
        let rebuilt = self.arguments(term, depth)?;
        if let Some(replacement) = self.instance.replacement(symbol) {
            return replacement.shifted(depth).apply_limited(rebuilt.args());
        }
        let Some(renamed) = self.renamed(symbol)? else { return Ok(rebuilt) };
        let mut args = Vec::new();
        if renamed.takes_parameters {
            args.extend(
                Term::variables(&self.instance.parameters).iter().map(|p| p.shifted(depth)),
            );
        }
        args.extend_from_slice(rebuilt.args());
        Ok(renamed.symbol.of(args))
    }

    /// Whether the variables of the term become distinct variables, so that binding them before
    /// or after the substitution comes to the same.
    fn only_renames(&self, term: &Term) -> bool {
        let mut images: Vec<&Symbol> = Vec::new();
        let reached = Signature::reached_by([term]);
        reached.depends_on.iter().filter(|symbol| symbol.is_variable()).all(|variable| {
            let image = self.instance.replacement(variable).map_or(Some(variable), Term::as_symbol);
            let image = image.filter(|image| image.is_variable() && !images.contains(image));
            images.extend(image);
            image.is_some()
        })
    }

    /// `ENABLED (x' = 0 /\ y' = 1)` is true, and stays so under `x <- z, y <- z`. So the
    /// variables are bound by lambdas, and their replacements wait outside.
    fn binding_variables(
        &mut self,
        modal: Modal,
        term: &Term,
        depth: u32,
    ) -> Result<Term, Refusal> {
        if let (Modal::WeakFair | Modal::StrongFair, [subscript, action]) = (modal, term.args()) {
            let step = Modal::AngleAction.of([action.clone(), subscript.clone()]);
            return self.term(&fairness(modal, Modal::Enabled.of([step.clone()]), step), depth);
        }
        let exposed = self.expose_variables(term)?;
        let replaced: Vec<Symbol> = (exposed.symbols().into_iter())
            .filter(|symbol| symbol.is_variable() && self.instance.replacement(symbol).is_some())
            .collect();
        let inner: Vec<Symbol> =
            replaced.iter().map(|v| Symbol::fresh_variable(v.name())).collect();
        let renamed = exposed.replace_symbols(&|symbol| {
            replaced.iter().position(|variable| variable == symbol).map(|at| inner[at].of([]))
        });
        let formula = self.arguments(&renamed, depth)?;
        let mut args = vec![inner.iter().rev().fold(formula, |body, variable| body.bind(variable))];
        for variable in &replaced {
            args.push(self.term(&variable.of([]), depth)?);
        }
        Ok(Modal::Substituted.of(args))
    }

    /// Opens every definition that depends on a replaced variable.
    fn expose_variables(&mut self, term: &Term) -> Result<Term, Refusal> {
        let instance = self.instance;
        let hides = |symbol: &Symbol| {
            let replaced = |on: &Symbol| on.is_variable() && instance.replacement(on).is_some();
            symbol.is_defined() && symbol.depends_on().iter().any(replaced)
        };
        let exposed = crate::Expander::new(self.definitions, &hides).expand(term)?;
        self.failed |= exposed.symbols().iter().any(hides);
        Ok(exposed)
    }

    fn renamed(&mut self, symbol: &Symbol) -> Result<Option<Renamed>, Refusal> {
        if !symbol.is_defined() || !self.instance.touches(symbol) {
            return Ok(None);
        }
        if let Some(known) = self.symbols.get(symbol) {
            return Ok(known.clone());
        }
        let identity = Instance::default();
        let (earlier, definition) = match symbol.origin() {
            Origin::Instantiated(inner) => (&inner.instance, &inner.definition),
            _ => (&identity, symbol),
        };
        // The earlier parameters stay innermost, so only the new ones can turn out unused.
        let inner_count = earlier.parameters.len() as u32;
        let mut substitution = Vec::new();
        for declared in definition.depends_on() {
            let before = earlier.replacement(declared).cloned();
            let after =
                self.term(&before.unwrap_or_else(|| declared.as_operator()), inner_count)?;
            if after != declared.as_operator() {
                substitution.push((declared.clone(), after));
            }
        }
        let takes_parameters = substitution.iter().any(|(_, term)| term.loose() > inner_count);
        let outer = if takes_parameters { &self.instance.parameters[..] } else { &[] };
        let instance = Instance { parameters: [outer, &earlier.parameters].concat(), substitution };
        let name = format!("{}{}", self.prefix, symbol.name()).into();
        let renamed =
            Renamed { symbol: instantiated(name, instance, definition), takes_parameters };
        self.symbols.insert(symbol.clone(), Some(renamed.clone()));
        Ok(Some(renamed))
    }
}

fn instantiated(name: Name, instance: Instance, definition: &Symbol) -> Symbol {
    if instance == Instance::default() {
        return definition.clone();
    }
    let own = definition.signature();
    let after: Vec<Term> = (definition.depends_on().iter())
        .map(|on| instance.replacement(on).cloned().unwrap_or_else(|| on.as_operator()))
        .collect();
    let mut signature = Signature::reached_by(&after);
    signature.level = signature.level.max(own.level);
    signature.modal |= own.modal;
    signature.binds_variables |= own.binds_variables;

    let mut parameters: Vec<Parameter> =
        instance.parameters.iter().map(Parameter::unused).collect();
    for (replaced, replacement) in &instance.substitution {
        let max_level = match own.level {
            Level::Constant => Level::Temporal,
            _ => replaced.level(),
        };
        let place = Parameter {
            leibniz: !own.modal,
            // A replacement for a variable waits outside of `ENABLED`.
            captured: false,
            max_level,
            ..Parameter::plain(0)
        };
        let uses =
            Parameter::of_operator(&Term::lambdas(&instance.parameters, replacement.clone()));
        for (parameter, inner) in parameters.iter_mut().zip(uses) {
            if inner != (Parameter { raises_level: false, ..Parameter::plain(inner.arity) }) {
                parameter.also(place.then(inner));
            }
        }
    }
    parameters.extend(definition.parameters());
    signature.parameters = parameters.into();
    let instantiation = Instantiation { instance, definition: definition.clone() };
    Symbol::new(name, Origin::Instantiated(instantiation), signature)
}
