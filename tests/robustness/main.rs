//! The example translators, search and repair survive damaged input. These are quick, seeded forms of what `fuzz/`
//! does.

#![allow(clippy::duplicate_mod, reason = "each example has its own copy of the shared command line")]

mod errors;
mod json;
mod oberon0;
mod repair;
mod template;

use fastrand::Rng;
use oberon0::{Checked, c, comments, operators, procedures, scopes, types, values};

/// Replaces a short run of characters with nothing, with an awkward character, or with another run.
fn damage(text: &mut Vec<char>, rng: &mut Rng) {
    let mut run = || {
        let start = rng.usize(..=text.len());
        start..text.len().min(start + rng.usize(..12))
    };
    let (old, other) = (run(), run());
    let new = match rng.u8(..3) {
        0 => Vec::new(),
        1 => Vec::from_iter(rng.choice(['\0', '\t', '\r', '\n', '\\', '"', 'é', '\u{301}', '\u{feff}', '🦀'])),
        _ => text[other].to_vec(),
    };
    text.splice(old, new);
}

/// Checks a good sample, each of its truncations, and damaged copies.
fn survives(check: fn(&str) -> bool, sample: &str) {
    assert!(check(sample));
    let mut rng = Rng::with_seed(1);
    let truncated = sample.char_indices().map(|(at, _)| sample[..at].to_owned());
    let damaged = (0..1_000).map(|round| {
        let mut text = sample.chars().collect();
        (0..=round % 4).for_each(|_| damage(&mut text, &mut rng));
        String::from_iter(text)
    });
    let refused = truncated.chain(damaged).filter(|input| !check(input)).count();
    assert!(refused > 500, "only {refused} inputs are faulty");
}

#[test]
fn json_survives() {
    survives(json::check, include_str!("../../fuzz/seeds/json.txt"));
}

#[test]
fn template_survives() {
    survives(template::check, include_str!("../../fuzz/seeds/template.txt"));
}

#[test]
fn oberon0_survives() {
    survives(oberon0::check, include_str!("../../fuzz/seeds/oberon0.txt"));
}

#[test]
fn search_and_repair_survive() {
    survives(repair::check, include_str!("../../fuzz/seeds/repair.txt"));
}
