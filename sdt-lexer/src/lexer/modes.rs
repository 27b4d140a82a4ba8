//! Builds the automaton of each mode, and reports the tokens and skips that win in none.
//!
//! Of two matches of one length a literal beats a pattern, and otherwise the earlier declaration wins.

use regex_syntax::hir::Hir;

use super::{Automaton, Scanner, minimize, shadowed, subject};
use crate::diagnostics::{Diagnostics, PatternProblem};
use crate::limits;
use crate::scheme::{Lexicon, ModeId, Scheme};
use crate::support::{Map, Set};

/// The automata, or none at all if one grows too large.
pub fn build(scheme: &Scheme, lexicon: &Lexicon, patterns: &[Option<Hir>], diagnostics: &mut Diagnostics) -> Scanner {
    let mut builder = Builder {
        scheme,
        lexicon,
        patterns,
        work: limits::AUTOMATON_WORK,
        shadowed: shadowed::Budget::new(),
        winners: Set::new(),
        losers: Map::new(),
    };
    let mut scanner = Scanner::default();
    for mode in lexicon.modes.ids() {
        match builder.mode(mode) {
            Ok(automaton) => {
                scanner.push(automaton);
            }
            Err(culprit) => {
                let problem = PatternProblem::TooLarge { subject: subject(scheme, lexicon, culprit) };
                diagnostics.error(lexicon.lexemes[culprit].literal.span, problem);
                return Scanner::default();
            }
        }
    }
    for (index, lexeme) in lexicon.lexemes.iter().enumerate() {
        if patterns[index].is_some() && !builder.winners.contains(&index) {
            diagnostics.error(lexeme.literal.span, builder.why_it_never_wins(index));
        }
    }
    scanner
}

struct Builder<'a> {
    scheme: &'a Scheme,
    lexicon: &'a Lexicon,
    /// The pattern of each lexeme, unless it is faulty.
    patterns: &'a [Option<Hir>],
    work: usize,
    shadowed: shadowed::Budget,
    /// The lexemes that win on some text in some mode.
    winners: Set<usize>,
    /// For a lexeme that loses a tie, one that it loses to.
    losers: Map<usize, usize>,
}

impl Builder<'_> {
    /// Builds the automaton of a mode, or gives the lexeme that makes it too large.
    fn mode(&mut self, mode: ModeId) -> Result<Automaton, usize> {
        let lexemes = &self.lexicon.lexemes;
        let (mut patterns, mut literals) = (Vec::new(), Vec::new());
        for (index, lexeme) in lexemes.iter().enumerate() {
            if let Some(hir) = &self.patterns[index]
                && lexeme.modes.contains(mode)
            {
                let list = if lexeme.literal.raw { &mut patterns } else { &mut literals };
                list.push((index, hir));
            }
        }
        let (patterns_alone, _) = Automaton::new(&patterns, &mut self.work)?;
        // Only a pattern with endless matches is sure to keep some, whatever the keywords take.
        let hosts = patterns_alone.endless_winners();
        let mut keywords: Map<usize, Vec<usize>> = Map::new();
        let (mut first_with_key, mut ranked) = (Map::new(), Vec::new());
        for (index, hir) in literals {
            let key = self.scheme.options.key(&lexemes[index].literal.text);
            let winner = patterns_alone.winner_on(key.chars().map(|letter| self.cases(letter)));
            let first = *first_with_key.get_or_insert(key, index);
            if first != index {
                self.losers.insert(index, first);
            } else if let Some(host) = winner
                && hosts.contains(&host)
            {
                keywords.get_or_default(host).push(index);
            } else {
                ranked.push((index, hir));
            }
        }
        ranked.extend(patterns);
        let (mut automaton, ties) = Automaton::new(&ranked, &mut self.work)?;
        for &(lexeme, hir) in &ranked {
            if ties.contains_key(&lexeme)
                && lexemes[lexeme].token.is_some()
                && let Some(states) = self.shadowed.states(lexeme, hir, &automaton.alphabet)
            {
                automaton.shadowed.push(states);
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

    /// The two characters that one of a literal's key stands for, which may be the same.
    fn cases(&self, letter: char) -> [char; 2] {
        [letter, if self.scheme.options.ignore_case { letter.to_ascii_uppercase() } else { letter }]
    }

    fn why_it_never_wins(&self, lexeme: usize) -> PatternProblem {
        let name = |lexeme| subject(self.scheme, self.lexicon, lexeme);
        let is_literal = |lexeme: usize| !self.lexicon.lexemes[lexeme].literal.raw;
        let subject = name(lexeme);
        match self.losers.get(&lexeme) {
            None => PatternProblem::MatchesNothing { subject },
            Some(_) if is_literal(lexeme) => PatternProblem::SameText { subject },
            Some(&winner) => {
                PatternProblem::NeverWins { subject, winner: name(winner), winner_is_literal: is_literal(winner) }
            }
        }
    }
}
