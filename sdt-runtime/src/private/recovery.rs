//! Goes on after an error, in a rule with an `error` alternative.

use super::conditions::KindReader;
use super::parser::{OnError, Parser, contains};
use super::source::{END, Kind, TOO_DEEP, Tokens};

/// More recoveries than this at one token can only be a loop.
const MOST_STALLS: usize = 1_000;

/// Up to where an `error` alternative drops tokens.
#[derive(Clone, Copy)]
pub enum Resume {
    /// Through a token of this set.
    Through(usize),
    /// Up to a token of this set.
    Before(usize),
}

impl<'input, S: Tokens<'input>, E, const N: usize, const W: usize> Parser<S, E, N, W> {
    /// Whether a repetition should enter its rule because the coming token is none of those `fitting` here.
    #[inline]
    pub fn fits_nowhere(&mut self, fitting: [u64; W], drops: bool, mut kind: impl FnMut(&mut Self) -> Kind) -> bool {
        if self.on_error == OnError::Stop || self.tokens.peek() == END || self.tables.names.has(&fitting, kind(self)) {
            return false;
        }
        self.try_at(self.tokens.cursor(), fitting);
        self.on_error = OnError::Recovering { drops };
        true
    }

    /// Whether the current rule was entered on a token that fits nowhere.
    #[inline]
    pub fn is_recovering(&self) -> bool {
        matches!(self.on_error, OnError::Recovering { .. })
    }

    /// Records the error and drops tokens, for a rule that was `entered` at a position and starts with the set `first`.
    /// Tells whether to go on.
    #[cold]
    pub fn recover(&mut self, entered: usize, first: usize, resume: Resume, kind: KindReader<'_, Self>) -> bool {
        if self.on_error == OnError::Stop || self.is_final() {
            return false;
        }
        let is_unfit = core::mem::replace(&mut self.on_error, OnError::Recover) == OnError::Recovering { drops: true };
        self.record_syntax_error(kind);
        // A rule that refuses its own first token, as by a guard, would be entered on it again and again.
        let is_refused = self.tokens.position() == entered && contains(&self.tables.sets[first], kind(self));
        let must_advance = is_unfit || is_refused || self.rare().failures.stalls >= MOST_STALLS;
        let is_closed = self.drop_tokens(resume, must_advance.then(|| self.tokens.position()), kind);
        let quiet_at = (!is_closed).then(|| self.tokens.position());
        let failures = &mut self.rare().failures;
        failures.stalls = if quiet_at.is_some() && quiet_at == failures.quiet_at { failures.stalls + 1 } else { 0 };
        failures.quiet_at = quiet_at;
        !failures.is_final
    }

    /// Drops tokens, in any case the one at `doomed`, and tells whether a closing token ended that.
    fn drop_tokens(&mut self, resume: Resume, doomed: Option<usize>, kind: KindReader<'_, Self>) -> bool {
        while !self.is_final() {
            match (kind(self), resume) {
                (END, _) => break,
                (TOO_DEEP, _) => {
                    self.too_deep();
                }
                (kind, Resume::Before(set))
                    if contains(&self.tables.sets[set], kind) && doomed != Some(self.tokens.position()) =>
                {
                    break;
                }
                (kind, Resume::Through(set)) if contains(&self.tables.sets[set], kind) => {
                    self.tokens.advance();
                    return true;
                }
                _ => self.tokens.advance(),
            }
        }
        false
    }
}
