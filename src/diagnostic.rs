//! An error as a `miette` diagnostic.

use alloc::boxed::Box;
use core::fmt::{Debug, Display};
use core::iter;

use miette::{Diagnostic, LabeledSpan};

use crate::Error;

/// Labels the error's span. An error does not hold the input: attach it with `Report::with_source_code`.
impl<E: Debug + Display> Diagnostic for Error<E> {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(iter::once(LabeledSpan::new_primary_with_span(None, self.span().range()))))
    }
}
