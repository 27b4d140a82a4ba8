//! Finds tokens that the scanner reads by the rules, but hardly as their author meant.

use regex_syntax::hir::Hir;

use super::{Automaton, Scanner, StateId, subject};
use crate::diagnostics::PatternProblem;
use crate::limits;
use crate::scheme::{Lexeme, Lexicon, Scheme};
use crate::support::{BitSet, Map, Set};

/// How many blanks are tried as a token's neighbour.
const NEIGHBOURS: usize = 8;

/// The warnings, one at most for each lexeme.
pub fn all(
    scheme: &Scheme,
    lexicon: &Lexicon,
    patterns: &[Option<Hir>],
    scanner: &Scanner,
) -> Map<usize, PatternProblem> {
    let (mut found, mut work) = (Map::new(), limits::AUTOMATON_WORK);
    for (id, automaton) in scanner.iter() {
        let (mut literals, mut skips) = (Vec::new(), Vec::new());
        for (index, lexeme) in lexicon.lexemes.iter().enumerate().filter(|(_, lexeme)| lexeme.modes.contains(id)) {
            match (&patterns[index], lexeme.token) {
                // What such a skip swallows is an echo of its own warning.
                (Some(_), None) if is_unescaped_comment(&lexeme.literal.text) => {}
                (Some(hir), None) => skips.push((index, hir)),
                (Some(_), Some(_)) if !lexeme.literal.raw => literals.push((index, lexeme.literal.text.as_str())),
                _ => {}
            }
        }
        let texts = literals.iter().map(|(_, text)| scheme.options.key(text)).collect();
        let mode = Mode { scheme, lexicon, automaton, literals, texts };
        if let Ok((skips, _)) = Automaton::new(&skips, &mut work) {
            found.extend(mode.swallowed_tokens(&skips));
        }
        if scheme.options.ignore_case {
            found.extend(mode.literals_that_keep_their_case());
        }
    }
    for (index, Lexeme { literal, .. }) in lexicon.lexemes.iter().enumerate() {
        if !literal.raw && looks_like_a_pattern(&literal.text) {
            found.insert(index, PatternProblem::LooksLikeAPattern { subject: subject(scheme, lexicon, index) });
        } else if literal.raw && is_unescaped_comment(&literal.text) {
            found.insert(index, PatternProblem::UnescapedStar { subject: subject(scheme, lexicon, index) });
        }
    }
    found
}

/// Whether exact text has a class that repeats or holds a range, or a repeated `\s`, `\d` or `\w`.
fn looks_like_a_pattern(text: &str) -> bool {
    let has = |parts: &[&str]| parts.iter().any(|part| text.contains(part));
    let has_class = text.find('[').zip(text.rfind(']')).is_some_and(|(open, close)| open + 2 < close);
    has_class && has(&["]+", "]*", "0-9", "1-9", "a-z", "A-Z"])
        || has(&[r"\s+", r"\s*", r"\d+", r"\d*", r"\w+", r"\w*"])
}

fn is_unescaped_comment(pattern: &str) -> bool {
    pattern.trim_start_matches("(?s)").starts_with("/*") && pattern.ends_with("*/")
}

struct Mode<'a> {
    scheme: &'a Scheme,
    lexicon: &'a Lexicon,
    automaton: &'a Automaton,
    /// The tokens that are exact text.
    literals: Vec<(usize, &'a str)>,
    /// Their keys.
    texts: Set<String>,
}

