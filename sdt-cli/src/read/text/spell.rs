//! Writes a symbol so that it reads back.

use super::marks::{END_MARKERS, may_be_empty};
use super::names::Names;
use super::remarks::Remarks;
use super::words::{Kind, Word, angled};
use super::{ranges, split};
use crate::arguments::Reading;

/// A token as a text grammar has it: quoted if need be.
pub fn token(text: &str, names: &Names) -> String {
    let is_plain = |word: &Word| {
        let is_mark = word.is_among(&END_MARKERS) || may_be_empty(word) || word.text.len() > 1 && has_dots(word);
        !is_mark && !names.is_head(text) && !names.are_in(text)
    };
    if bare(text, &format!("S -> {text}"), 2).is_some_and(|word| is_plain(&word)) {
        text.to_owned()
    } else {
        format!("{text:?}")
    }
}

fn has_dots(word: &Word) -> bool {
    ranges::apart_from_dots(word).chunks(1).any(ranges::are_dots)
}

/// A rule's name as a text grammar has it.
pub fn rule(name: &str) -> String {
    if bare(name, &format!("{name} -> {name}"), 0).is_some() { name.to_owned() } else { format!("<{name}>") }
}

/// A symbol as the word of a production with this index, if it reads back so and cannot start a `<a name>`.
fn bare(text: &str, production: &str, index: usize) -> Option<Word> {
    let words = split::split(production, &Reading::default(), &mut Remarks::default());
    let mut words = words.ok().filter(|words| words.len() == 3)?;
    let starts_name = text.match_indices('<').any(|(at, _)| angled(&format!("{}>", &text[at..])).is_some());
    Some(words.swap_remove(index)).filter(|word| word.kind == Kind::Bare && word.text == text && !starts_name)
}
