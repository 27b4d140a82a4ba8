//! Numbers, patterns and names as tokens.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::ToTokens;

use crate::support::Id;

pub fn number(id: impl Id) -> Literal {
    let mut literal = Literal::usize_unsuffixed(id.index());
    literal.set_span(Span::mixed_site());
    literal
}

/// A generated name.
pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// Whether a word of the grammar cannot be a name in Rust.
pub fn is_keyword(word: &str) -> bool {
    syn::parse_str::<Ident>(word).is_err() || word == "gen"
}

/// A generated label.
pub fn label(name: &str, index: impl Id) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'{name}{}", index.index()), Span::mixed_site())
}

/// `b';'`
pub fn byte(value: usize) -> Literal {
    let mut literal = Literal::byte_character(value as u8);
    literal.set_span(Span::mixed_site());
    literal
}

/// A pattern for ascending numbers, each written by `write`.
pub fn ranges<T: ToTokens>(numbers: impl IntoIterator<Item = usize>, write: impl Fn(usize) -> T) -> TokenStream {
    let numbers: Vec<_> = numbers.into_iter().collect();
    let ranges = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| {
        let (first, last) = (write(run[0]), write(run[run.len() - 1]));
        match run.len() {
            1 => code!(#first),
            2 => code!(#first | #last),
            _ => code!(#first..=#last),
        }
    });
    code!(#(#ranges)|*)
}

pub fn numbers(numbers: impl IntoIterator<Item = usize>) -> TokenStream {
    ranges(numbers, number)
}

pub fn bytes(bytes: impl IntoIterator<Item = usize>) -> TokenStream {
    ranges(bytes, byte)
}

/// Nothing, one, or a tuple.
pub fn tuple(parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    match &parts.into_iter().collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        parts => code!((#(#parts),*)),
    }
}
