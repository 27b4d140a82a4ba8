//! Arms like `"+" T` and `"-" T`, which differ in one byte and then call the same function.
//!
//! They share that call, and part only after it. That makes less code, and often lets the optimizer choose between
//! their actions without a jump, which on operators is hard to predict.

use proc_macro2::TokenStream;

use super::convention::Form;
use super::literals::number;
use super::steps::Body;
use crate::plan::{Call, Choice, Entry, Step, Transfer};
use crate::scheme::TokenId;

/// An arm that starts with a token of one byte and a call.
pub struct Operator<'a> {
    pub arm: usize,
    token: TokenId,
    byte: usize,
    /// What stands before the token and between it and the call. None of it minds waiting until after the call.
    before: [&'a [Step]; 2],
    call: &'a Call,
    after: &'a [Step],
}

fn can_wait(step: &Step) -> bool {
    matches!(step, Step::Declare(_) | Step::Copy(_, _, Transfer::Move))
}

impl<'a> Body<'_, 'a> {
    /// The sets of two or more arms that can share their call, each in order.
    pub(super) fn operators(&self, choice: &'a Choice) -> Vec<Vec<Operator<'a>>> {
        let key =
            |it: &Operator<'_>| (it.call.function, it.call.floor, self.emitter.nesting.calls.contains(it.call.id));
        let mut sets: Vec<Vec<Operator<'a>>> = Vec::new();
        for operator in (0..choice.arms.len()).filter_map(|arm| self.operator(choice, arm)) {
            let fits = |set: &&mut Vec<Operator<'a>>| {
                key(&set[0]) == key(&operator) && set.iter().all(|it| it.byte != operator.byte)
            };
            match sets.iter_mut().find(fits) {
                Some(set) => set.push(operator),
                None => sets.push(vec![operator]),
            }
        }
        sets.retain(|set| set.len() > 1);
        sets
    }

    fn operator(&self, choice: &'a Choice, arm: usize) -> Option<Operator<'a>> {
        let split = |steps: &'a [Step]| steps.split_at(steps.iter().take_while(|step| can_wait(step)).count());
        let steps = &choice.arms[arm].steps[..];
        let (first, [Step::Token(token, _), rest @ ..]) = split(&steps[usize::from(logged(steps).is_some())..]) else {
            return None;
        };
        let (second, [Step::Call(call), after @ ..]) = split(rest) else { return None };
        let is_plain = call.arguments.is_empty() && !call.loops && !self.emitter.takes_follow(self.form, call.function);
        let is_logged = self.form != Form::Log || logged(steps).is_some();
        let is_bare = self.emitter.scheme.tokens[*token].action.is_none() && choice.arms[arm].guard.is_none();
        let byte = self.emitter.scanner.only_byte(*token).filter(|_| is_plain && is_logged && is_bare)?;
        Some(Operator { arm, token: *token, byte, before: [first, second], call, after })
    }

    /// One arm for all of a set. In a walk, `__arm` is the one that was logged.
    pub(super) fn shared_arm(&mut self, choice: &Choice, set: &[Operator<'a>]) -> TokenStream {
        // Choosing by the byte itself, not by a number made from it, keeps the optimizer from parting the arms early.
        let is_walk = self.form == Form::Walk;
        let by_arm = |mut values: Vec<TokenStream>| {
            let last = values.pop();
            let keys = set.iter().map(|it| number(if is_walk { it.arm } else { it.byte })).take(values.len());
            code!(match __which { #(#keys => #values,)* _ => #last })
        };
        let consume = match self.form {
            Form::Walk => code!(let __which = __arm; __p.tokens.advance();),
            Form::Log => {
                let arms = set.iter().filter_map(|it| logged(&choice.arms[it.arm].steps)).map(number);
                let arm = by_arm(arms.map(|arm| code!(#arm)).collect());
                code!(let __which = __p.tokens.byte(); __log.arm(#arm); __log.token(__start, __start + 1); __p.tokens.eat_byte();)
            }
            Form::Translate | Form::Trial => code!(let __which = __p.tokens.byte(); __p.tokens.eat_byte();),
        };
        let trace = self.emitter.traces(self.form).then(|| {
            let names = set.iter().map(|it| &self.emitter.scheme.tokens[it.token].spelling);
            let name = by_arm(names.map(|name| code!(#name)).collect());
            code!(__trace.token(#name, __p.tokens.span_from(__start));)
        });
        let value = self.value_of(set[0].call);
        let rests = by_arm(set.iter().map(|operator| self.rest(operator)).collect());
        code!({
            let __start = __p.tokens.start();
            #consume
            #trace
            let __operand = #value;
            #rests
        })
    }

    fn rest(&mut self, Operator { before, call, after, .. }: &Operator<'a>) -> TokenStream {
        let before = before.map(|steps| self.steps(steps));
        let (results, after) = (self.bind(call.occurrence, &code!(__operand)), self.steps(after));
        code!({ #(#before)* #results #after })
    }
}

/// The arm that these steps log first of all.
fn logged(steps: &[Step]) -> Option<usize> {
    if let Some(Step::Log(Entry::Arm(arm))) = steps.first() { Some(*arm) } else { None }
}
