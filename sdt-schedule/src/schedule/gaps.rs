//! Lets an action read the `.gap` of its head before the head's first token.
//!
//! A gap is empty for an empty match, so it is usually set once a token has been matched. An alternative that cannot be
//! empty need not wait for that.

use crate::scheme::code::Slot;
use crate::scheme::{Item, Rule, RuleId, Scheme, Sequence, Symbol, derives};
use crate::support::{BitSet, Table};

pub struct EarlyGaps<'a> {
    scheme: &'a Scheme,
    /// Which rules can be empty. Few grammars need to know.
    nullable: Option<Table<RuleId, bool>>,
}

impl<'a> EarlyGaps<'a> {
    pub fn new(scheme: &'a Scheme) -> Self {
        Self { scheme, nullable: None }
    }

    pub fn read_early(&mut self, body: &mut Sequence, rule: &Rule) {
        let gap = rule.head.var(Slot::Gap);
        if !body.statements().iter().any(|statement| statement.reads(gap)) {
            return;
        }
        // An `error` alternative has no elements here, so it counts as one that can be empty.
        let nullable = self.nullable.get_or_insert_with(|| self.scheme.nullable(&BitSet::default()));
        if derives(&body.items, &|symbol| matches!(symbol, Symbol::Rule(rule) if nullable[rule])) {
            return;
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
