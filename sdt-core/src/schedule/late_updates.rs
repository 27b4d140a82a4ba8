//! Warns of an update in a `where` block that is written before a reader of its variable, but placed after it.
//!
//! ```text
//! Item* where { let mut all = Vec::new(); all.extend(Item.name); Item.names = &all }
//! ```
//!
//! This looks like a flow that `#![multi_pass]` serves. But it is L-attributed, and each `Item` sees an empty list.

use super::Scheduled;
use crate::diagnostics::{Diagnostics, VisitProblem};
use crate::scheme::code::{Statement, Written};
use crate::scheme::updates::updates;
use crate::scheme::{OptionalStart, rust, words};
use crate::support::Map;
use crate::syntax::ast::Name;

pub fn warn(Scheduled { body, .. }: &Scheduled, diagnostics: &mut Diagnostics) {
    // The second alternative of `L1? Item` has just the faults of the first.
    if matches!(body.optional_start, Some(OptionalStart::Absent(..))) {
        return;
    }
    // For each `mut` variable, the greatest position among its readers so far.
    let mut last_read: Map<String, usize> = Map::new();
    for statement in body.statements().into_iter().filter(|it| it.written == Written::InWhere) {
        let is_late = |variable: &String| last_read.get(variable).is_some_and(|&read| read > statement.position);
        if let Some(variable) = updated_words(statement).into_iter().find(is_late) {
            diagnostics.warn(statement.site, VisitProblem::LateUpdate { variable });
        }
        for word in words::may_be_read(statement) {
            if let Some(read) = last_read.get_mut(&word) {
                *read = statement.position.max(*read);
            }
        }
        if statement.is_let() {
            for binding in rust::bindings(&statement.code) {
                let variable = Name::from(&binding.name).text;
                last_read.remove(&variable);
                if binding.is_mutable {
                    last_read.insert(variable, 0);
                }
            }
        }
    }
}

fn updated_words(statement: &Statement) -> Vec<String> {
    let (free, mut updated) = (words::may_be_read(statement), Vec::new());
    for word in updates(statement).into_iter().filter_map(|update| update.variable.ident()) {
        updated.push(Name::from(word).text);
    }
    updated.retain(|word| free.contains(word));
    updated
}
