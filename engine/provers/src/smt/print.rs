//! Writes expressions as SMT-LIB, each shared one once.

use std::fmt::Write;

use num_traits::Signed;
use rustc_hash::FxHashSet;

use super::expr::{Expr, Exprs, Function, Node, Quantifier, Role, Sort};

/// How the solver is told which quantifiers to hold back.
#[derive(Clone, Copy)]
pub(super) struct Weights {
    pub(super) fact: u32,
    pub(super) generator: u32,
    pub(super) last_resort: u32,
}

/// The prefix of the identifiers of quantifiers that are not axioms.
pub(super) const FACT_ID: &str = "fact";

/// The declarations and assertions.
pub(super) fn script(exprs: &Exprs, assertions: &[Expr], weights: Option<Weights>) -> String {
    let mut printer = Printer {
        exprs,
        weights,
        uses: vec![0; exprs.len()],
        named: vec![false; exprs.len()],
        declared: FxHashSet::default(),
        text: "(declare-sort U 0)\n".to_owned(),
    };
    assertions.iter().for_each(|&assertion| printer.declare(assertion));
    for &assertion in assertions {
        for shared in printer.shared_in(assertion, &[]) {
            let sort = sort_name(exprs.sort(shared));
            printer.write(format_args!("(define-fun e{} () {sort} ", shared.index()));
            printer.name(shared);
            printer.text.push_str(")\n");
        }
        printer.text.push_str("(assert ");
        printer.expr(assertion, true);
        printer.text.push_str(")\n");
    }
    printer.text
}

struct Printer<'a> {
    exprs: &'a Exprs,
    weights: Option<Weights>,
    uses: Vec<u32>,
    named: Vec<bool>,
    declared: FxHashSet<Function>,
    text: String,
}

impl Printer<'_> {
    /// Declares the functions in `expr`, and counts the uses of its parts.
    fn declare(&mut self, expr: Expr) {
        self.uses[expr.index()] += 1;
        if self.uses[expr.index()] > 1 {
            return;
        }
        let node = self.exprs.node(expr);
        match node {
            Node::Apply(function, _) => self.declare_function(*function),
            Node::Forall(quantifier) => {
                quantifier.triggers.iter().flatten().for_each(|&term| self.declare_trigger(term));
            }
            _ => {}
        }
        node.children().iter().for_each(|&child| self.declare(child));
    }

    fn declare_trigger(&mut self, expr: Expr) {
        let node = self.exprs.node(expr);
        if let Node::Apply(function, _) = node {
            self.declare_function(*function);
        }
        node.children().iter().for_each(|&child| self.declare_trigger(child));
    }

    fn declare_function(&mut self, function: Function) {
        if self.declared.insert(function) {
            let declaration = self.exprs.declaration(function);
            let parameters: Vec<_> = declaration.parameters.iter().map(|&s| sort_name(s)).collect();
            let (name, result) = (&declaration.name, sort_name(declaration.result));
            self.write(format_args!("(declare-fun {name} ({}) {result})\n", parameters.join(" ")));
        }
    }

    /// The parts of `root` to be named in the scope of `variables`, each after its own parts.
    fn shared_in(&self, root: Expr, variables: &[Expr]) -> Vec<Expr> {
        let (mut shared, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![root];
        while let Some(expr) = pending.pop() {
            let children = self.exprs.node(expr).children();
            if children.is_empty() || self.named[expr.index()] || !seen.insert(expr) {
                continue;
            }
            let innermost = self.exprs.free(expr).last();
            let belongs = innermost.map_or(variables.is_empty(), |last| variables.contains(last));
            let is_small = children.iter().all(|&arg| self.exprs.node(arg).children().is_empty());
            if belongs && self.uses[expr.index()] > 1 && !is_small {
                shared.push(expr);
            }
            pending.extend(children);
        }
        shared.sort_unstable();
        shared
    }

    fn name(&mut self, expr: Expr) {
        self.expr(expr, true);
        self.named[expr.index()] = true;
    }

    fn expr(&mut self, expr: Expr, use_names: bool) {
        if use_names && self.named[expr.index()] {
            return self.write(format_args!("e{}", expr.index()));
        }
        match self.exprs.node(expr) {
            Node::Builtin(name, args) => self.application(name, args, use_names),
            Node::Apply(function, args) => {
                self.application(&self.exprs.declaration(*function).name, args, use_names);
            }
            Node::Numeral(value) if value.is_negative() => {
                self.write(format_args!("(- {})", -value))
            }
            Node::Numeral(value) => self.write(format_args!("{value}")),
            Node::Variable { number, .. } => self.write(format_args!("x{number}")),
            Node::Forall(quantifier) => self.quantifier(quantifier),
            Node::Marker(atom) => self.expr(*atom, use_names),
        }
    }

    fn application(&mut self, name: &str, args: &[Expr], use_names: bool) {
        if args.is_empty() {
            return self.text.push_str(name);
        }
        self.text.push('(');
        self.text.push_str(name);
        for &arg in args {
            self.text.push(' ');
            self.expr(arg, use_names);
        }
        self.text.push(')');
    }

    fn quantifier(&mut self, quantifier: &Quantifier) {
        self.text.push_str("(forall (");
        for &variable in &quantifier.variables {
            let sort = sort_name(self.exprs.sort(variable));
            self.write(format_args!("(x{} {sort})", variable.index()));
        }
        self.text.push_str(") (! ");
        let shared = self.shared_in(quantifier.body, &quantifier.variables);
        for &expr in &shared {
            self.write(format_args!("(let ((e{} ", expr.index()));
            self.name(expr);
            self.text.push_str(")) ");
        }
        self.expr(quantifier.body, true);
        for expr in shared {
            self.named[expr.index()] = false;
            self.text.push(')');
        }
        self.attributes(quantifier);
        self.text.push_str("))");
    }

    fn attributes(&mut self, quantifier: &Quantifier) {
        for trigger in &quantifier.triggers {
            self.text.push_str(" :pattern (");
            for &term in trigger {
                self.expr(term, false);
                self.text.push(' ');
            }
            self.text.pop();
            self.text.push(')');
        }
        let id = if quantifier.role == Role::Axiom { "axiom" } else { FACT_ID };
        self.write(format_args!(" :qid {id}{}", quantifier.variables[0].index()));
        let Some(weights) = self.weights else { return };
        let weight = match quantifier.role {
            Role::Axiom => return,
            Role::Fact => weights.fact,
            Role::Generator => weights.generator,
            Role::LastResort => weights.last_resort,
        };
        self.write(format_args!(" :weight {weight}"));
    }

    fn write(&mut self, text: std::fmt::Arguments<'_>) {
        self.text.write_fmt(text).expect("a string takes any text");
    }
}

fn sort_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Bool => "Bool",
        Sort::Int => "Int",
        Sort::Value => "U",
    }
}
