//! The lifetimes that a type leaves out.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};

use crate::syntax::{is_group, is_mark, refilled};

/// Whether a type leaves out a lifetime with `&` or `'_`, other than in the signature of a function.
pub fn has_unnamed(ty: &TokenStream) -> bool {
    let mut found = false;
    named(ty, &mut || {
        found = true;
        "any".to_owned()
    });
    found
}

/// A type with a name for each lifetime that `&` or `'_` leaves out, except in the signature of a function.
pub fn named(ty: &TokenStream, name: &mut dyn FnMut() -> String) -> TokenStream {
    let trees: Vec<_> = ty.clone().into_iter().collect();
    let (mut result, mut depth) = (TokenStream::new(), 0_usize);
    // The depth of angle brackets at which a signature began that has not ended yet.
    let mut signature = None;
    for (index, tree) in trees.iter().enumerate() {
        let (before, after) = (index.checked_sub(1).map(|index| &trees[index]), trees.get(index + 1));
        let closes = is_mark(Some(tree), ">") && !is_mark(before, "-");
        if signature == Some(depth) && (closes || is_mark(Some(tree), ",+;")) {
            signature = None;
        }
        if is_mark(Some(tree), "<") {
            depth += 1;
        } else if closes {
            depth = depth.saturating_sub(1);
        }
        let has_lifetime =
            is_mark(after, "'") || matches!(after, Some(TokenTree::Group(it)) if it.to_string().starts_with('\''));
        match tree {
            _ if signature.is_some() => result.extend([tree.clone()]),
            TokenTree::Ident(word) if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|known| word == known) => {
                if is_group(after, Delimiter::Parenthesis) {
                    signature = Some(depth);
                }
                result.extend([tree.clone()]);
            }
            TokenTree::Ident(word) if word == "_" && is_mark(before, "'") => {
                Ident::new(&name(), word.span()).to_tokens(&mut result);
            }
            TokenTree::Punct(mark) if mark.as_char() == '&' && !has_lifetime => {
                let lifetime = syn::Lifetime::new(&format!("'{}", name()), mark.span());
                result.extend(quote_spanned!(mark.span()=> &#lifetime));
            }
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                refilled(group, named(&group.stream(), name)).to_tokens(&mut result);
            }
            _ => result.extend([tree.clone()]),
        }
    }
    result
}
