//! The nodes of a logged tree that a visit can skip in one step, or come back to.

use super::log::{ARM_BITS, LONG, Log, LongArm, Place, Replay, UNKNOWN};
use super::source::Tokens;

/// What a log knows of such a node. The entry of its choice leads here.
pub(super) struct Record {
    /// The entry of its first child, if that is a lower level of the same left recursion.
    lower: LongArm,
    /// The lengths of the log's choices and tokens at its end.
    choices: usize,
    tokens: usize,
    /// The position and the end of the last token up to there.
    last_token: (usize, usize),
    /// Where on its shelf the rest is that its last visit has left.
    slot: usize,
}

/// A node that a visit is in.
#[derive(Clone, Copy)]
pub struct Node {
    /// Its alternative.
    pub arm: u32,
    /// Where its record is, counting from one; zero if its alternative needs none.
    link: usize,
    /// Where its entry ends among the choices. The levels of a left recursion share that.
    choice: usize,
}

impl Node {
    /// What tells it from the others.
    #[must_use]
    pub fn identity(self) -> (usize, usize) {
        (self.choice, self.link)
    }
}

impl Log {
    /// Like [`Self::done`], for a node that ends here.
    #[inline]
    pub fn node(&mut self, arm: u32, last_end: usize) {
        let Some(bytes) = self.open.last().and_then(|&index| self.choices[index..].first_chunk_mut()) else { return };
        let entry = LongArm::from(arm) | (self.nodes.len() as LongArm + 1) << ARM_BITS;
        let lower = LongArm::from_le_bytes(core::mem::replace(bytes, entry.to_le_bytes()));
        let (choices, tokens) = (self.choices.len(), self.tokens.len());
        self.nodes.push(Record { lower, choices, tokens, last_token: (self.last_position, last_end), slot: 0 });
    }
}

impl<'input, S: Tokens<'input>> Replay<S> {
    /// Goes into the coming node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self) -> Node {
        let entry = match self.place.next_level.checked_sub(1) {
            Some(upper) => self.log.nodes[upper].lower,
            None if self.log.choices[self.place.next_choice] == LONG => self.long_entry(),
            None => return Node { arm: self.arm(), link: 0, choice: self.place.next_choice },
        };
        let link = (entry >> ARM_BITS) as usize;
        let has_lower = link > 0 && self.log.nodes[link - 1].lower != UNKNOWN;
        self.place.next_level = if has_lower { link } else { 0 };
        Node { arm: entry as u32 % (1 << ARM_BITS), link, choice: self.place.next_choice }
    }

    /// Goes to the end of a node.
    #[inline]
    pub fn leave(&mut self, node: Node) {
        let Record { choices, tokens, last_token, .. } = self.log.nodes[node.link - 1];
        self.place = Place { next_choice: choices, next_level: 0, next_byte: tokens, coming: last_token, last_end: 0 };
        self.advance();
    }

    /// Goes past the coming node.
    #[inline]
    pub fn skip(&mut self) {
        let node = self.enter();
        self.leave(node);
    }

    /// The current place.
    #[inline]
    pub fn place(&self) -> Place {
        self.place
    }

    /// Goes to a place that has been reached before.
    #[inline]
    pub fn go_to(&mut self, place: Place) {
        self.place = place;
    }

    /// What tells the token that has just been consumed from the others.
    pub fn last_token(&self) -> usize {
        self.place.next_byte
    }

    /// Where the rest is that the last visit to a node has left.
    #[inline]
    pub fn slot(&self, node: Node) -> usize {
        self.log.nodes[node.link - 1].slot
    }

    /// Notes where the rest is that this visit leaves.
    #[inline]
    pub fn set_slot(&mut self, node: Node, slot: usize) {
        self.log.nodes[node.link - 1].slot = slot;
    }
}
