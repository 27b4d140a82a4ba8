//! Lends an inherited `&T` anew to each visit that reads it, so that nobody has to keep it.
//!
//! ```text
//! ordered   Item.table = &table;  Item ahead  |  Item in turn
//! lent      Item.table = &table;  Item ahead  |  Item.table = &table;  Item in turn
//! ```

use super::order::{Job, JobWork};
use super::tasks::{Element, Production, Row, TaskId, Variable};
use super::{Budget, Draft, Exhausted, Itinerary, ItineraryId, Productions};
use crate::scheme::code::{Slot, Var};
use crate::scheme::{OccurrenceId, Scheme, rust};
use crate::support::{Map, Set, Table};

/// Whether an attribute is an inherited `&T`.
pub fn is_lent(var: Var, scheme: &Scheme) -> bool {
    matches!(var.slot, Slot::Inherited(_))
        && var.outside.is_none()
        && scheme.declaration(var).is_some_and(|attribute| rust::is_shared_reference(&attribute.ty))
}

/// Adds to what each visit takes all that it must be lent, and repeats the equations of what it lends.
pub fn lend(
    drafts: &mut Table<ItineraryId, Draft>,
    itineraries: &mut Table<ItineraryId, Itinerary>,
    productions: &Productions<'_>,
    scheme: &Scheme,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    // What a visit lends on, it reads. Callees were mostly found after their callers, so they come first here.
    let mut pending: Vec<_> = drafts.ids().collect();
    while let Some(id) = pending.pop() {
        let mut has_grown = false;
        for alternative in &drafts[id].alternatives {
            let production = &productions[alternative.production];
            for (index, jobs) in alternative.ordered.visits.iter().enumerate() {
                budget.spend(production.tasks.len())?;
                let lender = Lender { production, callees: &alternative.callees, itineraries, scheme };
                for variable in lender.reads_of_all(&production.row, &lender.row(&production.row, jobs)) {
                    if let Variable::Attribute(var @ Var { slot: Slot::Inherited(attribute), .. }) = variable
                        && var.occurrence == production.head
                        && is_lent(var, scheme)
                        && !itineraries[id].visits[index].takes.contains(attribute)
                    {
                        itineraries[id].visits[index].takes.insert(attribute);
                        has_grown = true;
                    }
                }
            }
        }
        if has_grown {
            pending.extend(&drafts[id].callers);
        }
    }
    for alternative in drafts.values_mut().flat_map(|draft| &mut draft.alternatives) {
        let production = &productions[alternative.production];
        let lender = Lender { production, callees: &alternative.callees, itineraries, scheme };
        for jobs in &mut alternative.ordered.visits {
            *jobs = lender.row(&production.row, jobs);
        }
    }
    Ok(())
}

/// One alternative, with what the visits of its symbols take.
#[derive(Clone, Copy)]
pub struct Lender<'p, 'a> {
    pub production: &'p Production<'a>,
    pub callees: &'p Map<OccurrenceId, ItineraryId>,
    pub itineraries: &'p Table<ItineraryId, Itinerary>,
    pub scheme: &'p Scheme,
}

impl Lender<'_, '_> {
    /// The jobs of a row in one visit or round, with the equations that must be repeated for them.
    fn row(self, row: &Row<'_>, jobs: &[Job]) -> Vec<Job> {
        let mut lent = Vec::new();
        // The tasks that have run in this visit or round.
        let mut fresh = Set::new();
        for mut job in jobs.iter().cloned() {
            if let JobWork::Round(rounds) = &mut job.work
                && let Some(Element::Group(_, rows)) = &row.places[job.place].element
            {
                *rounds = rows.iter().zip(&*rounds).map(|(inner, jobs)| self.row(inner, jobs)).collect();
            }
            // One equation may copy what another lends, so the list grows, and is run backwards.
            let (mut stale, mut repeated) = (Vec::from_iter(self.reads(row, &job)), Vec::new());
            while let Some(variable) = stale.pop() {
                if let Some(equation) = self.repeatable(row, variable).filter(|it| !fresh.contains(it)) {
                    stale.extend(self.production.tasks[equation].reads.iter().map(|&(variable, _)| variable));
                    repeated.push(equation);
                }
            }
            for equation in repeated.into_iter().rev() {
                if fresh.insert(equation) {
                    lent.push(Job { place: row.place_of(equation), is_in_turn: false, work: JobWork::Task(equation) });
                }
            }
            if let JobWork::Task(task) = job.work {
                fresh.insert(task);
            }
            lent.push(job);
        }
        lent
    }

    /// The equation of a lent attribute, if it stands in this row and is a copy or a plain borrow.
    fn repeatable(self, row: &Row<'_>, variable: Variable) -> Option<TaskId> {
        let production = self.production;
        let Variable::Attribute(var) = variable else { return None };
        let &[equation] = &production.writers.get(&variable)?[..] else { return None };
        let statement = production.statement(equation)?;
        let is_plain =
            statement.as_copy().is_some() || statement.targets.len() == 1 && rust::is_plain_borrow(&statement.code);
        let is_here = row.tasks.contains(&equation) && row.places[row.place_of(equation)].element.is_none();
        let is_read_here =
            || production.readers.get(&variable).is_some_and(|all| all.iter().all(|it| row.tasks.contains(it)));
        (is_lent(var, self.scheme) && is_plain && is_here && is_read_here()).then_some(equation)
    }

    /// The variables that a job reads, in its rounds too.
    pub fn reads(self, row: &Row<'_>, job: &Job) -> Set<Variable> {
        match (&job.work, &row.places[job.place].element) {
            (JobWork::Task(task), _) => {
                self.production.tasks[*task].reads.iter().map(|&(variable, _)| variable).collect()
            }
            (JobWork::Visit(index), Some(Element::Symbol(mention))) => {
                self.handed(mention.occurrence, *index).into_iter().map(Variable::Attribute).collect()
            }
            (JobWork::Round(rounds), Some(Element::Group(_, rows))) => {
                let mut reads = Set::new();
                for (inner, jobs) in rows.iter().zip(rounds) {
                    reads.extend(self.reads_of_all(inner, jobs));
                }
                reads
            }
            _ => Set::new(),
        }
    }

    fn reads_of_all(self, row: &Row<'_>, jobs: &[Job]) -> Set<Variable> {
        let mut reads = Set::new();
        for job in jobs {
            reads.extend(self.reads(row, job));
        }
        reads
    }

    /// The attributes that a rule in the body gives back in one of its visits.
    pub fn given_back(self, occurrence: OccurrenceId, visit: usize) -> Vec<Var> {
        let gives = &self.itineraries[self.callees[&occurrence]].visits[visit].gives;
        gives.iter().map(|index| occurrence.var(Slot::Synthesized(index))).collect()
    }

    /// The attributes that a rule in the body takes in one of its visits.
    pub fn handed(self, occurrence: OccurrenceId, visit: usize) -> Vec<Var> {
        let takes = &self.itineraries[self.callees[&occurrence]].visits[visit].takes;
        takes.iter().map(|index| occurrence.var(Slot::Inherited(index))).collect()
    }
}
