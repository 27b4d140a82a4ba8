//! Turns groups and suffixes into choices and loops. The steps of an element are in one place, whatever its suffix.
//!
//! ```text
//! X?         choice   X   | leave
//! X*         loop { choice   X | exit }
//! X+         loop { X; choice   again | exit }
//! X ++ ","   loop { X; choice   "," | exit }
//! X ** ","   choice   X ++ "," | leave
//! ```

use super::sharing::{Facts, Rest};
use super::{Known, Lowering};
use crate::plan::log::Format;
use crate::plan::{
    Arm, Choice, Control, Input, Origin, Point, RecoveryArm, Role, Selector, Step, Way, builder, choice_by_rounds,
};
use crate::scheme::{Group, Repeat, Sequence};

impl Lowering<'_, '_> {
    pub(super) fn group(&mut self, group: &Group, facts: &Facts, known: &Known) -> Vec<Step> {
        let mut element = Element { lowering: self, group, facts, known };
        let steps = match group.repeat {
            Repeat::Once => element.one(),
            Repeat::Optional => element.one_or(Vec::new(), Recovery::Leaves),
            Repeat::Any | Repeat::Some => vec![element.repetition()],
        };
        [builder::collectors(group, &facts.exports), steps].concat()
    }

    /// Whether the steps are sure to start with a rule that has an `error` alternative.
    fn starts_catching(&self, steps: &[Step]) -> bool {
        match steps.iter().find(|step| step.parses()) {
            Some(Step::Input(Input::Call(call))) => {
                let scheme = self.grammar.scheme;
                matches!(self.builder.plan.functions[call.function].role, Role::Rule(it) if scheme.catch(it).is_some())
            }
            Some(Step::Control(Control::Block(inner) | Control::Loop(inner))) => match choice_by_rounds(inner) {
                Some(choice) => choice.points()[0].options == 1 && self.is_catching(&choice.arms[0]),
                None => self.starts_catching(inner),
            },
            _ => false,
        }
    }

    fn is_catching(&self, arm: &Arm) -> bool {
        arm.guard.is_none() && self.starts_catching(&arm.steps)
    }
}

/// What recovery does where an element could be left, on a token that fits nowhere.
#[derive(Clone, Copy, PartialEq)]
enum Recovery {
    /// It leaves the element.
    Leaves,
    /// It enters it. The token may stay, since a separator must come before the next match.
    Enters,
    /// It enters it, and drops the token.
    Drops,
}

impl Recovery {
    /// The recovery arm of a decision, given the arm that leads to a rule with an `error` alternative.
    fn arm(self, point: Point, catching: Option<usize>) -> Option<RecoveryArm> {
        match self {
            Self::Leaves => None,
            Self::Enters | Self::Drops => Some(RecoveryArm { point, arm: catching?, drops: self == Self::Drops }),
        }
    }
}

struct Element<'e, 'a, 'g> {
    lowering: &'e mut Lowering<'a, 'g>,
    group: &'e Group,
    facts: &'e Facts,
    known: &'e Known,
}

fn exit() -> Vec<Step> {
    vec![Control::Exit.into()]
}

