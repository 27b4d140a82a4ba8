//! Turns ways into sets, with a bit for each group.

use super::Naming;
use super::ways::{Chain, Ways};
use crate::limits;
use crate::plan::Passed;
use crate::scheme::{TokenId, TokenSet};
use crate::support::Id;

/// Tokens that can only come under some texts.
pub struct Group<'a> {
    /// Those texts, outermost first.
    pub texts: Vec<&'a str>,
    /// The tokens.
    pub tokens: &'a TokenSet,
}

impl Naming {
    /// The groups so far, in the order of their bits.
    pub fn groups(&self) -> impl Iterator<Item = Group<'_>> {
        let texts = |chain: &Chain| chain.iter().map(|&text| self.texts[text].as_str()).collect();
        self.groups.iter().map(move |(chain, tokens)| Group { texts: texts(chain), tokens })
    }

    /// How many bits a set may have so far.
    pub fn width(&self) -> usize {
        self.first_group + self.groups.len()
    }

    /// The set that an error should get for some tokens, which come in these ways.
    pub(crate) fn spell(&mut self, tokens: &TokenSet, ways: &Ways) -> TokenSet {
        let mut spelt = tokens.clone();
        for (chain, named) in ways.iter().filter(|(chain, _)| !chain.is_empty()) {
            for part in self.parts(named & tokens) {
                if let Some(bit) = self.bit(chain, &part) {
                    spelt = &spelt - &part;
                    spelt.insert(bit);
                }
            }
        }
        spelt
    }

    /// The same for each set of what a choice passes over.
    pub(in crate::plan) fn spell_passed(&mut self, passed: &Passed, ways: &Ways) -> Passed {
        let by_floor = passed.by_floor.iter().map(|tokens| self.spell(tokens, ways)).collect();
        let unchained = passed.unchained.iter().map(|(level, tokens)| (*level, self.with_groups(tokens))).collect();
        Passed { by_floor, unchained }
    }

    /// The operators of a `none` level, and the groups of those.
    pub(crate) fn with_groups(&self, operators: &TokenSet) -> TokenSet {
        let mut all = operators.clone();
        for (index, (_, tokens)) in self.groups.iter().enumerate() {
            if tokens.intersects(operators) {
                all.insert(TokenId::new(self.first_group + index));
            }
        }
        all
    }

    /// Cuts a set along the `none` levels.
    fn parts(&self, tokens: TokenSet) -> Vec<TokenSet> {
        let mut parts = vec![tokens];
        for level in &self.unchained {
            parts = parts.iter().flat_map(|part| [part & level, part - level]).collect();
            parts.retain(|part| !part.is_empty());
        }
        parts.retain(|part| !part.is_empty());
        parts
    }

    /// The bit of a group, unless a limit has been reached.
    fn bit(&mut self, chain: &Chain, tokens: &TokenSet) -> Option<TokenId> {
        let group = (chain.clone(), tokens.clone());
        if self.work > 0 && self.groups.len() < limits::NAMED_SETS && !self.bits.contains_key(&group) {
            self.bits.insert(group.clone(), TokenId::new(self.width()));
            self.groups.push(group.clone());
        }
        if self.work > 0 { self.bits.get(&group).copied() } else { None }
    }
}
