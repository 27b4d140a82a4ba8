//! How generated functions are named and called.

use proc_macro2::{Ident, TokenStream};

use super::literals::ident;
use super::{Emitter, signatures};
use crate::plan::{Call, FunctionId, Pass};
use crate::scheme::Source;
use crate::support::Id;

/// The suffix of the function that runs a rule on a new segment of stack.
pub const GROWING: &str = "_on_new_stack";
/// The suffix of the function that is a rule without its check of the stack.
pub const UNCHECKED: &str = "_unchecked";

/// Which of a rule's functions is meant.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Translate,
    Log,
    Walk,
    /// It only matches, for `#[backtrack]`.
    Trial,
}

impl Form {
    pub fn of(pass: Pass) -> Self {
        match pass {
            Pass::Translate => Self::Translate,
            Pass::Log => Self::Log,
            Pass::Walk => Self::Walk,
        }
    }

    pub fn has_actions(self) -> bool {
        matches!(self, Self::Translate | Self::Walk)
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
    /// Whether it is copied into its own operands. A copy only inlines floors above its `__BOUND`, which ends that.
    pub is_bounded: bool,
}

impl Parameters {
    pub fn add(&mut self, name: &Ident, ty: &TokenStream) {
        self.declared.extend(code!(#[allow(clippy::ptr_arg)] mut #name: #ty,));
        self.passed.extend(code!(#name,));
    }
}

impl Emitter<'_> {
    pub(super) fn traces(&self, form: Form) -> bool {
        self.scheme.options.trace && form != Form::Trial
    }

    pub(super) fn name(&self, form: Form, id: FunctionId, suffix: &str) -> Ident {
        let verb = match form {
            Form::Translate => "parse",
            Form::Log => "log",
            Form::Walk => "walk",
            Form::Trial => "try",
        };
        let rule = &self.scheme.rules[self.parser.plan.functions[id].rule].name.text;
        ident(&format!("__{verb}{}_{rule}{suffix}", id.index()))
    }

    pub(super) fn takes_floor(&self, form: Form, id: FunctionId) -> bool {
        form != Form::Walk && self.scheme.rules[self.parser.plan.functions[id].rule].precedence.is_some()
    }

    pub(super) fn takes_follow(&self, form: Form, id: FunctionId) -> bool {
        matches!(form, Form::Translate | Form::Log) && self.followed.contains(id)
    }

    /// A stage completes nodes that began in its caller.
    fn takes_origin(&self, form: Form, id: FunctionId) -> bool {
        self.traces(form) && self.parser.plan.functions[id].after.is_some()
    }

    fn hidden_generics(&self, form: Form) -> Vec<TokenStream> {
        let supply =
            signatures::foreign_token(self.scheme).map(|token| code!(__S: __rt::Supply<'input, Token = #token>));
        supply.into_iter().chain(self.traces(form).then(|| code!(__T: __rt::Tracer))).collect()
    }

    pub(super) fn turbofish(&self, form: Form) -> TokenStream {
        signatures::turbofish(self.scheme, self.hidden_generics(form).len(), None)
    }

    /// The turbofish of a function that has `__BOUND`.
    pub(super) fn bounded(&self, form: Form, bound: &TokenStream) -> TokenStream {
        signatures::turbofish(self.scheme, self.hidden_generics(form).len(), Some(bound))
    }

    /// Whether a call is of an operand that is inlined.
    pub(super) fn inlines(&self, form: Form, call: &Call) -> bool {
        form == Form::Translate && self.inlining.operands.contains(call.id)
    }

    /// The function of a rule.
    pub(super) fn callee(&self, form: Form, id: FunctionId) -> TokenStream {
        let (name, turbofish) = (self.name(form, id, ""), self.turbofish(form));
        code!(#name #turbofish)
    }

    /// The call of an entry point's function. Its frame is made before it checks the stack, and may be too large already.
    pub(super) fn first_call(&self, form: Form, id: FunctionId, arguments: &TokenStream) -> TokenStream {
        let (callee, growing, turbofish) = (self.callee(form, id), self.name(form, id, GROWING), self.turbofish(form));
        code!(if __p.stack.is_low() { #growing #turbofish #arguments } else { #callee #arguments })
    }

    pub(super) fn arguments(
        &self,
        form: Form,
        id: FunctionId,
        floor: &TokenStream,
        follow: &TokenStream,
        inherited: &TokenStream,
    ) -> TokenStream {
        let arguments = [
            (form == Form::Log, code!(__log,)),
            (self.traces(form), code!(__trace,)),
            (self.takes_origin(form, id), code!(__origin,)),
            (self.takes_floor(form, id), code!(#floor,)),
            (self.takes_follow(form, id), code!(#follow,)),
            (form != Form::Trial, signatures::context_arguments(self.scheme)),
        ];
        let arguments = arguments.into_iter().filter_map(|(is_taken, argument)| is_taken.then_some(argument));
        code!((__p, #(#arguments)* #inherited))
    }

    /// The parameters before the inherited attributes, in the order of [`Self::arguments`]. A token's action has no `id`.
    pub(super) fn parameters(&self, form: Form, id: Option<FunctionId>) -> Parameters {
        let mut parameters = Parameters::default();
        let candidates = [
            (form == Form::Log, "__log", code!(&mut __rt::Log)),
            (self.traces(form), "__trace", code!(&mut __T)),
            (id.is_some_and(|id| self.takes_origin(form, id)), "__origin", code!(::core::primitive::usize)),
            (id.is_some_and(|id| self.takes_floor(form, id)), "__floor", code!(::core::primitive::usize)),
            (id.is_some_and(|id| self.takes_follow(form, id)), "__follow", code!(__Set)),
        ];
        candidates.iter().filter(|(is_taken, ..)| *is_taken).for_each(|(_, name, ty)| parameters.add(&ident(name), ty));
        if form != Form::Trial {
            parameters.declared.extend(signatures::context_parameters(self.scheme));
            parameters.passed.extend(signatures::context_arguments(self.scheme));
        }
        parameters
    }

    pub(super) fn signature(
        &self,
        form: Form,
        name: &Ident,
        parameters: &Parameters,
        result: &TokenStream,
    ) -> TokenStream {
        let scheme = self.scheme;
        let source = if matches!(scheme.source, Source::Scanner(_)) { code!(__Text<'input>) } else { code!(__S) };
        let source = if form == Form::Walk { code!(__rt::Replay<#source>) } else { source };
        let mut hidden = self.hidden_generics(form);
        hidden.extend(parameters.is_bounded.then(|| code!(const __BOUND: ::core::primitive::usize)));
        let (generics, bounds) = (signatures::generics(scheme, &hidden), signatures::bounds(scheme));
        let (error, declared) = (signatures::error_type(scheme), &parameters.declared);
        code!(#[allow(clippy::too_many_arguments, clippy::too_many_lines, clippy::diverging_sub_expression)] fn #name #generics(__p: &mut __Parser<#source, #error>, #declared) -> #result #bounds)
    }
}
