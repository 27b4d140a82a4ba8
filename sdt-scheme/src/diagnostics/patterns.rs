//! Faults and surprises in the patterns of tokens.

use super::message::Message;
use crate::limits;

/// A fault of a token's or skip's pattern.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the wording below documents each problem")]
pub enum PatternProblem {
    Invalid { reason: String, part: String },
    LazyAndLookAhead,
    NotOneCharacter,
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
    TooDeep,
    BrokenByVerbose { name: String },
    LostBlank { name: String, blank: char },
    LooksLikeAPattern { subject: String },
    UnescapedStar { subject: String },
    Swallowed { subject: String, skip: String, text: String },
    OnlyAsciiCase { text: String, pattern: String, other_case: String, taker: Option<String> },
}

const VERBOSE_REACHES: &str =
    "flags reach into raw pieces, and `(?x)` drops white space and `#` comments, even inside a class";

impl PatternProblem {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::Invalid { reason, part } => Message::new(format!("this pattern is invalid at `{part}`: {reason}"))
                .help("patterns use the `regex` crate's syntax; for exact text, write a plain string"),
            Self::LazyAndLookAhead => Message::new("one pattern cannot have both a lazy repetition and `(?!...)`")
                .help("keep the closing text out of the repetition, as in `\"[^\"]*\"`, so that it need not be lazy"),
            Self::NotOneCharacter => Message::new("`(?!...)` must match exactly one character, as a class does")
                .help("let a longer token match the other case, or extend this one with `#[scan]`"),
            Self::Anchor => Message::new("a pattern cannot have an anchor or a word boundary").help(
                "remove it, since the longest match already ends a word; for the character itself, \
                 write `\\^` or `\\$`",
            ),
            Self::LookAround => Message::new(
                "the only look-around that a pattern can have is `(?!c)`, at its end or at that of an alternative",
            )
            .help(
                "say which character may not follow, as in `[0-9]+\\.(?![.0-9])`, \
                 let a longer token match the other case, or extend this one with `#[scan]`",
            ),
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
            Self::TooDeep => Message::new(format!(
                "too many groups, classes and repetitions inside one another: the limit is {}",
                limits::PATTERN_DEPTH
            ))
            .note("a piece counts as a group, and `(a)+` as a group inside a repetition")
            .help("split the token, and let a rule do the nesting"),
            Self::BrokenByVerbose { name } => {
                Message::new(format!("the pattern `{name}` is invalid under the `(?x)` of this one"))
                    .note(VERBOSE_REACHES)
                    .help(format!("start `{name}` with `(?-x)`"))
            }
            Self::LostBlank { name, blank } => {
                let loss = match blank {
                    '#' => "has its `#` read as a comment".to_owned(),
                    ' ' => "loses a space".to_owned(),
                    other => format!("loses its {other:?}"),
                };
                Message::new(format!("the pattern `{name}` {loss} where it is used under `(?x)`"))
                    .note(VERBOSE_REACHES)
                    .help("start it with `(?-x)` to match that text, or with `(?x)` if it is only layout")
            }
            Self::LooksLikeAPattern { subject } => {
                Message::new(format!("{subject} matches only that very text, but looks like a pattern"))
                    .note("a plain string is exact text, and a raw string is a pattern")
                    .help("declare it with a raw string, as in `token num = r\"[0-9]+\";`")
            }
            Self::UnescapedStar { subject } => {
                Message::new(format!("in {subject}, `/*` means any number of slashes, and not the start of a comment"))
                    .help("write `\\*` for a star, as in `r\"(?s)/\\*.*?\\*/\"`")
            }
            Self::Swallowed { subject, skip, text } => {
                Message::new(format!("{subject} is lost where it touches skipped text: {skip} takes all of {text:?}"))
                    .note("the longest match wins, among skips as well as tokens")
                    .help("keep the token's characters out of the skip, as in `[ \\t]+` or `[\\s--\\n]+` for `\\s+`")
            }
            Self::OnlyAsciiCase { text, pattern, other_case, taker } => {
                let fate = taker.as_ref().map_or(String::new(), |taker| format!(", which is read as {taker}"));
                Message::new(format!("`{text:?}` does not match {other_case:?}{fate}"))
                    .note("`#![ignore_case]` covers only the letters of ASCII")
                    .help(format!("declare `token name = r\"(?i){pattern}\";` before any wider pattern, and use that"))
            }
            Self::TooLarge { subject } => Message::new(format!(
                "{subject} makes the scanner too large: the limits are {} states and a few seconds to build them",
                limits::STATES
            ))
            .help("replace counted repetition with `*` or `+`, and check the length in the token's action"),
        }
    }
}
