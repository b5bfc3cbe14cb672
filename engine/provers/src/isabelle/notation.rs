//! First-order terms in the syntax of Isabelle/TLA+.
//!
//! Nothing that the user wrote reaches the text: symbols get generated names, and a string is
//! spelled by the digits of its bytes.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use tlapm_logic::{BigInt, Head, Op, Symbol, Term};

/// Larger numerals are written in base ten. Isabelle/TLA+ has only zero and successor.
const LARGEST_UNARY: u32 = 32;

/// Isabelle copies a term whole at each step, so beyond this size it would only time out.
const MAX_SIZE: u32 = 300_000;
const MAX_NUMERAL_BITS: u64 = 1024;
const MAX_STRING_BYTES: usize = 1024;

/// Whether the term is first-order, and small enough to be written out.
pub(crate) fn is_expressible(term: &Term) -> bool {
    let mut expressible = term.size() <= MAX_SIZE;
    term.walk(&mut |term| {
        expressible &= match term.head() {
            Head::Modal(_) | Head::Sugar(_) => false,
            Head::Int(value) => value.bits() <= MAX_NUMERAL_BITS,
            Head::Str(text) => text.len() <= MAX_STRING_BYTES,
            _ => true,
        };
        expressible
    });
    expressible
}

/// `a`, ..., `z`, `ba`, ...: Isabelle reads final digits of a schematic variable as its index.
pub(crate) fn letters(number: usize) -> String {
    let last = char::from(b'a' + (number % 26) as u8);
    if number < 26 { last.to_string() } else { format!("{}{last}", letters(number / 26)) }
}

/// The Isabelle type of an operator whose parameters have these arities.
pub(crate) fn type_of(arities: &[u8]) -> String {
    if arities.is_empty() {
        return "c".to_owned();
    }
    let parameters: Vec<String> =
        arities.iter().map(|&arity| type_of(&vec![0; arity.into()])).collect();
    format!("[{}] \\<Rightarrow> c", parameters.join(", "))
}

pub(crate) fn type_of_symbol(symbol: &Symbol) -> String {
    let arities: Vec<u8> = symbol.parameters().iter().map(|parameter| parameter.arity).collect();
    type_of(&arities)
}

pub(crate) fn string(text: &str) -> String {
    let digits: String =
        text.bytes().map(|byte| format!("digit_{:x}(digit_{:x}(", byte >> 4, byte & 15)).collect();
    format!("tla_string({digits}digit_end{})", "))".repeat(text.len()))
}

pub(crate) fn unary(value: usize) -> String {
    format!("{}0{}", "succ[".repeat(value), "]".repeat(value))
}

/// The value of a numeral that [`in_core_forms`] leaves alone.
pub(crate) fn small(value: &BigInt) -> usize {
    value.try_into().expect("other numerals are rewritten")
}

/// The term's top in terms of what both Zenon and Isabelle/TLA+ have, if it needs that.
pub(crate) fn in_core_forms(term: &Term) -> Option<Term> {
    Some(match (term.head(), term.args()) {
        (Head::Int(value), _) if **value < BigInt::ZERO => Op::Negate.of([Term::int(-&**value)]),
        (Head::Int(value), _) if **value > LARGEST_UNARY.into() => {
            let tens = Op::Times.of([Term::int(&**value / 10), Term::int(10)]);
            Op::Plus.of([tens, Term::int(&**value % 10)])
        }
        (Head::Op(Op::And), [only]) => Op::And.of([only.clone(), Term::boolean(true)]),
        (Head::Op(Op::Or), [only]) => Op::Or.of([only.clone(), Term::boolean(false)]),
        (Head::Op(Op::Booleans), _) => Op::SetEnum.of([true, false].map(Term::boolean)),
        (Head::Op(Op::SetMap), [first, others @ .., operator]) if !others.is_empty() => {
            let (binder, inner) = operator.as_lambda()?;
            let args = others.iter().map(|set| set.shifted(1)).chain([inner.clone()]);
            let slice = Term::lambda(binder.clone(), Op::SetMap.of(args.collect::<Vec<_>>()));
            Op::BigUnion.of([Op::SetMap.of([first.clone(), slice])])
        }
        _ => return None,
    })
}

/// The constant that stands for an operator that is written `name(arguments)`.
pub(crate) fn constant(op: Op) -> Option<&'static str> {
    use Op::*;
    Some(match op {
        True => "TRUE",
        False => "FALSE",
        If => "cond",
        Forall | Schema => "All",
        Exists => "Ex",
        ForallIn => "bAll",
        ExistsIn => "bEx",
        Choose => "Choice",
        Filter => "subsetOf",
        SetMap => "setOfAll",
        Strings => "tla_strings",
        Function => "Fcn",
        Apply => "fapply",
        FunctionSet => "FuncSet",
        Except => "except",
        Nat => "Nat",
        Int => "Int",
        Real => "tla_reals",
        Infinity => "tla_infinity",
        Plus => "addint",
        Minus => "tla_minus",
        Times => "multint",
        Negate => "tla_negate",
        Div => "tla_div",
        Mod => "tla_mod",
        Power => "tla_power",
        Slash => "tla_slash",
        Less => "less",
        LessEq => "leq",
        Range => "intvl",
        Seq => "Seq",
        Len => "Len",
        Concat => "tla_concat",
        Append => "tla_append",
        Head => "tla_head",
        Tail => "tla_tail",
        SubSeq => "tla_subseq",
        _ => return None,
    })
}

