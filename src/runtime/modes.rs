//! The scanner's stack of modes.
//!
//! Stacks share their lower parts and are never changed, so looking ahead saves and restores one in two words.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// The number of a mode.
pub type Mode = u16;

/// What a match does to the stack of modes.
#[derive(Clone, Copy)]
pub enum Effect {
    /// Enters a mode.
    Push(Mode),
    /// Replaces the current mode.
    Switch(Mode),
    /// Leaves the current mode, unless it is the last.
    Pop,
}

/// The top of a stack of modes.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level {
    pub mode: Mode,
    /// How many modes lie under this one.
    depth: u32,
    /// The index of the level under this one, if there is one.
    below: usize,
}

impl Level {
    pub const fn only(mode: Mode) -> Self {
        Self { mode, depth: 0, below: 0 }
    }
}

/// Every level that has been under another.
#[derive(Default)]
pub struct Levels {
    levels: Vec<Level>,
    indices: BTreeMap<Level, usize>,
}

impl Levels {
    /// The stack after an effect. Pushing past `limit` gives a mode that no grammar has.
    pub fn apply(&mut self, top: Level, effect: Effect, limit: u32) -> Level {
        match effect {
            Effect::Push(_) if top.depth >= limit => Level { mode: Mode::MAX, ..top },
            Effect::Push(mode) => {
                let below = *self.indices.entry(top).or_insert_with(|| {
                    self.levels.push(top);
                    self.levels.len() - 1
                });
                Level { mode, depth: top.depth + 1, below }
            }
            Effect::Switch(mode) => Level { mode, ..top },
            Effect::Pop if top.depth == 0 => top,
            Effect::Pop => self.levels[top.below],
        }
    }
}
