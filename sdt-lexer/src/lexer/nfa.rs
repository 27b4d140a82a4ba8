//! Thompson's construction, over sets of characters.
//!
//! A split lists its ways in the order that the `regex` crate prefers them. That order only counts in a pattern with a
//! lazy repetition.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::{not_before, regex};
use crate::limits;
use crate::support::Map;

/// Ranges of code points, each with its last one included.
pub type Ranges = Vec<(u32, u32)>;

pub enum Node {
    /// Reads a character of the set with the first index, and goes on at the node with the second.
    Read(usize, usize),
    /// Goes on at all of these nodes without reading.
    Split(Vec<usize>),
    Accept,
    /// Accepts, unless a character of a set follows.
    AcceptUnless(usize),
}

#[derive(Default)]
pub struct Nfa {
    pub nodes: Vec<Node>,
    /// For each node, the rank of the pattern that it belongs to.
    pub owners: Vec<usize>,
    /// For each pattern, its first node.
    pub starts: Vec<usize>,
    /// For each pattern, whether it has a lazy repetition.
    is_lazy: Vec<bool>,
    pub sets: Vec<Ranges>,
    set_indices: Map<Ranges, usize>,
    /// A counted repetition has one class many times, and a large class is slow to look up by value.
    classes: Map<*const Class, usize>,
}

impl Nfa {
    /// Adds a pattern, unless that makes too many nodes.
    pub fn add(&mut self, hir: &Hir) -> Option<()> {
        let accept = self.push(Node::Accept)?;
        let start = self.build(hir, accept)?;
        self.starts.push(start);
        self.is_lazy.push(regex::is_lazy(hir));
        Some(())
    }

    fn push(&mut self, node: Node) -> Option<usize> {
        self.nodes.push(node);
        self.owners.push(self.starts.len());
        if self.nodes.len() > 10 * limits::STATES { None } else { Some(self.nodes.len() - 1) }
    }

    fn set(&mut self, ranges: Ranges) -> usize {
        *self.set_indices.get_or_insert_with(ranges, |ranges| {
            self.sets.push(ranges.clone());
            self.sets.len() - 1
        })
    }

    fn class(&mut self, class: &Class) -> usize {
        let known = self.classes.get(&std::ptr::from_ref(class)).copied();
        let set = known.unwrap_or_else(|| {
            self.set(match class {
                Class::Unicode(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
                Class::Bytes(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
            })
        });
        self.classes.insert(class, set);
        set
    }

    /// The node that matches `hir` and goes on at `next`.
    fn build(&mut self, hir: &Hir, next: usize) -> Option<usize> {
        if let Some(forbidden) = not_before::forbidden(hir) {
            let read = self.build(forbidden, next)?;
            if let Node::Read(set, _) = self.nodes[read] {
                self.nodes[read] = Node::AcceptUnless(set);
            }
            return Some(read);
        }
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Some(next),
            HirKind::Capture(capture) => self.build(&capture.sub, next),
            HirKind::Literal(literal) => {
                String::from_utf8_lossy(&literal.0).chars().rev().try_fold(next, |next, letter| {
                    let set = self.set(vec![(letter.into(), letter.into())]);
                    self.push(Node::Read(set, next))
                })
            }
            HirKind::Class(class) => {
                let set = self.class(class);
                self.push(Node::Read(set, next))
            }
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.build(part, next)),
            HirKind::Alternation(choices) => {
                // `collect` would put a dozen frames on the stack for each level of a debug build.
                let mut starts = Vec::new();
                for choice in choices {
                    starts.push(self.build(choice, next)?);
                }
                self.push(Node::Split(starts))
            }
            HirKind::Repetition(repetition) => self.repetition(repetition, next),
        }
    }

    /// Builds from the end: first the matches that may come, and before them those that must.
    fn repetition(&mut self, repetition: &Repetition, next: usize) -> Option<usize> {
        let more_or_next = |more| Node::Split(if repetition.greedy { vec![more, next] } else { vec![next, more] });
        let (mut start, mut required) = (next, repetition.min);
        if let Some(max) = repetition.max {
            for _ in required..max {
                let once = self.build(&repetition.sub, start)?;
                start = self.push(more_or_next(once))?;
            }
        } else {
            let again = self.push(Node::Split(Vec::new()))?;
            let once = self.build(&repetition.sub, again)?;
            self.nodes[again] = more_or_next(once);
            required = required.saturating_sub(1);
            // As `(x+)?`, so that an empty match of `x` leaves the loop at its own rank.
            start = if repetition.min == 0 { self.push(more_or_next(once))? } else { once };
        }
        for _ in 0..required {
            start = self.build(&repetition.sub, start)?;
        }
        Some(start)
    }

    /// The nodes that read or accept and that `pending` reaches without reading, pattern by pattern.
    ///
    /// Those of a lazy pattern stay in the order of preference, and end at its match, which beats all after it.
    /// `seen` has a flag for each node, and all are clear before and after.
    pub fn closure(&self, mut pending: Vec<usize>, seen: &mut [bool], work: &mut usize) -> Vec<usize> {
        let mut reached = Vec::new();
        pending.reverse();
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                reached.push(node);
                if let Node::Split(targets) = &self.nodes[node] {
                    pending.extend(targets.iter().rev());
                }
            }
        }
        *work = work.saturating_sub(reached.len());
        for &node in &reached {
            seen[node] = false;
        }
        reached.retain(|&node| !matches!(self.nodes[node], Node::Split(_)));
        let mut subset = Vec::new();
        for own in reached.chunk_by_mut(|&a, &b| self.owners[a] == self.owners[b]) {
            let mut kept = own.len();
            if !self.is_lazy[self.owners[own[0]]] {
                own.sort_unstable();
            } else if let Some(at) = own.iter().position(|&node| matches!(self.nodes[node], Node::Accept)) {
                kept = at + 1;
            }
            subset.extend_from_slice(&own[..kept]);
        }
        subset
    }
}
