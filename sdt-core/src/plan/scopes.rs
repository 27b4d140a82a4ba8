//! Declares each variable as late and as deep as its mentions allow, so that it may borrow from the `let`s before it.

use super::{Step, returns};
use crate::scheme::code::{Slot, Var};
use crate::scheme::{OccurrenceId, Scheme};
use crate::support::Map;

/// A step, by its index, then the index of a block in it, of a step in that, and so on.
type Path = Vec<usize>;

pub fn declare(body: &mut Vec<Step>, head: OccurrenceId, parameters: &[Var], scheme: &Scheme) {
    let mut homes = Map::new();
    find_homes(body, &mut Path::new(), &mut homes, scheme);
    if !returns(body) {
        scheme.results(head).for_each(|var| mention(var, &[body.len()], &mut homes));
    }
    let mut declarations: Map<Path, Vec<Var>> = Map::new();
    for (var, home) in homes.into_iter().filter(|(var, _)| !parameters.contains(var)) {
        declarations.get_or_default(home).push(var);
    }
    insert(body, &mut Path::new(), &declarations);
}

/// The variables that a step reads or sets itself.
fn variables(step: &Step, scheme: &Scheme) -> Vec<Var> {
    match step {
        Step::Token(_, occurrence) | Step::Return(occurrence) => scheme.results(*occurrence).collect(),
        Step::Call(call) => {
            call.occurrence.into_iter().flat_map(|it| scheme.arguments(it).chain(scheme.results(it))).collect()
        }
        Step::Choice(choice) => {
            choice.arms.iter().flat_map(|arm| &arm.guard).flat_map(|it| it.code.uses()).map(|it| it.var).collect()
        }
        Step::Statement(statement, _) => {
            statement.code.uses().iter().chain(&statement.targets).map(|it| it.var).collect()
        }
        Step::Copy(to, from, _) => vec![*to, *from],
        Step::Start(occurrence) => vec![occurrence.var(Slot::Start)],
        Step::Measure(var) => vec![*var, var.occurrence.var(Slot::Start)],
        Step::Collector(var, _) => vec![*var],
        Step::Export(export, _) => vec![export.from, export.into],
        Step::Node(rule) => scheme.results(scheme.rules[*rule].head).collect(),
        _ => Vec::new(),
    }
}

/// Moves the home of a variable out to the sequence that also holds `path`.
fn mention(var: Var, path: &[usize], homes: &mut Map<Var, Path>) {
    let home = homes.get_or_insert_with(var, |_| path.to_vec());
    let common = home.iter().zip(path).take_while(|(a, b)| a == b).count();
    home.truncate(if common.is_multiple_of(2) { common + 1 } else { common });
}

fn find_homes(steps: &[Step], path: &mut Path, homes: &mut Map<Var, Path>, scheme: &Scheme) {
    for (index, step) in steps.iter().enumerate() {
        path.push(index);
        variables(step, scheme).into_iter().for_each(|var| mention(var, path, homes));
        for (index, block) in step.blocks().into_iter().enumerate() {
            path.push(index);
            find_homes(block, path, homes, scheme);
            path.pop();
        }
        path.pop();
    }
}

fn insert(steps: &mut Vec<Step>, path: &mut Path, declarations: &Map<Path, Vec<Var>>) {
    // One more round for what only the function's result mentions.
    for (index, step) in std::mem::take(steps).into_iter().map(Some).chain([None]).enumerate() {
        path.push(index);
        steps.extend(declarations.get(path).into_iter().flatten().copied().map(Step::Declare));
        if let Some(mut step) = step {
            for (index, block) in step.blocks_mut().into_iter().enumerate() {
                path.push(index);
                insert(block, path, declarations);
                path.pop();
            }
            steps.push(step);
        }
        path.pop();
    }
}
