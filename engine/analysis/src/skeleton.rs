//! The *skeleton* of a file: all that its modules say outside the proofs of their theorems.
//!
//! Nothing but its own obligations depends on a proof. So the skeleton is an input of its own, with
//! a higher durability, and after an edit of a proof salsa need not look at any other unit. This
//! module says what belongs to it. It reads green trees, whose shared parts it passes over.

use rowan::{GreenNode, GreenNodeData, GreenTokenData, NodeOrToken};
use tlapm_logic::Name;
use tlapm_syntax::SyntaxKind::{self, FILE, INSTANCE, MODULE, THEOREM};
use tlapm_syntax::{Subtree, SyntaxNode, ast};

use crate::outline::name_of;

type Element<'a> = NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>;

/// A theorem without its proof, a submodule without its contents, or the whole of another unit.
pub(crate) fn statement(unit: &GreenNodeData) -> Subtree {
    let kept = match unit.kind().into() {
        THEOREM => statement_len(unit),
        MODULE => 0,
        _ => return Subtree(unit.to_owned()),
    };
    let owned = |child: Element| match child {
        NodeOrToken::Node(node) => NodeOrToken::Node(node.to_owned()),
        NodeOrToken::Token(token) => NodeOrToken::Token(token.to_owned()),
    };
    Subtree(GreenNode::new(unit.kind(), unit.children().take(kept).map(owned)))
}

/// How many children of a theorem come before its proof and the trivia in front of that.
fn statement_len(theorem: &GreenNodeData) -> usize {
    let before = theorem.children().take_while(|child| !kind(child).is_proof());
    let last = before.enumerate().filter(|(_, child)| !kind(child).is_trivia()).last();
    last.map_or(0, |(index, _)| index + 1)
}

/// The modules that a node instantiates, at any depth, in the order of the text.
pub(crate) fn instances(node: &GreenNodeData) -> Vec<Name> {
    fn collect(node: &GreenNodeData, modules: &mut Vec<Name>) {
        if node.kind() == INSTANCE.into() {
            modules.extend(name_of(&SyntaxNode::new_root(node.to_owned())));
        }
        nodes(node).for_each(|child| collect(child, modules));
    }
    let mut modules = Vec::new();
    collect(node, &mut modules);
    modules
}

/// Whether two files, or two nodes of their modules, have the same skeleton.
pub(crate) fn is_same(old: &GreenNodeData, new: &GreenNodeData) -> bool {
    if std::ptr::eq(old, new) {
        return true;
    }
    if old.kind() != new.kind() {
        return false;
    }
    match old.kind().into() {
        FILE | MODULE => {
            let (mut old, mut new) = (parts(old), parts(new));
            let is_alike = |old: Element| match (old, new.next()) {
                (NodeOrToken::Node(old), Some(NodeOrToken::Node(new))) => is_same(old, new),
                (old, new) => Some(old) == new,
            };
            old.all(is_alike) && new.next().is_none()
        }
        THEOREM => statement(old) == statement(new) && has_same_instances(old, new),
        _ => statement(old) == statement(new),
    }
}

/// The children of a file or module, without layout and plain comments.
fn parts(node: &GreenNodeData) -> impl Iterator<Item = Element<'_>> {
    node.children().filter(|child| {
        child
            .as_token()
            .is_none_or(|it| !kind(child).is_trivia() || ast::pragma(it.text()).is_some())
    })
}

/// An `INSTANCE` step adds to the imports of the file.
fn has_same_instances(old: &GreenNodeData, new: &GreenNodeData) -> bool {
    let (old_children, new_children) = (Vec::from_iter(nodes(old)), Vec::from_iter(nodes(new)));
    let (mut old_rest, mut new_rest) = (&old_children[..], &new_children[..]);
    while let ([old, old_tail @ ..], [new, new_tail @ ..]) = (old_rest, new_rest)
        && std::ptr::eq(*old, *new)
    {
        (old_rest, new_rest) = (old_tail, new_tail);
    }
    while let ([old_head @ .., old], [new_head @ .., new]) = (old_rest, new_rest)
        && std::ptr::eq(*old, *new)
    {
        (old_rest, new_rest) = (old_head, new_head);
    }
    let is_container = |node: &GreenNodeData| node.kind() != INSTANCE.into();
    let all = |rest: &[&GreenNodeData]| Vec::from_iter(rest.iter().flat_map(|it| instances(it)));
    match (old_rest, new_rest) {
        ([old], [new]) if is_container(old) && is_container(new) => has_same_instances(old, new),
        _ => all(old_rest) == all(new_rest),
    }
}

fn nodes(node: &GreenNodeData) -> impl Iterator<Item = &GreenNodeData> {
    node.children().filter_map(|child| child.into_node())
}

fn kind(element: &Element) -> SyntaxKind {
    element.kind().into()
}
