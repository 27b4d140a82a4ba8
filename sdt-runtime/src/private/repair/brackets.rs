//! Pairs the `()`, `[]` and `{}` of an input, whether it parses or not.

use alloc::vec;
use alloc::vec::Vec;

use super::super::source::Kind;
use super::Symbol;

/// How many shapes of brackets there are.
pub const SHAPES: usize = 3;

/// What a literal is that has just one bracket among its characters, as `(` and `${` have. The number is its shape.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    Opening(usize),
    Closing(usize),
}

impl Bracket {
    #[inline]
    fn of(symbol: &Symbol<'_>) -> Option<Self> {
        let Symbol::Literal(text) = symbol else { return None };
        let mut brackets = text.chars().filter_map(|letter| "([{)]}".find(letter));
        match (brackets.next(), brackets.next()) {
            (Some(shape), None) if shape < SHAPES => Some(Self::Opening(shape)),
            (Some(index), None) => Some(Self::Closing(index - SHAPES)),
            _ => None,
        }
    }
}

pub struct Brackets {
    by_kind: Vec<Option<Bracket>>,
    /// For each token, the first closing bracket from there on whose partner does not come from there on. Without one,
    /// that is the last token.
    closers: Vec<usize>,
}

impl Brackets {
    #[inline]
    pub fn new(symbols: &[Symbol<'_>], kinds: &[Kind]) -> Self {
        let last = kinds.len() - 1;
        let mut brackets =
            Self { by_kind: symbols.iter().map(Bracket::of).collect(), closers: vec![last; kinds.len()] };
        for token in (0..last).rev() {
            brackets.closers[token] = match brackets.of(kinds[token]) {
                Some(Bracket::Closing(_)) => token,
                _ => brackets.closers[brackets.end_of_item(token, kinds)],
            };
        }
        brackets
    }

    #[inline]
    pub fn of(&self, kind: Kind) -> Option<Bracket> {
        *self.by_kind.get(kind)?
    }

    /// The first closing bracket from a token on that was opened before it, if at all; or else the last token.
    #[inline]
    pub fn next_closer(&self, token: usize) -> usize {
        self.closers[token]
    }

    /// The token after this one, or after its partner if it opens a pair. It must not be the last.
    #[inline]
    pub fn end_of_item(&self, token: usize, kinds: &[Kind]) -> usize {
        let closer = self.closers[token + 1];
        match (self.of(kinds[token]), self.of(kinds[closer])) {
            (Some(Bracket::Opening(own)), Some(Bracket::Closing(other))) if own == other => closer + 1,
            _ => token + 1,
        }
    }
}
