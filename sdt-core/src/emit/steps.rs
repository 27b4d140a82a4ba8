//! The steps of one function, other than its decisions, calls and attributes.

use proc_macro2::TokenStream;

use super::convention::Callee;
use super::literals::{label, number, tuple};
use super::variables::Variables;
use super::{Emitter, actions};
use crate::finish::{Hidden, Resume};
use crate::plan::{
    Attribute, Control, Function, Input, Log, Passed, Stage, Step, Trace, Try, any_step, choice_by_rounds,
};
use crate::scheme::Symbol;
use crate::scheme::code::{Slot, Var};
use crate::support::Id;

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
    pub own: Callee<'a>,
    pub function: &'a Function,
    pub variables: Variables<'a>,
    /// The block that a syntax error leaves.
    on_error: TokenStream,
    /// The loops around the current step.
    loops: usize,
    /// Whether an action may use `?` or `return`, be it inside a macro.
    pub raises: bool,
    pub calls_macros: bool,
    /// Whether a call has become a jump back to the start.
    pub restarts: bool,
    /// How to consume the token of the next `Match`, if the decision before it has seen that come.
    pub seen: Option<TokenStream>,
}

impl<'e, 'a> Body<'e, 'a> {
    pub fn new(emitter: &'e mut Emitter<'a>, own: Callee<'a>) -> Self {
        let function = &own.pass.plan.functions[own.id];
        Self {
            variables: Variables::new(emitter.scheme, function, &own.pass.plan),
            emitter,
            own,
            function,
            on_error: code!('rule),
            loops: 0,
            raises: false,
            calls_macros: false,
            restarts: false,
            seen: None,
        }
    }

    pub fn function(&mut self) -> Written {
        let steps = self.last_steps(&self.function.body);
        let macros = self.calls_macros.then(actions::macros);
        let mut code = code!('rule: { #macros #steps });
        if self.restarts {
            let rewind = self.raises.then(|| code!(*__head = __p.tokens.start();));
            code = code!('restart: loop { #rewind break 'restart (#code); });
        }
        Written { code, raises: self.raises, restarts: self.restarts }
    }

    /// Steps that end the function, as the inside of a block with its outcome.
    fn last_steps(&mut self, steps: &'a [Step]) -> TokenStream {
        let Some((last, before)) = steps.split_last() else { return TokenStream::new() };
        let (before, declarations) = (self.steps(before), self.variables.declare_pending(last));
        let last = match last {
            Step::Control(Control::Return(results)) => self.done(results),
            Step::Control(Control::Block(only)) => self.last_steps(only),
            _ => self.step(last),
        };
        code!(#before #declarations #last)
    }

    fn done(&mut self, results: &[Var]) -> TokenStream {
        let names: Vec<_> = results.iter().map(|&var| self.variables.name(var)).collect();
        let value = tuple(names.iter().map(|name| code!(#name)));
        code!(__rt::Done(#value))
    }

    /// Leaves with an expression of the type `Stop`.
    pub fn stop(&self, stop: &TokenStream) -> TokenStream {
        let label = &self.on_error;
        code!(break #label __rt::Stopped(#stop))
    }

    /// An expression for the loosest precedence level that this call may take.
    pub fn floor(&self) -> TokenStream {
        if self.own.takes(Hidden::Floor) { code!(__floor) } else { code!(0) }
    }

    pub fn steps(&mut self, steps: &'a [Step]) -> TokenStream {
        let mut code = TokenStream::new();
        for step in steps {
            if !matches!(step, Step::Attribute(Attribute::Declare(_))) {
                code.extend(self.variables.declare_pending(step));
            }
            code.extend(self.step(step));
        }
        code
    }

    pub fn step(&mut self, step: &'a Step) -> TokenStream {
        match step {
            Step::Input(step) => self.input(step),
            Step::Control(step) => self.control(step),
            Step::Attribute(step) => self.attribute(step),
            Step::Log(step) => log(*step),
            Step::Trace(step) => self.trace(step),
            Step::Visit(step) => self.visit_step(step),
        }
    }

    fn input(&mut self, step: &'a Input) -> TokenStream {
        let floor = self.floor();
        match step {
            Input::Match(token) => self.seen.take().unwrap_or_else(|| {
                let (eat, kind) = (self.emitter.eat(*token), self.emitter.kinds.path(*token));
                let mismatch = self.stop(&code!(__p.expected_token(#kind)));
                code!(if !#eat { #mismatch; })
            }),
            Input::Advance => code!(__p.tokens.advance();),
            Input::Call(call) => self.call(call),
            Input::PassOver(passed) if passed.unchained.is_empty() => {
                let passed = self.emitter.tables.passed(&passed.by_floor);
                if self.emitter.translator.naming.openings.is_empty() {
                    code!(__p.pass_over(#passed);)
                } else {
                    code!(__p.pass_over_unless_hushed(#passed);)
                }
            }
            Input::PassOver(passed) => {
                let arguments = self.passed(passed);
                code!(__p.pass_over_operators(#arguments);)
            }
            Input::PassOverOnTrial(passed) => {
                let arguments = self.passed(passed);
                code!(__p.tried_operators(#arguments);)
            }
            Input::Hush => code!(__p.hush();),
            Input::Unhush => code!(__p.unhush();),
            Input::KeepKind(tokens) => {
                let (kind, tokens) = (self.emitter.kind_reader(), self.emitter.tables.set(tokens));
                code!(__p.keep_kind(#tokens, #kind);)
            }
            Input::ForbidChaining(level) => {
                let level = number(*level);
                code!(__p.forbid(#level);)
            }
            Input::Recall(point) => {
                let point = number(*point);
                code!(if let __rt::Some(__outcome) = __p.recall(#point, #floor) { break 'rule __outcome; })
            }
            Input::RecallRound(point) => {
                let point = number(*point);
                code!(if let __rt::Some(__outcome) = __p.recall_round(&mut __visit, #point, #floor) {
                    break 'rule __outcome;
                })
            }
        }
    }

    /// The place of a set that is passed over, and the range of the levels in it that may be forbidden.
    pub fn passed(&mut self, passed: &Passed) -> TokenStream {
        let place = self.emitter.tables.passed(&passed.by_floor);
        let (start, end) = match &passed.unchained[..] {
            [] => (number(0), number(0)),
            [(first, _), .., (last, _)] | [(first @ last, _)] => (number(*first), number(last.index() + 1)),
        };
        code!(#place, #start..#end)
    }

    fn control(&mut self, step: &'a Control) -> TokenStream {
        match step {
            Control::Choice(choice) => self.choice(choice),
            Control::Loop(body) => {
                let first = choice_by_rounds(body).map(|_| code!(let mut __first = true;));
                self.loops += 1;
                let repeat = label("repeat", self.loops);
                let round = label("round", self.loops);
                let body = self.steps(body);
                self.loops -= 1;
                // Inside a labelled block, an action's stray `break` or `continue` is an error.
                code!(#first #repeat: loop { #round: { #body } })
            }
            Control::Exit => {
                let repeat = label("repeat", self.loops);
                code!(break #repeat;)
            }
            Control::Block(body) => {
                let body = self.steps(body);
                code!({ #body })
            }
            Control::Try(catching) => self.recovering(catching),
            Control::Stages(stages) => self.stages(stages),
            Control::Goto(stage) => {
                let stage = number(*stage);
                code!(__stage = #stage; continue 'stages;)
            }
            Control::Return(results) => {
                let outcome = self.done(results);
                code!(break 'rule #outcome;)
            }
        }
    }

    fn stages(&mut self, stages: &'a [Stage]) -> TokenStream {
        let mut bodies: Vec<_> = stages.iter().map(|stage| self.steps(&stage.steps)).collect();
        let (last, numbers) = (bodies.pop(), (0..bodies.len()).map(number));
        code!('stages: loop {
            match __stage { #(#numbers => { #bodies })* _ => { #last } }
            break;
        })
    }

    fn recovering(&mut self, Try { id, body, catch, .. }: &'a Try) -> TokenStream {
        let (attempt, recovered) = (label("attempt", *id), label("recovered", *id));
        let outer = std::mem::replace(&mut self.on_error, code!(#attempt));
        let body = self.steps(body);
        self.on_error = outer;
        let Resume { ends, is_closed, first } = &self.own.pass.recovery.resumes[id];
        let (first, ends) = (self.emitter.tables.set(first), self.emitter.tables.set(ends));
        let resume = if *is_closed { code!(__rt::Resume::Through(#ends)) } else { code!(__rt::Resume::Before(#ends)) };
        let (catch, kind) = (self.steps(catch), self.emitter.kind_reader());
        code!(#recovered: {
            let __entered = __p.tokens.position();
            let _: __rt::Outcome<()> = #attempt: {
                if __p.is_recovering() { break #attempt __rt::Stopped(__rt::Stop); }
                #body
                break #recovered;
            };
            let __reached = __p.tokens.last_end();
            if !__p.recover(__entered, #first, #resume, &mut #kind) { break 'rule __rt::Stopped(__rt::Stop); }
            #catch
        })
    }

    fn trace(&mut self, step: &Trace) -> TokenStream {
        let scheme = self.emitter.scheme;
        match step {
            Trace::Open(rule) => {
                let name = &scheme.rules[*rule].name.text;
                let unwinds = any_step(&self.function.body, |step| matches!(step, Step::Trace(Trace::Unwind)));
                let depth = unwinds.then(|| code!(let __depth = __trace.depth();));
                code!(let __origin = __p.tokens.start(); __trace.open(#name, __origin); #depth)
            }
            Trace::Inherited(shown) => self.show(shown, &code!(inherited)),
            Trace::BeginToken => code!(let __token_start = __p.tokens.start();),
            Trace::EndToken(token) => {
                let name = &scheme.tokens[*token].spelling;
                trace_token(&code!(#name))
            }
            Trace::Node(rule) => {
                let name = &scheme.rules[*rule].name.text;
                code!(__trace.done(#name, __p.tokens.span_from(__origin));)
            }
            Trace::Synthesized(shown) => self.show(shown, &code!(synthesized)),
            Trace::Keep(shown) => {
                let mut kept = TokenStream::new();
                for &var in shown {
                    let (key, value) = (self.trace_key(var), self.variables.name(var));
                    kept.extend(code!(if __T::ON { __trace.keep(#key, __rt::show!(#value)); }));
                }
                kept
            }
            Trace::Recall(var) => {
                let (name, key) = (scheme.attribute_name(*var), self.trace_key(*var));
                let method = if let Slot::Inherited(_) = var.slot { code!(inherited) } else { code!(synthesized) };
                code!(if __T::ON { let __text = __trace.recall(#key); __trace.#method(#name, __text); })
            }
            Trace::Unwind => code!(__trace.unwind(__depth, __reached);),
            Trace::Close => code!(__trace.close();),
        }
    }

    /// What the tracer knows an attribute of the head or of the last token by, until their turn.
    fn trace_key(&self, var: Var) -> TokenStream {
        let (scheme, name) = (self.emitter.scheme, self.emitter.scheme.attribute_name(var));
        match scheme.occurrences[var.occurrence].symbol {
            Some(Symbol::Token(_)) => code!((__rt::Holder::Token(__p.tokens.last_token()), #name)),
            _ => code!((__rt::Holder::Node(__node.identity()), #name)),
        }
    }

    fn show(&mut self, shown: &[Var], method: &TokenStream) -> TokenStream {
        if shown.is_empty() {
            return TokenStream::new();
        }
        let names: Vec<_> = shown.iter().map(|&var| self.emitter.scheme.attribute_name(var)).collect();
        let values = shown.iter().map(|&var| self.variables.name(var));
        code!(if __T::ON { #(__trace.#method(#names, __rt::show!(#values));)* })
    }
}

/// Reports the token that has just been consumed, given an expression for its name.
pub fn trace_token(name: &TokenStream) -> TokenStream {
    code!(__trace.token(#name, __p.tokens.span_from(__token_start));)
}

fn log(step: Log) -> TokenStream {
    match step {
        Log::BeginToken => code!(let __at = __p.tokens.position();),
        Log::EndToken => code!(__log.token(__at, __p.tokens.last_end());),
        Log::Arm(arm) => {
            let arm = number(arm);
            code!(__log.arm(#arm);)
        }
        Log::Open => code!(__log.open();),
        Log::Done(arm) => {
            let arm = number(arm);
            code!(__log.done(#arm);)
        }
        Log::Node(arm) => {
            let arm = number(arm);
            code!(__log.node(#arm, __p.tokens.last_end());)
        }
        Log::Close => code!(__log.close();),
        Log::Mark => code!(let __mark = __log.mark(__p.tokens.position());),
        Log::Rewind => code!(__log.rewind(__mark, __p.tokens.last_end());),
    }
}
