//! Places the statements of a `where` block.
//!
//! Afterwards they stand among the symbols like inline actions. Where no order is legal, they stand in one that lets
//! the flow check name the illegal dependency.

use super::code::{Kind, Slot, Statement, Var};
use super::{Item, OccurrenceId, Scheme, Sequence, rust};
use crate::diagnostics::{AttributeProblem, Diagnostics};
use crate::support::graph::{self, Edges};
use crate::support::{Map, Set};

pub fn place(sequence: &mut Sequence, head: OccurrenceId, scheme: &Scheme, diagnostics: &mut Diagnostics) {
    let elements = sequence.items.iter().take_while(|item| item.occurrence().is_some()).count();
    let block = sequence.items.split_off(elements).into_iter();
    let mut statements: Vec<_> =
        block.filter_map(|item| if let Item::Statement(it) = item { Some(it) } else { None }).collect();
    let needs = dependencies(&statements, diagnostics);

    let mut needed_by: Vec<_> = statements.iter().map(|statement| inherited_target(statement, head)).collect();
    for (reader, needed) in needs.iter() {
        if !is_let(&statements[reader]) {
            for &binding in needed.iter().filter(|&&index| is_let(&statements[index])) {
                needed_by[binding] = earlier(needed_by[binding], needed_by[reader]);
            }
        }
    }
    // A `let` runs after those above it, so it takes them along.
    let mut below = None;
    for (statement, needed_by) in statements.iter_mut().zip(&mut needed_by).rev().filter(|(it, _)| is_let(it)) {
        below = earlier(below, *needed_by);
        (statement.kind, *needed_by) = (Kind::Let(below), below);
    }

    let mut before: Map<Option<OccurrenceId>, Vec<usize>> = Map::new();
    for (index, var) in needed_by.into_iter().enumerate() {
        let outermost = |symbol: OccurrenceId| scheme.occurrences[symbol].path.first().map_or(symbol, |it| it.group);
        let element =
            var.map(|var| if is_let(&statements[index]) { outermost(var.occurrence) } else { var.occurrence });
        before.get_or_default(element).push(index);
    }
    let mut placed = |element| {
        let order = ordered(&before.remove(&element).unwrap_or_default(), &needs);
        order.into_iter().map(|index| Item::Statement(statements[index].clone())).collect::<Vec<_>>()
    };
    sequence.visit_sequences_mut(&mut |sequence| {
        for item in std::mem::take(&mut sequence.items) {
            sequence.items.extend(item.occurrence().map(|element| placed(Some(element))).unwrap_or_default());
            sequence.items.push(item);
        }
    });
    sequence.items.extend(placed(None));
}

fn is_let(statement: &Statement) -> bool {
    matches!(statement.kind, Kind::Let(_))
}

/// The leftmost inherited attribute of a body symbol that the statement defines.
fn inherited_target(statement: &Statement, head: OccurrenceId) -> Option<Var> {
    let targets = statement.targets.iter().map(|target| target.var);
    targets.filter(|var| var.occurrence != head && matches!(var.slot, Slot::Inherited(_))).min()
}

/// The attribute that is needed first. None stands for the end of the alternative.
fn earlier(a: Option<Var>, b: Option<Var>) -> Option<Var> {
    a.into_iter().chain(b).min()
}

/// For each statement, those that must run before it.
fn dependencies(statements: &[Statement], diagnostics: &mut Diagnostics) -> Edges<usize> {
    let mut definitions = Map::new();
    let mut bindings: Map<String, Vec<_>> = Map::new();
    for (index, statement) in statements.iter().enumerate() {
        for target in statement.targets.iter().filter(|target| !statement.reads(target.var)) {
            definitions.get_or_insert(target.var, index);
        }
        for name in rust::bound_variables(&statement.code).into_iter().filter(|_| is_let(statement)) {
            bindings.get_or_default(name.text).push((index, name.span));
        }
    }
    let mut last_let = None;
    let needs = statements.iter().enumerate().map(|(index, statement)| {
        let mut needed: Vec<_> =
            statement.code.uses().iter().filter_map(|it| definitions.get(&it.var).copied()).collect();
        if is_let(statement) {
            needed.extend(last_let.replace(index));
            return needed;
        }
        let mut variables = Vec::new();
        rust::mentioned_variables(&statement.code, &mut variables);
        for name in variables {
            let Some(lets) = bindings.get_mut(&name) else { continue };
            let (last, span) = lets[lets.len() - 1];
            if lets.len() > 1 && last > index {
                // Placement could put the reader behind the second `let`, and change its meaning unnoticed.
                diagnostics.error(span, AttributeProblem::RebindsInWhere { name });
                *lets = vec![(last, span)];
            }
            needed.push(last);
        }
        needed
    });
    needs.collect()
}

/// The statements in written order, except that each waits for those that it needs. Cycles come last.
fn ordered(indices: &[usize], needs: &Edges<usize>) -> Vec<usize> {
    let local = |&index: &usize| needs[index].iter().filter_map(|other| indices.binary_search(other).ok()).collect();
    let needs: Edges<usize> = indices.iter().map(local).collect();
    let dependents = graph::reversed(&needs);
    let mut waiting = needs.map(Vec::len);
    let mut ready: Set<usize> = needs.ids().filter(|&at| waiting[at] == 0).collect();
    let mut order = Vec::new();
    while let Some(at) = ready.pop_first() {
        order.push(at);
        for &dependent in &dependents[at] {
            waiting[dependent] -= 1;
            ready.extend((waiting[dependent] == 0).then_some(dependent));
        }
    }
    let stuck = graph::postorder(&needs, needs.ids()).into_iter().filter(|&at| waiting[at] > 0);
    order.into_iter().chain(stuck).map(|at| indices[at]).collect()
}
