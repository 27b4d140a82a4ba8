//! Decides, backwards through a function, which values may move, and drops the steps whose result nobody reads.

use super::{Attribute, Control, Step, Transfer, Try};
use crate::scheme::code::{Kind, Var};
use crate::support::Set;

/// The variables whose value can still be read.
type Live = Set<Var>;

/// Gives the variables that must have a value at the start.
pub fn decide_transfers(body: &mut Vec<Step>) -> Set<Var> {
    let liveness = Liveness { at_exit: &Live::new(), on_error: &Live::new(), goal: Goal::Rewrite };
    let mut live = Live::new();
    liveness.steps(body, &mut live);
    live
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    /// Only finds what is live, for a loop to learn what its next round needs.
    Probe,
    Rewrite,
}

#[derive(Clone, Copy)]
struct Liveness<'a> {
    /// What is live after the innermost loop.
    at_exit: &'a Live,
    /// What the enclosing `error` alternative reads.
    on_error: &'a Live,
    goal: Goal,
}

impl Liveness<'_> {
    /// Turns what is live after the steps into what is live before them.
    fn steps(self, steps: &mut Vec<Step>, live: &mut Live) {
        let mut needed: Vec<bool> = steps.iter_mut().rev().map(|step| self.step(step, live)).collect();
        if self.goal == Goal::Rewrite {
            steps.retain(|_| needed.pop().unwrap_or(true));
        }
    }

    /// The same for one step, and tells whether it is needed.
    fn step(self, step: &mut Step, live: &mut Live) -> bool {
        let effects = step.effects();
        if effects.is_optional && !effects.defines.iter().any(|var| live.contains(var)) {
            return false;
        }
        match step {
            Step::Control(control) => self.control(control, live),
            Step::Attribute(Attribute::Statement(statement)) if statement.kind == Kind::Diverging => live.clear(),
            Step::Attribute(_) | Step::Input(_) | Step::Log(_) | Step::Trace(_) | Step::Visit(_) => {}
        }
        for var in &effects.defines {
            live.remove(var);
        }
        live.extend(effects.reads.iter().chain(self.on_error).copied());
        // Of two arguments with one source, only the later may move.
        let mut transfers = Vec::new();
        for &(var, _) in effects.hands_on.iter().rev() {
            transfers.insert(0, if live.insert(var) { Transfer::Move } else { Transfer::Keep });
        }
        step.set_transfers(&transfers);
        true
    }

    fn control(self, control: &mut Control, live: &mut Live) {
        match control {
            Control::Choice(choice) => {
                let after = std::mem::take(live);
                for arm in &mut choice.arms {
                    let mut before = after.clone();
                    self.steps(&mut arm.steps, &mut before);
                    live.extend(before);
                }
            }
            Control::Loop(body) => {
                let at_exit = &std::mem::take(live);
                Liveness { at_exit, goal: Goal::Probe, ..self }.steps(body, live);
                if self.goal == Goal::Rewrite {
                    Liveness { at_exit, ..self }.steps(body, live);
                }
            }
            Control::Exit => live.clone_from(self.at_exit),
            Control::Block(body) => self.steps(body, live),
            Control::Try(Try { body, catch, .. }) => {
                let mut on_error = live.clone();
                self.steps(catch, &mut on_error);
                Liveness { on_error: &on_error, ..self }.steps(body, live);
                live.extend(on_error);
            }
            Control::Return(_) => live.clear(),
            // Only a pass without attributes has stages.
            Control::Stages(_) | Control::Goto(_) => {}
        }
    }
}
