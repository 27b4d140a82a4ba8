//! Orders the tasks of a slice into jobs, with few visits to each element.

use super::{Job, JobWork, Orderer};
use crate::schedule::visits::tasks::{Element, Place, Row, TaskId, Work, among};
use crate::schedule::visits::{AttributeSet, Exhausted, chains};
use crate::scheme::OccurrenceId;
use crate::scheme::code::Slot;
use crate::support::Set;

impl<'p> Orderer<'p, '_> {
    /// Does a slice, place by place. An element also does what else is `wanted` of it, as far as that is ready.
    pub(super) fn sweep(
        &mut self,
        row: &'p Row<'p>,
        slice: &Set<TaskId>,
        wanted: &Set<TaskId>,
    ) -> Result<Vec<Job>, Exhausted> {
        let mut jobs = Vec::new();
        for &root in among(slice, &row.tasks) {
            if self.done.contains(root) {
                continue;
            }
            let mut urgent = self.urgent(row, among(slice, &row.places[row.place_of(root)].tasks), wanted)?;
            while let Some(index) = self.next_place(row, &urgent)? {
                let ready = self.ready(row, &row.places[index], wanted, &urgent)?;
                if let Some(work) = self.ahead(&row.places[index], &ready)? {
                    jobs.push(Job { place: index, is_in_turn: false, work });
                }
                urgent.retain(|&task| !self.done.contains(task));
            }
        }
        Ok(jobs)
    }

    /// What is left of some tasks, with all that they need or should wait for.
    fn urgent(&mut self, row: &Row<'_>, tasks: &[TaskId], wanted: &Set<TaskId>) -> Result<Set<TaskId>, Exhausted> {
        let mut urgent = Set::new();
        for &task in tasks {
            if self.is_open(row, task) && !urgent.contains(&task) {
                let onward = |it| [self.production.tasks[it].needs.clone(), self.better_first(it, wanted)].concat();
                let reached = chains::search(task, |it| self.open(row, &onward(it)));
                self.budget.spend(reached.len() * (1 + self.checks.len()))?;
                urgent.extend(reached.keys().copied());
            }
        }
        Ok(urgent)
    }

    /// The tasks of a slice that a task does not need but should wait for: the checks before it, and the readers of the
    /// value that it replaces.
    fn better_first(&self, task: TaskId, slice: &Set<TaskId>) -> Vec<TaskId> {
        let production = self.production;
        let mut found: Vec<_> = self.checks.iter().copied().filter(|&check| self.stands_before(check, task)).collect();
        for &(variable, seen) in &production.tasks[task].reads {
            if production.writers.get(&variable).is_some_and(|writers| writers.contains(&task)) {
                let sees_the_same = |reader: &&TaskId| production.tasks[**reader].reads.contains(&(variable, seen));
                found.extend(production.readers.get(&variable).into_iter().flatten().filter(sees_the_same));
            }
        }
        found.retain(|other| slice.contains(other));
        found
    }

    /// The place to work at. One that can do all its urgent tasks at once is best, since that spares a visit.
    fn next_place(&mut self, row: &Row<'_>, urgent: &Set<TaskId>) -> Result<Option<usize>, Exhausted> {
        let (mut best, mut rest) = (None, urgent.iter().as_slice());
        while let [first, ..] = rest {
            let index = row.place_of(*first);
            let place = &row.places[index];
            let own = among(urgent, &place.tasks);
            rest = &rest[own.len()..];
            let ready = self.ready(row, place, urgent, urgent)?;
            if ready.is_empty() {
                continue;
            }
            self.budget.spend(ready.len() * self.checks.len())?;
            let is_elsewhere = |other: &TaskId| !place.tasks.contains(other);
            let should_wait = ready.iter().any(|&task| self.better_first(task, urgent).iter().any(is_elsewhere));
            // To run before a task that had better come first is worse than to need a second visit.
            let cost = (should_wait, ready.len() < own.len());
            if cost == (false, false) {
                return Ok(Some(index));
            }
            if best.is_none_or(|(least, _)| cost < least) {
                best = Some((cost, index));
            }
        }
        Ok(best.map(|(_, index)| index))
    }

    /// The wanted and urgent tasks of a place that can be done in one go.
    fn ready(
        &mut self,
        row: &Row<'_>,
        place: &Place<'_>,
        wanted: &Set<TaskId>,
        urgent: &Set<TaskId>,
    ) -> Result<Set<TaskId>, Exhausted> {
        let (tasks, mut ready) = (&self.production.tasks, Set::new());
        let own = among(wanted, &place.tasks).iter().chain(among(urgent, &place.tasks));
        let by_rank: Set<_> = own.filter(|&&task| !self.done.contains(task)).map(|&it| (self.ranks[it], it)).collect();
        // A collector is only full once the round is over.
        let group = if let Some(Element::Group(group, _)) = place.element { Some(group.occurrence) } else { None };
        let comes_after = |need: TaskId| matches!(tasks[need].work, Work::Collect(var) if var.outside == group);
        for &(_, task) in &by_rank {
            self.budget.spend(1 + tasks[task].needs.len())?;
            if tasks[task].needs.iter().all(|&it| !self.is_open(row, it) || ready.contains(&it) && !comes_after(it)) {
                ready.insert(task);
            }
        }
        Ok(ready)
    }

    /// Does some tasks of a place. Those that only pass a value on need no work.
    fn ahead(&mut self, place: &'p Place<'p>, ready: &Set<TaskId>) -> Result<Option<JobWork>, Exhausted> {
        let has = |is_work: fn(Work<'_>) -> bool| ready.iter().any(|&task| is_work(self.production.tasks[task].work));
        let work = match &place.element {
            None if has(|work| matches!(work, Work::Give(_))) => None,
            None => Some(JobWork::Task(place.tasks.start)),
            Some(Element::Symbol(mention)) if has(|work| !matches!(work, Work::Hand(_))) => {
                let work = self.symbol(mention.occurrence, ready.iter().as_slice());
                self.request(mention.occurrence, ready);
                Some(work)
            }
            Some(Element::Symbol(_)) => None,
            Some(Element::Group(_, rows)) => {
                let mut rounds = Vec::new();
                for inner in rows {
                    rounds.push(self.sweep(inner, ready, ready)?);
                }
                rounds.iter().any(|jobs| !jobs.is_empty()).then_some(JobWork::Round(rounds))
            }
        };
        for &task in ready {
            self.done.insert(task);
        }
        Ok(work)
    }

    /// Notes the results among some tasks as the next request to a rule in the body.
    fn request(&mut self, occurrence: OccurrenceId, tasks: &Set<TaskId>) {
        let mut request = AttributeSet::default();
        for &task in tasks {
            if let Work::Get(var) = self.production.tasks[task].work
                && let Slot::Synthesized(index) = var.slot
            {
                request.insert(index);
            }
        }
        if !request.is_empty() {
            self.ordered.requests.get_or_default(occurrence).push(request);
        }
    }
}
