//! What a translator needs from wherever its tokens come from.

use alloc::string::String;

use super::contest::Contest;
use super::modes::Level;
use super::unclosed::Cut;
use crate::Span;

/// The number of a token or skip, or one of the constants here.
pub type Kind = usize;
/// A kind, and the offset where it ends.
pub type Found = (Kind, usize);

/// The end of input.
pub const END: Kind = 0;
/// Text where no token starts.
pub const INVALID: Kind = Kind::MAX;
/// Whatever comes after too many modes have been pushed.
pub const TOO_DEEP: Kind = Kind::MAX - 1;
/// A token that is of no interest.
pub const OTHER: Kind = Kind::MAX - 2;

/// A place between two tokens, to come back to.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub(super) position: usize,
    pub(super) last_end: usize,
    pub(super) level: Level,
}

/// What actions see of the input.
pub trait Source<'input> {
    /// All of the input.
    fn input(&self) -> &'input str;

    /// Where the coming token starts, as the functions here take it. That is its offset, unless the input is mended.
    fn start(&mut self) -> usize;

    /// Its offset in any case.
    fn offset(&mut self) -> usize {
        self.start()
    }

    /// The offset where the last token ended, or 0.
    fn last_end(&self) -> usize;

    /// The earliest match so far that the end of input has cut short.
    fn cut(&self) -> Option<Cut>;

    /// The span from `start` through the last token. If that lies before `start`, the span is empty and at its end.
    #[inline]
    fn span_from(&self, start: usize) -> Span {
        Span { start: start.min(self.last_end()), end: self.last_end() }
    }

    /// The text of [`Self::span_from`].
    #[inline]
    fn text_from(&self, start: usize) -> &'input str {
        // Two cuts measure faster than one range. If nothing was consumed, the length may wrap, and the text is empty.
        let length = self.last_end().wrapping_sub(start);
        self.input().get(start..).and_then(|rest| rest.get(..length)).unwrap_or_default()
    }

    /// The text between the last token and the coming one, without a byte-order mark.
    #[inline]
    fn next_gap(&mut self) -> &'input str {
        let (from, to) = (self.last_end(), self.start());
        let gap = self.input().get(from..to).unwrap_or_default();
        if from == 0 { gap.strip_prefix('\u{feff}').unwrap_or(gap) } else { gap }
    }

    /// What was `skipped` before `start`, unless no token has been consumed since.
    #[inline]
    fn gap_from(&self, start: usize, skipped: &'input str) -> &'input str {
        if self.last_end() < start { "" } else { skipped }
    }
}

/// Tokens that can be parsed. What comes at a place never depends on what the parser expects there.
pub trait Tokens<'input>: Source<'input> {
    /// A number for the coming token that grows with every token.
    fn position(&self) -> usize;

    /// The offset where the token at a position starts.
    fn start_at(&self, position: usize) -> usize;

    /// The kind of the coming token.
    fn peek(&mut self) -> Kind;

    /// The span of the coming token.
    fn next_span(&mut self) -> Span;

    /// Consumes the token that was just peeked at.
    fn advance(&mut self);

    /// The current place.
    fn cursor(&self) -> Cursor;

    /// Goes to a place that has been reached before.
    fn seek(&mut self, cursor: Cursor);

    /// Why the coming text is no token, if a `#[scan]` function or another lexer has said so.
    fn complaint(&self) -> Option<String>;

    /// The tokens that have competed for the coming text, unless another lexer has read it.
    fn contest(&self) -> Option<&'static Contest>;

    /// Whether no token is left.
    #[inline]
    fn at_end(&mut self) -> bool {
        self.peek() == END
    }

    /// The text of the coming token.
    fn next_text(&mut self) -> &'input str {
        let span = self.next_span();
        self.input().get(span.range()).unwrap_or_default()
    }

    /// Consumes the coming token if it is of this kind.
    #[inline]
    fn eat(&mut self, kind: Kind) -> bool {
        let fits = self.peek() == kind;
        if fits {
            self.advance();
        }
        fits
    }
}
