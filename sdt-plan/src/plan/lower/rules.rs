//! Turns a rule into its function: its alternatives, its direct left recursion and its `error` alternative.
//!
//! ```text
//! E = E1 "+" T { E1.val + T.val } | T
//!
//! call T; E.val = T.val
//! loop { choice
//!     "+":  E1.val = E.val; match "+"; call T; E.val = E1.val + T.val
//!     else: exit }
//! return E.val
//! ```

use super::renaming::Names;
use super::sharing::Rest;
use super::{Known, Lowering};
use crate::plan::{Arm, Attribute, Control, FunctionId, Input, Origin, Role, Step, Trace, Try, Way, builder};
use crate::scheme::code::Slot;
use crate::scheme::{RuleId, Sequence};

impl Lowering<'_, '_> {
    pub(super) fn function(&mut self) {
        let rule = self.rule;
        let scheme = self.grammar.scheme;
        let shape = self.grammar.shape;
        if shape.unparsable.contains(rule) {
            let steps = [vec![Input::Match(scheme.stand_in(rule)).into()], self.builder.leave(rule)];
            self.builder.define(rule, Slot::Inherited, steps.concat());
        } else if shape.cycles[rule].is_empty() && scheme.catch(rule).is_none() {
            // Each alternative returns by itself, which spares a variable for the results of all.
            let mut rests = self.starting_with(rule, None);
            for rest in &mut rests {
                rest.ending.extend(self.builder.leave(rule));
            }
            let arms = self.arms(rests, &Known::new());
            let choice = self.one_of(arms);
            self.builder.define(rule, Slot::Inherited, vec![choice]);
        } else {
            // Each level, and the `error` alternative, needs its own copy of the arguments.
            let steps = [self.log.enter(rule), self.base_and_tails(), self.builder.leave(rule)];
            self.builder.define(rule, Slot::Argument, steps.concat());
        }
    }

    /// The alternatives of `owner` that start with `corner`, or with no rule of its cycle.
    pub(super) fn starting_with(&self, owner: RuleId, corner: Option<RuleId>) -> Vec<Rest> {
        let (operators, mut rests) = (&self.grammar.shape.operators, Vec::new());
        for alternative in &self.grammar.scheme.rules[owner].alternatives {
            if self.grammar.left_corner(owner, alternative) != corner {
                continue;
            }
            let scheduled = self.grammar.schedule.of(alternative);
            let mut rest = Rest::new(&scheduled.body, &scheduled.exports, &operators.operands);
            rest.level = operators.level_of(owner, alternative.id);
            rest.ending = self.builder.node(owner);
            if let Some(&level) = operators.forbidding.get(&alternative.id) {
                rest.ending.push(Input::ForbidChaining(level).into());
            }
            rests.push(rest);
        }
        rests
    }

    fn base_and_tails(&mut self) -> Vec<Step> {
        let function = self.catch_function();
        let mut base = self.builder.inherit(self.head(), self.head());
        let arms = self.arms(self.starting_with(self.rule, None), &Known::new());
        base.push(self.one_of(arms));
        let mut steps = self.caught(base, function);
        if !self.grammar.shape.cycles[self.rule].is_empty() {
            let tails = vec![self.tails()];
            steps.push(Control::Loop(self.caught(tails, function)).into());
        }
        steps
    }

    /// The choice whether the rule so far becomes the first symbol of another level.
    fn tails(&mut self) -> Step {
        let head = self.head();
        let mut rests = self.starting_with(self.rule, Some(self.rule));
        // The alternatives share their leading occurrence, so all get the first one's name for it.
        let mut leading = None;
        for rest in &mut rests {
            if let Some(own) = rest.take_unit() {
                rest.rename(&Names::from_iter([(own, *leading.get_or_insert(own))]));
            }
            // A guard runs before its level has a copy of the inherited attributes.
            if let Some(guard) = &mut rest.sequence.guard {
                guard.code.visit_uses_mut(&mut |read| {
                    if let Slot::Inherited(index) = read.var.slot {
                        read.var.slot = Slot::Argument(index);
                    }
                });
            }
        }
        let leading = leading.unwrap_or(head);
        let mut arms = self.arms(rests, &Known::from_iter([leading]));
        for arm in &mut arms {
            let mut steps = self.builder.next_level(leading, head);
            steps.append(&mut arm.steps);
            arm.steps = steps;
        }
        let mut stop = self.stop();
        stop.steps.push(Control::Exit.into());
        arms.push(stop);
        self.choice(Origin::Tails(self.rule), arms)
    }

    /// The arm that ends the left recursion.
    pub(super) fn stop(&self) -> Arm {
        let site = self.grammar.scheme.rules[self.rule].name.span.into();
        Arm { way: Way::Stop(self.rule), site, guard: None, steps: self.log.stop(self.rule) }
    }

    /// The statements of the rule's `error` alternative, if it has one.
    fn catch_body(&self) -> Option<&Sequence> {
        Some(&self.grammar.schedule.of(&self.grammar.scheme.catch(self.rule)?.body).body)
    }

    /// Makes a function of them, which takes the attributes that they read. A second function cannot give the rule's
    /// `impl Trait`, so then there is none.
    fn catch_function(&mut self) -> Option<FunctionId> {
        let scheme = self.grammar.scheme;
        let head = self.head();
        let body = self.catch_body()?;
        if !scheme.rules[self.rule].has_nameable_results() {
            return None;
        }
        let parameters = [builder::start_parameters(head, body), builder::inherited_reads(head, body, scheme)].concat();
        let steps = [builder::statements(body, head), vec![Control::Return(scheme.results(head)).into()]].concat();
        Some(self.builder.add(Role::Alternative(self.rule), head, parameters, steps))
    }

    /// Puts steps under the rule's `error` alternative, if it has one.
    fn caught(&mut self, steps: Vec<Step>, function: Option<FunctionId>) -> Vec<Step> {
        let head = self.head();
        let action = match (function, self.catch_body()) {
            (_, None) => return steps,
            (None, Some(body)) => [self.builder.inherit(head, head), builder::statements(body, head)].concat(),
            (Some(function), Some(_)) => vec![Attribute::Run(self.builder.call_alternative(function, head)).into()],
        };
        vec![self.try_or(steps, self.rule, [action, self.builder.node(self.rule)].concat())]
    }

    /// Puts steps under the `error` alternative of a rule, which then goes on with `ending`.
    pub(super) fn try_or(&mut self, body: Vec<Step>, rule: RuleId, ending: Vec<Step>) -> Step {
        let catch = [vec![Trace::Unwind.into()], self.log.caught(rule), ending].concat();
        Control::Try(Try { id: self.catch_id(), rule, body, catch }).into()
    }
}
