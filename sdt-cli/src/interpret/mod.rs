//! Runs the parser that the macro plans, without its actions and without recursion.

mod expected;
mod machine;
mod repair;
mod scanner;

use std::ops::Range;

pub use expected::Expected;
use machine::Run;
pub use repair::repair;
pub use scanner::{Modes, Scanner, Tokens};
use sdt_core::diagnostics::Site;
use sdt_core::finish::Nesting;
use sdt_core::plan::Parser;
use sdt_core::plan::naming::Naming;
use sdt_core::program::Program;
use sdt_core::scheme::{RuleId, Scheme, Symbol};
use sdt_core::support::Table;

use crate::console::{Failure, listing};
use crate::limits;
use crate::read::Source;

/// A parser, ready to run.
pub struct Interpreter<'a> {
    scheme: &'a Scheme,
    naming: &'a Naming,
    program: Program,
    /// Its code, as a translator would embed it.
    bytes: [Vec<u8>; 2],
    nesting_limit: usize,
    /// The first guard that a decision has met.
    pub guard: Option<Site>,
}

impl<'a> Interpreter<'a> {
    pub fn new(grammar: sdt_core::grammar::Grammar<'a>, parser: &'a Parser) -> Self {
        let nesting = Nesting::new(parser, grammar.scheme);
        let mut plan = parser.plan.clone();
        plan.strip_log();
        let program = Program::new(&plan, parser, &grammar.shape.operators, &nesting);
        Self {
            scheme: grammar.scheme,
            naming: &parser.naming,
            bytes: program.code.bytes(),
            program,
            nesting_limit: nesting.limit,
            guard: None,
        }
    }

    fn program(&self) -> sdt::__private::Program<'_> {
        sdt::__private::Program::new(&self.bytes[0], &self.bytes[1], self.program.code.tokens, self.program.peek)
    }

    /// The tree of some tokens. The condition of a token cannot be run, so it counts as true where its base is an error
    /// and it is none. Such a token gets its new kind.
    pub fn parse(&mut self, start: RuleId, tokens: &mut Tokens) -> Result<Tree, Rejection> {
        let entry = self.program.entries[start.into()] as u32;
        // All runs share one budget.
        let mut steps = limits::PARSER_STEPS;
        loop {
            let mut run = Run::new(self, tokens);
            let tree = run.parse(entry, &mut steps);
            let guard = run.guard;
            self.guard = self.guard.or(guard.map(|guard| self.program.guards[guard].span.into()));
            let Err(Rejection::Unexpected(at, expected)) = &tree else { return tree };
            let Some(token) = tokens.kinds.get(*at).and_then(|&found| expected.by_condition(found, self.scheme)) else {
                return tree;
            };
            tokens.kinds[*at] = token;
        }
    }
}

pub type NodeId = usize;

/// A parse tree of the grammar as written.
pub struct Tree {
    pub nodes: Table<NodeId, Node>,
    pub root: NodeId,
}

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        self.root == other.root && self.nodes.values().eq(other.nodes.values())
    }
}

#[derive(PartialEq)]
pub struct Node {
    pub symbol: Symbol,
    pub children: Vec<NodeId>,
    /// For a token, its text in the input.
    pub range: Range<usize>,
    /// What a repair has done with it.
    pub mark: Option<Mark>,
}

/// What a repair has done with a token.
#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Inserted,
    /// It has inserted the stand-in for a rule. That is no token of the grammar.
    StandIn,
    /// It has dropped the text, which may be no token either.
    Dropped,
}

/// Why an input has no tree.
pub enum Rejection {
    /// After this many tokens, only one of these could come.
    Unexpected(usize, Expected),
    /// After this many tokens, the input goes past `max_depth`.
    TooDeep(usize),
    /// After this many tokens, a search has given up, and the input has failed on the way that it took.
    TooAmbiguous(usize),
    /// The command goes past one of its own limits.
    TooMany(&'static str, usize),
}

impl Rejection {
    pub const TOO_MANY_NODES: Self = Self::TooMany("nodes in the parse tree", limits::TREE_NODES);

    /// The error in the words of a compiled translator.
    pub fn failure(&self, input: &Source, tokens: &Tokens) -> Failure {
        /// Characters of the offending text that a message quotes.
        const QUOTED: usize = 40;
        match *self {
            Self::TooMany(what, limit) => Failure::too_many(what, limit),
            Self::TooDeep(at) => input.fault(tokens.ranges[at].clone(), "the input is nested too deeply"),
            Self::TooAmbiguous(at) => {
                input.fault(tokens.ranges[at].clone(), "the input can be read in too many ways from here on")
            }
            Self::Unexpected(at, _) if tokens.is_too_deep && at == tokens.kinds.len() => {
                Self::TooDeep(at).failure(input, tokens)
            }
            Self::Unexpected(at, Expected { texts: ref expected, .. }) => {
                let range = tokens.ranges[at].clone();
                let found = match &input.text[range.clone()] {
                    "" => "end of input".to_owned(),
                    text => format!("{:?}", crate::draw::cut(text, QUOTED)),
                };
                match expected.is_empty() {
                    true => input.fault(range, &format!("unexpected {found}")),
                    false => input.fault(range, &format!("expected {}, found {found}", listing(expected, "or"))),
                }
            }
        }
    }
}
