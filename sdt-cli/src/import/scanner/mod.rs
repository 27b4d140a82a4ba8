//! Turns the lexer rules into tokens, skips and patterns that cut the input as ANTLR does.
//!
//! `meaning` reads each rule as a pattern, `lexemes` makes those fit for sdt and lets them compete, and `declarations`
//! writes down the winners.

mod automaton;
mod commands;
mod declarations;
mod elimination;
mod lexemes;
mod meaning;
mod modes;
mod more;
mod nesting;
mod pattern;
mod properties;
mod regex;
mod scan_functions;
mod sets;
mod ties;
mod variants;
mod vocabulary;

pub use regex::Regex;
pub use vocabulary::Vocabulary;

use super::Warnings;
use super::g4::files::Grammar;
use super::names::Names;
use super::output::Translator;
use crate::console::Outcome;

/// Adds the declarations of the scanner, and tells how parser rules name its tokens.
pub fn convert(
    grammar: &Grammar,
    names: &mut Names,
    translator: &mut Translator,
    warnings: &mut Warnings,
) -> Outcome<Vocabulary> {
    let rules = meaning::Rules::new(grammar)?;
    let lexicon = lexemes::Lexicon::new(grammar, &rules, warnings)?;
    Ok(declarations::write(grammar, &rules, &lexicon, names, translator, warnings))
}
