//! The grammar of TLA+, by recursive descent. [`crate::SyntaxKind`] shows what each rule builds.

mod brackets;
mod expressions;
mod lookahead;
mod operands;
mod proofs;
mod recovery;
mod references;
mod units;

pub(crate) use proofs::steps_to_qed;
pub(crate) use units::{module, units};

use crate::SyntaxKind::*;
use crate::parser::Parser;

fn name(p: &mut Parser) {
    if p.at(IDENT) {
        p.node(NAME, Parser::bump);
    } else {
        p.expected("a name");
    }
}
