//! What a translator returns for bad input.

mod edits;
mod note;
pub(crate) mod printable;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

use crate::Span;
use crate::lines::{Locator, Position};
pub use edits::Edit;
pub(crate) use note::{Note, Reason};
use printable::{Escaped, cut};

/// The most characters shown of the text that was found.
const FOUND_LIMIT: usize = 40;
/// The most characters shown of an action's or another lexer's message, which may quote any amount of input.
pub(crate) const MESSAGE_LIMIT: usize = 1000;

/// What a `#[scan]` function says if the input ends inside its token. The error then [is
/// incomplete](Error::is_incomplete).
pub const UNCLOSED: &str = "this is never closed: the input ends inside it";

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
    is_incomplete: bool,
    edits: Vec<Edit>,
    /// What those do, in words.
    help: Option<String>,
}

/// What a lexical or syntax error says about the text at its span.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Found {
    /// Empty for a token without text, such as another lexer's dedent.
    Text(String),
    End,
    /// The words of a `#[scan]` function or of another lexer.
    Complaint(String),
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
        message: Option<String>,
        note: Option<Note>,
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

impl<E> ErrorKind<E> {
    /// Whether the input is no sentence of the grammar.
    fn is_of_the_input(&self) -> bool {
        matches!(self, Self::Lexical | Self::Syntax)
    }
}

impl<E> Error<E> {
    #[cold]
    pub(crate) fn new(cause: Cause<E>, span: Span, locator: &mut Locator<'_>) -> Self {
        let span = span.clamped(locator.input());
        let text = Found::Text(cut(&locator.input()[span.range()], FOUND_LIMIT));
        let note = if let Cause::Lexical { note, .. } | Cause::Syntax { note, .. } = cause { note } else { None };
        let (kind, mut expected, found) = match cause {
            Cause::Lexical { expected, message, .. } => {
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
        let is_incomplete = kind.is_of_the_input() && span.start == locator.input().len();
        let position = locator.locate(span.start);
        Self(Box::new(Details {
            kind,
            span,
            position,
            expected,
            found,
            note,
            is_incomplete,
            edits: Vec::new(),
            help: None,
        }))
    }

    /// An error of the kind [`ErrorKind::Action`] at a span of `input`, so that a later pass reports as the translator
    /// does. A span that `input` cannot be sliced with is moved to the nearest that it can.
    ///
    /// ```
    /// let error = sdt::Error::at("a\nbc", sdt::Span { start: 3, end: 4 }, "never used");
    /// assert_eq!(error.to_string(), "2:2: never used");
    /// ```
    #[must_use]
    pub fn at(input: &str, span: Span, error: E) -> Self {
        Self::new(Cause::Action(error), span, &mut Locator::new(input))
    }

    /// Adds the edits that have got the parser past it.
    pub(crate) fn repaired_by(&mut self, edits: Vec<Edit>, locator: &mut Locator<'_>) {
        self.0.help = (!edits.is_empty()).then(|| edits::help(&edits, locator));
        self.0.edits = edits;
    }

    /// Whether it is a lexical or syntax error at or after an offset.
    pub(crate) fn may_be_caused_at(&self, offset: usize) -> bool {
        self.0.kind.is_of_the_input() && offset <= self.0.span.start
    }

    /// Records that the input ends inside a token or skip. A note on that replaces any other.
    pub(crate) fn mark_incomplete(&mut self, note: Option<Note>) {
        self.0.is_incomplete = true;
        self.0.note = note.or(self.0.note);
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
    /// name, `end of input`, and the text of an `#[expected]` for the tokens that it stands for. Empty for the other
    /// kinds.
    #[must_use]
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected
    }

    /// Whether more input might cure the error, so that a prompt should ask for another line.
    ///
    /// That is so for a lexical or syntax error at the end of input, and for one at or after the start of a token or
    /// skip that the end of input has cut short, such as an open string or comment.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// How `recover_x` has got past this error under `#![repair]`, in the order of the input.
    ///
    /// There are none for any other error, or if the repair has inserted more than literals.
    #[must_use]
    pub fn edits(&self) -> &[Edit] {
        &self.0.edits
    }

    #[cfg(any(feature = "render", feature = "miette"))]
    pub(crate) fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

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
