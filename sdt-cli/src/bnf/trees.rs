//! The trees of a forest, the smallest first, so that a cycle like `S -> S S | ε` hides none behind endless others.
//!
//! The smallest takes the best way at every choice. Any other is known by its detours, and follows from a tree that has
//! one fewer, or a better last one (Lawler 1972).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use sdt_core::scheme::Symbol;
use sdt_core::support::Table;

use super::forest::{Forest, PartId};
use super::{Bnf, Body, as_rule, shortest};
use crate::interpret::{Node, NodeId, Rejection, Tokens, Tree};
use crate::limits;

/// At the choice with this number, counted in preorder, a tree takes the way with this index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Detour {
    choice: usize,
    way: usize,
}

/// By how much a tree is larger than the smallest, and its detours in order.
type Candidate = (usize, Vec<Detour>);

struct Walker<'a> {
    bnf: &'a Bnf,
    tokens: &'a Tokens,
    forest: Forest,
    sizes: Table<PartId, Option<usize>>,
    /// How many more nodes all trees may have.
    room: usize,
}

/// The `count` smallest trees, or all if there are fewer.
pub fn smallest(forest: Forest, bnf: &Bnf, tokens: &Tokens, count: usize) -> Result<Vec<Tree>, Rejection> {
    let sizes = shortest(forest.parts.values().map(|part| &part.ways[..]).collect(), |_| true);
    let mut walker = Walker { bnf, tokens, forest, sizes, room: limits::TREE_NODES };
    walker.sort_ways();
    let mut trees = Vec::new();
    let mut candidates = BinaryHeap::from([Reverse(Candidate::default())]);
    while trees.len() < count
        && let Some(Reverse(candidate)) = candidates.pop()
    {
        let (tree, choices) = walker.tree(&candidate.1)?;
        trees.push(tree);
        candidates.extend(walker.successors(&candidate, &choices, count).into_iter().map(Reverse));
    }
    Ok(trees)
}

impl Walker<'_> {
    fn size(&self, way: &Body) -> usize {
        let size = |&symbol: &Symbol| as_rule(symbol).and_then(|part| self.sizes[part]).unwrap_or(1);
        way.iter().map(size).fold(0, usize::saturating_add)
    }

    /// Afterwards the first way of each part is its best.
    fn sort_ways(&mut self) {
        for part in self.forest.parts.ids() {
            let mut ways = std::mem::take(&mut self.forest.parts[part].ways);
            let rank = |way: &Body| way.first().and_then(|&first| as_rule(first)).map(|it| self.forest.parts[it].rank);
            ways.sort_by_key(|way| (self.size(way), rank(way)));
            self.forest.parts[part].ways = ways;
        }
    }

    /// The tree with these detours, and the parts at which it had a choice. A helper rule gets no node.
    fn tree(&mut self, mut detours: &[Detour]) -> Result<(Tree, Vec<PartId>), Rejection> {
        let mut nodes = Table::<NodeId, Node>::default();
        let mut choices = Vec::new();
        let mut position = 0;
        let mut pending = vec![(Symbol::Rule(self.forest.root), None::<NodeId>)];
        while let Some((symbol, mut parent)) = pending.pop() {
            let whole = match symbol {
                Symbol::Rule(part) => self.forest.parts[part].rule.map(Symbol::Rule),
                token => Some(token),
            };
            if whole.is_some() {
                self.room = self.room.checked_sub(1).ok_or(Rejection::TOO_MANY_NODES)?;
            }
            if let Some(symbol) = whole.filter(|&it| as_rule(it).is_none_or(|rule| self.bnf.is_written(rule))) {
                let range = self.tokens.ranges[position].clone();
                let node = nodes.push(Node { symbol, children: Vec::new(), range, mark: None });
                if let Some(parent) = parent.replace(node) {
                    nodes[parent].children.push(node);
                }
            }
            let Symbol::Rule(part) = symbol else {
                position += 1;
                continue;
            };
            let (ways, mut way) = (&self.forest.parts[part].ways, 0);
            if ways.len() > 1 {
                if let [detour, later @ ..] = detours
                    && detour.choice == choices.len()
                {
                    (way, detours) = (detour.way, later);
                }
                choices.push(part);
            }
            pending.extend(ways[way].iter().rev().map(|&symbol| (symbol, parent)));
        }
        Ok((Tree { nodes, root: 0 }, choices))
    }

    /// The `count` best of the trees that follow from one.
    fn successors(&self, (size, detours): &Candidate, choices: &[PartId], count: usize) -> Vec<Candidate> {
        let last = detours.last().copied();
        let later = (last.map_or(0, |last| last.choice + 1)..choices.len()).map(|choice| Detour { choice, way: 0 });
        let mut next = Vec::new();
        for Detour { choice, way } in last.into_iter().chain(later) {
            if let [taken, worse, ..] = &self.forest.parts[choices[choice]].ways[way..] {
                next.push((size.saturating_add(self.size(worse) - self.size(taken)), Detour { choice, way: way + 1 }));
            }
        }
        next.sort();
        next.truncate(count);
        let with =
            |detour: Detour| detours.iter().copied().filter(|it| it.choice < detour.choice).chain([detour]).collect();
        next.into_iter().map(|(size, detour)| (size, with(detour))).collect()
    }
}
