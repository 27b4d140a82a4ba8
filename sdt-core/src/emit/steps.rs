//! The steps of one function.

use proc_macro2::TokenStream;
use quote::ToTokens;

use super::convention::{Form, UNCHECKED};
use super::literals::{ident, label, number, tuple};
use super::variables::Variables;
use super::{Emitter, signatures};
use crate::plan::{Call, ChoiceId, Entry, FunctionId, Step, returns};
use crate::scheme::code::{Slot, Var};
use crate::scheme::{OccurrenceId, RuleId, Shape, Source, TokenId};
use crate::support::Map;

/// The steps of a function as Rust.
pub struct Written {
    /// An expression for their outcome.
    pub code: TokenStream,
    /// Whether an action may leave with the user's error.
    pub raises: bool,
    /// Whether they run in a loop. If they raise too, they keep the start of the current head in `*__head`.
    pub restarts: bool,
}

/// Writes the body of one function.
pub struct Body<'e, 'a> {
    pub emitter: &'e mut Emitter<'a>,
    pub form: Form,
    /// The function, unless it is a token's action.
    pub function: Option<FunctionId>,
    pub variables: Variables<'a>,
    /// The block that a syntax error leaves.
    pub on_error: TokenStream,
    /// The loops around the current step.
    loops: usize,
    /// Whether an action may use `?` or `return`, be it inside a macro.
    pub raises: bool,
    pub calls_macros: bool,
    /// For an arm that shares its call, the first arm that does.
    pub leaders: Map<(ChoiceId, usize), usize>,
    /// The variables for the inherited attributes.
    pub parameters: &'a [Var],
    /// Whether a call has become a jump back to the start.
    restarts: bool,
}

