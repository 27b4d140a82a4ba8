//! Finds the rules that no top-down parser can follow.

use super::sets::{Rules, Sets};
use crate::diagnostics::{AttributeProblem, Diagnostic, Diagnostics, GrammarProblem};
use crate::limits;
use crate::schedule::Schedule;
use crate::scheme::code::{Kind, Slot, Statement};
use crate::scheme::{Group, Item, Mention, OccurrenceId, Repeat, RuleId, Scheme, Symbol, derives};
use crate::support::{BitSet, Table, graph};

/// Reports them. Each check leaves out the rules that an earlier one has found.
pub fn unparsable_rules(scheme: &Scheme, diagnostics: &mut Diagnostics) -> BitSet<RuleId> {
    let mut unparsable: BitSet<_> = scheme.rules.ids().filter(|&id| scheme.rules[id].alternatives.is_empty()).collect();
    for check in [endless_rules, empty_repetitions, illegal_left_recursion] {
        let found = check(Rules { scheme, unparsable: &unparsable }, diagnostics);
        unparsable.absorb(&found);
    }
    unparsable
}

fn names(rules: &[RuleId], scheme: &Scheme) -> Vec<String> {
    rules.iter().map(|&rule| scheme.rules[rule].name.text.clone()).collect()
}

/// The rules that derive no text, since each of their alternatives needs such a rule.
fn endless_rules(rules: Rules<'_>, diagnostics: &mut Diagnostics) -> BitSet<RuleId> {
    let scheme = rules.scheme;
    let mut calls = scheme.calls();
    let ends = graph::least_fixpoint(&calls, |rule, known| {
        let ends = |symbol| !matches!(symbol, Symbol::Rule(rule) if !known[rule]);
        rules.unparsable.contains(rule) || rules.alternatives(rule).iter().any(|it| derives(&it.items, &ends))
    });
    for callees in calls.values_mut() {
        callees.retain(|&callee| !ends[callee]);
    }
    for members in graph::components(&calls) {
        // A rule that is endless only because it uses an endless one is not to blame.
        let is_member = |callee: &RuleId| members.binary_search(callee).is_ok();
        let is_cause = members.iter().all(|&rule| calls[rule].iter().all(is_member));
        if is_cause && !ends[members[0]] {
            let problem = GrammarProblem::DerivesNoText { rules: names(&members, scheme) };
            diagnostics.push(Diagnostic::error(scheme.rules[members[0]].name.span, problem).within(members[0]));
        }
    }
    scheme.rules.ids().filter(|&rule| !ends[rule]).collect()
}

/// Whether each match must consume a token. In `X ++ ","` the separators tell how many there are, so it need not.
fn must_consume(group: &Group) -> bool {
    match group.repeat {
        Repeat::Once | Repeat::Optional => false,
        Repeat::Any => true,
        Repeat::Some => group.separator.is_none() || group.trailing,
    }
}

fn empty_repetitions(rules: Rules<'_>, diagnostics: &mut Diagnostics) -> BitSet<RuleId> {
    let (scheme, sets) = (rules.scheme, Sets::new(rules));
    let mut found = BitSet::default();
    for rule in scheme.rules.ids() {
        for group in rules.alternatives(rule).iter().flat_map(|alternative| alternative.groups()) {
            if must_consume(group)
                && let Some(empty) = group.alternatives.iter().find(|it| sets.can_be_empty(&it.items))
            {
                let site = scheme.occurrences[group.occurrence].site;
                let problem = GrammarProblem::RepeatsEmpty { body: empty.text.clone() };
                diagnostics.push(Diagnostic::error(site, problem).within(rule));
                found.insert(rule);
            }
        }
    }
    found
}

/// An occurrence of a rule that can come before any token of its alternative.
struct Corner<'a> {
    /// The rule that has the alternative.
    of: RuleId,
    rule: RuleId,
    mention: &'a Mention,
    is_first_element: bool,
}

fn corners<'a>(rules: Rules<'a>, of: RuleId, sets: &Sets) -> Vec<Corner<'a>> {
    let mut corners = Vec::new();
    for alternative in rules.alternatives(of) {
        let first = alternative.first_element();
        sets.left_corners(&alternative.items, &mut |mention| {
            if let Symbol::Rule(rule) = mention.symbol {
                corners.push(Corner { of, rule, mention, is_first_element: first == Some(mention.occurrence) });
            }
        });
    }
    corners
}

