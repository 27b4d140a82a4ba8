//! The user's own Rust, with its attributes as variables.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};

use super::hygiene::{self, at};
use super::literals::ident;
use crate::diagnostics::Site;
use crate::scheme::code::{Code, Piece, Slot, Var};
use crate::scheme::{Guard, Scheme, rust};
use crate::support::Set;

/// Gives the name of an attribute's variable.
type Names<'a> = &'a mut dyn FnMut(Var) -> String;

/// Where in the user's code a variable stands, which decides what spans it can have.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Expression,
    /// Among the arguments of a macro, which may want a single word.
    MacroInput,
    /// In a pattern, or left of an assignment. Lints would judge the variable itself there.
    Binding,
}

impl Position {
    fn mention(self, name: &str, site: Site, scheme: &Scheme) -> TokenStream {
        match self {
            Self::Expression => hygiene::mention(name, site, scheme),
            Self::MacroInput => hygiene::mention_as_word(name, site, scheme).into_token_stream(),
            Self::Binding => Ident::new(name, hygiene::variable_at(site.last)).into_token_stream(),
        }
    }
}

/// The method that gives an attribute of `next`. With `__` before it, that is the name of its variable.
fn method_of_next(slot: Slot) -> &'static str {
    match slot {
        Slot::Text => "next_text",
        Slot::Span => "next_span",
        _ => "next_gap",
    }
}

fn name_of_next(slot: Slot) -> String {
    format!("__{}", method_of_next(slot))
}

/// A block that reads what it needs of the coming token, and tells whether a condition holds.
pub fn condition(guard: &Guard, scheme: &Scheme, names: Names<'_>) -> TokenStream {
    let condition = rust(&guard.code, scheme, names);
    let mut slots = Set::new();
    guard.code.visit(&mut |piece| {
        if let Piece::Next(slot, _) = piece {
            slots.insert(*slot);
        }
    });
    let methods = slots.iter().map(|&slot| ident(method_of_next(slot)));
    let names = slots.iter().map(|&slot| Ident::new(&name_of_next(slot), hygiene::variable_at(guard.span)));
    quote_spanned!(at(guard.span)=> { #(let #names = __p.tokens.#methods();)* #condition })
}

pub fn rust(code: &Code, scheme: &Scheme, names: Names<'_>) -> TokenStream {
    pieces(code, Position::Expression, scheme, names)
}

fn pieces(Code(all): &Code, around: Position, scheme: &Scheme, names: Names<'_>) -> TokenStream {
    let mut trees = Vec::<TokenTree>::new();
    for (index, (piece, is_in_pattern)) in all.iter().zip(rust::in_patterns(all)).enumerate() {
        let is_assigned = matches!(piece, Piece::Attribute(_)) && rust::assigns(&all[index + 1..]);
        let position = if is_in_pattern || is_assigned { Position::Binding } else { around };
        match piece {
            Piece::Leaf(tree) => trees.push(tree.clone()),
            Piece::Attribute(read) => {
                let name = names(read.var);
                let shown = hygiene::shown_mention(&name, read.var, read.site, scheme);
                trees.extend(shown.unwrap_or_else(|| position.mention(&name, read.site, scheme)));
            }
            Piece::Next(slot, site) => trees.extend(position.mention(&name_of_next(*slot), *site, scheme)),
            Piece::Group(delimiter, span, inner) => {
                let is_macro_input = position == Position::Expression && rust::precedes_macro_input(&all[..index]);
                let position = if is_macro_input { Position::MacroInput } else { position };
                let mut group = Group::new(*delimiter, pieces(inner, position, scheme, names));
                // The span covers all inside, so an editor would take each word there for the operator `[]` too.
                group.set_span(if *delimiter == Delimiter::Bracket { hygiene::borrowed(*span) } else { *span });
                trees.push(group.into());
            }
        }
    }
    trees.into_iter().collect()
}
