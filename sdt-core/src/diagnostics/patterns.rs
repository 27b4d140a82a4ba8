//! Faults in the patterns of tokens.

use super::message::Message;
use crate::limits;

/// A fault of a token's or skip's pattern.
#[derive(Clone, Debug)]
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

impl PatternProblem {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::Invalid { reason, part } => Message::new(format!("this pattern is invalid at `{part}`: {reason}"))
                .help("patterns use the `regex` crate's syntax; for exact text, write a plain string"),
            Self::Lazy => Message::new(
                "a pattern cannot have lazy repetition: it stands for a set of strings, and the longest match wins",
            )
            .help("keep the closing text out of the repetition, as in `\"[^\"]*\"` or `/\\*([^*]|\\*+[^*/])*\\*+/`"),
            Self::Anchor => Message::new(
                "a pattern cannot have an anchor or a word boundary: it stands for a set of strings, wherever they are",
            )
            .help(
                "remove it, since the longest match already ends a word; for the character itself, \
                 write `\\^` or `\\$`",
            ),
            Self::LookAround => Message::new(
                "a pattern cannot have look-around: it stands for a set of strings, whatever is beside them",
            )
            .help("let a longer token match the other case, or extend this one with `#[scan]`"),
            Self::MatchesEmpty { subject } => {
                Message::new(format!("{subject} matches the empty string, so the scanner would never advance")).help(
                    "make it match at least one character, as with `+` for `*`; \
                     write `?` where a rule may leave it out",
                )
            }
            Self::MatchesNothing { subject } => {
                Message::new(format!("{subject} matches no text at all")).help("look for an empty character class")
            }
            Self::NeverWins { subject, winner, winner_is_literal: false } => {
                Message::new(format!("{subject} can never win: {winner} matches the same text"))
                    .note("of matches that are equally long, the earlier pattern wins")
                    .help("declare this one first, or remove it")
            }
            Self::NeverWins { subject, winner, winner_is_literal: true } => {
                Message::new(format!("{subject} can never win: all that it matches is a literal, such as {winner}"))
                    .note("of matches that are equally long, a literal wins")
                    .help("use either the pattern or the literals")
            }
            Self::SameText { subject } => {
                Message::new(format!("{subject} can never win: its text is already declared in the same mode"))
                    .help("keep one declaration")
            }
            Self::UnknownPiece { name, nearest } => Message::new(format!("there is no pattern `{name}`"))
                .guess_or(nearest, format!("declare it: `pattern {name} = r\"...\";`")),
            Self::RecursivePiece { name } => {
                Message::new(format!("the pattern `{name}` contains itself, and a pattern cannot nest"))
                    .help("use a rule, or `#[scan]`")
            }
            Self::TooLong { subject } => Message::new(format!(
                "with {subject}, the patterns are too long or have too many large classes such as `\\w`"
            ))
            .help("use fewer or shorter pieces, and keep large classes out of `(?i)`"),
            Self::TooLarge { subject } => Message::new(format!(
                "{subject} makes the scanner too large: the limits are {} states and a few seconds to build them",
                limits::STATES
            ))
            .help("replace counted repetition with `*` or `+`, and check the length in the token's action"),
        }
    }
}
