//! What keeps a statement from running ahead.

use super::tasks::{Production, TaskId, Work};
use crate::diagnostics::{Obstacle, Site};
use crate::scheme::code::{Statement, Written};
use crate::scheme::{Scheme, Symbol, rust, words};
use crate::syntax::ast::Name;

/// Why a task must stay at its place, if it must, and the statement that is to blame.
pub fn obstacle(production: &Production<'_>, task: TaskId, scheme: &Scheme) -> Option<(Obstacle, Site)> {
    let statement = match production.tasks[task].work {
        Work::Statement(statement) => statement,
        Work::Action(occurrence) => {
            let Some(Symbol::Token(token)) = scheme.occurrences[occurrence].symbol else { return None };
            let (_, action) = scheme.tokens[token].action.as_ref()?;
            return action.statements().into_iter().find_map(|statement| side_effect(statement, scheme));
        }
        Work::Receive(_) | Work::Hand(_) | Work::Get(_) | Work::Export(_) | Work::Collect(_) | Work::Give(_) => {
            return None;
        }
    };
    let is_in_group = !production.tasks[task].path.is_empty();
    if is_in_group && statement.written == Written::Inline && production.group_value(task, scheme).is_none() {
        return Some((Obstacle::InGroup, statement.site));
    }
    side_effect(statement, scheme)
}

/// The first `&mut` that a statement names, as a context parameter or an attribute.
fn side_effect(statement: &Statement, scheme: &Scheme) -> Option<(Obstacle, Site)> {
    let words = words::may_be_read(statement);
    for (name, ty) in &scheme.header.context {
        if words.contains(&Name::from(name).text) && rust::is_mutable_reference(ty) {
            return Some((Obstacle::Context(name.to_string()), statement.site));
        }
    }
    for named in statement.targets.iter().chain(&statement.code.uses()) {
        if scheme.declaration(named.var).is_some_and(|attribute| rust::is_mutable_reference(&attribute.ty)) {
            return Some((Obstacle::Attribute(scheme.var_name(named.var)), statement.site));
        }
    }
    None
}
