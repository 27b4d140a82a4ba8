//! Spells out `0 | 1 | ... | 9`, and `0 ... 9` too.

use super::names::Names;
use super::productions::Production;
use super::remarks::Remarks;
use super::words::{CLOSERS, Fault, Kind, OPENERS, Word, only_letter, run_of};
use crate::arguments::Reading;
use crate::limits;

const DOTS: [char; 4] = ['.', '…', '⋯', '·'];
/// Two letters that are further apart in Unicode are of different alphabets, and make no range.
const WIDEST_ALPHABET: u32 = 256;

pub fn spell_out(
    productions: &mut [Production],
    names: &Names,
    flags: &Reading,
    remarks: &mut Remarks,
) -> Result<(), Fault> {
    let (mut examples, mut count) = (Vec::new(), 0);
    for production in productions {
        let words: Vec<_> = production.body.iter().flat_map(apart_from_dots).collect();
        let (mut body, mut at) = (Vec::new(), 0);
        let mut has_range = false;
        while at < words.len() {
            let Some(range) = Range::after(&body, &words[at..], names, flags) else {
                body.push(words[at].clone());
                at += 1;
                continue;
            };
            has_range = true;
            let dots = &words[at];
            count += range.members.len();
            if count > limits::SYMBOLS {
                return Err(super::too_many_symbols(dots));
            }
            let is_of_rules = names.is_rule(&range.first) && names.is_rule(&range.last);
            let kind = if is_of_rules { Kind::Bare } else { Kind::Quoted };
            let bar = Word { kind: Kind::Bar, text: "|".to_owned(), ..dots.clone() };
            body.pop_if(|word| word.kind == Kind::Bar);
            examples.push(format!("{} … {}", range.first.shown(), range.last.shown()));
            for text in range.members {
                body.extend([bar.clone(), Word { kind, text, ..dots.clone() }]);
            }
            body.push(bar);
            body.push(range.last);
            at += range.length + 1;
        }
        if has_range {
            quote_members(&mut body, names);
            production.body = body;
        }
    }
    remarks.note_about(&examples, |ranges| format!("dots are read as a range in {ranges}; quote them for a token"));
    Ok(())
}

/// Beside a range, an alternative like `A` or `10` is one token, as the members of the range are.
fn quote_members(body: &mut [Word], names: &Names) {
    for alternative in body.split_mut(|word| word.kind == Kind::Bar) {
        if let [only] = alternative
            && position(only).is_some()
            && !names.has(only)
        {
            only.kind = Kind::Quoted;
        }
    }
}

/// Whether some words are `...`, `…` or the like.
pub fn are_dots(words: &[Word]) -> bool {
    let text: String = words.iter().map(|word| word.text.as_str()).collect();
    words.iter().all(has_only_dots) && !["", ".", "·"].contains(&text.as_str())
}

fn has_only_dots(word: &Word) -> bool {
    word.kind == Kind::Bare && word.text.chars().all(|letter| DOTS.contains(&letter))
}

/// The parts of `0...9`, or else just the word.
pub fn apart_from_dots(word: &Word) -> Vec<Word> {
    let (Kind::Bare, Some(start)) = (word.kind, word.text.find(DOTS)) else { return vec![word.clone()] };
    let end = start + run_of(&word.text[start..], |letter| DOTS.contains(&letter));
    if !are_dots(&[word.part(start..end)]) {
        return vec![word.clone()];
    }
    let parts = [0..start, start..end, end..word.text.len()];
    parts.into_iter().filter(|bytes| !bytes.is_empty()).map(|bytes| word.part(bytes)).collect()
}

struct Range {
    first: Word,
    last: Word,
    /// What lies between the two, which is at least one.
    members: Vec<String>,
    /// How many words come before the last: the dots, and perhaps a bar.
    length: usize,
}

impl Range {
    /// The range whose dots start `words`, if whole alternatives stand on both sides of those.
    fn after(before: &[Word], words: &[Word], names: &Names, flags: &Reading) -> Option<Self> {
        let dots = words.iter().take(3).take_while(|word| has_only_dots(word)).count();
        if !are_dots(&words[..dots]) {
            return None;
        }
        let (first, earlier) = last_alternative(before)?;
        let length = dots + usize::from(words.get(dots)?.kind == Kind::Bar);
        let last = words.get(length)?;
        let is_closed = words.get(length + 1).is_some_and(|next| next.is_among(&CLOSERS));
        if !is_closed && words.get(length + 1).is_some_and(|next| next.kind != Kind::Bar) {
            return None;
        }
        // Without bars around them, the dots may be a token, as they are in `L .. U` and in Pascal's `[ 1 .. 10 ]`.
        let has_bars = before.last()?.kind == Kind::Bar && length > dots;
        let is_in_brackets = is_closed || earlier.last().is_some_and(|word| word.is_among(&OPENERS));
        if !has_bars && (names.is_rule(first) || names.is_rule(last) || is_in_brackets && !flags.ebnf) {
            return None;
        }
        let ((sort, from), (last_sort, to)) = (position(first)?, position(last)?);
        if sort != last_sort || to <= from || sort != Sort::Number && to - from > WIDEST_ALPHABET {
            return None;
        }
        // `0 | 2 | ... | 8` goes in steps of two.
        let previous = last_alternative(earlier).and_then(|(previous, _)| position(previous));
        let step = previous.filter(|&(own, at)| own == sort && at < from).map(|(_, at)| from - at);
        let step = step.filter(|&step| (to - from) % step == 0 && to - from > step).unwrap_or(1);
        let members = (from..to).step_by(step as usize).skip(1).take(limits::SYMBOLS + 1);
        let members: Vec<_> = members.filter_map(|at| sort.member(at)).collect();
        (!members.is_empty()).then(|| Self { first: first.clone(), last: last.clone(), members, length })
    }
}

/// The one word that is the last alternative, and the words before that.
fn last_alternative(words: &[Word]) -> Option<(&Word, &[Word])> {
    let end = words.len() - usize::from(words.last()?.kind == Kind::Bar);
    let (only, earlier) = words[..end].split_last()?;
    earlier.last().is_none_or(|word| word.kind == Kind::Bar || word.is_among(&OPENERS)).then_some((only, earlier))
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Number,
    Small,
    Capital,
}

impl Sort {
    fn member(self, position: u32) -> Option<String> {
        let letter = char::from_u32(position);
        match self {
            Self::Number => Some(position.to_string()),
            Self::Small => letter.filter(|letter| letter.is_lowercase()).map(String::from),
            Self::Capital => letter.filter(|letter| letter.is_uppercase()).map(String::from),
        }
    }
}

/// Where a letter or a number stands among its sort, if the word can be in a range.
fn position(word: &Word) -> Option<(Sort, u32)> {
    if !matches!(word.kind, Kind::Bare | Kind::Quoted) {
        return None;
    }
    match only_letter(&word.text) {
        Some(letter) if letter.is_lowercase() => Some((Sort::Small, letter.into())),
        Some(letter) if letter.is_uppercase() => Some((Sort::Capital, letter.into())),
        _ => word.text.parse().ok().filter(|it: &u32| it.to_string() == word.text).map(|it| (Sort::Number, it)),
    }
}
