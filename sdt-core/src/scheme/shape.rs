//! Checks that a top-down parser can follow the rules at all, and finds their left recursion.
//!
//! Afterwards, but for rules with a stand-in, every rule derives some text, every loop consumes a token, and every
//! left-recursive occurrence is the first element of its alternative.

use super::code::Slot;
use super::sets::{self, Sets, alternatives};
use super::{Group, Item, Mention, Repeat, RuleId, Scheme, Sequence, Symbol};
use crate::diagnostics::{AttributeProblem, Diagnostics, GrammarProblem};
use crate::limits;
use crate::support::Table;
use crate::support::graph::{self, Edges};

pub fn check(scheme: &mut Scheme, diagnostics: &mut Diagnostics) {
    let checks: [fn(&Scheme, &mut Diagnostics) -> Vec<RuleId>; 3] =
        [endless_rules, empty_repetitions, illegal_left_recursion];
    for check in checks {
        for rule in check(scheme, diagnostics) {
            let name = scheme.rules[rule].name.clone();
            scheme.rules[rule].stand_in = Some(scheme.add_stand_in(name.text, name.span));
        }
    }
    for cycle in graph::cycles(&leading_rules(scheme, |_| true)) {
        cycle.iter().for_each(|&rule| scheme.rules[rule].cycle.clone_from(&cycle));
    }
    for rule in scheme.rules.ids() {
        if !scheme.options.two_pass && !scheme.rules[rule].faulty {
            alternatives(scheme, rule).iter().for_each(|it| check_leading_statements(rule, it, scheme, diagnostics));
        }
    }
}

fn names(rules: &[RuleId], scheme: &Scheme) -> Vec<String> {
    rules.iter().map(|&rule| scheme.rules[rule].name.text.clone()).collect()
}

fn endless_rules(scheme: &Scheme, diagnostics: &mut Diagnostics) -> Vec<RuleId> {
    let mut calls = sets::calls(scheme);
    let ends = graph::least_fixpoint(&calls, |rule, known| {
        let ends = |symbol| !matches!(symbol, Symbol::Rule(rule) if !known[rule]);
        scheme.rules[rule].stand_in.is_some()
            || alternatives(scheme, rule).iter().any(|it| sets::derives(&it.items, &ends))
    });
    calls.values_mut().for_each(|callees| callees.retain(|&callee| !ends[callee]));
    for members in graph::components(&calls) {
        // A rule that is endless only because it uses an endless one is not to blame.
        let is_cause =
            members.iter().flat_map(|&rule| &calls[rule]).all(|callee| members.binary_search(callee).is_ok());
        if is_cause && !ends[members[0]] {
            diagnostics.error(
                scheme.rules[members[0]].name.span,
                GrammarProblem::DerivesNoText { rules: names(&members, scheme) },
            );
        }
    }
    scheme.rules.ids().filter(|&rule| !ends[rule]).collect()
}

/// Whether the separators tell how many items a list of at least one has, so that those may be empty.
fn is_counted(group: &Group) -> bool {
    group.separator.is_some() && !group.trailing
}

fn empty_repetitions(scheme: &Scheme, diagnostics: &mut Diagnostics) -> Vec<RuleId> {
    let sets = Sets::new(scheme);
    let mut faulty = Vec::new();
    for rule in scheme.rules.ids() {
        for alternative in alternatives(scheme, rule) {
            alternative.visit(&mut |item| {
                if let Item::Group(group) = item
                    && (group.repeat == Repeat::Any || group.repeat == Repeat::Some && !is_counted(group))
                    && let Some(empty) = group.alternatives.iter().find(|it| sets.can_be_empty(&it.items))
                {
                    let site = scheme.occurrences[group.occurrence].site;
                    diagnostics.error(site, GrammarProblem::RepeatsEmpty { body: empty.text.clone() });
                    faulty.push(rule);
                }
            });
        }
    }
    faulty
}

/// For each rule, the rules that its alternatives start with, where `keep` accepts the items that follow.
fn leading_rules(scheme: &Scheme, keep: impl Fn(&[Item]) -> bool) -> Edges<RuleId> {
    let leading = |it: &Sequence| it.leading_rule().filter(|&(_, at)| keep(&it.items[at + 1..])).map(|(rule, _)| rule);
    scheme.rules.ids().map(|rule| alternatives(scheme, rule).iter().filter_map(leading).collect()).collect()
}

