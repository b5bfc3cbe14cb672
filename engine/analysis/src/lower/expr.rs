//! Expressions that bind no names.

use num_bigint::BigInt;
use tlapm_logic::{Head, Modal, Op, Sugar, Term};
use tlapm_syntax::SyntaxKind::*;
use tlapm_syntax::{SyntaxNode, ast};

use super::Lowerer;

/// Reading a numeral takes time that grows with the square of its length.
const MAX_DIGITS: usize = 10_000;

impl<'db> Lowerer<'db> {
    /// An expression that stands for a value.
    pub(crate) fn expr(&mut self, node: &SyntaxNode) -> Term {
        let term = match node.kind() {
            REF => self.reference(node, 0),
            NUMBER => self.number(node),
            STRING => Term::string(ast::string_value(node)),
            AT_EXPR => self.at(node),
            PAREN => self.nth(node, 0),
            PREFIX | INFIX | POSTFIX | PRODUCT => self.operation(node),
            JUNCTION => {
                let is_and = ast::operator(node).is_some_and(|bullet| bullet.name == "/\\");
                self.built_in(node, Head::Op(if is_and { Op::And } else { Op::Or }))
            }
            IF => self.built_in(node, Head::Op(Op::If)),
            SET => self.built_in(node, Head::Op(Op::SetEnum)),
            TUPLE => self.built_in(node, Head::Op(Op::Tuple)),
            FUNCTION_SET => self.built_in(node, Head::Op(Op::FunctionSet)),
            BOX_ACTION => self.built_in(node, Head::Modal(Modal::BoxAction)),
            ANGLE_ACTION => self.built_in(node, Head::Modal(Modal::AngleAction)),
            FAIRNESS => {
                let is_weak = ast::has_token(node, WEAK_FAIR);
                let kind = if is_weak { Modal::WeakFair } else { Modal::StrongFair };
                self.built_in(node, Head::Modal(kind))
            }
            CASE => {
                let parts = ast::children(node, CASE_ARM).flat_map(|arm| ast::exprs(&arm));
                Op::Case.of(parts.map(|part| self.expr(&part)).collect::<Vec<_>>())
            }
            APPLY => self.function_application(node),
            FIELD_ACCESS => {
                let args = [self.nth(node, 0), field_name(node)];
                self.checked(node, Op::Apply.of(args))
            }
            RECORD => self.record_of(node, Op::Record),
            RECORD_SET => self.record_of(node, Op::RecordSet),
            EXCEPT => self.except(node),
            QUANTIFIER => self.quantifier(node),
            CHOOSE => self.choose(node),
            SET_FILTER => self.filter(node),
            SET_MAP => self.set_map(node),
            FUNCTION => self.function(node),
            LET => self.let_in(node),
            LABELED => self.labeled(node),
            LAMBDA => {
                let message = "a LAMBDA is an operator, and a value is needed here".to_owned();
                self.error("operator-as-value", node, message)
            }
            _ => self.fault(),
        };
        self.limited(node, term.limited())
    }

    pub(crate) fn limited(
        &mut self,
        node: &SyntaxNode,
        term: Result<Term, tlapm_logic::Refusal>,
    ) -> Term {
        term.unwrap_or_else(|why| {
            self.error("too-large", node, format!("this expression is refused because {why}"))
        })
    }

    /// The child expression at this position.
    pub(crate) fn nth(&mut self, node: &SyntaxNode, position: usize) -> Term {
        match ast::exprs(node).nth(position) {
            Some(child) => self.expr(&child),
            None => self.fault(),
        }
    }

    fn exprs(&mut self, node: &SyntaxNode) -> Vec<Term> {
        ast::exprs(node).map(|child| self.expr(&child)).collect()
    }

    fn built_in(&mut self, node: &SyntaxNode, head: Head) -> Term {
        let args = self.exprs(node);
        self.checked(node, Term::new(head, args))
    }

