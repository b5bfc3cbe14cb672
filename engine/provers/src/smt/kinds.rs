//! Guesses, from how terms are used, which are sets, functions or numbers.
//!
//! A guess only selects among rewritings that are all valid, such as which form of
//! extensionality to offer for an equality. Nothing is assumed on the strength of one.

use rustc_hash::FxHashMap;
use tlapm_logic::{Head, Name, Op, Symbol, Term};

/// A class of terms that are used alike.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Kind(usize);

#[derive(Clone, PartialEq, Eq)]
enum Part {
    Member,
    Argument,
    Result,
    Field(Name),
    /// No part at all: the mark of a class that is used in arithmetic.
    Number,
}

#[derive(Default)]
pub(super) struct Kinds {
    parents: Vec<usize>,
    parts: Vec<Vec<(Part, Kind)>>,
    symbols: FxHashMap<Symbol, Kind>,
    closed: FxHashMap<Term, Kind>,
    bound: Vec<Kind>,
}

impl Kinds {
    pub(super) fn is_set(&mut self, kind: Kind) -> bool {
        self.has(kind, |part| *part == Part::Member)
    }

    pub(super) fn is_function(&mut self, kind: Kind) -> bool {
        self.has(kind, |part| matches!(part, Part::Argument | Part::Result | Part::Field(_)))
    }

    pub(super) fn is_number(&mut self, kind: Kind) -> bool {
        self.has(kind, |part| *part == Part::Number)
    }

    /// The fields that hold sets or functions.
    pub(super) fn compound_fields(&mut self, kind: Kind) -> Vec<Name> {
        let root = self.root(kind);
        let fields = self.parts[root].clone().into_iter().filter_map(|(part, kind)| match part {
            Part::Field(name) if self.is_set(kind) || self.is_function(kind) => Some(name),
            _ => None,
        });
        fields.collect()
    }

    /// The kind of a term, having learned from all of its parts.
    pub(super) fn of(&mut self, term: &Term) -> Kind {
        if let Some(&kind) = self.closed.get(term) {
            return kind;
        }
        let kind = match term.head() {
            Head::Op(op) => self.of_operator(*op, term.args()),
            Head::Bound { index, .. } => {
                let binder = self.bound.len().checked_sub(*index as usize + 1);
                binder.map(|binder| self.bound[binder]).unwrap_or_else(|| self.fresh())
            }
            Head::Lambda(_) => {
                let variable = self.fresh();
                self.of_body(term, &[variable])
            }
            Head::Int(_) => self.number(),
            head => {
                term.args().iter().for_each(|arg| _ = self.of(arg));
                let fresh = self.fresh();
                let Head::Symbol(symbol) = head else { return fresh };
                *self.symbols.entry(symbol.clone()).or_insert(fresh)
            }
        };
        // A term without symbols, such as `{}`, may be of another kind at each use.
        if term.is_closed() && term.size() > 3 {
            self.closed.insert(term.clone(), kind);
        }
        kind
    }

    fn of_operator(&mut self, op: Op, args: &[Term]) -> Kind {
        use Op::*;
        if let (ForallIn | ExistsIn | Filter | Function | SetMap | Choose, [sets @ .., lambda]) =
            (op, args)
        {
            return self.of_binder(op, sets, lambda);
        }
        let kinds: Vec<Kind> = args.iter().map(|arg| self.of(arg)).collect();
        let result = self.fresh();
        match op {
            Eq => self.unify(kinds[0], kinds[1]),
            If => kinds[1..].iter().for_each(|&branch| self.unify(result, branch)),
            Case => kinds.chunks(2).for_each(|arm| self.unify(result, arm[arm.len() - 1])),
            In => self.link(kinds[1], Part::Member, kinds[0]),
            Subseteq | Cup | Cap | SetMinus => {
                self.part(result, Part::Member);
                kinds.iter().for_each(|&set| self.unify(result, set));
            }
            SetEnum | Booleans | Strings | PowerSet => {
                let member = self.part(result, Part::Member);
                kinds.iter().for_each(|&kind| self.unify(member, kind));
            }
            BigUnion => {
                self.part(result, Part::Member);
                self.link(kinds[0], Part::Member, result);
            }
            Apply => self.link(kinds[0], selector(&args[1]), result),
            Except => {
                self.link(kinds[0], selector(&args[1]), kinds[2]);
                return kinds[0];
            }
            Domain => {
                let argument = self.part(kinds[0], Part::Argument);
                self.link(result, Part::Member, argument);
            }
            Tuple | Record => self.link_components(op == Record, result, args, &kinds),
            Product | RecordSet | Seq | FunctionSet => {
                let skipped = usize::from(op == FunctionSet);
                let members: Vec<Kind> =
                    kinds[skipped..].iter().map(|&set| self.part(set, Part::Member)).collect();
                let function = self.part(result, Part::Member);
                self.link_components(op == RecordSet, function, args, &members);
            }
            Nat | Int | Range => {
                let number = self.number();
                self.link(result, Part::Member, number);
                kinds.iter().for_each(|&bound| _ = self.part(bound, Part::Number));
            }
            Plus | Minus | Times | Negate | Div | Mod | Power | Less | LessEq => {
                kinds.iter().for_each(|&operand| _ = self.part(operand, Part::Number));
                return self.number();
            }
            Len => {
                self.part(kinds[0], Part::Result);
                return self.number();
            }
            Head => return self.part(kinds[0], Part::Result),
            Concat | Append | Tail | SubSeq => {
                let item = self.part(kinds[0], Part::Result);
                match op {
                    Concat => self.unify(kinds[0], kinds[1]),
                    Append => self.unify(item, kinds[1]),
                    _ => {}
                }
                return kinds[0];
            }
            _ => {}
        }
        if op.is_boolean() { self.fresh() } else { result }
    }

