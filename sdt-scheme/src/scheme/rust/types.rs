//! What the spelling of a declared type tells. An alias hides all of it.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Whether a type can be written outside a signature, which `impl Trait` cannot.
pub fn is_nameable(ty: &TokenStream) -> bool {
    ty.clone().into_iter().all(|tree| match tree {
        TokenTree::Group(group) => is_nameable(&group.stream()),
        TokenTree::Ident(word) => word != "impl",
        TokenTree::Punct(_) | TokenTree::Literal(_) => true,
    })
}

/// Whether a type is written `&mut ...`.
pub fn is_mutable_reference(ty: &TokenStream) -> bool {
    // `&`, then perhaps a lifetime, which is a quote and a word or a fragment of `macro_rules!`.
    let start = opening_tokens(ty.clone(), 4);
    let is = |index: usize, text: &str| start.get(index).is_some_and(|own| own == text);
    is(0, "&") && (is(1, "mut") || is(1, "'") && is(3, "mut"))
}

/// Whether a type is written `&...`, without `mut`.
pub fn is_shared_reference(ty: &TokenStream) -> bool {
    opening_tokens(ty.clone(), 1).first().is_some_and(|first| first == "&") && !is_mutable_reference(ty)
}

/// The first tokens of a type as text, without the invisible brackets of `macro_rules!`.
pub fn opening_tokens(ty: TokenStream, count: usize) -> Vec<String> {
    let mut start = Vec::new();
    for tree in ty.into_iter().take(count) {
        match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                start.extend(opening_tokens(group.stream(), count))
            }
            _ => start.push(tree.to_string()),
        }
    }
    start
}
