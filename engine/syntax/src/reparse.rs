//! Parses again only the steps or units that an edit touched.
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
        let module = self.module().filter(|_| !self.has_errors());
        let pieces = module.map(|module| edit.pieces_in(module)).unwrap_or_default();
        let mut fitting = pieces.iter().filter_map(|piece| Some((piece, piece.parser(&edit)?)));
        let reparsed = fitting.next().and_then(|(piece, p)| self.replace(piece, p, &edit));
        reparsed.unwrap_or_else(|| parse(new_text))
    }

    fn replace(&self, piece: &Piece, mut p: Parser, edit: &Edit) -> Option<Parse> {
        let Piece { first, last, window, .. } = piece;
        p.nesting = first.ancestors().filter(|it| matches!(it.kind(), MODULE | PROOF)).count();
        match piece.level {
            Some(level) => {
                let was_qed = ast::child(last, QED).is_some();
                (grammar::steps_to_qed(&mut p, level).is_ok() == was_qed).then_some(())?;
            }
            None => grammar::units(&mut p),
        }
        (p.peek(0).range.start() == edit.shift(window.end())).then_some(())?;
        p.start();
        let (elements, found) = p.into_parts();
        let end = SyntaxKind::from(elements.last()?.kind());
        let ends_alike = if piece.takes_trivia() { end == WHITESPACE } else { !end.is_trivia() };
        if !ends_alike || found.iter().any(|problem| problem.severity == Severity::Error) {
            return None;
        }

        let parent = first.parent()?;
        let green = parent.green().splice_children(first.index()..piece.past_index, elements);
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

/// Some steps or units in a row, with the trivia up to their next sibling if they have one.
struct Piece {
    first: SyntaxNode,
    last: SyntaxNode,
    window: TextRange,
    /// The index, in the parent, of the first element past the window.
    past_index: usize,
    /// The level of the steps.
    level: Option<u32>,
}

impl Piece {
    fn takes_trivia(&self) -> bool {
        self.window.end() != self.last.text_range().end()
    }

    /// A parser for the piece's new text, if that starts as before. Of a step's name, what
    /// precedes it sees only the level.
    fn parser<'text>(&self, edit: &Edit<'text>) -> Option<Parser<'text>> {
        let end = usize::from(edit.shift(self.window.end()));
        let p = Parser::new(&edit.new_text[..end], self.window.start().into());
        let old = self.first.first_token()?;
        let [was, is] = [old.text(), p.spelling()].map(|text| match old.kind() {
            STEP_NAME => text.split_once('>').map_or(text, |(level, _)| level),
            _ => text,
        });
        (p.nth(0) == old.kind() && was == is).then_some(p)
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

    /// The pieces of the module that hold the edit, the smallest first.
    fn pieces_in(&self, module: SyntaxNode) -> Vec<Piece> {
        let (mut container, mut level, mut pieces) = (module, None, Vec::new());
        while let Some(node) = self.last_child_before(&container) {
            let starts = [node.prev_sibling(), Some(node.clone())].into_iter().flatten();
            pieces.extend(starts.filter_map(|first| self.piece(first, level)));
            if node.kind() == MODULE {
                container = node;
                continue;
            }
            let Some(proof) = ast::child(&node, PROOF) else { break };
            level = Some(ast::proof_level(&proof, level));
            container = proof;
        }
        pieces.reverse();
        pieces
    }

    fn last_child_before(&self, container: &SyntaxNode) -> Option<SyntaxNode> {
        let before = TextRange::at(self.range.start().checked_sub(1.into())?, 1.into());
        container.text_range().contains_range(before).then_some(())?;
        let element = container.child_or_token_at_range(before)?;
        std::iter::successors(Some(element), |it| it.prev_sibling_or_token())
            .find_map(|it| it.into_node())
    }

    /// The shortest piece that starts with this node and holds the edit.
    fn piece(&self, first: SyntaxNode, level: Option<u32>) -> Option<Piece> {
        if matches!(first.kind(), NAME | EXTENDS | MODULE) {
            return None;
        }
        let mut row = std::iter::successors(Some(first.clone()), |it| it.next_sibling());
        row.find_map(|last| {
            let (end, past_index) = self.end_after(&last)?;
            let window = TextRange::new(first.text_range().start(), end);
            Some(Piece { first: first.clone(), last, window, past_index, level })
        })
    }

    /// The offset and the index at which a piece that ends with this node ends, if the edit
    /// spares all that follows.
    fn end_after(&self, last: &SyntaxNode) -> Option<(TextSize, usize)> {
        let next_sibling =
            std::iter::successors(last.next_sibling_or_token(), |it| it.next_sibling_or_token())
                .find(|it| !it.kind().is_trivia());
        let (end, past_index) = match next_sibling {
            Some(next) => (next.text_range().start(), next.index()),
            None => (last.text_range().end(), last.index() + 1),
        };
        (self.range.end() <= end).then_some(())?;
        let next_token = std::iter::successors(last.last_token(), |token| token.next_token())
            .skip(1)
            .find(|token| !token.kind().is_trivia())?;
        let next_start = usize::from(next_token.text_range().start());
        // A definition of `[]` would go on with a `CASE` before it.
        let is_safe = next_token.kind() != OPERATOR
            && self.old_text[self.range.end().into()..next_start].contains('\n')
            && self.old_text[last.text_range().end().into()..].starts_with(char::is_whitespace);
        is_safe.then_some((end, past_index))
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
