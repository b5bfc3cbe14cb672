//! The outline of a module: its declarations, definitions, theorems and steps.

use gen_lsp_types::{DocumentSymbol, SymbolKind};
use tlapm_syntax::SyntaxKind::*;
use tlapm_syntax::{SyntaxNode, TextRange, ast};

use super::text::Text;

/// Editors read JSON recursively, and some give up at a depth of about a hundred.
const MAX_DEPTH: usize = 24;

const DETAIL_CHARS: usize = 60;

pub(super) fn outline(text: &Text) -> Vec<DocumentSymbol> {
    symbols_in(text, &text.root(), 0)
}

fn symbols_in(text: &Text, parent: &SyntaxNode, depth: usize) -> Vec<DocumentSymbol> {
    let mut symbols = Vec::new();
    for node in parent.children().filter(|_| depth < MAX_DEPTH) {
        let kind = match (node.kind(), parent.kind()) {
            (CONSTANTS | VARIABLES | PROOF, _) => {
                symbols.extend(symbols_in(text, &node, depth));
                continue;
            }
            (MODULE, _) => SymbolKind::Module,
            (OP_DECL, CONSTANTS) => SymbolKind::Constant,
            (OP_DECL, VARIABLES) => SymbolKind::Variable,
            (OPERATOR_DEF | FUNCTION_DEF, MODULE) => SymbolKind::Function,
            (INSTANCE_DEF, MODULE) => SymbolKind::Namespace,
            (ASSUMPTION, _) => SymbolKind::Property,
            (THEOREM, _) => SymbolKind::Class,
            (STEP, _) => SymbolKind::Field,
            _ => continue,
        };
        let Some(name) = name_range(&node) else { continue };
        #[allow(deprecated, reason = "the protocol's type has no constructor that omits a field")]
        symbols.push(DocumentSymbol {
            name: text.slice(name).to_owned(),
            detail: statement(&node).map(|it| first_words(text.slice(it.text_range()))),
            kind,
            tags: None,
            deprecated: None,
            range: text.range(node.text_range()),
            selection_range: text.range(name),
            children: Some(symbols_in(text, &node, depth + 1)),
        });
    }
    symbols
}

/// The name of a unit or step, or the keyword of one that has none.
pub(super) fn name_range(node: &SyntaxNode) -> Option<TextRange> {
    let name = ast::child(node, NAME).map(|name| name.text_range());
    name.or_else(|| Some(node.first_token()?.text_range()))
}

/// What a step, theorem or assumption states.
fn statement(node: &SyntaxNode) -> Option<SyntaxNode> {
    let states = matches!(node.kind(), STEP | THEOREM | ASSUMPTION);
    node.children().find(|child| states && child.kind() != NAME)
}

/// The range of a node without its proof.
pub(super) fn head(node: &SyntaxNode) -> TextRange {
    let whole = node.text_range();
    TextRange::new(whole.start(), statement(node).map_or(whole.end(), |it| it.text_range().end()))
}

fn first_words(text: &str) -> String {
    let mut chars =
        text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars())).skip(1);
    let mut shown: String = chars.by_ref().take(DETAIL_CHARS).collect();
    shown.extend(chars.next().map(|_| '…'));
    shown
}
