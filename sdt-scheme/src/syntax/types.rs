//! Checks Rust types, generics and bounds.
//!
//! Which expressions `syn` reads depends on its feature `full`, which any crate of the user's build may turn on. So it
//! is shown none: they are masked while it reads, and rustc checks them.

use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::quote;
use syn::{GenericParam, Generics, Type, TypeParamBound, WhereClause, WherePredicate};

use super::cursor::{Cursor, Parsed};
use super::trees::{is_mark, is_word, opened, refilled};
use crate::diagnostics::{Diagnostic, Site, SyntaxProblem};
use crate::limits;

/// Reads a type that ends before `,`, `=`, `:`, `;` or a block.
pub fn rust_type(cursor: &mut Cursor) -> Parsed<TokenStream> {
    let start = cursor.position;
    let tokens = cursor.until_outside_angles(|cursor| {
        let is_block = cursor.is_group(0, Delimiter::Brace) && !cursor.follows_macro_name();
        cursor.is_punct(0, ",") || cursor.is_punct(0, "=") || cursor.is_colon_of_a_production() || is_block
    });
    if tokens.is_empty() {
        return Err(cursor.expected("a type"));
    }
    let site = cursor.site_from(start);
    if let Err(error) = parse_masked::<Type>(&tokens, site, "a type") {
        let has_dot = count(masked(tokens), |tree| is_mark(Some(tree), ".")) > 0;
        return Err(if has_dot { Diagnostic::error(site, SyntaxProblem::AttributeInType) } else { error });
    }
    Ok(with_lengths_in_braces(tokens))
}

/// Reads `<...>`. The defaults are dropped, since a function's parameters have none.
pub fn generics(cursor: &mut Cursor) -> Parsed<Generics> {
    let start = cursor.position;
    let tokens = cursor.until_outside_angles(|cursor| cursor.position > start);
    let mut generics: Generics = parse_masked(&tokens, cursor.site_from(start), "a list of generics")?;
    // `syn` has only seen the masked tokens, so each bound and type is put back as it is written.
    let mut trees = Vec::from_iter(tokens);
    trees.pop();
    let mut written = Cursor::new(trees.into_iter().skip(1).collect(), Span::call_site());
    for parameter in &mut generics.params {
        written.until_outside_angles(|it| it.is_punct(0, ":") || it.is_punct(0, "=") || it.is_punct(0, ","));
        written.eat(":");
        let after_colon = written.until_outside_angles(|it| it.is_punct(0, "=") || it.is_punct(0, ","));
        written.until_outside_angles(|it| it.is_punct(0, ","));
        written.eat(",");
        match parameter {
            GenericParam::Type(parameter) => {
                if !parameter.bounds.is_empty() {
                    parameter.bounds = [TypeParamBound::Verbatim(after_colon)].into_iter().collect();
                }
                parameter.default = None;
            }
            GenericParam::Const(parameter) => {
                parameter.ty = Type::Verbatim(after_colon);
                parameter.default = None;
            }
            GenericParam::Lifetime(_) => {}
        }
    }
    Ok(generics)
}

