//! Says why a token is a lexical or syntax error.

use alloc::string::String;

use super::contest::Contest;
use super::names::Names;
use super::source::{END, INVALID, Kind};
use super::unclosed::open_kind_in_line;
use crate::Span;
use crate::error::{Cause, Note};

/// All that is known of the token at an error.
pub(super) struct Offence {
    pub span: Span,
    /// Its kind, and what that was before the conditions of tokens were asked.
    pub found: Kind,
    pub scanned: Kind,
    /// The tokens that have competed for its text, unless another lexer has read it.
    pub contest: Option<&'static Contest>,
    /// What a `#[scan]` function or another lexer has said of it.
    pub complaint: Option<String>,
    /// Whether a guard did not hold at it.
    pub is_refused: bool,
}

impl Offence {
    /// The cause of the error, given the set that was tried there.
    pub(super) fn cause<E>(self, input: &str, tried: &[u64], names: &Names<'static>) -> Cause<E> {
        let Self { span, found, scanned, contest, .. } = self;
        let labels = names.tokens;
        let was_tried = |kind| kind < names.tokens.len() && names.has(tried, kind);
        // The found kind is also among those tried where a decision has passed over it for another reason.
        let is_refused = self.is_refused && was_tried(found);
        let mut expected = names.of_others(tried, found);
        if is_refused && expected.is_empty() {
            expected.push(names.of(tried, found));
        }
        let note = match found {
            END => return Cause::End { expected },
            INVALID => {
                let open = contest.and_then(|contest| open_kind_in_line(contest, input, span.start));
                let note = open.map(|kind| Note::OpenAtTheLineEnd { token: labels.get(kind).copied() });
                return Cause::Lexical { expected, message: self.complaint, note };
            }
            _ if is_refused => Some(Note::Refused { token: labels[found] }),
            _ if found != scanned => {
                was_tried(scanned).then(|| Note::Condition { token: labels[found], base: labels[scanned] })
            }
            _ => {
                let (rest, token) = (input.get(span.start..).unwrap_or_default(), (found, span.range().len()));
                contest.and_then(|contest| contest.note(rest, token, was_tried, labels))
            }
        };
        Cause::Syntax { expected, note }
    }
}
