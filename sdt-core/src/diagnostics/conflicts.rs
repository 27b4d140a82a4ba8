//! Choices that cannot be decided.

use std::fmt::{Display, Formatter, Result};

use super::code_listing;

/// Two alternatives that nothing tells apart.
pub struct ConflictProblem {
    /// The rule that has the choice.
    pub rule: String,
    /// The alternatives as written.
    pub alternatives: [String; 2],
    /// The tokens that both can go on with.
    pub tokens: Vec<String>,
}

impl Display for ConflictProblem {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let Self { rule, alternatives: [a, b], tokens } = self;
        write!(f, "cannot choose between `{a}` and `{b}` in `{rule}` on {}", code_listing(tokens, "or"))
    }
}
