//! What the user sees: the struct, and the functions of each `pub` rule.

use proc_macro2::{Ident, TokenStream};

use super::convention::Form;
use super::literals::{at, ident};
use super::{Emitter, signatures};
use crate::plan::Pass;
use crate::scheme::{Rule, RuleId, Scheme, TokenId, TokenSet};
use crate::support::{Map, Set};
use crate::syntax::ast::{Attribute, Header, Name};

/// One of the functions of a `pub` rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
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
    let name = Ident::new_raw(&Name::from(name).text, at(name.span()));
    code!(#doc #(#[#attributes])* #visibility struct #name;)
}

pub fn implementation(scheme: &Scheme, mut body: impl FnMut(RuleId, Entry) -> TokenStream) -> TokenStream {
    let Header { visibility, name, .. } = &scheme.header;
    let class = ident(if scheme.is_s_attributed() { "SAttributed" } else { "LAttributed" });
    let mut functions = TokenStream::new();
    for (id, rule) in scheme.rules.iter() {
        let Some(stem) = &rule.entry else { continue };
        for entry in [Entry::Parse, Entry::Recover].into_iter().chain(scheme.options.trace.then_some(Entry::Trace)) {
            let (signature, body) = (signature(scheme, rule, stem, entry), body(id, entry));
            functions.extend(code!(#signature { #body }));
        }
    }
    code! {
        #[allow(dead_code, deprecated, clippy::too_many_arguments, clippy::type_complexity)]
        impl #name {
            /// Whether any rule of the grammar inherits an attribute.
            #visibility const CLASS: ::sdt::Class = ::sdt::Class::#class;
            #functions
        }
    }
}

/// The parameters for the inherited attributes, named for the documentation.
fn inherited_names(scheme: &Scheme, rule: &Rule) -> Vec<Ident> {
    let is_taken = |name: &str| {
        let is_context = scheme.header.context.iter().any(|(own, _)| Name::from(own).text == name);
        is_context || ["input", "tokens"].contains(&name) || syn::parse_str::<Ident>(name).is_err() || name == "gen"
    };
    let mut seen = Set::new();
    let name = |(index, attribute): (usize, &Attribute)| match &attribute.name.text {
        name if !seen.insert(name.clone()) => format!("inherited_{index}"),
        name if is_taken(name) => format!("inherited_{name}"),
        name => name.clone(),
    };
    rule.inherited.iter().enumerate().map(name).map(|name| ident(&name)).collect()
}

fn signature(scheme: &Scheme, rule: &Rule, stem: &str, entry: Entry) -> TokenStream {
    let (value, error, name) =
        (signatures::result_type(&rule.synthesized), signatures::error_type(scheme), &rule.name.text);
    let result = code!(::core::result::Result<#value, ::sdt::Error<#error>>);
    let (verb, result, doc) = match entry {
        Entry::Parse => ("parse", result, format!("Translates all of `input` as `{name}`.")),
        Entry::Recover => (
            "recover",
            code!(::sdt::Recovered<#value, #error>),
            format!("Like `parse_{stem}`, but goes on after an error wherever the grammar says how."),
        ),
        Entry::Trace => (
            "trace",
            code!((#result, ::sdt::Tree)),
            format!("Like `parse_{stem}`, and also gives the annotated parse tree."),
        ),
    };
    let docs = rule.docs.iter().map(|meta| &meta.tokens);
    let docs = if entry == Entry::Parse && !rule.docs.is_empty() { code!(#(#[#docs])*) } else { code!(#[doc = #doc]) };
    let lists_errors = rule.docs.iter().any(|meta| meta.tokens.to_string().contains("# Errors"));
    let errors = (entry == Entry::Parse && !lists_errors)
        .then(|| code!(#[doc = "\n# Errors\n\nThe first error in the input, or of an action."]));
    let function = Ident::new(&format!("{verb}_{stem}"), at(rule.name.span));
    let tokens = signatures::foreign_token(scheme).map(|token| {
        let item = code!((::core::result::Result<#token, impl ::core::marker::Sized>, ::core::ops::Range<::core::primitive::usize>));
        code!(tokens: impl ::core::iter::IntoIterator<Item = #item>,)
    });
    let (names, types) = (inherited_names(scheme, rule), rule.inherited.iter().map(|it| signatures::plain(&it.ty)));
    let (generics, bounds) = (signatures::generics(scheme, &[]), signatures::bounds(scheme));
    let (visibility, context) = (signatures::plain(&scheme.header.visibility), signatures::context_parameters(scheme));
    code! {
        #docs
        #errors
        #visibility fn #function #generics(input: &'input ::core::primitive::str, #tokens #context #(#[allow(clippy::ptr_arg)] #names: #types),*) -> #result #bounds
    }
}

impl Emitter<'_> {
    /// The body of a public function.
    pub(super) fn entry(&mut self, rule: RuleId, entry: Entry) -> TokenStream {
        let scheme = self.scheme;
        let (source, error, sizes) = (self.scanner.source(), signatures::error_type(scheme), attribute_sizes(scheme));
        let policy = ident(if entry == Entry::Recover { "Recover" } else { "Stop" });
        let tracer = scheme
            .options
            .trace
            .then(|| if entry == Entry::Trace { code!(__rt::Recorder::default()) } else { code!(()) });
        let begin_trace = tracer.as_ref().map(|tracer| code!(let __trace = &mut #tracer;));
        let end = self.tables.set(&TokenSet::of(TokenId::END));
        let names = inherited_names(scheme, &scheme.rules[rule]);
        let call = |pass, inherited| {
            let (form, follow) = (Form::of(pass), code!(__TABLES.sets[#end]));
            self.first_call(form, rule.into(), &self.arguments(form, rule.into(), &code!(0), &follow, &inherited))
        };
        let run = if scheme.options.two_pass {
            let (parse, walk) = (call(Pass::Log, code!()), call(Pass::Walk, code!(#(#names),*)));
            // The tree of the first pass is only shown if there is no second.
            let restart_trace = tracer.map(|tracer| code!(*__trace = #tracer;));
            code! {
                let mut __tree = __rt::Log::default();
                let __log = &mut __tree;
                let __outcome = #parse;
                let __outcome = __p.finish(__outcome);
                let mut __parser = __parser.replaying(__tree);
                let __p = &mut __parser;
                let __outcome = match __outcome {
                    __rt::Done(()) => { #restart_trace #walk }
                    __rt::Stopped(__stop) => { __p.tokens.skip_to_end(); __rt::Stopped(__stop) }
                };
            }
        } else {
            let translate = call(Pass::Translate, code!(#(#names),*));
            code!(let __outcome = #translate; let __outcome = __p.finish(__outcome);)
        };
        let result = match entry {
            Entry::Parse => code!(__p.result(__outcome)),
            Entry::Recover => code!(__p.recovered(__outcome)),
            Entry::Trace => {
                code!((__p.result(__outcome), ::core::mem::take(__trace).finish(input, __p.tokens.last_end())))
            }
        };
        code! {
            let mut __parser = __Parser::<_, #error>::new(#source, &__TABLES, __rt::OnError::#policy, #sizes);
            let __p = &mut __parser;
            #begin_trace
            #run
            #result
        }
    }
}

/// The size of one value of each type of attribute, since frames on the stack grow with that.
fn attribute_sizes(scheme: &Scheme) -> TokenStream {
    let synthesized = scheme
        .rules
        .values()
        .flat_map(|it| &it.synthesized)
        .chain(scheme.tokens.values().flat_map(|it| &it.synthesized));
    let inherited = scheme.rules.values().flat_map(|rule| &rule.inherited).map(|it| signatures::plain(&it.ty));
    let types = synthesized.map(|it| signatures::borrowing(&it.ty)).chain(inherited).filter(signatures::is_nameable);
    let types: Map<_, _> = types.map(|ty| (ty.to_string(), ty)).collect();
    let types = types.values();
    code!(const { __rt::sum(&[#(::core::mem::size_of::<#types>()),*]) })
}
