//! Ranges of the input.

use core::ops::Range;

/// A range of bytes in the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Span {
    /// The span as a range, to slice the input with.
    #[must_use]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The nearest span that `input` can be sliced with: in order, in bounds and on whole characters.
    pub(crate) fn clamped(self, input: &str) -> Self {
        let mut start = self.start.min(input.len());
        let mut end = self.end.clamp(start, input.len());
        while !input.is_char_boundary(start) {
            start -= 1;
        }
        while !input.is_char_boundary(end) {
            end += 1;
        }
        Self { start, end }
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.range()
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}
