//! Warns about what a grammar declares and never uses.

use crate::diagnostics::{Diagnostic, Diagnostics, GrammarProblem};
use crate::scheme::{RuleId, Scheme, Sequence, Symbol, TokenId, TokenSet};
use crate::support::BitSet;

pub fn check(scheme: &Scheme, reachable: &BitSet<RuleId>, diagnostics: &mut Diagnostics) {
    if reachable.is_empty() {
        diagnostics.warn(scheme.header.name.span(), GrammarProblem::NoEntry);
    }
    let mut used = TokenSet::of(TokenId::END);
    for (id, rule) in scheme.rules.iter() {
        if !reachable.contains(id) && !reachable.is_empty() {
            let problem = GrammarProblem::Unreachable { rule: rule.written_name().to_owned() };
            diagnostics.push(Diagnostic::warning(rule.name.span, problem).within(id));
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
