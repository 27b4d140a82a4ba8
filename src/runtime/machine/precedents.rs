//! What searches have found where a few tokens alone have settled a choice. Most programs repeat those often.

use super::super::source::Kind;
use super::index::{Index, Key};
use super::search::{Choice, Reader};

/// The most tokens of one precedent.
const LONGEST: usize = 64;

/// The most tokens of all. Beyond that, all are forgotten.
const CAPACITY: usize = 1 << 13;

/// The nodes from this one on are the ends of precedents, and each stands for an arm.
const FIRST_ARM: u32 = 1 << 31;

/// For each choice, a tree of kinds of token. Its root is node 0.
#[derive(Default)]
pub struct Precedents {
    edges: Index,
}

fn edge(choice: &Choice<'_>, node: u32, kind: Kind) -> Key {
    [choice.fork.0, choice.floor, kind as u32, node]
}

impl Precedents {
    /// The arm that has been taken before the coming tokens, if there is one.
    #[inline]
    pub fn find(&self, choice: &Choice<'_>, reader: &mut impl Reader) -> Option<u32> {
        if !choice.forbidden.is_empty() {
            return None;
        }
        let (mut node, mut token) = (0, choice.token);
        while node < FIRST_ARM {
            node = self.edges.get(edge(choice, node, reader.kind(token)))?;
            token += 1;
        }
        Some(node - FIRST_ARM)
    }

    /// Notes that the tokens through `last` settle a choice, whatever stands around them.
    pub fn add(&mut self, choice: &Choice<'_>, last: usize, arm: u32, reader: &mut impl Reader) {
        if !choice.forbidden.is_empty() || last - choice.token >= LONGEST {
            return;
        }
        if self.edges.len() + LONGEST > CAPACITY {
            self.edges.clear();
        }
        let mut node = 0;
        for token in choice.token..last {
            let fresh = self.edges.len() as u32 + 1;
            node = *self.edges.entry(edge(choice, node, reader.kind(token)), fresh);
        }
        *self.edges.entry(edge(choice, node, reader.kind(last)), 0) = FIRST_ARM + arm;
    }
}
