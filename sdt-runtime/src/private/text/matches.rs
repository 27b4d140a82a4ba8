//! Every match of the scanner, skips too, for `sdt::tokens`.

use super::super::lexicon::Lexicon;
use super::super::runs::byte_at;
use super::super::source::{Found, INVALID, Kind, Tokens};
use super::Text;
use crate::Span;

impl<L: Lexicon> Text<'_, L> {
    /// Moves past one token, skip or bad text. Nothing recurses on modes here, so they nest as deep as they like.
    pub(crate) fn next_match(&mut self) -> Option<(Kind, Span)> {
        let found = (!self.at_end()).then(|| L::scan(self))?;
        Some(self.pass(found))
    }

    /// The same after bad text. The generated scanner may count on nobody going on there, and take quadratic time.
    pub(crate) fn next_match_warily(&mut self) -> Option<(Kind, Span)> {
        let contest = self.contest().filter(|_| self.position < self.input.len())?;
        match self.scan_by_table(contest.winners) {
            bad @ (INVALID, _) => Some(self.pass(bad)),
            _ => self.next_match(),
        }
    }

    fn pass(&mut self, (kind, end): Found) -> (Kind, Span) {
        self.change_mode(kind, u32::MAX);
        let span = Span { start: self.position, end };
        (self.position, self.byte) = (end, byte_at(self.input.as_bytes(), end));
        (kind, span)
    }
}
