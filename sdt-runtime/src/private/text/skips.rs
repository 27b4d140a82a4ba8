//! Gets from the end of a token to the start of the next: past blanks in a loop of their own, and past other skips one
//! by one.

use super::super::lexicon::Lexicon;
use super::super::rescans::LongScans;
use super::super::runs::byte_at;
use super::super::source::{OTHER, Tokens};
use super::Text;

impl<L: Lexicon> Text<'_, L> {
    /// Moves to an offset, and past all skips there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn skip_from(&mut self, at: usize) {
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

    /// Moves past a skip, if one comes.
    pub fn pass_skip(&mut self) -> bool {
        let is_skip = (L::FIRST_SKIP..OTHER).contains(&self.peek());
        if is_skip {
            self.change_mode(self.peeked.0, L::MODE_DEPTH);
            self.skip_blanks_from(self.peeked.1);
        }
        is_skip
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
}
