//! Every match of the scanner, skips too, for `sdt::tokens`.

use super::super::lexicon::Lexicon;
use super::super::runs::byte_at;
use super::super::source::{Found, INVALID, Kind, Tokens};
use super::Text;
use crate::Span;

impl<L: Lexicon> Text<'_, L> {
    /// Moves past one token, skip or bad text. Nothing recurses on modes here, so they nest as deep as they like.
    pub(crate) fn next_match(&mut self) -> Option<(Kind, Span)> {
        if self.at_end() {
            return None;
        }
        let found = L::scan(self);
        Some(self.pass(found))
    }

    /// The generated scanner may count on nobody going on after bad text, and take quadratic time. The table does not.
    pub(crate) fn next_match_after_bad_text(&mut self) -> Option<(Kind, Span)> {
        if self.at_end() {
            return None;
        }
        match self.scan_by_table(self.contest()?.winners) {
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
