//! Keeps a translator's own calls from overflowing the stack.
//!
//! One function of each cycle of calls asks its [`Stack`] for room, and goes through [`Stack::grow`] if there is none.

#![allow(unexpected_cfgs, reason = "Rust 1.88 does not know the ABI `elfv2`")]

// The targets are those that `corosensei` supports. Cargo.toml lists them too.
#[cfg(all(
    feature = "std",
    not(miri),
    any(
        all(any(unix, windows), any(target_arch = "x86_64", target_arch = "x86")),
        all(unix, any(target_arch = "aarch64", target_arch = "riscv64", target_arch = "riscv32")),
        all(unix, any(target_arch = "loongarch64", all(target_arch = "powerpc64", target_abi = "elfv2"))),
        all(unix, target_arch = "arm", not(target_vendor = "apple")),
    ),
))]
#[path = "growing.rs"]
mod of_target;
#[cfg(not(all(
    feature = "std",
    not(miri),
    any(
        all(any(unix, windows), any(target_arch = "x86_64", target_arch = "x86")),
        all(unix, any(target_arch = "aarch64", target_arch = "riscv64", target_arch = "riscv32")),
        all(unix, any(target_arch = "loongarch64", all(target_arch = "powerpc64", target_abi = "elfv2"))),
        all(unix, target_arch = "arm", not(target_vendor = "apple")),
    ),
)))]
#[path = "fixed.rs"]
mod of_target;

use core::mem::MaybeUninit;

pub use of_target::Stack;

/// The sum of some sizes.
#[must_use]
pub const fn sum(mut sizes: &[usize]) -> usize {
    let mut sum: usize = 0;
    while let [first, rest @ ..] = sizes {
        (sum, sizes) = (sum.saturating_add(*first), rest);
    }
    sum
}

/// An address below the caller's frame, or in an optimized build somewhere in it. Stacks grow downwards.
#[cfg_attr(not(debug_assertions), inline(always))]
fn address() -> usize {
    let local = MaybeUninit::<u8>::uninit();
    local.as_ptr().addr()
}
