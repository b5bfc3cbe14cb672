//! The exact clause of each rule, and the near misses that it must refuse.

use tlapm_kernel::{Id, Inference, Kind, Law, Literal, Rule, Rule::*, Terms};
use tlapm_logic::Op;

/// The terms of a leaf that holds these two lists, and the lists.
fn parse(first: &str, second: &str) -> (Terms, Vec<Id>, Vec<Id>) {
    let leaf = crate::leaf(&format!("<< {first} >> = << {second} >>"));
    let terms = Terms::of_leaf(&leaf, 1_000_000).unwrap();
    let [first, second] =
        terms.parts(Op::Eq, terms.goal()).unwrap().map(|t| terms.args(t).to_vec());
    (terms, first, second)
}

#[track_caller]
fn yields(rule: Rule, index: u32, given: &str, clause: &str) {
    let (mut terms, given, clause) = parse(given, clause);
    let clause: Vec<Literal> = clause.iter().map(|&formula| terms.literal(formula)).collect();
    assert_eq!(terms.clause(&Inference { rule, index, terms: given }), Some(clause));
}

#[track_caller]
fn refuses(rule: Rule, index: u32, given: &str) {
    let (mut terms, given, _) = parse(given, "");
    assert_eq!(terms.clause(&Inference { rule, index, terms: given }), None);
}

#[track_caller]
fn defines(formula: &str, definition: &str) {
    yields(Unfold, 0, formula, &format!("~({formula}), {definition}"));
    yields(Fold, 0, formula, &format!("~({definition}), {formula}"));
}

#[test]
fn connectives() {
    yields(Holds, 1, r"p /\ q", r"~(p /\ q), q");
    yields(Fails, 0, r"p /\ q", r"p /\ q, ~p, ~q");
    yields(Holds, 0, r"p \/ q", r"~(p \/ q), p, q");
    yields(Fails, 1, r"p \/ q", r"p \/ q, ~q");
    yields(Holds, 0, "p => q", "~(p => q), ~p, q");
    yields(Fails, 0, "p => q", "p => q, p");
    yields(Fails, 1, "p => q", "p => q, ~q");
    yields(Holds, 0, "p <=> q", "~(p <=> q), ~p, q");
    yields(Holds, 1, "p <=> q", "~(p <=> q), p, ~q");
    yields(Fails, 0, "p <=> q", "p <=> q, ~p, ~q");
    yields(Fails, 1, "p <=> q", "p <=> q, p, q");
    yields(Holds, 1, "IF p THEN a ELSE b", "~(IF p THEN a ELSE b), p, b");
    yields(Fails, 0, "IF p THEN a ELSE b", "IF p THEN a ELSE b, ~p, ~a");
    refuses(Holds, 2, r"p /\ q");
    refuses(Holds, 1, r"p \/ q");
    refuses(Holds, 0, "TRUE");
    refuses(Fails, 0, "FALSE");
    refuses(Holds, 0, "P(a)");
}

#[test]
fn instances() {
    yields(Instance, 0, r"(\A x : P(x)), a", r"~(\A x : P(x)), P(a)");
    yields(Instance, 0, r"(\E x \in S : P(x)), a", r"(\E x \in S : P(x)), a \notin S, ~P(a)");
    yields(Instance, 0, r"(\A x : \E y : R(x, y)), a", r"~(\A x : \E y : R(x, y)), \E y : R(a, y)");
    refuses(Instance, 0, "(CHOOSE x : P(x)), a");

    let (mut terms, given, _) = parse(r"\A x : P(x)", "");
    let (formula, lambda) = (given[0], terms.args(given[0])[0]);
    for value in [lambda, terms.make(Kind::Bound(0), &[])] {
        let inference = Inference { rule: Instance, index: 0, terms: vec![formula, value] };
        assert_eq!(terms.clause(&inference), None);
    }
}

#[test]
fn a_schema_takes_an_operator_of_its_arity() {
    let (mut terms, given, expected) = parse(r"(\A x : R(x, b)), a, \A x, y : R(x, y)", "R(a, b)");
    let body = terms.make(Kind::Bound(0), &[given[1]]);
    let lambda = terms.make(Kind::Lambda(1), &[body]);
    let schema = terms.op(Op::Schema, &[lambda]);
    let unary = terms.args(given[0])[0];
    let binary = terms.make(Kind::Lambda(0), &[unary]);
    let mut at = |v| terms.clause(&Inference { rule: Instance, index: 0, terms: vec![schema, v] });
    assert_eq!(at(unary), Some(vec![Literal::new(schema, false), Literal::new(expected[0], true)]));
    assert_eq!(at(binary), None);
    assert_eq!(at(given[1]), None);
}

