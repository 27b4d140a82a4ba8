//! A scanner's automaton as a table: for characters beyond ASCII, for parts too large to be code, and for long
//! fallbacks.

use alloc::collections::BTreeSet;
use core::ops::Range;

use super::modes::Mode;
use super::source::{Found, INVALID};

/// The automaton of one mode. All numbers are little-endian.
pub struct Automaton {
    /// Two bytes for the class of each ASCII character.
    pub ascii: &'static [u8],
    /// Four bytes for each run of other characters, in order: its first code point times 2048, plus its class.
    pub wide: &'static [u8],
    /// The number of classes.
    pub classes: usize,
    /// For each state, two bytes for the kind that it accepts, then two for each class with the next state plus one.
    /// Zero means none.
    ///
    /// A kind that depends on what follows has its high bit set, and is the index of a row after those of the states.
    /// That has the kind at the end of input, then the kind before each class.
    pub rows: &'static [u8],
}

const DEPENDS: usize = 0x8000;

#[inline(always)]
pub(super) fn cell(cells: &[u8], index: usize) -> u16 {
    u16::from_le_bytes([cells[2 * index], cells[2 * index + 1]])
}

impl Automaton {
    #[inline(always)]
    fn class(&self, character: char) -> usize {
        if character.is_ascii() { cell(self.ascii, character as usize).into() } else { self.wide_class(character) }
    }

    fn wide_class(&self, character: char) -> usize {
        let (runs, _) = self.wide.as_chunks();
        let after = runs.partition_point(|&run| u32::from_le_bytes(run) >> 11 <= character.into());
        u32::from_le_bytes(runs[after - 1]) as usize % 2048
    }

    /// The class of the character at an offset if it is beyond ASCII, and the offset after it.
    #[must_use]
    pub fn class_at(&self, input: &str, at: usize) -> (usize, usize) {
        match input.get(at..).and_then(|rest| rest.chars().next()) {
            Some(character) if !character.is_ascii() => (self.class(character), at + character.len_utf8()),
            _ => (self.classes, at + 1),
        }
    }

    /// The state after a character of a class.
    #[inline]
    pub(super) fn step(&self, state: usize, class: usize) -> Option<usize> {
        usize::from(cell(self.rows, state * (self.classes + 1) + 1 + class)).checked_sub(1)
    }

    /// The offset and the state after each character from `start` on, as long as there is one.
    pub(super) fn walk(&self, input: &str, start: usize) -> impl Iterator<Item = (usize, usize)> {
        input.get(start..).unwrap_or_default().chars().scan((start, 0), |(at, state), character| {
            *state = self.step(*state, self.class(character))?;
            *at += character.len_utf8();
            Some((*at, *state))
        })
    }

    /// The match that ends in a state at an offset, if there is one.
    #[inline(always)]
    #[must_use]
    pub fn accepted(&self, state: usize, input: &str, at: usize) -> Option<Found> {
        let mut kind = usize::from(cell(self.rows, state * (self.classes + 1)));
        if kind >= DEPENDS {
            let column = input.get(at..)?.chars().next().map_or(0, |following| 1 + self.class(following));
            kind = cell(self.rows, (kind - DEPENDS) * (self.classes + 1) + column).into();
        }
        (kind != 0).then_some((kind, at))
    }

    /// The kind and length of each start of `text` that is accepted and at most `length` long, shortest first.
    pub(super) fn matches(&self, text: &str, length: usize) -> impl Iterator<Item = Found> {
        let places = self.walk(text, 0).take_while(move |&(at, _)| at <= length);
        places.filter_map(|(at, state)| self.accepted(state, text, at))
    }

    /// The longest match, and how far the search went.
    pub(super) fn longest(&self, input: &str, start: usize, mode: Mode, known: Option<&DeadEnds>) -> (Found, usize) {
        let mut best = (INVALID, start);
        let mut reached = start;
        let mut state = 0;
        for character in input.get(start..).unwrap_or_default().chars() {
            let Some(next) = self.step(state, self.class(character)) else { break };
            let at = reached + character.len_utf8();
            state = next;
            let is_checkpoint = DeadEnds::is_checkpoint(core::mem::replace(&mut reached, at), at);
            if let Some(found) = self.accepted(state, input, at) {
                best = found;
            } else if is_checkpoint && known.is_some_and(|known| known.places.contains(&(at, mode, state))) {
                break;
            }
        }
        (best, reached)
    }
}

/// Places from which no match can be completed. A scan that gets to one stops, which keeps falling back linear.
#[derive(Default)]
pub struct DeadEnds {
    /// Offsets, each with a mode and a state.
    places: BTreeSet<(usize, Mode, usize)>,
}

impl DeadEnds {
    /// Only one place in about this many bytes is kept.
    pub const SPACING: usize = 32;

    fn is_checkpoint(before: usize, at: usize) -> bool {
        before / Self::SPACING != at / Self::SPACING
    }

    pub fn lie_beyond(&self, position: usize) -> bool {
        self.places.last().is_some_and(|&(at, ..)| at > position)
    }

    /// Notes the places of a scan from `start` that lie in the part of it that `failed`.
    pub fn record(&mut self, automaton: &Automaton, input: &str, start: usize, mode: Mode, failed: Range<usize>) {
        let mut before = start;
        for (at, state) in automaton.walk(input, start).take_while(|&(at, _)| at <= failed.end) {
            if Self::is_checkpoint(core::mem::replace(&mut before, at), at) && at > failed.start {
                self.places.insert((at, mode, state));
            }
        }
    }
}
