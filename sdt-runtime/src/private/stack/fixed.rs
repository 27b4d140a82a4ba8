//! A stack that cannot grow, so that all recursion is limited.

use super::address;
use crate::__private::Tables;

const IS_WASM: bool = cfg!(target_family = "wasm");
/// Without `std` the stack may have any size, so the grammar says how many calls fit. Miri has no stack to measure.
const COUNTS_CALLS: bool = cfg!(any(not(feature = "std"), miri));
const MEASURES_FRAMES: bool = (IS_WASM || cfg!(feature = "std")) && !cfg!(miri);

/// What is taken to be left of a stack whose end is unknown: that of a main thread on Windows.
const USUAL_ROOM: usize = 1 << 20;
/// What calls may take of a WebAssembly engine's own stack, by a guess. V8 has twice as much, in case that is too low.
const ENGINE_ROOM: usize = 480 << 10;

/// Where a translator is on its stack.
#[derive(Clone, Copy)]
pub struct Stack {
    /// The checked calls that are in progress.
    calls: usize,
    most_calls: usize,
    /// The address where the translator started.
    top: usize,
    most_bytes: usize,
    /// What each of those calls takes of a WebAssembly engine's own stack at least, by a guess.
    engine_bytes_per_call: usize,
}

impl Stack {
    /// The caller's stack, for a parser with these tables.
    #[inline]
    pub fn new<const W: usize>(tables: &Tables<W>, _attribute_bytes: usize) -> Self {
        // The entry point's call does not nest.
        let most_calls = tables.nesting.saturating_add(1);
        let top = address();
        let engine_bytes_per_call = 64 + 128 * tables.frames + 2 * tables.steps;
        // The other half is for the frames after the last check, and for actions.
        Self { calls: 0, most_calls, top, most_bytes: room_below(top) / 2, engine_bytes_per_call }
    }

    /// Whether no call has room.
    #[inline(always)]
    pub fn is_low(&self) -> bool {
        COUNTS_CALLS && self.calls >= self.most_calls || MEASURES_FRAMES && self.is_full()
    }

    #[inline]
    fn is_full(&self) -> bool {
        let bytes = self.top.saturating_sub(address());
        bytes > self.most_bytes || IS_WASM && self.engine_bytes(bytes) > ENGINE_ROOM
    }

    /// A guess at how much the calls hold on a WebAssembly engine's own stack, which a program cannot see.
    ///
    /// That stack has the variables whose address is never taken. The others take `bytes` in memory, which hints at how
    /// many there are in all. The numbers are fitted to V8's two compilers, and `.ci/wasm` checks them.
    #[inline]
    fn engine_bytes(&self, bytes: usize) -> usize {
        // Without optimization, every intermediate value has a variable. With it, a small frame hides few.
        // Either way, a frame beyond the largest is so for its arrays, which the engine does not hold.
        let (smallest, largest, factor) = if cfg!(debug_assertions) { (0, 6 << 10, 6) } else { (256, 512, 4) };
        let telling_bytes = bytes.min(self.calls * largest).saturating_sub(self.calls * smallest);
        self.calls.saturating_mul(self.engine_bytes_per_call).saturating_add(telling_bytes * factor)
    }

    /// Whether there is room for another call.
    #[inline(always)]
    pub fn descend(&mut self) -> bool {
        if self.is_low() {
            return false;
        }
        self.calls += 1;
        true
    }

    /// Ends a call that there was room for.
    #[inline(always)]
    pub fn ascend(&mut self) {
        self.calls -= 1;
    }

    /// There is no new segment to run on.
    pub fn grow(self, _work: &mut dyn FnMut(Self) -> Self) -> Option<Self> {
        None
    }
}

/// How much of the stack is left below an address.
#[inline]
fn room_below(top: usize) -> usize {
    static AMONG_THE_DATA: u8 = 0;
    // Rust links WebAssembly with the main stack before all data, so that it ends at address zero.
    if IS_WASM && top < core::ptr::from_ref(&AMONG_THE_DATA).addr() { top } else { USUAL_ROOM }
}
