//! Finds an expected token that the text of a syntax error fits, although the scanner has read it as another.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::automaton::{Automaton, cell};
use super::parser::contains;
use super::source::{Found, Kind};
use crate::error::{Note, Reason};

/// Ends the text of a keyword. It occurs in no UTF-8.
const KEYWORD_END: u8 = 0xFF;

/// All the tokens that compete for a text in one mode.
pub struct Contest {
    /// The mode's automaton. It has all the matches of a token that loses no tie, keywords aside.
    pub winners: &'static Automaton,
    /// For each pattern that loses a tie, the rows of an automaton of its own, over the same classes. Very large ones
    /// are left out.
    pub shadowed: &'static [&'static [u8]],
    /// Two bytes for the kind of each literal that the scanner looks up once a pattern has won.
    pub keyword_kinds: &'static [u8],
    /// Their texts, each followed by the byte 0xFF.
    pub keyword_texts: &'static [u8],
    /// A bit for each token that is a literal.
    pub literals: &'static [u64],
    /// Whether keywords match in either ASCII case.
    pub ignores_case: bool,
}

impl Contest {
    /// Why the rest of the input starts with a token of the kind `found` and this length, if that or its start also
    /// fits an expected kind.
    pub(super) fn note(
        &self,
        rest: &str,
        (found, whole): Found,
        is_expected: impl Fn(Kind) -> bool,
        names: &[&'static str],
    ) -> Option<Note> {
        // Of several, the one that came closest to winning.
        let rivals = self.longest_fits(rest, whole, |kind| kind != found && is_expected(kind));
        let (rival, length) = rivals.into_iter().max_by_key(|&(kind, length)| (length, Reverse(kind)))?;
        let (winner, loser) = (*names.get(found)?, *names.get(rival)?);
        // What a `#[scan]` function has added to the text had no part in the contest.
        let (_, winning_length) = self.winners.matches(rest, whole).last()?;
        let reason = if length < winning_length {
            Reason::Longer
        } else if contains(self.literals, found) {
            Reason::Literal
        } else {
            Reason::Earlier
        };
        Some(Note::Lost { winner, loser, fits_whole: length == whole, reason })
    }

    /// Wanted kinds that a start of `text` fits, each with its length of at most `most`. The longest is among them.
    fn longest_fits(&self, text: &str, most: usize, is_wanted: impl Fn(Kind) -> bool) -> Vec<(Kind, usize)> {
        let mut fits = Vec::new();
        for &rows in self.shadowed.iter().chain([&self.winners.rows]) {
            let automaton = Automaton { rows, ..*self.winners };
            fits.extend(automaton.matches(text, most).filter(|&(kind, _)| is_wanted(kind)).last());
        }
        for (kind, keyword) in self.keywords() {
            if is_wanted(kind) && keyword.len() <= most && self.starts_with(text, keyword) {
                fits.push((kind, keyword.len()));
            }
        }
        fits
    }

    fn keywords(&self) -> impl Iterator<Item = (Kind, &'static [u8])> {
        let kinds = (0..self.keyword_kinds.len() / 2).map(|index| cell(self.keyword_kinds, index).into());
        kinds.zip(self.keyword_texts.split(|&byte| byte == KEYWORD_END))
    }

    fn starts_with(&self, text: &str, keyword: &[u8]) -> bool {
        let Some(start) = text.as_bytes().get(..keyword.len()) else { return false };
        if self.ignores_case { start.eq_ignore_ascii_case(keyword) } else { start == keyword }
    }
}
