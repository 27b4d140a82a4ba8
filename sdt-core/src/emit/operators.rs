//! Arms like `"+" T` and `"-" T`, which differ in one byte and then call the same function.
//!
//! They are printed with one call, and part only after it. That makes less code, and often lets the optimizer choose
//! between their actions without a jump, which on operators is hard to predict.

use proc_macro2::TokenStream;
use quote::ToTokens;

use super::literals::{byte, number};
use super::steps::{Body, trace_token};
use crate::finish::Pass;
use crate::plan::{Attribute, Call, Choice, Input, Log, Step, Trace, Transfer};

/// An arm that starts with a token of one byte and a call.
pub struct Operator<'a> {
    arm: usize,
    /// The one byte that the token is.
    byte: usize,
    /// The steps before the call that consume and record the token.
    consuming: Vec<&'a Step>,
    /// The other steps before it. None of them minds waiting until after it.
    waiting: Vec<&'a Step>,
    call: &'a Call,
    after: &'a [Step],
}

/// The sets of two or more arms of a choice that share their call, each in order.
pub struct Operators<'a>(Vec<Vec<Operator<'a>>>);

impl<'a> Operators<'a> {
    pub fn set_of(&self, arm: usize) -> Option<&[Operator<'a>]> {
        self.0.iter().find(|set| set.iter().any(|operator| operator.arm == arm)).map(Vec::as_slice)
    }

    /// The first arm that shares its code with this one.
    pub fn leader(&self, arm: usize) -> usize {
        self.set_of(arm).map_or(arm, |set| set[0].arm)
    }

    /// All arms that do.
    pub fn led_by(&self, arm: usize) -> Vec<usize> {
        self.set_of(arm).map_or(vec![arm], |set| set.iter().map(|operator| operator.arm).collect())
    }
}

impl<'a> Body<'_, 'a> {
    pub(super) fn operators(&self, choice: &'a Choice) -> Operators<'a> {
        let (Pass { nesting, callers, .. }, decisions) = (self.own.pass, self.emitter.translator.decisions);
        if choice.points().iter().any(|point| !decisions[&point.id].late_levels.is_empty()) {
            return Operators(Vec::new());
        }
        // The arms of a set agree in this.
        let key = |&Operator { call, ref consuming, .. }: &Operator<'_>| {
            (call.function, call.floor, nesting.get(&call.id), callers.returns.get(&call.id), consuming.len())
        };
        let mut sets: Vec<Vec<Operator<'a>>> = Vec::new();
        for operator in (0..choice.arms.len()).filter_map(|arm| self.operator(choice, arm)) {
            let is_told_apart = |other: &Operator<'_>| other.byte != operator.byte;
            match sets.iter_mut().find(|set| key(&set[0]) == key(&operator) && set.iter().all(is_told_apart)) {
                Some(set) => set.push(operator),
                None => sets.push(vec![operator]),
            }
        }
        sets.retain(|set| set.len() > 1);
        Operators(sets)
    }

    /// An arm as an operator, if it has that form and nothing about its call is its own.
    fn operator(&self, choice: &'a Choice, arm: usize) -> Option<Operator<'a>> {
        let (pass, steps) = (self.own.pass, &choice.arms[arm].steps);
        let at = steps.iter().position(|step| matches!(step, Step::Input(Input::Call(_))))?;
        let call = steps[at].call()?;
        let is_special = pass.restarts.contains_key(&call.id) || pass.recovery.follows.contains_key(&call.id);
        if is_special || !call.arguments.is_empty() || call.floor.is_none() || choice.arms[arm].guard.is_some() {
            return None;
        }
        let mut consuming = Vec::new();
        let mut waiting = Vec::new();
        let mut bytes = Vec::new();
        for step in &steps[..at] {
            match step {
                Step::Input(Input::Match(token)) => bytes.push(self.emitter.scanner.only_byte(*token)?),
                Step::Log(Log::Arm(_) | Log::BeginToken | Log::EndToken) => {}
                Step::Trace(Trace::BeginToken | Trace::EndToken(_)) => {}
                Step::Attribute(Attribute::Declare(_)) => {}
                // A copy that nobody wrote replaces no value, so nothing is dropped later for its waiting.
                Step::Attribute(Attribute::Copy(_, from) | Attribute::Equate(_, _, from))
                    if from.transfer == Transfer::Move && from.written.is_none() => {}
                _ => return None,
            }
            if let Step::Attribute(_) = step { waiting.push(step) } else { consuming.push(step) }
        }
        let [byte] = bytes[..] else { return None };
        Some(Operator { arm, byte, consuming, waiting, call, after: &steps[at + 1..] })
    }

    /// The code of all arms of a set.
    pub(super) fn shared_arm(&mut self, set: &[Operator<'a>]) -> TokenStream {
        let consuming: Vec<_> = (0..set[0].consuming.len()).map(|index| self.consuming(set, index)).collect();
        let (outcome, stop) = (self.outcome_of(set[0].call), self.stop(&code!(__rt::Stop)));
        let rests = by_arm(set, set.iter().map(|operator| self.rest(operator)).collect());
        // Choosing by the byte itself, not by a number made from it, keeps the optimizer from parting the arms early.
        code! {
            let __which = __p.tokens.byte();
            #(#consuming)*
            let __rt::Done(__operand) = #outcome else { #stop; };
            #rests
        }
    }

    /// One of the steps before the call, for all arms at once.
    fn consuming(&mut self, set: &[Operator<'a>], index: usize) -> TokenStream {
        let tokens = &self.emitter.scheme.tokens;
        let what_differs = |operator: &Operator<'_>| match operator.consuming[index] {
            Step::Log(Log::Arm(arm)) => number(*arm).into_token_stream(),
            Step::Trace(Trace::EndToken(token)) => tokens[*token].spelling.to_token_stream(),
            _ => TokenStream::new(),
        };
        let value = by_arm(set, set.iter().map(what_differs).collect());
        match set[0].consuming[index] {
            Step::Log(Log::Arm(_)) => code!(__log.arm(#value);),
            Step::Trace(Trace::EndToken(_)) => trace_token(&value),
            Step::Input(Input::Match(_)) => code!(__p.tokens.eat_byte();),
            same_for_all => self.step(same_for_all),
        }
    }

    fn rest(&mut self, Operator { waiting, call, after, .. }: &Operator<'a>) -> TokenStream {
        let waiting: Vec<_> = waiting.iter().map(|&step| self.steps(std::slice::from_ref(step))).collect();
        let (results, after) = (self.variables.define_all(&call.results, &code!(__operand)), self.steps(after));
        code!({ #(#waiting)* #results #after })
    }
}

/// An expression for the value that belongs to the arm that is taken.
fn by_arm(set: &[Operator<'_>], mut values: Vec<TokenStream>) -> TokenStream {
    let last = values.pop();
    let keys = set.iter().map(|it| byte(it.byte)).take(values.len());
    code!(match __which { #(#keys => #values,)* _ => #last })
}
