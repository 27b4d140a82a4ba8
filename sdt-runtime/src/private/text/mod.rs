//! Tokens from the generated scanner.
//!
//! This file has the place in the text. [`scanning`] finds the coming token, [`eating`] consumes it, and [`skips`] gets
//! to the next.

mod eating;
mod matches;
mod scanning;
mod skips;

use alloc::boxed::Box;
use alloc::string::String;
use core::marker::PhantomData;

use super::automaton::DeadEnds;
use super::contest::Contest;
use super::lexicon::Lexicon;
use super::modes::{Level, Mode, Spilled};
use super::rescans::{Complaints, LongScans, free_rescans};
use super::runs::byte_at;
use super::source::{Cursor, Found, INVALID, Kind, OTHER, Source, Tokens};
use super::unclosed::Cut;
use crate::Span;

/// A place in a text. It is never at a skip.
pub struct Text<'input, L> {
    input: &'input str,
    /// Where the coming token starts.
    pub position: usize,
    /// The byte there, which every decision on the way to the token reads.
    byte: u8,
    last_end: usize,
    /// The position that `peeked` was found at. The cache holds for no other, so moving need not clear it.
    peeked_at: usize,
    peeked: Found,
    level: Level,
    /// How many more bytes the parser may go back over before long scans are kept.
    free_rescans: usize,
    /// The earliest match that the end of input has cut short.
    cut: Option<Cut>,
    rare: Option<Box<Rare>>,
    lexicon: PhantomData<L>,
}

/// What most scans never need.
#[derive(Default)]
struct Rare {
    spilled: Spilled,
    dead_ends: DeadEnds,
    complaints: Complaints,
    long_scans: LongScans,
}

impl<'input, L: Lexicon> Text<'input, L> {
    /// Starts at the first token.
    #[inline]
    #[must_use]
    pub fn new(input: &'input str) -> Self {
        let mut text = Self::before_skips(input);
        text.skip_from(text.position);
        text
    }

    /// Starts after the byte-order mark.
    #[inline]
    pub(crate) fn before_skips(input: &'input str) -> Self {
        let position = if let [0xEF, 0xBB, 0xBF, ..] = input.as_bytes() { '\u{feff}'.len_utf8() } else { 0 };
        let (level, peeked) = (Level::only(L::START_MODE), (OTHER, 0));
        Self {
            input,
            position,
            byte: byte_at(input.as_bytes(), position),
            last_end: 0,
            peeked_at: usize::MAX,
            peeked,
            level,
            free_rescans: if L::LOOKS_AHEAD { free_rescans(input) } else { 0 },
            cut: None,
            rare: None,
            lexicon: PhantomData,
        }
    }

    /// The first byte of the coming token, or 0xFF at the end.
    #[inline(always)]
    #[must_use]
    pub fn byte(&self) -> u8 {
        self.byte
    }

    /// The bytes from the position up to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn bytes_to(&self, end: usize) -> &'input [u8] {
        self.input.as_bytes().get(self.position..end).unwrap_or_default()
    }

    /// The current mode.
    #[inline(always)]
    #[must_use]
    pub fn mode(&self) -> Mode {
        self.level.mode
    }

    /// Both, which is what a decision reads in a grammar with modes.
    #[inline(always)]
    #[must_use]
    pub fn mode_and_byte(&self) -> (Mode, u8) {
        (self.level.mode, self.byte)
    }

    /// Whether the parser has gone back so often that long tokens and gaps are looked up, and not read again.
    #[inline(always)]
    fn keeps_scans(&self) -> bool {
        L::LOOKS_AHEAD && self.free_rescans == 0
    }

    /// How far the scanner may have read to get here.
    #[inline]
    fn reach(&self) -> usize {
        match self.peeked {
            _ if self.peeked_at != self.position => self.position,
            (INVALID, _) => self.input.len(),
            (_, end) => end,
        }
    }
}

impl<'input, L> Source<'input> for Text<'input, L> {
    #[inline(always)]
    fn input(&self) -> &'input str {
        self.input
    }

    #[inline(always)]
    fn start(&mut self) -> usize {
        self.position
    }

    #[inline(always)]
    fn last_end(&self) -> usize {
        self.last_end
    }

    fn cut(&self) -> Option<Cut> {
        self.cut
    }
}

impl<'input, L: Lexicon> Tokens<'input> for Text<'input, L> {
    #[inline(always)]
    fn position(&self) -> usize {
        self.position
    }

    #[inline(always)]
    fn start_at(&self, position: usize) -> usize {
        position
    }

    #[inline]
    fn peek(&mut self) -> Kind {
        if self.peeked_at != self.position {
            self.peeked = if self.keeps_scans() { self.scan_once() } else { L::scan(self) };
            self.peeked_at = self.position;
        }
        self.peeked.0
    }

    #[inline]
    fn at_end(&mut self) -> bool {
        self.position == self.input.len()
    }

    fn next_span(&mut self) -> Span {
        self.peek();
        Span { start: self.position, end: self.peeked.1 }
    }

    #[inline]
    fn advance(&mut self) {
        self.take_peeked(self.peeked.0);
    }

    #[inline]
    fn cursor(&self) -> Cursor {
        Cursor { position: self.position, last_end: self.last_end, level: self.level }
    }

    #[inline]
    fn seek(&mut self, cursor: Cursor) {
        if L::LOOKS_AHEAD {
            self.free_rescans = self.free_rescans.saturating_sub(self.reach().saturating_sub(cursor.position));
        }
        Cursor { position: self.position, last_end: self.last_end, level: self.level } = cursor;
        self.byte = byte_at(self.input.as_bytes(), self.position);
    }

    fn complaint(&self) -> Option<String> {
        self.rare.as_ref()?.complaints.at(self.position).map(String::from)
    }

    fn contest(&self) -> Option<&'static Contest> {
        L::CONTESTS.get(self.level.mode as usize)
    }
}
