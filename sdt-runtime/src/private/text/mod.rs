//! Tokens from the generated scanner.

mod matches;

use alloc::boxed::Box;
use alloc::string::String;
use core::marker::PhantomData;

use super::automaton::{Automaton, DeadEnds};
use super::contest::Contest;
use super::lexicon::Lexicon;
use super::modes::{Level, Mode, Spilled};
use super::rescans::{Complaints, LongScans, free_rescans};
use super::runs::byte_at;
use super::source::{Cursor, Found, INVALID, Kind, OTHER, Source, Tokens};
use super::unclosed::Cut;
use crate::{Span, UNCLOSED};

/// A place in a text. It is never at a skip.
pub struct Text<'input, L> {
    input: &'input str,
    /// Where the coming token starts.
    pub position: usize,
    /// The byte there, which every decision on the way to the token reads.
    byte: u8,
    last_end: usize,
    /// The position that `peeked` was found at.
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_from(&mut self, at: usize) {
        self.skip_blanks_from(at);
        if L::may_skip(self.mode(), self.byte) {
            self.skip_others();
        }
    }

    /// Moves to an offset, and past the blanks there. Most tokens have none or one after them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_blanks_from(&mut self, mut at: usize) {
        let bytes = self.input.as_bytes();
        let mut byte = byte_at(bytes, at);
        if L::may_be_blank(self.mode(), byte) {
            let next = byte_at(bytes, at + 1);
            at = if byte == b' ' && !L::may_be_blank(self.mode(), next) { at + 1 } else { self.after_blanks(at) };
            byte = byte_at(bytes, at);
        }
        (self.position, self.byte) = (at, byte);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after_blanks(&mut self, at: usize) -> usize {
        if !self.keeps_scans() {
            return L::after_blanks(self.mode(), self.input.as_bytes(), at);
        }
        self.position = at;
        self.skip_once(|text| text.position = L::after_blanks(text.mode(), text.input.as_bytes(), text.position));
        self.position
    }

    #[inline(never)]
    fn skip_others(&mut self) {
        if self.keeps_scans() {
            self.skip_once(Self::skip_one_by_one);
        } else {
            self.skip_one_by_one();
        }
    }

    #[inline(always)]
    fn skip_one_by_one(&mut self) {
        while L::skip(self) && L::may_skip(self.mode(), self.byte) {}
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn consume_to(&mut self, end: usize) {
        self.last_end = end;
        self.skip_from(end);
    }

    #[inline(always)]
    fn keeps_scans(&self) -> bool {
        L::LOOKS_AHEAD && self.free_rescans == 0
    }

    /// Lets `skip` move past a run of skips, unless it is a long one whose end is known.
    #[cold]
    #[inline(never)]
    fn skip_once(&mut self, skip: fn(&mut Self)) {
        let start = self.position;
        if let Some(&(end, level)) = self.rare.as_ref().and_then(|rare| rare.long_scans.gaps.get(&start)) {
            (self.position, self.level, self.byte) = (end, level, byte_at(self.input.as_bytes(), end));
            return;
        }
        skip(self);
        if LongScans::is_long_gap(start, self.position) {
            self.rare.get_or_insert_default().long_scans.gaps.insert(start, (self.position, self.level));
        }
    }

    /// The coming token, where `scan` is known to match all after its first byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan_rest(&mut self, scan: impl FnOnce(&mut Self, usize) -> Found) -> Found {
        if self.keeps_scans() { self.scan_once() } else { scan(self, self.position + 1) }
    }

    /// Like [`Lexicon::scan`], but goes through a long token only once.
    #[cold]
    #[inline(never)]
    fn scan_once(&mut self) -> Found {
        if let Some(&found) = self.rare.as_ref().and_then(|rare| rare.long_scans.tokens.get(&self.position)) {
            return found;
        }
        let found = L::scan(self);
        if LongScans::is_long_token(self.position, found) {
            self.rare.get_or_insert_default().long_scans.tokens.insert(self.position, found);
        }
        found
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

    /// Consumes a token that is known to be one byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn eat_byte(&mut self) -> bool {
        self.consume_to(self.position + 1);
        true
    }

    /// Consumes the token that is just this byte, if it comes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn eat_if(&mut self, byte: u8) -> bool {
        self.byte == byte && self.eat_byte()
    }

    /// Consumes a token of this kind, which ends there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, kind: Kind, end: usize) {
        self.change_mode(kind, L::MODE_DEPTH);
        self.consume_to(end);
    }

    /// Consumes the token that was just peeked at. Told its kind, the optimizer knows what it does to the modes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_peeked(&mut self, kind: Kind) {
        self.take(kind, self.peeked.1);
    }

    /// Consumes a token that its first byte settles, and whose rest `scan` matches.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_certain(&mut self, kind: Kind, scan: impl FnOnce(&mut Self, usize) -> Found) {
        let end = self.end_with(scan);
        self.take(kind, end);
    }

    /// The end of such a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_with(&mut self, scan: impl FnOnce(&mut Self, usize) -> Found) -> usize {
        self.scan_rest(scan).1
    }

    /// The end of the token that was just peeked at.
    #[inline(always)]
    #[must_use]
    pub fn peeked_end(&self) -> usize {
        self.peeked.1
    }

    /// Like `peek`, where `scan` is known to match all after the first byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek_with(&mut self, scan: impl FnOnce(&mut Self, usize) -> Found) -> Kind {
        if self.peeked_at != self.position {
            self.peeked = self.scan_rest(scan);
            self.peeked_at = self.position;
        }
        self.peeked.0
    }

    /// Moves past a skip, if one comes.
    pub fn pass_skip(&mut self) -> bool {
        let is_skip = (L::FIRST_SKIP..OTHER).contains(&self.peek());
        if is_skip {
            self.change_mode(self.peeked.0, L::MODE_DEPTH);
            self.skip_blanks_from(self.peeked.1);
        }
        is_skip
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn change_mode(&mut self, kind: Kind, depth: u32) {
        if let Some(effect) = L::effect(self.level.mode, kind) {
            self.level = self.level.after(effect, depth, || &mut self.rare.get_or_insert_default().spilled);
        }
    }

    /// Lets a `#[scan]` function add to a match.
    pub fn extend(
        &mut self,
        (kind, end): Found,
        scan: impl FnOnce(&'input str, &'input str) -> Result<usize, &'static str>,
    ) -> Found {
        let (matched, rest) =
            (self.input.get(self.position..end).unwrap_or_default(), self.input.get(end..).unwrap_or_default());
        let complaint = match scan(matched, rest) {
            Ok(more) if rest.is_char_boundary(more) => return (kind, end + more),
            Ok(_) => "the token's length is past the end of input or inside a character",
            Err(complaint) => complaint,
        };
        if complaint == UNCLOSED {
            self.note_cut(None);
        }
        let complaints = &mut self.rare.get_or_insert_default().complaints;
        complaints.record(self.position, complaint, rest.len());
        (INVALID, complaints.end_of_token(self.input, end))
    }

    /// For a match that has failed at `reached`, the best one before, or else the character where no token starts.
    #[inline]
    pub fn fall_back(&mut self, reached: usize, best: Found) -> Found {
        if reached == self.input.len() && best.1 < reached {
            self.note_cut(self.contest());
        }
        if best.0 == INVALID { (INVALID, self.end_of_character()) } else { best }
    }

    #[cold]
    fn note_cut(&mut self, contest: Option<&'static Contest>) {
        if self.cut.is_none_or(|cut| self.position < cut.start) {
            self.cut = Some(Cut { start: self.position, contest });
        }
    }

    #[cold]
    fn end_of_character(&self) -> usize {
        Span { start: self.position, end: self.position + 1 }.clamped(self.input).end
    }

    /// Like [`Self::fall_back`], but if the match has failed far ahead, the way there is noted.
    #[inline]
    pub fn fall_back_from(&mut self, reached: usize, best: Found, automaton: &Automaton) -> Found {
        if reached - best.1.max(self.position) > DeadEnds::SPACING {
            self.scan_by_table(automaton)
        } else {
            self.fall_back(reached, best)
        }
    }

    /// Whether a match that failed has been beyond here, so that this one may be about to go the same way.
    #[inline]
    #[must_use]
    pub fn has_dead_ends_ahead(&self) -> bool {
        self.rare.as_ref().is_some_and(|rare| rare.dead_ends.lie_beyond(self.position))
    }

    /// The longest match, keywords aside, in time that is linear over the whole input.
    #[inline(never)]
    pub fn scan_by_table(&mut self, automaton: &Automaton) -> Found {
        let known = self.rare.as_ref().map(|rare| &rare.dead_ends);
        let (best, reached) = automaton.longest(self.input, self.position, self.level.mode, known);
        if reached - best.1 > DeadEnds::SPACING {
            let dead_ends = &mut self.rare.get_or_insert_default().dead_ends;
            dead_ends.record(automaton, self.input, self.position, self.level.mode, best.1..reached);
        }
        self.fall_back(reached, best)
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
