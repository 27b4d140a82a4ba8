//! The part of a generated crate that is always the same.

use std::fmt::Debug;

pub fn answer(inputs: &str, call: fn(&str) -> String) {
    for input in inputs.split('\0') {
        println!("{}", std::panic::catch_unwind(|| call(input)).unwrap_or_else(|_| "panic".to_owned()));
    }
}

/// What the actions did, in order.
#[derive(Default)]
pub struct Log(Vec<String>);

impl Log {
    /// Records a statement with the values that it read, and gives a value that no other statement gives.
    pub fn note(&mut self, statement: u16, reads: &[&dyn Debug]) -> String {
        self.0.push(format!("{statement}{reads:?}"));
        format!("#{}", self.0.len())
    }
}

/// The verdict and the log, with a tab between.
pub fn logged(translate: impl FnOnce(&mut Log) -> Result<String, sdt::Error>) -> String {
    let mut log = Log::default();
    let verdict = match translate(&mut log) {
        Ok(value) => format!("{value:?}"),
        Err(error) => format!("{:?} {:?} {:?}", error.kind(), error.span().range(), error.expected()),
    };
    format!("{verdict}\t{}", log.0.join(" "))
}

pub fn first_error(recovered: sdt::Recovered<String>) -> Result<String, sdt::Error> {
    assert!(recovered.errors.len() <= 100);
    recovered.errors.into_iter().next().map_or_else(|| Ok(recovered.value.unwrap()), Err)
}
