//! Finds what must run with a task that is needed before its place.

use super::Orderer;
use crate::schedule::visits::Exhausted;
use crate::schedule::visits::obstacles::obstacle;
use crate::schedule::visits::tasks::{Row, TaskId};
use crate::scheme::code::Written;
use crate::support::Set;

impl Orderer<'_, '_> {
    /// The roots, all that they need, and all that goes with those that are not at their place.
    pub(super) fn slice(
        &mut self,
        row: &Row<'_>,
        roots: &[TaskId],
        at_place: &Set<TaskId>,
    ) -> Result<Set<TaskId>, Exhausted> {
        let (production, mut slice) = (self.production, Set::new());
        let mut pending = self.open(row, roots);
        pending.reverse();
        while let Some(task) = pending.pop() {
            if !slice.insert(task) {
                continue;
            }
            self.ordered.reasons.get_or_insert(task, None);
            let brought =
                if at_place.contains(&task) { production.tasks[task].needs.clone() } else { production.brings(task) };
            self.budget.spend(1 + brought.len())?;
            for next in self.open(row, &brought) {
                if !at_place.contains(&next) {
                    self.ordered.reasons.get_or_insert(next, Some(task));
                }
                pending.push(next);
            }
        }
        self.receive(&slice);
        self.add_checks(row, &mut slice, at_place)?;
        self.ordered.ahead.extend(slice.iter().copied().filter(|task| !at_place.contains(task)));
        Ok(slice)
    }

    /// Adds the checks that stand before a statement which runs ahead, if they need nothing more and may run ahead.
    fn add_checks(&mut self, row: &Row<'_>, slice: &mut Set<TaskId>, at_place: &Set<TaskId>) -> Result<(), Exhausted> {
        let ahead: Vec<_> = slice.iter().copied().filter(|task| !at_place.contains(task)).collect();
        if ahead.is_empty() {
            return Ok(());
        }
        self.budget.spend(ahead.len() * self.checks.len())?;
        for check in self.open(row, &self.checks) {
            let Some(&guarded) = ahead.iter().find(|&&task| self.stands_before(check, task)) else { continue };
            let is_free = self.open(row, &self.production.brings(check)).iter().all(|it| slice.contains(it));
            if is_free && !at_place.contains(&check) && obstacle(self.production, check, self.scheme).is_none() {
                self.ordered.reasons.get_or_insert(check, Some(guarded));
                slice.insert(check);
            }
        }
        Ok(())
    }

    /// Whether one statement is written before another in the same block.
    pub(super) fn stands_before(&self, first: TaskId, second: TaskId) -> bool {
        let (Some(a), Some(b)) = (self.production.statement(first), self.production.statement(second)) else {
            return false;
        };
        let is_same_block = match (a.written, b.written) {
            (Written::InWhere, Written::InWhere) => true,
            (Written::Inline, Written::Inline) => {
                self.production.tasks[first].action == self.production.tasks[second].action
            }
            _ => false,
        };
        is_same_block && a.position < b.position
    }
}
