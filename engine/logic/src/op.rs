//! The built-in operators, in three families: those that provers see, the modal ones, and
//! abbreviations. `λ` below is a [`Head::Lambda`](crate::Head::Lambda) of one variable.

/// How much of a behaviour an expression looks at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    #[default]
    Constant,
    State,
    Action,
    Temporal,
}

impl std::fmt::Display for Level {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Level::Constant => "constant",
            Level::State => "state",
            Level::Action => "action",
            Level::Temporal => "temporal",
        })
    }
}

macro_rules! operators {
    ($($(#[$doc:meta])* $name:ident = $code:literal, $arity:pat,)*) => {
        /// A constant operator. These are all that a first-order leaf contains.
        ///
        /// Any value may stand where a formula is expected, and counts as true there exactly
        /// if it equals `TRUE`. Connectives, quantifiers, `=`, `\in` and `\subseteq` always give
        /// Booleans. The numbers are part of the fingerprint format and never change.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        pub enum Op { $($(#[$doc])* $name = $code,)* }

        impl Op {
            /// The operator with this number.
            pub fn from_code(code: u8) -> Option<Op> {
                match code { $($code => Some(Op::$name),)* _ => None }
            }

            /// Whether the operator can have this many arguments.
            pub fn takes(self, count: usize) -> bool {
                let paired = !matches!(self, Op::Record | Op::RecordSet) || count.is_multiple_of(2);
                paired && match self { $(Op::$name => matches!(count, $arity),)* }
            }
        }
    };
}

operators! {
    True = 0, 0,
    False = 1, 0,
    Not = 2, 1,
    /// One or more conjuncts. With one, it is the Boolean that says whether that one is true.
    And = 3, 1..,
    /// One or more disjuncts.
    Or = 4, 1..,
    Implies = 5, 2,
    Equiv = 6, 2,
    Eq = 7, 2,
    /// `[condition, then, else]`
    If = 8, 3,
    /// `[guard, value, guard, value, ...]`, then the `OTHER` value if the count is odd. It means
    /// `CHOOSE v : (g1 /\ v = e1) \/ ... \/ (~g1 /\ ... /\ v = other)`.
    Case = 9, 2..,
    /// `[λ]`
    Forall = 10, 1,
    /// `[λ]`
    Exists = 11, 1,
    /// `[set, λ]`
    ForallIn = 12, 2,
    /// `[set, λ]`
    ExistsIn = 13, 2,
    /// `[λ]`. A bounded `CHOOSE x \in S : P` is `CHOOSE x : x \in S /\ P`.
    Choose = 14, 1,
    /// `[λ]`, whose binder has an arity above 0: "for every operator", from `ASSUME NEW P(_)`.
    Schema = 15, 1,
    In = 16, 2,
    Subseteq = 17, 2,
    /// `{a, b, ...}`
    SetEnum = 18, _,
    /// `[set, λ]`: `{x \in S : P}`
    Filter = 19, 2,
    /// `[set 1, ..., set n, λ...λ]`: `{e : x1 \in S1, ..., xn \in Sn}`, the outer λ binding `x1`.
    SetMap = 20, 2..,
    /// `SUBSET S`
    PowerSet = 21, 1,
    /// `UNION S`
    BigUnion = 22, 1,
    Cup = 23, 2,
    Cap = 24, 2,
    SetMinus = 25, 2,
    /// `BOOLEAN`
    Booleans = 26, 0,
    /// `STRING`
    Strings = 27, 0,
    /// `[set, λ]`: `[x \in S |-> e]`. A function of several arguments is one of a tuple.
    Function = 28, 2,
    /// `f[x]`, and `r.field` with a string for `x`.
    Apply = 29, 2,
    Domain = 30, 1,
    /// `[S -> T]`
    FunctionSet = 31, 2,
    /// `[f, key, value]`: `[x \in DOMAIN f |-> IF x = key THEN value ELSE f[x]]`
    Except = 32, 3,
    Tuple = 33, _,
    /// `A \X B \X ...`
    Product = 34, 2..,
    /// `[field, value, ...]`. The fields are distinct strings, sorted in a leaf.
    Record = 35, 2..,
    /// `[field, set, ...]`, with fields as in [`Op::Record`].
    RecordSet = 36, 2..,
    Nat = 37, 0,
    Int = 38, 0,
    Real = 39, 0,
    Infinity = 40, 0,
    Plus = 41, 2,
    Minus = 42, 2,
    Times = 43, 2,
    /// Unary minus.
    Negate = 44, 1,
    /// `\div`
    Div = 45, 2,
    Mod = 46, 2,
    Power = 47, 2,
    /// Division of reals. A decimal numeral is a quotient of two integers.
    Slash = 48, 2,
    /// `a < b`, and `b > a`.
    Less = 49, 2,
    /// `a <= b`, and `b >= a`.
    LessEq = 50, 2,
    /// `a .. b`
    Range = 51, 2,
    Seq = 52, 1,
    Len = 53, 1,
    Concat = 54, 2,
    Append = 55, 2,
    Head = 56, 1,
    Tail = 57, 1,
    SubSeq = 58, 3,
}

impl Op {
    /// How many variables the last of `count` arguments binds.
    pub fn binds(self, count: usize) -> usize {
        use Op::*;
        match self {
            Forall | Exists | ForallIn | ExistsIn | Choose | Schema | Filter | Function => 1,
            SetMap => count - 1,
            _ => 0,
        }
    }

    /// Whether the result is `TRUE` or `FALSE` whatever the arguments are. Comparisons are not
    /// among these: `"a" < {}` is unspecified.
    pub fn is_boolean(self) -> bool {
        use Op::*;
        matches!(self, True | False | Not | And | Or | Implies | Equiv | Eq | In | Subseteq)
            || matches!(self, Forall | Exists | ForallIn | ExistsIn | Schema)
    }
}

/// An operator that does not respect equality. A first-order leaf has none; a temporal leaf has
/// `Prime` (for "next"), `Always` and `Eventually`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Modal {
    Prime,
    Always,
    Eventually,
    Unchanged,
    Enabled,
    /// `A \cdot B`
    Compose,
    /// `[action, subscript]`: `[A]_v`
    BoxAction,
    /// `[action, subscript]`: `<<A>>_v`
    AngleAction,
    LeadsTo,
    /// `F -+-> G`
    Guarantees,
    /// `[subscript, action]`
    WeakFair,
    /// `[subscript, action]`
    StrongFair,
    /// `[λ]`: `\AA`
    TemporalForall,
    /// `[λ]`: `\EE`
    TemporalExists,
    /// `[index, λ...λ body 1, ..., λ...λ body n, argument...]`: one of the operators of a
    /// `LET RECURSIVE`, applied. It is known by its structure only.
    Recursive,
    /// `[λ...λ formula, replacement...]`: a substitution for variables that cannot be carried
    /// out, because it does not distribute over the formula.
    Substituted,
}

/// A form that exists in the source and is gone after expansion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sugar {
    NotEq,
    NotIn,
    Greater,
    GreaterEq,
    /// `[set, λ]`
    ChooseIn,
    /// `[name, parameter..., expression]`: a labelled expression, the name being a string.
    Label,
    /// `[name, definition, body]`. The definition is already substituted in the body; it is
    /// kept for subexpression names.
    Let,
    /// `[operand..., expression]`: an expression whose term does not show the operands that
    /// subexpression names count, such as `\A x, y \in S, z \in T : P`.
    Operands,
    /// `[λ]`: `ASSUME NEW x, ... PROVE ...`
    New,
    /// `[set, λ]`: `ASSUME NEW x \in S, ... PROVE ...`
    NewIn,
    /// `[assumption, rest]`: `ASSUME A, ... PROVE ...`
    Assume,
}

impl Sugar {
    /// Whether the form means just its last argument.
    pub fn is_transparent(self) -> bool {
        matches!(self, Sugar::Label | Sugar::Let | Sugar::Operands)
    }
}
