//! Runs the parser that the macro plans, without its actions and without recursion.

mod expected;
mod machine;
mod scanner;

use std::ops::Range;

pub use machine::Interpreter;
pub use scanner::{Modes, Scanner, Tokens};
use sdt_core::scheme::{Symbol, TokenSet};
use sdt_core::support::Table;

use crate::console::{Failure, listing};
use crate::read::{Grammar, Source};

pub type NodeId = usize;

/// A parse tree of the grammar as written.
pub struct Tree {
    /// Each node comes after its children.
    pub nodes: Table<NodeId, Node>,
    pub root: NodeId,
}

pub struct Node {
    pub symbol: Symbol,
    pub children: Vec<NodeId>,
    /// For a token, its text in the input.
    pub range: Range<usize>,
}

/// Why an input has no tree.
pub enum Rejection {
    /// After this many tokens, only one of these could come.
    Unexpected(usize, TokenSet),
    /// After this many tokens, the input goes past `max_depth`.
    TooDeep(usize),
    /// The command goes past one of its own limits.
    TooMany(&'static str, usize),
}

impl Rejection {
    /// The error in the words of a compiled translator.
    pub fn failure(&self, grammar: &Grammar, input: &Source, tokens: &Tokens) -> Failure {
        /// Characters of the offending text that a message quotes.
        const QUOTED: usize = 40;
        match *self {
            Self::TooMany(what, limit) => Failure::too_many(what, limit),
            Self::TooDeep(at) => input.fault(tokens.ranges[at].clone(), "the input is nested too deeply"),
            Self::Unexpected(at, _) if tokens.is_too_deep && at == tokens.kinds.len() => {
                Self::TooDeep(at).failure(grammar, input, tokens)
            }
            Self::Unexpected(at, ref expected) => {
                let range = tokens.ranges[at].clone();
                let mut expected = grammar.scheme().spellings(expected);
                expected.dedup();
                let found = match &input.text[range.clone()] {
                    "" => "end of input".to_owned(),
                    text => format!("{:?}", crate::draw::cut(text, QUOTED)),
                };
                match expected.is_empty() {
                    true => input.fault(range, &format!("unexpected {found}")),
                    false => input.fault(range, &format!("expected {}, found {found}", listing(&expected, "or"))),
                }
            }
        }
    }
}
