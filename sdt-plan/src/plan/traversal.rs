//! Ways to look through a tree of steps.

use super::{Arm, Attribute, Call, Choice, Control, FunctionId, Input, Plan, Point, Role, Selector, Step, Try, Visit};
use crate::scheme::{Guard, RuleId};
use crate::support::graph::Edges;

impl Step {
    /// The sequences of steps inside this one.
    pub fn blocks(&self) -> Vec<&Vec<Self>> {
        let Self::Control(control) = self else { return Vec::new() };
        match control {
            Control::Choice(choice) => choice.arms.iter().map(|arm| &arm.steps).collect(),
            Control::Loop(body) | Control::Block(body) => vec![body],
            Control::Try(Try { body, catch, .. }) => vec![body, catch],
            Control::Stages(stages) => stages.iter().map(|stage| &stage.steps).collect(),
            Control::Exit | Control::Goto(_) | Control::Return(_) => Vec::new(),
        }
    }

    /// The sequences of steps inside this one, to change.
    pub(crate) fn blocks_mut(&mut self) -> Vec<&mut Vec<Self>> {
        let Self::Control(control) = self else { return Vec::new() };
        match control {
            Control::Choice(choice) => choice.arms.iter_mut().map(|arm| &mut arm.steps).collect(),
            Control::Loop(body) | Control::Block(body) => vec![body],
            Control::Try(Try { body, catch, .. }) => vec![body, catch],
            Control::Stages(stages) => stages.iter_mut().map(|stage| &mut stage.steps).collect(),
            Control::Exit | Control::Goto(_) | Control::Return(_) => Vec::new(),
        }
    }

    /// The call that it makes itself, if any.
    pub fn call(&self) -> Option<&Call> {
        if let Self::Input(Input::Call(call))
        | Self::Attribute(Attribute::Run(call))
        | Self::Visit(Visit::Resume(call)) = self
        {
            Some(call)
        } else {
            None
        }
    }

    /// The choice that it is, if it is one.
    pub fn choice(&self) -> Option<&Choice> {
        if let Self::Control(Control::Choice(choice)) = self { Some(choice) } else { None }
    }

    /// Whether it has a part in parsing, and does not only compute or record something.
    pub fn parses(&self) -> bool {
        matches!(self, Self::Input(_) | Self::Control(_)) && !matches!(self, Self::Input(Input::Hush | Input::Unhush))
    }
}

impl Choice {
    /// Its decisions.
    pub fn points(&self) -> Vec<Point> {
        match self.selector {
            Selector::Tokens(point) => vec![point],
            Selector::Rounds { first, later } => vec![first, later],
            Selector::Log | Selector::Node => Vec::new(),
        }
    }

    /// The guards of its arms, in order.
    pub fn guards(&self) -> impl Iterator<Item = &Guard> {
        self.arms.iter().filter_map(|arm| arm.guard.as_ref())
    }
}

/// Visits every step, the inner ones too, in order.
pub fn visit<'a>(steps: &'a [Step], visitor: &mut impl FnMut(&'a Step)) {
    for step in steps {
        visitor(step);
        if let Step::Control(_) = step {
            for block in step.blocks() {
                visit(block, visitor);
            }
        }
    }
}

/// Whether `holds` for any step, the inner ones too.
pub fn any_step(steps: &[Step], holds: fn(&Step) -> bool) -> bool {
    let mut found = false;
    visit(steps, &mut |step| found |= holds(step));
    found
}

/// Visits the steps and then each sequence inside them, to change it.
pub fn visit_blocks_mut(steps: &mut Vec<Step>, visitor: &mut impl FnMut(&mut Vec<Step>)) {
    visitor(steps);
    for block in steps.iter_mut().flat_map(Step::blocks_mut) {
        visit_blocks_mut(block, visitor);
    }
}

/// The calls of rules among the steps, the inner ones too.
pub fn calls(steps: &[Step]) -> Vec<&Call> {
    let mut calls = Vec::new();
    visit(steps, &mut |step| {
        if let Step::Input(Input::Call(call)) = step {
            calls.push(call);
        }
    });
    calls
}

/// The stages that the steps go to, the inner ones too.
pub(crate) fn gotos(steps: &[Step]) -> Vec<usize> {
    let mut stages = Vec::new();
    visit(steps, &mut |step| {
        if let Step::Control(Control::Goto(stage)) = step {
            stages.push(*stage);
        }
    });
    stages
}

/// The choices among the steps, the inner ones too.
pub fn choices(steps: &[Step]) -> Vec<&Choice> {
    let mut choices = Vec::new();
    visit(steps, &mut |step| choices.extend(step.choice()));
    choices
}

/// The decisions among the steps, the inner ones too, each with the arms that it decides between.
pub fn points(steps: &[Step]) -> Vec<(Point, &[Arm])> {
    let mut points = Vec::new();
    for choice in choices(steps) {
        points.extend(choice.points().into_iter().map(|point| (point, &choice.arms[..point.options])));
    }
    points
}

/// The choice that the body of a loop starts with, if that is decided differently in the first round.
pub fn choice_by_rounds(body: &[Step]) -> Option<&Choice> {
    let choice = body.iter().find(|step| step.parses())?.choice()?;
    matches!(choice.selector, Selector::Rounds { .. }).then_some(choice)
}

impl Role {
    /// The rule that the function belongs to.
    pub fn rule(&self) -> Option<RuleId> {
        match *self {
            Self::Rule(rule)
            | Self::Visit(rule)
            | Self::Rest(rule, _)
            | Self::Alternative(rule)
            | Self::Trial(rule, _) => Some(rule),
            Self::Token(_) => None,
        }
    }
}

impl Plan {
    /// For each function, the functions that it calls, but for the actions of tokens.
    pub fn callees(&self) -> Edges<FunctionId> {
        self.functions.map(|function| {
            let mut callees = Vec::new();
            visit(&function.body, &mut |step| callees.extend(step.call().map(|call| call.function)));
            callees.retain(|&callee| self.functions[callee].role.rule().is_some());
            callees
        })
    }

    /// The bodies of the functions that parse a rule, each with that rule.
    pub fn rules(&self) -> impl Iterator<Item = (RuleId, &[Step])> {
        self.functions.values().filter_map(|function| match function.role {
            Role::Rule(rule) => Some((rule, &function.body[..])),
            Role::Visit(_) | Role::Rest(..) | Role::Token(_) | Role::Alternative(_) | Role::Trial(..) => None,
        })
    }
}
