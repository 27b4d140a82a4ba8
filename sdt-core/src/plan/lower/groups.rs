//! Turns groups and suffixes into choices and loops.

use super::{Known, Lowering};
use crate::plan::{Arm, Entry, Origin, Pass, Step, Stray};
use crate::scheme::{Group, Repeat, Sequence};

impl Lowering<'_> {
    pub(super) fn group(&mut self, group: &Group, known: &Known, steps: &mut Vec<Step>) {
        steps.extend(self.acting(group.collectors.iter().map(|&(var, shape)| Step::Collector(var, shape))));
        let mut element = Element { lowering: self, group, known };
        steps.extend(match group.repeat {
            Repeat::Once => element.one(),
            Repeat::Optional => element.one_or(Vec::new(), Drops::Never),
            Repeat::Any | Repeat::Some => vec![element.repetition()],
        });
    }

    /// Whether the steps start with a rule that has an `error` alternative.
    fn starts_catching(&self, steps: &[Step]) -> bool {
        match steps.iter().find(|step| matches!(step, Step::Token(..) | Step::Call(_)) || !step.blocks().is_empty()) {
            Some(Step::Call(call)) => {
                self.scheme.rules.iter().any(|(id, rule)| rule.catch.is_some() && call.function == id.into())
            }
            Some(Step::Block(inner) | Step::Loop(inner)) => self.starts_catching(inner),
            _ => false,
        }
    }
}

/// Whether recovery enters an element on a token that fits nowhere, and what it does with that token.
#[derive(Clone, Copy, PartialEq)]
enum Drops {
    /// It does not enter.
    Never,
    /// The token may stay, since a separator must come before the next item.
    Perhaps,
    Always,
}

impl Drops {
    fn into_stray(self, arm: Option<usize>) -> Option<Stray> {
        arm.filter(|_| self != Self::Never).map(|arm| Stray { arm, drops: self == Self::Always })
    }
}

struct Element<'a, 'scheme> {
    lowering: &'a mut Lowering<'scheme>,
    group: &'a Group,
    known: &'a Known,
}

impl Element<'_, '_> {
    fn start(&self) -> Vec<Step> {
        self.lowering.acting([Step::Start(self.group.occurrence)])
    }

    /// The arms of one match. The walk has the same alternatives, then the separator, then the way out.
    fn arms(&mut self) -> Vec<Arm> {
        let is_chosen = self.group.repeat != Repeat::Once || self.group.alternatives.len() > 1;
        let rests = self.group.alternatives.iter().enumerate().map(|(index, alternative)| {
            let mut rest = self.lowering.rest(alternative, self.lowering.measures(self.group.occurrence));
            rest.logged_as = is_chosen.then_some(index);
            rest
        });
        self.lowering.arms(rests.collect(), self.known)
    }

    fn separator(&mut self) -> Option<Arm> {
        let mut rest = self.lowering.rest(self.group.separator.as_deref()?, Vec::new());
        rest.logged_as = Some(self.group.alternatives.len());
        self.lowering.arms(vec![rest], self.known).pop()
    }

    fn arm(&self, steps: Vec<Step>) -> Arm {
        let site = self.lowering.scheme.occurrences[self.group.occurrence].site;
        Arm { guard: None, steps, text: self.group.text.clone(), site }
    }

    /// A choice between `arms` and leaving the element by `leave`.
    fn or_leave(&mut self, mut arms: Vec<Arm>, leave: Vec<Step>, stray: Option<Stray>) -> Step {
        let logged = self.lowering.logging(Entry::Arm(self.group.sequences().count()));
        arms.push(self.arm(logged.into_iter().chain(leave).collect()));
        self.lowering.choice(Origin::Suffix, arms, stray)
    }

    fn one(&mut self) -> Vec<Step> {
        let (mut steps, arms) = (self.start(), self.arms());
        steps.push(self.lowering.one_of(Origin::Alternatives, arms));
        steps
    }

    fn one_or(&mut self, leave: Vec<Step>, drops: Drops) -> Vec<Step> {
        let (mut steps, arms) = (self.start(), self.arms());
        let catching = arms.iter().position(|arm| arm.guard.is_none() && self.lowering.starts_catching(&arm.steps));
        steps.push(self.or_leave(arms, leave, drops.into_stray(catching)));
        steps
    }

    fn repetition(&mut self) -> Step {
        if self.lowering.pass == Pass::Walk {
            let (mut steps, mut arms) = (self.start(), self.arms());
            arms.extend(self.separator());
            steps.push(self.or_leave(arms, vec![Step::Exit], None));
            return Step::Loop(steps);
        }
        if self.group.repeat == Repeat::Any && self.group.separator.is_none() {
            return Step::Loop(self.one_or(vec![Step::Exit], Drops::Always));
        }
        let alternatives = &self.group.alternatives;
        let catches =
            |it: &Sequence| it.leading_rule().is_some_and(|(rule, _)| self.lowering.scheme.rules[rule].catch.is_some());
        let is_guarded = alternatives.iter().any(|alternative| alternative.guard.is_some());
        if is_guarded || self.lowering.backtracks() || alternatives.len() > 1 && alternatives.iter().any(catches) {
            self.first_then_more()
        } else {
            self.tested_at_the_end()
        }
    }

    /// One copy of the element, and after it the choice whether to go round again.
    fn tested_at_the_end(&mut self) -> Step {
        let mut body = self.one();
        let catches = self.lowering.starts_catching(&body);
        let stray = |drops: Drops, arm| drops.into_stray(catches.then_some(arm));
        let again = self.arm(Vec::new());
        body.push(match self.separator() {
            None => self.or_leave(vec![again], vec![Step::Exit], stray(Drops::Always, 0)),
            Some(mut separator) => {
                if self.group.trailing {
                    separator.steps.push(self.or_leave(vec![again], vec![Step::Exit], stray(Drops::Perhaps, 0)));
                }
                separator.text.clone_from(&self.group.text);
                self.or_leave(vec![separator], vec![Step::Exit], stray(Drops::Always, 2))
            }
        });
        match self.group.repeat {
            Repeat::Any => self.or_leave(vec![self.arm(vec![Step::Loop(body)])], Vec::new(), stray(Drops::Perhaps, 0)),
            _ => Step::Loop(body),
        }
    }

    /// Two copies of the element, for where a guard, a trial or recovery must see it in the arm that goes on.
    fn first_then_more(&mut self) -> Step {
        let mut steps =
            if self.group.repeat == Repeat::Any { self.one_or(vec![Step::Exit], Drops::Perhaps) } else { self.one() };
        let more = match self.separator() {
            None => self.one_or(vec![Step::Exit], Drops::Always),
            Some(mut separator) => {
                separator.steps.extend(if self.group.trailing {
                    self.one_or(vec![Step::Exit], Drops::Perhaps)
                } else {
                    self.one()
                });
                separator.text.clone_from(&self.group.text);
                vec![self.or_leave(vec![separator], vec![Step::Exit], None)]
            }
        };
        steps.extend([Step::Loop(more), Step::Exit]);
        Step::Loop(steps)
    }
}
