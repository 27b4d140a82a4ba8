//! Mends a sequence of tokens that is no sentence. Translators and the `sdt` command share it.
//!
//! A [`Mender`] goes through the tokens with all ways open, and repairs each error: by a few edits if it can, and
//! else by dropping and closing. Then [`derive()`] follows the one way through the result, for its tree.

mod brackets;
mod closing;
mod derivation;
mod few_edits;
mod lexemes;
mod mended;
mod mender;
mod recognizer;
mod states;
mod transition;
mod translator;

pub use derivation::{Builder, Setback, derive};
use mended::Layout;
pub use mended::Mended;
pub use mender::{Halt, Mender};
pub use translator::Asking;

use super::machine::Program;
use super::names::Names;
use super::outcome::Stop;
use super::source::Kind;

/// What repair knows of a grammar. `mending` of `sdt-plan` makes it.
pub struct Mending<'a> {
    /// Its parser, in which each `error` alternative matches a token of its own. No decision looks past the coming
    /// token.
    pub program: Program<'a>,
    /// What the sets mean that this parser expects.
    pub names: Names<'a>,
    /// What each kind is, if it is inserted.
    pub symbols: &'a [Symbol<'a>],
    /// In order, for each address at which a way can rest and needs more text to end its function: that address, the
    /// cost of the cheapest such text, and its first kind. Each is four bytes, little-endian.
    pub completions: &'a [u8],
    /// How many nesting calls may be in progress.
    pub nesting: usize,
}

/// Something that a repair can insert.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol<'a> {
    /// A token that has just this text.
    Literal(&'a str),
    /// A token whose text nobody can know.
    Pattern,
    /// The `error` alternative of a rule.
    StandIn,
}

/// A token of the input, or one that is inserted before it.
#[derive(Clone, Copy)]
pub struct Piece {
    /// The number of that token.
    pub token: usize,
    /// What the repair has done.
    pub fate: Fate,
}

/// What a repair has done with a [`Piece`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// Nothing.
    Kept,
    /// It has dropped the token.
    Dropped,
    /// It has inserted this kind. That never comes right after a drop.
    Inserted(u32),
}

impl Piece {
    #[inline]
    fn kept(token: usize) -> Self {
        Self { token, fate: Fate::Kept }
    }

    #[inline]
    fn dropped(token: usize) -> Self {
        Self { token, fate: Fate::Dropped }
    }

    #[inline]
    fn inserted(kind: Kind, before: usize) -> Self {
        Self { token: before, fate: Fate::Inserted(kind as u32) }
    }

    /// Its kind, given those of the input.
    #[inline]
    #[must_use]
    pub fn kind(self, kinds: &[Kind]) -> Kind {
        if let Fate::Inserted(kind) = self.fate { kind as Kind } else { kinds[self.token] }
    }

    /// What it is, if it is inserted.
    #[inline]
    fn symbol<'a>(self, symbols: &[Symbol<'a>]) -> Option<Symbol<'a>> {
        if let Fate::Inserted(kind) = self.fate { Some(symbols[kind as usize]) } else { None }
    }
}

/// The guards of a grammar, by their numbers. One whose answer cannot be known counts as both true and false.
pub trait Guards {
    /// Whether a guard would hold before a piece. Nothing else comes of asking.
    fn guess(&mut self, guard: usize, next: Piece) -> Option<bool>;

    /// Whether it holds on the way that the parser takes, in a rule that has started with the piece `first`.
    ///
    /// # Errors
    ///
    /// If the guard ends the translation.
    fn ask(&mut self, guard: usize, first: Piece, next: Piece) -> Result<Option<bool>, Stop>;
}
