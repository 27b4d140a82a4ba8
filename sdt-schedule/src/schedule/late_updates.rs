//! Warns of an update in a `where` block that is written before a reader of its variable, but placed after it.
//!
//! ```text
//! Item* where { let mut all = Vec::new(); all.extend(Item.name); Item.names = &all }
//! ```
//!
//! This looks like a flow that `#![multi_pass]` serves. But it is L-attributed, and each `Item` sees an empty list.

use super::Scheduled;
use crate::diagnostics::{Diagnostic, Diagnostics, VisitProblem};
use crate::scheme::code::Written;
use crate::scheme::updates::updates;
use crate::scheme::{RuleId, rust, words};
use crate::support::Map;
use crate::syntax::ast::Name;

pub fn warn(Scheduled { body, .. }: &Scheduled, rule: RuleId, diagnostics: &mut Diagnostics) {
    if body.repeats_another() {
        return;
    }
    // For each `mut` variable, the greatest position among its readers so far.
    let mut last_read: Map<String, usize> = Map::new();
    for statement in body.statements().into_iter().filter(|it| it.written == Written::InWhere) {
        let reads = words::may_be_read(statement);
        for update in updates(statement) {
            let Some(word) = update.variable.ident() else { continue };
            let variable = Name::from(word).text;
            if reads.contains(&variable) && last_read.get(&variable).is_some_and(|&read| read > statement.position) {
                diagnostics
                    .push(Diagnostic::warning(statement.site, VisitProblem::LateUpdate { variable }).within(rule));
                break;
            }
        }
        for word in reads {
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
