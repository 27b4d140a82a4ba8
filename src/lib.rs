#![doc = include_str!("overview.md")]
#![no_std]

#[cfg(doctest)]
mod manual;

#[doc(inline)]
pub use sdt_runtime::{
    Attribute, Class, Edit, Error, ErrorKind, Node, Recovered, Span, Token, TokenKind, Tree, UNCLOSED, tokens,
};

/// What generated code calls. Nothing here is a promise: it changes with the macro, whose version is pinned.
#[doc(hidden)]
pub mod __private {
    pub use sdt_macros::{declare, translator};
    pub use sdt_runtime::__private::*;
}

/// Turns an attribute grammar into a translator. The [crate's front page](crate) teaches the language.
#[macro_export]
macro_rules! translator {
    // Only `$crate` finds this crate when it is renamed or re-exported.
    ($($grammar:tt)*) => { $crate::__private::declare! { $crate $($grammar)* } };
}
