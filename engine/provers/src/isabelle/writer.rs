//! Writes Isar proofs, naming each large term once so that the text stays small.

use tlapm_logic::{Head, Symbol, Term};

use super::notation::{self, Names};

/// Below this size, a term is quicker to parse again than to name.
const NAMED_SIZE: u32 = 10;

#[derive(Default)]
pub(super) struct Writer {
    names: Names,
    text: String,
    count: usize,
    /// The abbreviated terms in order, and how many there were when each open block began.
    abbreviated: Vec<Term>,
    blocks: Vec<usize>,
    /// The symbols that were met without being declared, and the prefix of their names.
    seen: Vec<Symbol>,
    prefix: &'static str,
}

impl Writer {
    pub(super) fn new(names: Names) -> Writer {
        Writer { names, ..Writer::default() }
    }

    /// Names free symbols as [`Names::numbering`] names those that [`Writer::seen`] lists.
    pub(super) fn naming_on_sight(prefix: &'static str) -> Writer {
        Writer { prefix, ..Writer::default() }
    }

    pub(super) fn seen(&self) -> &[Symbol] {
        &self.seen
    }

    pub(super) fn see(&mut self, term: &Term) {
        term.symbols().iter().for_each(|symbol| self.see_symbol(symbol));
    }

    fn see_symbol(&mut self, symbol: &Symbol) {
        if !self.names.symbols.contains_key(symbol) {
            let name = format!("{}_{}", self.prefix, notation::letters(self.seen.len()));
            self.names.symbols.insert(symbol.clone(), name);
            self.seen.push(symbol.clone());
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.blocks.len()
    }

    pub(super) fn knows(&self, term: &Term) -> bool {
        self.names.abbreviations.contains_key(term)
    }

    pub(super) fn finish(self) -> String {
        self.text
    }

    pub(super) fn line(&mut self, command: impl AsRef<str>) {
        let indentation = self.blocks.len().min(20);
        self.text.extend([&" ".repeat(indentation), command.as_ref(), "\n"]);
    }

    /// Starts a block with the command `proof METHOD`.
    pub(super) fn open(&mut self, method: &str) {
        self.line(format!("proof {method}"));
        self.blocks.push(self.abbreviated.len());
    }

    pub(super) fn close(&mut self) {
        for term in self.abbreviated.split_off(self.blocks.pop().unwrap_or(0)) {
            self.names.abbreviations.remove(&term);
        }
        self.line("qed");
    }

    pub(super) fn fresh_name(&mut self, prefix: &str) -> String {
        self.count += 1;
        format!("{prefix}_{}", notation::letters(self.count))
    }

    /// Names a symbol, and returns the text that declares it after `fix` or `obtain`.
    pub(super) fn declare(&mut self, symbol: &Symbol) -> String {
        let name = self.fresh_name("w");
        self.names.symbols.insert(symbol.clone(), name.clone());
        format!("{name} :: \"{}\"", notation::type_of_symbol(symbol))
    }

    /// A closed term in quotes. This may write `let` commands, so call it between statements.
    pub(super) fn quoted(&mut self, term: &Term) -> String {
        format!("\"{}\"", self.unquoted(term))
    }

    /// A rule with values for some of its variables.
    pub(super) fn rule_at(&mut self, name: &str, values: &[(&str, &Term)]) -> String {
        let value = |&(name, term): &(&str, &Term)| format!("{name} = {}", self.quoted(term));
        format!("{name} [where {}]", values.iter().map(value).collect::<Vec<_>>().join(" and "))
    }

    pub(super) fn unquoted(&mut self, term: &Term) -> String {
        self.abbreviate(term);
        self.as_it_stands(term)
    }

    /// The text of a term whose symbols have names, with the abbreviations that there are.
    pub(super) fn as_it_stands(&self, term: &Term) -> String {
        self.names.text(term)
    }

    fn abbreviate(&mut self, term: &Term) {
        if self.knows(term) {
            return;
        }
        term.as_symbol().into_iter().for_each(|symbol| self.see_symbol(symbol));
        term.args().iter().for_each(|arg| self.abbreviate(arg));
        let is_long = term.size() >= NAMED_SIZE || matches!(term.head(), Head::Str(_));
        if is_long && term.is_closed() && term.as_lambda().is_none() {
            let name = self.fresh_name("?t");
            self.line(format!("let {name} = \"{}\"", self.names.text(term)));
            self.names.abbreviations.insert(term.clone(), name);
            self.abbreviated.push(term.clone());
        }
    }
}
