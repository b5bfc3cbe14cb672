use std::time::Duration;

use tlapm_logic::Leaf;
use tlapm_provers::tableau::{self, Tableau};
use tlapm_provers::{Attempt, Proof, Prover, Verdict};

fn leaf(statement: &str) -> Leaf {
    let text = format!(
        "EXTENDS Integers, Sequences\n\
         CONSTANTS a, b, c, f, g, p, q, S, T, U, P(_), Q(_), R(_, _)\n\
         Hidden(F(_)) == F(a)\n\
         THEOREM {statement}\nOBVIOUS"
    );
    tlapm_analysis::testing::leaves(&text).pop().expect("the theorem has a leaf")
}

fn verdict(statement: &str, milliseconds: u64) -> Verdict {
    tableau::prove(&leaf(statement), Duration::from_millis(milliseconds))
}

/// Each line that starts with `+` must be proved, and each with `-`, its near miss, must not.
#[track_caller]
fn check(claims: &str) {
    let is_right = |line: &&str| match line.split_at(1) {
        ("+", claim) => matches!(verdict(claim, 50), Verdict::Proved(_)),
        (_, claim) => matches!(verdict(claim, 5), Verdict::GaveUp(_)),
    };
    let lines = claims.lines().map(str::trim).filter(|line| !line.is_empty());
    let wrong: Vec<&str> = lines.filter(|line| !is_right(line)).collect();
    assert!(wrong.is_empty(), "wrong verdicts:\n{}", wrong.join("\n"));
}

#[test]
fn logic() {
    check(
        r"
        + ((p => q) => p) => p
        - (p => q) => p
        + ((p <=> q) <=> a) <=> (p <=> (q <=> a))
        + \E x : P(x) => \A y : P(y)
        + (\E x : \A y : R(x, y)) => \A y : \E x : R(x, y)
        - (\A y : \E x : R(x, y)) => \E x : \A y : R(x, y)
        + (\A x : P(x)) => \E x : P(x)
        - (\A x \in S : P(x)) => \E x \in S : P(x)
        + ~\E y : \A x : R(x, y) <=> ~R(x, x)
        + (\A x, y, z : R(x, y) /\ R(y, z) => R(x, z)) /\ R(a, b) /\ R(b, c) /\ R(c, p) => R(a, p)
        + P(P(P(a))) = a /\ P(P(P(P(P(a))))) = a => P(a) = a
        - P(P(a)) = a => P(a) = a
        + a = b => {x \in S : R(x, a)} = {x \in S : R(x, b)}
        + \E x : x = a
        ",
    );
}

#[test]
fn truth_values() {
    check(
        r"
        + p <=> p = TRUE
        - ~p => p = FALSE
        + p \in BOOLEAN /\ ~p => p = FALSE
        + (p /\ q) = (q /\ p)
        - (p /\ TRUE) = p
        - (~~p) = p
        - (p <=> q) => p = q
        + (a \in S) \in BOOLEAN
        - (a < b) \in BOOLEAN
        + TRUE # FALSE
        ",
    );
}

