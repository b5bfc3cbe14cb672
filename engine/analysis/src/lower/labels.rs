//! Labels, and the rules that keep a label's meaning clear.

use tlapm_logic::{Name, Sugar, Term};
use tlapm_syntax::SyntaxKind::{ASSUME_PROVE, NAME};
use tlapm_syntax::{SyntaxNode, ast};

use super::Lowerer;

/// The state since the nearest label, definition or step around the expression at hand.
#[derive(Default)]
pub(super) struct Labels {
    /// The names bound since then. A label has exactly these as parameters.
    pub(super) quantified: Vec<Name>,
    /// The place, if it is one where no label may stand.
    pub(super) barred: Option<&'static str>,
    pub(super) in_sequent: bool,
    seen: Vec<Name>,
}

impl<'db> Lowerer<'db> {
    /// Lowers something that has labels of its own.
    pub(crate) fn label_scope<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.labels);
        let result = lower(self);
        self.labels = outer;
        result
    }

    pub(super) fn without_labels<T>(
        &mut self,
        place: &'static str,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.labels.barred.replace(place);
        let result = lower(self);
        self.labels.barred = outer;
        result
    }

    pub(super) fn labeled(&mut self, node: &SyntaxNode) -> Term {
        let names: Vec<SyntaxNode> = ast::children(node, NAME).collect();
        let body = node.children().find(|it| it.kind().is_expr() || it.kind() == ASSUME_PROVE);
        let (Some((label, parameters)), Some(body)) = (names.split_first(), body) else {
            return self.fault();
        };
        let name: Name = ast::name(label).into();
        if let Some(place) = self.labels.barred {
            self.error("misplaced-label", label, format!("a label cannot stand in {place}"));
        } else if self.labels.seen.contains(&name) {
            self.error("repeated-label", label, format!("there is another label `{name}` here"));
        }
        self.labels.seen.push(name.clone());

        let mut given: Vec<&str> = parameters.iter().map(ast::name).collect();
        let mut needed: Vec<&str> = self.labels.quantified.iter().map(|name| &**name).collect();
        let message = match needed.is_empty() {
            true => {
                format!("the label `{name}` takes no parameters, as no name is bound around it")
            }
            false => format!(
                "a label lists the names bound around it: write `{name}({})`",
                needed.join(", ")
            ),
        };
        given.sort_unstable();
        needed.sort_unstable();
        if given != needed {
            return self.error("label-parameters", label, message);
        }
        let mut args = vec![Term::string(name)];
        args.extend(parameters.iter().map(|name| self.named(ast::name(name), name, 0)));
        let in_sequent = self.labels.in_sequent;
        args.push(self.label_scope(|this| {
            this.labels.in_sequent = in_sequent;
            this.claim(&body)
        }));
        Sugar::Label.of(args)
    }
}
