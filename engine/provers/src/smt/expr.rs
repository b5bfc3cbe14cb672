//! SMT expressions, shared so that equal ones have one [`Expr`].
//!
//! Every name is a fixed word or a number, so nothing that the user wrote becomes SMT syntax.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use tlapm_logic::BigInt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Bool,
    Int,
    /// Every value of TLA+.
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Expr(u32);

/// An uninterpreted function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Function(u32);

pub(super) struct Declaration {
    pub(super) name: String,
    pub(super) parameters: Vec<Sort>,
    pub(super) result: Sort,
    /// Whether it applies to so many terms, or says so little, that it makes a poor trigger.
    pub(super) is_common: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// An operator or a constant of SMT-LIB.
    Builtin(&'static str, Vec<Expr>),
    Apply(Function, Vec<Expr>),
    Numeral(BigInt),
    /// Each is bound once, and after those that are bound around it.
    Variable {
        number: u32,
        is_witness: bool,
    },
    Forall(Box<Quantifier>),
    /// An atom whose meaning is spelled out beside it. It is there to be matched, and needs no
    /// axioms for what it mentions.
    Marker(Expr),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Quantifier {
    pub(super) variables: Vec<Expr>,
    pub(super) triggers: Vec<Vec<Expr>>,
    pub(super) role: Role,
    pub(super) body: Expr,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// Part of the theory; its triggers find all the instances that matter.
    Axiom,
    Fact,
    /// A fact whose instances make terms that call for more instances.
    Generator,
    /// A fact that nearly any terms would trigger, so that it has to wait for all the others.
    LastResort,
}

impl Node {
    pub(super) fn children(&self) -> &[Expr] {
        match self {
            Node::Builtin(_, args) | Node::Apply(_, args) => args,
            Node::Forall(quantifier) => std::slice::from_ref(&quantifier.body),
            Node::Marker(atom) => std::slice::from_ref(atom),
            Node::Numeral(_) | Node::Variable { .. } => &[],
        }
    }
}

struct Entry {
    node: Node,
    sort: Sort,
    /// Sorted, so the last is the innermost.
    free: Rc<[Expr]>,
}

pub(super) struct Exprs {
    entries: Vec<Entry>,
    known: FxHashMap<Node, Expr>,
    declarations: Vec<Declaration>,
    nothing_free: Rc<[Expr]>,
}

impl Expr {
    pub(super) const TRUE: Expr = Expr(0);
    pub(super) const FALSE: Expr = Expr(1);

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Exprs {
    pub(super) fn new() -> Exprs {
        let mut exprs = Exprs {
            entries: Vec::new(),
            known: FxHashMap::default(),
            declarations: Vec::new(),
            nothing_free: Rc::new([]),
        };
        exprs.builtin("true", [], Sort::Bool);
        exprs.builtin("false", [], Sort::Bool);
        exprs
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn node(&self, expr: Expr) -> &Node {
        &self.entries[expr.index()].node
    }

    pub(super) fn sort(&self, expr: Expr) -> Sort {
        self.entries[expr.index()].sort
    }

    pub(super) fn free(&self, expr: Expr) -> &[Expr] {
        &self.entries[expr.index()].free
    }

    pub(super) fn is_ground(&self, expr: Expr) -> bool {
        self.free(expr).is_empty()
    }

    pub(super) fn declaration(&self, function: Function) -> &Declaration {
        &self.declarations[function.0 as usize]
    }

    /// A function that differs from every other. `word` only makes the query easier to read.
    pub(super) fn declare(&mut self, word: &str, parameters: Vec<Sort>, result: Sort) -> Function {
        let number = self.declarations.len() as u32;
        let name = format!("{word}_{number}");
        self.declarations.push(Declaration { name, parameters, result, is_common: false });
        Function(number)
    }

    pub(super) fn mark_common(&mut self, function: Function) {
        self.declarations[function.0 as usize].is_common = true;
    }

    pub(super) fn constant(&mut self, word: &str, sort: Sort) -> Expr {
        let function = self.declare(word, Vec::new(), sort);
        self.apply(function, [])
    }

    pub(super) fn variable(&mut self, sort: Sort, is_witness: bool) -> Expr {
        self.intern(Node::Variable { number: self.entries.len() as u32, is_witness }, sort)
    }

    pub(super) fn apply(&mut self, function: Function, args: impl Into<Vec<Expr>>) -> Expr {
        self.intern(Node::Apply(function, args.into()), self.declaration(function).result)
    }

    pub(super) fn builtin(
        &mut self,
        name: &'static str,
        args: impl Into<Vec<Expr>>,
        sort: Sort,
    ) -> Expr {
        self.intern(Node::Builtin(name, args.into()), sort)
    }

    pub(super) fn numeral(&mut self, value: impl Into<BigInt>) -> Expr {
        self.intern(Node::Numeral(value.into()), Sort::Int)
    }

    pub(super) fn as_numeral(&self, expr: Expr) -> Option<&BigInt> {
        if let Node::Numeral(value) = self.node(expr) { Some(value) } else { None }
    }

    pub(super) fn marker(&mut self, atom: Expr) -> Expr {
        self.intern(Node::Marker(atom), Sort::Bool)
    }

    pub(super) fn forall(&mut self, quantifier: Quantifier) -> Expr {
        if quantifier.variables.is_empty() || quantifier.body <= Expr::FALSE {
            return quantifier.body;
        }
        self.intern(Node::Forall(Box::new(quantifier)), Sort::Bool)
    }

    pub(super) fn not(&mut self, formula: Expr) -> Expr {
        match (formula, self.node(formula)) {
            (Expr::TRUE, _) => Expr::FALSE,
            (Expr::FALSE, _) => Expr::TRUE,
            (_, Node::Builtin("not", inner)) => inner[0],
            _ => self.builtin("not", [formula], Sort::Bool),
        }
    }

    pub(super) fn and(&mut self, formulas: impl IntoIterator<Item = Expr>) -> Expr {
        self.junction("and", Expr::TRUE, Expr::FALSE, formulas)
    }

    pub(super) fn or(&mut self, formulas: impl IntoIterator<Item = Expr>) -> Expr {
        self.junction("or", Expr::FALSE, Expr::TRUE, formulas)
    }

    pub(super) fn implies(&mut self, premise: Expr, conclusion: Expr) -> Expr {
        let denied = self.not(premise);
        self.or([denied, conclusion])
    }

    pub(super) fn equal(&mut self, left: Expr, right: Expr) -> Expr {
        match (self.as_numeral(left), self.as_numeral(right)) {
            _ if left == right => Expr::TRUE,
            (Some(_), Some(_)) => Expr::FALSE,
            _ => self.builtin("=", [left.min(right), left.max(right)], Sort::Bool),
        }
    }

    pub(super) fn ite(&mut self, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        match condition {
            Expr::TRUE => then,
            Expr::FALSE => otherwise,
            _ if then == otherwise => then,
            _ => self.builtin("ite", [condition, then, otherwise], self.sort(then)),
        }
    }

    fn junction(
        &mut self,
        name: &'static str,
        neutral: Expr,
        decisive: Expr,
        formulas: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        let mut kept = Vec::new();
        for formula in formulas {
            if formula == decisive {
                return decisive;
            }
            if formula != neutral && kept.last() != Some(&formula) {
                kept.push(formula);
            }
        }
        match kept[..] {
            [] => neutral,
            [only] => only,
            _ => self.builtin(name, kept, Sort::Bool),
        }
    }

    fn intern(&mut self, node: Node, sort: Sort) -> Expr {
        if let Some(&expr) = self.known.get(&node) {
            return expr;
        }
        let expr = Expr(self.entries.len() as u32);
        let mut free: Vec<Expr> =
            node.children().iter().flat_map(|&child| self.free(child)).copied().collect();
        match &node {
            Node::Variable { .. } => free.push(expr),
            Node::Forall(quantifier) => free.retain(|free| !quantifier.variables.contains(free)),
            _ => {}
        }
        free.sort_unstable();
        free.dedup();
        let free = if free.is_empty() { self.nothing_free.clone() } else { free.into() };
        self.known.insert(node.clone(), expr);
        self.entries.push(Entry { node, sort, free });
        expr
    }
}
