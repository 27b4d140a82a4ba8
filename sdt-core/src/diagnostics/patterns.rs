//! Faults in the patterns of tokens.

use std::fmt::{Display, Formatter, Result};

use super::suggestion;
use crate::limits;

/// A fault of a token's or skip's pattern.
#[expect(missing_docs, reason = "the wording below documents each problem")]
pub enum PatternProblem {
    Invalid { reason: String, part: String },
    Lazy,
    Anchor,
    LookAround,
    MatchesEmpty { subject: String },
    MatchesNothing { subject: String },
    NeverWins { subject: String, winner: String, winner_is_literal: bool },
    SameText { subject: String },
    UnknownPiece { name: String, nearest: Option<String> },
    RecursivePiece { name: String },
    TooLarge { subject: String },
    TooLong { subject: String },
}

impl Display for PatternProblem {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Invalid { reason, part } => write!(
                f,
                "this pattern is invalid at `{part}`: {reason}\n\
                 help: patterns use the `regex` crate's syntax; for exact text, write a plain string"
            ),
            Self::Lazy => f.write_str(
                "a pattern cannot have lazy repetition: it stands for a set of strings, and the longest match wins\n\
                 help: keep the closing text out of the repetition, as in `\"[^\"]*\"` or `/\\*([^*]|\\*+[^*/])*\\*+/`",
            ),
            Self::Anchor => f.write_str(
                "a pattern cannot have an anchor or a word boundary: it stands for a set of strings, wherever they are\n\
                 help: remove it, since the longest match already ends a word; for the character itself, write `\\^` or `\\$`",
            ),
            Self::LookAround => f.write_str(
                "a pattern cannot have look-around: it stands for a set of strings, whatever is beside them\n\
                 help: let a longer token match the other case, or extend this one with `#[scan]`",
            ),
            Self::MatchesEmpty { subject } => write!(
                f,
                "{subject} matches the empty string, so the scanner would never advance\n\
                 help: make it match at least one character, as with `+` for `*`; write `?` where a rule may leave it out"
            ),
            Self::MatchesNothing { subject } => write!(f, "{subject} matches no text at all\nhelp: look for an empty character class"),
            Self::NeverWins { subject, winner, winner_is_literal: false } => write!(
                f,
                "{subject} can never win: {winner} matches the same text\n\
                 of matches that are equally long, the earlier pattern wins\nhelp: declare this one first, or remove it"
            ),
            Self::NeverWins { subject, winner, winner_is_literal: true } => write!(
                f,
                "{subject} can never win: all that it matches is a literal, such as {winner}\n\
                 of matches that are equally long, a literal wins\nhelp: use either the pattern or the literals"
            ),
            Self::SameText { subject } => write!(
                f,
                "{subject} can never win: its text is already declared in the same mode\nhelp: keep one declaration"
            ),
            Self::UnknownPiece { name, nearest } => write!(
                f,
                "there is no pattern `{name}`{}",
                suggestion(nearest.as_ref(), &format!("declare it: `pattern {name} = r\"...\";`"))
            ),
            Self::RecursivePiece { name } => write!(
                f,
                "the pattern `{name}` contains itself, and a pattern cannot nest\nhelp: use a rule, or `#[scan]`"
            ),
            Self::TooLong { subject } => write!(
                f,
                "with {subject}, the patterns are too long or have too many large classes such as `\\w`\n\
                 help: use fewer or shorter pieces, and keep large classes out of `(?i)`"
            ),
            Self::TooLarge { subject } => write!(
                f,
                "{subject} makes the scanner too large: the limits are {} states and a few seconds to build them\n\
                 help: replace counted repetition with `*` or `+`, and check the length in the token's action",
                limits::STATES
            ),
        }
    }
}
