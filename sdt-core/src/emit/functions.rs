//! The Rust functions of a plan: what wraps the steps of each.
//!
//! From the inside out, and each only where it is needed: a function in which `?` gives the user's error, the memo of
//! trials, a copy to inline, and the check of the stack.

use proc_macro2::TokenStream;

use super::convention::{Callee, Parameters, Variant};
use super::literals::tuple;
use super::steps::{Body, Written};
use super::{Emitter, signatures};
use crate::finish::Pass;
use crate::plan::{Function, Input, Role, Step, any_step, calls};
use crate::scheme::{Source, TokenId};

/// Inlining is only forced in optimized builds. Elsewhere it would make every frame larger.
pub fn inlined_in_release() -> TokenStream {
    code!(#[cfg_attr(not(debug_assertions), inline(always))])
}

impl<'a> Emitter<'a> {
    pub(super) fn functions(&mut self, pass: &'a Pass) -> TokenStream {
        let mut items = TokenStream::new();
        for (id, function) in pass.plan.functions.iter() {
            // The rest of an alternative is written where it is left.
            if !function.body.is_empty() && !matches!(function.role, Role::Rest(..)) {
                items.extend(self.function(Callee { pass, id }, function));
            }
        }
        items
    }

    fn function(&mut self, callee: Callee<'a>, function: &'a Function) -> TokenStream {
        let Callee { pass, id } = callee;
        let mut parameters = self.hidden_parameters(callee);
        let has_operands = calls(&function.body).iter().any(|call| pass.inlining.operands.contains(call.id));
        parameters.is_bounded = has_operands || pass.inlining.with_leaves.contains_key(&id);
        let mut body = Body::new(self, callee);
        for &var in &function.parameters {
            let name = body.variables.name(var);
            parameters.add_mutable(&name, &body.variables.declared_type(var));
            parameters.owned.push(name);
        }
        let value = tuple(function.results.iter().map(|&var| body.variables.declared_type(var)));
        let written = body.function();
        let outcome = code!(__rt::Outcome<#value>);
        let mut wrapper = Wrapper { emitter: self, callee, parameters, outcome, helpers: TokenStream::new() };
        let mut code = wrapper.with_actions(written, function);
        code = with_memo(code, function);
        if wrapper.parameters.is_bounded {
            code = wrapper.with_inlined_copy(&code);
        }
        if pass.checks.functions.contains(id) {
            code = wrapper.with_stack_check(&code);
        }
        let mut attributes = TokenStream::new();
        match &function.role {
            Role::Rule(_) | Role::Visit(_) if pass.inlining.always.contains(id) => attributes = inlined_in_release(),
            Role::Rule(_) | Role::Visit(_) if pass.inlining.never.contains(id) => attributes = code!(#[inline(never)]),
            Role::Rule(_) | Role::Visit(_) | Role::Rest(..) | Role::Alternative(_) => {}
            Role::Token(_) => attributes = code!(#[inline]),
            Role::Trial(_, follow) => {
                let (follow, kind) = (wrapper.emitter.tables.set(follow), wrapper.emitter.kind_reader());
                wrapper.outcome = code!(__rt::Outcome<__rt::bool>);
                code = code! {
                    let __start = __p.begin_trial();
                    let __outcome = { #code };
                    __p.conclude_trial(__start, __outcome, #follow, #kind)
                };
            }
        }
        let (signature, helpers) = (wrapper.signature(Variant::Main), wrapper.helpers);
        code!(#attributes #signature { #code } #helpers)
    }
}

/// Keeps how a function ended, for the points at which it has asked the memo.
fn with_memo(code: TokenStream, function: &Function) -> TokenStream {
    if !any_step(&function.body, |step| matches!(step, Step::Input(Input::Recall(_) | Input::RecallRound(_)))) {
        return code;
    }
    code!({
        let mut __visit = __p.begin_visit();
        let __outcome = #code;
        __p.remember(__visit, __outcome)
    })
}

/// Each method takes an expression for the outcome of a function, and gives one that does more.
struct Wrapper<'e, 'a> {
    emitter: &'e mut Emitter<'a>,
    callee: Callee<'a>,
    parameters: Parameters,
    /// The type of the function's result.
    outcome: TokenStream,
    /// The other functions that it needs.
    helpers: TokenStream,
}

impl Wrapper<'_, '_> {
    fn signature(&self, variant: Variant) -> TokenStream {
        self.emitter.signature(self.callee, variant, &self.parameters, &self.outcome)
    }

    /// Binds what the pattern of another lexer's token names, for its action.
    fn with_pattern(&self, code: TokenStream, token: TokenId) -> TokenStream {
        let Source::Extern { patterns, .. } = &self.emitter.scheme.source else { return code };
        let Some((_, pattern)) = patterns.iter().find(|(own, _)| *own == token) else { return code };
        code!(match __foreign {
            #pattern => #code,
            #[allow(unreachable_patterns)]
            _ => __rt::Stopped(__rt::Stop),
        })
    }

    /// Steps that may use `?` or `return` get a function of their own, in which those give the user's error.
    fn with_actions(&mut self, Written { mut code, raises, restarts }: Written, function: &Function) -> TokenStream {
        if let Role::Token(token) = function.role {
            code = self.with_pattern(code, token);
        }
        if !raises {
            return code;
        }
        let mut parameters = self.parameters.clone();
        if restarts {
            parameters.declared.extend(code!(__head: &mut __rt::usize));
            parameters.passed.extend(code!(&mut __start));
        }
        let (outcome, error) = (&self.outcome, signatures::error_type(self.emitter.scheme));
        let result = code!(__rt::Result<#outcome, #error>);
        let signature = self.emitter.signature(self.callee, Variant::Actions, &parameters, &result);
        self.helpers.extend([inlined_in_release(), code!(#signature { __rt::Ok(#code) })]);
        let bound = parameters.is_bounded.then(|| code!(__BOUND));
        let actions = self.emitter.path(self.callee, Variant::Actions, bound.as_ref());
        let passed = parameters.passed;
        let call = |start: TokenStream| {
            code!(match #actions(__p, #passed) {
                __rt::Ok(__outcome) => __outcome,
                __rt::Err(__error) => __rt::Stopped(__p.raise(#start, __error)),
            })
        };
        if let (Role::Token(_) | Role::Alternative(_), Some(start)) = (&function.role, self.parameters.owned.first()) {
            return call(code!(#start));
        }
        let call = call(code!(__start));
        code!({ let mut __start = __p.tokens.start(); #call })
    }

    fn with_inlined_copy(&mut self, code: &TokenStream) -> TokenStream {
        let signature = self.signature(Variant::Inlined);
        self.helpers.extend([inlined_in_release(), code!(#signature { #code })]);
        self.parameters.is_bounded = false;
        let copy = self.emitter.path(self.callee, Variant::Inlined, Some(&code!(0)));
        let passed = &self.parameters.passed;
        code!(#copy(__p, #passed))
    }

    /// Runs `code` if the stack has room, and else the whole function again on a new stack.
    fn with_stack_check(&mut self, code: &TokenStream) -> TokenStream {
        let [main, growing] = [Variant::Main, Variant::OnNewStack].map(|it| self.emitter.path(self.callee, it, None));
        let (Parameters { passed, owned, .. }, signature) = (&self.parameters, self.signature(Variant::OnNewStack));
        // A `dyn FnMut` spares rustc a chain of instantiations as long as the longest chain of rules.
        self.helpers.extend(code! {
            #[cold]
            #[inline(never)]
            #signature {
                let (mut __owned, mut __outcome) = (__rt::Some((#(#owned,)*)), __rt::Stopped(__rt::Stop));
                __p.grow(&mut |__p| {
                    if let __rt::Some((#(#owned,)*)) = __owned.take() {
                        __outcome = #main(__p, #passed);
                    }
                });
                __outcome
            }
        });
        code! {
            if !__p.stack.descend() {
                return #growing(__p, #passed);
            }
            let __outcome = #code;
            __p.stack.ascend();
            __outcome
        }
    }
}
