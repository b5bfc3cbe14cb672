//! The operator symbols, with their spellings and precedence ranges.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Operator {
    /// The canonical ASCII spelling. Unary minus is `-.`.
    pub name: &'static str,
    pub fixity: Fixity,
    /// The precedence range. Two operators whose ranges overlap need parentheses between them.
    pub low: u8,
    pub high: u8,
    /// Whether `a op b op c` is allowed, and means `(a op b) op c`.
    pub chains: bool,
    synonyms: Synonyms,
}

type Synonyms = &'static [&'static str];

impl Operator {
    /// The operator with this spelling. `-` is the infix one.
    pub fn find(spelling: &str) -> Option<&'static Operator> {
        static BY_SPELLING: LazyLock<FxHashMap<&str, &Operator>> = LazyLock::new(|| {
            OPERATORS.iter().flat_map(|op| op.spellings().map(move |text| (text, op))).collect()
        });
        BY_SPELLING.get(spelling).copied()
    }

    pub fn arity(&self) -> usize {
        if self.fixity == Fixity::Infix { 2 } else { 1 }
    }

    pub(crate) fn spellings(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name).chain(self.synonyms.iter().copied())
    }
}

const fn prefix(name: &'static str, low: u8, high: u8, synonyms: Synonyms) -> Operator {
    Operator { fixity: Fixity::Prefix, ..infix(name, low, high, synonyms) }
}

const fn postfix(name: &'static str, low: u8, high: u8, synonyms: Synonyms) -> Operator {
    Operator { fixity: Fixity::Postfix, ..infix(name, low, high, synonyms) }
}

const fn infix(name: &'static str, low: u8, high: u8, synonyms: Synonyms) -> Operator {
    Operator { name, fixity: Fixity::Infix, low, high, chains: false, synonyms }
}

const fn chaining(name: &'static str, low: u8, high: u8, synonyms: Synonyms) -> Operator {
    Operator { chains: true, ..infix(name, low, high, synonyms) }
}

