//! Writes tokens as a text that the scanner reads back as just those.

use std::collections::BTreeMap;

use fastrand::Rng;
use sdt_core::scheme::{Lexeme, Lexicon, ModeId, TokenId, TokenSet};
use sdt_core::support::Table;

use super::samples::{Route, Sampler};
use super::{fits_a_line, pick};
use crate::interpret::{Modes, Scanner, Tokens};
use crate::read::Grammar;

/// How often a pattern is sampled in the hope of missing its keywords.
const SAMPLES: usize = 8;

pub struct Writer<'a> {
    grammar: &'a Grammar,
    scanner: &'a Scanner<'a>,
    modes: Table<ModeId, Mode<'a>>,
}

struct Mode<'a> {
    sampler: Sampler<'a>,
    routes: BTreeMap<usize, Route>,
    /// The lexemes of each token, and under `None` the skips.
    lexemes: BTreeMap<Option<TokenId>, Vec<usize>>,
}

impl Mode<'_> {
    /// Whether a lexeme can be written in one line, and without the Rust of a `#[scan]`.
    fn is_plain(&self, index: usize, lexeme: &Lexeme) -> bool {
        let fits = match lexeme.literal.raw {
            true => self.routes.get(&index).is_some_and(Route::fits_a_line),
            false => lexeme.literal.text.chars().all(fits_a_line),
        };
        fits && lexeme.scan.is_none()
    }
}

impl<'a> Writer<'a> {
    pub fn new(grammar: &'a Grammar, scanner: &'a Scanner<'a>) -> Self {
        let modes = grammar.analysis.scanner.iter().map(|(mode, automaton)| {
            let sampler = Sampler::new(automaton);
            let mut lexemes = BTreeMap::<_, Vec<_>>::new();
            let mut patterns = Vec::new();
            let all = grammar.lexicon().into_iter().flat_map(|lexicon| lexicon.lexemes.iter().enumerate());
            for (index, lexeme) in all.filter(|(_, lexeme)| lexeme.modes.contains(mode)) {
                lexemes.entry(lexeme.token).or_default().push(index);
                if lexeme.literal.raw {
                    patterns.push(index);
                }
            }
            Mode { routes: sampler.routes(&patterns), sampler, lexemes }
        });
        Self { grammar, scanner, modes: modes.collect() }
    }

    /// The tokens that can be written in one line, and without the Rust of a `#[scan]`.
    pub fn plain_tokens(&self) -> TokenSet {
        let scanned = self.plain_scanned_tokens();
        self.grammar.scheme().tokens.ids().filter(|&token| scanned.contains(self.base(token))).collect()
    }

    /// What the scanner finds for a token.
    fn base(&self, token: TokenId) -> TokenId {
        self.grammar.scheme().tokens[token].condition.as_ref().map_or(token, |condition| condition.base)
    }

    fn plain_scanned_tokens(&self) -> TokenSet {
        let Some(lexicon) = self.grammar.lexicon() else { return self.scanner.words.values().copied().collect() };
        let is_plain = |&(index, lexeme): &(usize, &Lexeme)| {
            lexeme.modes.iter().any(|mode| self.modes[mode].is_plain(index, lexeme))
        };
        lexicon.lexemes.iter().enumerate().filter(is_plain).filter_map(|(_, lexeme)| lexeme.token).collect()
    }

    /// A text and its tokens, unless those come out otherwise than `wanted`.
    pub fn write(&self, wanted: &[TokenId], random: &mut Rng) -> Option<(String, Tokens)> {
        let wanted = &wanted.iter().map(|&token| self.base(token)).collect::<Vec<_>>()[..];
        let text = match self.grammar.lexicon() {
            Some(lexicon) => self.text(lexicon, wanted, random)?,
            None => {
                let words: BTreeMap<_, _> = self.scanner.words.iter().map(|(word, token)| (token, &word[..])).collect();
                wanted.iter().map(|token| words.get(token).copied()).collect::<Option<Vec<_>>>()?.join(" ")
            }
        };
        let tokens = self.scanner.scan(&text);
        (tokens.kinds.split_last() == Some((&TokenId::END, wanted))).then_some((text, tokens))
    }

    fn text(&self, lexicon: &Lexicon, wanted: &[TokenId], random: &mut Rng) -> Option<String> {
        let (mut text, mut modes) = (String::new(), Modes::new(lexicon));
        for &token in wanted {
            if !self.modes[modes.current].lexemes.contains_key(&Some(token)) {
                // Only a skip that changes the mode can lead to this token.
                let skips = self.modes[modes.current].lexemes.get(&None)?.iter().copied();
                let skips: Vec<_> = skips.filter(|&skip| lexicon.lexemes[skip].effect.is_some()).collect();
                text += &self.lexeme(lexicon, *pick(&skips, random)?, &mut modes, random)?;
            } else if !text.is_empty() {
                text += &self.gap(lexicon, modes.current, random);
            }
            let lexeme = *pick(self.modes[modes.current].lexemes.get(&Some(token))?, random)?;
            text += &self.lexeme(lexicon, lexeme, &mut modes, random)?;
        }
        Some(text)
    }

    /// What keeps two tokens apart: a space if that is skipped, or else now and then another skip.
    fn gap(&self, lexicon: &Lexicon, mode: ModeId, random: &mut Rng) -> String {
        let is_gap = |&index: &usize| {
            let lexeme = &lexicon.lexemes[index];
            lexeme.token.is_none() && lexeme.effect.is_none() && self.modes[mode].is_plain(index, lexeme)
        };
        if self.scanner.winner(" ", mode).as_ref().is_some_and(is_gap) {
            return " ".to_owned();
        }
        let skips: Vec<_> = self.modes[mode].lexemes.get(&None).into_iter().flatten().copied().filter(is_gap).collect();
        match pick(&skips, random) {
            Some(&skip) if random.bool() => self.sample(lexicon, skip, mode, random).unwrap_or_default(),
            _ => String::new(),
        }
    }

    fn lexeme(&self, lexicon: &Lexicon, index: usize, modes: &mut Modes, random: &mut Rng) -> Option<String> {
        let text = self.sample(lexicon, index, modes.current, random);
        modes.after(&lexicon.lexemes[index]);
        text
    }

    fn sample(&self, lexicon: &Lexicon, index: usize, mode: ModeId, random: &mut Rng) -> Option<String> {
        let (literal, Mode { sampler, routes, .. }) = (&lexicon.lexemes[index].literal, &self.modes[mode]);
        if !literal.raw {
            return Some(literal.text.clone());
        }
        let route = routes.get(&index)?;
        (0..SAMPLES).map(|_| sampler.sample(route, random)).find(|text| self.scanner.winner(text, mode) == Some(index))
    }
}
