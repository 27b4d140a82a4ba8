//! Finds what the tasks of an alternative need of one another, and what goes with a statement that runs ahead.
//!
//! A variable has the same value for a reader whatever runs ahead: the one that the updates before the reader's place
//! have left. So its writers form a chain, and each reader needs one link of that.
//!
//! ```text
//! 1: let mut v = vec![];   2: v.push(a);   3: X.len = v.len();   4: v.push(b);
//!
//! needs        2 -> 1    3 -> 2    4 -> 2
//! companions   1 -> 4
//! ```

use super::tasks::{Production, TaskId, Variable, Work};
use super::{Budget, Exhausted};
use crate::schedule::Export;
use crate::scheme::code::{Kind, Piece, Statement, Var, Written};
use crate::scheme::updates::{Update, updates};
use crate::scheme::{Branch, Count, Scheme, rust, words};
use crate::support::{Id, Map, Set};
use crate::syntax::ast::Name;

/// Adds all needs but those that the rules in the body make, between their own attributes.
pub fn connect(production: &mut Production<'_>, scheme: &Scheme, budget: &mut Budget) -> Result<(), Exhausted> {
    let mentions = mentions(production, scheme);
    production.group_values = group_values(production, scheme);
    find_writers(production, &mentions);
    for task in production.tasks.ids() {
        for &variable in &mentions[&task].reads {
            budget.spend(production.writers.get(&variable).map_or(0, Vec::len))?;
            add_read(production, task, variable, scheme);
        }
    }
    for (&variable, writers) in production.writers.iter() {
        for pair in writers.windows(2) {
            production.tasks[pair[1]].needs.push(pair[0]);
        }
        if let [definer, .., last] = writers[..]
            && production.definer(variable).is_some_and(|it| production.statement(it).is_some())
        {
            production.tasks[definer].companions.push(last);
        }
    }
    tie_values(production);
    add_items(production, budget)
}

/// The variables that one task names.
#[derive(Default)]
struct Mentions {
    reads: Set<Variable>,
    defines: Vec<Variable>,
    updates: Vec<Variable>,
}

/// For each name, the statements that bind it, each with its index among the names that they do.
type Names = Map<String, Vec<(TaskId, usize)>>;

fn mentions(production: &Production<'_>, scheme: &Scheme) -> Map<TaskId, Mentions> {
    let (mut all, mut names) = (Map::new(), Names::new());
    for (id, task) in production.tasks.iter() {
        for (index, binding) in task.binds.iter().enumerate() {
            names.get_or_default(Name::from(&binding.name).text).push((id, index));
        }
    }
    for (id, task) in production.tasks.iter() {
        let mut own = Mentions::default();
        match task.work {
            Work::Statement(statement) => own = of_statement(production, id, statement, &names),
            Work::Receive(var) | Work::Get(var) | Work::Collect(var) => own.defines.push(Variable::Attribute(var)),
            Work::Action(token) => own.defines.extend(scheme.results(token).into_iter().map(Variable::Attribute)),
            Work::Hand(var) | Work::Give(var) | Work::Export(Export { from: var, .. }) => {
                own.reads.insert(Variable::Attribute(var));
            }
        }
        all.insert(id, own);
    }
    all
}

/// How near a statement that binds a name is to one that names it, if that can mean it at all.
///
/// The greatest is the nearest: one above the reader beats one below, and then the later one wins.
fn nearness(production: &Production<'_>, binder: TaskId, reader: TaskId) -> Option<(bool, usize)> {
    let (binding, reading) = (production.statement(binder)?, production.statement(reader)?);
    if (binding.written, reading.written) == (Written::InWhere, Written::InWhere) {
        // Their places say nothing. Only a statement that is no `let` can mean one below it.
        let is_above = binding.position < reading.position;
        return (is_above || !reading.is_let() && binder != reader).then_some((is_above, binding.position));
    }
    let is_in_scope = binder < reader && production.tasks[reader].path.starts_with(&production.tasks[binder].path);
    is_in_scope.then_some((true, binder.index()))
}

