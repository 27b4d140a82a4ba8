//! The words that stand for no symbol where their place says so: other spellings of `ε`, and the end marker.

use std::collections::BTreeSet;

use super::names::Names;
use super::productions::{Production, all_alternatives, all_words};
use super::remarks::Remarks;
use super::words::{CLOSERS, Kind, OPENERS, Word};
use crate::arguments::Reading;

/// These are an empty alternative where they stand alone. The last two are ε and λ in the font Symbol.
const EMPTY_ALONE: [&str; 17] = [
    "eps",
    "EPS",
    "Epsilon",
    "EPSILON",
    "𝜀",
    "𝜖",
    "𝛆",
    "ɛ",
    "є",
    "Λ",
    "𝜆",
    "\\epsilon",
    "\\varepsilon",
    "\\lambda",
    "%empty",
    "\u{f065}",
    "\u{f06c}",
];
const EMPTY_NAMES: [&str; 4] = ["empty", "epsilon", "eps", "ε"];
pub const END_MARKERS: [&str; 2] = ["$", "$$"];

/// Whether a word that is no name would be read as `ε`, if it stood alone.
pub fn may_be_empty(word: &Word) -> bool {
    word.is_among(&EMPTY_ALONE) || word.kind == Kind::Angled && EMPTY_NAMES.contains(&word.text.as_str())
}

pub fn find_empty(productions: &mut [Production], names: &Names, flags: &Reading, remarks: &mut Remarks) {
    let mut found = Vec::new();
    let is_edge = |word: Option<&Word>, brackets| {
        word.is_none_or(|it| it.kind == Kind::Bar || flags.ebnf && it.is_among(brackets))
    };
    for Production { body, .. } in productions {
        for at in 0..body.len() {
            let is_alone = is_edge(body[..at].last(), &OPENERS) && is_edge(body.get(at + 1), &CLOSERS);
            if is_alone && may_be_empty(&body[at]) && !names.has(&body[at]) {
                found.push(body[at].shown());
                body[at].kind = Kind::Empty;
            }
        }
    }
    remarks.note_about(&found, |words| format!("read as an empty alternative: {words}; quote such a word for a token"));
}

/// A `$` is the end of input if it only ends the rules that no other uses. That follows a start rule in any case.
pub fn find_end(productions: &mut [Production], names: &Names, remarks: &mut Remarks) {
    let is_marker = |word: &Word| word.is_among(&END_MARKERS) && !names.has(word);
    let used: BTreeSet<_> = all_words(productions).filter(|word| names.is_rule(word)).map(|word| &word.text).collect();
    let ends_in_one = |(_, words): &(&Word, &[Word])| words.last().is_some_and(is_marker);
    let ended: Vec<_> = all_alternatives(productions).filter(ends_in_one).collect();
    let Some(marker) = ended.first().and_then(|(_, words)| words.last()).map(Word::shown) else { return };
    let only_ends = ended.len() == all_words(productions).filter(|word| is_marker(word)).count()
        && ended.iter().all(|(head, _)| !used.contains(&head.text))
        && ended.iter().any(|(_, words)| words.len() > 1);
    if !only_ends {
        return remarks.note(format!(
            "`{marker}` is read as a token: it is the end of input only at the end of a rule that no other uses"
        ));
    }
    remarks.note(format!(
        "`{marker}` is read as the end of input, which follows the start anyway, so productions are shown without it; \
         write `\"{marker}\"` for a token"
    ));
    for word in productions.iter_mut().flat_map(|production| &mut production.body).filter(|word| is_marker(word)) {
        word.kind = Kind::Empty;
    }
}
