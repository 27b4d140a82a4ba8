//! The text of an attribute's value, whether or not its type has `Debug`.
//!
//! Generated code calls `(&Shown(&value)).show()` with both traits in scope. Method lookup finds `ShowDebug` first
//! if it applies, and reaches `ShowOpaque` only by adding a reference.

use alloc::string::String;
use core::fmt::Debug;

use crate::error::printable::cut;

/// The most characters kept of a value.
const VALUE_LIMIT: usize = 200;

/// A value to be shown in a tree.
pub struct Shown<'a, T: ?Sized>(pub &'a T);

/// Shows a value that has `Debug`.
pub trait ShowDebug {
    /// The start of the value's `Debug` text.
    fn show(&self) -> String;
}

impl<T: Debug + ?Sized> ShowDebug for Shown<'_, T> {
    fn show(&self) -> String {
        cut(format_args!("{:?}", self.0), VALUE_LIMIT)
    }
}

/// Shows any other value.
pub trait ShowOpaque {
    /// An underscore.
    fn show(&self) -> String {
        "_".into()
    }
}

impl<T: ?Sized> ShowOpaque for &Shown<'_, T> {}
