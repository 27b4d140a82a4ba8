//! Carries the variables of each match of a group from one round over it to a later one.
//!
//! All rounds meet the matches in the same order, so a queue will do.
//!
//! ```text
//! queue = empty
//! loop { advance; num.val = ...; export num.val; queue.push(num.val) }
//! loop { num.val = queue.pop(); advance; Item.share = num.val / total; call Item }
//! ```

use proc_macro2::Span;

use super::visits::first_read;
use crate::plan::{Arm, Attribute, Control, Source, Step, Transfer, Visit, Way, visit, visit_blocks_mut};
use crate::scheme::code::{Kind, Slot, Var};
use crate::support::{Map, Set};

/// Connects the rounds in all visits of one alternative.
pub fn connect(visits: &mut [Vec<Step>], blamed: Span) {
    let mut queues = Queues { blamed, awaited: Map::new(), unmade: Vec::new(), around: Vec::new(), numbers: 0 };
    // A round must know what later ones wait for, so all goes backwards.
    for steps in visits.iter_mut().rev() {
        queues.sequence(steps);
    }
    // What no round has defined is left to a `fail!`, and only read after that.
    let unfilled: Set<Var> = queues.awaited.values().map(|awaited| awaited.queue).collect();
    let is_idle = |step: &Step| matches!(step, Step::Visit(Visit::Dequeue(_, queue)) if unfilled.contains(queue));
    for steps in visits {
        visit_blocks_mut(steps, &mut |block| block.retain(|step| !is_idle(step)));
    }
}

struct Queues {
    /// Where rustc should point if nothing better is known.
    blamed: Span,
    /// The variables of an arm that a later round takes from a queue.
    awaited: Map<(Way, Var), Awaited>,
    /// The queues that are filled but not yet made, each with the number of arms that it is made in.
    unmade: Vec<(usize, Var)>,
    /// A number for each arm around the current step.
    around: Vec<usize>,
    numbers: usize,
}

struct Awaited {
    queue: Var,
    /// The arms around the step that takes it.
    around: Vec<usize>,
    /// Where it is read then.
    span: Span,
}

impl Queues {
    fn number(&mut self) -> usize {
        self.numbers += 1;
        self.numbers
    }

    fn sequence(&mut self, steps: &mut Vec<Step>) {
        for at in (0..steps.len()).rev() {
            self.inside(&mut steps[at]);
            let depth = self.around.len();
            for (_, queue) in self.unmade.extract_if(.., |&mut (own, _)| own == depth) {
                steps.insert(at, Visit::Queue(queue).into());
            }
        }
    }

    fn inside(&mut self, step: &mut Step) {
        if let Step::Control(Control::Choice(choice)) = step {
            for arm in &mut choice.arms {
                self.arm(arm);
            }
        } else {
            for inner in step.blocks_mut().into_iter().flatten().rev() {
                self.inside(inner);
            }
        }
    }

    fn arm(&mut self, Arm { way, steps, .. }: &mut Arm) {
        let number = self.number();
        self.around.push(number);
        self.sequence(steps);
        self.around.pop();
        let Usage { mentioned, needed } = Usage::of(steps);
        let locals: Vec<_> = steps
            .iter()
            .map_while(|step| if let Step::Visit(Visit::Local(var)) = step { Some(*var) } else { None })
            .collect();
        // What follows a `fail!` only has to compile.
        let fails = steps
            .iter()
            .any(|it| matches!(it, Step::Attribute(Attribute::Statement(it)) if it.kind == Kind::Diverging));
        for &var in &locals {
            if (mentioned.contains(&var) || fails)
                && let Some(Awaited { queue, around, span }) = self.awaited.remove(&(*way, var))
            {
                steps.push(Visit::Enqueue(queue, Source { var, span, written: None, transfer: Transfer::Move }).into());
                self.unmade.push((around.iter().zip(&self.around).take_while(|(a, b)| a == b).count(), queue));
            }
            if needed.contains(&var) {
                let queue = var.occurrence.var(Slot::Queue(self.number()));
                let span = first_read(var, steps).unwrap_or(self.blamed);
                steps.insert(locals.len(), Visit::Dequeue(var, queue).into());
                self.awaited.insert((*way, var), Awaited { queue, around: self.around.clone(), span });
            }
        }
    }
}

/// What some steps do with variables.
#[derive(Default)]
struct Usage {
    mentioned: Set<Var>,
    /// Those that they read before they define them.
    needed: Set<Var>,
}

impl Usage {
    fn of(steps: &[Step]) -> Self {
        let mut usage = Self::default();
        visit(steps, &mut |step| {
            let effects = step.effects();
            for var in effects.reads.into_iter().chain(effects.hands_on.into_iter().map(|(var, _)| var)) {
                if usage.mentioned.insert(var) {
                    usage.needed.insert(var);
                }
            }
            usage.mentioned.extend(effects.defines);
        });
        usage
    }
}
