//! Makes sure that no value changes because one task has overtaken another.
//!
//! An update that overtakes a reader is an error. Two readers may change places, but then rustc must check that neither
//! updates the variable in a form that the macro does not know.

use super::chains;
use super::lending::{Lender, is_lent};
use super::needs::{bound_names, shared_repetition};
use super::tasks::{Task, TaskId, Variable};
use super::timeline::{Time, Timeline};
use super::{Budget, Exhausted, Visit};
use crate::scheme::code::{Slot, Var};
use crate::scheme::lifetimes;

/// A reader that would see an update which comes after its place.
pub struct Overtaken {
    pub reader: TaskId,
    pub update: TaskId,
    pub variable: Variable,
}

impl Timeline<'_, '_> {
    /// The first reader that an update overtakes, if any does.
    pub fn overtaken(&self, budget: &mut Budget) -> Result<Option<Overtaken>, Exhausted> {
        let Lender { production, scheme, .. } = self.lender;
        for (reader, task) in production.tasks.iter() {
            for &(variable, seen) in &task.reads {
                let Some(writers) = production.writers.get(&variable) else { continue };
                budget.spend(writers.len())?;
                let home = production.home(variable, scheme);
                let mut is_later = seen.is_none();
                for &update in writers {
                    let repetition = shared_repetition(home, &task.path, &production.tasks[update].path);
                    // In a repetition the two take turns, which they can only do in one round.
                    let clash = |read: &Time, write: &Time| {
                        is_later && write.step < read.step
                            || repetition.is_some_and(|depth| read.rounds.get(depth) != write.rounds.get(depth))
                    };
                    let is_update = update != reader && production.definer(variable) != Some(update);
                    if is_update
                        && self.times(reader).iter().any(|it| self.times(update).iter().any(|own| clash(it, own)))
                    {
                        return Ok(Some(Overtaken { reader, update, variable }));
                    }
                    is_later |= seen == Some(update);
                }
            }
        }
        Ok(None)
    }

    /// An inherited attribute that is kept although its type leaves out a lifetime, and the task that reads it.
    pub fn kept_without_lifetime(&self, visits: &[Visit]) -> Option<(Var, TaskId)> {
        let Lender { production, scheme, .. } = self.lender;
        for (at, visit) in visits.iter().enumerate() {
            for var in visit.takes.iter().map(|index| production.head.var(Slot::Inherited(index))) {
                if is_lent(var, scheme) || !scheme.declaration(var).is_some_and(|it| lifetimes::has_unnamed(&it.ty)) {
                    continue;
                }
                let reads_it = |task: &Task<'_>| task.reads.iter().any(|&(read, _)| read == Variable::Attribute(var));
                let mut later = production.tasks.iter().filter(|&(id, task)| reads_it(task) && self.visit_of(id) > at);
                if let Some((reader, _)) = later.next() {
                    return Some((var, reader));
                }
            }
        }
        None
    }

    /// The variables that a statement must leave as they are, each with a task that relies on it.
    pub fn frozen(
        &self,
        statement: TaskId,
        visits: &[Visit],
        budget: &mut Budget,
    ) -> Result<Vec<(Variable, TaskId)>, Exhausted> {
        let (production, mut frozen) = (self.lender.production, Vec::new());
        for &(variable, _) in &production.tasks[statement].reads {
            let readers = production.readers.get(&variable).map_or(&[][..], Vec::as_slice);
            if self.is_lent_again(variable, &visits[self.visit_of(statement) + 1..]) {
                frozen.push((variable, statement));
            } else if self.is_mutable(variable) && readers.contains(&statement) {
                budget.spend(readers.len())?;
                if let Some(&other) = readers.iter().find(|&&other| self.change_places(statement, other, variable)) {
                    frozen.push((variable, other));
                }
            }
        }
        Ok(frozen)
    }

    /// Whether a later visit gets the variable afresh, so that a change would be lost.
    fn is_lent_again(&self, variable: Variable, later: &[Visit]) -> bool {
        let Variable::Attribute(var @ Var { slot: Slot::Inherited(index), .. }) = variable else { return false };
        var.occurrence == self.lender.production.head
            && is_lent(var, self.lender.scheme)
            && later.iter().any(|visit| visit.takes.contains(index))
    }

    fn is_mutable(&self, variable: Variable) -> bool {
        match variable {
            Variable::Attribute(var) => !var.is_measured(),
            Variable::Local(binder, index) => {
                self.lender.production.statement(binder).is_some_and(|it| bound_names(it)[index].is_mutable)
            }
        }
    }

    fn change_places(&self, statement: TaskId, other: TaskId, variable: Variable) -> bool {
        let production = self.lender.production;
        let Some(own) = self.times(statement).first() else { return false };
        if other < statement {
            return self.times(other).iter().any(|time| time.step > own.step);
        }
        // A statement that needs the other, or reads what stands to its right, may well be the last and move the value.
        let needs = || chains::search(statement, |task| production.tasks[task].needs.clone());
        self.times(other).iter().any(|time| time.step < own.step)
            && production.definer(variable).is_some_and(|definer| definer < statement)
            && !needs().contains_key(&other)
    }
}