#[test]
fn each_formula_has_its_own_witness() {
    let (mut terms, given, _) = parse(r"(\E x \in S : P(x)), (\A x \in S : P(x)), \E x : P(x)", "");
    let mut conclusion = |formula: Id, index: u32| {
        let clause = terms.clause(&Inference { rule: Witness, index, terms: vec![formula] })?;
        let subject = terms.kind(terms.args(clause[1].atom())[0]);
        Some((clause[0].is_positive(), clause[1].is_positive(), subject))
    };
    assert_eq!(conclusion(given[0], 0), Some((false, true, Kind::Witness(given[0]))));
    assert_eq!(conclusion(given[1], 0), Some((true, false, Kind::Witness(given[1]))));
    assert_eq!(conclusion(given[1], 1), Some((true, true, Kind::Witness(given[1]))));
    assert_eq!(conclusion(given[2], 1), None);
}

#[test]
fn equality() {
    yields(Chain, 0, "a = a", "a = a");
    yields(Chain, 0, "a = c, b = a, b = c", "b # a, b # c, a = c");
    refuses(Chain, 0, "a = c, a = b");
    refuses(Chain, 0, "a = c, a = b, f = c");
    refuses(Chain, 0, "a = b, a <=> b");

    yields(Congruence, 0, "P(a) = P(b), b = a", "b # a, P(a) = P(b)");
    let filters = r"{x \in S : R(x, a)} = {x \in S : R(x, b)}";
    yields(Congruence, 0, &format!("{filters}, a = b"), &format!("a # b, {filters}"));
    refuses(Congruence, 0, "R(a, c) = R(b, f), a = b");
    refuses(Congruence, 0, "{a} = <<b>>, a = b");
    refuses(Congruence, 0, "{a} = {b, c}, a = b");
    refuses(Congruence, 0, "P(1) = P(2)");

    yields(Transport, 0, "p = q", "p # q, ~p, q");
    yields(Transport, 1, "p = q", "p # q, ~q, p");
}

#[test]
fn witnesses_of_equal_formulas_need_not_be_equal() {
    let (mut terms, given, _) = parse(r"(\E x : x = a) = (\E x : x = b)", "");
    let [a, b] = terms.parts(Op::Eq, given[0]).unwrap().map(|f| terms.make(Kind::Witness(f), &[]));
    let equation = terms.eq(a, b);
    for (rule, given) in [(Congruence, vec![equation, given[0]]), (Pointwise, vec![a, b])] {
        assert_eq!(terms.clause(&Inference { rule, index: 0, terms: given }), None);
    }
}

#[test]
fn not_every_value_is_boolean() {
    yields(Truth, 0, "p", "~p, p = TRUE");
    yields(Falsity, 0, r"a \in S", r"a \in S, (a \in S) = FALSE");
    refuses(Falsity, 0, "p");
    refuses(Falsity, 0, "a < b");
    refuses(Falsity, 0, "IF p THEN a ELSE b");
}

#[test]
fn pointwise() {
    let (one, two) = ("(CHOOSE x : P(x))", "(CHOOSE x : R(x, x))");
    let clause = format!(r"~(\A x : P(x) <=> R(x, x)), {one} = {two}");
    yields(Pointwise, 0, &format!("{one}, {two}"), &clause);
    let (one, two) = (r"[x \in S |-> P(x)]", r"[x \in T |-> R(x, x)]");
    let clause = format!(r"S # T, ~(\A x : P(x) = R(x, x)), {one} = {two}");
    yields(Pointwise, 0, &format!("{one}, {two}"), &clause);
    refuses(Pointwise, 0, "<<a>>, <<a, b>>");
    refuses(Pointwise, 0, r"S \cup T, S \cap T");
    refuses(Pointwise, 0, "a, b");
}