impl Element<'_, '_, '_> {
    /// The start of one match, and then a step.
    fn started(&self, step: Step) -> Vec<Step> {
        let mut steps = builder::start(self.group.occurrence);
        steps.push(step);
        steps
    }

    fn rest(&self, sequence: &Sequence) -> Rest {
        Rest::new(sequence, &self.facts.exports, &self.facts.operands)
    }

    /// The arms of one match.
    fn arms(&mut self) -> Vec<Arm> {
        let ending = builder::end_of_match(self.group, &self.facts.exports);
        let rests = self.group.alternatives.iter().map(|it| Rest { ending: ending.clone(), ..self.rest(it) }).collect();
        self.lowering.arms(rests, self.known)
    }

    fn separator(&mut self) -> Option<Arm> {
        let rest = self.rest(self.group.separator.as_deref()?);
        let steps = self.lowering.arms(vec![rest], self.known).pop()?.steps;
        Some(self.going_on(steps))
    }

    fn going_on(&self, steps: Vec<Step>) -> Arm {
        let site = self.lowering.grammar.scheme.occurrences[self.group.occurrence].site;
        Arm { way: Way::Repeat(self.group.occurrence), site, guard: None, steps }
    }

    /// A choice between `arms` and leaving the element by `leave`.
    fn or_leave(
        &mut self,
        mut arms: Vec<Arm>,
        leave: Vec<Step>,
        recovery: Recovery,
        catching: Option<usize>,
    ) -> Choice {
        let steps = [vec![Format::leave(self.group)], leave].concat();
        arms.push(Arm { way: Way::Leave(self.group.occurrence), ..self.going_on(steps) });
        let point = self.lowering.point(Origin::Suffix, arms.len());
        Choice { selector: Selector::Tokens(point), arms, recovery: recovery.arm(point, catching) }
    }

    fn one(&mut self) -> Vec<Step> {
        let arms = self.arms();
        let choice = self.lowering.one_of(arms);
        self.started(choice)
    }

    fn match_or(&mut self, leave: Vec<Step>, recovery: Recovery) -> Choice {
        let arms = self.arms();
        let catching = arms.iter().position(|arm| self.lowering.is_catching(arm));
        self.or_leave(arms, leave, recovery, catching)
    }

    fn one_or(&mut self, leave: Vec<Step>, recovery: Recovery) -> Vec<Step> {
        let choice = self.match_or(leave, recovery);
        self.started(choice.into())
    }

    fn repetition(&mut self) -> Step {
        if self.group.repeat == Repeat::Any && self.group.separator.is_none() {
            return Control::Loop(self.one_or(exit(), Recovery::Drops)).into();
        }
        let (alternatives, scheme) = (&self.group.alternatives, self.lowering.grammar.scheme);
        let catches = |it: &Sequence| it.leading_rule().is_some_and(|(rule, _)| scheme.catch(rule).is_some());
        let is_guarded = alternatives.iter().any(|alternative| alternative.guard.is_some());
        let backtracks = self.lowering.sets.is_some();
        if is_guarded || backtracks || alternatives.len() > 1 && alternatives.iter().any(catches) {
            self.tested_at_the_start()
        } else {
            self.tested_at_the_end()
        }
    }

    /// The element, and after it the choice whether to go round again.
    fn tested_at_the_end(&mut self) -> Step {
        let mut body = self.one();
        let catches = self.lowering.starts_catching(&body);
        let catching = |arm: usize| catches.then_some(arm);
        let again = self.going_on(Vec::new());
        let choice = match self.separator() {
            None => self.or_leave(vec![again], exit(), Recovery::Drops, catching(0)),
            Some(mut separator) => {
                if self.group.trailing {
                    let choice = self.or_leave(vec![again.clone()], exit(), Recovery::Enters, catching(0));
                    separator.steps.push(choice.into());
                }
                // Where the separator is missing, recovery goes round by a third arm, which no decision takes.
                let mut choice = self.or_leave(vec![separator], exit(), Recovery::Drops, catching(2));
                if catches {
                    choice.arms.push(again);
                }
                choice
            }
        };
        body.push(choice.into());
        let list = Control::Loop(body).into();
        if self.group.repeat == Repeat::Some {
            return list;
        }
        let enter = self.going_on(vec![list]);
        self.or_leave(vec![enter], Vec::new(), Recovery::Enters, catching(0)).into()
    }

    /// A loop that starts with the choice among the element's alternatives and its way out. A guard, a trial or
    /// recovery must see those alternatives to know whether the list goes on.
    fn tested_at_the_start(&mut self) -> Step {
        let may_be_empty = self.group.repeat == Repeat::Any;
        let may_end_later = self.group.separator.is_none() || self.group.trailing;
        let mut body = if may_be_empty || may_end_later {
            let recovery = if self.group.separator.is_none() { Recovery::Drops } else { Recovery::Enters };
            let mut choice = self.match_or(exit(), recovery);
            if may_be_empty != may_end_later {
                let optional = choice.points()[0];
                let required = self.lowering.point(Origin::Alternatives, optional.options - 1);
                let (first, later) = if may_be_empty { (optional, required) } else { (required, optional) };
                choice.selector = Selector::Rounds { first, later };
            }
            self.started(choice.into())
        } else {
            self.one()
        };
        if let Some(separator) = self.separator() {
            body.push(self.or_leave(vec![separator], exit(), Recovery::Leaves, None).into());
        }
        Control::Loop(body).into()
    }
}
