//! Works out which text of `#[expected]` stands for each token that an error may expect.
//!
//! An error expects the union of some sets. Whether a token could *only* have come under a text shows only in that
//! union, so a set keeps its tokens apart: it has the bit of a token that can come under no text, and for the others
//! the bit of a [`Group`]. Those bits follow the tokens'.
//!
//! ```text
//! S = Value ";" | id ":";   #[expected("a value")] Value = id | "0"
//!
//! at the choice of S:   id, and the group of "0" under "a value"
//! ```

mod groups;
mod hushing;
mod ways;

use std::collections::HashMap;

pub use groups::Group;
pub(crate) use ways::Ways;
use ways::{Chain, TextId};

use super::network::{Fork, Network, Node, NodeId};
use super::{FunctionId, Origin};
use crate::grammar::Grammar;
use crate::limits;
use crate::scheme::{RuleId, Symbol, TokenId, TokenSet};
use crate::shape::sets::Sets;
use crate::support::graph::{self, Edges};
use crate::support::{Id, Map, Set, Table};

/// The names of one parser. Without any on a rule or table, it leaves all sets as they are.
#[derive(Clone, Default)]
pub struct Naming {
    texts: Table<TextId, String>,
    /// For a left-recursive rule, the text of the table that holds after it and the operators of that.
    operators: Map<RuleId, (TextId, TokenSet)>,
    /// The operators of each `none` level. An error may take those out, so a group lies inside or outside each.
    unchained: Vec<TokenSet>,
    /// How each rule can start, and what can follow it.
    starts: Table<RuleId, Ways>,
    follows: Table<FunctionId, Ways>,
    rests: HashMap<NodeId, Ways>,
    /// The bit of the first group.
    first_group: usize,
    groups: Vec<(Chain, TokenSet)>,
    bits: Map<(Chain, TokenSet), TokenId>,
    /// The steps that may still be taken. Without any, tokens stand for themselves.
    work: usize,
    /// What each function that hushes can start with.
    pub openings: Map<FunctionId, TokenSet>,
}

impl Naming {
    pub(super) fn new(grammar: Grammar<'_>, network: &Network) -> Self {
        let (scheme, operators) = (grammar.scheme, &grammar.shape.operators);
        let mut naming = Self { first_group: scheme.tokens.len(), ..Self::default() };
        let own: Table<RuleId, _> = scheme.rules.map(|rule| Some(naming.text(rule.expected.as_ref()?)));
        for (&rule, owner) in operators.tables.iter() {
            if let Some(text) = scheme.rules[*owner].precedence.as_ref().and_then(|table| table.expected.as_ref()) {
                let text = naming.text(text);
                naming.operators.insert(rule, (text, operators.infixes[owner].operators.clone()));
            }
        }
        if naming.texts.is_empty() || !grammar.shape.unparsable.is_empty() {
            return naming;
        }
        naming.work = limits::NAMING_WORK;
        for (rule, level) in operators.unchained.values() {
            naming.unchained.push(operators.infixes[rule].by_level[*level].clone());
        }
        naming.find_starts(grammar, &own);
        naming.find_follows(network);
        for rule in scheme.rules.ids() {
            if grammar.deciders(rule).into_iter().any(|decider| own[decider].is_some()) {
                let first = &network.first[network.entries[rule.into()]];
                let opening = naming.spell(first, &naming.starts[rule].clone());
                naming.openings.insert(rule.into(), opening);
            }
        }
        naming
    }

    fn text(&mut self, text: &String) -> TextId {
        let known = self.texts.ids().find(|&id| self.texts[id] == *text);
        known.unwrap_or_else(|| self.texts.push(text.clone()))
    }

    /// Adds some ways to others.
    pub(super) fn merge(&mut self, ways: &mut Ways, more: &Ways) {
        self.work = self.work.saturating_sub((ways.len() + 1) * more.len() * self.first_group.div_ceil(256));
        if self.work > 0 {
            ways.absorb(more);
        }
    }

