//! What later passes ask about the instances of generic rules, which they otherwise take as plain rules.

use super::{Occurrence, OccurrenceId, RuleId, Scheme};

impl Scheme {
    /// The rules that have the same text as this one: all instances of its generic rule, or just itself.
    pub fn instances_like(&self, rule: RuleId) -> Vec<RuleId> {
        match &self.rules[rule].generic {
            None => vec![rule],
            generic => self.rules.ids().filter(|&other| self.rules[other].generic == *generic).collect(),
        }
    }

    /// Whether a symbol takes from its head all that it has no equation for.
    pub fn passes_through(&self, head: OccurrenceId, symbol: OccurrenceId) -> bool {
        self.is_instance(head) && (self.occurrences[symbol].is_parameter || self.is_instance(symbol))
    }

    /// How messages spell the symbol of a parameter or an instance, which its name does not tell.
    pub fn stands_for(&self, occurrence: OccurrenceId) -> Option<String> {
        let Occurrence { symbol, is_parameter, .. } = self.occurrences[occurrence];
        if is_parameter || self.is_instance(occurrence) { Some(self.spelling(symbol?).to_owned()) } else { None }
    }

    /// Whether an occurrence in a body is an instance with this name among its arguments, at any depth.
    pub fn has_argument(&self, occurrence: OccurrenceId, name: &str) -> bool {
        let Some(rule) = self.rule_of(occurrence).filter(|rule| rule.head != occurrence) else { return false };
        rule.name.text.split(['<', '>', ',', ' ']).skip(1).any(|word| word == name)
    }

    fn is_instance(&self, occurrence: OccurrenceId) -> bool {
        self.rule_of(occurrence).is_some_and(|rule| rule.generic.is_some())
    }
}
