#![doc = include_str!("overview.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "miette")]
mod diagnostic;
mod error;
mod lines;
#[cfg(doctest)]
mod manual;
#[cfg(feature = "render")]
mod render;
mod span;
mod tokens;
mod tree;

#[doc(hidden)]
#[path = "runtime/mod.rs"]
pub mod __private;

pub use error::{Edit, Error, ErrorKind, Recovered, UNCLOSED};
pub use span::Span;
pub use tokens::{Token, TokenKind, tokens};
pub use tree::{Attribute, Node, Tree};

/// Turns an attribute grammar into a translator. The [crate's front page](crate) teaches the language.
#[macro_export]
macro_rules! translator {
    // Only `$crate` finds this crate when it is renamed or re-exported.
    ($($grammar:tt)*) => { $crate::__private::declare! { $crate $($grammar)* } };
}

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
