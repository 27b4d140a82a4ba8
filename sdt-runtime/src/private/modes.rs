//! The scanner's stack of modes.
//!
//! Stacks share their lower parts and are never changed, so looking ahead saves and restores one by a plain copy.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// The number of a mode.
pub type Mode = u32;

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
#[derive(Clone, Copy, Default)]
pub struct Level {
    pub mode: Mode,
    /// How many modes lie under this one.
    depth: u32,
    /// The nearest of them, one byte each, with the next one lowest.
    near: u64,
    /// Where the rest are among the spilled ones.
    far: usize,
}

impl Level {
    pub const fn only(mode: Mode) -> Self {
        Self { mode, depth: 0, near: 0, far: 0 }
    }
}

/// How many modes fit into a level, so that shallow stacks need no heap.
const NEAR: u32 = 8;

/// The lower parts of deep stacks.
#[derive(Default)]
pub struct Spilled {
    parts: Vec<(u64, usize)>,
    indices: BTreeMap<(u64, usize), usize>,
}

impl Level {
    /// The stack after an effect. Pushing past `limit` gives a mode that no grammar has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn after<'a>(self, effect: Effect, limit: u32, spilled: impl FnOnce() -> &'a mut Spilled) -> Self {
        let is_full = |depth: u32| depth > 0 && depth.is_multiple_of(NEAR);
        match effect {
            Effect::Push(_) if self.depth >= limit => Self { mode: Mode::MAX, ..self },
            Effect::Push(mode) => {
                let far = if is_full(self.depth) { spilled().index((self.near, self.far)) } else { self.far };
                Self { mode, depth: self.depth + 1, near: self.near << 8 | u64::from(self.mode), far }
            }
            Effect::Switch(mode) => Self { mode, ..self },
            Effect::Pop if self.depth == 0 => self,
            Effect::Pop => {
                let (near, far) =
                    if is_full(self.depth - 1) { spilled().parts[self.far] } else { (self.near >> 8, self.far) };
                Self { mode: Mode::from(self.near as u8), depth: self.depth - 1, near, far }
            }
        }
    }
}

impl Spilled {
    #[cold]
    fn index(&mut self, part: (u64, usize)) -> usize {
        *self.indices.entry(part).or_insert_with(|| {
            self.parts.push(part);
            self.parts.len() - 1
        })
    }
}
