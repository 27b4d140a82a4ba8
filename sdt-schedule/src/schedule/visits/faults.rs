//! Says why a definition cannot be ordered, with the chain of needs that is to blame.

use super::drafts::{AlternativeId, Drafts};
use super::obstacles::obstacle;
use super::overtaking::Overtaken;
use super::tasks::{Production, TaskId, Work};
use super::timeline::Timeline;
use super::{Budget, Exhausted, ItineraryId, ProductionId, Visit, chains};
use crate::diagnostics::{Diagnostic, Link, Obstacle, Related, Site, VisitProblem};
use crate::scheme::SequenceId;
use crate::scheme::code::Var;
use crate::support::{BitSet, Map, Set, graph};

/// What is wrong with a definition.
#[derive(Default)]
pub struct Faults {
    /// The alternatives that have cycles.
    pub circular: Map<SequenceId, Cycles>,
    /// The other errors.
    pub errors: Vec<Diagnostic>,
    /// The alternatives that have one of those, or ask for a visit that has one.
    pub stuck: BitSet<SequenceId>,
    /// The itineraries that have one.
    faulty: Vec<ItineraryId>,
    /// The tasks that have been reported, perhaps for another itinerary.
    reported: Set<(ProductionId, TaskId)>,
}

/// The cycles of one alternative.
#[derive(Default)]
pub struct Cycles {
    /// One for each knot of them.
    pub errors: Vec<Diagnostic>,
    /// The attributes on them.
    pub attributes: Set<Var>,
}

impl Drafts<'_, '_> {
    /// Records the first fault of an alternative. Another might only be its echo.
    pub fn check(
        &self,
        id: AlternativeId,
        timeline: &Timeline<'_, '_>,
        visits: &[Visit],
        faults: &mut Faults,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let production = self.alternative(id).production;
        let overtaken = timeline.overtaken(budget)?;
        let fault = if let Some(fault) = self.held_back(id) {
            Some(fault)
        } else if let Some(overtaken) = overtaken {
            Some(self.stale_read(id, overtaken))
        } else if let Some(kept) = timeline.kept_without_lifetime(visits) {
            self.unnamed_lifetime(production, kept)
        } else {
            None
        };
        let Some((task, error)) = fault else { return Ok(()) };
        let Production { rule, scheduled, .. } = self.productions[production];
        let is_echo = scheduled.body.repeats_another() && faults.faulty.last() == Some(&id.itinerary);
        faults.faulty.push(id.itinerary);
        faults.stuck.insert(scheduled.body.id);
        if faults.reported.insert((production, task)) && !is_echo {
            faults.errors.push(Diagnostic { rule: Some(rule), ..error });
        }
        Ok(())
    }

    /// Marks the alternatives that ask ahead for a faulty itinerary, directly or through others.
    pub fn blame_askers(&self, faults: &mut Faults) {
        let is_asked = |id: ItineraryId| !self.all[id].requests.is_empty();
        let askers = |id| if is_asked(id) { self.all[id].callers.iter().copied().collect() } else { Vec::new() };
        let faulty = graph::reachable(&self.all.ids().map(askers).collect(), faults.faulty.clone());
        for alternative in self.all.values().flat_map(|draft| &draft.alternatives) {
            if alternative.callees.values().any(|&callee| faulty.contains(callee) && is_asked(callee)) {
                faults.stuck.insert(self.productions[alternative.production].scheduled.body.id);
            }
        }
    }

    /// A statement that would have to run ahead, and cannot.
    fn held_back(&self, id: AlternativeId) -> Option<(TaskId, Diagnostic)> {
        let alternative = self.alternative(id);
        let (production, reasons) = (&self.productions[alternative.production], &alternative.ordered.reasons);
        for &task in &alternative.ordered.ahead {
            let Some((obstacle, site)) = obstacle(production, task, self.scheme) else { continue };
            // The statement to blame for a `&mut` is the one that uses it in the end, not one that passes it down.
            let is_handed_on = reasons[&task].is_some_and(|asker| match production.tasks[asker].work {
                Work::Hand(var) => matches!(&obstacle, Obstacle::Attribute(name) if *name == self.scheme.var_name(var)),
                _ => false,
            });
            if !is_handed_on {
                let problem = |links| VisitProblem::CannotRunAhead { obstacle, links };
                return Some((task, self.with_chain(id, task, site, problem)));
            }
        }
        None
    }

    fn stale_read(&self, id: AlternativeId, Overtaken { reader, update, variable }: Overtaken) -> (TaskId, Diagnostic) {
        let alternative = self.alternative(id);
        let production = &self.productions[alternative.production];
        let variable = chains::variable_name(production, variable, self.scheme);
        let statement = production.statement(reader).or(production.statement(update));
        let site = statement.map_or(production.scheduled.body.site, |statement| statement.site);
        let ahead = if alternative.ordered.ahead.contains(&update) { update } else { reader };
        (reader, self.with_chain(id, ahead, site, |links| VisitProblem::ReadBeforeUpdate { variable, links }))
    }

    fn unnamed_lifetime(
        &self,
        production: ProductionId,
        (kept, reader): (Var, TaskId),
    ) -> Option<(TaskId, Diagnostic)> {
        let read = self.productions[production].statement(reader)?.code.uses().into_iter().find(|it| it.var == kept)?;
        let problem = VisitProblem::KeptWithoutLifetime { attribute: self.scheme.var_name(kept) };
        Some((reader, Diagnostic::error(read.site, problem)))
    }

    /// An error that tells why a task runs ahead, from the statement on that needs it at its own place.
    fn with_chain(
        &self,
        mut id: AlternativeId,
        mut task: TaskId,
        site: Site,
        problem: impl FnOnce(Vec<Link>) -> VisitProblem,
    ) -> Diagnostic {
        let mut links = Vec::new();
        let origin = loop {
            let alternative = self.alternative(id);
            let production = &self.productions[alternative.production];
            let path = chains::path(&alternative.ordered.reasons, task);
            links.push(chains::link(production, &path, self.scheme));
            match (production.tasks[path[0]].work, self.all[id.itinerary].asker) {
                (Work::Give(result), Some((caller, occurrence))) => {
                    let asker = &self.productions[self.alternative(caller).production];
                    id = caller;
                    task = asker.crossings[&occurrence.var(result.slot)];
                }
                _ => break production.statement(path[0]),
            }
        };
        links.reverse();
        let error = Diagnostic::error(site, problem(links));
        if let Some(origin) = origin { error.and(origin.site, Related::NeedsItAhead) } else { error }
    }
}
