//! Turns the tokens and skips into one minimal automaton for each mode.
//!
//! The automata read characters, not bytes, so a Unicode class adds entries to a table and no states. A literal that a
//! pattern also matches, such as a keyword, adds none either: it is looked up once that pattern has won.
//!
//! | step | module |
//! | --- | --- |
//! | what each pattern matches | `pattern`, with `pieces`, `regex`, `not_before` and `cost` |
//! | which lexemes a mode's automaton has, and in which rank | `modes` |
//! | that automaton | `nfa`, `alphabet`, `automaton`, `minimize` |
//! | what errors need to know of the patterns that lose | `shadowed` |
//! | the warnings | `surprises` |

mod alphabet;
mod automaton;
mod cost;
mod minimize;
mod modes;
mod nfa;
mod not_before;
mod pattern;
mod pieces;
mod regex;
mod shadowed;
mod surprises;

pub use alphabet::Alphabet;
pub use automaton::{Automaton, State, StateId};

use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::limits;
use crate::scheme::{Lexicon, ModeId, Scheme, Source};
use crate::support::Table;

/// The automaton of each mode. They name tokens and skips by their index in the [`Lexicon`].
pub type Scanner = Table<ModeId, Automaton>;

/// Builds the scanner. It is empty for another lexer's tokens, and incomplete after an error.
pub fn build(scheme: &Scheme, diagnostics: &mut Diagnostics) -> Scanner {
    let excess = match &scheme.source {
        Source::Scanner(lexicon) => lexicon.lexemes.get(limits::TOKENS).map(|lexeme| lexeme.literal.span),
        Source::Extern { patterns, .. } => patterns.get(limits::TOKENS).map(|&(token, _)| scheme.tokens[token].span),
    };
    if let Some(span) = excess {
        diagnostics.push(Diagnostic::too_many(span, "tokens and skips", limits::TOKENS));
        return Scanner::default();
    }
    let Source::Scanner(lexicon) = &scheme.source else { return Scanner::default() };
    let patterns = pattern::parse_all(scheme, lexicon, diagnostics);
    let scanner = modes::build(scheme, lexicon, &patterns, diagnostics);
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
