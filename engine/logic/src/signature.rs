//! What is known of an operator without its body: its level, and what it does to its arguments.

use rustc_hash::FxHashSet;

use crate::term::contents;
use crate::{Binder, Head, Level, Modal, Op, Sugar, Symbol, Term};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    /// The level of an application to constant arguments.
    pub level: Level,
    pub parameters: Box<[Parameter]>,
    /// For a definition, the declared constants and variables that it reaches.
    pub depends_on: Box<[Symbol]>,
    /// Whether a modal operator is reached.
    pub modal: bool,
    /// Whether an operator that binds variables is reached: see [`Modal::binds_variables`].
    pub binds_variables: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// Above 0, the argument is an operator: that many nested lambdas.
    pub arity: u8,
    /// Whether the argument's level counts towards that of the application.
    pub raises_level: bool,
    /// Whether equal arguments give equal results. Not so under a modal operator.
    pub leibniz: bool,
    /// Whether it stands under an operator that binds variables, such as `ENABLED`.
    pub captured: bool,
    pub max_level: Level,
}

impl Parameter {
    /// A parameter of an ordinary mathematical operator.
    pub const fn plain(arity: u8) -> Parameter {
        Parameter {
            arity,
            raises_level: true,
            leibniz: true,
            captured: false,
            max_level: Level::Temporal,
        }
    }

    /// The use of an argument that stands at `inner` within an argument that stands at `self`.
    pub(crate) fn then(self, inner: Parameter) -> Parameter {
        Parameter {
            arity: inner.arity,
            raises_level: self.raises_level && inner.raises_level,
            leibniz: self.leibniz && inner.leibniz,
            captured: self.captured || inner.captured,
            max_level: if inner.raises_level {
                self.max_level.min(inner.max_level)
            } else {
                inner.max_level
            },
        }
    }

    /// Records one more occurrence.
    pub(crate) fn also(&mut self, other: Parameter) {
        self.raises_level |= other.raises_level;
        self.leibniz &= other.leibniz;
        self.captured |= other.captured;
        self.max_level = self.max_level.min(other.max_level);
    }

    pub(crate) fn unused(binder: &Binder) -> Parameter {
        Parameter { raises_level: false, ..Parameter::plain(binder.arity) }
    }

    /// How an operator, written as lambdas, uses each of its parameters.
    pub fn of_operator(operator: &Term) -> Box<[Parameter]> {
        let (binders, body) = operator.strip_lambdas();
        let mut parameters: Box<[Parameter]> = binders.iter().map(Parameter::unused).collect();
        record_uses(body, 0, Parameter::plain(0), &mut parameters);
        parameters
    }
}

impl Signature {
    /// The signature of an operator of which only the arity and level are known.
    pub fn declared(arity: usize, level: Level) -> Signature {
        // `NEW ACTION A(_)` may stand for `LAMBDA a : a'`.
        let parameter = Parameter { leibniz: level == Level::Constant, ..Parameter::plain(0) };
        Signature { level, parameters: vec![parameter; arity].into(), ..Signature::default() }
    }

    /// The signature of a definition with this closed operator as its meaning.
    pub fn of_operator(operator: &Term) -> Signature {
        let mut signature = Signature::reached_by([operator]);
        signature.parameters = Parameter::of_operator(operator);
        signature
    }

    /// What these terms reach, as the signature of an operator without parameters.
    pub fn reached_by<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Signature {
        let (mut signature, mut depends_on) = (Signature::default(), Vec::new());
        let mut seen = FxHashSet::default();
        for term in terms {
            signature.level = signature.level.max(term.level());
            term.walk(&mut |term| {
                match term.head() {
                    Head::Symbol(symbol) => {
                        signature.modal |= symbol.signature().modal;
                        signature.binds_variables |= symbol.signature().binds_variables;
                        let new = symbol.depends_on().iter().filter(|&on| !seen.contains(on));
                        let start = depends_on.len();
                        depends_on.extend(new.cloned());
                        seen.extend(depends_on[start..].iter().cloned());
                    }
                    Head::Modal(Modal::Recursive) => {}
                    Head::Modal(modal) => {
                        signature.modal = true;
                        signature.binds_variables |= modal.binds_variables();
                    }
                    _ => {}
                }
                term.contains(contents::SYMBOL | contents::MODAL)
            });
        }
        // Sorted, so that reordering a body leaves the signature as it was.
        depends_on.sort_by(|a: &Symbol, b| a.name().cmp(b.name()));
        signature.depends_on = depends_on.into();
        signature
    }
}

impl Modal {
    /// Whether the operator quantifies over states, so that substitution for a variable does
    /// not distribute over it.
    pub fn binds_variables(self) -> bool {
        use Modal::*;
        matches!(self, Enabled | Compose | WeakFair | StrongFair | Guarantees | Substituted)
    }
}

