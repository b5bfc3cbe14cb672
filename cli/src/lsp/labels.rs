//! The labels of steps: what they refer to, and how they are renumbered and renamed.

use std::collections::HashMap;

use tlapm_syntax::SyntaxKind::*;
use tlapm_syntax::ast::{self, StepName};
use tlapm_syntax::{ColumnUnit, SyntaxNode, SyntaxToken, TextRange, TextSize, WalkEvent};

use super::text::Text;

pub(super) type Edits = Vec<(TextRange, String)>;

fn level_of(proof: &SyntaxNode) -> u32 {
    let proofs: Vec<_> = proof.ancestors().filter(|node| node.kind() == PROOF).collect();
    proofs.iter().rev().fold(None, |outer, proof| Some(ast::proof_level(proof, outer))).unwrap_or(0)
}

/// The proof that holds the step which a `STEP_NAME` token starts or refers to.
fn home(name: &SyntaxToken) -> Option<SyntaxNode> {
    let mut proofs = name.parent_ancestors().filter(|node| node.kind() == PROOF);
    match StepName::new(name.text()).level {
        Some(level) => proofs.find(|proof| level_of(proof) == level),
        None => proofs.next(),
    }
}

/// The `STEP` that a `STEP_NAME` token starts or refers to.
pub(super) fn step_named(name: &SyntaxToken) -> Option<SyntaxNode> {
    if let Some(step) = name.parent().filter(|parent| parent.kind() == STEP) {
        return Some(step);
    }
    let label = StepName::new(name.text()).label;
    ast::children(&home(name)?, STEP).find(|step| label_of(step) == label)
}

fn label_of(step: &SyntaxNode) -> &str {
    StepName::of(step).map_or("", |name| name.label)
}

/// The part of a `STEP_NAME` token after its level.
pub(super) fn label_range(name: &SyntaxToken) -> TextRange {
    let end = name.text_range().end();
    TextRange::new(end - TextSize::of(StepName::new(name.text()).label), end)
}

/// Gives the named steps of a proof the labels 1, 2, 3 and so on.
pub(super) fn renumber(text: &Text, proof: &SyntaxNode) -> Result<Edits, String> {
    let named = ast::children(proof, STEP).filter(|step| !label_of(step).is_empty());
    let mut labels = HashMap::new();
    for (step, number) in named.zip(1..) {
        if labels.insert(label_of(&step).to_owned(), number.to_string()).is_some() {
            return Err(format!("two steps have the label `{}`", label_of(&step)));
        }
    }
    relabel(text, proof, &labels)
}

/// Gives a step another label, which may be written with the step's level or without.
pub(super) fn rename(text: &Text, step: &SyntaxNode, new_name: &str) -> Result<Edits, String> {
    let proof = step.parent().ok_or("this step is in no proof")?;
    let label = new_name.strip_prefix(&format!("<{}>", level_of(&proof))).unwrap_or(new_name);
    if label.is_empty() || !label.chars().all(|it| it.is_ascii_alphanumeric() || it == '_') {
        return Err("a step's label is made of letters, digits and `_`".to_owned());
    }
    if ast::children(&proof, STEP).any(|other| other != *step && label_of(&other) == label) {
        return Err(format!("another step of this proof has the label `{label}`"));
    }
    relabel(text, &proof, &HashMap::from([(label_of(step).to_owned(), label.to_owned())]))
}

fn relabel(
    text: &Text,
    proof: &SyntaxNode,
    labels: &HashMap<String, String>,
) -> Result<Edits, String> {
    if ast::is_damaged(proof) {
        return Err("this proof has a syntax error".to_owned());
    }
    let mut edits = Edits::new();
    let tokens = proof.descendants_with_tokens().filter_map(|element| element.into_token());
    for name in tokens.filter(|token| token.kind() == STEP_NAME) {
        let old = StepName::new(name.text()).label;
        if home(&name).as_ref() != Some(proof) {
            continue;
        }
        match labels.get(old) {
            Some(new) if new != old => {
                edits.push((label_range(&name), new.clone()));
                edits.extend(realign(text, &name, new.len() as isize - old.len() as isize));
            }
            None if labels.values().any(|new| new == old) => {
                return Err(format!("`{name}` names no step now, and would come to name one"));
            }
            _ => {}
        }
    }
    edits.sort_by_key(|(range, _)| range.start());
    match keeps_structure(text, &edits) {
        true => Ok(edits),
        false => Err("the new labels would break the alignment of a bulleted list".to_owned()),
    }
}

/// A label that grows moves the statement on its line, so the statement's other lines must follow.
fn realign(text: &Text, name: &SyntaxToken, growth: isize) -> Edits {
    let line_of = |offset| text.0.lines().line_col(offset, ColumnUnit::Bytes).line;
    let statement = (name.parent().filter(|parent| parent.kind() == STEP && growth != 0))
        .and_then(|step| step.first_child())
        .filter(|it| line_of(it.text_range().start()) == line_of(name.text_range().start()));
    let spaces = statement.iter().flat_map(|it| it.descendants_with_tokens());
    (spaces.filter_map(|element| element.into_token()))
        .filter(|space| space.kind() == WHITESPACE && space.text().contains('\n'))
        .filter_map(|space| {
            let indent = space.text().len() - space.text().trim_end_matches(' ').len();
            let end = space.text_range().end();
            let range = TextRange::new(end - TextSize::from(indent as u32), end);
            Some((range, " ".repeat(indent.checked_add_signed(growth)?)))
        })
        .collect()
}

fn keeps_structure(text: &Text, edits: &Edits) -> bool {
    let mut edited = String::new();
    let mut copied = 0;
    for (range, replacement) in edits {
        edited.extend([&text.0.text()[copied..range.start().into()], replacement]);
        copied = range.end().into();
    }
    edited.push_str(&text.0.text()[copied..]);
    let structure = |root: SyntaxNode| {
        root.preorder().map(|event| match event {
            WalkEvent::Enter(node) => Some(node.kind()),
            WalkEvent::Leave(_) => None,
        })
    };
    structure(text.root()).eq(structure(text.0.parse().reparse(text.0.text(), &edited).syntax()))
}
