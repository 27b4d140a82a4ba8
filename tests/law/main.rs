//! Property tests: translators against references that share no code with them.
//!
//! `SDT_LAW_SCALE=20` runs twenty times as many cases, and `SDT_LAW_SEED=7` runs other ones.
//! `SDT_LAW_RELEASE=1` optimizes the random translators, as `cargo test --release` does.

mod ahead;
mod batch;
mod case;
mod coverage;
mod faults;
mod grammars;
mod judge;
mod one_law;
mod recovery;
mod reference;
mod repair;
mod scanner;
mod witness;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// A generator for each round of a test.
fn rounds() -> impl Iterator<Item = fastrand::Rng> {
    let mut seeds = fastrand::Rng::with_seed(setting("SDT_LAW_SEED", 1));
    (0..setting("SDT_LAW_SCALE", 1)).map(move |_| seeds.fork())
}

/// The errors that the macro gives for this body. If there are none, its plans must be valid.
fn errors(source: &str) -> Vec<String> {
    let tokens = source.parse().unwrap_or_else(|_| panic!("not Rust tokens:\n{source}"));
    let (analysis, diagnostics) = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| sdt_core::read(tokens)))
        .unwrap_or_else(|_| panic!("the macro panics on:\n{source}"));
    if let Some(translator) = analysis.as_ref().and_then(sdt_core::Analysis::translator) {
        translator.validate().unwrap_or_else(|broken| panic!("{broken}, in:\n{source}"));
    }
    diagnostics.into_iter().filter(sdt_core::Diagnostic::is_error).map(|error| error.to_string()).collect()
}

fn pick<'a, T>(rng: &mut fastrand::Rng, choices: &'a [T]) -> &'a T {
    &choices[rng.usize(..choices.len())]
}

fn percent(rng: &mut fastrand::Rng, chance: u8) -> bool {
    rng.u8(..100) < chance
}
