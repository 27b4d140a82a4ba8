//! What the reader says about a file that it could read in more than one way.

use std::collections::BTreeSet;

use super::words::Fault;
use crate::console::listing;
use crate::limits;

/// Examples that one remark lists.
const EXAMPLES: usize = 8;

#[derive(Default)]
pub struct Remarks {
    /// Where it has had to judge, and has taken the likely reading.
    pub notes: Vec<String>,
    /// Where it has taken the plain reading, which is unlikely.
    pub warnings: Vec<Fault>,
    topics: BTreeSet<&'static str>,
}

impl Remarks {
    pub fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// Adds a note, unless its topic has one.
    pub fn note_once(&mut self, topic: &'static str, note: String) {
        if self.topics.insert(topic) {
            self.note(note);
        }
    }

    /// Adds a note about some examples, if there are any.
    pub fn note_about(&mut self, examples: &[String], note: impl Fn(&str) -> String) {
        if !examples.is_empty() {
            self.note(note(&some_of(examples)));
        }
    }

    pub fn warn(&mut self, warning: Fault) {
        if self.warnings.len() < limits::DIAGNOSTICS {
            self.warnings.push(warning);
        }
    }
}

/// `a and b`, with each item once and in backticks. A long list is cut.
pub fn some_of(items: &[String]) -> String {
    let mut seen = BTreeSet::new();
    let mut shown: Vec<_> = items.iter().filter(|item| seen.insert(*item)).map(|item| format!("`{item}`")).collect();
    if shown.len() > EXAMPLES + 1 {
        let more = format!("{} more", shown.len() - EXAMPLES);
        shown.splice(EXAMPLES.., [more]);
    }
    listing(&shown, "and")
}
