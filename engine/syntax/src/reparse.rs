//! Parses again only the step or unit that an edit touched.
//!
//! Where a statement ends depends on its neighbours only through their first tokens and columns,
//! provided that none of them is in error. So a piece is read on its own only if the edit spares
//! those and there is no error before or after. Anything else is parsed afresh.

use rowan::{GreenNode, GreenNodeData, NodeOrToken};

use crate::SyntaxKind::{self, *};
use crate::parser::Parser;
use crate::{Parse, Severity, SyntaxNode, TextRange, TextSize, ast, grammar, parse};

impl Parse {
    /// The same as `parse(new_text)`, sharing what it can with `self`, the parse of `old_text`.
    pub fn reparse(&self, old_text: &str, new_text: &str) -> Parse {
        if old_text == new_text {
            return self.clone();
        }
        let edit = Edit::between(old_text, new_text);
        let piece = self.module().filter(|_| !self.has_errors()).and_then(|it| edit.piece_in(it));
        piece.and_then(|piece| self.replace(&piece, &edit)).unwrap_or_else(|| parse(new_text))
    }

    fn replace(&self, piece: &Piece, edit: &Edit) -> Option<Parse> {
        let Piece { node, window, .. } = piece;
        let end = usize::from(edit.shift(window.end()));
        let mut p = Parser::new(&edit.new_text[..end], window.start().into());
        let first = node.first_token()?;
        if (p.nth(0), p.spelling()) != (first.kind(), first.text()) {
            return None;
        }
        p.nesting = node.ancestors().filter(|it| matches!(it.kind(), MODULE | PROOF)).count();
        match piece.level {
            Some(level) => {
                let was_qed = ast::child(node, QED).is_some();
                ((grammar::step(&mut p, level) == QED) == was_qed).then_some(())?;
            }
            None => grammar::unit(&mut p),
        }
        (p.nth(0) == EOF).then_some(())?;
        p.start();
        let (elements, found) = p.into_parts();
        let last = SyntaxKind::from(elements.last()?.kind());
        let ends_alike = if piece.takes_trivia() { last == WHITESPACE } else { !last.is_trivia() };
        if !ends_alike || found.iter().any(|problem| problem.severity == Severity::Error) {
            return None;
        }

        let parent = node.parent()?;
        let green = parent.green().splice_children(node.index()..piece.past_index, elements);
        let before = self.problems.iter().filter(|it| it.range.start() <= window.start());
        let after = self.problems.iter().filter(|it| it.range.start() >= window.end());
        let mut problems: Vec<_> = before.cloned().chain(found).collect();
        problems.extend(after.cloned().map(|mut problem| {
            problem.range = TextRange::at(edit.shift(problem.range.start()), problem.range.len());
            problem
        }));
        Some(Parse { green: parent.replace_with(green), problems })
    }
}

struct Edit<'text> {
    old_text: &'text str,
    new_text: &'text str,
    /// What was replaced, in the old text.
    range: TextRange,
}

/// A step or a unit, with the trivia up to its next sibling if it has one.
struct Piece {
    node: SyntaxNode,
    window: TextRange,
    /// The index, in the parent, of the first element past the window.
    past_index: usize,
    /// The level of a step.
    level: Option<u32>,
}

impl Piece {
    fn takes_trivia(&self) -> bool {
        self.window != self.node.text_range()
    }
}

impl<'text> Edit<'text> {
    fn between(old_text: &'text str, new_text: &'text str) -> Self {
        let (old, new) = (old_text.as_bytes(), new_text.as_bytes());
        let start = common_prefix(old_text, new_text);
        let (old_rest, new_rest) = (&old[start.into()..], &new[start.into()..]);
        let suffix = common_len(|size| old_rest.rchunks(size).zip(new_rest.rchunks(size)));
        let end = old_text.ceil_char_boundary(old.len() - suffix) as u32;
        Self { old_text, new_text, range: TextRange::new(start, end.into()) }
    }

