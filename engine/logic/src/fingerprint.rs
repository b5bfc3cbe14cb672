//! The BLAKE3 fingerprint of a leaf.
//!
//! The hashed text is a prefix encoding in which a symbol is its number in order of first
//! occurrence, so names do not matter but the pattern of their repetition does. A large subterm
//! is replaced by its own digest, followed by the numbers of the symbols that the digest
//! abstracts over. That digest is kept on the term, so leaves pay once for what they share.

use rustc_hash::FxHashMap;

use crate::codec::{write_head, write_number};
use crate::{Logic, Symbol, Term};

/// Changing the encoding, or the meaning of an operator, needs a new context.
const LEAF_CONTEXT: &str = "tlapm leaf fingerprint, format 1";

/// A subterm of at least this size is hashed on its own. Part of the format.
const DIGESTED_SIZE: u32 = 48;
const DIGEST_TAG: u8 = 0xff;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint(pub [u8; 32]);

impl std::fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&blake3::Hash::from_bytes(self.0).to_hex())
    }
}

impl std::fmt::Debug for Fingerprint {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}

/// A term up to the choice of its symbols, and those symbols.
pub(crate) struct Shape {
    digest: [u8; 32],
    symbols: Box<[Symbol]>,
}

pub(crate) fn of_sequent(logic: Logic, facts: &[Term], goal: &Term) -> Fingerprint {
    static KEY: std::sync::LazyLock<[u8; 32]> =
        std::sync::LazyLock::new(|| blake3::derive_key(LEAF_CONTEXT, &[]));
    let mut encoder = Encoder::new();
    encoder.bytes.push(logic as u8);
    write_number(&mut encoder.bytes, facts.len());
    facts.iter().chain([goal]).for_each(|formula| encoder.subterm(formula));
    Fingerprint(*blake3::keyed_hash(&KEY, &encoder.bytes).as_bytes())
}

impl Term {
    /// A digest of the term that ignores which symbols it has, but not where they repeat.
    /// It suits hints, such as finding a fact again after a renaming.
    pub fn shape_digest(&self) -> [u8; 32] {
        shape(self).digest
    }

    /// The symbols that [`Term::shape_digest`] abstracts over, in order of first occurrence.
    pub fn shape_symbols(&self) -> &[Symbol] {
        &shape(self).symbols
    }
}

fn shape(term: &Term) -> &Shape {
    term.memo().shape.get_or_init(|| {
        let mut encoder = Encoder::new();
        encoder.node(term);
        Shape {
            digest: *blake3::hash(&encoder.bytes).as_bytes(),
            symbols: encoder.numbering.symbols.into_iter().cloned().collect(),
        }
    })
}

struct Encoder<'a> {
    bytes: Vec<u8>,
    numbering: Numbering<'a>,
}

impl<'a> Encoder<'a> {
    fn new() -> Encoder<'a> {
        Encoder { bytes: Vec::with_capacity(256), numbering: Numbering::default() }
    }

    fn subterm(&mut self, term: &'a Term) {
        if term.size() < DIGESTED_SIZE {
            return self.node(term);
        }
        let shape = shape(term);
        self.bytes.push(DIGEST_TAG);
        self.bytes.extend_from_slice(&shape.digest);
        write_number(&mut self.bytes, shape.symbols.len());
        for symbol in &shape.symbols {
            write_number(&mut self.bytes, self.numbering.number(symbol));
        }
    }

    fn node(&mut self, term: &'a Term) {
        write_head(&mut self.bytes, term, &mut self.numbering);
        term.args().iter().for_each(|arg| self.subterm(arg));
    }
}

/// Numbers symbols in order of first occurrence.
#[derive(Default)]
pub(crate) struct Numbering<'a> {
    symbols: Vec<&'a Symbol>,
    /// The numbers of the symbols after the first few, which are quicker to scan.
    later: FxHashMap<&'a Symbol, usize>,
}

impl<'a> Numbering<'a> {
    const SCANNED: usize = 16;

    pub(crate) fn number(&mut self, symbol: &'a Symbol) -> usize {
        let count = self.symbols.len();
        let early = self.symbols.iter().take(Self::SCANNED).position(|known| *known == symbol);
        let number = early.unwrap_or_else(|| match count < Self::SCANNED {
            true => count,
            false => *self.later.entry(symbol).or_insert(count),
        });
        if number == count {
            self.symbols.push(symbol);
        }
        number
    }
}
