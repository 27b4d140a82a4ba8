//! Makes sure that no value changes because one task has overtaken another.
//!
//! An update that overtakes a reader is an error. Two readers may change places, but then rustc must check that neither
//! updates the variable in a form that the macro does not know.

use proc_macro2::Span;

use super::chains;
use super::lending::{Lender, is_lent};
use super::needs::shared_repetition;
use super::tasks::{Task, TaskId, Variable};
use super::timeline::{Time, Timeline};
use super::{Budget, Exhausted, Frozen, Named, Visit};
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
                // Whether the chain of writers is past the one that the reader must see.
                let mut is_later = seen.is_none();
                for &update in writers {
                    let repetition = shared_repetition(home, &task.path, &production.tasks[update].path);
                    // In a repetition the two take turns, which they can only do in one round.
                    let clash = |read: &Time, write: &Time| {
                        is_later && write.step < read.step
                            || repetition.is_some_and(|depth| read.rounds.get(depth) != write.rounds.get(depth))
                    };
                    if update != reader
                        && production.is_update(update, variable)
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

    /// The variables that a statement must leave as they are.
    pub fn frozen(&self, statement: TaskId, visits: &[Visit], budget: &mut Budget) -> Result<Vec<Frozen>, Exhausted> {
        let (production, mut frozen) = (self.lender.production, Vec::new());
        for &(variable, _) in &production.tasks[statement].reads {
            let readers = production.readers.get(&variable).map_or(&[][..], Vec::as_slice);
            if self.is_lent_again(variable, &visits[self.visit_of(statement) + 1..]) {
                let span = self.blamed(variable, statement, statement);
                frozen.push(Frozen { variable: self.named(variable), span, may_move: false });
            } else if self.is_mutable(variable) && readers.contains(&statement) {
                budget.spend(readers.len())?;
                if let Some(&other) = readers.iter().find(|&&other| self.change_places(statement, other, variable)) {
                    let span = self.blamed(variable, statement, other);
                    let may_move = self.is_last_use(variable, statement);
                    frozen.push(Frozen { variable: self.named(variable), span, may_move });
                }
            }
        }
        Ok(frozen)
    }

    /// Where to show that the `other` task relies on a variable which a statement must not change.
    fn blamed(&self, variable: Variable, statement: TaskId, other: TaskId) -> Span {
        let production = self.lender.production;
        let blamed = production.statement(other).or_else(|| production.statement(production.definer(variable)?));
        blamed.or(production.statement(statement)).map_or_else(Span::call_site, |it| it.site.first)
    }

    fn named(&self, variable: Variable) -> Named {
        match variable {
            Variable::Attribute(var) => Named::Attribute(var),
            Variable::Local(binder, index) => {
                Named::Local(self.lender.production.tasks[binder].binds[index].name.clone())
            }
        }
    }

    /// Whether a statement is the last to use a variable, and the only one in its visit that could borrow it.
    fn is_last_use(&self, variable: Variable, statement: TaskId) -> bool {
        let Lender { production, scheme, .. } = self.lender;
        let Some(own) = self.times(statement).first() else { return false };
        // In a group that the variable lives outside of, the statement may run again.
        if production.home(variable, scheme).len() != production.tasks[statement].path.len() {
            return false;
        }
        let readers = production.readers.get(&variable).map_or(&[][..], Vec::as_slice);
        let writers = production.writers.get(&variable).map_or(&[][..], Vec::as_slice);
        for &user in readers.iter().chain(writers).filter(|&&user| user != statement) {
            let may_borrow = production.statement(user).is_some_and(|it| it.as_copy().is_none())
                && production.definer(variable) != Some(user);
            for time in self.times(user) {
                if time.step >= own.step || may_borrow && time.visit == own.visit {
                    return false;
                }
            }
        }
        true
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
            Variable::Local(binder, index) => self.lender.production.tasks[binder].binds[index].is_mutable,
        }
    }

    /// Whether two readers of a variable run in another order than that of their places.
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
