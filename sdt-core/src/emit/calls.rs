//! Calls, and the jumps that stand for some of them.

use proc_macro2::TokenStream;

use super::convention::{Arguments, Callee, Variant};
use super::hygiene::mutable;
use super::literals::{number, tuple};
use super::steps::Body;
use crate::finish::{Fitting, Hidden, Nest, Restart};
use crate::plan::{Call, Choice, Role, Selector};

impl Body<'_, '_> {
    pub(super) fn call(&mut self, call: &Call) -> TokenStream {
        let jump = self.own.pass.restarts.get(&call.id).map(|restart| self.restart(call, restart));
        let (outcome, stop) = (self.outcome_of(call), self.stop(&code!(__rt::Stop)));
        let (pattern, assignments) = match self.variables.declaring(&call.results) {
            Some(names) => (tuple(names.iter().map(mutable)), TokenStream::new()),
            None => (code!(__values), self.variables.define_all(&call.results, &code!(__values))),
        };
        code!(#jump let __rt::Done(#pattern) = #outcome else { #stop; }; #assignments)
    }

    fn arguments(&mut self, call: &Call) -> Arguments {
        let floor = call.floor.map(number).map_or_else(|| code!(__floor), |floor| code!(#floor));
        let follow = self.own.pass.recovery.follows.get(&call.id).map(|it| self.fitting(it)).unwrap_or_default();
        let attributes = call.arguments.iter().map(|&argument| self.variables.handed_on(argument)).collect();
        let callers = match self.own.pass.callers.returns.get(&call.id) {
            Some(&address) => {
                let (address, own_floor) = (number(address), self.floor());
                code!(&__callers.then(#address, #own_floor))
            }
            None => code!(__callers),
        };
        Arguments { floor, stage: call.stage, follow, callers, attributes }
    }

    /// An expression that makes a call.
    pub(super) fn outcome_of(&mut self, call: &Call) -> TokenStream {
        let (pass, arguments) = (self.own.pass, self.arguments(call));
        let callee = Callee { pass, id: call.function };
        let main = self.emitter.path(callee, Variant::Main, None);
        let passed = self.emitter.arguments(callee, &arguments);
        if let Role::Rest(..) = pass.plan.functions[call.function].role {
            return self.resumed(call.function, &passed);
        }
        let mut outcome = code!(#main #passed);
        if pass.inlining.with_leaves.contains_key(&call.function) {
            let copy = self.emitter.path(callee, Variant::Inlined, Some(&code!(1)));
            outcome = code!((if const { !::core::cfg!(debug_assertions) } { #copy #passed } else { #outcome }));
        } else if pass.inlining.operands.contains(call.id) {
            let floor = &arguments.floor;
            let copy = self.emitter.path(callee, Variant::Inlined, Some(floor));
            let is_inlined = code!(const { __BOUND < #floor && !::core::cfg!(debug_assertions) });
            outcome = code!((if #is_inlined { #copy #passed } else { #outcome }));
        }
        let too_deep = self.stop(&code!(__p.too_deep()));
        match pass.nesting.get(&call.id) {
            None => outcome,
            Some(Nest::Always) => code!(({
                if !__p.enter() { #too_deep; }
                let __outcome = #outcome;
                __p.leave();
                __outcome
            })),
            Some(Nest::OncePerToken) => code!(({
                let __rt::Some(__outer) = __p.enter_once() else { #too_deep; };
                let __outcome = #outcome;
                __p.leave_once(__outer);
                __outcome
            })),
        }
    }

    /// For some arms of a choice, a statement by which a copy that only has the leaves calls the whole function.
    pub(super) fn unless_leaves(&mut self, choice: &Choice, arms: &[usize]) -> Option<TokenStream> {
        let branches = self.own.pass.inlining.with_leaves.get(&self.own.id)?;
        let is_first = matches!(choice.selector, Selector::Tokens(point) if point.id == branches.choice);
        if !is_first || !arms.iter().any(|&arm| branches.arms.contains(arm)) {
            return None;
        }
        let main = self.emitter.path(self.own, Variant::Main, None);
        let hidden = self.emitter.hidden_parameters(self.own).passed;
        let attributes = self.function.parameters.iter().map(|&var| self.variables.name(var));
        Some(code!(if const { __BOUND > 0 } { break 'rule #main(__p, #hidden #(#attributes),*); }))
    }

    /// Starts the function again with new arguments, unless that could show. The call stays behind it, to be
    /// type-checked.
    fn restart(&mut self, call: &Call, Restart { owned }: &Restart) -> TokenStream {
        self.restarts = true;
        let Arguments { floor, attributes, .. } = self.arguments(call);
        let floor = self.own.takes(Hidden::Floor).then(|| code!(__floor = #floor;));
        let types = owned.iter().map(|&var| self.variables.declared_type(var));
        let mut conditions: Vec<_> = types.map(|ty| code!(!::core::mem::needs_drop::<#ty>())).collect();
        if self.own.takes(Hidden::Tracer) {
            conditions.push(code!(!__T::ON));
        }
        let parameters = self.function.parameters.iter().map(|&var| self.variables.name(var));
        let jump = code!({ #floor #(#parameters = #attributes;)* continue 'restart; });
        if conditions.is_empty() { jump } else { code!(if #(#conditions)&&* #jump) }
    }

    /// An expression for a set of tokens that fit.
    pub(super) fn fitting(&mut self, Fitting { tokens, and_follow }: &Fitting) -> TokenStream {
        let own = self.emitter.tables.set(tokens);
        if *and_follow { code!(__rt::union(__TABLES.sets[#own], __follow)) } else { code!(__TABLES.sets[#own]) }
    }
}
