//! The texts that a pattern matches, as a deterministic automaton.
//!
//! Without a lazy repetition, ANTLR and sdt agree on those. With one, both keep the ways through a pattern in order of
//! preference, and differ in which they give up once a way has matched.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use super::classes::Classes;
use super::pattern::Pattern;
use crate::import::g4::Count;

/// Who reads a pattern.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// A match ends the later ways that have passed a lazy repetition.
    Antlr,
    /// In a pattern with a lazy repetition, a match ends all later ways.
    Sdt,
}

/// State 0 is the start. Nothing leads back to it and it does not match, since no token is empty.
pub struct Automaton {
    pub states: Vec<State>,
}

#[derive(Default)]
pub struct State {
    pub matches: bool,
    /// Whether it matches at the end of input, and perhaps only there.
    pub matches_at_end: bool,
    /// The next state for each class that has one.
    pub next: BTreeMap<usize, usize>,
}

impl Automaton {
    /// That of a pattern made of the sets that `classes` knows, unless it is too large or `work` runs out.
    pub fn new(pattern: &Pattern, dialect: Dialect, classes: &Classes, work: &mut usize) -> Option<Self> {
        let mut graph = Graph { nodes: vec![Node::Match], classes, dialect, is_lazy: pattern.is_lazy() };
        let start = Way { node: graph.add(pattern, MATCH), was_lazy: false };
        // The ways of each state. Those beyond the last of `states` are still to be built.
        let mut subsets = vec![graph.closure(vec![start], work)?];
        let mut known = HashMap::new();
        let mut states = Vec::new();
        while let Some(ways) = subsets.get(states.len()) {
            let targets = graph.targets(ways, work)?;
            let mut state = State::default();
            if !states.is_empty() {
                state.matches = ways.iter().any(|way| way.node == MATCH);
                state.matches_at_end = graph.matches_at_end(ways);
            }
            // Many classes have the same targets, whose closure is then found once.
            let mut by_targets = HashMap::new();
            for (class, ways) in targets {
                if !by_targets.contains_key(&ways) {
                    let next = *known.entry(graph.closure(ways.clone(), work)?).or_insert_with_key(|subset| {
                        subsets.push(subset.clone());
                        subsets.len() - 1
                    });
                    by_targets.insert(ways.clone(), next);
                }
                state.next.insert(class, by_targets[&ways]);
            }
            states.push(state);
            if subsets.len() > sdt_core::limits::STATES {
                return None;
            }
        }
        Some(Self { states })
    }

    /// Whether the two match the same texts.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let dead = State::default();
        let (mut pending, mut seen) = (vec![(Some(0), Some(0))], HashSet::new());
        while let Some((one, another)) = pending.pop() {
            let one: &State = one.map_or(&dead, |state: usize| &self.states[state]);
            let another: &State = another.map_or(&dead, |state: usize| &other.states[state]);
            if (one.matches, one.matches_at_end) != (another.matches, another.matches_at_end) {
                return false;
            }
            for class in one.next.keys().chain(another.next.keys()) {
                let pair = (one.next.get(class).copied(), another.next.get(class).copied());
                if seen.insert(pair) {
                    pending.push(pair);
                }
            }
        }
        true
    }
}

/// The node at which a pattern has matched.
const MATCH: usize = 0;

enum Node {
    Match,
    /// Reads a character of one of these classes.
    Read(Rc<[usize]>, usize),
    /// Goes on only at the end of input.
    End(usize),
    /// Goes on in several ways, the preferred one first.
    Split {
        ways: Vec<usize>,
        is_lazy: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Way {
    node: usize,
    /// Whether it has passed a lazy repetition.
    was_lazy: bool,
}

/// A pattern as a graph, by Thompson's construction.
struct Graph<'a> {
    nodes: Vec<Node>,
    classes: &'a Classes,
    dialect: Dialect,
    is_lazy: bool,
}

impl Graph<'_> {
    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The node that matches a pattern and goes on at `next`.
    fn add(&mut self, pattern: &Pattern, next: usize) -> usize {
        match pattern {
            Pattern::Set(set) => self.push(Node::Read(self.classes.of(set), next)),
            Pattern::End => self.push(Node::End(next)),
            Pattern::Sequence(_) | Pattern::Piece(..) => {
                pattern.parts().iter().rfold(next, |next, it| self.add(it, next))
            }
            Pattern::Choice(_) | Pattern::Call(_) => {
                let ways = pattern.parts().iter().map(|choice| self.add(choice, next)).collect();
                self.push(Node::Split { ways, is_lazy: false })
            }
            Pattern::Repeat(inner, repeat) => {
                // The body leads back to the split, so that gets its index first and its ways afterwards.
                let split = self.push(Node::Match);
                let once = self.add(inner, if repeat.count == Count::Optional { next } else { split });
                let ways = if repeat.is_lazy { vec![next, once] } else { vec![once, next] };
                self.nodes[split] = Node::Split { ways, is_lazy: repeat.is_lazy };
                if repeat.count == Count::Some { once } else { split }
            }
        }
    }

    /// For each class, where some ways are after a character of it.
    fn targets(&self, ways: &[Way], work: &mut usize) -> Option<BTreeMap<usize, Vec<Way>>> {
        let mut targets = BTreeMap::<usize, Vec<Way>>::new();
        for &way in ways {
            if let Node::Read(set, next) = &self.nodes[way.node] {
                *work = work.checked_sub(set.len())?;
                for &class in set.iter() {
                    targets.entry(class).or_default().push(Way { node: *next, ..way });
                }
            }
        }
        Some(targets)
    }

    /// The ways that some lead to without a character, in order of preference if that matters.
    fn closure(&self, mut pending: Vec<Way>, work: &mut usize) -> Option<Vec<Way>> {
        let mut reached = Vec::new();
        let mut seen = HashSet::new();
        let mut has_matched = false;
        pending.reverse();
        while let Some(way) = pending.pop() {
            *work = work.checked_sub(1)?;
            let ends_at_a_match = match self.dialect {
                Dialect::Antlr => way.was_lazy,
                Dialect::Sdt => self.is_lazy,
            };
            if has_matched && ends_at_a_match || !seen.insert(way) {
                continue;
            }
            if let Node::Split { ways, is_lazy } = &self.nodes[way.node] {
                pending.extend(ways.iter().rev().map(|&node| Way { node, was_lazy: way.was_lazy || *is_lazy }));
            } else {
                has_matched |= way.node == MATCH;
                reached.push(way);
            }
        }
        if !self.is_lazy {
            reached.sort_unstable();
        }
        Some(reached)
    }

    fn matches_at_end(&self, ways: &[Way]) -> bool {
        let (mut pending, mut seen): (Vec<_>, _) = (ways.iter().map(|way| way.node).collect(), HashSet::new());
        while let Some(node) = pending.pop() {
            match &self.nodes[node] {
                Node::Match => return true,
                Node::End(next) if seen.insert(node) => pending.push(*next),
                Node::Split { ways, .. } if seen.insert(node) => pending.extend(ways),
                Node::Read(..) | Node::End(_) | Node::Split { .. } => {}
            }
        }
        false
    }
}