/// What goes before, between and after the arguments of the remaining regular operators.
fn punctuation(op: Op) -> Option<[&'static str; 3]> {
    use Op::*;
    let infix = |sign| ["(", sign, ")"];
    Some(match op {
        Not => ["(~ ", "", ")"],
        And => infix(" & "),
        Or => infix(" | "),
        Implies => infix(" => "),
        Equiv => infix(" <=> "),
        Eq => infix(" = "),
        In => infix(" \\<in> "),
        Subseteq => infix(" \\<subseteq> "),
        Cup => infix(" \\<union> "),
        Cap => infix(" \\<inter> "),
        SetMinus => infix(" \\<setminus> "),
        PowerSet => ["(SUBSET (", "", "))"],
        BigUnion => ["(UNION (", "", "))"],
        Domain => ["(DOMAIN (", "", "))"],
        SetEnum => ["{", ", ", "}"],
        Tuple => TUPLE,
        Product => ["Product(\\<langle>", ", ", "\\<rangle>)"],
        _ => return None,
    })
}

const TUPLE: [&str; 3] = ["\\<langle>", ", ", "\\<rangle>"];
const ARGUMENTS: [&str; 3] = ["(", ", ", ")"];

/// The names under which Isabelle knows symbols and abbreviated terms.
#[derive(Clone, Default)]
pub(crate) struct Names {
    pub(crate) symbols: FxHashMap<Symbol, String>,
    /// Closed terms only.
    pub(crate) abbreviations: FxHashMap<Term, String>,
}

impl Names {
    /// Names the symbols after their places.
    pub(crate) fn numbering(prefix: &str, symbols: &[Symbol]) -> Names {
        let name = |(place, symbol): (usize, &Symbol)| {
            (symbol.clone(), format!("{prefix}_{}", letters(place)))
        };
        Names { symbols: symbols.iter().enumerate().map(name).collect(), ..Names::default() }
    }

    /// The text of a closed, expressible term. A symbol without a name gives a text that
    /// Isabelle refuses.
    pub(crate) fn text(&self, term: &Term) -> String {
        let mut printer = Printer { names: self, text: String::new(), depth: 0 };
        printer.term(term);
        printer.text
    }
}

struct Printer<'a> {
    names: &'a Names,
    text: String,
    depth: u32,
}

impl Printer<'_> {
    fn term(&mut self, term: &Term) {
        if let Some(name) = self.names.abbreviations.get(term) {
            return self.text.push_str(name);
        }
        if let Some(core) = in_core_forms(term) {
            return self.term(&core);
        }
        let (names, args) = (self.names, term.args());
        match term.head() {
            Head::Op(op) => self.operator(*op, args),
            Head::Symbol(symbol) => {
                self.application(names.symbols.get(symbol).map_or(REFUSED, |name| name), args)
            }
            Head::Bound { index, .. } => match self.depth.checked_sub(index + 1) {
                Some(level) => self.application(&format!("b{level}"), args),
                None => self.text.push_str(REFUSED),
            },
            Head::Lambda(binder) => {
                let sort = type_of(&vec![0; binder.arity.into()]);
                let _ = write!(self.text, "(\\<lambda>(b{}::{sort}). ", self.depth);
                self.depth += 1;
                self.term(&args[0]);
                self.depth -= 1;
                self.text.push(')');
            }
            Head::Int(value) => self.text.push_str(&unary(small(value))),
            Head::Str(text) => self.text.push_str(&string(text)),
            Head::Modal(_) | Head::Sugar(_) => self.text.push_str(REFUSED),
        }
    }

    fn operator(&mut self, op: Op, args: &[Term]) {
        if let Some(name) = constant(op) {
            return self.application(name, args);
        }
        if let Some(punctuation) = punctuation(op) {
            return self.list(punctuation, args);
        }
        let (pairs, other) = args.as_chunks::<2>();
        if op == Op::Record {
            for (place, pair) in pairs.iter().enumerate() {
                self.list([if place == 0 { "(oneArg(" } else { " @@ oneArg(" }, ", ", ")"], pair);
            }
            return self.text.push(')');
        }
        let name = match (op, other) {
            (Op::Case, []) => "Case",
            (Op::Case, _) => "CaseOther",
            _ => "EnumFuncSet",
        };
        let column = |side: usize| {
            Op::Tuple.of(pairs.iter().map(|pair| pair[side].clone()).collect::<Vec<_>>())
        };
        self.application(name, &[&[column(0), column(1)], other].concat());
    }

    fn application(&mut self, name: &str, args: &[Term]) {
        self.text.push_str(name);
        if !args.is_empty() {
            self.list(ARGUMENTS, args);
        }
    }

    fn list(&mut self, [before, between, after]: [&str; 3], args: &[Term]) {
        self.text.push_str(before);
        for (place, arg) in args.iter().enumerate() {
            self.text.push_str(if place == 0 { "" } else { between });
            self.term(arg);
        }
        self.text.push_str(after);
    }
}

/// A syntax error in any place.
const REFUSED: &str = "(,)";