/// Reads the header's `where ...`, if it comes.
pub fn where_clause(cursor: &mut Cursor) -> Parsed<Option<WhereClause>> {
    let start = cursor.position;
    if !cursor.eat_word("where") {
        return Ok(None);
    }
    let tokens = cursor.rust_until(|cursor| cursor.is_punct(0, ";"));
    let mut clause: WhereClause = parse_masked(&quote!(where #tokens), cursor.site_from(start), "a `where` clause")?;
    let mut written = Cursor::new(tokens, Span::call_site());
    for predicate in &mut clause.predicates {
        let mut bounded = written.until_outside_angles(|it| it.is_punct(0, ":"));
        while written.is_punct(0, "::") {
            bounded.extend(written.next().into_iter().chain(written.next()));
            bounded.extend(written.until_outside_angles(|it| it.is_punct(0, ":")));
        }
        written.eat(":");
        let bounds = written.until_outside_angles(|it| it.is_punct(0, ","));
        written.eat(",");
        if let WherePredicate::Type(predicate) = predicate {
            // Any attributes and `for<...>` are among the tokens before the colon.
            predicate.attrs.clear();
            predicate.lifetimes = None;
            predicate.bounded_ty = Type::Verbatim(bounded);
            predicate.bounds = [TypeParamBound::Verbatim(bounds)].into_iter().collect();
        }
    }
    Ok(Some(clause))
}

/// Has `syn` read a piece of Rust without its expressions, if it is too short to exhaust the stack.
pub fn parse_masked<T: syn::parse::Parse>(tokens: &TokenStream, site: Site, what: &'static str) -> Parsed<T> {
    let tokens = masked(tokens.clone());
    if count(tokens.clone(), may_nest) > limits::TYPE_NESTING {
        let what = "brackets and references in a type or its bounds";
        return Err(Diagnostic::too_many(site, what, limits::TYPE_NESTING));
    }
    if count(tokens.clone(), |_| true) > limits::TYPE_TOKENS {
        return Err(Diagnostic::too_many(site, "tokens in a type or its bounds", limits::TYPE_TOKENS));
    }
    syn::parse2(tokens)
        .map_err(|error| Diagnostic::error(site, SyntaxProblem::Rust { what, reason: error.to_string() }))
}

/// `[K<{ N + 1 }>; f(2)]` gives `[K<0>; 0]`, and `m!(...)` gives `m!()`.
fn masked(tokens: TokenStream) -> TokenStream {
    let trees = opened(tokens);
    let zero = || TokenTree::from(Literal::usize_unsuffixed(0));
    let mut result = TokenStream::new();
    for (at, tree) in trees.iter().enumerate() {
        let before = trees[..at].last();
        let shown = match tree {
            _ if is_mark(before, ";") => {
                result.extend([zero()]);
                break;
            }
            TokenTree::Group(group) if is_mark(before, "!") => refilled(group, TokenStream::new()).into(),
            TokenTree::Group(group) if is_mark(before, "#") => refilled(group, quote!(attribute)).into(),
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => zero(),
            TokenTree::Group(group) => refilled(group, masked(group.stream())).into(),
            // `use<'a, T>` needs `full` too, and has the form of a trait.
            _ if is_word(Some(tree), &["use"]) && is_mark(trees.get(at + 1), "<") => {
                Ident::new("Use", tree.span()).into()
            }
            _ => tree.clone(),
        };
        result.extend([shown]);
    }
    result
}

/// `[u8; A & B]` gives `[u8; { A & B }]`, since outside braces later passes take `&` and `'_` for borrows of the input.
fn with_lengths_in_braces(tokens: TokenStream) -> TokenStream {
    let mut trees = Vec::from_iter(tokens);
    if let Some(semicolon) = trees.iter().position(|tree| is_mark(Some(tree), ";")) {
        let length = TokenStream::from_iter(trees[semicolon + 1..].iter().cloned());
        if count(length.clone(), |tree| is_mark(Some(tree), "&'")) > 0 {
            let mut block = Group::new(Delimiter::Brace, length);
            block.set_span(trees[semicolon].span());
            trees.truncate(semicolon + 1);
            trees.push(block.into());
        }
    }
    for at in 0..trees.len() {
        if let TokenTree::Group(group) = &trees[at]
            && group.delimiter() != Delimiter::Brace
            && !is_mark(trees[..at].last(), "!")
        {
            trees[at] = refilled(group, with_lengths_in_braces(group.stream())).into();
        }
    }
    trees.into_iter().collect()
}

fn may_nest(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Group(_) => true,
        TokenTree::Punct(punct) => !",:'+>".contains(punct.as_char()),
        _ => is_word(Some(tree), &["return", "break", "yield", "become", "if", "match", "while"]),
    }
}

/// How many of the trees count, those in brackets included.
pub fn count(tokens: TokenStream, counts: fn(&TokenTree) -> bool) -> usize {
    let inner = |tree: &TokenTree| if let TokenTree::Group(group) = tree { count(group.stream(), counts) } else { 0 };
    tokens.into_iter().map(|tree| usize::from(counts(&tree)) + inner(&tree)).sum()
}