fn illegal_left_recursion(scheme: &Scheme, diagnostics: &mut Diagnostics) -> Vec<RuleId> {
    let sets = Sets::new(scheme);
    // Each rule's left corners, and whether each is the first element of its alternative.
    let corners: Table<RuleId, Vec<(RuleId, &Mention, bool)>> = scheme
        .rules
        .ids()
        .map(|rule| {
            let mut corners = Vec::new();
            for alternative in alternatives(scheme, rule) {
                let first = alternative.items.iter().find_map(Item::occurrence);
                sets.left_corners(&alternative.items, &mut |mention| {
                    if let Symbol::Rule(corner) = mention.symbol {
                        corners.push((corner, mention, first == Some(mention.occurrence)));
                    }
                });
            }
            corners
        })
        .collect();
    let idle_cycles = graph::cycles(&leading_rules(scheme, |rest| sets.can_be_empty(rest)));
    let mut faulty = Vec::new();
    for cycle in graph::cycles(&corners.map(|own| own.iter().map(|corner| corner.0).collect())) {
        let within = |rule: RuleId| cycle.binary_search(&rule).is_ok();
        let edges =
            || cycle.iter().flat_map(|&rule| corners[rule].iter().filter(|it| within(it.0)).map(move |it| (rule, it)));
        let site = |mention: &Mention| scheme.occurrences[mention.occurrence].site;
        if let Some((rule, (_, mention, _))) = edges().find(|(_, (_, _, is_first))| !is_first) {
            let in_group = !scheme.occurrences[mention.occurrence].path.is_empty();
            let (rule, symbol) = (scheme.rules[rule].name.text.clone(), scheme.spelling(mention.symbol).to_owned());
            diagnostics.error(site(mention), GrammarProblem::HiddenLeftRecursion { rule, symbol, in_group });
        } else if cycle.len() > limits::CYCLE {
            let what = "rules that are left-recursive through one another";
            diagnostics.error(scheme.rules[cycle[0]].name.span, GrammarProblem::TooMany { what, limit: limits::CYCLE });
        } else if let Some(idle) = idle_cycles.iter().find(|idle| within(idle[0])) {
            diagnostics
                .error(scheme.rules[idle[0]].name.span, GrammarProblem::DerivesItself { rules: names(idle, scheme) });
        } else if let Some((_, (_, mention, _))) = edges().find(|(rule, it)| *rule != it.0 && !scheme.options.two_pass)
        {
            diagnostics.error(site(mention), GrammarProblem::IndirectLeftRecursion { rules: names(&cycle, scheme) });
        } else {
            continue;
        }
        faulty.extend(&cycle);
    }
    faulty
}

/// In one pass the leading occurrence is parsed before the alternative is known, so nothing can run before it.
fn check_leading_statements(rule: RuleId, alternative: &Sequence, scheme: &Scheme, diagnostics: &mut Diagnostics) {
    let Some((_, at)) = alternative.leading_rule().filter(|&(leading, _)| leading == rule) else { return };
    let (Some(leading), head) = (alternative.items[at].occurrence(), scheme.rules[rule].head) else { return };
    let symbol = scheme.occurrence_name(leading).to_owned();
    for item in &alternative.items[..at] {
        let Item::Statement(statement) = item else { continue };
        if statement.passes_on(head, leading) {
            continue;
        }
        let inherited = statement
            .targets
            .iter()
            .map(|it| it.var)
            .find(|var| var.occurrence == leading && matches!(var.slot, Slot::Inherited(_)));
        let problem = match (inherited, statement.kind) {
            (Some(var), _) | (None, super::code::Kind::Let(Some(var))) if var.occurrence == leading => {
                AttributeProblem::LeftRecursionInherits {
                    attribute: scheme.var_name(var),
                    source: scheme.var_name(head.var(var.slot)),
                }
            }
            _ => AttributeProblem::BeforeLeftRecursion { symbol },
        };
        return diagnostics.error(statement.site, problem);
    }
}
