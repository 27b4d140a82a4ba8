//! Orders the tasks of one alternative, for one sequence of visits.
//!
//! Each visit goes through the places from left to right. One that runs ahead does only the tasks that its results may
//! need, and the last does the rest. A task that is needed before its place is done then, with all that goes with it.
//!
//! ```text
//! N = L1 "." L2 where { L1.scale = 0; L2.scale = -L2.len; N.val = L1.val + L2.val }
//!
//! L1.scale = 0;  L1 in turn;  "." in turn;  L2 ahead, for len;  L2.scale = -L2.len;  L2 in turn;  N.val = ...
//! ```

use super::chains::{self, Reached};
use super::obstacles::obstacle;
use super::tasks::{Element, Place, Production, Row, TaskId, Work, all_of, among};
use super::{AttributeSet, Budget, Exhausted};
use crate::scheme::code::{Slot, Written};
use crate::scheme::{OccurrenceId, Scheme, Symbol, rust};
use crate::support::graph::{self, Edges};
use crate::support::{BitSet, Map, Set, Table};

/// What is done at one place of a row, at one time.
#[derive(Clone)]
pub struct Job {
    /// The index of the place.
    pub place: usize,
    /// Whether it is the turn of an element, so that nothing of that is left afterwards.
    pub is_in_turn: bool,
    pub work: JobWork,
}

#[derive(Clone)]
pub enum JobWork {
    /// A statement or an export.
    Task(TaskId),
    /// A token, and whether its action runs.
    Token { acts: bool },
    /// The visit of a rule that has this index.
    Visit(usize),
    /// A round over a group, with the jobs of each of its rows.
    Round(Vec<Vec<Job>>),
}

/// The visits of one alternative.
#[derive(Default)]
pub struct Ordered {
    /// The jobs of each.
    pub visits: Vec<Vec<Job>>,
    /// What each rule in the body is asked for ahead.
    pub requests: Map<OccurrenceId, Vec<AttributeSet>>,
    /// The tasks that run ahead.
    pub ahead: Set<TaskId>,
    /// Those that ask for them.
    pub reasons: Reached,
}

/// Orders an alternative without cycles, whose head is visited ahead for these requests and then in its turn.
pub fn order(
    production: &Production<'_>,
    requests: &[AttributeSet],
    scheme: &Scheme,
    budget: &mut Budget,
) -> Result<Ordered, Exhausted> {
    budget.spend(production.tasks.len())?;
    let needs: Edges<TaskId> = production.tasks.map(|task| task.needs.clone());
    let mut ranks = needs.map(|_| 0);
    for (rank, task) in graph::postorder(&needs, needs.ids()).into_iter().enumerate() {
        ranks[task] = rank;
    }
    let is_check = |&task: &TaskId| production.statement(task).is_some_and(|it| rust::may_fail(&it.code));
    let checks = production.tasks.ids().filter(is_check).collect();
    let ordered = Ordered::default();
    let mut orderer = Orderer { production, scheme, budget, ranks, checks, done: BitSet::default(), ordered };
    for request in requests {
        let give = |index| production.crossings[&production.head.var(Slot::Synthesized(index))];
        let roots: Vec<_> = request.iter().map(give).collect();
        let slice = orderer.slice(&production.row, &roots, &Set::new())?;
        let jobs = orderer.sweep(&production.row, &slice, &slice)?;
        orderer.ordered.visits.push(jobs);
    }
    orderer.receive(&production.tasks.ids().collect());
    let jobs = orderer.in_turn(&production.row)?;
    orderer.ordered.visits.push(jobs);
    Ok(orderer.ordered)
}

struct Orderer<'p, 'a> {
    production: &'p Production<'a>,
    scheme: &'p Scheme,
    budget: &'p mut Budget,
    /// A number for each task that is greater than those of its needs.
    ranks: Table<TaskId, usize>,
    /// The statements that hold `fail!`, `return` or `?`.
    checks: Vec<TaskId>,
    done: BitSet<TaskId>,
    ordered: Ordered,
}

