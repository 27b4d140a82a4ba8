//! What the scanner of a grammar finds, without the parser.

use crate::__private::{INVALID, Lexicon, Scanned, Text};
use crate::Span;

/// A piece of the input, as [`tokens`] gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token {
    /// Its text, which is never empty.
    pub span: Span,
    /// What the scanner makes of it.
    pub kind: TokenKind,
}

/// What a [`Token`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TokenKind {
    /// A token of the grammar: a literal in quotes, or a pattern token by its name.
    Token(&'static str),
    /// The match of a `skip`.
    Skip,
    /// A character that starts nothing, or a match whose `#[scan]` function has failed.
    Bad,
}

/// All that the scanner of the grammar `G` finds in `input`, for a highlighter or a formatter.
///
/// The spans tile the input after a byte-order mark. Modes are followed, and no action or condition runs.
///
/// ```
/// use sdt::TokenKind::{Bad, Skip, Token};
///
/// sdt::translator! {
///     grammar Sums;
///     skip r" +";
///     token num = r"[0-9]+";
///     pub Sum = num ++ "+";
/// }
///
/// let kinds: Vec<_> = sdt::tokens::<Sums>("12 +?").map(|token| token.kind).collect();
/// assert_eq!(kinds, [Token("num"), Skip, Token(r#""+""#), Bad]);
/// ```
pub fn tokens<G: Scanned>(input: &str) -> impl Iterator<Item = Token> {
    let (mut text, mut has_failed) = (Text::<G::Lexicon>::before_skips(input), false);
    core::iter::from_fn(move || {
        let (kind, span) = if has_failed { text.next_match_after_bad_text()? } else { text.next_match()? };
        has_failed |= kind == INVALID;
        let kind = match kind {
            INVALID => TokenKind::Bad,
            skip if skip >= G::Lexicon::FIRST_SKIP => TokenKind::Skip,
            token => TokenKind::Token(G::spellings()[token]),
        };
        Some(Token { span, kind })
    })
}
