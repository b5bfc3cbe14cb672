//! Terms and leaves as readable TLA+. For people only: printed text never stands for a term.

mod notation;

use std::fmt;

use pretty::{Arena, DocAllocator, DocBuilder};

use self::notation::{Notation, Precedence, is_identifier, is_operator_symbol, quoted};
use crate::{Binder, Head, Leaf, Level, Modal, Op, Origin, Sugar, Symbol, Term};

const WIDTH: usize = 96;

/// Terms beyond this size are cut short: nobody reads them, and layout takes memory.
const PRINTED_NODES: usize = 200_000;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// With `{:#}`, on one line.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arena = Arena::new();
        Printer::new(&arena, &self.symbols())
            .term(self)
            .render_fmt(if f.alternate() { usize::MAX / 2 } else { WIDTH }, f)
    }
}

impl fmt::Display for Leaf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (arena, symbols) = (Arena::new(), self.symbols());
        let mut printer = Printer::new(&arena, &symbols);
        let mut assumptions: Vec<Doc> = Vec::new();
        for symbol in printer.free.clone() {
            let name = declared(symbol.name(), symbol.arity());
            assumptions.push(arena.text(format!("NEW {}{name}", level_keyword(&symbol))));
        }
        assumptions.extend(self.facts().iter().map(|fact| printer.term(fact).align()));
        let goal = printer.term(self.goal()).align();
        if assumptions.is_empty() {
            return goal.render_fmt(WIDTH, f);
        }
        let list = arena.intersperse(assumptions, arena.text(",") + arena.hardline()).align();
        (arena.text("ASSUME ") + list + arena.hardline() + "PROVE  " + goal).render_fmt(WIDTH, f)
    }
}

fn level_keyword(symbol: &Symbol) -> &'static str {
    match symbol.level() {
        _ if symbol.is_variable() => "VARIABLE ",
        Level::Constant => "",
        Level::State => "STATE ",
        Level::Action => "ACTION ",
        Level::Temporal => "TEMPORAL ",
    }
}

fn declared(name: &str, arity: usize) -> String {
    match arity {
        0 => name.to_owned(),
        2 if is_operator_symbol(name) => format!("_ {name} _"),
        _ => format!("{name}({})", vec!["_"; arity].join(", ")),
    }
}

/// The symbols that people wrote, behind the primed and coalesced ones.
fn collect_named(symbols: &[Symbol], named: &mut Vec<Symbol>) {
    for symbol in symbols {
        match symbol.origin() {
            Origin::Primed(base) => collect_named(std::slice::from_ref(base), named),
            Origin::Coalesced(operator) => collect_named(&operator.symbols(), named),
            _ if named.contains(symbol) => {}
            _ => named.push(symbol.clone()),
        }
    }
}

struct Printer<'a> {
    arena: &'a Arena<'a>,
    free: Vec<Symbol>,
    bound: Vec<String>,
    printed: usize,
}

