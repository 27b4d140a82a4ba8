//! What the function of a rule gives.

/// A function has failed. The parser knows why.
#[derive(Clone, Copy)]
pub struct Stop;

/// A value, or failure.
///
/// A `Result` would keep its tag inside a value that is an enum, and the value would then be copied in odd pieces at
/// every rule that it passes through.
#[derive(Clone, Copy)]
#[repr(usize)]
pub enum Outcome<T> {
    /// The synthesized attributes.
    Done(T),
    /// There are none.
    Stopped(Stop),
}

impl<T> Outcome<T> {
    /// Whether there is a value.
    #[inline]
    pub fn is_done(&self) -> bool {
        matches!(self, Self::Done(_))
    }

    #[inline]
    pub(super) fn value(self) -> Option<T> {
        if let Self::Done(value) = self { Some(value) } else { None }
    }
}
