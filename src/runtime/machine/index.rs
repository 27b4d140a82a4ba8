//! A hash table from a few numbers to one, which is emptied in one step. `alloc` has none.

use alloc::vec::Vec;

pub type Key = [u32; 4];

#[derive(Clone, Copy, Default)]
struct Slot {
    key: Key,
    value: u32,
    /// It is in use if this is the table's own.
    generation: u32,
}

#[derive(Default)]
pub struct Index {
    /// A power of two of them, of which at most half are in use.
    slots: Vec<Slot>,
    used: usize,
    generation: u32,
}

impl Index {
    #[inline]
    pub fn clear(&mut self) {
        if self.generation == u32::MAX {
            *self = Self::default();
        } else if self.used > 0 {
            (self.used, self.generation) = (0, self.generation + 1);
        }
    }

    /// The value of a key. A new key gets `fresh`.
    #[inline]
    pub fn entry(&mut self, key: Key, fresh: u32) -> &mut u32 {
        if 2 * self.used >= self.slots.len() {
            self.grow();
        }
        let at = self.place(key);
        let slot = &mut self.slots[at];
        if slot.generation != self.generation {
            *slot = Slot { key, value: fresh, generation: self.generation };
            self.used += 1;
        }
        &mut slot.value
    }

    /// Adds a key, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, key: Key) -> bool {
        let before = self.used;
        self.entry(key, 0);
        self.used > before
    }

    /// The slot that has a key, or else the free one where it belongs.
    #[inline]
    fn place(&self, key: Key) -> usize {
        const MIXERS: [u64; 2] = [0x9E37_79B9_7F4A_7C15, 0xD6E8_FEB8_6659_FD93];
        let (low, high) = (u64::from(key[0]) << 32 | u64::from(key[1]), u64::from(key[2]) << 32 | u64::from(key[3]));
        let hash = (low.wrapping_mul(MIXERS[0]) ^ high).wrapping_mul(MIXERS[1]);
        // The high bits are the best mixed.
        let mut at = (hash >> (u64::BITS - self.slots.len().trailing_zeros())) as usize;
        while self.slots[at].generation == self.generation && self.slots[at].key != key {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }

    #[cold]
    #[inline]
    fn grow(&mut self) {
        let slots = alloc::vec![Slot::default(); (2 * self.slots.len()).max(32)];
        let old = core::mem::replace(self, Self { slots, used: self.used, generation: 1 });
        for slot in old.slots.into_iter().filter(|slot| slot.generation == old.generation) {
            let at = self.place(slot.key);
            self.slots[at] = Slot { generation: 1, ..slot };
        }
    }
}
