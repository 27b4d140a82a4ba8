//! The grammar as Rust items, for an editor: a `static` for each symbol, and a field for each attribute.
//!
//! Each name in the grammar gets one token here that means it, so rust-analyzer can follow, show and complete it.
//!
//! ```text
//! as written   Item(env: &Env) -> (size: u32) = word { Item.size = 1 };
//!
//! mentions     use symbols::word as _;  use symbols::Item as _;  __Item { .. }.size;
//! items        static word: Token;  static Item: Rule;  struct __Item { env: &Env, size: u32 }
//! ```
//!
//! To complete a word, rust-analyzer expands the grammar twice, once with a marker in that word, and needs both to be
//! the same text up to there. The marker may make or cure any error. So the mentions come first in the expansion, and
//! follow from the tokens alone. Among them, symbols come before attributes, whose owners depend on the symbols.

mod items;
mod mentions;
mod sketch;

use proc_macro2::{Ident, Span, TokenStream};

use super::literals::{ident, is_keyword};
use crate::Analysis;
use crate::diagnostics::Diagnostics;
use crate::generics::Names;
use crate::syntax::Ast;

/// A block that declares the names of a grammar, and mentions each where the grammar does.
pub fn outline(ast: &Ast, analysis: &Analysis) -> TokenStream {
    let names = Names::new(ast, &mut Diagnostics::default());
    let mentions::Mentions { symbols, attributes, labels } = mentions::find(&names);
    let items = items::all(ast, &analysis.scheme, &labels);
    let actions = (!analysis.is_sound).then(|| sketch::actions(analysis.grammar()));
    code! {
        #[allow(warnings)]
        const _: () = {
            #symbols
            fn __attributes() { #attributes }
            #items
            #actions
        };
    }
}

/// A word of the grammar as a name in Rust.
fn word(text: &str, span: Span) -> Ident {
    match text {
        // These cannot be raw.
        "self" | "Self" | "super" | "crate" | "_" => Ident::new(&format!("{text}_"), span),
        _ if is_keyword(text) => Ident::new_raw(text, span),
        _ => Ident::new(text, span),
    }
}

/// What has attributes.
#[derive(Clone)]
enum Owner {
    /// A rule or a token, by its declared name.
    Symbol(String),
    /// A parameter of the rule with the first index, by the second.
    Parameter(usize, usize),
    /// A labelled group, by the index of its label.
    Group(usize),
    /// A labelled literal, or `next`.
    Text,
}

impl Owner {
    /// The struct whose fields are its attributes.
    fn path(&self) -> TokenStream {
        let name = match self {
            Self::Symbol(name) => ident(&format!("__{name}_")),
            Self::Parameter(rule, index) => ident(&format!("__parameter{rule}_{index}")),
            Self::Group(label) => ident(&format!("__group{label}")),
            Self::Text => return code!(__rt::outline::Occurrence),
        };
        code!(#name)
    }
}

/// The module with the names that the body of a generic rule can use, by the index of that rule.
fn scope_of_rule(index: usize) -> Ident {
    ident(&format!("rule{index}"))
}

/// The module with one label, by its index.
fn scope_of_label(index: usize) -> Ident {
    ident(&format!("label{index}"))
}
