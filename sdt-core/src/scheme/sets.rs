//! What the rules, as written, can derive.

use super::{Group, Item, Repeat, RuleId, Scheme, Sequence, Symbol, TokenSet};
use crate::support::graph::{self, Edges};
use crate::support::{Set, Table};

/// Which rules can be empty, and which tokens they can start with.
pub struct Sets {
    /// Whether each rule can match no token.
    pub nullable: Table<RuleId, bool>,
    /// The tokens that each rule can start with.
    pub first: Table<RuleId, TokenSet>,
}

impl Sets {
    /// Computes the sets. A rule with a stand-in counts as that token.
    pub fn new(scheme: &Scheme) -> Self {
        let nullable = graph::least_fixpoint(&calls(scheme), |rule, known| {
            alternatives(scheme, rule)
                .iter()
                .any(|it| derives(&it.items, &|symbol| matches!(symbol, Symbol::Rule(rule) if known[rule])))
        });
        let mut sets = Self { nullable, first: Table::default() };
        let mut first = scheme.rules.map(|rule| rule.stand_in.into_iter().collect::<TokenSet>());
        let mut corners = scheme.rules.map(|_| Vec::new());
        for rule in scheme.rules.ids() {
            for alternative in alternatives(scheme, rule) {
                sets.left_corners(&alternative.items, &mut |mention| match mention.symbol {
                    Symbol::Token(token) => first[rule].insert(token),
                    Symbol::Rule(corner) => corners[rule].push(corner),
                });
            }
        }
        graph::gather(&corners, &mut first);
        sets.first = first;
        sets
    }

    /// Whether the items can match no token.
    pub fn can_be_empty(&self, items: &[Item]) -> bool {
        derives(items, &|symbol| matches!(symbol, Symbol::Rule(rule) if self.nullable[rule]))
    }

    /// The tokens that the items can start with.
    pub fn first_of(&self, items: &[Item]) -> TokenSet {
        let mut first = TokenSet::default();
        self.left_corners(items, &mut |mention| match mention.symbol {
            Symbol::Token(token) => first.insert(token),
            Symbol::Rule(rule) => first.absorb(&self.first[rule]),
        });
        first
    }

    /// Visits the symbols that can come before any token has been matched.
    pub fn left_corners<'a>(&self, items: &'a [Item], visitor: &mut impl FnMut(&'a super::Mention)) {
        for item in items {
            match item {
                Item::Symbol(mention) => visitor(mention),
                Item::Group(group) => {
                    group.alternatives.iter().for_each(|it| self.left_corners(&it.items, visitor));
                    if group.alternatives.iter().any(|it| self.can_be_empty(&it.items)) {
                        group.separator.iter().for_each(|it| self.left_corners(&it.items, visitor));
                    }
                }
                Item::Statement(_) => {}
            }
            if !self.can_be_empty(std::slice::from_ref(item)) {
                break;
            }
        }
    }
}

/// The alternatives of a rule, unless it has a stand-in.
pub(super) fn alternatives(scheme: &Scheme, rule: RuleId) -> &[Sequence] {
    let rule = &scheme.rules[rule];
    if rule.stand_in.is_some() { &[] } else { &rule.alternatives }
}

/// For each rule, the rules in its alternatives.
pub fn calls(scheme: &Scheme) -> Edges<RuleId> {
    scheme.rules.map(|rule| {
        let mentions = rule.alternatives.iter().flat_map(Sequence::mentions);
        let callees: Set<_> =
            mentions.filter_map(|it| if let Symbol::Rule(rule) = it.symbol { Some(rule) } else { None }).collect();
        callees.into_iter().collect()
    })
}

/// Whether some path through the items has only symbols that are `allowed`.
pub(super) fn derives(items: &[Item], allowed: &impl Fn(Symbol) -> bool) -> bool {
    items.iter().all(|item| match item {
        Item::Symbol(mention) => allowed(mention.symbol),
        Item::Group(Group { repeat: Repeat::Optional | Repeat::Any, .. }) | Item::Statement(_) => true,
        Item::Group(group) => group.alternatives.iter().any(|alternative| derives(&alternative.items, allowed)),
    })
}
