//! How generated functions are named, declared and called.

use proc_macro2::{Ident, TokenStream};

use super::hygiene::mutable;
use super::literals::{ident, number};
use super::{Emitter, signatures};
use crate::finish::{Hidden, Pass, Purpose};
use crate::plan::{FunctionId, Role};
use crate::scheme::{Guard, Source};
use crate::support::Id;

/// One of the Rust functions that a function of a plan can become.
#[derive(Clone, Copy)]
pub enum Variant {
    /// The one that others call.
    Main,
    /// Its steps, where they may leave with the user's error.
    Actions,
    /// It without its check of the stack, to be copied into its own operands, or for its leaves into all callers.
    Inlined,
    /// It on a new segment of stack.
    OnNewStack,
}

/// A function of a pass.
#[derive(Clone, Copy)]
pub struct Callee<'a> {
    pub pass: &'a Pass,
    pub id: FunctionId,
}

impl Callee<'_> {
    pub fn takes(self, hidden: Hidden) -> bool {
        self.pass.hidden[self.id].contains(&hidden)
    }
}

/// What a function takes after the parser.
#[derive(Clone, Default)]
pub struct Parameters {
    pub declared: TokenStream,
    /// The same as arguments.
    pub passed: TokenStream,
    /// The names of those that must be moved into a closure.
    pub owned: Vec<Ident>,
    /// Whether it has copies, and so the constant `__BOUND`. That is 0 in the function itself. Above 0 it ends the
    /// copying: the copy for an operand only inlines higher floors, and the one for a caller only has the leaves.
    pub is_bounded: bool,
}

