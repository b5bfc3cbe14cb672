//! Edits that follow the grammar. Most changes of bytes stop at the parser; these reach analysis.

use fastrand::Rng;
use tlapm_syntax::SyntaxKind::*;
use tlapm_syntax::{SyntaxNode, parse};

// In these forms, `$` stands for an expression of the text and `?` for a name of it.

#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "($)'", "[]($)", "<>($)", "ENABLED ($)", "UNCHANGED <<$, $>>", "[$]_($)", "<<$>>_?", "WF_?($)",
    r"($) \cdot ($)", "($) ~> ($)", "($) -+-> ($)", "($) => ($)", r"($) \X ($)", "($) + ($)",
    r"\A ? \in $ : $", r"\E <<p, q>> \in $, r \in $ : $", r"\EE t : $", r"\AA t : $",
    "CHOOSE <<p, q>> : $", r"{<<p, q>> \in $ : $}", r"{$ : p, q \in $}", r"[p, q \in $ |-> $]",
    "[$ EXCEPT ![$].a = @]", "[a |-> $, b |-> $]", "[a : $]", "CASE $ -> $ [] OTHER -> $",
    "IF $ THEN $ ELSE $", "LET G(p) == $ IN G($)", r"LET g[p \in $] == g[$] IN g",
    "LET RECURSIVE R(_) R(p) == R($) IN $", "LET H(O(_)) == O($) IN H(LAMBDA p : $)",
    "LET J == INSTANCE ? IN J!?", "?($)", "?($, $)", "?(?)", "?(LAMBDA p : $)", "?!?", "?($)!?",
    "?!1", "?!2!1", "?!<<", "?!>>", "?!:", "?!@", "?!($)", "?!lab", "?!lab($)", "lab :: $",
    "lab(?) :: $", "<1>1", "<1>1!1", "<2>1!2", "@", "1.5", r"\hFF", "\"s\"",
];

#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "$", "@ = $ OBVIOUS", "CASE $", "HAVE $", "TAKE p", r"TAKE <<p, q>> \in $", "WITNESS $",
    r"WITNESS $ \in $, $", r"PICK p \in $ : $", "SUFFICES $ OBVIOUS", "DEFINE D(p) == $",
    r"SUFFICES ASSUME NEW p \in $ PROVE $", "ASSUME NEW P(_), NEW VARIABLE v PROVE $ OBVIOUS",
    "ASSUME ASSUME NEW p PROVE $ PROVE $ BY $", "USE $ DEF ?", "HIDE $", "HIDE DEF ?", "USE MODULE ?",
    "INSTANCE ?", "J == INSTANCE ? WITH ? <- $", "$ BY ONLY $ DEF ?!?", "$ BY ExpandENABLED, AutoUSE",
    "$ BY ExpandCdot DEF ?", "$ BY Lambdify", "$ BY ENABLEDaxioms", "$ BY PTL", "$ BY SMTT($)",
];

#[rustfmt::skip]
const UNITS: &[&str] = &[
    "CONSTANT K(_)", "VARIABLE w", "ASSUME $", "AXIOM A1 == $", "D1 == $", "D2(p, O(_)) == O($)",
    "RECURSIVE ?(_)", r"g[p \in $] == $", "LOCAL p ++ q == $", "INSTANCE ?", "USE $ DEF ?",
    "I(p) == INSTANCE ? WITH ? <- $", "THEOREM T1 == $ BY $ DEF ?", "THEOREM $ <1>1. $ <1> QED BY <1>1",
    "INSTANCE FiniteSetTheorems", "INSTANCE TLAPS",
    "---- MODULE Sub ----\nVARIABLE u\nE == ENABLED (u' = $)\nTHEOREM S1 == $\n====\nS == INSTANCE Sub WITH u <- $",
];

pub fn mutate(text: &str, random: &mut Rng) -> Option<String> {
    let nodes: Vec<SyntaxNode> = parse(text).module()?.descendants().skip(1).collect();
    let node = random.choice(&nodes)?;
    let (kind, parent) = (node.kind(), node.parent()?.kind());
    let is_alike = |other: &SyntaxNode| match parent {
        MODULE => other.parent().is_some_and(|it| it.kind() == MODULE),
        _ => other.kind() == kind || kind.is_expr() && other.kind().is_expr(),
    };
    let replacement = match (random.u8(..8), parent) {
        (0, _) => String::new(),
        (1..=3, _) => pick(&nodes, random, is_alike),
        (_, MODULE) => format!("{node}\n{}", fill(UNITS, &nodes, random)),
        (_, PROOF) => format!(
            "<*>{} {}\n{node}",
            random.choice(["", "1."])?,
            fill(STATEMENTS, &nodes, random)
        ),
        _ if kind.is_expr() => format!("({})", fill(EXPRESSIONS, &nodes, random)),
        _ => pick(&nodes, random, |other| matches!(other.kind(), NAME | SEGMENT)),
    };
    let range = node.text_range();
    Some([&text[..range.start().into()], &replacement, &text[range.end().into()..]].concat())
}

fn pick(nodes: &[SyntaxNode], random: &mut Rng, fits: impl Fn(&SyntaxNode) -> bool) -> String {
    let fitting: Vec<_> = nodes.iter().filter(|node| fits(node)).collect();
    random.choice(fitting).map_or("TRUE".to_owned(), ToString::to_string)
}

fn fill(forms: &[&str], nodes: &[SyntaxNode], random: &mut Rng) -> String {
    let form = forms[random.usize(..forms.len())];
    let piece = |symbol: char| match symbol {
        '$' => pick(nodes, random, |node| node.kind().is_expr()),
        '?' => pick(nodes, random, |node| node.kind() == NAME),
        _ => symbol.to_string(),
    };
    form.chars().map(piece).collect()
}
