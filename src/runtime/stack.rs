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
    const SEGMENT: usize = 2 << 20;

    /// A stack that grows in segments.
    #[derive(Clone, Copy)]
    pub struct Stack {
        /// The address below which a new segment is needed.
        limit: usize,
        slack: usize,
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
            let reserve =
                attribute_bytes.saturating_mul(32 + steps).saturating_add(FOR_ACTIONS + SLACK + steps * PER_STEP);
            Self::measured(reserve.min(1 << 30), usize::MAX)
        }

        #[inline]
        fn measured(reserve: usize, if_unknown: usize) -> Self {
            let limit = stacker::remaining_stack()
                .map_or(if_unknown, |room| address().saturating_sub(room).saturating_add(reserve));
            Self { limit, slack: SLACK, reserve }
        }

        /// Whether there is room for another call.
        #[inline(always)]
        pub fn descend(&mut self) -> bool {
            address() >= self.limit
        }

        /// Ends a call that there was room for.
        #[inline(always)]
        pub fn ascend(&mut self) {}

        /// Runs `work` on a new segment, which it is given. Gives the stack to go on with.
        pub fn grow(self, work: &mut dyn FnMut(Self)) -> Option<Self> {
            // Where not even a new segment can be measured, the platform has none, and there is nothing to check.
            stacker::grow(SEGMENT.max(2 * self.reserve), || work(Self::measured(self.reserve, 0)));
            let given = self.slack.min(SLACK / 8);
            Some(Self { limit: self.limit - given, slack: self.slack - given, ..self })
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
        pub fn grow(self, _: &mut dyn FnMut(Self)) -> Option<Self> {
            None
        }
    }
}
