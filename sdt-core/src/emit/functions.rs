//! The functions of rules, tokens and trials: their signatures, and what wraps their steps.

use proc_macro2::{Ident, TokenStream};

use super::literals::{ident, number};
use super::steps::{Body, Written};
use super::{Emitter, signatures};
use crate::plan::{Action, Checks, Choice, Function, FunctionId, Pass, Plan, calls};
use crate::scheme::code::Slot;
use crate::scheme::{Source, TokenId};
use crate::support::{Id, graph};

const GROWING: &str = "_on_new_stack";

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
struct Parameters {
    declared: TokenStream,
    /// The same as arguments.
    passed: TokenStream,
    /// The names of those that must be moved into a closure.
    owned: Vec<Ident>,
}

impl Parameters {
    fn add(&mut self, name: &Ident, ty: &TokenStream) {
        self.declared.extend(code!(#[allow(clippy::ptr_arg)] mut #name: #ty,));
        self.passed.extend(code!(#name,));
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn traces(&self, form: Form) -> bool {
        self.scheme.options.trace && form != Form::Trial
    }

    fn name(&self, form: Form, id: FunctionId, suffix: &str) -> Ident {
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
        signatures::turbofish(self.scheme, self.hidden_generics(form).len())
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
    fn parameters(&self, form: Form, id: Option<FunctionId>) -> Parameters {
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

    fn signature(&self, form: Form, name: &Ident, parameters: &Parameters, result: &TokenStream) -> TokenStream {
        let scheme = self.scheme;
        let source = if matches!(scheme.source, Source::Scanner(_)) { code!(__Text<'input>) } else { code!(__S) };
        let source = if form == Form::Walk { code!(__rt::Replay<#source>) } else { source };
        let (generics, bounds) =
            (signatures::generics(scheme, &self.hidden_generics(form)), signatures::bounds(scheme));
        let (error, declared) = (signatures::error_type(scheme), &parameters.declared);
        code!(#[allow(clippy::too_many_arguments, clippy::too_many_lines)] fn #name #generics(__p: &mut __Parser<#source, #error>, #declared) -> #result #bounds)
    }

    /// Gives an expression for the outcome of a body. One that may use `?` or `return` gets a function of its own, in
    /// which they give the user's error.
    fn isolate(&self, body: Finished<'_>, name: &Ident, start: &TokenStream, items: &mut TokenStream) -> TokenStream {
        let Finished { form, written: Written { code, raises, restarts }, parameters, outcome } = body;
        if !raises {
            return code;
        }
        let (error, turbofish, mut parameters) =
            (signatures::error_type(self.scheme), self.turbofish(form), parameters.clone());
        if restarts {
            parameters.declared.extend(code!(__head: &mut ::core::primitive::usize));
            parameters.passed.extend(code!(&mut __start));
        }
        let signature = self.signature(form, name, &parameters, &code!(::core::result::Result<#outcome, #error>));
        items.extend(code!(#[cfg_attr(not(debug_assertions), inline(always))] #[allow(unreachable_code)] #signature { __rt::Ok(#code) }));
        let passed = parameters.passed;
        code!({
            let mut __start = #start;
            match #name #turbofish(__p, #passed) {
                __rt::Ok(__outcome) => __outcome,
                __rt::Err(__error) => __rt::Stopped(__p.raise(__start, __error)),
            }
        })
    }

    pub(super) fn functions(&mut self, plan: &'a Plan) -> TokenStream {
        let (form, checks) = (Form::of(plan.pass), plan.checks(self.scheme));
        let mut items = TokenStream::new();
        for (id, function) in plan.functions.iter().filter(|(_, function)| !function.body.is_empty()) {
            self.function(form, id, function, &checks, &mut items);
        }
        plan.actions.iter().for_each(|(&token, action)| self.token_action(form, token, action, &mut items));
        items
    }

    fn function(
        &mut self,
        form: Form,
        id: FunctionId,
        function: &'a Function,
        checks: &Checks,
        items: &mut TokenStream,
    ) {
        let rule = &self.scheme.rules[function.rule];
        let mut parameters = self.parameters(form, Some(id));
        let mut body = Body::new(self, form, Some(id));
        for &var in function.parameters.iter().filter(|_| form.has_actions()) {
            let name = body.variables.name(var);
            parameters.add(&name, &body.variables.declared_type(var));
            parameters.owned.push(name);
        }
        body.parameters = &function.parameters;
        let written = body.function(&function.body, rule.head);
        let value = signatures::result_type(if form.has_actions() { &rule.synthesized } else { &[] });
        let outcome = &code!(__rt::Outcome<#value>);
        let body = Finished { form, written, parameters: &parameters, outcome };
        let mut code = self.isolate(body, &self.name(form, id, "_actions"), &code!(__p.tokens.start()), items);
        if self.traces(form) && function.after.is_none() {
            let (name, values) = (&rule.name.text, &parameters.owned);
            let names = rule.inherited.iter().map(|attribute| &attribute.name.text);
            code = code!({
                if __T::ON {
                    __trace.open(#name, __p.tokens.start());
                    #(__trace.inherited(#names, __rt::show!(#values));)*
                }
                let __outcome = #code;
                if __outcome.is_done() { __trace.close(); }
                __outcome
            });
        }
        // Only these can be tried again and again at one place.
        let has_trials = || {
            crate::plan::choices(&function.body)
                .iter()
                .any(|it| !self.parser.decisions.choices[&it.id].trials().is_empty())
        };
        if form == Form::Trial && (checks.recursive.contains(id) || has_trials()) {
            let (index, floor) = (number(id), if self.takes_floor(form, id) { code!(__floor) } else { code!(0) });
            code = code!(match __p.recall((#index, #floor)) {
                __rt::Some(__outcome) => __outcome,
                __rt::None => {
                    let __from = __p.tokens.position();
                    let __outcome = #code;
                    __p.remember((#index, #floor), __from, __outcome)
                }
            });
        }
        let name = self.name(form, id, "");
        if checks.functions.contains(id) {
            code = self.checked(form, id, &parameters, outcome, &code, items);
        }
        let signature = self.signature(form, &name, &parameters, outcome);
        let inline = checks.inlined.contains(id).then(|| code!(#[cfg_attr(not(debug_assertions), inline(always))]));
        items.extend(code!(#inline #[allow(unreachable_code)] #signature { #code }));
    }

    /// Runs `code` if the stack has room, and else the whole function again on a new stack.
    fn checked(
        &self,
        form: Form,
        id: FunctionId,
        parameters: &Parameters,
        outcome: &TokenStream,
        code: &TokenStream,
        items: &mut TokenStream,
    ) -> TokenStream {
        let (name, growing, turbofish) = (self.name(form, id, ""), self.name(form, id, GROWING), self.turbofish(form));
        let Parameters { passed, owned, .. } = parameters;
        let signature = self.signature(form, &growing, parameters, outcome);
        // A `dyn FnMut` spares rustc a chain of instantiations as long as the longest chain of rules.
        items.extend(code! {
            #[cold]
            #[inline(never)]
            #signature {
                let (mut __owned, mut __outcome) = (__rt::Some((#(#owned,)*)), __rt::Stopped(__rt::Stop));
                __p.grow(&mut |__p| {
                    if let __rt::Some((#(#owned,)*)) = __owned.take() {
                        __outcome = #name #turbofish(__p, #passed);
                    }
                });
                __outcome
            }
        });
        code! {
            if !__p.stack.descend() {
                return #growing #turbofish(__p, #passed);
            }
            let __outcome = #code;
            __p.stack.ascend();
            __outcome
        }
    }

    pub(super) fn token_action_name(token: TokenId, suffix: &str) -> Ident {
        ident(&format!("__token{}{suffix}", token.index()))
    }

    fn token_action(&mut self, form: Form, token: TokenId, action: &'a Action, items: &mut TokenStream) {
        let scheme = self.scheme;
        let mut parameters = self.parameters(form, None);
        let mut body = Body::new(self, form, None);
        let start = body.variables.name(action.head.var(Slot::Start));
        parameters.add(&start, &code!(::core::primitive::usize));
        let mut written = body.function(&action.body, action.head);
        if let (Source::Extern { patterns, .. }, Some(ty)) = (&scheme.source, signatures::foreign_token(scheme)) {
            parameters.add(&ident("__token"), &ty);
            let pattern = patterns.iter().find(|(own, _)| *own == token).map(|(_, pattern)| pattern);
            let code = written.code;
            written.code = code!(match __token {
                #pattern => #code,
                #[allow(unreachable_patterns)]
                _ => __rt::Stopped(__rt::Stop),
            });
        }
        let value = signatures::result_type(&scheme.tokens[token].synthesized);
        let outcome = &code!(__rt::Outcome<#value>);
        let body = Finished { form, written, parameters: &parameters, outcome };
        let code = self.isolate(body, &Self::token_action_name(token, "_action"), &code!(#start), items);
        let signature = self.signature(form, &Self::token_action_name(token, ""), &parameters, outcome);
        items.extend(code!(#[inline] #[allow(unreachable_code)] #signature { #code }));
    }

    pub(super) fn trial_name(choice: &Choice, arm: usize) -> Ident {
        ident(&format!("__trial{}_{arm}", choice.id.index()))
    }

    /// A function for each arm that gets trials, and one without actions for each rule that those reach.
    pub(super) fn trials(&mut self) -> TokenStream {
        let (plan, trials) = (&self.parser.plan, self.parser.trials());
        let mut items = TokenStream::new();
        if trials.is_empty() {
            return items;
        }
        for &(id, choice, arm) in &trials {
            let network = &self.parser.network;
            let (fork, steps) = (network.forks[&choice.id], &choice.arms[arm].steps);
            let exits = matches!(steps.last(), Some(crate::plan::Step::Exit));
            let follow = self.tables.set(&network.guide(if exits { fork.stop } else { fork.join }));
            let code = Body::new(self, Form::Trial, Some(id)).trial(steps);
            let (name, parameters) = (Self::trial_name(choice, arm), self.parameters(Form::Trial, Some(id)));
            let signature =
                self.signature(Form::Trial, &name, &parameters, &code!(__rt::Outcome<::core::primitive::bool>));
            items.extend(code!(#[allow(unreachable_code)] #signature {
                let __from = __p.tokens.cursor();
                let __outcome = #code;
                __p.conclude_trial(__from, __outcome, #follow)
            }));
        }
        let called =
            trials.iter().flat_map(|(_, choice, arm)| calls(&choice.arms[*arm].steps)).map(|call| call.function);
        let checks = plan.checks(self.scheme);
        for id in graph::reachable(&plan.callees(), called).iter() {
            self.function(Form::Trial, id, &plan.functions[id], &checks, &mut items);
        }
        items
    }
}

/// The code of a function's steps.
struct Finished<'a> {
    form: Form,
    written: Written,
    parameters: &'a Parameters,
    outcome: &'a TokenStream,
}
