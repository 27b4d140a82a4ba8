//! The types of an instance's attributes.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote_spanned;

use crate::scheme::lifetimes;
use crate::support::Map;
use crate::syntax::ast::{Attribute, Name};
use crate::syntax::{is_mark, refilled};

/// What a symbol synthesizes: `()`, its one type, or a tuple, with elided lifetimes as `'input`.
pub fn whole(synthesized: &[Attribute], span: Span) -> TokenStream {
    let types = synthesized.iter().map(|attribute| lifetimes::named(&attribute.ty, &mut || "input".to_owned()));
    if synthesized.len() == 1 { types.collect() } else { quote_spanned!(span=> (#(#types),*)) }
}

/// A type with each parameter replaced by the type of its argument.
pub fn filled(ty: &TokenStream, arguments: &Map<String, TokenStream>) -> TokenStream {
    let (trees, mut result) = (Vec::from_iter(ty.clone()), TokenStream::new());
    for (at, tree) in trees.iter().enumerate() {
        let (before, after) = (&trees[..at], &trees[at + 1..]);
        match tree {
            TokenTree::Group(group) => {
                result.extend([TokenTree::from(refilled(group, filled(&group.stream(), arguments)))])
            }
            TokenTree::Ident(word) if is_type(before, after) => match arguments.get(&Name::from(word).text) {
                Some(argument) => result.extend(in_place(argument, word.span(), after)),
                None => result.extend([tree.clone()]),
            },
            _ => result.extend([tree.clone()]),
        }
    }
    result
}

fn is_path_separator(trees: &[TokenTree]) -> bool {
    is_mark(trees.first(), ":") && is_mark(trees.get(1), ":")
}

/// Whether a word stands for a type by itself. In `a::X`, `'X`, `X<T>`, `X!()` and `Trait<X = T>` it does not.
fn is_type(before: &[TokenTree], after: &[TokenTree]) -> bool {
    let ends_path = is_path_separator(&before[before.len().saturating_sub(2)..]);
    !ends_path && !is_mark(before.last(), "'") && !is_mark(after.first(), "<!=")
}

/// The type of an argument, with the brackets that keep it in one piece before what follows.
fn in_place(argument: &TokenStream, span: Span, after: &[TokenTree]) -> TokenStream {
    if is_path_separator(after) {
        quote_spanned!(span=> <#argument>)
    } else if is_mark(after.first(), "+") {
        let mut parentheses = Group::new(Delimiter::Parenthesis, argument.clone());
        parentheses.set_span(span);
        TokenTree::from(parentheses).into()
    } else {
        argument.clone()
    }
}
