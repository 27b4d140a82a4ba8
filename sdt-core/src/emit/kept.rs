//! The struct that holds what visits leave for later ones: a shelf of closures for each rest of an alternative.
//!
//! All in it outlives `'__between_visits`. So that a value may borrow from the context, the functions that can reach
//! the struct name the lifetimes of the context, and the struct says that those outlive it too.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::GenericParam;

use super::convention::{Callee, Generic};
use super::hygiene::at;
use super::literals::{ident, tuple};
use super::{Emitter, signatures};
use crate::finish::{Hidden, Pass};
use crate::plan::{FunctionId, Role};
use crate::scheme::code::Slot;
use crate::scheme::{Scheme, lifetimes, rust};
use crate::support::Id;

/// The types of the context, with a name for each lifetime that is left out and for each `impl Trait`.
pub struct NamedContext {
    pub types: Vec<TokenStream>,
    /// `'__between_visits`, and those lifetimes.
    pub lifetimes: Vec<TokenStream>,
    /// The names for `impl Trait`, each with its bounds.
    pub generics: Vec<Generic>,
}

impl NamedContext {
    pub fn new(scheme: &Scheme) -> Self {
        // rustc shows where a lifetime is declared, and the macro's own span is the whole grammar.
        let span = at(scheme.header.name.span());
        let mut context =
            Self { types: Vec::new(), lifetimes: vec![quote_spanned!(span=> '__between_visits)], generics: Vec::new() };
        for (_, written) in &scheme.header.context {
            let mut ty = context.without_impl(written);
            // Each visit borrows a `&mut` anew, and no statement that names it runs ahead.
            if !rust::is_mutable_reference(written) {
                ty = lifetimes::named(&ty, &mut || context.new_lifetime());
            }
            context.types.push(signatures::plain(&ty));
        }
        context
    }

    fn new_lifetime(&mut self) -> String {
        let name = format!("__context{}", self.lifetimes.len());
        let lifetime = syn::Lifetime::new(&format!("'{name}"), proc_macro2::Span::mixed_site());
        self.lifetimes.push(code!(#lifetime));
        name
    }

    fn without_impl(&mut self, ty: &TokenStream) -> TokenStream {
        let (trees, mut result) = (Vec::from_iter(ty.clone()), TokenStream::new());
        let mut rest = &trees[..];
        while let [first, after @ ..] = rest {
            rest = after;
            match first {
                TokenTree::Ident(word) if word == "impl" => {
                    let (bounds, after) = after.split_at(length_of_bounds(after));
                    let bounds = signatures::plain(&self.without_impl(&bounds.iter().cloned().collect()));
                    let name = ident(&format!("__Context{}", self.generics.len()));
                    result.extend(code!(#name));
                    self.generics.push((name, bounds));
                    rest = after;
                }
                TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                    result.extend([TokenTree::from(Group::new(group.delimiter(), self.without_impl(&group.stream())))]);
                }
                _ => result.extend([first.clone()]),
            }
        }
        result
    }
}

/// How many of the tokens after an `impl` belong to it.
fn length_of_bounds(trees: &[TokenTree]) -> usize {
    let (mut depth, mut before) = (0_usize, ' ');
    for (at, tree) in trees.iter().enumerate() {
        let mark = if let TokenTree::Punct(punct) = tree { punct.as_char() } else { ' ' };
        match mark {
            '<' => depth += 1,
            '>' if before == '-' => {}
            '>' | ',' | ';' if depth == 0 => return at,
            '>' => depth -= 1,
            _ => {}
        }
        before = mark;
    }
    trees.len()
}

/// The field for the closures of one function.
pub fn shelf(rest: FunctionId) -> Ident {
    ident(&format!("rest{}", rest.index()))
}

fn rests(pass: &Pass) -> Vec<FunctionId> {
    pass.plan.functions.ids().filter(|&id| matches!(pass.plan.functions[id].role, Role::Rest(..))).collect()
}

/// The names of the struct's generics.
struct KeptGenerics {
    lifetimes: Vec<TokenStream>,
    types: Vec<Ident>,
    /// The types and the constants, in their order.
    arguments: Vec<Ident>,
}

impl Emitter<'_> {
    /// The struct, if any visit leaves something.
    pub(super) fn kept_items(&self) -> TokenStream {
        let Some(pass) = &self.translator.walker else { return TokenStream::new() };
        let rests = rests(pass);
        let Some(&id) = rests.first() else { return TokenStream::new() };
        let (callee, bounds) = (Callee { pass, id }, signatures::bounds(self.scheme));
        let (generics, ty) = (self.generics(callee, None), self.kept_type(callee));
        let shelves = rests.iter().map(|&id| shelf(id));
        let closures = rests.iter().map(|&id| self.closure_type(Callee { pass, id }));
        let KeptGenerics { lifetimes, types, .. } = self.kept_generics(callee);
        code! {
            #[allow(clippy::type_complexity)]
            struct __Kept #generics #bounds {
                #(#shelves: __rt::Shelf<#closures>,)*
                outlived: ::core::marker::PhantomData<(#(&'__between_visits &#lifetimes (),)* #(&'__between_visits #types,)*)>,
            }

            impl #generics #ty #bounds {
                /// Lets rustc blame the one value that does not live long enough.
                fn outliving<__V: '__between_visits>(&self, value: __V) -> __V {
                    value
                }
            }
        }
    }

    /// A statement that makes the struct, if a function takes it.
    pub(super) fn make_kept(&self, callee: Callee<'_>) -> Option<TokenStream> {
        let shelves = rests(callee.pass).into_iter().map(shelf);
        callee.takes(Hidden::Kept).then(|| {
            code!(let __kept = &mut __Kept { #(#shelves: __rt::Shelf::EMPTY,)* outlived: ::core::marker::PhantomData };)
        })
    }

    pub(super) fn kept_type(&self, callee: Callee<'_>) -> TokenStream {
        let KeptGenerics { lifetimes, arguments, .. } = self.kept_generics(callee);
        code!(__Kept<#(#lifetimes,)* #(#arguments),*>)
    }

    fn kept_generics(&self, callee: Callee<'_>) -> KeptGenerics {
        let mut lifetimes = self.context.lifetimes.clone();
        let (mut types, mut arguments) = (Vec::new(), Vec::new());
        if !signatures::declares_input(self.scheme) {
            lifetimes.push(code!('input));
        }
        for parameter in &self.scheme.header.generics.params {
            match parameter {
                GenericParam::Lifetime(syn::LifetimeParam { lifetime, .. }) => lifetimes.push(code!(#lifetime)),
                GenericParam::Type(it) => {
                    types.push(it.ident.clone());
                    arguments.push(it.ident.clone());
                }
                GenericParam::Const(it) => arguments.push(it.ident.clone()),
            }
        }
        for (name, _) in self.hidden_generics(callee) {
            types.push(name.clone());
            arguments.push(name);
        }
        KeptGenerics { lifetimes, types, arguments }
    }

    /// The type of the closures of a rest. `Body::suspend` writes their parameters in the same order.
    fn closure_type(&self, callee: Callee<'_>) -> TokenStream {
        let (scheme, function) = (self.scheme, &callee.pass.plan.functions[callee.id]);
        let mut parameters = vec![self.parser_type(callee)];
        for hidden in &callee.pass.hidden[callee.id] {
            match hidden {
                Hidden::Tracer => parameters.push(code!(&mut __T)),
                Hidden::Kept => parameters.push(code!(&mut Self)),
                Hidden::Node => parameters.push(code!(__rt::Node)),
                Hidden::Context => parameters.extend(self.context.types.iter().cloned()),
                // A rest neither parses nor is the action of a token.
                Hidden::Log
                | Hidden::Floor
                | Hidden::Stage
                | Hidden::Follow
                | Hidden::Callers
                | Hidden::ForeignToken => {}
            }
        }
        let type_of = |var: &_| match (scheme.declaration(*var), var.slot) {
            (Some(attribute), Slot::Synthesized(_)) => signatures::borrowing(&attribute.ty),
            (attribute, _) => attribute.map(|it| signatures::plain(&it.ty)).unwrap_or_default(),
        };
        parameters.extend(function.parameters.iter().map(type_of));
        let (value, error) = (tuple(function.results.iter().map(type_of)), signatures::error_type(scheme));
        code!(dyn ::core::ops::FnOnce(#(#parameters),*) -> __rt::Result<__rt::Outcome<#value>, #error> + '__between_visits)
    }
}