impl Mode<'_> {
    fn subject(&self, lexeme: usize) -> String {
        subject(self.scheme, self.lexicon, lexeme)
    }

    fn is_literal(&self, text: &str) -> bool {
        self.texts.contains(&self.scheme.options.key(text))
    }

    /// The tokens that are made of a skip's blanks, and that it takes when one more blank touches them.
    ///
    /// A blank is a character that the skip matches alone. That leaves out comments, which are meant to take tokens.
    fn swallowed_tokens(&self, skips: &Automaton) -> Vec<(usize, PatternProblem)> {
        let skip_of = |letter: char| skips.winner(letter.encode_utf8(&mut [0; 4]));
        let mut blanks = self.one_of_each_class();
        blanks.retain(|&letter| skip_of(letter).is_some());
        let mut samples = self.tokens_made_of(&blanks);
        samples.extend(self.literals.iter().map(|&(lexeme, text)| (lexeme, text.to_owned())));
        let mut found = Vec::new();
        for (&lexeme, sample) in samples.iter() {
            let Some(skip) = sample.chars().next().and_then(skip_of) else { continue };
            if !sample.chars().all(|letter| skip_of(letter) == Some(skip)) {
                continue;
            }
            let neighbours = blanks.iter().filter(|&&blank| skip_of(blank) == Some(skip)).take(NEIGHBOURS);
            let mut texts = neighbours.flat_map(|blank| [format!("{blank}{sample}"), format!("{sample}{blank}")]);
            if let Some(text) = texts.find(|text| self.automaton.winner(text) == Some(skip) && !self.is_literal(text)) {
                let (subject, skip) = (self.subject(lexeme), self.subject(skip));
                found.push((lexeme, PatternProblem::Swallowed { subject, skip, text }));
            }
        }
        found
    }

    /// The space stands for its class and comes first, since it makes the plainest example.
    fn one_of_each_class(&self) -> Vec<char> {
        let alphabet = &self.automaton.alphabet;
        let firsts = alphabet.runs.iter().filter_map(|&(first, _)| char::from_u32(first));
        let mut seen = Set::new();
        [' '].into_iter().chain(firsts).filter(|&letter| seen.insert(alphabet.class(letter))).collect()
    }

    /// For each token that wins on some text of these letters, a shortest such text.
    fn tokens_made_of(&self, letters: &[char]) -> Map<usize, String> {
        let (mut samples, mut seen) = (Map::new(), BitSet::of(StateId::START));
        let mut pending = std::collections::VecDeque::from([(StateId::START, String::new())]);
        while let Some((state, text)) = pending.pop_front() {
            for &letter in letters {
                if let Some(next) = self.automaton.step(state, letter)
                    && !seen.contains(next)
                {
                    seen.insert(next);
                    pending.push_back((next, format!("{text}{letter}")));
                }
            }
            if let Some(lexeme) = self.automaton.states[state].accept
                && self.lexicon.lexemes[lexeme].token.is_some()
            {
                samples.get_or_insert(lexeme, text);
            }
        }
        samples
    }

    /// The literals with a letter beyond ASCII whose other case is no literal.
    fn literals_that_keep_their_case(&self) -> Vec<(usize, PatternProblem)> {
        let mut found = Vec::new();
        for &(lexeme, text) in &self.literals {
            let cases = [recased(text, char::to_uppercase), recased(text, char::to_lowercase)];
            let Some(other_case) = cases.into_iter().find(|case| !self.is_literal(case)) else { continue };
            let taker = self.automaton.winner(&other_case).map(|taker| self.subject(taker));
            // A lone letter may be a symbol, like `π`. It is worth a warning only if its other case passes in silence.
            let is_word = text.chars().filter(|letter| letter.is_alphabetic()).count() > 1;
            if is_word || taker.is_some() {
                let (text, pattern) = (text.to_owned(), regex_syntax::escape(text));
                found.push((lexeme, PatternProblem::OnlyAsciiCase { text, pattern, other_case, taker }));
            }
        }
        found
    }
}

/// A letter such as `ß`, whose other case has several, stays as it is, since `(?i)` would not match those either.
fn recased<Case: ExactSizeIterator<Item = char>>(text: &str, convert: fn(char) -> Case) -> String {
    let mut result = String::new();
    for letter in text.chars() {
        if convert(letter).len() == 1 {
            result.extend(convert(letter));
        } else {
            result.push(letter);
        }
    }
    result
}
