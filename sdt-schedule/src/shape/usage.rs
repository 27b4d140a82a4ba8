//! Warns about what a grammar declares and never uses.

use crate::diagnostics::{Diagnostics, GrammarProblem};
use crate::scheme::{RuleId, Scheme, Sequence, Symbol, TokenId, TokenSet};
use crate::support::BitSet;

pub fn check(scheme: &Scheme, reachable: &BitSet<RuleId>, diagnostics: &mut Diagnostics) {
    if reachable.is_empty() {
        diagnostics.warn(scheme.header.name.span(), GrammarProblem::NoEntry);
    }
    let mut used = TokenSet::of(TokenId::END);
    for (id, rule) in scheme.rules.iter() {
        // An instance is there for the sake of another rule, which gets the warning.
        if !reachable.contains(id) && !reachable.is_empty() && rule.generic.is_none() {
            diagnostics.warn(rule.name.span, GrammarProblem::Unreachable { rule: rule.name.text.clone() });
        }
        for mention in rule.alternatives.iter().flat_map(Sequence::mentions) {
            if let Symbol::Token(token) = mention.symbol {
                used.insert(token);
            }
        }
        if let Some(catch) = &rule.catch {
            used.absorb(&catch.closers);
        }
    }
    for (_, condition) in scheme.conditions() {
        used.insert(condition.base);
    }
    for (id, token) in scheme.tokens.iter() {
        if !used.contains(id) {
            diagnostics.warn(token.span, GrammarProblem::UnusedToken { token: token.spelling.clone() });
        }
    }
}
