//! The part of a generated crate that is always the same.

use std::cell::Cell;
use std::fmt::Debug;
use std::sync::atomic::AtomicBool;

pub fn answer(inputs: &str, call: fn(&str) -> String) {
    for input in inputs.split('\0') {
        println!("{}", std::panic::catch_unwind(|| call(input)).unwrap_or_else(|_| "panic".to_owned()));
    }
}

thread_local!(static ALIVE: Cell<i32> = const { Cell::new(0) });

/// An attribute that counts its drops. It is not `Clone`, so the count does not depend on copies.
#[derive(Debug)]
pub struct Life(());

impl Life {
    pub fn new() -> Self {
        ALIVE.set(ALIVE.get() + 1);
        Self(())
    }
}

impl Drop for Life {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

/// A static that is told from others by its address. It could change, so the linker cannot merge two.
pub struct Site(AtomicBool);

impl Site {
    pub const fn new() -> Self {
        Self(AtomicBool::new(false))
    }
}

/// What the actions did, in order.
#[derive(Default)]
pub struct Log {
    notes: Vec<String>,
    /// How many lives there were at each note.
    alive: Vec<i32>,
    sites: Vec<*const Site>,
    runs: Vec<(usize, usize)>,
}

impl Log {
    /// Records a statement with the values that it read, and gives a value that no other statement gives.
    pub fn note(&mut self, statement: u16, reads: &[&dyn Debug]) -> String {
        self.notes.push(format!("{statement}{reads:?}"));
        self.alive.push(ALIVE.get());
        format!("#{}", self.notes.len())
    }

    /// Records what a counter in the static would say, had it started at 0 with this translation.
    pub fn count(&mut self, statement: usize, site: &'static Site) {
        self.sites.push(site);
        self.runs.push((statement, self.sites.iter().filter(|&&seen| std::ptr::eq(seen, site)).count()));
    }

    pub fn len(&self) -> usize {
        self.notes.len()
    }
}

pub fn sum(text: &str) -> usize {
    text.bytes().map(usize::from).sum()
}

/// The verdict, the notes, the lives at each, the runs of statics and the lives left over, with tabs between.
pub fn logged(translate: impl FnOnce(&mut Log) -> Result<String, sdt::Error>) -> String {
    ALIVE.set(0);
    let mut log = Log::default();
    let verdict = match translate(&mut log) {
        Ok(value) => format!("{value:?}"),
        Err(error) => format!("{:?} {:?} {:?}", error.kind(), error.span().range(), error.expected()),
    };
    format!("{verdict}\t{}\t{:?}\t{:?}\t{}", log.notes.join(" "), log.alive, log.runs, ALIVE.get())
}

/// The line for `recover_x`, with one more field: how far it came.
pub fn recovered(translate: impl FnOnce(&mut Log) -> sdt::Recovered<String>) -> String {
    let mut summary = String::new();
    let line = logged(|log| {
        let sdt::Recovered { value, errors, .. } = translate(log);
        assert!(errors.len() <= 100);
        summary = format!("errors: {}, value: {}", errors.len(), value.is_some());
        errors.into_iter().next().map_or_else(|| Ok(value.unwrap()), Err)
    });
    format!("{line}\t{summary}")
}

/// What `parse_x` and `recover_x` give under `#![repair]`, and what the first gives once the edits are applied.
/// `repair.rs` names the fields.
pub fn repaired(
    input: &str,
    parse: impl Fn(&str, &mut Log) -> Result<String, sdt::Error>,
    recover: impl Fn(&str, &mut Log) -> sdt::Recovered<String>,
) -> String {
    let located = |error: &sdt::Error| format!("{:?} {:?}", error.span().range(), error.expected());
    let unlocated = |error: &sdt::Error| format!("{:?} {:?}", error.kind(), error.expected());
    let mut log = Log::default();
    let sdt::Recovered { value, errors, .. } = recover(input, &mut log);
    let parsed = parse(input, &mut Log::default()).err();
    let mended = applied(input, &errors);
    let translation = mended.as_ref().map(|mended| {
        let mut log = Log::default();
        outline(parse(mended, &mut log).ok(), &log)
    });
    let after_the_first = applied(input, &errors[..errors.len().min(1)]).map(|text| parse(&text, &mut Log::default()));
    [
        parsed.as_ref().map(located),
        errors.first().map(located),
        Some(errors.len().to_string()),
        errors.get(1).map(unlocated),
        after_the_first.and_then(Result::err).as_ref().map(unlocated),
        mended,
        translation,
        Some(outline(value, &log)),
        Some(log.notes.join(" ")),
    ]
    .map(Option::unwrap_or_default)
    .join("\t")
}

/// The input with the edits of some errors, if each has any.
fn applied(input: &str, errors: &[sdt::Error]) -> Option<String> {
    let mut text = input.to_owned();
    for edit in errors.iter().flat_map(sdt::Error::edits).rev() {
        text.replace_range(edit.span.range(), &format!(" {}", edit.text));
    }
    errors.iter().all(|error| !error.edits().is_empty()).then_some(text)
}

/// A value, and each statement with the values of others that it has read. Texts and spans differ with the edits.
fn outline(value: Option<String>, log: &Log) -> String {
    let shorten = |note: &String| {
        let (statement, reads) = note.split_once('[').unwrap();
        format!("{statement}{:?}", Vec::from_iter(reads.split('"').filter(|part| part.starts_with('#'))))
    };
    format!("{value:?} after {}", Vec::from_iter(log.notes.iter().map(shorten)).join(" "))
}
