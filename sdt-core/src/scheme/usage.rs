//! Warns about what a grammar declares and never uses.

use super::{Scheme, Sequence, Symbol, TokenId, TokenSet, sets};
use crate::diagnostics::{Diagnostics, GrammarProblem};
use crate::support::{graph, nearest};
use crate::syntax::Ast;

pub fn check(ast: &Ast, scheme: &mut Scheme, diagnostics: &mut Diagnostics) {
    let entries = scheme.entry_points();
    let reachable = graph::reachable(&sets::calls(scheme), entries);
    if reachable.is_empty() {
        diagnostics.warn(scheme.header.name.span(), GrammarProblem::NoEntry);
    }
    let mut used = TokenSet::of(TokenId::END);
    for id in scheme.rules.ids() {
        let rule = &mut scheme.rules[id];
        rule.reachable = reachable.contains(id);
        if !rule.reachable && !reachable.is_empty() {
            diagnostics.warn(rule.name.span, GrammarProblem::Unreachable { rule: rule.name.text.clone() });
        }
        for mention in rule.alternatives.iter().flat_map(Sequence::mentions) {
            if let Symbol::Token(token) = mention.symbol {
                used.insert(token);
            }
        }
        rule.catch.iter().for_each(|catch| used.absorb(&catch.closers));
    }
    for (_, token) in scheme.tokens.iter().filter(|&(token, _)| !used.contains(token)) {
        diagnostics.warn(token.span, GrammarProblem::UnusedToken { token: token.spelling.clone() });
    }
    let inherited =
        || scheme.rules.values().flat_map(|rule| &rule.inherited).map(|attribute| attribute.name.text.as_str());
    for name in ast.propagated.iter().filter(|name| inherited().all(|known| known != name.text)) {
        let problem =
            GrammarProblem::PropagatesNothing { name: name.text.clone(), nearest: nearest(&name.text, inherited()) };
        // Beside errors a warning is dropped, yet a slip here is often their cause.
        if diagnostics.has_errors() && ast.unreadable.is_empty() {
            diagnostics.error(name.span, problem)
        } else {
            diagnostics.warn(name.span, problem)
        }
    }
}
