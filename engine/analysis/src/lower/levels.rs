//! The level rules of TLA+: what may be primed, and what may stand in a temporal formula.

use tlapm_logic::{Head, Level, Modal, Op, Parameter, Signature, Term, unfold};
use tlapm_syntax::SyntaxNode;

use super::Lowerer;
use super::select::unlabeled;
use crate::Bodies;

fn describe(level: Level) -> &'static str {
    match level {
        Level::Constant => "a constant",
        Level::State => "an expression with variables",
        Level::Action => "an action",
        Level::Temporal => "a temporal formula",
    }
}

pub(super) fn too_high(what: &str, level: Level, max: Level) -> String {
    let allowed = match max {
        Level::Constant => "must be constant",
        Level::State => "must be free of primes and temporal operators",
        _ => "must be free of temporal operators",
    };
    format!("{what} {allowed}, and this is {}", describe(level))
}

/// Why an argument of the term has too high a level, if one has.
fn argument_too_high(term: &Term) -> Option<String> {
    let max = |position| term.head().max_argument_level(position);
    let (position, arg) =
        term.args().iter().enumerate().find(|(at, arg)| arg.level() > max(*at))?;
    let what = match term.head() {
        Head::Symbol(symbol) => format!("argument {} of `{}`", position + 1, symbol.name()),
        Head::Modal(Modal::Prime) => "a primed expression".to_owned(),
        Head::Modal(Modal::Unchanged) => "the operand of UNCHANGED".to_owned(),
        Head::Modal(_) if max(position) == Level::State => "a subscript".to_owned(),
        _ => "an operand of this operator".to_owned(),
    };
    Some(too_high(&what, arg.level(), max(position)))
}

/// Why the term could tell behaviours apart that differ only in stuttering, if it could.
fn sensitive_to_stuttering(term: &Term) -> Option<&'static str> {
    let has = |level| term.args().iter().any(|arg| arg.level() == level);
    let operand_is = |modal| *unlabeled(&term.args()[0]).head() == Head::Modal(modal);
    match term.head() {
        _ if !has(Level::Action) => None,
        Head::Modal(Modal::Always) if !operand_is(Modal::BoxAction) => {
            Some("`[]` applies to an action only in the form `[][A]_v`")
        }
        Head::Modal(Modal::Eventually) if !operand_is(Modal::AngleAction) => {
            Some("`<>` applies to an action only in the form `<><<A>>_v`")
        }
        Head::Modal(Modal::LeadsTo | Modal::Guarantees) => {
            Some("`~>` and `-+->` do not apply to actions")
        }
        Head::Op(Op::And | Op::Or | Op::Implies | Op::Equiv) if has(Level::Temporal) => Some(
            "this joins an action with a temporal formula; write the action as `[][A]_v` or `<><<A>>_v`",
        ),
        _ => None,
    }
}

impl<'db> Lowerer<'db> {
    /// The term, after checking the levels of its arguments.
    pub(super) fn checked(&mut self, node: &SyntaxNode, term: Term) -> Term {
        if term.args().iter().all(|arg| arg.level() == Level::Constant) {
            return term;
        }
        if let Some(message) = argument_too_high(&term) {
            return self.error("level", node, message);
        }
        if let Some(message) = sensitive_to_stuttering(&term) {
            return self.error("stuttering", node, message.to_owned());
        }
        if term.as_symbol().is_some()
            && has_modal_operator(term.args())
            && let Ok(Some(body)) = unfold(&Bodies(self.db), &term)
        {
            self.check_within(node, &body);
        }
        term
    }

    /// The same for the application of a `LET` definition, whose result is `body`.
    pub(super) fn check_let(
        &mut self,
        node: &SyntaxNode,
        parameters: &[Parameter],
        args: &[Term],
        body: &Term,
    ) {
        for (position, (parameter, arg)) in (1..).zip(parameters.iter().zip(args)) {
            if arg.level() > parameter.max_level {
                let message =
                    too_high(&format!("argument {position}"), arg.level(), parameter.max_level);
                self.error("level", node, message);
            }
        }
        if has_modal_operator(args) {
            self.check_within(node, body);
        }
    }

    /// An operator argument that primes its own can be given a primed expression by the callee.
    fn check_within(&mut self, node: &SyntaxNode, body: &Term) {
        let mut message = None;
        body.walk(&mut |term| {
            message = message.take().or_else(|| argument_too_high(term));
            message.is_none()
        });
        if let Some(message) = message {
            self.error(
                "level",
                node,
                format!("once the operator arguments are applied, {message}"),
            );
        }
    }

    /// Checks the set of a quantifier.
    pub(super) fn check_bound(&mut self, node: &SyntaxNode, set: &Term, body: &Term) {
        let max = if body.level() == Level::Temporal { Level::State } else { Level::Action };
        if set.level() > max {
            self.error("level", node, too_high("the set of this quantifier", set.level(), max));
        }
    }

    /// Reports an error unless the term is constant.
    pub(crate) fn check_constant(&mut self, node: &SyntaxNode, what: &str, term: &Term) {
        if term.level() > Level::Constant {
            self.error("level", node, too_high(what, term.level(), Level::Constant));
        }
    }
}

fn has_modal_operator(args: &[Term]) -> bool {
    args.iter().any(|arg| arg.as_lambda().is_some() && Signature::reached_by([arg]).modal)
}
