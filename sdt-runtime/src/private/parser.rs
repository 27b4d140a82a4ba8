//! The state of one call of a translator, and what it does while all goes well.
//!
//! Functions fail with the zero-sized [`Stop`](super::Stop); what went wrong stays here.

use alloc::boxed::Box;

use super::conditions::Kinds;
use super::expected::Expected;
use super::failure::Failures;
use super::log::{Log, Replay};
use super::lookahead::Lookahead;
use super::names::Names;
use super::source::{Kind, Source, Tokens};
use super::stack::Stack;
use super::trials::Memo;

/// The static data of a grammar whose sets of tokens are `W` words long.
pub struct Tables<const W: usize> {
    /// What messages call the tokens.
    pub names: Names<'static>,
    /// Sets of tokens.
    pub sets: &'static [[u64; W]],
    /// The sets that decisions pass over, as indices.
    pub passed: &'static [usize],
    /// The operators of each `none` level, as indices.
    pub unchained: &'static [usize],
    /// How many nesting calls may be in progress.
    pub nesting: usize,
    /// The most steps between two checks of the stack.
    pub steps: usize,
    /// The most frames between them.
    pub frames: usize,
}

/// What a translator does about an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnError {
    /// It stops.
    Stop,
    /// It goes on where the grammar says how.
    Recover,
    /// It is about to enter a rule with an `error` alternative, on a token that fits nowhere.
    Recovering {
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

/// The `none` levels whose operators cannot come at one token.
#[derive(Clone, Copy)]
pub(super) struct Forbidden<const W: usize> {
    pub position: usize,
    pub levels: [u64; W],
}

impl<const W: usize> Forbidden<W> {
    pub const NOWHERE: Self = Self { position: usize::MAX, levels: [0; W] };
}

/// One call of a translator, reading from `S`, whose actions fail with `E` and whose decisions pass over `N` sets.
pub struct Parser<S, E, const N: usize, const W: usize> {
    /// The input.
    pub tokens: S,
    /// The call stack.
    pub stack: Stack,
    pub(super) tables: &'static Tables<W>,
    pub(super) on_error: OnError,
    /// How many more calls may nest.
    room: usize,
    /// Where the innermost call that [counts once](Self::enter_once) started.
    counted_at: usize,
    pub(super) forbidden: Forbidden<W>,
    pub(super) expected: Expected<N, W>,
    /// The position of the last token at which a guard did not hold.
    pub(super) refused_at: usize,
    pub(super) rare: Option<Box<Rare<E, W>>>,
}

/// What most calls never need.
pub(super) struct Rare<E, const W: usize> {
    pub failures: Failures<E>,
    pub memo: Memo<W>,
    pub kinds: Kinds,
    pub lookahead: Option<Box<Lookahead>>,
}

impl<'input, S: Source<'input>, E, const N: usize, const W: usize> Parser<S, E, N, W> {
    /// A parser before its first token, for attributes of about this many bytes.
    #[inline]
    pub fn new(tokens: S, tables: &'static Tables<W>, on_error: OnError, attribute_bytes: usize) -> Self {
        Self {
            tokens,
            stack: Stack::new(tables, attribute_bytes),
            tables,
            on_error,
            room: tables.nesting,
            counted_at: usize::MAX,
            forbidden: Forbidden::NOWHERE,
            expected: Expected::new(),
            refused_at: usize::MAX,
            rare: None,
        }
    }

    pub(super) fn rare(&mut self) -> &mut Rare<E, W> {
        self.rare.get_or_insert_with(|| {
            Box::new(Rare {
                failures: Failures::default(),
                memo: Memo::default(),
                kinds: Kinds::default(),
                lookahead: None,
            })
        })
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
    /// Like [`Self::enter`], but of the calls that start at one token only the outermost counts. Gives what
    /// [`Self::leave_once`] needs.
    #[inline(always)]
    pub fn enter_once(&mut self) -> Option<usize> {
        let outer = self.counted_at;
        if outer != self.tokens.position() && !self.enter() {
            return None;
        }
        self.counted_at = self.tokens.position();
        Some(outer)
    }

    /// Ends such a call.
    #[inline(always)]
    pub fn leave_once(&mut self, outer: usize) {
        if core::mem::replace(&mut self.counted_at, outer) != outer {
            self.leave();
        }
    }

    /// Keeps the operators of a `none` level from being taken at the coming token.
    #[inline]
    pub fn forbid(&mut self, level: usize) {
        if !self.forbids_any() {
            self.forbidden = Forbidden { position: self.tokens.position(), levels: [0; W] };
        }
        self.forbidden.levels[level / 64] |= 1 << (level % 64);
    }

    #[inline]
    pub(super) fn forbids_any(&self) -> bool {
        self.forbidden.position == self.tokens.position()
    }

    /// Whether the operators of a `none` level cannot be taken at the coming token.
    #[inline]
    pub fn is_forbidden(&self, level: usize) -> bool {
        self.forbids_any() && contains(&self.forbidden.levels, level)
    }

    /// What `look` finds after `depth` more tokens.
    #[inline]
    pub fn peek_at<T>(&mut self, depth: usize, mut look: impl FnMut(&mut Self) -> T) -> T {
        let here = self.tokens.cursor();
        for _ in 0..depth {
            if self.tokens.peek() != super::END {
                self.tokens.advance();
            }
        }
        let found = look(self);
        self.tokens.seek(here);
        found
    }

    /// The parser for the second pass.
    pub fn replaying(self, log: Log) -> Parser<Replay<S>, E, N, W> {
        self.reading(|tokens| Replay::new(tokens, log))
    }
}

impl<S, E, const N: usize, const W: usize> Parser<S, E, N, W> {
    /// The same parser on what `wrap` makes of its input.
    pub(super) fn reading<T>(self, wrap: impl FnOnce(S) -> T) -> Parser<T, E, N, W> {
        let Self { tokens, stack, tables, on_error, room, counted_at, forbidden, expected, refused_at, rare } = self;
        Parser {
            tokens: wrap(tokens),
            stack,
            tables,
            on_error,
            room,
            counted_at,
            forbidden,
            expected,
            refused_at,
            rare,
        }
    }
}