fn of_statement(production: &Production<'_>, task: TaskId, statement: &Statement, names: &Names) -> Mentions {
    let local = |name: &str| {
        let nearness = |&&(binder, _): &&(TaskId, usize)| nearness(production, binder, task);
        let &(binder, index) = names.get(name)?.iter().max_by_key(nearness).filter(|it| nearness(it).is_some())?;
        Some(Variable::Local(binder, index))
    };
    let mut mentions = Mentions::default();
    // An item cannot see the variables around it, but a macro can.
    if !rust::is_item(&statement.code) || rust::defined_macro(&statement.code).is_some() {
        mentions.reads.extend(words::may_be_read(statement).iter().filter_map(|word| local(word)));
    }
    mentions.reads.extend(statement.code.uses().iter().map(|read| Variable::Attribute(read.var)));
    for target in &statement.targets {
        let list = if statement.reads(target.var) { &mut mentions.updates } else { &mut mentions.defines };
        list.push(Variable::Attribute(target.var));
    }
    for update in updates(statement) {
        match update.variable {
            // No method changes a piece of the input.
            Piece::Attribute(it) if update.is_call && it.var.is_measured() => {}
            Piece::Attribute(it) => mentions.updates.push(Variable::Attribute(it.var)),
            piece => {
                let Some(variable) = piece.ident().and_then(|word| local(&Name::from(word).text)) else { continue };
                // A word that the statement does not read is one that it binds itself.
                if mentions.reads.contains(&variable) && can_change(production, variable, update) {
                    mentions.updates.push(variable);
                }
            }
        }
    }
    mentions.defines.extend((0..production.tasks[task].binds.len()).map(|index| Variable::Local(task, index)));
    mentions
}

/// Whether an update can change the variable of a `let`. Without `mut`, only the assignment to a `let name;` does.
fn can_change(production: &Production<'_>, variable: Variable, update: Update<'_>) -> bool {
    let Variable::Local(binder, index) = variable else { return false };
    let has_no_value =
        production.statement(binder).is_some_and(|it| !it.code.0.iter().any(|piece| piece.is_punct('=')));
    production.tasks[binder].binds[index].is_mutable || has_no_value && !update.is_call
}

fn group_values(production: &Production<'_>, scheme: &Scheme) -> Map<Var, Vec<TaskId>> {
    let mut values: Map<Var, Vec<TaskId>> = Map::new();
    for task in production.tasks.ids() {
        if let Some(value) = production.group_value(task, scheme) {
            values.get_or_default(value).push(task);
        }
    }
    values
}

/// Makes the chain of each variable: the task that defines it, and then those that update it in the order of their
/// places.
fn find_writers(production: &mut Production<'_>, mentions: &Map<TaskId, Mentions>) {
    let mut writers: Map<Variable, Vec<TaskId>> = Map::new();
    for (&var, statements) in production.group_values.iter() {
        writers.insert(Variable::Attribute(var), statements.clone());
    }
    for (&task, own) in mentions.iter() {
        for &variable in &own.defines {
            writers.get_or_insert(variable, vec![task]);
        }
    }
    // A `fail!` is the equation of all that it leaves undefined.
    if let Some(failure) = failure(production) {
        for task in production.tasks.values() {
            if let Work::Hand(var) | Work::Give(var) = task.work {
                writers.get_or_insert(Variable::Attribute(var), vec![failure]);
            }
        }
    }
    for (&task, own) in mentions.iter() {
        for &variable in own.defines.iter().chain(&own.updates) {
            let chain = writers.get_or_default(variable);
            if !chain.contains(&task) {
                chain.push(task);
            }
        }
    }
    production.writers = writers;
}

/// The first statement that never completes, outside all groups if there is one.
fn failure(production: &Production<'_>) -> Option<TaskId> {
    let diverges = |&task: &TaskId| production.statement(task).is_some_and(|it| it.kind == Kind::Diverging);
    production.tasks.ids().filter(diverges).min_by_key(|&task| !production.tasks[task].path.is_empty())
}

