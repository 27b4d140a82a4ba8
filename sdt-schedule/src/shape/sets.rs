//! What the rules, as written, can derive.

use crate::scheme::{Item, Mention, RuleId, Scheme, Sequence, Symbol, TokenSet, derives};
use crate::support::graph::{self, Edges};
use crate::support::{BitSet, Table};

/// The rules of a scheme, of which those that cannot be parsed count as one token each.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub(super) scheme: &'a Scheme,
    pub(super) unparsable: &'a BitSet<RuleId>,
}

impl<'a> Rules<'a> {
    /// The alternatives of a rule, unless it cannot be parsed.
    pub(super) fn alternatives(self, rule: RuleId) -> &'a [Sequence] {
        if self.unparsable.contains(rule) { &[] } else { &self.scheme.rules[rule].alternatives }
    }

    /// For each rule, the rules that its alternatives start with, where `keep` accepts the items that follow.
    pub(super) fn leading(self, keep: impl Fn(&[Item]) -> bool) -> Edges<RuleId> {
        let mut edges = self.scheme.rules.map(|_| Vec::new());
        for rule in self.scheme.rules.ids() {
            for alternative in self.alternatives(rule) {
                if let Some((leading, at)) = alternative.leading_rule()
                    && keep(&alternative.items[at + 1..])
                {
                    edges[rule].push(leading);
                }
            }
        }
        edges
    }
}

/// Which rules can be empty, and which tokens they can start with.
pub struct Sets {
    /// Whether each rule can match no token.
    pub nullable: Table<RuleId, bool>,
    /// The tokens that each rule can start with.
    pub first: Table<RuleId, TokenSet>,
}

impl Sets {
    /// A rule that cannot be parsed is not empty, and starts with its [stand-in](Scheme::stand_in).
    pub fn new(rules: Rules<'_>) -> Self {
        let scheme = rules.scheme;
        let mut sets = Self { nullable: scheme.nullable(rules.unparsable), first: Table::default() };
        let mut first = scheme.rules.map(|_| TokenSet::default());
        let mut corners = scheme.rules.map(|_| Vec::new());
        for rule in scheme.rules.ids() {
            if rules.unparsable.contains(rule) {
                first[rule].insert(scheme.stand_in(rule));
            }
            for alternative in rules.alternatives(rule) {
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
    pub fn left_corners<'a>(&self, items: &'a [Item], visitor: &mut impl FnMut(&'a Mention)) {
        for item in items {
            match item {
                Item::Symbol(mention) => visitor(mention),
                Item::Group(group) => {
                    for alternative in &group.alternatives {
                        self.left_corners(&alternative.items, visitor);
                    }
                    if let Some(separator) = &group.separator
                        && group.alternatives.iter().any(|it| self.can_be_empty(&it.items))
                    {
                        self.left_corners(&separator.items, visitor);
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
