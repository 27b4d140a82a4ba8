//! What the parser of a grammar does beyond choosing an alternative by one token, in words for `check` and `report`.

use std::collections::{BTreeMap, BTreeSet};

use sdt_core::diagnostics::Site;
use sdt_core::plan::{Decided, Decision, points};
use sdt_core::scheme::{Item, RuleId, Scheme, Sequence, Symbol, TokenSet};

use crate::console::listing;
use crate::read::Grammar;

/// Something beyond one token of lookahead that a rule's parser uses.
pub struct Technique {
    pub rule: RuleId,
    pub site: Site,
    pub what: String,
}

/// Rule by rule: how it is reshaped, and then what settles each of its hard decisions.
pub fn techniques(grammar: &Grammar) -> Vec<Technique> {
    let Some(parser) = grammar.parser() else { return Vec::new() };
    let scheme = grammar.scheme();
    let mut found = Vec::new();
    for (rule, written) in scheme.rules.iter() {
        let what = reshaping(grammar, rule).into_iter();
        found.extend(what.map(|what| Technique { rule, site: written.name.span.into(), what }));
    }
    for (rule, body) in parser.plan.rules() {
        for (point, arms) in points(body) {
            let site = arms.first().map_or(scheme.rules[rule].name.span.into(), |arm| arm.site);
            let means = means(&parser.decisions.choices[&point.id], scheme);
            found.extend(means.into_iter().map(|what| Technique { rule, site, what }));
        }
    }
    // A repetition may decide twice between the same arms.
    let mut seen = BTreeSet::new();
    found.retain(|it| seen.insert((it.rule, grammar.source.range(it.site).start, it.what.clone())));
    found.sort_by_key(|it| it.rule);
    found
}

/// How the parser of a rule departs from its alternatives as written.
fn reshaping(grammar: &Grammar, rule: RuleId) -> Vec<String> {
    let scheme = grammar.scheme();
    let written = &scheme.rules[rule];
    let mut what = match grammar.analysis.shape.cycles[rule][..] {
        [] => Vec::new(),
        [_] => vec!["left recursion becomes a loop".to_owned()],
        [first, second, ..] => {
            let other = &scheme.rules[if first == rule { second } else { first }].name.text;
            vec![format!("indirect left recursion, with {other}, is parsed from its left corner")]
        }
    };
    let leading = |alternative: &Sequence| match alternative.items.iter().find(|item| item.occurrence().is_some())? {
        Item::Symbol(mention) if mention.symbol != Symbol::Rule(rule) => Some(mention.symbol),
        _ => None,
    };
    let mut counts = BTreeMap::<_, usize>::new();
    for symbol in written.alternatives.iter().filter(|it| it.guard.is_none()).filter_map(leading) {
        *counts.entry(scheme.spelling(symbol)).or_default() += 1;
    }
    counts.retain(|_, count| *count > 1);
    what.extend(
        counts.iter().map(|(symbol, count)| format!("{count} alternatives have a common prefix, from {symbol}")),
    );
    what
}

/// The means that settle one choice, each with the tokens on which it does.
fn means(decided: &Decided, scheme: &Scheme) -> Vec<String> {
    let mut means = BTreeMap::<String, TokenSet>::new();
    for (tokens, decision) in &decided.cases {
        decision.visit(&mut |decision| {
            let name = match decision {
                Decision::Trial(_) => "#[backtrack]".to_owned(),
                Decision::Search(_) => "a search".to_owned(),
                Decision::Peek { .. } if decided.lookahead > 1 => format!("{} tokens of lookahead", decided.lookahead),
                Decision::Peek { .. } => "a look past common tokens".to_owned(),
                Decision::Arm(_) | Decision::Fail | Decision::FailAhead { .. } | Decision::Tried { .. } => return,
            };
            means.entry(name).or_default().absorb(tokens);
        });
    }
    for (_, tokens) in &decided.guards {
        means.entry("a guard".to_owned()).or_default().absorb(tokens);
    }
    for level in decided.levels.iter().chain(decided.late_levels.iter().map(|(_, level)| level)) {
        means.entry("precedence".to_owned()).or_default().absorb(&level.tokens);
    }
    means.insert("#[greedy]".to_owned(), decided.greedy.clone());
    means.insert("a search, which always goes on,".to_owned(), decided.foregone.clone());
    means.retain(|_, tokens| !tokens.is_empty());
    means.iter().map(|(name, tokens)| format!("needs {name} on {}", listing(&scheme.spellings(tokens), "or"))).collect()
}
