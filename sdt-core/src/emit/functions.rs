//! The functions of rules, tokens and trials: what wraps their steps.

use proc_macro2::{Ident, TokenStream};

use super::convention::{Form, GROWING, Parameters, UNCHECKED};
use super::literals::{ident, number};
use super::steps::{Body, Written};
use super::{Emitter, signatures};
use crate::plan::{Action, Checks, Choice, Function, FunctionId, Inlining, Plan, Step, calls, choices};
use crate::scheme::code::Slot;
use crate::scheme::{Source, TokenId};
use crate::support::{Id, graph};

impl<'a> Emitter<'a> {
    /// Gives an expression for the outcome of a body. One that may use `?` or `return` gets a function of its own, in
    /// which they give the user's error.
    fn isolate(&self, body: Finished<'_>, name: &Ident, start: &TokenStream, items: &mut TokenStream) -> TokenStream {
        let Finished { form, written: Written { code, raises, restarts }, parameters, outcome } = body;
        if !raises {
            return code;
        }
        let turbofish = if parameters.is_bounded { self.bounded(form, &code!(__BOUND)) } else { self.turbofish(form) };
        let (error, mut parameters) = (signatures::error_type(self.scheme), parameters.clone());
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
        self.inlining = Inlining::new(plan, &checks.functions);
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
        parameters.is_bounded = calls(&function.body).iter().any(|call| self.inlines(form, call));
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
        let has_trials =
            || choices(&function.body).iter().any(|it| !self.parser.decisions.choices[&it.id].trials().is_empty());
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
        if parameters.is_bounded {
            let (name, turbofish, passed) =
                (self.name(form, id, UNCHECKED), self.bounded(form, &code!(0)), &parameters.passed);
            let signature = self.signature(form, &name, &parameters, outcome);
            items.extend(code!(#[cfg_attr(not(debug_assertions), inline(always))] #[allow(unreachable_code)] #signature { #code }));
            code = code!(#name #turbofish(__p, #passed));
            parameters.is_bounded = false;
        }
        let name = self.name(form, id, "");
        if checks.functions.contains(id) {
            code = self.checked(form, id, &parameters, outcome, &code, items);
        }
        let signature = self.signature(form, &name, &parameters, outcome);
        let inline =
            self.inlining.functions.contains(id).then(|| code!(#[cfg_attr(not(debug_assertions), inline(always))]));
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
            let exits = matches!(steps.last(), Some(Step::Exit));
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
        self.inlining = Inlining::new(plan, &checks.functions);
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
