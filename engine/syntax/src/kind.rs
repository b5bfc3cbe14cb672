//! The kinds of tokens and nodes. Each node kind lists its child *nodes* in order; keywords and
//! punctuation lie between them as tokens, and are named only where they carry meaning.
//!
//! `expr` is any kind for which [`SyntaxKind::is_expr`] holds, and `claim` is an `expr` or an
//! `ASSUME_PROVE`. The lists hold for a subtree with no `ERROR` node; in any other, children may
//! be missing. No sound node starts or ends with trivia, so comments between units or steps belong
//! to the enclosing `MODULE` or `PROOF`.

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        #[repr(u8)]
        pub enum SyntaxKind { $($(#[$doc])* $kind,)* }

        const ALL: &[SyntaxKind] = &[$(SyntaxKind::$kind,)*];
    };
}

kinds! {
    // Trivia.
    WHITESPACE,
    LINE_COMMENT,
    /// `(* ... *)`, with the comments nested in it.
    BLOCK_COMMENT,
    /// Whatever precedes or follows the outermost module.
    TEXT,

    /// Also `TRUE`, `FALSE`, `BOOLEAN` and `STRING`.
    IDENT,
    NUMERAL,
    STRING_LITERAL,
    /// Any prefix, infix or postfix symbol, `SUBSET`, `ENABLED`, `[]`, `\in` and `'` among them.
    OPERATOR,
    /// `<1>`, `<1>a`, `<*>` or `<+>`, without the dots that may follow.
    STEP_NAME,
    UNKNOWN,
    /// The end of the input. Never in a tree.
    EOF,

    /// `----`
    DASHES,
    /// `====`
    MODULE_END,
    L_PAREN, R_PAREN, L_BRACK, R_BRACK, L_BRACE, R_BRACE,
    /// `]_`
    R_BRACK_SUB,
    /// `<<`
    L_ANGLE,
    /// `>>`
    R_ANGLE,
    /// `>>_`
    R_ANGLE_SUB,
    COMMA, COLON, COLON_COLON, DOT, BANG, AT, UNDERSCORE,
    /// `==`
    DEFINED_AS,
    /// `->`
    ARROW,
    /// `<-`
    LEFT_ARROW,
    /// `|->`
    MAPS_TO,
    FORALL, EXISTS, TEMPORAL_FORALL, TEMPORAL_EXISTS,
    /// `WF_`
    WEAK_FAIR,
    /// `SF_`
    STRONG_FAIR,

    ACTION_KW, ASSUME_KW,
    /// `AXIOM`; `ASSUMPTION` is an `ASSUME_KW`.
    AXIOM_KW,
    BY_KW, CASE_KW, CHOOSE_KW, CONSTANT_KW, DEF_KW, DEFINE_KW, ELSE_KW, EXCEPT_KW, EXTENDS_KW,
    HAVE_KW, HIDE_KW, IF_KW, IN_KW, INSTANCE_KW, LAMBDA_KW, LET_KW, LOCAL_KW, MODULE_KW, NEW_KW,
    OBVIOUS_KW, OMITTED_KW, ONLY_KW, OTHER_KW, PICK_KW, PROOF_KW, PROVE_KW, QED_KW, RECURSIVE_KW,
    STATE_KW, SUFFICES_KW, TAKE_KW, TEMPORAL_KW, THEN_KW,
    /// Also `LEMMA`, `PROPOSITION` and `COROLLARY`.
    THEOREM_KW,
    USE_KW, VARIABLE_KW, WITH_KW, WITNESS_KW,

    /// The root: `MODULE`, or `ERROR` if the text has no module header.
    FILE,
    /// Skipped tokens, or nothing where something is missing. It may be a child of any node.
    ERROR,
    /// One `IDENT` or `OPERATOR` token that is declared, or names a module, field or label.
    /// See [`crate::ast::name`].
    NAME,

    /// `NAME EXTENDS? unit*`. The units are `MODULE`, `CONSTANTS`, `VARIABLES`, `RECURSIVE`, the
    /// three definitions, `INSTANCE`, `ASSUMPTION`, `THEOREM`, `USE` and `HIDE`.
    MODULE,
    /// `NAME+`
    EXTENDS,
    /// `OP_DECL+`
    CONSTANTS,
    /// `OP_DECL+`, all of arity 0.
    VARIABLES,
    /// `OP_DECL+`
    RECURSIVE,
    /// `NAME`, and an `UNDERSCORE` token for each argument: `x`, `F(_, _)`, `_ + _`, `-. _`.
    OP_DECL,
    /// One `NAME`, an `OP_DECL` for each parameter, and the body as the last child. In `a + b ==`
    /// the `NAME` is not first. All three definitions, and `INSTANCE`, may have a `LOCAL_KW`.
    OPERATOR_DEF,
    /// `NAME BINDER+ expr`
    FUNCTION_DEF,
    /// `NAME OP_DECL* INSTANCE`
    INSTANCE_DEF,
    /// `NAME SUBSTITUTION*`
    INSTANCE,
    /// `NAME expr`
    SUBSTITUTION,
    /// `NAME? expr`, after `ASSUME_KW` or `AXIOM_KW`.
    ASSUMPTION,
    /// `NAME? claim proof?`, where `proof` is `PROOF`, `BY`, `OBVIOUS` or `OMITTED`.
    THEOREM,
    /// `(NEW | claim)+ expr`: the last child is the goal. A claim that is nested may be a `LABELED`
    /// around an `ASSUME_PROVE`.
    ASSUME_PROVE,
    /// `OP_DECL expr?`, the domain last. The level is a token: `CONSTANT_KW` (or none),
    /// `VARIABLE_KW`, `STATE_KW`, `ACTION_KW` or `TEMPORAL_KW`.
    NEW,

    /// `STEP+`, the last of which is the only `QED`; else an `ERROR` is the last child.
    PROOF,
    /// `FACTS? DEFS?`, perhaps with `ONLY_KW`. Like the next two, it holds its `PROOF_KW`, if any.
    BY,
    OBVIOUS,
    OMITTED,
    /// `(expr | MODULE_REF)+`
    FACTS,
    /// `(REF | MODULE_REF)+`
    DEFS,
    /// `NAME`: `MODULE M` in a list of facts or definitions.
    MODULE_REF,
    /// A `STEP_NAME` token, then `statement proof?`. The statement is one of the kinds from `USE`
    /// to `QED`, or an `INSTANCE`. Steps that fit no proof follow in an `ERROR`, as they do in a
    /// `THEOREM`. See [`crate::ast::StepName`].
    STEP,
    /// `FACTS? DEFS?`, perhaps with `ONLY_KW`.
    USE,
    /// `FACTS? DEFS?`
    HIDE,
    /// `(definition | RECURSIVE)+`, with or without `DEFINE_KW`.
    DEFINE,
    /// `expr`
    HAVE,
    /// `BINDER+`
    TAKE,
    /// `expr+`
    WITNESS,
    /// `claim`
    ASSERT,
    /// `claim`
    SUFFICES,
    /// `expr`
    CASE_STEP,
    /// `BINDER+ expr`
    PICK,
    QED,

    /// `NAME+ expr?`: `x, y \in S`, `x, y` or, with an `L_ANGLE` token, `<<x, y>> \in S`.
    BINDER,
    /// One token, then `ARGS?`. The token is an `IDENT`, `OPERATOR`, `STEP_NAME` (first segment
    /// only), or, after the first, a `NUMERAL`, `L_ANGLE`, `R_ANGLE`, `COLON` or `AT`. In `!(a, b)`
    /// there is only the `ARGS`. See [`crate::ast::Selector`].
    SEGMENT,
    /// `expr+`
    ARGS,
    /// `expr expr`, or one `expr` after `OTHER_KW`.
    CASE_ARM,
    /// `NAME expr`
    FIELD,
    /// `(NAME | ARGS)+ expr`: `!.a[i, j] = e`.
    UPDATE,

    /// `SEGMENT+`: `x`, `F(a)`, `I(x)!T!1`, `<1>2!3`, `+` as an argument, `+(a, b)`.
    REF,
    /// A `NUMERAL` token. See [`crate::ast::Numeral`].
    NUMBER,
    /// A `STRING_LITERAL` token. See [`crate::ast::string_value`].
    STRING,
    /// `@`
    AT_EXPR,
    /// `expr`
    PAREN,
    /// `expr`. See [`crate::ast::operator`] for this kind and the next four.
    PREFIX,
    /// `expr expr`
    INFIX,
    /// `expr`
    POSTFIX,
    /// `expr expr+`: `A \X B \X C`.
    PRODUCT,
    /// `expr+`, each after its `/\` or `\/` bullet.
    JUNCTION,
    /// `BINDER+ expr`, after `FORALL`, `EXISTS`, `TEMPORAL_FORALL` or `TEMPORAL_EXISTS`.
    QUANTIFIER,
    /// `BINDER expr`
    CHOOSE,
    /// `NAME+ expr`
    LAMBDA,
    /// `expr expr expr`
    IF,
    /// `CASE_ARM+`
    CASE,
    /// `(definition | RECURSIVE)+ expr`
    LET,
    /// `NAME NAME* expr`: the label, its parameters and the body.
    LABELED,
    /// `expr*`
    SET,
    /// `BINDER expr`: `{x \in S : P}`.
    SET_FILTER,
    /// `expr BINDER+`: `{e : x \in S}`.
    SET_MAP,
    /// `expr*`
    TUPLE,
    /// `BINDER+ expr`: `[x \in S |-> e]`.
    FUNCTION,
    /// `expr expr`: `[S -> T]`.
    FUNCTION_SET,
    /// `expr ARGS`: `f[a, b]`.
    APPLY,
    /// `FIELD+`
    RECORD,
    /// `FIELD+`
    RECORD_SET,
    /// `expr NAME`: `r.a`.
    FIELD_ACCESS,
    /// `expr UPDATE+`
    EXCEPT,
    /// `expr expr`: `[A]_v`, the action first.
    BOX_ACTION,
    /// `expr expr`: `<<A>>_v`, the action first.
    ANGLE_ACTION,
    /// `expr expr`, the subscript first, after `WEAK_FAIR` or `STRONG_FAIR`.
    FAIRNESS,
}

impl SyntaxKind {
    pub fn is_trivia(self) -> bool {
        self <= Self::TEXT
    }

    pub fn is_keyword(self) -> bool {
        (Self::ACTION_KW..=Self::WITNESS_KW).contains(&self)
    }

    pub fn is_expr(self) -> bool {
        self >= Self::REF
    }

    pub fn is_definition(self) -> bool {
        matches!(self, Self::OPERATOR_DEF | Self::FUNCTION_DEF | Self::INSTANCE_DEF)
    }

    pub fn is_proof(self) -> bool {
        matches!(self, Self::PROOF | Self::BY | Self::OBVIOUS | Self::OMITTED)
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> Self {
        Self(kind as u16)
    }
}

impl From<rowan::SyntaxKind> for SyntaxKind {
    fn from(raw: rowan::SyntaxKind) -> Self {
        ALL[usize::from(raw.0)]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Tla {}

impl rowan::Language for Tla {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        raw.into()
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.into()
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Tla>;
pub type SyntaxToken = rowan::SyntaxToken<Tla>;
pub type SyntaxElement = rowan::SyntaxElement<Tla>;
