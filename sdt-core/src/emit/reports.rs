//! Diagnostics as tokens that make rustc print them.

use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};

use super::hygiene::borrowed;
use crate::Diagnostic;
use crate::syntax::ast::Meta;

pub fn all(diagnostics: &[Diagnostic], header: &[Meta]) -> TokenStream {
    // A warning arrives as a deprecation, but it is about unused things, so allowing those silences it too.
    let is_unused = |tree: TokenTree| matches!(tree, TokenTree::Ident(lint) if lint == "unused" || lint == "dead_code");
    let lists_unused = |tree| matches!(tree, TokenTree::Group(lints) if lints.stream().into_iter().any(is_unused));
    let is_quiet =
        header.iter().any(|meta| meta.name.text == "allow" && meta.tokens.clone().into_iter().any(lists_unused));
    let report = |it: &Diagnostic| if it.is_error() { Some(error(it)) } else { (!is_quiet).then(|| warning(it)) };
    diagnostics.iter().filter_map(report).collect()
}

/// The error covers the range from the macro's name to its braces.
fn error(diagnostic: &Diagnostic) -> TokenStream {
    let site = diagnostic.site;
    let mut text = Literal::string(&diagnostic.to_string());
    text.set_span(site.last);
    let mut braces = Group::new(Delimiter::Brace, text.into_token_stream());
    braces.set_span(site.last);
    let core = Ident::new("core", borrowed(site.first));
    quote_spanned!(site.first=> ::#core::compile_error! #braces)
}

/// Stable Rust lets a macro warn only by using something deprecated.
fn warning(diagnostic: &Diagnostic) -> TokenStream {
    let (site, message) = (diagnostic.site, diagnostic.to_string());
    let used = Ident::new("GRAMMAR_WARNING", borrowed(site.first));
    code! {
        const _: () = {
            #[deprecated(note = #message)]
            const GRAMMAR_WARNING: () = ();
            #used
        };
    }
}
