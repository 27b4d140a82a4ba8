//! Warns where the plain reading of a file is possible but unlikely, and names the cure.

mod bars;
mod brackets;
mod comments;

use std::collections::BTreeSet;

use sdt_core::support::nearest;

use super::names::{Names, is_short_capital};
use super::productions::{Production, all_alternatives, all_words};
use super::remarks::{Remarks, some_of};
use super::together::{self, Neighbour};
use super::words::{BARS, Kind, PRIMES, Word, only_letter, run_of};
use super::{ranges, vocabulary};
use crate::arguments::Reading;
use crate::limits;

/// Some write these for `ε`, and others for a token.
const PERHAPS_EMPTY: [&str; 8] = ["e", "∈", "€", "empty", "EMPTY", "lambda", "Ø", "\\e"];
/// With this many letters as tokens, a grammar spells identifiers, and its words are keywords.
const ALPHABET: usize = 10;

/// The doubts about the words as they are written, before any is taken apart.
pub fn as_written(productions: &[Production], names: &Names, remarks: &mut Remarks) {
    comments::find(productions, names, remarks);
    classes(productions, names, remarks);
    actions(productions, names, remarks);
    let bars: BTreeSet<_> = all_words(productions).filter(|it| it.kind == Kind::Bar).map(|it| &it.text).collect();
    if let [first, other, ..] = bars.iter().filter(|bar| bar.starts_with(BARS)).collect::<Vec<_>>()[..] {
        remarks.note(format!("`{other}` is read as a bar, like `{first}`; quote it for a token"));
    }
}

/// The doubts about the symbols as they are read.
pub fn as_read(productions: &[Production], names: &Names, flags: &Reading, remarks: &mut Remarks) {
    let unread_sign = if flags.ebnf { None } else { brackets::sign_of_ebnf(productions, names) };
    match unread_sign {
        Some(sign) => remarks.warn(sign.fault(format!(
            "`{0}` is read as a token, but looks like EBNF\n\
             help: pass `--ebnf` to read `{{ }}`, `[ ]`, `( | )`, `*`, `+` and `?` as signs, or write `\"{0}\"` for a token",
            sign.text
        ))),
        None => marks_on_words(productions, names, remarks),
    }
    bars::slash_for_a_bar(productions, names, remarks);
    bars::bar_for_a_token(productions, names, remarks);
    letters_together(productions, names, remarks);
    undefined(productions, names, remarks);
    empty_or_not(productions, names, remarks);
    if let Some((_, dots)) = all_alternatives(productions).find(|(_, words)| ranges::are_dots(words)) {
        remarks.warn(dots[0].fault(
            "these dots are read as a token\n\
             help: a range stands between two numbers or letters, as in `a | b | ... | z`; quote the dots for a token",
        ));
    }
}

/// `0-9` and `[a-z]`
fn classes(productions: &[Production], names: &Names, remarks: &mut Remarks) {
    let is_range = |from: char, to: char| from.is_alphanumeric() && to.is_alphanumeric() && from as u32 + 4 < to as u32;
    let is_class = |word: &&Word| {
        let letters: Vec<_> = word.text.trim_start_matches('[').chars().take(4).collect();
        let ([from, '-', to] | [from, '-', to, ']' | 'A']) = letters[..] else { return false };
        is_range(from, to) && !names.are_in(&word.text)
    };
    if let Some(word) = all_words(productions).filter(|word| names.is_bare_token(word)).find(is_class) {
        remarks.warn(word.fault(format!(
            "`{}` is not read as a range\n\
             help: write one as `0 | 1 | ... | 9`, or give a token a pattern with `--token 'digit=[0-9]'`",
            word.text
        )));
    }
}

/// The `E.val = ...` or `{print(...)}` of a translation scheme. `E.id = E` may well be a statement.
fn actions(productions: &[Production], names: &Names, remarks: &mut Remarks) {
    let is_attribute = |word: &Word| {
        let Some((owner, rest)) = word.text.trim_start_matches('{').split_once('.') else { return false };
        let attribute = &rest[..run_of(rest, char::is_lowercase)];
        (names.is_head(owner) || names.without_subscript(owner).is_some()) && !["", "id"].contains(&attribute)
    };
    let starts_action = |words: &[Word]| {
        let text: String = words.iter().take(3).map(|word| word.text.as_str()).collect();
        names.is_bare_token(&words[0]) && (text.starts_with("{print(") || is_attribute(&words[0]) && text.contains('='))
    };
    for (_, words) in all_alternatives(productions) {
        if let Some(at) = (0..words.len()).find(|&at| starts_action(&words[at..])) {
            return remarks.warn(words[at].fault(
                "this looks like an action, but is read as symbols\n\
                 help: a text grammar has no actions; remove it, or put it in `/* */` and pass `--comments`",
            ));
        }
    }
}

/// The words that are one token each, and have several characters.
fn long_tokens<'a>(productions: &'a [Production], names: &Names) -> Vec<&'a Word> {
    all_words(productions).filter(|word| names.is_bare_token(word) && only_letter(&word.text).is_none()).collect()
}

