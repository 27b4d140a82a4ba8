//! Checks `precedence`, `#[greedy]`, `#[backtrack]` and `#[search]` against what the decisions made of them.

use super::{Control, FunctionId, Parser, Step, Trial, calls, choices, gotos};
use crate::diagnostics::{Diagnostic, Diagnostics, GrammarProblem};
use crate::grammar::Grammar;
use crate::scheme::{Guard, RuleId};
use crate::support::BitSet;
use crate::support::graph::{self, Edges};

/// Warns about each declaration that settles nothing, and rejects a guard that a trial would reach.
pub fn check_declarations(parser: &Parser, grammar: Grammar<'_>, diagnostics: &mut Diagnostics) {
    let (scheme, decisions) = (grammar.scheme, &parser.decisions);
    let trying: BitSet<RuleId> = parser.trials.values().flat_map(|trial| grammar.deciders(trial.rule)).collect();
    let searching: BitSet<RuleId> = decisions.searching.iter().flat_map(|rule| grammar.deciders(rule)).collect();
    for id in grammar.shape.reachable.iter() {
        let rule = &scheme.rules[id];
        let mut warn = |span, declaration| {
            let problem = GrammarProblem::SettlesNothing { declaration, rule: rule.written_name().to_owned() };
            diagnostics.push(Diagnostic::warning(span, problem).within(id));
        };
        if let Some(table) = &rule.precedence
            && !decisions.used_tables.contains(id)
        {
            warn(table.span, format!("precedence {}", rule.written_name()));
        }
        for &(token, span) in &rule.greedy {
            if !decisions.used_greedy.contains(&(id, token)) {
                warn(span, format!("#[greedy({})]", scheme.tokens[token].spelling));
            }
        }
        if let Some(span) = rule.backtrack
            && !trying.contains(id)
        {
            warn(span, "#[backtrack]".to_owned());
        }
        if let Some(span) = rule.search
            && !searching.contains(id)
        {
            warn(span, "#[search]".to_owned());
        }
    }
    for (rule, guard) in parser.guards_in_trials() {
        let problem = GrammarProblem::GuardInTrial { rule: scheme.rules[rule].written_name().to_owned() };
        diagnostics.push(Diagnostic::error(guard.span, problem).within(rule));
    }
}

impl Parser {
    /// The rules with a trial that would reach a guard, each with one such guard.
    pub(crate) fn guards_in_trials(&self) -> Vec<(RuleId, &Guard)> {
        let mut found: Vec<(RuleId, &Guard)> = Vec::new();
        if self.plan.rules().all(|(_, body)| first_guard(body).is_none()) {
            return found;
        }
        let callees = self.plan.callees();
        for trial in self.trials.values() {
            if found.iter().all(|(rule, _)| *rule != trial.rule) {
                found.extend(self.guard_reached(trial, &callees).map(|guard| (trial.rule, guard)));
            }
        }
        found
    }

    fn guard_reached<'a>(&'a self, trial: &'a Trial, callees: &Edges<FunctionId>) -> Option<&'a Guard> {
        let mut blocks = vec![&trial.steps[..]];
        blocks.extend(self.stages_reached(trial));
        let called = blocks.iter().flat_map(|steps| calls(steps)).map(|call| call.function);
        let reached = graph::reachable(callees, called);
        blocks.extend(reached.iter().map(|function| &self.plan.functions[function].body[..]));
        blocks.into_iter().find_map(first_guard)
    }

    /// The stages that a trial goes on through, if its rule has stages.
    fn stages_reached(&self, trial: &Trial) -> Vec<&[Step]> {
        let mut reached = Vec::new();
        for step in &self.plan.functions[trial.rule.into()].body {
            if let Step::Control(Control::Stages(stages)) = step {
                let onward: Edges<usize> = stages.iter().map(|stage| gotos(&stage.steps)).collect();
                reached.extend(graph::reachable(&onward, gotos(&trial.steps)).iter().map(|at| &stages[at].steps[..]));
            }
        }
        reached
    }
}

fn first_guard(steps: &[Step]) -> Option<&Guard> {
    choices(steps).into_iter().find_map(|choice| choice.guards().next())
}
