//! The names of a grammar's rules, and how they are found inside a word.

use std::collections::BTreeSet;
use std::ops::Bound::{Included, Unbounded};

use super::vocabulary;
use super::words::{Kind, PRIMES, Word, run_of};

pub struct Names {
    heads: BTreeSet<String>,
    /// The heads, and the tokens that `--token` gives a pattern.
    all: BTreeSet<String>,
    /// Whether every head is [short](is_short), as in a course on formal languages.
    pub are_short: bool,
}

/// A name in a word, with its subscript and primes.
pub struct Found {
    /// The name without the subscript. It has no rule if it has other primes than a head.
    pub name: String,
    pub end: usize,
    pub has_subscript: bool,
}

impl Names {
    pub fn new<'a>(heads: impl Iterator<Item = &'a str>, patterns: impl Iterator<Item = &'a str>) -> Self {
        let heads: BTreeSet<_> = heads.map(str::to_owned).collect();
        let all = heads.iter().cloned().chain(patterns.map(str::to_owned)).collect();
        Self { are_short: heads.iter().all(|head| is_short(head)), heads, all }
    }

    pub fn heads(&self) -> impl Iterator<Item = &str> {
        self.heads.iter().map(String::as_str)
    }

    pub fn is_head(&self, text: &str) -> bool {
        self.heads.contains(text)
    }

    pub fn is_rule(&self, word: &Word) -> bool {
        matches!(word.kind, Kind::Bare | Kind::Angled) && self.is_head(&word.text)
    }

    /// Whether a word names a rule, or a token with a pattern.
    pub fn has(&self, word: &Word) -> bool {
        matches!(word.kind, Kind::Bare | Kind::Angled) && self.all.contains(&word.text)
    }

    /// Whether a word is a literal token without quotes or brackets.
    pub fn is_bare_token(&self, word: &Word) -> bool {
        word.kind == Kind::Bare && !self.has(word)
    }

    /// The name that a text is, if its last digits are a subscript.
    pub fn without_subscript<'a>(&self, text: &'a str) -> Option<&'a str> {
        stem(text).filter(|stem| self.all.contains(*stem))
    }

    /// The ever longer starts of a text that some name starts with too.
    fn prefixes<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> {
        let starts_a_name = |part: &&str| {
            self.all.range::<str, _>((Included(*part), Unbounded)).next().is_some_and(|name| name.starts_with(part))
        };
        text.char_indices().map(|(at, letter)| &text[..at + letter.len_utf8()]).take_while(starts_a_name)
    }

    /// The work to find the names [in a word](Self::in_word).
    pub fn steps_for(&self, word: &str) -> usize {
        word.char_indices().map(|(start, _)| self.prefixes(&word[start..]).count()).sum()
    }

    /// The names that start at an offset of a word, the longest last.
    pub fn at(&self, word: &str, start: usize) -> Vec<Found> {
        let mut found = Vec::new();
        for part in self.prefixes(&word[start..]) {
            let marked = self.with_marks(part, word, start + part.len());
            // `T1'` is a `T'`, even if there is no `T`.
            if self.all.contains(part) || marked.has_subscript && self.all.contains(&marked.name) {
                found.push(marked);
            }
        }
        found
    }

    /// A name with the subscript and the primes that follow it in a word.
    fn with_marks(&self, name: &str, word: &str, end: usize) -> Found {
        let primes_at = |at: usize| &word[at..at + run_of(&word[at..], |letter| PRIMES.contains(&letter))];
        let mut subscript = subscript_length(&word[end..]);
        // The digits of `T1'` can only be a subscript.
        let digits = run_of(&word[end..], |letter| letter.is_ascii_digit());
        if digits > 0 && !primes_at(end + digits).is_empty() {
            subscript = digits;
        }
        let primes = primes_at(end + subscript);
        Found { name: format!("{name}{primes}"), end: end + subscript + primes.len(), has_subscript: subscript > 0 }
    }

    /// For each offset of a word, the longest name there from which names lead on to a [seam](is_seam).
    ///
    /// So a name counts in `aSb`, `(E)` and `AB`, but not inside `IF` or `identifier`.
    pub fn in_word(&self, word: &str) -> Vec<Option<Found>> {
        let mut found: Vec<Option<Found>> = (0..=word.len()).map(|_| None).collect();
        for (start, _) in word.char_indices().rev() {
            let ends_well = |name: &Found| is_seam(word, name.end) || found[name.end].is_some();
            let longest = self.at(word, start).into_iter().rfind(ends_well);
            found[start] = longest.filter(|name| !vocabulary::is_capitalized_word(&word[start..], name.end - start));
        }
        found
    }

    /// Whether a word that is no name has one in it.
    pub fn are_in(&self, word: &str) -> bool {
        let found = self.in_word(word);
        word.char_indices().any(|(at, _)| found[at].is_some() && is_seam(word, at))
    }
}

/// Whether the sort of character changes at an offset of a word, or the word starts or ends there.
pub fn is_seam(word: &str, at: usize) -> bool {
    match (word[..at].chars().next_back(), word[at..].chars().next()) {
        (Some('_'), _) | (_, Some('_')) => false,
        (Some('ε' | 'λ' | 'ϵ'), _) | (_, Some('ε' | 'λ' | 'ϵ')) => true,
        (Some(a), Some(b)) => !(a.is_lowercase() && b.is_lowercase() || a.is_uppercase() && b.is_uppercase()),
        _ => true,
    }
}

/// Whether a name is one letter, perhaps with primes and a number.
pub fn is_short(name: &str) -> bool {
    let mut letters = name.chars();
    letters.next().is_some_and(char::is_alphabetic)
        && letters.all(|letter| letter.is_numeric() || letter == '_' || PRIMES.contains(&letter))
}

/// Whether a text looks like the short name of a rule: `S`, `E'` or `T1`.
pub fn is_short_capital(text: &str) -> bool {
    is_short(text) && text.starts_with(char::is_uppercase)
}

/// The length of the `_1`, `_{1}` or `₁` that a text starts with, or 0.
pub fn subscript_length(text: &str) -> usize {
    for (open, close) in [("_{", "}"), ("_", "")] {
        let Some(inside) = text.strip_prefix(open) else { continue };
        let digits = run_of(inside, |letter| letter.is_ascii_digit());
        if digits > 0 && inside[digits..].starts_with(close) {
            return open.len() + digits + close.len();
        }
    }
    run_of(text, |letter| ('₀'..='₉').contains(&letter))
}

/// A name without the number at its end, if it has one.
pub fn stem(name: &str) -> Option<&str> {
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit() || ('₀'..='₉').contains(&letter));
    (stem.len() < name.len()).then(|| stem.strip_suffix('_').unwrap_or(stem))
}
