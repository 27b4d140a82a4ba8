//! What an editor shows inside a grammar. No build uses it.

use crate::Span;

/// What every occurrence has.
pub struct Occurrence<'input> {
    /// The input from the first token to the last.
    pub text: &'input str,
    /// Where that text stands.
    pub span: Span,
    /// The input between the first token and the token before that.
    pub gap: &'input str,
}
