//! Reports the lifetimes in attributes and in the context that nothing declares. rustc would blame generated code.
//!
//! Afterwards each of them is `'input`, so that the signatures of a faulty grammar still compile.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::ast::{Ast, Name};
use super::trees::{is_mark, is_word, refilled};
use super::types::count;
use crate::diagnostics::{Diagnostics, SyntaxProblem};
use crate::support::Set;

pub fn check(ast: &mut Ast, diagnostics: &mut Diagnostics) {
    let mut known: Set<String> = ["input", "static", "_"].into_iter().map(str::to_owned).collect();
    known.extend(ast.header.generics.lifetimes().map(|it| Name::from(&it.lifetime.ident).text));
    let mut reported = Set::new();
    for ty in types(ast) {
        // `for<'a>` declares a lifetime, and a macro may.
        if count(ty.clone(), |tree| is_word(Some(tree), &["for"]) || is_mark(Some(tree), "!")) > 0 {
            continue;
        }
        let mut unknown = Vec::new();
        let mended = with_known_lifetimes(ty.clone(), &known, &mut unknown);
        if !unknown.is_empty() {
            *ty = mended;
        }
        for Name { text, span } in unknown {
            if reported.insert(text.clone()) {
                diagnostics.error(span, SyntaxProblem::UnknownLifetime { name: text });
            }
        }
    }
}

fn types(ast: &mut Ast) -> Vec<&mut TokenStream> {
    let mut types: Vec<_> = ast.header.context.iter_mut().map(|(_, ty)| ty).collect();
    types.extend(ast.propagated.iter_mut().filter_map(|it| it.ty.as_mut()));
    for token in &mut ast.tokens {
        types.extend(token.synthesized.iter_mut().map(|it| &mut it.ty));
    }
    for rule in &mut ast.rules {
        types.extend(rule.inherited.iter_mut().chain(&mut rule.synthesized).map(|it| &mut it.ty));
    }
    types
}

fn with_known_lifetimes(ty: TokenStream, known: &Set<String>, unknown: &mut Vec<Name>) -> TokenStream {
    let mut trees: Vec<TokenTree> = Vec::new();
    for tree in ty {
        trees.push(match tree {
            TokenTree::Ident(word) if is_mark(trees.last(), "'") && !known.contains(&Name::from(&word).text) => {
                unknown.push(Name::from(&word));
                Ident::new("input", word.span()).into()
            }
            // In braces it may be a label.
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                refilled(&group, with_known_lifetimes(group.stream(), known, unknown)).into()
            }
            other => other,
        });
    }
    trees.into_iter().collect()
}