/// `id;` and `(id)`
fn marks_on_words(productions: &[Production], names: &Names, remarks: &mut Remarks) {
    let has_mark = |text: &str| text.contains(char::is_alphanumeric) && text.contains(|it| "()[]{},;+*=".contains(it));
    if let Some(word) = long_tokens(productions, names).into_iter().find(|word| has_mark(&word.text)) {
        remarks.warn(word.fault(format!(
            "`{0}` is read as one token, but looks like several\n\
             help: put spaces between symbols or pass `--compact`, or write `{0:?}` if it is one token",
            word.text
        )));
    }
}

/// `xy` beside `x S y`
fn letters_together(productions: &[Production], names: &Names, remarks: &mut Remarks) {
    let tokens = together::single_tokens(productions, names);
    let is_symbol = |letter: char| tokens.contains(&letter) || names.is_head(letter.encode_utf8(&mut [0; 4]));
    let spells_words = tokens.iter().filter(|letter| letter.is_alphabetic()).count() >= ALPHABET;
    let has_no_spaces = names.are_short && all_alternatives(productions).all(|(_, words)| words.len() == 1);
    let is_doubtful = |text: &str| {
        if vocabulary::is_known(text) || is_short_capital(text) {
            false
        } else if has_no_spaces {
            true
        } else if text.chars().all(char::is_alphanumeric) {
            !spells_words
                && (text.chars().all(is_symbol) || together::is_letters(text, Neighbour::Other, &tokens, names))
        } else {
            ["()", "[]", "{}"].contains(&text) && text.chars().all(is_symbol)
        }
    };
    let doubtful: Vec<_> = long_tokens(productions, names).into_iter().filter(|it| is_doubtful(&it.text)).collect();
    let Some(first) = doubtful.first() else { return };
    let words = some_of(&doubtful.iter().map(|word| word.shown()).collect::<Vec<_>>());
    remarks.warn(first.fault(format!(
        "read as one token, though it looks like several: {words}\n\
         help: pass `--compact` to make every character a symbol, or write `{:?}` if it is one token",
        first.text
    )));
}

/// A `<name>` without a rule, and a capital among heads that are such.
fn undefined(productions: &[Production], names: &Names, remarks: &mut Remarks) {
    let has_capitals = names.are_short && names.heads().all(|head| head.starts_with(char::is_uppercase));
    let looks_like_a_rule = |word: &Word| match word.kind {
        Kind::Angled => true,
        Kind::Bare if names.is_head(word.text.trim_end_matches(PRIMES)) => true,
        Kind::Bare => has_capitals && is_short_capital(&word.text),
        _ => false,
    };
    let mut seen = BTreeSet::new();
    let words =
        all_words(productions).filter(|word| !names.has(word) && looks_like_a_rule(word) && seen.insert(&word.text));
    for word in words.take(limits::DIAGNOSTICS) {
        let (name, text) = (word.shown(), &word.text);
        let help = match nearest(text, names.heads().take(limits::SPELLING_CANDIDATES)) {
            Some(head) => format!("did you mean `{}`? If not, give", Word { text: head, ..word.clone() }.shown()),
            None => "give".to_owned(),
        };
        let quote = if text.contains('\'') { '"' } else { '\'' };
        remarks.warn(word.fault(format!(
            "`{name}` has no rule, so it is read as the token `{text:?}`\n\
             help: {help} it a rule, or a pattern with `--token {quote}{text}=PATTERN{quote}`, or write `{text:?}`"
        )));
    }
}

/// An `e` that may mean `ε`, and a `λ` that may not.
fn empty_or_not(productions: &[Production], names: &Names, remarks: &mut Remarks) {
    let alternatives = || all_alternatives(productions).map(|(_, words)| words);
    let beside_others = || alternatives().filter(|words| words.len() > 1).flatten();
    if let Some(lambda) = beside_others().find(|word| word.kind == Kind::Empty && word.text == "λ") {
        remarks.warn(lambda.fault("`λ` is read as the empty text\nhelp: write `\"λ\"` for a token"));
    }
    // Beside `d`, an `e` is just the next letter.
    if all_words(productions).any(|word| word.kind == Kind::Empty || word.text == "d") {
        return;
    }
    let tokens: BTreeSet<_> = beside_others().map(|word| &word.text).collect();
    // Beside a `*` that stands alone too, a `^` is just another operator.
    let lists_operators =
        alternatives().any(|words| matches!(words, [only] if only.is_among(&["+", "*", "/", "&", "∨"])));
    let looks_empty = |word: &Word| word.is_among(&PERHAPS_EMPTY) || word.is_among(&["^", "∧"]) && !lists_operators;
    let is_doubtful = |word: &Word| looks_empty(word) && !names.has(word) && !tokens.contains(&word.text);
    if let Some([word]) = alternatives().find(|words| matches!(words, [only] if is_doubtful(only))) {
        let text = &word.text;
        remarks.warn(word.fault(format!(
            "`{text}` is read as a token\nhelp: write `ε` for an empty alternative, or `{text:?}` for a token"
        )));
    }
}
