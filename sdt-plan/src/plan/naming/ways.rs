//! The tokens that can come at a point, each with the texts of `#[expected]` that all its ways there lie under.

use crate::scheme::TokenSet;
use crate::support::{Map, id};

id! {
    /// The text of an `#[expected]` on rules or tables.
    TextId
}

/// Texts, outermost first.
pub type Chain = Vec<TextId>;

/// Each token is in one set. Those that can come under no text have the empty chain.
#[derive(Clone, Default)]
pub struct Ways(Map<Chain, TokenSet>);

impl Ways {
    pub(super) fn plain(tokens: TokenSet) -> Self {
        let mut ways = Self::default();
        ways.add(Chain::new(), tokens);
        ways
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&Chain, &TokenSet)> {
        self.0.iter()
    }

    fn add(&mut self, chain: Chain, tokens: TokenSet) {
        if !tokens.is_empty() {
            self.0.get_or_default(chain).absorb(&tokens);
        }
    }

    /// The same ways under one more text, for some of their tokens or else for all.
    pub(super) fn under(&self, text: TextId, only: Option<&TokenSet>) -> Self {
        let mut ways = Self::default();
        for (chain, tokens) in self.iter() {
            let named = only.map_or_else(|| tokens.clone(), |only| tokens & only);
            let mut longer = vec![text];
            longer.extend(chain.iter().filter(|&&inner| inner != text));
            ways.add(chain.clone(), tokens - &named);
            ways.add(longer, named);
        }
        ways
    }

    /// Adds further ways. A token that both have keeps the texts that they have in common.
    pub(super) fn absorb(&mut self, other: &Self) {
        for (chain, tokens) in other.iter() {
            let mut fresh = tokens.clone();
            let mut shortened = Vec::new();
            for (own_chain, own) in self.iter().filter(|(_, own)| own.intersects(tokens)) {
                fresh = &fresh - own;
                if own_chain.iter().any(|text| !chain.contains(text)) {
                    shortened.push(own_chain.clone());
                }
            }
            for mut own_chain in shortened {
                let own = self.0.remove(&own_chain).unwrap_or_default();
                self.add(own_chain.clone(), &own - tokens);
                own_chain.retain(|text| chain.contains(text));
                self.add(own_chain, &own & tokens);
            }
            self.add(chain.clone(), fresh);
        }
    }
}
