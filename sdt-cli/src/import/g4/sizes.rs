//! Refuses a grammar that is past a limit of the macro in any case, before the work on it takes long.

use std::collections::HashSet;

use sdt_core::limits::{ALTERNATIVES, MODES, RULES, TOKENS};

use super::{Atom, Item, ItemKind};
use crate::console::Outcome;
use crate::limits::{COMPLEMENTS, PROPERTIES};

pub fn check(items: &[Item]) -> Outcome {
    let mut modes = HashSet::new();
    let mut lexer_rules = 0;
    let mut parser_rules = 0;
    let (mut complements, mut properties) = (0, 0);
    for item in items {
        let mut alternatives = 0;
        if let ItemKind::Mode(name) = &item.kind {
            modes.insert(&name.text);
        } else if let Some(rule) = item.parser_rule() {
            parser_rules += 1;
            alternatives = rule.alternatives.len();
            complements += rule.elements().iter().filter(|it| matches!(it.atom, Atom::Not(_))).count();
        } else if item.lexer_rule().is_some() {
            lexer_rules += 1;
            properties += item.source.text[item.span.range()].to_ascii_lowercase().matches("\\p{").count();
        }
        let counts = [
            ("modes", modes.len() + 1, MODES),
            ("lexer rules", lexer_rules, TOKENS),
            ("parser rules", parser_rules, RULES),
            ("alternatives", alternatives, ALTERNATIVES),
            ("uses of `~` in parser rules", complements, COMPLEMENTS),
            ("Unicode properties", properties, PROPERTIES),
        ];
        if let Some((what, _, limit)) = counts.into_iter().find(|(_, count, limit)| count > limit) {
            return Err(item.fault(item.name_span(), &format!("too many {what}: the limit is {limit}")));
        }
    }
    Ok(())
}
