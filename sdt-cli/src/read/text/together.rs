//! Takes apart the symbols that are written together.
//!
//! A word is cut at the names in it. If that shows symbols that touch, the file is of the kind that saves spaces, and
//! its other words are cut too.
//!
//! ```text
//! as written   S -> bAe  | ee  | L,id   | E1+T
//! cut          S -> b A e | ee  | L , id | E 1 + T
//! afterwards   S -> b A e | e e | L , id | E + T
//! ```

use std::collections::BTreeSet;

use super::names::{self, Names, is_seam};
use super::productions::{Production, all_words};
use super::remarks::Remarks;
use super::words::{Fault, Kind, Word, only_letter, run_of};
use super::{subscripts, vocabulary};
use crate::arguments::Reading;
use crate::limits;

pub fn take_apart(
    productions: &mut [Production],
    names: &Names,
    flags: &Reading,
    remarks: &mut Remarks,
) -> Result<(), Fault> {
    let mut marked = subscripts::drop_from_angled(productions, names);
    if flags.compact {
        replace_words(productions, names, |word| characters(word, names))?;
        return Ok(());
    }
    replace_words(productions, names, |word| match names.are_in(&word.text) {
        true => cut(word, names, &mut marked),
        false => vec![word.clone()],
    })?;
    subscripts::drop_digits(productions, names, marked, remarks);
    let mut examples = Vec::new();
    for production in productions.iter() {
        examples.extend(production.body.chunk_by(are_together).filter(|run| run.len() > 1).map(spaced));
    }
    if examples.is_empty() {
        return Ok(());
    }
    remarks.note_about(&examples, |examples| format!("symbols are written together, and are read as {examples}"));
    replace_words(productions, names, |word| match is_one_long_name(word, names) {
        true => vec![word.clone()],
        false => cut(word, names, &mut Vec::new()),
    })?;
    spell_out(productions, names, remarks)
}

/// Replaces each bare word that is no name.
fn replace_words(
    productions: &mut [Production],
    names: &Names,
    mut replace: impl FnMut(&Word) -> Vec<Word>,
) -> Result<(), Fault> {
    let mut count = 0;
    for production in productions {
        for word in std::mem::take(&mut production.body) {
            let parts = if names.is_bare_token(&word) { replace(&word) } else { vec![word.clone()] };
            count += parts.len();
            if count > limits::WORDS {
                return Err(super::too_many_symbols(&word));
            }
            production.body.extend(parts);
        }
    }
    Ok(())
}

/// Whether two words touch, with nothing like a quote to mark where one ends.
fn are_together(word: &Word, next: &Word) -> bool {
    let is_open = |word: &Word| matches!(word.kind, Kind::Bare | Kind::Empty);
    let is_unquoted = |word: &Word| is_open(word) || word.kind == Kind::Angled;
    word.touches(next) && is_unquoted(word) && is_unquoted(next) && (is_open(word) || is_open(next))
}

pub fn spaced(words: &[Word]) -> String {
    crate::draw::cut(&words.iter().map(Word::shown).collect::<Vec<_>>().join(" "), 40)
}

/// Whether a word is like `int-literal` or `utf8`, in a file whose heads are words too.
fn is_one_long_name(word: &Word, names: &Names) -> bool {
    let is_part = |part: &str| part.len() > 1 && part.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    !names.are_short && word.text.split('-').all(is_part)
}

/// Under `--compact`: the names in a word, and each other character.
fn characters(word: &Word, names: &Names) -> Vec<Word> {
    let (mut parts, mut at) = (Vec::new(), 0);
    while let Some(letter) = word.text[at..].chars().next() {
        let part = match names.at(&word.text, at).pop() {
            Some(found) => Word { text: found.name, ..word.part(at..found.end) },
            None => word.part(at..at + letter.len_utf8()),
        };
        at += part.range.len();
        parts.push(part);
    }
    parts
}

/// The names, runs of letters or digits, and marks in a word. Names lose a subscript that is `marked` as one.
pub fn cut(word: &Word, names: &Names, marked: &mut Vec<String>) -> Vec<Word> {
    let text = &word.text;
    let mut found = names.in_word(text);
    let (mut parts, mut at) = (Vec::<Word>::new(), 0);
    let mut follows_name = false;
    while at < text.len() {
        let name = if follows_name || is_seam(text, at) { found[at].take() } else { None };
        follows_name = name.is_some();
        let part = match name {
            Some(name) => {
                if name.has_subscript {
                    marked.push(text[at..name.end].to_owned());
                }
                Word { text: name.name, ..word.part(at..name.end) }
            }
            None => word.part(at..at + run_length(&text[at..])),
        };
        at += part.range.len();
        parts.push(part);
    }
    parts
}

