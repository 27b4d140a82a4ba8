//! The user's types and generics, as the generated functions need them.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::GenericParam;

use super::hygiene::in_place_of;
use super::literals::tuple;
use crate::scheme::{Scheme, Source, lifetimes, rust};
use crate::syntax::ast::Attribute;

/// A type that lints take for generated, since they would judge it as if the user had written the function.
pub fn plain(ty: &TokenStream) -> TokenStream {
    let respan = |mut tree: TokenTree| {
        let span = in_place_of(tree.span());
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), plain(&group.stream())).into();
        }
        // `$crate` means what it does by its hygiene.
        if !matches!(&tree, TokenTree::Ident(ident) if ident == "$crate") {
            tree.set_span(span);
        }
        tree
    };
    ty.clone().into_iter().map(respan).collect()
}

/// A type in which `&` and `'_` mean `'input`, except in the signature of a function.
pub fn borrowing(ty: &TokenStream) -> TokenStream {
    plain(&lifetimes::named(ty, &mut || "input".to_owned()))
}

/// Clippy would ask for a slice where an attribute is a `&Vec`.
pub fn allow_as_parameter(ty: &TokenStream) -> TokenStream {
    let is_reference = rust::opening_tokens(ty.clone(), 1).first().is_some_and(|first| first == "&");
    if is_reference { code!(#[allow(clippy::ptr_arg)]) } else { TokenStream::new() }
}

pub fn result_type(synthesized: &[Attribute]) -> TokenStream {
    tuple(synthesized.iter().map(|attribute| borrowing(&attribute.ty)))
}

pub fn error_type(scheme: &Scheme) -> TokenStream {
    scheme.error_type.as_ref().map_or_else(|| code!(__rt::BoxError), borrowing)
}

/// The type of another lexer's tokens.
pub fn foreign_token(scheme: &Scheme) -> Option<TokenStream> {
    if let Source::Extern { ty, .. } = &scheme.source { Some(borrowing(ty)) } else { None }
}

/// The type of that lexer's errors: the one that the grammar names, or else any.
pub fn foreign_error(scheme: &Scheme) -> TokenStream {
    match &scheme.source {
        Source::Extern { error: Some(ty), .. } => borrowing(ty),
        Source::Extern { error: None, .. } | Source::Scanner(_) => code!(impl ::core::marker::Sized),
    }
}

/// The function that gives the message of such an error. rustc points at the type if that is not `Display`.
pub fn describer(error: &TokenStream) -> TokenStream {
    let ty = borrowing(error);
    code!(__rt::describe::<#ty>)
}

/// Whether the header itself has `'input` among its generics.
pub fn declares_input(scheme: &Scheme) -> bool {
    scheme.header.generics.lifetimes().any(|it| it.lifetime.ident == "input")
}

/// `<LIFETIMES, 'input, GENERICS, MORE>`
pub fn generics(scheme: &Scheme, lifetimes: &[TokenStream], more: &[TokenStream]) -> TokenStream {
    let input = (!declares_input(scheme)).then(|| code!('input,));
    let own = scheme.header.generics.params.iter().map(|parameter| {
        let mut parameter = parameter.clone();
        match &mut parameter {
            GenericParam::Type(it) => it.default = None,
            GenericParam::Const(it) => it.default = None,
            _ => {}
        }
        plain(&parameter.into_token_stream())
    });
    code!(<#(#lifetimes,)* #input #(#own,)* #(#more),*>)
}

pub fn bounds(scheme: &Scheme) -> TokenStream {
    plain(&scheme.header.generics.where_clause.to_token_stream())
}

/// `::<GENERICS, _, _, BOUND>`, since a type parameter need not show in any argument.
pub fn turbofish(scheme: &Scheme, inferred: usize, bound: Option<&TokenStream>) -> TokenStream {
    let name = |parameter: &'_ GenericParam| match parameter {
        GenericParam::Type(it) => Some(it.ident.clone()),
        GenericParam::Const(it) => Some(it.ident.clone()),
        _ => None,
    };
    let names: Vec<_> = scheme.header.generics.params.iter().filter_map(name).collect();
    let inferred = std::iter::repeat_n(code!(_), inferred);
    if names.is_empty() && bound.is_none() { TokenStream::new() } else { code!(::<#(#names,)* #(#inferred,)* #bound>) }
}

/// The context, under the user's own identifiers so that actions see it.
pub fn context_parameters(scheme: &Scheme) -> TokenStream {
    scheme.header.context.iter().map(context_parameter).collect()
}

pub fn context_parameter((name, ty): &(Ident, TokenStream)) -> TokenStream {
    let ty = plain(ty);
    code!(#[allow(unused_variables, clippy::ptr_arg)] #name: #ty,)
}

/// The context as the parameters of a closure.
pub fn context_patterns(scheme: &Scheme) -> TokenStream {
    scheme.header.context.iter().map(|(name, _)| code!(#[allow(unused_variables)] #name,)).collect()
}

pub fn context_arguments(scheme: &Scheme) -> TokenStream {
    scheme.header.context.iter().map(|(name, _)| code!(#name,)).collect()
}
