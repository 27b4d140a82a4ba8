//! Lets a translator search: it supplies the tokens ahead, the calls that it is in, and its guards.

use alloc::vec::Vec;

use super::conditions::KindReader;
use super::machine::{Address, Choice, Fork, Program, Reader, Search, TokenBits};
use super::parser::Parser;
use super::source::{Cursor, END, INVALID, Kind, TOO_DEEP, Tokens};
use crate::Span;

/// Where a call goes on, and the calls around that. The list lies in the frames of the translator's own functions.
pub struct Caller<'a> {
    address: Address,
    floor: u32,
    outer: Option<&'a Self>,
}

impl Caller<'_> {
    /// The caller of an entry point, which wants the end of input.
    pub const OUTSIDE: Caller<'static> = Caller { address: 0, floor: 0, outer: None };

    /// The callers of a call, after which a function with this floor goes on at an address.
    #[inline(always)]
    #[must_use]
    pub fn then(&self, address: Address, floor: usize) -> Caller<'_> {
        Caller { address, floor: floor as u32, outer: Some(self) }
    }
}

/// What a translator keeps from one search to the next.
#[derive(Default)]
pub struct Lookahead {
    search: Search,
    window: Window,
    /// The position where no way has got through, and what could have come there.
    pub failure: Option<(usize, TokenBits)>,
    /// The token at which a search has last stopped at its limit.
    pub gave_up_at: Option<Span>,
}

/// The tokens that searches have read, and not let go of.
#[derive(Default)]
struct Window {
    tokens: Vec<(Cursor, Kind)>,
    /// The number of the first.
    base: usize,
    /// The index of the one where the last search started.
    start: usize,
    /// No action has run since the kinds before this index were found.
    checked: usize,
}

impl Window {
    /// Moves the start to the parser's position, and gives the number of that token.
    #[inline]
    fn start_at(&mut self, position: usize) -> usize {
        while self.tokens.get(self.start).is_some_and(|(cursor, _)| cursor.position < position) {
            self.start += 1;
        }
        self.checked = self.checked.max(self.start);
        self.base + self.start
    }
}

/// Tells whether the guard with a number holds at a parser's coming token, if it can run ahead.
type GuardAsker<'a, P> = &'a mut dyn FnMut(&mut P, usize) -> Option<bool>;

/// The input of one search.
struct Ahead<'a, P> {
    parser: &'a mut P,
    window: &'a mut Window,
    /// Where the parser is.
    here: Cursor,
    kind: KindReader<'a, P>,
    guard: GuardAsker<'a, P>,
    /// How many tokens have been looked at again, unless one of them has changed its kind.
    rechecked: Option<usize>,
}

impl<'input, S: Tokens<'input>, E, const N: usize, const W: usize> Ahead<'_, Parser<S, E, N, W>> {
    #[inline]
    fn go_to(&mut self, cursor: Cursor) {
        if self.parser.tokens.position() != cursor.position {
            self.parser.tokens.seek(cursor);
        }
    }

    /// Finds the kinds up to an index again, where an action may have changed them. All after a change is dropped.
    #[inline]
    fn check_through(&mut self, last: usize) {
        while self.window.checked <= last
            && let Some(&(cursor, kind)) = self.window.tokens.get(self.window.checked)
        {
            self.go_to(cursor);
            if (self.kind)(self.parser) == kind {
                self.window.checked += 1;
                self.rechecked = self.rechecked.map(|count| count + 1);
            } else {
                self.window.tokens.truncate(self.window.checked);
                self.rechecked = None;
            }
        }
    }

    /// Reads one more token, unless the last is one that nothing can follow.
    #[inline]
    fn read(&mut self) -> bool {
        match self.window.tokens[self.window.start..].last() {
            Some((_, END | INVALID | TOO_DEEP)) => return false,
            Some(&(cursor, _)) => {
                self.go_to(cursor);
                self.parser.tokens.peek();
                self.parser.tokens.advance();
            }
            None => self.go_to(self.here),
        }
        let cursor = self.parser.tokens.cursor();
        self.window.tokens.push((cursor, (self.kind)(self.parser)));
        self.window.checked = self.window.tokens.len();
        true
    }

    /// The kind of the token after those that have been read.
    #[inline]
    fn read_kind(&mut self) -> Kind {
        self.read();
        self.window.tokens.last().map_or(END, |&(_, kind)| kind)
    }

    #[inline]
    fn token(&mut self, number: usize) -> (Cursor, Kind) {
        let index = number - self.window.base;
        self.check_through(index);
        while self.window.tokens.len() <= index && self.read() {}
        self.window.tokens[index.min(self.window.tokens.len() - 1)]
    }
}

