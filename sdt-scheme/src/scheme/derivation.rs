//! What follows from the symbols of the rules alone.

use super::{Group, Item, Repeat, RuleId, Scheme, Sequence, Symbol};
use crate::support::graph::{self, Edges};
use crate::support::{BitSet, Set, Table};

impl Scheme {
    /// For each rule, the rules in its alternatives.
    pub fn calls(&self) -> Edges<RuleId> {
        self.rules.map(|rule| {
            let mut callees = Set::new();
            for mention in rule.alternatives.iter().flat_map(Sequence::mentions) {
                if let Symbol::Rule(callee) = mention.symbol {
                    callees.insert(callee);
                }
            }
            callees.into_iter().collect()
        })
    }

    /// Whether each rule can match no token, if some are taken not to.
    pub fn nullable(&self, except: &BitSet<RuleId>) -> Table<RuleId, bool> {
        graph::least_fixpoint(&self.calls(), |rule, known| {
            let is_nullable = |symbol| matches!(symbol, Symbol::Rule(rule) if known[rule]);
            !except.contains(rule) && self.rules[rule].alternatives.iter().any(|it| derives(&it.items, &is_nullable))
        })
    }
}

/// Whether some path through the items has only symbols that are `allowed`.
pub fn derives(items: &[Item], allowed: &impl Fn(Symbol) -> bool) -> bool {
    items.iter().all(|item| match item {
        Item::Symbol(mention) => allowed(mention.symbol),
        Item::Group(Group { repeat: Repeat::Optional | Repeat::Any, .. }) | Item::Statement(_) => true,
        Item::Group(group) => group.alternatives.iter().any(|alternative| derives(&alternative.items, allowed)),
    })
}