    fn number(&mut self, node: &SyntaxNode) -> Term {
        let numeral = ast::Numeral::of(node);
        let fraction = numeral.fraction.unwrap_or_default();
        let digits = [numeral.digits, fraction].concat();
        if digits.len() > MAX_DIGITS {
            return self.error(
                "too-large",
                node,
                format!("a numeral has at most {MAX_DIGITS} digits"),
            );
        }
        match BigInt::parse_bytes(digits.as_bytes(), numeral.radix) {
            Some(value) if numeral.fraction.is_none() => Term::int(value),
            Some(value) => Op::Slash
                .of([Term::int(value), Term::int(BigInt::from(10).pow(fraction.len() as u32))]),
            None => self.error("bad-numeral", node, "this is not a numeral".to_owned()),
        }
    }

    fn at(&mut self, node: &SyntaxNode) -> Term {
        match &self.at {
            Some((term, depth)) => self.carried(term, *depth),
            None => {
                let message = "`@` belongs in the new value of an EXCEPT, or in a step that \
                               follows one of the form `a = b`";
                self.error("misplaced-at", node, message.to_owned())
            }
        }
    }

    /// The key of `f[a]` or `f[a, b]`.
    fn key(&mut self, args: &SyntaxNode) -> Term {
        match <[Term; 1]>::try_from(self.exprs(args)) {
            Ok([key]) => key,
            Err(keys) => Op::Tuple.of(keys),
        }
    }

    fn function_application(&mut self, node: &SyntaxNode) -> Term {
        let (Some(callee), Some(args)) = (ast::exprs(node).next(), ast::child(node, ARGS)) else {
            return self.fault();
        };
        let (function, given) = (self.expr(&callee), ast::exprs(&args).count());
        if given > 1
            && let Some(keys) = self.keys_of(&function).filter(|&keys| keys != given)
        {
            let message = format!(
                "`{function}` is a function of {}, and is given {given}",
                super::count(keys)
            );
            self.error("function-arity", &args, message);
        }
        let key = self.key(&args);
        self.checked(node, Op::Apply.of([function, key]))
    }

    fn record_of(&mut self, node: &SyntaxNode, op: Op) -> Term {
        let (mut args, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for field in ast::children(node, FIELD) {
            let name = field_name(&field);
            if !seen.insert(name.clone()) {
                self.error("repeated-field", &field, format!("the field {name} is given twice"));
            }
            args.extend([name, self.nth(&field, 0)]);
        }
        self.checked(node, op.of(args))
    }

    fn except(&mut self, node: &SyntaxNode) -> Term {
        let original = self.nth(node, 0);
        let mut function = original.clone();
        for update in ast::children(node, UPDATE) {
            let mut path = Vec::new();
            for selector in update.children() {
                match selector.kind() {
                    NAME => path.push(Term::string(ast::name(&selector))),
                    ARGS => path.push(self.key(&selector)),
                    _ => {}
                }
            }
            function = self.update(&function, &path, &update);
            function = self.limited(node, function.limited());
        }
        let function = self.checked(node, function);
        if original.is(Op::Except) { Sugar::Operands.of([original, function]) } else { function }
    }

    /// `[function EXCEPT !path = ...]`. The old value matters only if the key is in the domain,
    /// so it can be read from before the earlier clauses; else each clause would double the term.
    fn update(&mut self, function: &Term, path: &[Term], update: &SyntaxNode) -> Term {
        let Some((key, rest)) = path.split_first() else {
            let outer = self.at.replace((function.clone(), self.depth()));
            let value =
                self.without_labels("the new value of an EXCEPT", |this| this.nth(update, 0));
            self.at = outer;
            return value;
        };
        let (base, old) = match function.args() {
            [base, earlier, value] if function.is(Op::Except) && earlier == key => {
                (base, value.clone())
            }
            _ => (function, Op::Apply.of([before_other_keys(function, key).clone(), key.clone()])),
        };
        Op::Except.of([base.clone(), key.clone(), self.update(&old, rest, update)])
    }
}

/// The function without its last updates at literals that differ from the literal `key`.
fn before_other_keys<'a>(mut function: &'a Term, key: &Term) -> &'a Term {
    let differs = |other: &Term| match (other.head(), key.head()) {
        (Head::Str(_), Head::Str(_)) | (Head::Int(_), Head::Int(_)) => other != key,
        _ => false,
    };
    while function.is(Op::Except) && differs(&function.args()[1]) {
        function = &function.args()[0];
    }
    function
}

fn field_name(node: &SyntaxNode) -> Term {
    Term::string(crate::outline::name_of(node).unwrap_or_default())
}
