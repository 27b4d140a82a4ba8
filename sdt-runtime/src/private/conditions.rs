//! Keeps what the conditions of tokens have said, for as long as that holds.

use super::parser::{Parser, contains};
use super::source::{Kind, Tokens};

/// Gives the kind of a parser's coming token, once the conditions have been asked.
pub type KindReader<'a, P> = &'a mut dyn FnMut(&mut P) -> Kind;

/// Kinds that conditions have given, each with the position of its token.
#[derive(Default)]
pub struct Kinds {
    /// The last, unless an action has run since.
    known: Option<(usize, Kind)>,
    /// The last by which an alternative was chosen. No action changes that.
    kept: Option<(usize, Kind)>,
    /// Whether an action has run since the last search or trial.
    is_in_doubt: bool,
}

impl Kinds {
    /// Whether what searches or trials have learnt may no longer hold. They must then check it.
    #[inline]
    pub fn take_doubt(&mut self) -> bool {
        core::mem::take(&mut self.is_in_doubt)
    }
}

impl<'input, S: Tokens<'input>, E, const N: usize, const W: usize> Parser<S, E, N, W> {
    /// The kind of the coming token, in a grammar without conditions.
    #[inline(always)]
    pub fn scanned_kind(&mut self) -> Kind {
        self.tokens.peek()
    }

    /// The kind of the coming token, if its conditions need not be asked.
    #[inline]
    pub fn known_kind(&self) -> Option<Kind> {
        let Kinds { known, kept, .. } = self.rare.as_ref()?.kinds;
        match (kept, known) {
            (Some((position, kind)), _) | (_, Some((position, kind))) if position == self.tokens.position() => {
                Some(kind)
            }
            _ => None,
        }
    }

    /// Notes what they have said, and gives that.
    #[inline]
    pub fn learn_kind(&mut self, kind: Kind) -> Kind {
        self.rare().kinds.known = Some((self.tokens.position(), kind));
        kind
    }

    /// Lets the coming token keep its kind, if that is in the set that the arm just taken starts with.
    #[inline]
    pub fn keep_kind(&mut self, set: usize, mut kind: impl FnMut(&mut Self) -> Kind) {
        let kind = kind(self);
        if contains(&self.tables.sets[set], kind) {
            self.rare().kinds.kept = Some((self.tokens.position(), kind));
        }
    }

    /// Notes that an action is about to run.
    #[inline]
    pub fn acts(&mut self) {
        if let Some(rare) = &mut self.rare {
            (rare.kinds.known, rare.kinds.is_in_doubt) = (None, true);
        }
    }
}
