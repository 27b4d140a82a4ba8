//! Checks `precedence`, `#[greedy]` and `#[backtrack]` against what the decisions made of them.

use super::{FunctionId, Parser, Step, calls, choices};
use crate::diagnostics::{Diagnostics, GrammarProblem};
use crate::scheme::{Guard, RuleId, Scheme};
use crate::support::{BitSet, graph};

/// Warns about each declaration that settles nothing, and rejects a guard that a trial would reach.
pub fn check_declarations(parser: &Parser, scheme: &Scheme, diagnostics: &mut Diagnostics) {
    let trials = parser.trials();
    let trying: BitSet<RuleId> =
        trials.iter().flat_map(|&(function, ..)| scheme.deciders(parser.plan.functions[function].rule)).collect();
    for (id, rule) in scheme.rules.iter().filter(|(_, rule)| rule.reachable) {
        let mut warn = |span, declaration| {
            diagnostics.warn(span, GrammarProblem::SettlesNothing { declaration, rule: rule.name.text.clone() })
        };
        if let Some(table) = rule.precedence.as_ref().filter(|_| !parser.decisions.used_tables.contains(id)) {
            warn(table.span, format!("precedence {}", rule.name.text));
        }
        for &(token, span) in
            rule.greedy.iter().filter(|(token, _)| !parser.decisions.used_greedy.contains(&(id, *token)))
        {
            warn(span, format!("#[greedy({})]", scheme.tokens[token].spelling));
        }
        if let Some(span) = rule.backtrack.filter(|_| !trying.contains(id)) {
            warn(span, "#[backtrack]".to_owned());
        }
    }
    let callees = parser.plan.callees();
    let mut reported: BitSet<RuleId> = BitSet::default();
    let guarded: Vec<(FunctionId, &Guard)> =
        parser.plan.functions.iter().filter_map(|(id, it)| Some((id, first_guard(&it.body)?))).collect();
    for (function, choice, arm) in trials.into_iter().filter(|_| !guarded.is_empty()) {
        let (rule, steps) = (parser.plan.functions[function].rule, &choice.arms[arm].steps);
        let reached = graph::reachable(&callees, calls(steps).iter().map(|call| call.function));
        let guard = first_guard(steps)
            .or_else(|| guarded.iter().find(|(id, _)| reached.contains(*id)).map(|(_, guard)| *guard));
        if let Some(guard) = guard.filter(|_| !reported.contains(rule)) {
            reported.insert(rule);
            diagnostics.error(guard.span, GrammarProblem::GuardInTrial { rule: scheme.rules[rule].name.text.clone() });
        }
    }
}

fn first_guard(steps: &[Step]) -> Option<&Guard> {
    choices(steps).into_iter().flat_map(|choice| &choice.arms).find_map(|arm| arm.guard.as_ref())
}
