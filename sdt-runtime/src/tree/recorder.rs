//! Builds a tree from what a translator reports as it runs.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Attribute, StoredNode, Tree};
use crate::Span;

/// What is visited before its turn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holder {
    /// A node, by what `Node::identity` gives.
    Node((usize, usize)),
    /// A token, by what `Replay::last_token` gives.
    Token(usize),
}

/// Watches a translation. `()` ignores everything, at no cost.
#[allow(unused_variables, reason = "the methods do nothing by default")]
pub trait Tracer {
    /// Whether values are worth formatting.
    const ON: bool;

    /// Begins a call of a rule.
    #[inline]
    fn open(&mut self, name: &'static str, start: usize) {}

    /// Adds an attribute to the innermost call.
    #[inline]
    fn inherited(&mut self, name: &'static str, text: String) {}

    /// Adds a leaf to the innermost call.
    #[inline]
    fn token(&mut self, name: &'static str, span: Span) {}

    /// Makes a node of all that the innermost call holds, and leaves it as the call's only child. A left-recursive
    /// rule does so once for each level.
    #[inline]
    fn done(&mut self, name: &'static str, span: Span) {}

    /// Adds an attribute to the leaf or node made last.
    #[inline]
    fn synthesized(&mut self, name: &'static str, text: String) {}

    /// Keeps the text of an attribute that comes or goes before the turn of its holder.
    #[inline]
    fn keep(&mut self, attribute: (Holder, &'static str), text: String) {}

    /// Gives that text back.
    #[inline]
    fn recall(&mut self, attribute: (Holder, &'static str)) -> String {
        String::new()
    }

    /// Ends the innermost call.
    #[inline]
    fn close(&mut self) {}

    /// The number of open calls.
    #[inline]
    fn depth(&self) -> usize {
        0
    }

    /// Ends all but `depth` calls after an error, making a node of each unfinished one. The last token ended at `end`.
    #[inline]
    fn unwind(&mut self, depth: usize, end: usize) {}
}

impl Tracer for () {
    const ON: bool = false;
}

/// The tracer that builds a [`Tree`].
#[derive(Default)]
pub struct Recorder {
    tree: Tree,
    calls: Vec<Call>,
    /// The entries that have no parent yet.
    orphans: Vec<usize>,
    kept: BTreeMap<(Holder, &'static str), String>,
}

struct Call {
    name: &'static str,
    start: usize,
    inherited: Vec<Attribute>,
    /// How many orphans belong to the calls around this one.
    outer_orphans: usize,
    /// The entry that `done` made last.
    node: Option<usize>,
}

impl Recorder {
    /// The tree so far. The last token ended at `end`.
    #[must_use]
    pub fn finish(mut self, input: &str, end: usize) -> Tree {
        self.unwind(0, end);
        Tree { input: input.into(), ..self.tree }
    }

    fn add(&mut self, entry: StoredNode) {
        self.orphans.push(self.tree.entries.len());
        self.tree.entries.push(entry);
    }
}

impl Tracer for Recorder {
    const ON: bool = true;

    fn open(&mut self, name: &'static str, start: usize) {
        self.calls.push(Call { name, start, inherited: Vec::new(), outer_orphans: self.orphans.len(), node: None });
    }

    fn inherited(&mut self, name: &'static str, text: String) {
        if let Some(call) = self.calls.last_mut() {
            call.inherited.push(Attribute { name, value: text, is_inherited: true });
        }
    }

    fn token(&mut self, name: &'static str, span: Span) {
        let first = self.tree.attributes.len();
        self.add(StoredNode { name, span, is_token: true, children: 0..0, attributes: first..first });
    }

    fn done(&mut self, name: &'static str, span: Span) {
        let Some(call) = self.calls.last_mut() else { return };
        call.node = Some(self.tree.entries.len());
        let children = append(&mut self.tree.children, self.orphans.drain(call.outer_orphans..));
        let attributes = append(&mut self.tree.attributes, call.inherited.iter().cloned());
        self.add(StoredNode { name, span, is_token: false, children, attributes });
    }

    fn synthesized(&mut self, name: &'static str, text: String) {
        if let Some(entry) = self.tree.entries.last_mut() {
            self.tree.attributes.push(Attribute { name, value: text, is_inherited: false });
            entry.attributes.end = self.tree.attributes.len();
        }
    }

    fn keep(&mut self, attribute: (Holder, &'static str), text: String) {
        self.kept.insert(attribute, text);
    }

    fn recall(&mut self, attribute: (Holder, &'static str)) -> String {
        self.kept.remove(&attribute).unwrap_or_default()
    }

    fn close(&mut self) {
        self.calls.pop();
    }

    fn depth(&self) -> usize {
        self.calls.len()
    }

    fn unwind(&mut self, depth: usize, end: usize) {
        while let Some(call) = self.calls.iter().skip(depth).next_back() {
            let is_finished = call.node.is_some_and(|node| self.orphans.last() == Some(&node));
            if !is_finished {
                self.done(call.name, Span { start: call.start.min(end), end });
            }
            self.close();
        }
    }
}

/// Adds `items` to `list`, and gives their place in it.
fn append<T>(list: &mut Vec<T>, items: impl Iterator<Item = T>) -> core::ops::Range<usize> {
    let start = list.len();
    list.extend(items);
    start..list.len()
}
