//! What does not carry over, with its place in the original.

use sdt::Span;

use super::g4::Item;
use crate::console::Console;
use crate::limits;

#[derive(Default)]
pub struct Warnings {
    shown: Vec<String>,
    /// How many more there are.
    others: usize,
}

impl Warnings {
    pub fn add(&mut self, item: &Item, span: Span, message: &str) {
        if self.shown.len() < limits::DIAGNOSTICS {
            self.shown.push(item.source.warning(span.range(), message));
        } else {
            self.others += 1;
        }
    }

    pub fn tell(&self, console: &mut Console<'_>) {
        for warning in &self.shown {
            console.tell(format_args!("{warning}\n"));
        }
        if self.others > 0 {
            console.tell(format_args!("and {} more\n", self.others));
        }
    }
}
