//! What nodes and tokens mean. [`SyntaxKind`] gives the shape of each node.

use crate::SyntaxKind::{self, *};
use crate::{Operator, SyntaxNode, SyntaxToken};

/// The first child node of this kind.
pub fn child(node: &SyntaxNode, kind: SyntaxKind) -> Option<SyntaxNode> {
    node.children().find(|child| child.kind() == kind)
}

/// The child nodes of this kind.
pub fn children(node: &SyntaxNode, kind: SyntaxKind) -> impl Iterator<Item = SyntaxNode> + use<> {
    node.children().filter(move |child| child.kind() == kind)
}

/// Whether a child is of this kind. It reads the green tree, which is quicker among many.
pub fn has_child(node: &SyntaxNode, kind: SyntaxKind) -> bool {
    node.green().children().any(|child| child.kind() == kind.into())
}

/// The child nodes that are expressions.
pub fn exprs(node: &SyntaxNode) -> impl Iterator<Item = SyntaxNode> + use<> {
    node.children().filter(|child| child.kind().is_expr())
}

/// The first child token of this kind.
pub fn token(node: &SyntaxNode, kind: SyntaxKind) -> Option<SyntaxToken> {
    node.children_with_tokens().find(|child| child.kind() == kind)?.into_token()
}

pub fn has_token(node: &SyntaxNode, kind: SyntaxKind) -> bool {
    token_text(node, kind).is_some()
}

/// Reads the green tree, which allocates nothing.
fn token_text(node: &SyntaxNode, kind: SyntaxKind) -> Option<&str> {
    let child = node.green().children().find(|child| child.kind() == kind.into())?;
    Some(child.into_token()?.text())
}

/// Whether there is a syntax error in this subtree.
pub fn is_damaged(node: &SyntaxNode) -> bool {
    fn holds_error(node: &rowan::GreenNodeData) -> bool {
        node.kind() == ERROR.into()
            || node.children().filter_map(|child| child.into_node()).any(holds_error)
    }
    holds_error(node.green())
}

/// The canonical spelling of a `NAME`, or of the name that starts a `SEGMENT`: `\cup` for `∪`,
/// `Nat` for `ℕ`. Empty for any other node.
pub fn name(node: &SyntaxNode) -> &str {
    spelling(node.green())
}

/// The same for the first `NAME` child of a node.
pub fn name_within(node: &SyntaxNode) -> Option<&str> {
    node.green().children().find(|child| child.kind() == NAME.into())?.into_node().map(spelling)
}

fn spelling(name: &rowan::GreenNodeData) -> &str {
    let first = name.children().next().and_then(|child| child.into_token());
    first.map_or("", |token| match token.text() {
        "ℕ" => "Nat",
        "ℤ" => "Int",
        "ℝ" => "Real",
        text if token.kind() == OPERATOR.into() => Operator::find(text).map_or(text, |op| op.name),
        text => text,
    })
}

/// The number of arguments that an `OP_DECL` declares.
pub fn arity(declaration: &SyntaxNode) -> usize {
    declaration.green().children().filter(|child| child.kind() == UNDERSCORE.into()).count()
}

/// The operator of a `PREFIX`, `INFIX`, `POSTFIX`, `PRODUCT` or `JUNCTION`.
pub fn operator(node: &SyntaxNode) -> Option<&'static Operator> {
    match token_text(node, OPERATOR)? {
        "-" if node.kind() == PREFIX => Operator::find("-."),
        spelling => Operator::find(spelling),
    }
}