/// The length of the letters of one case, the digits or the mark that a text starts with.
fn run_length(text: &str) -> usize {
    let first = text.chars().next().unwrap_or_default();
    if first.is_ascii_digit() {
        return run_of(text, |letter| letter.is_ascii_digit());
    }
    if !first.is_alphabetic() {
        return vocabulary::operator_at(text).map_or(first.len_utf8(), str::len);
    }
    let after_capital = if vocabulary::is_capitalized_word(text, 1) { 2 } else { 1 };
    let mut offsets = text.char_indices().map(|(at, _)| at).skip(after_capital);
    let length = offsets.find(|&at| is_seam(text, at)).unwrap_or(text.len());
    // A capital with a prime is meant to be a rule, even if it has none.
    let primes = run_of(&text[length..], |letter| super::words::PRIMES.contains(&letter));
    if first.is_uppercase() { length + primes } else { length }
}

/// Takes apart the runs of letters and digits that are no words.
fn spell_out(productions: &mut [Production], names: &Names, remarks: &mut Remarks) -> Result<(), Fault> {
    // Where the runs start that touch a name like `S`.
    let mut beside_a_letter = BTreeSet::new();
    for pair in productions.iter().flat_map(|production| production.body.windows(2)) {
        for (run, name) in [(&pair[0], &pair[1]), (&pair[1], &pair[0])] {
            if pair[0].touches(&pair[1]) && names.is_rule(name) && names::is_short(&name.text) {
                beside_a_letter.insert(run.range.start);
            }
        }
    }
    let letters = single_tokens(productions, names);
    let words = all_words(productions).filter(|word| names.is_bare_token(word) && vocabulary::is_known(&word.text));
    let words: BTreeSet<_> = words.map(|word| word.text.clone()).chain(["id".to_owned()]).collect();
    let (mut spelt, mut kept) = (Vec::new(), Vec::new());
    replace_words(productions, names, |word| {
        let neighbour =
            if beside_a_letter.contains(&word.range.start) { Neighbour::ShortName } else { Neighbour::Other };
        if only_letter(&word.text).is_some() || names::is_short_capital(&word.text) {
            vec![word.clone()]
        } else if let Some(parts) = among_tokens(word, &words, &letters) {
            spelt.push(word.text.clone());
            parts
        } else if is_letters(&word.text, neighbour, &letters, names) {
            spelt.push(word.text.clone());
            characters(word, names)
        } else {
            kept.push(word.text.clone());
            vec![word.clone()]
        }
    })?;
    remarks.note_about(&spelt, |words| format!("taken apart: {words}; quote a word to keep it whole"));
    remarks.note_about(&kept, |words| format!("kept whole: {words}; `--compact` makes every character a symbol"));
    Ok(())
}

/// The parts of `idid` or `xint`, if each is a token elsewhere.
fn among_tokens(run: &Word, words: &BTreeSet<String>, letters: &BTreeSet<char>) -> Option<Vec<Word>> {
    if vocabulary::is_known(&run.text) || !run.text.chars().all(char::is_alphabetic) {
        return None;
    }
    let (mut parts, mut at) = (Vec::new(), 0);
    while let Some(letter) = run.text[at..].chars().next() {
        let word = words.iter().rfind(|word| run.text[at..].starts_with(*word));
        let length = word.map(String::len).or(letters.contains(&letter).then_some(letter.len_utf8()))?;
        parts.push(run.part(at..at + length));
        at += length;
    }
    Some(parts)
}

/// The characters that are tokens by themselves.
pub fn single_tokens(productions: &[Production], names: &Names) -> BTreeSet<char> {
    all_words(productions).filter(|word| names.is_bare_token(word)).filter_map(|word| only_letter(&word.text)).collect()
}

/// What a run of letters or digits touches.
#[derive(Clone, Copy, PartialEq)]
pub enum Neighbour {
    /// A rule like `S`, beside which symbols are likely to be as short.
    ShortName,
    Other,
}

/// Whether each character of a run is likely a symbol.
pub fn is_letters(run: &str, neighbour: Neighbour, tokens: &BTreeSet<char>, names: &Names) -> bool {
    let is_token = |letter: char| tokens.contains(&letter);
    let is_head = |letter: char| names.is_head(letter.encode_utf8(&mut [0; 4]));
    let is_beside_a_letter = neighbour == Neighbour::ShortName;
    let is_terse = is_beside_a_letter || names.are_short;
    if vocabulary::is_known(run) {
        false
    } else if run.chars().all(|letter| letter.is_ascii_digit()) {
        is_beside_a_letter || run.chars().all(|digit| is_token(digit) || is_terse && digit < '2')
    } else if run.chars().all(char::is_lowercase) {
        run.chars().all(is_token) || is_terse && !vocabulary::looks_like_a_word(run, |it| is_token(it) || is_head(it))
    } else if run.chars().all(char::is_uppercase) {
        // One of them may lack its rule.
        is_terse && run.chars().filter(|&letter| !is_head(letter)).count() <= 1
    } else {
        false
    }
}
