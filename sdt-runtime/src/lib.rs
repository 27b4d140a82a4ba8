//! The types that `sdt-grammar` exports, and the code that its translators call.
//!
//! Use them through that crate: this one promises nothing of its own. It is apart so that Cargo can build it while the
//! macro is being built.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "miette")]
mod diagnostic;
mod error;
mod lines;
#[cfg(feature = "render")]
mod render;
mod span;
mod tokens;
mod tree;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use error::{Edit, Error, ErrorKind, Recovered, UNCLOSED};
pub use span::Span;
pub use tokens::{Token, TokenKind, tokens};
pub use tree::{Attribute, Node, Tree};

/// How the attributes of a grammar flow, as its `CLASS` constant tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Only upwards: every attribute is synthesized.
    SAttributed,
    /// Also downwards and from left to right: some attribute is inherited.
    LAttributed,
    /// In any direction but in a circle: under `#![multi_pass]`, some attribute is needed before its place.
    NonCircular,
}
