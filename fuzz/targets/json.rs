//! The `json` example.

#![no_main]

#[path = "../../tests/robustness/errors.rs"]
mod errors;
#[path = "../../tests/robustness/json.rs"]
mod json;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    json::check(&String::from_utf8_lossy(input));
});
