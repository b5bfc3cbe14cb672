//! Translates a sequent to SMT, with one sort for all the values of TLA+.
//!
//! Every SMT function stands for an operator of TLA+, every assertion is true when read that way,
//! and every formula is replaced by an equivalent one. So a counterexample to the sequent gives a
//! model of the assertions. Terms are always closed here: a binder is opened with a fresh symbol.

mod arithmetic;
mod clause;
mod comparisons;
mod definitions;
mod formula;
mod quantifier;
mod survey;

use rustc_hash::{FxHashMap, FxHashSet};
use tlapm_logic::{Head, Name, Op, Term};

use super::expr::{Expr, Exprs, Function, Sort};
use super::kinds::Kinds;
use super::notation::{self, EXTENT, IS_FUNCTION};
use super::template::Template;
use super::trigger::Reach;
use arithmetic::{Integer, Integers};
use survey::Survey;

/// The most SMT expressions in a query. A solver would get nowhere with more.
const MAX_EXPRS: usize = 400_000;

/// Choices that trade the chance of a proof against its cost. All are sound.
#[derive(Clone, Copy, Debug)]
pub(super) struct Options {
    pub(super) reach: Reach,
    /// Ask of any two arguments of a symbol whether they are equal by extensionality.
    pub(super) compare_arguments: bool,
    /// Give a constant or a variable that is known to be an integer that sort. Without, a term
    /// such as `n + 1` stays as it was written, and can be matched.
    pub(super) native_variables: bool,
}

impl Options {
    /// Whether to say more than most proofs need, such as how a result follows from its operands.
    fn is_eager(self) -> bool {
        self.reach > Reach::Precise
    }
}

/// Assertions that are satisfiable if the formulas can all be true, unless there are too many.
pub(super) fn encode(formulas: &[Term], options: Options) -> Option<(Exprs, Vec<Expr>)> {
    let mut encoder = Encoder::new(formulas, options);
    for formula in formulas {
        let assertion = encoder.formula(formula, Polarity::Assumed);
        encoder.assert(assertion);
    }
    encoder.add_definitions();
    (!encoder.is_exhausted()).then_some((encoder.exprs, encoder.assertions))
}

/// Which truth value of a subformula can help to satisfy the assertions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Polarity {
    Assumed,
    Denied,
    Both,
}

impl Polarity {
    fn flipped(self) -> Polarity {
        match self {
            Polarity::Assumed => Polarity::Denied,
            Polarity::Denied => Polarity::Assumed,
            Polarity::Both => Polarity::Both,
        }
    }
}

struct Encoder {
    options: Options,
    survey: Survey,
    kinds: Kinds,
    exprs: Exprs,
    assertions: Vec<Expr>,
    integers: Integers,
    /// The values `TRUE` and `FALSE`.
    truths: [Expr; 2],
    strings: Vec<Expr>,
    string_numbers: FxHashMap<Name, usize>,
    /// With the result `Bool`, a function says whether its template's value is `TRUE`.
    functions: FxHashMap<(Template, Sort), Function>,
    /// What each application was made from.
    sources: FxHashMap<Expr, Term>,
    /// The applications that have their axioms, with the arguments that these are specific to.
    defined: FxHashSet<(Function, Vec<Option<Expr>>)>,
    /// Also holds what the opened binders stand for.
    values: FxHashMap<Term, Expr>,
    formulas: FxHashMap<(Term, Polarity), Expr>,
    numbers: FxHashMap<Term, Integer>,
    ground_names: FxHashMap<Expr, Expr>,
    /// How many SMT quantifiers enclose the term being encoded.
    scope_depth: u32,
    /// How many existential SMT quantifiers have been made.
    witnesses: u32,
    extensionality_depth: u32,
    splits: u32,
}

impl Encoder {
    fn new(formulas: &[Term], options: Options) -> Encoder {
        let mut exprs = Exprs::new();
        let mut kinds = Kinds::default();
        formulas.iter().for_each(|formula| _ = kinds.of(formula));
        let mut encoder = Encoder {
            options,
            survey: Survey::of(formulas),
            kinds,
            integers: Integers::declare(&mut exprs),
            truths: ["true", "false"].map(|word| exprs.constant(word, Sort::Value)),
            exprs,
            assertions: Vec::new(),
            strings: Vec::new(),
            string_numbers: FxHashMap::default(),
            functions: FxHashMap::default(),
            sources: FxHashMap::default(),
            defined: FxHashSet::default(),
            values: FxHashMap::default(),
            formulas: FxHashMap::default(),
            numbers: FxHashMap::default(),
            ground_names: FxHashMap::default(),
            scope_depth: 0,
            witnesses: 0,
            extensionality_depth: 0,
            splits: 0,
        };
        let constants = std::mem::take(&mut encoder.survey.integer_constants);
        for constant in constants.into_iter().filter(|_| options.native_variables) {
            let number = encoder.exprs.constant("n", Sort::Int);
            encoder.assign(&constant, number);
        }
        encoder
    }

