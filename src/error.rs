//! What a translator returns for bad input.

pub(crate) mod printable;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

use crate::Span;
use crate::lines::{Locator, Position};
use printable::{Escaped, cut};

/// The most characters shown of the text that was found.
const FOUND_LIMIT: usize = 40;
/// The most characters shown of an action's message, which may quote any amount of input.
const MESSAGE_LIMIT: usize = 1000;

/// The error type of actions, unless a grammar names its own.
pub(crate) type BoxError = Box<dyn core::error::Error + Send + Sync>;

/// Why and where a translation failed. `E` is the error type of the grammar's actions.
///
/// It does not borrow the input, and prints as one line: `1:5: expected "(" or num, found "*"`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Error<E = BoxError>(Box<Details<E>>);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Details<E> {
    kind: ErrorKind<E>,
    span: Span,
    position: Position,
    expected: Vec<&'static str>,
    found: Found,
    note: Option<Note>,
}

/// What a lexical or syntax error says about the text at its span.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Found {
    /// Empty for a token without text, such as another lexer's dedent.
    Text(String),
    End,
    /// A `#[scan]` function's own words.
    Complaint(&'static str),
}

/// Why a token is a syntax error although it looks like an expected one. Tokens are given by their spellings.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Note {
    /// The text, or only its start, fits the expected token `loser`, but the scanner has read it as `winner`.
    Lost { winner: &'static str, loser: &'static str, fits_whole: bool, reason: Reason },
    /// The token could have come, had a guard held.
    Refused { token: &'static str },
    /// The scanner has found the expected token `base`, but the condition of `token` holds.
    Condition { token: &'static str, base: &'static str },
}

/// Why the scanner prefers one token to another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Reason {
    Longer,
    Literal,
    Earlier,
}

/// What kind of fault an [`Error`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind<E> {
    /// No token starts at this character.
    Lexical,
    /// No sentence of the grammar goes on with this token.
    Syntax,
    /// The input nests deeper than `max_depth` allows.
    TooDeep,
    /// An action failed with this error.
    Action(E),
    /// A `search` has stopped at its limit, and the input has failed on the way that it took then.
    TooAmbiguous,
}

/// The result of a `recover_x` function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Recovered<T, E = BoxError> {
    /// The synthesized attributes, unless an error ended the translation.
    pub value: Option<T>,
    /// Every error, in the order found.
    pub errors: Vec<Error<E>>,
}

/// What the parser knows when it fails.
pub(crate) enum Cause<E> {
    Lexical {
        expected: Vec<&'static str>,
        message: Option<&'static str>,
    },
    Syntax {
        expected: Vec<&'static str>,
        note: Option<Note>,
    },
    /// A syntax error at the end of input.
    End {
        expected: Vec<&'static str>,
    },
    TooDeep,
    TooAmbiguous,
    Action(E),
}

impl<E> Error<E> {
    #[cold]
    pub(crate) fn new(cause: Cause<E>, span: Span, locator: &mut Locator<'_>) -> Self {
        let span = span.clamped(locator.input());
        let text = Found::Text(cut(&locator.input()[span.range()], FOUND_LIMIT));
        let note = if let Cause::Syntax { note, .. } = cause { note } else { None };
        let (kind, mut expected, found) = match cause {
            Cause::Lexical { expected, message } => {
                (ErrorKind::Lexical, expected, message.map_or(text, Found::Complaint))
            }
            Cause::Syntax { expected, .. } => (ErrorKind::Syntax, expected, text),
            Cause::End { expected } => (ErrorKind::Syntax, expected, Found::End),
            Cause::TooDeep => (ErrorKind::TooDeep, Vec::new(), text),
            Cause::TooAmbiguous => (ErrorKind::TooAmbiguous, Vec::new(), text),
            Cause::Action(error) => (ErrorKind::Action(error), Vec::new(), text),
        };
        expected.sort_unstable();
        expected.dedup();
        Self(Box::new(Details { kind, span, position: locator.locate(span.start), expected, found, note }))
    }

    /// What kind of fault this is.
    #[must_use]
    pub fn kind(&self) -> &ErrorKind<E> {
        &self.0.kind
    }

    /// The kind by value, to take an action's error out of it.
    #[must_use]
    pub fn into_kind(self) -> ErrorKind<E> {
        self.0.kind
    }

    /// The offending text. The input can always be sliced with it.
    #[must_use]
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The line where the span starts, from 1. LF, CRLF and a lone CR each end one line.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.position.line
    }

    /// The column where the span starts, from 1, in characters. A byte-order mark is not counted.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.position.column
    }

    /// The tokens that could have come at a lexical or syntax error, sorted: a literal in quotes, a pattern token by
    /// name, and `end of input`. Empty for the other kinds.
    #[must_use]
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected
    }

    /// What to say under the snippet: one line, with no text from the input.
    #[cfg(any(feature = "render", feature = "miette"))]
    pub(crate) fn note(&self) -> Option<Note> {
        self.0.note
    }
}

impl<E: Display> Error<E> {
    /// The message without its position: one line of printable characters.
    pub(crate) fn message(&self) -> impl Display {
        Message(&self.0)
    }
}

struct Message<'a, E>(&'a Details<E>);

impl<E: Display> Display for Message<'_, E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Details { kind, expected, found, .. } = self.0;
        match (kind, found, expected.is_empty()) {
            (ErrorKind::Action(error), ..) => Escaped(&cut(error, MESSAGE_LIMIT)).fmt(f),
            (ErrorKind::TooDeep, ..) => f.write_str("the input is nested too deeply"),
            (ErrorKind::TooAmbiguous, ..) => f.write_str("the input can be read in too many ways from here on"),
            (_, Found::Complaint(message), _) => Escaped(message).fmt(f),
            (_, Found::End, true) => f.write_str("unexpected end of input"),
            (_, Found::End, false) => write!(f, "expected {}, found end of input", OneOf(expected)),
            (_, Found::Text(text), true) if text.is_empty() => f.write_str("unexpected token"),
            (_, Found::Text(text), false) if text.is_empty() => write!(f, "expected {}", OneOf(expected)),
            (_, Found::Text(text), true) => write!(f, "unexpected {text:?}"),
            (_, Found::Text(text), false) => write!(f, "expected {}, found {text:?}", OneOf(expected)),
        }
    }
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
            Self::Condition { token, base } => write!(f, "this is read as {token}, not as {base}: its condition holds"),
            Self::Refused { token } => {
                write!(f, "this is read as {token}, which is expected, but a guard did not hold here")
            }
        }
    }
}

/// Prints `a, b or c`.
struct OneOf<'a>(&'a [&'static str]);

impl Display for OneOf<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, name) in self.0.iter().enumerate() {
            let separator = match self.0.len() - index {
                1 => "",
                2 => " or ",
                _ => ", ",
            };
            write!(f, "{name}{separator}")?;
        }
        Ok(())
    }
}

impl<E: Display> Display for Error<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line(), self.column(), self.message())
    }
}

impl<E: Debug> Debug for Error<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", self.kind())
            .field("span", &self.span())
            .field("line", &self.line())
            .field("column", &self.column())
            .field("expected", &self.expected())
            .finish_non_exhaustive()
    }
}

impl<E: Debug + Display> core::error::Error for Error<E> {}
