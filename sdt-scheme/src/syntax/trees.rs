//! Small questions about token trees.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// Whether the tree is one of the characters of `marks`.
pub fn is_mark(tree: Option<&TokenTree>, marks: &str) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if marks.contains(punct.as_char()))
}

pub fn is_word(tree: Option<&TokenTree>, words: &[&str]) -> bool {
    matches!(tree, Some(TokenTree::Ident(ident)) if words.contains(&ident.to_string().as_str()))
}

pub fn is_group(tree: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(tree, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}

/// The same brackets around other tokens.
pub fn refilled(group: &Group, tokens: TokenStream) -> Group {
    let mut refilled = Group::new(group.delimiter(), tokens);
    refilled.set_span(group.span());
    refilled
}

/// The trees without the invisible brackets that `macro_rules!` puts around its fragments.
pub fn opened(tokens: impl IntoIterator<Item = TokenTree>) -> Vec<TokenTree> {
    let mut trees = Vec::new();
    for tree in tokens {
        match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => trees.extend(opened(group.stream())),
            other => trees.push(other),
        }
    }
    trees
}
