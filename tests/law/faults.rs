//! Collects the ways in which the law is broken, so that a common one does not hide a rare one.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use crate::grammars::Grammar;
use crate::grammars::decorate::stripped;

/// How many reports of each kind are shown.
const SHOWN: usize = 2;

/// The reports of each kind of fault.
#[derive(Default)]
pub struct Faults(BTreeMap<&'static str, Vec<String>>);

impl Faults {
    pub fn add(&mut self, kind: &'static str, grammar: &Grammar, details: &str) {
        let reports = self.0.entry(kind).or_default();
        reports.push(format!("{grammar}--- without actions:\n{}---\n{details}", stripped(grammar)));
        reports.sort_by_key(String::len);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Gives the shortest reports of each kind, and writes all of them to a file.
    pub fn publish(&self) -> String {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("one-law-faults.txt");
        std::fs::write(&path, self.text(usize::MAX)).unwrap();
        format!("{}All reports are in {}", self.text(SHOWN), path.display())
    }

    fn text(&self, per_kind: usize) -> String {
        let mut text = String::new();
        for (kind, reports) in &self.0 {
            for report in reports.iter().take(per_kind) {
                writeln!(text, "\n=== {kind}\n{report}").unwrap();
            }
        }
        text += "\nGrammars that break the law:\n";
        for (kind, reports) in &self.0 {
            writeln!(text, "{:5}  {kind}", reports.len()).unwrap();
        }
        text
    }
}
