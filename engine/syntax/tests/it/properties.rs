use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use tlapm_syntax::SyntaxKind::STEP;
use tlapm_syntax::{Parse, SyntaxNode, ast, parse};

const SAMPLE: &str = r#"before
---- MODULE M ----
EXTENDS Naturals
CONSTANT S, F(_)
Init == /\ x \in S \* why
	/\ \/ y = "s"
           \/ y ∈ {z \in S : z}
Pick == CASE a -> 1
-. a == [f EXCEPT ![1] = @]
-----
I == INSTANCE N WITH a <- b
---- MODULE Inner ----
A == 1 B == /\ 2
            /\ 3
====
THEOREM T == ASSUME NEW x PROVE Init
<1>1. x = 1 (* note *)
  <+> DEFINE G == 1
  <2>2 CASE x BY DEF G
  <*> QED
    <3> QED OBVIOUS
<1>2. PICK y : y
  BY <1>1
<1> QED BY <1>1, <1>2
Last == /\ a
	/\ b
====
after"#;

const PIECES: &[&str] = &[
    "",
    " ",
    "  ",
    "\n",
    "\n  ",
    "\r",
    "\t",
    "x",
    "1",
    "é",
    "∧",
    " + 1",
    "(",
    ")",
    "[",
    "]",
    "]_",
    "{",
    "}",
    "<<",
    ">>",
    ",",
    ":",
    "::",
    "!",
    ".",
    "-",
    "'",
    "[]",
    "==",
    "|->",
    "<-",
    "\"",
    "(*",
    "*)",
    "(* c *)",
    "\\*",
    "/\\ ",
    "\\/ ",
    "\\in ",
    "\\A ",
    "<1>",
    "<1>7. x\n",
    "<2> QED ",
    "<+> ",
    "<*>",
    " BY ",
    " DEF ",
    " OBVIOUS",
    " PROOF ",
    " QED",
    "THEOREM ",
    "ASSUME ",
    "LET ",
    " IN ",
    "CASE ",
    "LOCAL ",
    "WF_",
    "----",
    "====",
    " MODULE ",
    "\nNew == 1\n",
    "\n<1>8. y OBVIOUS\n",
    "\n  <2>9. y\n",
    "\n----\n",
    "\nTHEOREM U\n",
    "\n---- MODULE N ----\n====\n",
];

fn edits() -> impl Strategy<Value = Vec<(Index, usize, &'static str)>> {
    let removed = prop_oneof![3 => Just(0), 3 => 1..4usize, 1 => 4..60usize];
    prop::collection::vec((any::<Index>(), removed, select(PIECES)), 1..4)
}

fn apply(text: &str, (place, removed, inserted): (Index, usize, &str)) -> String {
    let start = text.floor_char_boundary(place.index(text.len()));
    let end = text.ceil_char_boundary(start + removed);
    [&text[..start], inserted, &text[end..]].concat()
}

#[track_caller]
fn assert_faithful(parse: &Parse, text: &str) {
    assert_eq!(parse.syntax().to_string(), text);
    assert_eq!(parse.has_errors(), ast::is_damaged(&parse.syntax()), "{text}");
    assert!(
        parse.problems().iter().all(|problem| text.get(problem.range.start().into()..).is_some())
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: ProptestConfig::default().cases * 6,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_is_kept(pieces in prop::collection::vec(select(PIECES), 0..40)) {
        let text = format!("---- MODULE M ----\n{}", pieces.concat());
        assert_faithful(&parse(&text), &text);
    }

    #[test]
    fn reparsing_equals_parsing(edits in edits()) {
        let mut text = SAMPLE.to_owned();
        let mut current = parse(&text);
        for edit in edits {
            let edited = apply(&text, edit);
            current = current.reparse(&text, &edited);
            prop_assert!(current == parse(&edited), "from\n{text}\nto\n{edited}");
            assert_faithful(&current, &edited);
            text = edited;
        }
    }
}

#[test]
fn reparsing_equals_parsing_when_whole_lines_come_and_go() {
    let lines: Vec<&str> = SAMPLE.split_inclusive('\n').collect();
    let inserted = lines.iter().chain(PIECES.iter().filter(|piece| piece.ends_with('\n')));
    let old = parse(SAMPLE);
    for new in inserted.chain([&""]) {
        for (place, removed) in (0..lines.len()).flat_map(|it| [(it, 0), (it, 1), (it, 2)]) {
            let rest = &lines[lines.len().min(place + removed)..];
            let edited = [&lines[..place], &[*new], rest].concat().concat();
            assert!(old.reparse(SAMPLE, &edited) == parse(&edited), "{edited}");
        }
    }
}

#[test]
fn reparsing_shares_the_other_steps() {
    let old = parse(SAMPLE);
    let steps = |parse: &Parse| {
        parse.syntax().descendants().filter(|node| node.kind() == STEP).collect::<Vec<_>>()
    };
    let rebuilt = |from: &str, to: &str| -> Vec<String> {
        let new = old.reparse(SAMPLE, &SAMPLE.replace(from, to));
        let is_shared =
            |new: &SyntaxNode| steps(&old).iter().any(|old| std::ptr::eq(old.green(), new.green()));
        let rebuilt = steps(&new).into_iter().filter(|step| !is_shared(step));
        rebuilt.map(|step| step.first_token().unwrap().text().to_owned()).collect()
    };
    assert_eq!(rebuilt("DEF G", "DEF G, Init"), ["<1>1", "<2>2"]);
    assert_eq!(rebuilt("  BY <1>1\n", "  BY <1>1 \\* why\n"), ["<1>2"]);
    assert_eq!(rebuilt("<1>2. PICK", "<1>9. x\n<1>2. PICK"), ["<1>9", "<1>2"]);
    assert_eq!(rebuilt("<1>2. PICK y : y\n  BY <1>1\n", ""), ["<1>"]);
    assert_eq!(rebuilt("<1>1. x", "<1>a. x").len(), 5);
    assert_eq!(rebuilt("I ==", "J == 1\nI =="), [""; 0]);
    assert_eq!(rebuilt(r"x \in S", r"x \notin S"), [""; 0]);
}