/// Lets a reader need the last writer of the chain whose value it must see.
fn add_read(production: &mut Production<'_>, task: TaskId, variable: Variable, scheme: &Scheme) {
    let writers = writers_for(production, task, variable);
    // A `.text`, `.span` or `.gap` has no definer, whatever updates it.
    let definer = if production.definer(variable).is_some() { writers.first().copied() } else { None };
    let (mut seen, mut next_match) = (definer, None);
    let position = writers.iter().position(|&writer| writer == task);
    if let Some(position) = position {
        // An update sees what the link before it has left.
        seen = position.checked_sub(1).map(|before| writers[before]);
    } else if seen.is_some_and(|definer| definer > task && production.statement(definer).is_some()) {
        // The equation runs ahead for this reader, with all its updates.
        seen = writers.last().copied();
    } else {
        let (home, path) = (production.home(variable, scheme), &production.tasks[task].path);
        for &writer in writers.iter().filter(|&&writer| Some(writer) != definer) {
            if writer < task {
                seen = Some(writer);
            } else if shared_repetition(home, path, &production.tasks[writer].path).is_some() {
                next_match = Some(writer);
            }
        }
    }
    if position.is_none() {
        production.readers.get_or_default(variable).push(task);
    }
    let own = &mut production.tasks[task];
    own.reads.push((variable, seen));
    if let Some(writer) = seen {
        own.needs.push(writer);
    }
    // For all but the first match, a later update in the same repetition is an earlier one.
    if let Some(writer) = next_match {
        own.companions.push(writer);
    }
}

/// The writers of a variable. Inside a group, its value is that of the reader's own alternative.
fn writers_for(production: &Production<'_>, reader: TaskId, variable: Variable) -> Vec<TaskId> {
    let mut writers = production.writers.get(&variable).cloned().unwrap_or_default();
    if let Variable::Attribute(var) = variable {
        let branch = |task: TaskId| production.tasks[task].path.iter().find(|branch| branch.group == var.occurrence);
        if let Some(own) = branch(reader) {
            writers.retain(|&writer| branch(writer).is_none_or(|other| other == own));
        }
    }
    writers
}

/// The depth of the innermost repetition that is around both paths, but not around the `home` of a variable.
pub fn shared_repetition(home: &[Branch], a: &[Branch], b: &[Branch]) -> Option<usize> {
    let mut found = None;
    for (depth, (a, b)) in a.iter().zip(b).enumerate() {
        if depth >= home.len() && a.group == b.group && a.count == Count::Many {
            found = Some(depth);
        }
        if a != b {
            break;
        }
    }
    found
}

/// Lets a collector wait for its exports, and makes the values of a group run in one round over it, where rustc sees
/// that one of them does.
fn tie_values(production: &mut Production<'_>) {
    for statements in production.group_values.values() {
        let mut needs = Set::new();
        for &statement in statements {
            needs.extend(production.tasks[statement].needs.iter().copied().filter(|it| !statements.contains(it)));
        }
        production.tasks[statements[0]].needs.extend(needs);
    }
    for id in production.tasks.ids() {
        if let Work::Export(export) = production.tasks[id].work
            && let Some(collect) = production.definer(Variable::Attribute(export.into))
        {
            production.tasks[collect].needs.push(id);
        }
    }
}

/// An item is seen in all of its block, so it goes with any statement there.
fn add_items(production: &mut Production<'_>, budget: &mut Budget) -> Result<(), Exhausted> {
    let is_item =
        |statement: &Statement| rust::is_item(&statement.code) && rust::defined_macro(&statement.code).is_none();
    let items: Vec<_> = production.tasks.ids().filter(|&id| production.statement(id).is_some_and(is_item)).collect();
    budget.spend(items.len() * production.tasks.len())?;
    for &item in &items {
        for id in production.tasks.ids() {
            let sees_it = production.tasks[id].path.starts_with(&production.tasks[item].path);
            if sees_it && production.statement(id).is_some_and(|it| it.as_copy().is_none() && !is_item(it)) {
                production.tasks[id].companions.push(item);
            }
        }
    }
    Ok(())
}