pub(crate) static OPERATORS: &[Operator] = &[
    prefix("~", 4, 4, &[r"\lnot", r"\neg", "¬"]),
    prefix("[]", 4, 15, &["□"]),
    prefix("<>", 4, 15, &["◇", "⋄"]),
    prefix("ENABLED", 4, 15, &[]),
    prefix("UNCHANGED", 4, 15, &[]),
    prefix("SUBSET", 10, 13, &[]),
    prefix("UNION", 10, 13, &[]),
    prefix("DOMAIN", 10, 13, &[]),
    prefix("-.", 12, 12, &[]),
    postfix("'", 15, 15, &[]),
    postfix("^+", 15, 15, &["⁺"]),
    postfix("^*", 15, 15, &[]),
    postfix("^#", 15, 15, &[]),
    infix("=>", 1, 1, &["⇒", "⟹"]),
    infix("<=>", 2, 2, &[r"\equiv", "≡", "⇔", "⟺"]),
    infix("~>", 2, 2, &["↝", "⇝"]),
    infix("-+->", 2, 2, &["⇸", "⥅"]),
    chaining(r"/\", 3, 3, &[r"\land", "∧"]),
    chaining(r"\/", 3, 3, &[r"\lor", "∨"]),
    infix("=", 5, 5, &[]),
    infix("#", 5, 5, &["/=", "≠"]),
    infix(r"\in", 5, 5, &["∈"]),
    infix(r"\notin", 5, 5, &["∉"]),
    infix("<", 5, 5, &[]),
    infix(">", 5, 5, &[]),
    infix("<=", 5, 5, &["=<", r"\leq", "≤"]),
    infix(">=", 5, 5, &[r"\geq", "≥"]),
    infix(r"\subseteq", 5, 5, &["⊆"]),
    infix(r"\subset", 5, 5, &["⊂"]),
    infix(r"\supseteq", 5, 5, &["⊇"]),
    infix(r"\supset", 5, 5, &["⊃"]),
    infix(r"\sqsubseteq", 5, 5, &["⊑"]),
    infix(r"\sqsubset", 5, 5, &["⊏"]),
    infix(r"\sqsupseteq", 5, 5, &["⊒"]),
    infix(r"\sqsupset", 5, 5, &["⊐"]),
    infix(r"\prec", 5, 5, &["≺"]),
    infix(r"\preceq", 5, 5, &["⪯"]),
    infix(r"\succ", 5, 5, &["≻"]),
    infix(r"\succeq", 5, 5, &["⪰"]),
    infix(r"\ll", 5, 5, &["≪"]),
    infix(r"\gg", 5, 5, &["≫"]),
    infix(r"\approx", 5, 5, &["≈"]),
    infix(r"\asymp", 5, 5, &["≍"]),
    infix(r"\cong", 5, 5, &["≅"]),
    infix(r"\doteq", 5, 5, &["≐"]),
    infix(r"\propto", 5, 5, &["∝"]),
    infix(r"\sim", 5, 5, &["∼"]),
    infix(r"\simeq", 5, 5, &["≃"]),
    infix(":=", 5, 5, &["≔"]),
    infix("::=", 5, 5, &["⩴"]),
    infix("|-", 5, 5, &["⊢"]),
    infix("-|", 5, 5, &["⊣"]),
    infix("|=", 5, 5, &["⊨"]),
    infix("=|", 5, 5, &["⫤"]),
    chaining(r"\cdot", 5, 14, &["⋅"]),
    chaining("@@", 6, 6, &[]),
    infix(":>", 7, 7, &[]),
    infix("<:", 7, 7, &[]),
    infix(r"\", 8, 8, &[]),
    chaining(r"\cup", 8, 8, &[r"\union", "∪"]),
    chaining(r"\cap", 8, 8, &[r"\intersect", "∩"]),
    infix("..", 9, 9, &["‥"]),
    infix("...", 9, 9, &["…"]),
    infix("!!", 9, 13, &["‼"]),
    chaining("##", 9, 13, &[]),
    chaining("$", 9, 13, &[]),
    chaining("$$", 9, 13, &[]),
    chaining("??", 9, 13, &["⁇"]),
    chaining(r"\sqcap", 9, 13, &["⊓"]),
    chaining(r"\sqcup", 9, 13, &["⊔"]),
    chaining(r"\uplus", 9, 13, &["⊎"]),
    infix(r"\wr", 9, 14, &["≀"]),
    chaining("+", 10, 10, &[]),
    chaining("++", 10, 10, &[]),
    chaining(r"\oplus", 10, 10, &["(+)", "⊕"]),
    infix("%", 10, 11, &[]),
    chaining("%%", 10, 11, &[]),
    chaining("|", 10, 11, &[]),
    chaining("||", 10, 11, &["‖"]),
    chaining(r"\X", 10, 13, &[r"\times", "×"]),
    chaining("-", 11, 11, &[]),
    chaining("--", 11, 11, &[]),
    chaining(r"\ominus", 11, 11, &["(-)", "⊖"]),
    chaining("*", 13, 13, &[]),
    chaining("**", 13, 13, &[]),
    infix("/", 13, 13, &[]),
    infix("//", 13, 13, &[]),
    infix(r"\div", 13, 13, &["÷"]),
    chaining("&", 13, 13, &[]),
    chaining("&&", 13, 13, &[]),
    chaining(r"\o", 13, 13, &[r"\circ", "∘"]),
    chaining(r"\odot", 13, 13, &["(.)", "⊙"]),
    infix(r"\oslash", 13, 13, &["(/)", "⊘"]),
    chaining(r"\otimes", 13, 13, &[r"(\X)", "⊗"]),
    chaining(r"\bigcirc", 13, 13, &["◯"]),
    chaining(r"\bullet", 13, 13, &["●"]),
    chaining(r"\star", 13, 13, &["⋆"]),
    infix("^", 14, 14, &[]),
    infix("^^", 14, 14, &[]),
];
