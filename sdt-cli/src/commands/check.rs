//! `sdt check`

use std::collections::{BTreeMap, BTreeSet};

use sdt_core::diagnostics::Site;
use sdt_core::plan::{Decided, Decision, points};
use sdt_core::schedule::Class;
use sdt_core::schedule::visits::Itinerary;
use sdt_core::scheme::{RuleId, Scheme, Sequence, Symbol, TokenId, TokenSet};

use crate::bnf::{Bnf, Spelling};
use crate::console::{BOLD, Console, Failure, Outcome, counted, listing};
use crate::costs::{Cost, costs};
use crate::read::Grammar;

pub fn run(grammars: &[Grammar], console: &mut Console<'_>) -> Outcome {
    // The status must tell of a fault even if nobody reads the summaries.
    let mut written = Ok(());
    for grammar in grammars {
        if !grammar.diagnostics.is_empty() {
            console.tell(grammar.messages() + "\n");
        }
        if grammar.errors() == 0 {
            written = written.and_then(|()| summarize(grammar, console));
        }
        if grammar.is_text() {
            written = written.and_then(|()| console.line(Spelling::new(grammar, &Bnf::new(grammar)).token_line()));
        }
    }
    let faulty = grammars.iter().filter(|grammar| grammar.errors() > 0);
    let faulty: Vec<_> = faulty.map(|it| format!("`{}` has {}", it.name(), counted(it.errors(), "error"))).collect();
    if faulty.is_empty() { written } else { Err(Failure::fault(listing(&faulty, "and"))) }
}

fn summarize(grammar: &Grammar, console: &mut Console<'_>) -> Outcome {
    console.line(format_args!("{BOLD}{}{BOLD:#}: {}", grammar.name(), summary(grammar)))?;
    let needs = needs(grammar);
    if needs.is_empty() {
        console.line("  one token settles every decision")?;
    }
    for Need { rule, site, what } in needs {
        let name = &grammar.scheme().rules[rule].name.text;
        console.line(format_args!("  {}: {name}: {what}", grammar.source.place(site)))?;
    }
    let scheme = grammar.scheme();
    let mut itineraries: Vec<_> = grammar.analysis.schedule.visits.itineraries.values().collect();
    itineraries.sort_by_key(|itinerary| (itinerary.rule, itinerary.visits.len()));
    for itinerary in itineraries {
        let name = &scheme.rules[itinerary.rule].name;
        console.line(format_args!(
            "  {}: {}: {}",
            grammar.source.place(name.span),
            name.text,
            visits(itinerary, scheme)
        ))?;
    }
    for Cost { rule, site, declaration, sentence } in costs(grammar) {
        let typed = |&token: &TokenId| {
            scheme.tokens[token]
                .literal
                .clone()
                .filter(|it| it.chars().all(|it| it.is_ascii_graphic()))
                .unwrap_or_else(|| scheme.tokens[token].spelling.clone())
        };
        let (name, sentence) =
            (&scheme.rules[rule].name.text, sentence.iter().map(typed).collect::<Vec<_>>().join(" "));
        console.line(format_args!(
            "  {}: {name}: {declaration} costs the sentence `{sentence}`",
            grammar.source.place(site)
        ))?;
    }
    Ok(())
}

/// `ahead ↑len; then ↓scale ↑val`
fn visits(Itinerary { rule, visits }: &Itinerary, scheme: &Scheme) -> String {
    let (rule, mut parts) = (&scheme.rules[*rule], Vec::new());
    for (index, visit) in visits.iter().enumerate() {
        let is_bare = visit.takes.is_empty() && visit.gives.is_empty();
        let mut words = vec![match index {
            _ if index + 1 < visits.len() => "ahead".to_owned(),
            0 => "in turn".to_owned(),
            _ if is_bare => "then in turn".to_owned(),
            _ => "then".to_owned(),
        }];
        words.extend(visit.takes.iter().map(|at| format!("↓{}", rule.inherited[at].name.text)));
        words.extend(visit.gives.iter().map(|at| format!("↑{}", rule.synthesized[at].name.text)));
        parts.push(words.join(" "));
    }
    parts.join("; ")
}

/// `L-attributed, 3 rules, 4 tokens`. A faulty grammar has no class.
pub fn summary(grammar: &Grammar) -> String {
    let scheme = grammar.scheme();
    let class = match (grammar.errors(), grammar.analysis.schedule.class(scheme)) {
        (0, Class::SAttributed) => "S-attributed".to_owned(),
        (0, Class::LAttributed) => "L-attributed".to_owned(),
        (0, Class::NonCircular) => "non-circular".to_owned(),
        (errors, _) => counted(errors, "error"),
    };
    let tokens = scheme.tokens.values().skip(1).filter(|token| !token.stand_in).count();
    let passes = if !grammar.analysis.schedule.visits.itineraries.is_empty() {
        ", several passes"
    } else if scheme.options.two_pass && !grammar.is_text() {
        ", two passes"
    } else {
        ""
    };
    format!("{class}, {}, {}{passes}", counted(scheme.rules.len(), "rule"), counted(tokens, "token"))
}

/// Something beyond one token of lookahead that a rule's parser uses.
pub struct Need {
    pub rule: RuleId,
    pub site: Site,
    pub what: String,
}

/// What each hard decision needed, rule by rule.
pub fn needs(grammar: &Grammar) -> Vec<Need> {
    let (scheme, mut needs) = (grammar.scheme(), Vec::new());
    let Some(parser) = grammar.parser() else { return needs };
    for (rule, written) in scheme.rules.iter() {
        let what = reshaping(grammar, rule).into_iter();
        needs.extend(what.map(|what| Need { rule, site: written.name.span.into(), what }));
    }
    for (rule, body) in parser.plan.rules() {
        for (point, arms) in points(body) {
            let site = arms.first().map_or(scheme.rules[rule].name.span.into(), |arm| arm.site);
            let means = means(&parser.decisions.choices[&point.id], scheme);
            needs.extend(means.into_iter().map(|what| Need { rule, site, what }));
        }
    }
    // A repetition may decide twice between the same arms.
    let mut seen = BTreeSet::new();
    needs.retain(|need| seen.insert((need.rule, grammar.source.range(need.site).start, need.what.clone())));
    needs.sort_by_key(|need| need.rule);
    needs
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
        sdt_core::scheme::Item::Symbol(mention) if mention.symbol != Symbol::Rule(rule) => Some(mention.symbol),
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
