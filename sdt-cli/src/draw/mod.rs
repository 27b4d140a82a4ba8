//! Lays out text and trees. Whatever comes from a grammar or an input stays text in every format.

pub mod derivation;
mod latex;
mod markdown;
pub mod page;
pub mod tree;

use std::fmt::{self, Display, Formatter, Write};

use unicode_width::UnicodeWidthStr;

/// At most `limit` characters of a text, the last an ellipsis if it has more.
pub fn cut(text: &str, limit: usize) -> String {
    match text.chars().nth(limit) {
        Some(_) => text.chars().take(limit - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}

/// A text with spaces after it, to fill this many columns of a terminal.
pub fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// The cells of a row as one line.
pub fn aligned(cells: &[String], widths: &[usize]) -> String {
    let cells: Vec<_> = cells.iter().zip(widths).map(|(cell, &width)| padded(cell, width)).collect();
    cells.join("  ").trim_end().to_owned()
}

/// The pixels that a text takes in a monospace font of 14.
pub fn pixels(text: &str) -> usize {
    (text.width() * 17).div_ceil(2)
}

/// A text as the content of an element or attribute of HTML or SVG.
pub struct Markup<'a>(pub &'a str);

impl Display for Markup<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\n' => f.write_char('\n'),
            // XML has no way to write most of these.
            _ if letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}') => letter.escape_default().fmt(f),
            _ => f.write_char(letter),
        })
    }
}