    fn find_starts(&mut self, grammar: Grammar<'_>, own: &Table<RuleId, Option<TextId>>) {
        let (rules, sets) = (&grammar.scheme.rules, Sets::new(grammar.shape.rules(grammar.scheme)));
        let (mut starts, mut corners) = (Table::default(), Edges::default());
        for rule in rules.values() {
            let (mut tokens, mut callees) = (TokenSet::default(), Vec::new());
            for alternative in &rule.alternatives {
                sets.left_corners(&alternative.items, &mut |mention| match mention.symbol {
                    Symbol::Token(token) => tokens.insert(token),
                    Symbol::Rule(corner) => callees.push(corner),
                });
            }
            starts.push(Ways::plain(tokens));
            corners.push(callees);
        }
        self.starts = self.gathered(starts, &corners, |rule, ways| match own[rule] {
            Some(text) => ways.under(text, None),
            None => ways,
        });
    }

    fn find_follows(&mut self, network: &Network) {
        let mut follows = Table::default();
        for callers in network.callers.values() {
            let mut ways = Ways::default();
            for caller in callers {
                let rest = self.rest(network, caller.next);
                self.merge(&mut ways, &rest);
            }
            follows.push(ways);
        }
        self.follows = self.gathered(follows, &network.ending_callers(), |_, ways| ways);
    }

    /// For each point of a graph, what `finish` makes of its own ways and those of the points that its edges lead to.
    fn gathered<I: Id>(
        &mut self,
        own: Table<I, Ways>,
        edges: &Edges<I>,
        finish: impl Fn(I, Ways) -> Ways,
    ) -> Table<I, Ways> {
        let mut all = own.map(|_| Ways::default());
        for component in graph::components(edges).into_iter().rev() {
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) && self.work > 0 {
                for &point in &component {
                    let (mut ways, mut known) = (own[point].clone(), all[point].clone());
                    for &next in &edges[point] {
                        self.merge(&mut ways, &all[next]);
                    }
                    self.merge(&mut known, &finish(point, ways));
                    has_changed |= !known.iter().eq(all[point].iter());
                    all[point] = known;
                }
            }
        }
        all
    }

    /// The ways from a node up to another, or else to the end of its function.
    fn between(&mut self, network: &Network, start: NodeId, stop: Option<NodeId>) -> Ways {
        let (mut ways, mut seen) = (Ways::default(), Set::new());
        // Each node comes with the rule whose operator would stand there.
        let mut pending = vec![(start, None)];
        while let Some((node, operand)) = pending.pop()
            && self.work > 0
        {
            self.work -= 1;
            let mut found = Ways::default();
            match &network.nodes[node] {
                _ if Some(node) == stop || !seen.insert((node, operand)) => {}
                Node::Token(token, _) => found = Ways::plain(TokenSet::of(*token)),
                Node::Call(function, next) => {
                    found = self.starts[RuleId::new(function.index())].clone();
                    if network.nullable[network.entries[*function]] {
                        pending.push((*next, operand));
                    }
                }
                Node::Split(Origin::Tails(rule), arms) => pending.extend(arms.iter().map(|&arm| (arm, Some(*rule)))),
                Node::Split(_, arms) => pending.extend(arms.iter().map(|&arm| (arm, operand))),
                Node::Join(next) => pending.push((*next, operand)),
                Node::Return(_) => {}
            }
            if let Some((text, operators)) = operand.and_then(|rule| self.operators.get(&rule)) {
                found = found.under(*text, Some(operators));
            }
            self.merge(&mut ways, &found);
        }
        ways
    }

    /// The ways into the arms of a choice.
    pub(super) fn at_fork(&mut self, network: &Network, fork: Fork) -> Ways {
        self.between(network, fork.split, Some(fork.stop))
    }

    /// The ways from a node to the end of its function.
    pub(crate) fn rest(&mut self, network: &Network, node: NodeId) -> Ways {
        if self.work == 0 {
            return Ways::default();
        }
        if !self.rests.contains_key(&node) {
            let ways = self.between(network, node, None);
            self.rests.insert(node, ways);
        }
        self.rests[&node].clone()
    }

    /// Those, and the ways on in any caller if the function can end there.
    pub(super) fn guide(&mut self, network: &Network, node: NodeId) -> Ways {
        let mut ways = self.rest(network, node);
        if let Some(function) = network.owners[node]
            && network.nullable[node]
            && self.work > 0
        {
            self.merge(&mut ways, &self.follows[function].clone());
        }
        ways
    }
}
