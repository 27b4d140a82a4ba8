//! What the statements of a definition under `#![multi_pass]` call. Like the driver, it is part of each generated
//! crate.

use std::cell::{Cell, RefCell};
use std::hash::{DefaultHasher, Hash, Hasher};

thread_local! {
    static ALIVE: Cell<i32> = const { Cell::new(0) };
    /// The digest of each statement that has run.
    static RUNS: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) };
    /// Those of the side effects, in order.
    static EFFECTS: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) };
}

/// The digest of all that has gone into an attribute. It counts its clones and drops.
#[derive(Debug)]
pub struct Value(u64);

impl Value {
    pub fn new(digest: u64) -> Self {
        ALIVE.set(ALIVE.get() + 1);
        Self(digest)
    }

    pub fn update(&mut self, statement: u64, reads: &[&dyn Digests]) {
        self.0 = run(statement, &[&[self as &dyn Digests], reads].concat());
    }
}

impl Clone for Value {
    fn clone(&self) -> Self {
        Self::new(self.0)
    }
}

impl Drop for Value {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

/// What a statement can read, as a flat list.
pub trait Digests {
    fn digests(&self) -> Vec<u64>;
}

impl Digests for Value {
    fn digests(&self) -> Vec<u64> {
        vec![self.0]
    }
}

impl Digests for str {
    fn digests(&self) -> Vec<u64> {
        self.bytes().map(u64::from).collect()
    }
}

impl Digests for sdt::Span {
    fn digests(&self) -> Vec<u64> {
        vec![self.start as u64, self.end as u64]
    }
}

impl<T: Digests + ?Sized> Digests for &T {
    fn digests(&self) -> Vec<u64> {
        T::digests(self)
    }
}

impl<T: Digests> Digests for Option<T> {
    fn digests(&self) -> Vec<u64> {
        self.iter().flat_map(T::digests).collect()
    }
}

impl<T: Digests> Digests for Vec<T> {
    fn digests(&self) -> Vec<u64> {
        self.iter().flat_map(T::digests).collect()
    }
}

fn run(statement: u64, reads: &[&dyn Digests]) -> u64 {
    let mut hasher = DefaultHasher::new();
    (statement, reads.iter().map(|read| read.digests()).collect::<Vec<_>>()).hash(&mut hasher);
    RUNS.with_borrow_mut(|runs| runs.push(hasher.finish()));
    hasher.finish()
}

pub fn value(statement: u64, reads: &[&dyn Digests]) -> Value {
    Value::new(run(statement, reads))
}

pub fn check(statement: u64, reads: &[&dyn Digests]) -> Result<(), &'static str> {
    if run(statement, reads) % 16 == 0 { Err("refused") } else { Ok(()) }
}

/// A side effect that the macro cannot see.
pub fn effect(statement: u64, reads: &[&dyn Digests]) {
    let digest = run(statement, reads);
    EFFECTS.with_borrow_mut(|effects| effects.push(digest));
}

/// The context, for side effects that it can.
pub struct Output;

impl Output {
    pub fn effect(&mut self, statement: u64, reads: &[&dyn Digests]) {
        effect(statement, reads);
    }
}

/// The results, the side effects, the statements that have run and the values that are left, with tabs between.
pub fn observed<T>(translate: impl FnOnce(&mut Output) -> Result<T, sdt::Error>, digests: fn(T) -> Vec<Value>) -> String {
    ALIVE.set(0);
    let results = translate(&mut Output).map(|results| digests(results).digests());
    let (effects, mut runs) = (EFFECTS.take(), RUNS.take());
    runs.sort_unstable();
    match results {
        Ok(results) => format!("{results:?}\t{effects:?}\t{runs:?}\t{}", ALIVE.get()),
        Err(error) => format!("{}\t\t\t{}", error.to_string().rsplit(' ').next().unwrap(), ALIVE.get()),
    }
}
