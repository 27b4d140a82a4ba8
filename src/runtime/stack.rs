//! Keeps a translator's own calls from overflowing the stack.

/// The sum of some sizes.
#[must_use]
pub const fn sum(mut sizes: &[usize]) -> usize {
    let mut sum: usize = 0;
    while let [first, rest @ ..] = sizes {
        (sum, sizes) = (sum.saturating_add(*first), rest);
    }
    sum
}

#[cfg(not(feature = "std"))]
pub use counted::Stack;
#[cfg(feature = "std")]
pub use growing::Stack;

#[cfg(feature = "std")]
mod growing {
    use core::mem::MaybeUninit;

    /// What actions and the functions that they call may use.
    const FOR_ACTIONS: usize = 96 << 10;
    /// How far the limit may give way, so that a loop of calls right at it does not allocate a stack for each.
    const SLACK: usize = 32 << 10;
    /// A generous share of a frame for one step of the parser, even without optimization.
    const PER_STEP: usize = 256;
    /// How much may be used before the stack is measured, where the frames between two checks are small.
    const UNMEASURED: usize = 2 << 10;
    const SMALL_FRAMES: usize = 32 << 10;
    const SEGMENT: usize = 2 << 20;

    /// A stack that grows in segments.
    #[derive(Clone, Copy)]
    pub struct Stack {
        /// The address below which a call must ask for more.
        limit: usize,
        /// How far the limit may still give way; none until the stack has been measured.
        slack: Option<usize>,
        /// The room that is left at the limit.
        reserve: usize,
    }

    #[inline(always)]
    fn address() -> usize {
        let local = MaybeUninit::<u8>::uninit();
        local.as_ptr().addr()
    }

    impl Stack {
        /// The current thread's stack, for a parser with this many steps between checks and attributes of this size.
        #[inline]
        pub fn new(_: usize, steps: usize, attribute_bytes: usize) -> Self {
            let frames = attribute_bytes.saturating_mul(32 + steps).saturating_add(steps * PER_STEP).min(1 << 30);
            // A short input should not pay for measuring. Small frames use no more than any function might.
            let limit = if frames <= SMALL_FRAMES { address().saturating_sub(UNMEASURED) } else { usize::MAX };
            Self { limit, slack: None, reserve: frames + FOR_ACTIONS + SLACK }
        }

        fn measured(self, if_unknown: usize) -> Self {
            let limit = |room| address().saturating_sub(room).saturating_add(self.reserve);
            Self { limit: stacker::remaining_stack().map_or(if_unknown, limit), slack: Some(SLACK), ..self }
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

        /// Runs `work` where there is room, on a new segment if need be. Gives the stack to go on with.
        pub fn grow(self, work: &mut dyn FnMut(Self) -> Self) -> Option<Self> {
            let Some(slack) = self.slack else {
                let measured = self.measured(usize::MAX);
                return if measured.is_low() { measured.grow(work) } else { Some(work(measured)) };
            };
            // Where not even a new segment can be measured, the platform has none, and there is nothing to check.
            stacker::grow(SEGMENT.max(2 * self.reserve), || work(self.measured(0)));
            let given = slack.min(SLACK / 8);
            Some(Self { limit: self.limit - given, slack: Some(slack - given), ..self })
        }
    }
}

#[cfg(not(feature = "std"))]
mod counted {
    /// A stack that cannot grow, so that all recursion is limited like nesting.
    #[derive(Clone, Copy)]
    pub struct Stack {
        room: usize,
    }

    impl Stack {
        /// A stack for as many calls as may nest, and the entry point's.
        #[inline]
        pub fn new(nesting: usize, _: usize, _: usize) -> Self {
            Self { room: nesting.saturating_add(1) }
        }

        /// Whether no call has room.
        #[inline(always)]
        pub fn is_low(&self) -> bool {
            self.room == 0
        }

        /// Whether there is room for another call.
        #[inline(always)]
        pub fn descend(&mut self) -> bool {
            self.room.checked_sub(1).map(|room| self.room = room).is_some()
        }

        /// Ends a call that there was room for.
        #[inline(always)]
        pub fn ascend(&mut self) {
            self.room += 1;
        }

        /// There is no new segment to run on.
        pub fn grow(self, _: &mut dyn FnMut(Self) -> Self) -> Option<Self> {
            None
        }
    }
}
