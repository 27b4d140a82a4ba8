//! The `translator!` macro. Use it through `sdt-grammar`, which documents it.

use proc_macro::TokenStream;

/// Turns an attribute grammar into a translator.
#[proc_macro]
pub fn translator(grammar: TokenStream) -> TokenStream {
    sdt_core::expand(grammar.into()).into()
}
