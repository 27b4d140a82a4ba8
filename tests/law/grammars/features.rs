//! Tells which features of the language a grammar uses.

use super::{Count, Fixity, Form, Grammar, Sequence, Statement, Suffix, Symbol, Tiebreak};

pub fn features(grammar: &Grammar) -> Vec<(&'static str, bool)> {
    let sequences = grammar.sequences();
    let statements: Vec<_> = (sequences.iter().flat_map(|sequence| &sequence.end))
        .chain(grammar.items().flat_map(|item| &item.before))
        .collect();
    let reads = |count| {
        let has = |statement: &&Statement| match statement {
            Statement::Note { reads, .. } => reads.iter().any(|read| read.count == count),
            _ => false,
        };
        statements.iter().any(has)
    };
    let suffix = |fits: fn(Suffix) -> bool| grammar.items().any(|item| fits(item.suffix));
    let fixity = |wanted| grammar.rules.iter().flat_map(|rule| &rule.levels).any(|level| level.0 == wanted);
    let left_recursive: Vec<_> = (grammar.rules.iter().enumerate())
        .flat_map(|(index, rule)| rule.alternatives.iter().filter(move |alternative| alternative.starts_with(index)))
        .collect();
    let computes_first =
        |sequence: &&Sequence| sequence.items[0].before.iter().any(|s| matches!(s, Statement::Note { .. }));
    let (one, two) = (grammar.is_accepted_with_lookahead(1), grammar.is_accepted_with_lookahead(2));
    vec![
        ("left recursion", !grammar.two_pass && !left_recursive.is_empty()),
        ("statements before left recursion", left_recursive.iter().any(computes_first)),
        ("indirect left recursion", grammar.has_indirect_cycle()),
        ("a common rule in one pass", !grammar.two_pass && has_common_rule(grammar)),
        ("a common rule in two passes", grammar.two_pass && has_common_rule(grammar)),
        ("an empty alternative", sequences.iter().any(|sequence| sequence.items.is_empty())),
        ("a group", grammar.items().any(|item| matches!(item.symbol, Symbol::Group(_)))),
        ("`?`", suffix(|suffix| suffix == Suffix::Optional)),
        ("`*`", suffix(|suffix| matches!(suffix, Suffix::Repeat { may_be_empty: true, separator: None, .. }))),
        ("`+`", suffix(|suffix| matches!(suffix, Suffix::Repeat { may_be_empty: false, separator: None, .. }))),
        ("a separator", suffix(|suffix| matches!(suffix, Suffix::Repeat { separator: Some(_), may_trail: false, .. }))),
        ("a trailing separator", suffix(|suffix| matches!(suffix, Suffix::Repeat { may_trail: true, .. }))),
        ("`left`", fixity(Fixity::Left)),
        ("`right`", fixity(Fixity::Right)),
        ("`none`", fixity(Fixity::None)),
        ("`prefix`", fixity(Fixity::Prefix)),
        ("`postfix`", fixity(Fixity::Postfix)),
        ("a two-token decision", !one && two),
        ("a three-token decision", !two),
        ("`greedy`", matches!(grammar.tiebreak, Some(Tiebreak::Greedy(_)))),
        ("`backtrack`", grammar.tiebreak == Some(Tiebreak::Backtrack)),
        ("a search in one pass", grammar.searches() && !grammar.two_pass),
        ("a search in a cycle of left recursion", grammar.searches() && grammar.has_indirect_cycle()),
        (
            "a search with a precedence table",
            grammar.searches() && grammar.rules.iter().any(|it| !it.levels.is_empty()),
        ),
        (
            "optional left recursion",
            grammar
                .rules
                .iter()
                .enumerate()
                .any(|(at, rule)| rule.alternatives.iter().any(|it| it.has_optional_start(at))),
        ),
        ("a token with a condition", grammar.twins.is_some()),
        ("levels by name", grammar.rules.iter().any(|rule| rule.names_levels)),
        ("`trace`", grammar.trace),
        ("`error`", grammar.rules.iter().any(|rule| rule.catch.is_some())),
        ("`where`", sequences.iter().any(|sequence| sequence.form == Form::Where)),
        ("an ending expression", sequences.iter().any(|sequence| sequence.form == Form::Short)),
        ("an implied copy", statements.iter().any(|s| matches!(s, Statement::Copy { implied: true, .. }))),
        ("a written copy", statements.iter().any(|s| matches!(s, Statement::Copy { implied: false, .. }))),
        ("an update", statements.iter().any(|s| matches!(s, Statement::Update(_)))),
        ("a collected `Option`", reads(Count::Optional)),
        ("a collected `Vec`", reads(Count::Many)),
    ]
}

/// The other rules that alternatives of `rule` start with, once for each alternative.
fn leaders(grammar: &Grammar, rule: usize) -> Vec<usize> {
    let leader = |alternative: &Sequence| (0..grammar.rules.len()).find(|&other| alternative.starts_with(other));
    grammar.rules[rule].alternatives.iter().filter_map(leader).filter(|&other| other != rule).collect()
}

fn has_common_rule(grammar: &Grammar) -> bool {
    (0..grammar.rules.len())
        .map(|rule| leaders(grammar, rule))
        .any(|leaders| leaders.iter().enumerate().any(|(at, leader)| leaders[..at].contains(leader)))
}