#[test]
fn choice_and_cases() {
    yields(Choice, 0, "CHOOSE x : P(x)", r"~(\E x : P(x)), P(CHOOSE x : P(x))");
    refuses(Choice, 0, r"\E x : P(x)");
    let term = "(IF p THEN a ELSE b)";
    yields(Conditional, 0, term, &format!("IF p THEN {term} = a ELSE {term} = b"));
    let term = "(CASE p -> a [] q -> b)";
    let bullets = format!("\n  \\/ p /\\ {term} = a\n  \\/ q /\\ {term} = b\n  \\/ ~p /\\ ~q\n");
    yields(Conditional, 0, term, &bullets);
    let term = "(CASE p -> a [] OTHER -> b)";
    yields(Conditional, 0, term, &format!(r"(p /\ {term} = a) \/ (~p /\ {term} = b)"));
    refuses(Conditional, 0, "<<p, a>>");
}

#[test]
fn sets() {
    defines(r"a \in {}", "FALSE");
    defines(r"a \in {b, c}", r"a = b \/ a = c");
    defines(r"a \in BOOLEAN", r"a = TRUE \/ a = FALSE");
    defines(r"a \in S \cup T", r"a \in S \/ a \in T");
    defines(r"a \in S \cap T", r"a \in S /\ a \in T");
    defines(r"a \in S \ T", r"a \in S /\ a \notin T");
    defines(r"a \in SUBSET S", r"a \subseteq S");
    defines(r"a \in UNION S", r"\E x \in S : a \in x");
    defines(r"S \subseteq T", r"\A x \in S : x \in T");
    defines(r"a \in {x \in S : P(x)}", r"a \in S /\ P(a)");
    defines(r"a \in {R(x, y) : x \in S, y \in T}", r"\E x \in S : \E y \in T : a = R(x, y)");
    defines(r"a \in Nat", r"a \in Int /\ 0 <= a");
    for formula in [r"a \in S", r"a \in Int", r"a \in DOMAIN f", r"a \in <<b>>", "a = {b}"] {
        refuses(Unfold, 0, formula);
        refuses(Fold, 0, formula);
    }
    yields(SetExtensionality, 0, "S = T", r"~(S \subseteq T), ~(T \subseteq S), S = T");
    refuses(SetExtensionality, 0, r"S \in T");
}

#[test]
fn sets_of_tuples_and_records() {
    let list = |conjuncts: &[&str]| format!("(\n /\\ {}\n)", conjuncts.join("\n /\\ "));
    defines(r"a \in b..c", &list(&[r"a \in Int", "b <= a", "a <= c"]));
    defines(r"a \in S \X T", &list(&[r"a[1] \in S", r"a[2] \in T", "a = <<a[1], a[2]>>"]));
    defines(r"a \in [k : S]", r"a.k \in S /\ a = [k |-> a.k]");
}

#[test]
fn only_functions_are_in_function_sets_or_extensional() {
    let expected = r"DOMAIN f = S, (\A x \in S : f[x] \in T), DOMAIN g = DOMAIN f, \A x \in DOMAIN f : f[x] = g[x]";
    let (mut terms, given, expected) = parse(r"f \in [S -> T], f = g, f, g", expected);
    let [f, g] = [given[2], given[3]].map(|term| terms.make(Kind::IsFunction, &[term]));
    let definition = terms.definition(given[0]).unwrap();
    assert_eq!(terms.args(definition), [f, expected[0], expected[1]]);

    let inference = Inference { rule: FunctionExtensionality, index: 0, terms: vec![given[1]] };
    let denied = [f, g, expected[2], expected[3]].map(|premise| Literal::new(premise, false));
    let clause = [&denied[..], &[Literal::new(given[1], true)]].concat();
    assert_eq!(terms.clause(&inference), Some(clause));
    for term in ["f", "{a}", "f[a]", "Append(f, a)"] {
        refuses(IsFunction, 0, term);
        refuses(Domain, 0, term);
    }
}

#[test]
fn functions_are_specified_on_their_domain_only() {
    let function = r"[x \in S |-> P(x)]";
    yields(Domain, 0, function, &format!("DOMAIN {function} = S"));
    yields(
        Application,
        0,
        &format!("{function}, a"),
        &format!(r"a \notin S, {function}[a] = P(a)"),
    );
    let update = "[f EXCEPT ![b] = c]";
    yields(Domain, 0, update, &format!("DOMAIN {update} = DOMAIN f"));
    let clause =
        format!(r"a \notin DOMAIN f, IF a = b THEN {update}[a] = c ELSE {update}[a] = f[a]");
    yields(Application, 0, &format!("{update}, a"), &clause);
    refuses(Application, 0, "f, a");
    refuses(Application, 0, "<<a, b>>, c");
}