/// What a `SEGMENT` selects. Its arguments, if any, are its `ARGS` child.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selector<'a> {
    /// An identifier, a label or an operator symbol, in canonical spelling.
    Name(&'a str),
    Step(StepName<'a>),
    /// `!3`. One too large to represent is `usize::MAX`.
    Position(usize),
    /// `!<<`
    Left,
    /// `!>>`
    Right,
    /// `!:`
    Colon,
    /// `!@`
    At,
    /// `!(a, b)`
    Arguments,
}

impl<'a> Selector<'a> {
    pub fn of(segment: &'a SyntaxNode) -> Self {
        let first = segment.green().children().next().and_then(|child| child.into_token());
        let Some(token) = first else { return Self::Arguments };
        match token.kind().into() {
            STEP_NAME => Self::Step(StepName::new(token.text())),
            NUMERAL => Self::Position(token.text().parse().unwrap_or(usize::MAX)),
            L_ANGLE => Self::Left,
            R_ANGLE => Self::Right,
            COLON => Self::Colon,
            AT => Self::At,
            _ => Self::Name(name(segment)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StepName<'a> {
    /// `None` for `<*>` and `<+>`: see [`proof_level`].
    pub level: Option<u32>,
    /// Empty for an unnamed step.
    pub label: &'a str,
}

impl<'a> StepName<'a> {
    /// The name of a `STEP`.
    pub fn of(step: &'a SyntaxNode) -> Option<Self> {
        token_text(step, STEP_NAME).map(Self::new)
    }

    /// Reads the text of a `STEP_NAME` token.
    pub fn new(text: &'a str) -> Self {
        let (level, label) = text.trim_start_matches('<').split_once('>').unwrap_or_default();
        let level = (!matches!(level, "*" | "+")).then(|| level.parse().unwrap_or(u32::MAX));
        Self { level, label }
    }
}

/// The level of the steps of a `PROOF`, given that of the step that it proves (`None` for a theorem).
pub fn proof_level(proof: &SyntaxNode, enclosing: Option<u32>) -> u32 {
    let written = child(proof, STEP).and_then(|step| StepName::of(&step)?.level);
    written.unwrap_or(enclosing.map_or(0, |level| level.saturating_add(1)))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numeral<'a> {
    pub radix: u32,
    /// The digits before the point; `0` for `.5`.
    pub digits: &'a str,
    /// The digits after the point of a decimal.
    pub fraction: Option<&'a str>,
}

impl<'a> Numeral<'a> {
    /// The value of a `NUMBER`.
    pub fn of(number: &'a SyntaxNode) -> Self {
        let text = token_text(number, NUMERAL).unwrap_or("0");
        let (radix, text) = match text.as_bytes() {
            [b'\\', b'b' | b'B', ..] => (2, &text[2..]),
            [b'\\', b'o' | b'O', ..] => (8, &text[2..]),
            [b'\\', b'h' | b'H', ..] => (16, &text[2..]),
            _ => (10, text),
        };
        match text.split_once('.') {
            Some(("", fraction)) => Self { radix, digits: "0", fraction: Some(fraction) },
            Some((digits, fraction)) => Self { radix, digits, fraction: Some(fraction) },
            None => Self { radix, digits: text, fraction: None },
        }
    }
}

/// The characters of a `STRING`, with its escapes resolved. One that is unknown stays as written.
pub fn string_value(string: &SyntaxNode) -> String {
    let mut value = String::new();
    let mut chars = token_text(string, STRING_LITERAL).unwrap_or_default().chars().skip(1);
    while let Some(next) = chars.next().filter(|&next| next != '"') {
        match (next == '\\').then(|| chars.next()).flatten() {
            None => value.push(next),
            Some('n') => value.push('\n'),
            Some('r') => value.push('\r'),
            Some('t') => value.push('\t'),
            Some('f') => value.push('\x0c'),
            Some(quoted @ ('"' | '\\')) => value.push(quoted),
            Some(other) => value.extend(['\\', other]),
        }
    }
    value
}

/// The inside of the `(*{ ... }*)` comment that follows a definition.
pub fn pragma_after(definition: &SyntaxNode) -> Option<String> {
    std::iter::successors(definition.next_sibling_or_token(), |it| it.next_sibling_or_token())
        .map_while(|element| element.into_token().filter(|token| token.kind().is_trivia()))
        .find_map(|token| pragma(token.text()).map(str::to_owned))
}

/// The inside of a comment of the form `(*{ ... }*)`.
pub fn pragma(comment: &str) -> Option<&str> {
    comment.strip_prefix("(*{")?.strip_suffix("}*)")
}
