//! An error as a compiler would show it.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::error::printable::{ELLIPSIS, Escaped, is_unprintable};
use crate::lines::BYTE_ORDER_MARK;
use crate::{Error, Span};

/// The most characters shown before the span, of it, and after it.
const WINDOW: usize = 60;

impl<E: Display> Error<E> {
    /// Shows the error with its line of `input`, which is called `name`. The text has no colours and no final newline.
    ///
    /// ```text
    /// error: expected "(" or num, found "*"
    ///  --> sum.txt:1:5
    ///   |
    /// 1 | 5 + * 3
    ///   |     ^
    /// ```
    ///
    /// A long line is cut to a window around the error, and a span of several lines is shown by its first.
    /// Control characters are replaced by visible ones.
    ///
    /// A note follows if the text fits an expected token but another won, if a guard has refused the token, or if a
    /// string or comment is never closed. The [edits](Self::edits) of a repair follow as a help.
    #[must_use]
    pub fn render(&self, name: &str, input: &str) -> String {
        let (line, marked) = excerpt(input, self.span().clamped(input));
        let snippet = Snippet::source(line).line_start(self.line()).annotation(AnnotationKind::Primary.span(marked));
        let note = self.note().map(|note| Level::NOTE.message(note.to_string()));
        let help = self.help().map(|help| Level::HELP.message(help));
        let report =
            Level::ERROR.primary_title(self.message().to_string()).element(snippet).elements(note).elements(help);
        // The excerpt is short already, and must not be cut again.
        let text = Renderer::plain().term_width(usize::from(u16::MAX)).render(&[report]);

        // The renderer would count the column from the excerpt's edge, so the position is added here.
        let (title, snippet) = text.split_once('\n').unwrap_or((&text, ""));
        let gutter = " ".repeat(self.line().to_string().len());
        format!("{title}\n{gutter}--> {}:{}:{}\n{snippet}", Escaped(name), self.line(), self.column())
    }
}

/// The visible part of the line where `span` starts, and the span's range in it.
fn excerpt(input: &str, span: Span) -> (String, Range<usize>) {
    let in_line = |c: &char| !matches!(c, '\n' | '\r');
    let first = if input.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len_utf8() } else { 0 };
    let (start, end) = (span.start.max(first), span.end.max(first));

    let mut before = input[first..start].chars().rev().take_while(in_line).fuse();
    let mut reversed: String = before.by_ref().take(WINDOW).map(visible).collect();
    reversed.extend(before.next().map(|_| ELLIPSIS));
    let mut line: String = reversed.chars().rev().collect();

    let mut rest = input[start..].chars().take_while(in_line).fuse();
    let mark = line.len();
    line.extend(rest.by_ref().take(input[start..end].chars().take(WINDOW).count()).map(visible));
    let marked = mark..line.len();
    line.extend(rest.by_ref().take(WINDOW).map(visible));
    line.extend(rest.next().map(|_| ELLIPSIS));
    (line, marked)
}

/// The renderer itself expands tabs and draws ASCII controls as pictures, but it lets the others through.
fn visible(c: char) -> char {
    if is_unprintable(c) && !c.is_ascii() { char::REPLACEMENT_CHARACTER } else { c }
}