    /// Where an offset at or past the end of the edit is in the new text.
    fn shift(&self, offset: TextSize) -> TextSize {
        offset + TextSize::of(self.new_text) - TextSize::of(self.old_text)
    }

    /// The smallest piece of the module that holds the edit.
    fn piece_in(&self, module: SyntaxNode) -> Option<Piece> {
        let (mut container, mut level, mut smallest) = (module, None, None);
        while let Some(node) = self.last_child_before(&container) {
            if node.kind() == MODULE {
                container = node;
                continue;
            }
            let proof = ast::child(&node, PROOF);
            smallest = self.piece(node, level).or(smallest);
            let Some(proof) = proof else { break };
            level = Some(ast::proof_level(&proof, level));
            container = proof;
        }
        smallest
    }

    fn last_child_before(&self, container: &SyntaxNode) -> Option<SyntaxNode> {
        let before = TextRange::at(self.range.start().checked_sub(1.into())?, 1.into());
        container.text_range().contains_range(before).then_some(())?;
        let element = container.child_or_token_at_range(before)?;
        std::iter::successors(Some(element), |it| it.prev_sibling_or_token())
            .find(|it| !it.kind().is_trivia())?
            .into_node()
    }

    fn piece(&self, node: SyntaxNode, level: Option<u32>) -> Option<Piece> {
        let next_token = std::iter::successors(node.last_token(), |token| token.next_token())
            .skip(1)
            .find(|token| !token.kind().is_trivia())?;
        let next_sibling =
            std::iter::successors(node.next_sibling_or_token(), |it| it.next_sibling_or_token())
                .find(|it| !it.kind().is_trivia());
        let (end, past_index) = match next_sibling {
            Some(next) => (next.text_range().start(), next.index()),
            None => (node.text_range().end(), node.index() + 1),
        };
        let window = TextRange::new(node.text_range().start(), end);
        let next_start = usize::from(next_token.text_range().start());
        let is_safe = window.contains_range(self.range)
            && !matches!(node.kind(), NAME | EXTENDS)
            // A definition of `[]` would go on with a `CASE` before it.
            && next_token.kind() != OPERATOR
            && self.old_text[self.range.end().into()..next_start].contains('\n')
            && self.old_text[node.text_range().end().into()..].starts_with(char::is_whitespace);
        is_safe.then_some(Piece { node, window, past_index, level })
    }
}

/// Where two texts first differ.
pub fn common_prefix(old: &str, new: &str) -> TextSize {
    let len = common_len(|size| old.as_bytes().chunks(size).zip(new.as_bytes().chunks(size)));
    TextSize::from(old.floor_char_boundary(len) as u32)
}

/// The length of the equal chunks that come first. Large ones compare far faster than bytes.
fn common_len<'a, Pairs: Iterator<Item = (&'a [u8], &'a [u8])>>(
    chunks: impl Fn(usize) -> Pairs,
) -> usize {
    [1024, 1].into_iter().fold(0, |known, size| {
        let equal = chunks(size).skip(known / size).take_while(|(old, new)| old == new);
        known + equal.map(|(chunk, _)| chunk.len()).sum::<usize>()
    })
}

/// A tree with no position. Comparing two takes time only for what reparsing did not share.
#[derive(Clone, Debug, Eq)]
pub struct Subtree(pub GreenNode);

impl PartialEq for Subtree {
    fn eq(&self, other: &Subtree) -> bool {
        is_same(&self.0, &other.0)
    }
}

fn is_same(left: &GreenNodeData, right: &GreenNodeData) -> bool {
    let summary = |node: &GreenNodeData| (node.kind(), node.text_len(), node.children().len());
    std::ptr::eq(left, right)
        || summary(left) == summary(right)
            && left.children().zip(right.children()).all(|pair| match pair {
                (NodeOrToken::Node(left), NodeOrToken::Node(right)) => is_same(left, right),
                (left, right) => left == right,
            })
}