    fn of_binder(&mut self, op: Op, sets: &[Term], lambda: &Term) -> Kind {
        let sets: Vec<Kind> = sets.iter().map(|set| self.of(set)).collect();
        let mut variables: Vec<Kind> = sets.iter().map(|&s| self.part(s, Part::Member)).collect();
        if op == Op::Choose {
            variables.push(self.fresh());
        }
        let body = self.of_body(lambda, &variables);
        let result = self.fresh();
        match op {
            Op::Choose => return variables[0],
            Op::Filter => return sets[0],
            Op::SetMap => self.link(result, Part::Member, body),
            Op::Function => {
                self.link(result, Part::Argument, variables[0]);
                self.link(result, Part::Result, body);
            }
            _ => {}
        }
        result
    }

    fn of_body(&mut self, lambda: &Term, variables: &[Kind]) -> Kind {
        let body = variables.iter().fold(lambda, |lambda, _| &lambda.args()[0]);
        self.bound.extend(variables);
        let kind = self.of(body);
        self.bound.truncate(self.bound.len() - variables.len());
        kind
    }

    fn link_components(&mut self, has_fields: bool, whole: Kind, args: &[Term], kinds: &[Kind]) {
        self.part(whole, Part::Argument);
        if has_fields {
            for (field, value) in args.iter().step_by(2).zip(kinds.iter().skip(1).step_by(2)) {
                self.link(whole, selector(field), *value);
            }
        } else {
            kinds.iter().for_each(|&item| self.link(whole, Part::Result, item));
        }
    }

    fn fresh(&mut self) -> Kind {
        self.parents.push(self.parents.len());
        self.parts.push(Vec::new());
        Kind(self.parents.len() - 1)
    }

    fn number(&mut self) -> Kind {
        let kind = self.fresh();
        self.part(kind, Part::Number);
        kind
    }

    fn root(&mut self, Kind(mut class): Kind) -> usize {
        while self.parents[class] != class {
            self.parents[class] = self.parents[self.parents[class]];
            class = self.parents[class];
        }
        class
    }

    fn has(&mut self, kind: Kind, is_wanted: impl Fn(&Part) -> bool) -> bool {
        let root = self.root(kind);
        self.parts[root].iter().any(|(part, _)| is_wanted(part))
    }

    fn part(&mut self, whole: Kind, part: Part) -> Kind {
        let kind = self.fresh();
        self.link(whole, part, kind);
        kind
    }

    fn link(&mut self, whole: Kind, part: Part, kind: Kind) {
        let root = self.root(whole);
        match self.parts[root].iter().find(|(known, _)| *known == part) {
            Some(&(_, known)) => self.unify(known, kind),
            None => self.parts[root].push((part, kind)),
        }
    }

    fn unify(&mut self, left: Kind, right: Kind) {
        let (kept, merged) = (self.root(left), self.root(right));
        if kept != merged {
            self.parents[merged] = kept;
            for (part, kind) in std::mem::take(&mut self.parts[merged]) {
                self.link(left, part, kind);
            }
        }
    }
}

fn selector(key: &Term) -> Part {
    key.as_str().map_or(Part::Result, |field| Part::Field(field.clone()))
}
