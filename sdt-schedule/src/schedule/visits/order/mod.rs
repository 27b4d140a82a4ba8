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

mod slices;
mod sweep;

use super::chains::{self, Reached};
use super::tasks::{Element, Place, Production, Row, TaskId, Work, all_of};
use super::{AttributeSet, Budget, Exhausted};
use crate::scheme::code::Slot;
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
    /// For each task of a slice, the one that asks for it, which errors follow back.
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
            for task in all_of(&place.tasks) {
                self.done.insert(task);
            }
            jobs.push(Job { place: index, is_in_turn: true, work });
        }
        jobs.extend(self.statements(row, waiting, &[])?);
        Ok(jobs)
    }

    /// What the matches of a group need from the rest of its row or from all of them, each with the task that does.
    fn outer_needs(&self, row: &Row<'_>, place: &Place<'_>) -> Vec<(TaskId, TaskId)> {
        let Some(Element::Group(_, rows)) = &place.element else { return Vec::new() };
        let mut found = Vec::new();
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
        waiting.retain(|&task| !self.done.contains(task));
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

    /// The next visit of a symbol, which does these tasks.
    fn symbol(&self, occurrence: OccurrenceId, tasks: &[TaskId]) -> JobWork {
        if let Some(Symbol::Rule(_)) = self.scheme.occurrences[occurrence].symbol {
            JobWork::Visit(self.ordered.requests.get(&occurrence).map_or(0, Vec::len))
        } else {
            JobWork::Token { acts: tasks.iter().any(|&task| !self.done.contains(task)) }
        }
    }
}
