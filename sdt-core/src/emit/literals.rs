//! Numbers, patterns and names as tokens.

use proc_macro2::{Ident, Literal, Span, TokenStream};

use crate::scheme::TokenSet;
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

/// A generated label.
pub fn label(name: &str, index: impl Id) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'{name}{}", index.index()), Span::mixed_site())
}

/// The macro's hygiene at the user's token: errors point there, and lints know that the code is generated.
pub fn at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// A pattern for ascending numbers.
pub fn pattern(numbers: impl IntoIterator<Item = usize>) -> TokenStream {
    let numbers: Vec<_> = numbers.into_iter().collect();
    let ranges = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| {
        let (first, last) = (number(run[0]), number(run[run.len() - 1]));
        if run.len() == 1 { code!(#first) } else { code!(#first..=#last) }
    });
    code!(#(#ranges)|*)
}

pub fn token_pattern(tokens: &TokenSet) -> TokenStream {
    pattern(tokens.iter().map(Id::index))
}

/// Nothing, one, or a tuple.
pub fn tuple(parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    match &parts.into_iter().collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        parts => code!((#(#parts),*)),
    }
}
