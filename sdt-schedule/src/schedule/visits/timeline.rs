//! When each task of an alternative runs, once its jobs are ordered.

use super::Visit;
use super::lending::Lender;
use super::order::{Job, JobWork};
use super::tasks::{Element, Row, TaskId, Variable, Work};
use crate::scheme::Mention;
use crate::scheme::code::Slot;
use crate::support::Map;

/// When a task runs.
pub struct Time {
    pub visit: usize,
    /// How many tasks have run before it.
    pub step: usize,
    /// The step at which each round around it began.
    pub rounds: Vec<usize>,
}

/// When the tasks of an alternative run. What is lent runs more than once.
pub struct Timeline<'p, 'a> {
    pub lender: Lender<'p, 'a>,
    times: Map<TaskId, Vec<Time>>,
    visit: usize,
    step: usize,
}

impl<'p, 'a> Timeline<'p, 'a> {
    pub fn new(lender: Lender<'p, 'a>, jobs: &[Vec<Job>], visits: &[Visit]) -> Self {
        let production = lender.production;
        let mut timeline = Self { lender, times: Map::new(), visit: 0, step: 0 };
        for (jobs, visit) in jobs.iter().zip(visits) {
            for index in visit.takes.iter() {
                timeline.add(production.crossings[&production.head.var(Slot::Inherited(index))], &[]);
            }
            timeline.row(&production.row, jobs, &mut Vec::new());
            for index in visit.gives.iter() {
                timeline.add(production.crossings[&production.head.var(Slot::Synthesized(index))], &[]);
            }
            timeline.visit += 1;
        }
        timeline
    }

    fn add(&mut self, task: TaskId, rounds: &[usize]) {
        self.times.get_or_default(task).push(Time { visit: self.visit, step: self.step, rounds: rounds.to_vec() });
        self.step += 1;
    }

    fn row(&mut self, row: &Row<'_>, jobs: &[Job], rounds: &mut Vec<usize>) {
        let production = self.lender.production;
        for job in jobs {
            let place = &row.places[job.place];
            match (&job.work, &place.element) {
                (JobWork::Task(task), _) => {
                    self.add(*task, rounds);
                    if let Work::Export(export) = production.tasks[*task].work
                        && let Some(collect) = production.definer(Variable::Attribute(export.into))
                    {
                        self.add(collect, rounds);
                    }
                }
                (JobWork::Token { acts: true }, _) => self.add(place.tasks.start, rounds),
                (JobWork::Visit(index), Some(Element::Symbol(Mention { occurrence, .. }))) => {
                    let mut crossing = self.lender.handed(*occurrence, *index);
                    crossing.extend(self.lender.given_back(*occurrence, *index));
                    for var in crossing {
                        self.add(production.crossings[&var], rounds);
                    }
                }
                (JobWork::Round(jobs), Some(Element::Group(_, rows))) => {
                    rounds.push(self.step);
                    self.step += 1;
                    for (inner, jobs) in rows.iter().zip(jobs) {
                        self.row(inner, jobs, rounds);
                    }
                    rounds.pop();
                }
                _ => {}
            }
        }
    }

    pub fn times(&self, task: TaskId) -> &[Time] {
        self.times.get(&task).map_or(&[], Vec::as_slice)
    }

    /// The visit in which a statement first runs.
    pub fn visit_of(&self, statement: TaskId) -> usize {
        self.times(statement).first().map_or(0, |time| time.visit)
    }

    /// Whether a visit reads a value that an earlier one has left.
    pub fn keeps_a_value(&self) -> bool {
        let runs_in = |task, visit| self.times(task).iter().any(|time| time.visit == visit);
        self.lender.production.tasks.iter().any(|(reader, task)| {
            let is_kept = |writer| self.times(reader).iter().any(|time| !runs_in(writer, time.visit));
            task.reads.iter().any(|&(_, seen)| seen.is_some_and(is_kept))
        })
    }
}
