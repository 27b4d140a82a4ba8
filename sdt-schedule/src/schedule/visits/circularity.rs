//! The test of absolute non-circularity.
//!
//! It finds which results of each rule may depend on which of its inherited attributes, in any of its alternatives.
//! With those needs added wherever the rule is used, no alternative may have a cycle.

use super::chains;
use super::faults::Cycles;
use super::tasks::{Production, TaskId, Variable, Work};
use super::{Budget, Exhausted, ProductionId};
use crate::diagnostics::{Diagnostic, Link, VisitProblem};
use crate::scheme::code::{Slot, Var};
use crate::scheme::{Scheme, Symbol};
use crate::support::graph::{self, Edges};
use crate::support::{Map, Set, Table};

/// That a synthesized attribute of a rule may need an inherited one, both as attributes of its head.
type Dependency = (Var, Var);

/// For each dependency, the alternative in which it was first found, and the tasks that lead from the one to the other.
#[derive(Default)]
pub struct Summaries(Map<Dependency, (ProductionId, Vec<TaskId>)>);

impl Summaries {
    /// Finds them, and adds them to the needs of all uses of their rules.
    pub fn new(
        productions: &mut Table<ProductionId, Production<'_>>,
        scheme: &Scheme,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut uses = scheme.rules.map(|_| Vec::new());
        for (id, production) in productions.iter() {
            for mention in production.scheduled.body.mentions() {
                if let Symbol::Rule(rule) = mention.symbol {
                    uses[rule].push((id, mention.occurrence));
                }
            }
        }
        let mut summaries = Self::default();
        let mut pending: Vec<_> = productions.ids().collect();
        let mut is_pending = productions.map(|_| true);
        while let Some(id) = pending.pop() {
            is_pending[id] = false;
            for (result, argument) in summaries.add_new(id, &productions[id], scheme, budget)? {
                budget.spend(uses[productions[id].rule].len())?;
                for &(user, occurrence) in &uses[productions[id].rule] {
                    let Production { tasks, crossings, .. } = &mut productions[user];
                    let [get, hand] = [result, argument].map(|var| crossings[&occurrence.var(var.slot)]);
                    tasks[get].needs.push(hand);
                    if !std::mem::replace(&mut is_pending[user], true) {
                        pending.push(user);
                    }
                }
            }
        }
        Ok(summaries)
    }

    /// Adds the dependencies of one alternative, and gives those that are new.
    fn add_new(
        &mut self,
        id: ProductionId,
        production: &Production<'_>,
        scheme: &Scheme,
        budget: &mut Budget,
    ) -> Result<Vec<Dependency>, Exhausted> {
        let (mut new, arguments) = (Vec::new(), scheme.arguments(production.head));
        if arguments.is_empty() {
            return Ok(new);
        }
        for result in scheme.results(production.head) {
            let reached = chains::search(production.crossings[&result], |task| production.brings(task));
            budget.spend(reached.len())?;
            for &argument in &arguments {
                let receive = production.crossings[&argument];
                if reached.contains_key(&receive) && !self.0.contains_key(&(result, argument)) {
                    let path = chains::path(&reached, receive);
                    budget.spend(path.len())?;
                    self.0.insert((result, argument), (id, path));
                    new.push((result, argument));
                }
            }
        }
        Ok(new)
    }

    /// Whether a synthesized attribute of a head may need an inherited one.
    pub fn depends(&self, result: Var, argument: Var) -> bool {
        self.0.contains_key(&(result, argument))
    }

    /// The cycles of an alternative.
    pub fn cycles(
        &self,
        id: ProductionId,
        productions: &Table<ProductionId, Production<'_>>,
        scheme: &Scheme,
        budget: &mut Budget,
    ) -> Result<Cycles, Exhausted> {
        let (production, mut cycles) = (&productions[id], Cycles::default());
        let needs: Edges<TaskId> = production.tasks.map(|task| task.needs.clone());
        for members in graph::cycles(&needs) {
            // Symbols alone make no cycle.
            let Some((first, statement)) = members.iter().find_map(|&it| Some((it, production.statement(it)?))) else {
                continue;
            };
            let reached = chains::search(first, |task| needs[task].clone());
            let closing = members.iter().filter(|&&task| needs[task].contains(&first));
            let mut cycle = closing.map(|&last| chains::path(&reached, last)).min_by_key(Vec::len).unwrap_or_default();
            cycle.push(first);
            let Trail { links, mixes, tuple } = self.trail(id, &cycle, productions, scheme);
            budget.spend(reached.len() + links.iter().map(|link| 10 * link.steps.len()).sum::<usize>())?;
            let problem = VisitProblem::Circular { links, mixes, tuple };
            let error = Diagnostic::error(statement.site, problem);
            cycles.errors.push(Diagnostic { rule: Some(production.rule), ..error });
            cycles.attributes.extend(attributes_among(&members, production));
        }
        Ok(cycles)
    }

    /// A path, and the paths through the rules that it passes.
    fn trail(
        &self,
        id: ProductionId,
        path: &[TaskId],
        productions: &Table<ProductionId, Production<'_>>,
        scheme: &Scheme,
    ) -> Trail {
        let mut trail = Trail::default();
        let mut shown = Set::new();
        let mut pending = vec![(id, path)];
        while let Some((id, path)) = pending.pop() {
            let production = &productions[id];
            trail.links.push(chains::link(production, path, scheme));
            for &task in path {
                if let Some(value) = production.group_value(task, scheme)
                    && production
                        .scheduled
                        .body
                        .mentions()
                        .iter()
                        .any(|it| scheme.tuple_of(it.occurrence) == Some(value))
                {
                    trail.tuple = Some(format!("{}.val", scheme.occurrence_name(value.occurrence)));
                }
            }
            let mut taken = Map::new();
            for pair in path.windows(2).rev() {
                let works = (production.tasks[pair[0]].work, production.tasks[pair[1]].work);
                let (Work::Get(result), Work::Hand(argument)) = works else { continue };
                let Some(Symbol::Rule(rule)) = scheme.occurrences[result.occurrence].symbol else { continue };
                let of_head = |slot: Slot| scheme.rules[rule].head.var(slot);
                let dependency = (of_head(result.slot), of_head(argument.slot));
                let (alternative, inner) = &self.0[&dependency];
                if *taken.get_or_insert(result.occurrence, *alternative) != *alternative {
                    trail.mixes = Some(scheme.rules[rule].name.text.clone());
                }
                if shown.insert(dependency) {
                    pending.push((*alternative, inner));
                }
            }
        }
        trail
    }
}

/// What a message tells about a cycle.
#[derive(Default)]
struct Trail {
    links: Vec<Link>,
    /// A rule of which it takes two alternatives at once.
    mixes: Option<String>,
    /// The `val` of a parameter on it, where that joins several attributes.
    tuple: Option<String>,
}

/// The attributes that one of some tasks defines and another reads. The tasks are sorted.
fn attributes_among(tasks: &[TaskId], production: &Production<'_>) -> Vec<Var> {
    let mut attributes = Vec::new();
    for &task in tasks {
        for &(variable, _) in &production.tasks[task].reads {
            if let Variable::Attribute(var) = variable
                && production.definer(variable).is_some_and(|definer| tasks.binary_search(&definer).is_ok())
            {
                attributes.push(var.occurrence.var(var.slot));
            }
        }
    }
    attributes
}