impl<'input, S: Tokens<'input>, E, const N: usize, const W: usize> Reader for Ahead<'_, Parser<S, E, N, W>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn kind(&mut self, token: usize) -> Kind {
        let index = token - self.window.base;
        match self.window.tokens.get(index) {
            Some(&(_, kind)) if index < self.window.checked => kind,
            None if index == self.window.tokens.len() && index == self.window.checked => self.read_kind(),
            _ => self.token(token).1,
        }
    }

    fn guard(&mut self, guard: usize, token: usize) -> Option<bool> {
        let (cursor, _) = self.token(token);
        self.go_to(cursor);
        (self.guard)(self.parser, guard)
    }

    #[inline]
    fn confirm(&mut self, last: usize) -> Option<usize> {
        self.check_through(last - self.window.base);
        self.rechecked.replace(0)
    }

    #[inline]
    fn release(&mut self, first: usize) {
        /// The room for tokens that is kept in any case.
        const KEPT: usize = 1 << 10;
        let Window { tokens, base, start, checked } = self.window;
        let passed = first - *base;
        // Moving those that stay must not cost more than has been passed.
        if 2 * passed < tokens.len() {
            return;
        }
        tokens.drain(..passed);
        if tokens.capacity() > KEPT.max(4 * tokens.len()) {
            tokens.shrink_to(KEPT);
        }
        (*base, *start, *checked) = (first, *start - passed, *checked - passed);
    }
}

impl<'input, S: Tokens<'input>, E, const N: usize, const W: usize> Parser<S, E, N, W> {
    /// The arm to take at a fork of the program, in a call with this floor and these callers.
    pub fn search<'a>(
        &mut self,
        program: &Program<'_>,
        fork: Address,
        floor: usize,
        callers: &Caller<'_>,
        kind: KindReader<'a, Self>,
        guard: GuardAsker<'a, Self>,
    ) -> usize {
        let (here, rare) = (self.tokens.cursor(), self.rare());
        let mut lookahead = rare.lookahead.take().unwrap_or_default();
        let Lookahead { search, window, .. } = &mut *lookahead;
        if rare.kinds.take_doubt() {
            window.checked = 0;
        }
        let mut forbidden = Vec::new();
        if self.forbids_any() {
            forbidden.extend((0..self.tables.unchained.len()).filter(|&it| self.is_forbidden(it)).map(|it| it as u32));
        }
        let callers = &mut core::iter::successors(Some(callers), |it| it.outer).map(|it| (it.address, it.floor));
        let token = window.start_at(here.position);
        let choice = Choice { fork: Fork(fork), token, floor: floor as u32, forbidden: &forbidden, callers };
        let mut ahead = Ahead { parser: self, window, here, kind, guard, rechecked: Some(0) };
        let verdict = search.choose(program, choice, &mut ahead);
        if let Some((token, expected)) = verdict.failure {
            let position = ahead.token(token).0.position;
            if position != self.expected.hush.position {
                lookahead.failure = Some((position, expected));
            }
        }
        self.tokens.seek(here);
        if verdict.gave_up {
            lookahead.gave_up_at = Some(self.tokens.next_span());
        }
        self.rare().lookahead = Some(lookahead);
        verdict.arm
    }
}
