//! The `oberon0` example.

#![no_main]

#[path = "../../tests/robustness/errors.rs"]
mod errors;
#[path = "../../tests/robustness/oberon0.rs"]
mod oberon0;

use oberon0::{Checked, c, comments, operators, procedures, scopes, types, values};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    oberon0::check(&String::from_utf8_lossy(input));
});
