//! Going on after an error. What a faulty step would have introduced is marked as broken, so
//! that its uses are neither checked nor reported.

use tlapm_syntax::{SyntaxNode, ast};

use super::rules::introduced_names;
use super::walk::Walker;
use super::{Fault, StepKind};
use crate::lower::Local;
use crate::meaning::Entity;

impl Walker<'_> {
    /// Goes on after a step whose statement has an error, without reporting its consequences.
    pub(super) fn recover(&mut self, kind: StepKind, node: &SyntaxNode) {
        use StepKind::*;
        self.fail(Fault::Damaged);
        self.break_name();
        if matches!(kind, Suffices | Pick | Take | Define) {
            self.break_names(node);
        }
        if node.children().any(|child| child.kind().is_proof()) {
            self.scoped(|this| {
                this.break_names(node);
                this.goal = None;
                this.justify(node);
            });
        }
        if matches!(kind, Suffices | Take | Have | Witness) {
            self.goal = None;
        }
    }

    pub(super) fn break_name(&mut self) {
        if let Some(name) = self.at.name.clone() {
            self.lowerer.set_local(name, self.at.name_range, Local::Entity(Entity::Broken));
        }
    }

    pub(super) fn break_names(&mut self, owner: &SyntaxNode) {
        for name in introduced_names(owner) {
            if !self.lowerer.is_local(ast::name(&name)) {
                let broken = Local::Entity(Entity::Broken);
                self.lowerer.set_local(ast::name(&name).into(), name.text_range(), broken);
            }
        }
    }
}
