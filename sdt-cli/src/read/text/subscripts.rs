//! Drops the subscripts that tell the occurrences of a rule apart.
//!
//! `E_1` and `E₁` have one for sure. The digit of `E1` may also be a token, as in `N -> N0 | N1 | 0 | 1`.

use std::collections::{BTreeMap, BTreeSet};

use super::names::{Names, stem, subscript_length};
use super::productions::{Production, all_alternatives, all_words};
use super::remarks::Remarks;
use super::words::{Kind, Word};

/// Renames a head like that of `exp1 -> exp2 + term`, if `exp` has a rule and `exp2` has none.
pub fn drop_from_heads(productions: &mut [Production], remarks: &mut Remarks) {
    let heads: BTreeSet<_> = productions.iter().map(|production| production.head.text.clone()).collect();
    let mut renamed = BTreeMap::new();
    for Production { head, body, .. } in productions.iter() {
        let Some(plain) = stem(&head.text).filter(|&plain| heads.contains(plain)) else { continue };
        let is_sibling = |word: &Word| stem(&word.text) == Some(plain) && !heads.contains(&word.text);
        if body.iter().any(|word| word.kind != Kind::Quoted && is_sibling(word)) {
            renamed.insert(head.text.clone(), plain.to_owned());
        }
    }
    for Production { head, .. } in productions {
        if let Some(plain) = renamed.get(&head.text) {
            head.text.clone_from(plain);
        }
    }
    let renamed: Vec<_> = renamed.into_keys().collect();
    remarks.note_about(&renamed, |heads| format!("the number of a head is read as a subscript in {heads}"));
}

/// Drops those of `<term1>`, `<term>_1` and `<term>₁`, and gives the symbols that had one.
pub fn drop_from_angled(productions: &mut [Production], names: &Names) -> Vec<String> {
    let mut marked = Vec::new();
    for production in productions {
        for mut word in std::mem::take(&mut production.body) {
            let last = production.body.last_mut();
            let owner = last.filter(|last| last.kind == Kind::Angled && names.has(last) && last.touches(&word));
            let length = subscript_length(&word.text);
            if let Some(owner) = owner
                && word.kind == Kind::Bare
                && length > 0
            {
                marked.push(format!("{}{}", owner.shown(), &word.text[..length]));
                owner.range.end += length;
                word = word.part(length..word.text.len());
            } else if word.kind == Kind::Angled
                && !names.has(&word)
                && let Some(plain) = names.without_subscript(&word.text)
            {
                marked.push(word.shown());
                word.text = plain.to_owned();
            }
            if !word.text.is_empty() {
                production.body.push(word);
            }
        }
    }
    marked
}

/// What a file shows about the digits that follow one name.
#[derive(Default)]
struct Evidence {
    /// As subscripts, they would leave `N -> N`, tell nothing apart, or be unlikely numbers.
    is_absurd: bool,
    /// Spaces stand around the name and its digits, and other symbols beside them: `L1 B`.
    is_set_apart: bool,
    /// The production has the name twice, so that a subscript is of use.
    is_of_use: bool,
    /// Some digits are not a token elsewhere.
    has_own_digits: bool,
}

/// Drops the digits after a name where they are a subscript. `marked` are the symbols that had one for sure.
pub fn drop_digits(productions: &mut [Production], names: &Names, mut marked: Vec<String>, remarks: &mut Remarks) {
    let with_subscripts = names_with_subscripts(productions, names);
    let mut with_tokens = Vec::new();
    for production in productions {
        for word in std::mem::take(&mut production.body) {
            match production.body.last_mut().filter(|name| has_digits(name, &word, names)) {
                Some(name) if with_subscripts.contains(&name.text) => {
                    marked.push(format!("{}{}", name.shown(), word.text));
                    name.range.end = word.range.end;
                }
                name => {
                    with_tokens.extend(name.map(|name| format!("{}{}", name.shown(), word.text)));
                    production.body.push(word);
                }
            }
        }
    }
    remarks.note_about(&marked, |symbols| {
        format!("a number is read as a subscript in {symbols}; put a space or pass `--compact` for a token")
    });
    remarks.note_about(&with_tokens, |symbols| {
        format!("a digit is read as a token in {symbols}; write a subscript with `_`, as in `E_1`")
    });
}

fn has_digits(name: &Word, next: &Word, names: &Names) -> bool {
    let are_digits = names.is_bare_token(next) && next.text.bytes().all(|byte| byte.is_ascii_digit());
    are_digits && name.touches(next) && names.has(name)
}

/// The names whose digits are subscripts. That is settled once for the whole file.
fn names_with_subscripts(productions: &[Production], names: &Names) -> BTreeSet<String> {
    let pairs = || productions.iter().flat_map(|production| production.body.windows(2));
    let suspects = pairs().filter(|pair| has_digits(&pair[0], &pair[1], names));
    let suspects: BTreeSet<_> = suspects.map(|pair| pair[1].range.start).collect();
    let is_token = |word: &Word| word.is_symbol() && !names.has(word) && !suspects.contains(&word.range.start);
    // A file that has `0S` or `aS` has `S1` in the same sense.
    let is_letter =
        |word: &Word| is_token(word) && word.kind == Kind::Bare && word.text.starts_with(char::is_alphanumeric);
    let is_terse = |a: &Word, b: &Word| a.touches(b) && (is_letter(a) && names.has(b) || names.has(a) && is_letter(b));
    if suspects.is_empty() || pairs().any(|pair| is_terse(&pair[0], &pair[1])) {
        return BTreeSet::new();
    }
    let tokens = all_words(productions).filter(|word| is_token(word)).map(|word| word.text.as_str()).collect();
    let mut evidence = BTreeMap::new();
    for (head, words) in all_alternatives(productions) {
        gather(head, words, names, &tokens, &mut evidence);
    }
    evidence.retain(|_, about| !about.is_absurd && (about.is_set_apart || about.is_of_use && about.has_own_digits));
    evidence.into_keys().collect()
}

/// Adds what one alternative shows.
fn gather(head: &Word, words: &[Word], names: &Names, tokens: &BTreeSet<&str>, all: &mut BTreeMap<String, Evidence>) {
    let (mut occurrences, mut counts) = (BTreeSet::new(), BTreeMap::<&str, usize>::new());
    for word in words.iter().chain([head]) {
        *counts.entry(&word.text).or_default() += 1;
    }
    for at in (1..words.len()).filter(|&at| has_digits(&words[at - 1], &words[at], names)) {
        let (name, digits) = (&words[at - 1], &words[at]);
        let is_alone = words.len() == 2;
        let is_touched =
            at > 1 && words[at - 2].touches(name) || words.get(at + 1).is_some_and(|it| digits.touches(it));
        let is_repeated = !occurrences.insert((&name.text, &digits.text));
        // Occurrences are counted from 1, and seldom far.
        let is_unlikely = digits.text == "0" || digits.text.len() > 1;
        let about = all.entry(name.text.clone()).or_default();
        about.is_absurd |= is_alone && name.text == head.text || is_repeated || is_unlikely && (is_touched || is_alone);
        about.is_set_apart |= !is_touched && !is_alone;
        about.is_of_use |= counts[name.text.as_str()] > 1;
        about.has_own_digits |= !tokens.contains(digits.text.as_str());
    }
}