impl<'e, 'a> Body<'e, 'a> {
    pub fn new(emitter: &'e mut Emitter<'a>, form: Form, function: Option<FunctionId>) -> Self {
        let variables = Variables::new(emitter.scheme);
        Self {
            emitter,
            form,
            function,
            variables,
            on_error: code!('rule),
            loops: 0,
            raises: false,
            calls_macros: false,
            leaders: Map::new(),
            parameters: &[],
            restarts: false,
        }
    }

    /// The steps of a rule or of a token's action.
    pub fn function(mut self, steps: &'a [Step], head: OccurrenceId) -> Written {
        let is_start = self.function.is_some_and(|id| self.emitter.parser.plan.functions[id].after.is_none());
        let origin = (is_start && self.emitter.traces(self.form)).then(|| code!(let __origin = __p.tokens.start();));
        let falls_through = !(self.form.has_actions() && returns(steps));
        let steps = self.steps(steps);
        let (outcome, macros) = (falls_through.then(|| self.done(head)), self.macros());
        let mut code = code!('rule: { #macros #origin #steps #outcome });
        if self.restarts {
            let rewind = self.raises.then(|| code!(*__head = __p.tokens.start();));
            code = code!('restart: loop { #rewind break 'restart (#code); });
        }
        Written { code, raises: self.raises, restarts: self.restarts }
    }

    fn done(&mut self, head: OccurrenceId) -> TokenStream {
        let value = tuple(self.results(Some(head)).into_iter().map(|var| self.variables.name(var).into_token_stream()));
        code!(__rt::Done(#value))
    }

    /// An expression for whether an arm matches. To leave the loop around it is to have matched.
    pub fn trial(mut self, steps: &'a [Step]) -> TokenStream {
        let (arm, steps) = (label("repeat", 0), self.steps(steps));
        code!('rule: { #arm: { #steps } __rt::Done(()) })
    }

    /// Leaves with an expression of the type `Stop`.
    pub fn stop(&self, stop: &TokenStream) -> TokenStream {
        let label = &self.on_error;
        code!(break #label __rt::Stopped(#stop))
    }

    fn results(&self, occurrence: Option<OccurrenceId>) -> Vec<Var> {
        occurrence
            .filter(|_| self.form.has_actions())
            .into_iter()
            .flat_map(|it| self.emitter.scheme.results(it))
            .collect()
    }

    /// The variables that a step is sure to set, so that it can also declare them.
    fn defined_by(&self, step: &Step) -> Vec<Var> {
        match step {
            Step::Token(_, occurrence) => self.results(Some(*occurrence)),
            Step::Call(call) => self.results(call.occurrence),
            Step::Statement(statement, _) if statement.targets.len() == 1 => vec![statement.targets[0].var],
            Step::Copy(var, ..) | Step::Measure(var) | Step::Collector(var, _) => vec![*var],
            Step::Start(occurrence) => vec![occurrence.var(Slot::Start)],
            _ => Vec::new(),
        }
    }

    pub fn steps(&mut self, steps: &'a [Step]) -> TokenStream {
        let mut code = TokenStream::new();
        for step in steps {
            match step {
                Step::Declare(var) if self.form.has_actions() => self.variables.declare(*var),
                _ => code.extend([self.variables.flush(&self.defined_by(step)), self.step(step)]),
            }
        }
        code.extend(self.variables.flush(&[]));
        code
    }

    fn step(&mut self, step: &'a Step) -> TokenStream {
        match step {
            Step::Token(token, occurrence) => self.token(*token, *occurrence),
            Step::Call(call) => self.call(call),
            Step::Choice(choice) => self.choice(choice),
            Step::Loop(body) => {
                self.loops += 1;
                let (repeat, round, body) = (label("repeat", self.loops), label("round", self.loops), self.steps(body));
                self.loops -= 1;
                // Inside a labelled block, an action's stray `break` or `continue` is an error.
                code!(#repeat: loop { #round: { #body } })
            }
            Step::Exit => {
                let repeat = label("repeat", self.loops);
                code!(break #repeat;)
            }
            Step::Block(body) => {
                let body = self.steps(body);
                code!({ #body })
            }
            Step::Try { body, .. } if self.form == Form::Trial => self.steps(body),
            Step::Try { body, catch } => self.recovering(body, catch),
            Step::Bar(rule, level) if self.form != Form::Walk => self.bar(*rule, *level),
            Step::Node(rule) if self.emitter.traces(self.form) => self.node(*rule),
            Step::Log(entry) if self.form == Form::Log => log(*entry),
            Step::Return(head) if self.form.has_actions() => {
                let outcome = self.done(*head);
                code!(break 'rule #outcome;)
            }
            Step::Dropped => code!(__p.tokens.advance();),
            _ if self.form.has_actions() => self.attributes(step),
            _ => TokenStream::new(),
        }
    }

    fn attributes(&mut self, step: &Step) -> TokenStream {
        let variables = &mut self.variables;
        let (var, value) = match *step {
            Step::Statement(ref statement, transfer) => return self.statement(statement, transfer),
            Step::Copy(to, from, transfer) => (to, variables.copied(from, variables.span(to), transfer)),
            Step::Start(occurrence) => (occurrence.var(Slot::Start), code!(__p.tokens.start())),
            Step::Measure(var) => {
                let start = variables.name(var.occurrence.var(Slot::Start));
                (
                    var,
                    if var.slot == Slot::Text {
                        code!(__p.tokens.text_from(#start))
                    } else {
                        code!(__p.tokens.span_from(#start))
                    },
                )
            }
            Step::Collector(var, Shape::Many) => (var, code!(__rt::Vec::new())),
            Step::Collector(var, _) => (var, code!(__rt::None)),
            Step::Export(export, transfer) => {
                let (into, value) =
                    (variables.name(export.into), variables.copied(export.from, variables.span(export.from), transfer));
                return if export.shape == Shape::Many {
                    code!(__rt::Vec::push(&mut #into, #value);)
                } else {
                    code!(#into = __rt::Some(#value);)
                };
            }
            _ => return TokenStream::new(),
        };
        variables.define(var, variables.span(var), &value)
    }

    /// An expression for the value of an outcome, which leaves if there is none.
    fn unwrapped(&self, outcome: &TokenStream) -> TokenStream {
        let stop = self.stop(&code!(__rt::Stop));
        code!(match #outcome { __rt::Done(__value) => __value, __rt::Stopped(_) => #stop })
    }

    /// Gives an occurrence its synthesized attributes.
    pub fn bind(&mut self, occurrence: Option<OccurrenceId>, value: &TokenStream) -> TokenStream {
        match self.results(occurrence)[..] {
            [] => code!(#value;),
            [only] => self.variables.define(only, self.variables.span(only), value),
            ref several => {
                let fields = several.iter().enumerate().map(|(index, &var)| {
                    let index = number(index);
                    self.variables.define(var, self.variables.span(var), &code!(__values.#index))
                });
                code!(let __values = #value; #(#fields)*)
            }
        }
    }

    fn token(&mut self, token: TokenId, occurrence: OccurrenceId) -> TokenStream {
        let (scheme, kind) = (self.emitter.scheme, number(token));
        let (has_action, traces) =
            (self.form.has_actions() && scheme.tokens[token].action.is_some(), self.emitter.traces(self.form));
        let takes = self.form.has_actions() && matches!(scheme.source, Source::Extern { .. });
        let mismatch =
            self.stop(&if self.form == Form::Walk { code!(__rt::Stop) } else { code!(__p.expected_token(#kind)) });
        let mut code = if has_action || traces { code!(let __start = __p.tokens.start();) } else { TokenStream::new() };
        code.extend(match self.form {
            _ if takes => code!(let __rt::Some(__token) = __p.tokens.take(#kind) else { #mismatch };),
            Form::Walk => code!(__p.tokens.advance();),
            _ => {
                let eat = self.emitter.scanner.eat(token);
                let eat = code!(if !#eat { #mismatch });
                if self.form == Form::Log {
                    code!(let __at = __p.tokens.position(); #eat __log.token(__at, __p.tokens.last_end());)
                } else {
                    eat
                }
            }
        });
        if traces {
            let name = &scheme.tokens[token].spelling;
            code.extend(code!(__trace.token(#name, __p.tokens.span_from(__start));));
        }
        if has_action {
            let (action, turbofish) = (Emitter::token_action_name(token, ""), self.emitter.turbofish(self.form));
            let (trace, context, foreign) =
                (traces.then(|| code!(__trace,)), signatures::context_arguments(scheme), takes.then(|| code!(__token)));
            code.extend(self.bind(
                Some(occurrence),
                &self.unwrapped(&code!(#action #turbofish(__p, #trace #context __start, #foreign))),
            ));
            code.extend(traces.then(|| self.trace_results(occurrence)));
        }
        code
    }

    fn call(&mut self, call: &Call) -> TokenStream {
        let may_loop = call.loops && self.form != Form::Trial && !self.emitter.takes_follow(self.form, call.function);
        let (restart, value) = (may_loop.then(|| self.restart(call)), self.value_of(call));
        let results = self.bind(call.occurrence, &value);
        code!(#restart #results)
    }

    /// The floor and the inherited attributes that a call passes.
    fn passed(&mut self, call: &Call) -> (TokenStream, Vec<TokenStream>) {
        let occurrence = call.occurrence.filter(|_| self.form.has_actions());
        let inherited = occurrence.into_iter().flat_map(|it| self.emitter.scheme.arguments(it)).zip(&call.arguments);
        let inherited =
            inherited.map(|(var, &transfer)| self.variables.copied(var, self.variables.span(var), transfer));
        (call.floor.map_or_else(|| code!(__floor), |floor| number(floor).into_token_stream()), inherited.collect())
    }

    /// An expression that makes a call, and leaves if that fails.
    pub fn value_of(&mut self, call: &Call) -> TokenStream {
        let (floor, inherited) = self.passed(call);
        let mut follow = TokenStream::new();
        if self.emitter.takes_follow(self.form, call.function) {
            follow = self.fitting(self.emitter.parser.network.after_call[&call.id], &Default::default());
        }
        let callee = self.emitter.callee(self.form, call.function);
        let arguments = self.emitter.arguments(self.form, call.function, &floor, &follow, &code!(#(#inherited),*));
        let mut outcome = code!(#callee #arguments);
        if self.emitter.inlines(self.form, call) {
            let (copy, turbofish) =
                (self.emitter.name(self.form, call.function, UNCHECKED), self.emitter.bounded(self.form, &floor));
            let is_inlined = code!(const { __BOUND < #floor && !::core::cfg!(debug_assertions) });
            outcome = code!(if #is_inlined { #copy #turbofish #arguments } else { #outcome });
        }
        if self.form != Form::Walk && self.emitter.nesting.calls.contains(call.id) {
            let too_deep = self.stop(&code!(__p.too_deep()));
            outcome = code!({
                if !__p.enter() { #too_deep }
                let __outcome = #outcome;
                __p.leave();
                __outcome
            });
        }
        self.unwrapped(&outcome)
    }

    /// Starts the function again with new arguments. A trace needs the calls.
    fn restart(&mut self, call: &Call) -> TokenStream {
        self.restarts = true;
        let (floor, inherited) = self.passed(call);
        let floor = self.emitter.takes_floor(self.form, call.function).then(|| code!(__floor = #floor;));
        let parameters = self.parameters.iter().map(|&var| self.variables.name(var));
        let restart = code!(#floor #(#parameters = #inherited;)* continue 'restart;);
        if self.emitter.traces(self.form) { code!(if !__T::ON { #restart }) } else { code!({ #restart }) }
    }

    fn recovering(&mut self, body: &'a [Step], catch: &'a [Step]) -> TokenStream {
        let outer = std::mem::replace(&mut self.on_error, code!('attempt));
        let body = self.steps(body);
        self.on_error = outer;
        let (sets, catch) = (self.catch_sets(), self.steps(catch));
        let traces = self.emitter.traces(self.form);
        let (depth, unwind) =
            traces.then(|| (code!(let __depth = __trace.depth();), code!(__trace.unwind(__depth, __reached);))).unzip();
        code!('recovered: {
            let __entered = __p.tokens.position();
            #depth
            let _: __rt::Outcome<()> = 'attempt: {
                if __p.is_astray() { break 'attempt __rt::Stopped(__rt::Stop) }
                #body
                break 'recovered;
            };
            let __reached = __p.tokens.last_end();
            if !__p.recover(__entered, #sets) { break 'rule __rt::Stopped(__rt::Stop) }
            #unwind
            #catch
        })
    }

    fn node(&mut self, rule: RuleId) -> TokenStream {
        let rule = &self.emitter.scheme.rules[rule];
        let (name, results) = (&rule.name.text, self.trace_results(rule.head));
        code!(__trace.done(#name, __p.tokens.span_from(__origin)); #results)
    }

    fn trace_results(&mut self, occurrence: OccurrenceId) -> TokenStream {
        let (scheme, results) = (self.emitter.scheme, self.results(Some(occurrence)));
        let (names, values) = (
            results.iter().map(|&var| scheme.attribute_name(var)),
            results.iter().map(|&var| self.variables.name(var)),
        );
        code!(if __T::ON { #(__trace.synthesized(#names, __rt::show!(#values));)* })
    }
}

fn log(entry: Entry) -> TokenStream {
    let (method, argument) = match entry {
        Entry::Arm(arm) => ("arm", Some(number(arm))),
        Entry::Open => ("open", None),
        Entry::Done(arm) => ("done", Some(number(arm))),
        Entry::Close => ("close", None),
        Entry::Mark => return code!(let __mark = __log.mark(__p.tokens.position());),
        Entry::Rewind => return code!(__log.rewind(__mark, __p.tokens.last_end());),
    };
    let method = ident(method);
    code!(__log.#method(#argument);)
}
