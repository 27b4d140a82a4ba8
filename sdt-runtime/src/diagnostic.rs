//! An error as a `miette` diagnostic.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{Debug, Display};

use miette::{Diagnostic, LabeledSpan};

use crate::Error;

/// Labels the error's span, and the character before it if it is empty. The help has the note and the help that
/// `render` shows.
///
/// An error does not hold the input: attach it with `Report::with_source_code`.
impl<E: Debug + Display> Diagnostic for Error<E> {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let lines: Vec<_> =
            self.note().map(|note| note.to_string()).into_iter().chain(self.help().map(String::from)).collect();
        if lines.is_empty() { None } else { Some(Box::new(lines.join("\n"))) }
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let span = self.span().range();
        let mut labels = vec![LabeledSpan::new_primary_with_span(None, span.clone())];
        // miette draws nothing past the last byte, and any empty span may stand there.
        if span.is_empty() && span.start > 0 {
            labels.push(LabeledSpan::at_offset(span.start - 1, "just after this"));
        }
        Some(Box::new(labels.into_iter()))
    }
}