#[test]
fn tuples_and_records() {
    yields(Domain, 0, "<<a, b>>", "DOMAIN <<a, b>> = {1, 2}");
    yields(Domain, 1, "<<a, b>>", "DOMAIN <<a, b>> = 1..2");
    yields(Domain, 1, "[k |-> a]", r#"DOMAIN [k |-> a] = {"k"}"#);
    yields(Component, 1, "<<a, b>>", "<<a, b>>[2] = b");
    yields(Component, 1, "[k |-> a, l |-> b]", "[k |-> a, l |-> b].l = b");
    refuses(Component, 2, "<<a, b>>");
    refuses(Component, 0, "[k : S]");
    yields(Injectivity, 0, "<<a, b>> = <<p, q>>", r"<<a, b>> # <<p, q>>, a = p /\ b = q");
    yields(Injectivity, 0, "<<a>> = <<a, b>>", "<<a>> # <<a, b>>, FALSE");
    yields(Injectivity, 0, "[k |-> a] = [l |-> a]", "[k |-> a] # [l |-> a], FALSE");
    refuses(Injectivity, 0, "<<a>> = [k |-> a]");
    refuses(Injectivity, 0, "{a, b} = {p, q}");
}

#[test]
fn numerals_and_strings() {
    for formula in ["1 = 2", r#""a" = "b""#, "2 < 2", "3 <= 2"] {
        yields(Evaluate, 0, formula, &format!("~({formula})"));
    }
    for formula in [r"1 \in Int", r#""a" \in STRING"#, "1 < 2", "2 <= 2"] {
        yields(Evaluate, 0, formula, formula);
    }
    let values = [("2 + 3", 5), ("3 - 2", 1), ("2 * 3", 6), (r"7 \div 2", 3), ("7 % 2", 1)];
    for (term, value) in values.into_iter().chain([("Len(<<a, b>>)", 2)]) {
        yields(Evaluate, 0, term, &format!("({term}) = {value}"));
    }
    let unspecified = [r#"1 = "a""#, r#""a" \in Int"#, r"1 \in STRING", "TRUE = 1", "a = b"];
    for term in unspecified.into_iter().chain([r"1 \div 0", "1 % 0", "a + 0", "a <= a", "Len(a)"]) {
        refuses(Evaluate, 0, term);
    }
}

#[test]
fn division_rounds_down_and_needs_a_positive_divisor() {
    let (mut terms, ..) = parse("", "");
    let [minus_seven, minus_four, minus_two, one, two] = [-7, -4, -2, 1, 2].map(|n| terms.int(n));
    for (op, divisor, value) in
        [(Op::Div, two, Some(minus_four)), (Op::Mod, two, Some(one)), (Op::Div, minus_two, None)]
    {
        let term = terms.op(op, &[minus_seven, divisor]);
        let expected = value.map(|value| vec![Literal::new(terms.eq(term, value), true)]);
        assert_eq!(
            terms.clause(&Inference { rule: Evaluate, index: 0, terms: vec![term] }),
            expected
        );
    }
}

#[test]
fn closure() {
    let follows =
        |claim: &str, unless: &str| yields(Closure, 0, claim, &format!("{unless}, {claim}"));
    follows(r"a + b \in Nat", r"a \notin Nat, b \notin Nat");
    follows(r"a - b \in Int", r"a \notin Int, b \notin Int");
    follows(r"<<a, b>> \in Seq(S)", r"a \notin S, b \notin S");
    follows(r"Append(f, a) \in Seq(S)", r"f \notin Seq(S), a \notin S");
    follows(r"f \o g \in Seq(S)", r"f \notin Seq(S), g \notin Seq(S)");
    follows(r"Tail(f) \in Seq(S)", r"f \notin Seq(S), f = <<>>");
    follows(r"Head(f) \in S", r"f \notin Seq(S), f = <<>>");
    for claim in [r"a - b \in Nat", r"-a \in Nat", r"a + b \in S", r"a \div b \in Int"] {
        refuses(Closure, 0, claim);
    }
    refuses(Closure, 0, r"SubSeq(f, a, b) \in Seq(S)");
    refuses(Closure, 0, r"Tail(f) \in S");
}

#[test]
fn the_laws_of_order_hold_of_integers_only() {
    let law = |law: Law, terms: &str, clause: &str| {
        let guards: String =
            terms.split(", ").map(|term| format!(r"{term} \notin Int, ")).collect();
        yields(Integers, law as u32, terms, &(guards + clause));
    };
    law(Law::AtMost, "a, b", "~(a <= b), a <= b + 0");
    law(Law::NotBelow, "a, b", "b < a, a <= b + 0");
    law(Law::Antisymmetry, "a, b", "~(a <= b + 0), ~(b <= a + 0), a = b");
    law(Law::Trichotomy, "a, b", "a = b, a < b, b < a");
    let clause = "~(a <= b + f), ~(b <= c + g), f + g # p, a <= c + p";
    law(Law::Transitivity, "a, b, c, f, g, p", clause);
    law(Law::Cycle, "a, p", "~(a <= a + p), 0 <= p");
    law(Law::Add, "a, b, f, g, c, p", "f # a + c, g # b + c, ~(a <= b + p), f <= g + p");
    law(Law::Cancel, "a, b, f, g, c, p", "f # a + c, g # b + c, ~(f <= g + p), a <= b + p");
    law(Law::Commute, "c, a, b", "c # a + b, c = b + a");
    law(Law::Subtract, "c, a, b", "c # a - b, a = c + b");
    law(Law::Negate, "c, a", "c # -a, 0 = c + a");
    law(Law::Zero, "a", "a = 0 + a");
    law(Law::Upper, "c, a, p", "c # a + p, c <= a + p");
    law(Law::Lower, "c, a, p, q", "c # a + p, p + q # 0, a <= c + q");
    refuses(Integers, Law::Zero as u32, "a, b");
    refuses(Integers, 16, "a, b");
}

#[test]
fn a_strict_bound_is_tighter_by_one() {
    let (mut terms, given, denied) = parse("a, b", r"a \in Int, b \in Int, a < b, ~(b <= a)");
    let offset = terms.int(-1);
    let sum = terms.op(Op::Plus, &[given[1], offset]);
    let bound = Literal::new(terms.op(Op::LessEq, &[given[0], sum]), true);
    for (law, premise) in [(Law::Below, denied[2]), (Law::NotAtMost, denied[3])] {
        let [a, b, c] = [denied[0], denied[1], premise].map(|premise| !terms.literal(premise));
        let inference = Inference { rule: Integers, index: law as u32, terms: given.clone() };
        assert_eq!(terms.clause(&inference), Some(vec![a, b, c, bound]));
    }
}

#[test]
fn the_operators_on_sequences_need_sequences() {
    let check = |rule: Rule, given: &str, rest: &str| {
        let (mut terms, given, rest) = parse(given, rest);
        let clause = terms.clause(&Inference { rule, index: 0, terms: given }).unwrap();
        let is_guard = |l: &Literal| terms.kind(l.atom()) == Kind::IsFunction && !l.is_positive();
        assert!(is_guard(&clause[0]));
        let others: Vec<Literal> = clause.into_iter().filter(|l| !is_guard(l)).collect();
        assert_eq!(others, rest.iter().map(|&formula| terms.literal(formula)).collect::<Vec<_>>());
    };
    check(Length, "f, a", r"DOMAIN f # 1..a, a \notin Nat, Len(f) = a");
    let is = |term: &str, unless: &str, value: &str| {
        let guards = r"DOMAIN f # 1..Len(f), Len(f) \notin Nat";
        check(Sequence, term, &format!("{guards}, {unless} {term} = {value}"));
    };
    is("Head(f)", "f = <<>>,", "f[1]");
    is("Tail(f)", "f = <<>>,", r"[i \in 1..Len(f) - 1 |-> f[i + 1]]");
    is("Append(f, a)", "", r"[i \in 1..Len(f) + 1 |-> IF i <= Len(f) THEN f[i] ELSE a]");
    let joined = r"[i \in 1..Len(f) + Len(g) |-> IF i <= Len(f) THEN f[i] ELSE g[i - Len(f)]]";
    is(r"f \o g", r"DOMAIN g # 1..Len(g), Len(g) \notin Nat,", joined);
    let part = r"[i \in 1..(b - a) + 1 |-> f[(i + a) - 1]]";
    is("SubSeq(f, a, b)", r"a \notin Int, b \notin Int,", part);
    refuses(Sequence, 0, "Len(f)");
    refuses(Sequence, 0, "<<f>>");
}