impl<'p> Orderer<'p, '_> {
    /// Whether a task is left for this row to do. What a match needs from outside has been done before its group.
    fn is_open(&self, row: &Row<'_>, task: TaskId) -> bool {
        let is_received = matches!(self.production.tasks[task].work, Work::Receive(_));
        !self.done.contains(task) && (row.tasks.contains(&task) || is_received)
    }

    /// The caller supplies the inherited attributes among some tasks when the visit starts.
    fn receive(&mut self, tasks: &Set<TaskId>) {
        for &task in tasks.iter().filter(|&&it| matches!(self.production.tasks[it].work, Work::Receive(_))) {
            self.done.insert(task);
        }
    }

    /// The jobs of a row that the walk has come to.
    fn in_turn(&mut self, row: &'p Row<'p>) -> Result<Vec<Job>, Exhausted> {
        let (mut jobs, mut waiting) = (Vec::new(), Set::new());
        for (index, place) in row.places.iter().enumerate() {
            let Some(element) = &place.element else {
                waiting.insert(place.tasks.start);
                continue;
            };
            let outer_needs = self.outer_needs(row, place);
            jobs.extend(self.statements(row, std::mem::take(&mut waiting), &outer_needs)?);
            let work = match element {
                Element::Symbol(mention) => self.symbol(mention.occurrence, &all_of(&place.tasks)),
                Element::Group(_, rows) => {
                    let mut rounds = Vec::new();
                    for inner in rows {
                        rounds.push(self.in_turn(inner)?);
                    }
                    JobWork::Round(rounds)
                }
            };
            all_of(&place.tasks).into_iter().for_each(|task| self.done.insert(task));
            jobs.push(Job { place: index, is_in_turn: true, work });
        }
        jobs.extend(self.statements(row, waiting, &[])?);
        Ok(jobs)
    }

    /// What the matches of a group need from the rest of its row or from all of them, each with the task that does.
    fn outer_needs(&self, row: &Row<'_>, place: &Place<'_>) -> Vec<(TaskId, TaskId)> {
        let (Some(Element::Group(_, rows)), mut found) = (&place.element, Vec::new()) else { return Vec::new() };
        let inside = place.tasks.start..rows.last().map_or(place.tasks.start, |last| last.tasks.end);
        for task in all_of(&inside).into_iter().filter(|&task| !self.done.contains(task)) {
            for &need in &self.production.tasks[task].needs {
                if self.is_open(row, need) && !inside.contains(&need) {
                    found.push((need, task));
                }
            }
        }
        found
    }

    /// The statements between two elements, in their order unless one needs another, and then what the second element
    /// needs.
    fn statements(
        &mut self,
        row: &'p Row<'p>,
        mut waiting: Set<TaskId>,
        outer_needs: &[(TaskId, TaskId)],
    ) -> Result<Vec<Job>, Exhausted> {
        waiting = waiting.into_iter().filter(|&task| !self.done.contains(task)).collect();
        let (at_place, mut jobs) = (waiting.clone(), Vec::new());
        let mut roots: Vec<_> = waiting.iter().copied().collect();
        for &(need, task) in outer_needs.iter().filter(|(need, _)| !at_place.contains(need)) {
            self.ordered.reasons.get_or_insert(task, None);
            self.ordered.reasons.get_or_insert(need, Some(task));
            roots.push(need);
        }
        let wanted = self.slice(row, &roots, &at_place)?;
        while let Some(next) = self.first_free(row, &waiting)? {
            waiting.remove(&next);
            let own = self.slice(row, &[next], &at_place)?;
            jobs.extend(self.sweep(row, &own, &wanted)?);
        }
        jobs.extend(self.sweep(row, &wanted, &wanted)?);
        Ok(jobs)
    }

    /// The first of some statements that needs none of the others.
    fn first_free(&mut self, row: &Row<'_>, waiting: &Set<TaskId>) -> Result<Option<TaskId>, Exhausted> {
        for &task in waiting {
            let needed = chains::search(task, |it| self.open(row, &self.production.tasks[it].needs));
            self.budget.spend(needed.len())?;
            if needed.keys().all(|other| *other == task || !waiting.contains(other)) {
                return Ok(Some(task));
            }
        }
        Ok(None)
    }

    fn open(&self, row: &Row<'_>, tasks: &[TaskId]) -> Vec<TaskId> {
        tasks.iter().copied().filter(|&task| self.is_open(row, task)).collect()
    }

    /// The roots, all that they need, and all that goes with those that are not at their place.
    fn slice(&mut self, row: &Row<'_>, roots: &[TaskId], at_place: &Set<TaskId>) -> Result<Set<TaskId>, Exhausted> {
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
    fn stands_before(&self, first: TaskId, second: TaskId) -> bool {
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

    /// Does a slice, place by place. An element also does what else is `wanted` of it, as far as that is ready.
    fn sweep(&mut self, row: &'p Row<'p>, slice: &Set<TaskId>, wanted: &Set<TaskId>) -> Result<Vec<Job>, Exhausted> {
        let mut jobs = Vec::new();
        for &root in among(slice, &row.tasks) {
            if self.done.contains(root) {
                continue;
            }
            let mut urgent = Set::new();
            for &task in among(slice, &row.places[row.place_of(root)].tasks) {
                if self.is_open(row, task) && !urgent.contains(&task) {
                    let onward = |it| [self.production.tasks[it].needs.clone(), self.better_first(it, wanted)].concat();
                    let reached = chains::search(task, |it| self.open(row, &onward(it)));
                    self.budget.spend(reached.len() * (1 + self.checks.len()))?;
                    urgent.extend(reached.keys().copied());
                }
            }
            while let Some(index) = self.next_place(row, &urgent)? {
                let ready = self.ready(row, &row.places[index], wanted, &urgent)?;
                if let Some(work) = self.ahead(&row.places[index], &ready)? {
                    jobs.push(Job { place: index, is_in_turn: false, work });
                }
                urgent = urgent.into_iter().filter(|&task| !self.done.contains(task)).collect();
            }
        }
        Ok(jobs)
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
            self.budget.spend(ready.len() * self.checks.len())?;
            let is_elsewhere = |other: &TaskId| !place.tasks.contains(other);
            let should_wait = ready.iter().any(|&task| self.better_first(task, urgent).iter().any(is_elsewhere));
            let cost = (should_wait, ready.len() < own.len());
            if ready.is_empty() {
                continue;
            } else if cost == (false, false) {
                return Ok(Some(index));
            } else if best.is_none_or(|(least, _)| cost < least) {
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
        ready.iter().for_each(|&task| self.done.insert(task));
        Ok(work)
    }

    /// The next visit of a symbol, which does these tasks.
    fn symbol(&self, occurrence: OccurrenceId, tasks: &[TaskId]) -> JobWork {
        if let Some(Symbol::Rule(_)) = self.scheme.occurrences[occurrence].symbol {
            JobWork::Visit(self.ordered.requests.get(&occurrence).map_or(0, Vec::len))
        } else {
            JobWork::Token { acts: tasks.iter().any(|&task| !self.done.contains(task)) }
        }
    }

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
