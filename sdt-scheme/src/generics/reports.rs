//! Every instance of a generic rule is checked, so a mistake in that rule is found once for each.

use crate::diagnostics::{AttributeProblem, Diagnostic, GrammarProblem, Problem};
use crate::scheme::{RuleId, Scheme};
use crate::support::{Map, Set};

/// The instances that have a problem at one place of a generic rule, each with the index of its first one there.
type Affected = Vec<(RuleId, usize)>;

/// Keeps the problems of the first instance that has any at a place, and names the others in those.
pub fn once_for_each_mistake(mut found: Vec<Diagnostic>, scheme: &Scheme) -> Vec<Diagnostic> {
    let mut places: Map<_, Affected> = Map::new();
    let mut dropped = Set::new();
    for (index, diagnostic) in found.iter().enumerate() {
        let Some(rule) = diagnostic.rule.or(diagnostic.within) else { continue };
        let Some(generic) = &scheme.rules[rule].generic else { continue };
        // Spans cannot be compared, but their `Debug` text can.
        let affected = places.get_or_default((generic, format!("{:?}", diagnostic.site), diagnostic.is_error()));
        if affected.iter().all(|&(known, _)| known != rule) {
            affected.push((rule, index));
        }
        if affected[0].0 != rule {
            dropped.insert(index);
        }
    }
    for affected in places.values() {
        let (rule, first) = affected[0];
        let is_in_all = affected.len() == scheme.instances_like(rule).len();
        if settles_nothing(&found[first]) {
            if !is_in_all {
                dropped.insert(first);
            }
        } else if !is_in_all || depends_on_instance(affected, &found) {
            found[first].instances = affected.iter().map(|&(rule, _)| scheme.rules[rule].name.text.clone()).collect();
        }
    }
    let mut kept = Vec::new();
    for (index, diagnostic) in found.into_iter().enumerate() {
        if !dropped.contains(&index) {
            kept.push(diagnostic);
        }
    }
    kept
}

/// A declaration is for all instances, so it is of use if it is to one.
fn settles_nothing(diagnostic: &Diagnostic) -> bool {
    matches!(&diagnostic.problem, Problem::Grammar(problem)
        if matches!(**problem, GrammarProblem::SettlesNothing { .. }))
}

/// Whether a problem that all instances have may still be due to their arguments.
fn depends_on_instance(affected: &Affected, found: &[Diagnostic]) -> bool {
    let first = &found[affected[0].1];
    let is_about_a_symbol = match &first.problem {
        Problem::Attribute(problem) => {
            matches!(**problem, AttributeProblem::UnknownAttribute { .. } | AttributeProblem::MissingInherited { .. })
        }
        Problem::Grammar(problem) => matches!(
            **problem,
            GrammarProblem::NotAToken { .. }
                | GrammarProblem::SeparatorIsNoToken { .. }
                | GrammarProblem::RepeatsEmpty { .. }
        ),
        _ => false,
    };
    let message = first.message();
    is_about_a_symbol || affected.len() == 1 || affected.iter().any(|&(_, index)| found[index].message() != message)
}
