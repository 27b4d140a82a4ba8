//! Attribute grammars and syntax-directed translation.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod span;

pub use span::Span;
