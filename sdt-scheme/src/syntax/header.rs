//! Reads the `grammar` line.

use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::quote;

use super::ast::Header;
use super::cursor::{Cursor, Parsed};
use super::{options, types};
use crate::diagnostics::{Diagnostic, SyntaxProblem};

pub fn header(cursor: &mut Cursor) -> Parsed<Header> {
    let attributes = cursor.outer_attributes()?;
    if cursor.is_option() {
        return Err(cursor.expected("`grammar Name;` before the options"));
    }
    // Other crates have attributes called `trace`, which the struct may take.
    if let Some(meta) = attributes.iter().find(|meta| options::is_option(meta) && meta.name.text != "trace") {
        return Err(options::without_bang(meta));
    }
    let mut visibility = TokenStream::new();
    if cursor.is_word(0, "pub") {
        visibility.extend(cursor.next());
        visibility.extend(cursor.eat_group(Delimiter::Parenthesis).map(proc_macro2::TokenTree::from));
    }
    if !cursor.eat_word("grammar") {
        return Err(cursor.expected("`grammar Name;`"));
    }
    let name = rust_name(cursor, "the grammar's name")?;
    let mut generics = if cursor.is_punct(0, "<") { types::generics(cursor)? } else { syn::Generics::default() };
    let context = match cursor.eat_group(Delimiter::Parenthesis) {
        Some(group) => Cursor::inside(&group).parameters(context_parameter)?,
        None => Vec::new(),
    };
    generics.where_clause = types::where_clause(cursor)?;
    cursor.punct(";", "`;` after the header")?;
    Ok(Header { attributes, visibility, name, generics, context })
}

fn rust_name(cursor: &mut Cursor, what: &'static str) -> Parsed<Ident> {
    let ident = cursor.ident(what)?;
    types::parse_masked(&quote!(#ident), ident.span().into(), "a Rust name")
}

fn context_parameter(cursor: &mut Cursor) -> Parsed<(Ident, TokenStream)> {
    if cursor.is_word(0, "mut") {
        return Err(Diagnostic::error(cursor.span(), SyntaxProblem::MutableContext));
    }
    let name = rust_name(cursor, "the name of a context parameter")?;
    cursor.punct(":", "`:` and a type")?;
    Ok((name, types::rust_type(cursor)?))
}
