//! Lets an action read the `.gap` of its head before the head's first token.
//!
//! A gap is empty for an empty match, so it is usually set once a token has been matched. An alternative that cannot be
//! empty need not wait for that.

use super::Scheduled;
use crate::scheme::code::Slot;
use crate::scheme::{Item, Scheme, SequenceId, Symbol, derives};
use crate::support::{BitSet, Map};

pub fn read_early(schedule: &mut Map<SequenceId, Scheduled>, scheme: &Scheme) {
    let mut nullable = None;
    for rule in scheme.rules.values() {
        let gap = rule.head.var(Slot::Gap);
        for written in &rule.alternatives {
            let Some(Scheduled { body, .. }) = schedule.get_mut(&written.id) else { continue };
            if !body.statements().iter().any(|statement| statement.reads(gap)) {
                continue;
            }
            let nullable = nullable.get_or_insert_with(|| scheme.nullable(&BitSet::default()));
            if derives(&body.items, &|symbol| matches!(symbol, Symbol::Rule(rule) if nullable[rule])) {
                continue;
            }
            body.visit_sequences_mut(&mut |sequence| {
                for item in &mut sequence.items {
                    let Item::Statement(statement) = item else { continue };
                    statement.code.visit_uses_mut(&mut |read| {
                        if read.var == gap {
                            read.var.slot = Slot::Skipped;
                        }
                    });
                }
            });
        }
    }
}
