//! The annotated parse tree that `#![trace]` gives.
//!
//! Nodes live in flat arrays and are walked with an explicit stack, so no depth of tree can overflow the call stack.

mod dot;
mod outline;
mod recorder;
mod shown;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};
use core::ops::Range;

use crate::Span;
use crate::error::printable::{Escaped, cut};

pub use recorder::{Holder, Recorder, Tracer};
pub use shown::{ShowDebug, ShowOpaque, Shown};

/// The most characters shown of a token's text.
const TEXT_LIMIT: usize = 40;

/// The parse tree of a grammar as written, with the values of its attributes.
///
/// It prints as an outline, in which `↓` marks an inherited attribute and `↑` a synthesized one:
///
/// ```text
/// Sum  ↓bonus = 70  ↑val = 73
///   Sum  ↓bonus = 70  ↑val = 71
///     digit "1"  ↑val = 1
///   "+"
///   digit "2"  ↑val = 2
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tree {
    input: String,
    /// Children come before their parent, so the root is last.
    entries: Vec<StoredNode>,
    /// Indices of entries, a run for each parent.
    children: Vec<usize>,
    attributes: Vec<Attribute>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct StoredNode {
    name: &'static str,
    span: Span,
    is_token: bool,
    children: Range<usize>,
    attributes: Range<usize>,
}

impl Tree {
    /// The node of the start rule, unless the translation failed before it began.
    #[must_use]
    pub fn root(&self) -> Option<Node<'_>> {
        self.entries.len().checked_sub(1).map(|index| Node { tree: self, index })
    }

    /// Every node with its depth, parents first and from left to right.
    fn walk(&self) -> impl Iterator<Item = (Node<'_>, usize)> {
        let mut stack = Vec::from_iter(self.root().map(|root| (root, 0)));
        core::iter::from_fn(move || {
            let (node, depth) = stack.pop()?;
            stack.extend(node.children().rev().map(|child| (child, depth + 1)));
            Some((node, depth))
        })
    }
}

/// A rule or a token in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    index: usize,
}

impl<'t> Node<'t> {
    /// The name of the rule or token. A literal is in quotes.
    #[must_use]
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// Whether this is a token. A rule that matched nothing has no children either.
    #[must_use]
    pub fn is_token(self) -> bool {
        self.entry().is_token
    }

    /// Where the node is in the input.
    #[must_use]
    pub fn span(self) -> Span {
        self.entry().span
    }

    /// The input at the node's span.
    #[must_use]
    pub fn text(self) -> &'t str {
        &self.tree.input[self.span().clamped(&self.tree.input).range()]
    }

    /// The inherited attributes, then the synthesized ones. A rule that an error cut short has only the former.
    #[must_use]
    pub fn attributes(self) -> &'t [Attribute] {
        &self.tree.attributes[self.entry().attributes.clone()]
    }

    /// The rules and tokens that the node's alternative matched, from left to right.
    #[must_use]
    pub fn children(self) -> impl DoubleEndedIterator<Item = Node<'t>> + ExactSizeIterator + Clone {
        let tree = self.tree;
        tree.children[self.entry().children.clone()].iter().map(move |&index| Node { tree, index })
    }

    fn entry(self) -> &'t StoredNode {
        &self.tree.entries[self.index]
    }

    /// The name, and a token's text where the name does not give it away.
    fn title(self) -> String {
        if self.is_token() && !self.name().starts_with('"') {
            alloc::format!("{} {:?}", self.name(), cut(self.text(), TEXT_LIMIT))
        } else {
            self.name().into()
        }
    }
}

/// Leaves the children out, since they may nest to any depth.
impl Debug for Node<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Node")
            .field("name", &self.name())
            .field("span", &self.span())
            .field("attributes", &self.attributes())
            .finish_non_exhaustive()
    }
}

/// An attribute of a [`Node`]. It prints as `↓name = value` if inherited and `↑name = value` if synthesized.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Attribute {
    name: &'static str,
    value: String,
    is_inherited: bool,
}

impl Attribute {
    /// The name that the grammar declares.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The value's `Debug` text, cut at 200 characters, or `_` for a type not known to have one.
    #[must_use]
    pub fn value(&self) -> &str {
        &self.value
    }

    /// Whether the value came down from the parent. Otherwise it is synthesized.
    #[must_use]
    pub fn is_inherited(&self) -> bool {
        self.is_inherited
    }
}

impl Display for Attribute {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let arrow = if self.is_inherited { '↓' } else { '↑' };
        write!(f, "{arrow}{} = {}", self.name, Escaped(&self.value))
    }
}
