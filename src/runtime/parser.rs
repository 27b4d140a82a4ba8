//! The state of one call of a translator, and what it does while all goes well.
//!
//! Functions fail with the zero-sized [`Stop`]; what went wrong stays here. To tell exactly which tokens were expected,
//! each decision that takes an empty arm notes its position, which costs one store.

use alloc::boxed::Box;
use core::ops::Range;

use super::failure::Failures;
use super::log::{Log, Replay};
use super::outcome::Stop;
use super::source::{Cursor, Kind, Source, Tokens};
use super::stack::Stack;
use super::trials::Memo;

/// The static data of a grammar whose sets of tokens are `W` words long.
pub struct Tables<const W: usize> {
    /// The spelling of each token.
    pub names: &'static [&'static str],
    /// Sets of tokens.
    pub sets: &'static [[u64; W]],
    /// What each note means.
    pub notes: &'static [Note],
    /// How many nesting calls may be in progress.
    pub nesting: usize,
    /// The most steps between two checks of the stack.
    pub steps: usize,
}

/// What a decision says about the tokens of a set, at the position where it was made.
#[derive(Clone, Copy)]
pub enum Note {
    /// They could have come.
    Passed(usize),
    /// They are operators that cannot chain, whatever other notes say.
    Barred(usize),
}

/// What a translator does about an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnError {
    /// It stops.
    Stop,
    /// It goes on where the grammar says how.
    Recover,
    /// It is recovering, and about to enter a rule on a token that fits nowhere.
    Astray {
        /// Whether that token must be dropped.
        drops: bool,
    },
}

/// The union of two sets of tokens.
#[inline]
#[must_use]
pub fn union<const W: usize>(a: [u64; W], b: [u64; W]) -> [u64; W] {
    core::array::from_fn(|word| a[word] | b[word])
}

pub(super) fn contains(set: &[u64], kind: Kind) -> bool {
    set.get(kind / 64).is_some_and(|word| word >> (kind % 64) & 1 == 1)
}

/// One call of a translator with `N` notes, reading from `S`, whose actions fail with `E`.
pub struct Parser<S, E, const N: usize, const W: usize> {
    /// The input.
    pub tokens: S,
    /// The call stack.
    pub stack: Stack,
    pub(super) tables: &'static Tables<W>,
    pub(super) on_error: OnError,
    /// How many more calls may nest.
    room: usize,
    /// Where each note was last made.
    pub(super) noted: [usize; N],
    /// The furthest place where a match or a decision has failed, and what was tried there.
    pub(super) furthest: (Cursor, [u64; W]),
    pub(super) rare: Option<Box<Rare<E>>>,
}

/// What most calls never need.
pub(super) struct Rare<E> {
    pub failures: Failures<E>,
    pub memo: Memo,
}

impl<'input, S: Source<'input>, E, const N: usize, const W: usize> Parser<S, E, N, W> {
    /// A parser before its first token, for attributes of about this many bytes.
    #[inline]
    pub fn new(tokens: S, tables: &'static Tables<W>, on_error: OnError, attribute_bytes: usize) -> Self {
        let stack = Stack::new(tables.nesting, tables.steps, attribute_bytes);
        let (noted, furthest) = ([usize::MAX; N], (Cursor::default(), [0; W]));
        Self { tokens, stack, tables, on_error, room: tables.nesting, noted, furthest, rare: None }
    }

    pub(super) fn rare(&mut self) -> &mut Rare<E> {
        self.rare.get_or_insert_with(|| Box::new(Rare { failures: Failures::default(), memo: Memo::default() }))
    }

    /// Starts a nesting call, if another is allowed.
    #[inline(always)]
    pub fn enter(&mut self) -> bool {
        let has_room = self.room > 0;
        if has_room {
            self.room -= 1;
        }
        has_room
    }

    /// Ends a nesting call.
    #[inline(always)]
    pub fn leave(&mut self) {
        self.room += 1;
    }

    /// Runs `work` on a new segment of stack, or fails if there can be none.
    pub fn grow(&mut self, work: &mut dyn FnMut(&mut Self)) {
        let after = self.stack.grow(&mut |stack| {
            self.stack = stack;
            work(self);
            self.stack
        });
        match after {
            Some(stack) => self.stack = stack,
            None => self.too_deep_at_start(),
        }
    }
}

impl<'input, S: Tokens<'input>, E, const N: usize, const W: usize> Parser<S, E, N, W> {
    /// Makes a note at the coming token.
    #[inline(always)]
    pub fn note(&mut self, note: usize) {
        self.noted[note] = self.tokens.position();
    }

    /// Whether a note was made at the coming token.
    #[inline]
    pub fn is_noted(&self, note: usize) -> bool {
        self.noted[note] == self.tokens.position()
    }

    /// Bars the operators of a level, unless the last operand has itself passed them over by one of `passing`.
    #[inline]
    pub fn bar(&mut self, note: usize, passing: Range<usize>) {
        if !self.noted[passing].contains(&self.tokens.position()) {
            self.note(note);
        }
    }

    /// The place after `depth` more tokens, and the kind that comes there.
    #[inline]
    fn ahead(&mut self, depth: usize) -> (Cursor, Kind) {
        let here = self.tokens.cursor();
        for _ in 0..depth {
            if self.tokens.peek() != super::END {
                self.tokens.advance();
            }
        }
        let ahead = (self.tokens.cursor(), self.tokens.peek());
        self.tokens.seek(here);
        ahead
    }

    /// The kind that comes after `depth` more tokens.
    #[inline]
    pub fn peek_at(&mut self, depth: usize) -> Kind {
        self.ahead(depth).1
    }

    pub(super) fn try_at(&mut self, place: Cursor, tokens: [u64; W]) {
        match place.position.cmp(&self.furthest.0.position) {
            core::cmp::Ordering::Less => {}
            core::cmp::Ordering::Equal => self.furthest = (place, union(self.furthest.1, tokens)),
            core::cmp::Ordering::Greater => self.furthest = (place, tokens),
        }
    }

    /// Records that a set was tried after `depth` more tokens.
    pub fn tried(&mut self, depth: usize, set: usize) {
        let place = if depth == 0 { self.tokens.cursor() } else { self.ahead(depth).0 };
        self.try_at(place, self.tables.sets[set]);
    }

    /// Fails for lack of a token of a set, after `depth` more tokens.
    #[cold]
    pub fn expected(&mut self, depth: usize, set: usize) -> Stop {
        self.tried(depth, set);
        Stop
    }

    /// Fails for lack of one token.
    #[cold]
    pub fn expected_token(&mut self, kind: Kind) -> Stop {
        let mut only = [0; W];
        only[kind / 64] = 1 << (kind % 64);
        self.try_at(self.tokens.cursor(), only);
        Stop
    }

    /// The parser for the second pass.
    pub fn replaying(self, log: Log) -> Parser<Replay<S>, E, N, W> {
        let Self { tokens, stack, tables, on_error, room, noted, furthest, rare } = self;
        Parser { tokens: Replay::new(tokens, log), stack, tables, on_error, room, noted, furthest, rare }
    }
}
