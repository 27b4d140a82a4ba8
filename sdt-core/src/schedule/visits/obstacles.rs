//! What keeps a statement from running ahead.

use super::tasks::{Production, TaskId, Variable, Work};
use crate::diagnostics::{Obstacle, Site};
use crate::scheme::code::{Kind, Slot, Statement, Written};
use crate::scheme::{Scheme, Symbol, rust, words};
use crate::support::Set;
use crate::syntax::ast::Name;

/// Why a task must stay at its place, if it must, and the statement that is to blame.
pub fn obstacle(production: &Production<'_>, task: TaskId, scheme: &Scheme) -> Option<(Obstacle, Site)> {
    let statement = match production.tasks[task].work {
        Work::Statement(statement) => statement,
        Work::Action(occurrence) => {
            let Some(Symbol::Token(token)) = scheme.occurrences[occurrence].symbol else { return None };
            let (_, action) = scheme.tokens[token].action.as_ref()?;
            return action.statements().into_iter().find_map(|it| side_effect(it, &words::may_be_read(it), scheme));
        }
        Work::Receive(_) | Work::Hand(_) | Work::Get(_) | Work::Export(_) | Work::Collect(_) | Work::Give(_) => {
            return None;
        }
    };
    if let Some(branch) = production.tasks[task].path.last()
        && statement.written == Written::Inline
    {
        let is_labelled = scheme.occurrences[branch.group].name.is_some();
        let is_value = statement.defines(branch.group.var(Slot::Synthesized(0)))
            || is_labelled && statement.kind == Kind::Diverging;
        if !is_value {
            return Some((Obstacle::InGroup, statement.site));
        }
    }
    let mut outer_words = words::may_be_read(statement);
    for &(variable, _) in &production.tasks[task].reads {
        if let Variable::Local(binder, index) = variable {
            outer_words.remove(&Name::from(&production.tasks[binder].binds[index].name).text);
        }
    }
    side_effect(statement, &outer_words, scheme)
}

/// A `&mut` that a statement names, given those of its words that its alternative does not bind.
fn side_effect(statement: &Statement, outer_words: &Set<String>, scheme: &Scheme) -> Option<(Obstacle, Site)> {
    for (name, ty) in &scheme.header.context {
        if outer_words.contains(&Name::from(name).text) && rust::is_mutable_reference(ty) {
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
