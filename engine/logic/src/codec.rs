//! Leaves as bytes, so that a certificate can be replayed without the module that it came from.
//!
//! The bytes may come from anywhere, so decoding checks that the result is a well-formed leaf.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::fingerprint::Numbering;
use crate::{Binder, Head, Leaf, Level, Logic, MAX_DEPTH, Modal, Op, Origin, Parameter};
use crate::{ScopeId, Signature, Symbol, Term};

const FORMAT: u8 = 1;

// An operator's tag is its own number, which is below all of these.
const SYMBOL: u8 = 0x80;
const BOUND: u8 = 0x81;
const LAMBDA: u8 = 0x82;
const INT: u8 = 0x83;
const STR: u8 = 0x84;
const MODAL: u8 = 0x85;
const SUGAR: u8 = 0x86;
/// The closed subterm that was completed n-th.
const AGAIN: u8 = 0x87;

pub(crate) fn write_number(bytes: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Writes the head of a term and the number of its arguments.
pub(crate) fn write_head<'a>(bytes: &mut Vec<u8>, term: &'a Term, numbering: &mut Numbering<'a>) {
    let mut tagged = |tag: u8, number: usize, text: &[u8]| {
        bytes.push(tag);
        write_number(bytes, number);
        bytes.extend_from_slice(text);
    };
    match term.head() {
        Head::Op(op) => bytes.push(*op as u8),
        Head::Symbol(symbol) => tagged(SYMBOL, numbering.number(symbol), &[]),
        Head::Bound { index, .. } => tagged(BOUND, *index as usize, &[]),
        Head::Lambda(binder) => tagged(LAMBDA, binder.arity.into(), &[]),
        Head::Int(value) => {
            let digits = value.to_signed_bytes_le();
            tagged(INT, digits.len(), &digits);
        }
        Head::Str(text) => tagged(STR, text.len(), text.as_bytes()),
        Head::Modal(modal) => tagged(MODAL, *modal as usize, &[]),
        Head::Sugar(sugar) => tagged(SUGAR, *sugar as usize, &[]),
    }
    write_number(bytes, term.args().len());
}

impl Leaf {
    /// The leaf without its names. Decoding gives a leaf with the same fingerprint.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut writer = Writer { bytes: vec![FORMAT, self.logic() as u8], ..Writer::default() };
        write_number(&mut writer.bytes, self.facts().len());
        self.formulas().for_each(|formula| writer.term(formula));
        writer.bytes
    }

    /// `None` unless the bytes encode a well-formed leaf.
    pub fn from_bytes(bytes: &[u8]) -> Option<Leaf> {
        let (logic, bytes) = match bytes {
            [FORMAT, 0, rest @ ..] => (Logic::FirstOrder, rest),
            [FORMAT, 1, rest @ ..] => (Logic::Temporal, rest),
            _ => return None,
        };
        let mut reader = Reader { bytes, logic, symbols: vec![], closed: vec![], arities: vec![] };
        let count = reader.number()?;
        let mut formula = || reader.term(0).filter(|term| term.as_lambda().is_none());
        let facts = (0..count).map(|_| formula()).collect::<Option<Vec<Term>>>()?;
        let goal = formula()?;
        reader.bytes.is_empty().then(|| Leaf::new(logic, facts, goal))
    }
}

fn is_reusable(term: &Term) -> bool {
    term.is_closed() && term.size() > 2
}

#[derive(Default)]
struct Writer<'a> {
    bytes: Vec<u8>,
    numbering: Numbering<'a>,
    closed: FxHashMap<&'a Term, usize>,
}

impl<'a> Writer<'a> {
    fn term(&mut self, term: &'a Term) {
        if let Some(&number) = self.closed.get(term) {
            self.bytes.push(AGAIN);
            return write_number(&mut self.bytes, number);
        }
        write_head(&mut self.bytes, term, &mut self.numbering);
        term.args().iter().for_each(|arg| self.term(arg));
        if is_reusable(term) {
            self.closed.insert(term, self.closed.len());
        }
    }
}

