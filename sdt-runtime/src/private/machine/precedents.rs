//! What searches have found where a few tokens and callers have settled a choice. Most programs repeat those often.
//!
//! The precedents of a choice are a tree of questions. Each asks for the kind of the next token or for the next caller,
//! and the answer leads to another question or to an arm.

use super::program::Address;
use super::search::{Callers, Choice, Reader};
use super::table::{Key, Table};

/// The most tokens and callers of one precedent.
const LONGEST: usize = 64;

/// The most of all. Beyond that, all are forgotten.
const CAPACITY: usize = 1 << 15;

/// A node has one of these in its high bits. The rest is a fork's address, a number of its own, or the index of an arm.
const ROOT: u32 = 0;
const ASKS_FOR_TOKEN: u32 = 1 << 30;
const ASKS_FOR_CALLER: u32 = 2 << 30;
const ARM: u32 = 3 << 30;

#[derive(Default)]
pub struct Precedents {
    edges: Table,
}

/// How many questions of each kind have been answered.
#[derive(Default)]
struct Answered {
    tokens: usize,
    callers: usize,
}

impl Answered {
    /// The edge that leaves a node for this choice.
    #[inline(always)]
    fn edge(&mut self, node: u32, choice: &mut Choice<'_>, callers: &mut Callers, reader: &mut impl Reader) -> Key {
        if node & ARM == ASKS_FOR_CALLER {
            self.callers += 1;
            let (address, floor) = callers.get(self.callers - 1, choice).unwrap_or((Address::MAX, 0));
            [node, address, floor]
        } else {
            self.tokens += 1;
            [node, reader.kind(choice.token + self.tokens - 1) as u32, choice.floor]
        }
    }
}

impl Precedents {
    /// The arm that has been taken before the coming tokens and in these callers, if there is one.
    #[inline]
    pub fn find(&self, choice: &mut Choice<'_>, callers: &mut Callers, reader: &mut impl Reader) -> Option<u32> {
        if !choice.forbidden.is_empty() {
            return None;
        }
        let (mut node, mut answered) = (ROOT | choice.fork.0, Answered::default());
        while node < ARM {
            node = self.edges.get(answered.edge(node, choice, callers, reader))?;
        }
        Some(node - ARM)
    }

    /// Notes that some tokens and callers settle a choice, whatever else stands around it.
    pub fn add(
        &mut self,
        choice: &mut Choice<'_>,
        tokens: usize,
        arm: u32,
        callers: &mut Callers,
        reader: &mut impl Reader,
    ) {
        if !choice.forbidden.is_empty() || tokens + callers.needed_at.len() > LONGEST {
            return;
        }
        if self.edges.len() + LONGEST > CAPACITY {
            self.edges.clear();
        }
        let (mut node, mut answered) = (ROOT | choice.fork.0, Answered::default());
        while node < ARM {
            let edge = answered.edge(node, choice, callers, reader);
            // New questions come in the order in which the search had to ask them, so that they serve other inputs too.
            let next = match callers.needed_at.get(answered.callers) {
                Some(&token) if token < choice.token + answered.tokens => ASKS_FOR_CALLER,
                _ if answered.tokens < tokens => ASKS_FOR_TOKEN,
                _ => ARM,
            };
            let fresh = next | if next == ARM { arm } else { self.edges.len() as u32 };
            let known = self.edges.entry(edge, fresh);
            if next == ARM {
                *known = fresh;
            }
            node = *known;
        }
    }
}
