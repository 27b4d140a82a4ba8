//! Keeps track of what could have come, so that an error is the one that the compiled translator gives.

use sdt_core::scheme::{TokenId, TokenSet};

use super::Rejection;

/// The furthest place where a match or a decision has failed or passed over tokens, and those tokens.
#[derive(Default)]
pub struct Expected {
    at: usize,
    tokens: TokenSet,
}

impl Expected {
    pub fn tried(&mut self, at: usize, tokens: &TokenSet) {
        if at > self.at {
            *self = Self { at, tokens: TokenSet::default() };
        }
        if at == self.at {
            self.tokens.absorb(tokens);
        }
    }

    pub fn rejection(&self, input: &[TokenId]) -> Rejection {
        // The token that was found may have been tried too.
        Rejection::Unexpected(self.at, &self.tokens - &input.get(self.at).copied().into_iter().collect())
    }
}
