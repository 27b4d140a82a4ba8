//! Makes text from the input safe to show: short, and without characters that a terminal obeys.

use alloc::string::String;
use core::fmt::{self, Display, Formatter, Write};

/// Stands for text that was left out.
pub(crate) const ELLIPSIS: char = '…';

/// Whether `c` would break the line, change the direction of the text or command a terminal.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// Shows a text with its unprintable characters as Rust escapes.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0
            .chars()
            .try_for_each(|c| if is_unprintable(c) { write!(f, "{}", c.escape_default()) } else { f.write_char(c) })
    }
}

/// At most `limit` characters of `value`, the last an ellipsis if it has more. The rest is never formatted.
pub(crate) fn cut(value: impl Display, limit: usize) -> String {
    let mut writer = Limited { text: String::new(), room: limit };
    if write!(writer, "{value}").is_err() {
        writer.text.pop();
        writer.text.push(ELLIPSIS);
    }
    writer.text
}

struct Limited {
    text: String,
    room: usize,
}

impl Write for Limited {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
            self.text.push(c);
        }
        Ok(())
    }
}
