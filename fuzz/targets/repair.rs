//! Search and repair.

#![no_main]

#[path = "../../tests/robustness/errors.rs"]
mod errors;
#[path = "../../tests/robustness/repair.rs"]
mod repair;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    repair::check(&String::from_utf8_lossy(input));
});
