//! What messages call the tokens that could have come.
//!
//! A set of those has the bit of each token that could have come under no `#[expected]` of a rule or table, and the bit
//! of a group for the others. `plan/naming` of `sdt-plan` makes them.

use alloc::vec::Vec;

use super::parser::contains;
use super::source::Kind;

/// Tokens that could only have come under some texts.
pub struct Group<'a> {
    /// Those texts, outermost first.
    pub texts: &'a [&'a str],
    /// A bit for each token.
    pub tokens: &'a [u64],
}

/// What the bits of a set stand for.
pub struct Names<'a> {
    /// For each token, its own text or else its spelling.
    pub tokens: &'a [&'a str],
    /// The bit of the first group.
    pub first_group: usize,
    /// The groups.
    pub groups: &'a [Group<'a>],
}

impl<'a> Names<'a> {
    fn groups_with(&self, kind: Kind, set: &[u64]) -> impl Iterator<Item = &'a Group<'a>> {
        let all = (self.first_group..).zip(self.groups);
        all.filter(move |&(bit, group)| contains(set, bit) && contains(group.tokens, kind)).map(|(_, group)| group)
    }

    /// Whether a set has a token, on its own or in a group.
    #[inline]
    #[must_use]
    pub fn has(&self, set: &[u64], kind: Kind) -> bool {
        contains(set, kind) || self.groups_with(kind, set).next().is_some()
    }

    /// What a message calls a token of a set: the outermost text that all its ways lie under, or else its own.
    #[must_use]
    pub fn of(&self, set: &[u64], kind: Kind) -> &'a str {
        let ways: Vec<_> = self.groups_with(kind, set).collect();
        let is_common = |text: &&&str| ways.iter().all(|group| group.texts.contains(text));
        match ways.first().and_then(|group| group.texts.iter().find(is_common)) {
            Some(text) if !contains(set, kind) => text,
            _ => self.tokens[kind],
        }
    }

    /// What it calls all tokens of a set but the one that was found, sorted and each text once.
    #[must_use]
    pub fn of_others(&self, set: &[u64], found: Kind) -> Vec<&'a str> {
        let others = (0..self.tokens.len()).filter(|&kind| kind != found && self.has(set, kind));
        let mut texts: Vec<_> = others.map(|kind| self.of(set, kind)).collect();
        texts.sort_unstable();
        texts.dedup();
        texts
    }
}