#[test]
fn sets() {
    check(
        r"
        + S \cap (T \cup U) = (S \cap T) \cup (S \cap U)
        - S \cap (T \cup U) = (S \cap T) \cup U
        + UNION (SUBSET S) = S
        - SUBSET (UNION S) = S
        + S \subseteq T /\ T \subseteq S => S = T
        + S \cap T = {} /\ a \in S => a \notin T
        + S # {} => \E x \in S : TRUE
        + {a, b} = {c} => a = b
        - {a, b} = {c, p} => a = c
        + {P(x) : x \in S} = {} => S = {}
        + T = S \cup {a} /\ (\A x \in T : P(x)) => P(a)
        + P(S \cup T) => P(T \cup S)
        + S \cup {} \in U => S \in U
        + \E x : x \notin {y \in S : y \notin y} \/ x \in S
        - \E A : \A x : x \in A
        + \A x \in S : f[x] # {z \in S : z \notin f[z]}
        + (\A x \in S : f[x] # {z \in S : P(z)}) => \E A \in SUBSET S : \A x \in S : f[x] # A
        ",
    );
}

#[test]
fn functions() {
    check(
        r"
        + a \in S => [x \in S |-> P(x)][a] = P(a)
        - [x \in S |-> P(x)][a] = P(a)
        + f \in [S -> T] => f = [x \in S |-> f[x]]
        - f = [x \in DOMAIN f |-> f[x]]
        + f \in [S -> T] /\ g \in [S -> U] /\ (\A x \in S : f[x] = g[x]) => f = g
        - DOMAIN f = DOMAIN g /\ (\A x \in DOMAIN f : f[x] = g[x]) => f = g
        + f \in [S -> T] /\ b \in T => [f EXCEPT ![a] = b] \in [S -> T]
        + f \in [S -> T] => [f EXCEPT ![a] = f[a]] = f
        - [f EXCEPT ![a] = b][a] = b
        - a # c => [f EXCEPT ![a] = b][c] = f[c]
        + f \in [S -> [T -> U]] /\ c \in U => [f EXCEPT ![a][b] = c] \in [S -> [T -> U]]
        + a \in S => [S -> {}] = {}
        - [S -> {}] = {}
        ",
    );
}

#[test]
fn tuples_and_records() {
    check(
        r#"
        + <<a, b>> = <<p, q>> <=> a = p /\ b = q
        + <<a>> # <<a, b>>
        - <<a>> # [k |-> a]
        + a \in S /\ b \in T <=> <<a, b>> \in S \X T
        - S \X T \X U = (S \X T) \X U
        - p = <<p[1], p[2]>>
        + <<a, b>> \in [1..2 -> {a, b}]
        + f \in [k : S, l : T] /\ a \in S => [f EXCEPT !.k = a] \in [k : S, l : T]
        + f \in [k : {"x"}, l : T] \cup [k : {"y"}] /\ f.k = "x" => f.l \in T
        + [k |-> a] \notin [k : S, l : T]
        - [k |-> a].l = a
        "#,
    );
}

#[test]
fn choice_and_cases() {
    check(
        r"
        + (\E x \in S : P(x)) => (CHOOSE x \in S : P(x)) \in S
        - (CHOOSE x \in S : P(x)) \in S
        - (CHOOSE x \in {1, 2} : TRUE) = 1
        + (CHOOSE x : x = a) = a
        + (CHOOSE x : P(x) /\ Q(x)) = (CHOOSE x : Q(x) /\ P(x))
        + (IF p THEN a ELSE b) \in {a, b}
        + (CASE p -> a [] q -> b [] OTHER -> c) \in {a, b, c}
        + p /\ ~q => (CASE p -> a [] q -> b) = a
        - p => (CASE p -> a [] q -> b) = a
        - (CASE p -> a [] q -> b) \in {a, b}
        ",
    );
}

#[test]
fn numerals_strings_and_sequences() {
    check(
        r#"
        + 1 # 2 /\ "a" # "b"
        - 1 # "a"
        - 0 # {}
        - TRUE # 1
        - "a" \notin Int
        + a = 2 => a + 3 \in 0..5
        + a \in Nat => a + 1 \in Nat
        - a \in Nat => a - 1 \in Nat
        - a + 1 \in Int
        - a + 0 = a
        - a <= a
        + f \in Seq(S) /\ a \in S => Append(f, a) \in Seq(S)
        - f \in Seq(S) => Head(f) \in S
        - Len(f) \in Nat
        "#,
    );
}

#[test]
fn operators_as_arguments() {
    check(
        r"
        + (\A x : P(x) = Q(x)) => Hidden(P) = Hidden(Q)
        - P(b) = Q(b) => Hidden(P) = Hidden(Q)
        + ASSUME ASSUME NEW F(_), F(0), \A n \in S : F(n) => F(Q(n)) PROVE \A n \in S : F(n), R(0, a), \A n \in S : R(n, a) => R(Q(n), a) PROVE \A n \in S : R(n, a)
        - ASSUME ASSUME NEW F(_), F(0), \A n \in S : F(n) => F(Q(n)) PROVE \A n \in S : F(n), R(0, a) PROVE \A n \in S : R(n, a)
        ",
    );
}

#[test]
fn a_proof_cites_only_the_facts_that_it_needs_and_replays() {
    let claim = r"ASSUME p \/ q, P(a), \A x : Q(x), a = b PROVE P(b)";
    let Verdict::Proved(Proof { certificate, used_facts }) = verdict(claim, 10) else { panic!() };
    assert_eq!(used_facts, Some(vec![1, 3]));
    assert!(tlapm_kernel::replay(&leaf(claim), &certificate.unwrap().bytes).is_ok());
}

#[test]
fn the_proof_does_not_depend_on_names() {
    let claim = r"S \cap (T \cup U) = (S \cap T) \cup (S \cap U)";
    assert_eq!(verdict(claim, 10), verdict(r"g \cap (f \cup a) = (g \cap f) \cup (g \cap a)", 10));
}

#[test]
fn splits_that_do_not_matter_are_not_repeated() {
    let noise: Vec<String> = (0..60).map(|n| format!(r"P({n}) \/ Q({n})")).collect();
    let noise = noise.join(", ");
    check(&format!(r"+ ASSUME p \/ q, p \/ ~q, ~p \/ q, ~p \/ ~q, {noise} PROVE FALSE"));
}

#[test]
fn a_dropped_attempt_stops() {
    let endless = leaf(r"ASSUME \A x : \E y : R(x, y) /\ P(y) # x PROVE FALSE");
    let attempt = Attempt {
        effort: Duration::from_secs(100_000),
        time_limit: Duration::from_millis(5),
        ..Attempt::new(Tableau.slices(&endless)[0])
    };
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
    assert_eq!(runtime.block_on(Tableau.prove(&endless, &attempt)), Verdict::TimedOut);
    // This waits for the search.
    drop(runtime);
}

#[test]
fn order_of_integers() {
    check(
        r"
        + a \in Int /\ b \in Int => a < b \/ a = b \/ b < a
        - a \in Int => a < b \/ a = b \/ b < a
        + a \in Nat /\ b \in Nat /\ a < b /\ b < a + 2 => b = a + 1
        - a \in Nat /\ b \in Nat /\ a < b /\ b < a + 3 => b = a + 1
        + a \in Nat \ {0} => a - 1 \in Nat
        + a \in Int => (a + 1) - 1 = a
        - (a + 1) - 1 = a
        + a \in Int /\ b \in Int => a + b = b + a /\ (a + b) - b = a /\ -(-a) = a
        - a \in Int /\ b \in Int => a - b = b - a
        + a \in Int /\ b \in Int /\ c \in Int => (a + c < b + c <=> a < b)
        - a \in Int /\ b \in Int /\ c \in Int => (c - a < c - b <=> a < b)
        + a \in Nat => 0..a + 1 = 0..a \cup {a + 1}
        - a \in Int => 0..a + 1 = 0..a \cup {a + 1}
        - a \in Int /\ b \in Int /\ c \in Int /\ a..b = c..b => a = c
        + 1..3 = {1, 2, 3}
        + 1..0 = {}
        ",
    );
}

#[test]
fn sequences() {
    check(
        r"
        + f \in Seq(S) /\ a \in S => Len(Append(f, a)) = Len(f) + 1 /\ Append(f, a)[Len(f) + 1] = a
        - Len(Append(f, a)) = Len(f) + 1
        + f \in Seq(S) => f \o <<>> = f
        - f \o <<>> = f
        + f \in Seq(S) /\ f # <<>> => Len(Tail(f)) = Len(f) - 1 /\ Head(f) = f[1]
        - f \in Seq(S) => Len(Tail(f)) = Len(f) - 1
        + f \in Seq(S) => SubSeq(f, 1, Len(f)) = f
        - f \in Seq(S) /\ a \in Nat => SubSeq(f, 1, a) \in Seq(S)
        + a \in Nat /\ f \in [1..a -> S] => f \in Seq(S) /\ Len(f) = a
        - a \in Int /\ f \in [1..a -> S] => Len(f) = a
        ",
    );
}
