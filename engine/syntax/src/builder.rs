//! Builds a green tree from the leaves up, sharing equal tokens and names.
//!
//! Rowan's own builder does not know how tall a subtree is, which the limit on chains needs.

use rowan::{GreenNode, GreenToken, NodeOrToken};
use rustc_hash::FxHashMap;

use crate::SyntaxKind;

pub(crate) type GreenElement = NodeOrToken<GreenNode, GreenToken>;

/// Where a node starts. It may be used again, to wrap the node in another.
#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

#[derive(Default)]
pub(crate) struct Builder<'text> {
    /// The elements that have no parent yet, each with its height.
    pending: Vec<(GreenElement, usize)>,
    tokens: FxHashMap<(SyntaxKind, &'text str), GreenToken>,
    /// Nodes over one shared child, by the address of that child, which they keep alive.
    wrappers: FxHashMap<(SyntaxKind, usize), GreenNode>,
}

/// `REF`, `SEGMENT`, token: the tallest subtree that is repeated often enough to share.
const SHARED_HEIGHT: usize = 2;

impl<'text> Builder<'text> {
    pub(crate) fn mark(&self) -> Mark {
        Mark(self.pending.len())
    }

    pub(crate) fn token(&mut self, kind: SyntaxKind, text: &'text str) {
        let token =
            self.tokens.entry((kind, text)).or_insert_with(|| GreenToken::new(kind.into(), text));
        self.pending.push((token.clone().into(), 0));
    }

    /// Makes a node of everything since the mark.
    pub(crate) fn node(&mut self, Mark(start): Mark, kind: SyntaxKind) {
        let height = 1 + self.pending[start..].iter().map(|child| child.1).max().unwrap_or(0);
        let only_child = match &self.pending[start..] {
            [(child, _)] if height <= SHARED_HEIGHT => Some(address(child)),
            _ => None,
        };
        let children = self.pending.drain(start..).map(|(child, _)| child);
        let build = || GreenNode::new(kind.into(), children);
        let node = match only_child {
            Some(child) => self.wrappers.entry((kind, child)).or_insert_with(build).clone(),
            None => build(),
        };
        self.pending.push((node.into(), height));
    }

    pub(crate) fn last_height(&self) -> usize {
        self.pending.last().map_or(0, |last| last.1)
    }

    pub(crate) fn finish(self) -> Vec<GreenElement> {
        self.pending.into_iter().map(|(element, _)| element).collect()
    }
}

fn address(element: &GreenElement) -> usize {
    match element {
        NodeOrToken::Node(node) => std::ptr::from_ref(&**node).addr(),
        NodeOrToken::Token(token) => std::ptr::from_ref(&**token).addr(),
    }
}