impl<'a> Printer<'a> {
    fn new(arena: &'a Arena<'a>, symbols: &[Symbol]) -> Printer<'a> {
        let mut free = Vec::new();
        collect_named(symbols, &mut free);
        Printer { arena, free, bound: Vec::new(), printed: 0 }
    }

    fn text(&self, text: impl Into<String>) -> Doc<'a> {
        self.arena.text(text.into())
    }

    fn term(&mut self, term: &Term) -> Doc<'a> {
        self.with_precedence(term).0
    }

    fn operand(&mut self, term: &Term, outer: Precedence) -> Doc<'a> {
        let (doc, inner) = self.with_precedence(term);
        if inner.0 > outer.1 { doc } else { doc.align().parens() }
    }

    fn commas(&self, items: Vec<Doc<'a>>) -> Doc<'a> {
        self.arena.intersperse(items, self.text(",") + self.arena.softline()).align()
    }

    fn list(&mut self, terms: &[Term]) -> Doc<'a> {
        let items = terms.iter().map(|term| self.term(term).align()).collect();
        self.commas(items)
    }

    fn call(&mut self, name: &str, args: &[Term]) -> Doc<'a> {
        if args.is_empty() { self.text(name) } else { self.text(name) + self.list(args).parens() }
    }

    /// `first`, then `second` on the same line or indented on the next.
    fn hanging(&self, first: Doc<'a>, second: Doc<'a>) -> Doc<'a> {
        (first + (self.arena.line() + second).nest(2)).align().group()
    }

    fn bind(&mut self, binder: &Binder) -> String {
        let taken = |name: &str| {
            self.bound.iter().any(|bound| bound == name)
                || self.free.iter().any(|symbol| **symbol.name() == *name)
        };
        let mut name = binder.name.to_string();
        let mut suffix = 0;
        while taken(&name) {
            suffix += 1;
            name = format!("{}_{suffix}", binder.name);
        }
        self.bound.push(name.clone());
        declared(&name, binder.arity.into())
    }

    /// The bindings `x \in S, y \in T` and the body of a form whose last argument is a lambda.
    fn binding_form(&mut self, args: &[Term]) -> (Doc<'a>, Doc<'a>) {
        let (sets, operator) = args.split_at(args.len() - 1);
        let mut sets: Vec<Doc> =
            sets.iter().rev().map(|set| self.operand(set, Precedence(5, 5))).collect();
        let outer = self.bound.len();
        let (binders, body) = operator[0].strip_lambdas();
        let mut bindings = Vec::new();
        for binder in &binders {
            let name = self.bind(binder);
            bindings.push(self.text(name) + sets.pop().map(|set| self.text(" \\in ") + set));
        }
        let body = self.term(body);
        self.bound.truncate(outer);
        (self.commas(bindings), body)
    }

    fn with_precedence(&mut self, term: &Term) -> (Doc<'a>, Precedence) {
        self.printed += 1;
        if self.printed > PRINTED_NODES {
            return (self.text("..."), Precedence::ATOM);
        }
        let args = term.args();
        match (term.head(), args) {
            (Head::Op(Op::Not), [inner]) if inner.is(Op::Eq) => {
                self.with_precedence(&Sugar::NotEq.of(inner.args()))
            }
            (Head::Op(Op::Not), [inner]) if inner.is(Op::In) => {
                self.with_precedence(&Sugar::NotIn.of(inner.args()))
            }
            (Head::Sugar(sugar), [.., body]) if sugar.is_transparent() => {
                self.with_precedence(body)
            }
            (Head::Sugar(Sugar::New | Sugar::NewIn | Sugar::Assume), _) => {
                (self.sequent(term), Precedence::OPEN)
            }
            (Head::Op(Op::And), _) => (self.junction("/\\ ", args), Precedence(3, 3)),
            (Head::Op(Op::Or), _) => (self.junction("\\/ ", args), Precedence(3, 3)),
            (Head::Op(Op::If | Op::Case), _) => (self.conditional(term), Precedence::OPEN),
            (Head::Lambda(_), _) => {
                let (parameters, body) = self.binding_form(std::slice::from_ref(term));
                (self.hanging(self.text("LAMBDA ") + parameters + " :", body), Precedence::OPEN)
            }
            (Head::Symbol(symbol), _) => match symbol.origin() {
                Origin::Coalesced(operator) => self.with_precedence(&operator.apply(args)),
                Origin::Primed(base) => {
                    (self.call(&format!("{}'", base.name()), args), Precedence::ATOM)
                }
                // Its precedence is not known here, so parentheses go on both sides.
                _ if args.len() == 2 && is_operator_symbol(symbol.name()) => {
                    let [left, right] = [0, 1].map(|at| self.operand(&args[at], Precedence(1, 15)));
                    (
                        self.hanging(left + " " + self.text(&**symbol.name()), right),
                        Precedence(1, 15),
                    )
                }
                _ => (self.call(symbol.name(), args), Precedence::ATOM),
            },
            (head, _) => match notation::of(head) {
                Some(notation) => self.regular(notation, args),
                None => (self.bracketed(term), Precedence::ATOM),
            },
        }
    }

    fn regular(&mut self, notation: Notation, args: &[Term]) -> (Doc<'a>, Precedence) {
        match notation {
            Notation::Infix(text, precedence) => {
                let operands: Vec<Doc> = args.iter().map(|a| self.operand(a, precedence)).collect();
                let separator = self.arena.line() + text + " ";
                (self.arena.intersperse(operands, separator).nest(2).align().group(), precedence)
            }
            Notation::Prefix(text, precedence) => {
                let is_modal = |term: &Term| {
                    matches!(term.head(), Head::Modal(Modal::Always | Modal::Eventually))
                };
                let operand = match precedence.0 == 4 && is_modal(&args[0]) {
                    true => self.term(&args[0]),
                    false => self.operand(&args[0], precedence),
                };
                (self.text(text) + operand, precedence)
            }
            Notation::Call(name) => (self.call(name, args), Precedence::ATOM),
            Notation::List(open, close) => (self.list(args).enclose(open, close), Precedence::ATOM),
            Notation::Quantifier(keyword) => {
                let (bindings, body) = self.binding_form(args);
                (self.hanging(self.text(keyword) + " " + bindings + " :", body), Precedence::OPEN)
            }
        }
    }

    /// Infix if it fits on the line, else a bulleted list.
    fn junction(&mut self, bullet: &'static str, items: &[Term]) -> Doc<'a> {
        let mut doc = self.arena.nil();
        for (position, item) in items.iter().enumerate() {
            let (item, precedence) = self.with_precedence(item);
            let when_flat =
                |text| self.arena.nil().flat_alt(if precedence.0 > 3 { "" } else { text });
            let lead = match position {
                0 if items.len() > 1 => self.text(bullet).flat_alt(""),
                0 => self.text(bullet),
                _ => self.arena.line() + bullet,
            };
            doc = doc + lead + when_flat("(") + item.align() + when_flat(")");
        }
        doc.align().group()
    }

    fn conditional(&mut self, term: &Term) -> Doc<'a> {
        let mut doc = self.arena.nil();
        if term.is(Op::If) {
            for (keyword, arg) in ["IF ", "THEN ", "ELSE "].into_iter().zip(term.args()) {
                let gap = (keyword != "IF ").then(|| self.arena.line());
                doc = doc + gap + keyword + self.term(arg).align();
            }
            return doc.nest(2).align().group();
        }
        for (position, arm) in term.args().chunks(2).enumerate() {
            let lead = if position == 0 { self.text("CASE ") } else { self.arena.line() + "[] " };
            let guard = match arm {
                [guard, _] => self.operand(guard, Precedence::OPEN),
                _ => self.text("OTHER"),
            };
            doc = doc + lead + guard + " -> " + self.operand(&arm[arm.len() - 1], Precedence::OPEN);
        }
        doc.nest(2).align().group()
    }

    fn sequent(&mut self, mut term: &Term) -> Doc<'a> {
        let (outer, mut assumptions) = (self.bound.len(), Vec::new());
        while let Head::Sugar(Sugar::New | Sugar::NewIn | Sugar::Assume) = term.head() {
            let (before, rest) = term.args().split_at(term.args().len() - 1);
            let before = before.first().map(|first| self.term(first).align());
            term = &rest[0];
            assumptions.push(match term.as_lambda() {
                Some((binder, body)) => {
                    term = body;
                    let name = self.bind(binder);
                    self.text("NEW ") + name + before.map(|set| self.text(" \\in ") + set)
                }
                None => self.arena.nil() + before,
            });
        }
        let goal = self.term(term).align();
        self.bound.truncate(outer);
        let assume = self.text("ASSUME ") + self.commas(assumptions);
        (assume + self.arena.line() + "PROVE " + goal).align().group()
    }

    fn selector(&mut self, key: &Term) -> Doc<'a> {
        match key.as_str() {
            Some(field) if is_identifier(field) => self.text(format!(".{field}")),
            _ if key.is(Op::Tuple) && key.args().len() > 1 => self.list(key.args()).brackets(),
            _ => self.term(key).align().brackets(),
        }
    }

    fn fields(&mut self, separator: &'static str, args: &[Term]) -> Doc<'a> {
        let mut field = |pair: &[Term]| {
            let name = pair[0].as_str().map_or(String::new(), |name| name.to_string());
            self.text(name) + separator + self.term(&pair[1]).align()
        };
        let fields = args.chunks(2).map(&mut field).collect();
        self.commas(fields).brackets()
    }

    /// The forms that never need parentheses.
    fn bracketed(&mut self, term: &Term) -> Doc<'a> {
        const TIGHT: Precedence = Precedence(16, 16);
        match (term.head(), term.args()) {
            (Head::Int(value), _) if **value < 0.into() => self.text(format!("({value})")),
            (Head::Int(value), _) => self.text(value.to_string()),
            (Head::Str(text), _) => self.text(quoted(text)),
            (Head::Bound { index, .. }, args) => {
                let name = self.bound.iter().rev().nth(*index as usize).cloned();
                self.call(&name.unwrap_or_else(|| format!("${index}")), args)
            }
            (Head::Op(Op::Apply), [function, key]) => {
                self.operand(function, TIGHT) + self.selector(key)
            }
            (Head::Op(Op::Except), [function, key, value]) => {
                let start = self.operand(function, Precedence::OPEN) + " EXCEPT";
                let update = self.text("!") + self.selector(key) + " = " + self.term(value);
                self.hanging(start, update).brackets()
            }
            (Head::Op(Op::FunctionSet), [domain, range]) => {
                let domain = self.operand(domain, Precedence::OPEN);
                (domain + " -> " + self.term(range)).brackets()
            }
            (Head::Op(Op::Record), args) => self.fields(" |-> ", args),
            (Head::Op(Op::RecordSet), args) => self.fields(" : ", args),
            (Head::Op(op @ (Op::Filter | Op::SetMap | Op::Function)), args) => {
                let (bindings, body) = self.binding_form(args);
                match op {
                    Op::Filter => self.hanging(bindings + " :", body).braces(),
                    Op::SetMap => self.hanging(body + " :", bindings).braces(),
                    _ => self.hanging(bindings + " |->", body).brackets(),
                }
            }
            (Head::Modal(Modal::Prime), [inner]) => self.operand(inner, TIGHT) + "'",
            (Head::Modal(modal @ (Modal::BoxAction | Modal::AngleAction)), [action, subscript]) => {
                let (open, close) =
                    if *modal == Modal::BoxAction { ("[", "]_") } else { ("<<", ">>_") };
                self.term(action).align().enclose(open, close) + self.operand(subscript, TIGHT)
            }
            (Head::Modal(modal @ (Modal::WeakFair | Modal::StrongFair)), [subscript, action]) => {
                let keyword = self.text(if *modal == Modal::WeakFair { "WF_" } else { "SF_" });
                keyword + self.operand(subscript, TIGHT) + self.term(action).align().parens()
            }
            (head, args) => self.call(&format!("{head:?}"), args),
        }
    }
}
