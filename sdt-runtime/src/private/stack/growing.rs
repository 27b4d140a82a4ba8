//! A stack that grows in segments.
//!
//! Nothing tells how much is left of the caller's stack, which may be a coroutine's. So a translator takes only a small
//! share of that, and then goes on in segments of its own, whose size it knows.
//!
//! ```text
//! top                    limit                 bottom
//!  | room for calls -->    | reserve: the frames up to the next check, and actions |
//! ```

#[path = "segment.rs"]
mod segment;

use super::address;
use crate::__private::Tables;
use segment::Segment;

/// How far the checks let a translator go on its caller's stack. That spares ordinary input the switch.
const SHARE_OF_CALLER: usize = 16 << 10;
/// Up to this guess, the frames after the last check on the caller's stack are no more than any function might use.
const SMALL_FRAMES: usize = 32 << 10;
/// What actions may use on a segment: as much as a main thread has. Pages that nothing touches cost no memory.
const FOR_ACTIONS: usize = 8 << 20;
/// The room for calls on the first segment.
const FOR_CALLS: usize = 8 << 20;

/// Where a translator is on its stack.
#[derive(Clone, Copy)]
pub struct Stack {
    /// The address below which a call must ask for more.
    limit: usize,
    /// What a segment keeps below its limit.
    reserve: usize,
    /// What the next segment has above its limit.
    next_room: usize,
}

impl Stack {
    /// The caller's stack, for a parser with attributes of this size.
    #[inline]
    pub fn new<const W: usize>(tables: &Tables<W>, attribute_bytes: usize) -> Self {
        let frames = frame_bytes(tables.steps, attribute_bytes);
        // Without optimization a frame holds the variables of all its actions side by side, which no guess covers.
        let may_stay = frames <= SMALL_FRAMES && !cfg!(debug_assertions);
        let limit = if may_stay { address().saturating_sub(SHARE_OF_CALLER) } else { usize::MAX };
        Self { limit, reserve: frames + FOR_ACTIONS, next_room: FOR_CALLS }
    }

    /// Whether a call must go through [`Self::grow`].
    #[inline(always)]
    pub fn is_low(&self) -> bool {
        address() < self.limit
    }

    /// Whether there is room for another call.
    #[inline(always)]
    pub fn descend(&mut self) -> bool {
        !self.is_low()
    }

    /// Ends a call that there was room for.
    #[inline(always)]
    pub fn ascend(&mut self) {}

    /// Runs `work` on a segment with room. Gives the stack to go on with, or none if no segment can be had.
    pub fn grow(self, work: &mut dyn FnMut(Self) -> Self) -> Option<Self> {
        // A translator that an action calls may be on a segment already.
        if let Some(bottom) = segment::bottom_below(address())
            && address() - bottom > self.reserve
        {
            work(Self { limit: bottom + self.reserve, ..self });
            return Some(self);
        }
        let segment = Segment::with_at_least(self.next_room.saturating_add(self.reserve))?;
        // With rooms of one size, a frame that is larger would ask for one segment after another.
        let on_segment =
            Self { limit: segment.bottom() + self.reserve, next_room: self.next_room.saturating_mul(2), ..self };
        segment.run(|| _ = work(on_segment));
        Some(self)
    }
}

/// A generous guess at the frames between two checks, even without optimization. What actions declare is not in it.
#[inline]
fn frame_bytes(steps: usize, attribute_bytes: usize) -> usize {
    const PER_STEP: usize = 256;
    /// Each step may copy an attribute, and so may the calls that pass one on.
    const COPIES_IN_CALLS: usize = 32;
    attribute_bytes.saturating_mul(COPIES_IN_CALLS + steps).saturating_add(steps * PER_STEP).min(1 << 30)
}
