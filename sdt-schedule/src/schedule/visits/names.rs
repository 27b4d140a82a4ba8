//! Keeps each name of a `let` meaning what it does as written, although the `let`s run in another order.
//!
//! ```text
//! as written   let x = 1;  log(x);  let x = 2;  X.val = x;  log(x)
//! as it runs   let x = 2;  X.val = x  |  let x = 1;  log(x);  bring back the second `x`;  log(x)
//! ```

use proc_macro2::{Ident, Span};

use super::tasks::{Production, TaskId, Variable};
use super::timeline::Timeline;
use super::{Local, Op, Script};
use crate::scheme::code::Statement;
use crate::scheme::rust;
use crate::support::{Id, Map, Set};
use crate::syntax::ast::Name;

/// The names that several `let`s outside all groups bind. One in a group never runs ahead.
pub struct SharedNames {
    locals: Map<Variable, Local>,
    /// What each name means now.
    visible: Map<String, Variable>,
}

impl SharedNames {
    pub fn new(production: &Production<'_>) -> Self {
        let mut by_name: Map<String, Vec<(Variable, Local)>> = Map::new();
        for (id, task) in production.tasks.iter() {
            if !task.path.is_empty() || !production.statement(id).is_some_and(|statement| statement.is_let()) {
                continue;
            }
            for (index, binding) in task.binds.iter().enumerate() {
                let local = Local { binding: binding.clone(), number: id.index() };
                by_name.get_or_default(Name::from(&binding.name).text).push((Variable::Local(id, index), local));
            }
        }
        let mut locals = Map::new();
        for (_, namesakes) in by_name.into_iter().filter(|(_, namesakes)| namesakes.len() > 1) {
            locals.extend(namesakes);
        }
        Self { locals, visible: Map::new() }
    }

    /// Brings back those of some variables that a namesake hides.
    pub fn before(&mut self, reads: &Set<Variable>, ops: &mut Vec<Op>) {
        for &variable in reads {
            if let Some(local) = self.locals.get(&variable)
                && self.visible.get(&Name::from(&local.binding.name).text) != Some(&variable)
            {
                ops.push(Op::Unhide(local.clone()));
                self.show(variable, ops);
            }
        }
    }

    /// Takes note of what a statement binds.
    pub fn after(&mut self, statement: TaskId, ops: &mut Vec<Op>) {
        let is_own = |variable: &&Variable| matches!(variable, Variable::Local(binder, _) if *binder == statement);
        for variable in self.locals.keys().filter(is_own).copied().collect::<Vec<_>>() {
            self.show(variable, ops);
        }
    }

    fn show(&mut self, variable: Variable, ops: &mut Vec<Op>) {
        let local = &self.locals[&variable];
        self.visible.insert(Name::from(&local.binding.name).text, variable);
        ops.push(Op::Alias(local.clone()));
    }
}

/// Notes which visits use a name of an earlier one. They and those between must be written inside the one that binds
/// it.
pub fn find_earlier(timeline: &Timeline<'_, '_>, scripts: &mut [Script]) {
    let production = timeline.lender.production;
    for (id, task) in production.tasks.iter() {
        let Some(statement) = production.statement(id) else { continue };
        let mut uses = Vec::new();
        for &(variable, _) in &task.reads {
            if let Variable::Local(binder, index) = variable {
                uses.push((binder, first_mention(statement, &production.tasks[binder].binds[index].name)));
            }
        }
        for &other in &task.companions {
            if production.statement(other).is_some_and(|it| rust::is_item(&it.code)) {
                uses.push((other, statement.site.first));
            }
        }
        let last_visit = timeline.times(id).last().map_or(0, |time| time.visit);
        for (binder, span) in uses {
            for script in scripts[..=last_visit].iter_mut().skip(timeline.visit_of(binder) + 1) {
                script.earlier_name.get_or_insert(span);
            }
        }
    }
}

/// Where a statement first has a name. If that is only in a format string, where the statement starts.
fn first_mention(statement: &Statement, name: &Ident) -> Span {
    let mut first = None;
    statement.code.visit(&mut |piece| {
        if first.is_none() && piece.ident() == Some(name) {
            first = Some(piece.site().first);
        }
    });
    first.unwrap_or(statement.site.first)
}
