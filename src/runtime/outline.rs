//! What an editor shows inside a grammar. No build uses it.

use crate::Span;

/// A rule of a grammar.
pub struct Rule;

/// A token of a grammar.
pub struct Token;

/// A parameter of a generic rule.
pub struct Parameter;

/// The name of a symbol or group in one alternative.
pub struct Label;

/// What every occurrence has.
pub struct Occurrence<'input> {
    /// The input from the first token to the last.
    pub text: &'input str,
    /// Where that text stands.
    pub span: Span,
    /// The input between the first token and the token before that.
    pub gap: &'input str,
}
