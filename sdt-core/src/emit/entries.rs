//! The bodies of the public functions: each makes a parser, runs its passes, and turns the outcome into the result.

use proc_macro2::TokenStream;

use super::api::{Verb, inherited_names};
use super::convention::{Arguments, Callee, Variant};
use super::literals::ident;
use super::{Emitter, signatures};
use crate::scheme::{RuleId, Scheme, TokenId, TokenSet, rust};
use crate::support::Map;

impl Emitter<'_> {
    /// The body of a public function.
    pub(super) fn entry(&mut self, rule: RuleId, verb: Verb) -> TokenStream {
        let source = self.scanner.source();
        let error = signatures::error_type(self.scheme);
        let sizes = attribute_sizes(self.scheme);
        let policy = ident(if verb == Verb::Recover { "Recover" } else { "Stop" });
        let begin_trace = self.tracer(verb).map(|tracer| code!(let __trace = &mut #tracer;));
        let run = self.passes(rule, verb);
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

    /// An expression for a new tracer, under `#![trace]`.
    fn tracer(&self, verb: Verb) -> Option<TokenStream> {
        self.scheme.options.trace.then(|| match verb {
            Verb::Trace => code!(<__rt::Recorder as ::core::default::Default>::default()),
            Verb::Parse | Verb::Recover => code!(()),
        })
    }

    /// Statements that give the `__outcome` of the last pass, and leave its parser in `__p`.
    fn passes(&mut self, rule: RuleId, verb: Verb) -> TokenStream {
        let end = self.tables.set(&TokenSet::of(TokenId::END));
        let call = |pass, attributes| {
            let (follow, callers) = (code!(__TABLES.sets[#end]), code!(&__rt::Caller::OUTSIDE));
            let arguments = Arguments { floor: code!(0), stage: 0, follow, callers, attributes };
            self.first_call(Callee { pass, id: rule.into() }, &arguments)
        };
        let names = inherited_names(self.scheme, &self.scheme.rules[rule]);
        let inherited = names.iter().map(|name| code!(#name)).collect();
        let Some(walker) = &self.translator.walker else {
            return self.to_the_end(&call(&self.translator.parser, inherited));
        };
        let first_pass = self.first_pass(rule, verb, &call(&self.translator.parser, Vec::new()));
        // The tree of the first pass is only shown if there is no second.
        let restart_trace = self.tracer(verb).map(|tracer| code!(*__trace = #tracer;));
        let make_kept = self.make_kept(Callee { pass: walker, id: rule.into() });
        let walk = call(walker, inherited);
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
    }

    /// Statements that give the `__outcome` of a call that parses, if the input ends after it.
    fn to_the_end(&self, call: &TokenStream) -> TokenStream {
        let kind = self.kind_reader();
        code!(let __outcome = #call; let __outcome = __p.finish(__outcome, #kind);)
    }

    /// Statements that give the `__outcome` of the first of two passes, and the `__parser` for the second.
    fn first_pass(&self, rule: RuleId, verb: Verb, parse: &TokenStream) -> TokenStream {
        let parse = self.to_the_end(parse);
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

    /// The call of an entry point's function. Its frame is made before it checks the stack, and may be too large
    /// already.
    fn first_call(&self, callee: Callee<'_>, arguments: &Arguments) -> TokenStream {
        let [main, growing] = [Variant::Main, Variant::OnNewStack].map(|variant| self.path(callee, variant, None));
        let arguments = self.arguments(callee, arguments);
        code!(if __p.stack.is_low() { #growing #arguments } else { #main #arguments })
    }
}

/// The size of one value of each type of attribute, since frames on the stack grow with that.
fn attribute_sizes(scheme: &Scheme) -> TokenStream {
    let mut all = Vec::new();
    for rule in scheme.rules.values() {
        all.extend(rule.synthesized.iter().map(|it| signatures::borrowing(&it.ty)));
        all.extend(rule.inherited.iter().map(|it| signatures::plain(&it.ty)));
    }
    for token in scheme.tokens.values() {
        all.extend(token.synthesized.iter().map(|it| signatures::borrowing(&it.ty)));
    }
    let mut types = Map::new();
    for ty in all.into_iter().filter(rust::is_nameable) {
        types.insert(ty.to_string(), ty);
    }
    let types = types.values();
    code!(const { __rt::sum(&[#(::core::mem::size_of::<#types>()),*]) })
}
