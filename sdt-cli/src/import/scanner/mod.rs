//! Turns the lexer rules into tokens, skips and patterns that cut the input as ANTLR does.
//!
//! `meaning` reads each rule as a pattern, `lexemes` makes those fit for sdt and lets them compete, and `declarations`
//! writes down the winners.
//!
//! | Word | Meaning here |
//! | --- | --- |
//! | lexeme | what competes for the input: a lexer rule, some of its alternatives, or a literal of a parser rule |
//! | piece | a rule inside the pattern of another, with what it matches |
//! | unfolded | said of a pattern whose calls have become pieces |
//! | way | one path through a pattern; an earlier one is preferred |
//! | type, `kind` | what ANTLR's parser sees of a token. Several lexemes may give one. |
//! | maker | one of the tokens that give a type |
//! | opener | a lexeme with `-> more`, whose text starts that of a later token |
//! | pile | the top of ANTLR's stack of modes, which becomes one mode of sdt |
//! | `work` | the steps that are left. A function that takes it gives `None` when they run out. |

mod automaton;
mod classes;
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
