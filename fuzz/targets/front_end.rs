//! The macro, on any text that is made of Rust tokens.

#![no_main]

#[path = "../../sdt-core/tests/robustness/expansion.rs"]
mod expansion;
#[path = "../../sdt-core/tests/robustness/mutation.rs"]
mod mutation;

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use proc_macro2::TokenStream;

fn tokens(bytes: &[u8]) -> Option<TokenStream> {
    str::from_utf8(bytes).ok()?.parse().ok()
}

fuzz_target!(|bytes: &[u8]| {
    if let Some(grammar) = tokens(bytes) {
        expansion::checked_errors(&grammar);
    }
    // Otherwise every text that was ever read is kept, for its lines and columns.
    proc_macro2::extra::invalidate_current_thread_spans();
});

// Edits of bytes reach into patterns and names. Edits of whole tokens get past the reader far more often.
fuzz_mutator!(|buffer: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut rng = fastrand::Rng::with_seed(seed.into());
    let edited = tokens(&buffer[..size]).map(|it| mutation::mutate(it.clone(), &it, &mut rng).to_string());
    match edited.filter(|text| text.len() <= max_size && rng.bool()) {
        Some(text) => {
            buffer[..text.len()].copy_from_slice(text.as_bytes());
            text.len()
        }
        None => fuzzer_mutate(buffer, size, max_size),
    }
});
