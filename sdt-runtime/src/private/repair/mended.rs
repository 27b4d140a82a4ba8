//! What the actions see of an input that may have been repaired.
//!
//! An offset cannot tell an inserted token from nothing. So the log of mended tokens counts pieces where another counts
//! bytes, and so does the start of each occurrence.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

use super::super::foreign::Supply;
use super::super::log::Replay;
use super::super::source::{Source, Tokens};
use super::super::unclosed::Cut;
use super::Piece;
use super::lexemes::Lexemes;
use crate::Span;

/// The mended tokens. The last is the end of input.
pub struct Layout<'input> {
    pub(super) lexemes: Lexemes<'input>,
    pub(super) pieces: Vec<Piece>,
}

impl<'input> Layout<'input> {
    /// Where some first pieces end.
    fn end(&self, count: usize) -> usize {
        count.checked_sub(1).map_or(0, |last| self.lexemes.span(self.pieces[last]).end)
    }

    #[cold]
    fn span(&self, first: usize, count: usize) -> Span {
        let end = self.end(count);
        Span { start: if first < count { self.lexemes.span(self.pieces[first]).start.min(end) } else { end }, end }
    }

    #[cold]
    fn text(&self, first: usize, count: usize) -> &'input str {
        let literal = if first + 1 == count { self.lexemes.literal(self.pieces[first]) } else { None };
        literal.or(self.lexemes.input.get(self.span(first, count).range())).unwrap_or_default()
    }
}

/// A logged tree that is being walked, in a grammar with `#![repair]`.
pub struct Mended<'input, S> {
    pub(super) replay: Replay<S>,
    /// None if the input is valid.
    pub(super) layout: Option<Box<Layout<'input>>>,
}

impl<S> Deref for Mended<'_, S> {
    type Target = Replay<S>;

    #[inline(always)]
    fn deref(&self) -> &Replay<S> {
        &self.replay
    }
}

impl<S> DerefMut for Mended<'_, S> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Replay<S> {
        &mut self.replay
    }
}

impl<'input, S: Supply<'input>> Mended<'input, S> {
    /// Hands over the token that has just been consumed, which is no inserted one.
    pub fn take_last(&mut self) -> Option<S::Token> {
        let Some(layout) = &self.layout else { return self.replay.take_last() };
        self.replay.source.take_at(layout.pieces[self.replay.last_end().checked_sub(1)?].token)
    }
}

impl<'input, S: Tokens<'input>> Source<'input> for Mended<'input, S> {
    #[inline]
    fn input(&self) -> &'input str {
        self.replay.input()
    }

    #[inline]
    fn start(&mut self) -> usize {
        if self.layout.is_some() { self.replay.place.coming.0 } else { self.replay.start() }
    }

    fn offset(&mut self) -> usize {
        let start = self.start();
        self.layout.as_ref().map_or(start, |layout| layout.lexemes.span(layout.pieces[start]).start)
    }

    #[inline]
    fn last_end(&self) -> usize {
        self.layout.as_ref().map_or(self.replay.last_end(), |layout| layout.end(self.replay.last_end()))
    }

    fn cut(&self) -> Option<Cut> {
        self.replay.cut()
    }

    #[inline]
    fn span_from(&self, start: usize) -> Span {
        match &self.layout {
            Some(layout) => layout.span(start, self.replay.last_end()),
            None => self.replay.span_from(start),
        }
    }

    #[inline]
    fn text_from(&self, start: usize) -> &'input str {
        match &self.layout {
            Some(layout) => layout.text(start, self.replay.last_end()),
            None => self.replay.text_from(start),
        }
    }

    #[inline]
    fn next_gap(&mut self) -> &'input str {
        match &self.layout {
            Some(layout) => layout.lexemes.gap(layout.pieces[self.replay.place.coming.0]),
            None => self.replay.next_gap(),
        }
    }

    #[inline]
    fn gap_from(&self, start: usize, skipped: &'input str) -> &'input str {
        match self.layout {
            Some(_) if self.replay.last_end() <= start => "",
            Some(_) => skipped,
            None => self.replay.gap_from(start, skipped),
        }
    }
}
