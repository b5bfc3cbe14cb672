mod grammar;
mod input;
mod properties;
mod recovery;

use tlapm_syntax::{ColumnUnit, LineIndex, NodeOrToken, Parse, SyntaxKind, SyntaxNode, parse};

fn module(body: &str) -> String {
    format!("---- MODULE M ----\n{body}\n====\n")
}

fn parse_body(body: &str) -> Parse {
    let text = module(body);
    let parse = parse(&text);
    assert_eq!(parse.syntax().to_string(), text);
    parse
}

/// The tokens of a node, with each compound node below it in `KIND(...)`.
fn shape(node: &SyntaxNode) -> String {
    let parts: Vec<String> = node
        .children_with_tokens()
        .filter(|child| !child.kind().is_trivia())
        .map(|child| match child {
            NodeOrToken::Node(node) => shape(&node),
            NodeOrToken::Token(token) => token.text().to_owned(),
        })
        .collect();
    match node.kind() {
        kind if kind != SyntaxKind::ERROR && parts.len() == 1 => parts.concat(),
        kind => format!("{kind:?}({})", parts.join(" ")),
    }
}

/// Each problem as `line:column code`, counting the lines of the body from 1.
fn problems(body: &str) -> Vec<String> {
    let lines = LineIndex::new(&module(body));
    let parse = parse_body(body);
    let describe = |problem: &tlapm_syntax::Problem| {
        let at = lines.line_col(problem.range.start(), ColumnUnit::Chars);
        format!("{}:{} {}", at.line, at.column + 1, problem.code)
    };
    parse.problems().iter().map(describe).collect()
}
