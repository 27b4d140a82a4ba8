//! Memory to run on. Each thread keeps the segment that it left last, so that a loop of calls at a limit maps nothing.

use core::cell::Cell;

use corosensei::stack::{DefaultStack, Stack as _};

std::thread_local! {
    static SPARE: Cell<Option<Segment>> = const { Cell::new(None) };
    /// The bottom and the top of the segment that was entered last, until any is left.
    static ENTERED: Cell<Option<(usize, usize)>> = const { Cell::new(None) };
}

/// A stack with a guard page below it.
pub struct Segment {
    memory: DefaultStack,
    size: usize,
}

impl Segment {
    /// The spare one if it has `size` bytes, or else a new one, unless the system refuses that.
    pub fn with_at_least(size: usize) -> Option<Self> {
        // A thread that is ending may have dropped its spare already.
        if let Ok(Some(spare)) = SPARE.try_with(Cell::take)
            && spare.size >= size
        {
            return Some(spare);
        }
        // `DefaultStack` panics if its guard page makes the size overflow.
        isize::try_from(size).ok()?;
        Some(Self { memory: DefaultStack::new(size).ok()?, size })
    }

    fn top(&self) -> usize {
        self.memory.base().get()
    }

    /// The lowest address that may be used.
    pub fn bottom(&self) -> usize {
        self.top() - self.size
    }

    /// Runs `work` on this segment, which then is the spare one. A panic passes through, and frees it.
    pub fn run(mut self, work: impl FnOnce()) {
        let _entered = Entered::new(&self);
        corosensei::on_stack(&mut self.memory, work);
        _ = SPARE.try_with(|spare| spare.set(Some(self)));
    }
}

/// The bottom of the segment that `address` lies in, if it is known to lie in one.
pub fn bottom_below(address: usize) -> Option<usize> {
    let (bottom, top) = ENTERED.get()?;
    (bottom..top).contains(&address).then_some(bottom)
}

/// Keeps a segment in [`ENTERED`].
struct Entered;

impl Entered {
    fn new(segment: &Segment) -> Self {
        ENTERED.set(Some((segment.bottom(), segment.top())));
        Self
    }
}

impl Drop for Entered {
    /// The segment before is not put back: coroutines leave theirs in any order, so it may be gone by now.
    fn drop(&mut self) {
        ENTERED.set(None);
    }
}
