//! What the user sees: the struct, and the signatures of each `pub` rule's functions.

use proc_macro2::{Ident, TokenStream};

use super::hygiene::in_place_of;
use super::literals::{ident, is_keyword};
use super::signatures;
use crate::grammar::Grammar;
use crate::scheme::{Rule, RuleId, Scheme, Source};
use crate::support::Set;
use crate::syntax::ast::{Attribute, Header, Meta, Name};

/// One of the functions of a `pub` rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Verb {
    Parse,
    Recover,
    Trace,
}

pub fn structure(Header { attributes, visibility, name, .. }: &Header) -> TokenStream {
    let is_documented = attributes.iter().any(|meta| meta.name.text == "doc");
    let doc = (!is_documented).then(|| code!(#[doc = "A translator, generated from an attribute grammar."]));
    // An expectation is for the rules to fulfil.
    let attributes = attributes.iter().map(|meta| {
        let lints = meta.tokens.clone().into_iter().skip(1);
        if meta.name.text == "expect" { code!(allow #(#lints)*) } else { meta.tokens.clone() }
    });
    let mut name = name.clone();
    // `gen` is a keyword in the edition of our spans.
    if name == "gen" {
        name = Ident::new_raw("gen", name.span());
    }
    name.set_span(in_place_of(name.span()));
    code!(#doc #(#[#attributes])* #visibility struct #name;)
}

pub fn implementation(
    Grammar { scheme, schedule, .. }: Grammar<'_>,
    mut body: impl FnMut(RuleId, Verb) -> TokenStream,
) -> TokenStream {
    let Header { visibility, name, .. } = &scheme.header;
    let class = ident(&format!("{:?}", schedule.class(scheme)));
    let mut functions = TokenStream::new();
    for (id, rule) in scheme.rules.iter() {
        let Some(stem) = &rule.entry else { continue };
        for verb in [Verb::Parse, Verb::Recover].into_iter().chain(scheme.options.trace.then_some(Verb::Trace)) {
            let (signature, body) = (signature(scheme, rule, stem, verb), body(id, verb));
            functions.extend(code!(#signature { #body }));
        }
    }
    code! {
        #[allow(dead_code, deprecated, clippy::too_many_arguments, clippy::type_complexity)]
        impl #name {
            /// How the attributes of the grammar flow.
            #visibility const CLASS: __rt::Class = __rt::Class::#class;
            #functions
        }
    }
}

/// What `sdt::tokens` needs of a grammar with a scanner, given the type of that and an expression for the spellings.
pub fn scanned(scheme: &Scheme, lexicon: &TokenStream, spellings: &TokenStream) -> TokenStream {
    let Source::Scanner(_) = scheme.source else { return TokenStream::new() };
    let name = &scheme.header.name;
    code! {
        #[doc(hidden)]
        #[allow(deprecated)]
        impl __rt::Scanned for #name {
            type Lexicon = #lexicon;
            fn spellings() -> &'static [&'static __rt::str] { #spellings }
        }
    }
}

/// The parameters for the inherited attributes, named for the documentation.
pub fn inherited_names(scheme: &Scheme, rule: &Rule) -> Vec<Ident> {
    let is_taken = |name: &str| {
        let is_context = scheme.header.context.iter().any(|(own, _)| Name::from(own).text == name);
        is_context || ["input", "tokens"].contains(&name) || is_keyword(name)
    };
    let mut seen = Set::new();
    let name = |(index, attribute): (usize, &Attribute)| match &attribute.name.text {
        name if !seen.insert(name.clone()) => format!("inherited_{index}"),
        name if is_taken(name) => format!("inherited_{name}"),
        name => name.clone(),
    };
    rule.inherited.iter().enumerate().map(name).map(|name| ident(&name)).collect()
}

fn signature(scheme: &Scheme, rule: &Rule, stem: &str, verb: Verb) -> TokenStream {
    let value = signatures::result_type(&rule.synthesized);
    let error = signatures::error_type(scheme);
    let result = code!(__rt::Result<#value, __rt::Error<#error>>);
    let (prefix, result) = match verb {
        Verb::Parse => ("parse", result),
        Verb::Recover => ("recover", code!(__rt::Recovered<#value, #error>)),
        Verb::Trace => ("trace", code!((#result, __rt::Tree))),
    };
    let docs = documentation(scheme, rule, stem, verb);
    let function = Ident::new(&format!("{prefix}_{stem}"), in_place_of(rule.name.span));
    let tokens = signatures::foreign_token(scheme).map(|token| {
        let lexer_error = signatures::foreign_error(scheme);
        let item = code!((__rt::Result<#token, #lexer_error>, ::core::ops::Range<__rt::usize>));
        code!(tokens: impl ::core::iter::IntoIterator<Item = #item>,)
    });
    let names = inherited_names(scheme, rule);
    let types = rule.inherited.iter().map(|it| signatures::plain(&it.ty));
    let allowances = rule.inherited.iter().map(|it| signatures::allow_as_parameter(&it.ty));
    let (generics, bounds) = (signatures::generics(scheme, &[], &[]), signatures::bounds(scheme));
    let (visibility, context) = (signatures::plain(&scheme.header.visibility), signatures::context_parameters(scheme));
    code! {
        #docs
        #visibility fn #function #generics(input: &'input __rt::str, #tokens #context #(#allowances #names: #types),*) -> #result #bounds
    }
}

/// The rule's own documentation goes to `parse_x`, and the other functions refer to that.
fn documentation(scheme: &Scheme, rule: &Rule, stem: &str, verb: Verb) -> TokenStream {
    let doc = |text: &str| code!(#[doc = #text]);
    match verb {
        Verb::Parse => {
            let mut docs = TokenStream::new();
            for Meta { tokens, .. } in &rule.docs {
                docs.extend(code!(#[#tokens]));
            }
            if rule.docs.is_empty() {
                docs = doc(&format!("Translates all of `input` as `{}`.", rule.name.text));
            }
            if !rule.docs.iter().any(|meta| meta.tokens.to_string().contains("# Errors")) {
                docs.extend(code!(#[doc = "\n# Errors\n\nThe first error in the input, or of an action."]));
            }
            docs
        }
        Verb::Recover => {
            let how = if scheme.options.repair { "by repairing the input" } else { "wherever the grammar says how" };
            doc(&format!("Like `parse_{stem}`, but goes on after an error {how}."))
        }
        Verb::Trace => doc(&format!("Like `parse_{stem}`, and also gives the annotated parse tree.")),
    }
}
