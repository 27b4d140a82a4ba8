//! Turns byte offsets into lines and columns.

use alloc::vec::Vec;

/// Takes up bytes at the start of an input, but no column.
pub(crate) const BYTE_ORDER_MARK: char = '\u{feff}';

/// The bytes between two remembered positions.
const STRIDE: usize = 1024;

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

/// Finds positions in one input, in any order, reading it about once in all.
pub(crate) struct Locator<'i> {
    input: &'i str,
    /// The position of every `STRIDE`th byte, as far as the input has been read.
    milestones: Vec<Position>,
}

impl<'i> Locator<'i> {
    /// Neither reads nor allocates, so a parse without errors pays nothing.
    #[inline]
    pub(crate) const fn new(input: &'i str) -> Self {
        Self { input, milestones: Vec::new() }
    }

    pub(crate) const fn input(&self) -> &'i str {
        self.input
    }

    /// The position of `offset`, which is at most the input's length.
    pub(crate) fn locate(&mut self, offset: usize) -> Position {
        let text = self.input.strip_prefix(BYTE_ORDER_MARK).unwrap_or(self.input).as_bytes();
        let offset = offset.saturating_sub(self.input.len() - text.len());
        let nearest = offset / STRIDE;
        for index in self.milestones.len()..=nearest {
            self.milestones.push(match self.milestones.last() {
                Some(last) => last.advanced(&text[(index - 1) * STRIDE..], STRIDE),
                None => Position { line: 1, column: 1 },
            });
        }
        self.milestones[nearest].advanced(&text[nearest * STRIDE..], offset % STRIDE)
    }
}

impl Position {
    /// The position after the first `count` bytes of `rest`.
    fn advanced(mut self, rest: &[u8], count: usize) -> Self {
        for index in 0..count {
            match rest[index..] {
                [b'\r', b'\n', ..] => self.column += 1,
                [b'\r' | b'\n', ..] => self = Self { line: self.line + 1, column: 1 },
                // The later bytes of a character.
                [0x80..=0xbf, ..] => {}
                _ => self.column += 1,
            }
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_are_right_in_any_order_and_across_milestones() {
        // Eleven bytes, so that milestones fall on each of them.
        let input = alloc::format!("\u{feff}{}", "é\r\n語\rab\n".repeat(STRIDE * 2));
        let mut locator = Locator::new(&input);
        assert_eq!(locator.locate(0), Position { line: 1, column: 1 });
        for copy in (0..STRIDE * 2).rev() {
            for (offset, line, column) in [(0, 1, 1), (2, 1, 2), (4, 2, 1), (7, 2, 2), (9, 3, 2), (11, 4, 1)] {
                assert_eq!(locator.locate(3 + copy * 11 + offset), Position { line: copy * 3 + line, column });
            }
        }
    }
}
