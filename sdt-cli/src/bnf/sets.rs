//! Nullable, FIRST, FOLLOW and guide sets.

use sdt_core::scheme::{RuleId, Symbol, TokenId, TokenSet};
use sdt_core::support::graph::{self, Edges};
use sdt_core::support::{BitSet, Table};

use super::{Bnf, as_rule, as_token};

pub struct Sets {
    pub nullable: Table<RuleId, bool>,
    pub first: Table<RuleId, TokenSet>,
    /// As in the macro, a rule that no start reaches adds nothing to these.
    pub follow: Table<RuleId, TokenSet>,
    /// For each body of a rule, the tokens on which an LL(1) parser takes it.
    pub guides: Table<RuleId, Vec<TokenSet>>,
    /// The tokens that are in more than one guide set of a rule.
    pub conflicts: Table<RuleId, TokenSet>,
    pub left_recursive: BitSet<RuleId>,
}

impl Sets {
    pub fn new(bnf: &Bnf) -> Self {
        let nullable = bnf.nullable();
        let corners = left_corners(bnf, &nullable);
        let mut first: Table<_, TokenSet> = bnf.rules.map(|rule| {
            rule.bodies.iter().flat_map(|body| leading(body, &nullable)).copied().filter_map(as_token).collect()
        });
        graph::gather(&corners, &mut first);
        let left_recursive = graph::cycles(&corners).into_iter().flatten().collect();
        let (follow, guides, conflicts) = Default::default();
        let mut sets = Self { nullable, first, follow, guides, conflicts, left_recursive };
        sets.follow = sets.find_follow(bnf);
        let guides = bnf.rules.iter().map(|(id, rule)| rule.bodies.iter().map(|body| sets.guide(id, body)).collect());
        sets.guides = guides.collect();
        sets.conflicts = sets.guides.map(|guides| shared(guides));
        sets
    }

    pub fn is_ll1(&self) -> bool {
        self.left_recursive.is_empty() && self.conflicts.values().all(TokenSet::is_empty)
    }

    /// The bodies, by index, in one cell of the LL(1) table.
    pub fn cell(&self, rule: RuleId, token: TokenId) -> Vec<usize> {
        (0..self.guides[rule].len()).filter(|&body| self.guides[rule][body].contains(token)).collect()
    }

    /// The tokens that have a cell in a rule's row.
    pub fn row(&self, rule: RuleId) -> TokenSet {
        self.guides[rule].iter().fold(TokenSet::default(), |row, guide| &row | guide)
    }

    /// The tokens that the symbols can start with.
    pub fn first_of(&self, symbols: &[Symbol]) -> TokenSet {
        let mut first = TokenSet::default();
        for &symbol in leading(symbols, &self.nullable) {
            match symbol {
                Symbol::Token(token) => first.insert(token),
                Symbol::Rule(rule) => first.absorb(&self.first[rule]),
            }
        }
        first
    }

    pub fn can_be_empty(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| is_nullable(symbol, &self.nullable))
    }

    fn guide(&self, rule: RuleId, body: &[Symbol]) -> TokenSet {
        if self.can_be_empty(body) { &self.first_of(body) | &self.follow[rule] } else { self.first_of(body) }
    }

    fn find_follow(&self, bnf: &Bnf) -> Table<RuleId, TokenSet> {
        let mut follow = bnf.rules.map(|_| TokenSet::default());
        // For each rule, the heads of the bodies that it can end. What follows those follows it too.
        let mut ended = bnf.rules.map(|_| Vec::new());
        for &start in &bnf.starts {
            follow[start].insert(TokenId::END);
        }
        for head in graph::reachable(&bnf.calls(), bnf.starts.iter().copied()).iter() {
            for body in &bnf.rules[head].bodies {
                let (mut after, mut is_last) = (TokenSet::default(), true);
                for &symbol in body.iter().rev() {
                    if let Symbol::Rule(rule) = symbol {
                        follow[rule].absorb(&after);
                        if is_last {
                            ended[rule].push(head);
                        }
                    }
                    if !is_nullable(symbol, &self.nullable) {
                        (after, is_last) = (TokenSet::default(), false);
                    }
                    after.absorb(&self.first_of(&[symbol]));
                }
            }
        }
        graph::gather(&ended, &mut follow);
        follow
    }
}

pub fn is_nullable(symbol: Symbol, nullable: &Table<RuleId, bool>) -> bool {
    as_rule(symbol).is_some_and(|rule| nullable[rule])
}

/// The symbols of a body that can come before any token has been matched.
pub fn leading<'a>(body: &'a [Symbol], nullable: &Table<RuleId, bool>) -> &'a [Symbol] {
    &body[..body.iter().position(|&symbol| !is_nullable(symbol, nullable)).map_or(body.len(), |at| at + 1)]
}

/// For each rule, the rules that it can start with in one step.
pub fn left_corners(bnf: &Bnf, nullable: &Table<RuleId, bool>) -> Edges<RuleId> {
    bnf.rules
        .map(|rule| rule.bodies.iter().flat_map(|it| leading(it, nullable)).filter_map(|&it| as_rule(it)).collect())
}

/// The tokens that are in more than one of the sets.
fn shared(guides: &[TokenSet]) -> TokenSet {
    let (mut seen, mut shared) = (TokenSet::default(), TokenSet::default());
    for guide in guides {
        shared.absorb(&(&seen & guide));
        seen.absorb(guide);
    }
    shared
}
