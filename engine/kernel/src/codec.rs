//! Traces as bytes: a format number, the terms that the leaf lacks, and the steps.
//!
//! Every number is in LEB128. Terms are numbered as in [`Terms`], the trace's own following the
//! leaf's, so a trace holds no name and fits every leaf with the same fingerprint.

use tlapm_logic::{BigInt, Op};

use crate::{Id, Inference, Kind, Literal, Rule, Step, Terms};

const FORMAT: u32 = 1;

// An operator's tag is its own number, which is below all of these.
const SYMBOL: u32 = 120;
const BOUND: u32 = 121;
const LAMBDA: u32 = 122;
const INT: u32 = 123;
const STR: u32 = 124;
const WITNESS: u32 = 125;
const IS_FUNCTION: u32 = 126;

/// The tag of [`Step::Close`]; an inference has the number of its rule.
const CLOSE: u32 = 0;

/// What holding a step costs, so that the work limit bounds memory.
const STEP_COST: usize = 16;

/// The trace of these steps. Only [`replay`](crate::replay) tells whether it is a proof.
pub fn encode(terms: &Terms, steps: &[Step]) -> Vec<u8> {
    let own = own_terms(terms, steps);
    let number = |term: Id| match own.binary_search(&term) {
        Ok(position) => terms.leaf_count + position,
        Err(_) => term.index(),
    };
    let mut writer = Writer(Vec::new());
    writer.number(FORMAT as usize);
    writer.number(own.len());
    for &term in &own {
        writer.head(terms, term, number);
        writer.list(terms.args(term).iter().map(|&arg| number(arg)));
    }
    writer.number(steps.len());
    for (position, step) in steps.iter().enumerate() {
        match step {
            Step::Infer(inference) => {
                writer.tagged(inference.rule as u32, inference.index as usize);
                writer.list(inference.terms.iter().map(|&term| number(term)));
            }
            Step::Close { clause, using } => {
                writer.number(CLOSE as usize);
                let code = |l: &Literal| 2 * number(l.atom()) + usize::from(l.is_positive());
                writer.list(clause.iter().map(code));
                writer.list(using.iter().map(|&step| position.saturating_sub(step as usize)));
            }
        }
    }
    writer.0
}

/// The terms that the steps need and the leaf lacks, in rising order.
fn own_terms(terms: &Terms, steps: &[Step]) -> Vec<Id> {
    let mut pending: Vec<Id> = Vec::new();
    for step in steps {
        match step {
            Step::Infer(inference) => pending.extend(&inference.terms),
            Step::Close { clause, .. } => pending.extend(clause.iter().map(|l| l.atom())),
        }
    }
    let (mut own, mut seen) = (Vec::new(), vec![false; terms.count()]);
    while let Some(term) = pending.pop() {
        if term.index() >= terms.leaf_count && !std::mem::replace(&mut seen[term.index()], true) {
            own.push(term);
            pending.extend(terms.args(term));
            if let Kind::Witness(formula) = terms.kind(term) {
                pending.push(formula);
            }
        }
    }
    own.sort_unstable();
    own
}

struct Writer(Vec<u8>);

impl Writer {
    fn number(&mut self, mut number: usize) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    fn tagged(&mut self, tag: u32, number: usize) {
        self.number(tag as usize);
        self.number(number);
    }

    fn text(&mut self, tag: u32, bytes: &[u8]) {
        self.tagged(tag, bytes.len());
        self.0.extend_from_slice(bytes);
    }

    fn list(&mut self, numbers: impl ExactSizeIterator<Item = usize>) {
        self.number(numbers.len());
        numbers.for_each(|number| self.number(number));
    }

    fn head(&mut self, terms: &Terms, term: Id, number: impl Fn(Id) -> usize) {
        match terms.kind(term) {
            Kind::Op(op) => self.number(op as usize),
            Kind::Symbol(place) => self.tagged(SYMBOL, place as usize),
            Kind::Bound(index) => self.tagged(BOUND, index as usize),
            Kind::Lambda(arity) => self.tagged(LAMBDA, arity.into()),
            Kind::Int(_) => {
                let digits = terms.as_int(term).map(BigInt::to_signed_bytes_le);
                self.text(INT, &digits.unwrap_or_default());
            }
            Kind::Str(_) => self.text(STR, terms.as_str(term).map_or(&[], |text| text.as_bytes())),
            Kind::Witness(formula) => self.tagged(WITNESS, number(formula)),
            Kind::IsFunction => self.number(IS_FUNCTION as usize),
        }
    }
}

/// Adds the trace's terms, which must be well formed, and returns its steps.
pub(crate) fn decode(terms: &mut Terms, bytes: &[u8]) -> Option<Vec<Step>> {
    terms.charge(bytes.len())?;
    let known = (0..terms.count() as u32).map(Id).collect();
    let mut reader = Reader { bytes, terms, known };
    (reader.number()? == FORMAT).then_some(())?;
    for _ in 0..reader.number()? {
        let (kind, args) = (reader.head()?, reader.list(Reader::term)?);
        reader.known.push(reader.terms.make_checked(kind, &args)?);
    }
    let steps = (0..reader.number()?).map(|position| reader.step(position)).collect();
    reader.bytes.is_empty().then_some(steps)?
}

struct Reader<'a> {
    bytes: &'a [u8],
    terms: &'a mut Terms,
    /// The term that each number stands for.
    known: Vec<Id>,
}

impl<'a> Reader<'a> {
    fn number(&mut self) -> Option<u32> {
        let mut number = 0;
        for shift in [0, 7, 14, 21] {
            let byte = *self.bytes.split_off_first()?;
            number |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    fn text(&mut self) -> Option<&'a [u8]> {
        let length = self.number()?;
        self.bytes.split_off(..length as usize)
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.number()?).map(|_| item(self)).collect()
    }

    fn term(&mut self) -> Option<Id> {
        let number = self.number()?;
        self.known.get(number as usize).copied()
    }

    fn literal(&mut self) -> Option<Literal> {
        let code = self.number()?;
        let atom = *self.known.get(code as usize / 2)?;
        self.terms.is_value(atom).then_some(Literal::new(atom, code % 2 == 1))
    }

    fn head(&mut self) -> Option<Kind> {
        Some(match self.number()? {
            SYMBOL => Kind::Symbol(self.number()?),
            BOUND => Kind::Bound(self.number()?),
            LAMBDA => Kind::Lambda(self.number()?.try_into().ok()?),
            INT => {
                let value = BigInt::from_signed_bytes_le(self.text()?);
                Kind::Int(self.terms.ints.number(&value))
            }
            STR => {
                let text = std::str::from_utf8(self.text()?).ok()?;
                Kind::Str(self.terms.strings.number(&text.into()))
            }
            WITNESS => Kind::Witness(self.term()?),
            IS_FUNCTION => Kind::IsFunction,
            code => Kind::Op(Op::from_code(code.try_into().ok()?)?),
        })
    }

    fn step(&mut self, position: u32) -> Option<Step> {
        self.terms.charge(STEP_COST)?;
        Some(match self.number()? {
            CLOSE => Step::Close {
                clause: self.list(Reader::literal)?,
                using: self.list(|reader| position.checked_sub(reader.number()?))?,
            },
            code => Step::Infer(Inference {
                rule: Rule::from_code(code)?,
                index: self.number()?,
                terms: self.list(Reader::term)?,
            }),
        })
    }
}
