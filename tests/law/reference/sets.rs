//! The textbook's FIRST and FOLLOW, which say whether a guarded alternative fits the coming token.

use std::collections::HashMap;

use crate::grammars::{Grammar, Item, Sequence, Suffix, Symbol};

/// A set of tokens, which are ASCII. `None` is the end of input.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Tokens(u128);

impl Tokens {
    fn of(token: Option<char>) -> Self {
        Self(1 << token.map_or(0, u32::from))
    }

    fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn contains(self, token: Option<char>) -> bool {
        self.union(Self::of(token)) == self
    }
}

#[derive(Clone, PartialEq)]
pub struct Sets {
    can_be_empty: Vec<bool>,
    first: Vec<Tokens>,
    follow: Vec<Tokens>,
    /// By address, since equal sequences in different places have different tokens after them.
    after: HashMap<*const Sequence, Tokens>,
}

impl Sets {
    pub fn new(grammar: &Grammar) -> Self {
        let empty = vec![Tokens::default(); grammar.rules.len()];
        let mut sets =
            Self { can_be_empty: vec![false; empty.len()], first: empty.clone(), follow: empty, after: HashMap::new() };
        sets.follow[0] = Tokens::of(None);
        loop {
            let before = sets.clone();
            for (index, rule) in grammar.rules.iter().enumerate() {
                for alternative in &rule.alternatives {
                    sets.can_be_empty[index] |= sets.can_be_empty(&alternative.items);
                    sets.first[index] = sets.first[index].union(sets.first(&alternative.items, Tokens::default()));
                    // Nothing follows a rule that is never called, so it adds to no other.
                    if sets.follow[index] != Tokens::default() {
                        sets.spread(alternative, sets.follow[index]);
                    }
                }
            }
            if sets == before {
                return sets;
            }
        }
    }

    /// The tokens that can come once the first `matched` items of a sequence have been matched.
    pub fn fitting(&self, sequence: &Sequence, matched: usize) -> Tokens {
        self.first(&sequence.items[matched..], self.after[&std::ptr::from_ref(sequence)])
    }

    pub fn can_be_empty(&self, items: &[Item]) -> bool {
        items.iter().all(|item| {
            matches!(item.suffix, Suffix::Optional | Suffix::Repeat { may_be_empty: true, .. })
                || self.symbol_can_be_empty(&item.symbol)
        })
    }

    fn symbol_can_be_empty(&self, symbol: &Symbol) -> bool {
        match symbol {
            Symbol::Token(_) => false,
            Symbol::Rule(rule) => self.can_be_empty[*rule],
            Symbol::Group(alternatives) => alternatives.iter().any(|it| self.can_be_empty(&it.items)),
        }
    }

    /// The tokens that can start these items, if `after` comes after them.
    fn first(&self, items: &[Item], after: Tokens) -> Tokens {
        let Some((item, rest)) = items.split_first() else { return after };
        let mut first = self.symbol_first(&item.symbol);
        if let Suffix::Repeat { separator: Some(separator), .. } = item.suffix
            && self.symbol_can_be_empty(&item.symbol)
        {
            first = first.union(Tokens::of(Some(separator)));
        }
        if self.can_be_empty(&items[..1]) { first.union(self.first(rest, after)) } else { first }
    }

    fn symbol_first(&self, symbol: &Symbol) -> Tokens {
        match symbol {
            Symbol::Token(token) => Tokens::of(Some(*token)),
            Symbol::Rule(rule) => self.first[*rule],
            Symbol::Group(alternatives) => {
                let firsts = alternatives.iter().map(|it| self.first(&it.items, Tokens::default()));
                firsts.fold(Tokens::default(), Tokens::union)
            }
        }
    }

    /// Tells the rules and groups of a sequence what can follow them.
    fn spread(&mut self, sequence: &Sequence, after: Tokens) {
        self.after.insert(sequence, after);
        for (at, item) in sequence.items.iter().enumerate() {
            let again = match item.suffix {
                Suffix::Once | Suffix::Optional => Tokens::default(),
                Suffix::Repeat { separator: None, .. } => self.symbol_first(&item.symbol),
                Suffix::Repeat { separator, .. } => Tokens::of(separator),
            };
            let follow = self.first(&sequence.items[at + 1..], after).union(again);
            match &item.symbol {
                Symbol::Token(_) => {}
                Symbol::Rule(rule) => self.follow[*rule] = self.follow[*rule].union(follow),
                Symbol::Group(alternatives) => alternatives.iter().for_each(|it| self.spread(it, follow)),
            }
        }
    }
}
