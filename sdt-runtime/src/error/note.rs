//! What `render` says under the snippet of an error: one line, with no text from the input.

use core::fmt::{self, Display, Formatter};

use crate::lines::Position;

/// What a note calls a skip.
const SKIP: &str = "a comment or other skipped text";

/// Why a text is an error although it looks right. Tokens are given as messages call them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Note {
    /// The text, or only its start, fits the expected token `loser`, but the scanner has read it as `winner`.
    Lost { winner: &'static str, loser: &'static str, fits_whole: bool, reason: Reason },
    /// The token could have come, had a guard held.
    Refused { token: &'static str },
    /// The scanner has found the expected token `base`, but the condition of `token` holds.
    Condition { token: &'static str, base: &'static str },
    /// The input ends inside a token, or without one inside a skip. That starts at the error, or else at `start`.
    OpenAtTheEnd { token: Option<&'static str>, start: Option<Position> },
    /// One starts at the error, and cannot go on past the end of its line.
    OpenAtTheLineEnd { token: Option<&'static str> },
}

/// Why the scanner prefers one token to another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Reason {
    Longer,
    Literal,
    Earlier,
}

impl Display for Note {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Lost { winner, loser, fits_whole, reason } => {
                let fitting = if fits_whole { "it also" } else { "its start" };
                let reason = match reason {
                    Reason::Longer => "the longest match wins",
                    Reason::Literal => "a literal beats a pattern",
                    Reason::Earlier => "the earlier pattern wins",
                };
                write!(f, "this is read as {winner}, though {fitting} fits {loser}: {reason}")
            }
            Self::OpenAtTheEnd { token, start } => {
                write!(f, "{} starts ", token.unwrap_or(SKIP))?;
                match start {
                    Some(Position { line, column }) => write!(f, "at {line}:{column}")?,
                    None => f.write_str("here")?,
                }
                f.write_str(" and is never closed: the input ends inside it")
            }
            Self::OpenAtTheLineEnd { token } => {
                write!(f, "{} starts here and is not closed before the end of its line", token.unwrap_or(SKIP))
            }
            Self::Condition { token, base } => write!(f, "this is read as {token}, not as {base}: its condition holds"),
            Self::Refused { token } => {
                write!(f, "this is read as {token}, which is expected, but a guard did not hold here")
            }
        }
    }
}
