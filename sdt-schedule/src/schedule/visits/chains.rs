//! Chains of needs, as errors show them.

use std::collections::VecDeque;

use super::tasks::{Production, TaskId, Variable, Work};
use crate::diagnostics::Link;
use crate::scheme::Scheme;
use crate::support::Map;

/// For each task that has been reached, the one that it was reached from.
pub type Reached = Map<TaskId, Option<TaskId>>;

/// All that a task leads to, each by a shortest way.
pub fn search(start: TaskId, onward: impl Fn(TaskId) -> Vec<TaskId>) -> Reached {
    let (mut reached, mut pending) = (Reached::from_iter([(start, None)]), VecDeque::from([start]));
    while let Some(task) = pending.pop_front() {
        for next in onward(task) {
            if !reached.contains_key(&next) {
                reached.insert(next, Some(task));
                pending.push_back(next);
            }
        }
    }
    reached
}

/// The way to a task, from the start.
pub fn path(reached: &Reached, end: TaskId) -> Vec<TaskId> {
    let mut path = vec![end];
    while let Some(&Some(before)) = reached.get(&path[path.len() - 1]) {
        path.push(before);
    }
    path.reverse();
    path
}

/// The words for a path through one alternative.
pub fn link(production: &Production<'_>, path: &[TaskId], scheme: &Scheme) -> Link {
    let mut steps: Vec<String> = Vec::new();
    for &task in path {
        let step = describe(production, task, scheme);
        // An equation and the hand-over of its attribute are one thing to the reader.
        if steps.last() != Some(&step) {
            steps.push(step);
        }
    }
    let rule = &scheme.rules[production.rule].name.text;
    Link { alternative: format!("{rule} = {}", production.scheduled.body.text), steps }
}

fn describe(production: &Production<'_>, task: TaskId, scheme: &Scheme) -> String {
    let var = match production.tasks[task].work {
        Work::Receive(var) | Work::Hand(var) | Work::Get(var) | Work::Collect(var) | Work::Give(var) => var,
        Work::Export(export) => export.from,
        Work::Action(token) => return format!("the action of `{}`", scheme.occurrence_name(token)),
        Work::Statement(_) => return describe_statement(production, task, scheme),
    };
    format!("`{}`", scheme.var_name(var))
}

fn describe_statement(production: &Production<'_>, task: TaskId, scheme: &Scheme) -> String {
    let mut words = "a statement".to_owned();
    for (&variable, _) in production.writers.iter().filter(|(_, writers)| writers.contains(&task)) {
        let is_equation = |var| production.statement(task).is_some_and(|it| it.defines(var) && !it.reads(var));
        let name = variable_name(production, variable, scheme);
        let is_definer = production.definer(variable) == Some(task);
        if is_definer || matches!(variable, Variable::Attribute(it) if is_equation(it)) {
            return format!("`{name}`");
        }
        words = format!("an update of `{name}`");
    }
    words
}

/// `X.a`, or the name of a `let`.
pub fn variable_name(production: &Production<'_>, variable: Variable, scheme: &Scheme) -> String {
    match variable {
        Variable::Attribute(var) => scheme.var_name(var),
        Variable::Local(binder, index) => production.tasks[binder].binds[index].name.to_string(),
    }
}
