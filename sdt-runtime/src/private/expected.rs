//! Keeps track of what could have come, so that an error can tell exactly that without a second run.
//!
//! A decision that takes an empty arm passes over the tokens of its other arms. It only stores its position, and an
//! error looks for the sets that were passed over at its own.

use core::ops::Range;

use super::outcome::Stop;
use super::parser::{Parser, union};
use super::source::{Cursor, Kind, Tokens};

pub struct Expected<const N: usize, const W: usize> {
    /// Where each set was last passed over.
    passed_at: [usize; N],
    /// The furthest place where a match or a decision has failed, and what was tried there.
    furthest: (Cursor, [u64; W]),
    pub hush: Hush,
}

/// Where a rule with `#[expected]` has said all that can come, so that the choices inside it add nothing.
#[derive(Clone, Copy)]
pub struct Hush {
    pub position: usize,
    /// How many such rules have started there, and not ended.
    rules: usize,
}

impl Hush {
    const NOWHERE: Self = Self { position: usize::MAX, rules: 0 };
}

impl<const N: usize, const W: usize> Expected<N, W> {
    #[inline]
    pub fn new() -> Self {
        Self { passed_at: [usize::MAX; N], furthest: (Cursor::default(), [0; W]), hush: Hush::NOWHERE }
    }
}

impl<'input, S: Tokens<'input>, E, const N: usize, const W: usize> Parser<S, E, N, W> {
    /// Records that one of the sets that can be passed over could have come here.
    #[inline(always)]
    pub fn pass_over(&mut self, passed: usize) {
        self.expected.passed_at[passed] = self.tokens.position();
    }

    /// The same in a grammar with `#[expected]` on a rule.
    #[inline(always)]
    pub fn pass_over_unless_hushed(&mut self, passed: usize) {
        if self.expected.hush.position != self.tokens.position() {
            self.pass_over(passed);
        }
    }

    /// Starts a rule with `#[expected]`.
    #[inline(always)]
    pub fn hush(&mut self) {
        let (position, hush) = (self.tokens.position(), &mut self.expected.hush);
        *hush = Hush { position, rules: if hush.position == position { hush.rules + 1 } else { 1 } };
    }

    /// Ends one that may have matched no token.
    #[inline]
    pub fn unhush(&mut self) {
        let hush = &mut self.expected.hush;
        if hush.position == self.tokens.position() {
            *hush = if hush.rules > 1 { Hush { rules: hush.rules - 1, ..*hush } } else { Hush::NOWHERE };
        }
    }

    /// Like [`Self::pass_over`], for a set with the operators of some `none` levels.
    #[inline(always)]
    pub fn pass_over_operators(&mut self, passed: usize, levels: Range<usize>) {
        if self.forbids_any() {
            self.tried_operators(passed, levels);
        } else {
            self.pass_over_unless_hushed(passed);
        }
    }

    /// Records that such a set was tried here, but for the operators of those of its levels that are forbidden.
    pub fn tried_operators(&mut self, passed: usize, levels: Range<usize>) -> Stop {
        let mut tokens = self.tables.sets[self.tables.passed[passed]];
        for level in levels.filter(|&level| self.is_forbidden(level)) {
            let operators = self.tables.sets[self.tables.unchained[level]];
            tokens = core::array::from_fn(|word| tokens[word] & !operators[word]);
        }
        self.try_at(self.tokens.cursor(), tokens);
        Stop
    }

    pub(super) fn try_at(&mut self, place: Cursor, tokens: [u64; W]) {
        let tokens = if place.position == self.expected.hush.position { [0; W] } else { tokens };
        let furthest = &mut self.expected.furthest;
        match place.position.cmp(&furthest.0.position) {
            core::cmp::Ordering::Less => {}
            core::cmp::Ordering::Equal => *furthest = (place, union(furthest.1, tokens)),
            core::cmp::Ordering::Greater => *furthest = (place, tokens),
        }
    }

    /// Records that a set was tried after `depth` more tokens.
    pub fn tried(&mut self, depth: usize, set: usize) {
        let place = if depth == 0 { self.tokens.cursor() } else { self.peek_at(depth, |ahead| ahead.tokens.cursor()) };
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

    /// Goes to the offending token, gives what could have come there, and starts afresh.
    pub(super) fn take_expected(&mut self) -> [u64; W] {
        self.try_at(self.tokens.cursor(), [0; W]);
        let Expected { passed_at, furthest: (place, mut tokens), .. } =
            core::mem::replace(&mut self.expected, Expected::new());
        self.tokens.seek(place);
        for (&set, position) in self.tables.passed.iter().zip(passed_at) {
            if position == place.position {
                tokens = union(tokens, self.tables.sets[set]);
            }
        }
        if let Some(lookahead) = &mut self.rare().lookahead
            && let Some((_, searched)) = lookahead.failure.take_if(|(position, _)| *position == place.position)
        {
            for (word, more) in tokens.iter_mut().zip(searched.words()) {
                *word |= more;
            }
        }
        tokens
    }
}
