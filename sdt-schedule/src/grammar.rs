//! One view of all that is known about a grammar before its parser is planned.

use crate::schedule::Schedule;
use crate::scheme::{RuleId, Scheme, Sequence, TokenId, TokenSet};
use crate::shape::Shape;

/// A scheme with its side tables.
#[derive(Clone, Copy)]
pub struct Grammar<'a> {
    /// The rules as written.
    pub scheme: &'a Scheme,
    /// When their statements run.
    pub schedule: &'a Schedule,
    /// Their left recursion and their operators.
    pub shape: &'a Shape,
}

impl<'a> Grammar<'a> {
    /// The rules whose alternatives the parser of a rule chooses among: itself, or all of its left-recursive cycle.
    pub fn deciders(self, rule: RuleId) -> Vec<RuleId> {
        let cycle = &self.shape.cycles[rule];
        if cycle.is_empty() { vec![rule] } else { cycle.clone() }
    }

    /// Whether the parser of a rule may use trials.
    pub fn backtracks(self, rule: RuleId) -> bool {
        self.deciders(rule).into_iter().any(|decider| self.scheme.rules[decider].backtrack.is_some())
    }

    /// Whether the parser of a rule may search.
    pub fn searches(self, rule: RuleId) -> bool {
        self.deciders(rule).into_iter().any(|decider| self.scheme.may_search(decider))
    }

    /// The rule of its own cycle that an alternative of `rule` starts with, if it is left-recursive.
    pub fn left_corner(self, rule: RuleId, alternative: &Sequence) -> Option<RuleId> {
        let (leading, _) = alternative.leading_rule()?;
        self.shape.cycles[rule].contains(&leading).then_some(leading)
    }

    /// How messages spell a token, which may be a stand-in.
    pub fn spelling(self, token: TokenId) -> &'a str {
        match self.scheme.stood_in_for(token) {
            Some(rule) => &self.scheme.rules[rule].name.text,
            None => &self.scheme.tokens[token].spelling,
        }
    }

    /// The sorted spellings of some tokens, without the stand-ins.
    pub fn spellings(self, tokens: &TokenSet) -> Vec<String> {
        self.scheme.spellings(&self.scheme.without_stand_ins(tokens))
    }
}
