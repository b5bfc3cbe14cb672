//! The requests that read a document and change nothing.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use gen_lsp_types::{
    CodeAction, CodeActionKind, Location, Position, Range, TextEdit, WorkspaceEdit,
};
use lsp_server::ErrorCode;
use serde_json::{Value, from_value, json};
use tlapm_analysis::File;
use tlapm_syntax::SyntaxKind::*;
use tlapm_syntax::{SyntaxNode, SyntaxToken, TextRange, ast};

use super::client::{Answer, Refusal};
use super::definition::{self, Definition};
use super::labels::{self, Edits};
use super::server::{Document, Server};
use super::text::{Text, uri_of};
use super::{commands, copies, outline};

/// A hover shows no more of a definition.
const MAX_HOVER_LINES: usize = 30;

/// A request, with the document that it is about.
struct Query<'a> {
    server: &'a Server,
    file: File,
    document: &'a Document,
    params: &'a Value,
}

impl Server {
    pub(super) fn query(&self, method: &str, params: Value) -> Answer {
        let handler: fn(&Query) -> Answer = match method {
            "textDocument/definition" => |query| query.definition(),
            "textDocument/hover" => |query| query.hover(),
            "textDocument/documentSymbol" => {
                |query| Ok(json!(outline::outline(&query.document.text)))
            }
            "textDocument/codeAction" => |query| query.code_actions(),
            "textDocument/prepareRename" => |query| query.prepare_rename(),
            "textDocument/rename" => |query| query.rename(),
            _ => {
                return Err(Refusal(
                    ErrorCode::MethodNotFound,
                    format!("`{method}` is not supported"),
                ));
            }
        };
        let Some((path, document)) = self.document(&params["textDocument"]) else {
            return Ok(Value::Null);
        };
        let query =
            Query { server: self, file: self.workspace.open(&path), document, params: &params };
        // The panic's own message is on standard error, and the editor stays served.
        catch_unwind(AssertUnwindSafe(|| handler(&query)))
            .unwrap_or_else(|_| Err(Refusal(ErrorCode::InternalError, "internal error".to_owned())))
    }
}

impl Query<'_> {
    fn position(&self) -> Result<Position, Refusal> {
        Ok(from_value(self.params["position"].clone())?)
    }

    fn target(&self) -> Result<Option<(SyntaxToken, Definition, Text)>, Refusal> {
        let workspace = &self.server.workspace;
        Ok(self.document.text.tokens_at(self.position()?).find_map(|token| {
            let found = definition::find(workspace, self.file, &token)?;
            let text = Text(found.file.source(workspace)?.clone());
            Some((token, found, text))
        }))
    }

    fn definition(&self) -> Answer {
        let location = self.target()?.and_then(|(_, Definition { file, node }, text)| {
            let workspace = &self.server.workspace;
            let open = self.server.documents.iter().find(|(path, _)| workspace.open(path) == file);
            let uri = match open {
                Some((_, document)) => document.uri.clone(),
                None => uri_of(&copies::on_disk(workspace, file)?)?,
            };
            Some(Location { uri, range: text.range(outline::name_range(&node)?) })
        });
        Ok(json!(location))
    }

    fn hover(&self) -> Answer {
        let text = &self.document.text;
        let position = self.position()?;
        let shown = match text.tokens_at(position).find(stands_for_its_step) {
            Some(token) => self.document.view().and_then(|view| {
                let (theorem, step) = view.step_at(position.line)?;
                Some((token, view.explain(theorem, step)))
            }),
            None => {
                self.target()?.map(|(token, found, text)| (token, quotation(&text, &found.node)))
            }
        };
        Ok(json!(shown.map(|(token, markdown)| json!({
            "contents": {"kind": "markdown", "value": markdown},
            "range": text.range(token.text_range()),
        }))))
    }

    fn code_actions(&self) -> Answer {
        let range: Range = from_value(self.params["range"].clone())?;
        let node = commands::innermost_on_line(&self.document.text, range.start.line);
        let title = match node.as_ref().map(SyntaxNode::kind) {
            _ if range.start.line != range.end.line => "Check the selected steps",
            Some(THEOREM) => "Check this theorem",
            Some(_) => "Check this step",
            None => "Check the whole module",
        };
        let mut actions =
            vec![json!(commands::check_command(self.document, range, title.to_owned()))];
        let proof = node
            .and_then(|it| if it.kind() == STEP { it.parent() } else { ast::child(&it, PROOF) });
        let edits = proof.and_then(|proof| labels::renumber(&self.document.text, &proof).ok());
        actions.extend(edits.filter(|edits| !edits.is_empty()).map(|edits| {
            json!(CodeAction {
                title: "Renumber the steps of this proof".to_owned(),
                kind: Some(CodeActionKind::RefactorRewrite),
                edit: Some(self.workspace_edit(edits)),
                ..CodeAction::default()
            })
        }));
        Ok(Value::Array(actions))
    }

    fn step_name(&self) -> Result<SyntaxToken, Refusal> {
        let mut tokens = self.document.text.tokens_at(self.position()?);
        let named = tokens.find(|it| it.kind() == STEP_NAME && !labels::label_range(it).is_empty());
        Ok(named.ok_or_else(|| "only the label of a step can be renamed".to_owned())?)
    }

    fn prepare_rename(&self) -> Answer {
        Ok(json!(self.document.text.range(self.step_name()?.text_range())))
    }

    fn rename(&self) -> Answer {
        let name = self.step_name()?;
        let step = labels::step_named(&name).ok_or_else(|| format!("there is no step {name}"))?;
        let new_name: String = from_value(self.params["newName"].clone())?;
        Ok(json!(self.workspace_edit(labels::rename(&self.document.text, &step, &new_name)?)))
    }

    fn workspace_edit(&self, edits: Edits) -> WorkspaceEdit {
        let edit =
            |(range, new_text)| TextEdit { range: self.document.text.range(range), new_text };
        let changes =
            HashMap::from([(self.document.uri.clone(), edits.into_iter().map(edit).collect())]);
        WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() }
    }
}

fn stands_for_its_step(token: &SyntaxToken) -> bool {
    matches!(token.kind(), THEOREM_KW | QED_KW | BY_KW | OBVIOUS_KW | OMITTED_KW)
        || token.kind() == STEP_NAME && token.parent().is_some_and(|parent| parent.kind() == STEP)
}

/// The declaration, definition or statement around a name, as a block of Markdown.
fn quotation(text: &Text, node: &SyntaxNode) -> String {
    let owner = node.ancestors().find(|it| !matches!(it.kind(), NAME | OP_DECL));
    let range = match owner {
        Some(module) if module.kind() == MODULE => {
            TextRange::new(module.text_range().start(), node.text_range().end())
        }
        owner => outline::head(owner.as_ref().unwrap_or(node)),
    };
    // The first line keeps its column, or bulleted lists would look misaligned.
    let indented = " ".repeat(text.position(range.start()).character as usize) + text.slice(range);
    let mut lines: Vec<&str> = indented.lines().take(MAX_HOVER_LINES + 1).collect();
    let margin = lines.iter().filter_map(|line| line.find(|it| it != ' ')).min().unwrap_or(0);
    lines.iter_mut().for_each(|line| *line = line.get(margin..).unwrap_or_default());
    if let Some(excess) = lines.get_mut(MAX_HOVER_LINES) {
        *excess = r"\* ...";
    }
    format!("```tlaplus\n{}\n```", lines.join("\n"))
}
