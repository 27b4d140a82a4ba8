//! Splits an input into tokens with the macro's automata.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::Range;

use sdt_core::lexer::StateId;
use sdt_core::scheme::{Lexeme, Lexicon, ModeId, TokenId};
use sdt_core::support::Id;
use sdt_core::syntax::ast::Effect;

use crate::read::Grammar;

/// Stands for text that is no token, where scanning goes on after that.
fn bad() -> TokenId {
    TokenId::new(sdt::__private::INVALID)
}

/// The tokens of an input.
#[derive(Default)]
pub struct Tokens {
    /// The last is the end of input, unless a character starts no token.
    pub kinds: Vec<TokenId>,
    /// The text of each, and then that of such a character.
    pub ranges: Vec<Range<usize>>,
    /// Whether they stop early since the stack of modes is full.
    pub is_too_deep: bool,
    /// The lexemes with `#[scan]` that have won.
    pub scanned: BTreeSet<usize>,
}

impl Tokens {
    /// Where each text starts that is no token.
    pub fn bad_starts(&self) -> impl Iterator<Item = usize> {
        let is_bad = |(index, _): &(usize, _)| self.kinds.get(*index).is_none_or(|&kind| kind == bad());
        self.ranges.iter().enumerate().filter(is_bad).map(|(_, range)| range.start)
    }
}

/// The stack of modes.
pub struct Modes {
    pub current: ModeId,
    below: Vec<ModeId>,
}

impl Modes {
    pub fn new(lexicon: &Lexicon) -> Self {
        Self { current: lexicon.start, below: Vec::new() }
    }

    pub fn after(&mut self, lexeme: &Lexeme) {
        match lexeme.effect {
            Some(Effect::Push(mode)) => self.below.push(std::mem::replace(&mut self.current, mode)),
            Some(Effect::Switch(mode)) => self.current = mode,
            Some(Effect::Pop) => self.current = self.below.pop().unwrap_or(self.current),
            None => {}
        }
    }
}

/// What scanning does at text that is no token.
#[derive(Clone, Copy, PartialEq)]
enum AtError {
    Stop,
    GoOn,
}

/// The places from which no match is reached. Knowing them keeps falling back linear.
type DeadEnds = HashSet<(ModeId, StateId, usize)>;

pub struct Scanner<'a> {
    grammar: &'a Grammar,
    /// The literals that win where a pattern matches just their text.
    keywords: BTreeMap<(ModeId, String), usize>,
    /// For another lexer's tokens, the word that stands for each.
    pub words: BTreeMap<String, TokenId>,
}

impl<'a> Scanner<'a> {
    /// There is none if the automata are too large.
    pub fn new(grammar: &'a Grammar) -> Option<Self> {
        let mut scanner = Self { grammar, keywords: BTreeMap::new(), words: BTreeMap::new() };
        if let Some(lexicon) = grammar.lexicon() {
            for (mode, automaton) in grammar.analysis.scanner.iter() {
                for &keyword in automaton.keywords.values().flatten() {
                    scanner.keywords.insert((mode, scanner.folded(&lexicon.lexemes[keyword].literal.text)), keyword);
                }
            }
        } else {
            for (id, token) in grammar.scheme().tokens.iter().skip(1) {
                let word = token.literal.clone().filter(|it| !it.contains(char::is_whitespace));
                scanner.words.entry(word.unwrap_or_else(|| token.spelling.replace(' ', "_"))).or_insert(id);
            }
        }
        (grammar.lexicon().is_none() || !grammar.analysis.scanner.is_empty()).then_some(scanner)
    }

    fn folded(&self, text: &str) -> String {
        if self.grammar.scheme().options.ignore_case { text.to_ascii_lowercase() } else { text.to_owned() }
    }

    /// The tokens up to the first text that is none.
    pub fn scan(&self, input: &str) -> Tokens {
        self.scan_with(input, AtError::Stop)
    }

