//! Reads the macro's tokens into an [`Ast`].
//!
//! After an error it goes on at the next item. Afterwards brackets and groups nest within the limits, so later passes
//! may recurse over them, and the user's Rust means the same with or without the invisible brackets of `macro_rules!`.

pub mod ast;
mod cursor;
mod display;
mod expected;
mod fragments;
mod generics;
mod header;
mod items;
mod lifetimes;
mod options;
mod productions;
mod tokens;
mod trees;
mod types;

use proc_macro2::{Span, TokenStream, TokenTree};

pub use ast::Ast;
use ast::Header;
use cursor::Cursor;
pub use display::spelling_of_type;
pub(crate) use trees::{is_group, is_mark, refilled};
pub(crate) use types::count;

use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::limits;

/// Reads a grammar. There is none if not even its header can be read.
pub fn parse(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Option<Ast> {
    let (header, mut cursor) = diagnostics.accept(header_and_rest(tokens))?;
    let mut ast = items::items(header, &mut cursor, diagnostics);
    lifetimes::check(&mut ast, diagnostics);
    Some(ast)
}

/// Reads only the `grammar` line.
pub fn parse_header(tokens: TokenStream) -> Result<Header, Diagnostic> {
    header_and_rest(tokens).map(|(header, _)| header)
}

fn header_and_rest(tokens: TokenStream) -> Result<(Header, Cursor), Diagnostic> {
    if let Some(span) = too_deep(&tokens) {
        return Err(Diagnostic::too_many(span, "brackets inside one another", limits::BRACKET_DEPTH));
    }
    let mut cursor = Cursor::new(tokens, Span::call_site());
    Ok((header::header(&mut cursor)?, cursor))
}

fn too_deep(tokens: &TokenStream) -> Option<Span> {
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(trees) = open.last_mut() {
        match trees.next() {
            Some(TokenTree::Group(group)) if open.len() > limits::BRACKET_DEPTH => return Some(group.span_open()),
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => {
                open.pop();
            }
        }
    }
    None
}
