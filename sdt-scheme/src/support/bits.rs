//! Sets of ids.

use std::marker::PhantomData;
use std::ops::{BitAnd, BitOr, Sub};

use super::Id;

/// A set of ids. Its last word is never zero, so equal sets compare equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitSet<I>(Vec<u64>, PhantomData<I>);

impl<I: Id> BitSet<I> {
    /// The set of one id.
    pub fn of(id: I) -> Self {
        let mut set = Self::default();
        set.insert(id);
        set
    }

    /// The set with these bits, lowest ids first.
    pub fn from_words(words: &[u64]) -> Self {
        Self::trimmed(words.to_vec())
    }

    /// Adds an id.
    pub fn insert(&mut self, id: I) {
        let word = id.index() / 64;
        if self.0.len() <= word {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (id.index() % 64);
    }

    /// Adds all ids of `other`.
    pub fn absorb(&mut self, other: &Self) {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        for (word, more) in self.0.iter_mut().zip(&other.0) {
            *word |= more;
        }
    }

    /// Whether the id is in the set.
    pub fn contains(&self, id: I) -> bool {
        self.0.get(id.index() / 64).is_some_and(|word| word >> (id.index() % 64) & 1 == 1)
    }

    /// Whether the sets have an id in common.
    pub fn intersects(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    /// Whether there is no id in the set.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of ids.
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The ids, in order.
    pub fn iter(&self) -> impl Iterator<Item = I> {
        Members { set: self, next: 0 }
    }

    /// The bits, lowest ids first.
    pub fn words(&self) -> &[u64] {
        &self.0
    }

    fn filtered(&self, other: &Self, keep: fn(u64, u64) -> u64) -> Self {
        let mut words = self.0.clone();
        for (index, word) in words.iter_mut().enumerate() {
            *word = keep(*word, other.0.get(index).copied().unwrap_or(0));
        }
        Self::trimmed(words)
    }

    fn trimmed(mut words: Vec<u64>) -> Self {
        while words.last() == Some(&0) {
            words.pop();
        }
        Self(words, PhantomData)
    }
}

/// The ids of a set. A chain of iterator adapters would be compiled again for each use, by every user of the macro.
struct Members<'a, I> {
    set: &'a BitSet<I>,
    /// The lowest index that is still to look at.
    next: usize,
}

impl<I: Id> Iterator for Members<'_, I> {
    type Item = I;

    fn next(&mut self) -> Option<I> {
        loop {
            let rest = self.set.0.get(self.next / 64)? >> (self.next % 64);
            if rest != 0 {
                let index = self.next + rest.trailing_zeros() as usize;
                self.next = index + 1;
                return Some(I::new(index));
            }
            self.next = (self.next / 64 + 1) * 64;
        }
    }
}

impl<I> Default for BitSet<I> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I: Id> FromIterator<I> for BitSet<I> {
    fn from_iter<Ids: IntoIterator<Item = I>>(ids: Ids) -> Self {
        let mut set = Self::default();
        for id in ids {
            set.insert(id);
        }
        set
    }
}

impl<I: Id> BitOr for &BitSet<I> {
    type Output = BitSet<I>;

    fn bitor(self, other: Self) -> BitSet<I> {
        let mut union = self.clone();
        union.absorb(other);
        union
    }
}

impl<I: Id> BitAnd for &BitSet<I> {
    type Output = BitSet<I>;

    fn bitand(self, other: Self) -> BitSet<I> {
        self.filtered(other, |a, b| a & b)
    }
}

impl<I: Id> Sub for &BitSet<I> {
    type Output = BitSet<I>;

    fn sub(self, other: Self) -> BitSet<I> {
        self.filtered(other, |a, b| a & !b)
    }
}
