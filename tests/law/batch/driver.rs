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