/// The cycles of left recursion that cannot become a loop. Each gets one error.
fn illegal_left_recursion(rules: Rules<'_>, diagnostics: &mut Diagnostics) -> BitSet<RuleId> {
    let (scheme, sets) = (rules.scheme, Sets::new(rules));
    let corners: Table<RuleId, _> = scheme.rules.ids().map(|rule| corners(rules, rule, &sets)).collect();
    // Those that can go round without a token.
    let idle_cycles = graph::cycles(&rules.leading(|rest| sets.can_be_empty(rest)));
    let mut found = BitSet::default();
    for cycle in graph::cycles(&corners.map(|own| own.iter().map(|corner| corner.rule).collect())) {
        let within = |rule: RuleId| cycle.binary_search(&rule).is_ok();
        let mut links = Vec::new();
        for &rule in &cycle {
            links.extend(corners[rule].iter().filter(|corner| within(corner.rule)));
        }
        if let Some(hidden) = links.iter().find(|link| !link.is_first_element) {
            let occurrence = &scheme.occurrences[hidden.mention.occurrence];
            let [rule, symbol] = [hidden.of, hidden.rule].map(|rule| scheme.rules[rule].name.text.clone());
            let in_group = !occurrence.path.is_empty();
            let problem = GrammarProblem::HiddenLeftRecursion { rule, symbol, in_group };
            diagnostics.push(Diagnostic::error(occurrence.site, problem).within(hidden.of));
        } else if cycle.len() > limits::CYCLE {
            let what = "rules that are left-recursive through one another";
            diagnostics.error(scheme.rules[cycle[0]].name.span, GrammarProblem::TooMany { what, limit: limits::CYCLE });
        } else if let Some(idle) = idle_cycles.iter().find(|idle| within(idle[0])) {
            let problem = GrammarProblem::DerivesItself { rules: names(idle, scheme) };
            diagnostics.push(Diagnostic::error(scheme.rules[idle[0]].name.span, problem).within(idle[0]));
        } else if !scheme.options.two_pass
            && let Some(indirect) = links.iter().find(|link| link.of != link.rule)
        {
            let site = scheme.occurrences[indirect.mention.occurrence].site;
            let problem = GrammarProblem::IndirectLeftRecursion { rules: names(&cycle, scheme) };
            diagnostics.push(Diagnostic::error(site, problem).within(indirect.of));
        } else {
            continue;
        }
        found.absorb(&cycle.into_iter().collect());
    }
    found
}

/// In one pass the leading occurrence is parsed before the alternative is known, so nothing can run before it.
pub fn check_leading_statements(rules: Rules<'_>, schedule: &Schedule, diagnostics: &mut Diagnostics) {
    let (scheme, faulty) = (rules.scheme, diagnostics.faulty_rules());
    for (id, rule) in scheme.rules.iter().filter(|&(id, _)| !faulty.contains(id)) {
        for alternative in rules.alternatives(id) {
            let body = &schedule.of(alternative).body;
            if let Some((leading, at)) = body.leading_rule()
                && leading == id
                && let Item::Symbol(Mention { occurrence, .. }) = body.items[at]
                && let Some(statement) = body.statements()[..at].iter().find(|it| !it.passes_on(rule.head, occurrence))
            {
                let problem = leading_problem(statement, rule.head, occurrence, scheme);
                diagnostics.push(Diagnostic::error(statement.site, problem).within(id));
            }
        }
    }
}

fn leading_problem(
    statement: &Statement,
    head: OccurrenceId,
    leading: OccurrenceId,
    scheme: &Scheme,
) -> AttributeProblem {
    let mut served: Vec<_> = statement.targets.iter().map(|target| target.var).collect();
    if let Kind::Let(Some(var)) = statement.kind {
        served.push(var);
    }
    match served.into_iter().find(|var| var.occurrence == leading && matches!(var.slot, Slot::Inherited(_))) {
        Some(var) => AttributeProblem::LeftRecursionInherits {
            attribute: scheme.var_name(var),
            source: scheme.var_name(head.var(var.slot)),
        },
        None => AttributeProblem::BeforeLeftRecursion { symbol: scheme.occurrence_name(leading).to_owned() },
    }
}