    /// All tokens, and all text that is none.
    pub fn scan_past_errors(&self, input: &str) -> Tokens {
        self.scan_with(input, AtError::GoOn)
    }

    fn scan_with(&self, input: &str, at_error: AtError) -> Tokens {
        let mut tokens = Tokens::default();
        let mut at = 0;
        let mut dead_ends = DeadEnds::new();
        let mut own = self.grammar.lexicon().map(|lexicon| (lexicon, Modes::new(lexicon)));
        loop {
            let stop = match &mut own {
                Some((lexicon, modes)) => self.lexemes(lexicon, input, at, modes, &mut dead_ends, &mut tokens),
                None => self.spelt_out(input, at, &mut tokens),
            };
            tokens.ranges.push(stop.clone());
            if tokens.is_too_deep {
                return tokens;
            }
            if stop.is_empty() {
                tokens.kinds.push(TokenId::END);
                return tokens;
            }
            if at_error == AtError::Stop {
                return tokens;
            }
            tokens.kinds.push(bad());
            at = stop.end;
        }
    }

    /// Adds tokens from an offset on, and gives the text that is none. At the end of input that is empty.
    fn lexemes(
        &self,
        lexicon: &Lexicon,
        input: &str,
        mut at: usize,
        modes: &mut Modes,
        dead_ends: &mut DeadEnds,
        tokens: &mut Tokens,
    ) -> Range<usize> {
        while !tokens.is_too_deep
            && let Some((index, end)) = self.longest(input, at, modes.current, dead_ends)
        {
            let lexeme = &lexicon.lexemes[index];
            if lexeme.scan.is_some() {
                tokens.scanned.insert(index);
            }
            if let Some(token) = lexeme.token {
                tokens.kinds.push(token);
                tokens.ranges.push(at..end);
            }
            modes.after(lexeme);
            tokens.is_too_deep = modes.below.len() >= self.grammar.scheme().options.max_depth.saturating_mul(10);
            at = end;
        }
        at..at + input[at..].chars().next().map_or(0, char::len_utf8)
    }

    /// Like `lexemes`, for an input that names its tokens.
    fn spelt_out(&self, input: &str, mut at: usize, tokens: &mut Tokens) -> Range<usize> {
        for word in input[at..].split_whitespace() {
            let start = input.len() - input[at..].trim_start().len();
            at = start + word.len();
            let Some(&token) = self.words.get(word) else { return start..at };
            tokens.kinds.push(token);
            tokens.ranges.push(start..at);
        }
        input.len()..input.len()
    }

    /// The lexeme that wins on the whole of a text.
    pub fn winner(&self, text: &str, mode: ModeId) -> Option<usize> {
        self.longest(text, 0, mode, &mut DeadEnds::new()).filter(|&(_, end)| end == text.len()).map(|(index, _)| index)
    }

    /// The lexeme with the longest match, and where that ends.
    fn longest(&self, input: &str, start: usize, mode: ModeId, dead_ends: &mut DeadEnds) -> Option<(usize, usize)> {
        let automaton = &self.grammar.analysis.scanner[mode];
        let mut state = StateId::START;
        let mut best = None;
        // The places that it has passed since the last match.
        let mut beyond = Vec::new();
        for (offset, letter) in input[start..].char_indices() {
            let end = start + offset + letter.len_utf8();
            let Some(next) = automaton.step(state, letter).filter(|&it| !dead_ends.contains(&(mode, it, end))) else {
                break;
            };
            state = next;
            beyond.push((mode, state, end));
            let following = input[end..].chars().next().map(|letter| automaton.alphabet.class(letter));
            if let Some(lexeme) = automaton.states[state].winner(following) {
                best = Some((lexeme, end));
                beyond.clear();
            }
        }
        // Only a path that has come round to a state again can be long.
        if beyond.len() > automaton.states.len() {
            dead_ends.extend(beyond);
        }
        let (lexeme, end) = best?;
        Some((self.keywords.get(&(mode, self.folded(&input[start..end]))).copied().unwrap_or(lexeme), end))
    }
}
