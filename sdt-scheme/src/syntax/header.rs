//! Reads the `grammar` line and the options.

use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::quote;

use super::ast::{Header, Options};
use super::cursor::{Cursor, Parsed};
use super::types;
use crate::diagnostics::{Diagnostic, SyntaxProblem, Word};
use crate::limits;

pub fn header(cursor: &mut Cursor) -> Parsed<Header> {
    if cursor.is_punct(0, "#") && cursor.is_punct(1, "!") {
        return Err(cursor.expected("`grammar Name;` before the options"));
    }
    let attributes = cursor.outer_attributes()?;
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

/// Reads what follows `#!`.
pub fn option(cursor: &mut Cursor, options: &mut Options, given: &mut Vec<String>) -> Parsed<()> {
    const KNOWN: &[&str] = &[
        "s_attributed",
        "two_pass",
        "multi_pass",
        "search",
        "repair",
        "trace",
        "ignore_case",
        "max_depth",
        "lookahead",
        "start_mode",
    ];
    let meta = cursor.meta()?;
    let mut rest = Cursor::after_name(&meta);
    match meta.name.text.as_str() {
        "s_attributed" => options.s_attributed = true,
        "two_pass" => options.two_pass = true,
        "multi_pass" => (options.two_pass, options.multi_pass) = (true, true),
        "repair" => (options.two_pass, options.repair) = (true, true),
        "search" => options.search = true,
        "trace" => options.trace = true,
        "ignore_case" => options.ignore_case = true,
        "max_depth" => options.max_depth = number(&mut rest, "max_depth", u32::MAX as usize)?,
        "lookahead" => options.lookahead = number(&mut rest, "lookahead", limits::LOOKAHEAD)?,
        "start_mode" => {
            rest.punct("=", "`=` and the name of a mode")?;
            options.start_mode = Some(rest.name("the name of a mode")?);
        }
        _ => return Err(Diagnostic::error(meta.name.span, SyntaxProblem::unknown(Word::Option, &meta.name, KNOWN))),
    }
    if given.contains(&meta.name.text) {
        return Err(Diagnostic::error(meta.name.span, SyntaxProblem::Twice { what: "this option" }));
    }
    given.push(meta.name.text);
    rest.finish("`]`")
}

fn number(cursor: &mut Cursor, option: &'static str, most: usize) -> Parsed<usize> {
    cursor.punct("=", "`=` and a number")?;
    let span = cursor.span();
    let number = cursor.number()?;
    if (1..=most).contains(&number) {
        Ok(number)
    } else {
        Err(Diagnostic::error(span, SyntaxProblem::OutOfRange { option, most }))
    }
}