struct Reader<'a> {
    bytes: &'a [u8],
    logic: Logic,
    /// `None` while the arguments of the first occurrence, which give the signature, are read.
    symbols: Vec<Option<Symbol>>,
    closed: Vec<Term>,
    /// Of the enclosing lambdas, the innermost last.
    arities: Vec<u8>,
}

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.bytes.split_off(..count)
    }

    fn number(&mut self) -> Option<usize> {
        let mut number = 0;
        for shift in (0..28).step_by(7) {
            let byte = self.take(1)?[0];
            number |= usize::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    fn args(&mut self, depth: u32) -> Option<Vec<Term>> {
        (0..self.number()?).map(|_| self.term(depth + 1)).collect()
    }

    fn term(&mut self, depth: u32) -> Option<Term> {
        let tag = self.take(1).filter(|_| depth <= MAX_DEPTH)?[0];
        let number = if tag < SYMBOL { 0 } else { self.number()? };
        let term = match tag {
            AGAIN => return self.closed.get(number).cloned(),
            SYMBOL => self.application(number, depth)?,
            LAMBDA => {
                let binder = Binder { arity: number.try_into().ok()?, ..Binder::rigid("x") };
                self.arities.push(binder.arity);
                let args = self.args(depth)?;
                self.arities.pop();
                Term::lambda(binder, <[Term; 1]>::try_from(args).ok().map(|[body]| body)?)
            }
            _ => {
                let head = self.head(tag, number)?;
                let args = self.args(depth)?;
                self.fits(&head, &args).then(|| Term::new(head, args))?
            }
        };
        if is_reusable(&term) {
            self.closed.push(term.clone());
        }
        term.limited().ok()
    }

    fn head(&mut self, tag: u8, number: usize) -> Option<Head> {
        Some(match tag {
            BOUND => Head::Bound { index: number as u32, level: Level::Constant },
            INT => Head::Int(BigInt::from_signed_bytes_le(self.take(number)?).into()),
            STR => Head::Str(std::str::from_utf8(self.take(number)?).ok()?.into()),
            MODAL if self.logic == Logic::Temporal => {
                Head::Modal(*[Modal::Prime, Modal::Always, Modal::Eventually].get(number)?)
            }
            _ => Head::Op(Op::from_code(tag)?),
        })
    }

    fn fits(&self, head: &Head, args: &[Term]) -> bool {
        let values = |args: &[Term]| args.iter().all(|arg| arg.as_lambda().is_none());
        match head {
            Head::Op(op) if !op.takes(args.len()) => false,
            Head::Op(Op::Record | Op::RecordSet) => {
                let fields: Vec<_> = args.iter().step_by(2).map(Term::as_str).collect();
                let distinct = fields.is_sorted_by(|a, b| a < b);
                fields[0].is_some() && distinct && values(args)
            }
            Head::Op(op) => args.split_last().is_none_or(|(last, others)| {
                let (binders, _) = last.strip_lambdas();
                let kinds = binders.iter().all(|b| (b.arity > 0) == (*op == Op::Schema));
                values(others) && kinds && binders.len() == op.binds(args.len())
            }),
            Head::Bound { index, .. } => {
                let arity = self.arities.iter().rev().nth(*index as usize);
                arity.is_some_and(|&arity| usize::from(arity) == args.len()) && values(args)
            }
            Head::Modal(_) => args.len() == 1 && values(args),
            _ => args.is_empty(),
        }
    }

    fn application(&mut self, number: usize, depth: u32) -> Option<Term> {
        if number == self.symbols.len() {
            self.symbols.push(None);
        }
        let args = self.args(depth)?;
        let parameter = |arg: &Term| {
            let (binders, _) = arg.strip_lambdas();
            let arity = binders.len().try_into().ok()?;
            binders.iter().all(|binder| binder.arity == 0).then_some(Parameter::plain(arity))
        };
        let parameters: Box<[Parameter]> = args.iter().map(parameter).collect::<Option<_>>()?;
        let symbol = self.symbols.get_mut(number)?.get_or_insert_with(|| {
            let signature = Signature { parameters: parameters.clone(), ..Signature::default() };
            Symbol::new(format!("s{number}").into(), Origin::Declared(ScopeId::PROOF), signature)
        });
        (*symbol.parameters() == *parameters).then(|| symbol.of(args))
    }
}