impl Head {
    /// The highest level that the argument at this position may have.
    pub fn max_argument_level(&self, position: usize) -> Level {
        use Modal::*;
        use Op::{Apply, BigUnion, Cap, Choose, Cup, Domain, Eq, Except, ExistsIn, Filter};
        use Op::{ForallIn, FunctionSet, In, PowerSet, Product, RecordSet, SetEnum, SetMap};
        use Op::{SetMinus, Subseteq, Tuple};
        match (self, position) {
            (Head::Symbol(symbol), _) => symbol.parameters()[position].max_level,
            (Head::Modal(Prime | Unchanged), _)
            | (Head::Modal(BoxAction | AngleAction), 1)
            | (Head::Modal(WeakFair | StrongFair), 0) => Level::State,
            (Head::Modal(Enabled | Compose | BoxAction | AngleAction), _)
            | (Head::Modal(WeakFair | StrongFair), _)
            | (Head::Op(ForallIn | ExistsIn) | Head::Sugar(Sugar::NewIn), 0)
            | (Head::Op(Eq | In | Subseteq | SetEnum | Filter | SetMap | Choose), _)
            | (Head::Op(PowerSet | BigUnion | Cup | Cap | SetMinus | Product | RecordSet), _)
            | (Head::Op(Apply | Domain | FunctionSet | Except | Tuple), _)
            | (Head::Sugar(Sugar::NotEq | Sugar::NotIn | Sugar::ChooseIn), _) => Level::Action,
            _ => Level::Temporal,
        }
    }
}

/// How an application uses each of its arguments.
pub(crate) fn argument_uses(term: &Term) -> impl Iterator<Item = Parameter> {
    // A higher-order operator may pass any argument on to an operator argument.
    let mut through_operators = Parameter::plain(0);
    match term.head() {
        Head::Symbol(_) => {
            let modal = |arg: &&Term| arg.as_lambda().is_some() && arg.contains(contents::MODAL);
            for inner in term.args().iter().filter(modal).flat_map(Parameter::of_operator) {
                through_operators.leibniz &= inner.leibniz;
                through_operators.captured |= inner.captured;
            }
        }
        Head::Modal(Modal::Recursive) => {
            let reached = Signature::reached_by(term.args());
            through_operators.leibniz = !reached.modal && !has_opaque_operator(&reached);
            through_operators.captured = reached.binds_variables;
        }
        _ => {}
    }
    (0..term.args().len()).map(move |position| {
        let plain = Parameter {
            max_level: term.head().max_argument_level(position),
            ..Parameter::plain(0)
        };
        through_operators.then(match term.head() {
            Head::Symbol(symbol) => symbol.parameters()[position],
            Head::Modal(Modal::Recursive) => plain,
            Head::Modal(modal) => Parameter {
                raises_level: *modal != Modal::Enabled,
                leibniz: false,
                captured: modal.binds_variables(),
                ..plain
            },
            Head::Bound { level, .. } => Parameter { leibniz: *level == Level::Constant, ..plain },
            Head::Sugar(Sugar::Let) => Parameter { raises_level: position == 2, ..plain },
            _ => plain,
        })
    })
}

/// Whether a declared operator that may not respect equality is reached.
fn has_opaque_operator(reached: &Signature) -> bool {
    reached.depends_on.iter().any(|symbol| symbol.arity() > 0 && symbol.level() > Level::Constant)
}

/// Adds the occurrences in `term`, which stands at `place` under `depth` further lambdas.
fn record_uses(term: &Term, depth: u32, place: Parameter, parameters: &mut [Parameter]) {
    if term.loose() <= depth {
        return;
    }
    if let Head::Bound { index, .. } = *term.head()
        && let Some(outward) = index.checked_sub(depth)
        && let Some(parameter) = parameters.iter_mut().rev().nth(outward as usize)
    {
        parameter.also(place);
    }
    let depth = depth + u32::from(term.as_lambda().is_some());
    for (arg, inner) in term.args().iter().zip(argument_uses(term)) {
        record_uses(arg, depth, place.then(inner), parameters);
    }
}

/// Whether the term applies a symbol to an argument that can change from state to state, in a
/// place that does not respect equality. Such an application is no function of its arguments.
pub(crate) fn is_opaque_application(term: &Term) -> bool {
    matches!(term.head(), Head::Symbol(_) | Head::Bound { .. })
        && term.contains(contents::MODAL)
        && (term.args().iter().zip(argument_uses(term)))
            .any(|(arg, place)| !place.leibniz && arg.level() > Level::Constant)
}

/// Whether the passes must leave the inside of the term alone: the variables bound there need
/// not be rigid, or what is done to its arguments is unknown.
pub(crate) fn is_sealed(term: &Term) -> bool {
    let flexible = |arg: &Term| arg.as_lambda().is_some_and(|(b, _)| b.level > Level::Constant);
    match term.head() {
        Head::Modal(Modal::Recursive | Modal::Substituted) => true,
        _ => term.args().iter().any(flexible) || is_opaque_application(term),
    }
}
