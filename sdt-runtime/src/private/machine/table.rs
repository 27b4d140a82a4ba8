//! A hash table from three numbers to one, for what stays small. It is quicker than an `Index`, and cleared in no time.

use alloc::vec::Vec;

pub type Key = [u32; 3];

#[derive(Clone, Copy, Default)]
struct Slot {
    key: Key,
    value: u32,
    /// It is in use if this is the table's.
    generation: u32,
}

pub struct Table {
    /// They are a power of two, and at least twice as many as are in use. A key has the first free one from its hash
    /// on.
    slots: Vec<Slot>,
    len: usize,
    generation: u32,
}

impl Default for Table {
    #[inline]
    fn default() -> Self {
        Self { slots: Vec::new(), len: 0, generation: 1 }
    }
}

impl Table {
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn clear(&mut self) {
        match self.generation.checked_add(1) {
            Some(next) => (self.generation, self.len) = (next, 0),
            None => *self = Self::default(),
        }
    }

    #[inline(always)]
    pub fn get(&self, key: Key) -> Option<u32> {
        let slot = self.slots.get(self.place(key))?;
        (slot.generation == self.generation).then_some(slot.value)
    }

    /// The value of a key. A new key gets `fresh`.
    #[inline(always)]
    pub fn entry(&mut self, key: Key, fresh: u32) -> &mut u32 {
        if 2 * self.len >= self.slots.len() {
            self.grow();
        }
        let place = self.place(key);
        let slot = &mut self.slots[place];
        if slot.generation != self.generation {
            *slot = Slot { key, value: fresh, generation: self.generation };
            self.len += 1;
        }
        &mut slot.value
    }

    /// Adds a key, and tells whether it is new.
    #[inline(always)]
    pub fn insert(&mut self, key: Key) -> bool {
        let before = self.len;
        self.entry(key, 0);
        self.len > before
    }

    /// The slot that has a key, or would get it.
    #[inline(always)]
    fn place(&self, [first, second, third]: Key) -> usize {
        const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;
        let packed = u64::from(first) ^ u64::from(second) << 20 ^ u64::from(third) << 36;
        // The high bits are the best mixed.
        let (mut at, mask) = ((packed.wrapping_mul(MIXER) >> 40) as usize, self.slots.len().wrapping_sub(1));
        while let Some(Slot { key, generation, .. }) = self.slots.get(at & mask)
            && *generation == self.generation
            && (key[0] != first || key[1] != second || key[2] != third)
        {
            at += 1;
        }
        at & mask
    }

    #[cold]
    #[inline]
    fn grow(&mut self) {
        let larger = alloc::vec![Slot::default(); (2 * self.slots.len()).max(128)];
        for slot in core::mem::replace(&mut self.slots, larger) {
            if slot.generation == self.generation {
                let place = self.place(slot.key);
                self.slots[place] = slot;
            }
        }
    }
}
