//! Finds the coming token without moving: calls the generated functions, and ends the matches that those cannot.

use super::super::automaton::{Automaton, DeadEnds};
use super::super::contest::Contest;
use super::super::lexicon::Lexicon;
use super::super::rescans::LongScans;
use super::super::source::{Found, INVALID, Kind, Tokens};
use super::super::unclosed::Cut;
use super::Text;
use crate::{Span, UNCLOSED};

impl<'input, L: Lexicon> Text<'input, L> {
    /// Like `peek`, where `scan` is known to match all after the first byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek_with(&mut self, scan: impl FnOnce(&mut Self, usize) -> Found) -> Kind {
        if self.peeked_at != self.position {
            self.peeked = self.scan_rest(scan);
            self.peeked_at = self.position;
        }
        self.peeked.0
    }

    /// The end of the token that was just peeked at.
    #[inline(always)]
    #[must_use]
    pub fn peeked_end(&self) -> usize {
        self.peeked.1
    }

    /// The end of a token that its first byte settles, and whose rest `scan` matches.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_with(&mut self, scan: impl FnOnce(&mut Self, usize) -> Found) -> usize {
        self.scan_rest(scan).1
    }

    /// The coming token, where `scan` is known to match all after its first byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan_rest(&mut self, scan: impl FnOnce(&mut Self, usize) -> Found) -> Found {
        if self.keeps_scans() { self.scan_once() } else { scan(self, self.position + 1) }
    }

    /// Like [`Lexicon::scan`], but goes through a long token only once.
    #[cold]
    #[inline(never)]
    pub(super) fn scan_once(&mut self) -> Found {
        if let Some(&found) = self.rare.as_ref().and_then(|rare| rare.long_scans.tokens.get(&self.position)) {
            return found;
        }
        let found = L::scan(self);
        if LongScans::is_long_token(self.position, found) {
            self.rare.get_or_insert_default().long_scans.tokens.insert(self.position, found);
        }
        found
    }

    /// Lets a `#[scan]` function add to a match.
    pub fn extend(
        &mut self,
        (kind, end): Found,
        scan: impl FnOnce(&'input str, &'input str) -> Result<usize, &'static str>,
    ) -> Found {
        let matched = self.input.get(self.position..end).unwrap_or_default();
        let rest = self.input.get(end..).unwrap_or_default();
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
}
