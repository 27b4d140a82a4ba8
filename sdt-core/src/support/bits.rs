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
        self.0.iter_mut().zip(&other.0).for_each(|(word, more)| *word |= more);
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
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| I::new(index * 64 + rest.trailing_zeros() as usize))
        })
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
        while words.last() == Some(&0) {
            words.pop();
        }
        Self(words, PhantomData)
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
        ids.into_iter().for_each(|id| set.insert(id));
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
