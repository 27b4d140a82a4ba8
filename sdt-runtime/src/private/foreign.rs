//! Tokens from another lexer.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;
use core::iter::Fuse;
use core::ops::Range;

use super::contest::Contest;
use super::source::{Cursor, END, INVALID, Kind, Source, Tokens};
use super::unclosed::Cut;
use crate::Span;
use crate::error::MESSAGE_LIMIT;
use crate::error::printable::cut;

/// Tokens that carry values.
pub trait Supply<'input>: Tokens<'input> {
    /// The other lexer's token.
    type Token;

    /// Hands over the token at a position. All places stay known, since a walk may come back to them.
    fn take_at(&mut self, position: usize) -> Option<Self::Token>;

    /// Hands over the token that has just been consumed, and forgets all before it.
    fn take_last(&mut self) -> Option<Self::Token>;
}

/// The message for an error of a lexer whose type of errors the grammar names.
pub fn describe<X: Display>(error: X) -> Option<String> {
    Some(cut(error, MESSAGE_LIMIT))
}

struct Lexeme<T> {
    kind: Kind,
    span: Span,
    token: Option<T>,
}

/// A place in another lexer's tokens. A position counts tokens, since they may be empty.
pub struct Extern<'input, T, X, I, C> {
    input: &'input str,
    rest: Fuse<I>,
    classify: C,
    describe: fn(X) -> Option<String>,
    /// What it has said of the lexer's errors, by their positions.
    complaints: Vec<(usize, String)>,
    /// The first token that has been read but not taken. Most parses need no other, and so no heap.
    first: Option<Lexeme<T>>,
    later: VecDeque<Lexeme<T>>,
    /// The position of `first`.
    base: usize,
    position: usize,
    last_end: usize,
}

impl<'input, T, X, I, C> Extern<'input, T, X, I, C>
where
    I: Iterator<Item = (Result<T, X>, Range<usize>)>,
    C: Fn(&T) -> Kind,
{
    /// Starts before the first token.
    pub fn new(
        input: &'input str,
        tokens: impl IntoIterator<IntoIter = I>,
        describe: fn(X) -> Option<String>,
        classify: C,
    ) -> Self {
        let rest = tokens.into_iter().fuse();
        Self {
            input,
            rest,
            classify,
            describe,
            complaints: Vec::new(),
            first: None,
            later: VecDeque::new(),
            base: 0,
            position: 0,
            last_end: 0,
        }
    }

    #[cold]
    fn complain(&mut self, error: X) {
        if let Some(message) = (self.describe)(error) {
            self.complaints.push((self.position, message));
        }
    }

    fn at(&self, position: usize) -> Option<&Lexeme<T>> {
        match position.checked_sub(self.base)? {
            0 => self.first.as_ref(),
            index => self.later.get(index - 1),
        }
    }

    fn coming(&mut self) -> Option<&Lexeme<T>> {
        if self.at(self.position).is_none() {
            let (token, range) = self.rest.next()?;
            let token = token.map_err(|error| self.complain(error)).ok();
            let (kind, span) = (token.as_ref().map_or(INVALID, &self.classify), Span::from(range).clamped(self.input));
            match self.first {
                None => self.first = Some(Lexeme { kind, span, token }),
                Some(_) => self.later.push_back(Lexeme { kind, span, token }),
            }
        }
        self.at(self.position)
    }
}

impl<'input, T, X, I, C> Source<'input> for Extern<'input, T, X, I, C>
where
    I: Iterator<Item = (Result<T, X>, Range<usize>)>,
    C: Fn(&T) -> Kind,
{
    fn input(&self) -> &'input str {
        self.input
    }

    fn start(&mut self) -> usize {
        self.next_span().start
    }

    fn last_end(&self) -> usize {
        self.last_end
    }

    fn cut(&self) -> Option<Cut> {
        None
    }
}

impl<'input, T, X, I, C> Tokens<'input> for Extern<'input, T, X, I, C>
where
    I: Iterator<Item = (Result<T, X>, Range<usize>)>,
    C: Fn(&T) -> Kind,
{
    fn position(&self) -> usize {
        self.position
    }

    fn start_at(&self, position: usize) -> usize {
        self.at(position).map_or(self.input.len(), |lexeme| lexeme.span.start)
    }

    fn peek(&mut self) -> Kind {
        self.coming().map_or(END, |lexeme| lexeme.kind)
    }

    fn next_span(&mut self) -> Span {
        let end = self.input.len();
        self.coming().map_or(Span { start: end, end }, |lexeme| lexeme.span)
    }

    fn advance(&mut self) {
        if let Some(lexeme) = self.at(self.position) {
            (self.last_end, self.position) = (lexeme.span.end, self.position + 1);
        }
    }

    fn cursor(&self) -> Cursor {
        Cursor { position: self.position, last_end: self.last_end, ..Cursor::default() }
    }

    fn seek(&mut self, cursor: Cursor) {
        (self.position, self.last_end) = (cursor.position, cursor.last_end);
    }

    fn complaint(&self) -> Option<String> {
        let index = self.complaints.binary_search_by_key(&self.position, |(position, _)| *position).ok()?;
        Some(self.complaints[index].1.clone())
    }

    fn contest(&self) -> Option<&'static Contest> {
        None
    }
}

impl<'input, T, X, I, C> Supply<'input> for Extern<'input, T, X, I, C>
where
    I: Iterator<Item = (Result<T, X>, Range<usize>)>,
    C: Fn(&T) -> Kind,
{
    type Token = T;

    fn take_at(&mut self, position: usize) -> Option<T> {
        match position.checked_sub(self.base)? {
            0 => self.first.as_mut()?.token.take(),
            index => self.later.get_mut(index - 1)?.token.take(),
        }
    }

    #[inline]
    fn take_last(&mut self) -> Option<T> {
        let mut taken = None;
        while self.base < self.position {
            taken = core::mem::replace(&mut self.first, self.later.pop_front());
            self.base += 1;
        }
        taken?.token
    }
}
