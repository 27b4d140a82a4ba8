//! The `template` example.

#![no_main]

#[path = "../../tests/robustness/errors.rs"]
mod errors;
#[path = "../../tests/robustness/template.rs"]
mod template;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    template::check(&String::from_utf8_lossy(input));
});
