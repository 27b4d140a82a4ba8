//! What visits leave for later ones.

use alloc::boxed::Box;
use alloc::vec::Vec;

/// The closures that go on with one alternative, for all its nodes. None owns another, so a long list that fails
/// between its visits is dropped without recursion.
pub struct Shelf<F: ?Sized>(Vec<Option<Box<F>>>);

impl<F: ?Sized> Shelf<F> {
    /// A shelf with nothing on it.
    pub const EMPTY: Self = Self(Vec::new());

    /// Adds a closure, and gives its slot.
    #[inline]
    pub fn put(&mut self, rest: Box<F>) -> usize {
        self.0.push(Some(rest));
        self.0.len() - 1
    }

    /// Takes the closure out of a slot.
    #[inline]
    pub fn take(&mut self, slot: usize) -> Option<Box<F>> {
        self.0.get_mut(slot)?.take()
    }
}

/// Ends some borrows, which have made rustc refuse any change of their variables up to here.
#[inline(always)]
pub fn thaw<T: Copy>(_borrows: T) {}
