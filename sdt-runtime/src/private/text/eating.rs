//! Consumes the coming token. Generated code picks the function by how much its decision already knows of that.

use super::super::lexicon::Lexicon;
use super::super::source::{Found, Kind};
use super::Text;

impl<L: Lexicon> Text<'_, L> {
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn consume_to(&mut self, end: usize) {
        self.last_end = end;
        self.skip_from(end);
    }

    /// Applies the effect of a match, if it has one. At most `depth` modes may lie under the current one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn change_mode(&mut self, kind: Kind, depth: u32) {
        if let Some(effect) = L::effect(self.level.mode, kind) {
            self.level = self.level.after(effect, depth, || &mut self.rare.get_or_insert_default().spilled);
        }
    }
}
