//! A leaf in Zenon's input syntax.
//!
//! Zenon prints its proof with the names that it was given, so each term is written in the shape
//! and with the names that the leaf's Isabelle statement has.

use std::fmt::Write;

use tlapm_logic::{Head, Leaf, Name, Op, Term};

use crate::isabelle::lemma::{fact_name, is_expressible, leaf_names};
use crate::isabelle::notation::{self, Names};

pub(super) struct Input {
    pub(super) text: String,
    /// The string that `"s0"`, `"s1"`, ... stand for.
    pub(super) strings: Vec<Name>,
}

/// Facts that quantify over operators are left out; there is no input for a goal that does.
pub(super) fn input(leaf: &Leaf) -> Option<Input> {
    if !is_expressible(leaf) || has_schema(leaf.goal()) {
        return None;
    }
    let mut printer =
        Printer { names: leaf_names(leaf), text: String::new(), strings: Vec::new(), depth: 0 };
    for (place, fact) in leaf.facts().iter().enumerate().filter(|(_, fact)| !has_schema(fact)) {
        let _ = write!(printer.text, "$hyp \"{}\" ", fact_name(place));
        printer.term(fact);
        printer.text.push('\n');
    }
    printer.text.push_str("$goal ");
    printer.term(leaf.goal());
    printer.text.push('\n');
    Some(Input { text: printer.text, strings: printer.strings })
}

fn has_schema(formula: &Term) -> bool {
    let mut found = false;
    formula.walk(&mut |term| {
        found |= term.is(Op::Schema);
        !found
    });
    found
}

/// The operators that Zenon has rules for. To it, the others are uninterpreted.
fn known(op: Op) -> Option<&'static str> {
    use Op::*;
    Some(match op {
        True => "T.",
        False => "F.",
        Not => "-.",
        And => "/\\",
        Or => "\\/",
        Implies => "=>",
        Equiv => "<=>",
        Eq => "=",
        If => "TLA.cond",
        Case => "TLA.CASE",
        Forall => "A.",
        Exists => "E.",
        ForallIn => "TLA.bAll",
        ExistsIn => "TLA.bEx",
        Choose => "t.",
        In => "TLA.in",
        Subseteq => "TLA.subseteq",
        SetEnum => "TLA.set",
        Filter => "TLA.subsetOf",
        SetMap => "TLA.setOfAll",
        PowerSet => "TLA.SUBSET",
        BigUnion => "TLA.UNION",
        Cup => "TLA.cup",
        Cap => "TLA.cap",
        SetMinus => "TLA.setminus",
        Function => "TLA.Fcn",
        Apply => "TLA.fapply",
        Domain => "TLA.DOMAIN",
        FunctionSet => "TLA.FuncSet",
        Except => "TLA.except",
        Tuple => "TLA.tuple",
        Record => "TLA.record",
        RecordSet => "TLA.recordset",
        Nat => "arith.N",
        Int => "arith.Z",
        Range => "arith.intrange",
        Seq => "TLA.Seq",
        Len => "TLA.Len",
        _ => return None,
    })
}

struct Printer {
    names: Names,
    text: String,
    strings: Vec<Name>,
    depth: u32,
}

impl Printer {
    fn term(&mut self, term: &Term) {
        if let Some(core) = notation::in_core_forms(term) {
            return self.term(&core);
        }
        let args = term.args();
        match term.head() {
            Head::Op(Op::SetEnum) if args.is_empty() => self.text.push_str("TLA.emptyset"),
            Head::Op(Op::Tuple) if args.is_empty() => self.text.push_str("(TLA.tuple)"),
            Head::Op(Op::Product) => self.application("TLA.Product", &[Op::Tuple.of(args)]),
            Head::Op(op) => {
                let name = known(*op).or(notation::constant(*op));
                self.application(name.expect("each operator is in one of the tables"), args)
            }
            Head::Symbol(symbol) => self.application(&self.names.symbols[symbol].clone(), args),
            Head::Bound { index, .. } => {
                self.application(&format!("b{}", self.depth - 1 - index), args)
            }
            Head::Lambda(_) => {
                let _ = write!(self.text, "((b{}) ", self.depth);
                self.depth += 1;
                self.term(&args[0]);
                self.depth -= 1;
                self.text.push(')');
            }
            Head::Int(value) => {
                let count = notation::small(value);
                let successors = "(TLA.fapply TLA.Succ ".repeat(count);
                let _ = write!(self.text, "{successors}0{}", ")".repeat(count));
            }
            Head::Str(text) => {
                let known = self.strings.iter().position(|other| other == text);
                let _ = write!(self.text, "\"s{}\"", known.unwrap_or(self.strings.len()));
                self.strings.extend(known.is_none().then(|| text.clone()));
            }
            Head::Modal(_) | Head::Sugar(_) => unreachable!("the leaf is first-order"),
        }
    }

    fn application(&mut self, name: &str, args: &[Term]) {
        if args.is_empty() {
            return self.text.push_str(name);
        }
        let _ = write!(self.text, "({name}");
        for arg in args {
            self.text.push(' ');
            self.term(arg);
        }
        self.text.push(')');
    }
}
