//! The kind and length of the token at the start of a text.

use std::cmp::Reverse;
use std::sync::LazyLock;

use crate::Operator;
use crate::SyntaxKind::{self, *};
use crate::operator::OPERATORS;

#[derive(Clone, Copy)]
pub(super) struct Lexeme {
    pub(super) kind: SyntaxKind,
    pub(super) len: usize,
    pub(super) operator: Option<&'static Operator>,
}

fn lexeme(kind: SyntaxKind, len: usize) -> Lexeme {
    Lexeme { kind, len, operator: None }
}

fn run(bytes: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    bytes.iter().position(|&byte| !belongs(byte)).unwrap_or(bytes.len())
}

fn word_len(bytes: &[u8]) -> usize {
    run(bytes, |byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn digits_len(bytes: &[u8]) -> usize {
    run(bytes, |byte| byte.is_ascii_digit())
}

/// The white space or comment that starts the text. A comment that never ends is not one.
pub(crate) fn trivia(text: &str) -> Option<(SyntaxKind, usize)> {
    match text.as_bytes() {
        bytes @ [b'\\', b'*', ..] => {
            Some((LINE_COMMENT, run(bytes, |byte| byte != b'\n' && byte != b'\r')))
        }
        bytes @ [b'(', b'*', ..] => Some((BLOCK_COMMENT, block_comment_len(bytes)?)),
        bytes => {
            let len = run(bytes, |byte| byte.is_ascii_whitespace());
            (len > 0).then_some((WHITESPACE, len))
        }
    }
}

fn block_comment_len(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut len) = (1, 2);
    while depth > 0 {
        (depth, len) = match bytes[len..] {
            [b'(', b'*', ..] => (depth + 1, len + 2),
            [b'*', b')', ..] => (depth - 1, len + 2),
            [] => return None,
            _ => (depth, len + 1),
        };
    }
    Some(len)
}

/// The token that starts a text, which is not empty and does not start with trivia.
pub(super) fn token(text: &str) -> Lexeme {
    let bytes = text.as_bytes();
    let special = match bytes {
        [b'W', b'F', b'_', ..] => Some(lexeme(WEAK_FAIR, 3)),
        [b'S', b'F', b'_', ..] => Some(lexeme(STRONG_FAIR, 3)),
        [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_', ..] => Some(word(text)),
        [b'"', ..] => Some(string(bytes)),
        [b'(', b'*', ..] => Some(lexeme(UNKNOWN, bytes.len())),
        [b'-', b'-', b'-', b'-', ..] => Some(lexeme(DASHES, run(bytes, |byte| byte == b'-'))),
        [b'=', b'=', b'=', b'=', ..] => Some(lexeme(MODULE_END, run(bytes, |byte| byte == b'='))),
        // `M!!!(a, b)` is the operator `!!` of `M`.
        [b'!', b'!', b'!', ..] => Some(lexeme(BANG, 1)),
        [b'.', ..] => fraction_len(bytes).map(|len| lexeme(NUMERAL, len)),
        [b'<', ..] => step_name_len(bytes).map(|len| lexeme(STEP_NAME, len)),
        [b'\\', radix, digits @ ..] => radix_numeral(*radix, digits),
        _ => None,
    };
    special.unwrap_or_else(|| symbol(text))
}

fn word(text: &str) -> Lexeme {
    let bytes = text.as_bytes();
    let word = &text[..word_len(bytes)];
    if !word.bytes().any(|byte| byte.is_ascii_alphabetic()) {
        return match digits_len(bytes) {
            0 => lexeme(UNDERSCORE, 1),
            len => lexeme(NUMERAL, len + fraction_len(&bytes[len..]).unwrap_or(0)),
        };
    }
    let kind = word_kind(word);
    let operator = if kind == OPERATOR { Operator::find(word) } else { None };
    Lexeme { kind, len: word.len(), operator }
}

/// The length of `.25`. In `r.2nd` the point selects a field.
fn fraction_len(bytes: &[u8]) -> Option<usize> {
    let rest = bytes.strip_prefix(b".")?;
    let digits = digits_len(rest);
    (digits > 0 && digits == word_len(rest)).then_some(1 + digits)
}

fn radix_numeral(letter: u8, digits: &[u8]) -> Option<Lexeme> {
    let radix = match letter.to_ascii_lowercase() {
        b'b' => 2,
        b'o' => 8,
        b'h' => 16,
        _ => return None,
    };
    let len = run(digits, |byte| char::from(byte).is_digit(radix));
    (len > 0).then(|| lexeme(NUMERAL, 2 + len))
}

/// A string with no end on its line is `UNKNOWN`.
fn string(bytes: &[u8]) -> Lexeme {
    let mut len = 1;
    loop {
        match bytes[len..] {
            [b'"', ..] => return lexeme(STRING_LITERAL, len + 1),
            [] | [b'\n' | b'\r', ..] => return lexeme(UNKNOWN, len),
            [b'\\', b'"' | b'\\', ..] => len += 2,
            _ => len += 1,
        }
    }
}

fn step_name_len(bytes: &[u8]) -> Option<usize> {
    let level = if matches!(bytes.get(1), Some(b'*' | b'+')) { 1 } else { digits_len(&bytes[1..]) };
    match &bytes[1 + level..] {
        // `<<x<1>>` holds a comparison.
        [b'>', b'>', ..] => None,
        [b'>', label @ ..] if level > 0 => Some(level + 2 + word_len(label)),
        _ => None,
    }
}

/// What may follow the name of a step where it starts: the dots of `<1>2.`, or the `-` of `<1>-`.
pub(super) fn step_suffix(name: &str, text: &str) -> Option<Lexeme> {
    let bytes = text.as_bytes();
    let marks = if name.ends_with('>') { run(bytes, |byte| b"-*".contains(&byte)) } else { 0 };
    let dots = run(&bytes[marks..], |byte| byte == b'.');
    let stands_apart = marks > 0 && bytes.get(marks).is_some_and(u8::is_ascii_whitespace);
    (dots > 0 || stands_apart).then(|| lexeme(DOT, marks + dots))
}

/// The longest symbol that starts the text.
fn symbol(text: &str) -> Lexeme {
    type Candidates = Vec<(&'static str, Lexeme)>;
    static BY_FIRST_BYTE: LazyLock<Vec<Candidates>> = LazyLock::new(|| {
        let punctuation = PUNCTUATION.iter().flat_map(|&(kind, spellings)| {
            spellings.iter().map(move |&spelling| (spelling, kind, None))
        });
        let operators = OPERATORS.iter().flat_map(|operator| {
            operator.spellings().map(move |spelling| (spelling, OPERATOR, Some(operator)))
        });
        let mut symbols: Vec<_> = punctuation.chain(operators).collect();
        symbols.sort_by_key(|(spelling, ..)| Reverse(spelling.len()));
        let mut table = vec![Vec::new(); 256];
        for (spelling, kind, operator) in symbols {
            let found = Lexeme { kind, len: spelling.len(), operator };
            table[usize::from(spelling.as_bytes()[0])].push((spelling, found));
        }
        table
    });
    let bytes = text.as_bytes();
    let second = bytes.get(1);
    let matches = |spelling: &str| {
        (spelling.len() == 1 || spelling.as_bytes().get(1) == second) && text.starts_with(spelling)
    };
    match BY_FIRST_BYTE[usize::from(bytes[0])].iter().find(|(spelling, _)| matches(spelling)) {
        Some(&(_, found)) => found,
        None => lexeme(UNKNOWN, text.ceil_char_boundary(1)),
    }
}

const PUNCTUATION: &[(SyntaxKind, &[&str])] = &[
    (L_PAREN, &["("]),
    (R_PAREN, &[")"]),
    (L_BRACK, &["["]),
    (R_BRACK, &["]"]),
    (R_BRACK_SUB, &["]_"]),
    (L_BRACE, &["{"]),
    (R_BRACE, &["}"]),
    (L_ANGLE, &["<<", "⟨", "\u{3008}"]),
    (R_ANGLE, &[">>", "⟩", "\u{3009}"]),
    (R_ANGLE_SUB, &[">>_", "⟩_", "\u{3009}_"]),
    (COMMA, &[","]),
    (COLON, &[":"]),
    (COLON_COLON, &["::", "∷"]),
    (DOT, &["."]),
    (BANG, &["!"]),
    (AT, &["@"]),
    (DEFINED_AS, &["==", "≜"]),
    (ARROW, &["->", "→", "⟶"]),
    (LEFT_ARROW, &["<-", "←", "⟵"]),
    (MAPS_TO, &["|->", "↦", "⟼"]),
    (FORALL, &[r"\A", r"\forall", "∀"]),
    (EXISTS, &[r"\E", r"\exists", "∃"]),
    (TEMPORAL_FORALL, &[r"\AA", "∀∀"]),
    (TEMPORAL_EXISTS, &[r"\EE", "∃∃"]),
    (IDENT, &["ℕ", "ℤ", "ℝ"]),
];

fn word_kind(word: &str) -> SyntaxKind {
    if !matches!(word.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z', ..]) {
        return IDENT;
    }
    match word {
        "DOMAIN" | "ENABLED" | "SUBSET" | "UNCHANGED" | "UNION" => OPERATOR,
        "ACTION" => ACTION_KW,
        "ASSUME" | "ASSUMPTION" => ASSUME_KW,
        "AXIOM" => AXIOM_KW,
        "BY" => BY_KW,
        "CASE" => CASE_KW,
        "CHOOSE" => CHOOSE_KW,
        "CONSTANT" | "CONSTANTS" => CONSTANT_KW,
        "DEF" | "DEFS" => DEF_KW,
        "DEFINE" => DEFINE_KW,
        "ELSE" => ELSE_KW,
        "EXCEPT" => EXCEPT_KW,
        "EXTENDS" => EXTENDS_KW,
        "HAVE" => HAVE_KW,
        "HIDE" => HIDE_KW,
        "IF" => IF_KW,
        "IN" => IN_KW,
        "INSTANCE" => INSTANCE_KW,
        "LAMBDA" => LAMBDA_KW,
        "LET" => LET_KW,
        "LOCAL" => LOCAL_KW,
        "MODULE" => MODULE_KW,
        "NEW" => NEW_KW,
        "OBVIOUS" => OBVIOUS_KW,
        "OMITTED" => OMITTED_KW,
        "ONLY" => ONLY_KW,
        "OTHER" => OTHER_KW,
        "PICK" => PICK_KW,
        "PROOF" => PROOF_KW,
        "PROVE" => PROVE_KW,
        "QED" => QED_KW,
        "RECURSIVE" => RECURSIVE_KW,
        "STATE" => STATE_KW,
        "SUFFICES" => SUFFICES_KW,
        "TAKE" => TAKE_KW,
        "TEMPORAL" => TEMPORAL_KW,
        "THEN" => THEN_KW,
        "THEOREM" | "LEMMA" | "PROPOSITION" | "COROLLARY" => THEOREM_KW,
        "USE" => USE_KW,
        "VARIABLE" | "VARIABLES" => VARIABLE_KW,
        "WITH" => WITH_KW,
        "WITNESS" => WITNESS_KW,
        _ => IDENT,
    }
}
