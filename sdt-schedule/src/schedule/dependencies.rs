//! The dependency graph of the statements of one alternative.

use std::collections::VecDeque;

use crate::diagnostics::Site;
use crate::scheme::code::{Statement, Use, Var};
use crate::scheme::rust;
use crate::support::graph::Edges;
use crate::support::{Map, Set};
use crate::syntax::ast::Name;

/// What some statements need of one another. A statement is known by its index among them.
#[derive(Clone)]
pub struct Dependencies {
    /// For each statement, those that define the attributes that it reads.
    pub(super) definers: Edges<usize>,
    /// For each statement, the `let`s that bind the variables that it mentions.
    pub binders: Edges<usize>,
    /// The variables that are bound both before and after a statement that reads them, each at its last `let`.
    pub(super) rebound: Vec<Name>,
    /// The first equation of each attribute.
    equations: Map<Var, Equation>,
}

/// The right side of an equation.
#[derive(Clone)]
pub(super) struct Equation {
    /// Where its target stands.
    pub site: Site,
    /// The attributes that it reads.
    pub reads: Vec<Use>,
}

impl Dependencies {
    /// The graph of these statements.
    pub(super) fn new(statements: &[&Statement]) -> Self {
        let mut equations = Map::new();
        let mut definitions = Map::new();
        let mut bindings: Map<String, Vec<(usize, Name)>> = Map::new();
        for (index, statement) in statements.iter().enumerate() {
            for target in &statement.targets {
                equations.get_or_insert(target.var, Equation { site: target.site, reads: statement.code.uses() });
                // An equation that reads its own target only updates it.
                if !statement.reads(target.var) {
                    definitions.get_or_insert(target.var, index);
                }
            }
            if statement.is_let() {
                for name in rust::bound_variables(&statement.code) {
                    bindings.get_or_default(name.text.clone()).push((index, name));
                }
            }
        }
        let mut graph = Self { definers: Edges::default(), binders: Edges::default(), rebound: Vec::new(), equations };
        for (index, statement) in statements.iter().enumerate() {
            let reads = statement.code.uses();
            graph.definers.push(reads.iter().filter_map(|read| definitions.get(&read.var).copied()).collect());
            let binders = graph.binders_of(index, statement, &bindings);
            graph.binders.push(binders);
        }
        graph
    }

    /// A variable means the nearest `let` above. In a `where` block, any other statement may also mean one below.
    fn binders_of(
        &mut self,
        index: usize,
        reader: &Statement,
        bindings: &Map<String, Vec<(usize, Name)>>,
    ) -> Vec<usize> {
        let (mut variables, mut binders) = (Vec::new(), Vec::new());
        if !bindings.is_empty() {
            rust::mentioned_variables(&reader.code, &mut variables);
        }
        for lets in variables.into_iter().collect::<Set<_>>().iter().filter_map(|variable| bindings.get(variable)) {
            let (above, below) = lets.split_at(lets.partition_point(|&(binder, _)| binder < index));
            let below = if reader.is_let() { None } else { below.last() };
            if let Some((binder, _)) = above.last().or(below) {
                binders.push(*binder);
            }
            if let Some((_, name)) = below
                && lets.len() > 1
                && self.rebound.iter().all(|known| known.text != name.text)
            {
                self.rebound.push(name.clone());
            }
        }
        binders
    }

    /// The first equation of an attribute.
    pub(super) fn equation(&self, var: Var) -> Option<&Equation> {
        self.equations.get(&var)
    }

    /// The shortest chain of equations by which `target` depends on itself through `read`. It starts and ends there.
    pub(super) fn cycle(&self, target: Var, read: Var) -> Option<Vec<Var>> {
        let mut reached_from = Map::from_iter([(read, target)]);
        let mut pending = VecDeque::from([read]);
        while !reached_from.contains_key(&target) {
            let var = pending.pop_front()?;
            let Some(equation) = self.equation(var) else { continue };
            for next in &equation.reads {
                if !reached_from.contains_key(&next.var) {
                    reached_from.insert(next.var, var);
                    pending.push_back(next.var);
                }
            }
        }
        let (mut cycle, mut var) = (vec![target], reached_from[&target]);
        while var != target {
            cycle.push(var);
            var = reached_from[&var];
        }
        cycle.push(target);
        cycle.reverse();
        Some(cycle)
    }
}
