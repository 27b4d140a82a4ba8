//! A hash table from a few numbers to one. `alloc` has none.

use alloc::vec::Vec;

/// Keys that differ only a little in their last number lie close together. So a table whose keys end in a token's
/// number is read from front to back, and stays fast when it outgrows the processor's cache.
pub type Key = [u32; 4];

/// Ends a chain.
const NIL: u32 = u32::MAX;

struct Entry {
    key: Key,
    value: u32,
    /// The next entry of its bucket.
    next: u32,
}

#[derive(Default)]
pub struct Index {
    entries: Vec<Entry>,
    /// The first entry of each. They are a power of two, and at least twice as many as the entries.
    buckets: Vec<u32>,
}

impl Index {
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn clear(&mut self) {
        if 16 * self.len() >= self.buckets.len() {
            self.entries.clear();
            self.buckets.fill(NIL);
        }
        while let Some(entry) = self.entries.pop() {
            let bucket = self.bucket(entry.key);
            self.buckets[bucket] = NIL;
        }
    }

    #[inline]
    pub fn get(&self, key: Key) -> Option<u32> {
        Some(self.entries[self.find(key)?].value)
    }

    /// The value of a key. A new key gets `fresh`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn entry(&mut self, key: Key, fresh: u32) -> &mut u32 {
        let at = if let Some(at) = self.find(key) { at } else { self.add(key, fresh) };
        &mut self.entries[at].value
    }

    /// How many keys were added before this one. A new key gets `fresh`.
    #[inline]
    pub fn number(&mut self, key: Key, fresh: u32) -> u32 {
        self.find(key).unwrap_or_else(|| self.add(key, fresh)) as u32
    }

    /// The key with a number, and its value.
    #[inline]
    pub fn numbered(&self, number: u32) -> Option<(Key, u32)> {
        let entry = self.entries.get(number as usize)?;
        Some((entry.key, entry.value))
    }

    /// Adds a key, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, key: Key) -> bool {
        let before = self.len();
        self.entry(key, 0);
        self.len() > before
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bucket(&self, [first, second, third, last]: Key) -> usize {
        const MIXERS: [u64; 2] = [0x9E37_79B9_7F4A_7C15, 0xD6E8_FEB8_6659_FD93];
        let pair = u64::from(first) << 32 | u64::from(second);
        let hash = (pair.wrapping_mul(MIXERS[0]).rotate_left(32) ^ u64::from(third)).wrapping_mul(MIXERS[1]);
        // The high bits are the best mixed.
        ((hash >> 32) as u32).wrapping_add(last) as usize & self.buckets.len().wrapping_sub(1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, key: Key) -> Option<usize> {
        let mut at = *self.buckets.get(self.bucket(key))? as usize;
        // The compiler would compare the arrays in memory, just after it has written one there word by word.
        while self.entries.get(at)?.key.iter().zip(key).any(|(&known, word)| known != word) {
            at = self.entries[at].next as usize;
        }
        Some(at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(&mut self, key: Key, value: u32) -> usize {
        if 2 * self.len() >= self.buckets.len() {
            self.grow();
        }
        self.entries.push(Entry { key, value, next: NIL });
        self.link(self.len() - 1);
        self.len() - 1
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn link(&mut self, at: usize) {
        let bucket = self.bucket(self.entries[at].key);
        self.entries[at].next = core::mem::replace(&mut self.buckets[bucket], at as u32);
    }

    #[cold]
    #[inline]
    fn grow(&mut self) {
        self.buckets = alloc::vec![NIL; (2 * self.buckets.len()).max(64)];
        for at in 0..self.len() {
            self.link(at);
        }
    }
}
