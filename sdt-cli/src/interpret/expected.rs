//! Keeps track of what could have come, so that an error is the one that the compiled translator gives.

use std::collections::BTreeSet;

use sdt_core::scheme::{RuleId, Scheme, TokenId, TokenSet};

use super::Rejection;

#[derive(Default)]
pub struct Expected {
    /// The furthest place where a match or a decision has failed, and what was tried there.
    furthest: (usize, TokenSet),
    /// Where the notes were made.
    noted_at: usize,
    notes: Notes,
}

/// What the decisions since the last token say about the coming one.
#[derive(Default)]
pub struct Notes {
    /// The tokens that empty arms have passed over.
    pub passed: TokenSet,
    /// The calls that have ended, each with the loosest level that it could have taken.
    pub floors: BTreeSet<(RuleId, usize)>,
    /// The levels whose operators cannot come, since they do not chain.
    pub bars: BTreeSet<(RuleId, usize)>,
}

impl Expected {
    pub fn tried(&mut self, at: usize, tokens: &TokenSet) {
        if at > self.furthest.0 {
            self.furthest = (at, TokenSet::default());
        }
        if at == self.furthest.0 {
            self.furthest.1.absorb(tokens);
        }
    }

    /// The notes at a place. Outside trials, where they are made, the parser never goes back.
    pub fn notes(&mut self, at: usize) -> &mut Notes {
        if std::mem::replace(&mut self.noted_at, at) != at {
            self.notes = Notes::default();
        }
        &mut self.notes
    }

    pub fn rejection(&mut self, scheme: &Scheme, tokens: &[TokenId]) -> Rejection {
        let (at, tried) = std::mem::take(&mut self.furthest);
        let notes = self.notes(at);
        // The token that was found may have been tried too.
        let mut impossible: TokenSet = tokens.get(at).copied().into_iter().collect();
        for &(rule, level) in &notes.bars {
            scheme.rules[rule].precedence.iter().for_each(|table| impossible.absorb(&table.levels[level].1));
        }
        Rejection::Unexpected(at, &(&tried | &notes.passed) - &impossible)
    }
}
