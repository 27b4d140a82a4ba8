//! Turns an [`Ast`] into a [`Scheme`] and checks it.
//!
//! Afterwards every name is resolved, `where` blocks and short forms have become statements in place, and each
//! attribute is defined once before it is read. No later pass reorders a statement.

mod body;
pub mod code;
mod defaults;
mod flow;
mod flow_problems;
mod model;
mod names;
mod placement;
mod precedence;
mod rules;
pub mod rust;
pub mod sets;
mod shape;
mod symbols;
mod usage;

pub use body::*;
pub use model::*;
pub use precedence::apply as apply_precedence;

use crate::diagnostics::Diagnostics;
use crate::syntax::Ast;

/// Gives a grammar its meaning. Faulty parts get stand-ins, so that the rest can still be checked.
pub fn build(ast: &Ast, diagnostics: &mut Diagnostics) -> Scheme {
    let (mut scheme, mut symbols) = symbols::declare(ast, diagnostics);
    rules::define(ast, &mut scheme, &mut symbols, diagnostics);
    shape::check(&mut scheme, diagnostics);
    precedence::apply(&mut scheme, diagnostics);
    usage::check(ast, &mut scheme, diagnostics);
    scheme
}
