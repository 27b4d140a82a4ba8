//! The two halves of the `translator!` macro. Use it through `sdt-grammar`, which documents it.

use proc_macro::TokenStream;

/// Takes the path of `sdt-grammar` and a grammar. Gives the struct, and a call of [`translator!`] for its functions.
#[proc_macro]
pub fn declare(input: TokenStream) -> TokenStream {
    let mut input = input.into_iter();
    let library: TokenStream = input.next().into_iter().collect();
    sdt_core::declare(&library.into(), input.collect::<TokenStream>().into()).into()
}

/// Turns an attribute grammar into the functions of a translator.
#[proc_macro]
pub fn translator(grammar: TokenStream) -> TokenStream {
    sdt_core::define(grammar.into()).into()
}
