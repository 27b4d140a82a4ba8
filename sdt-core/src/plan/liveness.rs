//! Decides, backwards through each function, which copies may move, and drops the steps whose result nobody reads.

use super::{Step, Transfer};
use crate::scheme::code::{Kind, Slot, Var};
use crate::scheme::{OccurrenceId, Scheme};
use crate::support::Set;

/// The variables whose value can still be read.
type Live = Set<Var>;

pub fn settle(body: &mut Vec<Step>, head: OccurrenceId, scheme: &Scheme) {
    let liveness = Liveness { scheme, at_exit: &Live::new(), on_error: &Live::new(), goal: Goal::Settle };
    liveness.steps(body, &mut scheme.results(head).collect());
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    /// Only finds what is live, for a loop to learn what its next round needs.
    Probe,
    Settle,
}

#[derive(Clone, Copy)]
struct Liveness<'a> {
    scheme: &'a Scheme,
    at_exit: &'a Live,
    /// What the enclosing `error` alternative reads.
    on_error: &'a Live,
    goal: Goal,
}

/// Reads a variable for a copy.
fn transfer(source: Var, live: &mut Live) -> Transfer {
    if live.insert(source) { Transfer::Move } else { Transfer::Keep }
}

impl Liveness<'_> {
    fn steps(self, steps: &mut Vec<Step>, live: &mut Live) {
        let mut needed: Vec<bool> = steps.iter_mut().rev().map(|step| self.step(step, live)).collect();
        if self.goal == Goal::Settle {
            steps.retain(|_| needed.pop().unwrap_or(true));
        }
    }

    /// Turns what is live after a step into what is live before it, and tells whether the step is needed.
    fn step(self, step: &mut Step, live: &mut Live) -> bool {
        if matches!(step, Step::Token(..) | Step::Call(_) | Step::Choice(_) | Step::Copy(..)) {
            live.extend(self.on_error.iter().copied());
        }
        match step {
            Step::Token(_, occurrence) => self.produce(*occurrence, live),
            Step::Call(call) => {
                let Some(occurrence) = call.occurrence else { return true };
                self.produce(occurrence, live);
                for (index, argument) in call.arguments.iter_mut().enumerate() {
                    *argument = transfer(occurrence.var(Slot::Inherited(index)), live);
                }
            }
            Step::Choice(choice) => {
                let after = std::mem::take(live);
                for arm in &mut choice.arms {
                    let mut before = after.clone();
                    self.steps(&mut arm.steps, &mut before);
                    live.extend(
                        arm.guard.iter().flat_map(|guard| guard.code.uses()).map(|read| read.var).chain(before),
                    );
                }
            }
            Step::Loop(body) => {
                let at_exit = &std::mem::take(live);
                Liveness { at_exit, goal: Goal::Probe, ..self }.steps(body, live);
                if self.goal == Goal::Settle {
                    Liveness { at_exit, ..self }.steps(body, live);
                }
            }
            Step::Exit => live.clone_from(self.at_exit),
            Step::Block(body) => self.steps(body, live),
            Step::Try { body, catch } => {
                let mut on_error = live.clone();
                self.steps(catch, &mut on_error);
                Liveness { on_error: &on_error, ..self }.steps(body, live);
                live.extend(on_error);
            }
            Step::Statement(statement, how) => {
                if statement.kind == Kind::Diverging {
                    live.clear();
                }
                statement.targets.iter().for_each(|target| _ = live.remove(&target.var));
                statement.code.uses().iter().for_each(|read| *how = transfer(read.var, live));
            }
            Step::Copy(to, from, how) => return live.remove(to).then(|| *how = transfer(*from, live)).is_some(),
            Step::Start(occurrence) => return live.remove(&occurrence.var(Slot::Start)),
            Step::Measure(var) => {
                return live.remove(var).then(|| live.insert(var.occurrence.var(Slot::Start))).is_some();
            }
            Step::Collector(var, _) => _ = live.remove(var),
            Step::Export(export, how) => {
                live.insert(export.into);
                *how = transfer(export.from, live);
            }
            Step::Node(rule) => live.extend(self.scheme.results(self.scheme.rules[*rule].head)),
            Step::Return(head) => *live = self.scheme.results(*head).collect(),
            Step::Bar(..) | Step::Declare(_) | Step::Log(_) | Step::Dropped => {}
        }
        true
    }

    fn produce(self, occurrence: OccurrenceId, live: &mut Live) {
        self.scheme.results(occurrence).for_each(|var| _ = live.remove(&var));
    }
}