impl Parameters {
    pub fn add(&mut self, name: &Ident, ty: &TokenStream) {
        self.declared.extend(code!(#name: #ty,));
        self.passed.extend(code!(#name,));
    }

    pub fn add_mutable(&mut self, name: &Ident, ty: &TokenStream) {
        let (allowance, pattern) = (signatures::allow_as_parameter(ty), mutable(name));
        self.declared.extend(code!(#allowance #pattern: #ty,));
        self.passed.extend(code!(#name,));
    }
}

/// The values that a call gives to the hidden parameters which differ from call to call.
#[derive(Default)]
pub struct Arguments {
    pub floor: TokenStream,
    pub stage: usize,
    pub follow: TokenStream,
    pub callers: TokenStream,
    pub attributes: Vec<TokenStream>,
}

/// A function that answers a question about the coming token, which is given by the number `__asked`.
#[derive(Default)]
pub struct Asker {
    /// Its signature, up to the result.
    pub head: TokenStream,
    pub call: TokenStream,
}

/// A type parameter that the grammar does not declare, and its bounds.
pub type Generic = (Ident, TokenStream);

fn declared_generics(generics: &[Generic]) -> Vec<TokenStream> {
    generics.iter().map(|(name, bounds)| code!(#name: #bounds)).collect()
}

impl Emitter<'_> {
    /// `__parse_Item`, `__grow_parse_Item`, `__token_NUM`
    pub(super) fn name(&self, Callee { pass, id }: Callee<'_>, variant: Variant) -> Ident {
        let verb = match pass.purpose {
            Purpose::Translate => "parse",
            Purpose::Log => "log",
            Purpose::Walk => "walk",
            Purpose::Try => "try",
        };
        let (rules, index) = (&self.rule_names, id.index());
        let name = match pass.plan.functions[id].role {
            Role::Rule(rule) => format!("{verb}_{}", rules[rule]),
            Role::Visit(rule) | Role::Rest(rule, _) => format!("visit{index}_{}", rules[rule]),
            Role::Token(token) => format!("token_{}", self.kinds.name(token)),
            Role::Alternative(rule) => format!("alternative{index}_{}", rules[rule]),
            Role::Trial(rule, _) => format!("trial{index}_{}", rules[rule]),
        };
        ident(&match variant {
            Variant::Main => format!("__{name}"),
            Variant::Actions => format!("__actions_{name}"),
            Variant::Inlined => format!("__inlined_{name}"),
            Variant::OnNewStack => format!("__grow_{name}"),
        })
    }

    fn source_type(&self) -> TokenStream {
        match self.scheme.source {
            Source::Scanner(_) => code!(__Text<'input>),
            Source::Extern { .. } => code!(__S),
        }
    }

    /// The type of `__p`.
    pub(super) fn parser_type(&self, callee: Callee<'_>) -> TokenStream {
        let (mut source, error) = (self.source_type(), signatures::error_type(self.scheme));
        if callee.pass.purpose == Purpose::Walk {
            let repairs = self.scheme.options.repair;
            source = if repairs { code!(__rt::Mended<'input, #source>) } else { code!(__rt::Replay<#source>) };
        }
        code!(&mut __Parser<#source, #error>)
    }

    fn source_generics(&self) -> Vec<Generic> {
        let supply = |token| (ident("__S"), code!(__rt::Supply<'input, Token = #token>));
        Vec::from_iter(signatures::foreign_token(self.scheme).map(supply))
    }

    /// A function that runs some conditions or guards. It takes only the context that they read, so that two such
    /// functions can be at hand at once.
    pub(super) fn asker(&self, name: &str, guards: &[&Guard]) -> Asker {
        let (source, error) = (self.source_type(), signatures::error_type(self.scheme));
        self.asker_on(name, guards, &code!(__Parser<#source, #error>), &self.source_generics())
    }

    /// The same with some type in the place of the parser, and the generics of that.
    pub(super) fn asker_on(&self, name: &str, guards: &[&Guard], parser: &TokenStream, hidden: &[Generic]) -> Asker {
        let (scheme, name) = (self.scheme, ident(name));
        let (mut declared, mut passed) = (TokenStream::new(), TokenStream::new());
        let read: Vec<_> = guards.iter().flat_map(|guard| scheme.context_read_by(&guard.code)).collect();
        for parameter @ (own, _) in &scheme.header.context {
            if read.iter().any(|(it, _)| it == own) {
                declared.extend(signatures::context_parameter(parameter));
                passed.extend(code!(#own,));
            }
        }
        let generics = signatures::generics(scheme, &[], &declared_generics(hidden));
        let turbofish = signatures::turbofish(scheme, hidden.len(), None);
        Asker {
            head: code!(fn #name #generics(__p: &mut #parser, #declared __asked: __rt::usize)),
            call: code!(#name #turbofish(__p, #passed __asked)),
        }
    }

    pub(super) fn hidden_generics(&self, callee: Callee<'_>) -> Vec<Generic> {
        let mut generics = self.source_generics();
        if callee.takes(Hidden::Tracer) {
            generics.push((ident("__T"), code!(__rt::Tracer)));
        }
        if callee.takes(Hidden::Kept) {
            generics.extend(self.context.generics.iter().cloned());
        }
        generics
    }

    /// All generics of a function, in their angle brackets.
    pub(super) fn generics(&self, callee: Callee<'_>, last: Option<TokenStream>) -> TokenStream {
        let lifetimes = if callee.takes(Hidden::Kept) { &self.context.lifetimes[..] } else { &[] };
        let hidden = [declared_generics(&self.hidden_generics(callee)), Vec::from_iter(last)].concat();
        signatures::generics(self.scheme, lifetimes, &hidden)
    }

    /// The name with its turbofish. That ends in the bound, for a function that has `__BOUND`.
    pub(super) fn path(&self, callee: Callee<'_>, variant: Variant, bound: Option<&TokenStream>) -> TokenStream {
        let turbofish = signatures::turbofish(self.scheme, self.hidden_generics(callee).len(), bound);
        let name = self.name(callee, variant);
        code!(#name #turbofish)
    }

    /// The parentheses of a call.
    pub(super) fn arguments(&self, Callee { pass, id }: Callee<'_>, arguments: &Arguments) -> TokenStream {
        let Arguments { floor, stage, follow, callers, attributes } = arguments;
        let stage = number(*stage);
        let hidden = pass.hidden[id].iter().map(|hidden| match hidden {
            Hidden::Log => code!(__log,),
            Hidden::Tracer => code!(__trace,),
            Hidden::Floor => code!(#floor,),
            Hidden::Stage => code!(#stage,),
            Hidden::Follow => code!(#follow,),
            Hidden::Callers => code!(#callers,),
            Hidden::Context => signatures::context_arguments(self.scheme),
            Hidden::ForeignToken => code!(__foreign,),
            Hidden::Kept => code!(__kept,),
            Hidden::Node => code!(__node,),
        });
        code!((__p, #(#hidden)* #(#attributes),*))
    }

    /// The parameters before the attributes.
    pub(super) fn hidden_parameters(&self, callee @ Callee { pass, id }: Callee<'_>) -> Parameters {
        let mut parameters = Parameters::default();
        for hidden in &pass.hidden[id] {
            match hidden {
                Hidden::Log => parameters.add(&ident("__log"), &code!(&mut __rt::Log)),
                Hidden::Tracer => parameters.add(&ident("__trace"), &code!(&mut __T)),
                Hidden::Floor => parameters.add_mutable(&ident("__floor"), &code!(__rt::usize)),
                Hidden::Stage => parameters.add_mutable(&ident("__stage"), &code!(__rt::usize)),
                Hidden::Follow => parameters.add(&ident("__follow"), &code!(__Set)),
                Hidden::Callers => parameters.add(&ident("__callers"), &code!(&__rt::Caller<'_>)),
                Hidden::Kept => {
                    let ty = self.kept_type(callee);
                    parameters.add(&ident("__kept"), &code!(&mut #ty));
                }
                Hidden::Node => parameters.add(&ident("__node"), &code!(__rt::Node)),
                Hidden::Context if callee.takes(Hidden::Kept) => {
                    for ((name, _), ty) in self.scheme.header.context.iter().zip(&self.context.types) {
                        parameters.declared.extend(signatures::context_parameter(&(name.clone(), ty.clone())));
                    }
                    parameters.passed.extend(signatures::context_arguments(self.scheme));
                }
                Hidden::Context => {
                    parameters.declared.extend(signatures::context_parameters(self.scheme));
                    parameters.passed.extend(signatures::context_arguments(self.scheme));
                }
                Hidden::ForeignToken => {
                    parameters.add(&ident("__foreign"), &signatures::foreign_token(self.scheme).unwrap_or_default())
                }
            }
        }
        parameters
    }

    /// `fn name<...>(...) -> result where ...`
    pub(super) fn signature(
        &self,
        callee: Callee<'_>,
        variant: Variant,
        parameters: &Parameters,
        result: &TokenStream,
    ) -> TokenStream {
        let generics = self.generics(callee, parameters.is_bounded.then(|| code!(const __BOUND: __rt::usize)));
        let (name, parser) = (self.name(callee, variant), self.parser_type(callee));
        let (declared, bounds) = (&parameters.declared, signatures::bounds(self.scheme));
        code!(fn #name #generics(__p: #parser, #declared) -> #result #bounds)
    }
}
