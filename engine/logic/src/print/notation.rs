//! How each built-in operator is written, with its precedence range.

use crate::{Head, Modal, Op, Sugar};

/// A precedence range. An operand needs parentheses unless its range lies wholly above.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Precedence(pub(super) u8, pub(super) u8);

impl Precedence {
    /// Of forms that reach as far to the right as they can, such as quantifiers.
    pub(super) const OPEN: Precedence = Precedence(0, 0);
    pub(super) const ATOM: Precedence = Precedence(20, 20);
}

pub(super) enum Notation {
    Infix(&'static str, Precedence),
    Prefix(&'static str, Precedence),
    /// A name, with the arguments, if any, in parentheses.
    Call(&'static str),
    /// Comma-separated arguments between brackets.
    List(&'static str, &'static str),
    /// A keyword, then bindings, a colon and the body.
    Quantifier(&'static str),
}

pub(super) fn of(head: &Head) -> Option<Notation> {
    use Notation::*;
    let infix = |text, low, high| Infix(text, Precedence(low, high));
    let prefix = |text, low, high| Prefix(text, Precedence(low, high));
    Some(match head {
        Head::Op(op) => match op {
            Op::True => Call("TRUE"),
            Op::False => Call("FALSE"),
            Op::Not => prefix("~", 4, 4),
            Op::Implies => infix("=>", 1, 1),
            Op::Equiv => infix("<=>", 2, 2),
            Op::Eq => infix("=", 5, 5),
            Op::Forall | Op::ForallIn | Op::Schema => Quantifier("\\A"),
            Op::Exists | Op::ExistsIn => Quantifier("\\E"),
            Op::Choose => Quantifier("CHOOSE"),
            Op::In => infix("\\in", 5, 5),
            Op::Subseteq => infix("\\subseteq", 5, 5),
            Op::SetEnum => List("{", "}"),
            Op::PowerSet => prefix("SUBSET ", 8, 13),
            Op::BigUnion => prefix("UNION ", 8, 13),
            Op::Cup => infix("\\cup", 8, 8),
            Op::Cap => infix("\\cap", 8, 8),
            Op::SetMinus => infix("\\", 8, 8),
            Op::Booleans => Call("BOOLEAN"),
            Op::Strings => Call("STRING"),
            Op::Domain => prefix("DOMAIN ", 9, 13),
            Op::Tuple => List("<<", ">>"),
            Op::Product => infix("\\X", 10, 13),
            Op::Nat => Call("Nat"),
            Op::Int => Call("Int"),
            Op::Real => Call("Real"),
            Op::Infinity => Call("Infinity"),
            Op::Plus => infix("+", 10, 10),
            Op::Minus => infix("-", 11, 11),
            Op::Times => infix("*", 13, 13),
            Op::Negate => prefix("-", 12, 12),
            Op::Div => infix("\\div", 13, 13),
            Op::Mod => infix("%", 10, 11),
            Op::Power => infix("^", 14, 14),
            Op::Slash => infix("/", 13, 13),
            Op::Less => infix("<", 5, 5),
            Op::LessEq => infix("<=", 5, 5),
            Op::Range => infix("..", 9, 9),
            Op::Seq => Call("Seq"),
            Op::Len => Call("Len"),
            Op::Concat => infix("\\o", 13, 13),
            Op::Append => Call("Append"),
            Op::Head => Call("Head"),
            Op::Tail => Call("Tail"),
            Op::SubSeq => Call("SubSeq"),
            _ => return None,
        },
        Head::Modal(modal) => match modal {
            Modal::Always => prefix("[]", 4, 15),
            Modal::Eventually => prefix("<>", 4, 15),
            Modal::Unchanged => prefix("UNCHANGED ", 4, 15),
            Modal::Enabled => prefix("ENABLED ", 4, 15),
            Modal::Compose => infix("\\cdot", 5, 14),
            Modal::LeadsTo => infix("~>", 2, 2),
            Modal::Guarantees => infix("-+->", 2, 2),
            Modal::TemporalForall => Quantifier("\\AA"),
            Modal::TemporalExists => Quantifier("\\EE"),
            Modal::Recursive => Call("RECURSIVE"),
            Modal::Substituted => Call("WITH"),
            _ => return None,
        },
        Head::Sugar(Sugar::NotEq) => infix("#", 5, 5),
        Head::Sugar(Sugar::NotIn) => infix("\\notin", 5, 5),
        Head::Sugar(Sugar::Greater) => infix(">", 5, 5),
        Head::Sugar(Sugar::GreaterEq) => infix(">=", 5, 5),
        Head::Sugar(Sugar::ChooseIn) => Quantifier("CHOOSE"),
        _ => return None,
    })
}

pub(super) fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            '\t' => quoted.push_str("\\t"),
            '\r' => quoted.push_str("\\r"),
            '\x0c' => quoted.push_str("\\f"),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

pub(super) fn is_identifier(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && text.chars().any(|c| c.is_ascii_alphabetic())
}

pub(super) fn is_operator_symbol(name: &str) -> bool {
    !name.starts_with(|first: char| first.is_alphanumeric() || first == '_')
}
