//! What the user sees: the struct, and the functions of each `pub` rule.

use proc_macro2::{Ident, TokenStream};

use super::convention::{Arguments, Callee, Variant};
use super::hygiene::in_place_of;
use super::literals::{ident, is_keyword};
use super::{Emitter, signatures};
use crate::grammar::Grammar;
use crate::scheme::{Rule, RuleId, Scheme, Source, TokenId, TokenSet, rust};
use crate::support::{Map, Set};
use crate::syntax::ast::{Attribute, Header, Name};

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
fn inherited_names(scheme: &Scheme, rule: &Rule) -> Vec<Ident> {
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
    let (value, error, name) =
        (signatures::result_type(&rule.synthesized), signatures::error_type(scheme), &rule.name.text);
    let result = code!(__rt::Result<#value, __rt::Error<#error>>);
    let (prefix, result, doc) = match verb {
        Verb::Parse => ("parse", result, format!("Translates all of `input` as `{name}`.")),
        Verb::Recover => {
            let how = if scheme.options.repair { "by repairing the input" } else { "wherever the grammar says how" };
            let doc = format!("Like `parse_{stem}`, but goes on after an error {how}.");
            ("recover", code!(__rt::Recovered<#value, #error>), doc)
        }
        Verb::Trace => (
            "trace",
            code!((#result, __rt::Tree)),
            format!("Like `parse_{stem}`, and also gives the annotated parse tree."),
        ),
    };
    let docs = rule.docs.iter().map(|meta| &meta.tokens);
    let docs = if verb == Verb::Parse && !rule.docs.is_empty() { code!(#(#[#docs])*) } else { code!(#[doc = #doc]) };
    let lists_errors = rule.docs.iter().any(|meta| meta.tokens.to_string().contains("# Errors"));
    let errors = (verb == Verb::Parse && !lists_errors)
        .then(|| code!(#[doc = "\n# Errors\n\nThe first error in the input, or of an action."]));
    let function = Ident::new(&format!("{prefix}_{stem}"), in_place_of(rule.name.span));
    let tokens = signatures::foreign_token(scheme).map(|token| {
        let lexer_error = signatures::foreign_error(scheme);
        let item = code!((__rt::Result<#token, #lexer_error>, ::core::ops::Range<__rt::usize>));
        code!(tokens: impl ::core::iter::IntoIterator<Item = #item>,)
    });
    let (names, types) = (inherited_names(scheme, rule), rule.inherited.iter().map(|it| signatures::plain(&it.ty)));
    let allowances = rule.inherited.iter().map(|it| signatures::allow_as_parameter(&it.ty));
    let (generics, bounds) = (signatures::generics(scheme, &[], &[]), signatures::bounds(scheme));
    let (visibility, context) = (signatures::plain(&scheme.header.visibility), signatures::context_parameters(scheme));
    code! {
        #docs
        #errors
        #visibility fn #function #generics(input: &'input __rt::str, #tokens #context #(#allowances #names: #types),*) -> #result #bounds
    }
}

impl Emitter<'_> {
    /// The body of a public function.
    pub(super) fn entry(&mut self, rule: RuleId, verb: Verb) -> TokenStream {
        let scheme = self.scheme;
        let (source, error, sizes) = (self.scanner.source(), signatures::error_type(scheme), attribute_sizes(scheme));
        let policy = ident(if verb == Verb::Recover { "Recover" } else { "Stop" });
        let tracer = scheme.options.trace.then(|| {
            if verb == Verb::Trace { code!(<__rt::Recorder as ::core::default::Default>::default()) } else { code!(()) }
        });
        let begin_trace = tracer.as_ref().map(|tracer| code!(let __trace = &mut #tracer;));
        let end = self.tables.set(&TokenSet::of(TokenId::END));
        let names = inherited_names(scheme, &scheme.rules[rule]);
        let follow = code!(__TABLES.sets[#end]);
        let call = |pass, attributes| {
            let callers = code!(&__rt::Caller::OUTSIDE);
            let arguments = Arguments { floor: code!(0), stage: 0, follow: follow.clone(), callers, attributes };
            self.first_call(Callee { pass, id: rule.into() }, &arguments)
        };
        let kind = self.kind_reader();
        let inherited = names.iter().map(|name| code!(#name)).collect();
        let run = if let Some(walker) = &self.translator.walker {
            let (parse, walk) = (call(&self.translator.parser, Vec::new()), call(walker, inherited));
            let make_kept = self.make_kept(Callee { pass: walker, id: rule.into() });
            // The tree of the first pass is only shown if there is no second.
            let restart_trace = tracer.map(|tracer| code!(*__trace = #tracer;));
            let first_pass = self.first_pass(rule, verb, &parse);
            code! {
                let mut __tree = <__rt::Log as ::core::default::Default>::default();
                let __log = &mut __tree;
                #first_pass
                let __p = &mut __parser;
                let __outcome = match __outcome {
                    __rt::Done(()) => { #restart_trace #make_kept #walk }
                    __rt::Stopped(__stop) => { __p.tokens.skip_to_end(); __rt::Stopped(__stop) }
                };
            }
        } else {
            let translate = call(&self.translator.parser, inherited);
            code!(let __outcome = #translate; let __outcome = __p.finish(__outcome, #kind);)
        };
        let result = match verb {
            Verb::Parse => code!(__p.result(__outcome)),
            Verb::Recover => code!(__p.recovered(__outcome)),
            Verb::Trace => {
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

    /// Statements that give the `__outcome` of the first of two passes, and the `__parser` for the second.
    fn first_pass(&self, rule: RuleId, verb: Verb, parse: &TokenStream) -> TokenStream {
        let kind = self.kind_reader();
        let parse = code!(let __outcome = #parse; let __outcome = __p.finish(__outcome, #kind););
        if !self.scheme.options.repair {
            return code!(#parse let mut __parser = __parser.replaying(__tree););
        }
        if verb != Verb::Recover {
            return code!(#parse let mut __parser = __parser.replaying(__tree).mended(__rt::None););
        }
        let repair = self.repair(rule);
        code! {
            let __start = __p.tokens.cursor();
            #parse
            let (mut __outcome, mut __layout) = (__outcome, __rt::None);
            #repair
            let mut __parser = __parser.replaying(__tree).mended(__layout);
        }
    }

    /// The call of an entry point's function. Its frame is made before it checks the stack, and may be too large already.
    fn first_call(&self, callee: Callee<'_>, arguments: &Arguments) -> TokenStream {
        let [main, growing] = [Variant::Main, Variant::OnNewStack].map(|variant| self.path(callee, variant, None));
        let arguments = self.arguments(callee, arguments);
        code!(if __p.stack.is_low() { #growing #arguments } else { #main #arguments })
    }
}

/// The size of one value of each type of attribute, since frames on the stack grow with that.
fn attribute_sizes(scheme: &Scheme) -> TokenStream {
    let mut types = Map::new();
    let mut add = |ty: TokenStream| {
        if rust::is_nameable(&ty) {
            types.insert(ty.to_string(), ty);
        }
    };
    for rule in scheme.rules.values() {
        rule.synthesized.iter().for_each(|it| add(signatures::borrowing(&it.ty)));
        rule.inherited.iter().for_each(|it| add(signatures::plain(&it.ty)));
    }
    for token in scheme.tokens.values() {
        token.synthesized.iter().for_each(|it| add(signatures::borrowing(&it.ty)));
    }
    let types = types.values();
    code!(const { __rt::sum(&[#(::core::mem::size_of::<#types>()),*]) })
}
