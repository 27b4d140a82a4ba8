//! Fills lines with words, and puts the remarks of the original between them.

use unicode_width::UnicodeWidthStr;

use super::comments::Comment;
use crate::import::g4::{Item, Remark};

/// The columns of a line.
pub const WIDTH: usize = 120;

#[derive(Default)]
pub struct Page<'a> {
    text: String,
    column: usize,
    /// Whether the line ends in a comment, so that nothing can follow.
    is_sealed: bool,
    /// The remarks of the current item that are still to come, and the text that they stand in.
    remarks: &'a [Remark],
    source: &'a str,
}

impl<'a> Page<'a> {
    pub fn start(&mut self, item: &'a Item) {
        (self.remarks, self.source) = (&item.remarks, &item.source.text);
    }

    pub fn finish(mut self) -> String {
        self.end_line();
        self.text
    }

    /// The offset at which the next text will stand.
    pub fn offset(&self) -> usize {
        self.text.len()
    }

    pub fn end_line(&mut self) {
        if self.column > 0 {
            self.text.push('\n');
        }
        (self.column, self.is_sealed) = (0, false);
    }

    /// Leaves one line empty.
    pub fn blank_line(&mut self) {
        self.end_line();
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// Starts a line with some text.
    pub fn line(&mut self, indent: usize, text: &str) {
        self.end_line();
        if text.is_empty() {
            self.text.push('\n');
        } else {
            self.append(&format!("{:indent$}{text}", ""));
        }
    }

    /// Adds text after a space, or on the next line if it does not fit.
    pub fn word(&mut self, indent: usize, text: &str) {
        let has_room = self.fits(text) || self.column < indent;
        if self.column == 0 || self.is_sealed || !has_room {
            self.line(indent, text);
        } else {
            self.append(&format!(" {text}"));
        }
    }

    /// Whether a word fits on the line, with room for the brackets and the `;` that may be added to it.
    pub fn fits(&self, text: &str) -> bool {
        self.column + text.width() + 3 <= WIDTH
    }

    /// Adds text to the last word.
    pub fn append(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.width();
    }

    /// The remarks that are still to come before an offset of the original.
    pub fn remarks_before(&self, offset: usize) -> &'a [Remark] {
        &self.remarks[..self.remarks.partition_point(|remark| remark.span.start < offset)]
    }

    /// Writes those. Each stays on a line of its own if it had one.
    pub fn flush(&mut self, offset: usize, indent: usize) {
        for remark in self.take(offset) {
            let comment = Comment::of_remark(remark, self.source);
            match &comment.lines[..] {
                [_] if !remark.starts_line && self.column > 0 && !self.is_sealed => self.trail(&comment),
                _ => self.comment(indent, &comment),
            }
        }
    }

    /// Writes those on lines of their own, with the empty lines that stood before them.
    pub fn flush_above(&mut self, offset: usize, indent: usize) {
        for remark in self.take(offset) {
            if self.follows_blank_line(remark.span.start) {
                self.blank_line();
            }
            self.comment(indent, &Comment::of_remark(remark, self.source));
        }
    }

    /// Takes those without writing them.
    pub fn take(&mut self, offset: usize) -> &'a [Remark] {
        let taken = self.remarks_before(offset);
        self.remarks = &self.remarks[taken.len()..];
        taken
    }

    /// Whether the original has an empty line before an offset.
    pub fn follows_blank_line(&self, offset: usize) -> bool {
        let before = &self.source[..offset];
        before[before.trim_end().len()..].matches('\n').count() > 1
    }

    /// Adds a comment of one line to the current one.
    pub fn trail(&mut self, comment: &Comment) {
        self.append(&format!(" {}", comment.lines.join(" ")));
        self.is_sealed = !comment.is_closed;
    }

    /// Writes a comment on lines of its own.
    pub fn comment(&mut self, indent: usize, comment: &Comment) {
        for line in &comment.lines {
            self.line(indent, line);
        }
        self.is_sealed = true;
    }
}
