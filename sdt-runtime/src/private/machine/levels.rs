//! Sets of forbidden precedence levels, each known by one number, so that a way stays small.

use alloc::vec::Vec;

use super::index::Index;

/// A set of levels.
pub type Levels = u32;

/// The empty one.
pub const NO_LEVELS: Levels = 0;

#[derive(Default)]
pub struct LevelSets {
    /// Each set but the empty one, as a smaller set and one more level.
    sets: Vec<(Levels, u32)>,
    numbers: Index,
}

impl LevelSets {
    #[inline]
    pub fn clear(&mut self) {
        self.sets.clear();
        self.numbers.clear();
    }

    #[inline]
    pub fn contains(&self, mut set: Levels, level: u32) -> bool {
        while set != NO_LEVELS {
            let (rest, last) = self.sets[set as usize - 1];
            if last == level {
                return true;
            }
            set = rest;
        }
        false
    }

    #[inline]
    pub fn with(&mut self, set: Levels, level: u32) -> Levels {
        if self.contains(set, level) {
            return set;
        }
        let fresh = self.sets.len() as Levels + 1;
        let number = *self.numbers.entry([set, level, 0, 0], fresh);
        if number == fresh {
            self.sets.push((set, level));
        }
        number
    }
}
