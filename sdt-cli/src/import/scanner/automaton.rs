//! The texts that a pattern matches, as a deterministic automaton.
//!
//! Without a lazy repetition, ANTLR and sdt agree on those. With one, both keep the ways through a pattern in order of
//! preference, and differ in which they give up once a way has matched.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use sdt_core::lexer::Alphabet;

use super::pattern::Pattern;
use super::sets::{CharSet, without_surrogates};
use crate::import::g4::Count;

/// Who reads a pattern.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// A match ends the later ways that have passed a lazy repetition.
    Antlr,
    /// In a pattern with a lazy repetition, a match ends all later ways.
    Sdt,
}

/// The classes of characters that no pattern of a grammar tells apart.
pub struct Classes {
    /// The characters of each.
    pub characters: Vec<ClassUnicode>,
    of_set: HashMap<*const CharSet, Rc<[usize]>>,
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

impl Classes {
    /// Those of some patterns, unless `work` runs out.
    pub fn new(patterns: &[Pattern], work: &mut usize) -> Option<Self> {
        let (mut distinct, mut indices, mut index_of_set) = (Vec::new(), HashMap::new(), HashMap::new());
        for pattern in patterns {
            pattern.visit(&mut |part| {
                let Pattern::Set(set) = part else { return };
                index_of_set.entry(Rc::as_ptr(set)).or_insert_with(|| {
                    let ranges: Vec<_> = set.class.iter().map(|it| (it.start().into(), it.end().into())).collect();
                    *indices.entry(ranges.clone()).or_insert_with(|| {
                        distinct.push(ranges);
                        distinct.len() - 1
                    })
                });
            });
        }
        let (alphabet, members) = Alphabet::new(&distinct, work)?;
        let mut ranges = vec![Vec::new(); alphabet.size];
        for (at, &(start, class)) in alphabet.runs.iter().enumerate() {
            let end = alphabet.runs.get(at + 1).map_or(char::MAX.into(), |&(next, _)| next - 1);
            ranges[class]
                .extend(without_surrogates(start, end).map(|(first, last)| ClassUnicodeRange::new(first, last)));
        }
        let has_characters = |class: &usize| !ranges[*class].is_empty();
        let members: Vec<Rc<[usize]>> =
            members.into_iter().map(|it| it.into_iter().filter(has_characters).collect()).collect();
        let of_set = index_of_set.into_iter().map(|(set, index)| (set, members[index].clone())).collect();
        Some(Self { characters: ranges.into_iter().map(ClassUnicode::new).collect(), of_set })
    }
}

impl Automaton {
    /// That of a pattern made of the sets that `classes` knows, unless it is too large or `work` runs out.
    pub fn new(pattern: &Pattern, dialect: Dialect, classes: &Classes, work: &mut usize) -> Option<Self> {
        let mut graph = Graph { nodes: vec![Node::Match], classes, dialect, is_lazy: pattern.is_lazy() };
        let start = Way { node: graph.add(pattern, MATCH), was_lazy: false };
        let (mut subsets, mut known, mut states) =
            (vec![graph.closure(vec![start], work)?], HashMap::new(), Vec::new());
        while let Some(ways) = subsets.get(states.len()) {
            let (mut state, mut targets) = (State::default(), BTreeMap::<usize, Vec<Way>>::new());
            for &way in ways {
                if let Node::Read(set, next) = &graph.nodes[way.node] {
                    *work = work.checked_sub(set.len())?;
                    for &class in set.iter() {
                        targets.entry(class).or_default().push(Way { node: *next, ..way });
                    }
                }
            }
            if !states.is_empty() {
                state.matches = ways.iter().any(|way| way.node == MATCH);
                state.matches_at_end = graph.matches_at_end(ways);
            }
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
            Pattern::Set(set) => self.push(Node::Read(self.classes.of_set[&Rc::as_ptr(set)].clone(), next)),
            Pattern::End => self.push(Node::End(next)),
            Pattern::Sequence(_) | Pattern::Piece(..) => {
                pattern.parts().iter().rfold(next, |next, it| self.add(it, next))
            }
            Pattern::Choice(_) | Pattern::Call(_) => {
                let ways = pattern.parts().iter().map(|choice| self.add(choice, next)).collect();
                self.push(Node::Split { ways, is_lazy: false })
            }
            Pattern::Repeat(inner, repeat) => {
                let split = self.push(Node::Match);
                let once = self.add(inner, if repeat.count == Count::Optional { next } else { split });
                let ways = if repeat.is_lazy { vec![next, once] } else { vec![once, next] };
                self.nodes[split] = Node::Split { ways, is_lazy: repeat.is_lazy };
                if repeat.count == Count::Some { once } else { split }
            }
        }
    }

    /// The ways that some lead to without a character, in order of preference if that matters.
    fn closure(&self, mut pending: Vec<Way>, work: &mut usize) -> Option<Vec<Way>> {
        let (mut reached, mut seen, mut has_matched) = (Vec::new(), HashSet::new(), false);
        pending.reverse();
        while let Some(way) = pending.pop() {
            *work = work.checked_sub(1)?;
            let is_given_up = has_matched && if self.dialect == Dialect::Antlr { way.was_lazy } else { self.is_lazy };
            if is_given_up || !seen.insert(way) {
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
