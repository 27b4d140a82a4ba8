//! Places the statements of a `where` block.
//!
//! Afterwards they stand among the symbols like inline actions. Where no order is legal, they stand in one that lets
//! the flow check name the illegal dependency.

use super::{Dependencies, Reach};
use crate::diagnostics::{AttributeProblem, Diagnostics};
use crate::scheme::code::{Kind, Slot, Statement, Var, Written};
use crate::scheme::{Item, OccurrenceId, Scheme, Sequence, rust, words};
use crate::support::graph::{self, Edges};
use crate::support::{Map, Set};

/// Moves each equation for an inherited attribute just before its symbol, with the `let`s that it needs. The other
/// statements stay at the end.
pub fn place(
    sequence: &mut Sequence,
    head: OccurrenceId,
    reach: Reach,
    scheme: &Scheme,
    diagnostics: &mut Diagnostics,
) {
    let mut statements = take_block(sequence);
    let dependencies = Dependencies::new(&statements.iter().collect::<Vec<_>>());
    for name in &dependencies.rebound {
        // Placement could put the reader behind the second `let`, and change its meaning unnoticed.
        diagnostics.error(name.span, AttributeProblem::RebindsInWhere { name: name.text.clone() });
    }
    // The statements that run just before each element; under no element, those that run at the end.
    let mut before: Map<Option<OccurrenceId>, Vec<usize>> = Map::new();
    for (index, deadline) in deadlines(&statements, &dependencies, head).into_iter().enumerate() {
        let mut element = deadline.map(|var| var.occurrence);
        if statements[index].is_let() {
            statements[index].kind = Kind::Let(deadline);
            // A `let` runs once, so it stays outside all groups.
            element = element.map(|symbol| scheme.occurrences[symbol].path.first().map_or(symbol, |it| it.group));
        }
        before.get_or_default(element).push(index);
    }
    let mut needs = needs(&statements, &dependencies);
    // A `let` passes those above it if one of them waits for it. Only visits can keep two of one name apart then.
    if !graph::cycles(&needs).is_empty() && (reach == Reach::Anywhere || !binds_a_name_twice(&statements)) {
        needs = reads(&dependencies);
    }
    let mut place_before = |element, items: &mut Vec<Item>| {
        for index in ordered(&before.remove(&element).unwrap_or_default(), &needs) {
            items.push(Item::Statement(statements[index].clone()));
        }
    };
    sequence.visit_sequences_mut(&mut |sequence| {
        for item in std::mem::take(&mut sequence.items) {
            if let Some(element) = item.occurrence() {
                place_before(Some(element), &mut sequence.items);
            }
            sequence.items.push(item);
        }
    });
    place_before(None, &mut sequence.items);
    if reach == Reach::Left {
        check_lets(sequence, &statements, &dependencies, diagnostics);
    }
}

/// Takes the statements that follow the elements.
fn take_block(sequence: &mut Sequence) -> Vec<Statement> {
    let elements = sequence.items.iter().take_while(|item| item.occurrence().is_some()).count();
    let mut statements = Vec::new();
    for item in sequence.items.split_off(elements) {
        if let Item::Statement(statement) = item {
            statements.push(Statement { written: Written::InWhere, ..statement });
        }
    }
    statements
}

/// For each statement, the first inherited attribute that waits for it. Without one it can run at the end.
fn deadlines(statements: &[Statement], dependencies: &Dependencies, head: OccurrenceId) -> Vec<Option<Var>> {
    let mut deadlines: Vec<_> = statements.iter().map(|statement| inherited_target(statement, head)).collect();
    for (reader, binders) in dependencies.binders.iter() {
        for &binder in binders {
            deadlines[binder] = earlier(deadlines[binder], inherited_target(&statements[reader], head));
        }
    }
    // A `let` runs after those above it, so it takes them along.
    let mut below = None;
    for (statement, deadline) in statements.iter().zip(&mut deadlines).rev() {
        if statement.is_let() {
            below = earlier(below, *deadline);
            *deadline = below;
        }
    }
    deadlines
}

/// The leftmost inherited attribute of a body symbol that the statement defines.
fn inherited_target(statement: &Statement, head: OccurrenceId) -> Option<Var> {
    let targets = statement.targets.iter().map(|target| target.var);
    targets.filter(|var| var.occurrence != head && matches!(var.slot, Slot::Inherited(_))).min()
}

/// The attribute that is needed first. None stands for the end of the alternative.
fn earlier(a: Option<Var>, b: Option<Var>) -> Option<Var> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.min(b)),
        _ => a.or(b),
    }
}

fn binds_a_name_twice(statements: &[Statement]) -> bool {
    let mut names = Set::new();
    let mut lets = statements.iter().filter(|statement| statement.is_let());
    lets.any(|statement| rust::bound_variables(&statement.code).into_iter().any(|name| !names.insert(name.text)))
}

/// For each statement, those that define or bind what it reads.
fn reads(dependencies: &Dependencies) -> Edges<usize> {
    let both = |(index, definers): (usize, &Vec<usize>)| [&definers[..], &dependencies.binders[index]].concat();
    dependencies.definers.iter().map(both).collect()
}

/// For each statement, those that must run before it: what it reads, and for a `let` the one above.
fn needs(statements: &[Statement], dependencies: &Dependencies) -> Edges<usize> {
    let mut needs = reads(dependencies);
    let mut last_let = None;
    for (index, statement) in statements.iter().enumerate() {
        if statement.is_let() {
            if let Some(above) = last_let {
                needs[index].push(above);
            }
            last_let = Some(index);
        }
    }
    needs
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
            if waiting[dependent] == 0 {
                ready.insert(dependent);
            }
        }
    }
    let stuck = graph::postorder(&needs, needs.ids()).into_iter().filter(|&at| waiting[at] > 0);
    order.into_iter().chain(stuck).map(|at| indices[at]).collect()
}

/// Reports a statement that has been placed before a `let` that it surely reads, as only a cycle can make it.
fn check_lets(placed: &Sequence, written: &[Statement], dependencies: &Dependencies, diagnostics: &mut Diagnostics) {
    let mut passed = Set::new();
    for statement in placed.statements().into_iter().filter(|it| it.written == Written::InWhere) {
        for &binder in dependencies.binders[statement.position].iter().filter(|&binder| !passed.contains(binder)) {
            let names = rust::bound_variables(&written[binder].code);
            if let Some(name) = names.into_iter().find(|name| words::surely_reads(&statement.code, &name.text)) {
                return diagnostics.error(statement.site, AttributeProblem::ReadBeforeLet { name: name.text });
            }
        }
        passed.insert(statement.position);
    }
}