    /// Once this is so, results are arbitrary and the query is discarded.
    fn is_exhausted(&self) -> bool {
        self.exprs.len() + self.formulas.len() > MAX_EXPRS
    }

    fn assert(&mut self, assertion: Expr) {
        if assertion != Expr::TRUE {
            self.assertions.push(assertion);
        }
    }

    /// Lets a symbol stand for a value or an integer.
    fn assign(&mut self, symbol: &Term, meaning: Expr) {
        let value =
            if self.exprs.sort(meaning) == Sort::Int { self.boxed(meaning) } else { meaning };
        let earlier = self.values.insert(symbol.clone(), value);
        assert!(earlier.is_none(), "terms are remembered, so a symbol keeps one meaning");
    }

    fn value(&mut self, term: &Term) -> Expr {
        if let Some(&value) = self.values.get(term) {
            return value;
        }
        if self.is_exhausted() {
            return self.truths[0];
        }
        let value = match term.head() {
            Head::Op(op) => self.operator_value(*op, term),
            Head::Int(number) => {
                let number = self.exprs.numeral((**number).clone());
                self.boxed(number)
            }
            Head::Str(text) => self.string(text),
            _ => self.application(term, Sort::Value),
        };
        self.values.insert(term.clone(), value);
        value
    }

    fn operator_value(&mut self, op: Op, term: &Term) -> Expr {
        let [yes, no] = self.truths;
        match (op, term.args()) {
            _ if op.is_boolean() => {
                let formula = self.formula(term, Polarity::Both);
                self.exprs.ite(formula, yes, no)
            }
            (Op::Less | Op::LessEq, [left, right]) => {
                let formula = self.formula(term, Polarity::Both);
                let guards = [self.integer(left).guard, self.integer(right).guard];
                let is_boolean = self.exprs.and(guards);
                let unspecified = self.application(term, Sort::Value);
                let otherwise = self.exprs.ite(is_boolean, no, unspecified);
                self.exprs.ite(formula, yes, otherwise)
            }
            (Op::If, [condition, then, otherwise]) => {
                let condition = self.formula(condition, Polarity::Both);
                let (then, otherwise) = (self.value(then), self.value(otherwise));
                self.exprs.ite(condition, then, otherwise)
            }
            (Op::Apply, [function, key]) => match notation::component(function, key) {
                Some(component) => self.value(&component),
                None => self.application(term, Sort::Value),
            },
            (Op::Head, [sequence]) => self.value(&notation::at(sequence, &Term::int(1))),
            (Op::Len, [tuple]) if tuple.is(Op::Tuple) => self.value(&Term::int(tuple.args().len())),
            (Op::Len, [sequence]) => {
                self.value(&EXTENT.of([notation::unary(Op::Domain, sequence)]))
            }
            _ if arithmetic::is_arithmetic(op) => self.arithmetic_value(term),
            _ => self.application(term, Sort::Value),
        }
    }

    fn string(&mut self, text: &Name) -> Expr {
        let number = *self.string_numbers.entry(text.clone()).or_insert(self.strings.len());
        if number == self.strings.len() {
            self.strings.push(self.exprs.constant("str", Sort::Value));
        }
        self.strings[number]
    }

    /// The term as an uninterpreted function of its closed parts.
    fn application(&mut self, term: &Term, result: Sort) -> Expr {
        let (template, parts) = Template::of(term);
        let args: Vec<Expr> = parts.iter().map(|part| self.value(part)).collect();
        let function = self.function(template, args.len(), result);
        let application = self.exprs.apply(function, args);
        self.sources.entry(application).or_insert_with(|| term.clone());
        application
    }

    fn function(&mut self, template: Template, arity: usize, result: Sort) -> Function {
        let (exprs, native) = (&mut self.exprs, self.options.native_variables);
        *self.functions.entry((template, result)).or_insert_with_key(|(template, _)| {
            let (word, is_common) = match template.head() {
                Head::Op(op) => (
                    format!("{op:?}"),
                    matches!(op, Op::Less | Op::LessEq) || native && arithmetic::is_arithmetic(*op),
                ),
                Head::Symbol(symbol) if *symbol == *IS_FUNCTION => ("IsFunction".to_owned(), true),
                Head::Symbol(symbol) if *symbol == *EXTENT => ("Extent".to_owned(), false),
                _ => ("s".to_owned(), false),
            };
            let function = exprs.declare(&word, vec![Sort::Value; arity], result);
            if is_common {
                exprs.mark_common(function);
            }
            function
        })
    }
}
