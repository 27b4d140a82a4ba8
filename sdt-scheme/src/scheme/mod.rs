//! Resolves the names of an [`Ast`], which gives a [`Scheme`].
//!
//! Afterwards every symbol is an id and every `X.a` a variable. Statements still stand where they were written. No
//! later pass changes a scheme: what they find out, they keep in tables of their own.

mod body;
pub mod code;
mod derivation;
mod free_words;
mod guards;
mod instances;
pub mod lifetimes;
mod model;
mod modes;
mod names;
mod needs;
mod rules;
pub mod rust;
mod symbols;
mod tables;
pub mod updates;
mod wholes;
pub mod words;

pub use body::*;
pub use derivation::derives;
pub use model::*;
pub use names::bare_words;
pub use symbols::snake_case;

use crate::diagnostics::Diagnostics;
use crate::syntax::Ast;

/// Gives a grammar without generic rules its meaning.
///
/// An unknown name becomes a stand-in token, so that the rest can still be checked.
pub fn resolve(ast: &Ast, diagnostics: &mut Diagnostics) -> Scheme {
    let (mut scheme, mut symbols) = symbols::declare(ast, diagnostics);
    if needs::may_arise(&scheme) {
        // Who needs what shows only in resolved actions, and those can only be resolved once that is known.
        let unheeded = &mut Diagnostics::default();
        let (mut draft, mut draft_symbols) = symbols::declare(ast, unheeded);
        let namings = rules::define(ast, &mut draft, &mut draft_symbols, unheeded);
        needs::declare(&draft, &namings, &mut scheme, diagnostics);
    }
    let namings = rules::define(ast, &mut scheme, &mut symbols, diagnostics);
    needs::check(&scheme, &namings, diagnostics);
    scheme
}
