//! Turns the tokens and skips into one minimal automaton for each mode.
//!
//! The automata read characters, not bytes, so a Unicode class adds entries to a table and no states. A literal that a
//! pattern also matches, such as a keyword, adds none either: it is looked up once that pattern has won.

mod alphabet;
mod automaton;
mod cost;
mod minimize;
mod nfa;
mod not_before;
mod pattern;
mod pieces;
mod regex;
mod shadowed;
mod surprises;

use regex_syntax::hir::Hir;

pub use alphabet::Alphabet;
pub use automaton::{Automaton, State, StateId};

use crate::diagnostics::{Diagnostic, Diagnostics, PatternProblem};
use crate::limits;
use crate::scheme::{Lexicon, ModeId, Scheme, Source};
use crate::support::{Map, Set, Table};

/// The automaton of each mode. They name tokens and skips by their index in the [`Lexicon`].
pub type Scanner = Table<ModeId, Automaton>;

/// Builds the scanner. It is empty for another lexer's tokens, and incomplete after an error.
pub fn build(scheme: &Scheme, diagnostics: &mut Diagnostics) -> Scanner {
    let excess = match &scheme.source {
        Source::Scanner(lexicon) => lexicon.lexemes.get(limits::TOKENS).map(|lexeme| lexeme.literal.span),
        Source::Extern { patterns, .. } => patterns.get(limits::TOKENS).map(|&(token, _)| scheme.tokens[token].span),
    };
    excess
        .into_iter()
        .for_each(|span| diagnostics.push(Diagnostic::too_many(span, "tokens and skips", limits::TOKENS)));
    let (Source::Scanner(lexicon), None) = (&scheme.source, excess) else { return Scanner::default() };
    let patterns = pattern::parse_all(scheme, lexicon, diagnostics);
    let mut builder = Builder {
        scheme,
        lexicon,
        patterns: &patterns,
        work: limits::AUTOMATON_WORK,
        shadowed: shadowed::Budget::new(),
        winners: Set::new(),
        losers: Map::new(),
    };
    let scanner = lexicon.modes.ids().map(|mode| builder.mode(mode)).collect::<Result<Scanner, _>>();
    let mut report = |lexeme: usize, problem| diagnostics.error(lexicon.lexemes[lexeme].literal.span, problem);
    if let Err(culprit) = scanner {
        report(culprit, PatternProblem::TooLarge { subject: subject(scheme, lexicon, culprit) });
    } else {
        builder.losses().for_each(|(lexeme, problem)| report(lexeme, problem));
    }
    let scanner = scanner.unwrap_or_default();
    for (lexeme, problem) in surprises::all(scheme, lexicon, &patterns, &scanner) {
        diagnostics.warn(lexicon.lexemes[lexeme].literal.span, problem);
    }
    scanner
}

/// How messages name a token or skip.
fn subject(scheme: &Scheme, lexicon: &Lexicon, lexeme: usize) -> String {
    let lexeme = &lexicon.lexemes[lexeme];
    match lexeme.token {
        Some(token) => format!("the token `{}`", scheme.tokens[token].spelling),
        None => format!("the skip `{}`", lexeme.literal.text.chars().take(40).collect::<String>().replace('\n', " ")),
    }
}

struct Builder<'a> {
    scheme: &'a Scheme,
    lexicon: &'a Lexicon,
    /// The pattern of each lexeme, unless it is faulty.
    patterns: &'a [Option<Hir>],
    work: usize,
    shadowed: shadowed::Budget,
    winners: Set<usize>,
    /// For a lexeme that loses a tie, one that it loses to.
    losers: Map<usize, usize>,
}

impl Builder<'_> {
    /// Builds the automaton of a mode, or gives the lexeme that makes it too large.
    fn mode(&mut self, mode: ModeId) -> Result<Automaton, usize> {
        let lexemes = &self.lexicon.lexemes;
        let members = self.patterns.iter().enumerate().filter(|(index, _)| lexemes[*index].modes.contains(mode));
        let (patterns, literals): (Vec<_>, Vec<_>) = members
            .filter_map(|(index, hir)| Some((index, hir.as_ref()?)))
            .partition(|(index, _)| lexemes[*index].literal.raw);
        let (alone, _) = Automaton::new(&patterns, &mut self.work)?;
        // Only a pattern with endless matches is sure to keep some, whatever the keywords take.
        let hosts = alone.endless_winners();
        let mut keywords: Map<usize, Vec<usize>> = Map::new();
        let (mut texts, mut ranked) = (Map::new(), Vec::new());
        for (index, hir) in literals {
            let text = &lexemes[index].literal.text;
            let text = if self.scheme.options.ignore_case { text.to_ascii_lowercase() } else { text.clone() };
            let host =
                alone.winner_on(text.chars().map(|letter| self.cases(letter))).filter(|host| hosts.contains(host));
            match (*texts.get_or_insert(text, index), host) {
                (earlier, _) if earlier != index => self.losers.insert(index, earlier),
                (_, Some(host)) => keywords.get_or_default(host).push(index),
                (_, None) => ranked.push((index, hir)),
            }
        }
        ranked.extend(patterns);
        let (mut automaton, ties) = Automaton::new(&ranked, &mut self.work)?;
        for &(lexeme, hir) in &ranked {
            if ties.contains_key(&lexeme) && lexemes[lexeme].token.is_some() {
                automaton.shadowed.extend(self.shadowed.states(lexeme, hir, &automaton.alphabet));
            }
        }
        self.losers.extend(ties);
        for state in automaton.states.values() {
            self.winners.extend(state.winners().iter());
        }
        self.winners.extend(keywords.values().flatten().copied());
        automaton.keywords = keywords;
        Ok(minimize::minimize(automaton))
    }

    fn cases(&self, letter: char) -> [char; 2] {
        [letter, if self.scheme.options.ignore_case { letter.to_ascii_uppercase() } else { letter }]
    }

    fn losses(&self) -> impl Iterator<Item = (usize, PatternProblem)> {
        let lost = (0..self.patterns.len())
            .filter(|lexeme| self.patterns[*lexeme].is_some() && !self.winners.contains(lexeme));
        lost.map(|lexeme| {
            let name = |lexeme| subject(self.scheme, self.lexicon, lexeme);
            let is_literal = |lexeme: usize| !self.lexicon.lexemes[lexeme].literal.raw;
            let subject = name(lexeme);
            let problem = match self.losers.get(&lexeme) {
                None => PatternProblem::MatchesNothing { subject },
                Some(_) if is_literal(lexeme) => PatternProblem::SameText { subject },
                Some(&winner) => {
                    PatternProblem::NeverWins { subject, winner: name(winner), winner_is_literal: is_literal(winner) }
                }
            };
            (lexeme, problem)
        })
    }
}
